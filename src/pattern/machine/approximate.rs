//! The four kinds of error that `(#a)` allows. One is spent only where an exact match fails.
//!
//! In zsh 5.9 an attempt that fails leaves a [`Residue`], so it rejects some subjects that are within the
//! allowed errors. A debugger has to predict that, and so the residue is kept here too.

use std::{cmp::Ordering, collections::BTreeMap};

use super::{Machine, Retry, Thread};
use crate::{
    pattern::{
        flags::Case,
        program::{Action, Program},
    },
    text::Char,
};

/// Enough for everyday subjects, and little enough to leave the time polynomial.
const RETRIES_WITHOUT_MEMORY: usize = 4096;

pub struct Residue {
    /// The origin of the literal that failed last.
    pub literal: Option<usize>,
    /// The errors of the way that failed last. Numbers and `(#c…)` go on with them, so `(#a2)<2-12>(#c1,2)a`
    /// does not match `11x`.
    pub errors: u8,
    /// For this many more retries, ways that are known to fail are taken again for their residue.
    pub patience: usize,
    /// For each `(#c…)`, where a round last ended, on any way.
    arrivals: BTreeMap<usize, usize>,
    pub has_stalled: bool,
}

impl Residue {
    pub fn new(program: &Program) -> Self {
        Self {
            literal: None,
            errors: 0,
            arrivals: BTreeMap::new(),
            has_stalled: false,
            patience: if program.most_errors > 0 { RETRIES_WITHOUT_MEMORY } else { 0 },
        }
    }
}

/// The errors that are tried after an extra character in the subject, in this order.
#[derive(Clone, Copy)]
pub enum Mend {
    /// The two characters end at this offset.
    Transposed(usize),
    Different(usize),
    Missing,
}

impl Machine<'_> {
    pub(super) fn in_debt(&self, thread: Thread) -> Thread {
        Thread { errors: thread.errors.max(self.residue.errors), ..thread }
    }

    /// Alternatives, loops and stars clear the debts of what fails after them.
    pub(super) fn forgive_later(&mut self, thread: Thread) {
        if self.program.most_errors > 0 {
            self.scratch.retries.push(Retry::Forgive(thread.errors));
        }
    }

    /// No optional round follows one that ends where the last did, even if that was given up:
    /// `(#a1)(a|b)(#c1,2)` does not match `bba`.
    pub(super) fn arrive(&mut self, thread: Thread, count: usize) -> Thread {
        let last = self.residue.arrivals.insert(count, thread.at);
        self.residue.has_stalled = last == Some(thread.at) && thread.step != count;
        thread.next(thread.at)
    }

    pub(super) fn fail_literal(&mut self, thread: Thread) -> Option<Thread> {
        self.residue.literal = Some(self.instruction(thread).origin);
        None
    }

    /// The thread with one more error, if it may make one here and has not tried that before.
    fn spend_error(&mut self, thread: Thread) -> Option<Thread> {
        if thread.errors >= self.instruction(thread).errors.min(self.goal.most_errors) {
            return None;
        }
        self.residue.errors = thread.errors + 1;
        let is_new = matches!(self.instruction(thread).action, Action::Number { .. }) || self.mark(thread);
        is_new.then(|| Thread { errors: thread.errors + 1, ..thread })
    }

    /// The only error that can be made against something other than a literal.
    pub(super) fn skip_extra_character(&mut self, thread: Thread) -> Option<Thread> {
        let thread = self.spend_error(thread)?;
        let (_, length) = self.instruction(thread).charset.first(self.rest(thread.at))?;
        Some(Thread { at: thread.at + length, ..thread })
    }

    pub(super) fn approximate(
        &mut self,
        thread: Thread,
        wanted: Char,
        following: Option<Char>,
        case: Case,
    ) -> Option<Thread> {
        let charset = self.instruction(thread).charset;
        let first = charset.first(self.rest(thread.at));
        if let Some((_, length)) = first.filter(|&(found, _)| case.accepts(wanted, found)) {
            return Some(thread.next(thread.at + length));
        }
        self.fail_literal(thread);
        let thread = self.spend_error(thread)?;
        let Some((found, length)) = first else { return Some(thread.next(thread.at)) };
        let after = thread.at + length;
        self.scratch
            .retries
            .extend([Retry::Mend(thread, Mend::Missing), Retry::Mend(thread, Mend::Different(after))]);
        if let (Some(following), Some((second, length))) = (following, charset.first(self.rest(after)))
            && case.accepts(following, found)
            && case.accepts(wanted, second)
        {
            self.scratch.retries.push(Retry::Mend(thread, Mend::Transposed(after + length)));
        }
        Some(Thread { at: after, ..thread })
    }

    /// Once a later literal has failed, this one cannot be mended: `(#a1)abc(#a0)xyz` does not match `abxyz`.
    /// Once an earlier one has, in a loop, the rest of this one is waived.
    pub(super) fn mend(&mut self, thread: Thread, mend: Mend) -> Option<Thread> {
        let instruction = self.instruction(thread);
        match (self.residue.literal.cmp(&Some(instruction.origin)), mend) {
            (Ordering::Equal, Mend::Transposed(end)) => Some(thread.next(end).next(end)),
            (Ordering::Equal, Mend::Different(end)) => Some(thread.next(end)),
            (Ordering::Equal, Mend::Missing) => Some(thread.next(thread.at)),
            (Ordering::Less, Mend::Different(end)) => Some(self.end_of_literal(thread).next(end)),
            (Ordering::Less, Mend::Missing) => Some(self.end_of_literal(thread).next(thread.at)),
            _ => {
                self.residue.errors = instruction.errors;
                None
            }
        }
    }

    /// The thread at the last character of its literal.
    fn end_of_literal(&self, mut thread: Thread) -> Thread {
        while matches!(self.instruction(thread).action, Action::Approximate { following: Some(_), .. }) {
            thread.step += 1;
        }
        thread
    }
}
