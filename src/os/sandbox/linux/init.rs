//! The first process of a trial: it enters the isolation, starts the line, answers the calls that the line's
//! filter asks about, and watches the caps.

use std::{
    fs::{self, File},
    io::{self, Write},
    os::fd::{AsFd, AsRawFd, OwnedFd},
    time::{Duration, Instant},
};

use nix::{
    poll::{PollFd, PollFlags, PollTimeout, poll},
    sys::{
        signal::{SigSet, Signal},
        signalfd::{SfdFlags, SignalFd},
    },
    unistd::setsid,
};
use serde::{Deserialize, Serialize};

use super::listener::{Call, Listener, Reply};
use crate::{
    budgets::trial::PROCESSES,
    os::{
        descriptor, gate, platform,
        process::{self, Patience, Pid},
        sandbox::{INSIDE, Isolation, LINGER, OrRefuse, RESOURCES, Refusal, Stop, interference},
    },
};

const BETWEEN_COUNTS: Duration = Duration::from_millis(10);

/// What an isolation does in the first process of a trial, and in the line's.
pub trait Confinement {
    const ISOLATION: Isolation;
    /// What a system needs for it, as a remedy.
    const NEEDS: &str;

    /// Confines the first process, and with it all that follow.
    fn enter(&mut self) -> Result<(), Refusal>;
    /// Confines the line further. Gives the listener of its filter, if that has one.
    fn confine_line(&self) -> io::Result<Option<OwnedFd>>;
    /// The line leads a session, and runs only if this succeeds.
    fn admit(&mut self, _line: Pid) -> io::Result<()> {
        Ok(())
    }
    fn answer(&mut self, call: &Call) -> Reply;
    fn count_processes(&self) -> usize;
    /// Ends whatever the end of the first process would leave behind.
    fn clear(&mut self) {}
}

/// The writing ends of the pipes to the supervisor.
pub struct Ends {
    pub stdout: OwnedFd,
    pub stderr: OwnedFd,
    pub side: OwnedFd,
    pub report: OwnedFd,
}

#[derive(Serialize, Deserialize)]
pub struct Ending {
    pub status: Option<i32>,
    pub stop: Option<Stop>,
}

pub fn live(mut confinement: impl Confinement, ends: Ends, time: Duration, work: impl FnOnce() -> i32) -> ! {
    let ending = see_out(&mut confinement, &ends, time, work);
    confinement.clear();
    let report = postcard::to_stdvec(&ending).unwrap_or_default();
    process::exit(File::from(ends.report).write_all(&report).is_err().into())
}

fn see_out<C: Confinement>(
    confinement: &mut C,
    ends: &Ends,
    time: Duration,
    work: impl FnOnce() -> i32,
) -> Result<Ending, Refusal> {
    confinement.enter()?;
    replace_descriptors(ends).or_refuse("close the inherited descriptors", C::NEEDS)?;
    die_with_supervisor(&ends.report);
    let awaited = SigSet::from_iter([Signal::SIGCHLD, Signal::SIGTERM]);
    let signals =
        awaited.thread_block().and_then(|()| SignalFd::with_flags(&awaited, SfdFlags::SFD_NONBLOCK));
    let signals = signals.or_refuse("watch for signals", RESOURCES)?;
    let (socket, lines_socket) = descriptor::socket_pair().or_refuse("make a pair of sockets", RESOURCES)?;
    let Some(line) = process::fork().or_refuse("start a process", RESOURCES)? else {
        become_line(confinement, &ends.side, lines_socket, work)
    };
    drop(lines_socket);
    let listener = Listener::take_over(&socket).or_refuse("filter the system calls", C::NEEDS)?;
    confinement.admit(line).or_refuse("tie the line's life to the trial's", C::NEEDS)?;
    if listener.is_some() && can_read_children() {
        interference::declare_complete();
    }
    File::from(socket).write_all(&[0]).or_refuse("start the line", RESOURCES)?;
    Ok(Watch { confinement, signals, listener, line, status: None, deadline: Instant::now() + time }.run())
}

fn replace_descriptors(ends: &Ends) -> io::Result<()> {
    descriptor::install(&File::open("/dev/null")?.into(), 0)?;
    descriptor::install(&ends.stdout, 1)?;
    descriptor::install(&ends.stderr, 2)?;
    descriptor::close_all_except(&[0, 1, 2, ends.side.as_raw_fd(), ends.report.as_raw_fd()]);
    Ok(())
}

