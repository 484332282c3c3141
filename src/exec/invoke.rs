//! Handing a simple command's final arguments to a builtin, a function or a program.

use std::borrow::Cow;

use bstr::BString;

use super::{
    Flow, Shell,
    builtins::{Builtin, Call, Failure, Outcome, WhenUnknown},
    messages::aborted,
    preview::Effects,
    resolve::{Only, Resolved},
    simple::Ready,
};
use crate::{
    error::{Error, ErrorKind, Result},
    expand::assign::{Assigned, Prepared},
    options::Opt,
    os::{descriptor, gate},
    state::Store,
    text::Text,
    trace::{
        Detail, Values,
        execute::{Certainty, Ending, Execute, Hold},
    },
};

/// Builtins that are run for their status, so that an unknown operand makes what follows a guess.
const TESTS: [&str; 7] = ["test", "[", "let", "read", "return", "getopts", "zstyle"];

impl Ready<'_> {
    /// The arguments, with the values of `typeset`'s assignments written in.
    fn shown(&self) -> Cow<'_, [Text]> {
        let mut shown = Cow::Borrowed(self.arguments.as_slice());
        for (place, prepared) in &self.declarations {
            if let Some(text) = shown.to_mut().get_mut(*place) {
                text.push_literal(&value_text(prepared));
                text.unknown |= !self.known;
            }
        }
        shown
    }
}

fn value_text(prepared: &Prepared) -> Vec<u8> {
    let list = |elements: &[BString]| [b"(", bstr::join(" ", elements).as_slice(), b")"].concat();
    let value = match &prepared.value {
        Assigned::Scalar(text) => text.to_vec(),
        Assigned::Array(elements) => list(elements),
        Assigned::Keyed(elements) => {
            list(&elements.iter().map(super::assignments::keyed_text).collect::<Vec<_>>())
        }
    };
    [if prepared.append { &b"+="[..] } else { b"=" }, &value].concat()
}

/// Whether a builtin failed with a complaint about a placeholder.
fn came_of_placeholder(outcome: &Outcome) -> bool {
    match outcome {
        Err(Failure::Shell(error)) => {
            error.kind == ErrorKind::Failure && Text::has_placeholder(&error.message)
        }
        Err(Failure::Message { text, .. } | Failure::Fatal(text)) => Text::has_placeholder(text),
        Err(Failure::System(_)) | Ok(_) => false,
    }
}

impl Shell {
    pub(super) fn record_command(&mut self, ready: &Ready) {
        if self.tracer.limits().is_some() && !self.surroundings.borrowed_code {
            self.tracer.command(&ready.command.span, &ready.shown(), ready.known);
        }
    }

    pub(super) fn invoke(&mut self, mut ready: Ready, resolved: Resolved) -> Result<Flow> {
        let (span, mut after) = (&ready.command.span, Values::default());
        let open = self.tracer.open(span, |budget| {
            after = budget.words(&ready.shown());
            let detail =
                Execute::Command { target: resolved.target(), ending: Ending::default(), complaint: None };
            (Detail::Execute(detail), Values::default())
        });
        self.note_input(&ready.arguments);
        self.state.taint.start_command();
        if !ready.known {
            self.state.taint.note_unknown_read();
        }
        let mut said = None;
        let result = match resolved {
            Resolved::Builtin(builtin) => self.run_builtin(builtin, &mut ready, &mut said),
            Resolved::Function(function) => {
                let name = BString::from(ready.name());
                self.call_as_redirected(&name, function, ready.take_arguments(), span)
            }
            Resolved::MissingBuiltin => {
                self.report(&Error::about("no such builtin", ready.name()).at(span));
                Ok(self.finish(1))
            }
            Resolved::Program(path)
                if self.simulation.is_none()
                    && ready.known
                    && !self.has_met_unknown()
                    && !self.state.exports_unknown() =>
            {
                self.tracer.close(open, |step, _| step.after = after);
                return self.run_program(ready, path);
            }
            Resolved::Program(None) if ready.known && self.is_surely_missing(ready.name()) => {
                self.print_message(None, &super::program::no_such_command(ready.name()).message);
                Ok(self.finish(127))
            }
            Resolved::Program(_) | Resolved::Unknown => Ok(self.hold_program(&ready)),
        };
        if result.is_ok() {
            self.print_exit_value();
        }
        let ended = self.ending();
        self.tracer.close(open, |step, _| {
            (step.after, step.failed) = (after, result.is_err());
            if let Detail::Execute(Execute::Command { ending, complaint, .. }) = &mut step.detail {
                (*ending, *complaint) = (ended, said);
            }
        });
        result
    }

    /// PRINT_EXIT_VALUE. A program's is printed with its job.
    fn print_exit_value(&mut self) {
        let is_typed = self.on(Opt::ShinStdin) && self.state.subshell_depth == 0;
        if self.state.status != 0 && self.on(Opt::PrintExitValue) && is_typed {
            self.print_error_text(format!("zsh: exit {}\n", self.state.status).as_bytes());
        }
    }

    /// A program that is not installed is usually still previewed as if it were. The name in `*(+name)` is
    /// meant to be a function, so there a preview fails as the real run would.
    fn is_surely_missing(&self, name: &[u8]) -> bool {
        matches!(self.state.eval_context.last(), Some(&("globqual" | "globsort")))
            && !name.contains(&b'/')
            && !self.has_held()
            && self.function(b"command_not_found_handler").is_none()
    }

