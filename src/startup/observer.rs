//! Watching each command of the startup files: its time, what it changed, its errors and its hints.

use std::{
    collections::HashMap,
    os::fd::RawFd,
    time::{Duration, Instant},
};

use bstr::{BString, ByteSlice};

use super::{Change, Cost, Event, File, Place, Remark, definitions::Definitions};
use crate::{
    exec::{Shell, Upcoming, Watcher},
    explain::{display, hints::hints},
    os::{descriptor, process},
    source::{Origin, Span},
    trace::{Budget, Tracer},
};

/// Of each text in an event. A pipe keeps a write of up to 4,096 bytes apart from those of other processes.
const LONGEST: usize = 600;
const MOST_CALLERS: usize = 4;
const MOST_COSTS: usize = 100;
/// Enough for the expansions of one command.
const BUDGET: Budget = Budget { steps: 200, commands: 8, items: 20, bytes: 200, arguments: 50, patience: 0 };
/// A hint is of no use in code that the user did not write.
const SYSTEM_DIRECTORIES: [&str; 4] = ["/etc/", "/usr/", "/opt/", "/nix/"];
/// Of the commands on one line, so that a loop is not slowed by tracing.
const HINTED_RUNS: usize = 4;
const DEEPEST_HINTED: usize = 1;

pub struct Observer {
    channel: RawFd,
    process: process::Pid,
    open: Vec<Frame>,
    costs: HashMap<Place, Cost>,
    /// For the name that code has for its file: the absolute path, and whether it gets hints.
    files: HashMap<BString, (BString, bool)>,
    definitions: Definitions,
    /// The clock without the time that watching takes.
    elapsed: Duration,
    resumed: Instant,
}

struct Frame {
    began: Duration,
    /// Taken by the commands inside it.
    inner: Duration,
    /// Nothing for a file.
    command: Option<Command>,
}

struct Command {
    place: Place,
    span: Span,
    /// How many functions were running.
    level: usize,
    outer_tracer: Tracer,
}

pub fn cut(text: &[u8]) -> BString {
    match text.char_indices().find(|&(_, end, _)| end > LONGEST) {
        Some((start, ..)) => [&text[..start], "…".as_bytes()].concat().into(),
        None => text.into(),
    }
}

/// Forks tell only of errors: nothing else that they do lasts, and their time is their parent's too.
fn is_fork(shell: &Shell) -> bool {
    shell.state.subshell_depth > 0
}

impl Observer {
    pub fn new(shell: &mut Shell, channel: RawFd) -> Self {
        let (open, costs, files, elapsed) = Default::default();
        let definitions = Definitions::of(&mut shell.state);
        Self {
            channel,
            process: process::own_id(),
            open,
            costs,
            files,
            definitions,
            elapsed,
            resumed: Instant::now(),
        }
    }

    fn send(&self, event: &Event) {
        let _ = postcard::to_stdvec(event).map(|message| descriptor::write_all(self.channel, &message));
    }

    /// Stops the clock for `work`.
    fn off_the_clock(&mut self, work: impl FnOnce(&mut Self)) {
        self.elapsed += self.resumed.elapsed();
        work(self);
        self.resumed = Instant::now();
    }

    fn commands(&self) -> impl Iterator<Item = &Command> {
        self.open.iter().rev().filter_map(|frame| frame.command.as_ref())
    }

    /// The line of a file that `span` is on or was made by, through aliases and `eval`, and whether that gets hints.
    fn place_of(&self, span: &Span) -> Option<(Place, bool)> {
        std::iter::successors(Some(span.clone()), Span::parent).find_map(|outer| {
            let Origin::File(name) = &outer.source.origin else { return None };
            let (file, is_hinted) = self.files.get(name).cloned().unwrap_or_else(|| (name.clone(), false));
            let is_written_there = std::rc::Rc::ptr_eq(&outer.source, &span.source);
            Some((Place { file, line: outer.line() }, is_hinted && is_written_there))
        })
    }

    /// Tells of what has changed since it was last asked, as the work of the innermost command.
    fn send_changes(&mut self, shell: &mut Shell) {
        let Some(code) = self.commands().next().map(|command| command.span.clone()) else { return };
        for change in self.definitions.changes(&mut shell.state, code.text()) {
            let mut commands = self.commands();
            let Some(own) = commands.next() else { return };
            let mut level = own.level;
            let calls = commands.filter(|outer| outer.level < std::mem::replace(&mut level, outer.level));
            let callers = calls.take(MOST_CALLERS).map(|call| call.place.clone()).collect();
            self.send(&Event::Changed(Change { place: own.place.clone(), callers, ..change }));
        }
    }

    fn close(&mut self) -> Option<(Frame, Duration)> {
        let frame = self.open.pop()?;
        let time = self.elapsed - frame.began;
        self.open.last_mut().into_iter().for_each(|outer| outer.inner += time);
        Some((frame, time))
    }

