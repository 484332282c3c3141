//! NO_EXEC. zsh still reads the substitutions of simple commands that stand in no other command.

use super::{Flow, Shell};
use crate::{
    error::{Error, Result},
    syntax::tree::{
        Argument, Command, CommandKind, Connector, Ending, OperatorKind, Part, PartKind, Statement, Subject,
    },
};

impl Shell {
    pub(super) fn check_unexecuted(&mut self, statement: &Statement) -> Result<Flow> {
        // Nothing fails, so no `||` is followed.
        let reached = statement.rest.iter().filter(|(connector, _)| *connector == Connector::And);
        for pipeline in std::iter::once(&statement.first).chain(reached.map(|(_, pipeline)| pipeline)) {
            for (index, command) in pipeline.commands.iter().enumerate() {
                let Some(error) = mistake_in_command(command) else { continue };
                self.arrive_at(&command.span);
                if index + 1 == pipeline.commands.len() && statement.ending == Ending::Wait {
                    return Err(self.abort(error.clone()));
                }
                self.report(error);
            }
        }
        Ok(Flow::Next)
    }
}

fn mistake_in_command(command: &Command) -> Option<&Error> {
    let CommandKind::Simple(simple) = &command.kind else { return None };
    let words = simple.arguments.iter().map_while(|argument| match argument {
        Argument::Word(word) => Some(word),
        Argument::Assignment(_) => None,
    });
    let targets = command.redirections.iter().map(|redirection| &redirection.target);
    words.chain(targets).flat_map(|word| &word.parts).find_map(mistake_in)
}

fn mistake_in(part: &Part) -> Option<&Error> {
    match &part.kind {
        PartKind::Invalid(error) => Some(error),
        PartKind::DoubleQuoted(parts) => parts.iter().find_map(mistake_in),
        PartKind::Parameter(parameter) => {
            let body = &parameter.body;
            let inner =
                if let Subject::Nested { inner, .. } = &body.subject { mistake_in(inner) } else { None };
            inner.or(match body.operator.as_ref().map(|operator| &operator.kind) {
                Some(OperatorKind::Invalid(error)) => Some(error),
                _ => None,
            })
        }
        _ => None,
    }
}
