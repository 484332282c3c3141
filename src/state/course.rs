//! The course that one preview takes through a line: each decision that it made without knowing.
//!
//! A preview takes every premise to hold, except those that its plan names. `exec/preview/outcomes.rs` makes
//! the plans, and so previews the other outcomes. Nothing is noted here in a real run.

use std::{hash::BuildHasher, ops::Range};

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{Assumption, Premise};
use crate::source::Span;

/// Later decisions are not listed, and so are never tried the other way.
const MOST_DECISIONS: usize = 2_000;
/// Of names in a premise, and of assumptions that cannot be tried.
const MOST_LISTED: usize = 8;

/// The same in every fork of a preview.
pub fn digest(value: impl std::hash::Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

/// A premise that is decided once for the whole line. Its opposite makes values unknown, and so covers every
/// way in which it could fail, wherever that is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trust {
    Files,
    /// Files again, for a substitution that has really run without the held programs before it.
    Answers,
    Writes,
    Input,
    Data,
}

impl Trust {
    pub const ALL: [Self; 5] = [Self::Files, Self::Answers, Self::Writes, Self::Input, Self::Data];

    pub fn key(self) -> u64 {
        self as u64
    }

    pub fn is_key(key: u64) -> bool {
        key < Self::ALL.len() as u64
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Decision {
    /// The same in each outcome that comes to this decision.
    pub key: u64,
    /// The key without the count of earlier decisions at the same place.
    site: u64,
    pub assumption: Assumption,
    /// How many of the line's own commands came before it.
    pub commands: usize,
}

/// A point at which outcomes that parted may be the same again.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Meeting {
    pub point: u64,
    /// Of the point and the shell's state, if that was worked out.
    pub digest: Option<u64>,
    /// How many of each there had been.
    pub commands: usize,
    pub decisions: usize,
}

/// What a fork hands back to its parent.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Log {
    pub decisions: Vec<Decision>,
    /// A decision did not fit in the list.
    pub overflowed: bool,
    /// Assumptions whose opposite cannot be previewed. All that follows rests on them.
    pub untestable: Vec<Assumption>,
    /// The statuses of what was held, and how each was decided once it was read.
    statuses: Vec<(Assumption, Option<bool>)>,
    /// The first programs that were held, and how many there have been.
    pub programs: Vec<BString>,
    pub program_count: usize,
    /// A write to a file has been held.
    pub has_written: bool,
    first_program: Range<usize>,
    pub commands: usize,
    pub stretches: u64,
    /// A digest of the decisions so far that were turned.
    pub turns: u64,
    pub turn_count: usize,
    /// `turns` at the latest change that no digest of the state covers, and how many there have been.
    pub changes: (u64, u64),
    pub meetings: Vec<Meeting>,
    /// Points after which `$?` or `$_` was read, which digests leave out.
    pub spoilt: Vec<u64>,
    /// Another outcome may get here in another state.
    pub has_parted: bool,
}

#[derive(Debug, Default)]
pub struct Course {
    /// The keys of the decisions to turn.
    pub plan: Vec<u64>,
    pub log: Log,
    /// The command now running, and its range on the line.
    pub command: Option<(Span, Range<usize>)>,
    pub passes: Passes,
}

/// Which pass each of the enclosing loops is in, outermost first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Passes {
    pub numbers: Vec<usize>,
    /// The outermost loop whose length is unknown. Its number stands for every later pass too.
    pub open: Option<usize>,
}

impl Passes {
    /// Begins a loop, and gives what [`Passes::leave`] needs.
    pub fn enter(&mut self) -> Option<usize> {
        self.numbers.push(0);
        self.open
    }

    pub fn leave(&mut self, outer: Option<usize>) {
        self.numbers.pop();
        self.open = outer;
    }
}

impl Course {
    /// The range and code of the command now running.
    pub fn here(&self) -> (Range<usize>, BString) {
        let parts = |(span, range): &(Span, Range<usize>)| (range.clone(), span.text().into());
        self.command.as_ref().map(parts).unwrap_or_default()
    }

    /// Whether `premise` holds in this outcome.
    pub fn decide(&mut self, range: Range<usize>, premise: Premise) -> bool {
        if self.log.decisions.len() >= MOST_DECISIONS {
            self.log.overflowed = true;
            return true;
        }
        let site = digest((&range, &premise, &self.passes.numbers));
        let earlier = self.log.decisions.iter().filter(|decision| decision.site == site).count();
        self.add(digest((site, earlier)), site, range, premise)
    }

