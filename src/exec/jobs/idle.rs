//! Waiting at the prompt, during which jobs are reaped and announced, and `sched` events come due.

use std::{io, os::fd::RawFd, time::Duration};

use crate::{exec::Shell, options::Opt, os::keyboard};

/// Looking now and then spares every other system call the interruptions of a caught SIGCHLD.
const GLANCE: Duration = Duration::from_millis(50);

impl Shell {
    /// Waits for input as long as something else may happen first. True if it has: see [`Shell::tell_news`].
    pub fn awaits_news(&mut self, input: RawFd) -> io::Result<bool> {
        while (self.jobs.has_children() || self.awaits_event()) && !keyboard::wait_for_input(input, GLANCE)? {
            self.jobs.collect_all();
            let has_job_news = self.on(Opt::Notify) && self.jobs.table.values().any(|job| job.has_news);
            if has_job_news || (self.awaits_event() && self.due_events() > 0) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn tell_news(&mut self) {
        self.poll_children();
        if self.awaits_event() {
            self.aside(|shell| shell.run_scheduled());
        }
    }

    /// Without the line editor an event waits for the next prompt. In the debugger it does too, so that the state
    /// cannot change between a preview and its run.
    fn awaits_event(&self) -> bool {
        !self.state.scheduled.is_empty() && !self.process.serves_debugger && self.edits_lines()
    }
}
