//! The keys of the line: what goes to the line editor, what it asks for in return, and what it has to show.

use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::{
    buffer::Buffer,
    layout::Position,
    text::{Line, Span},
    widgets::Widget as _,
};

use super::{
    App, Exit,
    actions::{ASK, CLEAR_LINE, LINE_DOWN, LINE_UP, QUIT, REPAINT},
};
use crate::{
    edit::{
        Request, Widget,
        expansion::{Answer, Expansion},
    },
    session::{self, Context},
    tui::{editor::stand_in, keys::Action},
};

/// How long Esc waits to be the start of a sequence. zsh waits for ever, but here Esc also means "back".
const ESCAPE_PATIENCE: Duration = Duration::from_millis(750);

impl App {
    pub(super) fn take_context(&mut self, context: Context) {
        self.editor.core.settings = (*context.editing).clone();
        self.shell.context = context;
    }

    /// Gives the editor a key that is the debugger's at other times, and tells whether it did.
    pub(super) fn line_takes(&mut self, key: KeyEvent, action: &Action) -> bool {
        if !self.is_on_line() {
            return false;
        }
        self.end_key_sequence();
        let core = &self.editor.core;
        let takes = match () {
            _ if action == &LINE_UP => key.code == KeyCode::Up,
            _ if action == &ASK => key.code == KeyCode::Enter,
            _ if action == &LINE_DOWN && core.has_pending() && !core.is_on_last_row() => true,
            _ if action == &QUIT || action == &CLEAR_LINE => false,
            _ => core.is_in_the_middle() && key.code.as_char().is_some(),
        };
        if takes {
            self.press_on_line(key);
        } else if action != &CLEAR_LINE {
            self.editor.core.conclude();
        }
        takes
    }

    pub(super) fn press_on_line(&mut self, key: KeyEvent) {
        use KeyCode::{BackTab, Down, Enter, Esc, Tab, Up};
        let is_astray = !self.is_on_line() && matches!(key.code, Enter | Esc | Tab | BackTab | Up | Down);
        let Some(bytes) = self.editor.bytes_of(key).filter(|_| !is_astray) else { return };
        self.editor.core.feed_whole_key(&bytes);
        self.run_editor();
    }

    pub(super) fn run_widget(&mut self, widget: Widget) {
        self.edit(|editor| editor.core.run(widget));
        self.run_editor();
    }

    /// Lets the editor use the keys that it has.
    pub(super) fn run_editor(&mut self) {
        let was_on_line = self.is_on_line();
        loop {
            let mut request = None;
            self.edit(|editor| request = editor.core.advance());
            match request {
                None => break,
                Some(Request::Beep) => {}
                Some(Request::Accept) => {
                    // The rest of a `bindkey -s` string must not answer the question.
                    self.editor.core.take_keys();
                    return ASK.run(self);
                }
                Some(Request::Abort) => CLEAR_LINE.run(self),
                Some(Request::EndOfInput) if was_on_line => self.exit = Some(Exit::Quit),
                Some(Request::EndOfInput) => {}
                Some(Request::ClearScreen) => REPAINT.run(self),
                Some(Request::Complete(how)) => self.complete(how),
                Some(Request::Expand(_)) if self.hides_preview() => {}
                Some(Request::Expand(kind)) => return self.expand(kind),
            }
        }
        let patience = self.editor.core.patience().or(self.has_lone_escape().then_some(ESCAPE_PATIENCE));
        self.key_deadline = patience.and_then(|patience| Instant::now().checked_add(patience));
    }

    fn has_lone_escape(&self) -> bool {
        self.editor.core.has_keys() && self.editor.core.unfinished() == "^["
    }

    pub(super) fn keep_keys_current(&mut self) {
        if self.until_key_timeout().is_some_and(|left| left.is_zero()) {
            self.end_key_sequence();
            if self.has_lone_escape() {
                self.editor.core.take_keys();
                self.key_deadline = None;
            }
        }
    }

    fn expand(&mut self, kind: Expansion) {
        let question = self.editor.core.expansion_question(kind);
        self.shell.send(session::Request::ExpandWord(question.clone()));
        (self.expanding, self.key_deadline) = (Some(question), None);
    }

    pub(super) fn expanded(&mut self, answer: Answer) {
        let Some(question) = self.expanding.take() else { return };
        self.edit(|editor| editor.core.take_expansion(&question, answer));
        // The question has ended any preview that was running.
        self.ask_for_preview();
        self.run_editor();
        let typed_ahead = std::mem::take(&mut self.typed_ahead);
        self.replay(typed_ahead);
    }

    pub(super) fn until_key_timeout(&self) -> Option<Duration> {
        self.key_deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Takes the keys so far for all of their sequence, if they could be.
    pub(super) fn end_key_sequence(&mut self) {
        if self.key_deadline.take().is_some() {
            self.editor.core.time_out();
            self.run_editor();
        }
    }

    /// Draws, under the line, what the editor asks or says, and its mode. Gives the cursor's place in a question.
    pub(super) fn draw_editor_state(&self, buffer: &mut Buffer) -> Option<Position> {
        let (core, area, theme) = (&self.editor.core, self.layout.remark, &self.theme);
        if !self.is_on_line() || area.is_empty() {
            return None;
        }
        let visible = |text: &str| text.chars().map(stand_in).collect::<String>();
        let question = core.question().map(|question| Span::styled(visible(&question), theme.accent));
        let asked = question.as_ref().map(|question| u16::try_from(question.width()).unwrap_or(u16::MAX));
        let gap = question.is_some().then(|| Span::from("   "));
        let message = core.message().map(|message| Span::styled(visible(message), theme.unknown));
        let said: Line = question.into_iter().chain(gap).chain(message).collect();
        if !said.spans.is_empty() {
            buffer.set_string(area.x, area.y, " ".repeat(area.width.into()), theme.base);
            said.render(area, buffer);
        }
        let state = format!("{} {}", core.unfinished(), core.mode_name().unwrap_or_default());
        if !state.trim().is_empty() {
            Line::from(Span::styled(format!(" {}", state.trim()), theme.muted))
                .right_aligned()
                .render(area, buffer);
        }
        asked.map(|width| Position::new(area.x + width.min(area.width - 1), area.y))
    }
}
