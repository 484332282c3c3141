//! Which commands zsh makes a job of.

use super::{AssignedValue, Command, CommandKind, Ending, List, Pipeline, Simple};

impl CommandKind {
    /// See [`Command::is_job`].
    pub fn is_job(&self) -> bool {
        match self {
            Self::Simple(Simple { assignments, arguments, .. }) => {
                !arguments.is_empty()
                    || assignments.iter().any(|it| matches!(it.value, AssignedValue::Array(_)))
            }
            Self::Subshell(_) | Self::Select { .. } | Self::Time(_) => true,
            Self::Condition(_) | Self::Arithmetic(_) | Self::Function { .. } => false,
            Self::Anonymous { arguments, .. } => !arguments.is_empty(),
            Self::Group(body)
            | Self::For { body, .. }
            | Self::ForArithmetic { body, .. }
            | Self::Repeat { body, .. } => body.has_job(),
            Self::Try { body, always: other } | Self::While { body, condition: other, .. } => {
                body.has_job() || other.has_job()
            }
            Self::If { branches, otherwise } => branches
                .iter()
                .flat_map(|branch| [&branch.condition, &branch.body])
                .chain(otherwise)
                .any(List::has_job),
            Self::Case { arms, .. } => arms.iter().any(|arm| arm.body.has_job()),
        }
    }
}

impl List {
    fn has_job(&self) -> bool {
        self.statements.iter().any(|statement| {
            statement.ending != Ending::Wait
                || statement.first.is_job()
                || statement.rest.iter().any(|(_, pipeline)| pipeline.is_job())
        })
    }
}

impl Pipeline {
    pub fn is_job(&self) -> bool {
        self.coproc || !matches!(self.commands.as_slice(), [Command { is_job: false, .. }])
    }
}
