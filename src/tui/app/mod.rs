//! The state of the debugger, and how news from the shell changes it.

mod act;
mod completion;
mod draw;
mod errand;
mod export;
mod layout;
mod learn;
mod line;
mod live;
mod mouse;
mod origin;
mod outside;
mod question;
mod runs;
mod script;
mod search;
mod state;

use std::{
    env, io,
    process::ExitStatus,
    time::{Duration, Instant},
};

use ratatui::layout::Rect;

pub use self::outside::LastLine;
use self::{errand::Errands, layout::Layout, runs::Runs, script::Script};
use super::{
    colouring::Syntax,
    editor::Editor,
    events::{Event, Input},
    keys::{self, Action, Focus},
    panes::{
        examples::Examples, files::Files, origin::Origin, output::Output, pipes::PipesView, state::StatePane,
        steps::Steps,
    },
    preview::Preview,
    scroll::Scroll,
    shell::Shell,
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
    focus: Focus,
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
    question: question::Question,
    live: live::Live,
    errands: Errands,
    /// The ticket of the preview for which the state pane has asked its questions.
    surveyed: Option<u64>,
    runs: Runs,
    script: Option<Script>,
    learning: Option<learn::Learning>,
    shell: Shell,
    panes: Panes,
    theme: Theme,
    syntax: Option<Box<Syntax>>,
    /// Where things were in the last frame.
    layout: Layout,
    /// Stands under the line until the next key.
    notice: Option<String>,
    /// What was typed after Enter, while it is not yet known whether Enter asks or starts a new row.
    typed_ahead: Vec<Input>,
    /// Ctrl-Q was the last key, while a program is running.
    is_about_to_quit: bool,
}

struct Panes {
    steps: Steps,
    examples: Examples,
    output: Output,
    pipes: PipesView,
    files: Files,
    state: StatePane,
    origin: Origin,
    /// The ladder also has the rules that did not apply.
    all_rules: bool,
    /// What is typed in the help, or in the files of a glob.
    search: Editor,
    detail: Scroll,
    /// Of whichever list fills the screen: the arguments, the question or the help.
    list: Scroll,
}

