//! Noting the facts that hints are made from.

use super::Tracer;
use crate::{
    source::Span,
    trace::{
        LineRange,
        facts::{Facts, Finding, Written},
    },
};

/// Hints know of so many commands and findings, and may cause so many searches of the file system.
const MOST_FACTS: usize = 200;
const MOST_SEARCHES: usize = 12;

impl Tracer {
    /// The range of `span`, if its text stands on the line as it is.
    pub fn typed_range(&self, span: &Span) -> Option<LineRange> {
        let recording = self.recording.as_ref()?;
        let range = recording.range_of(span);
        let is_on_line = span.within(&recording.line.source).is_some();
        (is_on_line && span.text() == recording.trace.line.get(range.clone())?).then_some(range)
    }

    /// The range of a command of the line whose words are not among the facts yet.
    pub fn unnoted_range(&self, span: &Span) -> Option<LineRange> {
        let recording = self.recording.as_ref().filter(|recording| recording.has_room())?;
        let (range, facts) = (recording.range_of(span), &recording.trace.facts);
        let is_new = || facts.commands.len() < MOST_FACTS && !facts.has_command(&range);
        (span.within(&recording.line.source).is_some() && is_new()).then_some(range)
    }

    pub fn note_command(&mut self, command: Written) {
        let Some(recording) = &mut self.recording else { return };
        if !recording.trace.facts.has_command(&command.range) {
            recording.trace.facts.commands.push(command);
        }
    }

    /// Whether it is worth a search to find something out about `span`. Only a few searches are.
    pub fn wants_finding(&mut self, span: &Span) -> bool {
        let is_typed = self.budget().is_some() && self.typed_range(span).is_some();
        let Some(recording) = self.recording.as_mut().filter(|_| is_typed) else { return false };
        recording.searches += 1;
        recording.searches <= MOST_SEARCHES
    }

    pub fn note(&mut self, span: &Span, finding: Finding) {
        let Some(range) = self.typed_range(span) else { return };
        if let Some(recording) = &mut self.recording
            && recording.trace.facts.findings.len() < MOST_FACTS
        {
            recording.trace.facts.findings.push((range, finding));
        }
    }

    pub(super) fn graft_facts(&mut self, child: Facts) {
        let Some(recording) = &mut self.recording else { return };
        let room = MOST_FACTS.saturating_sub(recording.trace.facts.findings.len());
        recording.trace.facts.findings.extend(child.findings.into_iter().take(room));
        child.commands.into_iter().for_each(|command| self.note_command(command));
    }
}
