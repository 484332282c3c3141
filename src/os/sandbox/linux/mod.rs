//! A trial's three processes.
//!
//! The caller becomes the supervisor, which collects the output. Its child is the first process of the trial
//! ([`init`]), and that one's child runs the line.

mod filter;
mod init;
mod listener;
mod overlay;
mod privileges;
mod read_only;

use std::{
    fs::File,
    io::{self, Read},
    os::fd::{AsFd, OwnedFd},
    path::PathBuf,
    time::Duration,
};

use nix::{
    errno::Errno,
    poll::{PollFd, PollFlags, PollTimeout, poll},
    sys::{
        signal::{SigSet, Signal},
        wait::waitpid,
    },
};

use self::{init::Confinement, overlay::Overlay, read_only::ReadOnly};
pub use self::{
    overlay::{is_full, mark_of, note_opening},
    read_only::memory_files,
};
use super::{Aftermath, Captured, Isolation, OrRefuse, RESOURCES, Refusal, View, interference};
use crate::os::{descriptor, process};

/// How much of what is written to the side channel is kept.
const SIDE_CHANNEL_BYTES: usize = 64 << 20;

/// Runs `work` in a trial, and only if every part of the isolation is in place. The line is likely to write
/// in `places`.
///
/// This process never gets its own view of the system back, so it must be a fork made for the purpose. SIGTERM
/// to its group ends a read-only trial in good order.
pub fn run(
    isolation: Isolation,
    time: Duration,
    places: &[PathBuf],
    work: impl FnOnce() -> i32,
) -> Result<Aftermath, Refusal> {
    match isolation {
        Isolation::Overlay => {
            let (overlay, view) = Overlay::prepare(places)?;
            let aftermath = supervise(overlay, time, work)?;
            Ok(Aftermath { view: View { is_full: is_full(), ..view }, ..aftermath })
        }
        Isolation::ReadOnly => supervise(ReadOnly::prepare()?, time, work),
    }
}

fn supervise(
    confinement: impl Confinement,
    time: Duration,
    work: impl FnOnce() -> i32,
) -> Result<Aftermath, Refusal> {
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
        init::live(confinement, ends, time, work)
    };
    let _ = SigSet::from(Signal::SIGTERM).thread_block();
    drop((stdout.writer, stderr.writer, side.writer, report.writer));
    let [stdout, stderr, side_channel, report] = collect(readers);
    while waitpid(first, None) == Err(Errno::EINTR) {}
    let report: Result<init::Ending, Refusal> = postcard::from_bytes(&report.bytes)
        .map_err(|_| io::Error::other("its first process was killed"))
        .or_refuse("finish the trial", "The system may be short of memory.")?;
    let init::Ending { status, stop } = report?;
    Ok(Aftermath { status, stop, stdout, stderr, side_channel, view: View::default() })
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