    fn end_command(&mut self, shell: &mut Shell) {
        self.send_changes(shell);
        let Some((Frame { inner, command: Some(command), .. }, time)) = self.close() else { return };
        let trace = shell.end_own_trace(command.outer_tracer);
        // The error is listed already, and may be that of a command inside this one.
        let has_failed = trace.as_ref().is_some_and(|trace| trace.error.is_some());
        for hint in trace.iter().flat_map(hints).filter(|hint| !has_failed || hint.fix.is_some()) {
            let lines_before =
                command.span.text().get(..hint.range.start).unwrap_or_default().find_iter("\n").count();
            let place = Place { line: command.place.line + lines_before, ..command.place.clone() };
            let fix = hint.fix.filter(|fix| fix.len() <= LONGEST);
            self.send(&Event::Hint(Remark {
                place,
                message: cut(hint.message.as_bytes()).to_string(),
                id: Some(hint.id.into()),
                fix,
            }));
        }
        let (own, code) =
            (time.saturating_sub(inner), || cut(command.span.text().lines().next().unwrap_or_default()));
        let cost = self.costs.entry(command.place.clone()).or_insert_with(|| Cost {
            place: command.place,
            code: code(),
            time: Duration::ZERO,
            runs: 0,
        });
        // Of several commands on a line, the slowest names it.
        if own > cost.time {
            cost.code = code();
        }
        (cost.time, cost.runs) = (cost.time + own, cost.runs + 1);
    }
}

impl Watcher for Observer {
    fn before(&mut self, shell: &mut Shell, upcoming: &Upcoming) {
        self.off_the_clock(|this| {
            let (span, is_fork) = (upcoming.span(), is_fork(shell));
            if !is_fork {
                this.send_changes(shell);
            }
            let inherited = || this.commands().next().map(|outer| (outer.place.clone(), false));
            let (place, is_hinted) = this.place_of(&span).or_else(inherited).unwrap_or_default();
            let is_first_time = this.costs.get(&place).is_none_or(|cost| cost.runs < HINTED_RUNS);
            let outer_tracer =
                shell.begin_own_trace(&span, (is_hinted && is_first_time && !is_fork).then_some(BUDGET));
            let command = Command { place, span, level: shell.state.parameters.level(), outer_tracer };
            this.open.push(Frame { began: this.elapsed, inner: Duration::ZERO, command: Some(command) });
        });
    }

    fn after(&mut self, shell: &mut Shell, exits: bool) {
        self.off_the_clock(|this| {
            if is_fork(shell) {
                let command = this.open.pop().and_then(|frame| frame.command);
                return drop(command.map(|command| shell.end_own_trace(command.outer_tracer)));
            }
            if let Some(command) = this.commands().next().filter(|_| exits) {
                this.send(&Event::Left(command.place.clone()));
            }
            this.end_command(shell);
        });
    }

    fn entering(&mut self, shell: &Shell, name: &[u8]) {
        self.off_the_clock(|this| {
            let directory = crate::os::files::path(&shell.state.directories.current);
            let path: std::path::PathBuf =
                directory.join(crate::os::files::path(name)).components().collect();
            let path = BString::from(path.as_os_str().as_encoded_bytes());
            let depth = this.open.iter().filter(|frame| frame.command.is_none()).count();
            let is_hinted = depth <= DEEPEST_HINTED
                && !SYSTEM_DIRECTORIES.iter().any(|system| path.starts_with_str(system));
            this.files.insert(name.into(), (path.clone(), is_hinted));
            if !is_fork(shell) {
                let from = this.commands().next().map(|command| command.place.clone());
                this.send(&Event::Opened(File { path, from, depth, time: Duration::ZERO }));
            }
            this.open.push(Frame { began: this.elapsed, inner: Duration::ZERO, command: None });
        });
    }

    fn leaving(&mut self, shell: &Shell) {
        self.off_the_clock(|this| {
            if let Some((_, time)) = this.close().filter(|_| !is_fork(shell)) {
                this.send(&Event::Closed(time));
            }
        });
    }

    fn complained(&mut self, (name, line): (BString, usize), message: &[u8]) {
        // Between commands it is the parser that complains.
        let running =
            self.open.last().and_then(|frame| frame.command.as_ref()).map(|command| command.place.clone());
        let file = self.files.get(&name).map_or(name, |(path, _)| path.clone());
        let place = running.unwrap_or(Place { file, line });
        self.send(&Event::Error(Remark {
            place,
            message: display::plain(&cut(message)),
            id: None,
            fix: None,
        }));
    }

    fn follows_forks(&self) -> bool {
        true
    }
}

impl Drop for Observer {
    fn drop(&mut self) {
        if self.process == process::own_id() {
            let mut costs: Vec<_> = self.costs.drain().map(|(_, cost)| cost).collect();
            costs.sort_by_key(|cost| std::cmp::Reverse(cost.time));
            costs.into_iter().take(MOST_COSTS).for_each(|cost| self.send(&Event::Cost(cost)));
        }
    }
}
