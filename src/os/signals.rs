//! Naming, catching and sending signals. A caught signal is only noted, for the evaluator to poll.

use std::{
    io,
    sync::atomic::{AtomicI32, AtomicU64, AtomicUsize, Ordering},
};

pub use libc::{
    SIGALRM, SIGCHLD, SIGCONT, SIGHUP, SIGINT, SIGKILL, SIGPIPE, SIGQUIT, SIGSTOP, SIGTERM, SIGTSTP, SIGTTIN,
    SIGTTOU, SIGWINCH,
};
use nix::{
    errno::Errno,
    sys::signal::{self, SaFlags, SigAction, SigHandler, SigSet, SigmaskHow, Signal},
};

use super::{gate, process::Pid};

/// The highest signal that has a name.
pub const LAST: i32 = 31;

/// These say that something has changed, so twice is as good as once.
const MERGED: [i32; 5] = [SIGCHLD, SIGINT, SIGPIPE, SIGTSTP, SIGWINCH];

/// A bit for each signal that is waiting to be acted on.
static PENDING: AtomicU64 = AtomicU64::new(0);
/// The first [`ARRIVED`] of these give their order and their repeats. Zero stands for one that was forgotten.
static ARRIVALS: [AtomicI32; 128] = [const { AtomicI32::new(0) }; 128];
static ARRIVED: AtomicUsize = AtomicUsize::new(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disposition {
    Default,
    Ignore,
    Catch,
}

extern "C" fn note(signal: i32) {
    let is_repeat = PENDING.fetch_or(1 << signal, Ordering::Relaxed) & (1 << signal) != 0;
    if !(is_repeat && MERGED.contains(&signal))
        && let Some(place) = ARRIVALS.get(ARRIVED.fetch_add(1, Ordering::Relaxed))
    {
        place.store(signal, Ordering::Relaxed);
    }
}

/// Does nothing for a signal that cannot be caught, and in a preview, whose alarm must stay deadly.
pub fn set(number: i32, disposition: Disposition) {
    let (Ok(signal), Ok(())) = (Signal::try_from(number), gate::pass()) else { return };
    let handler = match disposition {
        Disposition::Default => SigHandler::SigDfl,
        Disposition::Ignore => SigHandler::SigIgn,
        Disposition::Catch => SigHandler::Handler(note),
    };
    // SAFETY: the handler only updates atomics.
    let _ = unsafe { signal::sigaction(signal, &SigAction::new(handler, SaFlags::empty(), SigSet::all())) };
}

pub fn is_ignored(number: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`.
    let mut current: libc::sigaction = unsafe { std::mem::zeroed() };
    // SAFETY: without a new action, the call only fills in `current`.
    let is_known = unsafe { libc::sigaction(number, std::ptr::null(), &raw mut current) } == 0;
    is_known && current.sa_sigaction == libc::SIG_IGN
}

pub fn any_pending() -> bool {
    PENDING.load(Ordering::Relaxed) != 0
}

/// In the order of their arrival. Those that found the list full come last, once each.
pub fn take_pending() -> Vec<i32> {
    let _postponed = Postponed::all();
    let listed = ARRIVALS.iter().take(ARRIVED.load(Ordering::Relaxed));
    let (mut taken, mut seen) = (Vec::new(), 0u64);
    for signal in listed.map(|place| place.load(Ordering::Relaxed)).filter(|&signal| is_pending(signal)) {
        if seen & (1 << signal) == 0 || !MERGED.contains(&signal) {
            taken.push(signal);
        }
        seen |= 1 << signal;
    }
    taken.extend((1..=LAST).filter(|&signal| is_pending(signal) && seen & (1 << signal) == 0));
    forget_pending();
    taken
}

pub fn is_pending(signal: i32) -> bool {
    PENDING.load(Ordering::Relaxed) & (1 << signal) != 0
}

/// Acts as if a signal that the shell catches had arrived.
pub fn simulate(signal: i32) {
    note(signal);
}

pub fn forget(signal: i32) {
    for place in &ARRIVALS {
        let _ = place.compare_exchange(signal, 0, Ordering::Relaxed, Ordering::Relaxed);
    }
    PENDING.fetch_and(!(1 << signal), Ordering::Relaxed);
}

pub fn forget_pending() {
    PENDING.store(0, Ordering::Relaxed);
    ARRIVED.store(0, Ordering::Relaxed);
}

/// Keeps signals waiting while it lives, so that none reaches a new fork before that has its own dispositions.
pub struct Postponed(SigSet);

impl Postponed {
    pub fn all() -> Self {
        Self(SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK).unwrap_or_else(|_| SigSet::empty()))
    }
}

impl Drop for Postponed {
    fn drop(&mut self) {
        let _ = self.0.thread_set_mask();
    }
}

/// A negative `target` is a process group.
pub fn send(target: Pid, signal: i32) -> io::Result<()> {
    gate::pass()?;
    // SAFETY: kill touches no memory.
    Errno::result(unsafe { libc::kill(target.as_raw(), signal) })?;
    Ok(())
}

pub fn send_to_group(group: Pid, signal: i32) -> io::Result<()> {
    send(Pid::from_raw(-group.as_raw()), signal)
}

/// Without `SIG`.
pub fn name(number: i32) -> Option<&'static str> {
    match Signal::try_from(number).ok()? {
        Signal::SIGABRT if cfg!(target_os = "linux") => Some("IOT"),
        Signal::SIGIO if cfg!(target_os = "linux") => Some("POLL"),
        signal => signal.as_str().strip_prefix("SIG"),
    }
}

/// The signal with this name, or with this other name for it.
pub fn number(name: &[u8]) -> Option<i32> {
    match name {
        b"ABRT" | b"IOT" => Some(libc::SIGABRT),
        b"IO" | b"POLL" => Some(libc::SIGIO),
        b"CLD" => Some(SIGCHLD),
        _ => (1..=LAST).find(|&number| self::name(number).is_some_and(|known| known.as_bytes() == name)),
    }
}

/// How a job's report words this signal.
pub fn description(signal: i32) -> &'static str {
    match signal {
        SIGHUP => "hangup",
        SIGINT => "interrupt",
        SIGQUIT => "quit",
        libc::SIGILL => "illegal hardware instruction",
        libc::SIGTRAP => "trace trap",
        libc::SIGABRT if name(signal) == Some("IOT") => "IOT instruction",
        libc::SIGABRT => "abort",
        libc::SIGBUS => "bus error",
        libc::SIGFPE => "floating point exception",
        SIGKILL => "killed",
        libc::SIGUSR1 => "user-defined signal 1",
        libc::SIGSEGV => "segmentation fault",
        libc::SIGUSR2 => "user-defined signal 2",
        SIGPIPE => "broken pipe",
        libc::SIGALRM => "alarm",
        SIGTERM => "terminated",
        SIGSTOP => "suspended (signal)",
        SIGTSTP => "suspended",
        SIGTTIN => "suspended (tty input)",
        SIGTTOU => "suspended (tty output)",
        libc::SIGXCPU => "cpu limit exceeded",
        libc::SIGXFSZ => "file size limit exceeded",
        libc::SIGVTALRM => "virtual time alarm",
        libc::SIGPROF => "profile signal",
        libc::SIGSYS => "invalid system call",
        _ => "unknown signal",
    }
}