/// The supervisor may have no id in this namespace, so only its pipe can show that it has died already.
fn die_with_supervisor(report: &OwnedFd) {
    platform::die_with_parent();
    if poll(&mut [PollFd::new(report.as_fd(), PollFlags::empty())], PollTimeout::ZERO) != Ok(0) {
        process::exit(1);
    }
}

/// Yama can keep even a parent from the memory in which a call has its path.
fn can_read_children() -> bool {
    !matches!(fs::read("/proc/sys/kernel/yama/ptrace_scope").as_deref(), Ok([b'2' | b'3', ..]))
}

fn become_line<C: Confinement>(
    confinement: &C,
    side: &OwnedFd,
    socket: OwnedFd,
    work: impl FnOnce() -> i32,
) -> ! {
    descriptor::close_all_except(&[0, 1, 2, side.as_raw_fd(), socket.as_raw_fd()]);
    gate::open();
    // `kill 0` reaches a whole process group, even its members in other namespaces.
    let alone = setsid().and_then(|_| SigSet::empty().thread_set_mask());
    let listener = alone.map_err(io::Error::from).and_then(|()| confinement.confine_line());
    let is_admitted = Listener::hand_over(listener, &socket).is_ok()
        && descriptor::read(socket.as_raw_fd(), &mut [0]).is_ok_and(|length| length == 1);
    if !is_admitted {
        process::exit(1);
    }
    drop(socket);
    INSIDE.set(Some((C::ISOLATION, side.as_raw_fd())));
    process::exit(work())
}

struct Watch<'a, C> {
    confinement: &'a mut C,
    signals: SignalFd,
    listener: Option<Listener>,
    line: Pid,
    status: Option<i32>,
    deadline: Instant,
}

impl<C: Confinement> Watch<'_, C> {
    fn run(mut self) -> Ending {
        let mut next_count = Instant::now() + BETWEEN_COUNTS;
        let stop = loop {
            if self.serve_until_signal() && (self.is_cancelled() || !self.has_children_left()) {
                break None;
            }
            let now = Instant::now();
            if now >= self.deadline {
                break Some(if self.status.is_some() { Stop::Background } else { Stop::Time });
            }
            if now >= next_count {
                if self.confinement.count_processes() > PROCESSES.get() {
                    break Some(Stop::Processes);
                }
                next_count = Instant::now() + BETWEEN_COUNTS;
            }
        };
        Ending { status: self.status, stop }
    }

    /// Waits a moment for a call, which it answers, or a signal. True if there is a signal.
    fn serve_until_signal(&mut self) -> bool {
        let sources = [self.signals.as_fd()].into_iter().chain(self.listener.as_ref().map(Listener::ready));
        let mut watched: Vec<_> = sources.map(|source| PollFd::new(source, PollFlags::POLLIN)).collect();
        let _ = poll(&mut watched, BETWEEN_COUNTS.as_millis() as u16);
        let is_ready = |index: usize| {
            watched
                .get(index)
                .and_then(PollFd::revents)
                .is_some_and(|events| events.contains(PollFlags::POLLIN))
        };
        if let Some(listener) = self.listener.as_ref().filter(|_| is_ready(1)) {
            listener.answer_one(|call| self.confinement.answer(call));
        }
        is_ready(0)
    }

    /// Takes the signals that have come. Process 1 of a namespace is not the line's to cancel.
    fn is_cancelled(&self) -> bool {
        let arrived = std::iter::from_fn(|| self.signals.read_signal().ok().flatten());
        let requests = arrived.filter(|signal| signal.ssi_signo == libc::SIGTERM as u32).count();
        requests > 0 && C::ISOLATION == Isolation::ReadOnly
    }

    /// Reaps those that have ended.
    fn has_children_left(&mut self) -> bool {
        loop {
            match process::next_change(Patience::Poll) {
                Err(_) => return false,
                Ok(None) => return true,
                Ok(Some((child, change, _))) if child == self.line && change.has_ended() => {
                    self.status = Some(change.code());
                    self.deadline = self.deadline.min(Instant::now() + LINGER);
                }
                Ok(Some(_)) => {}
            }
        }
    }
}

/// Every process that `/proc` shows.
pub fn all_processes() -> impl Iterator<Item = Pid> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok().map(Pid::from_raw))
}
