//! What a `$` starts: a parameter, a command, arithmetic, or nothing.

use super::{Cursor, Mode, Quoting, unclosed};
use crate::{
    error::Result,
    syntax::{
        Context,
        tree::{Nested, PartKind},
    },
};

impl Context<'_> {
    /// `quoting` is none outside quotes.
    pub(super) fn dollar(&self, cursor: &mut Cursor, quoting: Option<Quoting>) -> Result<PartKind> {
        let dollar = cursor.span(cursor.at..cursor.at + 1);
        // Inside quotes, zsh takes a `$` at the end of a row and a bracket on the next for text.
        cursor.bridge_to(|next| match next {
            b'(' | b'{' | b'[' | b'\'' => quoting.is_none(),
            _ => next.is_ascii_alphanumeric() || b"_@*#?-$!".contains(&next),
        });
        self.nested_at(&dollar, || match cursor.rest().get(1) {
            Some(b'\'') if cursor.at > dollar.start => super::quotes::dollar_quotes(cursor),
            Some(b'{') => self.braced_parameter(cursor, quoting.is_some()),
            Some(b'(') => self.command_or_arithmetic(cursor),
            Some(b'[') => self.bracketed_arithmetic(cursor),
            _ => Ok(self.bare_parameter(cursor, quoting)?.unwrap_or_else(|| {
                let text = cursor.take(1).text().into();
                if quoting.is_some() { PartKind::Quoted(text) } else { PartKind::Bare(text) }
            })),
        })
    }

    fn command_or_arithmetic(&self, cursor: &mut Cursor) -> Result<PartKind> {
        let second = 2 + cursor.continuations_at(2);
        let start = cursor.at + second + 1;
        if cursor.rest().get(second) == Some(&b'(')
            && let Some(end) = self.find_arithmetic_end(&cursor.span(start..cursor.within.end))?
        {
            cursor.at = end + 2;
            return self.parse_word(&cursor.span(start..end), Mode::Arithmetic).map(PartKind::Arithmetic);
        }
        self.parenthesised(cursor).map(PartKind::Command)
    }

    /// The code of `$(…)`, `<(…)`, `>(…)` or `=(…)`.
    pub(super) fn parenthesised(&self, cursor: &mut Cursor) -> Result<Nested> {
        cursor.at += 2;
        let (code, end) = self.parse_parenthesised(&cursor.remainder())?;
        cursor.at = end;
        Ok(code)
    }

    fn bracketed_arithmetic(&self, cursor: &mut Cursor) -> Result<PartKind> {
        let opening = cursor.take(2);
        let start = cursor.at;
        if !self.skip_balanced(cursor, b'[', b']')? {
            return Err(unclosed("parse error", "]", &opening));
        }
        let expression = self.parse_word(&cursor.since(start), Mode::Arithmetic)?;
        cursor.at += 1;
        Ok(PartKind::Arithmetic(expression))
    }
}
