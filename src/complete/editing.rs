//! Completion for a line editor: the debugger, `vared` and the interactive shell all go through here.

use super::{
    Answer, Question,
    menu::{Completer, Intent, Menu, Splice, Step},
};
use crate::edit::{Completion, Editor, Widget};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuKey {
    Next,
    Previous,
    Down,
    Up,
    PageDown,
    PageUp,
    Accept,
    Close,
}

/// A question that is with the shell.
pub struct Asked {
    pub question: Question,
    intent: Intent,
}

#[derive(Default)]
pub struct Completing {
    completer: Completer,
    /// The line and the cursor as completion left them.
    seen: (Vec<u8>, usize),
    /// The line is a value, as in `vared`, and no command.
    is_value: bool,
}

impl Asked {
    pub fn is_narrowing(&self) -> bool {
        self.intent == Intent::Narrow
    }
}

impl Completing {
    pub fn of_value(is_value: bool) -> Self {
        Self { is_value, ..Self::default() }
    }

    pub fn menu(&self) -> Option<&Menu> {
        self.completer.menu.as_ref()
    }

    pub fn close(&mut self) {
        self.completer = Completer::default();
    }

    /// Serves a completion widget. Gives a question if the open menu is not enough for it.
    pub fn request(&mut self, how: Completion, editor: &mut Editor) -> Option<Asked> {
        let is_open = self.menu().is_some() && self.is_current(editor);
        let splice = match how {
            Completion::List if is_open => None,
            Completion::Insert | Completion::Menu if is_open => self.completer.step(Step::Next),
            Completion::MenuBack if is_open => self.completer.step(Step::Previous),
            Completion::AcceptAndMenu if is_open => self.completer.accept_and_go_on(),
            Completion::Insert => return self.ask(Intent::Insert, editor),
            Completion::List => return self.ask(Intent::List, editor),
            Completion::Menu | Completion::AcceptAndMenu => return self.ask(Intent::PickFirst, editor),
            Completion::MenuBack => return self.ask(Intent::PickLast, editor),
        };
        self.apply(splice, editor);
        None
    }

    fn ask(&mut self, intent: Intent, editor: &Editor) -> Option<Asked> {
        self.seen = (editor.text(), editor.cursor());
        let (mut line, cursor) = (String::from_utf8(editor.text()).ok()?, editor.cursor());
        let widget = editor.last_widget();
        if widget == Some(Widget::ExpandOrCompletePrefix) {
            line.truncate(cursor);
        }
        let expands = matches!(
            widget,
            Some(Widget::ExpandOrComplete | Widget::ExpandOrCompletePrefix | Widget::MenuExpandOrComplete)
        );
        Some(Asked { question: Question { line, cursor, expands, is_value: self.is_value }, intent })
    }

    /// Gives a sentence for the user if there is something to say and no menu to say it in.
    pub fn receive(&mut self, asked: &Asked, answer: Answer, editor: &mut Editor) -> Option<String> {
        if !self.is_current(editor) {
            return None;
        }
        let is_empty = answer.candidates.is_empty() && !asked.is_narrowing();
        let remark =
            answer.warnings.first().cloned().or_else(|| is_empty.then(|| "No completions here.".into()));
        let splice = self.completer.receive(&asked.question, answer, asked.intent);
        self.apply(splice, editor);
        remark.filter(|_| self.menu().is_none())
    }

    /// A page of the menu has `rows` of `columns` entries.
    pub fn press(&mut self, key: MenuKey, (rows, columns): (usize, usize), editor: &mut Editor) {
        let (row, page) = (columns.cast_signed(), (rows * columns).cast_signed());
        let splice = match key {
            MenuKey::Next => self.completer.step(Step::Next),
            MenuKey::Previous => self.completer.step(Step::Previous),
            MenuKey::Down => self.completer.step(Step::Leap(row)),
            MenuKey::Up => self.completer.step(Step::Leap(-row)),
            MenuKey::PageDown => self.completer.step(Step::Leap(page)),
            MenuKey::PageUp => self.completer.step(Step::Leap(-page)),
            MenuKey::Accept => self.completer.accept(),
            MenuKey::Close => self.completer.cancel(),
        };
        self.apply(splice, editor);
    }

    pub fn choose(&mut self, index: usize, editor: &mut Editor) {
        let splice = self.completer.choose(index);
        self.apply(splice, editor);
    }

    /// For a character that the editor is about to get, with `\n` for Enter.
    pub fn before_typing(&mut self, character: char, editor: &mut Editor) {
        let inserts = !editor.is_in_the_middle() && editor.mode_name() != Some("normal");
        if inserts && self.is_current(editor) {
            let splice = self.completer.before_typing(character);
            self.apply(splice, editor);
        }
    }

    /// For after each key. Typing in the word narrows the menu, and any other change closes it.
    pub fn follow(&mut self, editor: &Editor) -> Option<Asked> {
        if self.is_current(editor) {
            return None;
        }
        let ends_word = editor.text()[..editor.cursor()].last().is_none_or(u8::is_ascii_whitespace);
        let narrows = match editor.last_widget() {
            Some(Widget::SelfInsert) => !ends_word,
            Some(Widget::BackwardDeleteChar | Widget::ViBackwardDeleteChar) => true,
            _ => false,
        };
        let menu = std::mem::take(&mut self.completer).menu.filter(|_| narrows)?;
        let asked = self.ask(Intent::Narrow, editor)?;
        self.completer.keep_while_narrowing(menu);
        Some(asked)
    }

    fn is_current(&self, editor: &Editor) -> bool {
        self.seen.1 == editor.cursor() && self.seen.0 == editor.text()
    }

    fn apply(&mut self, splice: Option<Splice>, editor: &mut Editor) {
        if let Some(Splice { range, text, after }) = splice {
            let cursor = range.start + text.len();
            editor.splice(range, (text + &after).as_bytes());
            editor.set_cursor(cursor);
        }
        self.seen = (editor.text(), editor.cursor());
    }
}
