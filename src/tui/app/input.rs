//! Which action, view or editor gets a key or a paste.

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind};

use super::{
    App,
    actions::{BACK, CLEAR_LINE, NEW_ROW, QUIT, UNDO},
    views::{Id, Text, question},
};
use crate::tui::{
    events::Input,
    keys::{self, Action, Key, Place},
};

fn is_text(input: &Input) -> bool {
    input.as_key_event().is_some_and(|key| Key::of(key).is_text())
}

impl App {
    pub(super) fn take_input(&mut self, input: Input) {
        self.settle_mode();
        self.live.note_key();
        match input {
            _ if self.defers_to_script(&input) => {}
            _ if self.menu_takes(&input) => {}
            _ if self.must_wait(&input) => self.typed_ahead.push(input),
            _ if is_text(&input) && self.is_in(Id::Question) && self.views.question.is_in_burst() => {
                self.type_in(&input)
            }
            Input::Key(key) if key.kind != KeyEventKind::Release => self.press(key),
            Input::Paste(_) => self.type_in(&input),
            Input::Mouse(mouse) => self.point(mouse),
            _ => {}
        }
    }

    /// Takes input that had to wait. An Enter in it was pressed before the question could be read,
    /// so it is no answer, and a letter with more behind it is text.
    pub(super) fn replay(&mut self, typed_ahead: Vec<Input>) {
        let is_alone = typed_ahead.len() == 1;
        for input in typed_ahead {
            match self.is_in(Id::Question) && !self.must_wait(&input) {
                true if self.action_of(&input) == Some(&question::RUN) => self.views.question.note_burst(),
                true if is_text(&input) && !is_alone => self.type_in(&input),
                _ => self.take_input(input),
            }
        }
    }

    fn must_wait(&self, input: &Input) -> bool {
        let action = self.action_of(input).filter(|_| !is_text(input));
        let escapes = action == Some(&BACK) || action == Some(&QUIT);
        let awaits_expansion = self.expanding.is_some() && action != Some(&CLEAR_LINE);
        (awaits_expansion || (self.is_in(Id::Question) && self.preview.is_waiting())) && !escapes
    }

    /// Those that have the key here, in order of precedence.
    fn actions_with(&self, key: KeyEvent) -> impl Iterator<Item = &'static Action> + use<> {
        let key = Key::of(key);
        let is_typed = key.is_text() && self.is_typing();
        self.places_at(self.focused()).flat_map(keys::actions_at).filter(move |it| !is_typed && it.has(key))
    }

    fn action_of(&self, input: &Input) -> Option<&'static Action> {
        self.actions_with(input.as_key_event()?).find(|action| action.is_possible(self))
    }

    fn press(&mut self, key: KeyEvent) {
        // In the line editor it would be the start of Alt and the next key.
        let is_spare_escape = key.code == KeyCode::Esc && self.last_action == Some(&BACK);
        if is_spare_escape && self.is_on_line() && !self.editor.core.is_vi() {
            return;
        }
        self.notice = None;
        let (input, before) = (Input::Key(key), self.focused());
        let action = self.action_of(&input);
        match action {
            Some(action) if self.line_takes(key, action) => {}
            Some(action) => action.run(self),
            None if self.is_withheld(key) => {}
            None => self.type_in(&input),
        }
        // Whoever opens a view with a letter expects letters to go on working.
        self.focus.is_searching &= !(is_text(&input) && self.focused() != before);
        self.last_action = action;
    }

    /// The key of an action that is not possible just now does not become one of the line editor's.
    fn is_withheld(&self, key: KeyEvent) -> bool {
        let is_for_line = self.focused_view().is_none_or(|view| matches!(view.text, Text::ToLine));
        let is_free = Key::of(key).is_text() || self.editor.core.is_in_the_middle();
        is_for_line && !is_free && self.actions_with(key).next().is_some()
    }

    fn type_in(&mut self, input: &Input) {
        match (self.focused_view().map_or(Text::ToLine, |view| view.text), input) {
            (Text::Own(take), _) => take(self, input),
            (Text::Search(take), _) => {
                self.focus.is_searching = true;
                take(self, input);
            }
            (Text::ToLine, Input::Key(key)) if self.script().is_some() => self.press_in_script(*key),
            _ if !self.has_line() => {}
            (Text::ToLine, Input::Key(key)) => match keys::action_at(Place::Line, *key) {
                Some(edit) if !is_text(input) && [&UNDO, &NEW_ROW].contains(&edit) => edit.run(self),
                Some(clear) if !is_text(input) && clear == &CLEAR_LINE => {}
                _ => self.press_on_line(*key),
            },
            (Text::ToLine, Input::Paste(text)) => {
                self.end_key_sequence();
                self.edit(|editor| editor.core.paste(text.as_bytes()));
            }
            _ => {}
        }
    }
}
