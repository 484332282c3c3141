//! Acting on signals that have arrived, between commands or in the middle of a wait.

use super::Trigger;
use crate::{
    error::Result,
    exec::{Flow, Shell},
    options::Opt,
    os::signals::{self, SIGCHLD, SIGHUP, SIGINT},
};

impl Shell {
    /// Acts on the signals that have arrived.
    #[inline]
    pub(in crate::exec) fn handle_signals(&mut self) -> Result<Flow> {
        if signals::any_pending() || self.traps.has_deferred() {
            self.handle_each_signal()
        } else {
            Ok(Flow::Next)
        }
    }

    #[cold]
    fn handle_each_signal(&mut self) -> Result<Flow> {
        if let Some((deferred, status)) = self.traps.deferred.take() {
            // After `break` or `return`, the command that was under way has the last word on the status.
            if abandons_command(&deferred) {
                self.set_status(status);
            } else {
                self.forget_repeats();
            }
            return deferred;
        }
        while signals::any_pending() {
            // Taken together, so that one trap has ended before the next begins.
            let mut arrived = signals::take_pending().into_iter();
            while let Some(signal) = arrived.next() {
                match self.act_on(signal) {
                    Ok(Flow::Next) => {}
                    Ok(Flow::Exit) => return Ok(Flow::Exit),
                    other => {
                        arrived.for_each(signals::simulate);
                        return other.inspect(|_| self.forget_repeats());
                    }
                }
            }
        }
        Ok(Flow::Next)
    }

    /// After a trap's `return` or `break`. The same trap once more would leave the next function or loop too.
    fn forget_repeats(&mut self) {
        match self.traps.leaving_signal {
            Some(SIGCHLD) => self.jobs.news_for_trap = 0,
            Some(signal) => signals::forget(signal),
            None => {}
        }
    }

    /// Jobs that the CHLD trap waits for do not run it again.
    pub(in crate::exec) fn forget_jobs_awaited_in_trap(&mut self) {
        if self.traps.running.contains(&Trigger::Signal(SIGCHLD)) {
            self.jobs.news_for_trap = self.jobs.news_for_trap.min(self.traps.owed_child_traps);
        }
    }

    fn act_on(&mut self, signal: i32) -> Result<Flow> {
        if signal == signals::SIGWINCH {
            self.state.follow_terminal_size();
        }
        Ok(match signal {
            SIGCHLD => {
                self.poll_children();
                self.run_child_traps()?
            }
            crate::exec::jobs::ALERT if self.jobs.lookout.is_some() => {
                self.heed_lookout();
                Flow::Next
            }
            _ if self.traps.is_set(Trigger::Signal(signal)) => self.run_trap(Trigger::Signal(signal))?,
            SIGINT => return Err(self.interrupt(128 + SIGINT)),
            signals::SIGALRM if self.idle_deadline.is_some() => self.time_out(),
            SIGHUP => self.exit_on_hangup(),
            _ => Flow::Next,
        })
    }

    /// Once for each job that has ended or stopped; not for programs in the foreground, nor for substitutions.
    fn run_child_traps(&mut self) -> Result<Flow> {
        while self.owes_child_trap() {
            self.jobs.news_for_trap -= 1;
            self.poll_children();
            self.traps.owed_child_traps = self.jobs.news_for_trap;
            let result = self.run_trap(Trigger::Signal(SIGCHLD));
            if !matches!(result, Ok(Flow::Next)) {
                return result;
            }
        }
        Ok(Flow::Next)
    }

    fn owes_child_trap(&self) -> bool {
        let trigger = Trigger::Signal(SIGCHLD);
        self.jobs.news_for_trap > 0
            && self.traps.is_set(trigger)
            && !self.traps.running.contains(&trigger)
            && self.process.exit_status.is_none()
    }

    /// Runs the CHLD trap in the middle of a wait, if that is due. True if it was.
    pub(in crate::exec) fn heed_ended_jobs(&mut self) -> bool {
        let is_due = self.owes_child_trap() && !self.traps.has_deferred();
        if is_due {
            let result = self.run_child_traps();
            self.defer(result);
        }
        is_due
    }

    /// Acts on what does not wait for a foreground command to end. True if there was any.
    pub(in crate::exec) fn heed_urgent_signals(&mut self) -> bool {
        if self.is_pending_untrapped(SIGHUP) {
            signals::forget(SIGHUP);
            self.traps.deferred = None;
            let flow = self.exit_on_hangup();
            self.defer(Ok(flow));
            return true;
        }
        if self.on(Opt::TrapsAsync) && self.has_signals_to_heed() {
            self.carries_on_after_signals();
            return true;
        }
        // A program in the trap would take the terminal from the foreground job.
        self.jobs.terminal.is_none() && self.heed_ended_jobs()
    }

    pub(in crate::exec) fn is_pending_untrapped(&self, signal: i32) -> bool {
        signals::is_pending(signal) && !self.traps.is_set(Trigger::Signal(signal))
    }

    /// CHLD and WINCH do not count.
    pub(in crate::exec) fn trapped_signal_is_pending(&self) -> bool {
        (1..=signals::LAST).any(|signal| {
            ![SIGCHLD, signals::SIGWINCH].contains(&signal)
                && signals::is_pending(signal)
                && self.traps.is_set(Trigger::Signal(signal))
        })
    }

    /// No trap runs while what an earlier one asked for is still to be done.
    #[inline]
    pub(in crate::exec) fn has_signals_to_heed(&self) -> bool {
        signals::any_pending() && !self.traps.has_deferred()
    }

    /// Whether a trap has ended the command that is under way. After `break` or `return` that still finishes.
    pub(in crate::exec) fn trap_abandons_command(&self) -> bool {
        self.traps.deferred.as_ref().is_some_and(|(deferred, _)| abandons_command(deferred))
    }

    /// Whether a trap or a hangup has ended the shell, which then waits for nothing more.
    pub(in crate::exec) fn trap_has_exited(&self) -> bool {
        self.process.is_hung_up
            || (matches!(self.traps.deferred, Some((Ok(Flow::Exit), _))) && self.exit_is_immediate())
    }

    fn defer(&mut self, result: Result<Flow>) {
        if !matches!(result, Ok(Flow::Next)) {
            self.traps.deferred = Some((result, self.state.status()));
        }
    }

    /// Abandons the command as an interrupt would, once the wait that is going on has returned.
    pub(in crate::exec) fn abandon_after_wait(&mut self, status: i32) {
        self.traps.deferred = Some((Err(self.interrupt(status)), status));
    }

    /// For code that has called `exit` in the middle of a wait.
    pub(in crate::exec) fn exit_after_wait(&mut self) {
        self.traps.deferred = Some((Ok(Flow::Exit), self.state.status()));
    }

    /// Acts on signals in the middle of a wait. If that ends the command, the end comes after it has returned.
    pub(in crate::exec) fn carries_on_after_signals(&mut self) -> bool {
        self.refuse_suspension();
        if !self.traps.has_deferred() {
            let result = self.handle_signals();
            self.defer(result);
        }
        !self.traps.has_deferred()
    }
}

fn abandons_command(result: &Result<Flow>) -> bool {
    matches!(result, Ok(Flow::Exit) | Err(_))
}
