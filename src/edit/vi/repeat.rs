//! `.`: the commands of each change are kept, from its first key to the end of its insert mode.

use super::Operation;
use crate::{
    edit::{Done, Editor, Mode, Request, Widget, argument::Argument, input::Command},
    text::Char,
};

#[derive(Clone)]
pub struct Recording {
    commands: Vec<Command>,
    count: Option<i32>,
    register: Option<char>,
}

impl Recording {
    /// A line starts in insert mode, as if after an `o`.
    pub fn of_new_line() -> Self {
        Self {
            commands: vec![Command::Widget(Widget::ViOpenLineBelow, Char::Valid('o'))],
            count: None,
            register: None,
        }
    }
}

fn starts_change(widget: Widget) -> bool {
    use Widget::*;
    let inserts =
        matches!(widget, ViInsert | ViInsertBol | ViAddNext | ViAddEol | ViOpenLineAbove | ViOpenLineBelow);
    let replaces =
        matches!(widget, ViReplace | ViReplaceChars | ViSubstitute | ViChangeEol | ViChangeWholeLine);
    let deletes = matches!(widget, ViDeleteChar | ViBackwardDeleteChar | ViKillEol | ViJoin | ViSwapCase);
    let copies =
        matches!(widget, ViPutAfter | ViPutBefore | PutReplaceSelection | ViYankEol | ViYankWholeLine);
    inserts || replaces || deletes || copies || Operation::of(widget).is_some()
}

impl Editor {
    pub(in crate::edit) fn record(&mut self, widget: Widget, command: &Command) {
        let is_new = matches!(command, Command::Widget(..)) && !self.vi.has_operator();
        if is_new && self.mode == Mode::ViCommand && starts_change(widget) {
            let (count, register) = (self.argument.shown(), self.cuts.chosen);
            let recording = Recording { commands: Vec::new(), count, register };
            // A change to a selection cannot be repeated: the selection is gone.
            self.vi.last_change.take_if(|_| self.selection.is_some());
            self.vi.recording = self.selection.is_none().then_some(recording);
        }
        self.vi.recording.iter_mut().for_each(|recording| recording.commands.push(command.clone()));
    }

    /// Forgets the command just recorded, if it has asked the caller or the user: that cannot be repeated unseen.
    pub(in crate::edit) fn forget_asking_command(&mut self) {
        if self.question().is_some() || self.request.is_some_and(|request| request != Request::Beep) {
            self.vi.recording.iter_mut().for_each(|recording| drop(recording.commands.pop()));
        }
    }

    pub(in crate::edit) fn end_recording(&mut self, done: Done) {
        if self.mode == Mode::ViCommand {
            let recording = self.vi.recording.take().filter(|_| done.is_some());
            self.vi.last_change = recording.or(self.vi.last_change.take());
        }
    }

    pub(in crate::edit) fn repeat_change(&mut self) {
        let Some(mut change) = self.vi.last_change.clone().filter(|_| self.mode == Mode::ViCommand) else {
            return self.finish(Widget::ViRepeatChange, None);
        };
        // `"1p...` goes back through the numbered registers.
        let next = |register| {
            Some(register)
                .filter(|register| ('1'..'9').contains(register))
                .and_then(|digit| (digit..='9').nth(1))
        };
        change.register =
            self.cuts.chosen.or(change.register.map(|register| next(register).unwrap_or(register)));
        (self.argument, self.cuts.chosen) =
            (Argument::of(self.argument.shown().or(change.count)), change.register);
        for command in change.commands {
            self.obey(command);
            if self.mode == Mode::ViCommand && self.request == Some(Request::Beep) {
                break;
            }
        }
        self.vi.interrupt();
        self.awaited = None;
    }
}
