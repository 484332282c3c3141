//! Marking the steps whose values rest on an assumption.

use std::collections::{HashMap, HashSet};

use super::{Detail, LineRange, Stage, Step, Trace, certainty::Certainty, execute::Execute};
use crate::state::digest;

/// The same for the steps of each outcome and pass that apply one stage to one piece of code.
fn key_of(step: &Step) -> u64 {
    digest((&step.range, &step.code, step.stage as u8, step.rule()))
}

fn each_step<'a>(steps: &'a [Step], visit: &mut impl FnMut(&'a Step)) {
    for step in steps {
        visit(step);
        each_step(&step.children, visit);
    }
}

fn has_value(step: &Step) -> bool {
    let is_structure = matches!(&step.detail, Detail::Execute(detail) if !detail.has_value());
    step.stage > Stage::Parse && step.stage != Stage::Quote && !is_structure && !step.failed
}

fn mark(steps: &mut [Step], is_assumed: &mut impl FnMut(&Step) -> bool) {
    for step in steps {
        step.is_assumed |= is_assumed(step) && has_value(step) && step.after.is_known();
        mark(&mut step.children, is_assumed);
    }
}

impl Execute {
    fn has_value(&self) -> bool {
        matches!(
            self,
            Self::Command { .. }
                | Self::Assignment { .. }
                | Self::Redirection { .. }
                | Self::CommandSubstitution
        )
    }
}

impl Trace {
    /// Marks the steps to which one of `others` gives a value that they never have here.
    pub fn mark_steps_that_differ(&mut self, others: &[&Self]) {
        let (mut own, mut differing) = (HashSet::new(), HashSet::new());
        each_step(&self.steps, &mut |step| _ = own.insert((key_of(step), digest(&step.after))));
        let mut compare = |step: &Step| {
            if has_value(step) && !own.contains(&(key_of(step), digest(&step.after))) {
                differing.insert(key_of(step));
            }
        };
        others.iter().for_each(|other| each_step(&other.steps, &mut compare));
        let commands = self.certainty_by_range();
        let is_assumed_command = |step: &Step| {
            step.stage == Stage::Execute && commands.get(&step.range) == Some(&Certainty::Assumed)
        };
        mark(&mut self.steps, &mut |step| differing.contains(&key_of(step)) || is_assumed_command(step));
    }

    /// Marks every step from the first that is about the line at `offset` or after it.
    pub fn mark_steps_from(&mut self, offset: Option<usize>) {
        let Some(offset) = offset else { return };
        let (commands, mut has_begun) = (self.certainty_by_range(), false);
        mark(&mut self.steps, &mut |step| {
            has_begun |= step.range.start >= offset && step.stage > Stage::Parse;
            let is_known_command =
                step.excerpt.is_none() && commands.get(&step.range) == Some(&Certainty::Known);
            has_begun && !is_known_command
        });
    }

    /// The least sure of the commands at each range.
    fn certainty_by_range(&self) -> HashMap<LineRange, Certainty> {
        let mut all: HashMap<_, Certainty> = HashMap::new();
        for command in &self.commands {
            let least = all.entry(command.range.clone()).or_default();
            *least = command.certainty.max(*least);
        }
        all
    }
}
