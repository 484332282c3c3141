//! Steps that reshape a word after its substitutions: braces, quote removal and filename expansion.

use std::ops::Range;

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{Stage, Values};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Word {
    /// The words are the product of the outermost groups, with the last group changing fastest.
    Brace(Vec<BraceGroup>),
    /// Braces that look like a list or a range, but are neither.
    BracesKept(NotBraces),
    /// Quotes came off. `protected` lists the characters that would have been syntax without them.
    QuotesRemoved { protected: Vec<u8> },
    /// An unquoted word expanded to nothing, and so is no argument.
    EmptyRemoved,
    /// The output of a command substitution was split at `$IFS`.
    OutputSplit,
    /// One entry for each `~` or `=` that was looked up.
    Filename(Vec<Lookup>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BraceGroup {
    /// Where it is in the word.
    pub range: Range<usize>,
    /// With the braces, after substitutions.
    pub code: BString,
    pub kind: BraceKind,
    pub choices: Values,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BraceKind {
    List,
    Numbers {
        step: u64,
        width: usize,
    },
    Characters,
    /// BRACE_CCL
    Class,
    /// A range with a number missing or a step of zero, which only loses its braces.
    BrokenRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NotBraces {
    /// The commas are quoted or came from a substitution.
    LiteralCommas,
    /// The ends are neither two integers nor two characters.
    BadEnds,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lookup {
    /// Such as `~+2` or `=ls`.
    pub code: BString,
    pub kind: LookupKind,
    /// None if there is no such thing and NOMATCH is off.
    pub path: Option<BString>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LookupKind {
    Home,
    Current,
    Previous,
    /// Counted from zero; the top is the current directory.
    Stack {
        position: usize,
        from_bottom: bool,
    },
    /// From `hash -d`.
    Named,
    Parameter,
    User,
    /// `~[name]`
    Dynamic,
    Command,
}

impl Word {
    pub fn stage(&self) -> Stage {
        match self {
            Self::Brace(_) | Self::BracesKept(_) => Stage::Brace,
            Self::QuotesRemoved { .. } | Self::EmptyRemoved => Stage::Quote,
            Self::OutputSplit => Stage::Command,
            Self::Filename(_) => Stage::Filename,
        }
    }
}
