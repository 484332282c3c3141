//! Steps of filename generation.

use std::cmp::Ordering;

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::parameter::ModifierEffect;
use crate::os::listing::Kind;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Glob {
    /// One whole glob. Its children are the walk, then each qualifier, modifier, sort and range.
    Word(Outcome),
    /// `after` is the paths that fit the pattern.
    Walk(Walk),
    /// `before` and `after` are the files that went in and those that were kept.
    Qualifier(Funnel),
    /// Type marks, and names that shell code gave in `$REPLY` or `$reply`.
    Renamed { by_code: bool },
    /// One modifier; its effect is absent if it failed.
    Modifier(Option<ModifierEffect>),
    Sort {
        keys: Vec<SortKey>,
        numeric: bool,
        /// For each of `after`, if the first key is a number: bytes, links, or an age in seconds.
        measures: Vec<i64>,
    },
    /// The positions as written.
    Range {
        first: i64,
        last: i64,
        /// How many of `before` precede those that were kept.
        skipped: usize,
    },
    /// `P`
    Surround { before: Vec<BString>, after: Vec<BString> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Outcome {
    Matched,
    /// No match, under NULL_GLOB or `N`.
    Removed,
    /// No match, under CSH_NULL_GLOB.
    RemovedUnlessAlone,
    /// No match, with NOMATCH off.
    Kept,
    /// A bad pattern, with BAD_PATTERN off.
    Malformed,
    /// It depends on something that the preview held.
    Unknown,
    /// Nothing matches now, but a held program may make a file that does.
    NotYet,
    NoMatch,
    Error,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Funnel {
    pub qualifier: Qualifier,
    /// It follows a comma, so it sees only the files that the lists before it rejected.
    pub is_alternative: bool,
    /// No test of its own list comes before it.
    pub is_first: bool,
    /// The first few files that were kept, and the first few that were not.
    pub tested: Vec<Tested>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Qualifier {
    pub test: Test,
    /// `^`
    pub negated: bool,
    /// `-`
    pub follows_links: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Test {
    Kind(Kind),
    /// `%`
    Device,
    /// `F`
    FullDirectory,
    /// `*`
    Executable,
    /// All of the bits in `set` and none of those in `clear`.
    Mode {
        set: u32,
        clear: u32,
    },
    Owner(u32),
    Group(u32),
    OnDevice(u64),
    Links(Threshold),
    /// In units of so many bytes.
    Size(Threshold),
    /// In units of so many seconds.
    Age(Time, Threshold),
    Code(BString),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Time {
    Accessed,
    Modified,
    Changed,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Threshold {
    pub relation: Relation,
    pub amount: i64,
    pub unit: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Relation {
    Below,
    Exactly,
    Above,
}

impl Threshold {
    pub fn admits(self, units: i64) -> bool {
        units.cmp(&self.amount)
            == match self.relation {
                Relation::Below => Ordering::Less,
                Relation::Exactly => Ordering::Equal,
                Relation::Above => Ordering::Greater,
            }
    }

    /// A size counts a unit as soon as it starts on it.
    pub fn rounded_up(self, bytes: i64) -> i64 {
        bytes.saturating_add(self.unit - 1) / self.unit
    }

    /// An age counts only the units that are over.
    pub fn rounded_down(self, seconds: i64) -> i64 {
        seconds / self.unit
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tested {
    pub path: BString,
    pub value: Measured,
    pub kept: bool,
}

/// What a test looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Measured {
    Kind(Kind),
    EmptyDirectory,
    Mode(u32),
    /// Bytes, seconds, links, an id or an exit status, before any rounding.
    Number(i64),
    /// The file vanished, or cannot be examined.
    Missing,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SortKey {
    pub by: SortBy,
    pub descending: bool,
    pub follows_links: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SortBy {
    Name,
    Size,
    Links,
    Time(Time),
    Depth,
    Nothing,
    Code(BString),
}

/// Counts are exact; the lists stop at the budget.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Walk {
    pub directories: Vec<Directory>,
    /// The pattern, cut at its slashes.
    pub segments: Vec<BString>,
    pub directory_count: usize,
    pub entry_count: usize,
    /// `Y` had its fill before the walk was over.
    pub stopped_early: bool,
    /// In a preview, a qualifier's code read something unknown, so there was no use in going on.
    pub cut_short_by_unknown: bool,
}

/// A directory that was read, in the order of the walk.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Directory {
    /// As it appears in the matches, with its final slash; empty for the working directory.
    pub path: BString,
    pub entries: Vec<Entry>,
    pub entry_count: usize,
    pub match_count: usize,
    pub unreadable: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry {
    pub name: BString,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    Matched,
    /// A directory that the walk went into, and that is not itself a match.
    Entered,
    /// The name does not fit this segment of the pattern, counted from zero.
    Segment(usize),
    Hidden,
    Excluded,
    SymlinkNotFollowed,
    NotDirectory,
}
