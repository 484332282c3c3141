//! Counting the times that the isolation refused or altered something, so that a program's own failure can be
//! told from one that the trial may have caused.

use std::{cell::OnceCell, os::unix::fs::MetadataExt, path::Path, sync::atomic::Ordering};

use serde::{Deserialize, Serialize};

use super::{Isolation, isolation, system};
use crate::os::tally::Tally;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Obstacle {
    /// A change to a file was refused. Under the overlay: one was tried that it may be unable to make.
    Write,
    /// A lock on a file, or a new file named `*.lock`, was refused. `git status` does as well without.
    Lock,
    Network,
    /// A Unix socket that exists, such as Docker's. The C library's name cache is left out.
    LocalSocket,
    /// The terminal, another device or a FIFO. `ps`, `less` and `zsh` try the terminal whenever they start.
    Device,
    /// A process outside the trial was looked for or aimed at.
    Process,
    /// A set-user-id program, such as `sudo`, started without its privileges.
    Privilege,
    /// The room for files, or for process groups, is used up.
    Cap,
    /// A program for another architecture, such as a 32-bit one, was killed.
    ForeignProgram,
    /// Any other system call that a trial does not offer.
    OtherCall,
}

const KINDS: usize = Obstacle::ALL.len();

impl Obstacle {
    pub const ALL: [Self; 10] = [
        Self::Write,
        Self::Lock,
        Self::Network,
        Self::LocalSocket,
        Self::Device,
        Self::Process,
        Self::Privilege,
        Self::Cap,
        Self::ForeignProgram,
        Self::OtherCall,
    ];
}

/// How often the processes of a trial have met each obstacle. The counts only grow, and each has grown before
/// the call that met the obstacle returns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Interference([u64; KINDS]);

impl Interference {
    /// The obstacles that have been met after `earlier` was taken.
    pub fn since(self, earlier: Self) -> impl Iterator<Item = Obstacle> {
        Obstacle::ALL.into_iter().filter(move |&kind| self.0[kind as usize] > earlier.0[kind as usize])
    }
}

/// Follows the counts, and is not zero if they can be believed.
const COMPLETE: usize = KINDS;

thread_local! {
    static COUNTS: OnceCell<Tally<{ KINDS + 1 }>> = const { OnceCell::new() };
}

/// From now on this process and its forks share their counts.
#[cfg(all(target_os = "linux", feature = "linux"))]
pub(super) fn start_counting() {
    COUNTS.with(|counts| drop(counts.set(Tally::zeroed())));
}

/// For the process that hears of the others' calls. If it shares no memory with them, they never learn of this.
#[cfg(all(target_os = "linux", feature = "linux"))]
pub(super) fn declare_complete() {
    add_one(COMPLETE);
}

pub(super) fn count(obstacle: Obstacle) {
    add_one(obstacle as usize);
}

fn add_one(index: usize) {
    COUNTS.with(|counts| counts.get().map(|counts| counts[index].fetch_add(1, Ordering::SeqCst)));
}

/// The counts so far, in any fork of the shell inside a trial, or in its supervisor. Nothing means "cannot tell".
pub fn interference() -> Option<Interference> {
    // A write that finds no room goes unheard, so each look at a full layer counts.
    if isolation() == Some(Isolation::Overlay) && system::is_full() {
        count(Obstacle::Cap);
    }
    let counts =
        COUNTS.with(|counts| Some(counts.get()?.each_ref().map(|count| count.load(Ordering::SeqCst))))?;
    (counts[COMPLETE] != 0).then(|| Interference(std::array::from_fn(|kind| counts[kind])))
}

/// Under the overlay the shell's forks hide their memory from the process that counts, so they tell of their own
/// files and programs.
pub fn note_opening(path: &Path, flags: i32) {
    if isolation() == Some(Isolation::Overlay) {
        system::note_opening(path, flags);
    }
}

pub fn note_program(path: &Path) {
    if isolation() == Some(Isolation::Overlay) && is_privileged(path) {
        count(Obstacle::Privilege);
    }
}

/// Whether the program has the set-user-id or set-group-id bit.
pub(super) fn is_privileged(program: &Path) -> bool {
    program.metadata().is_ok_and(|file| file.mode() & 0o6000 != 0)
}
