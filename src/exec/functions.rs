//! Defining and calling functions, with what is local to a call: parameters, options, patterns and traps.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{
    Flow, Lines, Shell, Surroundings,
    command::Pipes,
    traps::{Action, Trigger},
};
use crate::{
    error::{Error, ErrorKind, Result},
    options::{Opt, Options},
    source::Span,
    state::{FrameKind, Function},
    syntax::{
        print,
        tree::{FunctionBody, Word},
    },
    text::Text,
    trace::{
        Detail, Values,
        execute::{Ending, Execute, Target},
    },
};

const ANONYMOUS: &[u8] = b"(anon)";

/// Options that a function's return always restores.
const ALWAYS_LOCAL: [Opt; 5] =
    [Opt::Xtrace, Opt::PrintExitValue, Opt::LocalOptions, Opt::LocalLoops, Opt::WarnNestedVar];
/// Options that it never restores.
const NEVER_LOCAL: [Opt; 2] = [Opt::Privileged, Opt::Restricted];

/// `base`, with the values that `source` has for `options`.
fn overlaid(mut base: Options, source: &Options, options: &[Opt]) -> Options {
    options.iter().for_each(|&option| base.set(option, source.on(option)));
    base
}

impl Shell {
    pub(super) fn run_definition(
        &mut self,
        names: &[Word],
        body: &Rc<FunctionBody>,
        span: &Span,
    ) -> Result<Flow> {
        let names = self.expander().words(names)?;
        if names.iter().any(|name| name.unknown) {
            self.state.taint.course().assume_harmless();
        }
        for name in names.iter().filter(|name| !name.unknown) {
            let was_traced = self.state.functions.get(name.bytes().as_bstr()).is_some_and(|old| old.traced);
            self.define_function(
                name.bytes(),
                Function { traced: was_traced, ..self.new_function(body, span) },
            );
        }
        self.tracer.step(span, |budget| {
            (Detail::Execute(Execute::Definition), Values::default(), budget.words(&names))
        });
        Ok(self.finish(0))
    }

    pub(super) fn new_function(&self, body: &Rc<FunctionBody>, span: &Span) -> Function {
        let (file, line) = self.position();
        let is_typed = self.on(Opt::ShinStdin) && self.surroundings.functions == 0;
        Function {
            body: Some(Rc::clone(body).into()),
            defined_at: (if is_typed { BString::default() } else { file }, line),
            line_zero: span.line(),
            traced_alone: body.traced,
            sticky: self.sticky,
            ..Function::default()
        }
    }

    /// A function named like `TRAPINT` also becomes that trap.
    pub(super) fn define_function(&mut self, name: &[u8], function: Function) {
        self.state.taint.course_mut().note_change();
        if let Some(trigger) = Trigger::of_function(name) {
            self.set_function_trap(trigger, name);
        }
        self.state.functions.insert(name.into(), function);
    }

    pub(super) fn remove_function(&mut self, name: &[u8]) -> bool {
        let exists = self.state.functions.contains_key(name.as_bstr());
        if let Some(trigger) = Trigger::of_function(name).filter(|_| exists) {
            self.set_trap(trigger, None);
        }
        self.state.functions.remove(name.as_bstr());
        exists
    }

    /// `enable -f` and `disable -f`. A disabled function is no trap.
    pub(super) fn switch_function(&mut self, name: &[u8], on: bool) {
        let found = self.state.functions.get(name.as_bstr()).filter(|function| function.disabled == on);
        let Some(function) = found.map(|function| Function { disabled: !on, ..function.clone() }) else {
            return;
        };
        if let Some(trigger) = Trigger::of_function(name) {
            self.set_trap(trigger, on.then(|| Action::Function { name: name.into() }));
        }
        self.state.functions.insert(name.into(), function);
    }

    pub(super) fn run_anonymous(
        &mut self,
        body: &Rc<FunctionBody>,
        arguments: &[Word],
        span: &Span,
    ) -> Result<Flow> {
        let mut words = self.expander().words(arguments)?;
        words.insert(0, Text::literal(ANONYMOUS));
        self.xtrace_words(&words);
        let detail =
            |ending| Detail::Execute(Execute::Command { target: Target::Function, ending, complaint: None });
        let open = self.tracer.open(span, |_| (detail(Ending::default()), Values::default()));
        let arguments: Vec<BString> = words.iter().skip(1).map(|word| word.bytes().into()).collect();
        self.state.last_argument.set(words[1..].last());
        let decisions = self.decision_count();
        let result = self.call(ANONYMOUS, self.new_function(body, span), arguments, span);
        let ending = self.ending_since(decisions);
        self.tracer.close(open, |step, budget| {
            (step.detail, step.after, step.failed) = (detail(ending), budget.words(&words), result.is_err())
        });
        result
    }

