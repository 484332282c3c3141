//! The parts of `${…}`, and subscripts.

use std::rc::Rc;

use bstr::BString;

use super::{Part, Word};
use crate::{error::Error, source::Span, text::Text};

#[derive(Debug)]
pub struct Parameter {
    pub flags: Flags,
    pub switches: Switches,
    pub body: Rc<Body>,
    pub braced: bool,
}

/// The characters between the flags and the name.
#[derive(Debug, Default)]
pub struct Switches {
    /// `^` or `^^`
    pub distribute: Option<Switch>,
    /// `=` or `==`
    pub split: Option<Switch>,
    /// `~` or `~~`
    pub pattern: Option<Switch>,
    /// `#`
    pub length: Option<Span>,
    /// `+`
    pub is_set: Option<Span>,
}

#[derive(Debug)]
pub struct Switch {
    pub on: bool,
    pub span: Span,
}

/// What is expanded, and what is done to it.
#[derive(Debug)]
pub struct Body {
    pub subject: Subject,
    pub subject_span: Span,
    pub subscripts: Vec<Subscript>,
    pub operator: Option<Operator>,
    /// The subscripts and the operator as written.
    pub tail: Span,
}

impl Body {
    pub fn has_slice(&self) -> bool {
        matches!(self.operator, Some(Operator { kind: OperatorKind::Edit { slice: Some(_), .. }, .. }))
    }
}

#[derive(Debug)]
pub enum Subject {
    Name(String),
    Nested {
        inner: Part,
        quoted: bool,
    },
    /// `${:-word}`
    Nothing,
}

#[derive(Debug)]
pub struct Operator {
    pub kind: OperatorKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum OperatorKind {
    /// `-`, `+`, `=` and `?`
    Conditional { action: Action, when: Missing, word: Word },
    /// `#`, `##`, `%` and `%%`
    Strip { side: Side, longest: bool, pattern: Word },
    /// `:#`
    Filter { pattern: Word },
    /// `/`, `//` and `:/`
    Replace { scope: Scope, pattern: Word, replacement: Word },
    /// `:|`, `:*`, `:^` and `:^^`
    Combine { how: Combination, other: BString },
    /// `:offset:length` and the colon modifiers, either of which may be absent.
    Edit { slice: Option<Slice>, modifiers: Vec<(Modifier, Span)> },
    /// Reported when it is reached, after the subject has been expanded.
    Invalid(Error),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Default,
    Alternative,
    Assign,
    Require,
}

/// When a conditional operator regards its parameter as missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    Unset,
    UnsetOrEmpty,
    /// `::=`
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Start,
    End,
}

/// Which matches a replacement takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    First,
    All,
    /// `/#` or `/%`
    Anchored(Side),
    /// `/#%`
    BothEnds,
    /// `:/`, which unlike `/#%` drops an element that becomes empty.
    Whole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combination {
    Difference,
    Intersection,
    ZipShortest,
    ZipLongest,
}

#[derive(Debug)]
pub struct Slice {
    pub offset: Word,
    pub length: Option<Word>,
    pub span: Span,
}

/// One colon modifier with its prefixes.
#[derive(Clone, Debug)]
pub struct Modifier {
    pub change: Change,
    /// `g` or `:G`
    pub global: bool,
    pub repeat: Repeat,
    pub on_words: OnWords,
}

#[derive(Clone, Debug)]
pub enum Change {
    /// `a`
    Absolute,
    /// `A`
    Resolved,
    /// `P`
    Physical,
    /// `c`
    Command,
    /// `e`
    Extension,
    /// `h`, with the number of components to keep, or zero to drop one.
    Head(usize),
    /// `t`
    Tail(usize),
    /// `r`
    Root,
    /// `l`
    Lower,
    /// `u`
    Upper,
    /// `q`
    Quote,
    /// `Q`
    Unquote,
    /// `s/old/new/`. In `new`, only an active `&` stands for `old`.
    Substitute { old: Text, new: Text },
    /// `&`
    Again,
}

#[derive(Clone, Debug)]
pub enum Repeat {
    Once,
    /// `f`
    UntilUnchanged,
    /// `F:expression:`
    Times(BString),
}

