//! XTRACE: printing each command as it will run.

use bstr::{BString, ByteSlice};

use super::{Shell, assignments::keyed_text, descriptors::Handle, simple::Ready};
use crate::{
    error::{Error, Result},
    expand::assign::Assigned,
    options::Opt,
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
    pub(super) fn xtrace_output(&self) -> Option<Handle> {
        self.on(Opt::Xtrace).then(|| self.handle_of(2).ok()).flatten()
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
        self.xtrace_line(output.as_ref(), text);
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

    pub(super) fn xtrace_command(&mut self, ready: &Ready, output: Option<&Handle>) {
        if output.is_none() {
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
        self.xtrace_line(output, &bstr::join(" ", words));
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

    pub(super) fn xtrace_case(&mut self, subject: &Text, patterns: &[Text]) {
        if self.on(Opt::Xtrace) {
            let patterns = bstr::join(" | ", patterns.iter().map(with_literals_quoted));
            self.xtrace(&[b"case ", subject.bytes(), b" (", &patterns, b")"].concat());
        }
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
        self.xtrace(&[around[0].as_bytes(), shown, around[1].as_bytes()].concat());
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

fn sign(append: bool) -> &'static str {
    if append { "+=" } else { "=" }
}

/// A pattern with a backslash before each special character that is only text.
fn with_literals_quoted(pattern: &Text) -> Vec<u8> {
    let mut shown = Vec::new();
    for (at, byte) in pattern.bytes().iter().enumerate() {
        if !pattern.is_active(at) && b"#$^*()=|{}[]`<>?~;&\\'\" \t".contains(byte) {
            shown.push(b'\\');
        }
        shown.push(*byte);
    }
    shown
}
