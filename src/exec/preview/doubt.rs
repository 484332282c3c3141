//! After a guess: the code that was not run may be the real one, so what it changes is unknown too.

use std::{
    collections::{BTreeMap, BTreeSet},
    mem::{replace, take},
};

use bstr::{BString, ByteSlice};

use super::effects::Effects;
use crate::{
    exec::{Shell, builtins, with_stack},
    expand::plain_text,
    source::{Origin, Source},
    state::{Doubts, State, Value, outline, outline_with},
    syntax::{
        Context,
        tree::{
            Argument, AssignedValue, Assignment, CaseArm, Command, CommandKind, Comparison, Condition,
            Descriptor, Element, Ending, FunctionBody, List, Parameter, Pipeline, Redirection,
            RedirectionOperator, Simple, Statement, Word,
        },
    },
    text::Text,
};

/// Collects the effects of code without running it.
pub(in crate::exec) struct Survey<'a> {
    state: &'a State,
    pub doubts: Doubts,
    written: Vec<Vec<u8>>,
    /// Of the function that is being read.
    locals: BTreeSet<String>,
    /// The effects of each function, so that it is read once.
    seen: BTreeMap<BString, Doubts>,
}

impl Shell {
    /// Makes unknown all that the code shown to the survey might change.
    #[cold]
    pub(in crate::exec) fn doubt(&mut self, show: impl FnOnce(&mut Survey)) {
        let (doubts, written, locals, seen) = Default::default();
        let mut survey = Survey { state: &self.state, doubts, written, locals, seen };
        show(&mut survey);
        let Survey { doubts, written, .. } = survey;
        self.state.doubt(|found| *found = doubts);
        written.iter().for_each(|path| self.note_written(path));
    }
}

