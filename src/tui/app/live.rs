//! Live mode: after each pause in typing the line runs in a trial, whose trace covers the preview.
//!
//! The preview stays beneath it. The run question, the files of a glob and the state are made from that.

use std::time::{Duration, Instant};

use ratatui::{buffer::Buffer, text::Span};

use super::{App, actions::LIVE};
use crate::{
    budgets,
    exec::Tried,
    explain::trial,
    session::Experiment,
    trial::{Isolation, Outcome, Refusal},
    tui::{
        keys::{self, Key},
        panes::{bars, trial::TrialPane},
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
    /// Of the trial that covers the preview.
    pub outcome: Option<Outcome>,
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
        self.live.is_on = is_on && LIVE.is_possible(self);
    }

    pub(super) fn toggle_live(&mut self) {
        self.live = Live { is_on: !self.live.is_on, ..Live::default() };
        if self.live.is_on {
            self.end_what_if();
            self.notice = Some("Live: the line runs in a trial as you type. Nothing really changes.".into());
            self.refuses_for_setup("Live mode waits");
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
                self.views.pipes = Default::default();
            }
        }
        if self.until_live_trial().is_some_and(|left| left.is_zero()) {
            self.live.running = Some(self.experiment(Experiment::Line(self.preview.budget())));
        }
    }

    /// A trial would ignore a what-if, and the setup.
    fn may_go_live(&self) -> bool {
        self.live.is_on && self.runs.shown.is_none() && self.supposition().is_none()
    }

    /// Nothing if no trial is wanted, or if it would end a request that the shell is working on.
    pub(super) fn until_live_trial(&self) -> Option<Duration> {
        let is_in_sight = self.has_live_key();
        let is_whole = self.preview.shown.is_some() && self.preview.missing.is_none();
        let is_wanted = self.may_go_live() && is_in_sight && is_whole && !self.preview.is_covered();
        let is_busy = self.live.running.is_some()
            || self.preview.is_waiting()
            || self.expanding.is_some()
            || self.is_completing()
            || self.is_on_errand()
            || self.views.question.activity().is_some();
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
        self.live.result = Some(TrialPane::of(outcome.clone(), &trace.pipes));
        self.live.outcome = Some(outcome);
        self.views.pipes.show(trace.pipes.clone(), false);
        self.preview.cover(trace);
        self.renew_steps(true);
    }

    pub(super) fn uncover_preview(&mut self) {
        if self.preview.uncover() {
            self.renew_steps(true);
        }
    }

    /// What the header says of the trace on the screen.
    pub(super) fn live_state(&self) -> Span<'static> {
        let theme = &self.theme;
        if self.preview.is_covered() {
            let name = if self.live.is_on { "live" } else { "trial" };
            let is_read_only =
                self.live.outcome.as_ref().is_some_and(|it| it.isolation == Isolation::ReadOnly);
            let limit = if is_read_only { ", read-only" } else { "" };
            return Span::styled(format!("{name}{limit}"), theme.accent);
        }
        let remark = match self.live.running {
            Some(_) => " · trying…".into(),
            None if self.supposition().is_some() => String::new(),
            None if self.live.is_on => " · live is on".into(),
            None => self.inviting_key().map(|key| format!(" · {key} shows it live")).unwrap_or_default(),
        };
        Span::styled(format!("preview{remark}"), theme.muted)
    }

    /// The key to offer, if the preview has held something.
    fn inviting_key(&self) -> Option<Key> {
        let has_held = self.preview.shown.as_ref().is_some_and(|shown| !shown.trace.held.is_empty());
        LIVE.keys().next().filter(|_| has_held && self.has_live_key() && !self.live.was_refused)
    }

    fn has_live_key(&self) -> bool {
        self.runs_lines()
            && self.places_at(self.focused()).flat_map(keys::actions_at).any(|action| action == &LIVE)
    }

    /// Whether the pipes and the trial's result are those of an earlier line.
    pub(super) fn is_trial_stale(&self) -> bool {
        self.may_go_live() && (!self.preview.is_covered() || self.preview.is_waiting())
    }

    pub(super) fn draw_trial(&self, buffer: &mut Buffer) {
        let (theme, pane, Some(result)) = (&self.theme, self.layout.trial, &self.live.result) else { return };
        let name = if self.is_trial_stale() { "Last trial" } else { "Trial" };
        bars::rule(bars::title(name, &result.summary, false, theme), theme, pane.rule, buffer);
        let area = pane.text();
        draw_lines(&result.lines(theme, area.width.into(), area.height.into()), area, buffer);
        if self.is_trial_stale() {
            self.dim(area, buffer);
        }
    }
}
