//! Keeping the interface's own descriptors out of the way of shell code.

use std::{
    fs::File,
    io,
    os::fd::{AsFd, FromRawFd, OwnedFd},
};

use nix::{
    fcntl::{FcntlArg, fcntl},
    unistd::dup2_stdout,
};

use super::gate;

/// Above the descriptors that `{fd}>file` hands out in practice, and below macOS's default limit.
const HIGH_DESCRIPTOR: i32 = 200;
/// Above those that `3>file` can name.
const LOWEST_PRIVATE: i32 = 10;

/// A copy of `descriptor` that redirections do not meet and programs do not inherit.
pub fn set_aside(descriptor: impl AsFd) -> io::Result<OwnedFd> {
    let copy_from = |lowest| fcntl(descriptor.as_fd(), FcntlArg::F_DUPFD_CLOEXEC(lowest));
    let copy = copy_from(HIGH_DESCRIPTOR).or_else(|_| copy_from(LOWEST_PRIVATE))?;
    // SAFETY: `fcntl` has just made this descriptor, so nothing else owns it.
    Ok(unsafe { OwnedFd::from_raw_fd(copy) })
}

/// Sends standard output to `/dev/null`, and gives back where it went before.
pub fn take_output() -> io::Result<File> {
    gate::pass()?;
    let output = set_aside(io::stdout())?;
    dup2_stdout(File::options().write(true).open("/dev/null")?)?;
    Ok(output.into())
}
