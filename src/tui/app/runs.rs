//! Looking again at the steps that a line took when it really ran.

use std::collections::VecDeque;

use super::App;
use crate::{
    session::Request,
    trace::Trace,
    tui::{
        keys::{Action, Focus},
        panes::steps::Steps,
    },
};

/// Older traces are dropped.
const KEPT: usize = 20;

#[derive(Default)]
pub struct Runs {
    /// The newest first, each with its status.
    traces: VecDeque<(Trace, i32)>,
    /// Which of them is on the screen in place of a preview.
    pub shown: Option<usize>,
    /// What was on the line before that.
    draft: String,
}

impl Runs {
    pub fn add(&mut self, trace: Trace, status: i32) {
        self.traces.push_front((trace, status));
        self.traces.truncate(KEPT);
    }

    pub fn is_empty(&self) -> bool {
        self.traces.is_empty()
    }

    /// What the header says.
    pub fn caption(&self) -> Option<String> {
        let (_, status) = self.traces.get(self.shown?)?;
        Some(format!("as it ran: status {status}"))
    }
}

impl App {
    /// Shows the last run, or the one before that which is shown.
    pub(super) fn review_run(&mut self) {
        let index = self.runs.shown.map_or(0, |shown| shown + 1);
        let Some((trace, _)) = self.runs.traces.get(index).cloned() else {
            self.notice =
                Some(if index == 0 { "No line has run yet." } else { "No earlier run is kept." }.into());
            return;
        };
        self.end_what_if();
        if self.runs.shown.is_none() {
            self.runs.draft = self.editor.text();
        }
        self.editor.replace(&trace.line.to_string());
        self.shell.send(Request::Cancel);
        self.panes.pipes.show(trace.pipes.clone(), true);
        self.preview.replace(trace);
        self.panes.steps = self.preview.shown.as_ref().map(Steps::of).unwrap_or_default();
        self.runs.shown = Some(index);
        self.enter_steps();
    }

    /// Does what differs while a run is shown, and tells whether that is all there is to do.
    pub(super) fn acts_on_run(&mut self, action: Action) -> bool {
        let Some((trace, _)) = self.runs.shown.and_then(|index| self.runs.traces.get(index)) else {
            return false;
        };
        match action {
            Action::Save => self.save(&trace.clone()),
            Action::More => self.notice = Some("This is all the detail that was kept of the run.".into()),
            Action::Back if matches!(self.focus, Focus::Steps | Focus::Pipes) => {
                self.editor.replace(&self.runs.draft);
                self.focus = Focus::Line;
                self.ask_for_preview();
            }
            Action::Back => self.focus = Focus::Steps,
            // These ask about the shell and the files as they are now.
            Action::Go(Focus::State | Focus::Files) => {
                self.ask_for_preview();
                return false;
            }
            _ => return false,
        }
        true
    }
}
