//! Compiling and matching patterns, with no knowledge of files.
//!
//! Text is parsed to a tree, the tree is compiled to a program, and a backtracking machine runs that.
//! The commonest kinds of pattern have shortcuts, which must give what the machine would.

mod automaton;
mod flags;
mod machine;
mod memory;
mod operators;
mod parse;
pub mod path;
mod program;
mod run;
mod set;
mod shortcut;
mod stars;
#[cfg(test)]
mod tests;
mod tree;
pub mod view;

use std::{ops::Range, sync::OnceLock};

use bstr::BString;

use self::{
    automaton::LazyAutomaton,
    machine::{Goal, Machine},
    parse::Parser,
    program::Program,
    shortcut::{Ends, Simple, Starts},
    tree::Branch,
};
pub use self::{flags::leading_number, operators::Operators};
use crate::{
    error::Result,
    options::Options,
    text::{Charset, Text},
};

/// What a pattern's meaning depends on, apart from its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub options: Options,
    /// Operators switched off by `disable -p`.
    pub disabled: Vec<BString>,
    /// For `[:IFS:]` and `[:IFSSPACE:]`.
    pub ifs: BString,
    /// For `[:WORD:]`.
    pub word_chars: BString,
}

#[derive(Debug)]
pub struct Pattern {
    program: Program,
    ends: Ends,
    simple: Option<Simple>,
    automaton: LazyAutomaton,
    /// Worked out by the first search.
    starts: OnceLock<Starts>,
    charset: Charset,
    /// `(#m)`
    sets_match: bool,
}

/// Byte ranges of the subject.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    pub range: Range<usize>,
    /// One for each group under `(#b)`; none for a group that took no part.
    pub groups: Vec<Option<Range<usize>>>,
}

