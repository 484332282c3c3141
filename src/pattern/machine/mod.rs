//! Running a program: backtracking in zsh's order, on a stack of its own, with failures remembered.

mod approximate;
mod exclude;
mod repeat;

use std::{cell::RefCell, ops::Range};

use self::{
    approximate::{Mend, Residue},
    exclude::{Offer, OfferCache},
};
use super::{
    memory::Memory,
    program::{Action, Instruction, Program},
};

/// What a run looks for.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// The subject is cut off here, though `(#e)` still means its real end.
    pub limit: usize,
    /// The match must reach the limit.
    pub anchored: bool,
    /// Repetitions take as little as they can. That finds a short match soon, but not zsh's captures.
    pub lazy: bool,
    /// Only a literal matches a dot at the start, as in the name of a file.
    pub hides_dot: bool,
    pub most_errors: u8,
}

impl Goal {
    pub fn up_to(limit: usize) -> Self {
        Self { limit, anchored: false, lazy: false, hides_dot: false, most_errors: u8::MAX }
    }

    pub fn exactly(limit: usize) -> Self {
        Self { anchored: true, ..Self::up_to(limit) }
    }
}

/// A point in a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Thread {
    /// The index of the instruction to run.
    step: usize,
    pub at: usize,
    pub errors: u8,
}

impl Thread {
    fn next(self, at: usize) -> Self {
        Self { step: self.step + 1, at, ..self }
    }

    fn jump(self, step: usize) -> Self {
        Self { step, ..self }
    }
}

/// What to do when the way that is being tried has failed.
enum Retry {
    Resume(Thread),
    /// Resume, with the errors that the failed way had spent.
    ResumeInDebt(Thread),
    /// The failed way's errors are forgotten, and these remain.
    Forgive(u8),
    /// Try an error of this kind in a literal.
    Mend(Thread, Mend),
    /// No digits would do for the number, so try it after an extra character.
    SkipBeforeNumber(Thread),
    /// Remember that the thread failed.
    Remember(Thread),
    Restore {
        index: usize,
        position: Option<usize>,
    },
    /// The repetition, which may not end before `floor`, gives up a character.
    Shorter {
        ended: Thread,
        floor: usize,
    },
    /// The lazy repetition takes another character; for a star `room` is where to stop, else a count.
    Longer {
        ended: Thread,
        room: usize,
    },
    /// Try the last of the offers for the exclusion that the thread entered.
    Offer(Thread),
}

/// Buffers that outlive a match, so that the next one allocates nothing.
#[derive(Default)]
struct Scratch {
    retries: Vec<Retry>,
    memory: Memory,
    /// For each star, the position from which on it has failed.
    star_ceilings: Vec<usize>,
    saved: Vec<Option<usize>>,
    /// Ends of the wanted parts of exclusions: those still to try, and those that this run has found.
    pending: Vec<Offer>,
    found: Vec<Offer>,
}

thread_local! {
    static SPARE: RefCell<Vec<Scratch>> = const { RefCell::new(Vec::new()) };
}

pub struct Machine<'a> {
    program: &'a Program,
    subject: &'a [u8],
    goal: Goal,
    scratch: Scratch,
    cache: OfferCache,
    residue: Residue,
    /// The earliest place at which any way has come to the end of the pattern, or of the wanted part.
    pub shortest_end: usize,
}

impl Drop for Machine<'_> {
    fn drop(&mut self) {
        const MOST_RETRIES_KEPT: usize = 1 << 16;
        if self.scratch.retries.capacity() <= MOST_RETRIES_KEPT {
            SPARE.with_borrow_mut(|spare| spare.push(std::mem::take(&mut self.scratch)));
        }
    }
}

impl<'a> Machine<'a> {
    /// A machine for matches that start at `first` or later. What fails for one start is not tried for another.
    pub fn new(program: &'a Program, subject: &'a [u8], first: usize, goal: Goal) -> Self {
        let mut scratch = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        let levels = usize::from(program.most_errors) + 1;
        scratch.retries.clear();
        scratch.pending.clear();
        scratch.memory.reset(program.slots * levels, first);
        scratch.star_ceilings.clear();
        scratch.star_ceilings.resize(program.stars * levels, goal.limit + 1);
        scratch.saved.clear();
        scratch.saved.resize(2 * program.captures, None);
        let goal = Goal { lazy: goal.lazy && program.most_errors == 0, ..goal };
        let (cache, residue) = (OfferCache::default(), Residue::new(program));
        Self { program, subject, goal, scratch, cache, residue, shortest_end: goal.limit }
    }

    /// Matches from `start`, with `errors` already made. Once it has succeeded, the machine is spent.
    pub fn run(&mut self, start: usize, errors: u8) -> Option<Thread> {
        self.run_thread(Thread { step: 0, at: start, errors })
    }

    /// Promises that no later run starts before `start`.
    pub fn move_to(&mut self, start: usize) {
        self.scratch.memory.move_to(start);
    }

    pub fn captures(&self) -> Vec<Option<Range<usize>>> {
        self.scratch.saved.chunks_exact(2).map(|ends| Some(ends[0]?..ends[1]?)).collect()
    }

    fn run_thread(&mut self, mut thread: Thread) -> Option<Thread> {
        loop {
            let instruction = self.instruction(thread);
            if matches!(instruction.action, Action::Accept) {
                self.shortest_end = self.shortest_end.min(thread.at);
                if !self.goal.anchored || thread.at == self.goal.limit {
                    return Some(thread);
                }
            }
            self.residue.errors = thread.errors;
            thread = match self.advance(thread, instruction) {
                Some(next) => next,
                None => self.backtrack()?,
            };
        }
    }

