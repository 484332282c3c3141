//! What keys and pastes do.

use crossterm::event::{KeyEvent, KeyEventKind};

use super::{App, Exit};
use crate::{
    edit::Widget,
    session::Request,
    tui::{
        editor::{Edit, Editor},
        events::Input,
        forward,
        keys::{self, Action, Focus},
        panes::steps::Move,
        scroll::{Motion, Scroll},
    },
};

impl App {
    pub(super) fn take_input(&mut self, input: Input) {
        self.settle_script_focus();
        self.live.note_key();
        match input {
            _ if self.defers_to_script(&input) => {}
            _ if self.menu_takes(&input) => {}
            _ if self.lesson_takes(&input) => {}
            _ if self.must_wait(&input) => self.typed_ahead.push(input),
            Input::Key(key) if key.kind != KeyEventKind::Release => self.press(key),
            Input::Paste(text) => self.paste(&text),
            Input::Mouse(mouse) => self.point(mouse),
            _ => {}
        }
    }

    /// Takes input that had to wait. An Enter in it was pressed before the question could be read,
    /// so it is no answer, and a `t` with more behind it is text.
    pub(super) fn replay(&mut self, typed_ahead: Vec<Input>) {
        let is_alone = typed_ahead.len() == 1;
        for input in typed_ahead {
            match self.action_of(&input).filter(|_| !self.must_wait(&input)) {
                Some(Action::Run) => self.question.note_burst(),
                Some(Action::Try) if !is_alone => {
                    let text = String::from_iter(input.as_key_event().and_then(|key| key.code.as_char()));
                    self.edit(|editor| editor.insert(&text));
                }
                _ => self.take_input(input),
            }
        }
    }

    fn must_wait(&self, input: &Input) -> bool {
        let escapes = matches!(self.action_of(input), Some(Action::Back | Action::Quit));
        let awaits_expansion = self.expanding.is_some() && self.action_of(input) != Some(Action::ClearLine);
        (awaits_expansion || (self.focus == Focus::Question && self.preview.is_waiting())) && !escapes
    }

    fn action_of(&self, input: &Input) -> Option<Action> {
        keys::action(self.focus, input.as_key_event()?)
    }

    fn press(&mut self, key: KeyEvent) {
        self.notice = None;
        let is_repeated = std::mem::take(&mut self.is_about_to_quit);
        match (keys::action(self.focus, key), self.focus) {
            // The program gets the first one, since Ctrl-Q also restarts output that Ctrl-S stopped.
            (Some(Action::Quit), Focus::Running) if !is_repeated => {
                self.is_about_to_quit = true;
                self.notice =
                    Some(format!("The line is still running. {} again quits.", keys::name_of(Action::Quit)));
                self.send_to_program(forward::key(key, self.panes.output.screen()));
            }
            (Some(action), _) if self.line_takes(key, action) => {}
            (Some(action), _) => self.act(action),
            (None, Focus::Running) => self.send_to_program(forward::key(key, self.panes.output.screen())),
            (None, _) if self.is_searching() => self.press_in_search(key),
            (None, _) if self.script.is_some() => self.press_in_script(key),
            (None, _) => match keys::action(Focus::Line, key) {
                Some(edit @ Action::Edit(_)) => self.act(edit),
                Some(Action::ClearLine) => {}
                _ => self.press_on_line(key),
            },
        }
    }

