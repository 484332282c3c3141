//! What can be told about a subject without running the machine.

use memchr::memmem::Finder;

use super::{
    program::{Action, Program},
    run::Run,
    stars::{Stars, without_prefix, without_suffix},
};
use crate::text::Charset;

/// Kinds of pattern that need no machine at all. They have no captures and allow no errors.
#[derive(Debug)]
pub enum Simple {
    Stars(Stars),
    Run(Run),
}

impl Simple {
    pub fn of(program: &Program, charset: Charset) -> Option<Self> {
        let mixes_charsets = program.instructions.iter().any(|instruction| instruction.charset != charset);
        if program.most_errors > 0 || program.captures > 0 || mixes_charsets {
            return None;
        }
        Stars::of(program).map(Self::Stars).or_else(|| Run::of(program).map(Self::Run))
    }
}

/// The literal text at the ends of every match.
#[derive(Debug, Default)]
pub struct Ends {
    prefix: Box<[u8]>,
    suffix: Box<[u8]>,
    middle: Middle,
}

#[derive(Debug, Default, PartialEq, Eq)]
enum Middle {
    Nothing,
    Anything,
    #[default]
    Other,
}

impl Ends {
    pub fn of(program: &Program) -> Self {
        let actions: Vec<_> = program.leading(0).map(|instruction| &instruction.action).collect();
        let branches = |action: &&Action| {
            matches!(action, Action::Either { .. } | Action::Loop { .. } | Action::Exclude { .. })
        };
        let (prefix, rest) = match &actions[..] {
            _ if program.most_errors > 0 => return Self::default(),
            [Action::Bytes(prefix), rest @ ..] => (prefix.clone(), rest),
            rest => (Box::default(), rest),
        };
        let (suffix, rest) = match rest {
            [rest @ .., Action::Bytes(suffix), Action::Accept] if !rest.iter().any(branches) => {
                (suffix.clone(), rest)
            }
            [rest @ .., _] | rest @ [] => (Box::default(), rest),
        };
        let middle = match rest {
            [] => Middle::Nothing,
            [Action::Star { .. }] if suffix.first().is_none_or(|byte| byte & 0xc0 != 0x80) => {
                Middle::Anything
            }
            _ => Middle::Other,
        };
        Self { prefix, suffix, middle }
    }

    /// Whether all of `subject` matches, if the ends decide that.
    #[inline]
    pub fn decide(&self, subject: &[u8]) -> Option<bool> {
        let between =
            without_prefix(subject, &self.prefix).and_then(|rest| without_suffix(rest, &self.suffix));
        match (between, &self.middle) {
            (None, _) => Some(false),
            (Some(between), Middle::Nothing) => Some(between.is_empty()),
            (Some(_), Middle::Anything) => Some(true),
            (Some(_), Middle::Other) => None,
        }
    }

    /// The length of the only text that matches, if there is only one.
    pub fn fixed_length(&self) -> Option<usize> {
        (self.middle == Middle::Nothing).then(|| self.prefix.len() + self.suffix.len())
    }

    pub fn could_end(&self, subject: &[u8]) -> bool {
        subject.ends_with(&self.suffix)
    }
}

/// Where a match could start.
#[derive(Debug)]
pub enum Starts {
    Anywhere,
    Literal(Box<Finder<'static>>),
    /// At a byte that is marked here.
    Marked(Box<[bool; 256]>),
}

impl Starts {
    pub fn of(program: &Program) -> Self {
        match program.leading(0).next().map(|instruction| &instruction.action) {
            Some(Action::Bytes(bytes)) => Self::Literal(Box::new(Finder::new(bytes).into_owned())),
            _ if program.most_errors > 0 => Self::Anywhere,
            _ => first_characters(program).map_or(Self::Anywhere, |bits| {
                Self::Marked(Box::new(std::array::from_fn(|byte| byte >= 128 || bits >> byte & 1 != 0)))
            }),
        }
    }

    /// Whether the start of `rest` is worth trying.
    #[inline]
    pub fn admits(&self, rest: &[u8]) -> bool {
        match self {
            Self::Anywhere => true,
            Self::Literal(finder) => without_prefix(rest, finder.needle()).is_some(),
            Self::Marked(marks) => rest.first().is_some_and(|&byte| marks[usize::from(byte)]),
        }
    }

    /// The first offset in `rest` that is worth trying.
    #[inline]
    pub fn find(&self, rest: &[u8]) -> Option<usize> {
        match self {
            Self::Anywhere => Some(0),
            Self::Literal(finder) => finder.find(rest),
            Self::Marked(marks) => rest.iter().position(|&byte| marks[usize::from(byte)]),
        }
    }
}

/// None if a match may be empty or the pattern is too involved to tell quickly.
fn first_characters(program: &Program) -> Option<u128> {
    const MOST_VISITS: usize = 256;
    let (mut bits, mut open) = (0u128, vec![0]);
    for _ in 0..MOST_VISITS {
        let Some(step) = open.pop() else { return Some(bits) };
        match &program.instructions[step].action {
            Action::Bytes(bytes) => bits |= 1u128.checked_shl((*bytes.first()?).into()).unwrap_or(0),
            Action::One(test) | Action::Repeat { test, least: 1.., .. } => bits |= test.ascii_characters(),
            Action::Repeat { test, .. } => {
                bits |= test.ascii_characters();
                open.push(step + 1);
            }
            Action::Number { .. } => bits |= 0x3ff << b'0',
            Action::Save(_) | Action::Exclude { .. } => open.push(step + 1),
            Action::Either { other } => open.extend([step + 1, *other]),
            Action::Loop { body, exit, .. } => open.extend([*body, *exit]),
            _ => return None,
        }
    }
    None
}