impl Survey<'_> {
    pub fn list(&mut self, list: &List) {
        self.statements(&list.statements);
    }

    pub fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            if statement.ending != Ending::Wait {
                self.doubts.name(b"!");
            }
            self.pipeline(&statement.first);
            statement.rest.iter().for_each(|(_, pipeline)| self.pipeline(pipeline));
        }
    }

    /// Only the last stage runs in this shell.
    pub fn pipeline(&mut self, pipeline: &Pipeline) {
        if pipeline.coproc {
            self.doubts.name(b"!");
        }
        let Some((last, forks)) = pipeline.commands.split_last() else { return };
        forks.iter().for_each(|command| _ = self.apart(|survey| survey.command(command)));
        with_stack(|| self.command(last));
    }

    pub fn arms(&mut self, arms: &[CaseArm]) {
        arms.iter().flat_map(|arm| &arm.patterns).for_each(|word| self.doubts.pattern(word));
        arms.iter().for_each(|arm| self.list(&arm.body));
    }

    /// The functions that the hook `name` calls.
    pub fn hook(&mut self, name: &str) {
        self.call(name.as_bytes());
        for function in self.state.array(&format!("{name}_functions")).unwrap_or_default().iter() {
            self.call(function);
        }
    }

    fn redirection(&mut self, redirection: &Redirection) {
        if let Descriptor::Named(name) = &redirection.descriptor {
            self.doubts.name(name.as_bytes());
        }
        self.doubts.word(&redirection.target);
        if matches!(redirection.operator, RedirectionOperator::Write { .. } | RedirectionOperator::ReadWrite)
        {
            let path = self.likely_text(&redirection.target);
            self.written.extend(Some(path).filter(|path| !Text::has_placeholder(path)));
        }
    }

    fn command(&mut self, command: &Command) {
        command.redirections.iter().for_each(|redirection| self.redirection(redirection));
        match &command.kind {
            CommandKind::Simple(simple) => self.simple(simple, command),
            CommandKind::Group(body) | CommandKind::Repeat { body, .. } => self.list(body),
            CommandKind::For { names, words, body } => {
                words.iter().flatten().for_each(|word| self.doubts.word(word));
                names.iter().for_each(|name| self.doubts.name(name.as_bytes()));
                self.list(body);
            }
            CommandKind::Select { name, body, .. } => {
                [name, "REPLY"].into_iter().for_each(|name| self.doubts.name(name.as_bytes()));
                self.list(body);
            }
            CommandKind::ForArithmetic { start, condition, step, body } => {
                [start, condition, step].into_iter().for_each(|word| self.doubts.expression(word));
                self.list(body);
            }
            CommandKind::While { condition: other, body, .. } | CommandKind::Try { body, always: other } => {
                [body, other].into_iter().for_each(|list| self.list(list));
            }
            CommandKind::If { branches, otherwise } => {
                let lists = branches.iter().flat_map(|branch| [&branch.condition, &branch.body]);
                lists.chain(otherwise).for_each(|list| self.list(list));
            }
            CommandKind::Case { subject, arms } => {
                self.doubts.word(subject);
                self.arms(arms);
            }
            CommandKind::Anonymous { body, .. } => {
                let effects = self.effects_of(body);
                self.doubts.add(&effects);
            }
            CommandKind::Condition(condition) => self.condition(condition),
            CommandKind::Arithmetic(expression) => self.doubts.expression(expression),
            CommandKind::Subshell(body) => _ = self.apart(|survey| survey.list(body)),
            CommandKind::Time(pipeline) => pipeline.iter().for_each(|pipeline| self.pipeline(pipeline)),
            CommandKind::Function { .. } => {}
        }
    }

    fn condition(&mut self, condition: &Condition) {
        match condition {
            Condition::Not(inner) => with_stack(|| self.condition(inner)),
            Condition::And(left, right) | Condition::Or(left, right) => {
                [left, right].into_iter().for_each(|inner| with_stack(|| self.condition(inner)));
            }
            Condition::Unary { operand, .. } => self.doubts.word(operand),
            Condition::Binary { left, test, right } => {
                self.doubts.word(left);
                self.doubts.pattern(right);
                if *test == Comparison::Regex {
                    self.doubts.references();
                }
            }
            Condition::Unknown { .. } => {}
        }
    }

    fn simple(&mut self, simple: &Simple, command: &Command) {
        simple
            .assignments
            .iter()
            .for_each(|assignment| self.assignment(assignment, simple.arguments.is_empty()));
        let mut words = Vec::new();
        for argument in &simple.arguments {
            let word = match argument {
                Argument::Word(word) => word,
                Argument::Assignment(assignment) => {
                    self.assignment(assignment, true);
                    &assignment.name
                }
            };
            self.doubts.word(word);
            words.push(BString::from(if words.is_empty() { self.likely_text(word) } else { outline(word) }));
        }
        let is_modifier = |word: &BString| matches!(word.as_slice(), b"builtin" | b"noglob" | b"-");
        let mut words = words.into_iter().skip_while(is_modifier);
        let Some(name) = words.next() else { return };
        self.call(&name);
        let words: Vec<_> = words.collect();
        if let Some(code) = (name == "eval").then(|| self.evaluated(&words)).flatten() {
            self.list(&code);
        } else if let Some(builtin) = builtins::find(&name) {
            let effects = Effects::of(builtin, words, &command.span);
            effects.add_to(&mut self.doubts);
            self.locals.extend(effects.locals().map(|name| name.to_str_lossy().into_owned()));
            if effects.changes_directory() {
                self.hook("chpwd");
            }
        }
    }

    fn assignment(&mut self, assignment: &Assignment, lasts: bool) {
        if lasts {
            self.doubts.name(assignment.name.span.text());
        }
        assignment.subscript.iter().for_each(|subscript| self.doubts.subscript(subscript));
        match &assignment.value {
            AssignedValue::Scalar(word) => self.doubts.word(word),
            AssignedValue::Array(elements) => {
                elements.iter().filter_map(Element::as_word).for_each(|word| self.doubts.word(word));
            }
        }
    }

    /// The text of a name or a path, with the parameters in it that are known now.
    fn likely_text(&self, word: &Word) -> Vec<u8> {
        let value = |parameter: &Parameter| Some(plain_text(parameter, self.state)?.1.into_owned());
        let text = outline_with(&word.parts, &value);
        match (text.strip_prefix(b"~/"), self.state.glance("HOME")) {
            (Some(rest), Some((Value::Scalar(home), _))) => [home.as_slice(), b"/", rest].concat(),
            _ => text,
        }
    }

    fn call(&mut self, name: &[u8]) {
        let function = self.state.functions.get(name.as_bstr());
        let Some(body) = function.and_then(|function| function.body.as_ref()) else { return };
        if !self.seen.contains_key(name.as_bstr()) {
            self.seen.insert(name.into(), Doubts::default());
            let effects = self.effects_of(body);
            self.seen.insert(name.into(), effects);
        }
        self.seen.get(name.as_bstr()).inspect(|effects| self.doubts.add(effects));
    }

    /// A function's local and positional parameters end with it.
    fn effects_of(&mut self, body: &FunctionBody) -> Doubts {
        body.redirections.iter().for_each(|redirection| self.redirection(redirection));
        let (doubts, locals) = self.apart(|survey| survey.list(&body.list));
        Doubts { names: &doubts.names - &locals, positional: false, ..doubts }
    }

    /// Reads code in a scope of its own, and gives its effects and its locals. Only its writes are noted.
    fn apart(&mut self, show: impl FnOnce(&mut Self)) -> (Doubts, BTreeSet<String>) {
        let (doubts, locals) = (take(&mut self.doubts), take(&mut self.locals));
        with_stack(|| show(self));
        (replace(&mut self.doubts, doubts), replace(&mut self.locals, locals))
    }

    /// The code of an `eval`, if it is all written out.
    fn evaluated(&self, words: &[BString]) -> Option<List> {
        let code = Some(bstr::join(" ", words)).filter(|code| !Text::has_placeholder(code))?;
        let source = Source::new(code, Origin::Evaluated { at: None });
        Context::new(self.state.grammar()).parse_all(&source.whole()).ok()
    }
}
