//! The count that comes before a command.

use super::{Done, Editor, input::Awaited};

/// Far above real use, and low enough that repeating a command takes no time.
const LARGEST: i32 = 1_000_000;
const BASES: std::ops::RangeInclusive<u32> = 2..=36;

#[derive(Clone, Copy, Debug, Default)]
pub struct Argument {
    /// What is finished, such as the count before an operator or the fours of `universal-argument`.
    factor: Option<i32>,
    /// The digits being typed.
    digits: Option<i32>,
    is_negative: bool,
    base: Option<u32>,
    /// `universal-argument` counts as four unless digits follow it.
    is_universal: bool,
}

impl Argument {
    pub fn of(count: Option<i32>) -> Self {
        Self { factor: count, ..Self::default() }
    }

    pub fn is_given(&self) -> bool {
        self.shown().is_some()
    }

    pub fn has_digits(&self) -> bool {
        self.digits.is_some()
    }

    pub fn shown(&self) -> Option<i32> {
        let sign = self.is_negative.then_some(-1);
        let four = (self.is_universal && !self.is_negative).then_some(4);
        let factors = [self.factor, self.digits.or(four), sign].into_iter().flatten();
        factors.reduce(|left, right| left.saturating_mul(right).clamp(-LARGEST, LARGEST))
    }

    fn push(&mut self, key: char) -> Done {
        let base = self.base.unwrap_or(10);
        let digit = key.to_digit(base)?.cast_signed();
        self.digits = Some((self.digits.unwrap_or(0) * base.cast_signed() + digit).min(LARGEST));
        Some(())
    }

    /// Takes a key after `universal-argument`, if it belongs to the number.
    pub fn read(&mut self, key: char) -> bool {
        let is_sign = key == '-' && !self.is_negative && !self.has_digits();
        self.is_negative |= is_sign;
        is_sign || self.push(key).is_some()
    }
}

impl Editor {
    pub(super) fn count(&self) -> i32 {
        self.argument.shown().unwrap_or(1)
    }

    /// The count's size, and whether it leaves the direction `forwards` as it is or turns it round.
    pub(super) fn steps(&self, forwards: bool) -> (usize, bool) {
        (self.count().unsigned_abs() as usize, forwards != (self.count() < 0))
    }

    /// The count, unless it is negative.
    pub(super) fn times(&self) -> Option<usize> {
        self.count().try_into().ok()
    }

    pub(super) fn digit_argument(&mut self, key: char) -> Done {
        self.argument.push(key)
    }

    pub(super) fn negative_argument(&mut self) -> Done {
        let is_first = !self.argument.has_digits() && !self.argument.is_negative;
        is_first.then(|| self.argument.is_negative = true)
    }

    pub(super) fn universal_argument(&mut self) -> Done {
        let Argument { base, .. } = self.argument;
        self.argument = Argument { base, is_universal: true, ..Argument::of(self.argument.shown()) };
        self.awaited = Some(Awaited::Digits);
        Some(())
    }

    pub(super) fn argument_base(&mut self) -> Done {
        let base = self.count().try_into().ok().filter(|base| BASES.contains(base))?;
        self.argument = Argument { base: Some(base), ..Argument::default() };
        Some(())
    }
}
