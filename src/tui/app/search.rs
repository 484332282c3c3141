//! The bodies that have a field to type in: the help, the state and the files of a glob.

use crossterm::event::KeyEvent;
use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Position, Rect},
    text::Line,
    widgets::Widget,
};

use super::{App, layout::inset};
use crate::tui::{
    editor::{Edit, Editor},
    keys::{self, Action, Focus},
    panes::{bars, help},
    scroll::Scroll,
};

/// The field keeps this many columns before anything goes beside it.
const LEAST_FIELD: u16 = 16;

impl App {
    pub(super) fn is_searching(&self) -> bool {
        matches!(self.focus, Focus::Help | Focus::Files | Focus::State)
    }

    pub(super) fn press_in_search(&mut self, key: KeyEvent) {
        match keys::action(Focus::Line, key) {
            Some(Action::Edit(Edit::Undo)) => self.search(|field| field.apply(Edit::Undo)),
            Some(_) => {}
            None => self.search(|field| field.press_alone(key)),
        }
    }

    pub(super) fn search(&mut self, change: impl FnOnce(&mut Editor)) {
        change(&mut self.panes.search);
        self.panes.list = Scroll::default();
        self.panes.state.search(self.panes.search.text());
        self.panes.files.search(self.panes.search.text());
    }

    /// Gives the place of the cursor.
    pub(super) fn draw_search(&self, buffer: &mut Buffer) -> Option<Position> {
        let (theme, pane, files) = (&self.theme, self.layout.list, &self.panes.files);
        let [field, body] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(pane.content);
        if self.focus == Focus::State {
            self.draw_state(buffer);
            return self.draw_field("Search: ", "a name or a value", Line::default(), inset(field), buffer);
        }
        if self.focus == Focus::Files {
            bars::rule(files.title(theme), theme, pane.rule, buffer);
            files.draw(theme, body, buffer);
            return self.draw_field(
                "Find: ",
                "a path, or part of one",
                files.kinds(theme),
                inset(field),
                buffer,
            );
        }
        bars::rule(bars::title("Help", "", true, theme), theme, pane.rule, buffer);
        let lines =
            help::lines(&self.panes.search.text(), &self.editor.core, theme, inset(body).width.into());
        self.panes.list.draw(&lines, inset(body), buffer, theme.muted);
        let example = "a key, flag, modifier or qualifier: (j), :t, om, size";
        self.draw_field("Search: ", example, Line::default(), inset(field), buffer)
    }

    fn draw_field(
        &self,
        label: &str,
        example: &str,
        aside: Line,
        area: Rect,
        buffer: &mut Buffer,
    ) -> Option<Position> {
        let label = Line::styled(label, self.theme.strong);
        let [before, after] = [&label, &aside].map(|line| u16::try_from(line.width()).unwrap_or(u16::MAX));
        let after =
            if area.width.saturating_sub(before).saturating_sub(after) < LEAST_FIELD { 0 } else { after };
        let widths = [Constraint::Length(before), Constraint::Fill(1), Constraint::Length(after)];
        let [before, field, after] = Layout::horizontal(widths).areas(area);
        label.render(before, buffer);
        aside.render(after, buffer);
        if field.is_empty() {
            return None;
        }
        let cursor = self.panes.search.draw(None, field, buffer);
        if self.panes.search.is_empty() {
            Line::styled(example, self.theme.muted).render(field, buffer);
        }
        cursor.filter(|_| !self.panes.files.is_on_a_row())
    }
}
