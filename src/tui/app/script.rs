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
use crossterm::event::{KeyCode, KeyEvent};
use ratatui::{
    buffer::Buffer,
    layout::Position,
    style::Style,
    text::{Line, Span},
    widgets::Widget,
};

use super::{App, Exit, layout::TALL};
use crate::{
    explain::display,
    session::Request,
    trace::script::{Forks, Place, Stop, Stride},
    tui::{
        events::Input,
        forward,
        keys::{self, Action, Focus, ScriptKey},
        panes::{bars, output::Output, source::SourcePane},
        scroll::Motion,
        shell,
        text::clip,
    },
};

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
        let Some(script) = &mut self.script else { return };
        script.source.show(Place { listing: stop.place.listing.take(), ..stop.place.clone() });
        script.phase = Phase::Stopped(stop);
        self.editor.replace(&script.source.command().to_str_lossy());
        self.preview.depth = 0;
        self.panes.detail = Default::default();
        self.ask_for_preview();
        self.return_to_source();
    }

    pub(super) fn script_failed(&mut self, place: Place, message: BString) {
        let Some(script) = &mut self.script else { return };
        script.source.show(place);
        script.failure = Some(message);
    }

    pub(super) fn script_ended(&mut self, ending: Option<ExitStatus>) {
        let Some(script) = &mut self.script else { return };
        script.phase = Phase::Ended(ending);
        self.panes.output.status =
            ending.and_then(|ending| ending.code().or(ending.signal().map(|signal| 128 + signal)));
        self.editor.replace("");
        self.ask_for_preview();
        self.notice = None;
        self.return_to_source();
    }

    fn return_to_source(&mut self) {
        self.focus = Focus::Source;
        let waiting = self.script.as_mut().map(|script| std::mem::take(&mut script.waiting));
        waiting.into_iter().flatten().for_each(|input| self.take_input(input));
    }

    /// Keeps `input` for later if a command has only just been started, and tells whether it did.
    pub(super) fn defers_to_script(&mut self, input: &Input) -> bool {
        let script = self.script.as_mut().filter(|script| script.until_running().is_some());
        script.map(|script| script.waiting.push(input.clone())).is_some()
    }

    pub(super) fn settle_script_focus(&mut self) {
        let Some(script) = &mut self.script else { return };
        if script.until_running() == Some(Duration::ZERO) {
            (script.phase, self.focus) = (Phase::Running, Focus::Running);
            // Stepping keys would be stray input to the command.
            let is_urgent = |input: &Input| {
                let action = input.as_key_event().and_then(|key| keys::action(Focus::Source, key));
                !matches!(action, Some(Action::Script(_)))
            };
            let waiting = std::mem::take(&mut script.waiting);
            waiting.into_iter().filter(is_urgent).for_each(|input| self.take_input(input));
        } else if self.focus == Focus::Line {
            self.focus = Focus::Source;
        }
    }

    pub(super) fn reveal_source(&mut self) {
        let offset = self.lit_in_source().map(|range| range.start);
        let Some(script) = &mut self.script else { return };
        let offset = offset.or((self.focus != Focus::Source).then_some(script.source.range.start));
        script.source.reveal(
            offset,
            self.layout.source.content.height.into(),
            self.syntax.as_deref(),
            &self.theme,
        );
    }

    pub(super) fn act_on_script(&mut self, key: ScriptKey) {
        let Some(script) = &mut self.script else {
            // The key that pauses a script is the program's own while a typed line runs.
            return self
                .send_to_program(forward::key(KeyEvent::from(KeyCode::F(9)), self.panes.output.screen()));
        };
        match key {
            ScriptKey::Go(stride) => self.resume(stride),
            ScriptKey::Breakpoint => self.notice = script.source.toggle_breakpoint().err().map(Into::into),
            ScriptKey::Cursor(motion) => script.source.go(motion, self.layout.source.content.height.into()),
            ScriptKey::Inspect => self.enter_steps(),
            ScriptKey::Pause => {
                self.shell.send(Request::Pause);
                self.notice = Some("The script will stop before its next command.".into());
            }
            ScriptKey::Restart if script.has_ended() => self.restart_script(),
            ScriptKey::Restart => {}
        }
    }

    fn resume(&mut self, stride: Stride) {
        let Some(script) = self.script.as_mut().filter(|script| script.stop().is_some()) else { return };
        script.phase = Phase::Resumed(Instant::now());
        self.shell.send(Request::Resume { stride, breakpoints: script.source.breakpoints.clone() });
        self.panes.state.what_if = Default::default();
        self.focus = Focus::Source;
    }

    fn restart_script(&mut self) {
        let Some(script) = &mut self.script else { return };
        *script = Script { source: std::mem::take(&mut script.source), ..Script::starting() };
        self.panes.output = Output::new(self.panes.output.size());
        if let Err(error) = self.shell.start(self.panes.output.size(), &[]) {
            self.exit = Some(Exit::Failed(error));
        }
    }

    /// Whether `action` makes sense here. In a script, nothing that edits or runs a line does.
    pub(super) fn allows(&self, action: Action) -> bool {
        let Some(script) = &self.script else { return self.lesson_allows(action) };
        match action {
            Action::Script(ScriptKey::Go(_) | ScriptKey::Inspect) => !script.has_ended(),
            Action::Script(ScriptKey::Restart) => script.has_ended(),
            Action::Go(Focus::State) | Action::Repaint => !script.has_ended(),
            Action::AcceptHint
            | Action::Ask
            | Action::Run
            | Action::Try
            | Action::Live
            | Action::Evaluate
            | Action::Edit(_)
            | Action::Review => false,
            _ => true,
        }
    }

    /// Whether the footer should keep quiet about `action`, which would do nothing new.
    pub(super) fn is_idle_in_script(&self, action: Action) -> bool {
        match (action, &self.script) {
            (Action::Script(_), None) => true,
            (Action::Script(ScriptKey::Go(Stride::Out)), Some(script)) => {
                script.stop().is_none_or(|stop| stop.stack.is_empty())
            }
            _ => false,
        }
    }

    /// The stepping keys also work from the other panes, where those have no use for them.
    pub(super) fn press_in_script(&mut self, key: KeyEvent) {
        if let Some(action @ Action::Script(ScriptKey::Go(_))) = keys::action(Focus::Source, key) {
            self.act(action);
        }
    }

    /// The source gives way to whichever other pane has the keys.
    pub(super) fn source_rows(&self, screen_height: u16) -> Option<u16> {
        let length = u16::try_from(self.script.as_ref()?.source.length()).unwrap_or(u16::MAX);
        let is_tall = screen_height >= TALL;
        let rows = match self.focus {
            Focus::Source | Focus::Steps if is_tall => screen_height * 3 / 10,
            Focus::Source => screen_height / 4,
            Focus::Steps => screen_height / 8,
            // The shell's terminal has all the other rows.
            Focus::Running | Focus::Output => return Some(0),
            _ => 1,
        };
        Some(rows.min(length).max(1))
    }

    pub(super) fn click_source(&mut self, at: Position) {
        let (area, Some(script)) = (self.layout.source.content, &mut self.script) else { return };
        script.source.click(usize::from(at.y - area.y));
        self.focus = Focus::Source;
        if at.x < area.x + 4 {
            self.act_on_script(ScriptKey::Breakpoint);
        }
    }

    /// The selected step's bytes of the source.
    fn lit_in_source(&self) -> Option<Range<usize>> {
        let start = self.script.as_ref()?.source.range.start;
        self.lit().filter(|_| !self.preview.is_waiting()).map(|range| start + range.start..start + range.end)
    }

    pub(super) fn draw_script(&self, buffer: &mut Buffer) {
        let (Some(script), theme, pane) = (&self.script, &self.theme, self.layout.source) else { return };
        let (source, whole) = (&script.source, script.source.range.clone());
        let title = bars::title(&source.name(), &whereabouts(script), self.focus == Focus::Source, theme);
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
            _ if self.focus != Focus::Source => Default::default(),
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
    let [state, output] = [Focus::State, Focus::Output].map(|focus| keys::name_of(Action::Go(focus)));
    let [up, down] =
        [Motion::Up, Motion::Down].map(|motion| keys::name_of(Action::Script(ScriptKey::Cursor(motion))));
    format!("▶ has not run yet.  {up} {down} move the cursor   {state} state   {output} all output")
}

fn unseen(forks: Forks) -> &'static str {
    match forks {
        Forks::Subshell => "A subshell runs as one step, with no stops inside.",
        Forks::Pipeline => "A pipeline's stages start together; only the last can have stops inside.",
        Forks::Background => "A background job runs on by itself, with no stops inside.",
    }
}
