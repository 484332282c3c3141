//! Waiting for children, and learning of their changes. Every child is reaped here.

use std::{io, time::Instant};

use super::{ALERT, Change, Job, Jobs, Process};
use crate::{
    error::Result,
    exec::{Flow, Shell, Unwinding},
    options::Opt,
    os::{
        process::{self, Patience, Pid, Status},
        signals::{self, SIGINT},
    },
};

impl Process {
    fn apply(&mut self, change: &Change) {
        (self.status, self.usage, self.elapsed) = (change.status, change.usage, change.at - self.started);
    }
}

impl Jobs {
    /// Files the next change in any child. False if there is none yet.
    pub fn collect(&mut self, patience: Patience) -> io::Result<bool> {
        let Some((id, status, usage)) = process::next_change(patience)? else { return Ok(false) };
        let change = Change { status, usage, at: Instant::now() };
        let jobs = self.table.iter_mut().filter(|_| !self.is_snapshot);
        for (&number, job) in jobs {
            let was_stopped = job.is_stopped();
            if let Some(process) =
                job.processes.iter_mut().find(|process| process.id == id && !process.status.has_ended())
            {
                process.apply(&change);
                job.has_news = !job.is_running();
                self.news_for_trap += usize::from(job.has_news);
                if job.is_stopped() && !was_stopped {
                    self.marks.stopped(number, &self.table);
                }
                return Ok(true);
            }
        }
        if !self.abandoned.contains(&id) {
            self.changes.insert(id, change);
        } else if status.has_ended() {
            self.abandoned.remove(&id);
        }
        Ok(true)
    }

    pub(in crate::exec) fn collect_all(&mut self) {
        while self.collect(Patience::Poll).unwrap_or(false) {}
    }
}

impl Shell {
    /// Reaps the children that have ended, and tells the user if the options ask for it.
    pub(in crate::exec) fn poll_children(&mut self) {
        if !self.jobs.has_children() || !self.is_real() {
            return;
        }
        self.jobs.collect_all();
        if self.on(Opt::Notify) || !self.on(Opt::Monitor) {
            self.announce_jobs();
        }
    }

    /// Waits until `process` ends, or if it `may_stop`, until it is suspended. A trap that exits ends the wait.
    pub(in crate::exec) fn watch(&mut self, process: &mut Process, may_stop: bool) {
        loop {
            if let Some(change) = self.jobs.changes.remove(&process.id) {
                process.apply(&change);
            }
            if process.status.has_ended() || (may_stop && process.status != Status::Running) {
                return;
            }
            if !may_stop && signals::is_pending(ALERT) {
                self.refuse_suspension();
            }
            if self.trap_has_exited() || (process.is_awaited && self.is_pending_untrapped(SIGINT)) {
                return self.jobs.abandon(process.id);
            }
            if !self.heed_urgent_signals()
                && self
                    .jobs
                    .collect(Patience::Block)
                    .is_err_and(|error| error.kind() != io::ErrorKind::Interrupted)
            {
                process.status = Status::Exited(127);
            }
        }
    }

    pub(in crate::exec) fn wait_for(&mut self, id: Pid) -> Status {
        let mut process = Process::new(id, None);
        self.watch(&mut process, false);
        process.status
    }

    /// Waits for a substitution, and takes on its status.
    pub(in crate::exec) fn wait_for_process(&mut self, process: &mut Process) -> Result<()> {
        self.watch(process, false);
        self.heed_lookout();
        self.receive_report(process);
        self.state.status = process.ending();
        crate::expand::Host::check_interrupt(self)
    }

    /// Waits until `job` ends, and takes on its status; or until it is suspended, and moves it to the table.
    pub(in crate::exec) fn wait_in_foreground(&mut self, job: &mut Job) -> Result<()> {
        self.wait_as(job, None)
    }

    /// Whether the stages in `job` go on by themselves, now that the last has ended in `result`. Under job control
    /// an error still waits for them, since they have the terminal.
    pub(in crate::exec) fn lets_go_of(&mut self, job: &mut Job, result: &Result<Flow>) -> bool {
        let exits = result.is_ok() || self.unwinding == Some(Unwinding::Exit);
        let lets_go = self.leaves_processes_behind(result) && (exits || job.group.is_none());
        if lets_go {
            self.hang_up_foreground(job);
            self.take_terminal_from(job);
            job.processes.drain(..).for_each(|process| self.jobs.abandon(process.id));
        }
        lets_go
    }

    /// `number` is the job's, if it has been in the table before.
    pub(in crate::exec) fn wait_as(&mut self, job: &mut Job, number: Option<usize>) -> Result<()> {
        let may_stop = job.group.is_some();
        job.processes.iter_mut().for_each(|process| self.watch(process, may_stop));
        if self.trap_has_exited() {
            self.hang_up_foreground(job);
        }
        self.take_terminal_from(job);
        if self.state.terminal_size.is_some() && self.is_real() {
            self.state.follow_terminal_size();
        }
        self.receive_reports(job);
        let reported = job.processes.last().filter(|last| last.reported.is_some()).map(Process::ending);
        self.state.status = reported.unwrap_or(job.status().into());
        if job.is_stopped() {
            // They are stopped too, or wait for the job.
            self.await_substitutions(0, false);
            return self.suspend(job, number);
        }
        self.heed_lookout_after(job);
        self.announce_ending(job);
        if !job.is_timed {
            self.print_error_text(&self.costs_to_report(job));
        }
        // Ctrl-C reached only the job's group, but is meant for the whole line.
        let was_interrupted = job
            .processes
            .iter()
            .any(|process| matches!(process.status, Status::Killed { signal: SIGINT, .. }));
        if was_interrupted && self.reports_jobs() && self.jobs.lookout.is_none() {
            self.print_job_news(b"\n");
        }
        if was_interrupted && may_stop && self.traps.is_interactive && !job.interrupt_is_known {
            signals::simulate(SIGINT);
        }
        if may_stop && self.is_pending_untrapped(SIGINT) {
            self.handle_signals()?;
        }
        Ok(())
    }

    fn receive_reports(&mut self, job: &mut Job) {
        let (place, own_steps) = job.own_steps.take().unzip();
        let place = place.unwrap_or(0).min(job.processes.len());
        let (before, after) = job.processes.split_at_mut(place);
        before.iter_mut().for_each(|process| drop(self.receive_report(process)));
        own_steps.into_iter().for_each(|trace| self.tracer.graft(*trace));
        after.iter_mut().for_each(|process| drop(self.receive_report(process)));
    }

    fn suspend(&mut self, job: &mut Job, number: Option<usize>) -> Result<()> {
        // The pipeline that started them still reads their statuses.
        let statuses = job.processes.iter().map(|process| process.status.code()).collect();
        let stopped = std::mem::take(job);
        job.suspended_statuses = statuses;
        if number.is_none() && self.surroundings.pipelines > 1 {
            return self.suspend_with_rest(stopped);
        }
        self.keep_suspended(stopped, number);
        Ok(())
    }

    pub(super) fn keep_suspended(&mut self, mut job: Job, number: Option<usize>) {
        let number = match number {
            Some(number) => {
                self.jobs.insert(number, job);
                number
            }
            None => {
                job.directory.clone_from(&self.state.directories.current);
                self.jobs.add(job)
            }
        };
        self.announce_suspension(number);
    }
}
