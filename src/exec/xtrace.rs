//! XTRACE: printing each command as it will run.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{
    Shell,
    assignments::keyed_text,
    builtins::{Builtin, Call},
    descriptors::Handle,
    resolve::Resolved,
    simple::Ready,
};
use crate::{
    error::{Error, Result},
    expand::assign::Assigned,
    options::{Opt, Options},
    source::Span,
    state::Number,
    syntax::tree::{Assignment, Word},
    text::{
        Text,
        quote::{self, Style},
    },
};

impl Shell {
    /// Standard error as it is now, if XTRACE is on: `command 2>/dev/null` does not hide its own line.
    pub(super) fn xtrace_output(&self) -> Option<Rc<Handle>> {
        if !self.on(Opt::Xtrace) {
            return None;
        }
        self.xtrace_stream.clone().or_else(|| self.handle_of(2).ok().map(Rc::new))
    }

    /// The code that a builtin runs is traced where the builtin was: `eval code 2>/dev/null` hides nothing.
    pub(super) fn tracing_to<T>(
        &mut self,
        output: Option<Rc<Handle>>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if output.is_none() || self.xtrace_stream.is_some() {
            return work(self);
        }
        self.xtrace_stream = output;
        let result = work(self);
        self.xtrace_stream = None;
        result
    }

    /// `$PS4` for the first line of a construct, which is not yet among those of `%_`.
    pub(super) fn opening_xtrace_prefix(&mut self) -> BString {
        self.before_construct(|shell| shell.expanded_prompt("PS4"))
    }

    /// Adds to the line, if XTRACE is on.
    pub(super) fn xtrace_part(&mut self, text: &[u8]) {
        let output = self.xtrace_output();
        self.xtrace_to(output.as_deref(), text);
    }

    /// A line is kept until its end. A fork inherits its start, so in zsh too `x=$(a)` shows `x=` twice.
    pub(super) fn xtrace_to(&mut self, output: Option<&Handle>, text: &[u8]) {
        let Some(output) = output else { return };
        self.unfinished_xtrace.extend_from_slice(text);
        if text.ends_with(b"\n") {
            let line = std::mem::take(&mut self.unfinished_xtrace);
            let _ = self.write_to(output, &line);
        }
    }

    /// The message of an error goes in the middle of the line, which is then ended.
    pub(super) fn abort_xtraced(&mut self, error: Error, output: Option<&Handle>) -> Error {
        if output.is_none() {
            return error;
        }
        let aborted = self.abort(error);
        self.xtrace_to(output, b"\n");
        aborted
    }

    pub(super) fn xtrace_prefix(&mut self, output: Option<&Handle>) {
        if output.is_some() {
            let prefix = self.expanded_prompt("PS4");
            self.xtrace_to(output, &prefix);
        }
    }

    /// Prints one whole line, if XTRACE is on.
    pub(super) fn xtrace(&mut self, text: &[u8]) {
        let output = self.xtrace_output();
        self.xtrace_line(output.as_deref(), text);
    }

    fn xtrace_line(&mut self, output: Option<&Handle>, text: &[u8]) {
        if output.is_some() {
            let line = [&self.expanded_prompt("PS4"), text, b"\n"].concat();
            self.xtrace_to(output, &line);
        }
    }

    pub(super) fn xtrace_words(&mut self, words: &[Text]) {
        if self.on(Opt::Xtrace) {
            self.xtrace(&bstr::join(" ", words.iter().map(|word| self.readable(word.bytes()))));
        }
    }

    pub(super) fn xtrace_command(&mut self, ready: &Ready, resolved: &Resolved, output: Option<&Handle>) {
        if output.is_none() || has_bad_flags(ready, resolved) {
            return;
        }
        let mut words: Vec<_> = ready.arguments.iter().map(|word| self.readable(word.bytes())).collect();
        for (place, prepared) in &ready.declarations {
            if let Some(word) = words.get_mut(*place) {
                *word = [
                    prepared.target.as_slice(),
                    sign(prepared.append).as_bytes(),
                    &self.readable_value(&prepared.value),
                ]
                .concat()
                .into();
            }
        }
        if let (Resolved::Builtin(builtin), Some(name)) = (resolved, words.first_mut()) {
            *name = builtin.name.into();
        }
        let mut line = bstr::join(" ", words);
        // A program shares the prefix of the assignments before it.
        if matches!(resolved, Resolved::Program(_))
            && !self.unfinished_xtrace.is_empty()
            && ready.has_assignments()
        {
            line.push(b'\n');
            return self.xtrace_to(output, &line);
        }
        self.xtrace_line(output, &line);
    }

