//! `zstep debug`: the debugger with a script's source in place of the line.
//!
//! The editor holds the next command out of sight, so previews and inspectors work as for a typed line.

use std::{
    ops::Range,
    os::unix::process::ExitStatusExt,
    process::ExitStatus,
    time::{Duration, Instant},
};

use bstr::{BString, ByteSlice};
use crossterm::event::{
    KeyCode::{Down, End, Home, Right, Tab, Up},
    KeyEvent,
};
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
    text::{Line, Span},
    widgets::Widget,
};

use super::{
    App, Exit,
    layout::{Layout, Pane, TALL, after_prompt, rows, take_top},
    views::{Id, Kind},
};
use crate::{
    explain::display,
    session::Request,
    trace::script::{Forks, Place, Stop, Stride},
    tui::{
        events::Input,
        keys::{self, Action, ctrl, key, letter, when},
        panes::{bars, emulator::Emulator, source::SourcePane},
        scroll::Motion,
        shell,
        text::clip,
    },
};

#[rustfmt::skip]
pub static ACTIONS: &[&Action] = &[
    &NEXT, &STEP, &CONTINUE, &RESTART, &BREAK, &OUT, &INSPECT, &DOWN, &UP,
    &Action::new("script-page-down", &[ctrl('d')], "Move the cursor down a page", |app| app.move_in_source(Motion::PageDown)),
    &Action::new("script-page-up", &[ctrl('u')], "Move the cursor up a page", |app| app.move_in_source(Motion::PageUp)),
    &Action::new("script-top", &[key(Home)], "Move the cursor to the first line", |app| app.move_in_source(Motion::Top)),
    &Action::new("script-bottom", &[key(End)], "Move the cursor to the last line", |app| app.move_in_source(Motion::Bottom)),
];

static NEXT: Action =
    Action::new("script-next", &[letter('n')], "Run the command, with any function that it calls", |app| {
        app.resume(Stride::Next)
    })
    .only_if(App::has_shell)
    .hinted(|_| "next");

static STEP: Action =
    Action::new("script-step", &[letter('s')], "Run to the next command, also inside a function", |app| {
        app.resume(Stride::Step)
    })
    .only_if(App::has_shell)
    .hinted(|_| "step");

static CONTINUE: Action =
    Action::new("script-continue", &[letter('c')], "Run to a breakpoint, or to the end", |app| {
        app.resume(Stride::Continue)
    })
    .only_if(App::has_shell)
    .hinted(|_| "continue");

static OUT: Action =
    Action::new("script-out", &[letter('o')], "Run to the end of this function or file", |app| {
        app.resume(Stride::Out)
    })
    .only_if(App::has_shell)
    .hinted(|app| {
        when(app.script().and_then(Script::stop).is_some_and(|stop| !stop.stack.is_empty()), "out")
    });

static RESTART: Action = Action::new(
    "script-restart",
    &[letter('r')],
    "After the end, start again with the same breakpoints",
    App::restart_script,
)
.only_if(|app| !app.has_shell())
.hinted(|_| "restart");

static BREAK: Action =
    Action::new("script-break", &[letter('b')], "Set or remove a breakpoint on the cursor's line", |app| {
        app.notice =
            app.mode.script_mut().and_then(|script| script.source.toggle_breakpoint().err()).map(Into::into)
    })
    .hinted(|_| "break");

static INSPECT: Action =
    Action::new("script-inspect", &[key(Tab), key(Right)], "Go down into the command's view", |app| {
        app.open(app.resting_view())
    })
    .only_if(App::has_shell)
    .hinted(|_| "inspect");

static DOWN: Action = Action::new("script-down", &[key(Down)], "Move the cursor down a line", |app| {
    app.move_in_source(Motion::Down)
})
.later(&[letter('j')]);

static UP: Action =
    Action::new("script-up", &[key(Up)], "Move the cursor up a line", |app| app.move_in_source(Motion::Up))
        .later(&[letter('k')]);

/// A command that ends within this time never gets the screen or the keys, so stepping does not flicker.
const BRIEF: Duration = Duration::from_millis(400);

#[derive(Default)]
pub struct Script {
    pub source: SourcePane,
    phase: Phase,
    /// The error that ends the script.
    failure: Option<BString>,
    /// Keys that came while it was not yet known whether they are for the debugger or the command.
    waiting: Vec<Input>,
}

#[derive(Default)]
enum Phase {
    #[default]
    Running,
    Resumed(Instant),
    Stopped(Stop),
    Ended(Option<ExitStatus>),
}

