//! Rules 8 and 9: character codes and lengths.

use super::{fields::pieces, level::Level};
use crate::{
    error::{ErrorKind, Result},
    expand::{Expander, value::Value},
    state::State,
    text::{Char, Charset, Text, escape},
    trace::parameter::{Effect, Unit},
};

/// The elements that a slice went back to replace whatever these rules would give: `${#${a}[2]:0:3}`.
fn slice_wins(level: &Level) -> bool {
    level.unjoined.is_some() && level.value.is_array()
}

/// Rule 8.
pub fn characters_from_codes(level: &mut Level) -> Result<()> {
    let Some(flag) = level.flags.last(b"#").filter(|_| !slice_wins(level)) else { return Ok(()) };
    level.step(&flag.span, |level| {
        for word in level.value.words_mut() {
            match character(level.shell, word.bytes()) {
                Err(error) if !level.flags.has(b'X') && error.kind == ErrorKind::Failure => {
                    level.outcome.abandoned = true;
                    break;
                }
                character => *word = Text::literal(character?),
            }
        }
        level.is_set = true;
        level.note(|| Effect::Characters);
        level.finish_abandoning();
        Ok(())
    })
}

fn character(shell: &mut Expander, expression: &[u8]) -> Result<Vec<u8>> {
    let code = shell.integer(expression)?;
    if code > 127 && shell.state().charset() == Charset::Utf8 {
        escape::encode(code as u32)
    } else {
        Ok(vec![code as u8])
    }
}

/// Rule 9.
pub fn length(level: &mut Level) -> Result<()> {
    let Some(hash) = level.switches.length.as_ref().filter(|_| !slice_wins(level)) else { return Ok(()) };
    level.step(hash, |level| {
        let (joiner, separator) = (level.separator(b"jF")?, level.separator(b"sf0")?);
        let (state, widths) = (level.shell.state(), Widths::of(level));
        let characters = |bytes: &[u8]| widths.of_text(bytes, state.charset());
        let words = |bytes: &[u8]| {
            state.count_words(
                bytes,
                separator.as_ref().map(|text| text.bytes()),
                level.flags.last(b"wW").is_some_and(|flag| flag.letter == b'W'),
            )
        };
        let character_unit = if widths == Widths::One { Unit::Characters } else { Unit::Columns };
        let (count, unit) = match (&level.value, level.flags.last(b"cwW").map(|flag| flag.letter)) {
            (Value::Scalar(text), None | Some(b'c')) => (characters(text.bytes()), character_unit),
            (Value::Scalar(text), _) => (words(text.bytes()), Unit::Words),
            (Value::Array(elements, _), None) => (elements.len(), Unit::Elements),
            (Value::Array(elements, _), Some(b'c')) => {
                let gaps = joiner.map_or(1, |text| state.charset().count(text.bytes()))
                    * elements.len().saturating_sub(1);
                (elements.iter().map(characters).sum::<usize>() + gaps, character_unit)
            }
            (Value::Array(elements, _), _) => (elements.iter().map(words).sum(), Unit::Words),
        };
        (level.value, level.is_set) = (Value::number(count), true);
        level.note(|| Effect::Length(unit));
        Ok(())
    })
}

/// How wide a character counts as, by the `(m)` flag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Widths {
    One,
    Columns,
    /// `(mm)`: one for each character that takes any room.
    Glyphs,
}

impl Widths {
    pub fn of(level: &Level) -> Self {
        match level.flags.count(b'm') {
            0 => Self::One,
            1 => Self::Columns,
            _ => Self::Glyphs,
        }
    }

    pub fn of_char(self, character: Char) -> usize {
        match self {
            Self::One => 1,
            Self::Columns => character.width(),
            Self::Glyphs => character.width().min(1),
        }
    }

    pub fn of_text(self, bytes: &[u8], charset: Charset) -> usize {
        if self == Self::One {
            return charset.count(bytes);
        }
        // Lengths, unlike padding, count every ASCII character as one, control characters too.
        let width = |character: Char| if character.code() < 128 { 1 } else { self.of_char(character) };
        charset.chars(bytes).map(|(_, character)| width(character)).sum()
    }
}

impl State {
    /// Words as `(w)` and `(W)` count them. With a separator, the last word counts even if it is empty.
    pub(in crate::expand) fn count_words(
        &self,
        text: &[u8],
        separator: Option<&[u8]>,
        with_empty: bool,
    ) -> usize {
        let ifs = self.ifs();
        match separator {
            Some(separator) => {
                let pieces = pieces(text, separator, self.charset());
                1 + pieces.iter().rev().skip(1).filter(|piece| with_empty || !piece.is_empty()).count()
            }
            None if with_empty && !text.is_empty() => {
                1 + self
                    .charset()
                    .chars(text)
                    .filter(|&(_, character)| ifs.classify(character).is_some())
                    .count()
            }
            None => ifs.split(text).ranges.len(),
        }
    }
}
