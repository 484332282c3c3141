//! What made each stretch of a word. Only the words of a traced command carry this, and slicing and
//! appending pass it on, so it follows the real expansion.

use std::{ops::Range, sync::Arc};

use bstr::BString;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MakerKind {
    Typed,
    Quoted,
    History,
    Alias,
    Parameter,
    Command,
    Arithmetic,
    Process,
    Brace,
    Filename,
    Glob,
    /// An argument of `typeset` or its kin, which is expanded as an assignment.
    Assignment,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Maker {
    pub kind: MakerKind,
    /// Bytes of the typed line.
    pub range: Range<usize>,
    pub code: BString,
}

#[derive(Clone, Debug)]
pub struct Run {
    /// Bytes of the word.
    pub range: Range<usize>,
    maker: Arc<Maker>,
    /// How many bytes of what the maker gave come before this run.
    skipped: usize,
    /// Which of the maker's words this is, from one, if it gave several.
    pub ordinal: Option<usize>,
}

/// The runs of a word, in order.
#[derive(Clone, Debug, Default)]
pub struct Provenance(Option<Arc<Vec<Run>>>);

/// Where a word came from is no part of its value.
impl PartialEq for Provenance {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Provenance {}

impl Run {
    /// Typed text narrows to the characters that are still in this run.
    pub fn maker(&self) -> Maker {
        let Maker { kind, range, code } = &*self.maker;
        match code.get(self.skipped..self.skipped + self.range.len()) {
            Some(own) if *kind == MakerKind::Typed && code.len() == range.len() => {
                let start = range.start + self.skipped;
                Maker { kind: *kind, range: start..start + own.len(), code: own.into() }
            }
            _ => Maker::clone(&self.maker),
        }
    }
}

impl Provenance {
    pub fn runs(&self) -> &[Run] {
        self.0.as_deref().map_or(&[], Vec::as_slice)
    }

    /// Whether each of a word's `length` bytes has a maker.
    pub fn covers(&self, length: usize) -> bool {
        self.0.is_some() && self.runs().iter().map(|run| run.range.len()).sum::<usize>() == length
    }

    /// Credits `maker` with what follows the last run, up to `length`; and with an empty word as a whole.
    pub fn credit(&mut self, length: usize, maker: &Arc<Maker>, ordinal: Option<usize>) {
        let start = self.runs().last().map(|run| run.range.end);
        if start.is_none_or(|start| start < length) {
            let range = start.unwrap_or(0)..length;
            self.push(Run { range, maker: Arc::clone(maker), skipped: 0, ordinal });
        }
    }

    /// Credits `maker` with having given nothing at `at`, the end of the word so far.
    pub fn credit_gap(&mut self, at: usize, maker: &Arc<Maker>) {
        if self.runs().last().map_or(0, |run| run.range.end) == at {
            self.push(Run { range: at..at, maker: Arc::clone(maker), skipped: 0, ordinal: None });
        }
    }

    /// Takes on what `other` says of its `range`, which now stands at `at`.
    #[inline]
    pub fn append(&mut self, other: &Self, range: &Range<usize>, at: usize) {
        if let Some(runs) = &other.0 {
            self.append_runs(runs, range, at);
        }
    }

    fn append_runs(&mut self, runs: &[Run], range: &Range<usize>, at: usize) {
        for run in runs {
            let (start, end) = (run.range.start.max(range.start), run.range.end.min(range.end));
            if start < end || (run.range.is_empty() && start == end) {
                let skipped = run.skipped + (start - run.range.start);
                let range = at + (start - range.start)..at + (end - range.start);
                self.push(Run { range, skipped, ..run.clone() });
            }
        }
    }

    /// Credits `maker` with the typed text and the bytes of no maker among the first `length`.
    pub fn take_over(&mut self, length: usize, maker: &Arc<Maker>, ordinal: Option<usize>) {
        let old = std::mem::take(self);
        let stays = |run: &&Run| run.maker.kind != MakerKind::Typed && !run.range.is_empty();
        for run in old.runs().iter().filter(stays) {
            if run.range.start > 0 {
                self.credit(run.range.start, maker, ordinal);
            }
            self.push(run.clone());
        }
        self.credit(length, maker, ordinal);
    }

    /// The maker of whatever replaces `range` of the word `bytes`, if the word's own makers are known.
    pub fn derive(&self, bytes: &[u8], range: Range<usize>, kind: MakerKind) -> Option<Arc<Maker>> {
        if !self.covers(bytes.len()) {
            return None;
        }
        let mut part = Self::default();
        part.append(self, &range, 0);
        let ranges = part.runs().iter().filter(|run| !run.range.is_empty()).map(|run| run.maker().range);
        let typed = ranges.reduce(|all, next| all.start.min(next.start)..all.end.max(next.end))?;
        Some(Arc::new(Maker { kind, range: typed, code: bytes.get(range)?.into() }))
    }

    fn push(&mut self, run: Run) {
        Arc::make_mut(self.0.get_or_insert_default()).push(run);
    }
}