    pub(super) fn call(
        &mut self,
        name: &[u8],
        function: Function,
        arguments: Vec<BString>,
        span: &Span,
    ) -> Result<Flow> {
        let body = function.body.clone();
        let redirections = body.as_ref().map_or(&[][..], |body| &body.redirections);
        self.redirected(redirections, Pipes::default(), |shell| {
            shell.call_as_redirected(name, function, arguments, span)
        })
    }

    /// For a caller that has made the redirections of the definition, together with its own.
    pub(super) fn call_as_redirected(
        &mut self,
        name: &[u8],
        function: Function,
        arguments: Vec<BString>,
        span: &Span,
    ) -> Result<Flow> {
        self.tracer.read(crate::trace::state::Kind::Function, name);
        self.xtrace_stream = None;
        let most = usize::try_from(self.state.kept_integer("FUNCNEST")).ok();
        if most.is_some_and(|most| self.surroundings.functions >= most) {
            let error =
                Error::of_kind(ErrorKind::Limit, "maximum nested function level reached; increase FUNCNEST?");
            return Err(error.because(
                "Functions have called one another too deeply, usually because one calls itself without end.",
            ));
        }
        if let Some(body) = &function.body {
            self.note_baked_alias(name, &body.list, span);
        }
        if function.body.is_none() {
            self.load_and_call(name, function, arguments, span)
        } else {
            self.run_body(name, function, arguments, None)
        }
    }

    /// The first call of an autoloaded function. `context` follows `shfunc` on `$zsh_eval_context`.
    pub(super) fn call_loaded(
        &mut self,
        name: &[u8],
        function: Function,
        arguments: Vec<BString>,
        context: Option<&'static str>,
    ) -> Result<Flow> {
        let Some(body) = function.body.clone() else { return Ok(Flow::Next) };
        self.redirected(&body.redirections, Pipes::default(), |shell| {
            shell.run_body(name, function, arguments, context)
        })
    }

    fn run_body(
        &mut self,
        name: &[u8],
        mut function: Function,
        arguments: Vec<BString>,
        context: Option<&'static str>,
    ) -> Result<Flow> {
        let Some(body) = function.body.take() else { return Ok(Flow::Next) };
        self.enter_trap_scope();
        let is_profiled = self.state.modules.contains("zsh/zprof");
        if is_profiled {
            let (file, line) = &function.defined_at;
            let place = if name == ANONYMOUS { format!(" [{file}:{line}]") } else { String::new() };
            self.state.modules.profile.enter([name, place.as_bytes()].concat().into());
        }
        let result = self.with_local_settings(name, function, |shell, function| {
            shell.in_scope(name, function, arguments, |shell| match context {
                Some(context) => shell.in_context(context, |shell| shell.run_list(&body.list)),
                None if body.is_one_command => {
                    shell.within(|inside| inside.lines = Lines::Frozen, |shell| shell.run_list(&body.list))
                }
                None => shell.run_list(&body.list),
            })
        });
        if is_profiled {
            self.state.modules.profile.leave();
        }
        result
    }

    fn with_local_settings(
        &mut self,
        name: &[u8],
        function: Function,
        work: impl FnOnce(&mut Self, Function) -> Result<Flow>,
    ) -> Result<Flow> {
        let (outer_options, outer_sticky, outer_patterns) =
            (self.state.options, self.sticky, self.state.disabled_patterns.clone());
        let emulates = function.sticky.filter(|&sticky| Some(sticky) != outer_sticky);
        if let Some(sticky) = emulates {
            (self.state.options, self.sticky) = (sticky.applied_to(outer_options), emulates);
            self.state.disabled_patterns.clear();
        }
        let local = self.enter_tracing(name, &function);
        let result = self.within(
            |inside| (inside.traced_locally, inside.warns_locally) = local,
            |shell| work(shell, function),
        );
        let inner = self.state.options;
        if emulates.is_some() || inner.on(Opt::LocalPatterns) {
            self.state.disabled_patterns = outer_patterns;
        }
        self.sticky = outer_sticky;
        self.state.options = match emulates.is_some() || inner.on(Opt::LocalOptions) {
            true => overlaid(outer_options, &inner, &NEVER_LOCAL),
            false => overlaid(inner, &outer_options, &ALWAYS_LOCAL),
        };
        let result = result.map(|flow| self.flow_after_call(flow));
        self.leave_trap_scope(result)
            .map(|flow| if flow == Flow::Exit { self.exit_unless_in_function() } else { flow })
    }

    /// Sets the options that `functions -t`, `-T` and `-W` ask for. Says whether XTRACE and WARN_NESTED_VAR are
    /// on for this function alone.
    fn enter_tracing(&mut self, name: &[u8], function: &Function) -> (bool, bool) {
        let (outside, options) = (self.surroundings, &mut self.state.options);
        let mut switch = |option, is_marked: bool, was_local: bool| {
            let is_local = is_marked || (was_local && name == ANONYMOUS);
            options.set(option, is_local || (options.on(option) && !was_local));
            is_local
        };
        let traces = switch(Opt::Xtrace, function.traced || function.traced_alone, outside.traced_locally);
        let warns = switch(Opt::WarnNestedVar, function.warns_of_nesting, outside.warns_locally);
        options.set(Opt::PrintExitValue, false);
        (traces && (function.traced_alone || !function.traced), warns)
    }

