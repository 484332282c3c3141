//! vi's modes, and its changes that need no motion.

mod motion;
mod objects;
mod operator;
mod repeat;

use std::collections::BTreeMap;

use self::{motion::Find, operator::Operator, repeat::Recording};
pub use self::{motion::Words, operator::Operation};
use super::{
    Done, Editor, Mode, Selection,
    change::Case,
    kill::{Cut, Fate},
    line::{NEWLINE, decode, is_blank},
};
use crate::text::Char;

#[derive(Default)]
pub struct Vi {
    /// The operator that waits for its motion.
    operator: Option<Operator>,
    /// Where insert mode was entered. Deleting stops there.
    insert_start: usize,
    last_find: Option<Find>,
    /// Each with its event of the history.
    marks: BTreeMap<char, (Option<usize>, usize)>,
    recording: Option<Recording>,
    last_change: Option<Recording>,
}

impl Vi {
    pub fn restart(&mut self) {
        (self.insert_start, self.recording) = (0, Some(Recording::of_new_line()));
    }

    pub fn interrupt(&mut self) {
        if self.operator.take().is_some() {
            self.recording = None;
        }
    }

    pub fn has_operator(&self) -> bool {
        self.operator.is_some()
    }
}

impl Editor {
    pub(super) fn enter_command_mode(&mut self) -> Done {
        if self.mode == Mode::ViCommand || self.settings.keymaps.get(super::keymap::VI_COMMAND).is_none() {
            return None;
        }
        self.changes.end_group();
        (self.mode, self.overwrites) = (Mode::ViCommand, self.settings.overwrites);
        self.go_to(self.line.row().start.max(self.line.cursor.saturating_sub(1)))
    }

    pub(super) fn insert_at(&mut self, place: usize) -> Done {
        self.changes.start_group();
        (self.mode, self.overwrites, self.vi.insert_start) = (Mode::Main, false, place);
        self.go_to(place)
    }

    pub(super) fn open_row(&mut self, below: bool) -> Done {
        let row = self.line.row();
        let place = if below { row.end } else { row.start };
        self.line.splice(place..place, &[NEWLINE]);
        self.insert_at(place + usize::from(below))
    }

    pub(super) fn toggle_selection(&mut self, kind: Selection) -> Done {
        if let Some(operator) = &mut self.vi.operator {
            operator.forced = Some(kind);
            return Some(());
        }
        if self.selection.is_none() {
            self.line.mark = self.line.cursor;
        }
        self.selection = Some(kind).filter(|_| self.selection != Some(kind));
        Some(())
    }

    fn cut_out(&mut self, range: std::ops::Range<usize>) {
        let text = self.line.remove(range);
        self.cuts.keep(Cut { text, is_rows: false }, Some(Fate::Killed), None);
    }

    pub(super) fn vi_delete_characters(&mut self, forwards: bool) -> Done {
        let ((steps, forwards), cursor, row) = (self.steps(forwards), self.line.cursor, self.line.row());
        let is_inserting = self.mode == Mode::Main;
        let range = match forwards {
            true if cursor < row.end => cursor..row.end.min(cursor + steps),
            false if is_inserting && cursor < self.vi.insert_start + steps => return None,
            false if cursor > row.start => row.start.max(cursor.saturating_sub(steps))..cursor,
            _ => return None,
        };
        if !forwards {
            return self.kill(range, false);
        }
        self.cut_out(range);
        Some(())
    }

    pub(super) fn vi_kill_word_before(&mut self) -> Done {
        let (cursor, limit) = (self.line.cursor, self.line.row().start.max(self.vi.insert_start));
        let start =
            super::movement::repeat(cursor, self.times()?, |place| self.word_start_before(place, Words::Vi));
        self.kill(start.max(limit).min(cursor)..cursor, false)
    }

    pub(super) fn kill_inserted(&mut self) -> Done {
        (self.vi.insert_start <= self.line.cursor)
            .then(|| self.line.remove(self.vi.insert_start..self.line.cursor))?;
        Some(())
    }

    pub(super) fn substitute(&mut self) -> Done {
        let (cursor, end) = (self.line.cursor, self.line.row().end);
        let steps = self.times().filter(|_| cursor < end)?;
        match self.selection {
            Some(_) => return self.start_operator(Operation::Change),
            None => self.cut_out(cursor..end.min(cursor + steps)),
        }
        self.insert_at(cursor)
    }

    pub(super) fn replace_characters(&mut self, character: Char) -> Done {
        let (cursor, steps) = (self.line.cursor, self.times().filter(|&steps| steps > 0)?);
        let range = self
            .selected()
            .or(Some(cursor..cursor + steps).filter(|range| range.end <= self.line.row().end))?;
        self.selection = None;
        match character {
            Char::Valid('\x1b' | '\x07') => None,
            Char::Valid('\r' | '\n') => {
                self.line.splice(range, &[NEWLINE]);
                Some(())
            }
            _ => {
                self.line.chars.get_mut(range.clone())?.fill(character);
                self.go_to(range.end.saturating_sub(1))
            }
        }
    }

    pub(super) fn swap_case(&mut self) -> Done {
        let (cursor, steps) = (self.line.cursor, self.times().filter(|&steps| steps > 0)?);
        let end = self.line.row().end.min(cursor + steps);
        self.change_case(cursor..end, Case::Swapped);
        self.go_to(end)
    }

    pub(super) fn join_rows(&mut self) -> Done {
        let steps = self.times().filter(|&steps| steps > 0)?;
        (!self.is_on_last_row() || self.line.row_start(self.line.mark) < self.line.row().start)
            .then_some(())?;
        let joins = match self.selected() {
            Some(range) => {
                self.line.cursor = range.start;
                self.line
                    .slice(range.start..self.line.region().end)
                    .iter()
                    .filter(|&&found| found == NEWLINE)
                    .count()
            }
            None => steps - 1,
        };
        self.join_next_row()?;
        (1..joins).try_for_each(|_| self.join_next_row());
        Some(())
    }

    fn join_next_row(&mut self) -> Done {
        let end = Some(self.line.row().end).filter(|&end| end < self.line.len())?;
        let has_blank = self.line.before(end).is_some_and(is_blank);
        self.line.splice(end..self.line.skip(end + 1, is_blank), &decode(if has_blank { "" } else { " " }));
        self.go_to(end - usize::from(has_blank))
    }
}
