//! Describing jobs: for `jobs`, and when one ends or is suspended.

use bstr::{BString, ByteSlice, ByteVec};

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

/// The processes after `heading`. Neighbours in the same state share a line if it stays within `columns`.
fn describe(job: &Job, heading: &str, style: Style, columns: usize) -> BString {
    let state = |status: Status| match status {
        Status::Stopped(_) if style == Style::Continued => "continued".into(),
        _ => status.description(),
    };
    let width =
        job.shown().iter().map(|process| state(job.shown_status(process)).len()).fold(9, usize::max) + 2;
    let (mut text, mut last_status) = (BString::default(), None);
    for (index, process) in job.shown().iter().enumerate() {
        let status = job.shown_status(process);
        let line_length = text.len() - text.rfind_byte(b'\n').map_or(0, |end| end + 1);
        let fits =
            matches!(style, Style::Short | Style::Continued) && line_length + process.text.len() <= columns;
        if last_status.replace(status) != Some(status) || !fits {
            text.push_str(if index == 0 {
                heading.to_owned()
            } else {
                format!("\n{:1$}", "", heading.len())
            });
            text.push_str(format!("{}{:width$}", id_column(job, index, style), state(status)));
        }
        text.push_str(&process.text);
        text.push_str(if index + 1 < job.shown().len() { " | " } else { "\n" });
    }
    text
}

fn id_column(job: &Job, index: usize, style: Style) -> String {
    let id =
        |index: usize| job.processes.get(index).map(|process| format!("{} ", process.id)).unwrap_or_default();
    match style {
        Style::WithGroup if index > 0 => " ".repeat(id(0).len()),
        Style::WithGroup | Style::WithIds => id(index),
        Style::Short | Style::Continued => String::new(),
    }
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
        self.jobs
            .table
            .get(&number)
            .map(|job| describe(job, &heading, style, self.state.terminal_columns()))
            .unwrap_or_default()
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
                let reports = self.jobs.table.get(&number).map(|job| self.costs_to_report(job));
                self.print_error_text(&reports.unwrap_or_default());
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
            self.print_error_text(&describe(
                job,
                "zsh: ",
                self.report_style(),
                self.state.terminal_columns(),
            ));
        }
    }

    pub(super) fn announce_suspension(&mut self, job: &Job) {
        self.print_error_text(b"\n");
        self.print_error_text(&describe(job, "zsh: ", self.report_style(), self.state.terminal_columns()));
    }
}
