//! What clicks and the wheel do.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{App, layout::Body};
use crate::tui::{
    forward,
    keys::{Action, Focus},
    panes::steps::Move,
    scroll::{Motion, Scroll},
};

const WHEEL_ROWS: usize = 3;

impl App {
    pub(super) fn point(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        if let Some(bytes) = self.for_program(mouse.kind, at) {
            return self.send_to_program(bytes);
        }
        match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) if self.focus != Focus::Running => self.click(at),
            MouseEventKind::ScrollUp => self.turn_wheel(at, Motion::Up, Move::Back),
            MouseEventKind::ScrollDown => self.turn_wheel(at, Motion::Down, Move::Forward),
            _ => {}
        }
    }

    /// As in other terminals, the wheel is the arrow keys to a full-screen program that ignores the mouse.
    fn for_program(&self, kind: MouseEventKind, at: Position) -> Option<Vec<u8>> {
        let (area, screen) = (self.layout.output.content, self.panes.output.screen());
        if self.focus != Focus::Running || !area.contains(at) {
            return None;
        }
        let arrow = match kind {
            MouseEventKind::ScrollUp => Some(KeyCode::Up),
            MouseEventKind::ScrollDown => Some(KeyCode::Down),
            _ => None,
        };
        let as_arrow =
            || arrow.filter(|_| screen.alternate_screen()).map(|key| forward::key(key.into(), screen));
        forward::mouse(kind, Position::new(at.x - area.x, at.y - area.y), screen).or_else(as_arrow)
    }

    fn click(&mut self, at: Position) {
        let layout = &self.layout;
        let (line, steps, list) = (layout.line, layout.steps.content, layout.list.content);
        if line.contains(at) {
            self.edit(|editor| editor.click(at, line));
        } else if let Some(shown) = self.preview.shown.as_ref().filter(|_| steps.contains(at)) {
            self.panes.steps.click(shown, usize::from(at.y - steps.y));
            self.panes.detail = Scroll::default();
            self.focus = Focus::Steps;
        } else if layout.pipes.contains(at) {
            self.panes.pipes.click(at, layout.pipes);
            self.focus = Focus::Pipes;
        } else if self.focus == Focus::Files && list.contains(at) && at.y > list.y {
            self.panes.files.click(usize::from(at.y - list.y - 1));
        } else if self.focus == Focus::State && list.contains(at) {
            self.click_state(at);
        } else if layout.source.content.contains(at) {
            self.click_source(at);
        } else if layout.arguments.content.contains(at) {
            self.act(Action::Go(Focus::Arguments));
        } else if layout.body == Body::Steps && layout.output.content.contains(at) {
            self.act(Action::Go(Focus::Output));
        } else if layout.body == Body::Examples
            && list.contains(at)
            && self.panes.examples.click(usize::from(at.y - list.y), list)
        {
            self.act(Action::Pick);
        }
    }

    fn turn_wheel(&mut self, at: Position, motion: Motion, step: Move) {
        match self.preview.shown.as_ref().filter(|_| self.layout.steps.content.contains(at)) {
            Some(shown) => {
                self.panes.steps.go(shown, step);
                self.panes.detail = Scroll::default();
                self.focus = Focus::Steps;
            }
            None if self.layout.pipes.contains(at) => {
                self.panes.pipes.turn_wheel(at, self.layout.pipes, motion);
                self.focus = Focus::Pipes;
            }
            None => (0..WHEEL_ROWS).for_each(|_| self.act(Action::Scroll(motion))),
        }
    }
}
