//! The line editor on a terminal, for the prompt of an interactive shell and for `vared`.

mod completion;
mod display;
mod expansion;

use std::{collections::VecDeque, io, os::fd::RawFd};

use bstr::{BString, ByteSlice};

use self::display::Display;
use super::Shell;
use crate::{
    complete::Completing,
    edit::{Editor, Request, Widget},
    options::Opt,
    os::{descriptor, keyboard, signals},
};

/// What lasts from one line to the next.
#[derive(Default)]
pub struct Editing {
    /// Nothing before the first line, and while one is being edited.
    editor: Option<Box<Editor>>,
    /// The rows of an accepted text that the parser has yet to read.
    rows: VecDeque<Vec<u8>>,
    /// Where the cursor was in the line that was last put aside.
    pushed_cursor: Option<usize>,
}

#[derive(Default)]
pub(super) struct Job {
    pub terminal: RawFd,
    /// Expanded, left and right.
    pub prompts: [BString; 2],
    /// Without it, the line is empty or one that was put aside.
    pub text: Option<BString>,
    pub has_history: bool,
    /// Ctrl-D on an empty line ends the editing.
    pub can_end: bool,
    /// Keymaps that stand in for others, each with the other's name.
    pub keymaps: Vec<(BString, &'static [u8])>,
    /// To run before the first key, and on the accepted line.
    pub widgets: [Option<Widget>; 2],
}

pub(super) enum Ending {
    Accepted(Vec<u8>),
    EndOfInput,
    /// `send-break`
    Aborted,
    /// A signal has ended the command, as [`Shell::carries_on_after_signals`] noted.
    Interrupted,
}

/// The editing of one line.
struct Sitting<'a> {
    shell: &'a mut Shell,
    editor: &'a mut Editor,
    job: &'a Job,
    display: Display,
    /// Rows to show under the line, such as a list of completions.
    below: Vec<String>,
    completing: Completing,
}

impl Shell {
    /// The editor draws with ANSI sequences, which a dumb terminal would show as text.
    pub(super) fn edits_lines(&self) -> bool {
        let is_capable =
            || self.state.scalar("TERM").is_some_and(|name| !["", "dumb"].iter().any(|dumb| name == *dumb));
        self.on(Opt::Zle) && self.on(Opt::Interactive) && descriptor::is_terminal(0) && is_capable()
    }

    /// The next row of what is typed at the prompt; nothing at the end of the input.
    pub(super) fn next_edited_row(&mut self, continues: bool) -> Option<Vec<u8>> {
        if self.editing.rows.is_empty() {
            let names = if continues { ["PS2", "RPS2"] } else { ["PS1", "RPS1"] };
            let prompts = names.map(|name| self.expanded_prompt(name));
            let job = Job { terminal: 0, prompts, has_history: true, can_end: !continues, ..Job::default() };
            let text = match self.edit_line(&job).ok()? {
                Ending::Accepted(text) => text,
                Ending::EndOfInput => return None,
                Ending::Aborted => {
                    self.abandon_after_wait(1);
                    Vec::new()
                }
                Ending::Interrupted => Vec::new(),
            };
            self.editing.rows = text.split_str("\n").map(|row| [row, b"\n"].concat()).collect();
        }
        self.editing.rows.pop_front()
    }

    pub(super) fn edit_line(&mut self, job: &Job) -> io::Result<Ending> {
        let mode = keyboard::Editing::begin(job.terminal, self.on(Opt::FlowControl))?;
        let mut editor = self.editing.editor.take().unwrap_or_default();
        self.prepare_editor(&mut editor, job);
        let display = Display::new(job.terminal, &job.prompts);
        let completing = Completing::of_value(job.text.is_some());
        let ending =
            Sitting { shell: self, editor: &mut editor, job, display, below: Vec::new(), completing }
                .run(&mode);
        // `push-line` shares its stack with `print -z` and `read -z`.
        for (line, cursor) in editor.stack.drain(..) {
            self.state.editor_buffers.push(line);
            self.editing.pushed_cursor = Some(cursor);
        }
        self.editing.editor = Some(editor);
        ending
    }

