//! vi's motions. Under an operator, some reach one character further than they move the cursor.

use crate::{
    edit::{Done, Editor, Mode, Widget, line::is_blank, movement::repeat, vi::Operation},
    text::Char,
};

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Words {
    /// Runs of letters, and runs of punctuation.
    Vi,
    /// Whatever is between blanks.
    Blank,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Space,
    Letters,
    Punctuation,
    Other,
}

impl Words {
    pub fn kind(self, letter: char) -> Kind {
        match self {
            _ if letter.is_whitespace() => Kind::Space,
            Self::Blank => Kind::Letters,
            Self::Vi if letter.is_alphanumeric() || letter == '_' => Kind::Letters,
            Self::Vi if letter.is_control() => Kind::Other,
            Self::Vi => Kind::Punctuation,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Find {
    character: Char,
    forwards: bool,
    stops_short: bool,
}

impl Editor {
    /// Goes to a character that an operator takes along.
    fn go_onto(&mut self, place: usize) -> Done {
        self.go_to(place + usize::from(self.vi.has_operator()))
    }

    pub(in crate::edit) fn vi_character(&mut self, forwards: bool) -> Done {
        let ((steps, forwards), cursor, row) = (self.steps(forwards), self.line.cursor, self.line.row());
        let stays_on_text = self.mode == Mode::ViCommand && !self.vi.has_operator();
        let last = row.end.saturating_sub(stays_on_text.into());
        match forwards {
            true if cursor < last => self.go_to(last.min(cursor + steps)),
            false if cursor > row.start => self.go_to(row.start.max(cursor.saturating_sub(steps))),
            _ => None,
        }
    }

    /// The end of the run of one kind of character that `place` is in.
    pub(super) fn run_end(&self, place: usize, words: Words) -> usize {
        let kind = self.line.at(place).map(|letter| words.kind(letter));
        self.line.skip(place, |letter| Some(words.kind(letter)) == kind)
    }

    /// The start of the run that ends at `place`.
    pub(super) fn run_start(&self, place: usize, words: Words) -> usize {
        let kind = self.line.before(place).map(|letter| words.kind(letter));
        self.line.skip_back(place, |letter| Some(words.kind(letter)) == kind)
    }

    /// An empty row counts as a word.
    fn word_start_after(&self, place: usize, words: Words, is_last_step: bool) -> usize {
        let line = &self.line;
        let end =
            if line.at(place).is_some_and(char::is_whitespace) { place } else { self.run_end(place, words) };
        let next = line.skip(end, is_blank);
        match self.vi.operator.as_ref().filter(|_| is_last_step).map(|operator| operator.operation) {
            // `cw` leaves the blanks after the word.
            Some(Operation::Change) if end > place => end,

            _ if line.at(next) == Some('\n') => line.skip(next + 1, is_blank),
            _ => next,
        }
    }

    pub(super) fn word_start_before(&self, place: usize, words: Words) -> usize {
        let line = &self.line;
        let mut end = line.skip_back(place, is_blank);
        if line.before(end) == Some('\n') {
            end = line.skip_back(end - 1, is_blank);
        }
        if line.before(end) == Some('\n') { end } else { self.run_start(end, words) }
    }

    pub(in crate::edit) fn vi_word_start(&mut self, words: Words, forwards: bool) -> Done {
        let ((steps, forwards), cursor) = (self.steps(forwards), self.line.cursor);
        if !forwards {
            return self.go_to(repeat(cursor, steps, |place| self.word_start_before(place, words)));
        }
        let last = repeat(cursor, steps.checked_sub(1)?, |place| self.word_start_after(place, words, false));
        self.go_to(self.word_start_after(last, words, true))
    }

    pub(in crate::edit) fn vi_word_end(&mut self, words: Words, forwards: bool) -> Done {
        let ((steps, forwards), line) = (self.steps(forwards), &self.line);
        let after = |place: usize| {
            self.run_end(line.skip(place + 1, char::is_whitespace), words).saturating_sub(1).max(place)
        };
        let before = |place: usize| {
            let start = if line.at(place).is_some_and(|letter| !letter.is_whitespace()) {
                self.run_start(place + 1, words)
            } else {
                place
            };
            line.skip_back(start, if words == Words::Vi { is_blank } else { char::is_whitespace })
                .saturating_sub(1)
        };
        match forwards {
            true => self.go_onto(repeat(line.cursor, steps, after)),
            false => self.go_to(repeat(line.cursor, steps, before)),
        }
    }

    pub(in crate::edit) fn vi_end_of_row(&mut self) -> Done {
        let mut end = self.line.row().end;
        for _ in 0..self.times()?.checked_sub(1)? {
            end = (end < self.line.len()).then(|| self.line.row_end(end + 1))?;
        }
        self.goal_column = (Some(usize::MAX), true);
        self.go_to(end)
    }

    /// A negative count is from the end of the row.
    pub(in crate::edit) fn go_to_column(&mut self) -> Done {
        let (row, (steps, from_start)) = (self.line.row(), self.steps(true));
        let place = match steps.checked_sub(1).filter(|_| from_start) {
            Some(column) => row.start + column,
            None => row.end.saturating_sub(steps + 1),
        };
        self.go_to(place.clamp(row.start, row.end))
    }

    pub(in crate::edit) fn match_bracket(&mut self) -> Done {
        let line = &self.line;
        let pair_of = |letter| BRACKETS.into_iter().find(|&(open, close)| letter == open || letter == close);
        let start = line.skip(line.cursor, |letter| letter != '\n' && pair_of(letter).is_none());
        let (own, (open, close)) = line.at(start).and_then(|letter| Some((letter, pair_of(letter)?)))?;
        let mut depth = 0_isize;
        let closes = |&place: &usize| {
            depth += isize::from(line.at(place) == Some(open)) - isize::from(line.at(place) == Some(close));
            depth == 0
        };
        let other = if own == open { (start..line.len()).find(closes) } else { (0..=start).rfind(closes) }?;
        match self.vi.operator.as_mut().filter(|_| other < line.cursor) {
            Some(operator) => operator.start += 1,
            None => return self.go_onto(other),
        }
        self.go_to(other)
    }

    pub(in crate::edit) fn find(&mut self, widget: Widget, character: Char) -> Done {
        if matches!(character, Char::Valid('\x1b' | '\x07')) {
            return None;
        }
        let find = Find {
            character,
            forwards: matches!(widget, Widget::ViFindNextChar | Widget::ViFindNextCharSkip),
            stops_short: matches!(widget, Widget::ViFindNextCharSkip | Widget::ViFindPrevCharSkip),
        };
        self.vi.last_find = Some(find);
        self.go_find(find, 0)
    }

    /// A `t` that is repeated does not stop at the character that it stands next to.
    pub(in crate::edit) fn find_again(&mut self, reversed: bool) -> Done {
        let find = self.vi.last_find?;
        self.go_find(Find { forwards: find.forwards != reversed, ..find }, find.stops_short.into())
    }

    fn go_find(&mut self, find: Find, passed: usize) -> Done {
        let ((steps, forwards), cursor, row) = (self.steps(find.forwards), self.line.cursor, self.line.row());
        let is_it = |place: &usize| self.line.chars.get(*place) == Some(&find.character);
        let (index, short) = (steps.checked_sub(1)?, usize::from(find.stops_short));
        match forwards {
            true => self.go_onto((cursor + 1 + passed..row.end).filter(is_it).nth(index)? - short),
            false => {
                self.go_to((row.start..cursor.saturating_sub(passed)).filter(is_it).nth_back(index)? + short)
            }
        }
    }

    pub(in crate::edit) fn set_named_mark(&mut self, name: char) -> Done {
        name.is_ascii_lowercase()
            .then(|| self.vi.marks.insert(name, (self.browsing.event, self.line.cursor)))
            .map(drop)
    }

    /// `` ` `` and `'` name the place from which the last jump was made.
    pub(in crate::edit) fn go_to_mark(&mut self, name: char, to_row: bool) -> Done {
        let here = (self.browsing.event, self.line.cursor);
        let (event, place) = *self.vi.marks.get(&if name == '\'' { '`' } else { name })?;
        if event != here.0 {
            self.show_event(event.unwrap_or(self.history.len()));
        }
        self.vi.marks.insert('`', here);
        self.go_to(if to_row { self.line.first_non_blank(place) } else { place })
    }
}
