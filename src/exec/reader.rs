//! Reading commands from standard input, a line at a time, with prompts if the shell is interactive.

use std::io;

use bstr::{BString, ByteSlice};

use super::{Flow, Shell, code::nowhere};
use crate::{
    error::{Error, ErrorKind, Result},
    limits,
    options::Opt,
    os::descriptor,
    source::{Origin, Source},
    syntax::Context,
};

/// Gives the next line with its newline, or several that are surely needed. It is told the command so far.
type NextLine<'a> = dyn FnMut(&mut Shell, &[u8]) -> Option<Vec<u8>> + 'a;

/// How many ends of input in a row IGNORE_EOF ignores.
const IGNORED_ENDS: usize = 10;

/// The bytes from which parsing a command again for each of its lines costs more than looking ahead.
const LONG_COMMAND: usize = 256;

impl Shell {
    /// Runs standard input until it ends or the shell exits.
    pub(super) fn run_standard_input(&mut self) {
        let mut ends = 0;
        loop {
            let is_interactive = self.on(Opt::Interactive);
            if is_interactive {
                self.before_prompt();
                // A hook has called `exit`.
                if self.process.exit_status.is_some() {
                    return;
                }
                self.check_mail();
                self.start_idling(0);
            }
            self.last_error = None;
            let Some(result) = self.read_and_run(&mut Self::next_input_line) else {
                ends += 1;
                if self.refuses_end_of_input(ends) {
                    continue;
                }
                self.state.line = self.lines_read + 1;
                return;
            };
            ends = 0;
            let flow = if is_interactive { self.settle_keeping_status(result) } else { self.settle(result) };
            let did_not_parse = self
                .last_error
                .as_ref()
                .is_some_and(|error| matches!(error.kind, ErrorKind::Syntax | ErrorKind::Incomplete { .. }));
            match flow {
                _ if self.on(Opt::SingleCommand) => return,
                Some(Flow::Exit) => return,
                Some(Flow::Return) if !is_interactive => return,
                None if !is_interactive && !did_not_parse && !self.on(Opt::ContinueOnError) => return,
                _ => {}
            }
        }
    }

    fn refuses_end_of_input(&mut self, ends: usize) -> bool {
        if !self.on(Opt::Interactive) || ends >= IGNORED_ENDS {
            return false;
        }
        if self.on(Opt::IgnoreEof) {
            self.print_message(
                None,
                if self.on(Opt::Login) { b"use 'logout' to logout." } else { b"use 'exit' to exit." },
            );
            return true;
        }
        self.warns_of_jobs()
    }

    fn next_input_line(&mut self, so_far: &[u8]) -> Option<Vec<u8>> {
        if self.on(Opt::Interactive) {
            let continues = !so_far.is_empty();
            if !continues {
                let mark = self.partial_line_mark();
                self.print_error_text(&mark);
            }
            if self.edits_lines() {
                return self.next_edited_row(continues);
            }
            self.print_prompt(if continues { "PS2" } else { "PS1" });
            while self.awaits_news(0).unwrap_or_else(|_| self.carries_on_after_signals()) {
                self.tell_news();
            }
            if self.traps.has_deferred() {
                return Some(b"\n".to_vec());
            }
        }
        let line =
            match self.lines_ahead(so_far).or_else(|| descriptor::read_line_at_once(0, limits::BYTES.most()))
            {
                Some(line) => line,
                None => match self.read_line(0, &nowhere()) {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => b"\n".to_vec(),
                    other => other.unwrap_or_default(),
                },
            };
        if let Err(error) = limits::BYTES.check(line.len()) {
            self.abort(error);
            return None;
        }
        if self.on(Opt::Verbose) {
            self.print_error_text(&line);
        }
        Some(line).filter(|line| !line.is_empty())
    }

    /// Drops the character of `$KEYBOARD_HACK` from the end of a typed line, unless it closes a quotation.
    fn without_stray_key(&self, mut line: Vec<u8>) -> Vec<u8> {
        if self.on(Opt::Interactive)
            && let Some(&[key]) = self.state.special_text("KEYBOARD_HACK").map(|text| text.as_slice())
            && line.ends_with(&[key, b'\n'])
            && (!b"'\"`".contains(&key) || line.iter().filter(|&&byte| byte == key).count() % 2 == 1)
            && descriptor::is_terminal(0)
        {
            line.remove(line.len() - 2);
        }
        line
    }

    /// Reads, of the lines that are waiting, those that belong to the long command that `so_far` starts.
    /// What follows the command must stay in the input, for a `read` or a program.
    fn lines_ahead(&mut self, so_far: &[u8]) -> Option<Vec<u8>> {
        if so_far.len() < LONG_COMMAND || self.on(Opt::Interactive) {
            return None;
        }
        let ahead = descriptor::peek(0, so_far.len())?;
        let ends: Vec<_> = ahead.find_iter("\n").map(|newline| newline + 1).collect();
        let parse = |length: usize| {
            let source = Source::new([so_far, &ahead[..length]].concat(), Origin::Typed);
            Context::new(self.state.grammar()).parse_line(&source, 0)
        };
        let is_unfinished = |error: &Error| matches!(error.kind, ErrorKind::Incomplete { .. });
        let length = match parse(*ends.last()?) {
            Ok(parsed) => parsed?.1.checked_sub(so_far.len())?,
            Err(error) if is_unfinished(&error) => *ends.last()?,
            Err(_) => *ends
                .get(ends.partition_point(|&end| parse(end).is_err_and(|error| is_unfinished(&error))))?,
        };
        let mut lines = vec![0; length];
        let length = descriptor::read(0, &mut lines).ok().filter(|&length| length > 0)?;
        lines.truncate(length);
        Some(lines)
    }