impl Match {
    fn plain(range: Range<usize>) -> Self {
        Self { range, groups: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Shortest,
    Longest,
}

impl Pattern {
    /// Only the active bytes of `text` are operators. The error is zsh's `bad pattern`.
    pub fn compile(text: &Text, settings: &Settings) -> Result<Self> {
        let mut parser = Parser::new(text, settings);
        let branches = parser.branches()?;
        Self::build(&branches, &parser)
    }

    fn build(branches: &[Branch], parser: &Parser) -> Result<Self> {
        let program = Program::new(branches, parser.captures)?;
        let (charset, sets_match) = (parser.flags.charset, parser.flags.sets_match);
        Ok(Self {
            ends: Ends::of(&program),
            simple: Simple::of(&program, charset),
            automaton: LazyAutomaton::default(),
            starts: OnceLock::new(),
            program,
            charset,
            sets_match,
        })
    }

    /// Whether all of `subject` matches, if that can be told without the machine.
    #[inline]
    fn decide(&self, subject: &[u8]) -> Option<bool> {
        match &self.simple {
            Some(Simple::Stars(stars)) => Some(stars.matches(subject)),
            Some(Simple::Run(run)) => Some(run.matches(subject)),
            None => self.ends.decide(subject).or_else(|| self.automaton.decide(&self.program, subject)),
        }
    }

    #[inline]
    pub fn matches(&self, subject: &[u8]) -> bool {
        self.decide(subject).unwrap_or_else(|| {
            Machine::new(&self.program, subject, 0, Goal::exactly(subject.len())).run(0, 0).is_some()
        })
    }

    /// Matches the name of a file, after `spent` errors of `(#a)` in the path before it. Gives the fewest
    /// errors that the path then has. With `hides_dot`, no wildcard matches a dot at the start.
    #[inline]
    pub fn match_name(&self, name: &[u8], hides_dot: bool, spent: u8) -> Option<u8> {
        match self.decide(name) {
            Some(false) => None,
            Some(true) if !(hides_dot && name.starts_with(b".")) => Some(spent),
            _ => self.fewest_errors(name, hides_dot, spent),
        }
    }

    fn fewest_errors(&self, name: &[u8], hides_dot: bool, spent: u8) -> Option<u8> {
        let within = |most_errors| {
            let goal = Goal { hides_dot, most_errors, ..Goal::exactly(name.len()) };
            Machine::new(&self.program, name, 0, goal).run(0, spent).map(|end| end.errors)
        };
        let fewer = |&errors: &u8| if errors > spent { within(errors - 1) } else { None };
        std::iter::successors(within(u8::MAX), fewer).last()
    }

    /// How much of a `name` that matches is shown to the exclusions of its glob: see [`machine`].
    pub fn judged_length(&self, name: &[u8]) -> usize {
        if !self.program.may_end_early(0) {
            return name.len();
        }
        let mut machine = Machine::new(&self.program, name, 0, Goal::exactly(name.len()));
        machine.run(0, 0).map_or(name.len(), |_| machine.shortest_end)
    }

    /// Matches exactly `range`. `(#s)` and `(#e)` still mean the ends of the whole subject.
    pub fn match_range(&self, subject: &[u8], range: Range<usize>) -> Option<Match> {
        match self.decide(subject.get(range.clone())?) {
            Some(false) => None,
            Some(true) if self.program.captures == 0 => Some(Match::plain(range)),
            _ => self.first_match(subject, range.start, Goal::exactly(range.end), [range.start]),
        }
    }

    /// The match that starts at `start`, as `${x#…}` and `${x##…}` choose it. As in zsh, the longest is the
    /// first that greedy matching finds: `(a|ab)` takes only `a`.
    #[inline]
    pub fn match_from(&self, subject: &[u8], start: usize, extent: Extent) -> Option<Match> {
        let length = match &self.simple {
            Some(Simple::Stars(stars)) => stars.length_at_start(subject.get(start..)?, extent),
            Some(Simple::Run(run)) => run.length_at_start(subject.get(start..)?, extent),
            None => return self.run_from(subject, start, extent),
        };
        Some(Match::plain(start..start + length?))
    }

    fn run_from(&self, subject: &[u8], start: usize, extent: Extent) -> Option<Match> {
        if let Some(length) = self.ends.fixed_length() {
            return self.match_range(subject, start..start.checked_add(length)?);
        }
        subject.get(start..)?;
        let found = self.first_match(subject, start, search_goal(subject, extent), [start])?;
        Some(self.fit(subject, found, extent))
    }

    /// The first match that starts at or after `from`, as `${x/…}` chooses it. It may be empty and at the end.
    #[inline]
    pub fn find(&self, subject: &[u8], from: usize, extent: Extent) -> Option<Match> {
        match &self.simple {
            Some(Simple::Stars(stars)) => stars.find(subject, from, extent).map(Match::plain),
            Some(Simple::Run(run)) => run.find(subject, from, extent).map(Match::plain),
            None => self.search(subject, from, extent),
        }
    }

    fn search(&self, subject: &[u8], from: usize, extent: Extent) -> Option<Match> {
        let starts = self.starts();
        let candidate = |from: usize| Some(from + starts.find(subject.get(from..)?)?);
        let mut start = candidate(from)?;
        if let (Some(length), Starts::Literal(finder), 0) =
            (self.ends.fixed_length(), starts, self.program.captures)
            && finder.needle().len() == length
        {
            return Some(Match::plain(start..start + length));
        }
        if let Some(found) = self.ends.fixed_length().and_then(|_| self.match_from(subject, start, extent)) {
            return Some(found);
        }
        let mut machine = Machine::new(&self.program, subject, start, search_goal(subject, extent));
        loop {
            if let Some(end) = machine.run(start, 0) {
                return Some(self.fit(
                    subject,
                    Match { range: start..end.at, groups: machine.captures() },
                    extent,
                ));
            }
            start = candidate(start + self.charset.first(&subject[start..])?.1)?;
            machine.move_to(start);
        }
    }

    /// The match that ends at the end of the subject, as `${x%…}` and `${x%%…}` choose it.
    pub fn match_suffix(&self, subject: &[u8], extent: Extent) -> Option<Match> {
        let (end, goal) = (subject.len(), Goal::exactly(subject.len()));
        if let Some(Simple::Stars(stars)) = &self.simple {
            return Some(Match::plain(stars.start_of_suffix(subject, extent)?..end));
        }
        let could_start = |&at: &usize| self.starts().admits(&subject[at..]);
        match (self.ends.fixed_length(), extent) {
            _ if !self.ends.could_end(subject) => None,
            (Some(length), _) => self.match_range(subject, end.checked_sub(length)?..end),
            (None, Extent::Longest) => {
                let starts = self.charset.chars(subject).map(|(range, _)| range.start);
                self.first_match(subject, 0, goal, starts.chain([end]).filter(could_start))
            }
            (None, Extent::Shortest) => {
                let earlier = |&at: &usize| previous_boundary(&subject[..at], self.charset);
                self.first_match(
                    subject,
                    0,
                    goal,
                    std::iter::successors(Some(end), earlier).filter(could_start),
                )
            }
        }
    }

    /// Whether a match sets any parameters, through `(#b)` or `(#m)`.
    pub fn has_references(&self) -> bool {
        self.sets_match || self.program.captures > 0
    }

    /// How many groups `(#b)` captures.
    pub fn captures(&self) -> usize {
        self.program.captures
    }

    /// Whether a match sets `$MATCH`.
    pub fn sets_match(&self) -> bool {
        self.sets_match
    }

    fn starts(&self) -> &Starts {
        self.starts.get_or_init(|| Starts::of(&self.program))
    }

    /// Tries each of `starts`, none of which is before `lowest`.
    fn first_match(
        &self,
        subject: &[u8],
        lowest: usize,
        goal: Goal,
        starts: impl IntoIterator<Item = usize>,
    ) -> Option<Match> {
        let mut machine = Machine::new(&self.program, subject, lowest, goal);
        let range = starts.into_iter().find_map(|start| Some(start..machine.run(start, 0)?.at))?;
        Some(Match { range, groups: machine.captures() })
    }

    /// Turns what a search found into the match of the wanted extent. A lazy match is short, but another
    /// alternative may be shorter still.
    fn fit(&self, subject: &[u8], mut found: Match, extent: Extent) -> Match {
        if extent == Extent::Longest {
            return found;
        }
        let start = found.range.start;
        let within =
            |limit, lazy| self.first_match(subject, start, Goal { lazy, ..Goal::up_to(limit) }, [start]);
        while let Some(length) = previous_boundary(&subject[found.range.clone()], self.charset)
            && let Some(shorter) = within(start + length, true)
        {
            found = shorter;
        }
        if found.groups.is_empty() { found } else { within(found.range.end, false).unwrap_or(found) }
    }
}

fn search_goal(subject: &[u8], extent: Extent) -> Goal {
    Goal { lazy: extent == Extent::Shortest, ..Goal::up_to(subject.len()) }
}

/// Where the last character of `bytes` starts.
#[inline]
fn previous_boundary(bytes: &[u8], charset: Charset) -> Option<usize> {
    let length = match bytes.last()? {
        0x80.. if charset == Charset::Utf8 => match bstr::decode_last_utf8(bytes) {
            (Some(_), length) => length,
            (None, _) => 1,
        },
        _ => 1,
    };
    Some(bytes.len() - length)
}
