//! Questions about one glob that a preview answers whatever its budget: every entry walked, or why a path
//! is not among the matches.

use std::ops::Range;

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{
    LineRange,
    glob::{Measured, Qualifier},
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Inquiry {
    pub subject: Subject,
    pub question: Question,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    /// The glob whose step has this range, after `earlier` others that have it too, as in a loop.
    Glob { range: LineRange, earlier: usize },
    /// The arguments of the command that starts the line, whether they are globs or not.
    Arguments,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Question {
    Tree,
    Why(BString),
}

/// How far a preview got with its inquiry.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Progress {
    /// Globs with the subject's range that came before it.
    pub passed: usize,
    pub answer: Option<Answer>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Answer {
    Tree(Box<Tree>),
    Why(Box<Why>),
}

/// A glob as the walker got it, with the range of each part in `text`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Parts {
    pub text: BString,
    pub segments: Vec<Range<usize>>,
    /// Each with its `~`.
    pub exclusions: Vec<Range<usize>>,
    /// Where the qualifiers begin.
    pub pattern_end: usize,
    pub tests: Vec<(Range<usize>, Qualifier)>,
    pub range: Option<Range<usize>>,
    /// `Y`
    pub limit: Option<Range<usize>>,
    /// The directory that the glob names outright, with its final slash, and the segments that it takes.
    pub base: BString,
    pub base_segments: usize,
}

impl Parts {
    pub fn code(&self, range: Option<&Range<usize>>) -> &[u8] {
        range.and_then(|range| self.text.get(range.clone())).unwrap_or_default()
    }
}

/// What became of a path. Numbers are positions in the lists of [`Parts`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fate {
    Matched,
    /// A directory that the walk went into, and that is not itself a match.
    Entered,
    Missing,
    /// It is not below the glob's base.
    Outside,
    Segment(usize),
    /// The pattern ends at this directory, and the path goes on.
    TooDeep,
    /// The path ends at this segment, and the pattern goes on.
    TooShallow(usize),
    NotDirectory,
    Hidden,
    Symlink(usize),
    Unreadable,
    /// With the beginning of the path, if zsh compared only that and the whole path would have stayed.
    Excluded(usize, Option<BString>),
    /// One test for each alternative.
    Failed(Vec<(usize, Measured)>),
    /// Shell code left no word for it, or it could no longer be examined.
    Vanished,
    /// `position` counts from one, after sorting.
    OutOfRange {
        position: usize,
        count: usize,
    },
    /// `Y` had its fill first.
    PastLimit,
    /// It depends on something that the preview held.
    Unknown,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Why {
    pub parts: Parts,
    /// As the glob would spell it.
    pub path: BString,
    /// The path, or the directory on the way to it, that `fate` is about.
    pub place: BString,
    pub fate: Fate,
    /// Shell code for a glob that was tried, and matches the path.
    pub fix: Option<BString>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tree {
    pub parts: Parts,
    /// By name, each followed by its descendants.
    pub nodes: Vec<Node>,
    /// Why entries are missing, if any are.
    pub gap: Option<Gap>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Gap {
    Limit,
    Unknown,
    TooMany,
    Error(BString),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Node {
    /// From the base.
    pub path: BString,
    pub depth: usize,
    /// The index after the last descendant.
    pub end: usize,
    pub matches_below: usize,
    pub is_directory: bool,
    pub fate: Fate,
    /// What kept the walk out of a directory that has a fate of its own.
    pub barrier: Option<Fate>,
}

impl Node {
    pub fn name(&self) -> &[u8] {
        self.path.rsplit(|&byte| byte == b'/').next().unwrap_or_default()
    }
}
