//! What a line comes to in a lesson: the words of its last command, found by a preview.

use bstr::BString;
use serde::{Deserialize, Serialize};

use crate::{
    exec::{PreviewSettings, Scene, Shell},
    explain::display,
    trace::{Budget, Failure, Trace, certainty::Certainty},
};

pub(super) const SETTINGS: PreviewSettings =
    PreviewSettings { budget: Budget::SCREEN, run_substitutions: false };

/// A line to evaluate, and where.
#[derive(Debug, Serialize, Deserialize)]
pub struct Probe {
    pub scene: Scene,
    pub line: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Outcome {
    Words(Vec<BString>),
    /// With zsh's message.
    Refused(String),
    /// Why there is nothing to compare, to follow "the line".
    Unusable(String),
}

impl Probe {
    /// The process must have no other threads.
    pub fn outcome(self) -> Outcome {
        match Shell::in_scene(self.scene).preview(self.line.as_bytes(), SETTINGS) {
            Ok(preview) => Outcome::of(&preview.finish()),
            Err(error) => Outcome::Unusable(format!("could not be evaluated: {error}")),
        }
    }
}

impl Outcome {
    pub fn of(trace: &Trace) -> Self {
        let unusable = |reason: &str| Self::Unusable(reason.into());
        match (&trace.error, trace.commands.iter().rfind(|command| command.arguments.count > 0)) {
            (Some(failure), _) => Self::of_failure(failure),
            (_, None) => unusable("has no command"),
            (_, Some(last)) if last.certainty != Certainty::Known => {
                unusable("needs the output of a program, and a lesson starts none")
            }
            (_, Some(last)) if last.arguments.is_cut() || trace.omitted_commands > 0 => {
                unusable("gives too many words or commands")
            }
            (_, Some(last)) => {
                Self::Words(last.arguments.items.iter().map(|item| item.bytes.clone()).collect())
            }
        }
    }

    fn of_failure(failure: &Failure) -> Self {
        let message = display::plain(&failure.message);
        match (&failure.missing, message.strip_prefix("preview stopped")) {
            (Some(missing), _) => Self::Unusable(format!("still needs {missing}")),
            (_, Some(reason)) => Self::Unusable(format!("was stopped{reason}")),
            _ => Self::Refused(message),
        }
    }
}
