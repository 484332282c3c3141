//! The inside of words: quotes and substitutions. Where a word ends is the lexer's business.
//!
//! Offsets given and returned count from the start of the span's source.

mod dollar;
mod extent;
mod flags;
pub mod modifier;
mod operator;
mod parameter;
mod quotes;
mod subscript;

pub(super) use self::extent::KnownEnds;
use super::{
    Context,
    tree::{Part, PartKind, ProcessKind, Word},
};
use crate::{
    error::{At, Error, ErrorKind, Result},
    options::Opt,
    source::Span,
    text::{Char, Charset},
};

/// How a stretch of text whose end is already known is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// As a word without quotes around it, except that blanks and operators are ordinary text.
    Unquoted,
    /// The body of a here-document with an unquoted delimiter, or a value under `(e)` or PROMPT_SUBST.
    Document,
    /// The inside of `((…))`.
    Arithmetic,
}

/// The kinds of text in which substitutions work but pattern operators and single quotes do not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Quoting {
    /// Up to the closing `"`.
    Double,
    /// The word of `"${name:-word}"`, where a `"` opens quotes of its own.
    Operand,
    Document,
    /// `in_double` if the subscript itself stands inside double quotes.
    Subscript {
        in_double: bool,
    },
}

/// A position in a span that is being read.
#[derive(Clone)]
struct Cursor<'s> {
    within: &'s Span,
    at: usize,
}

impl<'s> Cursor<'s> {
    fn new(within: &'s Span) -> Self {
        Self { within, at: within.start }
    }

    fn rest(&self) -> &'s [u8] {
        self.within.source.text.get(self.at..self.within.end).unwrap_or_default()
    }

    fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// The length of the line continuations that stand `offset` bytes ahead.
    fn continuations_at(&self, offset: usize) -> usize {
        let after = self.rest().get(offset..).unwrap_or_default();
        2 * after.chunks(2).take_while(|pair| pair == b"\\\n").count()
    }

    fn skip_continuations(&mut self) {
        self.at += self.continuations_at(0);
    }

    /// Where a line is continued after the byte here and one of `wanted` follows, the last newline takes that byte's place.
    fn bridge_to(&mut self, wanted: impl Fn(u8) -> bool) {
        let length = self.continuations_at(1);
        if length > 0 && self.rest().get(1 + length).is_some_and(|&byte| wanted(byte)) {
            self.at += length;
        }
    }

    fn span(&self, range: std::ops::Range<usize>) -> Span {
        self.within.source.span(range)
    }

    fn since(&self, start: usize) -> Span {
        self.span(start..self.at.min(self.within.end))
    }

    fn remainder(&self) -> Span {
        self.span(self.at..self.within.end)
    }

    fn take(&mut self, length: usize) -> Span {
        self.at += length;
        self.since(self.at - length)
    }

    /// Takes a flag's `:text:`.
    fn argument(&mut self) -> Option<Span> {
        let (text, length) = delimited(self.rest())?;
        let whole = self.take(length);
        Some(self.span(whole.start + text.start..whole.start + text.end))
    }
}

