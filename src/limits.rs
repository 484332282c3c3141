//! Limits that turn runaway input into a quick error. Each is well above real use.
//!
//! The configuration can move each within its range. Those that guard the stack can only be lowered.

use std::ops::RangeInclusive;

use crate::{
    error::{Error, ErrorKind, Result},
    tunable::{Tunable, Unit},
};

pub struct Limit {
    most: Tunable,
    counts: &'static str,
}

/// Constructs inside one another in one piece of code, pattern or expression.
pub static NESTING: Limit = Limit::new("nesting", 256, 16..=256, "levels of nesting");
/// Evaluations that start further evaluations, such as `a='${(e)a}'`.
pub static RECURSION: Limit = Limit::new("recursion", 1_000, 16..=1_000, "levels of recursion");
/// Words made by one expansion, or elements in one array.
pub static WORDS: Limit = Limit::new("words", 10_000_000, 1_000..=1_000_000_000, "words");
/// Rounds of the `:f` modifier, which need not settle: `${x:fs/a/aa/}`.
pub static REPEATS: Limit = Limit::new("repeats", 20_000, 100..=100_000_000, "rounds of a modifier");
/// Aliases replaced for one word; each may use the next twice.
pub static ALIASES: Limit = Limit::new("aliases", 100_000, 100..=100_000_000, "aliases in one word");
/// Bytes made by one expansion.
pub static BYTES: Limit =
    Limit { most: Tunable::new("bytes", Unit::Bytes, 256 << 20, 1 << 20..=2 << 30), counts: "bytes" };
/// Instructions of one compiled pattern, which counts on groups multiply: `((ab)(#c999))(#c999)`.
pub static PATTERN_STEPS: Limit =
    Limit::new("pattern-steps", 1_000_000, 1_000..=100_000_000, "steps in a pattern");
/// Parts between the slashes of one glob.
pub static PATH_SEGMENTS: Limit = Limit::new("path-segments", 2_048, 16..=2_048, "segments in a glob");
/// The length of a path that a glob walks into. The system does not stop a loop of links with very long names.
pub static PATH_BYTES: Limit =
    Limit::new("path-bytes", 65_536, 1_024..=65_536, "bytes in the path of a directory");

/// The configuration's `[limits]`.
pub static ALL: &[&Tunable] = &[
    &NESTING.most,
    &RECURSION.most,
    &WORDS.most,
    &REPEATS.most,
    &ALIASES.most,
    &BYTES.most,
    &PATTERN_STEPS.most,
    &PATH_SEGMENTS.most,
    &PATH_BYTES.most,
];

impl Limit {
    const fn new(
        name: &'static str,
        most: usize,
        allowed: RangeInclusive<usize>,
        counts: &'static str,
    ) -> Self {
        Self { most: Tunable::new(name, Unit::Count, most, allowed), counts }
    }

    #[inline]
    pub fn most(&self) -> usize {
        self.most.get()
    }

    #[inline]
    pub fn check(&self, amount: usize) -> Result<()> {
        if amount <= self.most() { Ok(()) } else { Err(self.exceeded()) }
    }

    #[cold]
    fn exceeded(&self) -> Error {
        let message = format!("limit exceeded: more than {} {}", self.most(), self.counts);
        let reason =
            format!("zstep stops what looks like a runaway; the setting is limits.{}.", self.most.name);
        Error::of_kind(ErrorKind::Limit, message).because(reason)
    }
}

/// The size so far of a list of words, each of which may be within the limits by itself.
#[derive(Default)]
pub struct Tally {
    words: usize,
    bytes: usize,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, lengths: impl IntoIterator<Item = usize>) -> Result<()> {
        for length in lengths {
            (self.words, self.bytes) = (self.words + 1, self.bytes.saturating_add(length));
        }
        WORDS.check(self.words)?;
        BYTES.check(self.bytes)
    }
}
