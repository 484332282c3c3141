//! Undo and redo. A step is what one command changed, or all that one spell of vi's insert mode did.

use super::{Done, Editor, line::Line};
use crate::text::Char;

struct Change {
    start: usize,
    old: Vec<Char>,
    new: Vec<Char>,
    /// The cursor and the history's event, before and after.
    cursors: (usize, usize),
    events: (Option<usize>, Option<usize>),
    /// It is undone together with the change before it.
    is_joined: bool,
}

#[derive(Default)]
pub struct Changes {
    list: Vec<Change>,
    /// How many of them are in effect.
    done: usize,
    /// The text and the event as the last change left them.
    text: Vec<Char>,
    event: Option<usize>,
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
    pub fn accept(&mut self, line: &Line, event: Option<usize>) {
        (self.text, self.event) = (line.chars.clone(), event);
    }
}

impl Editor {
    /// Makes a step of whatever has changed since the last one, and tells whether anything has.
    pub(super) fn note_change(&mut self) -> bool {
        let (changes, new) = (&mut self.changes, &self.line.chars);
        let old = &changes.text;
        if old == new {
            changes.event = self.browsing.event;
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
            events: (changes.event, self.browsing.event),
            is_joined: false,
        };
        changes.list.truncate(changes.done);
        changes.list.push(change);
        changes.done += 1;
        changes.accept(&self.line, self.browsing.event);
        true
    }

    pub(super) fn undo(&mut self) -> Done {
        loop {
            self.changes.done = self.changes.done.checked_sub(1)?;
            if !self.replay_change(self.changes.done, false)? {
                return Some(());
            }
        }
    }

    pub(super) fn redo(&mut self) -> Done {
        loop {
            self.replay_change(self.changes.done, true)?;
            self.changes.done += 1;
            if !self.changes.list.get(self.changes.done).is_some_and(|next| next.is_joined) {
                return Some(());
            }
        }
    }

    /// Tells whether the change is joined to the one before.
    fn replay_change(&mut self, index: usize, forwards: bool) -> Option<bool> {
        let change = self.changes.list.get(index)?;
        let (gone, back, cursor, event) = match forwards {
            true => (&change.old, &change.new, change.cursors.1, change.events.1),
            false => (&change.new, &change.old, change.cursors.0, change.events.0),
        };
        if change.events.0 != change.events.1 {
            self.browsing.leave(&self.line, event);
        }
        self.line.splice(change.start..change.start + gone.len(), back);
        self.line.cursor = cursor.min(self.line.len());
        let is_joined = change.is_joined;
        self.changes.accept(&self.line, self.browsing.event);
        self.selection = None;
        Some(is_joined)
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
