//! Looking again at the steps that a line took when it really ran.

use std::collections::VecDeque;

use super::{
    App,
    views::{Id, Kind},
};
use crate::{session::Request, trace::Trace};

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
        self.views.pipes.show(trace.pipes.clone(), true);
        self.preview.replace(trace);
        self.renew_steps(false);
        self.runs.shown = Some(index);
        self.open(Id::Steps);
    }

    /// While a run is shown, going back leads to its steps, and from there to the line as it was.
    pub(super) fn goes_back_in_run(&mut self) -> bool {
        if self.runs.shown.is_none() {
            return false;
        }
        if self.focused_view().is_some_and(|view| view.kind == Kind::Result) {
            self.editor.replace(&self.runs.draft);
            self.give_keys(None);
            self.ask_for_preview();
        } else {
            self.give_keys(Some(Id::Steps));
        }
        true
    }

    /// For a view that asks about the shell and the files as they are now.
    pub(super) fn leave_run(&mut self) {
        if self.runs.shown.is_some() {
            self.ask_for_preview();
        }
    }
}
