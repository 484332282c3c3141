//! From the question to a trial or a real run, and the evaluation of a held part.

use std::time::{Duration, Instant};

use ratatui::{buffer::Buffer, text::Span};

use super::App;
use crate::{
    exec::Tried,
    explain::{
        display, review,
        trial::{self, Row},
    },
    session::{Evaluation, Experiment, Finding, Request},
    trace::{LineRange, Trace},
    trial::Refusal,
    tui::{
        keys::{self, Action, Focus},
        panes::{arguments, question},
        scroll::Scroll,
        text::{Lines, hang, wrap},
    },
};

/// Of each part of a trial's result.
const ROWS: usize = 2_000;
/// After this many changes in a row, Enter runs the line unchecked: `/proc/*` is never the same twice.
const MOST_CHANGES: usize = 3;
/// Enters that follow each other faster than this, from before the question on, are a paste without brackets.
const BURST: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Question {
    stage: Stage,
    /// How the globs differ from what was on the screen before, and how many times running they have.
    changes: (Vec<String>, usize),
    /// What was on the screen was a what-if or an earlier run, whose globs differ for other reasons.
    pub follows_other_view: bool,
    burst_until: Option<Instant>,
    /// Evaluation was asked for, and waits for the preview that tells which parts are held.
    pub wants_evaluation: bool,
}

#[derive(Default)]
enum Stage {
    #[default]
    Asking,
    /// The answer was yes, and the globs are being expanded once more.
    Checking,
    Trying {
        ticket: u64,
    },
    Tried {
        summary: String,
        rows: Vec<Row>,
        tried: Box<Tried>,
    },
    Refused(Refusal),
    /// A held part is running. This is the one stage that is not at the question.
    Evaluating {
        ticket: u64,
        range: LineRange,
    },
    /// A held part can only be run for real.
    Consenting {
        range: LineRange,
        refusal: Refusal,
    },
}

impl Question {
    pub fn note_burst(&mut self) {
        self.burst_until = Some(Instant::now() + BURST);
    }

    fn is_in_burst(&self) -> bool {
        self.burst_until.is_some_and(|until| Instant::now() < until)
    }

    pub fn restart(&mut self) {
        (self.stage, self.changes, self.follows_other_view) = Default::default();
    }
}

impl App {
    /// Leaves a stage that a key or another request has ended.
    pub(super) fn keep_question_current(&mut self) {
        if !self.preview.is_waiting() && std::mem::take(&mut self.question.wants_evaluation) {
            self.evaluate_held();
        }
        let is_asking = self.focus == Focus::Question;
        match self.question.stage {
            Stage::Trying { ticket } | Stage::Evaluating { ticket, .. }
                if !self.preview.is_latest(ticket) =>
            {
                self.question.restart()
            }
            Stage::Evaluating { .. } => {}
            Stage::Trying { .. } if !is_asking => {
                self.question.restart();
                self.ask_for_preview();
            }
            _ if !is_asking => self.question.restart(),
            _ => {}
        }
    }

    /// Enter, at the question.
    pub(super) fn answer(&mut self) {
        if !self.layout.asks || self.question.is_in_burst() {
            return self.question.note_burst();
        }
        let has_globs = self.trace().is_some_and(|trace| !trace.review.globs.is_empty());
        match &self.question.stage {
            Stage::Trying { .. } | Stage::Evaluating { .. } => {}
            Stage::Consenting { range, .. } => self.evaluate(range.clone(), Experiment::PartForReal),
            _ if has_globs && self.question.changes.1 < MOST_CHANGES => {
                self.question.stage = Stage::Checking;
                self.ask_for_preview();
            }
            _ => self.run(),
        }
    }

    /// Compares a preview that is about to be shown at the question with the one that it replaces.
    /// Tells whether the line may now run.
    pub(super) fn check_globs(&mut self, fresh: &Trace) -> bool {
        if std::mem::take(&mut self.question.follows_other_view) {
            return false;
        }
        let Some(seen) = self.trace().filter(|seen| self.focus == Focus::Question && seen.line == fresh.line)
        else {
            return false;
        };
        let changes = review::changed_globs(&seen.review, &fresh.review);
        if changes.is_empty() {
            return matches!(self.question.stage, Stage::Checking);
        }
        self.question.changes = (changes, self.question.changes.1 + 1);
        self.question.stage = Stage::Asking;
        self.panes.list = Scroll::default();
        false
    }

