//! Going to the origin of an argument, and from there to the step that made a piece of it.

use ratatui::buffer::Buffer;

use super::App;
use crate::tui::{
    keys::{Action, Focus},
    panes::origin::{Choose, Origin},
    scroll::{Motion, Scroll},
};

impl App {
    pub(super) fn toggle_origin(&mut self) {
        let near = |shown| Origin::near(shown, self.panes.steps.selected);
        self.panes.origin = self.preview.shown.as_ref().map(near).unwrap_or_default();
        self.act(Action::Go(Focus::Origin));
    }

    pub(super) fn choose_origin(&mut self, choice: Choose) {
        let Some(shown) = &self.preview.shown else { return };
        if choice != Choose::Step {
            self.panes.origin.go(&shown.trace, choice);
        } else if let Some(node) = self.panes.origin.node(shown) {
            self.panes.steps.select(shown, node);
            (self.focus, self.panes.detail) = (Focus::Steps, Scroll::default());
        }
    }

    /// The wheel picks a piece.
    pub(super) fn scroll_origin(&mut self, motion: Motion) {
        match motion {
            Motion::Up => self.choose_origin(Choose::EarlierPiece),
            Motion::Down => self.choose_origin(Choose::NextPiece),
            _ => self.panes.list.go(motion),
        }
    }

    pub(super) fn draw_origin(&self, buffer: &mut Buffer) {
        let (origin, area, shown) = (self.panes.origin, self.layout.list.text(), self.preview.shown.as_ref());
        let lines =
            shown.map(|shown| origin.lines(shown, &self.theme, area.width.into(), area.height.into()));
        let summary = shown.map(|shown| origin.summary(&shown.trace));
        self.draw_list("Origin", &summary.unwrap_or_default(), &lines.unwrap_or_default(), buffer);
        self.dim_if_stale(self.layout.list, buffer);
    }
}