    fn prepare_editor(&mut self, editor: &mut Editor, job: &Job) {
        let state = &mut self.state;
        state.keymaps_mut();
        editor.settings = state.editor_settings();
        job.keymaps.iter().for_each(|(keymap, name)| _ = editor.settings.keymaps.link(keymap, name));
        editor.history =
            state.history.events().filter(|_| job.has_history).map(|(_, line)| line.clone()).collect();
        editor.forgotten_events =
            state.history.events().next().map_or(0, |(number, _)| number.saturating_sub(1));
        match &job.text {
            Some(text) => editor.begin_with(text),
            None => {
                let cursor = self.editing.pushed_cursor.take().unwrap_or(usize::MAX);
                editor.stack.extend(state.editor_buffers.drain(..).map(|line| (line, cursor)));
                editor.begin();
            }
        }
    }
}

impl Sitting<'_> {
    fn run(mut self, mode: &keyboard::Editing) -> io::Result<Ending> {
        self.display.open()?;
        self.job.widgets[0].into_iter().for_each(|widget| self.editor.run(widget));
        let ending = self.edit(mode);
        // Keys that follow an accepted line are for the next one.
        let rest = self.editor.take_keys();
        self.editor.conclude();
        if matches!(ending, Ok(Ending::Accepted(_))) {
            self.editor.feed(&rest);
        }
        self.display.close(self.editor)?;
        ending
    }

    fn edit(&mut self, mode: &keyboard::Editing) -> io::Result<Ending> {
        loop {
            while let Some(request) = self.editor.advance() {
                if let Some(ending) = self.serve(request)? {
                    return Ok(ending);
                }
            }
            self.keep_menu_current()?;
            let ending = match self.read_key(mode) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                    (!self.shell.carries_on_after_signals()).then_some(Ending::Interrupted)
                }
                other => other?,
            };
            if let Some(ending) = ending {
                return Ok(ending);
            }
        }
    }

    /// Reads a single byte, since what follows the line may be meant for a program.
    fn read_key(&mut self, mode: &keyboard::Editing) -> io::Result<Option<Ending>> {
        let terminal = self.job.terminal;
        if !keyboard::wait_for_input(terminal, std::time::Duration::ZERO)? {
            self.display.draw(self.editor, &self.below)?;
            if let Some(patience) = self.editor.patience()
                && !keyboard::wait_for_input(terminal, patience)?
            {
                self.editor.time_out();
                return Ok(None);
            }
            if self.job.text.is_none() && self.shell.awaits_news(terminal)? {
                self.display.close(self.editor)?;
                self.shell.tell_news();
                self.display.open()?;
                return Ok(self.shell.traps.has_deferred().then_some(Ending::Interrupted));
            }
        }
        let mut key = [0];
        if self.shell.read_beside_stages(terminal, &mut key)? == 0 {
            return Ok(Some(Ending::EndOfInput));
        }
        self.below.clear();
        match mode.is_interrupt(key[0]) && !self.editor.is_reading_paste() {
            true if self.editor.question().is_some() => self.editor.cancel(),
            true => {
                signals::simulate(signals::SIGINT);
                return Err(io::ErrorKind::Interrupted.into());
            }
            false => self.press(mode.key(key[0]))?,
        }
        Ok(None)
    }

    fn serve(&mut self, request: Request) -> io::Result<Option<Ending>> {
        match request {
            Request::Accept => {
                self.job.widgets[1].into_iter().for_each(|widget| self.editor.run(widget));
                return Ok(Some(Ending::Accepted(self.editor.text())));
            }
            Request::Abort => return Ok(Some(Ending::Aborted)),
            Request::EndOfInput if self.job.can_end => return Ok(Some(Ending::EndOfInput)),
            Request::EndOfInput | Request::Beep if self.shell.on(Opt::Beep) => self.display.beep()?,
            Request::EndOfInput | Request::Beep => {}
            Request::ClearScreen => self.display.clear()?,
            Request::Complete(how) => self.complete(how)?,
            Request::Expand(kind) => {
                let question = self.editor.expansion_question(kind);
                self.editor.take_expansion(&question, self.shell.answer_expansion(&question));
            }
        }
        Ok(None)
    }
}
