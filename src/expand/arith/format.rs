//! The output format of arithmetic, which `[#base_group]` sets.

use crate::{options::Options, state::Number, text::number};

#[derive(Clone, Copy, Debug, Default)]
pub struct OutputFormat {
    pub base: Option<u32>,
    /// `[##base]`
    pub without_prefix: bool,
    /// Digits between underscores; zero for no underscores.
    pub group: usize,
}

impl OutputFormat {
    /// A base turns a float into an integer.
    pub fn write(self, value: Number, options: &Options) -> String {
        match (value, self.base, self.group) {
            (Number::Integer(value), None, 0) => itoa::Buffer::new().format(value).into(),
            (Number::Float(value), None, 0) => number::general(value),
            (Number::Float(value), None, group) => number::group_float(&number::general(value), group),
            _ => self.write_integer(value.to_integer(), options),
        }
    }

    fn write_integer(self, value: i64, options: &Options) -> String {
        let base = self.base.unwrap_or(10);
        let prefix = if self.without_prefix { String::new() } else { number::base_prefix(base, options) };
        let digits = number::digits(value.unsigned_abs(), base);
        let digits = if self.group == 0 { digits } else { number::group_digits(&digits, self.group) };
        [number::sign(value), &prefix, &digits].concat()
    }
}
