//! A table that tells, in one look-up for each byte, whether a whole ASCII subject matches.
//!
//! It is built only for a pattern that is used many times. For what it cannot express, such as the bounds of
//! `<1-12>`, it accepts too much, and the machine decides what it accepts.

use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use super::program::{Action, Program};

/// The machine takes about as long over so many bytes as building a small table does.
const BYTES_BEFORE_BUILDING: usize = 2_000;
/// What starting the machine costs, in the same measure.
const START_OF_MACHINE: usize = 16;
const MOST_STATES: usize = 256;
const MOST_NODES: usize = Nodes::BITS as usize;
const ASCII: usize = 128;
/// The state from which nothing matches.
const DEAD: u8 = 0;
const START: u8 = 1;

/// One bit for each ASCII character, or for each node.
type Characters = u128;
type Nodes = u128;

#[derive(Debug, Default)]
pub struct LazyAutomaton {
    bytes_seen: AtomicUsize,
    automaton: OnceLock<Option<Automaton>>,
}

impl LazyAutomaton {
    /// Whether all of `subject` matches, if the table can tell.
    #[inline]
    pub fn decide(&self, program: &Program, subject: &[u8]) -> Option<bool> {
        if self.automaton.get().is_none()
            && self.bytes_seen.fetch_add(subject.len() + START_OF_MACHINE, Relaxed) < BYTES_BEFORE_BUILDING
        {
            return None;
        }
        self.automaton.get_or_init(|| Automaton::of(program)).as_ref()?.decide(subject)
    }
}

#[derive(Debug)]
pub struct Automaton {
    next: Vec<[u8; ASCII]>,
    accepts: Vec<bool>,
    is_exact: bool,
}

impl Automaton {
    /// None if the pattern is too large, or has `(#a)`, `(#s)` or `(#e)`.
    pub fn of(program: &Program) -> Option<Self> {
        let graph = Graph::of(program)?;
        let mut states = vec![0, graph.closure(1)];
        let mut next = Vec::new();
        // Characters that the same nodes take lead to the same state.
        let takers: [Nodes; ASCII] = std::array::from_fn(|byte| graph.takers(byte));
        while let Some(&state) = states.get(next.len()) {
            let (mut row, mut known) = ([DEAD; ASCII], vec![(0, DEAD)]);
            for (target, taking) in row.iter_mut().zip(takers.map(|takers| takers & state)) {
                if !known.iter().any(|&(other, _)| other == taking) {
                    known.push((taking, number_of(graph.after(taking), &mut states)?));
                }
                *target = known.iter().find(|&&(other, _)| other == taking)?.1;
            }
            next.push(row);
        }
        let accepts = |&state: &Nodes| state & graph.accepting != 0 && state & graph.excluding == 0;
        Some(Self { next, accepts: states.iter().map(accepts).collect(), is_exact: graph.is_exact })
    }

    #[inline]
    pub fn decide(&self, subject: &[u8]) -> Option<bool> {
        let mut state = START;
        for &byte in subject {
            state = *self.next[usize::from(state)].get(usize::from(byte))?;
            if state == DEAD {
                return Some(false);
            }
        }
        Some(self.accepts[usize::from(state)]).filter(|&accepts| self.is_exact || !accepts)
    }
}

fn number_of(state: Nodes, states: &mut Vec<Nodes>) -> Option<u8> {
    let number = states.iter().position(|&other| other == state).unwrap_or(states.len());
    if number == states.len() {
        states.push(state);
    }
    (number < MOST_STATES).then_some(number as u8)
}

fn members(mut nodes: Nodes) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = nodes.trailing_zeros();
        nodes &= !(1 as Nodes).checked_shl(lowest)?;
        Some(lowest as usize)
    })
}

/// The program without its order of trying. The first nodes are its instructions.
struct Graph {
    nodes: Vec<Node>,
    accepting: Nodes,
    /// The ends of the exclusions of the whole pattern.
    excluding: Nodes,
    is_exact: bool,
}

#[derive(Clone, Copy, Default)]
struct Node {
    takes: Characters,
    /// Where it leads with one of those, and where without any.
    then: Nodes,
    skips_to: Nodes,
}

