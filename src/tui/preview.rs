//! Which trace is on the screen, and whether it is still the line's.

use std::time::{Duration, Instant};

use super::panes::hints::Hints;
pub use crate::explain::outline::Shown;
use crate::{
    explain::{display, outline::Outline},
    session::Request,
    trace::{Budget, Trace},
};

/// A preview that takes less than this replaces the one before without a flicker.
const SLOW: Duration = Duration::from_millis(200);
/// Each request for more detail multiplies the budget by this, at most `DEEPEST` times.
const GROWTH: usize = 8;
const DEEPEST: u32 = 3;

#[derive(Default)]
pub struct Preview {
    pub shown: Option<Shown>,
    /// What the line lacks, if it is half typed. `shown` is then the last trace of a whole line.
    pub missing: Option<String>,
    /// For the line as it is, even if that is half typed.
    pub hints: Hints,
    /// How many times more detail was asked for.
    pub depth: u32,
    /// Kept while `shown` has an error, in case the line is left half typed next.
    last_good: Option<Shown>,
    /// The preview, while `shown` is the trace of a trial of the same line.
    beneath: Option<Shown>,
    ticket: u64,
    asked_at: Option<Instant>,
    /// A ticket, and how many names the globs of its preview have read.
    pub walking: Option<(u64, u64)>,
}

impl Preview {
    /// The preview's own trace, also while that of a trial is shown.
    pub fn previewed(&self) -> Option<&Trace> {
        self.beneath.as_ref().or(self.shown.as_ref()).map(|shown| &shown.trace)
    }

    /// The request for a preview of `line`. Answers to earlier ones are ignored from now on.
    pub fn ask(&mut self, line: String) -> Request {
        self.ticket += 1;
        if line.trim().is_empty() {
            *self = Self { ticket: self.ticket, ..Self::default() };
            return Request::Cancel;
        }
        self.asked_at.get_or_insert_with(Instant::now);
        Request::Preview { ticket: self.ticket, line, budget: self.budget() }
    }

    /// For another request, which ends any preview that is running.
    pub fn next_ticket(&mut self) -> u64 {
        self.ticket += 1;
        self.ticket
    }

    /// Shows a trace that is no preview. Answers to earlier requests are ignored from now on.
    pub fn replace(&mut self, trace: Trace) {
        *self = Self { ticket: self.ticket + 1, ..Self::default() };
        self.receive(self.ticket, trace);
    }

    pub fn ticket(&self) -> u64 {
        self.ticket
    }

    pub fn is_latest(&self, ticket: u64) -> bool {
        ticket == self.ticket
    }

    pub fn deepen(&mut self) -> bool {
        let can = self.depth < DEEPEST;
        self.depth += u32::from(can);
        can
    }

    /// Takes an answer, and tells whether it was the one awaited.
    pub fn receive(&mut self, ticket: u64, trace: Trace) -> bool {
        if ticket != self.ticket {
            return false;
        }
        self.asked_at = None;
        self.hints = Hints::of(&trace);
        self.missing = trace.error.as_ref().and_then(|failure| failure.missing.clone());
        if let Some(good) = self.shown.take().filter(|shown| shown.trace.error.is_none()) {
            self.last_good = Some(good);
        }
        self.shown = match self.missing {
            Some(_) => self.last_good.take(),
            None => Some(Shown { outline: Outline::of(&trace), trace }),
        };
        true
    }

    /// Shows the trace of a trial in the preview's place, until the next preview comes.
    pub fn cover(&mut self, trace: Trace) {
        self.hints = Hints::of(&trace);
        let covered = self.shown.replace(Shown { outline: Outline::of(&trace), trace });
        self.beneath = self.beneath.take().or(covered);
    }

    /// Tells whether it was covered.
    pub fn uncover(&mut self) -> bool {
        let Some(preview) = self.beneath.take() else { return false };
        self.hints = Hints::of(&preview.trace);
        self.shown = Some(preview);
        true
    }

    pub fn is_covered(&self) -> bool {
        self.beneath.is_some()
    }

    /// What the header says while a slow preview is reading directories.
    pub fn progress(&self) -> Option<String> {
        let (_, names) = self.walking.filter(|&(ticket, _)| self.is_latest(ticket))?;
        Some(format!("working… {}", display::counted(names as usize, "name read", "names read")))
    }

    pub fn is_waiting(&self) -> bool {
        self.asked_at.is_some()
    }

    pub fn is_slow(&self) -> bool {
        self.asked_at.is_some_and(|asked| asked.elapsed() >= SLOW)
    }

    /// How long until [`Preview::is_slow`] becomes true.
    pub fn until_slow(&self) -> Option<Duration> {
        SLOW.checked_sub(self.asked_at?.elapsed())
    }

    /// Whether what is shown should be dimmed, as being about an earlier line.
    pub fn is_stale(&self) -> bool {
        self.missing.is_some() || self.is_slow()
    }

    pub fn budget(&self) -> Budget {
        let (base, factor) = (Budget::SCREEN, GROWTH.pow(self.depth));
        // Steps multiply with the items in each, so they grow more slowly.
        let gentle = 1 << self.depth;
        Budget {
            steps: base.steps * gentle,
            commands: base.commands * gentle,
            items: base.items * factor,
            bytes: base.bytes * gentle,
            arguments: base.arguments * gentle * gentle,
            patience: base.patience * factor as u32,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_about_an_earlier_line_is_ignored() {
        let mut preview = Preview::default();
        let mut ticket_for = |line: &str| match preview.ask(line.into()) {
            Request::Preview { ticket, .. } => ticket,
            other => panic!("{other:?}"),
        };
        let (early, late) = (ticket_for("rm a"), ticket_for("rm a*"));
        assert!(!preview.receive(early, Trace::default()));
        assert!(preview.is_waiting() && preview.shown.is_none());
        assert!(preview.receive(late, Trace::default()));
        assert!(!preview.is_waiting());
    }
}