    pub(super) fn try_line(&mut self) {
        if self.question.is_in_burst() {
            self.edit(|editor| editor.insert("t"));
        } else if self.can_try() {
            self.question.stage =
                Stage::Trying { ticket: self.experiment(Experiment::Line(self.preview.budget())) };
            self.panes.list = Scroll::default();
        }
    }

    pub(super) fn go_to_trial_steps(&mut self) {
        if let Stage::Tried { tried, .. } = &self.question.stage {
            self.show_trial(Tried::clone(tried));
            self.enter_pipes_or(Self::enter_steps);
        }
    }

    fn can_try(&self) -> bool {
        !self.preview.is_waiting() && matches!(self.question.stage, Stage::Asking | Stage::Tried { .. })
    }

    /// The selected part, or the one under the cursor, or else the first.
    fn held_part(&self) -> Option<LineRange> {
        let shown =
            self.preview.shown.as_ref().filter(|_| !self.preview.is_waiting() && !self.preview.is_stale())?;
        let selected = self.panes.steps.range(shown).filter(|_| self.focus == Focus::Steps);
        let at = selected.unwrap_or_else(|| self.editor.cursor()..self.editor.cursor());
        let mut held = shown.trace.review.held_parts().map(|part| part.range.clone());
        held.clone().find(|range| range.start <= at.end && at.start <= range.end).or_else(|| held.next())
    }

    fn evaluate_held(&mut self) {
        match self.held_part() {
            Some(range) => self.evaluate(range, Experiment::Part),
            None => {
                let (ask, attempt) = (keys::name_of(Action::Ask), keys::name_of(Action::Try));
                self.notice =
                    Some(format!("No $(…) is held. {ask} and then {attempt} tries the whole line."));
            }
        }
    }

    fn evaluate(&mut self, range: LineRange, experiment: fn(LineRange) -> Experiment) {
        self.question.stage = Stage::Evaluating { ticket: self.experiment(experiment(range.clone())), range };
        if self.focus == Focus::Question {
            self.focus = Focus::Line;
        }
    }

    pub(super) fn experiment(&mut self, experiment: Experiment) -> u64 {
        let ticket = self.preview.next_ticket();
        self.shell.send(Request::Experiment { ticket, line: self.editor.text(), experiment });
        ticket
    }

    pub(super) fn take_finding(&mut self, ticket: u64, finding: Finding) {
        if !self.preview.is_latest(ticket) {
            return;
        }
        let finding = match finding {
            Finding::Line(verdict) if self.is_live_trial(ticket) => return self.take_live_trial(*verdict),
            other => other,
        };
        self.question.stage = match (finding, std::mem::take(&mut self.question.stage)) {
            (Finding::Line(verdict), Stage::Trying { .. }) => match *verdict {
                Ok(tried) => {
                    let (summary, rows) = (trial::summary(&tried.outcome), trial::rows(&tried.outcome, ROWS));
                    Stage::Tried { summary, rows, tried: tried.into() }
                }
                Err(refusal) => Stage::Refused(refusal),
            },
            (Finding::Part(evaluation), Stage::Evaluating { range, .. }) => {
                self.after_evaluation(evaluation, range)
            }
            (_, stage) => stage,
        };
        // An Enter that was on its way is no answer to what has just appeared.
        self.layout.asks = false;
    }

    fn after_evaluation(&mut self, evaluation: Evaluation, range: LineRange) -> Stage {
        let notice = match evaluation {
            Evaluation::Refused(refusal) => {
                (self.focus, self.panes.list) = (Focus::Question, Scroll::default());
                return Stage::Consenting { range, refusal };
            }
            Evaluation::Kept => {
                "Evaluated. The answer is kept while its text and inputs stay the same.".into()
            }
            Evaluation::Failed(status) => {
                format!("It failed in the trial with status {status} and no output, so it stays unknown.")
            }
            Evaluation::StillUnknown => {
                "It stays unknown: it needs another held part, more time, or what a trial lacks.".into()
            }
        };
        self.notice = Some(notice);
        self.ask_for_preview();
        Stage::Asking
    }

