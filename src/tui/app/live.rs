//! Live mode: after each pause in typing the line runs in a trial, whose trace covers the preview.
//!
//! The preview stays beneath it. The run question, the files of a glob and the state are made from that.

use std::time::{Duration, Instant};

use ratatui::{buffer::Buffer, text::Span};

use super::App;
use crate::{
    budgets,
    exec::Tried,
    explain::trial,
    session::Experiment,
    trial::{Isolation, Refusal},
    tui::{
        keys::{self, Action, Focus, Key},
        panes::{bars, steps::Steps, trial::TrialPane},
        scroll::Motion,
        text::draw_lines,
    },
};

#[derive(Default)]
pub struct Live {
    pub is_on: bool,
    last_key: Option<Instant>,
    /// The ticket of the trial that is running. Any later request ends it.
    running: Option<u64>,
    /// Of the last trial. In live mode it stays, dimmed, until the next, so that the screen does not jump.
    pub result: Option<TrialPane>,
    isolation: Option<Isolation>,
    /// This system has no trials, so the key is no longer offered.
    was_refused: bool,
}

impl Live {
    pub fn note_key(&mut self) {
        self.last_key = Some(Instant::now());
    }
}

impl App {
    pub fn start_live(&mut self, is_on: bool) {
        self.live.is_on = is_on && self.allows(Action::Live);
    }

    pub(super) fn toggle_live(&mut self) {
        self.live = Live { is_on: !self.live.is_on, ..Live::default() };
        if self.live.is_on {
            self.end_what_if();
            self.notice = Some("Live: the line runs in a trial as you type. Nothing really changes.".into());
        }
        self.ask_for_preview();
    }

    /// Starts the trial that is due, and puts away what is no longer to be shown.
    pub(super) fn keep_live_current(&mut self) {
        self.live.running.take_if(|ticket| !self.preview.is_latest(*ticket));
        let awaits_trial = self.may_go_live() && !self.editor.is_empty();
        if !self.preview.is_covered() && !awaits_trial {
            self.live.result.take_if(|_| !self.live.was_refused || self.notice.is_none());
            if self.runs.shown.is_none() {
                self.panes.pipes = Default::default();
            }
        }
        if self.focus == Focus::Pipes && self.panes.pipes.is_empty() {
            self.focus = Focus::Line;
        } else if self.focus == Focus::Line && self.preview.is_covered() {
            self.panes.pipes.follow(self.editor.cursor());
        }
        if self.until_live_trial().is_some_and(|left| left.is_zero()) {
            self.live.running = Some(self.experiment(Experiment::Line(self.preview.budget())));
        }
    }

    /// A trial would ignore a what-if.
    fn may_go_live(&self) -> bool {
        self.live.is_on && self.runs.shown.is_none() && !self.panes.state.what_if.is_on()
    }

    /// Nothing if no trial is wanted, or if it would end a request that the shell is working on.
    pub(super) fn until_live_trial(&self) -> Option<Duration> {
        let is_in_sight = keys::bindings(self.focus).any(|binding| binding.action == Action::Live);
        let is_whole = self.preview.shown.is_some() && self.preview.missing.is_none();
        let is_wanted = self.may_go_live() && is_in_sight && is_whole && !self.preview.is_covered();
        let is_busy = self.live.running.is_some()
            || self.preview.is_waiting()
            || self.expanding.is_some()
            || self.is_completing()
            || self.is_on_errand()
            || self.experiment_state().is_some();
        let quiet = self.live.last_key.map_or(Duration::MAX, |key| key.elapsed());
        (is_wanted && !is_busy).then(|| budgets::trial::PAUSE.duration().saturating_sub(quiet))
    }

    pub(super) fn is_live_trial(&self, ticket: u64) -> bool {
        self.live.running == Some(ticket)
    }

    pub(super) fn take_live_trial(&mut self, verdict: Result<Tried, Refusal>) {
        self.live.running = None;
        match verdict {
            Ok(tried) => self.show_trial(tried),
            Err(refusal) => {
                let result = Some(TrialPane::refused(trial::refusal(&refusal)));
                self.live = Live { result, was_refused: true, ..Live::default() };
                self.notice = Some("Live mode is off, since no trial is possible.".into());
            }
        }
    }