impl Script {
    pub fn starting() -> Self {
        Self { phase: Phase::Resumed(Instant::now()), ..Self::default() }
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.phase, Phase::Ended(_))
    }

    pub fn until_running(&self) -> Option<Duration> {
        if let Phase::Resumed(at) = self.phase { Some(BRIEF.saturating_sub(at.elapsed())) } else { None }
    }

    pub fn activity(&self) -> &'static str {
        match self.phase {
            Phase::Running => "running",
            Phase::Resumed(_) | Phase::Stopped(_) => "stopped",
            Phase::Ended(_) => "ended",
        }
    }

    fn stop(&self) -> Option<&Stop> {
        if let Phase::Stopped(stop) = &self.phase { Some(stop) } else { None }
    }
}

impl App {
    pub(super) fn stopped(&mut self, mut stop: Stop) {
        let Some(script) = self.mode.script_mut() else { return };
        script.source.show(Place { listing: stop.place.listing.take(), ..stop.place.clone() });
        script.phase = Phase::Stopped(stop);
        self.editor.replace(&script.source.command().to_str_lossy());
        self.preview.depth = 0;
        self.ask_for_preview();
        self.return_to_source();
    }

    pub(super) fn script_failed(&mut self, place: Place, message: BString) {
        let Some(script) = self.mode.script_mut() else { return };
        script.source.show(place);
        script.failure = Some(message);
    }

    pub(super) fn script_ended(&mut self, ending: Option<ExitStatus>) {
        let Some(script) = self.mode.script_mut() else { return };
        script.phase = Phase::Ended(ending);
        self.emulator.status =
            ending.and_then(|ending| ending.code().or(ending.signal().map(|signal| 128 + signal)));
        self.editor.replace("");
        self.ask_for_preview();
        self.notice = None;
        self.return_to_source();
    }

    fn return_to_source(&mut self) {
        self.give_keys(None);
        let waiting = self.mode.script_mut().map(|script| std::mem::take(&mut script.waiting));
        waiting.into_iter().flatten().for_each(|input| self.take_input(input));
    }

    /// Keeps `input` for later if a command has only just been started, and tells whether it did.
    pub(super) fn defers_to_script(&mut self, input: &Input) -> bool {
        let script = self.mode.script_mut().filter(|script| script.until_running().is_some());
        script.map(|script| script.waiting.push(input.clone())).is_some()
    }

    pub(super) fn keep_script_current(&mut self) {
        let Some(script) = self.mode.script_mut().filter(|it| it.until_running() == Some(Duration::ZERO))
        else {
            return;
        };
        script.phase = Phase::Running;
        let waiting = std::mem::take(&mut script.waiting);
        self.give_keys(Some(Id::Running));
        // Keys that were meant for the debugger would be stray input to the command.
        let is_urgent = |input: &Input| {
            let action = input.as_key_event().and_then(|key| keys::action_at(keys::Place::Source, key));
            action.is_none_or(|action| !ACTIONS.contains(&action))
        };
        waiting.into_iter().filter(is_urgent).for_each(|input| self.take_input(input));
    }

    pub(super) fn reveal_source(&mut self) {
        let (offset, is_away) = (self.lit_in_source().map(|range| range.start), self.focused().is_some());
        let Some(script) = self.mode.script_mut() else { return };
        let offset = offset.or(is_away.then_some(script.source.range.start));
        script.source.reveal(
            offset,
            self.layout.source.content.height.into(),
            self.syntax.as_deref(),
            &self.theme,
        );
    }

    fn move_in_source(&mut self, motion: Motion) {
        let page = self.layout.source.content.height.into();
        self.mode.script_mut().into_iter().for_each(|script| script.source.go(motion, page));
    }

    fn resume(&mut self, stride: Stride) {
        let Some(script) = self.mode.script_mut().filter(|script| script.stop().is_some()) else { return };
        script.phase = Phase::Resumed(Instant::now());
        self.shell.send(Request::Resume { stride, breakpoints: script.source.breakpoints.clone() });
        self.views.state = Default::default();
        self.give_keys(None);
    }

    fn restart_script(&mut self) {
        let Some(script) = self.mode.script_mut() else { return };
        *script = Script { source: std::mem::take(&mut script.source), ..Script::starting() };
        self.emulator = Emulator::new(self.emulator.size());
        if let Err(error) = self.shell.start(self.emulator.size(), &[]) {
            self.exit = Some(Exit::Failed(error));
        }
    }

    /// The stepping keys also work from the views that have no use for them.
    pub(super) fn press_in_script(&mut self, key: KeyEvent) {
        let action = keys::action_at(keys::Place::Source, key);
        action
            .filter(|action| [&NEXT, &STEP, &CONTINUE, &OUT].contains(action))
            .into_iter()
            .for_each(|it| it.run(self));
    }

