//! A word in the middle of its expansion: bytes, and beside them which of those are still syntax.

use std::{ops::Range, sync::Arc};

use bstr::BString;

use super::{
    marks::Marks,
    provenance::{Maker, MakerKind, Provenance},
    quote::{self, Style},
};
use crate::options::Options;

const PLACEHOLDER_ENDS: (&[u8], &[u8]) = ("‹".as_bytes(), "›".as_bytes());

/// A byte is *active* if it was typed without quotes, or GLOB_SUBST made it so. Only active bytes act
/// as braces, tildes and pattern operators.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    bytes: Vec<u8>,
    active: Marks,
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

    #[inline]
    pub fn with_capacity(bytes: usize) -> Self {
        Self::literal(Vec::with_capacity(bytes))
    }

    /// `''`
    pub fn quoted_empty() -> Self {
        Self { keep_empty: true, ..Self::default() }
    }

    /// Text as if typed without quotes.
    pub fn active(bytes: &[u8]) -> Self {
        let mut text = Self::literal(bytes);
        text.active.insert_range(0..bytes.len());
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
        let bytes = [PLACEHOLDER_ENDS.0, code, PLACEHOLDER_ENDS.1].concat();
        Self { bytes, keep_empty: true, unknown: true, ..Self::default() }
    }

    /// Whether bytes that come from an unknown text hold a placeholder, or the start of one.
    pub fn has_placeholder(text: &[u8]) -> bool {
        memchr::memmem::find(text, PLACEHOLDER_ENDS.0).is_some()
    }

    pub fn starts_with_placeholder(text: &[u8]) -> bool {
        text.starts_with(PLACEHOLDER_ENDS.0)
    }

    /// The code that an unknown text stands for, if it is one placeholder and no more.
    pub fn code_of_placeholder(text: &[u8]) -> Option<&[u8]> {
        let code = text.strip_prefix(PLACEHOLDER_ENDS.0)?.strip_suffix(PLACEHOLDER_ENDS.1)?;
        (!Self::has_placeholder(code)).then_some(code)
    }

    /// An unknown text with `other` in the place of each placeholder.
    pub fn with_placeholders_as(mut text: &[u8], other: &[u8]) -> Vec<u8> {
        use bstr::ByteSlice;
        let mut result = Vec::new();
        while let Some((before, rest)) = text.split_once_str(PLACEHOLDER_ENDS.0) {
            result.extend([before, other].concat());
            text = rest.split_once_str(PLACEHOLDER_ENDS.1).map_or(b"", |(_, after)| after);
        }
        [&result, text].concat()
    }

    /// Makes the pattern operators active, as [`Text::pattern`] does.
    pub fn activate_pattern(&mut self) {
        let is_operator = |byte: &u8| b"*?[]()|<>^#~=-!\\".contains(byte);
        if !self.bytes.iter().any(is_operator) {
            return;
        }
        let mut at = 0;
        while let Some(byte) = self.bytes.get(at) {
            let protects = *byte == b'\\' && self.bytes.get(at + 1).is_some_and(is_operator);
            if protects || (*byte != b'\\' && is_operator(byte)) {
                self.active.insert(at);
            }
            at += 1 + usize::from(protects);
        }
    }

    /// Replaces the bytes after a change, such as of case, that keeps the operators in their order. Those
    /// that were active stay so: `${(U)unset:-*.md}` is still a glob.
    pub fn rewrite(&mut self, bytes: Vec<u8>) {
        *self = self.rewritten(bytes);
    }

    #[inline]
    pub fn rewritten(&self, bytes: Vec<u8>) -> Self {
        let active = if self.is_plain() { Marks::default() } else { self.marks_carried_to(&bytes) };
        let (keep_empty, unknown) = (self.keep_empty && bytes.is_empty(), self.unknown);
        Self { bytes, active, keep_empty, unknown, provenance: Provenance::default() }
    }

    fn marks_carried_to(&self, bytes: &[u8]) -> Marks {
        let mut marks: [Vec<bool>; 128] = std::array::from_fn(|_| Vec::new());
        for (at, &byte) in self.bytes.iter().enumerate().rev().filter(|(_, byte)| byte.is_ascii_punctuation())
        {
            marks[usize::from(byte)].push(self.is_active(at));
        }
        let mut next_mark = |byte: u8| marks.get_mut(usize::from(byte)).and_then(Vec::pop).unwrap_or(false);
        (0..bytes.len()).filter(|&at| next_mark(bytes[at])).collect()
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
        self.active = Marks::default();
    }

    pub fn deactivate_each(&mut self, operators: &[u8]) {
        self.active = self.active.iter().filter(|&at| !operators.contains(&self.bytes[at])).collect();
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
        self.active.contains(at)
    }

    /// The byte at `at`, if it is active.
    pub fn active_byte(&self, at: usize) -> Option<u8> {
        self.is_active(at).then(|| self.bytes[at])
    }

    /// Whether any of `operators` occurs active.
    #[inline(always)]
    pub fn has_active(&self, operators: &[u8]) -> bool {
        let wanted = operators.iter().fold(0, |set, &operator| set | ascii_bit(operator));
        !self.is_plain() && self.has_active_among(wanted)
    }

    fn has_active_among(&self, wanted: u128) -> bool {
        self.active.iter().any(|at| wanted & ascii_bit(self.bytes[at]) != 0)
    }

    #[inline]
    pub fn is_plain(&self) -> bool {
        self.active.is_empty()
    }

    #[inline]
    pub fn push_literal(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    pub fn push_active(&mut self, bytes: &[u8]) {
        self.active.insert_range(self.len()..self.len() + bytes.len());
        self.bytes.extend_from_slice(bytes);
    }

    #[inline]
    pub fn append(&mut self, other: &Text) {
        self.append_range(other, 0..other.len());
    }

    /// Appends part of `other`, and takes on its `keep_empty` and `unknown`.
    #[inline(always)]
    pub fn append_range(&mut self, other: &Text, range: Range<usize>) {
        self.active.copy_from(&other.active, &range, self.bytes.len());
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

    /// [`Text::slice`] in place.
    pub fn narrow(&mut self, range: Range<usize>) {
        if !self.is_plain() || !self.provenance.runs().is_empty() {
            return *self = self.slice(range);
        }
        self.bytes.truncate(range.end);
        self.bytes.drain(..range.start);
    }

    pub fn slice(&self, range: Range<usize>) -> Text {
        let mut part = Text::with_capacity(range.len());
        part.append_range(self, range);
        part
    }
}

/// A byte as a member of a set of ASCII characters.
#[inline]
fn ascii_bit(byte: u8) -> u128 {
    1_u128.checked_shl(byte.into()).unwrap_or(0)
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
