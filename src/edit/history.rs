//! Recalling earlier lines and their words, and putting lines aside.

use std::{borrow::Cow, collections::BTreeMap, ops::Range};

use bstr::{BString, ByteSlice};

use super::{
    Done, Editor, Mode, Request, Widget,
    argument::Argument,
    line::{Line, decode, encode},
    movement::Stride,
};

/// The line that is to come up after the accepted one has run.
pub struct Offer {
    pub line: (BString, usize),
    pub event: Option<usize>,
}

#[derive(Default)]
pub struct Browsing {
    /// The index in the history of the line shown; nothing for the new line.
    pub event: Option<usize>,
    /// Lines as they were left. The history itself never changes.
    edits: BTreeMap<Option<usize>, Vec<u8>>,
    pub offer: Option<Offer>,
    /// What a search by the first word looks for, and the line and cursor with which it goes on doing so.
    first_word: Option<(Vec<u8>, Option<usize>, usize)>,
    /// Where `insert-last-word` put its word, which word, and from which event.
    last_word: Option<(Range<usize>, Vec<u8>, usize)>,
    /// The text of vi's last search, and whether that went forwards.
    pub vi_search: Option<(Vec<u8>, bool)>,
}

impl Browsing {
    pub fn restart(&mut self) {
        *self = Self { vi_search: self.vi_search.take(), ..Self::default() };
    }

    fn leave(&mut self, line: &Line, next: Option<usize>) {
        self.edits.insert(std::mem::replace(&mut self.event, next), line.bytes());
    }
}

impl Editor {
    /// The index of the line shown. The new line has the one after the history's last.
    pub(super) fn event(&self) -> usize {
        self.browsing.event.map_or(self.history.len(), |index| index.min(self.history.len()))
    }