    fn add(&mut self, key: u64, site: u64, range: Range<usize>, premise: Premise) -> bool {
        let (holds, log) = (!self.plan.contains(&key), &mut self.log);
        if !holds {
            (log.turns, log.turn_count) = (digest((log.turns, key)), log.turn_count + 1);
        }
        let assumption = Assumption { range, premise, holds };
        log.decisions.push(Decision { key, site, assumption, commands: log.commands });
        holds
    }

    /// Whether this outcome relies on `trust`, which the command now running needs.
    pub fn trusts(&mut self, trust: Trust) -> bool {
        let (range, premise) = match (trust, self.log.first_program.clone()) {
            (Trust::Files | Trust::Answers, range) => (range, Premise::FilesStay(self.log.programs.clone())),
            (Trust::Input, range) => (range, Premise::InputStays(self.log.programs.clone())),
            (Trust::Data | Trust::Writes, _) => (self.here().0, Premise::SetsNoOther(self.here().1)),
        };
        self.trusts_that(trust, range, premise)
    }

    /// [`Trust::Writes`], after a write to the file of this name.
    pub fn trusts_write(&mut self, name: &[u8]) -> bool {
        self.trusts_that(Trust::Writes, self.here().0, Premise::WritesOnly(name.into()))
    }

    fn trusts_that(&mut self, trust: Trust, range: Range<usize>, premise: Premise) -> bool {
        match self.log.decisions.iter_mut().find(|decision| decision.key == trust.key()) {
            Some(Decision { assumption, .. }) => {
                assumption.premise = match (trust, assumption.range == range) {
                    // It is about more than one command now.
                    (Trust::Data, false) => Premise::SetsNoOther(BString::default()),
                    _ => premise,
                };
                assumption.holds
            }
            None => self.add(trust.key(), trust.key(), range, premise),
        }
    }

    /// Nothing if it has not been needed yet.
    pub fn standing_of(&self, trust: Trust) -> Option<bool> {
        let found = self.log.decisions.iter().find(|decision| decision.key == trust.key());
        found.map(|decision| decision.assumption.holds)
    }

    /// Notes an assumption whose opposite cannot be previewed.
    pub fn assume(&mut self, range: Range<usize>, premise: Premise) {
        let (assumption, all) = (Assumption { range, premise, holds: true }, &mut self.log.untestable);
        if all.len() < MOST_LISTED && !all.contains(&assumption) {
            all.push(assumption);
        }
        self.log.has_parted = true;
        self.note_change();
    }

    /// The command now running does something that a preview cannot follow.
    pub fn assume_harmless(&mut self) {
        let (range, code) = self.here();
        self.assume(range, Premise::ChangesNothing(code));
    }

    /// Something has changed that no digest of the state covers, so this outcome meets no other that parted before.
    pub fn note_change(&mut self) {
        self.log.changes = (self.log.turns, self.log.changes.1 + 1);
    }

    /// Counts something held that may change any file.
    pub fn note_program(&mut self, name: &[u8]) {
        if self.log.program_count == 0 {
            self.log.first_program = self.here().0;
        }
        self.log.program_count += 1;
        if self.log.programs.len() < MOST_LISTED && !self.log.programs.iter().any(|known| known == name) {
            self.log.programs.push(name.into());
        }
    }

    /// Gives the number by which [`Course::holds`] knows a status that cannot be known.
    pub(super) fn add_status(&mut self, premise: Premise) -> usize {
        self.log.statuses.push((Assumption { range: self.here().0, premise, holds: true }, None));
        self.log.statuses.len() - 1
    }

    pub(super) fn premise_of(&self, status: usize) -> Option<&Premise> {
        self.log.statuses.get(status).map(|(assumption, _)| &assumption.premise)
    }

    pub(super) fn holds(&mut self, status: usize) -> bool {
        let Some((assumption, decided)) = self.log.statuses.get(status).cloned() else { return true };
        let holds = decided.unwrap_or_else(|| self.decide(assumption.range, assumption.premise));
        self.log.statuses[status].1 = Some(holds);
        holds
    }

    /// Something has been read that was left from before the meeting with this number.
    pub(super) fn spoil_meetings_from(&mut self, first: usize) {
        let Log { meetings, spoilt, .. } = &mut self.log;
        for meeting in meetings.iter().skip(first) {
            if !spoilt.contains(&meeting.point) {
                spoilt.push(meeting.point);
            }
        }
    }

    /// Whether every decision of the plan has been made.
    pub fn is_past_plan(&self) -> bool {
        self.log.turn_count >= self.plan.len()
    }
}
