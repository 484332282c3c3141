//! Arithmetic as a tree, with the value and the type of each part.

use bstr::ByteSlice;
use serde::Serialize;

use super::{
    Bytes,
    figure::{self, Row, Tone},
};
use crate::{
    explain::sentence::arithmetic::{show, type_name},
    trace::{
        Detail, Step,
        arithmetic::{Arithmetic, NodeKind, NoteKind},
    },
};

/// Deeper parts are not indented further.
const DEEPEST: usize = 12;

/// Each part, followed by its operands.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Tree(Vec<Part>);

#[derive(Serialize)]
struct Part {
    depth: usize,
    code: Bytes,
    operator: Option<String>,
    /// None for a branch that was skipped.
    value: Option<String>,
    #[serde(rename = "type")]
    type_name: Option<&'static str>,
    note: Option<String>,
    /// The lines that lead to it.
    #[serde(skip)]
    branches: String,
}

impl Tree {
    /// Nothing for a single number or name, or where the value is unknown.
    pub fn of(step: &Step) -> Option<Self> {
        let Detail::Arithmetic(detail) = &step.detail else { return None };
        let root = detail.nodes.len().checked_sub(1).filter(|&root| root > 0 && detail.value.is_some())?;
        let (mut parts, mut pending) = (Vec::new(), vec![(root, 0, String::new(), "")]);
        while let Some((index, depth, trunk, twig)) = pending.pop() {
            let node = detail.nodes.get(index)?;
            let deeper = match twig {
                _ if depth > DEEPEST => trunk.clone(),
                "├ " => format!("{trunk}│ "),
                "└ " => format!("{trunk}  "),
                _ => String::new(),
            };
            for (from_end, &operand) in node.operands.iter().rev().enumerate() {
                pending.push((operand, depth + 1, deeper.clone(), if from_end == 0 { "└ " } else { "├ " }));
            }
            parts.push(Part {
                depth,
                code: detail.text.get(node.range.clone())?.trim().into(),
                operator: if let NodeKind::Operator(symbol) = &node.kind {
                    Some(symbol.clone())
                } else {
                    None
                },
                value: node.value.map(show),
                type_name: node.value.map(type_name),
                note: note(detail, &node.range),
                branches: trunk + twig,
            });
        }
        Some(Self(parts))
    }

    pub fn rows(&self, width: usize) -> Vec<Row> {
        let cells = |part: &Part| {
            let code = vec![Tone::Muted.on(&part.branches), figure::code(&part.code)];
            let value = part.value.as_ref().map_or(Tone::Muted.on("skipped"), |value| Tone::Value.on(value));
            let note = part.note.iter().map(|note| Tone::Unknown.on(format!(", {note}")));
            vec![
                code,
                vec![value],
                part.type_name.map(|name| Tone::Muted.on(name)).into_iter().chain(note).collect(),
            ]
        };
        figure::table(self.0.iter().map(cells).collect(), width)
    }
}

/// A word or two on what is surprising at `range`.
fn note(detail: &Arithmetic, range: &std::ops::Range<usize>) -> Option<String> {
    detail.notes.iter().filter(|note| note.range == *range).find_map(|note| {
        Some(match &note.kind {
            NoteKind::IntegerDivision { .. } | NoteKind::Truncated { .. } => "truncated".into(),
            NoteKind::Overflow => "overflowed".into(),
            NoteKind::Unset => "unset".into(),
            NoteKind::LeadingZero { octal } => if *octal { "octal" } else { "not octal" }.into(),
            NoteKind::Evaluated { text } => format!("from {}", crate::explain::display::quoted(text)),
            _ => return None,
        })
    })
}
