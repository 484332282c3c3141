//! What happens to the files that a glob has selected: modifiers, sorting, the range and added words.

use std::ops::Range;

use bstr::BString;

use super::{
    matches::Matches,
    order,
    qualifier::{Placed, Qualifiers},
    select,
};
use crate::{
    error::Result,
    expand::{Expander, Field},
    limits,
    syntax::word::modifier::{self, Written},
    text::Text,
    trace::{
        Budget, Detail, Open, Values,
        glob::{Glob, SortKey},
    },
};

impl Expander<'_> {
    pub(super) fn arrange(
        &mut self,
        mut found: Matches,
        field: &Field,
        qualifiers: &Qualifiers,
    ) -> Result<Vec<Text>> {
        self.put_in_order(&mut found, field, qualifiers)?;
        if let Some(Placed { value: (first, last), source }) = &qualifiers.range {
            let kept = kept_positions(qualifiers, found.len());
            let range = Glob::Range { first: *first, last: *last, skipped: kept.start };
            let open = self.open_at(field, source.clone(), |budget| (range, found.values(budget)));
            found.order.truncate(kept.end);
            found.order.drain(..kept.start);
            self.tracer().close(open, |step, budget| step.after = found.values(budget));
        }
        // With room for the words that usually stand beside a glob.
        let mut words = Vec::with_capacity(found.len() + 8);
        words.extend(found.names().map(word));
        self.surround(words, field, qualifiers)
    }

    /// Modifiers come first, so `*(:e)` is sorted by extension.
    pub(super) fn put_in_order(
        &mut self,
        found: &mut Matches,
        field: &Field,
        qualifiers: &Qualifiers,
    ) -> Result<()> {
        for source in &qualifiers.modifiers {
            self.modify_found(found, field, source.clone())?;
        }
        self.sort_found(found, field, qualifiers)
    }

    fn open_at(
        &mut self,
        field: &Field,
        source: Range<usize>,
        start: impl FnOnce(Budget) -> (Glob, Values),
    ) -> Open {
        let span = if self.tracer().budget().is_some() { field.span_of(source) } else { field.span.clone() };
        self.tracer().open(&span, |budget| {
            let (detail, before) = start(budget);
            (Detail::Glob(detail), before)
        })
    }

    fn modify_found(&mut self, found: &mut Matches, field: &Field, source: Range<usize>) -> Result<()> {
        let mut names: Vec<_> = found.names().map(Text::literal).collect();
        let (modifiers, mut at) = (field.text.slice(source.clone()), 0);
        // Unlike after a parameter, what is no modifier is ignored here.
        while let Some(text) = modifiers.bytes()[at..].strip_prefix(b":")
            && let Some((modifier, length)) = modifier::read(text, Written::Expanded(&modifiers))?
        {
            let start = source.start + at;
            at += 1 + length;
            let open = self.open_at(field, start..source.start + at, |budget| {
                (Glob::Modifier(None), budget.words(&names))
            });
            let effect = self.modify_words(&modifier, &mut names, &field.span)?;
            self.tracer().close(open, |step, budget| {
                (step.detail, step.after) =
                    (Detail::Glob(Glob::Modifier(Some(effect))), budget.words(&names));
            });
        }
        found.rename(&names);
        Ok(())
    }

    fn sort_found(&mut self, found: &mut Matches, field: &Field, qualifiers: &Qualifiers) -> Result<()> {
        let keys: Vec<SortKey> = qualifiers.sort.iter().map(|placed| placed.value.clone()).collect();
        let is_unsorted = qualifiers.is_unsorted();
        if keys.is_empty() && (is_unsorted || found.len() < 2) {
            return Ok(());
        }
        let span =
            covering(&qualifiers.sort).map_or_else(|| field.span.clone(), |source| field.span_of(source));
        let detail =
            |measures| Detail::Glob(Glob::Sort { keys: keys.clone(), numeric: qualifiers.numeric, measures });
        let open = self.tracer().open(&span, |budget| (detail(Vec::new()), found.values(budget)));
        if !is_unsorted {
            self.run_sort_code(found, &keys, &span)?;
            found.order = order::sorted(found, &keys, qualifiers.numeric);
        }
        self.tracer().close(open, |step, budget| {
            let now = select::now();
            let measures = found
                .order
                .iter()
                .take(budget.items)
                .map_while(|&row| found.measure(row, &keys.first()?.by, now));
            (step.detail, step.after) = (detail(measures.collect()), found.values(budget));
        });
        Ok(())
    }

    fn surround(&mut self, words: Vec<Text>, field: &Field, qualifiers: &Qualifiers) -> Result<Vec<Text>> {
        let all = || qualifiers.before.iter().chain(&qualifiers.after);
        let Some(source) = covering(all()) else { return Ok(words) };
        limits::WORDS.check(words.len().saturating_mul(all().count() + 1))?;
        limits::BYTES.check(words.len().saturating_mul(source.len()))?;
        let values =
            |side: &[Placed<BString>]| side.iter().map(|word| word.value.clone()).collect::<Vec<_>>();
        let (before, after) = (values(&qualifiers.before), values(&qualifiers.after));
        let open = self.open_at(field, source, |budget| {
            (Glob::Surround { before: before.clone(), after: after.clone() }, budget.words(&words))
        });
        let texts = |side: &[BString]| side.iter().map(|added| word(added)).collect::<Vec<_>>();
        let words: Vec<_> = words
            .into_iter()
            .flat_map(|word| texts(&before).into_iter().chain([word]).chain(texts(&after)))
            .collect();
        self.tracer().close(open, |step, budget| step.after = budget.words(&words));
        Ok(words)
    }
}

fn word(name: &[u8]) -> Text {
    let mut word = Text::literal(name);
    word.keep_empty = true;
    word
}

fn covering<'a, T: 'a>(all: impl IntoIterator<Item = &'a Placed<T>>) -> Option<Range<usize>> {
    all.into_iter().map(|placed| placed.source.clone()).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
}

/// Which of `count` words the range keeps.
pub fn kept_positions(qualifiers: &Qualifiers, count: usize) -> Range<usize> {
    let Some(Placed { value: (first, last), .. }) = qualifiers.range else { return 0..count };
    let kept = positions(first, last, count);
    // Unsorted, zsh counts from the other end: `*(oN[1])` is the last of `*(oN)`.
    if qualifiers.is_unsorted() { count - kept.end..count - kept.start } else { kept }
}

/// Positions count from one, or from the end if they are negative.
fn positions(first: i64, last: i64, count: usize) -> Range<usize> {
    let count = count as i64;
    let start = if first < 0 { count + first } else { first - 1 };
    let end = if last < 0 { count + last + 1 } else { last }.clamp(0, count);
    start.clamp(0, end) as usize..end as usize
}
