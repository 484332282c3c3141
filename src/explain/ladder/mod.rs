//! The steps in short: a row for each, in the order of evaluation, with the value that it gives.

pub mod rows;

use super::{
    display, funnel,
    outline::{Role, Shown},
    sentence::describe,
    view::{
        figure::{self, Row, Tone},
        rules,
    },
};
use crate::trace::{
    Detail, Shape, Stage, Step, Values,
    execute::{Execute, Target},
    glob::Glob,
    parameter::Parameter,
};

/// A report shows the inside of a function that has no more steps than this.
const SMALL_FUNCTION: usize = 24;
const DEEPEST: usize = 8;
const CODE_WIDTH: usize = 36;
/// More words than any row has room for.
const WORDS: usize = 40;

/// What a row is about, as written, and what kind of step it is.
pub fn heading(shown: &Shown, row: &rows::Row, step: &Step) -> (String, String) {
    match (&step.detail, step.rule()) {
        _ if is_head(shown, row) => (display::plain(&step.code), String::new()),
        (_, Some(_)) => (rules::trigger(step).unwrap_or_default(), describe(step).title),
        (Detail::Parameter(Parameter::Level { name, .. }), _) if row.is_start => {
            (name.as_ref().map(|name| display::plain(name)).unwrap_or_default(), "value".into())
        }
        (Detail::Execute(Execute::Iteration { .. }), _) => (shown.label(row.node), String::new()),
        (Detail::Execute(Execute::Command { .. }), _) => {
            (step.after.items.first().map(display::item).unwrap_or_default(), shown.label(row.node))
        }
        _ => (display::plain(&step.code), shown.label(row.node)),
    }
}

fn is_head(shown: &Shown, row: &rows::Row) -> bool {
    shown.node(row.node).is_some_and(|node| node.role == Role::Command)
}

/// For a report. The passes of a loop after the first are folded, unless one fails.
pub fn report(shown: &Shown, width: usize) -> Vec<Row> {
    let mut open = rows::first_folds(shown);
    for (index, node) in shown.outline.nodes.iter().enumerate() {
        let Some(step) = shown.step(index) else { continue };
        open[index] = match &step.detail {
            Detail::Glob(Glob::Word(_)) => false,
            Detail::Execute(Execute::Command { .. }) => open[index] || node.end - index <= SMALL_FUNCTION,
            _ => open[index] || step.failed,
        };
    }
    let listed: Vec<_> = rows::list(shown, &open).into_iter().filter(|row| is_telling(shown, row)).collect();
    let is_folded_pass = |row: &rows::Row| {
        let detail = shown.step(row.node).map(|step| &step.detail);
        matches!(detail, Some(Detail::Execute(Execute::Iteration { .. }))) && !open[row.node]
    };
    let lines: Vec<_> = listed
        .chunk_by(|one, next| is_folded_pass(one) && is_folded_pass(next))
        .filter_map(|run| match run {
            [first, _, ..] => Some(Line::note(first, format!("… {} more passes", run.len()))),
            _ => Line::of(shown, run.first()?),
        })
        .collect();
    let with_values = || lines.iter().filter(|line| !line.values.is_empty());
    let code = with_values().map(|line| figure::width(&line.code)).max().unwrap_or(0).min(CODE_WIDTH);
    let name = with_values().map(|line| line.name.chars().count()).max().unwrap_or(0);
    let values =
        with_values().filter(|line| !line.aside.is_empty()).map(|line| figure::width(&line.values)).max();
    let before_aside = (code + name + 4 + values.unwrap_or(0)).min(width - "  rule 00".len());
    lines.into_iter().flat_map(|line| line.laid_out((code, name, before_aside), width)).collect()
}

