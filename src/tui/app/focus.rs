//! Which view is in sight, and whether it has the keys.

use super::{
    App,
    mode::Mode,
    views::{Id, Kind, Text, View, effects, output},
};
use crate::tui::keys::Place;

#[derive(Default)]
pub struct Focus {
    /// Without one, the keys are at the line or at a script's source.
    view: Option<Id>,
    /// The view that the help or the palette was opened from.
    pub beneath: Option<Id>,
    /// The user has picked this view, so it stays in sight while the line is edited.
    pub kept: Option<Id>,
    /// Typing has begun in the view's search field.
    pub is_searching: bool,
}

impl App {
    pub(super) fn focused(&self) -> Option<Id> {
        self.focus.view
    }

    pub(super) fn focused_view(&self) -> Option<&'static View> {
        self.focused().map(Id::view)
    }

    pub(super) fn is_in(&self, id: Id) -> bool {
        self.focused() == Some(id)
    }

    pub(super) fn is_on_line(&self) -> bool {
        self.focused().is_none() && self.has_line()
    }

    /// Whether a plain character is text, and so runs no action.
    pub(super) fn is_typing(&self) -> bool {
        match self.focused_view().map(|view| view.text) {
            None => self.has_line(),
            Some(Text::ToLine) => false,
            Some(Text::Search(_)) => self.focus.is_searching,
            Some(Text::Own(_)) => true,
        }
    }

    /// Whose actions work when `view` has the keys, in order of precedence.
    pub(super) fn places_at(&self, view: Option<Id>) -> impl Iterator<Item = Place> + use<> {
        let has_task = self.has_open_task() && view.is_none_or(|id| matches!(id.view().text, Text::ToLine));
        let home = if self.script().is_some() { Place::Source } else { Place::Line };
        has_task.then_some(Place::Task).into_iter().chain([view.map_or(home, Place::View)])
    }

    pub(super) fn view_in_sight(&self) -> Id {
        self.focused().unwrap_or_else(|| self.resting_view())
    }

    /// What stands under the line while that has the keys.
    pub(super) fn resting_view(&self) -> Id {
        match self.mode {
            Mode::Lesson(_) => Id::Steps,
            Mode::Line if self.editor.is_empty() && !self.emulator.is_used => Id::Examples,
            _ if self.editor.is_empty() => Id::Output,
            _ => self.focus.kept.filter(|&id| self.is_in_bar(id)).unwrap_or_else(|| self.most_telling_view()),
        }
    }

    /// Results come before the way to them.
    fn most_telling_view(&self) -> Id {
        match () {
            () if !self.views.pipes.is_empty() && self.runs.shown.is_none() => Id::Pipes,
            () if self.failure().is_some() => Id::Steps,
            () if effects::tell_most(self) => Id::Effects,
            () if output::tells_most(self) => Id::Output,
            () => Id::Steps,
        }
    }

    pub(super) fn is_in_bar(&self, id: Id) -> bool {
        id.view().kind != Kind::Dialog && id.view().opener.is_some_and(|opener| opener.is_possible(self))
    }

    pub(super) fn bar(&self) -> Vec<Id> {
        Id::ALL.iter().copied().filter(|&id| self.is_in_bar(id)).collect()
    }

    /// Moves the keys, and leaves the view as it was.
    pub(super) fn give_keys(&mut self, view: Option<Id>) {
        self.focus.view = view;
    }

    pub(super) fn open(&mut self, id: Id) {
        (self.focus.view, self.focus.is_searching) = (Some(id), true);
        self.typed_ahead.clear();
        (id.view().enter)(self);
    }

    /// Opens a view that the user asked for by its name or its place in the bar.
    pub(super) fn pick(&mut self, id: Id) {
        // The arguments are under every result anyway.
        self.focus.kept = Some(id).filter(|&id| id.view().kind == Kind::Result && id != Id::Arguments);
        self.open(id);
    }

    pub(super) fn toggle(&mut self, id: Id) {
        if self.is_in(id) { self.go_back() } else { self.pick(id) }
    }

    /// For the help and the palette, which go back to where they were opened.
    pub(super) fn toggle_over(&mut self, id: Id) {
        if self.is_in(id) {
            return self.go_back();
        }
        let beneath =
            self.focused().filter(|&it| it != Id::Question && !matches!(it, Id::Help | Id::Palette));
        self.focus.beneath = beneath;
        self.open(id);
    }

    pub(super) fn go_back(&mut self) {
        self.typed_ahead.clear();
        if matches!(self.focused(), Some(Id::Help | Id::Palette)) {
            (self.focus.view, self.focus.is_searching) = (self.focus.beneath.take(), false);
        } else if !self.goes_back_in_run() {
            self.focus.view = None;
        }
    }

    /// Whether a view has the keys, or will have them again when the help or the palette closes.
    pub(super) fn is_open(&self, id: Id) -> bool {
        self.is_in(id)
            || matches!(self.focused(), Some(Id::Help | Id::Palette)) && self.focus.beneath == Some(id)
    }

    /// Goes `by` places along the bar, and round its ends.
    pub(super) fn move_along_bar(&mut self, by: isize) {
        let bar = self.bar();
        let here = bar.iter().position(|&id| id == self.view_in_sight()).unwrap_or(0);
        let there = (here + bar.len()).saturating_add_signed(by).checked_rem(bar.len());
        if let Some(&id) = there.and_then(|there| bar.get(there)) {
            self.pick(id);
            self.focus.is_searching = false;
        }
    }
}