    /// The name is shown before the value is expanded, so the trace of `x=$(a)` has that of `a` in the middle.
    pub(super) fn xtrace_target(&mut self, assignment: &Assignment, output: Option<&Handle>) {
        if output.is_some() {
            let subscript =
                assignment.subscript.as_ref().map(|subscript| subscript.span.text()).unwrap_or_default();
            self.xtrace_to(
                output,
                &bstr::concat([assignment.name.span.text(), subscript, sign(assignment.append).into()]),
            );
        }
    }

    pub(super) fn xtrace_value(&mut self, value: &Assigned, output: Option<&Handle>) {
        if output.is_some() {
            self.xtrace_to(output, &[self.readable_value(value).as_slice(), b" "].concat());
        }
    }

    /// Starts the line of an arm, before its patterns are expanded.
    pub(super) fn xtrace_arm(&mut self, subject: &Text) {
        let prefix = self.expanded_prompt("PS4");
        self.xtrace_part(&[&prefix, &b"case "[..], subject.bytes(), b" ("].concat());
    }

    pub(super) fn xtrace_pattern(&mut self, pattern: &Text, is_first: bool) {
        let separator: &[u8] = if is_first { b"" } else { b" | " };
        self.xtrace_part(&[separator, &spell_pattern(pattern, &self.state.options)].concat());
    }

    /// Evaluates the expression of `((…))`, which XTRACE shows between `around` after its substitutions.
    #[inline]
    pub(super) fn evaluate_traced(
        &mut self,
        expression: &Word,
        span: &Span,
        around: [&str; 2],
    ) -> Result<Option<Number>> {
        if !self.on(Opt::Xtrace) {
            return self.expander().arithmetic(expression, span);
        }
        self.evaluate_shown(expression, around)
    }

    #[cold]
    fn evaluate_shown(&mut self, expression: &Word, around: [&str; 2]) -> Result<Option<Number>> {
        let text = self.expander().single(expression)?;
        let shown = if around[0].is_empty() { text.bytes().trim_start() } else { text.bytes() };
        let prefix =
            if around[0].is_empty() { self.expanded_prompt("PS4") } else { self.opening_xtrace_prefix() };
        self.xtrace_part(&[&prefix, around[0].as_bytes(), shown, around[1].as_bytes(), b"\n"].concat());
        let mark = self.state.taint.mark();
        let value = if text.unknown { None } else { Some(self.expander().evaluate(text.bytes())?) };
        Ok(value.filter(|_| !self.state.taint.read_unknown_since(mark)))
    }

    pub(super) fn readable(&self, word: &[u8]) -> BString {
        quote::quote(word, Style::Readable, &self.state.options).into()
    }

    fn readable_value(&self, value: &Assigned) -> BString {
        let list = |elements: &[BString]| {
            let inside = elements.iter().flat_map(|element| [self.readable(element), " ".into()]);
            [b"( ", bstr::concat(inside).as_slice(), b")"].concat().into()
        };
        match value {
            Assigned::Scalar(text) => self.readable(text),
            Assigned::Array(elements) => list(elements),
            Assigned::Keyed(elements) => list(&elements.iter().map(keyed_text).collect::<Vec<_>>()),
        }
    }
}

/// A builtin is traced only once its flags have been read.
fn has_bad_flags(ready: &Ready, resolved: &Resolved) -> bool {
    let Resolved::Builtin(Builtin { name, flags: Some(letters), .. }) = resolved else { return false };
    let arguments = ready.arguments.iter().skip(1).map(|word| word.bytes().into()).collect();
    Call::new(name, arguments, ready.command.span.clone()).read_flags(letters).is_err()
}

fn sign(append: bool) -> &'static str {
    if append { "+=" } else { "=" }
}

/// Operators as they are, and a backslash before the characters that only look like one.
pub(super) fn spell_pattern(pattern: &Text, options: &Options) -> Vec<u8> {
    let mut spelled = Vec::new();
    for (at, &byte) in pattern.bytes().iter().enumerate() {
        match byte {
            b'\t' | b'\n' | b'\r' => spelled.extend(quote::quote(&[byte], Style::Dollar, options)),
            b' ' => spelled.extend(b"\\ "),
            _ if !pattern.is_active(at) && b"\\<>(|)^#~[]*?$".contains(&byte) => {
                spelled.extend([b'\\', byte])
            }
            b'=' if at == 0 && !pattern.is_active(at) => spelled.extend(b"\\="),
            _ => spelled.push(byte),
        }
    }
    spelled
}
