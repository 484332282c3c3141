//! Jobs: the processes of one pipeline, and the table of those that run in the background or are suspended.

mod continuation;
mod control;
mod idle;
mod listing;
mod lookout;
mod marks;
mod numbers;
mod waiting;

use std::{
    collections::{BTreeMap, HashMap, HashSet, VecDeque},
    time::{Duration, Instant},
};

use bstr::{BString, ByteSlice};

pub(super) use self::{listing::Style, lookout::ALERT};
use self::{lookout::Lookout, marks::Marks};
use crate::{
    os::{
        mailbox::Mailbox,
        process::{Pid, Status, Terminal, TerminalModes, Usage},
    },
    trace::Trace,
};

/// How many ended background processes `wait` can still ask about.
const REMEMBERED: usize = 1024;

pub(super) struct Process {
    pub id: Pid,
    pub text: BString,
    pub status: Status,
    /// In a preview, its status as its fork had it, which may be that of something held.
    pub reported: Option<crate::state::Status>,
    pub mailbox: Option<Mailbox>,
    pub started: Instant,
    pub elapsed: Duration,
    pub usage: Usage,
    /// It is a process substitution that the shell waits for when the command has ended.
    pub is_awaited: bool,
    /// The fork that runs the rest of a suspended command. It is shown only if it is alone.
    pub is_continuation: bool,
}

impl Process {
    pub fn new(id: Pid, mailbox: Option<Mailbox>) -> Self {
        let (text, reported, elapsed, usage) = Default::default();
        Self {
            id,
            text,
            status: Status::Running,
            reported,
            mailbox,
            started: Instant::now(),
            elapsed,
            usage,
            is_awaited: false,
            is_continuation: false,
        }
    }

    pub fn ending(&self) -> crate::state::Status {
        self.reported.filter(|status| !status.is_plain()).unwrap_or(self.status.code().into())
    }
}

/// Where job control puts a job's processes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Placement {
    /// In a group of their own, which gets the terminal.
    #[default]
    Foreground,
    Background,
    /// In the shell's group, because the shell is part of the same work: a substitution. They cannot be suspended.
    WithShell,
}

#[derive(Default)]
pub(super) struct Job {
    pub processes: Vec<Process>,
    pub placement: Placement,
    pub is_coprocess: bool,
    /// It runs under `time`.
    pub is_timed: bool,
    /// The steps of the stage that ran in this shell, and how many processes came before it.
    pub own_steps: Option<(usize, Box<Trace>)>,
    pub group: Option<Pid>,
    pub directory: BString,
    /// The terminal's settings when the job was suspended.
    pub modes: Option<Box<TerminalModes>>,
    /// Its state has changed since the user was last told.
    pub has_news: bool,
    /// `$STTY` changes the terminal's settings for this job alone.
    pub has_own_modes: bool,
    /// The shell has already acted on the Ctrl-C that reached these processes.
    pub interrupt_is_known: bool,
    /// The statuses of the processes that left for the table when they were suspended.
    pub suspended_statuses: Vec<i32>,
}

impl Job {
    pub fn has_ended(&self) -> bool {
        self.processes.iter().all(|process| process.status.has_ended())
    }

    pub fn is_running(&self) -> bool {
        self.processes.iter().any(|process| process.status == Status::Running)
    }

    pub fn is_stopped(&self) -> bool {
        !self.is_running() && !self.has_ended()
    }

    pub fn status(&self) -> i32 {
        let stopped = self.processes.iter().rfind(|process| matches!(process.status, Status::Stopped(_)));
        stopped.or(self.processes.last()).map_or(0, |process| process.status.code())
    }

    pub fn statuses(&self) -> Vec<crate::state::Status> {
        let present = self.processes.iter().map(Process::ending);
        self.suspended_statuses.iter().map(|&code| code.into()).chain(present).collect()
    }

    pub fn text(&self) -> BString {
        bstr::join(" | ", self.shown().iter().map(|process| &process.text)).into()
    }

    pub fn shown(&self) -> &[Process] {
        let programs = self.processes.split(|process| process.is_continuation).next();
        programs.filter(|programs| !programs.is_empty()).unwrap_or(&self.processes)
    }

    /// While the rest of a suspended command goes on, its state stands for that of the programs before it.
    pub fn shown_status(&self, process: &Process) -> Status {
        let continuation = self.processes.last().filter(|last| last.is_continuation);
        continuation.filter(|_| process.status.has_ended()).unwrap_or(process).status
    }
}

/// A change in a child that its owner has yet to look at.
struct Change {
    status: Status,
    usage: Usage,
    at: Instant,
}

