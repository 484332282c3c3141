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
}

/// The heading of a job that was in the foreground.
const FOREGROUND: &str = "zsh: ";

/// The processes after `heading`. Neighbours in the same state share a line if it stays within `columns`.
fn describe(job: &Job, heading: &str, style: Style, is_resumed: bool, columns: usize) -> BString {
    let state = |status: Status| match status {
        Status::Stopped(_) if is_resumed => "continued".into(),
        _ => status.description(),
    };
    let width =
        job.shown().iter().map(|process| state(job.shown_status(process)).len()).fold(9, usize::max) + 2;
    let (mut text, mut last_status) = (BString::default(), None);
    for (index, process) in job.shown().iter().enumerate() {
        let status = job.shown_status(process);
        let line_length = text.len() - text.rfind_byte(b'\n').map_or(0, |end| end + 1);
        let fits = style == Style::Short && line_length + process.text.len() <= columns;
        if last_status.replace(status) != Some(status) || !fits {
            text.push_str(match index {
                0 => heading.to_owned(),
                _ if heading == FOREGROUND => format!("\n{heading}"),
                _ => format!("\n{:1$}", "", heading.len()),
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
        Style::Short => String::new(),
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
        self.listing(number, style, false)
    }

    pub(in crate::exec) fn resumption_listing(&self, number: usize) -> BString {
        self.listing(number, self.report_style(), true)
    }

    fn listing(&self, number: usize, style: Style, is_resumed: bool) -> BString {
        let heading = format!("[{number}]  {} ", self.job_marker(number));
        self.jobs
            .table
            .get(&number)
            .map(|job| describe(job, &heading, style, is_resumed, self.state.terminal_columns()))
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
                self.print_job_news(&self.job_listing(number, self.report_style()));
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
            self.print_job_news(&self.foreground_listing(job));
        }
    }

    pub(super) fn announce_suspension(&mut self, number: usize) {
        let text = match self.jobs.table.get(&number) {
            Some(job) if !self.on(Opt::LongListJobs) => self.foreground_listing(job),
            _ => self.job_listing(number, Style::WithIds),
        };
        self.print_job_news(&[b"\n", text.as_slice()].concat());
    }

    fn foreground_listing(&self, job: &Job) -> BString {
        describe(job, FOREGROUND, self.report_style(), false, self.state.terminal_columns())
    }

    /// It goes to the terminal, wherever standard error is.
    pub(super) fn print_job_news(&mut self, text: &[u8]) {
        if self.jobs.terminal.as_ref().is_none_or(|terminal| terminal.write(text).is_err()) {
            self.print_error_text(text);
        }
    }
}
