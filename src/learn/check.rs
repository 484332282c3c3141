//! Finding the mistakes in a lesson that only evaluating it can show. The process must have no other threads.

use super::{Kind, Lesson, Outcome, Probe, Scratch, Set, Task, judge, outcome::SETTINGS, probes};
use crate::{
    exec::{Scene, Shell},
    explain::display,
    trace::{Trace, execute::Hold},
    user_files::Problem,
};

#[derive(Default)]
pub struct Findings {
    /// For each task, what its line gives with each set of values that it is used with.
    pub outcomes: Vec<Vec<Outcome>>,
    pub problems: Vec<Problem>,
}

/// The error is a message for the user.
pub fn check(lesson: &Lesson) -> Result<Findings, String> {
    let checker = Checker { lesson, scratch: Scratch::of(lesson)? };
    let mut findings = Findings::default();
    findings.problems.extend(lesson.sets().iter().filter_map(|&set| checker.setup_problem(set)));
    findings.problems.dedup();
    // What the tasks give after a failed setup would only mislead.
    if findings.problems.is_empty() {
        lesson.tasks.iter().for_each(|task| checker.check_task(task, &mut findings));
    }
    Ok(findings)
}

struct Checker<'a> {
    lesson: &'a Lesson,
    scratch: Scratch,
}

impl Checker<'_> {
    fn setup_problem(&self, set: Set) -> Option<Problem> {
        let (world, document) = (self.lesson.world(set), &self.lesson.document);
        let bare = Scene { setup: String::new(), ..self.scratch.scene(set).clone() };
        let (offset, cause) = match Shell::in_scene(bare).preview_setup(&world.setup, SETTINGS) {
            Ok(preview) => setup_fault(&preview.finish())?,
            Err(error) => (0, format!("could not be evaluated: {error}")),
        };
        Some(document.problem_at(world.setup_at + offset, format!("the setup {cause}")))
    }

    fn check_task(&self, task: &Task, findings: &mut Findings) {
        let sets = if matches!(task.kind, Kind::Predict) { &[Set::First] } else { self.lesson.sets() };
        let outcome =
            |&set| Probe { scene: self.scratch.scene(set).clone(), line: task.line.clone() }.outcome();
        let outcomes: Vec<_> = sets.iter().map(outcome).collect();
        let faults =
            match sets.iter().zip(&outcomes).find_map(|(&set, outcome)| line_fault(task, set, outcome)) {
                Some(cause) => vec![(task.at, cause)],
                None => task.samples.iter().filter_map(|sample| self.sample_fault(task, sample)).collect(),
            };
        let problems = faults.into_iter().map(|(at, cause)| self.lesson.document.problem_at(at, cause));
        findings.problems.extend(problems);
        findings.outcomes.push(outcomes);
    }

    fn sample_fault(
        &self,
        task: &Task,
        (sample, is_right): &(toml::Spanned<String>, bool),
    ) -> Option<(usize, String)> {
        let answer = sample.get_ref();
        let probes = probes(self.lesson, &self.scratch, task, answer);
        let outcomes: Vec<_> = probes.into_iter().map(Probe::outcome).collect();
        let cause = match (judge(task, answer, &outcomes), is_right) {
            (Ok(()), false) => format!("`{answer}` is under `reject`, but would be accepted"),
            (Err(mistake), true) => {
                format!("`{answer}` is under `accept`, but would be told: {}", mistake.sentence)
            }
            _ => return None,
        };
        Some((sample.span().start, cause))
    }
}

/// An offset in the setup, and words to follow "the setup".
fn setup_fault(trace: &Trace) -> Option<(usize, String)> {
    let failed =
        trace.error.as_ref().map(|failure| (failure.range.start, format!("fails: {}", failure.message)));
    trace.held.first().map(|held| (held.range.start, never_done(&held.what))).or(failed)
}

fn never_done(hold: &Hold) -> String {
    match hold {
        Hold::Program(name)
        | Hold::Missing { name, .. }
        | Hold::Builtin(name)
        | Hold::Unready(name)
        | Hold::Lacking(name, _) => {
            format!("runs `{}`, which a lesson never does", display::plain(name))
        }
        Hold::Write(path) => {
            format!("writes `{}`, which a lesson never does; declare it under `files`", display::plain(path))
        }
        Hold::Read(path) => format!("reads `{}`, which a lesson never does", display::plain(path)),
        Hold::Signal => "sends a signal, which a lesson never does".into(),
    }
}

fn line_fault(task: &Task, set: Set, outcome: &Outcome) -> Option<String> {
    let with = if set == Set::Second { "with the values of [second], " } else { "" };
    match (outcome, &task.kind) {
        (Outcome::Unusable(reason), _) => Some(format!("{with}the line {reason}")),
        (Outcome::Refused(message), Kind::Write { .. }) => {
            Some(format!("{with}zsh refuses the answer: {message}"))
        }
        (_, Kind::Write { longest: Some(longest), .. }) if task.line.chars().count() > *longest => {
            Some(format!("the answer itself has more than {longest} characters"))
        }
        _ => None,
    }
}
