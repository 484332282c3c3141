//! The four kinds of error that `(#a)` allows. One is spent only where an exact match fails.

use super::{Machine, Retry, Thread};
use crate::{pattern::flags::Case, text::Char};

impl Machine<'_> {
    /// The thread with one more error, if it may make one here and has not tried that before.
    fn spend_error(&mut self, thread: Thread) -> Option<Thread> {
        let allowed = thread.errors < self.instruction(thread).errors.min(self.goal.most_errors);
        (allowed && self.mark(thread)).then(|| Thread { errors: thread.errors + 1, ..thread })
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
        let Some((found, length)) = charset.first(self.rest(thread.at)) else {
            return Some(self.spend_error(thread)?.next(thread.at));
        };
        let after = thread.at + length;
        if case.accepts(wanted, found) {
            return Some(thread.next(after));
        }
        let thread = self.spend_error(thread)?;
        let (missing, different) = (thread.next(thread.at), thread.next(after));
        self.scratch.retries.extend([Retry::Resume(missing), Retry::Resume(different)]);
        if let (Some(following), Some((second, length))) = (following, charset.first(self.rest(after)))
            && case.accepts(following, found)
            && case.accepts(wanted, second)
        {
            self.scratch.retries.push(Retry::Resume(different.next(after + length)));
        }
        Some(Thread { at: after, ..thread })
    }
}
