//! A trial's three processes.
//!
//! The caller becomes the supervisor: it enters new namespaces, builds the view and collects the output. Its
//! child is process 1 of the trial ([`init`]), whose end takes every other process with it. That one's child
//! runs the line. The mounts exist only in these processes' namespaces, so nothing is left to clean up.

mod init;
mod mounts;
mod namespaces;
mod plan;
mod privileges;
mod view;

use std::{
    env,
    fs::File,
    io::{self, Read},
    os::fd::{AsFd, OwnedFd},
    path::PathBuf,
    time::Duration,
};

use nix::{
    errno::Errno,
    poll::{PollFd, PollFlags, PollTimeout, poll},
    sys::wait::waitpid,
    unistd::getppid,
};

pub use self::mounts::mark_of;
use super::{Aftermath, Captured, Refusal, SIDE_CHANNEL_BYTES, interference};
use crate::os::{descriptor, platform, process};

const KERNEL: &str = "A trial needs Linux 5.12 or later with overlayfs and seccomp, and no security policy \
                      that forbids mounts in a user namespace.";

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

/// Runs `work` in a trial, and only if every part of the isolation is in place. The line is likely to write
/// in `places`.
///
/// This process never gets its own view of the system back, so it must be a fork made for the purpose.
pub fn run(time: Duration, places: &[PathBuf], work: impl FnOnce() -> i32) -> Result<Aftermath, Refusal> {
    const RESOURCES: &str = "Free some processes or descriptors.";
    let directory =
        env::current_dir().or_refuse("find the current directory", "Change to a directory that exists.")?;
    let parent = getppid();
    let identities = namespaces::enter()?;
    // A change of credentials can cancel the earlier request.
    platform::die_with_parent();
    if getppid() != parent {
        process::exit(1);
    }
    let places: Vec<_> =
        places.iter().chain([&directory]).filter_map(|place| plan::nearest_directory(place)).collect();
    let mut view = view::build(identities, &places)?;
    let pipe = || descriptor::pipe().or_refuse("make a pipe", RESOURCES);
    let (stdout, stderr, side, report) = (pipe()?, pipe()?, pipe()?, pipe()?);
    let output = crate::budgets::trial::OUTPUT.get();
    let readers = [
        (stdout.reader, output),
        (stderr.reader, output),
        (side.reader, SIDE_CHANNEL_BYTES),
        (report.reader, usize::MAX),
    ];
    interference::start_counting();
    let Some(first) = process::fork().or_refuse("start a process", RESOURCES)? else {
        drop(readers);
        let ends = init::Ends {
            stdout: stdout.writer,
            stderr: stderr.writer,
            side: side.writer,
            report: report.writer,
        };
        init::live(ends, &directory, time, work)
    };
    drop((stdout.writer, stderr.writer, side.writer, report.writer));
    let [stdout, stderr, side_channel, report] = collect(readers);
    while waitpid(first, None) == Err(Errno::EINTR) {}
    let report: Result<init::Ending, Refusal> = postcard::from_bytes(&report.bytes)
        .map_err(|_| io::Error::other("its first process was killed"))
        .or_refuse("finish the trial", "The system may be short of memory.")?;
    let init::Ending { status, stop } = report?;
    view.is_full = view::is_full();
    Ok(Aftermath { status, stop, stdout, stderr, side_channel, interference: interference(), view })
}

/// Reads each pipe to its end, and keeps as many bytes as it is paired with.
fn collect<const N: usize>(readers: [(OwnedFd, usize); N]) -> [Captured; N] {
    let mut captured = std::array::from_fn(|_| Captured::default());
    let mut open: Vec<_> =
        readers.into_iter().map(|(pipe, most)| (File::from(pipe), most)).zip(&mut captured).collect();
    let mut block = vec![0; 1 << 16];
    while !open.is_empty() {
        let mut watched: Vec<_> =
            open.iter().map(|((pipe, _), _)| PollFd::new(pipe.as_fd(), PollFlags::POLLIN)).collect();
        if poll(&mut watched, PollTimeout::NONE).is_err_and(|error| error != Errno::EINTR) {
            break;
        }
        let ready: Vec<_> = watched.iter().map(|pipe| pipe.any().unwrap_or(true)).collect();
        let mut ready = ready.into_iter();
        open.retain_mut(|((pipe, most), kept)| {
            ready.next() == Some(false) || read_block(pipe, &mut block, kept, *most)
        });
    }
    captured
}

/// False at the end of the pipe.
fn read_block(pipe: &mut File, block: &mut [u8], kept: &mut Captured, most: usize) -> bool {
    let Ok(length @ 1..) = pipe.read(block) else { return false };
    let fitting = length.min(most - kept.bytes.len());
    kept.bytes.extend_from_slice(&block[..fitting]);
    kept.omitted += (length - fitting) as u64;
    true
}
