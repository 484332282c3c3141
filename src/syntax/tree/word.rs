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

impl Part {
    /// A range of the text of a bare part, as a part of its own; nothing if that is empty.
    pub fn bare_slice(&self, range: std::ops::Range<usize>) -> Option<Self> {
        let PartKind::Bare(text) = &self.kind else { return None };
        let slice = text.get(range.start..range.end.min(text.len())).filter(|slice| !slice.is_empty())?;
        let start = self.span.start + range.start;
        Some(Self {
            kind: PartKind::Bare(slice.into()),
            span: self.span.source.span(start..start + slice.len()),
        })
    }
}

impl Word {
    /// The word that is exactly the text of `span`.
    pub fn bare(span: Span) -> Self {
        Self { parts: vec![Part { kind: PartKind::Bare(span.text().into()), span: span.clone() }], span }
    }

    /// The word with its quotes, but without the line continuations between its parts.
    pub fn written(&self) -> BString {
        let texts = self.parts.iter().map(|part| match &part.kind {
            PartKind::Bare(text) => text.as_slice(),
            _ => part.span.text(),
        });
        bstr::concat(texts).into()
    }

    /// The text of a word that is one stretch without substitutions, in quotes or not.
    #[inline]
    pub fn as_unsubstituted(&self) -> Option<&[u8]> {
        let parts = match self.parts.as_slice() {
            [Part { kind: PartKind::DoubleQuoted(inner), .. }] => inner,
            parts => parts,
        };
        let [Part { kind: PartKind::Bare(text) | PartKind::Quoted(text), .. }] = parts else { return None };
        Some(text)
    }

    /// The text of a word that has no quotes and no substitutions.
    pub fn as_bare(&self) -> Option<&[u8]> {
        match self.parts.as_slice() {
            [Part { kind: PartKind::Bare(text), .. }] => Some(text),
            _ => None,
        }
    }
}
