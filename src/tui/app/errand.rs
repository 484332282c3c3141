//! Previews whose trace is not for the steps pane: questions about a glob, the trace to be saved, the expanded line.

use super::App;
use crate::{
    session::Request,
    trace::{Budget, Trace, inquiry::Inquiry},
    tui::{
        keys::Focus,
        panes::files::{Browse, Files},
    },
};

#[derive(Clone, PartialEq, Eq)]
pub enum Errand {
    Inquire(Inquiry),
    Save,
    Expand,
}

#[derive(Default)]
pub struct Errands {
    /// With its ticket. The shell runs one preview at a time, so any later request ends it.
    running: Option<(u64, Errand)>,
    pub wants_save: bool,
    /// The line whose fully expanded form is wanted, unless it is edited first.
    pub to_expand: Option<String>,
}

impl App {
    /// Starts the errand that is due, once the line's own preview is in.
    pub(super) fn run_errands(&mut self) {
        self.keep_files_current();
        if self.preview.is_waiting() || self.focus == Focus::Running {
            return;
        }
        self.errands.to_expand.take_if(|line| *line != self.editor.text());
        let expand = self.errands.to_expand.as_ref().map(|_| Errand::Expand);
        let save = self.errands.wants_save.then_some(Errand::Save).or(expand);
        let Some(errand) = save.or_else(|| self.panes.files.inquiry().map(Errand::Inquire)) else { return };
        if self
            .errands
            .running
            .as_ref()
            .is_some_and(|(ticket, old)| self.preview.is_latest(*ticket) && *old == errand)
        {
            return;
        }
        let mut request = self.preview.ask_aside(self.editor.text());
        let Request::Preview { ticket, budget, .. } = &mut request else {
            self.errands = Errands::default();
            return;
        };
        self.errands.running = Some((*ticket, errand.clone()));
        match errand {
            Errand::Expand => request = Request::Expand { ticket: *ticket, line: self.editor.text() },
            Errand::Save => *budget = Budget::REPORT,
            Errand::Inquire(inquiry) => request = Request::Inquire(inquiry, request.into()),
        }
        self.shell.send(request);
    }

    pub(super) fn is_on_errand(&self) -> bool {
        self.errands.running.as_ref().is_some_and(|(ticket, _)| self.preview.is_latest(*ticket))
    }

    /// Gives the trace back if it is no errand's.
    pub(super) fn finish_errand(&mut self, ticket: u64, trace: Trace) -> Option<Trace> {
        match self.errands.running.take_if(|(own, _)| *own == ticket) {
            None => return Some(trace),
            Some(_) if !self.preview.is_latest(ticket) => {}
            Some((_, Errand::Expand)) => self.take_expanded(trace),
            Some((_, Errand::Save)) => self.save(&trace),
            Some((_, Errand::Inquire(inquiry))) => self.panes.files.receive(inquiry, trace),
        }
        None
    }

    pub(super) fn browse(&mut self, action: Browse) {
        let files = &mut self.panes.files;
        match action {
            Browse::Unfold | Browse::Fold => files.fold(action == Browse::Fold),
            Browse::NextKind => files.next_kind(),
            Browse::TakeFix => {
                let (Some((range, code)), line) = (files.fix(), self.editor.text()) else { return };
                if let Some((before, after)) = line.get(..range.start).zip(line.get(range.end..)) {
                    let line = [before, code, after].concat();
                    self.edit(|editor| editor.replace(&line));
                }
            }
        }
    }

    fn keep_files_current(&mut self) {
        let (files, shown) = (&mut self.panes.files, self.preview.shown.as_ref());
        let shown = shown.filter(|_| self.preview.missing.is_none());
        if self.focus != Focus::Files {
            *files = Files::default();
        } else if self.preview.is_waiting() {
            files.forget();
        } else if !shown
            .is_some_and(|shown| files.choose(shown, self.panes.steps.selected, self.script.is_none()))
        {
            self.focus = Focus::Line;
            self.notice = Some("This line expands no glob, so there are no files to ask about.".into());
        }
    }
}
