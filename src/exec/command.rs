//! One command of any kind, with its redirections.

use super::{Flow, Shell, descriptors::Handle, jobs::Job, lists::excuses_failure, with_stack};
use crate::{
    error::{At, Result},
    source::Span,
    state::{Mark, Number, Premise, Value},
    syntax::tree::{Command, CommandKind, List, Word},
    trace::{
        Detail, Values,
        execute::{Construct, Ending, Execute},
    },
};

/// Where in a pipeline, and in which process, a command runs.
pub(super) struct Place<'a> {
    pub pipes: Pipes,
    pub afterwards: Afterwards,
    /// Takes the process that the command starts, if any. The caller waits for it.
    pub job: &'a mut Job,
}

/// What a command is connected to before its own redirections.
#[derive(Default)]
pub(super) struct Pipes {
    pub input: Option<Handle>,
    pub output: Option<Handle>,
    /// The process was forked for the command, so its redirections need no undoing.
    pub in_fork: bool,
}

/// What this process does after the command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Afterwards {
    GoOn,
    /// It exits, so a program may replace it unless a trap is waiting.
    Exit,
    /// It was forked for this very command.
    Forked,
}

impl Shell {
    pub(super) fn run_command(&mut self, command: &Command, place: Place) -> Result<Flow> {
        if self.has_met_unknown() {
            return Ok(Flow::Exit);
        }
        self.arrive_at(&command.span);
        if self.tracer.budget().is_some() {
            self.note_words(command);
        }
        self.state.taint.start_command();
        if let Some(range) = self.tracer.range_of(&command.span) {
            self.state.taint.course_mut().command = Some((command.span.clone(), range));
        }
        self.substitution_status = None;
        if !matches!(
            command.kind,
            CommandKind::Simple(_)
                | CommandKind::Condition(_)
                | CommandKind::Arithmetic(_)
                | CommandKind::Anonymous { .. }
        ) {
            self.state.last_argument.set(None);
        }
        let result = with_stack(|| match &command.kind {
            CommandKind::Simple(simple) => self.run_simple(command, simple, place),
            CommandKind::Subshell(body) => self.run_subshell(command, body, place),
            _ => self.redirected(&command.redirections, place.pipes, |shell| {
                let result = shell.run_compound(command, shell.after_body(place.afterwards));
                shell.traps.failure_excused |= excuses_failure(&command.kind);
                result
            }),
        });
        self.print_warnings();
        if !self.state.modules.held_writes.is_empty() {
            self.hold_mapped_writes(&command.span);
        }
        result.map_err(|error| self.abort(error.at(&command.span)))
    }

    fn run_compound(&mut self, command: &Command, afterwards: Afterwards) -> Result<Flow> {
        let span = &command.span;
        match &command.kind {
            CommandKind::Simple(_) | CommandKind::Subshell(_) => Ok(Flow::Next),
            CommandKind::Group(body) => {
                self.traced(span, Construct::Group, |shell| shell.run_list_then(body, afterwards))
            }
            CommandKind::Try { body, always } => {
                self.traced(span, Construct::Try, |shell| shell.run_try(body, always))
            }
            CommandKind::If { branches, otherwise } => self.traced(span, Construct::If, |shell| {
                shell.run_if(branches, otherwise.as_ref(), span, afterwards)
            }),
            CommandKind::Case { subject, arms } => {
                self.traced(span, Construct::Case, |shell| shell.run_case(subject, arms, afterwards))
            }
            CommandKind::For { names, words, body } => self.looping(span, Construct::For, |shell| {
                shell.run_for(names, words.as_deref(), body, span, afterwards)
            }),
            CommandKind::ForArithmetic { start, condition, step, body } => {
                self.looping(span, Construct::For, |shell| {
                    shell.run_counting_for([start, condition, step], body, span)
                })
            }
            CommandKind::While { until, condition, body } => {
                let construct = if *until { Construct::Until } else { Construct::While };
                self.looping(span, construct, |shell| shell.run_while(*until, condition, body, span))
            }
            CommandKind::Repeat { count, body } => {
                self.looping(span, Construct::Repeat, |shell| shell.run_repeat(count, body, span))
            }
            CommandKind::Select { name, words, body } => self.looping(span, Construct::Select, |shell| {
                shell.run_select(name, words.as_deref(), body, span)
            }),
            CommandKind::Function { names, body } => self.run_definition(names, body, span),
            CommandKind::Anonymous { body, arguments } => self.run_anonymous(body, arguments, span),
            CommandKind::Time(pipeline) => {
                self.traced(span, Construct::Time, |shell| shell.run_timed(pipeline.as_deref()))
            }
            CommandKind::Condition(condition) => self.traced(span, Construct::Condition, |shell| {
                let mark = shell.state.taint.mark();
                let status = shell.run_condition(condition, span)?;
                Ok(shell.finish_test(status, mark, span))
            }),
            CommandKind::Arithmetic(expression) => {
                self.traced(span, Construct::Arithmetic, |shell| shell.run_arithmetic(expression, span))
            }
        }
    }

