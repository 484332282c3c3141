//! The state of the debugger, and how news from the shell changes it.

pub mod actions;
mod completion;
mod draw;
mod errand;
mod export;
mod focus;
mod input;
mod layout;
mod learn;
mod line;
mod live;
mod mode;
mod mouse;
mod outside;
mod runs;
mod script;
pub mod views;

use std::{
    env, io,
    process::ExitStatus,
    time::{Duration, Instant},
};

use ratatui::layout::Rect;

pub use self::outside::LastLine;
use self::{
    errand::Errands,
    focus::Focus,
    layout::Layout,
    mode::Mode,
    runs::Runs,
    script::Script,
    views::{Id, Views, history},
};
use super::{
    colouring::Syntax,
    editor::Editor,
    events::{Event, Input},
    keys::Action,
    panes::emulator::Emulator,
    preview::Preview,
    shell::Shell,
    text::{Lines, wrap},
    theme::Theme,
};
use crate::{
    edit::{Keymaps, expansion},
    explain::display,
    history::own_file::OwnFile,
    session::{Finished, News, Reply},
    trace::Trace,
};

pub enum Exit {
    Quit,
    Signal(i32),
    Failed(io::Error),
}

pub struct App {
    pub exit: Option<Exit>,
    pub wants_repaint: bool,
    /// Text that the terminal is to copy.
    pub clipboard: Option<String>,
    mode: Mode,
    focus: Focus,
    views: Views,
    editor: Editor,
    completions: completion::Completions,
    /// When a sequence of keys that could go on is taken as it is.
    key_deadline: Option<Instant>,
    /// What the shell has been asked to expand. Keys wait for its answer.
    expanding: Option<expansion::Question>,
    /// For a new shell, if this one ends.
    ran_lines: Vec<String>,
    history_file: OwnFile,
    preview: Preview,
    live: live::Live,
    errands: Errands,
    runs: Runs,
    shell: Shell,
    /// The terminal of the lines that really run.
    emulator: Emulator,
    theme: Theme,
    syntax: Option<Box<Syntax>>,
    /// Where things were in the last frame.
    layout: Layout,
    /// Stands under the line until the next key.
    notice: Option<String>,
    /// What was typed after Enter, while it is not yet known whether Enter asks or starts a new row.
    typed_ahead: Vec<Input>,
    /// That of the last key, if it had one.
    last_action: Option<&'static Action>,
}

impl App {
    pub fn new(line: &str, theme: Theme, area: Rect, mut shell: Shell) -> io::Result<Self> {
        let emulator = Emulator::new(layout::terminal_size(area, false));
        shell.start(emulator.size(), &[])?;
        let mut app = Self {
            exit: None,
            wants_repaint: false,
            clipboard: None,
            mode: if shell.script.is_some() { Mode::Script(Script::starting().into()) } else { Mode::Line },
            focus: Focus::default(),
            views: Views::default(),
            errands: Errands::default(),
            live: Default::default(),
            editor: Editor::default(),
            completions: Default::default(),
            key_deadline: None,
            expanding: None,
            ran_lines: Vec::new(),
            history_file: OwnFile::default(),
            preview: Preview::default(),
            runs: Runs::default(),
            notice: shell.hint(),
            shell,
            emulator,
            theme,
            syntax: None,
            layout: Layout::default(),
            typed_ahead: Vec::new(),
            last_action: None,
        };
        app.editor.core.settings.keymaps =
            Keymaps::for_editors(|name| Some(env::var_os(name)?.into_encoded_bytes()));
        app.edit(|editor| editor.core.begin_with(line.as_bytes()));
        app.shell.check_import()?;
        Ok(app)
    }

    pub fn update(&mut self, event: Event) {
        match event {
            Event::Input(input) => self.take_input(input),
            Event::InputFailed(error) => self.exit = Some(Exit::Failed(error)),
            Event::Signal(signal) => self.exit = Some(Exit::Signal(signal)),
            Event::Shell { generation, news } if generation == self.shell.generation => self.hear(news),
            Event::Shell { .. } => {}
            Event::Notice(sentence) => self.add_notice(sentence),
            Event::Syntax(syntax) => self.syntax = Some(syntax),
        }
    }

    /// Brings everything that depends on the size of the screen up to date, ready for drawing.
    pub fn settle(&mut self, area: Rect) {
        self.settle_mode();
        self.keep_keys_current();
        self.keep_menu_current();
        if let Some(syntax) = &self.syntax {
            self.editor.recolour(|text| syntax.colours(text, &self.theme));
        }
        if self.emulator.resize(layout::terminal_size(area, self.is_zoomed())) {
            self.shell.resize(self.emulator.size());
        }
        Id::ALL.iter().for_each(|id| (id.view().settle)(self));
        self.run_errands();
        self.keep_live_current();
        self.layout = self.arrange(area);
        self.reveal_source();
    }

    /// How long the screen stays right without an event.
    pub fn patience(&self) -> Duration {
        let until_running = self.script().and_then(Script::until_running);
        self.preview
            .until_slow()
            .into_iter()
            .chain(until_running)
            .chain(self.until_key_timeout())
            .chain(self.until_keys_go_ahead())
            .chain(self.until_live_trial())
            .min()
            .unwrap_or(Duration::MAX)
    }

    pub fn close(&mut self) {
        // This removes a lesson's files, which an exit by a signal would not.
        self.mode = Mode::Line;
        self.shell.close();
    }

