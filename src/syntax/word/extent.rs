//! Finding where a construct ends before reading its inside.
//!
//! zsh does the same, which is why `${(s:}:)x}` ends at its first brace and why a mistake inside `${…}`
//! is no syntax error.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use super::{super::error::around_substitution, Cursor, quotes, unclosed};
use crate::{
    error::{At, Result},
    options::Opt,
    source::Span,
    syntax::Context,
};

/// The `$(…)` that have been skipped, by source and offset. Finding the end takes a full parse, and
/// without this, `${x:-$(` nested n deep would be parsed 2ⁿ times.
#[derive(Default)]
pub struct KnownEnds(RefCell<HashMap<(usize, usize), Span>>);

impl Context<'_> {
    /// `rest` starts after `((`. Gives the offset of the closing `))`, or nothing if the parentheses
    /// close one at a time, as in `((a); b)`.
    pub(in crate::syntax) fn find_arithmetic_end(&self, rest: &Span) -> Result<Option<usize>> {
        let mut cursor = Cursor::new(rest);
        let closed = self.skip_balanced(&mut cursor, b'(', b')')?;
        Ok((closed && cursor.rest().starts_with(b"))")).then_some(cursor.at))
    }

    /// Whether `rest` has a `)` without a `(` of its own.
    pub(in crate::syntax) fn closes_parenthesis(&self, rest: &Span) -> Result<bool> {
        self.skip_balanced(&mut Cursor::new(rest), b'(', b')')
    }

    /// Moves to the `close` that has no `open` of its own, and says whether there is one.
    pub(super) fn skip_balanced(&self, cursor: &mut Cursor, open: u8, close: u8) -> Result<bool> {
        let mut depth = 0_usize;
        while let Some(byte) = cursor.peek() {
            if byte == close && depth == 0 {
                return Ok(true);
            }
            depth = depth + usize::from(byte == open) - usize::from(byte == close);
            self.skip_one(cursor, true)?;
        }
        Ok(false)
    }

    /// Moves from the `${` to its `}`.
    pub(super) fn skip_to_closing_brace(&self, cursor: &mut Cursor, quoted: bool) -> Result<()> {
        let opening = cursor.take(2);
        let counts_braces = !quoted && !self.grammar.options.on(Opt::IgnoreBraces);
        let mut depth = 0_usize;
        loop {
            match cursor.peek() {
                None => return Err(unclosed("closing brace expected", "}", &opening)),
                Some(b'}') if depth == 0 => return Ok(()),
                Some(b'}') => depth -= 1,
                Some(b'{') if counts_braces => depth += 1,
                Some(b'"') => {
                    self.skip_double_quotes(cursor).inside("braceparam")?;
                    continue;
                }
                Some(_) => {}
            }
            self.skip_one(cursor, quoted)
                .map_err(|error| around_substitution(error, || "closing brace expected".into()))
                .inside("braceparam")?;
        }
    }

    /// Moves past one byte, or past the whole of a quote or substitution that starts here.
    pub(super) fn skip_one(&self, cursor: &mut Cursor, quoted: bool) -> Result<()> {
        match *cursor.rest() {
            [b'\\', _, ..] => cursor.at += 2,
            [b'\'', ..] if !quoted => drop(self.single_quotes(cursor)?),
            [b'"', ..] if !quoted => self.skip_double_quotes(cursor)?,
            [b'$', b'\'', ..] if !quoted => drop(quotes::dollar_quotes(cursor)?),
            [b'`', ..] => drop(self.backquotes(cursor, quoted)?),
            [b'$', b'(', ..] => self.skip_command(cursor)?,
            [b'$', b'{', ..] => {
                self.nested_at(&cursor.span(cursor.at..cursor.at + 2), || {
                    self.skip_to_closing_brace(cursor, quoted)
                })?;
                cursor.at += 1;
            }
            _ => cursor.at += 1,
        }
        Ok(())
    }

    fn skip_double_quotes(&self, cursor: &mut Cursor) -> Result<()> {
        let opening = cursor.take(1);
        while !cursor.eat(b'"') {
            if cursor.peek().is_none() {
                return Err(unclosed("unmatched \"", "\"", &opening));
            }
            self.skip_one(cursor, true).inside("dquote")?;
        }
        Ok(())
    }

    fn skip_command(&self, cursor: &mut Cursor) -> Result<()> {
        let start = cursor.at;
        let key = (Rc::as_ptr(&cursor.within.source).addr(), start);
        if let Some(known) =
            self.known_ends.0.borrow().get(&key).filter(|known| known.end <= cursor.within.end)
        {
            cursor.at = known.end;
            return Ok(());
        }
        self.dollar(cursor, None)?;
        self.known_ends.0.borrow_mut().insert(key, cursor.since(start));
        Ok(())
    }
}
