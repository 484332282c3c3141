//! From the tree of a pattern to the instructions that [`super::machine`] runs.

use std::sync::Arc;

use super::{
    flags::{Case, Flags},
    set::Set,
    tree::{Branch, Count, Node, Piece, Sequence},
};
use crate::{
    error::Result,
    limits,
    text::{Char, Charset},
};

#[derive(Debug, Default)]
pub struct Program {
    pub instructions: Vec<Instruction>,
    /// How many instructions remember their failures by position.
    pub slots: usize,
    pub stars: usize,
    pub captures: usize,
    pub most_errors: u8,
    /// One exclusion is inside another.
    pub nests_exclusions: bool,
    /// How many exclusions enclose what is being compiled.
    exclusion_depth: usize,
    /// Of the piece that is being compiled.
    origin: usize,
}

#[derive(Debug)]
pub struct Instruction {
    pub action: Action,
    /// Its row in the memory of failures. Stars are numbered apart.
    pub slot: usize,
    /// How many errors the match may have made, with one made here.
    pub errors: u8,
    pub charset: Charset,
    /// Where its piece starts in the pattern's text, which tells one literal from another.
    pub origin: usize,
}

#[derive(Debug)]
pub enum Action {
    Bytes(Box<[u8]>),
    One(Test),
    /// A character of a literal under `(#a)`, with the next one of that literal, for a transposition.
    Approximate {
        wanted: Char,
        following: Option<Char>,
        case: Case,
    },
    Star {
        /// The byte that must come next, if that is known.
        next: Option<u8>,
    },
    Repeat {
        test: Test,
        least: usize,
        most: Option<usize>,
    },
    Number {
        low: u64,
        high: u64,
    },
    AtStart,
    AtEnd,
    /// Tries the next instruction, then `other`.
    Either {
        other: usize,
    },
    /// Tries `body`, at most once for each position, then `exit`.
    Loop {
        body: usize,
        exit: usize,
        /// It is an optional round of `(#cN,M)`.
        is_counted: bool,
    },
    /// Before and after each round of a `(#cN,M)` under `(#a)`, which is known by its first instruction.
    Arrive(usize),
    Jump(usize),
    /// Records the position as the start (even) or the end (odd) of a capture.
    Save(usize),
    /// The wanted part follows, up to an [`Action::Offer`]; each of `excluded` starts a program of its own.
    Exclude {
        excluded: Vec<usize>,
        exit: usize,
        /// Inside several other exclusions, where only caching keeps the time polynomial.
        is_deep: bool,
    },
    Offer,
    Accept,
}

/// A test of one character.
#[derive(Clone, Debug)]
pub enum Test {
    Any,
    Char(Char, Case),
    Set(Arc<Set>),
}

impl Test {
    /// The length of the first character of `rest`, if it passes.
    #[inline]
    pub fn length(&self, rest: &[u8], charset: Charset) -> Option<usize> {
        if let (Self::Set(set), Some(&byte @ ..0x80)) = (self, rest.first()) {
            return set.has_ascii(byte).then_some(1);
        }
        let (found, length) = charset.first(rest)?;
        let passes = match self {
            Self::Any => true,
            Self::Char(wanted, case) => case.accepts(*wanted, found),
            Self::Set(set) => set.judge(found, rest, charset),
        };
        passes.then_some(length)
    }

    /// One bit for each ASCII character that passes.
    pub fn ascii_characters(&self) -> u128 {
        (0..128u8)
            .filter(|&byte| self.length(&[byte], Charset::Bytes).is_some())
            .fold(0, |bits, byte| bits | 1 << byte)
    }

    pub fn is_wildcard(&self) -> bool {
        !matches!(self, Self::Char(..))
    }

    /// The test that is all of `piece`.
    fn of(piece: &Piece) -> Option<Self> {
        match &piece.node {
            Node::Any => Some(Self::Any),
            Node::Set(set) => Some(Self::Set(Arc::clone(set))),
            Node::Literal(bytes) => {
                let (wanted, length) = piece.flags.charset.first(bytes)?;
                (length == bytes.len()).then_some(Self::Char(wanted, piece.flags.case))
            }
            _ => None,
        }
    }
}

