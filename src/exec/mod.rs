//! Running commands: lists, pipelines, redirections, functions, jobs and traps.

mod builtins;
mod condition;
mod streams;

use std::io;

use bstr::BString;

use crate::{
    error::{Error, Result},
    expand::{Expander, Host},
    source::Span,
    state::State,
    syntax::tree::{Nested, ProcessKind},
    text::Text,
    trace::{Budget, Trace, Tracer},
};

pub struct Shell {
    pub state: State,
    tracer: Tracer,
}

/// How a command ended. Its status is in `State::status`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Next,
    Break(usize),
    Continue(usize),
    Return,
    Exit,
}

/// What happened to a line that really ran.
pub struct Ran {
    pub status: i32,
    /// The line asked the shell to exit.
    pub exited: bool,
    pub trace: Option<Trace>,
}

#[derive(Clone, Copy, Debug)]
pub struct PreviewSettings {
    pub budget: Budget,
    /// `--allow-run`: substitutions run for real.
    pub run_substitutions: bool,
}

/// A preview running in a fork. Dropping it kills the fork and everything that the fork started.
pub struct Preview {}

impl Preview {
    /// Becomes readable when [`Preview::finish`] would not block.
    pub fn ready(&self) -> Option<std::os::fd::BorrowedFd<'_>> {
        None
    }

    /// When [`Preview::finish`] stops waiting for a fork that is stuck.
    pub fn deadline(&self) -> std::time::Instant {
        std::time::Instant::now()
    }

    /// Waits for the trace. A fork that dies or passes the deadline gives a trace with an error.
    pub fn finish(self) -> Trace {
        Trace::default()
    }
}

impl Shell {
    /// A shell like `zsh -fi`. If standard input is its controlling terminal, it does job control there.
    pub fn interactive() -> Self {
        Self { state: State::from_environment(), tracer: Tracer::default() }
    }

    /// Runs `code` line by line as if typed, with history and aliases: `--setup`. Gives the first error
    /// that abandoned a line; later lines still run.
    pub fn run_setup(&mut self, _code: &[u8]) -> Result<()> {
        Err(Error::unsupported("running"))
    }

    /// `--source`
    pub fn run_file(&mut self, _path: &[u8]) -> Result<()> {
        Err(Error::unsupported("running"))
    }

    /// Really runs a typed line and adds it to the history. Errors go to standard error, and to the trace.
    pub fn run_typed(&mut self, _line: &[u8], _trace: Option<Budget>) -> Ran {
        Ran { status: 1, exited: false, trace: None }
    }

    /// Starts to preview a typed line. The process must have no other threads.
    pub fn preview(&mut self, _line: &[u8], _settings: PreviewSettings) -> io::Result<Preview> {
        Ok(Preview {})
    }

    /// Runs the exit hooks and traps, and hangs up on running jobs.
    pub fn shut_down(&mut self) {}

    fn expander(&mut self) -> Expander<'_> {
        Expander::new(self)
    }
}

impl Host for Shell {
    fn state(&self) -> &State {
        &self.state
    }

    fn state_mut(&mut self) -> &mut State {
        &mut self.state
    }

    fn tracer(&mut self) -> &mut Tracer {
        &mut self.tracer
    }

    fn command_output(&mut self, _code: &Nested, _span: &Span) -> Result<Text> {
        Err(Error::unsupported("command substitution"))
    }

    fn process_path(&mut self, _kind: ProcessKind, _code: &Nested, _span: &Span) -> Result<Text> {
        Err(Error::unsupported("process substitution"))
    }

    fn run_code(&mut self, _code: &[u8], _context: &'static str, _span: &Span) -> Result<i32> {
        Err(Error::unsupported("running"))
    }

    fn call_function(&mut self, _name: &[u8], _arguments: Vec<BString>) -> Result<Option<i32>> {
        Err(Error::unsupported("running"))
    }

    fn warn(&mut self, _error: Error) {}

    fn check_interrupt(&mut self) -> Result<()> {
        Ok(())
    }
}
