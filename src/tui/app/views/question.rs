//! From the question to a trial or a real run, and the evaluation of a held part.

use std::time::{Duration, Instant};

use crossterm::event::KeyCode::{Enter, F, Tab};
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::Span,
};

use super::{Id, View, setup};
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
        app::{
            App,
            actions::{ASK, BACK},
            layout::Pane,
        },
        keys::{Action, key, letter, when},
        panes::{arguments, bars, detail::paragraphs, question},
        scroll::Scroll,
        text::{Lines, hang, wrap},
    },
};

pub static VIEW: View = View {
    place: "At the question",
    actions: &[&RUN, &TRY, &TRIAL_STEPS],
    list: Some(|app| when(app.views.question.scroll.overflows(), "scroll")),
    settle: App::keep_question_current,
    draw,
    scroll: |app, motion| app.views.question.scroll.go(motion),
    ..View::PLAIN
};

pub static RUN: Action =
    Action::new("run", &[key(Enter)], "Really run the line", App::answer).hinted(|app| {
        match app.views.question.stage {
            _ if !app.layout.asks => "",
            Stage::Trying { .. } => "",
            Stage::Consenting { .. } => "run this part",
            _ => "run it",
        }
    });

pub static TRY: Action = Action::new(
    "try",
    &[letter('t')],
    "Try it over a throwaway copy of the files, and show the changes",
    App::try_line,
)
.hinted(|app| {
    when(
        app.layout.asks && app.can_try(),
        if app.views.question.has_tried() { "try again" } else { "try it" },
    )
});

static TRIAL_STEPS: Action =
    Action::new("trial-steps", &[], "Go to the steps of that trial", App::go_to_trial_steps)
        .later(&[key(Tab)])
        .hinted(|app| when(app.views.question.has_tried(), "its steps"));

pub static EVALUATE: Action =
    Action::new("evaluate", &[key(F(5))], "Evaluate a held $(…) in a trial, or else ask to run it", |app| {
        if !app.refuses_for_setup("Not evaluated") {
            app.end_what_if();
            app.uncover_preview();
            app.views.question.wants_evaluation = true;
        }
    })
    .only_if(App::runs_lines)
    .hinted(|app| {
        when(matches!(app.views.question.stage, Stage::Asking) && app.held_part().is_some(), "evaluate")
    });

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
    /// What was on the screen was a supposition or an earlier run, whose globs differ for other reasons.
    follows_other_view: bool,
    scroll: Scroll,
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

    pub fn is_in_burst(&self) -> bool {
        self.burst_until.is_some_and(|until| Instant::now() < until)
    }

    fn restart(&mut self) {
        (self.stage, self.changes, self.follows_other_view, self.scroll) = Default::default();
    }

    fn has_tried(&self) -> bool {
        matches!(self.stage, Stage::Tried { .. })
    }

    /// For the header.
    pub fn activity(&self) -> Option<&'static str> {
        match self.stage {
            Stage::Trying { .. } => Some("trying…"),
            Stage::Tried { .. } => Some("trial"),
            Stage::Evaluating { .. } => Some("evaluating…"),
            _ => None,
        }
    }

    /// For the row under the line.
    pub fn prompt(&self) -> String {
        let [run, attempt, back] = [&RUN, &TRY, &BACK].map(Action::key);
        match self.stage {
            Stage::Trying { .. } => format!("{back} stops the trial."),
            Stage::Tried { .. } => {
                format!("Nothing was really changed. {run} runs it for real; {back} goes back.")
            }
            Stage::Consenting { .. } => format!("{run} really runs this part; {back} goes back."),
            Stage::Refused(_) => format!("{run} really runs it, untried; {back} goes back."),
            _ => format!("{run} again really runs it; {attempt} tries it first; {back} goes back."),
        }
    }
}

fn draw(app: &App, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let (theme, pane) = (&app.theme, Pane::of(area));
    let (title, note, lines) = app.question_page(pane.text().width.into());
    bars::rule(bars::title(title, &note, true, theme), theme, pane.rule, buffer);
    app.views.question.scroll.draw(&lines, pane.text(), buffer, theme.muted);
    None
}

