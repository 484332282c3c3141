//! Deleting, the kill ring, vi's registers, and putting text back.

use std::{
    collections::{BTreeMap, VecDeque},
    ops::Range,
};

use super::{
    Done, Editor, Mode, Selection,
    line::{NEWLINE, decode, encode},
    movement::Stride,
};
use crate::text::Char;

/// The latest cut and eight before it.
const RING_SIZE: usize = 9;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Deleted,
    Killed,
}

#[derive(Clone, Debug, Default)]
pub struct Cut {
    pub text: Vec<Char>,
    /// Whole rows, without the last newline.
    pub is_rows: bool,
}

/// Where text was last put, for `yank-pop` to replace it.
#[derive(Clone)]
struct Put {
    range: Range<usize>,
    /// The cursor before, and on which side of it vi put the text.
    cursor: usize,
    vi_side: Option<bool>,
    /// Its place in the ring; nothing for a register.
    age: Option<usize>,
}

#[derive(Default)]
pub struct Cuts {
    /// The newest first.
    ring: VecDeque<Cut>,
    registers: BTreeMap<char, Cut>,
    /// The register of the next command.
    pub chosen: Option<char>,
    /// Whether the last command killed, so that a kill adds to its text, and whether this one has.
    killed: (bool, bool),
    /// The same for what they put.
    put: (Option<Put>, Option<Put>),
}

impl Cuts {
    pub fn choose(&mut self, register: char) -> Done {
        (register.is_ascii_alphanumeric() || register == '_').then(|| self.chosen = Some(register))
    }

    pub fn after_command(&mut self) {
        (self.chosen, self.killed, self.put) = (None, (self.killed.1, false), (self.put.1.take(), None));
    }

    pub fn end_run(&mut self) {
        (self.killed, self.put) = Default::default();
    }

    /// Keeps what a command cut or copied. `joins` is the side on which it extends a kill just before.
    pub fn keep(&mut self, cut: Cut, fate: Option<Fate>, joins: Option<bool>) {
        match self.chosen {
            Some('_') => return,
            _ if cut.text.is_empty() && !cut.is_rows => return,
            Some(name) => self.keep_in(name, cut.clone()),
            None if fate.is_none() => drop(self.registers.insert('0', cut.clone())),
            None => self.queue(cut.clone()),
        }
        match (self.ring.front_mut().filter(|_| self.killed.0), joins) {
            (Some(last), Some(true)) => last.text.extend(cut.text),
            (Some(last), Some(false)) => drop(last.text.splice(..0, cut.text)),
            _ => self.ring.push_front(cut),
        }
        self.ring.truncate(RING_SIZE);
    }

    fn keep_in(&mut self, name: char, cut: Cut) {
        let register = self.registers.entry(name.to_ascii_lowercase()).or_default();
        if !name.is_ascii_uppercase() || register.text.is_empty() {
            return *register = cut;
        }
        register.is_rows |= cut.is_rows;
        register.text.extend(register.is_rows.then_some(NEWLINE).into_iter().chain(cut.text));
    }

    fn queue(&mut self, cut: Cut) {
        ('1'..='9').try_fold(cut, |cut, name| self.registers.insert(name, cut));
    }

    fn to_put(&self) -> Option<Cut> {
        match self.chosen {
            Some(name) => self.registers.get(&name.to_ascii_lowercase()).cloned(),
            None => self.ring.front().cloned(),
        }
    }
}

impl Editor {
    pub(super) fn delete_characters(&mut self, forwards: bool) -> Done {
        let ((steps, forwards), cursor) = (self.steps(forwards), self.line.cursor);
        if forwards && cursor + steps > self.line.len() {
            return self.go_to(self.line.len()).and(None);
        }
        self.line.remove(if forwards {
            cursor..cursor + steps
        } else {
            cursor.saturating_sub(steps)..cursor
        });
        Some(())
    }

    pub(super) fn remove_words(&mut self, forwards: bool, fate: Fate) -> Done {
        let (cursor, target) = (self.line.cursor, self.target(Stride::Word, forwards));
        let range = cursor.min(target)..cursor.max(target);
        match fate {
            Fate::Killed => self.kill(range, target >= cursor),
            Fate::Deleted => {
                self.line.remove(range);
                Some(())
            }
        }
    }

    /// Kills in a row make one cut.
    pub(super) fn kill(&mut self, range: Range<usize>, forwards: bool) -> Done {
        let text = self.line.remove(range);
        self.cuts.keep(Cut { text, is_rows: false }, Some(Fate::Killed), Some(forwards));
        self.cuts.killed.1 = true;
        Some(())
    }

