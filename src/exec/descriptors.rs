//! The shell's table of descriptors: the process's own in a real run, and a simulated one in a preview.

use std::{
    collections::BTreeSet,
    io,
    os::fd::{AsRawFd, OwnedFd},
};

use bstr::BString;

use super::{Shell, command::Pipes, messages::failed, preview::Channel};
use crate::{
    error::Result,
    os::{
        descriptor::{self, Pipe},
        process::Pid,
    },
};

/// Something open that has no number of the user's.
pub(super) enum Handle {
    Real(OwnedFd),
    Simulated(Channel),
}

#[derive(Default)]
pub(super) struct Descriptors {
    /// What each redirection in force has replaced, oldest first.
    pub replaced: Vec<(i32, Option<Handle>)>,
    /// The processes that copy for the multios in force.
    pub helpers: Vec<Pid>,
    /// Opened by `{name}>file`.
    pub named: BTreeSet<i32>,
    /// The shell's ends of the pipes to and from the coprocess.
    pub coprocess: Option<Pipe<i32>>,
    /// Whether a redirection of standard error was in force when this fork began.
    pub errors_were_redirected: bool,
}

pub(super) fn bad_descriptor() -> io::Error {
    io::Error::from_raw_os_error(libc::EBADF)
}

impl Shell {
    pub(super) fn is_open(&self, number: i32) -> bool {
        match &self.simulation {
            Some(simulation) => simulation.table.contains_key(&number),
            None => descriptor::is_open(number),
        }
    }

    pub(super) fn is_terminal(&self, number: i32) -> bool {
        match &self.simulation {
            Some(simulation) => simulation.table.get(&number).is_some_and(Channel::is_terminal),
            None => descriptor::is_terminal(number),
        }
    }

    pub(super) fn is_redirected(&self, number: i32) -> bool {
        (number == 2 && self.descriptors.errors_were_redirected)
            || self.descriptors.replaced.iter().any(|(replaced, _)| *replaced == number)
    }

    pub(super) fn has_helpers(&self) -> bool {
        !self.descriptors.helpers.is_empty()
    }

    /// The descriptor that `print -p` writes to.
    pub(super) fn coprocess_input(&self) -> Option<i32> {
        self.descriptors.coprocess.as_ref().map(|ends| ends.writer)
    }

    /// The descriptor that `read -p` reads from.
    pub(super) fn coprocess_output(&self) -> Option<i32> {
        self.descriptors.coprocess.as_ref().map(|ends| ends.reader)
    }

    pub(super) fn handle_of(&self, number: i32) -> io::Result<Handle> {
        match &self.simulation {
            Some(simulation) => {
                simulation.table.get(&number).cloned().map(Handle::Simulated).ok_or_else(bad_descriptor)
            }
            None => descriptor::duplicate(number).map(Handle::Real),
        }
    }

    /// Makes `number` lead to `handle`, or closes it.
    pub(super) fn install(&mut self, number: i32, handle: Option<&Handle>) -> io::Result<()> {
        match (&mut self.simulation, handle) {
            (Some(simulation), Some(Handle::Simulated(channel))) => {
                drop(simulation.table.insert(number, channel.clone()))
            }
            (Some(simulation), _) => drop(simulation.table.remove(&number)),
            (None, Some(Handle::Real(source))) => descriptor::install(source, number)?,
            (None, _) => descriptor::close(number),
        }
        Ok(())
    }

    pub(super) fn close(&mut self, number: i32) {
        let _ = self.install(number, None);
    }

    /// Gives `handle` a number of 10 or more, which programs inherit.
    pub(super) fn publish(&mut self, handle: Handle) -> i32 {
        match (handle, &mut self.simulation) {
            (Handle::Real(real), _) => descriptor::publish(real),
            (Handle::Simulated(channel), Some(simulation)) => simulation.add(channel),
            (Handle::Simulated(_), None) => -1,
        }
    }

    /// Takes the number that zsh has for the code that it is reading, so that `{name}>file` gets the same one as there.
    pub(super) fn reserve_descriptor(&self) -> Option<OwnedFd> {
        self.simulation
            .is_none()
            .then(|| descriptor::open(b"/dev/null", descriptor::Mode::Read).ok())
            .flatten()
    }

    pub(super) fn make_pipe(&self) -> Result<Pipe<Handle>> {
        if let Some(simulation) = &self.simulation {
            let buffer = simulation.pipe();
            return Ok(Pipe { reader: Handle::Simulated(buffer.clone()), writer: Handle::Simulated(buffer) });
        }
        let pipe = descriptor::pipe().map_err(|error| failed("pipe failed", &error))?;
        Ok(Pipe { reader: Handle::Real(pipe.reader), writer: Handle::Real(pipe.writer) })
    }

    pub(super) fn temporary_prefix(&self) -> BString {
        self.state.scalar("TMPPREFIX").unwrap_or_else(|| "/tmp/zsh".into())
    }

    /// Replaces the shell's ends of the coprocess, and gives the new coprocess's own.
    pub(super) fn open_coprocess(&mut self) -> Result<Pipes> {
        self.close_coprocess();
        if let Some(simulation) = &mut self.simulation {
            let end = || Channel::outside("the coprocess");
            self.descriptors.coprocess =
                Some(Pipe { reader: simulation.add(end()), writer: simulation.add(end()) });
            return Ok(Pipes {
                input: Some(Handle::Simulated(end())),
                output: Some(Handle::Simulated(end())),
                in_fork: true,
            });
        }
        let pipe = || descriptor::pipe().map_err(|error| failed("pipe failed", &error));
        let (to, from) = (pipe()?, pipe()?);
        self.descriptors.coprocess =
            Some(Pipe { reader: from.reader.as_raw_fd(), writer: to.writer.as_raw_fd() });
        // `close_coprocess` closes them by number.
        std::mem::forget((from.reader, to.writer));
        Ok(Pipes {
            input: Some(Handle::Real(to.reader)),
            output: Some(Handle::Real(from.writer)),
            in_fork: true,
        })
    }

    pub(super) fn close_coprocess(&mut self) {
        if let Some(ends) = self.descriptors.coprocess.take() {
            self.close(ends.reader);
            self.close(ends.writer);
        }
    }
}
