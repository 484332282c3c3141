//! `zstep startup`: running the startup files, and recording where each definition comes from and where the time goes.
//!
//! The record is a stream of events, so that what happened before a crash or a time limit is kept.

mod definitions;
mod observer;

use std::{
    io::{self, Read, Seek},
    os::fd::{AsRawFd, RawFd},
    time::Duration,
};

use bstr::BString;
use serde::{Deserialize, Serialize};

use self::observer::Observer;
use crate::{
    exec::Shell,
    os::{sandbox, terminal},
    trial::{Outcome, Refusal},
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Place {
    pub file: BString,
    pub line: usize,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct File {
    pub path: BString,
    /// Where it was sourced.
    pub from: Option<Place>,
    pub depth: usize,
    /// With the files that it sourced. Zero if it never ended.
    pub time: Duration,
}

/// The time of the commands on one line, without that of the commands inside them.
#[derive(Debug, Serialize, Deserialize)]
pub struct Cost {
    pub place: Place,
    pub code: BString,
    pub time: Duration,
    pub runs: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Parameter,
    Alias,
    Function,
    Option,
    Key,
    /// An entry of `$path` or `$fpath`.
    Path,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Change {
    pub kind: Kind,
    pub name: BString,
    /// The keymap of a key, or the list of an entry.
    pub table: Option<BString>,
    /// Nothing if it was removed.
    pub value: Option<BString>,
    /// It took the place of an alias, function or key that an earlier line defined.
    pub replaces: bool,
    pub place: Place,
    /// The calls of functions that led there, innermost first.
    pub callers: Vec<Place>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Remark {
    pub place: Place,
    pub message: String,
    /// A hint's.
    pub id: Option<String>,
    pub fix: Option<String>,
}

#[derive(Serialize, Deserialize)]
enum Event {
    Opened(File),
    Closed(Duration),
    Changed(Change),
    Error(Remark),
    Hint(Remark),
    Cost(Cost),
    /// A file ran `exit` or `exec` here.
    Left(Place),
}

#[derive(Default)]
pub struct Record {
    pub files: Vec<File>,
    /// Slowest first.
    pub costs: Vec<Cost>,
    pub changes: Vec<Change>,
    pub errors: Vec<Remark>,
    pub hints: Vec<Remark>,
    pub left_at: Option<Place>,
    /// The time was up.
    pub is_cut_short: bool,
    /// Nothing if the files really ran.
    pub trial: Option<Outcome>,
}

impl Record {
    /// Runs the files in a trial. The process must have no other threads.
    pub fn tried(is_login: bool, time: Duration) -> Result<Self, Refusal> {
        let mut shell = Shell::before_startup(is_login);
        let work = |shell: &mut Shell| {
            sandbox::side_channel().into_iter().for_each(|channel| observe(shell, channel))
        };
        let started = std::time::Instant::now();
        let mut outcome = shell.try_work(time, work)?.finish()?;
        let events = std::mem::take(&mut outcome.side_channel.bytes);
        Ok(Self { trial: Some(outcome), is_cut_short: started.elapsed() >= time, ..Self::of(&events) })
    }

    /// Really runs the files, in this process.
    pub fn real(is_login: bool) -> io::Result<Self> {
        let mut file = std::fs::File::from(terminal::set_aside(tempfile::tempfile()?)?);
        observe(&mut Shell::before_startup(is_login), file.as_raw_fd());
        let mut events = Vec::new();
        file.rewind()?;
        file.read_to_end(&mut events).map(|_| Self::of(&events))
    }

    fn of(mut events: &[u8]) -> Self {
        let (mut record, mut open) = (Self::default(), Vec::new());
        while let Ok((event, rest)) = postcard::take_from_bytes(events) {
            events = rest;
            match event {
                Event::Opened(file) => {
                    open.push(record.files.len());
                    record.files.push(file);
                }
                Event::Closed(time) => {
                    open.pop().into_iter().for_each(|number| record.files[number].time = time)
                }
                Event::Changed(change) => record.add(change),
                Event::Error(error) => record.errors.push(error),
                Event::Hint(hint) => record.hints.push(hint),
                Event::Cost(cost) => record.costs.push(cost),
                Event::Left(place) => _ = record.left_at.get_or_insert(place),
            }
        }
        record
    }

    /// A loop that fills an array changes it once.
    fn add(&mut self, change: Change) {
        self.changes.pop_if(|last| {
            last.kind == Kind::Parameter
                && (last.kind, &last.name, &last.place) == (change.kind, &change.name, &change.place)
        });
        self.changes.push(change);
    }
}

impl Change {
    /// An option's name may be in any spelling, and an entry's may end in a slash.
    pub fn is_about(&self, name: &[u8]) -> bool {
        match self.kind {
            Kind::Option => crate::options::lookup(name)
                .is_some_and(|(option, _)| definitions::option_name(option) == self.name),
            Kind::Path => crate::os::files::path(name) == crate::os::files::path(&self.name),
            Kind::Key => self.name == name || self.name == definitions::key_name(name),
            _ => self.name == name,
        }
    }
}

fn observe(shell: &mut Shell, channel: RawFd) {
    let observer = Observer::new(shell, channel);
    shell.set_watcher(Box::new(observer));
    shell.start_up();
}