impl Context<'_> {
    /// Reads the quote or substitution at the start of `rest`, which is one of `\`, `'`, `"`, `` ` ``, `$`,
    /// `<(`, `>(` and `=(`. The part's span says where it ends. A `$` that starts nothing is a bare part.
    pub(super) fn scan_part(&self, rest: &Span) -> Result<Part> {
        let mut cursor = Cursor::new(rest);
        let kind = match *cursor.rest() {
            [b'\\', ..] => quotes::backslash(&mut cursor),
            [b'\'', ..] => self.single_quotes(&mut cursor)?,
            [b'"', ..] => self.double_quotes(&mut cursor)?,
            [b'`', ..] => self.backquotes(&mut cursor, false)?,
            [b'$', b'\'', ..] => quotes::dollar_quotes(&mut cursor)?,
            [b'$', ..] => self.dollar(&mut cursor, None)?,
            [b'<', b'(', ..] => PartKind::Process(ProcessKind::Read, self.parenthesised(&mut cursor)?),
            [b'>', b'(', ..] => PartKind::Process(ProcessKind::Write, self.parenthesised(&mut cursor)?),
            [b'=', b'(', ..] => PartKind::Process(ProcessKind::File, self.parenthesised(&mut cursor)?),
            _ => PartKind::Bare(cursor.take(1).text().into()),
        };
        Ok(Part { kind, span: cursor.since(rest.start) })
    }

    pub fn parse_word(&self, text: &Span, mode: Mode) -> Result<Word> {
        if mode == Mode::Unquoted {
            return self.unquoted_word(text);
        }
        let parts = self.quoted_parts(&mut Cursor::new(text), Quoting::Document)?;
        let part = Part { kind: PartKind::DoubleQuoted(parts), span: text.clone() };
        Ok(Word { parts: vec![part], span: text.clone() })
    }

    /// Reads `text` as the word of `${name:-word}`, which is to be expanded with the same `quoted`.
    pub fn parse_operand(&self, text: &Span, quoted: bool) -> Result<Word> {
        if !quoted {
            return self.unquoted_word(text);
        }
        Ok(Word { parts: self.quoted_parts(&mut Cursor::new(text), Quoting::Operand)?, span: text.clone() })
    }

    fn unquoted_word(&self, text: &Span) -> Result<Word> {
        let (mut cursor, mut parts) = (Cursor::new(text), Vec::new());
        while !cursor.rest().is_empty() {
            let plain = cursor.rest().iter().take_while(|byte| !br#"\'"`$"#.contains(byte)).count();
            let part = if plain == 0 || (parts.is_empty() && cursor.rest().starts_with(b"=(")) {
                self.scan_part(&cursor.remainder())?
            } else {
                let span = cursor.take(plain);
                Part { kind: PartKind::Bare(span.text().into()), span }
            };
            cursor.at = part.span.end;
            parts.push(part);
        }
        Ok(Word { parts, span: text.clone() })
    }

    /// The length of the parameter name at the start of `text`; zero if there is none.
    pub fn name_length(&self, text: &[u8]) -> usize {
        let options = self.grammar.options;
        let charset = if options.on(Opt::PosixIdentifiers) { Charset::Bytes } else { Charset::of(options) };
        let in_name = |character: Char| match character {
            Char::Valid(ascii @ '\0'..='\x7f') => ascii.is_ascii_alphanumeric() || ascii == '_',
            other => other.is(crate::os::locale::Class::Alnum),
        };
        charset
            .chars(text)
            .find(|&(_, character)| !in_name(character))
            .map_or(text.len(), |(range, _)| range.start)
    }

    fn nested_at<T>(&self, span: &Span, parse: impl FnOnce() -> Result<T>) -> Result<T> {
        self.nested(parse).at(span)
    }
}

/// The error for an opening at `opening` that the text never closes.
fn unclosed(message: &str, closer: &str, opening: &Span) -> Error {
    let construct = match closer {
        "'" => "quote",
        "\"" => "dquote",
        "`" => "bquote",
        "}" => "braceparam",
        _ => "mathsubst",
    };
    Error::of_kind(ErrorKind::Incomplete { missing: format!("a closing {closer}") }, message)
        .inside([construct])
        .at(opening)
        .because(format!("The {} here is never closed.", opening.text()))
}

/// The length of `:text:` at the start of `bytes` with the range of its text, for flags and modifiers.
/// Brackets of any kind close with their partner.
fn delimited(bytes: &[u8]) -> Option<(std::ops::Range<usize>, usize)> {
    use bstr::ByteSlice;
    let (_, width) = Charset::Utf8.first(bytes)?;
    let closer: &[u8] = match bytes[0] {
        b'(' => b")",
        b'[' => b"]",
        b'{' => b"}",
        b'<' => b">",
        _ => &bytes[..width],
    };
    let end = width + bytes[width..].find(closer)?;
    Some((width..end, end + closer.len()))
}