    fn trace(&self) -> Option<&Trace> {
        self.preview.shown.as_ref().map(|shown| &shown.trace)
    }

    /// For the header.
    pub(super) fn experiment_state(&self) -> Option<&'static str> {
        match self.question.stage {
            Stage::Trying { .. } => Some("trying…"),
            Stage::Tried { .. } => Some("trial"),
            Stage::Evaluating { .. } => Some("evaluating…"),
            _ => None,
        }
    }

    /// For the row under the line.
    pub(super) fn question_prompt(&self) -> String {
        let [run, attempt, back] = [Action::Run, Action::Try, Action::Back].map(keys::name_of);
        match self.question.stage {
            Stage::Trying { .. } => format!("{back} stops the trial."),
            Stage::Tried { .. } => {
                format!("Nothing was really changed. {run} runs it for real; {back} goes back.")
            }
            Stage::Consenting { .. } => format!("{run} really runs this part; {back} goes back."),
            Stage::Refused(_) => format!("{run} really runs it, untried; {back} goes back."),
            _ => format!("{run} again really runs it; {attempt} tries it first; {back} goes back."),
        }
    }

    /// For the footer.
    pub(super) fn question_hint(&self, action: Action, usual: &'static str) -> &'static str {
        match (action, &self.question.stage) {
            (Action::Evaluate, Stage::Asking) if self.held_part().is_some() && self.allows(action) => usual,
            (Action::Evaluate, _) | (_, Stage::Trying { .. }) => "",
            _ if !self.layout.asks => "",
            (Action::TrialSteps, Stage::Tried { .. }) => usual,
            (Action::TrialSteps, _) => "",
            (Action::Try, _) if !self.can_try() => "",
            (Action::Try, Stage::Tried { .. }) => "try again",
            (Action::Run, Stage::Consenting { .. }) => "run this part",
            _ => usual,
        }
    }

    pub(super) fn draw_question(&self, buffer: &mut Buffer) {
        let Some(trace) = self.trace().filter(|_| self.layout.asks) else {
            return self.draw_list("Checking the line…", "", &Lines::new(), buffer);
        };
        let (theme, width) = (&self.theme, usize::from(self.layout.list.text().width));
        let alerts = match &self.question.stage {
            Stage::Trying { .. } => {
                let text = format!(
                    "It is running where nothing really changes, for at most {} s.",
                    crate::budgets::trial::TIME.duration().as_secs_f64()
                );
                return self.draw_list("Trying…", "", &wrap(&text, theme.muted, width), buffer);
            }
            Stage::Tried { summary, rows, .. } => {
                return self.draw_list("Trial", summary, &question::tried(rows, theme, width), buffer);
            }
            Stage::Consenting { range, refusal } => {
                let code = display::plain(trace.line.get(range.clone()).unwrap_or_default());
                let code =
                    hang(&Span::styled("❯ ", theme.accent), wrap(&code, theme.code, width.saturating_sub(2)));
                let lines = [
                    code,
                    vec![Default::default()],
                    question::alerts(&[trial::refusal(refusal)], theme, width),
                ]
                .concat();
                return self.draw_list("Run this part for real?", "with all its effects", &lines, buffer);
            }
            Stage::Refused(refusal) => vec![trial::refusal(refusal)],
            _ => self.glob_alerts(),
        };
        let title = match () {
            () if trace.error.is_some() => "Run this, despite the error?",
            () if self.question.changes.1 > 0 => "The files have changed. Run this?",
            () => "Run this?",
        };
        self.draw_list(
            title,
            &arguments::summary(trace),
            &self.with_hints(question::lines(trace, &alerts, theme, width), width),
            buffer,
        );
    }

    fn glob_alerts(&self) -> Vec<String> {
        let (changes, times) = &self.question.changes;
        let unchecked = || {
            format!(
                "They keep changing, so {} now runs the line with whatever matches then.",
                keys::name_of(Action::Run)
            )
        };
        changes.iter().cloned().chain((*times >= MOST_CHANGES).then(unchecked)).collect()
    }
}