impl Graph {
    fn of(program: &Program) -> Option<Self> {
        let count = program.instructions.len();
        if count >= MOST_NODES || program.most_errors > 0 {
            return None;
        }
        let mut graph =
            Self { nodes: vec![Node::default(); count], accepting: 0, excluding: 0, is_exact: true };
        let whole_exclusions = whole_exclusions(program);
        for (at, instruction) in program.instructions.iter().enumerate() {
            let next = 2 << at;
            match &instruction.action {
                Action::Bytes(bytes) => {
                    let exactly = |&byte: &u8| (1 as Characters).checked_shl(byte.into()).unwrap_or(0);
                    let end = bytes.iter().try_fold(at, |from, byte| graph.extend(from, exactly(byte)))?;
                    graph.nodes[end].skips_to = next;
                }
                Action::One(test) => graph.repeat(at, test.ascii_characters(), 1, Some(1))?,
                Action::Star { .. } => graph.repeat(at, Characters::MAX, 0, None)?,
                Action::Repeat { test, least, most } => {
                    graph.repeat(at, test.ascii_characters(), *least, *most)?
                }
                Action::Number { .. } => {
                    graph.is_exact = false;
                    graph.repeat(at, 0x3ff << b'0', 1, None)?;
                }
                Action::Save(_) => graph.nodes[at].skips_to = next,
                &Action::Jump(target) => graph.nodes[at].skips_to = 1 << target,
                &Action::Either { other } => graph.nodes[at].skips_to = next | 1 << other,
                &Action::Loop { body, exit, .. } => graph.nodes[at].skips_to = 1 << body | 1 << exit,
                Action::Exclude { excluded, exit, .. } => {
                    graph.nodes[at].skips_to = next;
                    graph.nodes[excluded.first()? - 1].skips_to = 1 << exit;
                    if whole_exclusions {
                        excluded.iter().for_each(|start| graph.nodes[at].skips_to |= 1 << start);
                    }
                    graph.is_exact &= whole_exclusions;
                }
                Action::Offer => {}
                Action::Accept if whole_exclusions && at + 1 < count => graph.excluding |= 1 << at,
                Action::Accept => graph.accepting |= 1 << at,
                Action::AtStart | Action::AtEnd | Action::Approximate { .. } | Action::Arrive(_) => {
                    return None;
                }
            }
        }
        // An exclusion that takes too much would reject too much.
        (graph.is_exact || !whole_exclusions).then_some(graph)
    }

    /// Adds the node to which `characters` lead from `from`.
    fn extend(&mut self, from: usize, characters: Characters) -> Option<usize> {
        let new = Some(self.nodes.len()).filter(|&new| new < MOST_NODES)?;
        self.nodes.push(Node::default());
        (self.nodes[from].takes, self.nodes[from].then) = (characters, 1 << new);
        Some(new)
    }

    fn repeat(&mut self, at: usize, characters: Characters, least: usize, most: Option<usize>) -> Option<()> {
        let mut end = (0..least).try_fold(at, |from, _| self.extend(from, characters))?;
        for _ in least..most.unwrap_or(least) {
            self.nodes[end].skips_to = 2 << at;
            end = self.extend(end, characters)?;
        }
        let takes = if most.is_none() { characters } else { 0 };
        self.nodes[end] = Node { takes, then: 1 << end, skips_to: 2 << at };
        Some(())
    }

    fn takers(&self, byte: usize) -> Nodes {
        self.nodes.iter().rev().fold(0, |nodes, node| nodes << 1 | node.takes >> byte & 1)
    }

    fn after(&self, taking: Nodes) -> Nodes {
        self.closure(members(taking).fold(0, |nodes, node| nodes | self.nodes[node].then))
    }

    fn closure(&self, mut nodes: Nodes) -> Nodes {
        let mut fresh = nodes;
        while fresh != 0 {
            fresh = members(fresh).fold(0, |reached, node| reached | self.nodes[node].skips_to) & !nodes;
            nodes |= fresh;
        }
        nodes
    }
}

/// Whether the pattern is `a~b` or `^b` with no exclusion inside, so that all its parts see the whole subject.
fn whole_exclusions(program: &Program) -> bool {
    let [first, rest @ ..] = &program.instructions[..] else { return false };
    matches!(first.action, Action::Exclude { exit, .. } if exit == rest.len())
        && !program.may_end_early(1)
        && !rest.iter().any(|instruction| matches!(instruction.action, Action::Exclude { .. }))
}
