//! Saying where the trial, and not the line, is the cause of what happened.

use std::{io, path::PathBuf};

use bstr::ByteSlice;

use super::{Interference, Isolation, Obstacle, Settings, Stop};
use crate::budgets::trial::{DISK, PROCESSES};
use crate::os::{
    descriptor,
    sandbox::{Aftermath, LINGER, View},
};

/// Errors that a trial causes, recognised by the system's wording in what the line complained of.
const SYMPTOMS: [(i32, &str); 7] = [
    (
        libc::EOVERFLOW,
        "\"Value too large\" comes from the trial, not the command: it cannot change a file whose owner or group is not your own.",
    ),
    (
        libc::EXDEV,
        "\"Cross-device link\" may come from the trial, where an existing directory can be moved only by copying it, as mv does.",
    ),
    (
        libc::EROFS,
        "\"Read-only file system\" may come from the trial, where /dev, /proc and /sys are read-only.",
    ),
    (
        libc::EBUSY,
        "\"Busy\" may come from the trial, where each directory beside a mount point is itself one, and cannot be removed or renamed.",
    ),
    (libc::ENETUNREACH, "A trial has no network."),
    (libc::ECONNREFUSED, "A trial cannot connect to anything outside it."),
    (libc::ESRCH, "A trial cannot see or signal the processes outside it."),
];

pub fn about(
    isolation: Isolation,
    interference: Option<Interference>,
    aftermath: &Aftermath,
    settings: &Settings,
    unread: &[PathBuf],
) -> Vec<String> {
    let complaints = aftermath.stderr.bytes.to_ascii_lowercase();
    let was_met = |code| {
        complaints.contains_str(descriptor::describe(&io::Error::from_raw_os_error(code)).to_lowercase())
    };
    let mut notes = Vec::from_iter(aftermath.stop.map(|stop| stopped(stop, settings)));
    if isolation == Isolation::Overlay {
        notes.extend(about_overlay(&aftermath.view, was_met));
    }
    let mut met = Vec::from_iter(interference.unwrap_or_default().since(Interference::default()));
    // Where nothing is counted, the filter itself kills such a program.
    if interference.is_none() && aftermath.status == Some(128 + libc::SIGSYS) {
        met.push(Obstacle::ForeignProgram);
    }
    notes
        .extend(met.into_iter().filter_map(|obstacle| about_obstacle(isolation, obstacle)).map(String::from));
    if !settings.closed.is_empty() && (was_met(libc::EBADF) || complaints.contains_str("bad file")) {
        let numbers: Vec<_> = settings.closed.iter().map(i32::to_string).collect();
        notes.push(format!("The shell's open descriptors ({}) are closed in a trial.", numbers.join(", ")));
    }
    notes.extend(
        unread.first().map(|path| format!("The list of changes is incomplete: {path:?} could not be read.")),
    );
    notes
}

fn about_overlay(view: &View, was_met: impl Fn(i32) -> bool) -> Vec<String> {
    let mut notes = Vec::new();
    if view.is_full || was_met(libc::ENOSPC) {
        notes.push(format!("A trial has room for only {} MiB of new and changed files.", DISK.get() >> 20));
    }
    if view.lacks_marks && (was_met(libc::EIO) || was_met(libc::EOPNOTSUPP)) {
        notes.push(
            "Before Linux 6.6, a trial cannot put a new directory in the place of a removed one.".into(),
        );
    }
    notes.extend(SYMPTOMS.iter().filter(|(code, _)| was_met(*code)).map(|(_, note)| note.to_string()));
    notes
}

fn about_obstacle(isolation: Isolation, obstacle: Obstacle) -> Option<&'static str> {
    Some(match obstacle {
        Obstacle::ForeignProgram => {
            "A 32-bit program was killed: a trial runs only those of the system's own architecture."
        }
        Obstacle::Privilege => "A set-user-id program, such as sudo, gains no privileges in a trial.",
        // There the other counts include calls that succeeded, and the symptoms say more.
        _ if isolation == Isolation::Overlay => return None,
        Obstacle::Write => "This trial is read-only, and refused a change to a file.",
        Obstacle::Lock => "This trial is read-only, and refused a lock on a file.",
        Obstacle::Network => "A trial has no network.",
        Obstacle::LocalSocket => "A trial cannot connect to anything outside it.",
        Obstacle::Device => "This trial refused the use of the terminal, a device or a FIFO.",
        Obstacle::Process => "A trial cannot signal, change or look into the processes outside it.",
        Obstacle::Cap => "This trial had no room for another process group.",
        Obstacle::OtherCall => "This trial refused a system call that it does not know to be harmless.",
    })
}

fn stopped(stop: Stop, settings: &Settings) -> String {
    let what = match stop {
        Stop::Time => format!("The trial was stopped after {} s", settings.time.as_secs_f64()),
        Stop::Processes => format!("The trial was stopped at more than {} processes", PROCESSES.get()),
        Stop::Background => {
            format!("Background processes were stopped {} s after the line ended", LINGER.as_secs())
        }
    };
    format!("{what}. A real run would go on, and may change more.")
}
