//! A process in the middle of a pipe, which counts what goes through and keeps the start of it.
//!
//! The two ends must not notice. So it holds no data of its own, its two pipes together have the room of one,
//! and it ends as soon as the reader has: `yes | head -1` still gives `yes` its SIGPIPE.

use std::{
    io,
    os::fd::{AsFd, AsRawFd, OwnedFd},
    sync::atomic::Ordering::SeqCst,
};

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

use super::{
    descriptor, gate,
    process::{self, Pid},
    signals::Postponed,
    tally::Tally,
};

const KEPT: usize = 16 << 10;
/// A pipe that has any room takes this much without blocking.
const BLOCK: usize = 4 << 10;
const HALF_A_PIPE: usize = 32 << 10;
/// How often, in milliseconds, an idle relay looks whether it is being waited for.
const GLANCE: u8 = 5;
/// More than a pipe holds. What comes after that is from a writer in the background.
const LAST_BLOCKS: usize = 256;

/// The places in a [`Record`].
const BYTES: usize = 0;
const NEWLINES: usize = 1;
const ENDS_IN_TEXT: usize = 2;
const IS_AWAITED: usize = 3;
const TEXT: usize = 4;
const WORD: usize = size_of::<u64>();

/// In shared memory, so that it can be read while the relay still runs.
type Record = Tally<{ TEXT + KEPT / WORD }>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sink {
    /// A new pipe, to which only the relay writes.
    Own,
    /// One to which later commands write too. All must be through before they start.
    Shared,
}

pub struct Tap {
    pub relay: Pid,
    record: Box<Record>,
    /// Reaches its end when the relay has caught up.
    answer: OwnedFd,
}

impl Tap {
    /// Also gives the end to write to in the place of `sink`, which must be a pipe.
    pub fn start(sink: &OwnedFd, kind: Sink) -> io::Result<(Self, OwnedFd)> {
        gate::pass()?;
        let (source, answer, record) = (descriptor::pipe()?, descriptor::pipe()?, Box::new(Record::zeroed()));
        halve(&source.writer);
        if kind == Sink::Own {
            halve(sink);
        }
        // In the relay they stay postponed, SIGPIPE among them.
        let _postponed = Postponed::all();
        let Some(relay) = process::fork()? else {
            descriptor::close_all_except(&[&source.reader, sink, &answer.writer].map(AsRawFd::as_raw_fd));
            Relay { source: &source.reader, sink, record: &record }.serve(kind, answer.writer);
            process::exit(0)
        };
        Ok((Self { relay, record, answer: answer.reader }, source.writer))
    }

    /// Waits until what has been written so far is through, or until a signal makes the caller give up.
    pub fn catch_up(&self, gives_up: impl Fn() -> bool) {
        self.record[IS_AWAITED].store(1, SeqCst);
        let is_interrupted = |error: io::Error| error.kind() == io::ErrorKind::Interrupted;
        while !gives_up() && descriptor::read(self.answer.as_raw_fd(), &mut [0]).is_err_and(is_interrupted) {}
    }

    pub fn bytes(&self) -> u64 {
        self.record[BYTES].load(SeqCst)
    }

    pub fn lines(&self) -> u64 {
        self.record[NEWLINES].load(SeqCst) + self.record[ENDS_IN_TEXT].load(SeqCst)
    }

    pub fn text(&self) -> Vec<u8> {
        let length = self.bytes().min(KEPT as u64) as usize;
        self.record[TEXT..].iter().flat_map(|word| word.load(SeqCst).to_le_bytes()).take(length).collect()
    }
}

struct Relay<'a> {
    source: &'a OwnedFd,
    sink: &'a OwnedFd,
    record: &'a Record,
}

enum Turn {
    Moved,
    NoData,
    NoRoom,
    Ended,
}

impl Relay<'_> {
    fn serve(&self, kind: Sink, answer: OwnedFd) {
        let (mut answer, mut blocks_left) = (Some(answer), LAST_BLOCKS);
        loop {
            let is_awaited = self.record[IS_AWAITED].load(SeqCst) > 0;
            let has_caught_up = match self.turn(answer.as_ref().map(|_| GLANCE).into()) {
                Turn::Ended => return,
                Turn::NoData => true,
                Turn::NoRoom => kind == Sink::Own,
                Turn::Moved => {
                    blocks_left = blocks_left.saturating_sub(is_awaited.into());
                    blocks_left == 0
                }
            };
            answer.take_if(|_| is_awaited && has_caught_up);
        }
    }

    fn turn(&self, patience: PollTimeout) -> Turn {
        let sink = |events| PollFd::new(self.sink.as_fd(), events);
        if poll(&mut [sink(PollFlags::POLLOUT)], patience) == Ok(0) {
            return Turn::NoRoom;
        }
        let mut ends = [PollFd::new(self.source.as_fd(), PollFlags::POLLIN), sink(PollFlags::empty())];
        if poll(&mut ends, patience) == Ok(0) {
            return Turn::NoData;
        }
        if ends[1].any().unwrap_or(true) {
            return self.end_without_reader();
        }
        let mut block = [0; BLOCK];
        let Ok(length @ 1..) = descriptor::read(self.source.as_raw_fd(), &mut block) else {
            return Turn::Ended;
        };
        self.note(&block[..length]);
        match descriptor::write_all(self.sink.as_raw_fd(), &block[..length]) {
            Ok(()) => Turn::Moved,
            Err(_) => self.end_without_reader(),
        }
    }

    /// What the writer has written still counts. Taking it from the pipe would let the writer go on.
    fn end_without_reader(&self) -> Turn {
        self.note(&descriptor::peek(self.source.as_raw_fd(), HALF_A_PIPE).unwrap_or_default());
        Turn::Ended
    }

    fn note(&self, bytes: &[u8]) {
        let (record, Some(&last)) = (self.record, bytes.last()) else { return };
        let start = record[BYTES].load(SeqCst).min(KEPT as u64) as usize;
        for (place, &byte) in (start..KEPT).zip(bytes) {
            record[TEXT + place / WORD].fetch_or(u64::from(byte) << (place % WORD * 8), SeqCst);
        }
        record[NEWLINES].fetch_add(memchr::memchr_iter(b'\n', bytes).count() as u64, SeqCst);
        record[ENDS_IN_TEXT].store((last != b'\n').into(), SeqCst);
        record[BYTES].fetch_add(bytes.len() as u64, SeqCst);
    }
}

fn halve(_pipe: &OwnedFd) {
    #[cfg(target_os = "linux")]
    let _ = nix::fcntl::fcntl(_pipe, nix::fcntl::FcntlArg::F_SETPIPE_SZ(HALF_A_PIPE as i32));
}

pub fn is_pipe(descriptor: &OwnedFd) -> bool {
    nix::sys::stat::fstat(descriptor).is_ok_and(|found| found.st_mode & libc::S_IFMT == libc::S_IFIFO)
}
