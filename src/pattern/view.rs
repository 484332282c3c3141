//! How a pattern met a subject, part by part, for the debugger.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{
    Settings,
    machine::{Goal, Machine},
    parse::Parser,
    path::{PathPattern, apply_case_option},
    program::Program,
    tree::{Branch, Node, Piece, Sequence},
};
use crate::text::Text;

/// A failed match is tried again for each of its beginnings, so only patterns of modest size get a view.
const MOST_PARTS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct View {
    /// Where in the subject the first part starts.
    pub start: usize,
    /// Where in the pattern each of its parts ends.
    pub part_ends: Vec<usize>,
    /// The parts that matched, in order. The last may be the beginning of one that is plain text.
    pub parts: Vec<Part>,
    /// The fewest errors with which `(#a)` can match them, and how many it allows.
    pub errors: u8,
    pub errors_allowed: u8,
    /// One for each group under `(#b)`; none for a group that took no part.
    pub groups: Vec<Option<Range<usize>>>,
    /// `(#m)`
    pub sets_match: bool,
    pub ending: Ending,
}

/// Byte ranges.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    pub pattern: Range<usize>,
    pub subject: Range<usize>,
    /// Of a group with several alternatives, the one that matched.
    pub choice: Option<Range<usize>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    Matched,
    /// All parts matched, but so did what follows a `~`.
    Excluded,
    /// The same, though what follows the `~` saw the subject only up to here.
    ExcludedEarly(usize),
    /// All parts matched, but not up to the end of the subject.
    Leftover,
    /// This range of the pattern could not follow the parts before it.
    Stuck(Range<usize>),
}

/// What was asked of the pattern.
#[derive(Clone, Debug)]
pub enum Aim {
    /// It matched this range.
    Found(Range<usize>),
    Whole,
    Start,
    End,
    Anywhere,
}

/// One pattern and one subject, matched in ever more lenient ways.
struct Viewer<'a> {
    branch: Branch,
    captures: usize,
    sets_match: bool,
    subject: &'a [u8],
    starts: Vec<usize>,
    goal: Goal,
}

impl View {
    /// Matches all of `subject`. None for a bad or a very long pattern.
    pub fn of(text: &Text, settings: &Settings, subject: &[u8]) -> Option<Self> {
        Self::aimed(text, settings, subject, Aim::Whole)
    }

    pub fn aimed(text: &Text, settings: &Settings, subject: &[u8], aim: Aim) -> Option<Self> {
        Viewer::new(Parser::new(text, settings), subject, aim)?.view()
    }

    /// Matches `name` against one segment of `path`, which was compiled from `text`. The pattern's ranges
    /// count from the start of that segment.
    pub fn of_segment(
        text: &Text,
        settings: &Settings,
        path: &PathPattern,
        index: usize,
        name: &[u8],
    ) -> Option<Self> {
        let code = text.slice(path.segment_sources.get(index)?.clone());
        let mut parser = Parser::new(&code, settings);
        (parser.stops_at_slash, parser.flags) = (true, *path.segment_flags.get(index)?);
        apply_case_option(&mut parser);
        // A glob sets no backreferences.
        let view = Viewer::new(parser, name, Aim::Whole)?.view()?;
        Some(Self { groups: Vec::new(), sets_match: false, ..view })
    }

    /// Where in the subject the last part ends.
    pub fn reached(&self) -> usize {
        self.parts.last().map_or(self.start, |part| part.subject.end)
    }
}

impl<'a> Viewer<'a> {
    fn new(mut parser: Parser, subject: &'a [u8], aim: Aim) -> Option<Self> {
        let flags = parser.flags;
        let branch = match <[Branch; 1]>::try_from(parser.branches().ok()?) {
            Ok([only]) => only,
            Err(branches) => {
                // As a group they share one limit on the characters left over.
                let errors_at_end = branches.first()?.wanted.errors_at_end;
                if branches.iter().any(|branch| {
                    branch.wanted.errors_at_end != errors_at_end
                        || (errors_at_end > 0 && !branch.excluded.is_empty())
                }) {
                    return None;
                }
                let node = Node::Group { capture: None, branches };
                Sequence { pieces: vec![Piece { node, flags, source: 0..parser.at }], errors_at_end }.into()
            }
        };
        let end = subject.len();
        let everywhere = || flags.charset.chars(subject).map(|(range, _)| range.start).chain([end]).collect();
        let (starts, goal) = match aim {
            Aim::Found(range) => (vec![range.start], Goal::exactly(range.end)),
            Aim::Whole => (vec![0], Goal::exactly(end)),
            Aim::Start => (vec![0], Goal::up_to(end)),
            Aim::End => (everywhere(), Goal::exactly(end)),
            Aim::Anywhere => (everywhere(), Goal::up_to(end)),
        };
        let (captures, sets_match) = (parser.captures, parser.flags.sets_match);
        (branch.wanted.pieces.len() <= MOST_PARTS).then_some(Self {
            branch,
            captures,
            sets_match,
            subject,
            starts,
            goal,
        })
    }

