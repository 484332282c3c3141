//! What braces without commas can hold: a range of numbers, a range of characters, or a class.

use bstr::ByteSlice;

use crate::text::{Char, Charset, Text};

pub struct Numbers {
    first: i64,
    /// Signed by the direction.
    stride: i128,
    pub count: u128,
    pub width: usize,
}

/// What text in the shape of a range of numbers turns out to be.
pub enum NumberRange {
    Valid(Numbers),
    /// A number is missing, or the step is zero.
    Broken,
}

impl NumberRange {
    pub fn parse(inside: &[u8]) -> Option<Self> {
        let parts: Vec<&[u8]> = inside.splitn_str(4, "..").collect();
        let is_number = |part: &&[u8]| part.strip_prefix(b"-").unwrap_or(part).iter().all(u8::is_ascii_digit);
        let has_digit_at_an_end = inside.first()?.is_ascii_digit() || inside.last()?.is_ascii_digit();
        let has_shape = matches!(parts.len(), 2 | 3) && parts.iter().all(is_number) && has_digit_at_an_end;
        has_shape.then(|| Numbers::of(&parts).map_or(Self::Broken, Self::Valid))
    }
}

impl Numbers {
    fn of(parts: &[&[u8]]) -> Option<Self> {
        let value =
            |part: &[u8]| if part == b"-" { Some(0) } else { part.to_str().ok()?.parse::<i64>().ok() };
        let (from, to) = (i128::from(value(parts[0])?), i128::from(value(parts[1])?));
        let step = i128::from(parts.get(2).map_or(Some(1), |part| value(part))?);
        let strides = (to - from).abs().checked_div(step.abs())?;
        let stride = if to < from { -step.abs() } else { step.abs() };
        // A negative step gives the same numbers backwards: `{1..9..-3}` is 7 4 1.
        let (first, stride) = if step < 0 { (from + strides * stride, -stride) } else { (from, stride) };
        let padded = parts.iter().find(|part| matches!(part, [b'0', ..] | [b'-', b'0', ..]));
        Some(Self {
            first: first as i64,
            stride,
            count: strides as u128 + 1,
            width: padded.map_or(0, |part| part.len()),
        })
    }

    pub fn step(&self) -> u64 {
        self.stride.unsigned_abs() as u64
    }

    /// The length of the longest number.
    pub fn longest(&self) -> usize {
        let length = |index| self.get(index).to_string().len();
        length(0).max(length(self.count - 1)).max(self.width)
    }

    pub fn write(&self, index: u128, text: &mut Text) {
        let value = self.get(index);
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(value.unsigned_abs());
        if value < 0 {
            text.push_literal(b"-");
        }
        (usize::from(value < 0) + digits.len()..self.width).for_each(|_| text.push_literal(b"0"));
        text.push_literal(digits.as_bytes());
    }

    fn get(&self, index: u128) -> i64 {
        (i128::from(self.first) + index as i128 * self.stride) as i64
    }
}

pub struct Characters {
    from: u32,
    to: u32,
    charset: Charset,
}

impl Characters {
    pub fn parse(inside: &[u8], charset: Charset) -> Option<Self> {
        let (from, length) = charset.first(inside)?;
        let rest = inside[length..].strip_prefix(b"..")?;
        let (to, length) = charset.first(rest)?;
        let is_character = |end: Char| charset == Charset::Bytes || matches!(end, Char::Valid(_));
        let range = Self { from: from.code(), to: to.code(), charset };
        (length == rest.len() && is_character(from) && is_character(to)).then_some(range)
    }

    pub fn count(&self) -> usize {
        self.from.abs_diff(self.to) as usize + 1
    }

    pub fn iter(&self) -> impl Iterator<Item = Vec<u8>> {
        let code = |index: u32| if self.to < self.from { self.from - index } else { self.from + index };
        (0..self.count() as u32).map(code).map(|code| match (self.charset, char::from_u32(code)) {
            (Charset::Bytes, _) => vec![code as u8],
            (_, Some(character)) => character.to_string().into_bytes(),
            (_, None) => format!("\\u{code:04x}").into_bytes(),
        })
    }
}

/// The bytes that BRACE_CCL makes of `inside`, in order. A dash between rising bytes is a range.
pub fn class(inside: &[u8]) -> Vec<u8> {
    let mut members = [false; 256];
    for (at, &byte) in inside.iter().enumerate() {
        let ends = at.checked_sub(1).map(|before| inside[before]).zip(inside.get(at + 1).copied());
        let (low, high) = ends.filter(|(low, high)| byte == b'-' && low <= high).unwrap_or((byte, byte));
        members[low.into()..=high.into()].fill(true);
    }
    (0..=u8::MAX).filter(|&byte| members[usize::from(byte)]).collect()
}
