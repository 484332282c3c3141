//! Which steps are listed, and in which order.

use std::ops::Range;

use crate::{
    explain::outline::{Role, Shown, is_simple_command, stage_name},
    trace::{Detail, Stage, Step, execute::Execute, glob::Glob, parameter::Parameter},
};

const NESTED_RULE: u8 = 1;

#[derive(Clone, Default)]
pub struct Row {
    pub node: usize,
    /// The outermost expansion that it is a part of; otherwise its own node.
    pub whole: usize,
    pub indent: usize,
    /// Of the `${…}` that it belongs to, from 0 for the outermost, and where that stands on the line.
    pub level: Option<usize>,
    pub braces: Option<Range<usize>>,
    /// It has the value that a `${…}` starts from, and rules follow.
    pub is_start: bool,
    /// For a row that can be folded.
    pub is_open: Option<bool>,
}

/// The passes of a loop after the first start folded, and so do the bodies of functions.
pub fn first_folds(shown: &Shown) -> Vec<bool> {
    let starts_open = |index: usize| match (shown.outline.nodes[index].role, shown.step(index)) {
        (Role::Step, Some(Step { detail: Detail::Execute(Execute::Iteration { number, .. }), .. })) => {
            *number == 1
        }
        (Role::Step, Some(step)) => !is_simple_command(step),
        _ => true,
    };
    (0..shown.outline.nodes.len()).map(starts_open).collect()
}

pub fn unchanged(shown: &Shown) -> String {
    let nodes = &shown.outline.nodes;
    let mut idle: Vec<_> = nodes
        .iter()
        .filter_map(|it| if let Role::Unchanged(stage) = it.role { Some(stage) } else { None })
        .collect();
    idle.sort_unstable();
    idle.dedup();
    for step in (0..nodes.len()).filter_map(|index| shown.step(index)) {
        let is_substitution = (Stage::Process..=Stage::Arithmetic).contains(&step.stage);
        idle.retain(|&stage| stage != if is_substitution { Stage::Parameter } else { step.stage });
    }
    let name = |stage| if stage == Stage::Parameter { "substitution" } else { stage_name(stage) };
    idle.into_iter().map(name).collect::<Vec<_>>().join(", ")
}

pub fn list(shown: &Shown, open: &[bool]) -> Vec<Row> {
    let mut lister = Lister { shown, open, rows: Vec::new() };
    lister.add_all(0..shown.outline.nodes.len(), &Row::default(), None);
    lister.rows
}

struct Lister<'a> {
    shown: &'a Shown,
    open: &'a [bool],
    rows: Vec<Row>,
}

impl Lister<'_> {
    fn add_all(&mut self, mut siblings: Range<usize>, like: &Row, whole: Option<usize>) {
        while let Some(node) = self.shown.node(siblings.start).filter(|_| !siblings.is_empty()) {
            let row = Row { node: siblings.start, whole: whole.unwrap_or(siblings.start), ..like.clone() };
            stacker::maybe_grow(64 << 10, 1 << 20, || self.add(row, siblings.start + 1..node.end, whole));
            siblings.start = node.end;
        }
    }

    /// A command or a glob heads its parts. Any other expansion needs its parts first, and so follows them.
    fn add(&mut self, row: Row, parts: Range<usize>, whole: Option<usize>) {
        let inside = Row { indent: row.indent + 1, ..row.clone() };
        let Some(step) = self.shown.step(row.node) else {
            let is_error = self.shown.node(row.node).is_some_and(|node| node.role == Role::Error);
            return self.rows.extend(is_error.then_some(row));
        };
        match &step.detail {
            Detail::Parameter(Parameter::Level { .. }) => self.add_level(row, step, parts),
            // The rows of the inner level have said all that this one would.
            _ if step.rule() == Some(NESTED_RULE) && !parts.is_empty() => {
                self.add_all(parts, &inside, Some(row.whole))
            }
            detail if step.stage == Stage::Execute || matches!(detail, Detail::Glob(Glob::Word(_))) => {
                let is_open = self.open.get(row.node).copied().filter(|_| !parts.is_empty());
                let whole = if step.stage == Stage::Execute { whole } else { Some(row.whole) };
                self.rows.push(Row { is_open, ..row });
                if is_open == Some(true) {
                    self.add_all(parts, &inside, whole);
                }
            }
            _ => {
                self.add_all(parts, &inside, Some(row.whole));
                self.rows.push(row);
            }
        }
    }

    fn add_level(&mut self, row: Row, step: &Step, rules: Range<usize>) {
        let is_typed = self.shown.trace.line.get(step.range.clone()) == Some(&step.code);
        let has_braces = is_typed && step.code.starts_with(b"${") && step.code.ends_with(b"}");
        let level = Some(row.level.map_or(0, |outer| outer + 1));
        let row = Row { level, braces: has_braces.then(|| step.range.clone()), ..row };
        let first_rule = self.shown.step(rules.start).filter(|_| !rules.is_empty()).and_then(Step::rule);
        if first_rule != Some(NESTED_RULE) {
            self.rows.push(Row { is_start: first_rule.is_some(), ..row.clone() });
        }
        self.add_all(rules, &row, Some(row.whole));
    }
}