    fn hold_program(&mut self, ready: &Ready) -> Flow {
        self.note_stakes(&ready.arguments);
        self.hold(&ready.command.span, Hold::Program(ready.name().into()));
        self.assume_success(Certainty::Assumed)
    }

    pub(super) fn assume_success(&mut self, certainty: Certainty) -> Flow {
        self.make_output_unknown();
        (self.state.status, self.certainty) = (0, certainty);
        Flow::Next
    }

    fn run_builtin(
        &mut self,
        builtin: &Builtin,
        ready: &mut Ready,
        complaint: &mut Option<BString>,
    ) -> Result<Flow> {
        let count = ready.arguments.len();
        let mut call = Call::new(builtin.name, ready.take_arguments(), ready.command.span.clone());
        call.assignments =
            ready.declarations.drain(..).map(|(place, prepared)| (count - 1 - place, prepared)).collect();
        call.known = ready.known;
        let doubt = || if TESTS.contains(&builtin.name) { Certainty::Guessed } else { Certainty::Assumed };
        let mark = self.state.taint.mark();
        let effects = self.state.taint.has_doubts().then(|| self.doubt_stores(builtin, &call));
        let is_ready = call.known || builtin.when_unknown == WhenUnknown::Run;
        if !is_ready || self.state.taint.read_unknown_since(mark) {
            return Ok(self.hold_builtin(&call, Hold::Unready(call.name.into()), effects, doubt()));
        }
        // `return` and `exit` without an argument pass on the last status, with its certainty.
        if !matches!(builtin.name, "return" | "exit") || !call.arguments.is_empty() {
            self.certainty = Certainty::Known;
        }
        let outcome = builtin.invoke(self, &mut call);
        let read_unknown = !call.known || self.state.taint.read_unknown_since(mark);
        if matches!(&outcome, Err(Failure::System(error)) if gate::was_held(error)) {
            self.finish_output(&mut call, &ready.command.redirections);
            let what = if call.name == "kill" { Hold::Signal } else { Hold::Builtin(call.name.into()) };
            let effects = effects.unwrap_or_else(|| Effects::of(builtin, Vec::new(), &call.span));
            return Ok(self.hold_builtin(&call, what, Some(effects), doubt()));
        }
        if !call.known && came_of_placeholder(&outcome) {
            return Ok(self.hold_builtin(&call, Hold::Unready(call.name.into()), effects, doubt()));
        }
        // With the real values it might have set others, or more: `export $(cat .env)`.
        if let Some(effects) = effects.filter(|_| read_unknown) {
            self.state.doubt(|doubts| effects.add_targets_to(doubts));
        }
        let mut concluded = self.conclude(&mut call, outcome, ready.modifiers.only == Some(Only::Command));
        if !self.finish_output(&mut call, &ready.command.redirections) {
            concluded = concluded.map(|_| 1);
        }
        *complaint = call.complaint;
        self.state.status = match concluded {
            // `command set -o nosuch` only fails.
            Err(error) if ready.modifiers.only == Some(Only::Command) => {
                return Ok(self.catch(Err(error))?.unwrap_or(Flow::Next));
            }
            other => other?,
        };
        if read_unknown {
            self.certainty = self.certainty.max(doubt());
            if doubt() == Certainty::Guessed {
                self.state.status = 0;
            }
        }
        Ok(call.flow)
    }

    /// Notes what the builtin reads outside the parameters, and what it makes unknown there.
    #[cold]
    fn doubt_stores(&mut self, builtin: &Builtin, call: &Call) -> Effects {
        let (effects, taint) =
            (Effects::of(builtin, call.arguments.clone(), &call.span), &mut self.state.taint);
        match effects.changed_stores() {
            [] => effects.read_stores().iter().for_each(|&store| taint.note_read_of(store)),
            changed if taint.taints_writes() => taint.unknown_stores.extend(changed),
            _ => {}
        }
        if effects.read_stores().contains(&Store::Commands) {
            self.state.note_presence_read("path");
        }
        effects
    }

    fn hold_builtin(
        &mut self,
        call: &Call,
        what: Hold,
        effects: Option<Effects>,
        certainty: Certainty,
    ) -> Flow {
        self.state.doubt(|doubts| effects.iter().for_each(|effects| effects.add_to(doubts)));
        self.hold(&call.span, what);
        self.assume_success(certainty)
    }

    /// Prints what went wrong, if anything, and gives the status.
    fn conclude(&mut self, call: &mut Call, outcome: Outcome, is_after_command: bool) -> Result<i32> {
        let (text, status) = match outcome {
            // Of the special builtins' own complaints, only a missing file of `.` is fatal.
            Ok(127)
                if matches!(call.name, "." | "source")
                    && self.on(Opt::PosixBuiltins)
                    && !is_after_command =>
            {
                let Some(text) = call.complaint.clone() else { return Ok(127) };
                self.set_status(127);
                self.last_error = Some(Error::new(text).at(&call.span));
                return Err(aborted());
            }
            Ok(status) => return Ok(status),
            Err(Failure::Shell(error)) if call.output.is_empty() => return Err(error),
            Err(Failure::Shell(error)) => return Err(self.abort(error.at(&call.span))),
            Err(Failure::Fatal(text)) => {
                return Err(self.abort_in(Some(call.name), Error::new(text).at(&call.span)));
            }
            Err(Failure::System(error)) if error.kind() == std::io::ErrorKind::Interrupted => return Ok(130),
            Err(Failure::System(error)) => (descriptor::describe(&error).into(), 1),
            Err(Failure::Message { text, status }) => (text, status),
        };
        self.complain(call, &text);
        Ok(status)
    }
}
