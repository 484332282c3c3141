//! zsh's line editor, without a screen: bytes from a keyboard go in, and a line comes out.
//!
//! The caller gives keys to [`Editor::feed`] and calls [`Editor::advance`] until it has no more to ask.
//! The editor never blocks and never evaluates: whatever needs the shell comes back as a [`Request`].

mod argument;
mod change;
mod dispatch;
pub mod expansion;
mod history;
mod input;
pub mod keymap;
mod kill;
mod line;
mod movement;
mod prompt;
mod search;
mod settings;
#[cfg(test)]
mod tests;
mod undo;
mod vi;
mod widget;
pub mod widgets;

use std::ops::Range;

use bstr::BString;

use self::{
    argument::Argument,
    expansion::Expansion,
    history::Browsing,
    input::{Awaited, Keyboard},
    kill::Cuts,
    line::{Line, decode},
    prompt::Prompt,
    search::Search,
    undo::Changes,
    vi::Vi,
};
pub use self::{keymap::Keymaps, settings::Settings, widget::Widget};

/// Nothing where zsh would beep.
type Done = Option<()>;

/// What only the caller can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Accept,
    /// `send-break`
    Abort,
    /// Ctrl-D on an empty line.
    EndOfInput,
    ClearScreen,
    Beep,
    Complete(Completion),
    Expand(Expansion),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completion {
    Insert,
    List,
    Menu,
    MenuBack,
    AcceptAndMenu,
}

/// Which keymap reads the keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Main,
    ViCommand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Selection {
    Characters,
    Rows,
}

#[derive(Default)]
pub struct Editor {
    pub settings: Settings,
    /// Oldest first.
    pub history: Vec<BString>,
    /// How many events are older than `history`, for `vi-fetch-history`.
    pub forgotten_events: usize,
    /// The lines that `push-line` put aside, the newest last, each with its cursor.
    pub stack: Vec<(BString, usize)>,
    line: Line,
    mode: Mode,
    selection: Option<Selection>,
    overwrites: bool,
    keyboard: Keyboard,
    awaited: Option<Awaited>,
    argument: Argument,
    cuts: Cuts,
    changes: Changes,
    browsing: Browsing,
    search: Option<Search>,
    /// What the last incremental search looked for.
    last_search: Vec<u8>,
    prompt: Option<Prompt>,
    last_named: Option<Widget>,
    vi: Vi,
    /// The column that moving up and down aims for, and whether the running widget has used it.
    goal_column: (Option<usize>, bool),
    last_widget: Option<Widget>,
    message: Option<String>,
    request: Option<Request>,
}

impl Editor {
    /// Starts on a new line, which is one that was put aside if there is any. Cuts and searches are kept.
    pub fn begin(&mut self) {
        let offer = self.browsing.offer.take();
        self.begin_with(b"");
        if let Some(index) = offer.as_ref().and_then(|offer| offer.event) {
            self.show_event(index);
        } else if let Some((text, cursor)) = offer.map(|offer| offer.line).or_else(|| self.stack.pop()) {
            self.line.set(decode(text));
            self.set_cursor(cursor);
        }
        self.changes = Changes::starting_from(&self.line);
    }

    pub fn begin_with(&mut self, text: &[u8]) {
        self.interrupt();
        self.line = Line::default();
        self.line.set(decode(text));
        (self.mode, self.overwrites, self.last_widget) = (Mode::Main, self.settings.overwrites, None);
        self.request = None;
        self.browsing.restart();
        self.changes = Changes::starting_from(&self.line);
        self.vi.restart();
    }

    /// Gives up whatever is half done: a sequence of keys, a count, an operator, a search, a selection.
    pub fn interrupt(&mut self) {
        self.abandon_search();
        (self.awaited, self.prompt, self.selection, self.message) = (None, None, None, None);
        self.argument = Argument::default();
        self.vi.interrupt();
    }

    /// Keeps what a search has found, and drops whatever else is half done: the next key is not the editor's.
    pub fn conclude(&mut self) {
        self.end_search();
        self.take_keys();
        self.interrupt();
    }

