//! The shell's own reads and writes, which a preview may hold.

use std::{
    io,
    os::fd::{AsRawFd, OwnedFd},
};

use super::{Shell, builtins::Call, messages::failed, redirect};
use crate::{
    error::Result,
    expand::Host,
    limits,
    os::{
        descriptor::{self, Mode},
        files, gate,
    },
    source::Span,
    syntax::tree::Redirection,
};

impl Shell {
    /// Reads one byte; none at the end of the input. In a preview, a read that could block or consume, or
    /// whose data is unknown, is recorded as held, noted in the taint, and fails as `gate::was_held` sees.
    pub(super) fn read_byte(&mut self, number: i32, call: &Call) -> io::Result<Option<u8>> {
        self.next_byte(number, &call.span)
    }

    /// Reads one line with its newline, and no more: the rest may be meant for another process.
    pub(super) fn read_line(&mut self, number: i32, span: &Span) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        while line.last() != Some(&b'\n')
            && let Some(byte) = self.next_byte(number, span)?
        {
            line.push(byte);
            if line.len() > limits::BYTES.most() {
                break;
            } else if byte != b'\n' {
                self.hasten_long_line(number, [b'\n'; 2], &mut line);
            }
        }
        Ok(line)
    }

    /// Now and then in a long `line`, adds all that is waiting before the next of `stops`. At one system call
    /// for each byte, `read </dev/zero` would take minutes to meet the limit.
    pub(super) fn hasten_long_line(&mut self, number: i32, stops: [u8; 2], line: &mut Vec<u8>) {
        const STRIDE: usize = 256;
        if line.is_empty() || !line.len().is_multiple_of(STRIDE) {
            return;
        }
        // One byte short of a stride, so that the next byte leads here again.
        let Some(mut waiting) = self.peek(number, line.len().min(1 << 16) - 1) else { return };
        waiting.truncate(memchr::memchr2(stops[0], stops[1], &waiting).unwrap_or(waiting.len()));
        let length = self.read_block(number, &mut waiting).unwrap_or(0);
        line.extend_from_slice(&waiting[..length]);
    }

    /// One real read. Traps run while it waits; it fails as interrupted if the command is to be abandoned.
    pub(super) fn read_block(&mut self, number: i32, block: &mut [u8]) -> io::Result<usize> {
        if self.has_signals_to_heed() && !self.carries_on_after_signals() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        loop {
            match self.read_beside_stages(number, block) {
                Err(error)
                    if error.kind() == io::ErrorKind::Interrupted && self.carries_on_after_signals() => {}
                result => return result,
            }
        }
    }

    /// Really opens a file. A named pipe makes it wait, with signals as in [`Shell::read_block`].
    pub(super) fn open_path(&mut self, path: &[u8], mode: Mode) -> io::Result<OwnedFd> {
        loop {
            match descriptor::open(path, mode) {
                Err(error)
                    if error.kind() == io::ErrorKind::Interrupted && self.carries_on_after_signals() => {}
                result => return result,
            }
        }
    }

    /// Really reads a file, up to its end or just past the limit on bytes. Signals are heeded while that waits.
    pub(super) fn read_path(&mut self, path: &[u8]) -> io::Result<Vec<u8>> {
        let most = limits::BYTES.most() + 1;
        if gate::is_closed() || files::stat(path).ok().is_none_or(|found| found.is_file()) {
            return descriptor::read_file(path, most);
        }
        let (file, mut contents, mut block) = (self.open_path(path, Mode::Read)?, Vec::new(), [0; 8192]);
        while contents.len() < most
            && let length @ 1.. = self.read_block(file.as_raw_fd(), &mut block)?
        {
            contents.extend_from_slice(&block[..length]);
        }
        Ok(contents)
    }

    /// Ends the command if a signal is why `outcome` failed.
    pub(super) fn unless_interrupted<T>(&mut self, outcome: io::Result<T>) -> Result<io::Result<T>> {
        if outcome.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {
            self.check_interrupt()?;
        }
        Ok(outcome)
    }

    /// Writes what a builtin has printed so far.
    pub(super) fn flush(&mut self, call: &mut Call) -> io::Result<()> {
        if call.output.is_empty() { Ok(()) } else { self.write(1, &std::mem::take(&mut call.output)) }
    }

    /// Writes the rest of what a builtin has printed. False if that fails it.
    ///
    /// Only the builtins that exist to print look for a write error, and they excuse a closed descriptor. The shell
    /// reports any other, unless the command's own `redirections` led to it: `pwd >/dev/full` is silent.
    pub(super) fn finish_output(&mut self, call: &mut Call, redirections: &[Redirection]) -> bool {
        let Err(error) = self.flush(call) else { return true };
        let message = failed("write error", &error);
        let fails =
            matches!(call.name, "echo" | "print" | "printf") && error.raw_os_error() != Some(libc::EBADF);
        if fails {
            self.complain(call, &message.message);
        } else if !redirections.iter().any(redirect::is_of_standard_output) {
            self.print_message(None, &message.message);
        }
        !fails
    }

    /// Prints `message` after the builtin's name, for a builtin that goes on to its next argument. As in zsh, it
    /// comes before all of the builtin's output.
    pub(super) fn complain(&mut self, call: &mut Call, message: impl AsRef<[u8]>) {
        self.print_message(Some(call.name), message.as_ref());
        call.complaint.get_or_insert_with(|| message.as_ref().into());
    }
}
