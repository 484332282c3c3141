//! Limits that turn runaway input into a quick error. Each is well above real use.

use crate::error::{Error, ErrorKind, Result};

pub struct Limit {
    pub most: usize,
    counts: &'static str,
}

/// Constructs inside one another in one piece of code, pattern or expression.
pub const NESTING: Limit = Limit { most: 256, counts: "levels of nesting" };
/// Evaluations that start further evaluations, such as `a='${(e)a}'`.
pub const RECURSION: Limit = Limit { most: 1_000, counts: "levels of recursion" };
/// Words made by one expansion, or elements in one array.
pub const WORDS: Limit = Limit { most: 10_000_000, counts: "words" };
/// Rounds of the `:f` modifier, which need not settle: `${x:fs/a/aa/}`.
pub const REPEATS: Limit = Limit { most: 20_000, counts: "rounds of a modifier" };
/// Aliases replaced for one word; each may use the next twice.
pub const ALIASES: Limit = Limit { most: 100_000, counts: "aliases in one word" };
/// Bytes made by one expansion.
pub const BYTES: Limit = Limit { most: 256 << 20, counts: "bytes" };
/// Instructions of one compiled pattern, which counts on groups multiply: `((ab)(#c999))(#c999)`.
pub const PATTERN_STEPS: Limit = Limit { most: 1_000_000, counts: "steps in a pattern" };
/// Parts between the slashes of one glob.
pub const PATH_SEGMENTS: Limit = Limit { most: 2_048, counts: "segments in a glob" };

impl Limit {
    pub fn check(&self, amount: usize) -> Result<()> {
        if amount <= self.most {
            return Ok(());
        }
        let message = format!("limit exceeded: more than {} {}", self.most, self.counts);
        Err(Error::of_kind(ErrorKind::Limit, message))
    }
}
