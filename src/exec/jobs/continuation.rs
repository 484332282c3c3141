//! Ctrl-Z in the middle of a loop, function or other compound command.
//!
//! The rest of the command must wait for the suspended program, and the prompt must not. So the shell forks:
//! the fork joins the job and runs the rest after the program has ended, while the shell gives the line up.

use std::time::Duration;

use super::{Job, Process};
use crate::{
    error::Error,
    exec::{Shell, Unwinding, messages::aborted},
    os::{
        process,
        signals::{self, Postponed, SIGSTOP},
    },
};

/// The fork is not the parent of the program that it waits for, so it has to keep looking.
const PAUSE: Duration = Duration::from_millis(20);

impl Shell {
    /// Adds the fork to `job`. True in the fork, once the job's other processes have ended.
    pub(super) fn fork_continuation(&mut self, job: &mut Job) -> bool {
        let postponed = Postponed::all();
        let (Some(group), Ok(forked)) = (job.group, process::fork()) else { return false };
        // The fork stays out of the job only if that has just been killed.
        let _ = process::join_group(forked.unwrap_or_else(process::own_id), group);
        if let Some(child) = forked {
            let _ = signals::send(child, SIGSTOP);
            let mut process = Process { is_continuation: true, ..Process::new(child, None) };
            self.watch(&mut process, true);
            job.processes.push(process);
            return false;
        }
        self.enter_continuation();
        drop(postponed);
        while !job.processes.iter().all(|process| process::has_ended(process.id)) {
            std::thread::sleep(PAUSE);
        }
        true
    }

    /// Gives up the line around a program that was suspended, without its `always` blocks.
    pub(super) fn abandon_suspended(&mut self) -> Error {
        (self.unwinding, self.last_error) = (Some(Unwinding::Suspension), None);
        aborted()
    }

    /// What the shell would wait for or remove is then still in use by the fork.
    pub(in crate::exec) fn is_abandoning_suspended(&self) -> bool {
        self.unwinding == Some(Unwinding::Suspension)
    }

    /// The fork ends with the outermost command that it was part of.
    pub(in crate::exec) fn end_continuation(&self) {
        if self.process.is_continuation && self.surroundings.pipelines == 0 {
            process::exit(self.state.status);
        }
    }
}
