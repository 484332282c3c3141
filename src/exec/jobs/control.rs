//! Job control: process groups, the terminal, and signals to whole jobs.

use std::io;

use super::{Job, Placement};
use crate::{
    exec::{Shell, traps::Trigger},
    options::Opt,
    os::{
        process::{self, Pid, Status, Terminal},
        signals,
    },
    syntax::tree::Ending,
};

impl Job {
    pub fn signal(&self, signal: i32) -> io::Result<()> {
        match self.group {
            Some(group) => signals::send_to_group(group, signal),
            None => self
                .processes
                .iter()
                .filter(|process| !process.status.has_ended())
                .try_for_each(|process| signals::send(process.id, signal)),
        }
    }

    pub fn resume(&mut self) -> io::Result<()> {
        self.signal(signals::SIGCONT)?;
        self.processes
            .iter_mut()
            .filter(|process| !process.status.has_ended())
            .for_each(|process| process.status = Status::Running);
        self.has_news = false;
        Ok(())
    }
}

impl Shell {
    /// Starts job control, if standard input is a terminal that this process may use.
    pub(in crate::exec) fn take_terminal(&mut self) {
        self.jobs.terminal = Terminal::on_standard_input();
        self.state.options.set(Opt::Monitor, self.jobs.terminal.is_some());
        if self.jobs.terminal.is_some() {
            self.update_disposition(Trigger::Signal(signals::SIGPIPE));
        }
    }

    pub(in crate::exec) fn decide_placement(&mut self, job: &mut Job) {
        match (job.placement, &self.jobs.lookout) {
            (Placement::Background, _) | (Placement::WithShell, None) => {}
            // What the last stage of a pipeline starts is part of that pipeline.
            (_, Some(lookout)) => (job.placement, job.group) = (Placement::Foreground, Some(lookout.group)),
            (Placement::Foreground, None) if job.processes.is_empty() => {
                self.jobs.shell_modes = self.jobs.terminal.as_ref().and_then(Terminal::modes);
            }
            (Placement::Foreground, None) => {}
        }
    }

    /// Called for a new child by both the child and its parent.
    pub(in crate::exec) fn place_in_group(&mut self, child: Pid, job: &mut Job) {
        if !self.on(Opt::Monitor) || job.placement == Placement::WithShell || !self.is_real() {
            return;
        }
        let is_leader = job.group.is_none();
        let group = *job.group.get_or_insert(child);
        // The parent's call fails if the child has already started its program, by which time it has joined.
        let _ = process::join_group(child, group);
        if let (Some(terminal), Placement::Foreground, true) = (&self.jobs.terminal, job.placement, is_leader)
        {
            let _ = terminal.give_to(group);
        }
    }

    pub(in crate::exec) fn give_terminal_to(&mut self, job: &mut Job) {
        let (Some(terminal), Some(group)) = (&self.jobs.terminal, job.group) else { return };
        self.jobs.shell_modes = terminal.modes();
        if let Some(modes) = job.modes.take() {
            let _ = terminal.set_modes(&modes);
        }
        let _ = terminal.give_to(group);
    }

    /// A job that exits may mean to change the terminal's settings, as `stty` does. Any other leaves a mess.
    pub(super) fn take_terminal_from(&mut self, job: &mut Job) {
        let (Some(terminal), Some(_)) = (&self.jobs.terminal, job.group) else { return };
        let _ = terminal.give_to(self.jobs.lookout.as_ref().map_or_else(process::own_group, |it| it.group));
        if job.is_stopped() {
            job.modes = terminal.modes().map(Box::new);
        }
        let exited = job.processes.iter().all(|process| matches!(process.status, Status::Exited(_)));
        if let Some(modes) = self
            .jobs
            .shell_modes
            .as_ref()
            .filter(|_| !exited || job.has_own_modes || self.jobs.terminal_is_frozen)
        {
            let _ = terminal.set_modes(modes);
        }
    }

    /// Ends the lookout before its pipeline has ended, and takes the terminal.
    pub(in crate::exec) fn leave_pipeline(&mut self) {
        if self.jobs.lookout.is_some() {
            self.recall_lookout();
            let _ = self.jobs.terminal.as_ref().map(|terminal| terminal.give_to(process::own_group()));
        }
    }

    /// Enters a job that was started in the background in the table, or with `&!` forgets it.
    pub(in crate::exec) fn leave_running(&mut self, mut job: Job, ending: Ending) {
        let Some(last) = job.processes.last() else { return };
        if !self.is_real() {
            self.state.taint.jobs_unknown = true;
            return self.state.make_unknown("!");
        }
        self.state.last_background = last.id.as_raw();
        job.processes.iter_mut().for_each(|process| process.mailbox = None);
        if ending == Ending::Disown {
            return job.processes.iter().for_each(|process| self.jobs.abandon(process.id));
        }
        job.directory.clone_from(&self.state.directories.current);
        let ids: String = job.processes.iter().map(|process| format!(" {}", process.id)).collect();
        let number = self.jobs.add(job);
        if self.reports_jobs() {
            self.print_job_news(format!("[{number}]{ids}\n").as_bytes());
        }
    }

    /// For a foreground `job` that the exiting shell leaves behind, and from which it takes the terminal.
    pub(super) fn hang_up_foreground(&self, job: &Job) {
        if job.group.is_some() && job.is_running() && self.on(Opt::Hup) {
            let _ = job.signal(signals::SIGHUP);
        }
    }

    /// HUP: jobs do not outlive a shell that controls them.
    pub(in crate::exec) fn hang_up_jobs(&mut self) {
        if !self.on(Opt::Monitor) || !self.on(Opt::Hup) || self.jobs.is_snapshot {
            return;
        }
        let running = self.jobs.table.values().filter(|job| job.is_running());
        let count = running.filter(|job| job.signal(signals::SIGHUP).is_ok()).count();
        if count > 0 {
            self.print_message(None, format!("warning: {count} jobs SIGHUPed").as_bytes());
        }
    }
}