    pub(super) fn show_trial(&mut self, Tried { trace, outcome }: Tried) {
        self.live.isolation = Some(outcome.isolation);
        self.live.result = Some(TrialPane::of(outcome, &trace.pipes));
        self.panes.pipes.show(trace.pipes.clone(), false);
        self.preview.cover(trace);
        self.renew_steps();
    }

    pub(super) fn uncover_preview(&mut self) {
        if self.preview.uncover() {
            self.renew_steps();
        }
    }

    /// The two traces of a line may differ anywhere, so only the selection is kept.
    fn renew_steps(&mut self) {
        let Some(shown) = &self.preview.shown else { return };
        let selected = self.panes.steps.selected.filter(|&index| shown.node(index).is_some());
        self.panes.steps = Steps::of(shown);
        selected.into_iter().for_each(|index| self.panes.steps.select(shown, index));
        if self.focus == Focus::Steps && selected.is_none() {
            self.enter_steps();
        }
    }

    /// The pipes lie between the line and the steps.
    pub(super) fn enter_pipes_or(&mut self, otherwise: impl FnOnce(&mut Self)) {
        if self.panes.pipes.is_empty() { otherwise(self) } else { self.focus = Focus::Pipes }
    }

    pub(super) fn move_in_pipes(&mut self, motion: Motion) {
        match (self.panes.pipes.go(motion), motion) {
            (false, Motion::Up) => self.focus = Focus::Line,
            (false, Motion::Down) => self.enter_steps(),
            _ => {}
        }
    }

    /// What the header says of the trace on the screen.
    pub(super) fn live_state(&self) -> Span<'static> {
        let theme = &self.theme;
        if self.preview.is_covered() {
            let name = if self.live.is_on { "live" } else { "trial" };
            let limit = if self.live.isolation == Some(Isolation::ReadOnly) { ", read-only" } else { "" };
            return Span::styled(format!("{name}{limit}"), theme.accent);
        }
        let remark = match self.live.running {
            Some(_) => " · trying…".into(),
            None if self.live.is_on => " · live is on".into(),
            None => self.inviting_key().map(|key| format!(" · {key} shows it live")).unwrap_or_default(),
        };
        Span::styled(format!("preview{remark}"), theme.muted)
    }

    /// The key to offer, if the preview has held something.
    fn inviting_key(&self) -> Option<Key> {
        let key = keys::bindings(self.focus).find(|binding| binding.action == Action::Live)?.keys.first()?;
        let has_held = self.preview.shown.as_ref().is_some_and(|shown| !shown.trace.held.is_empty());
        (has_held && self.allows(Action::Live) && !self.live.was_refused).then_some(*key)
    }

    /// Whether the pipes and the trial's result are those of an earlier line.
    fn is_trial_stale(&self) -> bool {
        self.may_go_live() && (!self.preview.is_covered() || self.preview.is_waiting())
    }

    pub(super) fn draw_pipes(&self, buffer: &mut Buffer) {
        let (theme, area) = (&self.theme, self.layout.pipes);
        let note = if self.is_trial_stale() { "of the last trial" } else { "" };
        self.panes.pipes.draw(note, self.focus == Focus::Pipes, theme, area, buffer);
        if self.is_trial_stale() {
            self.dim(super::layout::Pane::of(area), buffer);
        }
    }

    pub(super) fn draw_trial(&self, buffer: &mut Buffer) {
        let (theme, pane, Some(result)) = (&self.theme, self.layout.trial, &self.live.result) else { return };
        let name = if self.is_trial_stale() { "Last trial" } else { "Trial" };
        bars::rule(bars::title(name, &result.summary, false, theme), theme, pane.rule, buffer);
        let area = pane.text();
        draw_lines(&result.lines(theme, area.width.into(), area.height.into()), area, buffer);
        if self.is_trial_stale() {
            self.dim(pane, buffer);
        }
    }
}
