//! Waiting for input, during which jobs are reaped. At the prompt they are also announced, and `sched` events and
//! `$TMOUT` come due.

use std::{
    io,
    os::fd::RawFd,
    time::{Duration, Instant},
};

use crate::{
    exec::{Flow, Shell, traps::Trigger},
    options::Opt,
    os::{
        descriptor, keyboard,
        signals::{self, SIGALRM},
        system,
    },
};

/// Looking now and then spares every other system call the interruptions of a caught SIGCHLD.
const GLANCE: Duration = Duration::from_millis(50);

impl Shell {
    /// Whether a read would not block, now or within `longest`. A signal makes it fail as interrupted.
    pub(in crate::exec) fn await_input(&mut self, input: RawFd, longest: Duration) -> io::Result<bool> {
        let start = Instant::now();
        loop {
            let left = longest.saturating_sub(start.elapsed());
            let turn = match self.jobs.has_children() {
                _ if self.has_signals_to_heed() => Duration::ZERO,
                true => left.min(GLANCE),
                false => left,
            };
            if keyboard::wait_for_input(input, turn)? {
                return Ok(true);
            } else if self.has_signals_to_heed() {
                return Err(io::ErrorKind::Interrupted.into());
            } else if turn == left {
                return Ok(false);
            }
            self.jobs.collect_all();
        }
    }

    /// Before a read of a pipe, whose writer may be waiting for a job to be gone: `$(tail --pid=$! -f log)`.
    #[inline]
    pub(in crate::exec) fn reap_until_readable(&mut self, input: RawFd) {
        if self.jobs.has_children()
            && self.is_real()
            && !keyboard::wait_for_input(input, Duration::ZERO).unwrap_or(true)
            && descriptor::is_pollable_pipe(input)
        {
            while self.await_input(input, Duration::MAX).is_err_and(|error| {
                error.kind() == io::ErrorKind::Interrupted && self.carries_on_after_signals()
            }) {}
        }
    }

    /// Waits for input as long as something else may happen first. True if it has: see [`Shell::tell_news`].
    pub fn awaits_news(&mut self, input: RawFd) -> io::Result<bool> {
        while (self.jobs.has_children() || self.awaits_event() || self.idle_deadline.is_some())
            && !keyboard::wait_for_input(input, GLANCE)?
        {
            if self.has_idled_too_long() {
                signals::simulate(SIGALRM);
                return Err(io::ErrorKind::Interrupted.into());
            }
            self.jobs.collect_all();
            let has_job_news = self.on(Opt::Notify) && self.jobs.table.values().any(|job| job.has_news);
            if has_job_news || (self.awaits_event() && self.due_events() > 0) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Counts `$TMOUT` anew, less the seconds that have already `passed`. zsh counts only in its line editor.
    pub(in crate::exec) fn start_idling(&mut self, passed: i64) {
        let left = self
            .integer_parameter("TMOUT")
            .filter(|&limit| limit > 0 && self.on(Opt::Zle) && self.is_terminal(0))
            .map(|limit| limit - passed);
        self.idle_deadline =
            left.and_then(|left| Instant::now().checked_add(Duration::from_secs(left.try_into().ok()?)));
    }

    /// Keys that were pressed meanwhile put off the end of the shell, but not a trap.
    fn has_idled_too_long(&mut self) -> bool {
        if self.idle_deadline.is_none_or(|deadline| Instant::now() < deadline) {
            return false;
        }
        let limit = self.integer_parameter("TMOUT").unwrap_or(0);
        let is_trapped = self.traps.is_set(Trigger::Signal(SIGALRM));
        let since_key =
            system::terminal_idle_seconds().filter(|idle| (0..limit).contains(idle) && !is_trapped);
        self.start_idling(since_key.unwrap_or(0));
        since_key.is_none() && limit > 0
    }

    pub(in crate::exec) fn time_out(&mut self) -> Flow {
        self.print_message(None, b"timeout");
        self.set_status(SIGALRM);
        Flow::Exit
    }

    pub fn tell_news(&mut self) {
        self.poll_children();
        if self.awaits_event() {
            self.aside(|shell| shell.run_scheduled());
            if self.process.exit_status.is_some() {
                self.exit_after_wait();
            }
        }
    }

    /// Without the line editor an event waits for the next prompt. In the debugger it does too, so that the state
    /// cannot change between a preview and its run.
    fn awaits_event(&self) -> bool {
        !self.state.scheduled.is_empty() && !self.process.serves_debugger && self.edits_lines()
    }
}
