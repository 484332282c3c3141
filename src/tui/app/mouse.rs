//! What clicks and the wheel do.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{
    App,
    views::{Id, running},
};
use crate::tui::scroll::Motion;

const WHEEL_ROWS: usize = 3;

fn found(areas: &[(Id, Rect)], at: Position) -> Option<(Id, Rect)> {
    areas.iter().copied().find(|(_, area)| area.contains(at))
}

impl App {
    pub(super) fn point(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            kind if running::takes_mouse(self, kind, at) => {}
            MouseEventKind::Down(MouseButton::Left) if !self.is_in(Id::Running) => self.click(at),
            MouseEventKind::ScrollUp => self.turn_wheel(at, Motion::Up),
            MouseEventKind::ScrollDown => self.turn_wheel(at, Motion::Down),
            _ => {}
        }
    }

    fn click(&mut self, at: Position) {
        let (layout, line) = (&self.layout, self.layout.line);
        if line.contains(at) {
            self.edit(|editor| editor.click(at, line));
        } else if let Some((id, _)) = found(&layout.tabs, at) {
            self.pick(id);
        } else if let Some((id, area)) = found(&layout.views, at) {
            if !self.is_in(id) {
                self.open(id);
            }
            (id.view().click)(self, at, area);
        } else if layout.source.content.contains(at) {
            self.click_source(at);
        } else if layout.arguments.content.contains(at) {
            self.pick(Id::Arguments);
        } else if layout.tail.content.contains(at) {
            self.open(Id::History);
        }
    }

    fn turn_wheel(&mut self, at: Position, motion: Motion) {
        match found(&self.layout.views, at).map(|(id, area)| (id.view(), id.view().wheel, area)) {
            Some((_, Some(wheel), area)) => wheel(self, motion, at, area),
            Some((view, ..)) => (0..WHEEL_ROWS).for_each(|_| (view.scroll)(self, motion)),
            None => (0..WHEEL_ROWS).for_each(|_| self.scroll(motion)),
        }
    }
}
