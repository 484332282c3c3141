//! Typed lines: history expansion, aliases and hooks, for the debugger and for an interactive `zstep run`.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{Flow, Shell, with_stack};
use crate::{
    error::{Error, Result},
    options::{Opt, Options},
    os::{signals, time::Moment},
    source::{Origin, Source},
    state::history::Standing,
    syntax::{
        Context, print,
        tree::{CommandKind, List},
    },
    trace::{Budget, Trace, Tracer, input::alias_step},
};

/// What happened to a line that really ran.
pub struct Ran {
    pub status: i32,
    /// The line asked the shell to exit.
    pub exited: bool,
    pub trace: Option<Trace>,
}

fn defines_function(list: &List) -> bool {
    let first = list.statements.first().and_then(|statement| statement.first.commands.first());
    first.is_some_and(|command| matches!(command.kind, CommandKind::Function { .. }))
}

impl Shell {
    /// A shell like `zsh -fi`. If standard input is its controlling terminal, it does job control there
    /// from the first [`Shell::run_typed`] on.
    pub fn interactive() -> Self {
        let mut options = Options::default();
        [Opt::Interactive, Opt::ShinStdin].into_iter().for_each(|option| options.set(option, true));
        options.set(Opt::Rcs, false);
        let mut shell = Self::new(options);
        shell.process.serves_debugger = true;
        shell.state.guard_history_file();
        shell.state.eval_context.push("toplevel");
        shell
    }

    /// Runs `code` line by line as if typed, with history and aliases: `--setup`. Gives the first error
    /// that abandoned a line; later lines still run.
    pub fn run_setup(&mut self, code: &[u8]) -> Result<()> {
        let mut lines = code.lines_with_terminator();
        let mut first_error = None;
        with_stack(|| {
            while let Some(result) = self.read_and_run(&mut |_, _| lines.next().map(<[u8]>::to_vec)) {
                match self.settle(result) {
                    Some(Flow::Exit) => break,
                    Some(_) => {}
                    None => first_error = first_error.take().or(self.last_error.take()),
                }
            }
        });
        self.forget_exit();
        first_error.map_or(Ok(()), Err)
    }

    /// Really runs a typed line and adds it to the history. Errors go to standard error, and to the trace.
    pub fn run_typed(&mut self, line: &[u8], trace: Option<Budget>) -> Ran {
        if !self.traps.is_interactive {
            self.take_signals();
            self.take_terminal();
        }
        signals::forget_pending();
        self.state.follow_terminal_size();
        let source = Source::new(line, Origin::Typed);
        self.tracer = trace.map(|budget| Tracer::recording(&source, budget)).unwrap_or_default();
        self.last_error = None;
        let result = with_stack(|| self.run_entered(&source));
        let exited = self.settle_keeping_status(result) == Some(Flow::Exit);
        self.state.lacking.status = false;
        Ran { status: self.state.status(), exited, trace: self.finish_trace() }
    }

    /// Runs text that was entered all at once. A preview leaves out the hooks.
    pub(super) fn run_entered(&mut self, typed: &Rc<Source>) -> Result<Flow> {
        let (source, runs) = self.with_history(typed).map_err(|error| self.abort(error))?;
        let mut start = 0;
        loop {
            let parsed = self.parse_typed(&source, start, false);
            if start == 0 {
                self.remember(
                    &source.text,
                    parsed.as_ref().ok().and_then(Option::as_ref).map(|(list, _)| list),
                )?;
            }
            let Some((list, end)) = parsed.map_err(|error| self.abort_parsing(error))?.filter(|_| runs)
            else {
                return Ok(Flow::Next);
            };
            match self.run_accepted(&list, &source.text)? {
                Flow::Exit => return Ok(Flow::Exit),
                _ => start = end,
            }
        }
    }

    /// The line after history expansion, and whether it is to run. A line that changed is shown.
    pub(super) fn with_history(&mut self, typed: &Rc<Source>) -> Result<(Rc<Source>, bool)> {
        let Some(expanded) = self.expander().expand_history(typed)? else {
            return Ok((Rc::clone(typed), true));
        };
        self.show_expansion(&expanded);
        Ok((expanded.source, !expanded.print_only))
    }

    pub(super) fn show_expansion(&mut self, expanded: &crate::expand::history::Expanded) {
        if expanded.echo {
            let text = &expanded.source.text;
            self.print_error_text(&[text.strip_suffix(b"\n").unwrap_or(text), b"\n"].concat());
        }
    }

