//! Keeping the tables that parameters show, such as `$jobstates`, in step with the executor's own.

use super::{Shell, jobs::Job, traps::Trigger};
use crate::{
    os::process::{Pid, Status},
    state::JobSummary,
};

fn statuses(job: &Job) -> impl Iterator<Item = (Pid, Status)> {
    job.processes.iter().map(|process| (process.id, process.status))
}

impl Shell {
    #[inline]
    pub(super) fn mirror_tables(&mut self) {
        if !(self.jobs.table.is_empty()
            && self.state.jobs.is_empty()
            && self.state.reassigned_traps.is_empty())
        {
            self.mirror_each_table();
        }
    }

    fn mirror_each_table(&mut self) {
        self.mirror_jobs();
        // `functions[TRAPINT]=…` sets a trap, as defining the function does.
        while let Some(name) = self.state.reassigned_traps.pop() {
            match (Trigger::of_function(&name), self.state.functions.get(&name).cloned()) {
                (_, Some(function)) => self.define_function(&name, function),
                (Some(trigger), None) => self.set_trap(trigger, None),
                (None, None) => {}
            }
        }
    }

    fn mirror_jobs(&mut self) {
        let is_current = |((&number, job), shown): ((&usize, &Job), &JobSummary)| {
            shown.marker == self.job_marker(number) && statuses(job).eq(shown.processes.iter().copied())
        };
        if self.jobs.table.len() == self.state.jobs.len()
            && self.jobs.table.iter().zip(&self.state.jobs).all(is_current)
        {
            return;
        }
        let summary = |(&number, job): (&usize, &Job)| JobSummary {
            number,
            marker: self.job_marker(number),
            text: job.text(),
            directory: job.directory.clone(),
            processes: statuses(job).collect(),
        };
        self.state.jobs = self.jobs.table.iter().map(summary).collect();
    }
}
