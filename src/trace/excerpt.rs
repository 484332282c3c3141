//! The code around a step that is not on the typed line.

use std::ops::Range;

use bstr::{BString, ByteSlice};
use serde::{Deserialize, Serialize};

use crate::source::{Origin, Span};

/// Bytes kept on each side of the step's start.
const REACH: usize = 160;

/// The row on which the step starts.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Excerpt {
    pub home: Home,
    pub text: BString,
    /// The step's bytes of `text`.
    pub range: Range<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Home {
    Alias(BString),
    File {
        name: BString,
        line: usize,
    },
    /// A function that an earlier line defined.
    EarlierLine,
    Evaluated,
}

impl Excerpt {
    /// None for code that is part of `line`.
    pub fn around(span: &Span, line: &Span) -> Option<Self> {
        let home = match &span.source.origin {
            _ if line.contains(span) || span.range().is_empty() => return None,
            Origin::Edited { .. } => return Self::around(&span.parent()?, line),
            Origin::Alias { name, .. } => Home::Alias(name.clone()),
            Origin::File(name) => Home::File { name: name.clone(), line: span.line() },
            Origin::Typed => Home::EarlierLine,
            Origin::Evaluated { .. } => Home::Evaluated,
        };
        let (before, after) = span.source.text.split_at_checked(span.start)?;
        let before = before[before.len().saturating_sub(REACH)..].rsplit_str("\n").next()?.trim_start();
        let after = after[..after.len().min(REACH)].split_str("\n").next()?;
        let range = before.len()..before.len() + span.range().len().min(after.len());
        Some(Self { home, text: [before, after].concat().into(), range })
    }
}
