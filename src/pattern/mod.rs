//! Compiling and matching patterns, with no knowledge of files.

use std::ops::Range;

use bstr::BString;

use crate::{
    error::{Error, Result},
    options::Options,
    text::Text,
};

/// What a pattern's meaning depends on, apart from its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub options: Options,
    /// Operators switched off by `disable -p`.
    pub disabled: Vec<BString>,
    /// For `[:IFS:]` and `[:IFSSPACE:]`.
    pub ifs: BString,
    /// For `[:WORD:]`.
    pub word_chars: BString,
}

#[derive(Debug)]
pub struct Pattern {}

/// Byte ranges of the subject.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    pub range: Range<usize>,
    /// One for each group under `(#b)`; none for a group that took no part.
    pub groups: Vec<Option<Range<usize>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Shortest,
    Longest,
}

impl Pattern {
    /// Only the active bytes of `text` are operators. The error is zsh's `bad pattern`.
    pub fn compile(_text: &Text, _settings: &Settings) -> Result<Self> {
        Err(Error::unsupported("pattern matching"))
    }

    pub fn matches(&self, subject: &[u8]) -> bool {
        self.match_range(subject, 0..subject.len()).is_some()
    }

    /// Matches exactly `range`. `(#s)` and `(#e)` still mean the ends of the whole subject.
    pub fn match_range(&self, _subject: &[u8], _range: Range<usize>) -> Option<Match> {
        None
    }

    /// The match that starts at `start`, as `${x#…}` and `${x##…}` choose it.
    pub fn match_from(&self, _subject: &[u8], _start: usize, _extent: Extent) -> Option<Match> {
        None
    }

    /// The first match that starts at or after `from`, as `${x/…}` chooses it. It may be empty and at the end.
    pub fn find(&self, _subject: &[u8], _from: usize, _extent: Extent) -> Option<Match> {
        None
    }

    /// The match that ends at the end of the subject, as `${x%…}` and `${x%%…}` choose it.
    pub fn match_suffix(&self, _subject: &[u8], _extent: Extent) -> Option<Match> {
        None
    }

    /// Whether a match sets any parameters, through `(#b)` or `(#m)`.
    pub fn has_references(&self) -> bool {
        false
    }
}
