//! The place where a trial runs, in one of two isolations.
//!
//! A system provides what `absent` lists. Only Linux has more than that stand-in.

mod interference;
#[cfg(all(target_os = "linux", feature = "linux"))]
mod linux;
mod proof;

use std::{
    cell::Cell,
    collections::HashMap,
    fs::Metadata,
    io,
    os::{fd::RawFd, unix::fs::MetadataExt},
    path::PathBuf,
    time::Duration,
};

use serde::{Deserialize, Serialize};

#[cfg(not(all(target_os = "linux", feature = "linux")))]
use self::absent as system;
#[cfg(all(target_os = "linux", feature = "linux"))]
use self::linux as system;
pub use self::{
    interference::{Interference, Obstacle, interference, note_opening, note_program},
    proof::choose,
    system::{mark_of, memory_files, run},
};
use super::descriptor;

const RESOURCES: &str = "Free some processes or descriptors.";
/// How long background processes may go on after the line has ended.
pub const LINGER: Duration = Duration::from_secs(2);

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

trait OrRefuse<T> {
    /// `action` completes "could not …".
    fn or_refuse(self, action: &str, remedy: &str) -> Result<T, Refusal>;
}

impl<T, E: Into<io::Error>> OrRefuse<T> for Result<T, E> {
    fn or_refuse(self, action: &str, remedy: &str) -> Result<T, Refusal> {
        self.map_err(|error| Refusal {
            reason: format!("could not {action}: {}", descriptor::describe(&error.into())),
            remedy: remedy.into(),
        })
    }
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

    use super::{Aftermath, Isolation, Mark, Refusal};

    pub mod memory_files {
        pub fn create() -> std::io::Result<(std::os::fd::OwnedFd, bstr::BString)> {
            Err(std::io::ErrorKind::Unsupported.into())
        }

        pub fn remove(_path: &[u8]) -> bool {
            false
        }
    }

    pub fn is_full() -> bool {
        false
    }

    pub fn note_opening(_path: &Path, _flags: i32) {}

    pub fn mark_of(_path: &Path, _file: &Metadata) -> Option<Mark> {
        None
    }

    pub fn run(
        _isolation: Isolation,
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
