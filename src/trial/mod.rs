//! A trial: code really runs, and changes nothing. Over a throwaway view of the file system, what it changed
//! there is listed.

mod changes;
mod contents;
mod notes;
mod renames;

use std::{
    io,
    os::fd::BorrowedFd,
    path::PathBuf,
    time::{Duration, Instant},
};

use bstr::BString;
use serde::{Deserialize, Serialize};

pub use self::changes::{Change, File, FileKind, Kind};
pub use crate::os::sandbox::{Captured, Interference, Isolation, Obstacle, Refusal, Stop};
use crate::os::{
    files, gate,
    isolation::{Enforcement, Isolated},
    sandbox::{self, Aftermath},
};

/// For building the view and comparing it with the real files.
const OVERHEAD: Duration = Duration::from_secs(60);
/// The status of a line that a cap ended, as `timeout` has it.
const STOPPED: i32 = 124;

pub type Verdict = Result<Outcome, Refusal>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outcome {
    pub isolation: Isolation,
    pub status: i32,
    pub stop: Option<Stop>,
    pub stdout: Captured,
    pub stderr: Captured,
    /// What the work wrote to [`sandbox::side_channel`].
    pub side_channel: Captured,
    /// At the end. Absent where it cannot be counted.
    pub interference: Option<Interference>,
    /// Where the line started.
    pub directory: BString,
    /// By path, each directory just before what is in it.
    pub changes: Vec<Change>,
    pub read_only: Vec<BString>,
    /// Sentences on where the trial, and not the line, decided the result.
    pub notes: Vec<String>,
}

pub struct Settings {
    pub time: Duration,
    /// Only [`Isolation::Overlay`] lists changes. Without this need, a system that lacks it gets a read-only trial.
    pub needs_changes: bool,
    /// Where the line is likely to write, besides the current directory.
    pub places: Vec<PathBuf>,
    /// The user's descriptors, which the trial does not get.
    pub closed: Vec<i32>,
}

/// A trial in progress. Dropping it ends every process of it, and with them its files.
pub struct Trial {
    fork: Isolated,
    isolation: Isolation,
    deadline: Instant,
}

impl Trial {
    /// `work` gives the status. The process must have no other threads.
    pub fn start(settings: &Settings, work: impl FnOnce() -> i32) -> Result<Self, Refusal> {
        gate::pass().map_err(|error| not_started(&error))?;
        let isolation = sandbox::choose(settings.needs_changes)?;
        let deadline = Instant::now() + settings.time + OVERHEAD;
        let supervise = || postcard::to_stdvec(&supervise(isolation, settings, work)).unwrap_or_default();
        let fork = Isolated::start(deadline, Enforcement::GateOnly, supervise);
        Ok(Self { fork: fork.map_err(|error| not_started(&error))?, isolation, deadline })
    }

    /// Becomes readable when [`Trial::finish`] would not block.
    pub fn ready(&self) -> BorrowedFd<'_> {
        self.fork.answer_descriptor()
    }

    pub fn deadline(&self) -> Instant {
        self.deadline
    }

    pub fn finish(mut self) -> Verdict {
        postcard::from_bytes(&self.fork.read_answer(self.deadline)).unwrap_or_else(|_| {
            Err(Refusal {
                reason: "its process was killed, or took too long over the file system".into(),
                remedy: "Look for a mount that does not answer, or try a line that changes fewer files."
                    .into(),
            })
        })
    }
}

impl Drop for Trial {
    /// Killed outright, a read-only trial would leave its dead processes for others to reap.
    fn drop(&mut self) {
        if self.isolation == Isolation::ReadOnly {
            self.fork.ask_to_end(Duration::from_millis(200));
        }
    }
}

fn not_started(error: &io::Error) -> Refusal {
    Refusal { reason: format!("could not start a process: {error}"), remedy: "Free some processes.".into() }
}

fn supervise(isolation: Isolation, settings: &Settings, work: impl FnOnce() -> i32) -> Verdict {
    let directory = files::current_directory().unwrap_or_default();
    let aftermath = sandbox::run(isolation, settings.time, &settings.places, work)?;
    let mut found = changes::between_layers(&aftermath.view);
    renames::pair(&mut found.entries);
    contents::add_diffs(&mut found.entries);
    let interference = sandbox::interference();
    let notes = notes::about(isolation, interference, &aftermath, settings, &found.unread);
    let Aftermath { status, stop, stdout, stderr, side_channel, view } = aftermath;
    Ok(Outcome {
        isolation,
        side_channel,
        interference,
        status: status.unwrap_or(STOPPED),
        stop,
        stdout,
        stderr,
        directory,
        changes: found.entries.into_iter().map(|entry| entry.change).collect(),
        read_only: view.read_only.iter().map(|path| changes::bytes(path)).collect(),
        notes,
    })
}