    fn is_zoomed(&self) -> bool {
        self.emulator.is_zoomed && (self.is_in(Id::Running) || self.is_in(Id::History))
    }

    /// Whether the view in sight is the terminal of the lines that really ran.
    fn shows_terminal(&self) -> bool {
        match self.view_in_sight() {
            Id::Output => self.editor.is_empty(),
            other => other == Id::Running || other == Id::History,
        }
    }

    fn trace(&self) -> Option<&Trace> {
        self.preview.shown.as_ref().map(|shown| &shown.trace)
    }

    /// What a view says when there is nothing for it to look at.
    fn without_trace(&self, width: usize) -> Lines {
        let is_wanted = self.editor.is_empty() && self.has_line();
        wrap(if is_wanted { "Type a line first." } else { "" }, self.theme.muted, width)
    }

    /// Changes the line, and previews it if that made a difference.
    fn edit(&mut self, change: impl FnOnce(&mut Editor)) {
        if self.script().is_some() {
            return;
        }
        let before = self.editor.text();
        change(&mut self.editor);
        self.give_keys(None);
        if self.editor.text() != before {
            self.preview.depth = 0;
            self.views.question.wants_evaluation = false;
            self.focus.kept.take_if(|_| self.editor.is_empty());
            self.ask_for_preview();
        }
    }

    fn ask_for_preview(&mut self) {
        self.layout.asks = false;
        self.runs.shown = None;
        self.send_setup();
        let line = if self.hides_preview() { String::new() } else { self.editor.text() };
        self.shell.send(self.preview.ask(line));
    }

    fn hear(&mut self, news: News) {
        self.preview.walking.take_if(|_| matches!(news, News::Reply(_)));
        match news {
            News::Reply(Reply::Walking { ticket, names }) => self.preview.walking = Some((ticket, names)),
            News::Output(bytes) => self.shell.type_in(self.emulator.write(&bytes)),
            News::Reply(Reply::Started { context, problems }) => {
                self.take_context(context);
                self.shell.is_ready = true;
                let output = history::OPEN.key();
                let problem =
                    |problem: &_| format!("{} ({output} shows the output)", display::plain(problem));
                self.notice = self.notice.take().or(problems.first().map(|first| problem(first.as_slice())));
            }
            News::Reply(Reply::Previewed { ticket, trace }) => self.previewed(ticket, *trace),
            News::Reply(Reply::Found { ticket, finding }) => self.take_finding(ticket, finding),
            News::Reply(Reply::Probed { ticket, outcomes }) => self.take_outcomes(ticket, &outcomes),
            News::Reply(Reply::Completed { ticket, answer }) => self.completed(ticket, *answer),
            News::Reply(Reply::Expanded(answer)) => self.expanded(answer),
            News::Reply(Reply::Finished(finished)) => self.finished(finished),
            News::Reply(Reply::Inventory { ticket, entries }) => self.views.state.listed(ticket, entries),
            News::Reply(Reply::Surveyed { ticket, survey }) => self.views.state.surveyed(ticket, survey),
            News::Reply(Reply::Stopped { stop, context }) => {
                self.shell.context = context;
                self.stopped(*stop);
            }
            News::Reply(Reply::Failed { place, message }) => self.script_failed(place, message),
            News::Ended(ending) if self.script().is_some() => self.script_ended(ending),
            News::Ended(ending) => self.replace_shell(ending),
        }
    }

    fn previewed(&mut self, ticket: u64, trace: Trace) {
        let Some(trace) = self.finish_errand(ticket, trace) else { return };
        if self.preview.is_latest(ticket) {
            self.uncover_preview();
        }
        let earlier = self.preview.shown.as_ref().map(|shown| shown.trace.line.clone());
        let may_run = self.preview.is_latest(ticket) && self.check_globs(&trace);
        if !self.preview.receive(ticket, trace) {
            return;
        }
        self.renew_steps(earlier.as_ref() == self.preview.shown.as_ref().map(|shown| &shown.trace.line));
        let typed_ahead = std::mem::take(&mut self.typed_ahead);
        if self.is_in(Id::Question) && self.preview.missing.is_some() {
            self.edit(|editor| editor.core.continue_line());
        }
        if may_run {
            self.run();
        }
        self.replay(typed_ahead);
    }

    fn finished(&mut self, finished: Finished) {
        let Finished { status, recorded, is_private, pushed, trace, changed, context } = finished;
        trace.into_iter().for_each(|trace| self.runs.add(*trace, status));
        let recorded = recorded.and_then(|line| String::from_utf8(line.into()).ok());
        let line = recorded.unwrap_or_else(|| self.editor.text());
        self.editor.core.history.push(line.as_str().into());
        self.take_context(context);
        self.emulator.status = Some(status);
        self.notice = self.remark_on_own_shell(&changed);
        if !is_private {
            self.keep_in_history(&line);
        }
        self.ran_lines.push(line);
        self.editor.core.stack.extend(pushed.map(|line| (line, usize::MAX)));
        self.edit(|editor| editor.core.begin());
        self.ask_for_preview();
    }

    fn replace_shell(&mut self, ending: Option<ExitStatus>) {
        self.views.state = Default::default();
        let restarted = self.shell.restart(ending, self.emulator.size(), &self.ran_lines);
        match restarted {
            Ok(sentence) => self.notice = Some(sentence),
            Err(error) => self.exit = Some(Exit::Failed(error)),
        }
        self.give_keys(None);
        self.typed_ahead.clear();
        self.expanding = None;
        self.ask_for_preview();
    }
}
