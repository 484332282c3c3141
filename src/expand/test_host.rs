//! A shell that runs nothing, for the unit tests of expansion.

use bstr::BString;

use super::Host;
use crate::{
    error::{Error, Result},
    source::Span,
    state::State,
    syntax::tree::{Nested, ProcessKind},
    text::Text,
    trace::Tracer,
};

#[derive(Default)]
pub struct TestHost {
    pub state: State,
    pub tracer: Tracer,
}

impl Host for TestHost {
    fn state(&self) -> &State {
        &self.state
    }

    fn state_mut(&mut self) -> &mut State {
        &mut self.state
    }

    fn tracer(&mut self) -> &mut Tracer {
        &mut self.tracer
    }

    /// Held, as in a preview.
    fn command_output(&mut self, _code: &Nested, span: &Span) -> Result<Text> {
        self.state.taint.note_unknown_read();
        Ok(Text::placeholder(span.text()))
    }

    fn process_path(&mut self, _kind: ProcessKind, code: &Nested, span: &Span) -> Result<Text> {
        self.command_output(code, span)
    }

    fn run_code(&mut self, _code: &[u8], _context: &'static str, _span: &Span) -> Result<i32> {
        Err(Error::unsupported("running code"))
    }

    fn call_function(&mut self, _name: &[u8], _arguments: Vec<BString>) -> Result<Option<i32>> {
        Ok(None)
    }

    fn job_count(&self) -> usize {
        0
    }

    fn warn(&mut self, _error: Error) {}

    fn check_interrupt(&mut self) -> Result<()> {
        Ok(())
    }
}
