//! Steps of filename generation.

use bstr::BString;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Glob {
    /// One whole glob. Its children are the walk, then each qualifier, sort, range and modifier.
    Word,
    Walk(Walk),
    /// `before` and `after` are the files that went in and those that were kept.
    Qualifier,
}

/// Counts are exact; the lists stop at the budget.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Walk {
    pub directories: Vec<Directory>,
    pub directory_count: usize,
    pub entry_count: usize,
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