impl Program {
    pub fn new(branches: &[Branch], captures: usize) -> Result<Self> {
        let mut program = Self { captures, ..Self::default() };
        program.alternatives(branches, |program, branch| program.accept(&branch.wanted))?;
        program.look_past_stars();
        Ok(program)
    }

    /// The instructions from `at` on that every match passes in turn, without those that take nothing.
    pub fn leading(&self, at: usize) -> impl Iterator<Item = &Instruction> {
        self.instructions[at..].iter().filter(|instruction| !matches!(instruction.action, Action::Save(_)))
    }

    /// Whether the part from `start` to the next end can reach a shorter end before a longer one. Stars alone cannot.
    pub fn may_end_early(&self, start: usize) -> bool {
        let is_end = |action: &Action| matches!(action, Action::Offer | Action::Accept);
        let is_orderly =
            |action: &Action| matches!(action, Action::Bytes(_) | Action::One(_) | Action::Star { .. });
        self.leading(start)
            .map(|instruction| &instruction.action)
            .find(|action| !is_orderly(action))
            .is_some_and(|action| !is_end(action))
    }

    fn look_past_stars(&mut self) {
        for at in 0..self.instructions.len() {
            if matches!(self.instructions[at].action, Action::Star { .. })
                && let Some(Instruction { action: Action::Bytes(bytes), .. }) =
                    { self.leading(at + 1).next() }
            {
                // A continuation byte could be found in the middle of a character.
                let next = bytes.first().copied().filter(|byte| byte & 0xc0 != 0x80);
                self.instructions[at].action = Action::Star { next };
            }
        }
    }

    fn here(&self) -> usize {
        self.instructions.len()
    }

    fn emit(&mut self, action: Action, flags: Flags) -> usize {
        let counter = match action {
            Action::Star { .. } => &mut self.stars,
            Action::Bytes(_) | Action::Arrive(_) | Action::Jump(_) | Action::Save(_) => &mut 0,
            Action::One(_) | Action::AtStart | Action::AtEnd | Action::Accept if flags.errors == 0 => &mut 0,
            _ => &mut self.slots,
        };
        self.instructions.push(Instruction {
            action,
            slot: *counter,
            errors: flags.errors,
            charset: flags.charset,
            origin: self.origin,
        });
        *counter += 1;
        self.most_errors = self.most_errors.max(flags.errors);
        self.here() - 1
    }

    /// Emits an instruction that looks at no character.
    fn control(&mut self, action: Action) -> usize {
        self.emit(action, Flags::new(Charset::Bytes))
    }

    /// Makes the instruction at `at` lead to the one that is emitted next.
    fn land(&mut self, at: usize) {
        let here = self.here();
        if let Action::Either { other: target }
        | Action::Loop { exit: target, .. }
        | Action::Exclude { exit: target, .. }
        | Action::Jump(target) = &mut self.instructions[at].action
        {
            *target = here;
        }
    }

    fn accept(&mut self, sequence: &Sequence) {
        let charset = sequence.pieces.last().map_or(Charset::Utf8, |piece| piece.flags.charset);
        self.emit(Action::Accept, Flags { errors: sequence.errors_at_end, ..Flags::new(charset) });
    }

