//! The question before `rm *`: RM_STAR_SILENT and RM_STAR_WAIT.

use std::{
    io,
    os::fd::{AsRawFd, RawFd},
    time::{Duration, Instant},
};

use super::{Shell, messages::aborted};
use crate::{
    error::Result,
    expand::Field,
    options::Opt,
    os::{descriptor, files, keyboard},
    text::quote,
};

const WAIT: Duration = Duration::from_secs(10);
const MOST_COUNTED: usize = 100;

impl Shell {
    /// Abandons the line unless the user agrees. The debugger shows what `rm` would get before it runs anything.
    pub(super) fn confirm_removal(&mut self, fields: &[Field]) -> Result<()> {
        let [name, operands @ ..] = fields else { return Ok(()) };
        if name.text.bytes() != b"rm" || !self.asks_before_removal() {
            return Ok(());
        }
        for Field { text, .. } in operands {
            let directory = match text.bytes() {
                _ if !self.expander().is_glob(text) => continue,
                b"*" => self.state.directories.current.clone(),
                b"/*" => "/".into(),
                [directory @ .., b'/', b'*'] => self.absolute(directory),
                _ => continue,
            };
            if !self.agrees_to_empty(&directory).unwrap_or(false) {
                // A signal that cut the question short would otherwise wait, and drop the next line.
                if let Ok(flow) = self.handle_signals() {
                    self.status_after(flow)?;
                }
                self.set_status(1);
                return Err(aborted());
            }
        }
        Ok(())
    }

    fn asks_before_removal(&self) -> bool {
        let is_typed = self.on(Opt::Interactive) && self.on(Opt::ShinStdin) && self.state.subshell_depth == 0;
        is_typed && !self.on(Opt::RmStarSilent) && !self.process.serves_debugger && self.is_real()
    }

    /// Without a terminal nobody can answer, which counts as no.
    fn agrees_to_empty(&mut self, directory: &[u8]) -> io::Result<bool> {
        let (amount, shown) = (self.amount_in(directory), quote::visible(directory, &self.state.options));
        let question = [b"zsh: sure you want to delete ", amount.as_bytes(), b" in ", &shown].concat();
        let Ok(device) = keyboard::open_terminal() else {
            self.print_error_text(&[&question[..], b" [yn]? "].concat());
            return Ok(false);
        };
        let terminal = device.as_raw_fd();
        let _mode = keyboard::Mode { single_keys: true, silent: true }.apply(terminal);
        descriptor::write_all(terminal, &question)?;
        if self.on(Opt::RmStarWait) {
            descriptor::write_all(terminal, b"? (waiting ten seconds)")?;
            self.ignore_keys(terminal, WAIT)?;
            descriptor::write_all(terminal, b"\n")?;
        }
        // What was typed ahead is no answer.
        self.ignore_keys(terminal, Duration::ZERO)?;
        descriptor::write_all(terminal, if self.on(Opt::Beep) { b" [yn]? \x07" } else { b" [yn]? " })?;
        let agrees = self.read_answer(terminal)?;
        descriptor::write_all(terminal, if agrees { b"y\n" } else { b"n\n" })?;
        Ok(agrees)
    }

    fn amount_in(&self, directory: &[u8]) -> String {
        let names = files::names_in(directory).unwrap_or_default();
        match names.iter().filter(|name| self.on(Opt::GlobDots) || !name.starts_with(b".")).count() {
            0 => "all the files".into(),
            1 => "the only file".into(),
            count @ ..=MOST_COUNTED => format!("all {count} files"),
            _ => format!("more than {MOST_COUNTED} files"),
        }
    }

    fn ignore_keys(&mut self, terminal: RawFd, time: Duration) -> io::Result<()> {
        let start = Instant::now();
        loop {
            match keyboard::wait_for_input(terminal, time.saturating_sub(start.elapsed())) {
                Ok(false) => return Ok(()),
                Ok(true) => drop(self.read_key_from(terminal)?),
                Err(error)
                    if error.kind() == io::ErrorKind::Interrupted && self.carries_on_after_signals() => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn read_answer(&mut self, terminal: RawFd) -> io::Result<bool> {
        loop {
            match self.read_key_from(terminal)? {
                b'y' | b'Y' => return Ok(true),
                b'n' | b'N' | b'\n' | b'\r' => return Ok(false),
                _ => {}
            }
        }
    }

    fn read_key_from(&mut self, terminal: RawFd) -> io::Result<u8> {
        let mut key = [0];
        match self.read_block(terminal, &mut key)? {
            0 => Err(io::ErrorKind::UnexpectedEof.into()),
            _ => Ok(key[0]),
        }
    }
}
