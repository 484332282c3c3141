//! How attributes turn a stored value into text.

use bstr::{BString, ByteSlice};

use super::{Attributes, Case, FloatStyle, Justify, Parameter, Type, Value};
use crate::{
    options::{Opt, Options},
    text::{Charset, number},
};

impl Parameter {
    /// What the `(t)` flag gives, such as `array-local-unique`.
    pub fn type_description(&self) -> String {
        self.attributes.describe(self.value.kind())
    }

    /// A scalar or number as text, in its base or precision but not yet justified. None for arrays.
    pub fn plain_text(&self, options: &Options) -> Option<BString> {
        self.attributes.text_of(&self.value, options)
    }
}

impl Attributes {
    /// What the `(t)` flag gives for a parameter of this `kind`.
    pub fn describe(&self, kind: Type) -> String {
        let words = [
            (true, kind.name()),
            (self.local, "local"),
            (self.justify == Some(Justify::Left), "left"),
            (self.justify == Some(Justify::Right) && !self.zeros, "right_blanks"),
            (self.zeros, "right_zeros"),
            (self.case == Some(Case::Lower), "lower"),
            (self.case == Some(Case::Upper), "upper"),
            (self.readonly, "readonly"),
            (self.tagged, "tag"),
            (self.tied, "tied"),
            (self.exported, "export"),
            (self.unique, "unique"),
            (self.hide, "hide"),
            (self.hide_value, "hideval"),
            (self.special, "special"),
        ];
        words.iter().filter(|word| word.0).map(|word| word.1).collect::<Vec<_>>().join("-")
    }

    pub(super) fn text_of(&self, value: &Value, options: &Options) -> Option<BString> {
        match *value {
            Value::Scalar(ref text) => Some(text.clone()),
            Value::Integer(value) if self.bare_digits && self.base > 0 => {
                Some([number::sign(value), &number::digits(value.unsigned_abs(), self.base)].concat().into())
            }
            Value::Integer(value) => Some(number::integer(value, self.base, options).into()),
            Value::Float(value) => Some(match self.float_style {
                FloatStyle::Fixed => number::fixed(value, self.base as usize).into(),
                FloatStyle::Scientific => number::scientific(value, self.base as usize).into(),
            }),
            Value::Array(_) | Value::Assoc(_) => None,
        }
    }

    pub fn is_justified(&self) -> bool {
        self.justify.is_some() || self.zeros
    }

    /// Whether [`Attributes::present`] has anything to do.
    pub fn changes_text(&self) -> bool {
        self.is_justified() || self.case.is_some()
    }

    /// Applies `-L`, `-R`, `-Z`, `-l` and `-u` to the text of a scalar or number: rule 2.
    pub fn present(&self, text: BString, is_number: bool, options: &Options) -> BString {
        let charset = Charset::of(options);
        let width = if self.width == 0 { charset.count(&text) } else { self.width };
        let text = match self.justify {
            Some(Justify::Left) => self.left_justified(&text, width, charset),
            _ if self.is_justified() => self.right_justified(&text, width, is_number, options),
            _ => text,
        };
        self.in_case(text, charset)
    }

    fn in_case(&self, text: BString, charset: Charset) -> BString {
        match self.case {
            Some(Case::Lower) => charset.lower(&text).into(),
            Some(Case::Upper) => charset.upper(&text).into(),
            None => text,
        }
    }

    fn left_justified(&self, text: &[u8], width: usize, charset: Charset) -> BString {
        let text = &text[text.find_not_byteset(if self.zeros { "0" } else { " \t" }).unwrap_or(text.len())..];
        let mut kept = text[..charset.offset(text, width)].to_vec();
        kept.resize(kept.len() + width - charset.count(&kept), b' ');
        kept.into()
    }

    fn right_justified(&self, text: &[u8], width: usize, is_number: bool, options: &Options) -> BString {
        let charset = Charset::of(options);
        let count = charset.count(text);
        if count >= width {
            return text[charset.offset(text, count - width)..].into();
        }
        let place = self.zeros.then(|| place_for_zeros(text, is_number, options)).flatten();
        let (before, after) = text.split_at(place.unwrap_or(0));
        let padding = vec![if place.is_some() { b'0' } else { b' ' }; width - count];
        [before, &padding, after].concat().into()
    }
}

/// Zeros go after blanks, and in a number after its sign and base: `-16#00FF`.
fn place_for_zeros(text: &[u8], is_number: bool, options: &Options) -> Option<usize> {
    let start = text.find_not_byteset(" \t")?;
    if !is_number {
        return text[start].is_ascii_digit().then_some(start);
    }
    let start = start + usize::from(text[start] == b'-');
    if options.on(Opt::CBases) && text[start..].starts_with(b"0x") {
        return Some(start + 2);
    }
    Some(text.find_byte(b'#').map_or(start, |hash| hash + 1))
}
