//! A program on a pseudo-terminal, and the moment at which each of its frames arrives.

use std::{
    ffi::OsStr,
    fs::File,
    io::{self, Read, Write},
    num::NonZeroU16,
    os::fd::AsFd,
    path::Path,
    process::Child,
    sync::mpsc::{self, Receiver},
    thread,
    time::{Duration, Instant},
};

use pty_process::{
    Size,
    blocking::{Command, Pty},
};

use crate::scratch::Scratch;

const ROWS: NonZeroU16 = NonZeroU16::new(40).unwrap();
const COLUMNS: NonZeroU16 = NonZeroU16::new(140).unwrap();
const END_OF_FRAME: &[u8] = b"\x1b[?2026l";
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Terminal {
    pub started: Instant,
    pty: Pty,
    child: Child,
    /// Each piece of output, with the time at which it was read. A frame's end also ends a piece.
    output: Receiver<(Instant, Vec<u8>)>,
    parser: vt100::Parser,
}

impl Terminal {
    pub fn open(
        scratch: &Scratch,
        directory: &Path,
        program: impl AsRef<OsStr>,
        arguments: &[&str],
    ) -> io::Result<Self> {
        scratch.check_interrupt()?;
        let (pty, device) = pty_process::blocking::open().map_err(io::Error::other)?;
        pty.resize(Size::new(ROWS.get(), COLUMNS.get())).map_err(io::Error::other)?;
        let command = Command::new(program).args(arguments).env_clear().envs(scratch.environment());
        let output = read_in_background(pty.as_fd().try_clone_to_owned()?.into());
        let started = Instant::now();
        let child = command.current_dir(directory).spawn(device).map_err(io::Error::other)?;
        Ok(Self { started, pty, child, output, parser: vt100::Parser::new(ROWS, COLUMNS, 0) })
    }

    /// Gives the time just before the keys went out.
    pub fn press(&mut self, keys: &str) -> io::Result<Instant> {
        let now = Instant::now();
        self.pty.write_all(keys.as_bytes()).map(|()| now)
    }

    /// Answers the question about its colours, as a real terminal does.
    fn take(&mut self, piece: &[u8]) {
        self.parser.process(piece);
        if piece.windows(3).any(|window| window == b"\x1b[c") {
            let _ =
                self.pty.write_all(b"\x1b]10;rgb:ffff/ffff/ffff\x07\x1b]11;rgb:0000/0000/0000\x07\x1b[?62c");
        }
    }

    pub fn shows(&self, text: &str) -> bool {
        self.parser.screen().rows(0, COLUMNS.get()).any(|row| row.contains(text))
    }

    /// When the next frame was whole, if it comes within `patience`.
    pub fn next_frame(&mut self, patience: Duration) -> Option<Instant> {
        loop {
            let (arrived, piece) = self.output.recv_timeout(patience).ok()?;
            self.take(&piece);
            if piece.ends_with(END_OF_FRAME) {
                return Some(arrived);
            }
        }
    }

    /// When the output arrived that put `text` on the screen.
    pub fn wait_for(&mut self, text: &str) -> io::Result<Instant> {
        let deadline = Instant::now() + PATIENCE;
        while let Ok((arrived, piece)) =
            self.output.recv_timeout(deadline.saturating_duration_since(Instant::now()))
        {
            self.take(&piece);
            if self.shows(text) {
                return Ok(arrived);
            }
        }
        Err(io::Error::other(format!("no {text:?} on the screen:\n{}", self.parser.screen().contents())))
    }

    /// Takes frames until none has come for `quiet`, and tells when the last did.
    pub fn settle(&mut self, quiet: Duration) -> Option<Instant> {
        std::iter::from_fn(|| self.next_frame(quiet)).last()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn read_in_background(mut terminal: File) -> Receiver<(Instant, Vec<u8>)> {
    let (sender, output) = mpsc::channel();
    thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(length @ 1..) = terminal.read(&mut buffer) {
            let (now, mut start) = (Instant::now(), 0);
            let ends =
                memchr::memmem::find_iter(&buffer[..length], END_OF_FRAME).map(|at| at + END_OF_FRAME.len());
            for end in ends.chain([length]) {
                let _ = sender.send((now, buffer[std::mem::replace(&mut start, end)..end].to_vec()));
            }
        }
    });
    output
}
