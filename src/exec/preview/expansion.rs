//! Expanding a word of the debugger's line in a preview's fork, since a key must have no outside effect.

use std::io;

use super::{Preview, PreviewSettings};
use crate::{
    edit::expansion::{Answer, Question},
    exec::{Flow, Shell},
    source::{Origin, Source},
    trace::Budget,
};

impl Shell {
    /// Starts to expand; [`Preview::into_expansion`] gives the answer.
    pub fn begin_expansion(&mut self, question: &Question) -> io::Result<Preview> {
        let line = Source::new(question.line.as_slice(), Origin::Typed).whole();
        let settings = PreviewSettings { budget: Budget::SCREEN, run_substitutions: false };
        self.fork_for(&line, settings, |shell, simulation| {
            let mut answer = Answer::Unchanged;
            shell.simulate(&line, simulation, settings.budget, |shell| {
                answer = shell.answer_expansion(question);
                Ok(Flow::Next)
            });
            answer
        })
    }
}

impl Preview {
    pub fn into_expansion(mut self) -> Answer {
        let deadline = self.deadline();
        postcard::from_bytes(&self.fork.read_answer(deadline)).unwrap_or_else(|_| {
            Answer::Problem("Not expanded: it took too long, or its process died.".into())
        })
    }
}