    fn alternatives(&mut self, branches: &[Branch], finish: fn(&mut Self, &Branch)) -> Result<()> {
        let mut jumps = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            let choice = (index + 1 < branches.len()).then(|| self.control(Action::Either { other: 0 }));
            self.branch(branch)?;
            finish(self, branch);
            if let Some(choice) = choice {
                jumps.push(self.control(Action::Jump(0)));
                self.land(choice);
            }
        }
        jumps.into_iter().for_each(|jump| self.land(jump));
        Ok(())
    }

    fn branch(&mut self, branch: &Branch) -> Result<()> {
        if branch.excluded.is_empty() {
            return self.sequence(&branch.wanted);
        }
        self.nests_exclusions |= self.exclusion_depth > 0;
        let is_deep = self.exclusion_depth > 1;
        let start = self.control(Action::Exclude { excluded: Vec::new(), exit: 0, is_deep });
        self.exclusion_depth += 1;
        self.sequence(&branch.wanted)?;
        self.control(Action::Offer);
        for sequence in &branch.excluded {
            let here = self.here();
            if let Action::Exclude { excluded, .. } = &mut self.instructions[start].action {
                excluded.push(here);
            }
            self.sequence(sequence)?;
            self.accept(sequence);
        }
        self.exclusion_depth -= 1;
        self.land(start);
        Ok(())
    }

    fn sequence(&mut self, sequence: &Sequence) -> Result<()> {
        sequence.pieces.iter().try_for_each(|piece| self.piece(piece))
    }

    fn piece(&mut self, piece: &Piece) -> Result<()> {
        limits::PATTERN_STEPS.check(self.here())?;
        self.origin = piece.source.start;
        let action = match &piece.node {
            Node::Literal(bytes) => return self.literal(bytes, piece.flags),
            Node::Group { capture, branches } => return self.group(*capture, branches),
            Node::Repeat { piece, count } => return self.repeat(piece, *count),
            Node::Any => Action::One(Test::Any),
            Node::Set(set) => Action::One(Test::Set(Arc::clone(set))),
            Node::Star => Action::Star { next: None },
            Node::Number { low: 0, high: u64::MAX } if piece.flags.errors == 0 => {
                Action::Repeat { test: Test::Set(Arc::new(Set::digits())), least: 1, most: None }
            }
            &Node::Number { low, high } => Action::Number { low, high },
            Node::Start => Action::AtStart,
            Node::End => Action::AtEnd,
        };
        self.emit(action, piece.flags);
        Ok(())
    }

    fn literal(&mut self, bytes: &[u8], flags: Flags) -> Result<()> {
        // A stray byte in the pattern must not match a part of a whole character.
        let is_whole = flags.charset == Charset::Bytes || str::from_utf8(bytes).is_ok();
        if is_whole && flags.errors == 0 && flags.case == Case::Exact {
            self.emit(Action::Bytes(bytes.into()), flags);
            return Ok(());
        }
        let mut characters = flags.charset.chars(bytes).map(|(_, character)| character).peekable();
        while let Some(wanted) = characters.next() {
            limits::PATTERN_STEPS.check(self.here())?;
            let action = match flags.errors {
                0 => Action::One(Test::Char(wanted, flags.case)),
                _ => Action::Approximate { wanted, following: characters.peek().copied(), case: flags.case },
            };
            self.emit(action, flags);
        }
        Ok(())
    }

    fn group(&mut self, capture: Option<usize>, branches: &[Branch]) -> Result<()> {
        capture.map(|index| self.control(Action::Save(2 * index)));
        self.alternatives(branches, |_, _| ())?;
        capture.map(|index| self.control(Action::Save(2 * index + 1)));
        Ok(())
    }

    fn repeat(&mut self, piece: &Piece, Count { least, most, is_counted }: Count) -> Result<()> {
        if let Some(test) = Test::of(piece).filter(|_| piece.flags.errors == 0) {
            self.emit(Action::Repeat { test, least, most }, piece.flags);
            return Ok(());
        }
        let count = (is_counted && piece.flags.errors > 0).then(|| self.control(Action::Arrive(self.here())));
        let mut last_copy = self.here();
        for _ in 0..least {
            last_copy = self.here();
            self.round(piece, count)?;
            if last_copy == self.here() {
                return Ok(());
            }
        }
        match most {
            Some(most) => self.optional_copies(piece, most - least, is_counted, count)?,
            None if least > 0 => {
                _ = self.control(Action::Loop { body: last_copy, exit: self.here() + 1, is_counted })
            }
            None => {
                let start = self.control(Action::Loop { body: self.here() + 1, exit: 0, is_counted });
                self.round(piece, count)?;
                self.control(Action::Jump(start));
                self.land(start);
            }
        }
        Ok(())
    }

    fn round(&mut self, piece: &Piece, count: Option<usize>) -> Result<()> {
        self.piece(piece)?;
        count.map(|count| self.control(Action::Arrive(count)));
        Ok(())
    }

    fn optional_copies(
        &mut self,
        piece: &Piece,
        copies: usize,
        is_counted: bool,
        count: Option<usize>,
    ) -> Result<()> {
        let mut choices = Vec::new();
        for _ in 0..copies {
            choices.push(self.control(Action::Loop { body: self.here() + 1, exit: 0, is_counted }));
            self.round(piece, count)?;
        }
        choices.into_iter().for_each(|choice| self.land(choice));
        Ok(())
    }
}
