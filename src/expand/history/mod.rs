//! History expansion: replacing each `!…` of a typed line by words of an earlier one.

mod designator;
mod quoting;
mod reference;

use std::rc::Rc;

use bstr::ByteSlice;

use self::quoting::Quoting;
use super::Expander;
use crate::{
    error::{At, Result},
    limits,
    options::Opt,
    source::{Edit, Origin, Source},
    trace::{Detail, input::Input},
};

pub struct Expanded {
    pub source: Rc<Source>,
    /// The line is shown before it runs: true unless all that changed is that a `!"` was removed.
    pub echo: bool,
    /// `:p` was used: the line is shown and remembered, but not run.
    pub print_only: bool,
}

/// The expansion of one line so far.
struct Line<'a> {
    source: &'a Rc<Source>,
    /// How much of the source has been read.
    at: usize,
    expanded: Vec<u8>,
    edits: Vec<Edit>,
    /// The event of the last reference, which is the default for the next.
    event: Option<usize>,
    print_only: bool,
}

impl<'a> Line<'a> {
    fn rest(&self) -> &'a [u8] {
        self.source.text.get(self.at..).unwrap_or_default()
    }

    fn copy(&mut self, length: usize) {
        self.expanded.extend_from_slice(&self.rest()[..length]);
        self.at += length;
    }

    /// Puts `text` in the place of the source from `start` to what has been read.
    fn replace_since(&mut self, start: usize, text: &[u8]) {
        let new = self.expanded.len()..self.expanded.len() + text.len();
        self.edits.push(Edit { old: start..self.at, new });
        self.expanded.extend_from_slice(text);
    }
}

impl Expander<'_> {
    /// The line with its history references replaced; nothing if it has none.
    pub fn expand_history(&mut self, source: &Rc<Source>) -> Result<Option<Expanded>> {
        let [Some(bang), quick, _] = self.state().history_characters() else { return Ok(None) };
        let indent = source.text.len() - source.text.trim_start_with(|blank| " \t".contains(blank)).len();
        let is_quick = quick.is_some() && source.text.get(indent).copied() == quick;
        if !self.on(Opt::BangHist) || !(is_quick || source.text.contains(&bang)) {
            return Ok(None);
        }
        let mut line =
            Line { source, at: 0, expanded: Vec::new(), edits: Vec::new(), event: None, print_only: false };
        if is_quick {
            line.copy(indent);
            self.replace_reference(&mut line, Self::quick_substitution)?;
        }
        let was_switched_off = self.replace_references(&mut line, bang)?;
        let Line { expanded, edits, print_only, .. } = line;
        let echo = edits.len() > usize::from(was_switched_off);
        Ok((!edits.is_empty()).then(|| Expanded {
            source: Source::new(expanded, Origin::Edited { original: source.whole(), edits }),
            echo,
            print_only,
        }))
    }

    /// Says whether a `!"` ended the search.
    fn replace_references(&mut self, line: &mut Line, bang: u8) -> Result<bool> {
        let mut quoting = Quoting::default();
        while let Some(offset) = line.rest().find_byte(bang) {
            line.copy(offset);
            if !quoting.allows_reference_after(&line.expanded, self.state().prompt_grammar()) {
                line.copy(1);
            } else if line.rest().get(1) == Some(&b'"') {
                self.switch_off(line);
                return Ok(true);
            } else if designator::starts_reference(&line.rest()[1..], bang) {
                self.replace_reference(line, |expander, line| expander.reference(line, bang))?;
            } else {
                line.copy(1);
            }
        }
        line.copy(line.rest().len());
        Ok(false)
    }

    fn switch_off(&mut self, line: &mut Line) {
        let span = line.source.span(line.at..line.at + 2);
        line.at = span.end;
        line.replace_since(span.start, b"");
        line.copy(line.rest().len());
        self.tracer().step(&span, |budget| {
            (Detail::Input(Input::HistoryOff), budget.bytes(span.text()), budget.bytes(b""))
        });
    }

    fn replace_reference(
        &mut self,
        line: &mut Line,
        resolve: impl FnOnce(&mut Self, &mut Line) -> Result<reference::Resolved>,
    ) -> Result<()> {
        let start = line.at;
        let resolved = resolve(self, line);
        let span = line.source.span(start..line.at);
        let resolved = resolved.at(&span)?;
        limits::BYTES.check(line.expanded.len() + resolved.text().len()).at(&span)?;
        line.replace_since(start, resolved.text());
        self.tracer().step(&span, |budget| {
            (
                Detail::Input(Input::History(resolved.traced(budget))),
                budget.bytes(span.text()),
                budget.bytes(resolved.text()),
            )
        });
        Ok(())
    }
}