impl App {
    pub fn new(line: &str, theme: Theme, area: Rect, mut shell: Shell) -> io::Result<Self> {
        let output = Output::new(layout::terminal_size(area, false));
        shell.start(output.size(), &[])?;
        let (origin, all_rules) = Default::default();
        let (steps, examples, files, search, detail, list) = Default::default();
        let notice = shell.hint();
        let mut app = Self {
            exit: None,
            wants_repaint: false,
            clipboard: None,
            errands: Errands::default(),
            live: Default::default(),
            focus: Focus::Line,
            editor: Editor::default(),
            completions: Default::default(),
            key_deadline: None,
            expanding: None,
            ran_lines: Vec::new(),
            history_file: OwnFile::default(),
            preview: Preview::default(),
            surveyed: None,
            runs: Runs::default(),
            script: shell.script.as_ref().map(|_| Script::starting()),
            learning: None,
            question: Default::default(),
            shell,
            panes: Panes {
                steps,
                examples,
                output,
                pipes: PipesView::default(),
                files,
                state: StatePane::default(),
                origin,
                all_rules,
                search,
                detail,
                list,
            },
            theme,
            syntax: None,
            layout: Layout::default(),
            notice,
            typed_ahead: Vec::new(),
            is_about_to_quit: false,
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
        self.settle_script_focus();
        self.keep_lesson_current();
        if self.until_key_timeout().is_some_and(|left| left.is_zero()) {
            self.end_key_sequence();
        }
        self.keep_menu_current();
        if let Some(syntax) = &self.syntax {
            self.editor.recolour(|text| syntax.colours(text, &self.theme));
        }
        if self.panes.output.resize(layout::terminal_size(area, self.is_zoomed())) {
            self.shell.resize(self.panes.output.size());
        }
        if let Some(shown) =
            self.preview.shown.as_ref().filter(|_| matches!(self.focus, Focus::Line | Focus::Source))
        {
            self.panes.steps.follow(shown, self.editor.cursor());
        }
        if matches!(self.focus, Focus::Question | Focus::Files | Focus::State) {
            self.uncover_preview();
        }
        self.run_errands();
        self.keep_state_current();
        self.keep_question_current();
        self.keep_live_current();
        self.layout = self.arrange(area);
        self.reveal_source();
        if let Some(shown) = &self.preview.shown {
            self.panes.steps.reveal(shown, self.layout.steps.content.height.into());
        }
    }

    /// How long the screen stays right without an event.
    pub fn patience(&self) -> Duration {
        let until_running = self.script.as_ref().and_then(Script::until_running);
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
        self.learning = None;
        self.shell.close();
    }

    fn is_zoomed(&self) -> bool {
        self.panes.output.is_zoomed && matches!(self.focus, Focus::Running | Focus::Output)
    }

    /// Changes the line, and previews it if that made a difference.
    fn edit(&mut self, change: impl FnOnce(&mut Editor)) {
        if self.script.is_some() {
            return;
        }
        let before = self.editor.text();
        change(&mut self.editor);
        self.focus = Focus::Line;
        if self.editor.text() != before {
            self.preview.depth = 0;
            self.question.wants_evaluation = false;
            self.panes.detail = Scroll::default();
            self.ask_for_preview();
        }
    }

    fn ask_for_preview(&mut self) {
        self.layout.asks = false;
        self.runs.shown = None;
        let line = if self.hides_preview() { String::new() } else { self.editor.text() };
        self.shell.send(self.preview.ask(line));
    }

    fn hear(&mut self, news: News) {
        self.preview.walking.take_if(|_| matches!(news, News::Reply(_)));
        match news {
            News::Reply(Reply::Walking { ticket, names }) => self.preview.walking = Some((ticket, names)),
            News::Output(bytes) => self.shell.type_in(self.panes.output.write(&bytes)),
            News::Reply(Reply::Started { context, problems }) => {
                self.take_context(context);
                self.shell.is_ready = true;
                let output = keys::name_of(Action::Go(Focus::Output));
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
            News::Reply(Reply::Inventory { ticket, entries }) if self.surveyed == Some(ticket) => {
                self.panes.state.entries = entries
            }
            News::Reply(Reply::Surveyed { ticket, survey }) if self.surveyed == Some(ticket) => {
                self.panes.state.surveyed(survey)
            }
            News::Reply(Reply::Inventory { .. } | Reply::Surveyed { .. }) => {}
            News::Reply(Reply::Stopped { stop, context }) => {
                self.shell.context = context;
                self.stopped(*stop);
            }
            News::Reply(Reply::Failed { place, message }) => self.script_failed(place, message),
            News::Ended(ending) if self.script.is_some() => self.script_ended(ending),
            News::Ended(ending) => self.replace_shell(ending),
        }
    }

    fn previewed(&mut self, ticket: u64, trace: Trace) {
        let Some(trace) = self.finish_errand(ticket, trace) else { return };
        if self.preview.is_latest(ticket) {
            self.uncover_preview();
        }
        let is_same_line = self.preview.shown.as_ref().is_some_and(|shown| shown.trace.line == trace.line);
        let may_run = self.preview.is_latest(ticket) && self.check_globs(&trace);
        if !self.preview.receive(ticket, trace) {
            return;
        }
        let steps = self.preview.shown.as_ref().map(Steps::of).unwrap_or_default();
        let earlier = std::mem::replace(&mut self.panes.steps, steps);
        if is_same_line {
            self.panes.steps.resume(&earlier);
        }
        if self.focus == Focus::Steps && self.panes.steps.selected.is_none() {
            self.enter_steps();
        }
        let typed_ahead = std::mem::take(&mut self.typed_ahead);
        if self.focus == Focus::Question && self.preview.missing.is_some() {
            self.continue_line();
        }
        if may_run {
            self.run();
        }
        self.replay(typed_ahead);
    }

    fn continue_line(&mut self) {
        self.edit(|editor| editor.core.continue_line());
    }

    fn finished(&mut self, Finished { status, recorded, is_private, pushed, trace, context }: Finished) {
        trace.into_iter().for_each(|trace| self.runs.add(*trace, status));
        let recorded = recorded.and_then(|line| String::from_utf8(line.into()).ok());
        let line = recorded.unwrap_or_else(|| self.editor.text());
        self.editor.core.history.push(line.as_str().into());
        self.take_context(context);
        self.panes.output.status = Some(status);
        self.notice = None;
        if !is_private {
            self.keep_in_history(&line);
        }
        self.ran_lines.push(line);
        self.editor.core.stack.extend(pushed.map(|line| (line, usize::MAX)));
        self.edit(|editor| editor.core.begin());
        self.ask_for_preview();
    }

    fn replace_shell(&mut self, ending: Option<ExitStatus>) {
        self.panes.state = StatePane::default();
        let restarted = self.shell.restart(ending, self.panes.output.size(), &self.ran_lines);
        match restarted {
            Ok(sentence) => self.notice = Some(sentence),
            Err(error) => self.exit = Some(Exit::Failed(error)),
        }
        self.focus = Focus::Line;
        self.typed_ahead.clear();
        self.expanding = None;
        self.ask_for_preview();
    }
}