    /// Reads lines until they make a command, and runs it. Gives nothing at the end of the input.
    pub(super) fn read_and_run(&mut self, next_line: &mut NextLine) -> Option<Result<Flow>> {
        let (mut text, first_line) = (Vec::new(), self.lines_read + 1);
        loop {
            let line = next_line(self, &text).map(|line| self.without_stray_key(line));
            self.state.constructs.clear();
            if line.is_none() && text.is_empty() {
                return None;
            }
            if self.traps.has_deferred() {
                return Some(self.handle_signals());
            }
            self.idle_deadline = None;
            let is_final = line.as_ref().is_none_or(|line| !line.ends_with(b"\n"));
            self.lines_read += line.as_ref().map_or(0, |lines| lines.lines().count());
            text.extend(line.unwrap_or_default());
            let source = Source::starting_at_line(text.as_slice(), Origin::Typed, first_line);
            if let Some(result) = self.run_if_complete(source, is_final).transpose() {
                return Some(result.map_err(|error| self.abort(error)));
            }
        }
    }

    fn run_if_complete(&mut self, typed: std::rc::Rc<Source>, is_final: bool) -> Result<Option<Flow>> {
        let is_interactive = self.on(Opt::Interactive);
        if is_interactive {
            self.state.follow_terminal_size();
        }
        let expanded = if is_interactive { self.expander().expand_history(&typed)? } else { None };
        let source = expanded.as_ref().map_or(&typed, |expanded| &expanded.source);
        let parsed = self.parse_typed(source, 0, is_final);
        if !is_final
            && let Err(error) = &parsed
            && matches!(error.kind, ErrorKind::Incomplete { .. })
        {
            if is_interactive && self.history_keeper.is_some() {
                self.start_idling(0);
            }
            self.state.constructs = error.open.iter().rev().copied().collect();
            return Ok(None);
        }
        if let Some(expanded) = &expanded {
            if expanded.echo && !expanded.print_only && self.on(Opt::HistVerify) {
                // Without a line editor there is nowhere to verify the line, so it is dropped.
                let line = self.edits_lines().then(|| source.text.trim_end_with(|end| end == '\n').into());
                self.state.editor_buffers.extend(line);
                return Ok(Some(Flow::Next));
            }
            self.show_expansion(expanded);
        }
        if is_interactive {
            self.remember(&source.text, parsed.as_ref().ok().and_then(Option::as_ref).map(|(list, _)| list))?;
        }
        match parsed.map_err(|error| self.abort_parsing(error))? {
            _ if expanded.as_ref().is_some_and(|expanded| expanded.print_only) => Ok(Flow::Next),
            Some((list, _)) if is_interactive => self.run_accepted(&list, &source.text),
            Some((list, _)) if !list.statements.is_empty() => self.run_list(&list),
            _ => Ok(Flow::Next),
        }
        .map(Some)
    }

    pub(super) fn expanded_prompt(&mut self, parameter: &str) -> BString {
        self.expand_as_prompt(&self.state.scalar(parameter).unwrap_or_default())
    }

    /// The code in a prompt is not traced, and leaves `$?` alone.
    pub(super) fn expand_as_prompt(&mut self, text: &[u8]) -> BString {
        let outer = (self.state.status, self.substitution_status, self.on(Opt::Xtrace));
        let tracer = std::mem::take(&mut self.tracer);
        self.state.options.set(Opt::Xtrace, false);
        let prompt = self.expander().prompt(text).unwrap_or_else(|error| {
            self.abort(error);
            text.into()
        });
        self.state.options.set(Opt::Xtrace, outer.2);
        (self.state.status, self.substitution_status, self.tracer) = (outer.0, outer.1, tracer);
        prompt
    }

    pub(super) fn print_prompt(&mut self, parameter: &str) {
        let prompt = self.expanded_prompt(parameter);
        self.print_error_text(&prompt);
    }

    /// PROMPT_SP: a mark and a row of spaces, which wrap to a new row only if the last output left one unfinished.
    pub(super) fn partial_line_mark(&mut self) -> Vec<u8> {
        if !self.on(Opt::PromptSp) || !self.on(Opt::PromptCr) {
            return Vec::new();
        }
        let format = self.state.scalar("PROMPT_EOL_MARK");
        let width = format.as_ref().map_or(1, |format| usize::from(!format.is_empty()));
        let mark = self
            .expander()
            .percent_escapes(format.as_ref().map_or(b"%B%S%#%s%b", |format| format.as_bytes()))
            .unwrap_or_default();
        // Unless the terminal waits for another character before it wraps, the last column stays free.
        let terminal =
            crate::os::capabilities::Capabilities::of(&self.state.scalar("TERM").unwrap_or_default());
        let used = width + usize::from(terminal.get("xenl").is_none());
        let padding = " ".repeat(self.state.terminal_columns().min(u16::MAX.into()).abs_diff(used));
        [mark.as_slice(), format!("{padding}\r{:width$}\r", "").as_bytes()].concat()
    }
}
