//! The attribute flags of `typeset`, and what they do to a parameter's attributes.

use std::ops::BitOr;

use bstr::ByteSlice;

use super::{Call, Failure};
use crate::state::{Attributes, Case, FloatStyle, Justify, Type};

const ATTRIBUTE_LETTERS: &[u8] = b"AEFHLRTUZahilrtux";

/// A set of flag letters.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Letters(u64);

impl Letters {
    pub fn of(letters: &[u8]) -> Self {
        Self(letters.iter().fold(0, |bits, letter| bits | 1 << (letter - b'A')))
    }

    /// The letters that would declare such a parameter.
    pub fn describing(kind: Type, attributes: &Attributes) -> Self {
        let letters = [
            (b'A', kind == Type::Assoc),
            (b'E', kind == Type::Float && attributes.float_style == FloatStyle::Scientific),
            (b'F', kind == Type::Float && attributes.float_style == FloatStyle::Fixed),
            (b'H', attributes.hide_value),
            (b'L', attributes.justify == Some(Justify::Left)),
            (b'R', attributes.justify == Some(Justify::Right)),
            (b'T', attributes.tied),
            (b'U', attributes.unique),
            (b'Z', attributes.zeros),
            (b'a', kind == Type::Array),
            (b'h', attributes.hide),
            (b'i', kind == Type::Integer),
            (b'l', attributes.case == Some(Case::Lower)),
            (b'r', attributes.readonly),
            (b't', attributes.tagged),
            (b'u', attributes.case == Some(Case::Upper)),
            (b'x', attributes.exported),
        ];
        letters
            .into_iter()
            .filter(|entry| entry.1)
            .fold(Self::default(), |all, entry| all | Self::of(&[entry.0]))
    }

    pub fn has(self, letter: u8) -> bool {
        self.overlaps(Self::of(&[letter]))
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The type that these letters ask for, if any.
    pub fn kind(self) -> Option<Type> {
        let kinds = [
            (b'i', Type::Integer),
            (b'E', Type::Float),
            (b'F', Type::Float),
            (b'A', Type::Assoc),
            (b'a', Type::Array),
        ];
        kinds.into_iter().find(|entry| self.has(entry.0)).map(|entry| entry.1)
    }
}

impl BitOr for Letters {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Each flag and those that it turns off, even if they were given too: `-LR` does nothing.
const EXCLUSIONS: &[(u8, &[u8])] = &[
    (b'E', b"iFu"),
    (b'F', b"iEu"),
    (b'i', b"EFu"),
    (b'L', b"R"),
    (b'R', b"LZ"),
    (b'Z', b"R"),
    (b'l', b"u"),
    (b'u', b"l"),
    (b'A', b"a"),
    (b'T', b"iEFaA"),
];

#[derive(Clone, Copy, Default)]
pub struct Flags {
    pub on: Letters,
    pub off: Letters,
    /// Those that were written with `+`.
    pub negated: Letters,
    base: Option<u32>,
    width: Option<usize>,
}

impl Flags {
    pub fn read(call: &Call) -> Result<Self, Failure> {
        let implied = match call.name {
            "export" => b'x',
            "float" => b'E',
            "integer" => b'i',
            "readonly" => b'r',
            _ => 0,
        };
        let mut flags = Self::default();
        for &letter in ATTRIBUTE_LETTERS {
            match call.sign(letter).or((letter == implied).then_some(true)) {
                Some(true) => flags.on = flags.on | Letters::of(&[letter]),
                Some(false) => flags.negated = flags.negated | Letters::of(&[letter]),
                None => {}
            }
        }
        if !flags.on.is_empty() {
            flags.read_numbers(call)?;
        }
        Ok(flags.reconciled())
    }

    fn read_numbers(&mut self, call: &Call) -> Result<(), Failure> {
        let number = |letters: &[u8], what: &str| {
            let parse = |text: &bstr::BString| {
                let number = text.to_str().ok().and_then(|digits| digits.parse::<u32>().ok());
                number.ok_or_else(|| Failure::about(&format!("bad {what} value"), text))
            };
            letters
                .iter()
                .filter(|&&letter| !self.negated.has(letter))
                .find_map(|&letter| call.value(letter))
                .map(parse)
                .transpose()
        };
        let base = number(b"i", "base")?;
        if let Some(base) = base.filter(|base| !(2..=36).contains(base)) {
            return Err(Failure::new(format!("invalid base (must be 2 to 36 inclusive): {base}")));
        }
        self.base = base.or(number(if self.on.has(b'F') { b"F" } else { b"E" }, "precision")?);
        self.width = number(b"LRZ", "width")?.map(|width| width as usize);
        crate::limits::BYTES.check(self.width.unwrap_or(0).max(self.base.unwrap_or(0) as usize))?;
        Ok(())
    }

    fn reconciled(mut self) -> Self {
        if self.on.has(b'F') {
            self.on = self.on.without(Letters::of(b"E"));
        }
        let excluded = EXCLUSIONS.iter().filter(|entry| self.on.has(entry.0));
        self.off = excluded.fold(self.negated, |off, entry| off | Letters::of(entry.1));
        self.on = self.on.without(self.off);
        self
    }

    pub fn is_empty(&self) -> bool {
        (self.on | self.negated).is_empty()
    }

    pub fn with(self, letters: Letters) -> Self {
        Self { on: self.on | letters.without(self.off), ..self }
    }

    /// `old` with these flags applied, all but `-r`, which must wait until the value is in.
    pub fn applied_to(&self, old: Attributes) -> Attributes {
        let now = |letter, was: bool| self.on.has(letter) || (was && !self.off.has(letter));
        let (left, right) =
            (now(b'L', old.justify == Some(Justify::Left)), now(b'R', old.justify == Some(Justify::Right)));
        let (lower, upper) =
            (now(b'l', old.case == Some(Case::Lower)), now(b'u', old.case == Some(Case::Upper)));
        let is_scientific = now(b'E', old.float_style == FloatStyle::Scientific);
        Attributes {
            justify: left.then_some(Justify::Left).or(right.then_some(Justify::Right)),
            zeros: now(b'Z', old.zeros),
            width: self.width.unwrap_or(old.width),
            case: lower.then_some(Case::Lower).or(upper.then_some(Case::Upper)),
            base: self.base.unwrap_or(old.base),
            inferred_base: old.inferred_base && self.base.is_none(),
            float_style: if is_scientific { FloatStyle::Scientific } else { FloatStyle::Fixed },
            readonly: old.readonly && !self.off.has(b'r'),
            exported: now(b'x', old.exported),
            unique: now(b'U', old.unique),
            tagged: now(b't', old.tagged),
            hide: now(b'h', old.hide),
            hide_value: now(b'H', old.hide_value),
            ..old
        }
    }
}
