//! Running text as code: `eval`, and files that are sourced.

use std::rc::Rc;

use bstr::BString;

use super::{Flow, Lines, Shell, with_stack};
use crate::{
    error::{Error, Result},
    limits,
    options::Opt,
    source::{Origin, Source, Span},
    state::{Frame, FrameKind},
    syntax::{Context, tree::List},
};

/// A span for work that no code asked for. The trace puts it where the enclosing step is.
pub(super) fn nowhere() -> Span {
    Source::new("", Origin::Evaluated { at: None }).whole()
}

impl Shell {
    /// Runs `work` with `context` on `$zsh_eval_context`, within the limit on recursion.
    pub(super) fn in_context(
        &mut self,
        context: &'static str,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<Flow> {
        limits::RECURSION.check(self.state.eval_context.len())?;
        self.state.eval_context.push(context);
        let result = with_stack(|| work(self));
        self.state.eval_context.pop();
        result
    }

    /// The file and line of the code now running.
    pub(super) fn position(&self) -> (BString, usize) {
        let line = match self.state.frames.last() {
            Some(frame) if frame.kind == FrameKind::Function => frame.defined_at.1 + self.state.line,
            Some(frame) if frame.kind == FrameKind::Eval => {
                (frame.defined_at.1 + self.state.line).saturating_sub(1)
            }
            _ => self.state.line,
        };
        (self.state.script_file.clone(), line)
    }

    /// Runs `work` as a new entry of `$funcstack`, whose name starts the messages from inside it.
    pub(super) fn in_frame<T>(
        &mut self,
        kind: FrameKind,
        name: &[u8],
        defined_at: (BString, usize),
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let called_at = self.position();
        let outer_file = std::mem::replace(&mut self.state.script_file, defined_at.0.clone());
        let caller = (std::mem::replace(&mut self.state.script_name, name.into()), self.state.line);
        self.state.frames.push(Frame { kind, name: name.into(), caller, called_at, defined_at });
        let result = work(self);
        if let Some(frame) = self.state.frames.pop() {
            (self.state.script_name, self.state.line) = frame.caller;
        }
        self.state.script_file = outer_file;
        result
    }

    /// Runs `work` with `name` as `$0`, if FUNCTION_ARGZERO is on.
    pub(super) fn named<T>(&mut self, name: &[u8], work: impl FnOnce(&mut Self) -> T) -> T {
        if !self.on(Opt::FunctionArgzero) {
            return work(self);
        }
        let outer = self.state.swap_argument_zero(name.into());
        let result = work(self);
        self.state.swap_argument_zero(outer);
        result
    }

    /// `eval`. An error ends only the code, with status 1.
    pub(super) fn eval_text(&mut self, code: &[u8], span: &Span) -> Result<Flow> {
        let source = Source::new(code, Origin::Evaluated { at: Some(span.clone()) });
        // In the code of a trap, though not in a function that it calls, the line stays that of the interrupted code.
        let is_trap_code = self.surroundings.in_trap && self.surroundings.lines == Lines::Frozen;
        let counts_lines = self.on(Opt::EvalLineno);
        let lines = if counts_lines && !is_trap_code { Lines::Absolute } else { Lines::Frozen };
        let work = |shell: &mut Self| {
            let result = shell.within(
                |inside| (inside.borrowed_code, inside.lines) = (true, lines),
                |shell| shell.run_whole(&source, "eval"),
            );
            shell.catch(result).map(|flow| flow.unwrap_or(Flow::Next))
        };
        if counts_lines {
            self.in_frame(FrameKind::Eval, b"(eval)", self.position(), work)
        } else {
            work(self)
        }
    }

    /// Parses all of `source` before it runs any of it, so aliases that it defines do not apply to it.
    pub(super) fn run_whole(&mut self, source: &Rc<Source>, context: &'static str) -> Result<Flow> {
        let list = self.parse_whole(source)?;
        self.in_context(context, |shell| shell.run_list(&list))
    }

    pub(super) fn parse_whole(&mut self, source: &Rc<Source>) -> Result<List> {
        let parsed = with_stack(|| Context::new(self.state.grammar()).parse_all(&source.whole()));
        parsed.map_err(|error| self.abort_final_parsing(error))
    }

