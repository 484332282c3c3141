//! What expansion asks of the shell.

use bstr::BString;

use super::{Flow, Lines, Shell};
use crate::{
    error::{Error, Result},
    expand::Host,
    os::signals,
    source::{Origin, Source, Span},
    state::State,
    syntax::{
        Context,
        tree::{List, Nested, ProcessKind},
    },
    text::Text,
    trace::Tracer,
};

impl Shell {
    /// Runs shell code in the middle of a command, which afterwards is where it was.
    fn interject(&mut self, work: impl FnOnce(&mut Self) -> Result<Flow>) -> Result<i32> {
        let (line, start, substitution_status) =
            (self.state.line, self.state.taint.command_start(), self.substitution_status);
        let flow = self.tested(work);
        // To decide it would make an outcome for each file of `*(e:'grep -q x $REPLY':)`.
        if self.state.status.is_held() {
            self.state.taint.note_unknown_read();
            self.set_status(0);
        }
        (self.state.line, self.substitution_status) = (line, substitution_status);
        self.state.taint.resume_command(start);
        self.status_after(flow?).map(|status| self.state.code_of(status))
    }

    pub(super) fn parse_code(&self, code: &[u8], span: &Span) -> Result<List> {
        let source = Source::new(code, Origin::Evaluated { at: Some(span.clone()) });
        Context::new(self.state.grammar()).parse_all(&source.whole()).map_err(Error::into_failure)
    }

    /// Gives the status of `list`, and leaves `$?` as it was.
    pub(super) fn run_parsed(&mut self, list: &List, context: &'static str) -> Result<i32> {
        let outer_status = self.state.status;
        let status = self.within(
            |inside| (inside.borrowed_code, inside.lines) = (true, Lines::Frozen),
            |shell| shell.interject(|shell| shell.in_context(context, |shell| shell.run_list(list))),
        )?;
        self.state.status = outer_status;
        Ok(status)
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

    fn command_output(&mut self, code: &Nested, span: &Span) -> Result<Text> {
        self.substitute_command(code, span)
    }

    fn process_path(&mut self, kind: ProcessKind, code: &Nested, span: &Span) -> Result<Text> {
        self.substitute_process(kind, code, span)
    }

    fn run_code(&mut self, code: &[u8], context: &'static str, span: &Span) -> Result<i32> {
        let list = self.parse_code(code, span)?;
        self.run_parsed(&list, context)
    }

    fn call_function(&mut self, name: &[u8], arguments: Vec<BString>) -> Result<Option<i32>> {
        let Some(function) = self.function(name).cloned() else { return Ok(None) };
        let outer_status = self.state.status;
        let status =
            self.interject(|shell| shell.call(name, function, arguments, &super::code::nowhere()))?;
        self.state.status = outer_status;
        Ok(Some(status))
    }

    fn call_function_as(&mut self, name: &[u8], zero: &[u8], arguments: Vec<BString>) -> Result<Option<i32>> {
        self.next_argument_zero = (zero != name).then(|| zero.into());
        let status = self.call_function(name, arguments);
        self.next_argument_zero = None;
        status
    }

    fn warn(&mut self, error: Error) {
        self.print_message(None, &error.message);
    }

    fn held_writes(&self) -> Vec<BString> {
        self.written_files()
    }

    fn writes_are_contained(&self) -> bool {
        self.writes_have_no_side_effect()
    }

    fn job_count(&self) -> usize {
        self.state.taint.note_jobs_read();
        self.jobs.table.len()
    }

    fn check_interrupt(&mut self) -> Result<()> {
        self.heed_interrupt()
    }

    fn note_walk(&mut self, names: usize, began: Option<std::time::Instant>) -> Result<bool> {
        self.heed_walk(names, began)
    }

    fn may_fail(&mut self, span: &Span) -> Result<()> {
        match self.expands_without_error(span) {
            true => Ok(()),
            false => Err(Error::about("cannot expand", span.text())),
        }
    }
}

impl Shell {
    pub(super) fn must_handle_signals(&mut self) -> bool {
        self.heed_alert();
        let ends_command = |signal| self.is_pending_untrapped(signal);
        (signals::any_pending() && (ends_command(signals::SIGINT) || ends_command(signals::SIGHUP)))
            || self.trap_abandons_command()
    }
}
