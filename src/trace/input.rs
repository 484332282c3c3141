//! Steps that change the text of the line before it is parsed.

use std::ops::Range;

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{Detail, Item, Stage, Tracer};
use crate::{
    source::Origin,
    syntax::alias::{AliasKind, AliasUse},
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Input {
    History(Reference),
    /// `!"`
    HistoryOff,
    Alias {
        name: BString,
        kind: AliasKind,
        /// The word was eligible only because the alias before it ends in a space.
        after_space: bool,
        /// The alias in whose text the word stood.
        inside: Option<BString>,
        /// Where the word starts in that text, or else in the line after history expansion.
        at: usize,
    },
}

/// A history reference as a chain: the event, the words taken from it, and each modifier.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reference {
    pub choice: EventChoice,
    pub number: usize,
    pub event: Item,
    /// The numbers of the selected words, unless the whole event is taken.
    pub words: Option<Range<usize>>,
    pub selected: Item,
    pub modifiers: Vec<Modification>,
}

/// How a reference names its event.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum EventChoice {
    /// Not at all, as in `!$`.
    Implied,
    /// `!#`
    CurrentLine,
    /// `!!` and `!-2`
    Back(usize),
    Number(usize),
    StartingWith(BString),
    Containing(BString),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Modification {
    /// Without its colon.
    pub code: Item,
    pub result: Item,
}

impl Input {
    pub fn stage(&self) -> Stage {
        match self {
            Self::History(_) | Self::HistoryOff => Stage::History,
            Self::Alias { .. } => Stage::Alias,
        }
    }
}

pub fn alias_step(tracer: &mut Tracer, used: &AliasUse) {
    tracer.read(super::state::Kind::Alias, &used.name);
    tracer.step(&used.word, |budget| {
        let inside = match &used.word.source.origin {
            Origin::Alias { name, .. } => Some(name.clone()),
            _ => None,
        };
        let detail = Input::Alias {
            name: used.name.clone(),
            kind: used.kind,
            after_space: used.after_space,
            inside,
            at: used.word.start,
        };
        (Detail::Input(detail), budget.bytes(used.word.text()), budget.bytes(&used.text))
    });
}
