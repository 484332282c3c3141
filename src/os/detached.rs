//! Descriptors that cross an exec on purpose, and a program that runs without a terminal.

use std::{
    fs::File,
    io,
    os::{
        fd::{AsRawFd, BorrowedFd, OwnedFd, RawFd},
        unix::process::CommandExt,
    },
    process::{Child, Command},
};

use nix::{
    errno::Errno,
    sys::signal::{Signal, killpg},
    unistd::{Pid, setsid},
};

use super::{descriptor, gate, platform, terminal};

/// Takes over a descriptor that this process was started with, so that no child inherits it.
pub fn adopt(number: RawFd) -> io::Result<File> {
    if number <= libc::STDERR_FILENO || !descriptor::is_open(number) {
        return Err(Errno::EBADF.into());
    }
    // SAFETY: the descriptor is open, and stays so until the borrow has ended.
    let copy = terminal::set_aside(unsafe { BorrowedFd::borrow_raw(number) })?;
    descriptor::close(number);
    Ok(copy.into())
}

/// A program in a session of its own. Dropping it kills it.
pub struct Detached {
    child: Child,
    kills_group: bool,
}

impl Detached {
    /// The program inherits `passed` under the number that it has here.
    pub fn start(mut command: Command, passed: OwnedFd) -> io::Result<Self> {
        gate::pass()?;
        let number = passed.as_raw_fd();
        let prepare = move || {
            setsid()?;
            platform::die_with_parent();
            // SAFETY: F_SETFD takes an integer and touches no memory.
            Errno::result(unsafe { libc::fcntl(number, libc::F_SETFD, 0) })?;
            Ok(())
        };
        // SAFETY: `prepare` makes only system calls that are safe after a fork, and does not allocate.
        let child = unsafe { command.pre_exec(prepare) }.spawn()?;
        Ok(Self { child, kills_group: true })
    }

    pub fn has_ended(&mut self) -> bool {
        !matches!(self.child.try_wait(), Ok(None))
    }

    /// Lets what the program has started in the background live on.
    pub fn spare_its_children(&mut self) {
        self.kills_group = false;
    }

    pub fn kill(&mut self) {
        // Until the program is reaped, no other group can have its number.
        if self.kills_group && !self.has_ended() {
            let _ = killpg(Pid::from_raw(self.child.id().cast_signed()), Signal::SIGKILL);
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Drop for Detached {
    fn drop(&mut self) {
        self.kill();
    }
}
