//! Changing a glob, one obstacle after another, until it matches a path.

use std::collections::VecDeque;

use bstr::BString;

use super::mend::Mender;
use crate::{
    expand::{Expander, Field},
    options::Opt,
    syntax::word::Mode,
    text::{Text, quote},
    trace::inquiry::{Fate, Why},
};

const MOST_ATTEMPTS: usize = 100;

/// A changed glob that has yet to be tried.
struct Attempt<'a> {
    original: &'a Field,
    text: Text,
    /// What the change is meant to get past.
    obstacle: (Fate, BString),
}

impl Expander<'_> {
    /// Shell code for the glob with the fewest changes; failing that, for the path itself.
    pub(super) fn repair(&mut self, answers: &[(&Field, Why)], path: &[u8]) -> Option<BString> {
        let first = answers.iter().flat_map(|(field, why)| self.attempts(field, &field.text, why));
        let (mut waiting, mut tried) = (first.collect::<VecDeque<_>>(), Vec::new());
        while tried.len() < MOST_ATTEMPTS
            && let Some(Attempt { original, text, obstacle }) = waiting.pop_front()
        {
            if tried.contains(&text) {
                continue;
            }
            tried.push(text.clone());
            let changed = Field { text, span: original.span.clone() };
            let Ok(why) = self.follow(&changed, path) else { continue };
            if why.fate == Fate::Matched
                && let Some(code) =
                    spellings(original, &changed.text).find(|code| self.finds(code, original, path))
            {
                return Some(code.into());
            }
            // Parts are renumbered when one is taken out, so the same number may be a new obstacle.
            let is_renumbered =
                matches!(why.fate, Fate::Failed(_) | Fate::Excluded(..) | Fate::TooShallow(_));
            if is_renumbered || (&why.fate, &why.place) != (&obstacle.0, &obstacle.1) {
                waiting.extend(self.attempts(original, &changed.text, &why));
            }
        }
        let (field, why) = answers.first()?;
        Some(BString::from(quote::portable(&why.path))).filter(|code| self.finds(code, field, path))
    }

    fn attempts<'a>(&self, original: &'a Field, text: &Text, why: &Why) -> Vec<Attempt<'a>> {
        let mender = Mender { text, why, parts: &why.parts, extended: self.on(Opt::ExtendedGlob) };
        let attempt = |text| Attempt { original, text, obstacle: (why.fate.clone(), why.place.clone()) };
        mender.changes().into_iter().map(attempt).collect()
    }

    /// Tries the very characters that will be offered.
    fn finds(&mut self, code: &[u8], field: &Field, path: &[u8]) -> bool {
        let word = self.parse_value(code, Mode::Unquoted, Some(&field.span));
        let Ok(fields) = word.and_then(|word| self.fields(&[&word])) else { return false };
        let answers = self.closest(&fields, path).unwrap_or_default();
        // `*.{c,rs}` is an error if either half finds nothing.
        answers.iter().any(|(_, why)| why.fate == Fate::Matched)
            && (fields.len() == 1 || self.generate_filenames(fields).is_ok())
    }
}

/// Ways to type `new`, first those that keep the `~`, `$name` and braces that were typed for `field`.
fn spellings(field: &Field, new: &Text) -> impl Iterator<Item = Vec<u8>> {
    let (typed, old) = (field.span.text(), field.text.bytes());
    let start = old.iter().zip(new.bytes()).take_while(|(left, right)| left == right).count();
    let end =
        old.iter().rev().zip(new.bytes().iter().rev()).take_while(|(left, right)| left == right).count();
    let same_start = field
        .typed_offset(start)
        .filter(|_| start > 0)
        .map(|offset| [&typed[..offset], &code_of(&new.slice(start..new.len()))[..]].concat());
    let same_end = typed
        .strip_prefix(&old[..old.len() - end])
        .map(|rest| [&code_of(&new.slice(0..new.len() - end))[..], rest].concat());
    [same_start, same_end].into_iter().flatten().chain([code_of(new)])
}

/// Active bytes as they are, and the rest quoted where they need it.
fn code_of(text: &Text) -> Vec<u8> {
    let (mut code, mut start) = (Vec::new(), 0);
    let is_operator = |at: usize| text.active_byte(at).is_some_and(|byte| byte.is_ascii_graphic());
    while start < text.len() {
        let end = (start..text.len()).find(|&at| is_operator(at) != is_operator(start)).unwrap_or(text.len());
        let piece = &text.bytes()[start..end];
        code.extend(if is_operator(start) { piece.to_vec() } else { quote::portable(piece).into_bytes() });
        start = end;
    }
    code
}
