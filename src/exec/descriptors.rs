//! What the shell remembers about its descriptors. `preview/world.rs` works on the descriptors themselves.

use std::{collections::BTreeSet, io};

use bstr::BString;

pub(super) use super::preview::Handle;
use super::{Shell, command::Pipes};
use crate::{
    error::Result,
    os::{descriptor::Pipe, process::Pid},
};

#[derive(Default)]
pub(super) struct Descriptors {
    /// What each redirection in force has replaced, oldest first.
    pub replaced: Vec<(i32, Option<Handle>)>,
    /// The processes that copy for the multios in force.
    pub helpers: Vec<Pid>,
    /// Opened by `{name}>file`.
    pub named: BTreeSet<i32>,
    /// Opened by `zsystem flock`.
    pub locks: BTreeSet<i32>,
    /// The shell's ends of the pipes to and from the coprocess.
    pub coprocess: Option<Pipe<i32>>,
    /// Whether a redirection of standard error was in force when this fork began.
    pub errors_were_redirected: bool,
}

pub(super) fn bad_descriptor() -> io::Error {
    io::Error::from_raw_os_error(libc::EBADF)
}

impl Shell {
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

    pub(super) fn close(&mut self, number: i32) {
        self.descriptors.locks.remove(&number);
        let _ = self.install(number, None);
    }

    pub(super) fn temporary_prefix(&self) -> BString {
        self.state.scalar("TMPPREFIX").unwrap_or_else(|| "/tmp/zsh".into())
    }

    /// Replaces the shell's ends of the coprocess, and gives the new coprocess's own.
    pub(super) fn open_coprocess(&mut self) -> Result<Pipes> {
        self.close_coprocess();
        let (ours, theirs) = self.make_coprocess_pipes()?;
        self.descriptors.coprocess = Some(ours);
        Ok(Pipes { input: Some(theirs.reader), output: Some(theirs.writer), in_fork: true })
    }

    pub(super) fn close_coprocess(&mut self) {
        if let Some(ends) = self.descriptors.coprocess.take() {
            self.close(ends.reader);
            self.close(ends.writer);
        }
    }
}