#[derive(Default)]
pub(super) struct Jobs {
    pub table: BTreeMap<usize, Job>,
    /// The table is a parent's, to be listed but not waited for.
    pub is_snapshot: bool,
    marks: Marks,
    /// The numbers of the foreground commands under way, outermost first.
    held: Vec<usize>,
    /// A subshell that has forgotten its parent's jobs has no current one.
    is_unmarked: bool,
    /// But its parent had one, so `kill %%` succeeds and does nothing.
    pub had_current: bool,
    changes: HashMap<Pid, Change>,
    /// Children that are reaped but whose status nobody wants.
    abandoned: HashSet<Pid>,
    ended: VecDeque<(Pid, i32)>,
    pub terminal: Option<Terminal>,
    /// `ttyctl -f`
    pub terminal_is_frozen: bool,
    /// The terminal's settings before the foreground job started.
    shell_modes: Option<TerminalModes>,
    /// How many jobs in the table have ended or stopped without the CHLD trap having run for them.
    pub news_for_trap: usize,
    /// While the shell runs the last stage of a foreground pipeline.
    pub lookout: Option<Lookout>,
    /// For how many more lines `exit` need not warn of jobs.
    pub user_knows: u8,
}

impl Jobs {
    pub fn enter_subshell(&mut self, forgets_jobs: bool) {
        let (table, marks) =
            if forgets_jobs { Default::default() } else { (std::mem::take(&mut self.table), self.marks) };
        *self = Self {
            table,
            marks,
            held: vec![1],
            ended: std::mem::take(&mut self.ended),
            is_unmarked: forgets_jobs || self.is_unmarked,
            is_snapshot: true,
            ..Self::default()
        };
    }

    /// A suspended job keeps the number that it held in the foreground.
    pub fn add(&mut self, job: Job) -> usize {
        if std::mem::take(&mut self.is_snapshot) {
            self.table.clear();
            self.marks = Marks::default();
        }
        let own = self.held.first().filter(|number| job.is_stopped() && !self.table.contains_key(number));
        let number = own.copied().unwrap_or_else(|| self.free_number());
        self.insert(number, job);
        number
    }

    pub fn insert(&mut self, number: usize, job: Job) {
        let is_stopped = job.is_stopped();
        self.table.insert(number, job);
        if is_stopped {
            self.marks.stopped(number, &self.table)
        } else if !self.is_unmarked {
            self.marks.started(number, &self.table)
        }
    }

    pub fn remove(&mut self, number: usize) -> Option<Job> {
        let job = self.table.remove(&number);
        self.marks.passed_on(number, &self.table);
        job
    }

    /// For a job that `fg` or `bg` is about to resume.
    pub fn pass_mark_on(&mut self, number: usize) {
        self.marks.passed_on(number, &self.table);
    }

    /// Removes a job that has ended, keeping its statuses for `wait`.
    pub fn retire(&mut self, number: usize) {
        let Some(job) = self.remove(number) else { return };
        self.ended.extend(job.processes.iter().map(|process| (process.id, process.status.code())));
        self.ended.drain(..self.ended.len().saturating_sub(REMEMBERED));
    }

    pub fn status_of_ended(&self, id: Pid) -> Option<i32> {
        self.ended.iter().rfind(|(ended, _)| *ended == id).map(|(_, status)| *status)
    }

    pub fn take_status_of_ended(&mut self, id: Pid) -> Option<i32> {
        let place = self.ended.iter().rposition(|(ended, _)| *ended == id)?;
        self.ended.remove(place).map(|(_, status)| status)
    }

    pub fn abandon(&mut self, id: Pid) {
        if self.changes.remove(&id).is_none_or(|change| !change.status.has_ended()) {
            self.abandoned.insert(id);
        }
    }

    pub fn has_children(&self) -> bool {
        (!self.table.is_empty() && !self.is_snapshot) || !self.abandoned.is_empty()
    }

    pub fn current(&self) -> Option<usize> {
        self.marks.current
    }

    pub fn previous(&self) -> Option<usize> {
        self.marks.previous
    }

    /// The number of the job that `%1`, `%+`, `%name` or the like means. The error is zsh's message.
    pub fn find(&self, specifier: &[u8]) -> Result<usize, BString> {
        let by_text = |fits: &dyn Fn(&[u8]) -> bool, shown: &[u8]| {
            let found = self.table.iter().rfind(|(_, job)| fits(&job.text())).map(|(number, _)| *number);
            found.ok_or_else(|| [b"job not found: ", shown].concat().into())
        };
        match specifier {
            b"%" | b"%%" | b"%+" => self.current().ok_or_else(|| "no current job".into()),
            b"%-" => self.previous().ok_or_else(|| "no previous job".into()),
            [b'%', b'0'..=b'9', ..] => {
                let number = specifier[1..]
                    .to_str_lossy()
                    .parse()
                    .ok()
                    .filter(|number| self.table.contains_key(number));
                number.ok_or_else(|| [specifier, b": no such job"].concat().into())
            }
            [b'%', b'?', part @ ..] => by_text(&|text| text.contains_str(part), &specifier[1..]),
            [b'%', start @ ..] | start => by_text(&|text| text.starts_with(start), start),
        }
    }
}
