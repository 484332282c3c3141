//! Pieces of shell code, and spans that lead from any part of them back to the typed line.

use std::{
    cell::{Cell, OnceCell},
    fmt,
    ops::Range,
    rc::Rc,
};

use bstr::{BStr, BString, ByteSlice};

/// Text that is read as shell code.
pub struct Source {
    pub text: BString,
    pub origin: Origin,
    /// The line number of the first byte, for a script that is read piece by piece.
    first_line: usize,
    line_ends: OnceCell<Vec<usize>>,
    /// An offset and its line.
    last_asked: Cell<Option<(usize, usize)>>,
}

/// Where a [`Source`] came from.
pub enum Origin {
    /// Typed at the prompt, given to `-c` or read from standard input.
    Typed,
    File(BString),
    /// The text of the alias that replaced the word at `used_at`.
    Alias {
        name: BString,
        used_at: Span,
    },
    /// `original` with some ranges replaced: by history expansion, or by unescaping backquotes.
    Edited {
        original: Span,
        edits: Vec<Edit>,
    },
    /// A value read as code: by `eval`, the `(e)` flag or a qualifier.
    Evaluated {
        at: Option<Span>,
    },
}

/// One replacement in an [`Origin::Edited`] source. Edits are in order and do not overlap.
#[derive(Clone, Debug)]
pub struct Edit {
    /// Relative to the start of the original span.
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl Source {
    pub fn new(text: impl Into<BString>, origin: Origin) -> Rc<Self> {
        Self::starting_at_line(text, origin, 1)
    }

    pub fn starting_at_line(text: impl Into<BString>, origin: Origin, first_line: usize) -> Rc<Self> {
        Rc::new(Self {
            text: text.into(),
            origin,
            first_line,
            line_ends: OnceCell::new(),
            last_asked: Cell::new(None),
        })
    }

    pub fn span(self: &Rc<Self>, range: Range<usize>) -> Span {
        let end = range.end.min(self.text.len());
        Span { source: Rc::clone(self), start: range.start.min(end), end }
    }

    pub fn whole(self: &Rc<Self>) -> Span {
        self.span(0..self.text.len())
    }
}

/// A range of bytes in a [`Source`].
#[derive(Clone)]
pub struct Span {
    pub source: Rc<Source>,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    #[inline]
    pub fn text(&self) -> &BStr {
        self.source.text.get(self.range()).unwrap_or_default().as_bstr()
    }

    /// The characters, one source further out, that this span was made from.
    pub fn parent(&self) -> Option<Span> {
        match &self.source.origin {
            Origin::Typed | Origin::File(_) => None,
            Origin::Alias { used_at, .. } => Some(used_at.clone()),
            Origin::Evaluated { at } => at.clone(),
            Origin::Edited { original, edits } => {
                let range = range_before_edits(self.range(), edits);
                Some(original.source.span(original.start + range.start..original.start + range.end))
            }
        }
    }

    /// The range of `source` that this span was made from, if it leads back there.
    pub fn within(&self, source: &Rc<Source>) -> Option<Range<usize>> {
        self.lineage().find(|span| Rc::ptr_eq(&span.source, source)).map(|span| span.range())
    }

    /// The characters that were written, before aliases and history replaced any.
    pub fn as_written(&self) -> Span {
        let is_written =
            |span: &Span| !matches!(span.source.origin, Origin::Alias { .. } | Origin::Edited { .. });
        self.lineage().find(is_written).unwrap_or_else(|| self.clone())
    }

    pub fn contains(&self, other: &Span) -> bool {
        Rc::ptr_eq(&self.source, &other.source) && self.start <= other.start && other.end <= self.end
    }

    /// The smallest span that covers both, in the nearest source that they share.
    pub fn to(&self, last: &Span) -> Span {
        let joined = self.lineage().find_map(|first| {
            let other = last.within(&first.source)?;
            Some(first.source.span(first.start.min(other.start)..first.end.max(other.end)))
        });
        joined.unwrap_or_else(|| self.clone())
    }

    /// The line on which the span starts. Alias text counts as the line that used it.
    #[inline]
    pub fn line(&self) -> usize {
        // Running a command asks several times for the same place.
        match self.source.last_asked.get() {
            Some((start, line)) if start == self.start => line,
            _ => self.find_line(),
        }
    }

    fn find_line(&self) -> usize {
        let source = &self.source;
        if matches!(source.origin, Origin::Alias { .. } | Origin::Edited { .. })
            && let Some(parent) = self.parent()
        {
            return parent.line();
        }
        let ends = source.line_ends.get_or_init(|| source.text.find_iter("\n").collect());
        let line = source.first_line + ends.partition_point(|&end| end < self.start);
        source.last_asked.set(Some((self.start, line)));
        line
    }

    fn lineage(&self) -> impl Iterator<Item = Span> {
        std::iter::successors(Some(self.clone()), Span::parent)
    }
}

/// A range that touches replaced text grows to cover all of what was replaced.
fn range_before_edits(range: Range<usize>, edits: &[Edit]) -> Range<usize> {
    let start = match edits.iter().rfind(|edit| edit.new.start <= range.start) {
        Some(edit) if range.start < edit.new.end => edit.old.start,
        Some(edit) => edit.old.end + (range.start - edit.new.end),
        None => range.start,
    };
    let end = match edits.iter().rfind(|edit| edit.new.start < range.end) {
        Some(edit) => edit.old.end + range.end.saturating_sub(edit.new.end),
        None => range.end,
    };
    start..end.max(start)
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}@{}", self.text(), self.start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_lead_back_through_history_and_aliases() {
        let typed = Source::new("ll !$ end", Origin::Typed);
        let edits = vec![Edit { old: 3..5, new: 3..11 }];
        let expanded = Source::new("ll file.txt end", Origin::Edited { original: typed.whole(), edits });
        let alias = Source::new("ls -l", Origin::Alias { name: "ll".into(), used_at: expanded.span(0..2) });

        assert_eq!(expanded.span(8..11).within(&typed), Some(3..5));
        assert_eq!(expanded.span(12..15).within(&typed), Some(6..9));
        assert_eq!(alias.span(3..5).within(&typed), Some(0..2));
        assert_eq!(alias.span(0..2).to(&expanded.span(3..11)).text(), "ll file.txt");
    }
}
