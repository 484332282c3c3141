//! After a guess: the code that was not run may be the real one, so what it changes is unknown too.

use std::collections::BTreeSet;

use bstr::{BString, ByteSlice};

use super::effects::Effects;
use crate::{
    exec::{Shell, builtins, with_stack},
    state::{Doubts, State, outline},
    syntax::tree::{
        Argument, AssignedValue, Assignment, CaseArm, Command, CommandKind, Comparison, Condition,
        Descriptor, Element, Ending, List, Pipeline, Redirection, RedirectionOperator, Simple, Statement,
    },
};

/// Collects the effects of code without running it.
pub(in crate::exec) struct Survey<'a> {
    state: &'a State,
    pub doubts: Doubts,
    written: Vec<Vec<u8>>,
    /// Of the function that is being read.
    locals: BTreeSet<String>,
    /// Each function is read once.
    seen: BTreeSet<BString>,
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
        pipeline
            .commands
            .iter()
            .flat_map(|command| &command.redirections)
            .for_each(|it| self.redirection(it));
        if let Some(command) = pipeline.commands.last() {
            with_stack(|| self.command(command));
        }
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
        if matches!(redirection.operator, RedirectionOperator::Write { .. }) {
            self.written.push(outline(&redirection.target));
        }
    }

    fn command(&mut self, command: &Command) {
        match &command.kind {
            CommandKind::Simple(simple) => self.simple(simple, command),
            CommandKind::Group(body) | CommandKind::Repeat { body, .. } => self.list(body),
            CommandKind::For { names, body, .. } => {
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
            CommandKind::Case { arms, .. } => self.arms(arms),
            CommandKind::Anonymous { body, .. } => self.function_body(&body.list),
            CommandKind::Condition(condition) => self.condition(condition),
            CommandKind::Arithmetic(expression) => self.doubts.expression(expression),
            CommandKind::Subshell(_) | CommandKind::Function { .. } | CommandKind::Time(_) => {}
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
            words.push(BString::from(outline(word)));
        }
        let is_modifier = |word: &BString| matches!(word.as_slice(), b"builtin" | b"noglob" | b"-");
        let mut words = words.into_iter().skip_while(is_modifier);
        let Some(name) = words.next() else { return };
        self.call(&name);
        if let Some(builtin) = builtins::find(&name) {
            let effects = Effects::of(builtin, words.collect(), &command.span);
            effects.add_to(&mut self.doubts);
            self.locals.extend(effects.locals().map(|name| name.to_str_lossy().into_owned()));
        }
    }

    fn assignment(&mut self, assignment: &Assignment, lasts: bool) {
        if lasts {
            self.doubts.name(assignment.name.span.text());
        }
        match &assignment.value {
            AssignedValue::Scalar(word) => self.doubts.word(word),
            AssignedValue::Array(elements) => {
                elements.iter().filter_map(Element::as_word).for_each(|word| self.doubts.word(word));
            }
        }
    }

    fn call(&mut self, name: &[u8]) {
        let body = self.state.functions.get(name.as_bstr()).and_then(|function| function.body.as_ref());
        if let Some(body) = body.filter(|_| self.seen.insert(name.into())) {
            self.function_body(&body.list);
        }
    }

    /// Its local and positional parameters end with it.
    fn function_body(&mut self, body: &List) {
        let (names, locals) = (std::mem::take(&mut self.doubts.names), std::mem::take(&mut self.locals));
        let positional = self.doubts.positional;
        self.list(body);
        self.doubts.names.retain(|name| !self.locals.contains(name));
        self.doubts.names.extend(names);
        (self.locals, self.doubts.positional) = (locals, positional);
    }
}
