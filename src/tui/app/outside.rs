//! What outlasts the debugger: the line that goes back to the user's prompt, and the history.

use bstr::BString;

use super::{App, Exit, actions::UNDO};
use crate::{
    explain::display,
    history::own_file::OwnFile,
    import::Owner,
    trace::Trace,
    user_files::{self, Problem},
};

/// The line as the debugger was left with it.
#[derive(Default)]
pub struct LastLine {
    pub text: String,
    /// In bytes.
    pub cursor: usize,
}

impl App {
    /// Takes the history, and the place of the cursor at the user's prompt.
    pub fn come_from_outside(&mut self) {
        if self.script().is_some() {
            return;
        }
        self.history_file = OwnFile::in_directory(user_files::state_directory());
        let own = self.history_file.read().unwrap_or_else(|problem| {
            self.tell_of_history(&problem);
            Vec::new()
        });
        self.editor.core.history = own.into_iter().map(BString::from).collect();
        let Some(snapshot) = self.shell.snapshot() else { return };
        self.editor
            .core
            .history
            .extend(snapshot.history().into_iter().map(|(_, event)| event.text.into_owned().into()));
        if self.is_from_prompt() {
            if snapshot.is_in_vi_command_mode() {
                self.editor.core.run(crate::edit::Widget::ViCmdMode);
            }
            self.editor.set_cursor(snapshot.line().0.len());
        }
    }

    pub fn is_from_prompt(&self) -> bool {
        self.shell.owner == Some(Owner::Widget)
    }

    /// A line runs in the debugger's copy of the user's shell. `changed` is what it changed there.
    pub(super) fn remark_on_own_shell(&self, changed: &[String]) -> Option<String> {
        let subject = match changed {
            [] => return None,
            [only] => only.clone(),
            [first, second] => format!("{first} and {second}"),
            [first, others @ ..] => format!("{first} and {} more", others.len()),
        };
        self.is_from_prompt()
            .then(|| format!("Your own shell has not changed. Only zstep has the new {subject}."))
    }

    pub fn last_line(&self) -> LastLine {
        LastLine { text: self.editor.text(), cursor: self.editor.cursor() }
    }

    pub(super) fn keep_in_history(&mut self, line: &str) {
        if let Err(problem) = self.history_file.add(line) {
            self.tell_of_history(&problem);
        }
    }

    fn tell_of_history(&mut self, problem: &Problem) {
        self.add_notice(format!("History is not saved: {problem}."));
    }

    /// For news that no key asked for, and that must not hide other such news.
    pub(super) fn add_notice(&mut self, sentence: String) {
        self.notice =
            Some(self.notice.take().map_or(sentence.clone(), |earlier| format!("{earlier} {sentence}")));
    }

    pub(super) fn ask_to_expand(&mut self) {
        if self.editor.text().trim().is_empty() {
            return self.notice = Some("There is no line to expand.".into());
        } else if self.refuses_for_setup("Not expanded") {
            return;
        }
        self.end_what_if();
        self.errands.to_expand = Some(self.editor.text());
    }

    pub(super) fn take_expanded(&mut self, trace: Trace) {
        self.errands.to_expand = None;
        match (trace.error, String::from_utf8(trace.line.into())) {
            (Some(error), _) => {
                self.notice = Some(format!("Not expanded: {}.", display::plain(&error.message)))
            }
            (None, Err(_)) => self.notice = Some("Not expanded: an alias or an event is not UTF-8.".into()),
            (None, Ok(line)) => {
                self.edit(|editor| editor.replace(&line));
                self.exit = self.is_from_prompt().then_some(Exit::Quit);
                self.notice = Some(format!("Expanded. {} undoes it.", UNDO.key()));
            }
        }
    }
}
