//! A word in the middle of its expansion: bytes, and beside them which of those are still syntax.

use std::{ops::Range, sync::Arc};

use bstr::BString;

use super::{
    provenance::{Maker, MakerKind, Provenance},
    quote::{self, Style},
};
use crate::options::Options;

/// A byte is *active* if it was typed without quotes, or GLOB_SUBST made it so. Only active bytes act
/// as braces, tildes and pattern operators.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    bytes: Vec<u8>,
    /// May be shorter than `bytes`; the rest is literal, so plain values carry no marks at all.
    active: Vec<bool>,
    /// Quotes went into the word, so it stays an argument even when empty.
    pub keep_empty: bool,
    /// A preview could not compute this; the bytes are a placeholder for display.
    pub unknown: bool,
    pub provenance: Provenance,
}

impl Text {
    pub fn literal(bytes: impl Into<Vec<u8>>) -> Self {
        Self { bytes: bytes.into(), ..Self::default() }
    }

    /// `''`
    pub fn quoted_empty() -> Self {
        Self { keep_empty: true, ..Self::default() }
    }

    /// Text as if typed without quotes.
    pub fn active(bytes: &[u8]) -> Self {
        let mut text = Self::default();
        text.push_active(bytes);
        text
    }

    /// A value used as a pattern, as under GLOB_SUBST. Braces stay literal. A backslash that protects an
    /// operator is active: a pattern skips it, but it is still there if the word is never used as one.
    pub fn pattern(bytes: impl Into<Vec<u8>>) -> Self {
        let mut text = Self::literal(bytes);
        text.activate_pattern();
        text
    }

    /// Stands for what a preview could not compute from `code`.
    pub fn placeholder(code: &[u8]) -> Self {
        let bytes = ["‹".as_bytes(), code, "›".as_bytes()].concat();
        Self { bytes, keep_empty: true, unknown: true, ..Self::default() }
    }

    /// Makes the pattern operators active, as [`Text::pattern`] does.
    pub fn activate_pattern(&mut self) {
        let is_operator = |byte: &u8| b"*?[]()|<>^#~=-!\\".contains(byte);
        if !self.bytes.iter().any(is_operator) {
            return;
        }
        self.active.resize(self.bytes.len(), false);
        let mut at = 0;
        while let Some(byte) = self.bytes.get(at) {
            let protects = *byte == b'\\' && self.bytes.get(at + 1).is_some_and(is_operator);
            self.active[at] |= protects || (*byte != b'\\' && is_operator(byte));
            at += 1 + usize::from(protects);
        }
    }

    /// Replaces the bytes after a change, such as of case, that keeps the operators in their order. Those
    /// that were active stay so: `${(U)unset:-*.md}` is still a glob.
    pub fn rewrite(&mut self, bytes: Vec<u8>) {
        let old = std::mem::replace(&mut self.bytes, bytes);
        self.keep_empty &= self.bytes.is_empty();
        self.provenance = Provenance::default();
        if self.is_plain() {
            return self.deactivate();
        }
        let mut marks: [Vec<bool>; 128] = std::array::from_fn(|_| Vec::new());
        for (at, &byte) in old.iter().enumerate().rev().filter(|(_, byte)| byte.is_ascii_punctuation()) {
            marks[usize::from(byte)].push(self.is_active(at));
        }
        let mut next_mark = |&byte: &u8| marks.get_mut(usize::from(byte)).and_then(Vec::pop).unwrap_or(false);
        self.active = self.bytes.iter().map(&mut next_mark).collect();
    }

    /// Quotes the text, apart from its active pattern operators, which go on being operators.
    pub fn quote(&mut self, style: Style, options: &Options) {
        if !matches!(style, Style::Backslash | Style::Pattern | Style::Minimal)
            || (self.is_plain() && !self.keep_empty)
        {
            return self.rewrite(quote::quote(&self.bytes, style, options));
        }
        let (mut quoted, mut start) = (Vec::new(), 0);
        let is_operator =
            |&at: &usize| self.active_byte(at).is_some_and(|byte| b"*?[]()|<>^#~={},".contains(&byte));
        for end in (0..self.len()).filter(is_operator).chain([self.len()]) {
            if start < end {
                quoted.extend(quote::quote(&self.bytes[start..end], style, options));
            }
            quoted.extend(self.bytes.get(end));
            start = end + 1;
        }
        let is_unquoted = quoted.len() == self.len();
        self.rewrite(if style == Style::Minimal && !is_unquoted {
            quote::quote(&self.bytes, style, options)
        } else {
            quoted
        });
    }

    pub fn deactivate(&mut self) {
        self.active = Vec::new();
    }

    pub fn deactivate_each(&mut self, operators: &[u8]) {
        self.active
            .iter_mut()
            .zip(&self.bytes)
            .for_each(|(active, byte)| *active &= !operators.contains(byte));
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn into_bytes(self) -> BString {
        self.bytes.into()
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn is_active(&self, at: usize) -> bool {
        self.active.get(at).copied().unwrap_or(false)
    }

    /// The byte at `at`, if it is active.
    pub fn active_byte(&self, at: usize) -> Option<u8> {
        self.is_active(at).then(|| self.bytes[at])
    }

    /// Whether any of `operators` occurs active.
    pub fn has_active(&self, operators: &[u8]) -> bool {
        self.active.iter().zip(&self.bytes).any(|(&active, byte)| active && operators.contains(byte))
    }

    pub fn is_plain(&self) -> bool {
        !self.active.contains(&true)
    }

    pub fn push_literal(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    pub fn push_active(&mut self, bytes: &[u8]) {
        self.active.resize(self.bytes.len(), false);
        self.bytes.extend_from_slice(bytes);
        self.active.resize(self.bytes.len(), true);
    }

    pub fn append(&mut self, other: &Text) {
        self.append_range(other, 0..other.len());
    }

    /// Appends part of `other`, and takes on its `keep_empty` and `unknown`.
    pub fn append_range(&mut self, other: &Text, range: Range<usize>) {
        if range.start < other.active.len() {
            self.active.resize(self.bytes.len(), false);
            self.active.extend_from_slice(&other.active[range.start..range.end.min(other.active.len())]);
        }
        self.provenance.append(&other.provenance, &range, self.bytes.len());
        self.bytes.extend_from_slice(&other.bytes[range]);
        self.keep_empty |= other.keep_empty;
        self.unknown |= other.unknown;
    }

    /// Credits `maker` with the bytes at the end that have no maker yet.
    pub fn credit(&mut self, maker: &Arc<Maker>, ordinal: Option<usize>) {
        self.provenance.credit(self.bytes.len(), maker, ordinal);
    }

    /// The maker of whatever replaces `range`, if this word's own makers are known.
    pub fn derive(&self, range: Range<usize>, kind: MakerKind) -> Option<Arc<Maker>> {
        self.provenance.derive(&self.bytes, range, kind)
    }

    pub fn slice(&self, range: Range<usize>) -> Text {
        let mut part = Text::default();
        part.append_range(self, range);
        part
    }
}

impl AsRef<[u8]> for Text {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl From<BString> for Text {
    fn from(bytes: BString) -> Self {
        Self::literal(bytes)
    }
}
