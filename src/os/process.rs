//! Starting, replacing and waiting for processes, and handing the terminal to them.

use std::{
    ffi::CString,
    io,
    os::fd::{AsFd, AsRawFd, OwnedFd},
    time::Duration,
};

use bstr::BString;
pub use nix::unistd::Pid;
use nix::{
    errno::Errno,
    sys::termios::{self, SetArg, Termios},
    unistd::{self, ForkResult},
};

use super::{descriptor, files, gate, sandbox};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    Stopped(i32),
    Exited(i32),
    Killed { signal: i32, dumped_core: bool },
}

impl Status {
    /// As `$?` shows it.
    pub fn code(self) -> i32 {
        match self {
            Self::Running => 0,
            Self::Exited(code) => code,
            Self::Stopped(signal) | Self::Killed { signal, .. } => 128 + signal,
        }
    }

    pub fn has_ended(self) -> bool {
        matches!(self, Self::Exited(_) | Self::Killed { .. })
    }

    fn from_raw(raw: i32) -> Self {
        if libc::WIFEXITED(raw) {
            Self::Exited(libc::WEXITSTATUS(raw))
        } else if libc::WIFCONTINUED(raw) {
            Self::Running
        } else if libc::WIFSTOPPED(raw) {
            Self::Stopped(libc::WSTOPSIG(raw))
        } else {
            Self::Killed { signal: libc::WTERMSIG(raw), dumped_core: libc::WCOREDUMP(raw) }
        }
    }
}

/// The resources that a process has used.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub user: Duration,
    pub system: Duration,
    pub peak_kilobytes: i64,
    pub major_faults: i64,
    pub minor_faults: i64,
    pub blocks_read: i64,
    pub blocks_written: i64,
    pub voluntary_switches: i64,
    pub forced_switches: i64,
}

impl Usage {
    pub fn of_shell() -> Self {
        Self::of(libc::RUSAGE_SELF)
    }

    pub fn of_children() -> Self {
        Self::of(libc::RUSAGE_CHILDREN)
    }

    fn of(who: i32) -> Self {
        let mut raw = empty_usage();
        // SAFETY: the pointer is to a live `rusage`.
        unsafe { libc::getrusage(who, &mut raw) };
        Self::from_raw(&raw)
    }

    fn from_raw(raw: &libc::rusage) -> Self {
        let duration = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
        Self {
            user: duration(raw.ru_utime),
            system: duration(raw.ru_stime),
            peak_kilobytes: raw.ru_maxrss / if cfg!(target_os = "macos") { 1024 } else { 1 },
            major_faults: raw.ru_majflt,
            minor_faults: raw.ru_minflt,
            blocks_read: raw.ru_inblock,
            blocks_written: raw.ru_oublock,
            voluntary_switches: raw.ru_nvcsw,
            forced_switches: raw.ru_nivcsw,
        }
    }
}

fn empty_usage() -> libc::rusage {
    // SAFETY: `rusage` holds only integers.
    unsafe { std::mem::zeroed() }
}

/// Gives the child's id in the parent, and nothing in the child.
///
/// The shell process has one thread whenever it forks, so the child may do anything the parent could.
pub fn fork() -> io::Result<Option<Pid>> {
    // SAFETY: no other thread exists to hold a lock across the fork.
    Ok(match unsafe { unistd::fork() }? {
        ForkResult::Parent { child } => Some(child),
        ForkResult::Child => None,
    })
}

/// Ends a fork without running the destructors of what it shares with its parent.
pub fn exit(status: i32) -> ! {
    // SAFETY: _exit has no preconditions.
    unsafe { libc::_exit(status) }
}

/// Replaces this process. Returns only the reason why it could not.
pub fn replace_with(program: &[u8], arguments: &[BString], environment: &[BString]) -> io::Error {
    if let Err(held) = gate::pass() {
        return held;
    }
    sandbox::note_program(files::path(program));
    let terminated = |text: &[u8]| CString::new(descriptor::before_nul(text)).unwrap_or_default();
    let list = |texts: &[BString]| texts.iter().map(|text| terminated(text)).collect::<Vec<_>>();
    let Err(error) = unistd::execve(&terminated(program), &list(arguments), &list(environment));
    error.into()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    Block,
    Poll,
}

/// The next change in any child. A signal makes a blocked wait fail as interrupted.
pub fn next_change(patience: Patience) -> io::Result<Option<(Pid, Status, Usage)>> {
    let flags =
        libc::WUNTRACED | libc::WCONTINUED | if patience == Patience::Poll { libc::WNOHANG } else { 0 };
    let (mut status, mut usage) = (0, empty_usage());
    // SAFETY: both pointers are to live values of the right types.
    let child = Errno::result(unsafe { libc::wait4(-1, &mut status, flags, &mut usage) })?;
    Ok((child != 0).then(|| (Pid::from_raw(child), Status::from_raw(status), Usage::from_raw(&usage))))
}

/// For a process that is not a child of this one, and that its parent may not have reaped yet.
pub fn has_ended(process: Pid) -> bool {
    // On macOS a zombie has no group.
    unistd::getpgid(Some(process)).is_err() || super::platform::is_zombie(process)
}

pub fn own_id() -> Pid {
    unistd::getpid()
}

pub fn parent_id() -> Pid {
    unistd::getppid()
}

pub fn own_group() -> Pid {
    unistd::getpgrp()
}

/// Parent and child both call this, so that neither has to wait for the other.
pub fn join_group(process: Pid, group: Pid) -> io::Result<()> {
    gate::pass()?;
    Ok(unistd::setpgid(process, group)?)
}

/// BG_NICE
pub fn lower_priority() {
    // SAFETY: nice touches no memory.
    unsafe { libc::nice(5) };
}

/// The controlling terminal, on which the shell does job control.
pub struct Terminal(OwnedFd);

pub type TerminalModes = Termios;

impl Terminal {
    /// The terminal on standard input, if this process is in its foreground.
    pub fn on_standard_input() -> Option<Self> {
        gate::pass().ok()?;
        let descriptor = descriptor::duplicate(0).ok()?;
        (unistd::tcgetpgrp(descriptor.as_fd()).ok()? == own_group()).then_some(Self(descriptor))
    }

    pub fn give_to(&self, group: Pid) -> io::Result<()> {
        gate::pass()?;
        Ok(unistd::tcsetpgrp(self.0.as_fd(), group)?)
    }

    pub fn write(&self, text: &[u8]) -> io::Result<()> {
        gate::pass()?;
        descriptor::write_all(self.0.as_raw_fd(), text)
    }

    pub fn modes(&self) -> Option<TerminalModes> {
        termios::tcgetattr(self.0.as_fd()).ok()
    }

    pub fn set_modes(&self, modes: &TerminalModes) -> io::Result<()> {
        gate::pass()?;
        Ok(termios::tcsetattr(self.0.as_fd(), SetArg::TCSADRAIN, modes)?)
    }
}