impl App {
    /// Previews once more even if the line has not changed, because the files may have.
    pub fn ask(&mut self) {
        if !self.editor.text().trim().is_empty() {
            self.views.question.restart();
            self.views.question.follows_other_view =
                self.supposition().is_some() || self.runs.shown.is_some();
            self.end_what_if();
            self.give_keys(Some(Id::Question));
            self.ask_for_preview();
        }
    }

    /// Leaves a stage that a key or another request has ended.
    fn keep_question_current(&mut self) {
        if !self.preview.is_waiting() && std::mem::take(&mut self.views.question.wants_evaluation) {
            self.evaluate_held();
        }
        let is_asking = self.is_in(Id::Question);
        if is_asking {
            self.uncover_preview();
        }
        match self.views.question.stage {
            Stage::Trying { ticket } | Stage::Evaluating { ticket, .. }
                if !self.preview.is_latest(ticket) =>
            {
                self.views.question.restart()
            }
            Stage::Evaluating { .. } => {}
            Stage::Trying { .. } if !is_asking => {
                self.views.question.restart();
                self.ask_for_preview();
            }
            _ if !is_asking => self.views.question.restart(),
            _ => {}
        }
    }

    /// Enter, at the question.
    fn answer(&mut self) {
        if !self.layout.asks || self.views.question.is_in_burst() {
            return self.views.question.note_burst();
        }
        let has_globs = self.trace().is_some_and(|trace| !trace.review.globs.is_empty());
        match &self.views.question.stage {
            Stage::Trying { .. } | Stage::Evaluating { .. } => {}
            Stage::Consenting { range, .. } => self.evaluate(range.clone(), Experiment::PartForReal),
            _ if has_globs && self.views.question.changes.1 < MOST_CHANGES => {
                self.views.question.stage = Stage::Checking;
                self.ask_for_preview();
            }
            _ => self.run(),
        }
    }

    /// Compares a preview that is about to be shown at the question with the one that it replaces.
    /// Tells whether the line may now run.
    pub fn check_globs(&mut self, fresh: &Trace) -> bool {
        if std::mem::take(&mut self.views.question.follows_other_view) {
            return false;
        }
        let Some(seen) = self.trace().filter(|seen| self.is_in(Id::Question) && seen.line == fresh.line)
        else {
            return false;
        };
        let changes = review::changed_globs(&seen.review, &fresh.review);
        if changes.is_empty() {
            return matches!(self.views.question.stage, Stage::Checking);
        }
        self.views.question.changes = (changes, self.views.question.changes.1 + 1);
        self.views.question.stage = Stage::Asking;
        self.views.question.scroll = Scroll::default();
        false
    }

    pub fn run(&mut self) {
        let line = self.editor.text();
        self.emulator.begin(&line);
        self.shell.send(Request::Run(line));
        self.open(Id::Running);
    }

    fn try_line(&mut self) {
        if self.can_try() {
            self.views.question.stage =
                Stage::Trying { ticket: self.experiment(Experiment::Line(self.preview.budget())) };
            self.views.question.scroll = Scroll::default();
        }
    }

    fn go_to_trial_steps(&mut self) {
        if let Stage::Tried { tried, .. } = &self.views.question.stage {
            self.show_trial(Tried::clone(tried));
            self.open(if self.views.pipes.is_empty() { Id::Steps } else { Id::Pipes });
        }
    }

    fn can_try(&self) -> bool {
        !self.preview.is_waiting() && matches!(self.views.question.stage, Stage::Asking | Stage::Tried { .. })
    }

    /// The selected part, or the one under the cursor, or else the first.
    fn held_part(&self) -> Option<LineRange> {
        let shown =
            self.preview.shown.as_ref().filter(|_| !self.preview.is_waiting() && !self.preview.is_stale())?;
        let selected = self.views.steps.range(shown).filter(|_| self.is_in(Id::Steps));
        let at = selected.unwrap_or_else(|| self.editor.cursor()..self.editor.cursor());
        let mut held = shown.trace.review.held_parts().map(|part| part.range.clone());
        held.clone().find(|range| range.start <= at.end && at.start <= range.end).or_else(|| held.next())
    }