#[derive(Clone, Debug)]
pub enum OnWords {
    No,
    /// `w`
    Blanks,
    /// `W:separator:`
    Separated(BString),
}

/// The flags in parentheses, in the order written.
#[derive(Debug, Default)]
pub struct Flags(pub Vec<Flag>);

#[derive(Debug)]
pub struct Flag {
    pub letter: u8,
    pub argument: FlagArgument,
    pub span: Span,
}

#[derive(Debug)]
pub enum FlagArgument {
    None,
    /// The `-` or `+` after `q`.
    Sign(u8),
    /// The option letters of `g` and `Z`.
    Letters(BString),
    /// `I`
    Number(Word),
    /// `j` and `s`, and their short forms `F`, `f` and `0`.
    Text(FlagText),
    /// `l` and `r`: `fill` is repeated, and `once` stands next to the word.
    Padding {
        width: Word,
        fill: Option<FlagText>,
        once: Option<FlagText>,
    },
}

#[derive(Debug)]
pub struct FlagText {
    pub text: BString,
    /// `p` came before it.
    pub escapes: bool,
    /// `~` came before it.
    pub is_pattern: bool,
}

impl Flags {
    /// The last flag that is one of `letters`.
    pub fn last(&self, letters: &[u8]) -> Option<&Flag> {
        self.0.iter().rfind(|flag| letters.contains(&flag.letter))
    }

    pub fn has(&self, letter: u8) -> bool {
        self.0.iter().any(|flag| flag.letter == letter)
    }

    /// Whether a flag such as `Z+cn+` has `option` among its letters.
    pub fn has_option(&self, letter: u8, option: u8) -> bool {
        let offers = |flag: &Flag| matches!(&flag.argument, FlagArgument::Letters(letters) if letters.contains(&option));
        self.0.iter().any(|flag| flag.letter == letter && offers(flag))
    }

    pub fn count(&self, letter: u8) -> usize {
        self.0.iter().filter(|flag| flag.letter == letter).count()
    }

    /// From the first to the last flag that is one of `letters`.
    pub fn span_of(&self, letters: &[u8]) -> Option<Span> {
        let first = self.0.iter().find(|flag| letters.contains(&flag.letter))?;
        Some(first.span.to(&self.last(letters)?.span))
    }
}

#[derive(Debug)]
pub struct Subscript {
    pub kind: SubscriptKind,
    /// With the brackets.
    pub span: Span,
}

impl Subscript {
    /// Whether it is one or two numbers, which can be worked out without the value that they select from.
    pub fn is_by_position(&self) -> bool {
        let is_number = |index: &Index| index.flag_text.is_empty();
        matches!(&self.kind, SubscriptKind::Select { first, rest } if is_number(first) && rest.iter().all(is_number))
    }
}

#[derive(Debug)]
pub enum SubscriptKind {
    /// `[@]` if `separate`, else `[*]`
    All { separate: bool },
    /// For an associative array the commas are part of the key, so it reads all of `rest`.
    Select { first: Box<Index>, rest: Vec<Index> },
}

/// One side of a subscript's comma.
#[derive(Debug)]
pub struct Index {
    pub flags: IndexFlags,
    pub word: Word,
    /// The flags as written.
    pub flag_text: BString,
}

impl Index {
    /// `(i)` or `(I)`
    pub fn asks_for_index(&self) -> bool {
        self.flags.search.is_some_and(|search| search.kind == SearchKind::Index)
    }
}

#[derive(Debug, Default)]
pub struct IndexFlags {
    pub search: Option<Search>,
    /// `w` or `f`
    pub by_words: bool,
    /// `s:separator:` or `f`
    pub separator: Option<FlagText>,
    /// `e`
    pub exact: bool,
    /// `n:expression:`
    pub nth: Option<Word>,
    /// `b:expression:`
    pub begin: Option<Word>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Search {
    pub kind: SearchKind,
    /// The capital letter: from the end, or for an associative array every match.
    pub backwards: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchKind {
    /// `r`
    Value,
    /// `i`
    Index,
    /// `k`
    KeyAsPattern,
}
