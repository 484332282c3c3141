//! Reading numbers in all their notations, and the output format `[#base]`.

use super::{
    format::OutputFormat,
    scan::{Scanner, starts_with_digit},
};
use crate::{
    error::{Error, Result},
    state::Number,
};

const DEFAULT_GROUP: usize = 3;

/// The value of text that is a short decimal integer whatever the options say.
pub fn plain_integer(text: &[u8]) -> Option<i64> {
    let (sign, digits) = text.strip_prefix(b"-").map_or((1, text), |digits| (-1, digits));
    if !matches!(digits, [b'1'..=b'9', ..] | [b'0']) || digits.len() > 18 {
        return None;
    }
    let mut value = 0;
    for byte in digits {
        let digit @ ..=9 = byte.wrapping_sub(b'0') else { return None };
        value = value * 10 + i64::from(digit);
    }
    Some(sign * value)
}

/// The same for a float with digits on both sides of its point.
pub fn plain_number(text: &[u8]) -> Option<Number> {
    plain_integer(text).map(Number::Integer).or_else(|| {
        let digits = text.strip_prefix(b"-").unwrap_or(text);
        let is_float = matches!(digits, [b'0'..=b'9', .., b'0'..=b'9'])
            && digits.iter().filter(|byte| !byte.is_ascii_digit()).eq(b".");
        str::from_utf8(is_float.then_some(text)?).ok()?.parse().ok().map(Number::Float)
    })
}

impl Scanner<'_> {
    pub fn constant(&mut self) -> Result<Number> {
        let (rest, length) = (self.rest(), digit_run(self.rest()));
        let after_digits = rest.get(length);
        let is_whole =
            !after_digits.is_some_and(|byte| byte.is_ascii_alphabetic() || matches!(byte, b'.' | b'#'));
        let value = if let Some(value) = plain_integer(&rest[..length]).filter(|_| is_whole) {
            self.at += length;
            value
        } else if self.eat("0x") || self.eat("0X") {
            self.based_digits(16)
        } else if self.eat("0b") || self.eat("0B") {
            self.based_digits(2)
        } else if matches!(after_digits, Some(b'.' | b'e' | b'E')) {
            return self.float().map(Number::Float);
        } else if after_digits == Some(&b'#') {
            let base = self.digits(10);
            self.at += 1;
            self.based_digits(if base == 0 { 10 } else { valid_base(base)? })
        } else if self.settings.octal_zeroes && rest[0] == b'0' && length > 1 {
            self.based_digits(8)
        } else {
            self.digits(10)
        };
        Ok(if self.settings.force_float { Number::Float(value as f64) } else { Number::Integer(value) })
    }

    /// `[base]digits`
    pub fn bracketed_constant(&mut self) -> Result<Number> {
        self.at += 1;
        let base = self.digits(10);
        if !self.eat("]") || !starts_with_digit(self.rest()) {
            return Err(Error::new("bad base syntax").because("[base] must be followed by a digit."));
        }
        Ok(Number::Integer(self.based_digits(valid_base(base)?)))
    }

    pub fn output_format(&mut self) -> Result<()> {
        let malformed = || {
            let reason = "An output format is [#base], [##base], [#_group] or [#base_group].";
            Error::new("bad output format specification").because(reason)
        };
        self.at += 1;
        let has_hash = self.eat("#");
        let without_prefix = self.eat("#");
        let base = self.plain_digits();
        let group = self.eat("_").then(|| self.plain_digits().map_or(DEFAULT_GROUP, |size| size as usize));
        if !has_hash || (base.is_none() && group.is_none()) || !self.eat("]") {
            return Err(malformed());
        }
        let earlier = self.notation.format.unwrap_or_default();
        self.notation.format = Some(OutputFormat {
            base: base.map(valid_base).transpose()?.or(earlier.base),
            without_prefix: if base.is_some() { without_prefix } else { earlier.without_prefix },
            group: group.unwrap_or(earlier.group),
        });
        Ok(())
    }

    fn plain_digits(&mut self) -> Option<i64> {
        let rest = self.rest();
        let digits = &rest[..rest.iter().take_while(|byte| byte.is_ascii_digit()).count()];
        self.at += digits.len();
        let append = |value: i64, digit: &u8| value.saturating_mul(10).saturating_add((digit - b'0').into());
        (!digits.is_empty()).then(|| digits.iter().fold(0, append))
    }

    fn based_digits(&mut self, base: u32) -> i64 {
        self.notation.base = Some(base);
        self.digits(base)
    }

    /// Digits that do not fit are dropped, with a warning.
    fn digits(&mut self, base: u32) -> i64 {
        let rest = self.rest();
        let length = rest.iter().take_while(|&&byte| byte == b'_' || char::from(byte).is_digit(base)).count();
        self.at += length;
        let (mut value, mut kept) = (0_u64, length);
        for (index, &byte) in rest[..length].iter().enumerate() {
            let Some(digit) = char::from(byte).to_digit(base) else { continue };
            let longer = value.wrapping_mul(base.into()).wrapping_add(digit.into());
            if longer < value {
                kept = index;
                break;
            }
            value = longer;
        }
        if kept == length && i64::try_from(value).is_err() {
            (value, kept) = (value / u64::from(base), length - 1);
        }
        if kept < length {
            self.warnings.push(Error::about(&format!("number truncated after {kept} digits"), rest));
        }
        value as i64
    }

    fn float(&mut self) -> Result<f64> {
        let start = self.at;
        self.at += digit_run(self.rest());
        if self.eat(".") {
            self.at += digit_run(self.rest());
        }
        if let [b'e' | b'E', after @ ..] = self.rest() {
            let sign = usize::from(matches!(after, [b'+' | b'-', ..]));
            if starts_with_digit(&after[sign..]) {
                self.at += 1 + sign + digit_run(&after[sign..]);
            }
        }
        let written = self.text[start..self.at].iter().filter(|&&byte| byte != b'_');
        let value = written.map(|&byte| char::from(byte)).collect::<String>().parse().ok();
        value.filter(|_| !self.eat(".")).ok_or_else(|| {
            Error::new("bad floating point constant").because("A number has digits, and at most one point.")
        })
    }
}

fn digit_run(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'_').count()
}

fn valid_base(base: i64) -> Result<u32> {
    u32::try_from(base).ok().filter(|base| (2..=36).contains(base)).ok_or_else(|| {
        let error = Error::about("invalid base (must be 2 to 36 inclusive)", base.to_string());
        error.because("The digits 0 to 9 and the letters a to z allow bases from 2 to 36.")
    })
}
