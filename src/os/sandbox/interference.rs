//! Counting the times that the isolation refused or altered something, so that a program's own failure can be
//! told from one that the trial may have caused.

use std::{cell::OnceCell, sync::atomic::Ordering};

use serde::{Deserialize, Serialize};

use crate::os::tally::Tally;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Obstacle {
    /// A change to a file was refused.
    Write,
    /// A lock on a file, or a new file named `*.lock`, was refused. `git status` does as well without.
    Lock,
    Network,
    /// A Unix socket that exists, such as Docker's. The C library's name cache is left out.
    LocalSocket,
    /// The terminal, another device or a FIFO. Bash tries the terminal whenever it starts.
    Device,
    /// A process outside the trial was looked for or aimed at.
    Process,
    /// A set-user-id program, such as `sudo`, started without its privileges.
    Privilege,
    /// The room for files is used up.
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

thread_local! {
    static COUNTS: OnceCell<Tally<KINDS>> = const { OnceCell::new() };
}

/// From now on this process and its forks share their counts.
pub(super) fn start_counting() {
    COUNTS.with(|counts| drop(counts.set(Tally::zeroed())));
}

/// The counts so far, in any fork of the shell inside a trial. Nothing means "cannot tell".
pub fn interference() -> Option<Interference> {
    COUNTS
        .with(|counts| Some(Interference(counts.get()?.each_ref().map(|count| count.load(Ordering::SeqCst)))))
}
