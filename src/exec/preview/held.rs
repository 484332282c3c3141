//! What a preview does in the place of a command that it may not run, and what it doubts afterwards.

use bstr::BString;

use crate::{
    error::Result,
    exec::{
        Flow, Shell,
        builtins::{Builtin, Call, Reach},
        jobs::Job,
        simple::Ready,
        traps::Trigger,
    },
    os::{files, signals},
    source::{Origin, Span},
    state::{Lack, Premise, Status, Trust},
    text::Text,
    trace::{
        certainty::Certainty,
        execute::{Ending, Hold},
    },
};

/// Of a command that a condition names.
const NAMED_WORDS: usize = 8;
/// Builtins that are run only for their status.
const TESTS: [&str; 3] = ["test", "[", "let"];

impl Shell {
    /// Lists something that the preview did not do.
    pub(in crate::exec) fn hold(&mut self, span: &Span, what: Hold) {
        self.process.met_unknown |= self.is_real();
        self.tracer.hold(span, what);
    }

    /// Whether `premise` holds in this outcome.
    pub(in crate::exec) fn decide(&mut self, span: &Span, premise: Premise) -> bool {
        let range = self.tracer.range_of(span).unwrap_or_default();
        self.state.taint.course().decide(range, premise)
    }

    /// Notes an assumption whose opposite cannot be previewed. No later command is known, unless it is literal.
    pub(in crate::exec) fn assume(&mut self, span: &Span, premise: Premise) {
        let range = self.tracer.range_of(span).unwrap_or_default();
        self.state.taint.course().assume(range, premise);
    }

    pub(in crate::exec) fn decision_count(&self) -> usize {
        self.state.taint.course().log.decisions.len()
    }

    /// Whether a decision since there were `count` has chosen between two ways through the code.
    pub(in crate::exec) fn has_branched_since(&self, count: usize) -> bool {
        let log = &self.state.taint.course().log;
        log.overflowed || log.decisions.iter().skip(count).any(|decision| !Trust::is_key(decision.key))
    }

    /// The status for a step that began when there were `count` decisions. Showing it decides nothing.
    #[inline]
    pub(in crate::exec) fn ending_since(&self, count: usize) -> Ending {
        if self.tracer.limits().is_some() { self.traced_ending(count) } else { Ending::default() }
    }

    fn traced_ending(&self, count: usize) -> Ending {
        let status = self.state.status;
        let of = |is_guess| if is_guess { Certainty::Unknown } else { Certainty::Assumed };
        let own = status.is_held().then(|| of(self.state.is_guess(status)));
        let log = &self.state.taint.course().log;
        let made =
            log.decisions.iter().skip(count).map(|decision| of(decision.assumption.premise.is_guess()));
        Ending { status: Some(status.shown()), certainty: made.chain(own).max().unwrap_or_default() }
    }

    /// `is_unknown` is for a command whose very name is, which could as well be `typeset` or `cd`.
    pub(in crate::exec) fn hold_program(&mut self, ready: &Ready, is_unknown: bool) -> Result<Flow> {
        let (name, span) = (ready.name(), &ready.command.span);
        if !is_unknown && let Some(status) = self.failure_to_start(ready) {
            return self.fail_to_start(ready, status);
        }
        self.note_stakes(&ready.arguments);
        self.hold(span, Hold::Program(name.into()));
        self.note_outside_work(name, span, false);
        if is_unknown {
            self.assume(span, Premise::ChangesNothing(span.text().into()));
        }
        Ok(self.assume_success(Premise::Succeeds(telling_name(ready, self.surroundings.loops > 0))))
    }

    /// A builtin of zsh/files has the effects of the `program` that it stands for.
    pub(in crate::exec) fn hold_file_builtin(&mut self, ready: &Ready, program: &str) -> Flow {
        let (name, span) = (ready.name(), &ready.command.span);
        let operands = ready.arguments.iter().skip(1).cloned();
        self.note_stakes(&Vec::from_iter(std::iter::once(Text::literal(program)).chain(operands)));
        self.hold(span, Hold::Builtin(name.into()));
        self.note_outside_work(name, span, false);
        self.assume_success(Premise::Succeeds(telling_name(ready, self.surroundings.loops > 0)))
    }

    /// The status of a program that is not installed, and that nothing on the line can have made.
    fn failure_to_start(&mut self, ready: &Ready) -> Option<i32> {
        let (name, mark) = (ready.name(), self.state.taint.mark());
        let is_found = ready.modifiers.standard_path || self.state.find_program(name).is_some();
        if is_found || self.is_real() || self.state.taint.course().log.program_count > 0 {
            return None;
        }
        let places = if name.contains(&b'/') { vec![name.into()] } else { self.along_path(name) };
        places.iter().for_each(|path| self.note_status_read(Some(path), false));
        let exists = places.iter().any(|path| files::stat(path).is_ok());
        (!self.state.taint.read_unknown_since(mark)).then_some(if exists { 126 } else { 127 })
    }

    fn fail_to_start(&mut self, ready: &Ready, status: i32) -> Result<Flow> {
        let (name, span) = (ready.name(), &ready.command.span);
        self.tracer.hold(span, Hold::Missing { name: name.into(), status });
        if status != 127 || name.contains(&b'/') || self.function(b"command_not_found_handler").is_none() {
            self.print_message(None, &crate::exec::program::no_such_command(name).message);
            return Ok(self.finish(status));
        }
        let (mut job, arguments) =
            (Job::default(), ready.arguments.iter().cloned().map(Text::into_bytes).collect());
        self.fork_command(ready.command, &mut job, |shell| shell.not_found(arguments, span))?;
        self.wait_in_foreground(&mut job)?;
        if self.state.status.is_held() {
            // Most handlers only suggest a package.
            self.state.status = self.state.held_status(Premise::Fails(name.into())).shown_as(status);
        }
        Ok(Flow::Next)
    }

