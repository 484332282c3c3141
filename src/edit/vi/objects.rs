//! Text objects: a word or an argument around the cursor, for an operator or as the selection.

use std::ops::Range;

use super::Words;
use crate::edit::{Done, Editor, Mode, Selection, line::is_blank};

const QUOTES: [(char, char); 6] = [('\'', '\''), ('"', '"'), ('`', '`'), ('(', ')'), ('{', '}'), ('[', ']')];

impl Editor {
    fn select(&mut self, range: Range<usize>) -> Done {
        if let Some(operator) = &mut self.vi.operator {
            operator.start = range.start;
            return self.go_to(range.end);
        }
        (self.line.mark, self.selection) = (range.start, Some(Selection::Characters));
        self.go_to(range.end.saturating_sub((self.mode == Mode::ViCommand).into()).max(range.start))
    }

    fn is_blank_at(&self, place: usize) -> bool {
        self.line.at(place).is_some_and(is_blank)
    }

    /// The end of the word or of the blanks at `place`, within the row.
    fn piece_end(&self, place: usize, words: Words) -> usize {
        let place = place + usize::from(self.line.at(place) == Some('\n'));
        self.run_end(place, words).min(self.line.row_end(place))
    }

    fn piece_start(&self, place: usize, words: Words) -> usize {
        let place = place - usize::from(self.line.before(place) == Some('\n'));
        self.run_start(place, words).max(self.line.row_start(place))
    }

    /// The end of one object from `place`: with its blanks, that is a word and the blanks on one side of it.
    fn object_end(&self, place: usize, words: Words, with_blanks: bool) -> usize {
        let end = self.piece_end(place, words);
        match with_blanks && (self.is_blank_at(place) || self.is_blank_at(end)) {
            true => self.piece_end(end, words),
            false => end,
        }
    }

    fn object_start(&self, place: usize, words: Words, with_blanks: bool) -> usize {
        let start = self.piece_start(place, words);
        let is_blank_before = |place| self.line.before(place).is_some_and(is_blank);
        match with_blanks && (is_blank_before(place) || is_blank_before(start)) {
            true => self.piece_start(start, words),
            false => start,
        }
    }

    pub(in crate::edit) fn select_words(&mut self, words: Words, with_blanks: bool) -> Done {
        let (cursor, mark, steps) = (self.line.cursor, self.line.mark, self.times()?.max(1));
        let forwards = |from| {
            crate::edit::movement::repeat(from, steps, |place| self.object_end(place, words, with_blanks))
        };
        if self.selection.is_some() && cursor > mark {
            return self.select(mark..forwards(cursor + 1));
        } else if self.selection.is_some() && cursor < mark {
            let start = crate::edit::movement::repeat(cursor, steps, |place| {
                self.object_start(place, words, with_blanks)
            });
            self.selection = Some(Selection::Characters);
            return self.go_to(start);
        }
        if self.line.row().is_empty() {
            return self.select(cursor..cursor);
        }
        let mut start = self.piece_start(self.line.len().min(cursor + 1), words).min(cursor);
        let end = forwards(start);
        // Without blanks after it, the word takes those before, unless they are the row's indent.
        if with_blanks && !self.is_blank_at(start) && !self.line.before(end).is_some_and(is_blank) {
            start = Some(self.line.skip_back(start, is_blank))
                .filter(|&blanks| blanks > self.line.row_start(start))
                .unwrap_or(start);
        }
        self.select(start..end)
    }

    /// With a count, it takes in arguments before.
    pub(in crate::edit) fn select_argument(&mut self, with_blanks: bool) -> Done {
        let (words, cursor) = (self.settings.shell_words(&self.line.bytes()), self.cursor());
        let own = words
            .iter()
            .position(|word| word.end + usize::from(!with_blanks) > cursor)
            .or(words.len().checked_sub(1))?;
        let first = own.saturating_sub(self.times()?.checked_sub(1)?);
        let (start, end) = (self.line.place(words[first].start), self.line.place(words[own].end));
        if with_blanks {
            return self.select(self.line.skip_back(start, is_blank)..end);
        }
        let opening = start + usize::from(self.line.at(start) == Some('$'));
        let edges = self.line.at(opening).zip(self.line.before(end));
        let is_quoted = opening + 1 < end && edges.is_some_and(|edges| QUOTES.contains(&edges));
        self.select(if is_quoted { opening + 1..end - 1 } else { start..end })
    }
}
