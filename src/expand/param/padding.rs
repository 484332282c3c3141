//! Rule 22: the `(l)` and `(r)` flags.

use std::borrow::Cow;

use super::{level::Level, measure::Widths};
use crate::{
    error::Result,
    expand::value::Value,
    limits,
    syntax::tree::{FlagArgument, FlagText},
    text::{Charset, Text},
    trace::parameter::Effect,
};

#[derive(Default)]
struct Side {
    width: usize,
    fill: Vec<u8>,
    once: Vec<u8>,
}

#[derive(Clone, Copy)]
struct Ruler {
    charset: Charset,
    widths: Widths,
}

pub fn pad(level: &mut Level) -> Result<()> {
    let Some(span) = level.flags.span_of(b"lr") else { return Ok(()) };
    // zsh leaves an array alone if (u) or (A) has left it with one element.
    if matches!(&level.value, Value::Array(elements, _) if elements.len() < 2) && !level.distributes() {
        return Ok(());
    }
    level.step(&span, |level| {
        let (left, right) = (side(level, b'l')?, side(level, b'r')?);
        let ruler = Ruler { charset: level.shell.state().charset(), widths: Widths::of(level) };
        let words = level.value.words_mut();
        let widest_character = left.fill.len().max(right.fill.len()).clamp(1, 4);
        limits::BYTES
            .check(left.width.saturating_add(right.width).saturating_mul(words.len() * widest_character))?;
        words.iter_mut().for_each(|word| pad_word(word, &left, &right, ruler));
        level.is_set = true;
        level.note(|| Effect::Pad { left: left.width, right: right.width });
        Ok(())
    })
}

/// A repeated flag keeps the earlier one's strings if it gives none of its own.
fn side(level: &mut Level, letter: u8) -> Result<Side> {
    let default = Vec::from(level.shell.state().joiner());
    let mut side = Side { fill: b" ".to_vec(), ..Side::default() };
    for flag in level.flags.0.iter().filter(|flag| flag.letter == letter) {
        let FlagArgument::Padding { width, fill, once } = &flag.argument else { continue };
        side.width = usize::try_from(level.shell.integer_word(width)?.unsigned_abs()).unwrap_or(usize::MAX);
        let set = |argument: &Option<FlagText>, text: &mut Vec<u8>| -> Result<()> {
            if let Some(given) =
                argument.as_ref().map(|argument| level.shell.flag_text(argument)).transpose()?
            {
                *text = if given.is_empty() { default.clone() } else { given.into_bytes().into() };
            }
            Ok(())
        };
        set(fill, &mut side.fill)?;
        set(once, &mut side.once)?;
    }
    Ok(side)
}

fn pad_word(word: &mut Text, left: &Side, right: &Side, ruler: Ruler) {
    let bytes = word.bytes();
    // An empty element that an inner level has quoted takes up one column.
    let hidden = usize::from(word.is_empty() && word.keep_empty);
    let padded = match (left.width, right.width) {
        (0, 0) => return,
        (width, 0) => ruler.pad_left(bytes, width - hidden, left),
        (0, width) => ruler.pad_right(bytes, width - hidden, right),
        _ => {
            let (first, second) = bytes.split_at(ruler.prefix(bytes, ruler.width(bytes) / 2).len());
            [ruler.pad_left(first, left.width, left), ruler.pad_right(second, right.width - hidden, right)]
                .concat()
        }
    };
    word.rewrite(padded);
}

impl Ruler {
    fn width(self, text: &[u8]) -> usize {
        self.widths.of_text(text, self.charset)
    }

    /// The shortest beginning that is at least `width` wide.
    fn prefix(self, text: &[u8], width: usize) -> &[u8] {
        if self.widths == Widths::One {
            return &text[..self.charset.offset(text, width)];
        }
        let mut taken = 0;
        let end = self.charset.chars(text).find(|&(_, character)| {
            let is_full = taken >= width;
            taken += self.widths.of_char(character);
            is_full
        });
        &text[..end.map_or(text.len(), |(range, _)| range.start)]
    }

    /// The longest ending that is at most `width` wide.
    fn suffix(self, text: &[u8], width: usize) -> &[u8] {
        &text[self.prefix(text, self.width(text).saturating_sub(width)).len()..]
    }

    fn pad_left(self, word: &[u8], width: usize, side: &Side) -> Vec<u8> {
        let near = concat(&side.once, word);
        let mut padded = Vec::with_capacity(width);
        let (times, rest) = self.fillings(&near, width, side);
        if let Some(rest) = rest {
            padded.extend_from_slice(self.suffix(&side.fill, rest));
        }
        push_repeated(&mut padded, &side.fill, times);
        padded.extend_from_slice(self.suffix(&near, width));
        padded
    }

    fn pad_right(self, word: &[u8], width: usize, side: &Side) -> Vec<u8> {
        let near = concat(word, &side.once);
        let mut padded = Vec::with_capacity(width);
        let (times, rest) = self.fillings(&near, width, side);
        padded.extend_from_slice(self.prefix(&near, width));
        push_repeated(&mut padded, &side.fill, times);
        if let Some(rest) = rest {
            padded.extend_from_slice(self.prefix(&side.fill, rest));
        }
        padded
    }

    /// How often the fill fits beside `near`, and the width that is then left, unless the fill has no width.
    fn fillings(self, near: &[u8], width: usize, side: &Side) -> (usize, Option<usize>) {
        let (room, fill) = (width.saturating_sub(self.width(near)), self.width(&side.fill));
        (room.checked_div(fill).unwrap_or(0), room.checked_rem(fill))
    }
}

fn concat<'t>(first: &'t [u8], second: &'t [u8]) -> Cow<'t, [u8]> {
    match (first, second) {
        (only, []) | ([], only) => only.into(),
        _ => [first, second].concat().into(),
    }
}

fn push_repeated(text: &mut Vec<u8>, fill: &[u8], times: usize) {
    match *fill {
        [byte] => text.resize(text.len() + times, byte),
        _ => (0..times).for_each(|_| text.extend_from_slice(fill)),
    }
}
