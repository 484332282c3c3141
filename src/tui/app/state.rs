//! The state pane's part of the debugger: its keys, its requests, and the what-if.

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::{Line, Span},
    widgets::Widget,
};

use super::App;
use crate::{
    explain::what_if,
    session::Request,
    trace::state::{Change, WhatIf},
    tui::{
        keys::{self, Action, Focus},
        panes::bars,
        text::{clip, draw_lines},
    },
};

impl App {
    pub(super) fn toggle_what_if(&mut self) {
        match self.panes.state.take_change() {
            Some(Change::Set(option, _)) if !option.can_be_supposed() => {
                self.notice =
                    Some(format!("{} tells how the shell was started, and cannot be tried.", option.name()));
            }
            Some(change) => self.suppose(self.panes.state.what_if.toggled(change)),
            None => {}
        }
    }

    pub(super) fn end_what_if(&mut self) {
        if self.panes.state.what_if.is_on() {
            self.suppose(WhatIf::default());
        }
    }

    fn suppose(&mut self, what_if: WhatIf) {
        self.shell.send(Request::Suppose(what_if.clone()));
        (self.panes.state.what_if, self.panes.state.survey) = (what_if, None);
        self.ask_for_preview();
    }

    /// While the pane is open, each preview is followed by a survey. It waits for the preview, since a
    /// request ends the one before.
    pub(super) fn keep_state_current(&mut self) {
        if self.focus != Focus::State {
            self.surveyed = None;
            return self.panes.state.reset();
        }
        let ticket = self.preview.ticket();
        if self.preview.is_waiting() || self.surveyed.replace(ticket) == Some(ticket) {
            return;
        }
        let shown = self.preview.shown.as_ref().filter(|_| self.preview.missing.is_none());
        let reads = shown.map(|shown| shown.trace.reads.clone()).unwrap_or_default();
        (self.panes.state.reads, self.panes.state.survey) = (reads.clone(), None);
        self.shell.send(Request::Survey { ticket, line: self.editor.text(), reads });
    }

    /// Takes over the header if a what-if is on, and tells whether one is.
    pub(super) fn draw_what_if(&self, buffer: &mut Buffer) -> bool {
        let (what_if, theme, area) = (&self.panes.state.what_if, &self.theme, self.layout.header);
        if what_if.is_on() {
            let label = Span::styled(" WHAT-IF ", theme.unknown.reversed().bold());
            let note = format!("  a run ignores this; {} ends it", keys::name_of(Action::EndWhatIf));
            let room = usize::from(area.width).saturating_sub(label.width() + note.len());
            let changes = Span::styled(clip(&format!(" {}", what_if::changes(what_if)), room), theme.unknown);
            Line::from(vec![label, changes, Span::styled(note, theme.muted)]).render(area, buffer);
        }
        what_if.is_on()
    }

    pub(super) fn draw_state(&self, buffer: &mut Buffer) {
        let (theme, state, below) = (&self.theme, &self.panes.state, self.layout.detail);
        let note = if self.script.is_some() { "before this command" } else { "before this line" };
        bars::rule(bars::title("State", note, true, theme), theme, self.layout.list.rule, buffer);
        state.draw(theme, self.state_rows(), buffer);
        let (title, lines) = state.detail(theme, below.text().width.into(), below.text().height.into());
        bars::rule(bars::title(&title, "", false, theme), theme, below.rule, buffer);
        draw_lines(&lines, below.text(), buffer);
    }

    pub(super) fn click_state(&mut self, at: Position) {
        let area = self.state_rows();
        if let Some(row) = at.y.checked_sub(area.y) {
            self.panes.state.click(row.into(), area.height.into());
        }
    }

    /// Below the search field.
    fn state_rows(&self) -> Rect {
        let area = self.layout.list.content;
        Rect { y: area.y + 1, height: area.height.saturating_sub(1), ..area }
    }
}
