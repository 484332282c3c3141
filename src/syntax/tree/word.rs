//! Words, parsed once into nested parts.

use bstr::BString;

use super::{Nested, Parameter};
use crate::{error::Error, source::Span};

#[derive(Debug)]
pub struct Word {
    pub parts: Vec<Part>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Part {
    pub kind: PartKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum PartKind {
    /// Unquoted text, in which braces, tildes and pattern operators are active.
    Bare(BString),
    /// Text after a backslash, or inside single or double quotes, with the quoting removed.
    Quoted(BString),
    /// The inside of `$'…'`. Its escapes depend on the locale, so they are decoded when it is expanded.
    Escapes(BString),
    DoubleQuoted(Vec<Part>),
    Parameter(Box<Parameter>),
    /// `$(…)` or backquotes
    Command(Nested),
    /// `$((…))` or `$[…]`
    Arithmetic(Word),
    Process(ProcessKind, Nested),
    /// A malformed substitution, which zsh reports only if it is reached.
    Invalid(Error),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProcessKind {
    /// `<(…)`
    Read,
    /// `>(…)`
    Write,
    /// `=(…)`
    File,
}

impl Part {
    pub fn is_quoted(&self) -> bool {
        matches!(self.kind, PartKind::Quoted(_) | PartKind::Escapes(_) | PartKind::DoubleQuoted(_))
    }
}

impl Word {
    /// The text of a word that has no quotes and no substitutions.
    pub fn as_bare(&self) -> Option<&[u8]> {
        match self.parts.as_slice() {
            [Part { kind: PartKind::Bare(text), .. }] => Some(text),
            _ => None,
        }
    }
}