    /// At the edge already, a step takes the newline.
    pub(super) fn kill_to_row_edge(&mut self, forwards: bool) -> Done {
        let ((steps, forwards), line) = (self.steps(forwards), &self.line);
        let step = |place| match forwards {
            true => line.row_end(place).max(place + 1).min(line.len()),
            false => line.row_start(place).min(place.saturating_sub(1)),
        };
        let target = super::movement::repeat(line.cursor, steps, step);
        self.kill(line.cursor.min(target)..line.cursor.max(target), forwards)
    }

    pub(super) fn kill_rows(&mut self) -> Done {
        for _ in 0..self.times()?.min(self.line.len()) {
            let is_at_end = self.line.cursor == self.line.len();
            let inside = self.line.cursor.saturating_sub(is_at_end.into());
            self.kill(self.line.row_start(inside)..self.line.row_end(inside) + 1, !is_at_end);
            self.cuts.killed.0 = true;
        }
        self.cuts.killed.1 = true;
        Some(())
    }

    pub(super) fn copy_region(&mut self) -> Done {
        let cut = Cut { text: self.line.slice(self.region_with_cursor()).into(), is_rows: false };
        self.cuts.keep(cut, Some(Fate::Killed), Some(self.line.mark > self.line.cursor));
        Some(())
    }

    pub(super) fn insert_pasted(&mut self, text: Vec<Char>) -> Done {
        let text = match self.count() != 1 {
            true => decode(self.settings.in_single_quotes(&encode(&text))),
            false => text,
        };
        self.cuts.keep(Cut { text: text.clone(), is_rows: false }, Some(Fate::Killed), None);
        if self.cuts.chosen.is_none() {
            self.line.splice(self.selected().unwrap_or(self.line.cursor..self.line.cursor), &text);
        }
        Some(())
    }

    pub(super) fn yank(&mut self) -> Done {
        self.times()?;
        let cut = self.cuts.to_put()?;
        self.line.mark = self.line.cursor;
        self.put_cut(&cut, None, self.cuts.chosen.is_none().then_some(0))
    }

    pub(super) fn put(&mut self, after: bool) -> Done {
        self.times()?;
        if self.cuts.chosen == Some('_') {
            return Some(());
        }
        self.put_cut(&self.cuts.to_put()?, Some(after), self.cuts.chosen.is_none().then_some(0))
    }

    pub(super) fn yank_earlier(&mut self) -> Done {
        let last = self.cuts.put.0.clone().filter(|_| self.cuts.ring.len() > 1)?;
        let age = last.age.map_or(0, |age| (age + 1) % self.cuts.ring.len());
        self.line.remove(last.range);
        self.go_to(last.cursor);
        self.argument = Default::default();
        self.put_cut(&self.cuts.ring.get(age)?.clone(), last.vi_side, Some(age))
    }

    fn put_cut(&mut self, cut: &Cut, vi_side: Option<bool>, age: Option<usize>) -> Done {
        let (cursor, row) = (self.line.cursor, self.line.row());
        let (start, text) = match vi_side {
            Some(true) if cut.is_rows => (row.end, [&[NEWLINE], &cut.text[..]].concat()),
            Some(false) if cut.is_rows => (row.start, [&cut.text[..], &[NEWLINE]].concat()),
            Some(true) => (row.end.min(cursor + 1), self.repeated(&cut.text)?),
            _ => (cursor, self.repeated(&cut.text)?),
        };
        self.line.splice(start..start, &text);
        self.cuts.put.1 = Some(Put { range: start..self.line.cursor, cursor, vi_side, age });
        match vi_side {
            Some(after) if cut.is_rows => self.go_to(self.line.first_non_blank(start + usize::from(after))),
            _ if self.mode == Mode::ViCommand => self.go_to(self.line.cursor.saturating_sub(1)),
            _ => Some(()),
        }
    }

    pub(super) fn put_over_selection(&mut self) -> Done {
        self.times()?;
        let (mut cut, range) = (self.cuts.to_put()?, self.region_with_cursor());
        let was_rows = self.selection.take() == Some(Selection::Rows);
        let old = Cut { text: self.line.remove(range), is_rows: was_rows };
        self.cuts.chosen = None;
        self.cuts.keep(old, Some(Fate::Killed), None);
        let start = self.line.cursor;
        if cut.is_rows && !was_rows {
            cut.text = [&[NEWLINE], &cut.text[..], &[NEWLINE]].concat();
        }
        let text = if cut.is_rows { cut.text } else { self.repeated(&cut.text)? };
        self.line.insert(&text);
        match cut.is_rows || was_rows {
            true => self.go_to(self.line.first_non_blank(start + usize::from(!was_rows))),
            false => self.go_to(self.line.cursor.saturating_sub((self.mode == Mode::ViCommand).into())),
        }
    }
}
