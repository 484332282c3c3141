//! Hints: the known traps that a line met, each with what zsh did and, where there is one, a corrected line.
//!
//! A hint is a function of the trace alone. Each file has one family of traps; `docs/hints.md` lists the ids.

mod aliases;
mod arithmetic;
mod braces;
mod commands;
mod conditions;
mod empties;
mod errors;
mod evidence;
mod filenames;
mod globs;
mod history;
mod joining;
mod modifiers;
mod no_match;
mod patterns;
mod qualifiers;
mod redirections;
mod rewrite;
mod saving;
mod splitting;
mod subscripts;
mod substitutions;

use self::{evidence::Evidence, rewrite::Edit};
use super::display;
use crate::trace::{LineRange, Trace};

pub struct Hint {
    pub id: &'static str,
    pub range: LineRange,
    /// Harmless to print.
    pub message: String,
    /// The whole line, with every trap of this kind mended.
    pub fix: Option<String>,
}

/// One place where the line met a trap.
struct Trap {
    id: &'static str,
    range: LineRange,
    message: String,
    edits: Vec<Edit>,
}

/// Where two families explain the same characters, the earlier one wins.
const FAMILIES: &[fn(&Evidence) -> Vec<Trap>] = &[
    saving::find,
    history::find,
    aliases::find,
    modifiers::find,
    subscripts::find,
    substitutions::find,
    arithmetic::find,
    filenames::find,
    braces::find,
    patterns::find,
    conditions::find,
    globs::find,
    joining::find,
    splitting::find,
    empties::find,
    qualifiers::find,
    redirections::find,
    commands::find,
    no_match::find,
];

/// The hints for a trace, one for each kind of trap: first a trap that is its error, then from left to right.
pub fn hints(trace: &Trace) -> Vec<Hint> {
    let evidence = Evidence::of(trace);
    let mut kinds: Vec<Trap> = Vec::new();
    for trap in FAMILIES.iter().flat_map(|find| find(&evidence)) {
        if let Some(first) = kinds.iter_mut().find(|known| known.id == trap.id) {
            first.edits.extend(trap.edits);
        } else if !kinds.iter().any(|known| overlap(&known.range, &trap.range)) {
            kinds.push(trap);
        }
    }
    let is_about_error =
        |trap: &Trap| trace.error.as_ref().is_some_and(|error| overlap(&error.range, &trap.range));
    kinds.sort_by_key(|trap| (!is_about_error(trap), trap.range.start));
    if !kinds.iter().any(is_about_error) {
        // It comes last, because a trap before the error is often its cause.
        kinds.extend(errors::explain(&evidence));
    }
    kinds.into_iter().map(|trap| trap.into_hint(&trace.line)).collect()
}

fn overlap(left: &LineRange, right: &LineRange) -> bool {
    left == right || (left.start < right.end && right.start < left.end)
}

impl Trap {
    fn new(id: &'static str, range: &LineRange, message: impl Into<String>) -> Self {
        Self { id, range: range.clone(), message: message.into(), edits: Vec::new() }
    }

    /// Replaces the trap's own characters.
    fn becoming(self, text: impl Into<String>) -> Self {
        let range = self.range.clone();
        self.replacing(&range, text)
    }

    fn replacing(mut self, range: &LineRange, text: impl Into<String>) -> Self {
        self.edits.push(Edit { range: range.clone(), text: text.into() });
        self
    }

    fn inserting(self, at: usize, text: impl Into<String>) -> Self {
        self.replacing(&(at..at), text)
    }

    /// Applies `mend` if there is something to mend it with.
    fn or_mended<T>(self, with: Option<T>, mend: impl FnOnce(Self, T) -> Self) -> Self {
        match with {
            Some(with) => mend(self, with),
            None => self,
        }
    }

    fn with_extended_glob(self, is_on: bool) -> Self {
        if is_on { self } else { self.inserting(0, "setopt extended_glob; ") }
    }

    fn into_hint(self, line: &[u8]) -> Hint {
        let fix = str::from_utf8(line).ok().and_then(|line| rewrite::apply(line, self.edits));
        Hint { id: self.id, range: self.range, message: display::plain(self.message.as_bytes()), fix }
    }
}
