//! Leading from a part of an expanded word back to the characters that were typed for it.

use std::ops::Range;

use crate::{expand::Field, source::Span};

impl Field {
    /// The characters of `part`, if the word was typed as it is from there on, give or take quotes.
    /// Otherwise, as in `*(L+$size)`, those of the whole word.
    pub(super) fn span_of(&self, part: Range<usize>) -> Span {
        let start = if part.start == 0 { Some(0) } else { self.typed_offset(part.start) };
        match (start, self.typed_offset(part.end)) {
            (Some(start), Some(end)) => self.span.source.span(self.span.start + start..self.span.start + end),
            _ => self.span.clone(),
        }
    }

    pub(super) fn typed_offset(&self, at: usize) -> Option<usize> {
        let typed = self.span.text();
        self.text.bytes()[at..].iter().rev().try_fold(typed.len(), |end, wanted| {
            let found = typed[..end].iter().rposition(|byte| byte == wanted || !b"'\"\\".contains(byte))?;
            (typed[found] == *wanted).then_some(found)
        })
    }
}