    /// The source gives way to whichever view has the keys.
    pub(super) fn arrange_script(&self, script: &Script, layout: &mut Layout, rest: &mut Rect) {
        let height = layout.screen.height;
        let wanted = match self.focused_view().map(|view| view.kind) {
            None | Some(Kind::Result) if height >= TALL => height / 10 * 3,
            None => height / 4,
            Some(Kind::Result) => height / 8,
            Some(Kind::Tool | Kind::Dialog) => 1,
        };
        // The shell's terminal has all the other rows.
        let is_hidden = self.is_in(Id::Running) || self.is_in(Id::History);
        let shown = if is_hidden { 0 } else { wanted.min(rows(script.source.length())).max(1) };
        layout.source = Pane::of(take_top(rest, shown + 1));
        layout.remark = after_prompt(take_top(rest, 1));
    }

    pub(super) fn click_source(&mut self, at: Position) {
        let (area, Some(script)) = (self.layout.source.content, self.mode.script_mut()) else { return };
        script.source.click(usize::from(at.y - area.y));
        self.give_keys(None);
        if at.x < area.x + 4 {
            BREAK.run(self);
        }
    }

    /// The selected step's bytes of the source.
    fn lit_in_source(&self) -> Option<Range<usize>> {
        let start = self.script()?.source.range.start;
        self.lit().filter(|_| !self.preview.is_waiting()).map(|range| start + range.start..start + range.end)
    }

    pub(super) fn draw_script(&self, script: &Script, buffer: &mut Buffer) {
        self.draw_header(buffer);
        let (theme, pane) = (&self.theme, self.layout.source);
        let (source, whole) = (&script.source, script.source.range.clone());
        let title = bars::title(&source.name(), &whereabouts(script), self.focused().is_none(), theme);
        bars::rule(if source.length() == 0 { Line::default() } else { title }, theme, pane.rule, buffer);
        let (sign, mark) = match (&script.phase, self.lit_in_source()) {
            _ if script.failure.is_some() => {
                (Span::styled(" ✗ ", theme.error), (whole, theme.error.underlined()))
            }
            (Phase::Running | Phase::Ended(_), _) => ("   ".into(), Default::default()),
            (_, Some(lit)) => (Span::styled(" ▶ ", theme.accent), (lit, theme.lit)),
            (_, None) => (Span::styled(" ▶ ", theme.accent), (first_row(source), theme.lit)),
        };
        source.draw(&sign, &mark, theme, pane.content, buffer);
        let (text, style) = self.script_remark(script);
        Line::styled(clip(&text, self.layout.remark.width.into()), style).render(self.layout.remark, buffer);
    }

    fn script_remark(&self, script: &Script) -> (String, Style) {
        let theme = &self.theme;
        let forks = script.stop().and_then(|stop| stop.forks);
        match (&self.notice, &script.phase, self.failure()) {
            (Some(notice), ..) => (notice.clone(), theme.unknown),
            (_, Phase::Ended(ending), _) => {
                let reason = script.failure.iter().map(|message| format!(": {}", display::plain(message)));
                let text = format!("The script {}{}", shell::describe(*ending), reason.collect::<String>());
                (text, if ending.is_some_and(|ending| ending.success()) { theme.value } else { theme.error })
            }
            (_, Phase::Stopped(_), Some(failure)) if !self.preview.is_waiting() => {
                (format!("This will fail: {}", display::plain(&failure.message)), theme.error)
            }
            _ if self.focused().is_some() => Default::default(),
            _ => (forks.map_or_else(tip, |forks| unseen(forks).into()), theme.muted),
        }
    }
}

/// A loop is one command, but lighting all of it would hide its colours.
fn first_row(source: &SourcePane) -> Range<usize> {
    source.range.start
        ..source.command().find_byte(b'\n').map_or(source.range.end, |end| source.range.start + end)
}

fn whereabouts(script: &Script) -> String {
    let Some(stop) = script.stop() else { return String::new() };
    let callers: Vec<_> = stop.stack.iter().rev().take(8).map(|name| display::plain(name)).collect();
    let inside = if callers.is_empty() { String::new() } else { format!(" in {}", callers.join(" ← ")) };
    let status = if stop.status == 0 { String::new() } else { format!("  $? is {}", stop.status) };
    format!("line {} of {}{inside}{status}", script.source.current() + 1, script.source.length())
}

fn tip() -> String {
    format!(
        "▶ has not run yet.  {} {} move the cursor   {} goes to the views",
        UP.key(),
        DOWN.key(),
        INSPECT.key()
    )
}

fn unseen(forks: Forks) -> &'static str {
    match forks {
        Forks::Subshell => "A subshell runs as one step, with no stops inside.",
        Forks::Pipeline => "A pipeline's stages start together; only the last can have stops inside.",
        Forks::Background => "A background job runs on by itself, with no stops inside.",
    }
}
