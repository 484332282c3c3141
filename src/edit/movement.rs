//! Moving by characters, words and rows, and the mark.

use std::ops::Range;

use super::{Done, Editor, Mode, Selection, argument::Argument};

#[derive(Clone, Copy)]
pub enum Stride {
    Character,
    /// To the start of a word, in either direction.
    WordStart,
    /// Over a word: to its end, or back to its start.
    Word,
    /// To the edge of the row, and from there to the same edge of the next.
    RowEdge,
}

impl Editor {
    pub(super) fn is_in_word(&self, letter: char) -> bool {
        letter.is_alphanumeric() || self.settings.word_characters.contains(letter)
    }

    pub(super) fn go_to(&mut self, place: usize) -> Done {
        self.line.cursor = place.min(self.line.len());
        Some(())
    }

    pub(super) fn go(&mut self, stride: Stride, forwards: bool) -> Done {
        self.go_to(self.target(stride, forwards))
    }

    /// Where the count's number of strides lead.
    pub(super) fn target(&self, stride: Stride, forwards: bool) -> usize {
        let (steps, forwards) = self.steps(forwards);
        repeat(self.line.cursor, steps, |place| self.stride(place, stride, forwards))
    }

    pub(super) fn stride(&self, place: usize, stride: Stride, forwards: bool) -> usize {
        let line = &self.line;
        let (word, gap) = (|letter| self.is_in_word(letter), |letter| !self.is_in_word(letter));
        match (stride, forwards) {
            (Stride::Character, true) => line.len().min(place + 1),
            (Stride::Character, false) => place.saturating_sub(1),
            (Stride::WordStart, true) => line.skip(line.skip(place, word), gap),
            (Stride::Word, true) => line.skip(line.skip(place, gap), word),
            (Stride::WordStart | Stride::Word, false) => line.skip_back(line.skip_back(place, gap), word),
            (Stride::RowEdge, true) => line.row_end(place + usize::from(line.at(place) == Some('\n'))),
            (Stride::RowEdge, false) => line.row_start(place - usize::from(line.before(place) == Some('\n'))),
        }
    }

    pub(super) fn change_row(&mut self, downwards: bool) -> Done {
        (self.pass_rows(downwards) == 0).then_some(())
    }

    /// Gives `otherwise` the steps for which there is no row.
    pub(super) fn change_row_or(&mut self, downwards: bool, otherwise: fn(&mut Self, bool) -> Done) -> Done {
        let (cursor, (_, direction)) = (self.line.cursor, self.steps(downwards));
        let left = self.pass_rows(downwards);
        if left == 0 {
            return Some(());
        }
        self.line.cursor = cursor;
        if self.vi.has_operator() {
            return None;
        }
        self.argument = Argument::of(left.try_into().ok());
        otherwise(self, direction)
    }

    /// Goes up or down by the count, and gives the number of rows that were missing.
    fn pass_rows(&mut self, downwards: bool) -> usize {
        let ((steps, downwards), line) = (self.steps(downwards), &self.line);
        let mut start = line.row().start;
        let column = *self.goal_column.0.get_or_insert(line.cursor - start);
        self.goal_column.1 = true;
        for left in (1..=steps).rev() {
            start = match downwards {
                true if line.row_end(start) < line.len() => line.row_end(start) + 1,
                false if start > 0 => line.row_start(start - 1),
                true if left == steps => return left,
                _ => {
                    self.line.cursor = start;
                    return left;
                }
            };
        }
        self.line.cursor = start.saturating_add(column).min(line.row_end(start));
        0
    }

    pub(super) fn set_mark(&mut self) -> Done {
        self.selection = self.times().map(|_| Selection::Characters);
        if self.selection.is_some() {
            self.line.mark = self.line.cursor;
        }
        Some(())
    }

    pub(super) fn exchange_cursor_and_mark(&mut self) -> Done {
        if self.count() != 0 {
            (self.line.cursor, self.line.mark) = (self.line.mark.min(self.line.len()), self.line.cursor);
        }
        if self.count() >= 0 {
            self.selection.get_or_insert(Selection::Characters);
        }
        Some(())
    }

    /// The region, which in vi's command mode includes the character at its far end.
    pub(super) fn region_with_cursor(&self) -> Range<usize> {
        let (line, region) = (&self.line, self.line.region());
        match self.selection {
            Some(Selection::Rows) => line.row_start(region.start)..line.row_end(region.end),
            _ => region.start..line.len().min(region.end + usize::from(self.mode == Mode::ViCommand)),
        }
    }

    pub(super) fn selected(&self) -> Option<Range<usize>> {
        self.selection.map(|_| self.region_with_cursor())
    }
}

/// Takes `steps` steps from `place`, or as many as lead anywhere.
pub fn repeat(mut place: usize, steps: usize, step: impl Fn(usize) -> usize) -> usize {
    for _ in 0..steps {
        let next = step(place);
        if next == place {
            break;
        }
        place = next;
    }
    place
}
