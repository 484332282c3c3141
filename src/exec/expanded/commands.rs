//! Which words of a pipeline are expanded, and how each is written back.

use std::rc::Rc;

use bstr::ByteSlice;

use super::words::{Rehearsal, Stages};
use crate::{
    exec::Shell,
    expand::assign::{Assigned, Prepared},
    options::Opt,
    source::Source,
    syntax::tree::{
        Argument, AssignedValue, Assignment, Command, CommandKind, Element, Pipeline, Redirection,
        RedirectionOperator, Simple, Word,
    },
};

/// The words that may come before `noglob`.
const MODIFIERS: [&[u8]; 5] = [b"-", b"builtin", b"command", b"exec", b"noglob"];

pub fn rewrite(shell: &mut Shell, pipeline: &Pipeline, line: &Rc<Source>) {
    for command in &pipeline.commands {
        match &command.kind {
            CommandKind::Time(Some(timed)) => rewrite(shell, timed, line),
            _ => Rehearsal::of(shell, line, |rehearsal| rehearsal.command(command)),
        }
    }
}

impl Rehearsal<'_> {
    /// In zsh's order: arguments, redirections, assignments.
    fn command(&mut self, command: &Command) {
        match &command.kind {
            CommandKind::Simple(simple) => self.arguments(simple),
            CommandKind::For { words: Some(words), .. } | CommandKind::Select { words: Some(words), .. } => {
                words.iter().for_each(|word| self.word_that_stays(word, Stages::All));
            }
            CommandKind::Anonymous { arguments, .. } => {
                arguments.iter().for_each(|word| self.word(word, Stages::All))
            }
            CommandKind::Case { subject, .. } => self.word(subject, Stages::Single),
            _ => {}
        }
        command.redirections.iter().for_each(|redirection| self.redirection(redirection));
        if let CommandKind::Simple(simple) = &command.kind {
            simple.assignments.iter().for_each(|assignment| self.assignment_that_holds(assignment));
        }
    }

    fn word(&mut self, word: &Word, stages: Stages) {
        if let Some(values) = self.expand(word, stages) {
            self.replace(word, &values, " ");
        }
    }

    /// For a place that the grammar does not allow to be empty.
    fn word_that_stays(&mut self, word: &Word, stages: Stages) {
        if let Some(values) = self.expand(word, stages).filter(|values| !values.is_empty()) {
            self.replace(word, &values, " ");
        }
    }

    fn arguments(&mut self, simple: &Simple) {
        let (mut stages, mut has_name, mut is_modifier) = (Stages::All, false, true);
        for argument in &simple.arguments {
            let word = match argument {
                Argument::Word(word) => word,
                Argument::Assignment(assignment) => {
                    self.assignment(assignment);
                    continue;
                }
            };
            let values = self.expand(word, stages);
            let mut modifiers =
                values.iter().flatten().take_while(|value| MODIFIERS.contains(&value.as_bytes()));
            if is_modifier && modifiers.clone().any(|value| value == "noglob") {
                stages = Stages::NoGlob;
            }
            is_modifier &= values.as_ref().is_some_and(|values| values.len() == modifiers.by_ref().count());
            // Without its first word, `$empty ls` would be read with `ls` as an alias.
            if let Some(values) = values.filter(|values| has_name || !values.is_empty()) {
                self.replace(word, &values, " ");
            }
            has_name = true;
        }
    }

    /// `a=1 b=$a` needs the first to be made before the second is expanded.
    fn assignment_that_holds(&mut self, assignment: &Assignment) {
        let prepared = self.assignment(assignment);
        self.make(assignment, prepared);
    }

    fn assignment(&mut self, assignment: &Assignment) -> Option<Prepared> {
        if let AssignedValue::Array(elements) = &assignment.value
            && let Some(words) = elements.iter().map(Element::as_word).collect::<Option<Vec<_>>>()
        {
            return self.elements(assignment, &words);
        }
        self.whole_value(assignment)
    }

    /// One by one, so that a held element leaves the others expanded.
    fn elements(&mut self, assignment: &Assignment, words: &[&Word]) -> Option<Prepared> {
        let mut all = Some(Vec::new());
        for word in words {
            let values = self.expand(word, Stages::All);
            values.iter().for_each(|values| self.replace(word, values, " "));
            all = all.zip(values).map(|(mut all, values)| {
                all.extend(values);
                all
            });
        }
        let (target, append) = (assignment.name.span.text().into(), assignment.append);
        Some(Prepared { target, append, replaces: false, value: Assigned::Array(all?) })
    }

    fn redirection(&mut self, redirection: &Redirection) {
        let (whole, target) = (&redirection.span, &redirection.target);
        let stages = match redirection.operator {
            RedirectionOperator::HereDocument { .. } => return,
            RedirectionOperator::HereString => Stages::Single,
            _ if self.shell.on(Opt::Multios) => Stages::All,
            _ => Stages::Single,
        };
        if whole.contains(&target.span)
            && let Some(values) = self.expand(target, stages).filter(|values| !values.is_empty())
        {
            // `> *.log` becomes one redirection for each file.
            let operator = whole.source.span(whole.start..target.span.start);
            self.replace(target, &values, &format!(" {}", operator.text()));
        }
    }
}
