//! Completion in a preview's fork, where the code of `compctl -K` and its like can have no outside effect.

use std::io;

use super::{Preview, PreviewSettings};
use crate::{
    complete::{self, Answer, Question},
    exec::{Flow, Shell},
    explain::display,
    source::{Origin, Source},
    trace::{Budget, Trace, execute::Hold},
};

impl Shell {
    /// Starts to complete; [`Preview::into_completion`] gives the answer.
    pub fn begin_completion(&mut self, question: &Question) -> io::Result<Preview> {
        let line = Source::new(question.line.as_bytes(), Origin::Typed).whole();
        let settings = PreviewSettings { budget: Budget::BARE, run_substitutions: false };
        self.fork_for(&line, settings, |shell, simulation| {
            let mut answer = Answer::default();
            let trace = shell.simulate(&line, simulation, Budget::BARE, |shell| {
                answer = complete::answer(shell, question);
                Ok(Flow::Next)
            });
            answer.warnings.extend(warnings(&trace));
            answer
        })
    }

    /// Completes, and waits for the answer.
    pub fn completions(&mut self, question: &Question) -> Answer {
        self.begin_completion(question).map_or_else(|error| Answer::failure(&error), Preview::into_completion)
    }
}

impl Preview {
    pub fn into_completion(mut self) -> Answer {
        let deadline = self.deadline();
        postcard::from_bytes(&self.fork.read_answer(deadline))
            .unwrap_or_else(|_| Answer::warning("Completion stopped: it took too long, or its process died."))
    }
}

fn warnings(trace: &Trace) -> impl Iterator<Item = String> {
    let held = trace.held.first().map(|held| match &held.what {
        Hold::Program(name) => {
            format!("Held: completion starts no program, and needs {}.", display::quoted(name))
        }
        Hold::Lacking(name, _) => {
            format!("Completion needs {}, which only your shell has.", display::quoted(name))
        }
        Hold::Missing { name, .. } => {
            format!("Completion needs {}, which cannot be run.", display::quoted(name))
        }
        Hold::Write(path) => format!("Held: completion does not write {}.", display::quoted(path)),
        Hold::Read(what) => format!("Held: completion does not read {}.", display::plain(what)),
        Hold::Signal => "Held: completion sends no signal.".into(),
        Hold::Builtin(name) | Hold::Unready(name) => {
            format!("Held: completion does not run the builtin {}.", display::quoted(name))
        }
    });
    held.into_iter().chain(
        trace.error.as_ref().map(|error| format!("Completion failed: {}", display::plain(&error.message))),
    )
}