    /// Something held may change files, use the descriptors that it inherits, and set off traps.
    fn note_outside_work(&mut self, name: &[u8], span: &Span, sends_signal: bool) {
        let Some(simulation) = &self.world.simulation else { return };
        simulation.expose_descriptors();
        self.state.taint.course().note_program(name);
        // The traps that a user's shell always has are for its prompt.
        let is_heeded = |trigger: &Trigger| sends_signal || !simulation.inherited_traps.contains(trigger);
        for trigger in Vec::from_iter(self.traps.acting().filter(is_heeded)) {
            let Trigger::Signal(signal) = trigger else { continue };
            if !self.decide(span, Premise::SendsNoSignal { name: name.into(), signal: trigger.name().into() })
            {
                signals::simulate(signal);
            }
        }
    }

    pub(in crate::exec) fn assume_success(&mut self, premise: Premise) -> Flow {
        self.make_output_unknown();
        self.state.status = self.state.held_status(premise);
        Flow::Next
    }

    /// For a builtin that needs an unknown value, or that the gate has stopped.
    pub(in crate::exec) fn hold_builtin(&mut self, builtin: &Builtin, call: &Call, what: Hold) -> Flow {
        match builtin.reach {
            Reach::Output if call.arguments.iter().any(|word| word == "=~") => {
                self.state.note_unknown_may_assign()
            }
            Reach::Output => {}
            Reach::Parameters => {
                self.state.doubt_all_parameters();
                self.state.note_unknown_may_assign();
            }
            Reach::Code => self.skip_unknown_code(&call.span),
            Reach::Anything => self.assume(&call.span, Premise::ChangesNothing(call.span.text().into())),
        }
        if !matches!(what, Hold::Unready(_)) || builtin.reach == Reach::Code || call.name == "kill" {
            self.note_outside_work(call.name.as_bytes(), &call.span, call.name == "kill");
        }
        self.hold(&call.span, what);
        self.assume_success(call.premise())
    }

    /// For a builtin that only the user's own zsh can run. Nothing is known of what it does.
    pub(in crate::exec) fn hold_lacking(&mut self, name: &[u8], lack: Lack, span: &Span) -> Result<Flow> {
        if !self.state.lacking.is_doubted() {
            return Err(lack.error(&String::from_utf8_lossy(name)).at(span));
        }
        self.hold(span, Hold::Lacking(name.into(), lack));
        self.skip_unknown_code(span);
        self.note_outside_work(name, span, false);
        Ok(self.assume_success(Premise::Succeeds(name.into())))
    }

    /// Such code is there to set parameters, so they are unknown. The rest of the state is assumed to stay.
    pub(in crate::exec) fn skip_unknown_code(&mut self, span: &Span) {
        self.state.doubt_all_parameters();
        self.state.doubt_positional();
        self.assume(span, Premise::ChangesNothing(span.text().into()));
    }

    /// Before a builtin runs in a preview.
    pub(in crate::exec) fn note_builtin(&mut self, builtin: &Builtin) {
        if builtin.reach == Reach::Anything {
            self.state.taint.course().note_change();
        }
        if builtin.reads_files {
            self.state.note_files_read();
        }
    }

    /// The status of a builtin that has run on an unknown value.
    pub(in crate::exec) fn doubt_builtin(&mut self, builtin: &Builtin, call: &Call, code: i32) -> Status {
        if builtin.reach == Reach::Anything {
            self.assume(&call.span, Premise::ChangesNothing(call.span.text().into()));
        }
        if call.is_sure {
            return code.into();
        }
        // It may print where the placeholder gave it nothing to.
        self.make_output_unknown();
        self.state.held_status(call.premise())
    }

    /// An unknown word may be an error. That is an outcome of its own where the line would go on after it.
    pub(in crate::exec) fn expands_without_error(&mut self, span: &Span) -> bool {
        let is_plain = |context: &&str| matches!(*context, "toplevel" | "cmdarg" | "shfunc" | "loadautofunc");
        let is_caught = self.surroundings.in_try
            || self.state.subshell_depth > 0
            || !self.state.eval_context.iter().all(is_plain);
        !is_caught || self.is_real() || self.decide(span, Premise::Expands(span.text().into()))
    }
}

/// A command's name, or more where that could mean another command: in a loop, or in `git add . && git commit`.
fn telling_name(ready: &Ready, is_in_loop: bool) -> BString {
    let (name, span) = (ready.name(), &ready.command.span);
    let is_typed = matches!(span.source.origin, Origin::Typed);
    let words = span.source.text.split(|byte| b" \t\n;&|(){}`".contains(byte)).take_while(|_| is_typed);
    match () {
        () if is_in_loop => bstr::join(" ", ready.arguments.iter().take(NAMED_WORDS).map(Text::bytes)).into(),
        () if words.filter(|word| *word == name).count() > 1 => span.text().into(),
        () => name.into(),
    }
}

impl Call {
    fn premise(&self) -> Premise {
        match TESTS.contains(&self.name) {
            true => Premise::IsTrue(self.span.text().into()),
            false => Premise::Succeeds(BString::from(self.name)),
        }
    }
}