    pub(super) fn event_text(&self, index: usize) -> Cow<'_, [u8]> {
        if index == self.event() {
            return self.line.bytes().into();
        }
        let edited = self.browsing.edits.get(&Some(index).filter(|&index| index < self.history.len()));
        edited
            .map(Vec::as_slice)
            .or(self.history.get(index).map(|line| line.as_slice()))
            .unwrap_or_default()
            .into()
    }

    /// The indices of the lines after or before `index`, the nearest first.
    pub(super) fn events_from(&self, index: usize, forwards: bool) -> impl Iterator<Item = usize> + use<> {
        let count = if forwards { self.history.len().saturating_sub(index) } else { index };
        (1..=count).map(move |distance| if forwards { index + distance } else { index - distance })
    }

    pub(super) fn show_event(&mut self, index: usize) -> Done {
        let text = decode(self.event_text(index));
        self.browsing.leave(&self.line, Some(index).filter(|&index| index < self.history.len()));
        self.line.set(text);
        self.changes.accept(&self.line);
        Some(())
    }

    /// The line that the count numbers among those that pass.
    fn find_event(&self, forwards: bool, passes: impl Fn(&[u8]) -> bool) -> Option<usize> {
        let (steps, forwards) = self.steps(forwards);
        let events = self.events_from(self.event(), forwards);
        events.filter(|&index| passes(&self.event_text(index))).nth(steps.checked_sub(1)?)
    }

    /// The same for a search, which passes over lines like the one shown.
    fn search_events(&self, forwards: bool, passes: impl Fn(&[u8]) -> bool) -> Option<usize> {
        let shown = self.line.bytes();
        self.find_event(forwards, |line| line != shown && passes(line))
    }

    pub(super) fn step_through_history(&mut self, forwards: bool) -> Done {
        let found = match self.settings.steps_over_repeats {
            true => self.search_events(forwards, |_| true),
            false => self.find_event(forwards, |_| true),
        };
        self.show_event(found?)
    }

    pub(super) fn vi_change_row(&mut self, downwards: bool) -> Done {
        self.change_row_or(downwards, Self::step_through_history);
        self.goal_column = (None, false);
        self.go_to(self.line.first_non_blank(self.line.cursor))
    }

    pub(super) fn row_edge_or_history(&mut self, forwards: bool) -> Done {
        let (steps, forwards) = self.steps(forwards);
        for left in (1..=steps).rev() {
            let next = self.stride(self.line.cursor, Stride::RowEdge, forwards);
            if next == self.line.cursor {
                self.argument = Argument::of(left.try_into().ok());
                self.step_through_history(forwards)?;
                return self.go_to(if forwards { self.line.len() } else { 0 });
            }
            self.line.cursor = next;
        }
        Some(())
    }

    pub(super) fn search_first_word(&mut self, forwards: bool) -> Done {
        let (shown, here) = (self.line.bytes(), (self.browsing.event, self.line.cursor));
        let goes_on = |(word, event, cursor): &(Vec<u8>, _, _)| {
            (*event, *cursor) == here && event.is_some() && shown.starts_with(word)
        };
        let word = match self.browsing.first_word.take().filter(goes_on) {
            Some((word, ..)) => word,
            None => shown[..shown.find_byteset(" \t").map_or(shown.len(), |blank| blank + 1)].to_vec(),
        };
        let found = self.search_events(forwards, |line| line.starts_with(&word));
        let done = found.and_then(|index| self.show_event(index));
        self.browsing.first_word = Some((word, self.browsing.event, self.line.cursor));
        done
    }

    pub(super) fn search_beginning(&mut self, forwards: bool) -> Done {
        let (cursor, start) = (self.line.cursor, encode(self.line.slice(0..self.line.cursor)));
        self.show_event(self.search_events(forwards, |line| line.starts_with(&start))?);
        self.go_to(cursor)
    }

    pub(super) fn repeat_vi_search(&mut self, reversed: bool) -> Done {
        let (text, forwards) = self.browsing.vi_search.clone()?;
        let matches = |line: &[u8]| match text.strip_prefix(b"^") {
            Some(start) => line.starts_with(start),
            None => line.contains_str(&text),
        };
        self.show_event(self.search_events(forwards != reversed, matches)?)
    }

    pub(super) fn fetch_event(&mut self) -> Done {
        let number = self.times()?;
        if self.argument.is_given() {
            let index =
                number.checked_sub(self.forgotten_events + 1).filter(|&index| index <= self.history.len());
            return self.show_event(index?);
        }
        match self.browsing.event {
            Some(_) => self.show_event(self.history.len()),
            None => self.go_to(self.line.row_start(self.line.len())),
        }
    }

    /// The event that followed the last one like the line shown.
    pub(super) fn inferred_event(&self) -> Option<usize> {
        let shown = self.line.bytes();
        self.events_from(self.event(), false)
            .skip(1)
            .find(|&index| self.history[index] == shown)
            .map(|index| index + 1)
    }

    pub(super) fn insert_last_word(&mut self) -> Done {
        let stands = |(range, word, _): &(Range<usize>, Vec<u8>, usize)| {
            range.end == self.line.cursor && encode(self.line.slice(range.clone())) == *word
        };
        let (place, before) = match self.browsing.last_word.clone().filter(stands) {
            Some((range, _, event)) => (range, event),
            None => (self.line.cursor..self.line.cursor, self.history.len()),
        };
        let event = before.checked_sub(1)?;
        let line = self.history.get(event)?;
        let mut words = self.settings.shell_words(line).into_iter();
        let word = match self.steps(true) {
            (count @ 1.., true) => words.nth_back(count - 1),
            (count, _) => words.nth(count),
        };
        let Some(word) = word.and_then(|word| line.get(word)).map(<[u8]>::to_vec) else {
            self.browsing.last_word.iter_mut().for_each(|last| last.2 = event);
            return None;
        };
        self.line.remove(place.clone());
        self.argument = Argument::default();
        self.type_text(&decode(&word))?;
        self.browsing.last_word = Some((place.start..self.line.cursor, word, event));
        Some(())
    }

    pub(super) fn push_line(&mut self) -> Done {
        self.stack.push((self.line.bytes().into(), self.cursor()));
        self.line.set(Vec::new());
        Some(())
    }

    pub(super) fn get_line(&mut self) -> Done {
        let (text, _) = self.stack.pop()?;
        self.line.insert(&decode(text));
        Some(())
    }

    pub(super) fn accept_and_offer(&mut self, widget: Widget) -> Done {
        let event = match widget {
            Widget::AcceptAndHold => None,
            Widget::AcceptAndInferNextHistory => Some(self.inferred_event()?),
            _ => Some(self.event() + 1),
        };
        let offer = Offer { line: (self.line.bytes().into(), self.cursor()), event };
        self.browsing.offer = event.is_none_or(|index| index < self.history.len()).then_some(offer);
        self.ask(Request::Accept)
    }

    /// The name of the command that the cursor is in.
    pub(super) fn command_word(&self) -> Option<Range<usize>> {
        const BEFORE_COMMANDS: &str = "; | |& || && & &| &! ( { ! if then elif else while until do time";
        let (line, cursor) = (self.line.bytes(), self.cursor());
        let (mut command, mut is_first) = (None, true);
        for range in self.settings.shell_words(&line) {
            let word = line.get(range.clone())?;
            let opens = word == b"\n" || BEFORE_COMMANDS.split(' ').any(|known| word == known.as_bytes());
            if range.start > cursor && command.is_some() {
                break;
            } else if is_first && !opens && word.find_byte(b'=').is_none_or(|at| at == 0) {
                (command, is_first) = (Some(range), false);
            }
            is_first |= opens && !word.iter().all(u8::is_ascii_alphabetic);
        }
        command
    }

    pub(super) fn ask_about_command(&mut self, widget: Widget) -> Done {
        let name = self.line.bytes().get(self.command_word()?)?.to_vec();
        self.push_line();
        self.line.set(decode([widget.name().as_bytes(), b" ", &name].concat()));
        self.mode = Mode::Main;
        self.ask(Request::Accept)
    }
}
