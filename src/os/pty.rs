//! The pseudo-terminal on which the debugger's shell runs.

use std::{
    fs::File,
    io,
    os::{
        fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd},
        unix::net::UnixStream,
    },
    time::Instant,
};

use nix::{
    errno::Errno,
    poll::{PollFd, PollFlags, PollTimeout, poll},
    pty::{Winsize, openpty},
    sys::termios::{self, FlushArg, InputFlags, SetArg, Termios},
    unistd::{dup2_stdin, setsid},
};

use super::{gate, terminal::set_aside};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub rows: u16,
    pub columns: u16,
}

/// Both ends are closed on exec.
pub struct Pty {
    pub controller: File,
    pub device: OwnedFd,
}

pub fn open(size: Size) -> io::Result<Pty> {
    gate::pass()?;
    let ends = openpty(&window(size), None)?;
    let mut modes = termios::tcgetattr(&ends.slave)?;
    // So that Backspace erases a whole character in a program such as `cat`.
    modes.input_flags |= InputFlags::IUTF8;
    termios::tcsetattr(&ends.slave, SetArg::TCSANOW, &modes)?;
    Ok(Pty { controller: ends.master.try_clone()?.into(), device: ends.slave.try_clone()? })
}

/// The kernel tells the program in the foreground with SIGWINCH.
pub fn resize(controller: &File, size: Size) -> io::Result<()> {
    gate::pass()?;
    let window = window(size);
    // SAFETY: TIOCSWINSZ only reads one `winsize`, which outlives the call.
    Errno::result(unsafe { libc::ioctl(controller.as_raw_fd(), libc::TIOCSWINSZ, &raw const window) })?;
    Ok(())
}

/// For a process started with a socket as standard input and a pseudo-terminal as standard output:
/// makes that terminal its input and its controlling terminal, and gives back the socket.
pub fn move_in() -> io::Result<UnixStream> {
    gate::pass()?;
    let socket = UnixStream::from(set_aside(io::stdin())?);
    socket.local_addr()?;
    setsid()?;
    // SAFETY: TIOCSCTTY takes an integer and touches no memory of this process.
    Errno::result(unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCSCTTY as _, 0) })?;
    dup2_stdin(io::stdout())?;
    Ok(socket)
}

/// The modes of the terminal on standard input.
pub struct Modes(Termios);

impl Modes {
    pub fn save() -> io::Result<Self> {
        Ok(Self(termios::tcgetattr(io::stdin())?))
    }

    pub fn restore(&self) -> io::Result<()> {
        gate::pass()?;
        Ok(termios::tcsetattr(io::stdin(), SetArg::TCSANOW, &self.0)?)
    }
}

pub fn discard_unread_input() -> io::Result<()> {
    gate::pass()?;
    Ok(termios::tcflush(io::stdin(), FlushArg::TCIFLUSH)?)
}

/// Waits until `first` or `second` can be read, or until `deadline`. Tells whether `first` can.
pub fn wait_for_either(first: impl AsFd, second: Option<BorrowedFd>, deadline: Instant) -> io::Result<bool> {
    let watch = |descriptor| PollFd::new(descriptor, PollFlags::POLLIN);
    let mut watched: Vec<_> = [first.as_fd()].into_iter().chain(second).map(watch).collect();
    loop {
        let left = deadline.saturating_duration_since(Instant::now());
        match poll(&mut watched, PollTimeout::try_from(left).unwrap_or(PollTimeout::MAX)) {
            Err(Errno::EINTR) => {}
            result => return Ok(result? > 0 && watched[0].any().unwrap_or(true)),
        }
    }
}

fn window(size: Size) -> Winsize {
    Winsize { ws_row: size.rows, ws_col: size.columns, ws_xpixel: 0, ws_ypixel: 0 }
}
