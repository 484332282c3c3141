//! Subscripts and their flags.

use super::{Cursor, Mode, Quoting};
use crate::{
    error::{Error, Result},
    source::Span,
    syntax::{
        Context,
        tree::{FlagText, Index, IndexFlags, Search, SearchKind, Subscript, SubscriptKind, Word},
    },
};

impl Context<'_> {
    /// `text` includes the brackets.
    pub fn parse_subscript(&self, text: &Span) -> Result<Subscript> {
        self.subscript_between(text, false)
    }

    pub(super) fn subscript_at(&self, cursor: &mut Cursor, in_double: bool) -> Result<Subscript> {
        let opening = cursor.take(1);
        if !self.skip_balanced(cursor, b'[', b']')? {
            let span = cursor.since(opening.start);
            return Err(Error::new("invalid subscript")
                .at(&span)
                .because("A [ after a name starts a subscript, which needs its ]."));
        }
        cursor.at += 1;
        self.subscript_between(&cursor.since(opening.start), in_double)
    }

    fn subscript_between(&self, text: &Span, in_double: bool) -> Result<Subscript> {
        let inside = text.source.span(text.start + 1..text.end.saturating_sub(1));
        if !self.has_paired_parentheses(&inside)? {
            return Err(Error::new("invalid subscript")
                .at(text)
                .because("In a subscript, a parenthesis needs its partner or a backslash."));
        }
        let mut cursor = Cursor::new(&inside);
        let kind = match cursor.rest() {
            [sign @ (b'@' | b'*')] => SubscriptKind::All { separate: *sign == b'@' },
            _ => {
                let (first, mut rest) = (self.index(&mut cursor, in_double)?, Vec::new());
                while cursor.eat(b',') {
                    rest.push(self.index(&mut cursor, in_double)?);
                }
                SubscriptKind::Select { first: Box::new(first), rest }
            }
        };
        Ok(Subscript { kind, span: text.clone() })
    }

    fn has_paired_parentheses(&self, text: &Span) -> Result<bool> {
        let (mut cursor, mut depth) = (Cursor::new(text), 0_usize);
        while let Some(byte) = cursor.peek() {
            match byte {
                b'(' => depth += 1,
                b')' if depth == 0 => return Ok(false),
                b')' => depth -= 1,
                _ => {}
            }
            self.skip_one(&mut cursor, true)?;
        }
        Ok(depth == 0)
    }

    fn index(&self, cursor: &mut Cursor, in_double: bool) -> Result<Index> {
        let flags_start = cursor.at;
        let flags = self.index_flags(cursor).unwrap_or_else(|| {
            cursor.at = flags_start;
            IndexFlags::default()
        });
        let (flag_text, start) = (cursor.since(flags_start).text().into(), cursor.at);
        let mut depth = 0_usize;
        while let Some(byte) = cursor.peek().filter(|&byte| byte != b',' || depth > 0) {
            match byte {
                b'(' | b'[' => depth += 1,
                b')' | b']' => depth = depth.saturating_sub(1),
                _ => {}
            }
            self.skip_one(cursor, true)?;
        }
        let span = cursor.since(start);
        let parts = self.quoted_parts(&mut Cursor::new(&span), Quoting::Subscript { in_double })?;
        Ok(Index { flags, word: Word { parts, span }, flag_text })
    }

    /// Parentheses that hold anything but flags belong to the expression: `$a[(n+1)/2]`.
    fn index_flags(&self, cursor: &mut Cursor) -> Option<IndexFlags> {
        let (mut flags, mut escapes) = (IndexFlags::default(), false);
        cursor.eat(b'(').then_some(())?;
        while !cursor.eat(b')') {
            let letter = cursor.peek()?;
            cursor.at += 1;
            let search = |kind| Some(Search { kind, backwards: letter.is_ascii_uppercase() });
            match letter {
                b'r' | b'R' => flags.search = search(SearchKind::Value),
                b'i' | b'I' => flags.search = search(SearchKind::Index),
                b'k' | b'K' => flags.search = search(SearchKind::KeyAsPattern),
                b'w' => flags.by_words = true,
                b'e' => flags.exact = true,
                b'p' => escapes = true,
                b'f' => {
                    flags.by_words = true;
                    flags.separator = Some(FlagText { text: "\n".into(), escapes: false, is_pattern: false });
                }
                b's' => {
                    flags.separator =
                        Some(FlagText { text: cursor.argument()?.text().into(), escapes, is_pattern: false })
                }
                b'n' => flags.nth = Some(self.parse_word(&cursor.argument()?, Mode::Arithmetic).ok()?),
                b'b' => flags.begin = Some(self.parse_word(&cursor.argument()?, Mode::Arithmetic).ok()?),
                _ => return None,
            }
        }
        Some(flags)
    }
}
