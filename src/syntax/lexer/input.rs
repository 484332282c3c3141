//! The text still to be read: the code itself, under the text of each alias that is being replaced.

use bstr::ByteSlice;

use crate::{
    error::{ErrorKind, Result},
    source::{Edit, Origin, Source, Span},
};

pub struct Input {
    /// The unread part of the innermost text.
    current: Span,
    /// Whether the innermost text is an alias that ends in a space.
    ends_in_space: bool,
    /// The texts that wait for it, outermost first.
    waiting: Vec<(Span, bool)>,
    /// An alias that ends in a space has been read to its end since the last token.
    pub after_space: bool,
}

impl Input {
    pub fn new(code: Span) -> Self {
        Self { current: code, ends_in_space: false, waiting: Vec::new(), after_space: false }
    }

    pub fn unread(&self) -> &Span {
        &self.current
    }

    pub fn rest(&self) -> &[u8] {
        self.current.text()
    }

    pub fn offset(&self) -> usize {
        self.current.start
    }

    pub fn in_alias(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn skip(&mut self, length: usize) {
        self.current.start = (self.current.start + length).min(self.current.end);
    }

    pub fn take(&mut self, length: usize) -> Span {
        let start = self.offset();
        self.skip(length);
        self.since(start)
    }

    pub fn since(&self, start: usize) -> Span {
        self.current.source.span(start..self.offset())
    }

    pub fn push_alias(&mut self, text: Span, ends_in_space: bool) {
        let outer = std::mem::replace(&mut self.current, text);
        self.waiting.push((outer, std::mem::replace(&mut self.ends_in_space, ends_in_space)));
    }

    /// Leaves the aliases that have been read to their end.
    pub fn leave_finished_aliases(&mut self) {
        while self.rest().is_empty()
            && let Some((outer, ends_in_space)) = self.waiting.pop()
        {
            self.after_space |= std::mem::replace(&mut self.ends_in_space, ends_in_space);
            self.current = outer;
        }
    }

    /// Skips to the next newline, wherever it is: an alias can start a comment.
    pub fn skip_line(&mut self) {
        while !self.rest().is_empty() && !self.rest().starts_with(b"\n") {
            self.skip(self.rest().find_byte(b'\n').unwrap_or(self.rest().len()));
            self.leave_finished_aliases();
        }
    }

    /// Reads something whose end `scan` finds and gives as an offset. It may start in an alias and end
    /// outside it: `alias say='echo "hello'`.
    pub fn read<T>(&mut self, scan: impl Fn(&Span) -> Result<(usize, T)>) -> Result<T> {
        let scanned = scan(&self.current);
        let is_cut_short = match &scanned {
            Ok(_) => self.rest() == b"\\",
            Err(error) => matches!(error.kind, ErrorKind::Incomplete { .. }),
        };
        if is_cut_short && self.in_alias() {
            let (length, found) = scan(&self.joined())?;
            self.skip_across_aliases(length);
            return Ok(found);
        }
        let (end, found) = scanned?;
        self.skip(end.saturating_sub(self.offset()));
        Ok(found)
    }

    /// All that is unread, as one text.
    fn joined(&self) -> Span {
        let Some((original, _)) = self.waiting.first() else { return self.current.clone() };
        let mut text = self.rest().to_vec();
        self.waiting.iter().rev().for_each(|(outer, _)| text.extend_from_slice(outer.text()));
        let edits = vec![Edit { old: 0..0, new: 0..text.len() - original.text().len() }];
        Source::new(text, Origin::Edited { original: original.clone(), edits }).whole()
    }

    fn skip_across_aliases(&mut self, mut length: usize) {
        while length > 0 && !self.rest().is_empty() {
            length -= self.take(length).text().len();
            self.leave_finished_aliases();
        }
        self.after_space = false;
    }
}
