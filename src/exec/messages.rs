//! Printing errors with zsh's prefix, and passing them on or catching them.

use std::io;

use bstr::{BString, ByteVec};

use super::{Flow, Lines, Shell, Unwinding};
use crate::{
    error::{Error, ErrorKind, Result},
    options::Opt,
    os::descriptor,
    source::Span,
    text::quote,
};

pub(super) fn aborted() -> Error {
    Error::of_kind(ErrorKind::Aborted, "aborted")
}

/// `no such file or directory: name`
pub(super) fn system_error(error: &io::Error, subject: impl AsRef<[u8]>) -> Error {
    Error::about(&descriptor::describe(error), subject)
}

/// `fork failed: resource temporarily unavailable`
pub(super) fn failed(what: &str, error: &io::Error) -> Error {
    Error::about(what, descriptor::describe(error))
}

impl Shell {
    /// Moves `$LINENO` to the code at `span`.
    pub(super) fn arrive_at(&mut self, span: &Span) {
        match self.surroundings.lines {
            Lines::Absolute => self.state.line = span.line(),
            Lines::After(first) => self.state.line = span.line().saturating_sub(first),
            Lines::Frozen => {}
        }
    }

    /// For the substitution at `span`, whose first line counts as that of its command, even far down a here-document.
    pub(super) fn counting_from<T>(&mut self, span: &Span, work: impl FnOnce(&mut Self) -> T) -> T {
        let skipped =
            span.line().checked_sub(self.state.line).filter(|_| self.surroundings.lines != Lines::Frozen);
        let lines = skipped.map_or(Lines::Frozen, Lines::After);
        self.within(|inside| inside.lines = lines, work)
    }

    /// Whether the code now running is that of the script or of standard input itself, which has no name but `$0`.
    pub(super) fn is_at_top_of_input(&self) -> bool {
        self.state.frames.is_empty() && self.state.eval_context.first() == Some(&"toplevel")
    }

    /// Prints `script:builtin:line: message`. Typed code has neither a script nor a line.
    pub(super) fn print_message(&mut self, builtin: Option<&str>, message: &[u8]) {
        self.has_complained = true;
        if !self.is_redirected(2) {
            let whole =
                || builtin.map_or(message.to_vec(), |name| [name.as_bytes(), b": ", message].concat());
            self.tell_watcher(|watcher, shell| watcher.complained(shell.position(), &whole()));
        }
        let is_typed = self.on(Opt::ShinStdin) && self.surroundings.functions == 0;
        let mut text = BString::default();
        match (is_typed, builtin) {
            (true, Some(_)) => {}
            (true, None) => text.push_str("zsh:"),
            (false, _) => text.push_str([self.name_in_messages().as_slice(), b":"].concat()),
        }
        if let Some(builtin) = builtin {
            text.push_str(format!("{builtin}:"));
        }
        if !is_typed && self.state.line > 0 {
            text.push_str(format!("{}:", self.state.line));
        }
        text.push(b' ');
        text.push_str(quote::visible(message, &self.state.options));
        text.push(b'\n');
        self.print_error_text(&text);
    }

    /// A script's own commands go by `$0`, even if that has been changed.
    fn name_in_messages(&self) -> BString {
        self.is_at_top_of_input()
            .then(|| self.state.scalar("0"))
            .flatten()
            .unwrap_or_else(|| self.state.script_name.clone())
    }

    /// A failure to write to standard error has nowhere to be reported.
    pub(super) fn print_error_text(&mut self, text: &[u8]) {
        if text.is_empty() {
            return;
        }
        let mut whole = std::mem::take(&mut self.unfinished_xtrace);
        whole.extend_from_slice(text);
        let _ = self.write(2, &whole);
    }

    /// Prints the complaints that the state has gathered, such as those of WARN_CREATE_GLOBAL.
    #[inline]
    pub(super) fn print_warnings(&mut self) {
        if !self.state.warnings.is_empty() {
            self.print_each_warning();
        }
    }

    #[cold]
    fn print_each_warning(&mut self) {
        for warning in std::mem::take(&mut self.state.warnings) {
            self.print_message(None, &warning.message);
        }
    }

    /// Prints an error after which the line goes on. It is the line's error unless the line hides it.
    pub(super) fn report(&mut self, error: &Error) {
        if !self.is_redirected(2) {
            self.tracer.error(error);
        }
        self.print_message(None, &error.message);
    }

    /// Prints an error that abandons the line, unless that is already done, and gives what to pass on.
    pub(super) fn abort(&mut self, error: Error) -> Error {
        self.abort_in(None, error)
    }

    /// After `(exit 3)`, the status of `print ${x!}` is still 3.
    pub(super) fn abort_keeping_failure(&mut self, error: Error) -> Error {
        let (status, passed_on) = (self.state.status, self.abort(error));
        if self.unwinding.is_none() && self.state.code_of(status) != 0 {
            self.state.status = status;
        }
        passed_on
    }

