//! Completion on the line: asking the shell, and the keys of the menu.

use std::time::{Duration, Instant};

use crossterm::event::{
    KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
};

use super::{App, actions::QUIT};
use crate::{
    complete::{Answer, Asked, Completing, MenuKey},
    edit::Completion,
    session::Request,
    tui::{
        events::Input,
        keys::{self, Action, Place, ctrl, key, when},
        panes::menu::MenuPane,
    },
};

/// How long keys that were typed after Tab wait for its answer. Then they go ahead without it.
const PATIENCE: Duration = Duration::from_millis(400);

#[rustfmt::skip]
pub static ACTIONS: &[&Action] = {
    use KeyCode::{BackTab, Down, Enter, Esc, Left, PageDown, PageUp, Right, Tab, Up};
    &[
        &Action::new("menu-next", &[key(Tab), key(Right)], "Put the next completion on the line; typing narrows them", |app| app.act_on_menu(MenuKey::Next))
            .hinted(|app| when(app.completions.count() > 0, "pick")),
        &Action::new("menu-previous", &[key(BackTab), key(Left)], "Put the one before on the line", |app| app.act_on_menu(MenuKey::Previous)),
        &Action::new("menu-down", &[key(Down)], "Pick the completion below", |app| app.act_on_menu(MenuKey::Down)),
        &Action::new("menu-up", &[key(Up)], "Pick the completion above", |app| app.act_on_menu(MenuKey::Up)),
        &Action::new("menu-page-down", &[key(PageDown)], "Go down a page of completions", |app| app.act_on_menu(MenuKey::PageDown)),
        &Action::new("menu-page-up", &[key(PageUp)], "Go up a page of completions", |app| app.act_on_menu(MenuKey::PageUp)),
        &Action::new("menu-accept", &[key(Enter)], "Keep the picked or only completion, and close the menu", |app| app.act_on_menu(MenuKey::Accept))
            .hinted(|app| when(app.completions.has_one_to_accept(), "accept")),
        &Action::new("menu-close", &[key(Esc), ctrl('c')], "Close the menu, and put back what was typed", |app| app.act_on_menu(MenuKey::Close))
            .hinted(|_| "close"),
    ]
};

#[derive(Default)]
pub struct Completions {
    core: Completing,
    /// With its ticket, and when it was asked.
    asked: Option<(Asked, u64, Instant)>,
    waiting: Vec<Input>,
}

impl Completions {
    fn count(&self) -> usize {
        self.core.menu().map_or(0, |menu| menu.answer.candidates.len())
    }

    fn has_one_to_accept(&self) -> bool {
        self.count() == 1 || self.core.menu().is_some_and(|menu| menu.picked.is_some())
    }
}

fn typed(key: KeyEvent) -> Option<char> {
    key.code.as_char().filter(|_| (key.modifiers - KeyModifiers::SHIFT).is_empty())
}

impl App {
    pub(super) fn complete(&mut self, how: Completion) {
        if self.hides_preview() || self.script().is_some() {
            return;
        }
        let asked = self.with_completion(|core, editor| core.request(how, editor));
        self.ask_for_completion(asked);
    }

    fn with_completion<T: Default>(
        &mut self,
        work: impl FnOnce(&mut Completing, &mut crate::edit::Editor) -> T,
    ) -> T {
        let (mut core, mut result) = (std::mem::take(&mut self.completions.core), T::default());
        self.edit(|editor| result = work(&mut core, &mut editor.core));
        self.completions.core = core;
        result
    }

    fn ask_for_completion(&mut self, asked: Option<Asked>) {
        let Some(asked) = asked else { return };
        let ticket = self.preview.next_ticket();
        self.shell.send(Request::Complete { ticket, question: asked.question.clone() });
        self.completions.asked = Some((asked, ticket, Instant::now()));
    }

    pub(super) fn completed(&mut self, ticket: u64, answer: Answer) {
        let Some((asked, ..)) = self.completions.asked.take_if(|(_, own, _)| *own == ticket) else { return };
        self.notice = self.with_completion(|core, editor| core.receive(&asked, answer, editor));
        // The question has ended any preview that was running.
        self.ask_for_preview();
        self.release_waiting_keys();
    }

    fn release_waiting_keys(&mut self) {
        let waiting = std::mem::take(&mut self.completions.waiting);
        self.replay(waiting);
    }

    fn give_up_completion(&mut self) {
        self.completions.core.close();
        if self.completions.asked.take().is_some_and(|(_, ticket, _)| self.preview.is_latest(ticket)) {
            self.ask_for_preview();
        }
    }

