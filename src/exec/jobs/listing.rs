//! Describing jobs: for `jobs`, and when one ends or is suspended.

use bstr::{BString, ByteVec};

use super::Job;
use crate::{
    exec::Shell,
    options::Opt,
    os::{
        process::Status,
        signals::{SIGINT, SIGPIPE},
    },
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::exec) enum Style {
    #[default]
    Short,
    WithIds,
    WithGroup,
    /// After `fg` and `bg`.
    Continued,
}

/// One line for each process, the first after `heading`.
fn describe(job: &Job, heading: &str, style: Style) -> BString {
    let state = |status: Status| {
        if style == Style::Continued && matches!(status, Status::Stopped(_)) {
            "continued".into()
        } else {
            status.description()
        }
    };
    let width = job.processes.iter().map(|process| state(process.status).len()).fold(9, usize::max) + 2;
    let mut text = BString::default();
    for (index, process) in job.processes.iter().enumerate() {
        let id = format!("{} ", process.id);
        text.push_str(if index == 0 { heading.to_owned() } else { " ".repeat(heading.len()) });
        match (style, job.processes.first()) {
            (Style::WithIds, _) => text.push_str(id),
            (Style::WithGroup, _) if index == 0 => text.push_str(id),
            (Style::WithGroup, Some(first)) => text.push_str(" ".repeat(first.id.to_string().len() + 1)),
            _ => {}
        }
        text.push_str(format!("{:width$}", state(process.status)));
        text.push_str(&process.text);
        text.push_str(if index + 1 < job.processes.len() { " | \n" } else { "\n" });
    }
    text
}

impl Shell {
    pub(in crate::exec) fn job_marker(&self, number: usize) -> char {
        match Some(number) {
            job if job == self.jobs.current() => '+',
            job if job == self.jobs.previous() => '-',
            _ => ' ',
        }
    }

    pub(in crate::exec) fn job_listing(&self, number: usize, style: Style) -> BString {
        let heading = format!("[{number}]  {} ", self.job_marker(number));
        self.jobs.table.get(&number).map(|job| describe(job, &heading, style)).unwrap_or_default()
    }

    pub(super) fn reports_jobs(&self) -> bool {
        self.on(Opt::Monitor) && self.on(Opt::Interactive)
    }

    fn report_style(&self) -> Style {
        if self.on(Opt::LongListJobs) { Style::WithIds } else { Style::Short }
    }

    /// Tells the user of the background jobs that have changed, and drops those that have ended.
    pub(in crate::exec) fn announce_jobs(&mut self) {
        let changed: Vec<_> = self
            .jobs
            .table
            .iter()
            .filter(|(_, job)| job.has_news)
            .map(|(number, job)| (*number, job.has_ended()))
            .collect();
        for (number, has_ended) in changed {
            if self.reports_jobs() {
                self.print_error_text(&self.job_listing(number, self.report_style()));
            }
            self.jobs.table.entry(number).and_modify(|job| job.has_news = false);
            if has_ended {
                self.jobs.retire(number);
            }
        }
    }

    /// Says why a foreground job ended, if that is news.
    pub(super) fn announce_ending(&mut self, job: &Job) {
        let is_news = |status| match status {
            Status::Killed { signal, .. } => signal != SIGINT && signal != SIGPIPE,
            Status::Exited(code) => code != 0 && self.on(Opt::PrintExitValue) && self.on(Opt::ShinStdin),
            _ => false,
        };
        if self.reports_jobs() && job.processes.iter().any(|process| is_news(process.status)) {
            self.print_error_text(&describe(job, "zsh: ", self.report_style()));
        }
    }

    pub(super) fn announce_suspension(&mut self, job: &Job) {
        self.print_error_text(&describe(job, "\nzsh: ", self.report_style()));
    }
}
