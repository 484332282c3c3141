//! Ctrl-Z in the middle of a loop, function or other compound command.
//!
//! The rest of the command must wait for the suspended program, and the prompt must not. So the shell forks:
//! the fork joins the job and runs the rest after the program has ended, while the shell gives the line up.

use std::time::Duration;

use super::{Job, Process};
use crate::{
    error::Result,
    exec::{Shell, Unwinding, messages::aborted},
    os::{
        process::{self, Status, Terminal},
        signals::{self, Postponed, SIGSTOP, SIGTSTP},
    },
};

/// The fork is not the parent of the program that it waits for, so it has to keep looking.
const PAUSE: Duration = Duration::from_millis(20);

const SUSPENDED: i32 = 128 + SIGTSTP;

impl Job {
    /// Waits for processes that the shell started before it made this fork. Only the shell learns how they
    /// ended, so here they keep the status of a suspension, and `make && make install` installs nothing.
    pub(in crate::exec) fn outlast_inherited(&mut self) {
        for process in self.processes.iter_mut().filter(|process| !process.status.has_ended()) {
            while !process::has_ended(process.id) {
                std::thread::sleep(PAUSE);
            }
            process.status = Status::Exited(SUSPENDED);
        }
        self.group = None;
    }
}

impl Shell {
    /// Between two commands of a pipeline's last stage, follows the other stages if Ctrl-Z has stopped them.
    #[inline]
    pub(in crate::exec) fn suspend_if_stages_are(&mut self) -> Result<()> {
        match &self.jobs.lookout {
            Some(lookout) if lookout.wants_suspension && !self.surroundings.in_trap => {
                let mut job = Job { group: Some(lookout.group), ..Job::default() };
                job.modes = self.jobs.terminal.as_ref().and_then(Terminal::modes).map(Box::new);
                self.suspend_with_rest(job)
            }
            _ => Ok(()),
        }
    }

    /// Returns in the fork, once the processes of `job` have ended. The shell gets an error that gives up
    /// the line, without its `always` blocks.
    pub(super) fn suspend_with_rest(&mut self, mut job: Job) -> Result<()> {
        if self.fork_continuation(&mut job) {
            return Ok(());
        }
        self.leave_pipeline();
        self.keep_suspended(job, None);
        (self.unwinding, self.last_error) = (Some(Unwinding::Suspension), None);
        self.state.status = SUSPENDED.into();
        Err(aborted())
    }

    /// Adds the fork to `job`. True in the fork.
    fn fork_continuation(&mut self, job: &mut Job) -> bool {
        let postponed = Postponed::all();
        let (Some(group), Ok(forked)) = (job.group, process::fork()) else { return false };
        // The fork stays out of the job only if that has just been killed.
        let _ = process::join_group(forked.unwrap_or_else(process::own_id), group);
        if let Some(child) = forked {
            let text = self.jobs.lookout.as_ref().map(|lookout| lookout.text.clone()).unwrap_or_default();
            let mut process = Process { is_continuation: true, text, ..Process::new(child, None) };
            self.watch(&mut process, true);
            if !process.status.has_ended() {
                process.status = Status::Stopped(SIGTSTP);
            }
            job.processes.push(process);
            return false;
        }
        self.enter_continuation();
        let _ = signals::send(process::own_id(), SIGSTOP);
        drop(postponed);
        job.outlast_inherited();
        true
    }

    /// What the shell would wait for or remove is then still in use by the fork.
    pub(in crate::exec) fn is_abandoning_suspended(&self) -> bool {
        self.unwinding == Some(Unwinding::Suspension)
    }

    /// The fork ends with the outermost command that it was part of.
    pub(in crate::exec) fn end_continuation(&self) {
        if self.process.is_continuation && self.surroundings.pipelines == 0 {
            process::exit(self.state.status());
        }
    }
}