    /// Parses and runs one line at a time. With `survives_errors`, an error abandons only its line.
    pub(super) fn run_lines(
        &mut self,
        source: &Rc<Source>,
        survives_errors: fn(&Self) -> bool,
    ) -> Result<Flow> {
        let (mut start, mut has_run) = (0, false);
        loop {
            let parsed = Context::new(self.state.grammar()).parse_final_line(source, start);
            let parsed = parsed.map_err(|error| {
                self.arrive_at_mistake(&error);
                self.abort_keeping_failure(error.into_failure())
            });
            let Some((list, end)) = parsed? else {
                self.arrive_at(&source.span(start..start));
                return Ok(if has_run { Flow::Next } else { self.finish(0) });
            };
            has_run |= !list.statements.is_empty();
            if self.on(Opt::Verbose) {
                self.print_error_text(source.span(start..end).text());
            }
            start = end;
            let mut result = if list.statements.is_empty() { Ok(Flow::Next) } else { self.run_list(&list) };
            if survives_errors(self) {
                result = self.catch(result).map(|flow| flow.unwrap_or(Flow::Next));
            }
            if result.is_err() && self.unwinding.is_none() {
                self.arrive_at(&source.span(end..end));
            }
            match result? {
                Flow::Next if !self.on(Opt::SingleCommand) || self.surroundings.sourced_files > 0 => {}
                flow => return Ok(flow),
            }
        }
    }

    /// The code in a file; nothing if a preview cannot know it.
    pub(super) fn read_code(&mut self, path: &[u8], span: &Span) -> std::io::Result<Option<Rc<Source>>> {
        let contents = self.read_file(&crate::text::Text::literal(path), span)?;
        let length = contents.as_ref().map_or(0, Vec::len);
        limits::BYTES.check(length).map_err(|error| std::io::Error::other(error.to_string()))?;
        Ok(contents.map(|contents| Source::new(contents, Origin::File(path.into()))))
    }

    /// Runs a file's code in this shell. An error ends only the file, with status 126.
    pub(super) fn source(&mut self, source: &Rc<Source>, path: &[u8]) -> Result<Flow> {
        let (reads_input, _file) = (self.on(Opt::ShinStdin), self.reserve_descriptor());
        self.state.options.set(Opt::ShinStdin, false);
        let enter = |inside: &mut super::Surroundings| {
            (inside.borrowed_code, inside.lines, inside.loops) = (true, Lines::Absolute, 0);
            inside.sourced_files += 1;
        };
        let constructs = std::mem::take(&mut self.state.constructs);
        self.tell_watcher(|watcher, shell| watcher.entering(shell, path));
        let result = self.in_frame(FrameKind::Source, path, (path.into(), 0), |shell| {
            if shell.on(Opt::SourceTrace) {
                shell.state.line = 1;
                let line = [shell.expanded_prompt("PS4").as_slice(), b"<sourcetrace>\n"].concat();
                shell.print_error_text(&line);
            }
            let result = shell
                .within(enter, |shell| shell.in_context("file", |shell| shell.run_lines(source, |_| false)));
            shell.catch(result)
        });
        self.tell_watcher(|watcher, shell| watcher.leaving(shell));
        self.state.options.set(Opt::ShinStdin, reads_input);
        self.state.constructs = constructs;
        Ok(match result? {
            Some(Flow::Exit) => Flow::Exit,
            Some(_) => Flow::Next,
            None => self.finish(126),
        })
    }

    /// `--source`
    pub fn run_file(&mut self, path: &[u8]) -> Result<()> {
        let source =
            self.read_code(path, &nowhere()).map_err(|error| super::messages::system_error(&error, path))?;
        let source = source.ok_or_else(|| Error::about("cannot read", path))?;
        self.last_error = None;
        let result = self.named(path, |shell| shell.source(&source, path));
        self.settle(result);
        self.forget_exit();
        self.last_error.take().filter(|_| self.state.status() == 126).map_or(Ok(()), Err)
    }
}
