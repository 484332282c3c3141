//! A place to type that is not the command line: a search field, or the setup.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
    text::Span,
    widgets::Widget,
};
use tui_textarea::{CursorRenderMode, TextArea};

use super::{
    events::Input,
    text::{clip, draw_lines, wrap},
    theme::Theme,
};
use crate::explain::display;

/// In bytes. The text area counts its rows and columns in 16 bits.
const LONGEST: usize = 16_000;

pub struct Field {
    area: TextArea<'static>,
    has_rows: bool,
}

impl Default for Field {
    fn default() -> Self {
        let mut area = TextArea::default();
        area.set_cursor_line_style(Style::new());
        area.set_cursor_render_mode(CursorRenderMode::Hidden);
        area.set_selection_style(Style::new().reversed());
        area.set_hard_tab_indent(true);
        area.set_tab_length(2);
        Self { area, has_rows: false }
    }
}

impl Field {
    pub fn with_rows() -> Self {
        Self { has_rows: true, ..Self::default() }
    }

    pub fn text(&self) -> String {
        self.area.lines().join("\n")
    }

    pub fn rows(&self) -> usize {
        self.area.lines().len()
    }

    /// Tells whether the text changed. Input that would make it too long is not taken.
    pub fn take(&mut self, input: &Input) -> bool {
        let before = self.text();
        match input {
            Input::Key(key) => self.press(*key),
            Input::Paste(text) => self.paste(text),
            _ => {}
        }
        if self.text().len() > LONGEST {
            self.area.undo();
        }
        self.text() != before
    }

    fn press(&mut self, key: KeyEvent) {
        let is_control = key.modifiers == KeyModifiers::CONTROL;
        match key.code {
            KeyCode::Char('m' | 'j') if is_control => self.press(KeyCode::Enter.into()),
            KeyCode::Enter if !self.has_rows => {}
            // As on the command line. The text area has undo on Ctrl-U.
            KeyCode::Char('u') if is_control => _ = self.area.delete_line_by_head(),
            KeyCode::Char('z') if is_control => _ = self.area.undo(),
            KeyCode::Char(character) if display::is_unseen(character) => {}
            _ => _ = self.area.input(key),
        }
    }

    /// What cannot be seen is left out, since the text area would hide it or pass it to the terminal.
    fn paste(&mut self, text: &str) {
        // Terminals paste a newline as a carriage return.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let text = if self.has_rows { &text } else { text.lines().next().unwrap_or_default() };
        self.area.insert_str(text.replace(|it| !"\n\t".contains(it) && display::is_unseen(it), ""));
    }

    /// Gives the place of the cursor. An empty field shows the `example`.
    pub fn draw(&self, example: &str, theme: &Theme, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        if area.is_empty() {
            return None;
        } else if self.area.is_empty() {
            draw_lines(&wrap(example, theme.muted, area.width.into()), area, buffer);
            return Some(area.as_position());
        }
        buffer.set_style(area, theme.code);
        self.area.render(area, buffer);
        self.area.rendered_cursor_position()
    }

    /// As [`Field::draw`], after a label.
    pub fn draw_after(
        &self,
        (label, example): (&str, &str),
        theme: &Theme,
        area: Rect,
        buffer: &mut Buffer,
    ) -> Option<Position> {
        let label = Span::styled(clip(label, usize::from(area.width) * 3 / 5) + ": ", theme.strong);
        let width = u16::try_from(label.width()).unwrap_or(u16::MAX).min(area.width);
        label.render(area, buffer);
        self.draw(example, theme, Rect { x: area.x + width, width: area.width - width, ..area }, buffer)
    }
}