    /// Ctrl-C: gives up a search or a question, or else the line, which undo brings back.
    pub fn cancel(&mut self) {
        let was_asking = self.question().is_some();
        self.take_keys();
        self.interrupt();
        if !was_asking {
            self.browsing.restart();
            self.splice(0..usize::MAX, b"");
            self.insert_at(0);
        }
    }

    /// Starts a new row at the end, for a command that is not complete.
    pub fn continue_line(&mut self) {
        self.insert_at(0);
        self.splice(usize::MAX..usize::MAX, b"\n");
    }

    pub fn text(&self) -> Vec<u8> {
        self.line.bytes()
    }

    pub fn is_empty(&self) -> bool {
        self.line.is_empty()
    }

    /// In bytes, as are all places that the caller sees.
    pub fn cursor(&self) -> usize {
        self.line.offset(self.line.cursor)
    }

    pub fn set_cursor(&mut self, offset: usize) {
        self.end_search();
        self.line.cursor = self.line.place(offset);
        self.keep_cursor_on_text();
    }

    /// Changes the line from outside, as one step of undo. The cursor goes after the new text.
    pub fn splice(&mut self, range: Range<usize>, text: &[u8]) {
        self.end_search();
        self.changes.cursor_before = self.line.cursor;
        self.line.splice(self.line.place(range.start)..self.line.place(range.end), &decode(text));
        (self.selection, self.last_widget) = (None, None);
        self.cuts.end_run();
        self.keep_cursor_on_text();
        self.note_change();
    }

    pub fn last_widget(&self) -> Option<Widget> {
        self.last_widget
    }

    pub fn is_on_last_row(&self) -> bool {
        self.line.row().end == self.line.len()
    }

    /// Whether the next key continues something, and so has no meaning of its own.
    pub fn is_in_the_middle(&self) -> bool {
        self.awaited.is_some() || self.prompt.is_some() || self.search.is_some() || self.has_keys()
    }

    /// Whether a count, an operator or a selection is waiting for a key to use it.
    pub fn has_pending(&self) -> bool {
        self.argument.is_given() || self.vi.has_operator() || self.selection.is_some()
    }

    /// The characters to highlight: a search's match, or the active region.
    pub fn highlight(&self) -> Option<Range<usize>> {
        let region =
            || self.selected().map(|range| self.line.offset(range.start)..self.line.offset(range.end));
        self.search.as_ref().and_then(Search::found).or_else(region)
    }

    /// The text of a search or of another question, which is where typing goes.
    pub fn question(&self) -> Option<String> {
        self.search.as_ref().map(Search::caption).or_else(|| self.prompt.as_ref().map(Prompt::caption))
    }

    /// What a widget has to say. It stands until the next key.
    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    /// The mode, unless it is emacs's usual one.
    pub fn mode_name(&self) -> Option<&'static str> {
        match (self.mode, self.selection) {
            (Mode::ViCommand, None) => Some("normal"),
            (Mode::ViCommand, Some(Selection::Characters)) => Some("visual"),
            (Mode::ViCommand, Some(Selection::Rows)) => Some("visual line"),
            (Mode::Main, _) if self.overwrites => Some("overwrite"),
            (Mode::Main, _) => self.is_vi().then_some("insert"),
        }
    }

    pub fn is_vi(&self) -> bool {
        self.mode == Mode::ViCommand
            || self.settings.keymaps.get(keymap::MAIN).is_some_and(|main| main.is_vi())
    }

    /// What has been typed of an unfinished command: a count, an operator, the start of a sequence.
    pub fn unfinished(&self) -> String {
        let spell =
            |count| if self.mode == Mode::Main { format!("count {count} ") } else { format!("{count}") };
        let count = self.argument.shown().map(spell).unwrap_or_default();
        format!("{count}{}", keymap::notation::spell(&self.keyboard.unfinished())).trim_end().into()
    }

    fn ask(&mut self, request: Request) -> Done {
        self.request = Some(request);
        Some(())
    }

    fn say(&mut self, message: String) -> Done {
        self.message = Some(message);
        Some(())
    }
}
