//! Held command substitutions: running one on request, and using its answer in later previews.
//!
//! A part is run from inside a preview, so that it sees what the line has assigned before it.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
    io,
};

use bstr::ByteSlice;

use super::{Preview, PreviewSettings};
use crate::{
    budgets,
    error::Result,
    exec::Shell,
    os::descriptor,
    source::Span,
    text::Text,
    trace::{
        Budget, LineRange,
        review::{Answer, Part, Standing},
    },
    trial::{Refusal, Trial},
};

/// Parameters that change by themselves, so that an answer would never be used.
const RESTLESS: [&str; 7] =
    ["_", "RANDOM", "SECONDS", "TTYIDLE", "EPOCHSECONDS", "EPOCHREALTIME", "epochtime"];

#[derive(Default)]
pub(in crate::exec) struct Parts {
    answers: HashMap<u64, Answer>,
    /// While this is set, no substitution really runs. It is lifted for those at this range.
    wanted: Option<LineRange>,
    /// A substitution inside another is no part of its own.
    is_inside: bool,
    /// This is a trial, where a part may run whatever it rests on.
    pub(super) is_harmless: bool,
}

impl Parts {
    pub(super) fn allow_running(&self) -> bool {
        self.wanted.is_none()
    }
}

impl Shell {
    /// Starts a preview in which the substitution at `range` really runs.
    pub fn evaluate_part(&mut self, line: &[u8], range: LineRange) -> io::Result<Preview> {
        self.parts.wanted = Some(range);
        let preview = self.preview(
            line,
            PreviewSettings { budget: Budget { patience: 0, ..Budget::SCREEN }, run_substitutions: true },
        );
        self.parts.wanted = None;
        preview
    }

    /// The same inside a trial, whose output is then a list of [`Part`].
    pub fn try_part(&mut self, line: &[u8], range: LineRange) -> std::result::Result<Trial, Refusal> {
        self.in_trial(line, budgets::trial::TIME.duration(), false, |shell| {
            shell.parts.is_harmless = true;
            let parts = shell.evaluate_part(line, range).map(|preview| preview.finish().review.parts);
            let message = postcard::to_stdvec(&parts.unwrap_or_default()).unwrap_or_default();
            descriptor::write_all(1, &message).is_err().into()
        })
    }

    pub fn keep_answer(&mut self, key: u64, answer: Answer) {
        self.parts.answers.insert(key, answer);
    }

    /// For when a line has run, which may have changed any file that a part read.
    pub fn forget_answers(&mut self) {
        self.parts.answers.clear();
    }

    /// The output of `$(…)` in a preview. `capture` runs it, for real only if that is allowed.
    pub(in crate::exec) fn capture_part(
        &mut self,
        span: &Span,
        capture: impl Fn(&mut Self) -> Result<Option<Vec<u8>>>,
    ) -> Result<Option<Vec<u8>>> {
        let (Some(simulation), false) = (&mut self.world.simulation, self.parts.is_inside) else {
            return capture(self);
        };
        simulation.ledger.commands = 0;
        let programs_before = self.state.taint.course().log.program_count;
        let range = self.tracer.range_of(span).unwrap_or_default();
        self.parts.is_inside = true;
        let output = capture(self);
        self.parts.is_inside = false;
        if !matches!(output, Ok(None)) {
            return output;
        }
        let key = self.key_of(span.text());
        let is_trusted = |_: &&Answer| programs_before == 0 || self.trusts_answers();
        let (answer, standing) = match self.parts.answers.get(&key).filter(is_trusted) {
            Some(answer) => (Some(answer.clone()), Standing::Answered),
            None if self.parts.wanted.as_ref() == Some(&range) => {
                let answer = self.run_wanted(capture)?;
                self.parts.answers.extend(answer.clone().map(|answer| (key, answer)));
                (answer.clone(), answer.map_or(Standing::Held, Standing::Evaluated))
            }
            None => (None, Standing::Held),
        };
        if let Some(review) = self.tracer.review() {
            review.add_part(Part { range, key, standing });
        }
        Ok(answer.inspect(|answer| self.set_status(answer.status)).map(|answer| answer.output))
    }

    fn run_wanted(
        &mut self,
        capture: impl Fn(&mut Self) -> Result<Option<Vec<u8>>>,
    ) -> Result<Option<Answer>> {
        let wanted = self.parts.wanted.take();
        self.parts.is_inside = true;
        let output = capture(self);
        (self.parts.wanted, self.parts.is_inside) = (wanted, false);
        Ok(output?.map(|output| Answer { output, status: self.state.status.shown() }))
    }

    /// Counts a command among the inputs of the part that it is in.
    pub(in crate::exec) fn note_input(&mut self, arguments: &[Text]) {
        if let Some(simulation) = self.world.simulation.as_mut().filter(|_| self.parts.is_inside) {
            let mut hasher = DefaultHasher::new();
            (simulation.ledger.commands, &self.state.directories.current).hash(&mut hasher);
            arguments.iter().for_each(|argument| argument.bytes().hash(&mut hasher));
            simulation.ledger.commands = hasher.finish();
        }
    }

    /// Covers the code, the arguments and directory of each command that it reached, the environment, and
    /// each parameter that the code names, which may reach a program by a redirection.
    fn key_of(&self, code: &[u8]) -> u64 {
        let mut hasher = DefaultHasher::new();
        let mut environment = self.state.environment();
        environment.retain(|entry| !entry.starts_with(b"_="));
        let commands = self.world.simulation.as_ref().map(|simulation| simulation.ledger.commands);
        (code, commands, environment, self.state.positional()).hash(&mut hasher);
        for name in names_in(code).filter(|name| !RESTLESS.contains(name)) {
            self.state.peek(name).inspect(|(value, _)| value.hash(&mut hasher));
        }
        hasher.finish()
    }
}

/// Every word of `code` that could be the name of a parameter.
pub(super) fn names_in(code: &[u8]) -> impl Iterator<Item = &str> {
    let words = code.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_');
    words
        .filter(|word| word.first().is_some_and(|first| !first.is_ascii_digit()))
        .filter_map(|word| word.to_str().ok())
}
