//! The job table as `$jobstates`, `$jobtexts` and `$jobdirs` show it. The executor keeps it up to date.

use bstr::{BString, ByteSlice};

use super::State;
use crate::os::{
    process::{Pid, Status},
    signals,
};

pub struct JobSummary {
    pub number: usize,
    /// `+` for the current job, `-` for the previous one, otherwise a space.
    pub marker: char,
    pub text: BString,
    pub directory: BString,
    pub processes: Vec<(Pid, Status)>,
}

/// A command that `sched` has set for later.
pub struct ScheduledEvent {
    /// In seconds since the epoch.
    pub due: i64,
    pub code: BString,
    /// `-o`
    pub clears_prompt: bool,
}

impl ScheduledEvent {
    /// As `$zsh_scheduled_events` has it.
    pub(super) fn summary(&self) -> BString {
        [format!("{}:{}:", self.due, if self.clears_prompt { "-o" } else { "" }).as_bytes(), &self.code]
            .concat()
            .into()
    }
}

impl JobSummary {
    /// Such as `running:+:1234=running`.
    pub(super) fn state(&self) -> String {
        let statuses = || self.processes.iter().map(|process| process.1);
        let overall = match () {
            () if statuses().any(|status| status == Status::Running) => "running",
            () if statuses().all(Status::has_ended) => "done",
            () => "suspended",
        };
        let processes: String =
            self.processes.iter().map(|(id, status)| format!(":{id}={}", status.description())).collect();
        format!("{overall}:{}{processes}", self.marker.to_string().trim())
    }
}

impl State {
    /// The job that a number or a specifier such as `%+` names.
    pub(super) fn job(&self, key: &[u8]) -> Option<&JobSummary> {
        let key = key.strip_prefix(b"%").unwrap_or(key);
        self.jobs.iter().rfind(|job| match key {
            b"" | b"%" | b"+" => job.marker == '+',
            b"-" => job.marker == '-',
            [b'0'..=b'9', ..] => job.number.to_string().as_bytes() == key,
            [b'?', part @ ..] => job.text.contains_str(part),
            _ => job.text.starts_with(key),
        })
    }
}

impl Status {
    /// As `jobs` words it.
    pub fn description(self) -> String {
        match self {
            Status::Running => "running".into(),
            Status::Exited(0) => "done".into(),
            Status::Exited(code) => format!("exit {code}"),
            Status::Killed { signal, dumped_core: true } => {
                format!("{} (core dumped)", signals::description(signal))
            }
            Status::Stopped(signal) | Status::Killed { signal, .. } => signals::description(signal).into(),
        }
    }
}
