//! Stars, repeated characters and numbers: what can end at any of a run of positions.
//!
//! In the threads here, `step` is the repetition and `at` is where it ends.

use std::ops::RangeInclusive;

use super::{Machine, Retry, Thread};
use crate::pattern::{
    flags::append_digit,
    previous_boundary,
    program::{Action, Test},
};

impl Machine<'_> {
    pub(super) fn enter_star(&mut self, thread: Thread) -> Option<Thread> {
        let row = self.row(thread);
        self.forgive_later(thread);
        let ceiling = self.star_ceiling(row);
        if thread.at >= ceiling || self.is_at_hidden_dot(thread.at) {
            return None;
        }
        if self.goal.lazy {
            self.scratch.star_ceilings[row] = thread.at;
            return self.end_star_from(thread, ceiling);
        }
        self.end_star_below(Thread { at: ceiling, ..thread }, thread.at)
    }

    fn star_ceiling(&self, row: usize) -> usize {
        if self.residue.patience > 0 { self.goal.limit + 1 } else { self.scratch.star_ceilings[row] }
    }

    fn byte_after_star(&self, thread: Thread) -> Option<u8> {
        if let Action::Star { next } = self.instruction(thread).action { next } else { None }
    }

    /// Ends the star at the last possible place before `failed`, from which on it has no chance.
    fn end_star_below(&mut self, failed: Thread, floor: usize) -> Option<Thread> {
        let row = self.row(failed);
        let ceiling = failed.at.min(self.star_ceiling(row));
        let window = self.subject.get(floor..ceiling.min(self.goal.limit))?;
        let length = match self.byte_after_star(failed) {
            Some(byte) => memchr::memrchr(byte, window),
            None if ceiling > self.goal.limit => Some(window.len()),
            None => previous_boundary(window, self.instruction(failed).charset),
        };
        self.scratch.star_ceilings[row] = if length.is_some() { ceiling } else { floor };
        Some(self.end_greedily(Thread { at: floor + length?, ..failed }, floor))
    }

    fn end_star_from(&mut self, thread: Thread, ceiling: usize) -> Option<Thread> {
        let window = self.subject.get(thread.at..ceiling.min(self.goal.limit))?;
        let at =
            thread.at + self.byte_after_star(thread).map_or(Some(0), |byte| memchr::memchr(byte, window))?;
        (at < ceiling).then(|| self.end_lazily(Thread { at, ..thread }, ceiling))
    }

    pub(super) fn enter_repeat(
        &mut self,
        mut thread: Thread,
        test: &Test,
        least: usize,
        most: Option<usize>,
    ) -> Option<Thread> {
        if test.is_wildcard() && self.is_at_hidden_dot(thread.at) {
            return (least == 0 && most.is_some()).then(|| thread.next(thread.at));
        }
        let charset = self.instruction(thread).charset;
        for _ in 0..least {
            thread.at += test.length(self.rest(thread.at), charset)?;
        }
        let (floor, room) = (thread.at, most.map_or(usize::MAX, |most| most - least));
        if self.goal.lazy {
            return self.end_repeat_from(thread, room);
        }
        // Without an upper count, a mark also says that every later end in the same run has failed.
        let is_dead = |machine: &Self, at| most.is_none() && machine.is_marked(Thread { at, ..thread });
        if is_dead(self, floor) {
            return None;
        }
        let mut at = floor;
        for _ in 0..room {
            match test.length(self.rest(at), charset) {
                Some(length) if !is_dead(self, at + length) => at += length,
                _ => break,
            }
        }
        self.end_repeat_by(Thread { at, ..thread }, floor)
    }

    /// A number grows with each digit, so the ends that are in range lie side by side.
    pub(super) fn enter_number(&mut self, thread: Thread, range: RangeInclusive<u64>) -> Option<Thread> {
        if !self.is_at_hidden_dot(thread.at) {
            self.scratch.retries.push(Retry::SkipBeforeNumber(thread));
        }
        let digits = self.rest(thread.at).iter().take_while(|byte| byte.is_ascii_digit());
        let values = digits.scan(0, |value, &digit| {
            *value = append_digit(*value, digit);
            Some(*value).filter(|value| value <= range.end())
        });
        let mut ends = (thread.at + 1..).zip(values).filter(|(_, value)| range.contains(value));
        let (floor, _) = ends.next()?;
        self.end_repeat_by(Thread { at: ends.last().map_or(floor, |(at, _)| at), ..thread }, floor)
    }

    /// Ends the repetition at the last place, not after `thread.at`, that has not failed yet.
    fn end_repeat_by(&mut self, mut thread: Thread, floor: usize) -> Option<Thread> {
        while self.is_marked(thread) {
            thread.at =
                floor + previous_boundary(&self.subject[floor..thread.at], self.instruction(thread).charset)?;
        }
        Some(self.end_greedily(thread, floor))
    }

    fn end_repeat_from(&mut self, thread: Thread, room: usize) -> Option<Thread> {
        if self.mark(thread) {
            return Some(self.end_lazily(thread, room));
        }
        if matches!(self.instruction(thread).action, Action::Repeat { most: Some(_), .. }) {
            self.scratch.retries.push(Retry::Longer { ended: thread, room });
        }
        None
    }

    fn end_greedily(&mut self, ended: Thread, floor: usize) -> Thread {
        self.scratch.retries.push(Retry::Shorter { ended, floor });
        ended.next(ended.at)
    }

    fn end_lazily(&mut self, ended: Thread, room: usize) -> Thread {
        self.scratch.retries.push(Retry::Longer { ended, room });
        ended.next(ended.at)
    }

    pub(super) fn shorten(&mut self, ended: Thread, floor: usize) -> Option<Thread> {
        if matches!(self.instruction(ended).action, Action::Star { .. }) {
            return self.end_star_below(ended, floor);
        }
        self.mark(ended);
        let instruction = self.instruction(ended);
        let at = floor + previous_boundary(&self.subject[floor..ended.at], instruction.charset)?;
        let ended =
            if matches!(instruction.action, Action::Number { .. }) { self.in_debt(ended) } else { ended };
        self.end_repeat_by(Thread { at, ..ended }, floor)
    }

    pub(super) fn lengthen(&mut self, ended: Thread, room: usize) -> Option<Thread> {
        let instruction = self.instruction(ended);
        let longer = |test: &Test| {
            let length = test.length(self.rest(ended.at), instruction.charset)?;
            Some(Thread { at: ended.at + length, ..ended })
        };
        match &instruction.action {
            Action::Repeat { test, .. } => self.end_repeat_from(longer(test)?, room.checked_sub(1)?),
            _ => self.end_star_from(longer(&Test::Any)?, room),
        }
    }
}
