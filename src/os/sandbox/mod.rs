//! The place where a trial runs: namespaces over a copy-on-write view of the file system. Only Linux has it.

#![allow(dead_code)]

mod interference;
#[cfg(all(target_os = "linux", feature = "linux"))]
mod linux;

use std::{
    cell::Cell,
    collections::HashMap,
    fs::Metadata,
    os::{fd::RawFd, unix::fs::MetadataExt},
    path::PathBuf,
    time::Duration,
};

use serde::{Deserialize, Serialize};

#[cfg(not(all(target_os = "linux", feature = "linux")))]
pub use self::absent::{mark_of, run};
pub use self::interference::{Interference, Obstacle, interference};
#[cfg(all(target_os = "linux", feature = "linux"))]
pub use self::linux::{mark_of, run};

/// How long background processes may go on after the line has ended.
pub const LINGER: Duration = Duration::from_secs(2);

/// How much of what is written to the [`side_channel`] is kept.
const SIDE_CHANNEL_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Isolation {
    /// Writes succeed, in a throwaway layer.
    Overlay,
    /// Writes are refused.
    ReadOnly,
}

thread_local! {
    static INSIDE: Cell<Option<(Isolation, RawFd)>> = const { Cell::new(None) };
}

/// The isolation of the trial that this process is in.
pub fn isolation() -> Option<Isolation> {
    INSIDE.get().map(|(isolation, _)| isolation)
}

/// Inside a trial, a private descriptor whose bytes come back apart from the output. It is a pipe that all forks
/// share, so writes of more than `PIPE_BUF` bytes at the same time can mix.
pub fn side_channel() -> Option<RawFd> {
    INSIDE.get().map(|(_, channel)| channel)
}

/// Why there can be no trial. Nothing has run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Refusal {
    pub reason: String,
    pub remedy: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stop {
    Time,
    Processes,
    /// The line had ended, and what it started had not.
    Background,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Captured {
    pub bytes: Vec<u8>,
    pub omitted: u64,
}

/// What is left when the last process of a trial has gone.
pub struct Aftermath {
    /// Absent if the line did not reach its end.
    pub status: Option<i32>,
    pub stop: Option<Stop>,
    pub stdout: Captured,
    pub stderr: Captured,
    pub side_channel: Captured,
    pub interference: Option<Interference>,
    pub view: View,
}

#[derive(Default)]
pub struct View {
    pub layers: Vec<Layer>,
    /// What could be written outside the trial, and not in it.
    pub read_only: Vec<PathBuf>,
    /// Directories that were put in an upper layer before the line ran, and how they were then.
    pub prepared: HashMap<PathBuf, Access>,
    pub is_full: bool,
    /// Before Linux 6.6 an upper layer in memory cannot mark a directory as replaced.
    pub lacks_marks: bool,
}

/// One overlay: `path` showed the files of `lower`, and what was written there is in `upper`.
pub struct Layer {
    pub path: PathBuf,
    pub lower: PathBuf,
    pub upper: PathBuf,
}

/// What an entry of an upper layer says about the lower one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Deleted,
    /// A directory that has none of the old one's children.
    Replaced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Access {
    pub mode: u32,
    pub user: u32,
    pub group: u32,
}

impl Access {
    pub fn of(file: &Metadata) -> Self {
        Self { mode: file.mode() & 0o7777, user: file.uid(), group: file.gid() }
    }
}

#[cfg(not(all(target_os = "linux", feature = "linux")))]
mod absent {
    use std::{
        fs::Metadata,
        path::{Path, PathBuf},
        time::Duration,
    };

    use super::{Aftermath, Mark, Refusal};

    pub fn mark_of(_path: &Path, _file: &Metadata) -> Option<Mark> {
        None
    }

    pub fn run(
        _time: Duration,
        _places: &[PathBuf],
        _work: impl FnOnce() -> i32,
    ) -> Result<Aftermath, Refusal> {
        let (reason, remedy) = match std::env::consts::OS {
            "linux" => (
                "this zstep was built without its `linux` feature".into(),
                "Build it with the default features.",
            ),
            other => (
                format!("{} has no user namespaces or overlay mounts", other.replace("macos", "macOS")),
                "Trials need Linux 5.12 or later; a virtual machine will do.",
            ),
        };
        Err(Refusal { reason, remedy: remedy.into() })
    }
}
