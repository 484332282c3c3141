//! `wanted~excluded`, and with it `^` and `!(…)`.
//!
//! Whether an end of the wanted part is excluded depends on where that part began, so failures inside it
//! cannot be shared between beginnings. A machine of its own lists its ends, best first.
//!
//! zsh 5.9 compares the excluded part with the text up to the shortest end found so far, and not up to the
//! end in question. So `(c|cpp)~c` does not match `cpp`, and `(c|cpp)~cpp` does.

use std::collections::BTreeMap;

use super::{Goal, Machine, Retry, Thread};
use crate::pattern::program::Action;

/// A way in which the wanted part can end.
#[derive(Clone)]
pub struct Offer {
    at: usize,
    /// Where the text ends that the excluded parts are compared with.
    judged: usize,
    errors: u8,
    saved: Vec<Option<usize>>,
    /// The literal that had failed last on the way here.
    literal: Option<usize>,
}

/// Offers that are not excluded, by instruction, beginning, errors, limit and whether a dot is hidden.
pub type OfferCache = BTreeMap<(usize, usize, u8, usize, bool), Vec<Offer>>;

/// The table of an exclusion grows with the square of the subject's length.
const LONGEST_TABULATED: usize = 1_000;

impl Machine<'_> {
    /// Whether each exclusion is worked out once for each beginning, for all ends together. Otherwise every level
    /// of `(^(^(^a#)#)#)#` multiplies the time by the subject's length. Errors of `(#a)` depend on the end.
    fn tabulates(&self) -> bool {
        self.program.nests_exclusions
            && self.program.most_errors == 0
            && self.subject.len() <= LONGEST_TABULATED
    }

    pub(super) fn enter_exclusion(&mut self, thread: Thread, is_deep: bool) -> Option<Thread> {
        if self.is_marked(thread) {
            return None;
        }
        let before = self.scratch.pending.len();
        if self.tabulates() {
            self.queue_tabulated_offers(thread)
        } else if is_deep {
            self.queue_cached_offers(thread)
        } else {
            self.queue_offers(thread, self.must_end(thread))
        }
        self.forgive_later(thread);
        self.scratch.retries.push(Retry::Remember(thread));
        self.scratch.retries.extend((before..self.scratch.pending.len()).map(|_| Retry::Offer(thread)));
        None
    }

    /// Whether only an offer that reaches the limit is of any use.
    fn must_end(&self, thread: Thread) -> bool {
        let Action::Exclude { exit, .. } = self.instruction(thread).action else { return false };
        let accepts = |next: &super::Instruction| matches!(next.action, Action::Accept) && next.errors == 0;
        self.goal.anchored && self.program.leading(exit).next().is_some_and(accepts)
    }

    fn queue_offers(&mut self, thread: Thread, anchored: bool) {
        let goal = Goal { anchored, lazy: false, ..self.goal };
        let mut pending = std::mem::take(&mut self.scratch.pending);
        let before = pending.len();
        let literal = self.with_inner(thread.at, goal, |inner| {
            inner.run_thread(thread.next(thread.at));
            pending.extend(inner.scratch.found.drain(..).rev());
            inner.residue.literal
        });
        if pending.len() == before {
            self.residue.literal = literal.or(self.residue.literal);
        }
        self.scratch.pending = pending;
    }

    fn queue_cached_offers(&mut self, thread: Thread) {
        let key = (thread.step, thread.at, thread.errors, self.goal.limit, self.goal.hides_dot);
        if !self.cache.contains_key(&key) {
            let before = self.scratch.pending.len();
            self.queue_offers(thread, false);
            let mut offers = self.scratch.pending.split_off(before);
            offers.retain(|offer| !self.is_excluded(thread, offer.judged));
            self.cache.insert(key, offers);
        }
        self.scratch.pending.extend(self.cache.get(&key).into_iter().flatten().cloned());
    }

    fn queue_tabulated_offers(&mut self, thread: Thread) {
        let key = (thread.step, thread.at, 0, self.subject.len(), self.goal.hides_dot);
        if !self.cache.contains_key(&key) {
            let goal = Goal { hides_dot: self.goal.hides_dot, ..Goal::up_to(self.subject.len()) };
            let mut offers = self.with_inner(thread.at, goal, |inner| {
                inner.run_thread(thread.next(thread.at));
                std::mem::take(&mut inner.scratch.found)
            });
            let is_excluded = self.excluded_ends(thread);
            offers.retain(|offer| !is_excluded[offer.judged]);
            self.cache.insert(key, offers);
        }
        let offers = self.cache.get(&key).into_iter().flatten().rev();
        self.scratch.pending.extend(offers.filter(|offer| offer.at <= self.goal.limit).cloned());
    }

    /// For each position, whether an excluded part matches from the exclusion's beginning up to there.
    fn excluded_ends(&mut self, entered: Thread) -> Vec<bool> {
        let mut ends = vec![false; self.subject.len() + 1];
        let Action::Exclude { excluded, .. } = &self.instruction(entered).action else { return ends };
        for &step in excluded {
            self.with_inner(entered.at, Goal::up_to(self.subject.len()), |inner| {
                let mut next = Some(entered.jump(step));
                while let Some(end) = next.and_then(|thread| inner.run_thread(thread)) {
                    ends[end.at] = true;
                    next = inner.backtrack();
                }
            });
        }
        ends
    }

    fn with_inner<T>(&mut self, first: usize, goal: Goal, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut inner = Machine::new(self.program, self.subject, first, goal);
        std::mem::swap(&mut self.cache, &mut inner.cache);
        let result = work(&mut inner);
        std::mem::swap(&mut self.cache, &mut inner.cache);
        result
    }

    /// Notes an end of the wanted part, and fails so that the next is found.
    pub(super) fn offer(&mut self, thread: Thread) -> Option<Thread> {
        self.shortest_end = self.shortest_end.min(thread.at);
        if (!self.goal.anchored || thread.at == self.goal.limit) && self.mark(thread) {
            let saved = self.scratch.saved.clone();
            self.scratch.found.push(Offer {
                at: thread.at,
                judged: self.shortest_end,
                errors: thread.errors,
                saved,
                literal: self.residue.literal,
            });
        }
        None
    }

    pub(super) fn take_offer(&mut self, entered: Thread) -> Option<Thread> {
        let offer = self.scratch.pending.pop()?;
        let Action::Exclude { exit, is_deep, .. } = self.instruction(entered).action else { return None };
        self.residue.literal = offer.literal.or(self.residue.literal);
        if !is_deep && !self.tabulates() && self.is_excluded(entered, offer.judged) {
            return None;
        }
        for (index, position) in offer.saved.into_iter().enumerate() {
            position.into_iter().for_each(|at| self.save(index, at));
        }
        Some(Thread { step: exit, at: offer.at, errors: offer.errors })
    }

    fn is_excluded(&mut self, entered: Thread, end: usize) -> bool {
        let Action::Exclude { excluded, .. } = &self.instruction(entered).action else { return false };
        excluded.iter().any(|&step| {
            let thread = Thread { step, at: entered.at, errors: 0 };
            let (matches, failed) = self.with_inner(entered.at, Goal::exactly(end), |inner| {
                (inner.run_thread(thread).is_some(), inner.residue.literal)
            });
            // A literal that failed on the way to a match is residue too: `(#a1)a(^c(a|b))` matches `bca` and not `bcb`.
            self.residue.literal = failed.filter(|_| matches).or(self.residue.literal);
            matches
        })
    }
}
