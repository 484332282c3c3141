//! Previews whose trace is not the one to show: questions about a glob, the trace to be saved, the expanded
//! line, and the setup by itself.

use super::{App, views::Id};
use crate::{
    session::Request,
    trace::{Budget, Trace, inquiry::Inquiry},
};

#[derive(Clone, PartialEq, Eq)]
pub enum Errand {
    Inquire(Inquiry),
    Save,
    Expand,
    Setup(String),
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
        if self.preview.is_waiting() || self.is_in(Id::Running) {
            return;
        }
        self.errands.to_expand.take_if(|line| *line != self.editor.text());
        let Some(errand) = self.errand_due() else { return };
        if self.is_on_errand() && self.errands.running.as_ref().is_some_and(|(_, old)| *old == errand) {
            return;
        }
        let (ticket, line, budget) = (self.preview.next_ticket(), self.editor.text(), self.preview.budget());
        self.shell.send(match errand.clone() {
            Errand::Expand => Request::Expand { ticket, line },
            Errand::Save => Request::Preview { ticket, line, budget: Budget::REPORT },
            Errand::Inquire(inquiry) => {
                Request::Inquire(inquiry, Request::Preview { ticket, line, budget }.into())
            }
            Errand::Setup(code) => Request::PreviewSetup { ticket, code },
        });
        self.errands.running = Some((ticket, errand));
    }

    fn errand_due(&self) -> Option<Errand> {
        let expand = self.errands.to_expand.as_ref().map(|_| Errand::Expand);
        let asked = self.errands.wants_save.then_some(Errand::Save).or(expand);
        let setup = || self.views.setup.unchecked().filter(|_| self.is_in(Id::Setup)).map(Errand::Setup);
        asked.or_else(|| self.views.files.inquiry().map(Errand::Inquire)).or_else(setup)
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
            Some((_, Errand::Inquire(inquiry))) => self.views.files.receive(inquiry, trace),
            Some((_, Errand::Setup(code))) => self.views.setup.receive(code, trace),
        }
        None
    }
}
