//! Backslashes, the three kinds of quotes, and backquotes.

use bstr::{BString, ByteSlice};

use super::{Cursor, Quoting, unclosed};
use crate::{
    error::{At, Result},
    options::Opt,
    source::{Edit, Origin, Source, Span},
    syntax::{
        Context,
        error::around_substitution,
        tree::{Part, PartKind},
    },
    text::{Charset, quote},
};

pub(super) fn backslash(cursor: &mut Cursor) -> PartKind {
    cursor.at += 1;
    let length = Charset::Utf8.first(cursor.rest()).map_or(0, |(_, length)| length);
    match cursor.take(length).text().as_bytes() {
        b"\n" | b"" => PartKind::Bare(BString::default()),
        character => PartKind::Quoted(character.into()),
    }
}

pub(super) fn dollar_quotes(cursor: &mut Cursor) -> Result<PartKind> {
    let opening = cursor.take(2);
    let length =
        quote::closing(cursor.rest(), 0, b'\'').ok_or_else(|| unclosed("unmatched '", "'", &opening))?;
    let text = cursor.take(length).text().into();
    cursor.at += 1;
    Ok(PartKind::Escapes(text))
}

impl Context<'_> {
    pub(super) fn single_quotes(&self, cursor: &mut Cursor) -> Result<PartKind> {
        let (opening, mut text) = (cursor.take(1), BString::default());
        loop {
            let length =
                cursor.rest().find_byte(b'\'').ok_or_else(|| unclosed("unmatched '", "'", &opening))?;
            text.extend_from_slice(&cursor.rest()[..length]);
            cursor.at += length + 1;
            if !(self.grammar.options.on(Opt::RcQuotes) && cursor.eat(b'\'')) {
                return self.without_csh_newlines(text, &opening).map(PartKind::Quoted);
            }
            text.push(b'\'');
        }
    }

    /// Under CSH_JUNKIE_QUOTES a quoted newline needs a backslash before it.
    fn without_csh_newlines(&self, text: BString, opening: &Span) -> Result<BString> {
        if !self.grammar.options.on(Opt::CshJunkieQuotes) {
            return Ok(text);
        }
        if text.find_iter("\n").count() > text.find_iter("\\\n").count() {
            return Err(newline_in_quotes(opening));
        }
        Ok(text.replace("\\\n", "\n").into())
    }

    pub(super) fn double_quotes(&self, cursor: &mut Cursor) -> Result<PartKind> {
        let opening = cursor.take(1);
        let parts = self
            .nested_at(&opening, || self.quoted_parts(cursor, Quoting::Double))
            .map_err(|error| around_substitution(error, || "unmatched \"".into()))
            .inside("dquote")?;
        match cursor.peek() {
            Some(b'"') => cursor.at += 1,
            Some(_) => return Err(newline_in_quotes(&opening)),
            None => return Err(unclosed("unmatched \"", "\"", &opening)),
        }
        Ok(PartKind::DoubleQuoted(parts))
    }

    pub(super) fn quoted_parts(&self, cursor: &mut Cursor, quoting: Quoting) -> Result<Vec<Part>> {
        let csh_quotes = quoting == Quoting::Double && self.grammar.options.on(Opt::CshJunkieQuotes);
        let ends_text = |byte: &u8| br#"\"`$"#.contains(byte) || (csh_quotes && *byte == b'\n');
        let mut parts = Vec::new();
        loop {
            let start = cursor.at;
            let kind = match *cursor.rest() {
                [] => return Ok(parts),
                [b'"', ..] if quoting == Quoting::Double => return Ok(parts),
                [b'\n', ..] if csh_quotes => return Ok(parts),
                [b'"', ..] if quoting == Quoting::Operand => self.double_quotes(cursor)?,
                [b'\\', b'\n', ..] if !csh_quotes => {
                    cursor.at += 2;
                    continue;
                }
                [b'\\', next, ..] if self.is_escapable(next, quoting, cursor.within) => {
                    cursor.at += 2;
                    PartKind::Quoted([next].into())
                }
                [b'`', ..] => {
                    self.backquotes(cursor, matches!(quoting, Quoting::Double | Quoting::Operand))?
                }
                [b'$', ..] => self.dollar(cursor, Some(quoting))?,
                [_, ref after @ ..] => {
                    let length = 1 + after.iter().take_while(|byte| !ends_text(byte)).count();
                    PartKind::Quoted(cursor.take(length).text().into())
                }
            };
            parts.push(Part { kind, span: cursor.since(start) });
        }
    }

    fn is_escapable(&self, byte: u8, quoting: Quoting, text: &Span) -> bool {
        match (byte, quoting) {
            (b'$' | b'`' | b'\\' | b'\n', _) | (b'}', Quoting::Operand) => true,
            (b'"', Quoting::Double | Quoting::Operand | Quoting::Subscript { in_double: true }) => true,
            (b'[' | b']' | b'(' | b')' | b'{' | b'}', Quoting::Subscript { .. }) => true,
            (b'!', Quoting::Double | Quoting::Operand) => self.history_was_active(text),
            _ => false,
        }
    }

    fn history_was_active(&self, text: &Span) -> bool {
        let options = self.grammar.options;
        let typed = matches!(text.source.origin, Origin::Typed | Origin::Edited { .. });
        typed && options.on(Opt::BangHist) && options.on(Opt::Interactive) && options.on(Opt::ShinStdin)
    }

    pub(super) fn backquotes(&self, cursor: &mut Cursor, in_double: bool) -> Result<PartKind> {
        let opening = cursor.take(1);
        let length =
            quote::closing(cursor.rest(), 0, b'`').ok_or_else(|| unclosed("unmatched `", "`", &opening))?;
        let code = unescape_backquoted(cursor.take(length), in_double);
        cursor.at += 1;
        Ok(PartKind::Command(self.defer(code)))
    }
}

fn newline_in_quotes(opening: &Span) -> crate::error::Error {
    crate::error::Error::of_kind(crate::error::ErrorKind::Syntax, format!("unmatched {}", opening.text()))
        .at(opening)
        .because("With CSH_JUNKIE_QUOTES, quotes must close on the line where they open.")
}

fn unescape_backquoted(original: Span, in_double: bool) -> Span {
    let (mut text, mut edits, mut at) = (Vec::new(), Vec::new(), 0);
    let written = original.text().as_bytes();
    while let Some(&byte) = written.get(at) {
        match written.get(at + 1) {
            Some(&next) if byte == b'\\' && (br"$`\".contains(&next) || (in_double && next == b'"')) => {
                edits.push(Edit { old: at..at + 2, new: text.len()..text.len() + 1 });
                text.push(next);
                at += 2;
            }
            _ => {
                text.push(byte);
                at += 1;
            }
        }
    }
    if edits.is_empty() { original } else { Source::new(text, Origin::Edited { original, edits }).whole() }
}