    /// For the few errors that do not touch `$?`, even if it is 0: `(local n=$((1/0)))` succeeds.
    pub(super) fn abort_keeping_status(&mut self, error: Error) -> Error {
        let (status, is_new) = (self.state.status, error.kind == ErrorKind::Failure);
        let passed_on = self.abort_keeping_failure(error);
        if is_new {
            (self.state.status, self.error_keeps_status) = (status, true);
        }
        passed_on
    }

    pub(super) fn abort_in(&mut self, builtin: Option<&str>, error: Error) -> Error {
        if error.kind == ErrorKind::Aborted {
            return error;
        }
        if !self.is_redirected(2) {
            self.tracer.error(&error);
        }
        self.print_earlier(&error);
        self.print_message(builtin, &error.message);
        self.set_status(1);
        self.error_keeps_status = false;
        if error.kind == ErrorKind::Required && !self.on(Opt::Interactive) {
            self.exit_for_missing_parameter();
            self.unwinding = Some(Unwinding::Exit);
        }
        self.last_error = Some(error);
        aborted()
    }

    fn print_earlier(&mut self, error: &Error) {
        let Some(earlier) = &error.earlier else { return };
        let line = self.state.line;
        if error.named_line.is_some() {
            self.arrive_at_mistake(earlier);
        }
        self.print_earlier(earlier);
        self.print_message(None, &earlier.message);
        self.state.line = line;
    }

    /// Reports a syntax error on the line where it was found. The status of a command that has just failed stays.
    pub(super) fn abort_parsing(&mut self, error: Error) -> Error {
        self.arrive_at_mistake(&error);
        self.abort_keeping_failure(self.state.noting_version(error))
    }

    /// The same for code that no more input can complete.
    pub(super) fn abort_final_parsing(&mut self, error: Error) -> Error {
        let line = self.state.line;
        // Without EVAL_LINENO too, the mistake is on a line of the code that `eval` was given.
        let counts = self.surroundings.lines == Lines::Frozen && !self.surroundings.in_trap;
        self.within(
            |inside| inside.lines = if counts { Lines::Absolute } else { inside.lines },
            |shell| shell.arrive_at_mistake(&error),
        );
        let passed_on = self.abort(error.into_failure());
        if counts {
            self.state.line = line;
        }
        passed_on
    }

    pub(super) fn arrive_at_mistake(&mut self, error: &Error) {
        if let Some(line) =
            crate::syntax::line_in_message(error).filter(|_| self.surroundings.lines != Lines::Frozen)
        {
            self.state.line = line;
        }
    }

    /// Stops an error, as `eval` does, and gives nothing in its place. An interrupt is passed on.
    pub(super) fn catch(&mut self, result: Result<Flow>) -> Result<Option<Flow>> {
        let error = match result {
            Ok(flow) => return Ok(Some(flow)),
            Err(error) => self.abort(error),
        };
        if std::mem::take(&mut self.error_keeps_status) && self.state.status.shown() == 0 {
            self.set_status(1);
        }
        match self.unwinding {
            Some(Unwinding::Interrupt | Unwinding::Suspension) => Err(error),
            Some(Unwinding::Exit) => {
                self.unwinding = None;
                Ok(Some(Flow::Exit))
            }
            None => Ok(None),
        }
    }

    /// Ends a whole line or fork: nothing is passed on. Gives nothing if an error abandoned it.
    pub(super) fn settle(&mut self, result: Result<Flow>) -> Option<Flow> {
        let flow = self.catch(result).ok().flatten();
        self.unwinding = None;
        if flow.is_none() && self.state.status.shown() == 0 {
            self.set_status(1);
        }
        if let (None, Some(error)) = (flow, &self.last_error) {
            self.tracer.error(error);
        }
        flow
    }

    /// [`Shell::settle`] for a fork, `-c` or a typed line, which [`Shell::abort_keeping_status`] can end with 0.
    pub(super) fn settle_keeping_status(&mut self, result: Result<Flow>) -> Option<Flow> {
        let kept = (result.is_err() && self.error_keeps_status).then_some(self.state.status);
        let flow = self.settle(result);
        self.state.status = kept.filter(|_| flow.is_none()).unwrap_or(self.state.status);
        flow
    }

    /// For code whose caller has no way to pass on a [`Flow`].
    pub(super) fn status_after(&mut self, flow: Flow) -> Result<crate::state::Status> {
        if flow == Flow::Exit {
            self.unwinding = Some(Unwinding::Exit);
            return Err(aborted());
        }
        Ok(self.state.status)
    }

    pub(super) fn interrupt(&mut self, status: i32) -> Error {
        self.set_status(status);
        self.unwinding = Some(Unwinding::Interrupt);
        self.last_error = None;
        aborted()
    }
}
