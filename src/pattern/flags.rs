//! The globbing flags, `(#i)` and its relatives, as far as they last beyond their own place.

use crate::text::{Char, Charset};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags {
    pub case: Case,
    /// `(#b)`
    pub captures: bool,
    /// `(#m)`
    pub sets_match: bool,
    /// `(#aN)`
    pub errors: u8,
    pub charset: Charset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Exact,
    /// `(#i)`
    Ignored,
    /// `(#l)`
    LowerMatchesUpper,
}

impl Case {
    pub fn accepts(self, wanted: Char, found: Char) -> bool {
        wanted == found
            || match self {
                Self::Exact => false,
                Self::Ignored => wanted.to_lower() == found.to_lower(),
                Self::LowerMatchesUpper => wanted.to_upper() == found,
            }
    }
}

impl Flags {
    pub fn new(charset: Charset) -> Self {
        Self { case: Case::Exact, captures: false, sets_match: false, errors: 0, charset }
    }

    /// The flags after `(#letters)`; none if the letters are not flags.
    pub fn with(mut self, mut letters: &[u8]) -> Option<Self> {
        while let [letter, rest @ ..] = letters {
            letters = rest;
            match letter {
                b'i' => self.case = Case::Ignored,
                b'l' => self.case = Case::LowerMatchesUpper,
                b'I' => self.case = Case::Exact,
                b'b' | b'B' => self.captures = *letter == b'b',
                b'm' | b'M' => self.sets_match = *letter == b'm',
                b'u' if crate::os::locale::is_utf8() => self.charset = Charset::Utf8,
                b'u' | b'U' => self.charset = Charset::Bytes,
                b'a' => {
                    let (count, rest) = leading_number(letters);
                    self.errors = u8::try_from(count?).ok().filter(|&count| count < u8::MAX)?;
                    letters = rest;
                }
                b'q' => break,
                _ => return None,
            }
        }
        Some(self)
    }
}

/// The value of the digits at the start of `text`, if any, and what follows them. Too large a value saturates.
pub fn leading_number(text: &[u8]) -> (Option<u64>, &[u8]) {
    let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    ((!digits.is_empty()).then(|| digits.iter().fold(0, |value, &digit| append_digit(value, digit))), rest)
}

pub fn append_digit(value: u64, digit: u8) -> u64 {
    value.saturating_mul(10).saturating_add(u64::from(digit - b'0'))
}
