//! Knowing and ending the processes of a trial that has no process namespace.
//!
//! Each of them is in a process group that the first process was told of before it formed, and holds a
//! [`Lifeline`] for.

use std::{
    collections::HashMap,
    os::fd::{AsRawFd, FromRawFd, OwnedFd},
    thread,
    time::{Duration, Instant},
};

use nix::{
    errno::Errno,
    fcntl::{FcntlArg, OFlag, fcntl},
    unistd::{self, getpgid},
};

use crate::os::{
    process::{self, Patience, Pid},
    sandbox::{LINGER, linux::init::all_processes},
};

/// The same on every architecture that has trials, and missing from the `libc` crate.
const F_SETSIG: i32 = 10;

/// A pipe whose ends report any activity by sending SIGKILL to a process group. Closing either end is activity,
/// so the kernel kills the group when the holder dies, even by `kill -9`. It never takes a later group with
/// the same id for this one.
struct Lifeline {
    reader: OwnedFd,
    writer: OwnedFd,
}

impl Lifeline {
    /// The group need not exist yet, only its leader. It is harmless until it is armed.
    fn to(group: Pid) -> nix::Result<Self> {
        let (reader, writer) = unistd::pipe()?;
        for end in [&reader, &writer] {
            control(end, F_SETSIG, libc::SIGKILL)?;
            control(end, libc::F_SETOWN, group.as_raw().wrapping_neg())?;
        }
        Ok(Self { reader, writer })
    }

    fn arm(&self) -> nix::Result<()> {
        let armed = || FcntlArg::F_SETFL(OFlag::O_ASYNC | OFlag::O_NONBLOCK);
        fcntl(&self.reader, armed()).and(fcntl(&self.writer, armed())).map(drop)
    }

    fn disarm(&self) {
        let _ = [&self.reader, &self.writer].map(|end| fcntl(end, FcntlArg::F_SETFL(OFlag::empty())));
    }

    fn has_members(&self) -> bool {
        control(&self.reader, libc::F_GETOWN, 0) != Ok(0)
    }

    fn kill(&self) {
        let _ = unistd::write(&self.writer, &[0]);
    }
}

fn control(end: &OwnedFd, command: i32, value: i32) -> nix::Result<i32> {
    // SAFETY: the commands used here take only an integer.
    Errno::result(unsafe { libc::fcntl(end.as_raw_fd(), command, value) })
}

#[derive(Default)]
pub struct Groups(HashMap<Pid, Lifeline>);

impl Groups {
    /// Makes the group that `leader` is about to form the trial's, if `is_inside` finds the leader to be.
    pub fn tie(&mut self, leader: Pid, is_inside: impl FnOnce(&Self) -> bool) -> nix::Result<()> {
        self.0.retain(|&group, lifeline| lifeline.has_members() || getpgid(Some(group)).is_ok());
        if self.0.get(&leader).is_some_and(Lifeline::has_members) {
            return Ok(());
        }
        let lifeline = Lifeline::to(leader)?;
        if !is_inside(self) {
            return Err(Errno::ESRCH);
        }
        lifeline.arm()?;
        // Parent and child both ask for a job's group, which may form at any moment after the first did.
        self.0.insert(leader, lifeline).inspect(Lifeline::disarm);
        Ok(())
    }

    pub fn have(&self, process: Pid) -> bool {
        getpgid(Some(process)).is_ok_and(|group| self.0.get(&group).is_some_and(Lifeline::has_members))
    }

    pub fn members(&self) -> impl Iterator<Item = Pid> {
        all_processes().filter(|&process| self.have(process))
    }

    /// Fails with EPERM for a process outside the trial.
    pub fn signal(&self, process: Pid, signal: i32) -> nix::Result<()> {
        // SAFETY: the call takes only integers.
        let number = Errno::result(unsafe { libc::syscall(libc::SYS_pidfd_open, process.as_raw(), 0) })?;
        // SAFETY: the descriptor is new, so nothing else owns it.
        let handle = unsafe { OwnedFd::from_raw_fd(number as i32) };
        // If the id passes on after this test, the handle still names the process that had it.
        if !self.have(process) {
            return getpgid(Some(process)).and(Err(Errno::EPERM));
        }
        let no_details = std::ptr::null::<libc::siginfo_t>();
        // SAFETY: the only pointer may be null.
        Errno::result(unsafe {
            libc::syscall(libc::SYS_pidfd_send_signal, handle.as_raw_fd(), signal, no_details, 0)
        })
        .map(drop)
    }

    /// Kills more than once, for a process that was changing groups just then.
    pub fn kill_and_reap(&self) {
        let deadline = Instant::now() + LINGER;
        while Instant::now() < deadline {
            match process::next_change(Patience::Poll) {
                Err(_) => return,
                Ok(Some(_)) => {}
                Ok(None) => {
                    self.0.values().for_each(Lifeline::kill);
                    thread::sleep(Duration::from_micros(500));
                }
            }
        }
    }
}
