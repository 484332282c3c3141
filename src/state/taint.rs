//! Following unknown values through a preview.
//!
//! Every read of something unknown is counted. Comparing the count before and after a computation
//! says whether its result is unknown, so the computation itself needs no special cases.

use std::{cell::Cell, collections::BTreeSet};

#[derive(Debug, Default)]
pub struct Taint {
    reads: Cell<u64>,
    reads_at_command_start: u64,
    /// How many enclosing branches were chosen by a test of an unknown value.
    pub guessed_branches: usize,
    /// A `cd` was held, so relative paths lead nobody knows where.
    pub directory_unknown: bool,
    /// Unknown code, or an assignment to an unknown name, may have set any parameter.
    pub ran_unknown_code: bool,
    /// A branch that a held command's status chose or skipped has ended, so the state may be another.
    pub passed_doubtful_branch: bool,
    /// `$?` comes from a test of an unknown value.
    pub status_is_guess: bool,
    /// So does one of `$pipestatus`.
    pub stage_is_guess: bool,
    pub unknown_stores: BTreeSet<Store>,
}

/// What the shell keeps outside its parameters. Each is known or unknown as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Store {
    Aliases,
    /// The stack of `print -z`.
    Buffers,
    Commands,
    /// Which parameters are exported.
    Environment,
    History,
    Jobs,
    /// With the mask of `umask`.
    Limits,
    NamedDirectories,
    Styles,
}

#[derive(Clone, Copy, Debug)]
pub struct Mark(u64);

impl Taint {
    pub fn note_unknown_read(&self) {
        self.reads.set(self.reads.get() + 1);
    }

    pub fn note_read_of(&self, store: Store) {
        if self.unknown_stores.contains(&store) {
            self.note_unknown_read();
        }
    }

    /// False in every real run.
    #[inline]
    pub fn has_doubts(&self) -> bool {
        self.reads.get() > 0
            || self.passed_doubtful_branch
            || self.guessed_branches > 0
            || !self.unknown_stores.is_empty()
    }

    pub fn mark(&self) -> Mark {
        Mark(self.reads.get())
    }

    pub fn read_unknown_since(&self, mark: Mark) -> bool {
        self.reads.get() != mark.0
    }

    /// Starts a command or an assignment: what was read before does not taint what it writes.
    pub fn start_command(&mut self) {
        self.reads_at_command_start = self.reads.get();
    }

    /// For code that runs in the middle of a command, which then goes on with [`Taint::resume_command`].
    pub fn command_start(&self) -> Mark {
        Mark(self.reads_at_command_start)
    }

    pub fn resume_command(&mut self, start: Mark) {
        self.reads_at_command_start = start.0;
    }

    /// Whether a parameter that is written now becomes unknown.
    pub fn taints_writes(&self) -> bool {
        self.guessed_branches > 0 || self.reads.get() != self.reads_at_command_start
    }
}
