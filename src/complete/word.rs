//! The word being completed: its value without quotes, and the way back from the value to the line.

use std::ops::Range;

use bstr::{BString, ByteSlice};

use super::scan;
use crate::{
    explain::display::is_unseen,
    options::Opt,
    state::State,
    text::escape::{self, Dialect},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quote {
    #[default]
    None,
    Single,
    Double,
    Dollar,
}

/// A place on the line, and the quotes that are open there.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spot {
    pub at: usize,
    pub quote: Quote,
}

#[derive(Debug, Default)]
pub struct Word {
    pub range: Range<usize>,
    /// Substitutions stand in it as they are written.
    pub value: BString,
    /// In the value.
    pub cursor: usize,
    /// It ends in a closing quote.
    pub is_closed: bool,
    /// A slash and the rest of a path follow it.
    pub goes_on: bool,
    /// Where each byte of the value is written.
    spots: Vec<Spot>,
    /// Where more of the value would go, which is before a closing quote.
    end: Spot,
}

impl Word {
    pub fn read(line: &[u8], range: Range<usize>, cursor: usize) -> Self {
        let (text, mut spot) = (&line[..range.end], Spot { at: range.start, quote: Quote::None });
        let mut word = Self { range, end: spot, ..Self::default() };
        while spot.at < text.len() {
            let next = word.read_piece(text, spot);
            word.is_closed = spot.quote != Quote::None && next.quote == Quote::None;
            let is_dangling = next.quote == Quote::None && text[spot.at..] == *b"\\";
            (word.end, spot) = (if word.is_closed || is_dangling { spot } else { next }, next);
        }
        word.cursor = word.spots.iter().take_while(|spot| spot.at < cursor).count();
        word
    }

    pub fn value_of(text: &[u8]) -> BString {
        Self::read(text, 0..text.len(), 0).value
    }

    fn read_piece(&mut self, text: &[u8], spot: Spot) -> Spot {
        let (rest, quote) = (&text[spot.at..], spot.quote);
        let mut push = |value: &[u8], length: usize| {
            self.value.extend_from_slice(value);
            self.spots.resize(self.value.len(), spot);
            Spot { at: spot.at + length, quote }
        };
        let switch = |length: usize, quote: Quote| Spot { at: spot.at + length, quote };
        match (quote, rest) {
            (Quote::None, [b'\'', ..]) => switch(1, Quote::Single),
            (Quote::None, [b'"', ..]) => switch(1, Quote::Double),
            (Quote::None, [b'$', b'\'', ..]) => switch(2, Quote::Dollar),
            (Quote::Single | Quote::Dollar, [b'\'', ..]) | (Quote::Double, [b'"', ..]) => {
                switch(1, Quote::None)
            }
            (Quote::None | Quote::Double, [b'\\', b'\n', ..]) => push(b"", 2),
            (Quote::None, [b'\\']) => push(b"", 1),
            (Quote::None, [b'\\', byte, ..])
            | (Quote::Double, [b'\\', byte @ (b'$' | b'`' | b'"' | b'\\' | b'!'), ..]) => push(&[*byte], 2),
            (Quote::Dollar, [b'\\', _, ..]) => {
                let length = escape_length(rest);
                push(
                    &escape::decode(&rest[..length], Dialect::DOLLAR_QUOTE).unwrap_or_default().bytes,
                    length,
                )
            }
            (Quote::None | Quote::Double, [b'$' | b'`', ..]) => {
                let length = scan::end_of_substitution(text, spot.at) - spot.at;
                push(&rest[..length], length)
            }
            _ => push(&rest[..1], 1),
        }
    }

    pub fn spot(&self, offset: usize) -> Spot {
        self.spots.get(offset).copied().unwrap_or(self.end)
    }

    /// The value from `offset` to the cursor, and after the cursor.
    pub fn sides(&self, offset: usize) -> (&[u8], &[u8]) {
        self.value[offset..].split_at(self.cursor.saturating_sub(offset))
    }

    /// Part of the value as it is written, with its quotes balanced.
    pub fn code(&self, line: &[u8], part: Range<usize>) -> Vec<u8> {
        let (start, end) = (self.spot(part.start), self.spot(part.end));
        [start.quote.opener().as_bytes(), &line[start.at..end.at], end.quote.closer().as_bytes()].concat()
    }

    /// Whether the value has `byte` at `offset`, without any quotes.
    pub fn has_bare(&self, line: &[u8], offset: usize, byte: u8) -> bool {
        self.spots.get(offset).is_some_and(|spot| spot.quote == Quote::None && line[spot.at] == byte)
    }
}

/// The length of the escape that starts `text`, inside `$'…'`.
fn escape_length(text: &[u8]) -> usize {
    let digits =
        |most, radix| text[2..].iter().take(most).take_while(|&&it| char::from(it).is_digit(radix)).count();
    2 + match text[1] {
        b'x' => digits(2, 16),
        b'u' => digits(4, 16),
        b'U' => digits(8, 16),
        b'0'..=b'7' => digits(2, 8),
        _ => 0,
    }
}

impl Quote {
    fn opener(self) -> &'static str {
        if self == Self::Dollar { "$'" } else { self.closer() }
    }

    pub fn closer(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Single | Self::Dollar => "'",
            Self::Double => "\"",
        }
    }

    /// `name` as it must be written inside these quotes. What cannot be seen is written as an escape.
    pub fn protect(self, name: &[u8], state: &State) -> String {
        let (mut text, history) = (String::with_capacity(name.len()), state.history_characters());
        for (start, end, character) in name.char_indices() {
            let bytes = &name[start..end];
            let is_history = history.contains(&Some(bytes[0]));
            match (self, character) {
                _ if bytes.to_str().is_err() || (character != ' ' && is_unseen(character)) => {
                    text += &self.escapes(bytes);
                }
                (Self::Single, '\'') => text += r"'\''",
                (Self::Double, '$' | '`' | '"' | '\\') | (Self::Dollar, '\'' | '\\') => {
                    text.extend(['\\', character])
                }
                // In double quotes the backslash would stay wherever history expansion is off.
                (Self::Double, _) if history[0] == Some(bytes[0]) => text.extend(['"', '\\', character, '"']),
                (Self::Dollar, _) if history[0] == Some(bytes[0]) => text += &self.escapes(bytes),
                (Self::None, _) if is_history || is_special(character, &name[..start], state) => {
                    text.extend(['\\', character]);
                }
                _ => text.push(character),
            }
        }
        text
    }

    fn escapes(self, bytes: &[u8]) -> String {
        let escape = |byte: &u8| match byte {
            b'\n' => r"\n".into(),
            b'\t' => r"\t".into(),
            _ => format!(r"\x{byte:02x}"),
        };
        let escapes: String = bytes.iter().map(escape).collect();
        if self == Self::Dollar { escapes } else { format!("{0}$'{escapes}'{0}", self.closer()) }
    }
}

fn is_special(character: char, before: &[u8], state: &State) -> bool {
    match character {
        '~' if state.on(Opt::ExtendedGlob) => true,
        '~' | '=' => matches!(before, [] | [.., b'=' | b':']),
        _ => "#$^*()|{}[]`<>?;& \\'\"!".contains(character),
    }
}
