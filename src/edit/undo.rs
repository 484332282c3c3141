//! Undo and redo. A step is what one command changed, or all that one spell of vi's insert mode did.

use super::{Done, Editor, line::Line};
use crate::text::Char;

struct Change {
    start: usize,
    old: Vec<Char>,
    new: Vec<Char>,
    /// Before and after.
    cursors: (usize, usize),
    /// The line of the history that was changed.
    event: Option<usize>,
    /// It is undone together with the change before it.
    is_joined: bool,
}

#[derive(Default)]
pub struct Changes {
    list: Vec<Change>,
    /// How many of them are in effect.
    done: usize,
    /// The text as the last change left it.
    text: Vec<Char>,
    pub cursor_before: usize,
    /// The first change since vi's insert mode began.
    group_start: usize,
}

impl Changes {
    pub fn starting_from(line: &Line) -> Self {
        Self { text: line.chars.clone(), ..Self::default() }
    }

    pub fn start_group(&mut self) {
        self.group_start = self.done;
    }

    pub fn end_group(&mut self) {
        self.list
            .iter_mut()
            .take(self.done)
            .skip(self.group_start + 1)
            .for_each(|change| change.is_joined = true);
    }

    /// Takes a text as it is, without a step back to the one before.
    pub fn accept(&mut self, line: &Line) {
        self.text.clone_from(&line.chars);
    }
}

impl Editor {
    /// Makes a step of whatever has changed since the last one, and tells whether anything has.
    pub(super) fn note_change(&mut self) -> bool {
        let (changes, new) = (&mut self.changes, &self.line.chars);
        let old = &changes.text;
        if old == new {
            return false;
        }
        let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let same_end =
            old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(old, new)| old == new);
        let same_end = same_end.count();
        let change = Change {
            start,
            old: old[start..old.len() - same_end].into(),
            new: new[start..new.len() - same_end].into(),
            cursors: (changes.cursor_before, self.line.cursor),
            event: self.browsing.event,
            is_joined: false,
        };
        changes.list.truncate(changes.done);
        changes.list.push(change);
        changes.done += 1;
        changes.accept(&self.line);
        true
    }

    pub(super) fn undo(&mut self) -> Done {
        while self.replay_change(self.changes.done.checked_sub(1)?, false)? {
            self.changes.done -= 1;
            if !self.changes.list[self.changes.done].is_joined {
                break;
            }
        }
        Some(())
    }

    pub(super) fn redo(&mut self) -> Done {
        while self.replay_change(self.changes.done, true)? {
            self.changes.done += 1;
            if !self.changes.list.get(self.changes.done).is_some_and(|next| next.is_joined) {
                break;
            }
        }
        Some(())
    }

    /// False if the change is to another line of the history: going there is a step of its own.
    fn replay_change(&mut self, index: usize, forwards: bool) -> Option<bool> {
        let change = self.changes.list.get(index)?;
        let (gone, back, (from, to)) = match forwards {
            true => (&change.old, &change.new, change.cursors),
            false => (&change.new, &change.old, (change.cursors.1, change.cursors.0)),
        };
        if change.event != self.browsing.event {
            self.show_event(change.event.unwrap_or(self.history.len()));
            return self.go_to(from).map(|()| false);
        }
        self.line.splice(change.start..change.start + gone.len(), back);
        self.changes.accept(&self.line);
        self.selection = None;
        self.go_to(to).map(|()| true)
    }

    pub(super) fn undo_or_redo(&mut self) -> Done {
        if self.changes.done == self.changes.list.len() {
            return self.undo();
        }
        while self.redo().is_some() {}
        Some(())
    }

    pub(super) fn split_undo(&mut self) -> Done {
        if self.is_vi() {
            self.changes.end_group();
            self.changes.start_group();
        }
        Some(())
    }
}