/// The arguments tell all about a command that goes well.
fn is_telling(shown: &Shown, row: &rows::Row) -> bool {
    let Some(step) = shown.step(row.node) else { return false };
    match &step.detail {
        Detail::Execute(Execute::Command { target, ending, .. }) if !is_head(shown, row) => {
            let is_own =
                shown.trace.commands.iter().any(|it| it.range == step.range) && step.excerpt.is_none();
            let has_head = shown
                .node(row.node)
                .and_then(|node| shown.node(node.parent?))
                .is_none_or(|it| it.role == Role::Command);
            *target == Target::Function || ending.status != Some(0) || !(is_own && has_head)
        }
        _ => true,
    }
}

struct Line {
    code: Row,
    name: String,
    values: Row,
    aside: String,
    below: Vec<String>,
}

impl Line {
    fn note(row: &rows::Row, text: String) -> Self {
        let (name, values, aside, below) = Default::default();
        Self {
            code: vec![figure::gap(2 * row.indent.min(DEEPEST)), Tone::Muted.on(text)],
            name,
            values,
            aside,
            below,
        }
    }

    fn of(shown: &Shown, row: &rows::Row) -> Option<Self> {
        let step = shown.step(row.node)?;
        let (code, name) = heading(shown, row, step);
        let mut line = Self { name, ..Self::note(row, String::new()) };
        line.code.push(if is_head(shown, row) { Tone::Strong } else { Tone::Code }.on(code));
        if !is_head(shown, row) {
            line.values = values(step, row);
            let assumed = (step.is_assumed && !line.values.is_empty()).then(|| "assumed".to_owned());
            line.aside =
                Vec::from_iter(step.rule().map(|rule| format!("rule {rule}")).into_iter().chain(assumed))
                    .join(", ");
            line.below = if step.stage == Stage::Glob && row.is_open.is_some() {
                funnel::table(step)
            } else {
                Vec::new()
            };
        }
        Some(line)
    }

    fn laid_out(self, widths: (usize, usize, usize), width: usize) -> Vec<Row> {
        let Self { code, name, values, aside, below } = self;
        let indent = code.first().map_or(0, |gap| gap.text.len());
        let first = match values.is_empty() {
            true => figure::clip([code, vec![Tone::Muted.on(format!("  {name}"))]].concat(), width),
            false => {
                let name = Tone::Plain.on(format!("  {name:0$}  ", widths.1));
                let row = [figure::pad(code, widths.0), vec![name], values].concat();
                let room = if aside.is_empty() {
                    width
                } else {
                    widths.2.min(width.saturating_sub(aside.len() + 2))
                };
                [figure::pad(row, room), vec![Tone::Muted.on(format!("  {aside}"))]].concat()
            }
        };
        [first]
            .into_iter()
            .chain(below.into_iter().map(|text| vec![figure::gap(indent + 2), Tone::Plain.on(text)]))
            .collect()
    }
}

fn values(step: &Step, row: &rows::Row) -> Row {
    let joined = |values: &Values, between: &str| -> Row {
        let items =
            values.items.iter().take(WORDS).flat_map(|item| [Tone::Muted.on(between), figure::item(item)]);
        items
            .skip(1)
            .chain((values.count > values.items.len().min(WORDS)).then(|| Tone::Muted.on(" …")))
            .collect()
    };
    let values = match &step.detail {
        _ if row.is_start => step.children.first().map_or(&step.after, |rule| &rule.before),
        _ if step.failed && step.stage != Stage::Execute => return vec![Tone::Error.on("error")],
        Detail::Execute(Execute::Iteration { .. }) => return joined(&step.before, " "),
        Detail::Execute(Execute::Command { .. }) => return joined(&step.after, " "),
        Detail::Condition(_) | Detail::Execute(Execute::Skipped(_) | Execute::Branch { .. }) => {
            return vec![Tone::Plain.on(describe(step).sentence)];
        }
        _ => &step.after,
    };
    match values.items.is_empty() {
        true if values.shape == Shape::Words && step.stage == Stage::Execute => Row::new(),
        true => vec![Tone::Unknown.on(display::shape(values))],
        false => joined(values, " │ "),
    }
}