    fn evaluate_held(&mut self) {
        match self.held_part() {
            Some(range) => self.evaluate(range, Experiment::Part),
            None => {
                let (ask, attempt) = (ASK.key(), TRY.key());
                self.notice =
                    Some(format!("No $(…) is held. {ask} and then {attempt} tries the whole line."));
            }
        }
    }

    fn evaluate(&mut self, range: LineRange, experiment: fn(LineRange) -> Experiment) {
        self.views.question.stage =
            Stage::Evaluating { ticket: self.experiment(experiment(range.clone())), range };
        if self.is_in(Id::Question) {
            self.give_keys(None);
        }
    }

    pub fn experiment(&mut self, experiment: Experiment) -> u64 {
        let ticket = self.preview.next_ticket();
        self.shell.send(Request::Experiment { ticket, line: self.editor.text(), experiment });
        ticket
    }

    pub fn take_finding(&mut self, ticket: u64, finding: Finding) {
        if !self.preview.is_latest(ticket) {
            return;
        }
        let finding = match finding {
            Finding::Line(verdict) if self.is_live_trial(ticket) => return self.take_live_trial(*verdict),
            other => other,
        };
        self.views.question.stage = match (finding, std::mem::take(&mut self.views.question.stage)) {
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
                self.give_keys(Some(Id::Question));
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

    /// The title, the note beside it, and the text.
    fn question_page(&self, width: usize) -> (&'static str, String, Lines) {
        let Some(trace) = self.trace().filter(|_| self.layout.asks) else {
            return ("Checking the line…", String::new(), Lines::new());
        };
        let theme = &self.theme;
        let unset = question::alerts(&Vec::from_iter(self.setup_alert()), theme, width);
        let alerts = match &self.views.question.stage {
            Stage::Trying { .. } => {
                let text = format!(
                    "It is running where nothing really changes, for at most {} s.",
                    crate::budgets::trial::TIME.duration().as_secs_f64()
                );
                return ("Trying…", String::new(), wrap(&text, theme.muted, width));
            }
            Stage::Tried { summary, rows, .. } => {
                return ("Trial", summary.clone(), paragraphs([unset, question::tried(rows, theme, width)]));
            }
            Stage::Consenting { range, refusal } => {
                let code = display::plain(trace.line.get(range.clone()).unwrap_or_default());
                let code =
                    hang(&Span::styled("❯ ", theme.accent), wrap(&code, theme.code, width.saturating_sub(2)));
                let lines = paragraphs([code, question::alerts(&[trial::refusal(refusal)], theme, width)]);
                return ("Run this part for real?", "with all its effects".into(), lines);
            }
            Stage::Refused(refusal) => vec![trial::refusal(refusal)],
            _ => self.glob_alerts(),
        };
        let title = match () {
            () if trace.error.is_some() => "Run this, despite the error?",
            () if self.views.question.changes.1 > 0 => "The files have changed. Run this?",
            () if !unset.is_empty() => "Run this, without the setup?",
            () => "Run this?",
        };
        let lines =
            [unset, question::lines(trace, &alerts, theme, width), self.preview.hints.full(theme, width)];
        (title, arguments::summary(trace), paragraphs(lines))
    }

    fn setup_alert(&self) -> Option<String> {
        self.views.setup.is_in_use().then(|| {
            format!(
                "A run or a trial does not have the setup. This is the line without it, so it may differ from \
                 what you saw. {} moves the setup to the start of the line.",
                setup::TO_LINE.key()
            )
        })
    }

    fn glob_alerts(&self) -> Vec<String> {
        let (changes, times) = &self.views.question.changes;
        let unchecked =
            || format!("They keep changing, so {} now runs the line with whatever matches then.", RUN.key());
        changes.iter().cloned().chain((*times >= MOST_CHANGES).then(unchecked)).collect()
    }
}
