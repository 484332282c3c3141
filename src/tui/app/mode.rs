//! What the debugger is working on. A mode owns the top of the screen, and says which actions make sense.

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
};

use super::{App, layout::Layout, learn::Learning, script::Script};

pub enum Mode {
    Line,
    Script(Box<Script>),
    Lesson(Box<Learning>),
}

impl Mode {
    pub fn script_mut(&mut self) -> Option<&mut Script> {
        if let Self::Script(script) = self { Some(script) } else { None }
    }

    pub fn learning_mut(&mut self) -> Option<&mut Learning> {
        if let Self::Lesson(learning) = self { Some(learning) } else { None }
    }
}

impl App {
    pub(super) fn script(&self) -> Option<&Script> {
        if let Mode::Script(script) = &self.mode { Some(script) } else { None }
    }

    pub(super) fn learning(&self) -> Option<&Learning> {
        if let Mode::Lesson(learning) = &self.mode { Some(learning) } else { None }
    }

    /// Whether there is a line to type on.
    pub(super) fn has_line(&self) -> bool {
        self.runs_lines() || self.has_open_task()
    }

    /// A script runs its own commands, and in a lesson nothing runs.
    pub(super) fn runs_lines(&self) -> bool {
        matches!(self.mode, Mode::Line)
    }

    pub(super) fn has_terminal(&self) -> bool {
        self.learning().is_none()
    }

    /// Nothing shows a line's result while a lesson asks for it.
    pub(super) fn shows_preview(&self) -> bool {
        !self.hides_preview()
    }

    pub(super) fn has_shell(&self) -> bool {
        self.script().is_none_or(|script| !script.has_ended())
    }

    pub(super) fn settle_mode(&mut self) {
        match self.mode {
            Mode::Line => {}
            Mode::Script(_) => self.keep_script_current(),
            Mode::Lesson(_) => self.keep_lesson_current(),
        }
    }

    /// Takes the mode's rows from `rest`.
    pub(super) fn arrange_mode(&self, layout: &mut Layout, rest: &mut Rect) {
        match &self.mode {
            Mode::Line => self.arrange_line(layout, rest),
            Mode::Script(script) => self.arrange_script(script, layout, rest),
            Mode::Lesson(_) => self.arrange_lesson(layout, rest),
        }
    }

    /// Gives the place of the cursor on the line.
    pub(super) fn draw_mode(&self, buffer: &mut Buffer) -> Option<Position> {
        match &self.mode {
            Mode::Line => self.draw_header(buffer),
            Mode::Script(script) => self.draw_script(script, buffer),
            Mode::Lesson(learning) => self.draw_lesson(learning, buffer),
        }
        self.draw_line(buffer)
    }
}
