//! Simple commands: assignments, words and redirections.

use bstr::ByteSlice;

use super::Parser;
use crate::{
    error::{At, Result},
    options::Opt,
    syntax::{
        lexer::{Kind, Mode, Redirect, Symbol},
        tree::{
            Argument, AssignedValue, Assignment, CommandKind, Descriptor, Element, Ending, PartKind,
            Redirection, RedirectionOperator, Simple, Word,
        },
    },
};

impl Parser<'_> {
    /// A simple command, or the function that it turns out to define.
    pub(super) fn simple(&mut self, redirections: &mut Vec<Redirection>) -> Result<Option<CommandKind>> {
        let mut simple = Simple::default();
        loop {
            self.redirections(redirections, Mode::Command)?;
            if let Some(assignment) = self.assignment(Mode::Command)? {
                simple.assignments.push(assignment);
            } else if !self.eat(Symbol::Nocorrect, Mode::Command)? {
                break;
            }
        }
        if matches!(self.token.symbol(), Some(Symbol::Terminator(Ending::Background | Ending::Disown))) {
            return Err(self
                .unexpected()
                .because("& needs a command before it; assignments and redirections alone are none."));
        }
        let mode = if self.at(Symbol::Declare) { Mode::Declaration } else { Mode::Argument };
        if mode == Mode::Declaration {
            simple.declares = true;
            self.token.kind = Kind::Word(Word::bare(self.token.span.clone()));
        }
        simple.arguments = self.arguments(redirections, mode)?;
        if self.at(Symbol::EmptyParentheses) {
            let names = self.function_names(simple)?;
            return self.function_parentheses(names, redirections).inside("function").map(Some);
        }
        let is_empty =
            simple.assignments.is_empty() && simple.arguments.is_empty() && redirections.is_empty();
        Ok((!is_empty).then_some(CommandKind::Simple(simple)))
    }

    fn arguments(&mut self, redirections: &mut Vec<Redirection>, mode: Mode) -> Result<Vec<Argument>> {
        let mut arguments = Vec::new();
        loop {
            self.redirections(redirections, mode)?;
            if let Some(assignment) = self.assignment(mode)? {
                arguments.push(Argument::Assignment(Box::new(assignment)));
                continue;
            }
            let Some(word) = self.word(mode)? else { return Ok(arguments) };
            match self.descriptor_name(&word) {
                Some(name) => redirections.extend(self.redirection(mode)?.map(|redirection| Redirection {
                    descriptor: Descriptor::Named(name),
                    span: word.span.to(&redirection.span),
                    ..redirection
                })),
                None => arguments.push(Argument::Word(word)),
            }
        }
    }

    fn function_names(&self, simple: Simple) -> Result<Vec<Word>> {
        let names = simple.arguments.into_iter().map(|argument| match argument {
            Argument::Word(word) => Some(word),
            Argument::Assignment(_) => None,
        });
        let names = names.collect::<Option<_>>().filter(|_| simple.assignments.is_empty());
        names.ok_or_else(|| {
            self.unexpected().because("() defines a function, which cannot follow an assignment.")
        })
    }

    fn assignment(&mut self, mode: Mode) -> Result<Option<Assignment>> {
        let Kind::Assignment(assignment) = &self.token.kind else { return Ok(None) };
        let is_array = matches!(assignment.value, AssignedValue::Array(_));
        let Kind::Assignment(mut assignment) =
            self.advance(if is_array { Mode::Argument } else { mode })?.kind
        else {
            return Ok(None);
        };
        if is_array {
            assignment.value = AssignedValue::Array(
                self.parenthesised_words(mode).inside("array")?.into_iter().map(element).collect(),
            );
            assignment.span = self.since(&assignment.span);
        }
        Ok(Some(*assignment))
    }

    /// The name in `{name}>file`, if `word` is that. Despite the manual, zsh allows a blank before the operator.
    fn descriptor_name(&self, word: &Word) -> Option<String> {
        let Kind::Redirect(None, _) = self.token.kind else { return None };
        let name = word.as_bare()?.strip_prefix(b"{")?.strip_suffix(b"}")?;
        let is_name = !name.is_empty() && self.context.name_length(name) == name.len();
        (is_name && !self.on(Opt::IgnoreBraces)).then(|| name.to_str_lossy().into_owned())
    }

    pub(super) fn redirections(&mut self, redirections: &mut Vec<Redirection>, mode: Mode) -> Result<()> {
        while let Some(redirection) = self.redirection(mode)? {
            redirections.push(redirection);
        }
        Ok(())
    }

    fn redirection(&mut self, then: Mode) -> Result<Option<Redirection>> {
        let Kind::Redirect(number, redirect) = self.token.kind else { return Ok(None) };
        let start = self.advance(Mode::Argument)?.span;
        let Kind::Word(target) = &self.token.kind else {
            return Err(self.expected("a word after the redirection"));
        };
        let operator = match redirect {
            Redirect::Read => RedirectionOperator::Read,
            Redirect::ReadWrite => RedirectionOperator::ReadWrite,
            Redirect::Write { append, force, with_stderr } => {
                RedirectionOperator::Write { append, force, with_stderr }
            }
            Redirect::DuplicateInput => RedirectionOperator::DuplicateInput,
            Redirect::DuplicateOutput => RedirectionOperator::DuplicateOutput,
            Redirect::HereString => RedirectionOperator::HereString,
            // Announced before moving on, because the next token may be the newline that starts the body.
            Redirect::HereDocument { strip_tabs } => RedirectionOperator::HereDocument {
                strip_tabs,
                body: self.lexer.expect_document(target, strip_tabs),
            },
        };
        let descriptor = number.map_or(Descriptor::Default, |number| Descriptor::Number(number.into()));
        Ok(self.word(then)?.map(|target| Redirection {
            descriptor,
            operator,
            target,
            span: self.since(&start),
        }))
    }
}

/// Recognises `[key]=value` and `[key]+=value`.
fn element(word: Word) -> Element {
    let Some((index, close, append)) = find_key_end(&word) else { return Element::Word(word) };
    let (span, mut key) = (word.span, word.parts);
    let mut value = key.split_off(index + 1);
    let value_start = close + if append { "]+=".len() } else { "]=".len() };
    let Some(middle) = key.pop() else { return Element::Word(Word { parts: value, span }) };
    key.extend(middle.bare_slice(0..close));
    value.splice(0..0, middle.bare_slice(value_start..usize::MAX));
    let after_bracket = key.first().and_then(|first| first.bare_slice(1..usize::MAX));
    key.splice(0..1, after_bracket);
    let source = &middle.span.source;
    Element::Keyed {
        key: Word { parts: key, span: source.span(span.start + 1..middle.span.start + close) },
        append,
        value: Word { parts: value, span: source.span(middle.span.start + value_start..span.end) },
    }
}

/// The part and the offset of the `]` that ends a key, and whether `+=` follows it.
fn find_key_end(word: &Word) -> Option<(usize, usize, bool)> {
    if !word.span.text().starts_with(b"[") {
        return None;
    }
    let mut depth = 0_usize;
    for (index, part) in word.parts.iter().enumerate() {
        let PartKind::Bare(text) = &part.kind else { continue };
        for (at, &byte) in text.iter().enumerate() {
            depth = (depth + usize::from(byte == b'[')).saturating_sub(usize::from(byte == b']'));
            if depth == 0 {
                let append = text[at..].starts_with(b"]+=");
                return (append || text[at..].starts_with(b"]=")).then_some((index, at, append));
            }
        }
    }
    None
}