    fn view(&self) -> Option<View> {
        let (pieces, excluded) = (self.branch.wanted.pieces.as_slice(), self.branch.excluded.as_slice());
        self.attempt(pieces, excluded, self.goal, Ending::Matched)
            .or_else(|| self.attempt(pieces, &[], self.goal, Ending::Excluded))
            .or_else(|| self.attempt(pieces, &[], Goal::up_to(self.goal.limit), Ending::Leftover))
            .or_else(|| (0..pieces.len()).rev().find_map(|index| self.stuck_at(index)))
    }

    /// The pieces before `index`, and as much of that one as fits if it is plain text.
    fn stuck_at(&self, index: usize) -> Option<View> {
        let (pieces, goal) = (&self.branch.wanted.pieces, Goal::up_to(self.goal.limit));
        let Piece { node, flags, source } = &pieces[index];
        let view = self.attempt(&pieces[..index], &[], goal, Ending::Stuck(source.clone()))?;
        let bytes = match node {
            Node::Literal(bytes) if bytes.len() == source.len() => bytes,
            _ => return Some(view),
        };
        let with_first = |&length: &usize| {
            let (node, cut) = (Node::Literal(bytes[..length].into()), source.start + length);
            let pieces =
                [&pieces[..index], &[Piece { node, flags: *flags, source: source.start..cut }]].concat();
            self.attempt(&pieces, &[], goal, Ending::Stuck(cut..source.end))
        };
        let lengths: Vec<_> = flags.charset.chars(bytes).map(|(range, _)| range.start).skip(1).collect();
        let fitting = lengths.partition_point(|length| with_first(length).is_some());
        lengths[..fitting].last().and_then(with_first).or(Some(view))
    }

    fn attempt(&self, pieces: &[Piece], excluded: &[Sequence], goal: Goal, ending: Ending) -> Option<View> {
        let mut marks = Marks { next: self.captures + pieces.len(), choices: Vec::new() };
        let marked = pieces.iter().zip(self.captures..).map(|(piece, index)| marks.capture(piece, index));
        let wanted = Sequence { pieces: marked.collect(), errors_at_end: self.branch.wanted.errors_at_end };
        let program = Program::new(&[Branch { wanted, excluded: excluded.to_vec() }], marks.next).ok()?;
        let mut machine = Machine::new(&program, self.subject, *self.starts.first()?, goal);
        let (start, end) = self.starts.iter().find_map(|&start| Some((start, machine.run(start, 0)?)))?;
        let ending = match ending {
            Ending::Excluded if machine.shortest_end < end.at => Ending::ExcludedEarly(machine.shortest_end),
            other => other,
        };
        let mut taken = machine.captures();
        let part = |(piece, index): (&Piece, usize)| {
            let is_chosen = |choice: &&Choice| choice.group == index && taken[choice.capture].is_some();
            let choice = marks.choices.iter().find(is_chosen).map(|choice| choice.source.clone());
            Some(Part { pattern: piece.source.clone(), subject: taken[index].clone()?, choice })
        };
        let parts = pieces.iter().zip(self.captures..).filter_map(part).collect();
        let fewer = |&errors: &u8| {
            let goal = Goal { most_errors: errors.checked_sub(1)?, ..Goal::exactly(end.at) };
            let end = Machine::new(&program, self.subject, start, goal).run(start, 0)?;
            (end.errors < errors).then_some(end.errors)
        };
        let errors = std::iter::successors(Some(end.errors), fewer).last()?;
        let is_match = ending == Ending::Matched;
        taken.truncate(if is_match { self.captures } else { 0 });
        let (errors_allowed, sets_match) = (program.most_errors, self.sets_match && is_match);
        let part_ends = self.branch.wanted.pieces.iter().map(|piece| piece.source.end).collect();
        Some(View { start, part_ends, parts, errors, errors_allowed, groups: taken, sets_match, ending })
    }
}

/// The captures that a view adds to a pattern's own.
struct Marks {
    next: usize,
    choices: Vec<Choice>,
}

/// One alternative of the piece that the capture `group` holds.
struct Choice {
    group: usize,
    capture: usize,
    source: Range<usize>,
}

impl Marks {
    /// `piece` inside the capture `index`, with each of its alternatives inside a further one.
    fn capture(&mut self, piece: &Piece, index: usize) -> Piece {
        let mut inner = piece.clone();
        if let Node::Group { branches, .. } = &mut inner.node
            && (2..=MOST_PARTS).contains(&branches.len())
        {
            for Branch { wanted, .. } in branches {
                let (Some(first), Some(last)) = (wanted.pieces.first(), wanted.pieces.last()) else {
                    continue;
                };
                let source = first.source.start..last.source.end;
                self.choices.push(Choice { group: index, capture: self.next, source });
                wanted.pieces = vec![captured(wanted.clone(), self.next, piece)];
                self.next += 1;
            }
        }
        captured(inner.into(), index, piece)
    }
}

fn captured(sequence: Sequence, index: usize, like: &Piece) -> Piece {
    let node = Node::Group { capture: Some(index), branches: vec![sequence.into()] };
    Piece { node, flags: like.flags, source: like.source.clone() }
}