    #[inline]
    fn advance(&mut self, thread: Thread, instruction: &'a Instruction) -> Option<Thread> {
        let (at, rest) = (thread.at, self.rest(thread.at));
        match &instruction.action {
            Action::Bytes(bytes) if rest.starts_with(bytes) => Some(thread.next(at + bytes.len())),
            Action::Bytes(_) => self.fail_literal(thread),
            Action::One(test) if test.is_wildcard() && self.is_at_hidden_dot(at) => None,
            Action::One(test) => match test.length(rest, instruction.charset) {
                Some(length) => Some(thread.next(at + length)),
                None if test.is_wildcard() => self.skip_extra_character(thread),
                None => self.fail_literal(thread),
            },
            &Action::Approximate { wanted, following, case } => {
                self.approximate(thread, wanted, following, case)
            }
            Action::Star { .. } => self.enter_star(thread),
            Action::Repeat { test, least, most } => self.enter_repeat(thread, test, *least, *most),
            &Action::Number { low, high } => self.enter_number(thread, low..=high),
            Action::AtStart if at == 0 => Some(thread.next(at)),
            Action::AtEnd if at == self.subject.len() => Some(thread.next(at)),
            Action::AtStart | Action::AtEnd | Action::Accept => self.skip_extra_character(thread),
            &Action::Either { other } => Some(self.choose(thread, other)),
            &Action::Loop { body, exit, is_counted } => Some(self.iterate(thread, body, exit, is_counted)),
            &Action::Arrive(count) => Some(self.arrive(thread, count)),
            &Action::Jump(target) => Some(thread.jump(target)),
            &Action::Save(index) => {
                self.save(index, at);
                Some(thread.next(at))
            }
            &Action::Exclude { is_deep, .. } => self.enter_exclusion(thread, is_deep),
            Action::Offer => self.offer(thread),
        }
    }

    fn backtrack(&mut self) -> Option<Thread> {
        loop {
            self.residue.patience = self.residue.patience.saturating_sub(1);
            let resumed = match self.scratch.retries.pop()? {
                Retry::Resume(thread) => Some(thread),
                Retry::ResumeInDebt(thread) => Some(self.in_debt(thread)),
                Retry::Forgive(errors) => {
                    self.residue.errors = errors;
                    None
                }
                Retry::Mend(thread, mend) => self.mend(thread, mend),
                Retry::SkipBeforeNumber(thread) => self.skip_extra_character(self.in_debt(thread)),
                Retry::Remember(thread) => {
                    self.mark(thread);
                    None
                }
                Retry::Restore { index, position } => {
                    self.scratch.saved[index] = position;
                    None
                }
                Retry::Shorter { ended, floor } => self.shorten(ended, floor),
                Retry::Longer { ended, room } => self.lengthen(ended, room),
                Retry::Offer(entered) => self.take_offer(entered),
            };
            if resumed.is_some() {
                return resumed;
            }
        }
    }

    fn choose(&mut self, thread: Thread, other: usize) -> Thread {
        self.forgive_later(thread);
        if self.is_marked(thread) {
            return thread.jump(other);
        }
        self.scratch.retries.extend([Retry::Resume(thread.jump(other)), Retry::Remember(thread)]);
        thread.next(thread.at)
    }

    /// The body may match nothing, but only once: `[[ aa = (#b)(a|)# ]]` leaves `$match[1]` empty.
    fn iterate(&mut self, thread: Thread, body: usize, exit: usize, is_counted: bool) -> Thread {
        if !is_counted {
            self.forgive_later(thread);
        }
        let has_stalled = is_counted && std::mem::take(&mut self.residue.has_stalled);
        if has_stalled || !self.scratch.memory.mark(self.row(thread), thread.at) {
            return thread.jump(exit);
        }
        let (first, second) = if self.goal.lazy { (exit, body) } else { (body, exit) };
        let resume = if is_counted { Retry::ResumeInDebt } else { Retry::Resume };
        self.scratch.retries.push(resume(thread.jump(second)));
        thread.jump(first)
    }

    fn save(&mut self, index: usize, at: usize) {
        let position = self.scratch.saved[index].replace(at);
        self.scratch.retries.push(Retry::Restore { index, position });
    }

    fn instruction(&self, thread: Thread) -> &'a Instruction {
        &self.program.instructions[thread.step]
    }

    fn rest(&self, at: usize) -> &'a [u8] {
        &self.subject[at..self.goal.limit]
    }

    fn is_at_hidden_dot(&self, at: usize) -> bool {
        self.goal.hides_dot && at == 0 && self.subject.starts_with(b".")
    }

    fn row(&self, thread: Thread) -> usize {
        let most = self.program.most_errors;
        self.instruction(thread).slot * (usize::from(most) + 1) + usize::from(thread.errors.min(most))
    }

    fn is_marked(&self, thread: Thread) -> bool {
        self.residue.patience == 0 && self.scratch.memory.has(self.row(thread), thread.at)
    }

    /// Says whether the mark is new.
    fn mark(&mut self, thread: Thread) -> bool {
        let row = self.row(thread);
        self.scratch.memory.mark(row, thread.at) || self.residue.patience > 0
    }
}
