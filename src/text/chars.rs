//! Characters inside byte strings. Bytes that are no character pass through unharmed.

use std::ops::Range;

use crate::{
    options::{Opt, Options},
    os::locale::{self, Class},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Utf8,
    /// One byte is one character: the C locale, or MULTIBYTE off.
    Bytes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Char {
    Valid(char),
    /// A byte above 127 that is not part of a character.
    Byte(u8),
}

impl Charset {
    #[inline]
    pub fn of(options: &Options) -> Self {
        if options.on(Opt::Multibyte) && locale::is_utf8() { Self::Utf8 } else { Self::Bytes }
    }

    /// For text that is only shown, which MULTIBYTE does not affect.
    pub fn of_locale() -> Self {
        if locale::is_utf8() { Self::Utf8 } else { Self::Bytes }
    }

    /// The first character and its length in bytes.
    #[inline]
    pub fn first(self, bytes: &[u8]) -> Option<(Char, usize)> {
        let &byte = bytes.first()?;
        if byte.is_ascii() {
            return Some((Char::Valid(byte.into()), 1));
        }
        Some(match (self, bstr::decode_utf8(bytes)) {
            (Self::Utf8, (Some(character), length)) => (Char::Valid(character), length),
            _ => (Char::Byte(byte), 1),
        })
    }

    /// Each character with the range of its bytes.
    pub fn chars(self, bytes: &[u8]) -> impl Iterator<Item = (Range<usize>, Char)> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let (character, length) = self.first(&bytes[at..])?;
            at += length;
            Some((at - length..at, character))
        })
    }

    pub fn count(self, bytes: &[u8]) -> usize {
        if self == Self::Bytes || bytes.is_ascii() { bytes.len() } else { self.chars(bytes).count() }
    }

    /// The byte offset after `count` characters, or the end.
    pub fn offset(self, bytes: &[u8], count: usize) -> usize {
        let shortest = count.min(bytes.len());
        if self == Self::Bytes || bytes[..shortest].is_ascii() {
            return shortest;
        }
        self.chars(bytes).nth(count).map_or(bytes.len(), |(range, _)| range.start)
    }

    pub fn lower(self, bytes: &[u8]) -> Vec<u8> {
        if bytes.is_ascii() { bytes.to_ascii_lowercase() } else { self.map(bytes, Char::to_lower) }
    }

    pub fn upper(self, bytes: &[u8]) -> Vec<u8> {
        if bytes.is_ascii() { bytes.to_ascii_uppercase() } else { self.map(bytes, Char::to_upper) }
    }

    pub fn map(self, bytes: &[u8], mut change: impl FnMut(Char) -> Char) -> Vec<u8> {
        let mut changed = Vec::with_capacity(bytes.len());
        self.chars(bytes).for_each(|(_, character)| change(character).push_to(&mut changed));
        changed
    }
}

impl Char {
    pub fn code(self) -> u32 {
        match self {
            Self::Valid(character) => character.into(),
            Self::Byte(byte) => byte.into(),
        }
    }

    pub fn is(self, class: Class) -> bool {
        matches!(self, Self::Valid(character) if locale::is(class, character))
    }

    pub fn to_lower(self) -> Self {
        if let Self::Valid(character) = self { Self::Valid(locale::to_lower(character)) } else { self }
    }

    pub fn to_upper(self) -> Self {
        if let Self::Valid(character) = self { Self::Valid(locale::to_upper(character)) } else { self }
    }

    /// Columns on a terminal; zero for a character that cannot be printed.
    pub fn width(self) -> usize {
        if let Self::Valid(character) = self { locale::width(character).unwrap_or(0) } else { 1 }
    }

    pub fn push_to(self, bytes: &mut Vec<u8>) {
        match self {
            Self::Valid(character) => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            Self::Byte(byte) => bytes.push(byte),
        }
    }
}
