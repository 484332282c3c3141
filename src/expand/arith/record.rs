//! Gathering the trace of an expression as it is evaluated.

use std::ops::Range;

use super::{
    operators::{Binary, Unary},
    tree::{Kind, Node},
};
use crate::{
    state::Number,
    trace::{
        Budget,
        arithmetic::{self, Arithmetic, NodeKind, Note, NoteKind},
    },
};

pub struct Recorder {
    detail: Arithmetic,
    /// The nodes that are not yet operands of another.
    roots: Vec<usize>,
    budget: Budget,
    c_precedences: bool,
}

impl Recorder {
    pub fn new(budget: Budget, c_precedences: bool) -> Self {
        Self { detail: Arithmetic::default(), roots: Vec::new(), budget, c_precedences }
    }

    pub fn finish(mut self, text: &[u8], value: Option<Number>) -> Arithmetic {
        let kept = self.budget.item(text).bytes;
        if self.is_full() || kept.len() < text.len() {
            self.detail.nodes.clear();
        }
        self.detail.notes.retain(|note| note.range.end <= kept.len());
        Arithmetic { text: kept, value, ..self.detail }
    }

    fn is_full(&self) -> bool {
        self.detail.nodes.len() > self.budget.items
    }

    pub fn add(&mut self, range: &Range<usize>, value: Option<Number>, operands: usize, kind: NodeKind) {
        if self.is_full() {
            return;
        }
        let nodes = &mut self.detail.nodes;
        let mut operands = self.roots.split_off(self.roots.len().saturating_sub(operands));
        operands.sort_by_key(|&index| nodes[index].range.start);
        self.roots.push(nodes.len());
        nodes.push(arithmetic::Node { range: range.clone(), kind, value, operands });
    }

    pub fn note(&mut self, range: &Range<usize>, mut kind: NoteKind) {
        if let NoteKind::Evaluated { text } = &mut kind {
            *text = self.budget.item(text).bytes;
        }
        if self.detail.notes.len() < self.budget.items {
            self.detail.notes.push(Note { range: range.clone(), kind });
        }
    }

    pub fn note_integer_loss(&mut self, operator: Binary, left: i64, right: i64, range: &Range<usize>) {
        if operator == Binary::Divide && left.checked_rem(right).is_some_and(|remainder| remainder != 0) {
            let exact = left as f64 / right as f64;
            self.note(range, NoteKind::IntegerDivision { quotient: left / right, exact });
        } else if operator.overflows(left, right) {
            self.note(range, NoteKind::Overflow);
        }
    }

    /// Notes the groupings of a chain that C, or mathematics, would have made differently.
    pub fn note_precedence(&mut self, first: &Node, links: &[(Binary, Node)], text: &[u8]) {
        // The range of a node in parentheses includes them.
        let is_bare = |node: &Node| text.get(node.range.start) != Some(&b'(');
        if let (Kind::Unary(Unary::Minus, _), Some((Binary::Power, exponent))) = (&first.kind, links.first())
            && is_bare(first)
        {
            self.note(&(first.range.start..exponent.range.end), NoteKind::NegatedBase);
        }
        for (index, (operator, right)) in links.iter().enumerate() {
            if let Some((next, _)) = links.get(index + 1)
                && operator.precedence(true) < next.precedence(true)
            {
                self.note_order(&(first.range.start..right.range.end), *operator, *next);
            }
            if let Kind::Chain(inner_first, inner_links) = &right.kind
                && inner_first.range.start == right.range.start
                && let Some((inner, _)) = inner_links.last()
                && inner.precedence(true) < operator.precedence(true)
            {
                self.note_order(&right.range, *inner, *operator);
            }
        }
    }

    fn note_order(&mut self, range: &Range<usize>, inner: Binary, outer: Binary) {
        if !self.c_precedences {
            self.note(
                range,
                NoteKind::Precedence { inner: inner.symbol().into(), outer: outer.symbol().into() },
            );
        }
    }
}
