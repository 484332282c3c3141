//! After a guess: the branch that was not taken may be the real one, so what it assigns is unknown too.

use bstr::ByteSlice;

use crate::{
    exec::Shell,
    syntax::tree::{Argument, CommandKind, List, Pipeline, Simple},
};

impl Shell {
    pub(in crate::exec) fn doubt_list(&mut self, list: &List) {
        for statement in &list.statements {
            self.doubt_pipeline(&statement.first);
            statement.rest.iter().for_each(|(_, pipeline)| self.doubt_pipeline(pipeline));
        }
    }

    /// Finds the assignments that are written out; not those in functions, `eval` or arithmetic.
    pub(in crate::exec) fn doubt_pipeline(&mut self, pipeline: &Pipeline) {
        let Some(command) = pipeline.commands.last() else { return };
        match &command.kind {
            CommandKind::Simple(simple) => self.doubt_simple(simple),
            CommandKind::Group(body)
            | CommandKind::For { body, .. }
            | CommandKind::ForArithmetic { body, .. }
            | CommandKind::While { body, .. }
            | CommandKind::Repeat { body, .. }
            | CommandKind::Select { body, .. } => self.doubt_list(body),
            CommandKind::Try { body, always } => {
                [body, always].into_iter().for_each(|list| self.doubt_list(list))
            }
            CommandKind::If { branches, otherwise } => {
                branches
                    .iter()
                    .map(|branch| &branch.body)
                    .chain(otherwise)
                    .for_each(|list| self.doubt_list(list));
            }
            CommandKind::Case { arms, .. } => arms.iter().for_each(|arm| self.doubt_list(&arm.body)),
            _ => {}
        }
    }

    fn doubt_simple(&mut self, simple: &Simple) {
        let declared = simple.arguments.iter().filter_map(|argument| {
            if let Argument::Assignment(assignment) = argument { Some(&**assignment) } else { None }
        });
        for assignment in simple.assignments.iter().filter(|_| simple.arguments.is_empty()).chain(declared) {
            self.state.make_unknown(&assignment.name.span.text().to_str_lossy());
        }
    }
}
