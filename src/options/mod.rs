//! Shell options, which both the parser and the evaluator read.

pub mod consulted;
mod letters;
mod names;
mod table;

use serde::{Deserialize, Serialize};

pub use self::{
    names::{ALIASES, lookup},
    table::{Opt, Reset},
};

/// The shell that zsh is imitating, which decides a few things that no option does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Emulation {
    #[default]
    Zsh,
    Sh,
    Ksh,
    Csh,
}

impl Emulation {
    /// Goes by the first letter, after the `r` of a restricted shell: `bash` and `rsh` are sh.
    pub fn named(name: &[u8]) -> Self {
        match name.strip_prefix(b"r").unwrap_or(name).first() {
            Some(b's' | b'b') => Self::Sh,
            Some(b'k') => Self::Ksh,
            Some(b'c') => Self::Csh,
            _ => Self::Zsh,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Zsh => "zsh",
            Self::Sh => "sh",
            Self::Ksh => "ksh",
            Self::Csh => "csh",
        }
    }

    pub fn is_bourne(self) -> bool {
        matches!(self, Self::Sh | Self::Ksh)
    }
}

impl Opt {
    /// Whether a what-if may change it: not if it describes how the shell was started.
    pub fn can_be_supposed(self) -> bool {
        self.reset() != Reset::Never
    }
}

type Bits = [u64; 3];

/// The options for which a condition holds, worked out when compiling: many functions start with `emulate`.
macro_rules! bits_where {
    (|$option:ident| $condition:expr) => {{
        let (mut bits, mut index): (Bits, usize) = ([0; 3], 0);
        while index < Opt::ALL.len() {
            let $option = Opt::ALL[index];
            bits[index / 64] |= ($condition as u64) << (index % 64);
            index += 1;
        }
        bits
    }};
}

const fn defaults(emulation: Emulation) -> Bits {
    bits_where!(|option| option.is_on_in(emulation))
}

const DEFAULTS: [Bits; 4] =
    [defaults(Emulation::Zsh), defaults(Emulation::Sh), defaults(Emulation::Ksh), defaults(Emulation::Csh)];
const PORTABLE: Bits = bits_where!(|option| matches!(option.reset(), Reset::Portable));
const RESETTABLE: Bits = bits_where!(|option| !matches!(option.reset(), Reset::Never));

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    bits: Bits,
    pub emulation: Emulation,
}

impl Default for Options {
    fn default() -> Self {
        Self::of(Emulation::Zsh)
    }
}

impl Options {
    /// The options of a shell that starts in `emulation`.
    pub fn of(emulation: Emulation) -> Self {
        Self { bits: DEFAULTS[emulation as usize], emulation }
    }

    #[inline]
    pub fn on(&self, option: Opt) -> bool {
        self.any_on([option])
    }

    /// One test for all of them.
    #[inline]
    pub fn any_on<const COUNT: usize>(&self, options: [Opt; COUNT]) -> bool {
        consulted::note(options);
        options.iter().fold(false, |any, &option| any | self.bit(option))
    }

    #[inline]
    fn bit(&self, option: Opt) -> bool {
        self.bits[option as usize / 64] & (1 << (option as usize % 64)) != 0
    }

    /// Whether it differs from a plain zsh, other than by how the shell was started.
    pub fn is_changed(&self, option: Opt) -> bool {
        let tells_start = option.reset() == Reset::Never || matches!(option, Opt::Rcs | Opt::HashDirs);
        !tells_start && self.on(option) != option.is_on_in(Emulation::Zsh)
    }

    #[inline]
    pub fn set(&mut self, option: Opt, on: bool) {
        let (word, bit) = (&mut self.bits[option as usize / 64], 1 << (option as usize % 64));
        *word = if on { *word | bit } else { *word & !bit };
    }

    /// `emulate`, or with `fully`, `emulate -R`.
    pub fn emulate(&mut self, emulation: Emulation, fully: bool) {
        let masks = if fully { RESETTABLE } else { PORTABLE };
        for ((word, mask), default) in self.bits.iter_mut().zip(masks).zip(DEFAULTS[emulation as usize]) {
            *word = (*word & !mask) | (default & mask);
        }
        self.emulation = emulation;
    }
}

/// What `emulate -c` was given, which the functions that it defines apply at each call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sticky {
    fully: bool,
    /// The emulation, and the values of the options that were named.
    values: Options,
    named: Bits,
}

impl Sticky {
    pub fn new(emulation: Emulation, fully: bool) -> Self {
        Self { fully, values: Options::of(emulation), named: Bits::default() }
    }

    pub fn set(&mut self, option: Opt, on: bool) {
        self.values.set(option, on);
        self.named[option as usize / 64] |= 1 << (option as usize % 64);
    }

    pub fn applied_to(&self, mut options: Options) -> Options {
        options.emulate(self.values.emulation, self.fully);
        for (index, word) in options.bits.iter_mut().enumerate() {
            let mask = self.named[index] & RESETTABLE[index];
            *word = (*word & !mask) | (self.values.bits[index] & mask);
        }
        options
    }
}