    fn paste(&mut self, text: &str) {
        if self.focus == Focus::Running {
            return self.send_to_program(forward::paste(text, self.panes.output.screen()));
        }
        // Terminals paste a newline as a carriage return.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        if self.is_searching() {
            return self.search(|field| field.insert(text.lines().next().unwrap_or_default()));
        }
        self.end_key_sequence();
        self.edit(|editor| editor.core.paste(text.as_bytes()));
    }

    pub(super) fn send_to_program(&mut self, bytes: Vec<u8>) {
        self.panes.output.scroll(Motion::Bottom);
        self.shell.type_in(bytes);
    }

    pub(super) fn act(&mut self, action: Action) {
        match action {
            _ if !self.allows(action) => {}
            Action::Toggle => self.toggle_what_if(),
            Action::EndWhatIf => self.end_what_if(),
            Action::Review => self.review_run(),
            Action::Script(key) => self.act_on_script(key),
            Action::Lesson(key) => self.act_on_lesson(key),
            _ if self.acts_on_run(action) => {}
            Action::Edit(edit) => {
                self.edit(|editor| editor.apply(edit));
                self.run_editor();
            }
            Action::Menu(key) => _ = self.act_on_menu(key),
            Action::Up => self.go_up(),
            Action::Down => self.go_down(),
            Action::ClearLine => {
                self.expanding = None;
                self.typed_ahead.clear();
                self.edit(|editor| editor.core.cancel());
            }
            Action::Step(to) => self.step(to),
            Action::Scroll(motion) => self.scroll(motion),
            Action::More => self.show_more(),
            Action::Pick => {
                let example = self.panes.examples.line();
                self.edit(|editor| editor.replace(example));
            }
            Action::AcceptHint => self.accept_hint(),
            Action::Ask => self.ask(),
            Action::Run => self.answer(),
            Action::Try => self.try_line(),
            Action::TrialSteps => self.go_to_trial_steps(),
            Action::Live => self.toggle_live(),
            Action::Evaluate => {
                self.end_what_if();
                self.uncover_preview();
                self.question.wants_evaluation = true;
            }
            Action::Go(focus) => self.go(if self.focus == focus { Focus::Line } else { focus }),
            Action::Back => self.go(Focus::Line),
            Action::Browse(action) => self.browse(action),
            Action::AllRules => self.panes.all_rules ^= true,
            Action::ShowOrigin => self.toggle_origin(),
            Action::Choose(choice) => self.choose_origin(choice),
            Action::Save => self.ask_to_save(),
            Action::Expand => self.ask_to_expand(),
            Action::Copy => self.copy(),
            Action::Zoom => self.panes.output.is_zoomed ^= true,
            Action::Repaint => self.repaint(),
            Action::Quit => self.exit = Some(Exit::Quit),
        }
    }

    fn go(&mut self, focus: Focus) {
        self.focus = focus;
        self.panes.list = Scroll::default();
        self.search(|field| *field = Editor::default());
        self.typed_ahead.clear();
    }

    fn go_up(&mut self) {
        match self.focus {
            Focus::Examples if !self.panes.examples.go(true) => self.go(Focus::Line),
            Focus::Line => self.run_widget(Widget::UpLineOrHistory),
            _ => {}
        }
    }

    fn go_down(&mut self) {
        if self.focus == Focus::Examples {
            self.panes.examples.go(false);
        } else if self.editor.is_empty() {
            self.go(Focus::Examples);
        } else if self.editor.core.is_on_last_row() {
            self.enter_pipes_or(Self::enter_steps);
        } else {
            self.run_widget(Widget::DownLine);
        }
    }

    pub(super) fn enter_steps(&mut self) {
        let has_steps =
            self.preview.shown.as_ref().is_some_and(|shown| self.panes.steps.go(shown, Move::First));
        self.focus = if has_steps || self.preview.is_waiting() { Focus::Steps } else { Focus::Line };
    }

    fn step(&mut self, to: Move) {
        let moved = self.preview.shown.as_ref().is_some_and(|shown| self.panes.steps.go(shown, to));
        self.panes.detail = Scroll::default();
        if !moved && to == Move::Back {
            self.enter_pipes_or(|app| app.go(Focus::Line));
        }
    }

    fn scroll(&mut self, motion: Motion) {
        match self.focus {
            Focus::Running | Focus::Output => self.panes.output.scroll(motion),
            Focus::Line | Focus::Source if self.editor.is_empty() => self.panes.output.scroll(motion),
            Focus::Pipes => self.move_in_pipes(motion),
            Focus::Line if !self.layout.pipes.is_empty() => _ = self.panes.pipes.go(motion),
            Focus::Line | Focus::Source | Focus::Steps | Focus::Examples => self.panes.detail.go(motion),
            Focus::Files => self.panes.files.go(motion),
            Focus::Origin => self.scroll_origin(motion),
            Focus::State => self.panes.state.go(motion, self.layout.list.content.height.into()),
            Focus::Arguments | Focus::Question | Focus::Help => self.panes.list.go(motion),
            Focus::Lessons | Focus::Task | Focus::Menu => {}
        }
    }

    fn accept_hint(&mut self) {
        let Some(fix) = self.preview.hints.fix_for(&self.editor.text()).map(String::from) else { return };
        self.typed_ahead.clear();
        self.edit(|editor| editor.replace(&fix));
        self.notice = Some(format!("Fixed. {} undoes it.", keys::name_of(Action::Edit(Edit::Undo))));
    }

    fn show_more(&mut self) {
        match self.preview.deepen() {
            true => self.ask_for_preview(),
            false => self.notice = Some("This is all the detail that the debugger keeps.".into()),
        }
    }

    /// Previews once more even if the line has not changed, because the files may have.
    fn ask(&mut self) {
        if !self.editor.text().trim().is_empty() {
            self.question.restart();
            self.question.follows_other_view = self.panes.state.what_if.is_on() || self.runs.shown.is_some();
            self.end_what_if();
            self.focus = Focus::Question;
            self.panes.list = Scroll::default();
            self.ask_for_preview();
        }
    }

    pub(super) fn run(&mut self) {
        let line = self.editor.text();
        self.panes.output.begin(&line);
        self.shell.send(Request::Run(line));
        self.go(Focus::Running);
    }

    fn repaint(&mut self) {
        #[cfg(debug_assertions)]
        assert!(std::env::var_os("ZSTEP_TEST_PANIC").is_none(), "the panic that a test asked for");
        self.wants_repaint = true;
        self.ask_for_preview();
    }
}
