//! How `read` divides a line into fields.

use bstr::BString;

use crate::text::{
    Charset,
    split::{Ifs, Separator},
};

/// A line with its backslashes removed.
#[derive(Default)]
pub struct Line {
    pub bytes: Vec<u8>,
    /// The offsets of the characters that had a backslash, in order. They separate nothing.
    pub escaped: Vec<usize>,
}

pub struct Fields<'a> {
    line: &'a Line,
    ifs: Ifs,
    charset: Charset,
    at: usize,
    /// The end of the line has ended a field. After a final separator there is still an empty one.
    exhausted: bool,
}

impl<'a> Fields<'a> {
    pub fn new(line: &'a Line, ifs: Ifs, charset: Charset) -> Self {
        let mut fields = Self { line, ifs, charset, at: 0, exhausted: false };
        fields.skip_blanks();
        fields
    }

    /// All that is left, without the blanks at its end, even escaped ones.
    pub fn rest(&self) -> BString {
        let rest = &self.line.bytes[self.at..];
        let is_blank =
            |&&byte: &&u8| self.ifs.classify(crate::text::Char::Valid(byte.into())) == Some(Separator::Blank);
        rest[..rest.len() - rest.iter().rev().take_while(is_blank).count()].into()
    }

    /// What the next character does, and its length.
    fn peek(&self) -> Option<(Option<Separator>, usize)> {
        let (character, length) = self.charset.first(&self.line.bytes[self.at..])?;
        let is_escaped = self.line.escaped.binary_search(&self.at).is_ok();
        Some((self.ifs.classify(character).filter(|_| !is_escaped), length))
    }

    fn skip(&mut self, kind: Option<Separator>) -> bool {
        let length = self.peek().filter(|&(next, _)| next == kind).map(|(_, length)| length);
        self.at += length.unwrap_or(0);
        length.is_some()
    }

    fn skip_blanks(&mut self) {
        while self.skip(Some(Separator::Blank)) {}
    }
}

impl Iterator for Fields<'_> {
    type Item = BString;

    fn next(&mut self) -> Option<BString> {
        if self.exhausted {
            return None;
        }
        let start = self.at;
        while self.skip(None) {}
        let field = self.line.bytes[start..self.at].into();
        self.exhausted = self.peek().is_none();
        self.skip_blanks();
        self.skip(Some(Separator::Hard));
        self.skip_blanks();
        Some(field)
    }
}
