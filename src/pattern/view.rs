//! How a pattern met a subject, part by part, for the debugger.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{
    Settings,
    machine::{Goal, Machine},
    parse::Parser,
    program::Program,
    tree::{Branch, Node, Piece, Sequence},
};
use crate::text::Text;

/// A failed match is tried again for each of its beginnings, so only patterns of modest size get a view.
const MOST_PARTS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct View {
    /// The parts that matched, in order.
    pub parts: Vec<Part>,
    /// The errors that `(#a)` spent on them.
    pub errors: u8,
    pub ending: Ending,
}

/// Byte ranges.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    pub pattern: Range<usize>,
    pub subject: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    Matched,
    /// All parts matched, but so did what follows a `~`.
    Excluded,
    /// All parts matched, but not up to the end of the subject.
    Leftover,
    /// This range of the pattern could not follow the parts before it.
    Stuck(Range<usize>),
}

impl View {
    /// Matches all of `subject`. None for a bad pattern, and for one with `|` outside parentheses.
    pub fn of(text: &Text, settings: &Settings, subject: &[u8]) -> Option<Self> {
        let mut parser = Parser::new(text, settings);
        let [branch] = <[Branch; 1]>::try_from(parser.branches().ok()?).ok()?;
        let (wanted, count) = (&branch.wanted, branch.wanted.pieces.len());
        if count > MOST_PARTS {
            return None;
        }
        let attempt = |count, excluded: &[Sequence], goal, ending| {
            let branch =
                Branch { wanted: capture_each(wanted, count, parser.captures), excluded: excluded.to_vec() };
            let program = Program::new(&[branch], parser.captures + count).ok()?;
            let mut machine = Machine::new(&program, subject, 0, goal);
            let errors = machine.run(0, 0)?.errors;
            let taken = machine.captures().into_iter().skip(parser.captures).flatten();
            let parts = wanted.pieces.iter().zip(taken);
            let parts =
                parts.map(|(piece, subject)| Part { pattern: piece.source.clone(), subject }).collect();
            Some(Self { parts, errors, ending })
        };
        let (whole, start) = (Goal::exactly(subject.len()), Goal::up_to(subject.len()));
        let stuck = |index: usize| {
            let ending = Ending::Stuck(wanted.pieces[index].source.clone());
            attempt(index, &[], Goal { lazy: true, ..start }, ending)
        };
        attempt(count, &branch.excluded, whole, Ending::Matched)
            .or_else(|| attempt(count, &[], whole, Ending::Excluded))
            .or_else(|| attempt(count, &[], start, Ending::Leftover))
            .or_else(|| (0..count).rev().find_map(stuck))
    }

    /// How much of the subject the parts took.
    pub fn reached(&self) -> usize {
        self.parts.last().map_or(0, |part| part.subject.end)
    }
}

/// The first `count` pieces, each in a capture of its own, numbered from `first`.
fn capture_each(sequence: &Sequence, count: usize, first: usize) -> Sequence {
    let capture = |(piece, index): (&Piece, usize)| {
        let node = Node::Group { capture: Some(index), branches: vec![Sequence::from(piece.clone()).into()] };
        Piece { node, flags: piece.flags, source: piece.source.clone() }
    };
    let pieces = sequence.pieces.iter().take(count).zip(first..).map(capture).collect();
    Sequence { pieces, errors_at_end: sequence.errors_at_end }
}
