//! What the text and Markdown reports say about each step.

use super::{
    display, effects,
    outline::{Node, Outline, Role, Shown, is_simple_command},
    output,
    sentence::describe,
    view::{
        REPORT_WIDTH, Views,
        figure::{self, Tone},
        origin,
    },
};
use crate::trace::{Command, Shape, Step, Trace, Values, effects::Print};

/// Values listed for one step. The arguments are always listed in full.
const LISTED: usize = 8;
const VALUE_LENGTH: usize = 100;
/// Deeper steps are not indented further.
const DEEPEST: usize = 20;
/// Rows of effects or output in a short report.
const FEW: usize = 8;

/// How much a report tells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Length {
    Short,
    Verbose,
}

/// A part of a report that is drawn in a fixed-width font.
pub type Section = (&'static str, Vec<figure::Row>);

/// The sections between the arguments and what was held. Any may be empty.
pub fn results(trace: &Trace, length: Length) -> [Section; 3] {
    let review = &trace.review;
    let (most_effects, most_output) = match length {
        Length::Verbose => (usize::MAX, usize::MAX),
        // The arguments have said most of it.
        Length::Short if trace.commands.len() > FEW => (FEW, FEW),
        Length::Short => (5 * FEW, 2 * FEW),
    };
    let mut changes = effects::table(&review.effects, REPORT_WIDTH, most_effects);
    if !changes.is_empty() {
        changes.extend((review.effects.list.len() > 1).then(|| effects::summary(&review.effects)));
        changes.extend(effects::caveats(&review.effects).into_iter().map(|text| vec![Tone::Muted.on(text)]));
    }
    let printed = match length == Length::Verbose && review.output.has(Print::Stdout) || prints_news(trace) {
        true => [
            output::rows(&review.output, REPORT_WIDTH, most_output),
            vec![vec![output::status(review.output.ending)]],
        ]
        .concat(),
        false => Vec::new(),
    };
    [("effects", changes), ("output", printed), ("origins", origin::in_brief(trace, length == Length::Short))]
}

/// Whether the output tells what neither the arguments nor the error do.
pub fn prints_news(trace: &Trace) -> bool {
    let only_prints = |command: &Command| {
        command.arguments.items.first().is_some_and(|name| name.bytes == "print" || name.bytes == "echo")
    };
    let output = &trace.review.output;
    (output.has(Print::Stderr) && trace.error.is_none())
        || (output.has(Print::Stdout) && !trace.commands.iter().all(only_prints))
}

/// The steps in short.
pub fn ladder(trace: &Trace) -> Vec<figure::Row> {
    let steps = Trace { line: trace.line.clone(), steps: trace.steps.clone(), ..Trace::default() };
    super::ladder::report(&Shown::of(steps), REPORT_WIDTH)
}

pub struct Row {
    pub depth: usize,
    pub label: String,
    pub code: String,
    pub result: Option<Outcome>,
    pub sentence: String,
    /// Rows for a fixed-width font.
    pub table: Vec<String>,
    pub views: Vec<figure::Row>,
}

pub struct Outcome {
    /// Such as `array of 3`; empty for words of the command line.
    pub shape: String,
    pub values: String,
}

impl Outcome {
    /// What goes before the values.
    pub fn lead(&self) -> String {
        let has_both = !self.shape.is_empty() && !self.values.is_empty();
        self.shape.clone() + if has_both { ": " } else { "" }
    }
}

pub fn rows(trace: &Trace) -> impl Iterator<Item = Row> {
    let outline = Outline::of(trace);
    (0..outline.nodes.len()).filter_map(move |index| row(trace, &outline, &outline.nodes[index]))
}

/// Sentences about what is past the budget.
pub fn omissions(trace: &Trace) -> impl Iterator<Item = String> {
    [(trace.omitted_steps, "step", "steps"), (trace.omitted_commands, "command", "commands")]
        .into_iter()
        .filter(|(count, ..)| *count > 0)
        .map(|(count, one, many)| format!("… {} not shown", display::counted(count, one, many)))
}

fn row(trace: &Trace, outline: &Outline, node: &Node) -> Option<Row> {
    let step = node.step(trace)?;
    let is_head = node.role == Role::Command;
    Some(Row {
        depth: node.depth.min(DEEPEST),
        label: node.label(trace, outline),
        code: node.code(trace),
        result: if is_head { None } else { outcome(step) },
        sentence: if is_head { String::new() } else { describe(step).sentence },
        table: super::funnel::table(step),
        views: if is_head { Vec::new() } else { Views::of(node.site(trace)?).compact(step) },
    })
}

fn outcome(step: &Step) -> Option<Outcome> {
    let is_structure = step.stage == crate::trace::Stage::Execute && step.after.count == 0;
    if step.failed || is_structure || is_simple_command(step) {
        return None;
    }
    let needs_shape = step.after.shape != Shape::Words || step.after.count == 0;
    let shape = if needs_shape { display::shape(&step.after) } else { String::new() };
    Some(Outcome { shape, values: list(&step.after) })
}

fn list(values: &Values) -> String {
    let shortened = |shown: String| match shown.char_indices().nth(VALUE_LENGTH) {
        Some((cut, _)) => format!("{}…", &shown[..cut]),
        None => shown,
    };
    let mut shown: Vec<_> = values.items.iter().take(LISTED).map(display::item).map(shortened).collect();
    if values.count > shown.len() {
        shown.push(format!("… {} more", values.count - shown.len()));
    }
    shown.join(" │ ")
}
