//! The text being edited, as characters, with the cursor and the mark.

use std::ops::Range;

use crate::text::{Char, Charset};

pub const NEWLINE: Char = Char::Valid('\n');

#[derive(Clone, Debug, Default)]
pub struct Line {
    pub chars: Vec<Char>,
    pub cursor: usize,
    pub mark: usize,
}

pub fn decode(bytes: impl AsRef<[u8]>) -> Vec<Char> {
    Charset::Utf8.chars(bytes.as_ref()).map(|(_, character)| character).collect()
}

pub fn encode(chars: &[Char]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(chars.len());
    chars.iter().for_each(|character| character.push_to(&mut bytes));
    bytes
}

/// For telling kinds of character apart: a stray byte is of no kind.
pub fn letter(character: Char) -> char {
    if let Char::Valid(letter) = character { letter } else { char::REPLACEMENT_CHARACTER }
}

pub fn is_blank(letter: char) -> bool {
    letter != '\n' && letter.is_whitespace()
}

impl Line {
    pub fn len(&self) -> usize {
        self.chars.len()
    }

    pub fn is_empty(&self) -> bool {
        self.chars.is_empty()
    }

    pub fn at(&self, place: usize) -> Option<char> {
        self.chars.get(place).copied().map(letter)
    }

    pub fn before(&self, place: usize) -> Option<char> {
        self.at(place.checked_sub(1)?)
    }

    /// The first place from `place` on whose character does not pass, or the end.
    pub fn skip(&self, place: usize, passes: impl Fn(char) -> bool) -> usize {
        (place..self.len()).find(|&place| !self.at(place).is_some_and(&passes)).unwrap_or(self.len())
    }

    /// The start of the run of passing characters that ends at `place`.
    pub fn skip_back(&self, place: usize, passes: impl Fn(char) -> bool) -> usize {
        (1..=place.min(self.len())).rfind(|&place| !self.before(place).is_some_and(&passes)).unwrap_or(0)
    }

    pub fn row_start(&self, place: usize) -> usize {
        self.skip_back(place, |letter| letter != '\n')
    }

    pub fn row_end(&self, place: usize) -> usize {
        self.skip(place, |letter| letter != '\n')
    }

    /// The cursor's row, without its newline.
    pub fn row(&self) -> Range<usize> {
        self.row_start(self.cursor)..self.row_end(self.cursor)
    }

    pub fn first_non_blank(&self, place: usize) -> usize {
        self.skip(self.row_start(place), is_blank)
    }

    /// Between the cursor and the mark.
    pub fn region(&self) -> Range<usize> {
        let mark = self.mark.min(self.len());
        mark.min(self.cursor)..mark.max(self.cursor)
    }

    /// Leaves the cursor after the new text.
    pub fn insert(&mut self, text: &[Char]) {
        self.splice(self.cursor..self.cursor, text);
    }

    /// Leaves the cursor after the new text, and the mark with its character. Gives the old text.
    pub fn splice(&mut self, range: Range<usize>, text: &[Char]) -> Vec<Char> {
        let range = range.start.min(self.len())..range.end.clamp(range.start, usize::MAX).min(self.len());
        if self.mark > range.start {
            self.mark = if self.mark >= range.end { self.mark - range.len() } else { range.start };
        }
        if self.mark > range.start {
            self.mark += text.len();
        }
        self.cursor = range.start + text.len();
        self.chars.splice(range, text.iter().copied()).collect()
    }

    pub fn remove(&mut self, range: Range<usize>) -> Vec<Char> {
        self.splice(range, &[])
    }

    /// Leaves the cursor at the end.
    pub fn set(&mut self, chars: Vec<Char>) {
        self.cursor = chars.len();
        self.chars = chars;
    }

    pub fn slice(&self, range: Range<usize>) -> &[Char] {
        self.chars.get(range.start..range.end.min(self.len())).unwrap_or_default()
    }

    pub fn bytes(&self) -> Vec<u8> {
        encode(&self.chars)
    }

    /// The offset in bytes of a place.
    pub fn offset(&self, place: usize) -> usize {
        self.slice(0..place).iter().map(|&character| length(character)).sum()
    }

    /// The place of the first character that starts at or after an offset in bytes.
    pub fn place(&self, offset: usize) -> usize {
        let mut start = 0;
        let starts_before = |character: &&Char| {
            start += length(**character);
            start - length(**character) < offset
        };
        self.chars.iter().take_while(starts_before).count()
    }
}

fn length(character: Char) -> usize {
    if let Char::Valid(letter) = character { letter.len_utf8() } else { 1 }
}