    /// Parses one line as the prompt reads it. With `is_final`, no more input can follow.
    pub(super) fn parse_typed(
        &mut self,
        source: &Rc<Source>,
        start: usize,
        is_final: bool,
    ) -> std::result::Result<Option<(List, usize)>, Error> {
        let context = Context::new(if self.on(Opt::Interactive) {
            self.state.prompt_grammar()
        } else {
            self.state.grammar()
        });
        let parsed = if is_final {
            context.parse_final_line(source, start)
        } else {
            context.parse_line(source, start)
        };
        context.take_alias_uses().iter().for_each(|used| alias_step(&mut self.tracer, used));
        parsed
    }

    /// Adds a line to the history, unless the hook `zshaddhistory` objects.
    pub(super) fn remember(&mut self, line: &[u8], parsed: Option<&List>) -> Result<()> {
        let whole_line = || [line.strip_suffix(b"\n").unwrap_or(line), b"\n"].concat().into();
        let lists = self.state.suspended_histories.len();
        let verdict = if line.trim().is_empty() {
            0
        } else {
            self.run_prompt_hook("zshaddhistory", || vec![whole_line()])?
        };
        let standing = match verdict {
            0 => Standing::New,
            2 => Standing::Saved,
            _ => Standing::Passing,
        };
        self.save_history_before_entry();
        self.state.remember_line(line, parsed.is_some_and(defines_function), standing);
        self.save_history_after_entry();
        self.drop_histories_above(lists);
        Ok(())
    }

    /// Runs a parsed line of an interactive shell.
    pub(super) fn run_accepted(&mut self, list: &List, line: &[u8]) -> Result<Flow> {
        if list.statements.is_empty() {
            return Ok(Flow::Next);
        }
        self.jobs.user_knows = self.jobs.user_knows.saturating_sub(1);
        let status = self.state.status;
        let hooked = self.run_prompt_hook("preexec", || {
            vec![line.strip_suffix(b"\n").unwrap_or(line).into(), print::one_line(list), print::lines(list)]
        });
        // An error in the hook does not hold back the line.
        if self.catch(hooked.map(|_| Flow::Next))? == Some(Flow::Exit) {
            return Ok(Flow::Exit);
        }
        self.state.status = status;
        let result = self.run_list(list);
        self.state.history.finish_running();
        self.save_history_after_run();
        result
    }

    /// A hook that belongs to the prompt and not to the line, so that it is neither traced nor previewed.
    pub(super) fn run_prompt_hook(
        &mut self,
        name: &str,
        arguments: impl FnOnce() -> Vec<BString>,
    ) -> Result<i32> {
        if !self.is_real() || !self.has_hook(name) {
            return Ok(0);
        }
        let tracer = std::mem::take(&mut self.tracer);
        // ERR_EXIT in an imported hook must not end the debugger's shell between lines.
        let result = match self.process.serves_debugger {
            true => self.tested(|shell| shell.run_hook(name, arguments())),
            false => self.run_hook(name, arguments()),
        };
        self.tracer = tracer;
        result
    }

    /// Does what is due before a prompt: reports of jobs, `sched`, and the hooks `precmd` and `periodic`.
    pub fn before_prompt(&mut self) {
        self.state.follow_terminal_size();
        self.poll_children();
        self.announce_jobs();
        self.aside(|shell| {
            shell.run_scheduled()?;
            shell.run_prompt_hook("precmd", Vec::new)?;
            if shell.period_has_passed() {
                shell.run_prompt_hook("periodic", Vec::new)?;
            }
            Ok(())
        });
    }

    /// Runs code between lines, where an error ends only that code and `$?` stays.
    pub(super) fn aside(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) {
        let status = self.state.status;
        let result = with_stack(|| work(self).map(|()| Flow::Next));
        if self.settle(result) != Some(Flow::Exit) {
            self.state.status = status;
        }
    }

    pub(super) fn due_events(&self) -> usize {
        self.state.scheduled.partition_point(|event| event.due <= Moment::now().seconds)
    }

    pub(super) fn run_scheduled(&mut self) -> Result<()> {
        let due = self.due_events();
        for event in self.state.scheduled.drain(..due).collect::<Vec<_>>() {
            let flow = self.eval_text(&event.code, &super::code::nowhere())?;
            self.status_after(flow)?;
        }
        Ok(())
    }

    fn period_has_passed(&mut self) -> bool {
        let Some(period) = self
            .integer_parameter("PERIOD")
            .and_then(|seconds| u64::try_from(seconds).ok())
            .filter(|&seconds| seconds > 0)
        else {
            return false;
        };
        let has_passed = self.last_periodic.is_none_or(|last| last.elapsed().as_secs() >= period);
        if has_passed {
            self.last_periodic = Some(std::time::Instant::now());
        }
        has_passed
    }
}
