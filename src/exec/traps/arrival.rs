//! Acting on signals that have arrived, between commands or in the middle of a wait.

use super::Trigger;
use crate::{
    error::Result,
    exec::{Flow, Shell},
    os::signals::{self, SIGHUP, SIGINT},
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
            self.set_status(status);
            return deferred;
        }
        while signals::any_pending()
            && let Some(signal) = signals::take_pending()
        {
            if signal == signals::SIGWINCH {
                self.state.follow_terminal_size();
            }
            let flow = match signal {
                signals::SIGCHLD if !self.background_job_changed() => Flow::Next,
                crate::exec::jobs::ALERT if self.jobs.lookout.is_some() => {
                    self.heed_lookout();
                    Flow::Next
                }
                _ if self.traps.is_set(Trigger::Signal(signal)) => self.run_trap(Trigger::Signal(signal))?,
                SIGINT => return Err(self.interrupt(128 + SIGINT)),
                signals::SIGALRM if self.idle_deadline.is_some() => self.time_out(),
                SIGHUP => {
                    self.set_status(SIGHUP);
                    Flow::Exit
                }
                _ => Flow::Next,
            };
            if flow != Flow::Next {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    /// The CHLD trap is not for programs in the foreground, nor for substitutions.
    fn background_job_changed(&mut self) -> bool {
        self.poll_children();
        std::mem::take(&mut self.jobs.has_news_for_trap)
    }

    /// Abandons the command as an interrupt would, once the wait that is going on has returned.
    pub(in crate::exec) fn abandon_after_wait(&mut self, status: i32) {
        self.traps.deferred = Some((Err(self.interrupt(status)), status));
    }

    /// For code that has called `exit` in the middle of a wait.
    pub(in crate::exec) fn exit_after_wait(&mut self) {
        self.traps.deferred = Some((Ok(Flow::Exit), self.state.status));
    }

    /// Acts on signals in the middle of a wait. If that ends the command, the end comes after it has returned.
    pub(in crate::exec) fn carries_on_after_signals(&mut self) -> bool {
        self.refuse_suspension();
        match self.handle_signals() {
            Ok(Flow::Next) => return true,
            other => self.traps.deferred = Some((other, self.state.status)),
        }
        false
    }
}