    fn flow_after_call(&mut self, flow: Flow) -> Flow {
        self.traps.call_ended_in_return = flow == Flow::Return;
        let word = match flow {
            Flow::Return => {
                self.traps.failure_excused = false;
                return Flow::Next;
            }
            Flow::Break(_) if self.on(Opt::LocalLoops) => "break",
            Flow::Continue(_) if self.on(Opt::LocalLoops) => "continue",
            _ => return flow,
        };
        if word == "continue" {
            self.print_message(None, b"`continue' active at end of function scope");
        }
        self.print_message(None, b"`break' active at end of function scope");
        Flow::Next
    }

    fn in_scope(
        &mut self,
        name: &[u8],
        function: Function,
        arguments: Vec<BString>,
        body: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<Flow> {
        let enter = |inside: &mut Surroundings| {
            inside.functions += 1;
            (inside.lines, inside.borrowed_code, inside.ignores_err_return) =
                (Lines::After(function.line_zero), true, false);
        };
        let (getopts, constructs) = (self.restart_getopts(), std::mem::take(&mut self.state.constructs));
        let last_argument = self.state.last_argument.clone();
        let zero = self.next_argument_zero.take();
        let result = self.named(zero.as_ref().map_or(name, |zero| zero), |shell| {
            shell.state.enter_function(arguments);
            let result = shell.in_frame(FrameKind::Function, name, function.defined_at, |shell| {
                shell.within(enter, |shell| {
                    let result = shell.in_context("shfunc", body);
                    result.map_err(|error| shell.abort(error))
                })
            });
            // First, or the settings that the function made local would come back as global ones.
            shell.resume_histories();
            shell.state.leave_function();
            result
        });
        (self.state.constructs, self.state.last_argument) = (constructs, last_argument);
        if let Some((index, offset)) = getopts {
            self.set_getopts(index, offset);
        }
        result
    }

    /// Each function reads its own flags from the start. Gives the caller's place in its own.
    fn restart_getopts(&mut self) -> Option<(i64, usize)> {
        let outer = (!self.on(Opt::PosixBuiltins))
            .then(|| (self.state.kept_integer("OPTIND"), self.state.option_offset))?;
        self.set_getopts(1, 0);
        Some(outer)
    }

    fn set_getopts(&mut self, index: i64, offset: usize) {
        if self.state.kept_integer("OPTIND") != index {
            self.state.set_for_shell("OPTIND", crate::state::Value::Integer(index));
        }
        self.state.option_offset = offset;
    }

    /// As `functions` prints it.
    pub(super) fn function_source(&self, name: &[u8]) -> Option<Vec<u8>> {
        let function = self.state.functions.get(name.as_bstr())?;
        Some(self.listing_of(name, function, print::TAB).into())
    }

    pub(super) fn listing_of(&self, name: &[u8], function: &Function, indent: &[u8]) -> BString {
        let comment = |text: &str, applies: bool| {
            if applies { [indent, text.as_bytes(), b"\n"].concat() } else { Vec::new() }
        };
        let comments = [
            comment("# undefined", function.body.is_none()),
            comment("# traced", function.traced || function.traced_alone),
        ]
        .concat();
        let body = match &function.body {
            Some(body) => print::function(body, indent),
            None => [b"{\n", indent, &function.autoload_command(), b"\n}"].concat().into(),
        };
        let (brace, rest) = body.split_at(body.len().min(2));
        [&self.readable(name), &b" () "[..], brace, &comments, rest, b"\n"].concat().into()
    }

    pub(super) fn has_hook(&self, name: &str) -> bool {
        self.function(name.as_bytes()).is_some()
            || self.state.describe(&format!("{name}_functions")).is_some()
    }

    /// Calls the function `name` and those in `$name_functions`. Gives the first status that is not zero.
    pub(super) fn run_hook(&mut self, name: &str, arguments: Vec<BString>) -> Result<i32> {
        let listed = self.state.array(&format!("{name}_functions")).unwrap_or_default();
        let (outer, mut first_failure) = (self.state.status, 0);
        let pipe_statuses = self.state.pipe_statuses.clone();
        for hook in std::iter::once(&name.into()).chain(listed.iter()) {
            let Some(function) = self.function(hook).filter(|it| !it.is_silenced_hook).cloned() else {
                continue;
            };
            let flow = self.call(hook, function, arguments.clone(), &super::code::nowhere())?;
            // No hook whose status matters is previewed.
            let status = self.status_after(flow)?.shown();
            first_failure = if first_failure == 0 { status } else { first_failure };
            self.state.status = outer;
            self.state.pipe_statuses.clone_from(&pipe_statuses);
        }
        Ok(first_failure)
    }
}