    /// Brings the menu up to date with the line, which a key or the shell may have changed.
    pub(super) fn keep_menu_current(&mut self) {
        if !self.is_on_line() {
            self.give_up_completion();
            return self.release_waiting_keys();
        }
        let asked = self.completions.core.follow(&self.editor.core);
        self.ask_for_completion(asked);
        let is_lost =
            self.completions.asked.as_ref().is_some_and(|(_, ticket, _)| !self.preview.is_latest(*ticket));
        if is_lost || self.until_keys_go_ahead().is_some_and(|left| left.is_zero()) {
            self.give_up_completion();
            self.release_waiting_keys();
        }
    }

    pub(super) fn is_completing(&self) -> bool {
        self.completions.asked.is_some()
    }

    pub(super) fn until_keys_go_ahead(&self) -> Option<Duration> {
        let (.., since) = self.completions.asked.as_ref().filter(|_| !self.completions.waiting.is_empty())?;
        Some(PATIENCE.saturating_sub(since.elapsed()))
    }

    /// Tells whether the input was the menu's, or has to wait for the shell's answer.
    pub(super) fn menu_takes(&mut self, input: &Input) -> bool {
        if !self.is_on_line() {
            return false;
        }
        self.keep_menu_current();
        match input {
            _ if self.waits_for_completion(input) => self.completions.waiting.push(input.clone()),
            Input::Key(key) if key.kind != KeyEventKind::Release => return self.press_in_menu(*key),
            Input::Mouse(mouse) => return self.point_at_menu(*mouse),
            _ => return false,
        }
        true
    }

    fn waits_for_completion(&self, input: &Input) -> bool {
        let Some((asked, ..)) = &self.completions.asked else { return false };
        let Some(key) = input.as_key_event() else { return matches!(input, Input::Paste(_)) };
        let narrows = typed(key).is_some() || key.code == KeyCode::Backspace;
        let goes_ahead = narrows && asked.is_narrowing() && self.completions.waiting.is_empty();
        !goes_ahead && (typed(key).is_some() || keys::action_at(Place::Line, key) != Some(&QUIT))
    }

    fn press_in_menu(&mut self, key: KeyEvent) -> bool {
        let menu = self.completions.core.menu().filter(|_| !self.editor.core.is_in_the_middle());
        match (menu, keys::action_at(Place::Menu, key).filter(|_| typed(key).is_none())) {
            // Until something is picked, these move the cursor.
            (Some(menu), _)
                if menu.picked.is_none() && matches!(key.code, KeyCode::Left | KeyCode::Right) =>
            {
                false
            }
            (Some(_), Some(action)) => {
                action.run(self);
                true
            }
            _ => {
                let typed = typed(key).or((key.code == KeyCode::Enter).then_some('\n'));
                typed
                    .into_iter()
                    .for_each(|typed| self.with_completion(|core, editor| core.before_typing(typed, editor)));
                false
            }
        }
    }

    fn act_on_menu(&mut self, key: MenuKey) {
        let Some(page) = self.menu_pane().map(|pane| pane.page()) else { return };
        self.notice = None;
        self.with_completion(|core, editor| core.press(key, page, editor));
    }

    fn point_at_menu(&mut self, mouse: MouseEvent) -> bool {
        let at = Position::new(mouse.column, mouse.row);
        let Some(pane) = self.menu_pane().filter(|pane| pane.area.contains(at)) else { return false };
        match (mouse.kind, pane.entry_at(at)) {
            _ if self.completions.asked.is_some() => {}
            (MouseEventKind::ScrollDown, _) => self.act_on_menu(MenuKey::Down),
            (MouseEventKind::ScrollUp, _) => self.act_on_menu(MenuKey::Up),
            (MouseEventKind::Down(MouseButton::Left), Some(index)) => {
                self.with_completion(|core, editor| core.choose(index, editor))
            }
            _ => {}
        }
        true
    }

    /// It lies over the panes under the line.
    fn menu_pane(&self) -> Option<MenuPane<'_>> {
        let (top, screen) = (self.layout.remark.bottom(), self.layout.screen);
        let bottom = screen.bottom().saturating_sub(self.layout.footer.height);
        let room = Rect { y: top, height: bottom.saturating_sub(top), ..screen };
        Some(MenuPane::new(self.completions.core.menu()?, &self.theme, room))
    }

    pub(super) fn draw_menu(&self, buffer: &mut Buffer) {
        self.menu_pane().into_iter().for_each(|pane| pane.draw(buffer));
    }

    pub(super) fn has_menu(&self) -> bool {
        self.completions.core.menu().is_some()
    }
}
