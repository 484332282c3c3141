//! Handing a simple command's final arguments to a builtin, a function or a program.

use std::borrow::Cow;

use bstr::{BString, ByteSlice};

use super::{
    Flow, Shell,
    builtins::{Builtin, Call, Failure, Outcome, WhenUnknown},
    messages::aborted,
    resolve::{Only, Resolved},
    simple::Ready,
};
use crate::{
    error::{Error, ErrorKind, Result},
    expand::assign::{Assigned, Prepared},
    options::Opt,
    os::{descriptor, gate},
    state::{Course, Lack},
    syntax::tree::{Argument, CommandKind, Part, PartKind, Word},
    text::Text,
    trace::{
        Detail, Trace, Values,
        certainty::{Certainty, Position},
        execute::{Ending, Execute, Hold},
    },
};

impl Ready<'_> {
    /// The arguments as written, without the assignments of `typeset`.
    fn words(&self) -> impl Iterator<Item = &Word> {
        let arguments =
            if let CommandKind::Simple(simple) = &self.command.kind { &simple.arguments[..] } else { &[] };
        arguments
            .iter()
            .filter_map(|argument| if let Argument::Word(word) = argument { Some(word) } else { None })
    }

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

fn may_split(word: &Word) -> bool {
    word.parts.iter().any(|part| matches!(part.kind, PartKind::Parameter(_) | PartKind::Command(_)))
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
        if self.tracer.limits().is_none() || self.surroundings.borrowed_code {
            return;
        }
        let is_literal = self.is_literal(ready);
        let Course { log, passes, .. } = self.state.taint.course_mut();
        let certainty = match ready.known {
            true if log.untestable.is_empty() || is_literal => Certainty::Known,
            true => Certainty::Assumed,
            false => Certainty::Unknown,
        };
        let span = &ready.command.span;
        let position = Position {
            offset: span.start,
            passes: passes.clone(),
            number: log.commands,
            programs: log.programs.len(),
            is_literal,
        };
        log.commands += 1;
        self.tracer.command(span, &ready.shown(), (certainty, log.untestable.clone()), position);
    }

    /// Whether no option or parameter can change its arguments.
    fn is_literal(&self, ready: &Ready) -> bool {
        fn is_plain(part: &Part) -> bool {
            match &part.kind {
                PartKind::Bare(text) => !text.starts_with(b"=") && text.find_byteset("*?[(<{~^#").is_none(),
                PartKind::DoubleQuoted(parts) => parts.iter().all(is_plain),
                kind => matches!(kind, PartKind::Quoted(_)),
            }
        }
        let CommandKind::Simple(simple) = &ready.command.kind else { return false };
        simple.arguments.len() == ready.arguments.len()
            && ready.words().filter(|word| word.parts.iter().all(is_plain)).count() == simple.arguments.len()
    }

    /// Ends the trace of a line.
    pub(super) fn finish_trace(&mut self) -> Option<Trace> {
        let mut trace = self.tracer.finish()?;
        let untestable = &self.state.taint.course_mut().log.untestable;
        trace.mark_steps_from(untestable.iter().map(|assumption| assumption.range.start).min());
        Some(trace)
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
        let (mut said, decisions) = (None, self.decision_count());
        let result = match resolved {
            Resolved::Builtin(builtin)
                if !self.is_real()
                    && let Some(program) = super::builtins::program_for(builtin) =>
            {
                Ok(self.hold_file_builtin(&ready, program))
            }
            Resolved::Builtin(builtin) => self.run_builtin(builtin, &mut ready, &mut said),
            Resolved::Function(function) => {
                let name = BString::from(ready.name());
                self.call_as_redirected(&name, function, ready.take_arguments(), span)
            }
            Resolved::MissingBuiltin => {
                self.report(&Error::about("no such builtin", ready.name()).at(span));
                Ok(self.finish(1))
            }
            Resolved::LackingBuiltin => {
                self.note_stakes(&ready.arguments);
                self.hold_lacking(ready.name(), Lack::Builtin, span)
            }
            Resolved::Program(path)
                if self.is_real()
                    && ready.known
                    && !self.has_met_unknown()
                    && !self.state.exports_unknown() =>
            {
                self.tracer.close(open, |step, _| step.after = after);
                return self.run_program(ready, path);
            }
            Resolved::Program(_) => self.hold_program(&ready, false),
            Resolved::Unknown => self.hold_program(&ready, true),
        };
        if result.is_ok() {
            self.print_exit_value();
        }
        let ended = self.ending_since(decisions);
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
        if self.on(Opt::PrintExitValue) && is_typed && self.state.status.shown() != 0 {
            self.print_error_text(format!("zsh: exit {}\n", self.state.status.shown()).as_bytes());
        }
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
        call.may_have_more_words = !ready.known && ready.words().any(may_split);
        if !call.known && builtin.when_unknown == WhenUnknown::Hold {
            return Ok(self.hold_builtin(builtin, &call, Hold::Unready(call.name.into())));
        }
        let mark = self.state.taint.mark();
        self.note_builtin(builtin);
        let outcome = builtin.invoke(self, &mut call);
        if call.has_bad_flag
            && !self.is_real()
            && let Some(version) = self.state.lacking.version.clone()
        {
            return self.hold_lacking(call.name.as_bytes(), Lack::Flag { version }, &call.span);
        }
        let read_unknown = !call.known || self.state.taint.read_unknown_since(mark);
        if matches!(&outcome, Err(Failure::System(error)) if gate::was_held(error)) {
            self.finish_output(&mut call, &ready.command.redirections);
            let what = if call.name == "kill" { Hold::Signal } else { Hold::Builtin(call.name.into()) };
            return Ok(self.hold_builtin(builtin, &call, what));
        }
        if !call.known && came_of_placeholder(&outcome) {
            return Ok(self.hold_builtin(builtin, &call, Hold::Unready(call.name.into())));
        }
        let mut concluded = self.conclude(&mut call, outcome, ready.modifiers.only == Some(Only::Command));
        if !self.finish_output(&mut call, &ready.command.redirections) {
            concluded = concluded.map(|_| 1);
        }
        *complaint = call.complaint.take();
        let code = match concluded {
            // `command set -o nosuch` only fails.
            Err(error) if ready.modifiers.only == Some(Only::Command) => {
                return Ok(self.catch(Err(error))?.unwrap_or(Flow::Next));
            }
            other => other?,
        };
        self.state.status = match call.passed_status.filter(|status| status.shown() == code) {
            Some(status) => status,
            None if read_unknown => self.doubt_builtin(builtin, &call, code),
            None => code.into(),
        };
        Ok(call.flow)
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