    /// Runs a compound command as one step of the trace.
    pub(super) fn traced(
        &mut self,
        span: &Span,
        construct: Construct,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<Flow> {
        let detail = |ending| Detail::Execute(Execute::Compound { construct, ending });
        let open = self.tracer.open(span, |_| (detail(Ending::default()), Values::default()));
        let decisions = self.decision_count();
        let result = match prompt_word(construct) {
            Some(word) => self.inside(word, work),
            None => work(self),
        }
        .at(span);
        let ending = self.ending_since(decisions);
        self.tracer.close(open, |step, _| (step.detail, step.failed) = (detail(ending), result.is_err()));
        result
    }

    fn looping(
        &mut self,
        span: &Span,
        construct: Construct,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<Flow> {
        let outer = self.state.taint.course_mut().passes.enter();
        let result = self.within(|inside| inside.loops += 1, |shell| shell.traced(span, construct, work));
        self.state.taint.course_mut().passes.leave(outer);
        // Whatever status the error left, as the 2 of a bad pattern in `[[ ]]`.
        if result.is_err() && self.unwinding.is_none() {
            self.set_status(1);
        }
        result
    }

    /// A test that read something unknown since `mark` may go either way.
    fn finish_test(&mut self, status: i32, mark: Mark, span: &Span) -> Flow {
        self.set_status(status);
        if self.state.taint.read_unknown_since(mark) {
            self.state.status = self.state.held_status(Premise::IsTrue(span.text().into()));
        }
        Flow::Next
    }

    fn run_subshell(&mut self, command: &Command, body: &List, place: Place) -> Result<Flow> {
        let Place { pipes, afterwards, job } = place;
        let work = |shell: &mut Self| {
            shell.forget_ignored_signals();
            shell.redirected(&command.redirections, Pipes { in_fork: true, ..pipes }, |shell| {
                // A program that replaced the fork would leave this step open.
                let is_traced = shell.tracer.limits().is_some();
                let afterwards = if is_traced { Afterwards::GoOn } else { Afterwards::Exit };
                shell
                    .traced(&command.span, Construct::Subshell, |shell| shell.run_list_then(body, afterwards))
            })
        };
        if afterwards == Afterwards::Forked {
            return work(self);
        }
        self.fork_subshell(command, afterwards, job, work).map(|()| Flow::Next)
    }

    /// An error in `(( 1/0 ))` gives status 2, and the line goes on.
    fn run_arithmetic(&mut self, expression: &Word, span: &Span) -> Result<Flow> {
        let mark = self.state.taint.mark();
        let result = self.evaluate_traced(expression, span, ["(( ", " ))"]).at(span).map(|value| {
            let is_zero = value.is_some_and(|number| number.to_float() == 0.0);
            self.finish_test(is_zero.into(), mark, span)
        });
        Ok(self.catch(result)?.unwrap_or_else(|| self.finish(2)))
    }

    fn run_try(&mut self, body: &List, always: &List) -> Result<Flow> {
        let tried = self.within(|inside| inside.in_try = true, |shell| shell.run_list(body));
        let tried = tried.map_err(|error| self.abort(error));
        let leaves_shell = tried.as_ref().is_ok_and(|&flow| flow == Flow::Exit) && !self.is_in_own_function();
        let is_cut_off = self.process.is_dying || self.is_abandoning_suspended();
        if leaves_shell || is_cut_off || self.budget_is_spent() {
            return tried;
        }
        let (status, unwinding) = (self.state.status, self.unwinding.take());
        self.error_keeps_status = false;
        let interrupted = unwinding == Some(super::Unwinding::Interrupt);
        let outer_error = self.swap_flag("TRY_BLOCK_ERROR", (tried.is_err() && !interrupted).into());
        let outer_interrupt = self.swap_flag("TRY_BLOCK_INTERRUPT", interrupted.into());
        // `exit 4` keeps its status for the end of the shell, and itself succeeds.
        if matches!(tried, Ok(Flow::Exit)) {
            self.set_status(0);
        }
        // An error in the `always` block ends only that block.
        let cleaned = self.before_construct(|shell| shell.inside("always", |shell| shell.run_list(always)));
        let cleaned = self.catch(cleaned).map(|flow| flow.unwrap_or(Flow::Next));
        let mark = self.state.taint.mark();
        let still_failed = self.swap_flag("TRY_BLOCK_ERROR", outer_error) != 0;
        let still_interrupted = self.swap_flag("TRY_BLOCK_INTERRUPT", outer_interrupt) != 0;
        if self.state.taint.read_unknown_since(mark) && tried.is_err() {
            self.state.taint.course().assume_harmless();
        }
        if cleaned.as_ref().is_ok_and(|&flow| flow == Flow::Exit) {
            return cleaned;
        }
        self.state.status = status;
        if still_failed || still_interrupted {
            self.unwinding = unwinding.filter(|_| still_interrupted || !interrupted);
            return Err(super::messages::aborted());
        }
        Ok(flow_after_always(tried.unwrap_or(Flow::Next), cleaned?))
    }

    fn swap_flag(&mut self, name: &str, value: i64) -> i64 {
        let old = self.integer_parameter(name).unwrap_or(-1);
        // A user who made it read-only has given up on reading it.
        let _ = self.state.set_quietly(name, Value::Integer(value));
        old
    }

    pub(super) fn integer_parameter(&self, name: &str) -> Option<i64> {
        match self.state.get(name)?.value {
            Value::Integer(value) => Some(value),
            Value::Float(value) => Some(Number::Float(value).to_integer()),
            Value::Scalar(text) => str::from_utf8(&text).ok()?.trim().parse().ok(),
            Value::Array(_) | Value::Assoc(_) => None,
        }
    }
}

/// When both blocks leave, `return` wins, then `continue`; the number of loops is that of the `always` block.
fn flow_after_always(tried: Flow, cleaned: Flow) -> Flow {
    match (tried, cleaned) {
        (Flow::Exit | Flow::Return, _) | (_, Flow::Next) => tried,
        (Flow::Continue(_), Flow::Break(levels)) => Flow::Continue(levels),
        _ => cleaned,
    }
}

/// What `%_` calls a construct.
fn prompt_word(construct: Construct) -> Option<&'static str> {
    Some(match construct {
        Construct::Pipeline { .. } => "pipe",
        Construct::Group | Construct::Try => "cursh",
        Construct::For => "for",
        Construct::While => "while",
        Construct::Until => "until",
        Construct::Repeat => "repeat",
        Construct::Case => "case",
        Construct::Select => "select",
        Construct::Condition => "cond",
        Construct::Arithmetic => "math",
        Construct::Subshell
        | Construct::If
        | Construct::Background
        | Construct::Coprocess
        | Construct::Time => return None,
    })
}
