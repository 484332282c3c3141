//! Words, assignments and redirections as text.

use bstr::ByteSlice;

use super::Printer;
use crate::syntax::{
    lexer::delimiter_of,
    tree::{
        Argument, AssignedValue, Assignment, Descriptor, Element, PartKind, Redirection, RedirectionOperator,
        Simple, Word,
    },
};

impl Printer<'_> {
    /// Words keep their quotes; only the line continuations go.
    pub(super) fn word(&mut self, word: &Word) {
        for part in &word.parts {
            let written = part.span.text();
            match &part.kind {
                PartKind::Bare(text) => self.push(text),
                PartKind::DoubleQuoted(_)
                | PartKind::Parameter(_)
                | PartKind::Arithmetic(_)
                | PartKind::Invalid(_) => {
                    self.push(without_continuations(written));
                }
                PartKind::Command(_) if written.starts_with(b"`") => {
                    self.push(without_continuations(written))
                }
                _ => self.push(written),
            }
        }
    }

    pub(super) fn words(&mut self, words: &[Word]) {
        self.separated(words, " ", Self::word);
    }

    pub(super) fn simple(&mut self, simple: &Simple) {
        for assignment in &simple.assignments {
            self.assignment(assignment);
            self.push(" ");
        }
        self.separated(&simple.arguments, " ", |printer, argument| match argument {
            Argument::Word(word) => printer.word(word),
            Argument::Assignment(assignment) => printer.assignment(assignment),
        });
        if simple.arguments.iter().any(|argument| matches!(argument, Argument::Assignment(_))) {
            self.push(" ");
        }
    }

    fn assignment(&mut self, assignment: &Assignment) {
        self.word(&assignment.name);
        assignment.subscript.iter().for_each(|subscript| self.push(subscript.span.text()));
        self.push(if assignment.append { "+=" } else { "=" });
        match &assignment.value {
            AssignedValue::Scalar(word) => self.word(word),
            AssignedValue::Array(elements) => {
                self.push("(");
                self.separated(elements, " ", Self::element);
                self.push(")");
            }
        }
    }

    fn element(&mut self, element: &Element) {
        match element {
            Element::Word(word) => self.word(word),
            Element::Keyed { key, append, value } => {
                self.push("[");
                self.word(key);
                self.push(if *append { "]+=" } else { "]=" });
                self.word(value);
            }
        }
    }

    pub(super) fn redirections(&mut self, redirections: &[Redirection]) {
        for Redirection { descriptor, operator, target, .. } in redirections {
            let (spelling, usual_number) = spelling(operator);
            match descriptor {
                Descriptor::Number(number) if *number != usual_number => self.push(format!(" {number}")),
                Descriptor::Named(name) => self.push(format!(" {{{name}}}")),
                _ => self.push(" "),
            }
            self.push(spelling);
            match operator {
                RedirectionOperator::HereDocument { strip_tabs, body } => {
                    self.document(target, *strip_tabs, body.get())
                }
                _ => self.word(target),
            }
        }
    }

    /// On one line, a here-document is shown as a here-string.
    fn document(&mut self, target: &Word, strip_tabs: bool, body: Option<&Word>) {
        let text = body.map_or(&[][..], |body| body.span.text());
        let delimiter = delimiter_of(target, strip_tabs);
        if self.indent.is_some() {
            self.word(target);
            return self.documents.extend([b"\n", text, &delimiter.text].concat());
        }
        let text = text.strip_suffix(b"\n").unwrap_or(text);
        let is_literal = delimiter.is_quoted || text.find_byteset(b"$`\\").is_none();
        let (quote, escaped) = if is_literal { ("'", r"'\''") } else { ("\"", "\\\"") };
        self.push([b"<", quote.as_bytes(), &text.replace(quote, escaped), quote.as_bytes()].concat());
    }
}

/// The operator with any space after it, and the descriptor that it takes by default.
fn spelling(operator: &RedirectionOperator) -> (String, i32) {
    match operator {
        RedirectionOperator::Read => ("< ".into(), 0),
        RedirectionOperator::ReadWrite => ("<> ".into(), 0),
        RedirectionOperator::Write { append, force, with_stderr } => {
            let optional = |wanted: bool, text| if wanted { text } else { "" };
            (
                [optional(*with_stderr, "&"), ">", optional(*append, ">"), optional(*force, "|"), " "]
                    .concat(),
                1,
            )
        }
        RedirectionOperator::DuplicateInput => ("<&".into(), 0),
        RedirectionOperator::DuplicateOutput => (">&".into(), 1),
        RedirectionOperator::HereString => ("<<< ".into(), 0),
        RedirectionOperator::HereDocument { .. } => ("<<".into(), 0),
    }
}

/// Single quotes and the code inside `$(…)` keep theirs.
fn without_continuations(mut written: &[u8]) -> Vec<u8> {
    let (mut text, mut depth, mut in_double) = (Vec::with_capacity(written.len()), 0_usize, false);
    loop {
        let length = match written {
            [] => return text,
            [b'\\', b'\n', rest @ ..] if depth == 0 => {
                written = rest;
                continue;
            }
            [b'\\', _, ..] => 2,
            [b'"', ..] if depth == 0 => {
                in_double = !in_double;
                1
            }
            [b'\'', rest @ ..] if depth > 0 || !in_double => rest.find_byte(b'\'').map_or(1, |end| end + 2),
            [b'(', ..] if depth > 0 || text.ends_with(b"$") => {
                depth += usize::from(depth > 0 || !written.starts_with(b"(("));
                1
            }
            [byte, ..] => {
                depth = depth.saturating_sub(usize::from(*byte == b')'));
                1
            }
        };
        text.extend_from_slice(&written[..length]);
        written = &written[length..];
    }
}
