//! Which characters and elements a rule of `${…}` took away, put in or moved.

use std::ops::Range;

use bstr::ByteSlice;
use serde::Serialize;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::{
    figure::{self, Row, Tone},
    rules::effect,
};
use crate::{
    explain::display,
    trace::{
        Item, Shape, Step, Values,
        parameter::{Effect, ModifierEffect, Pick},
    },
};

/// Past this many differing bytes in one step, only the common ends of two texts are looked for.
const EFFORT: usize = 1_200;
/// Unchanged characters kept at each end of a long unchanged stretch.
const CONTEXT: usize = 14;

#[derive(Default, Serialize)]
pub struct Changes {
    /// In the value before.
    removed: Vec<Mark>,
    /// In the value after.
    added: Vec<Mark>,
    moved: Vec<Mark>,
}

/// Bytes of one word; all of them, even if that is none, where the word itself came, went or moved.
#[derive(Serialize)]
struct Mark {
    word: usize,
    span: [usize; 2],
}

/// The ranges that differ, in the old sequence and in the new.
type Differences = (Vec<Range<usize>>, Vec<Range<usize>>);

impl Changes {
    pub fn of(step: &Step) -> Option<Self> {
        let (before, after) = (&step.before, &step.after);
        let effect = effect(step).filter(|_| !step.failed && before.is_known() && after.is_known())?;
        let both_arrays = before.shape == Shape::Array && after.shape == Shape::Array;
        let changes = match effect {
            _ if before == after => return None,
            Effect::Order { .. } => Self::reordered(before, after),
            Effect::Unique | Effect::DropEmpty | Effect::Difference(_) | Effect::Intersection(_) => {
                Self::thinned(before, after, 0)
            }
            Effect::Filter { .. } if both_arrays => Self::thinned(before, after, 0),
            Effect::Subscript(Pick::TableSearch { .. } | Pick::Search { gives_index: true, .. }) => {
                return None;
            }
            Effect::Subscript(_) | Effect::Slice { .. } | Effect::FirstElement
                if before.shape == Shape::Array =>
            {
                Self::thinned(before, after, first_kept(effect, before.count))
            }
            Effect::Zip(_) => Self::by_element(before, after),
            Effect::Join { .. } | Effect::Split { .. } | Effect::ShellWords => {
                Self::regrouped(before, after, effect)
            }
            _ if is_replacement(effect) => return None,
            _ if before.count == after.count => Self::word_by_word(before, after, effect),
            _ => Self::by_element(before, after),
        };
        Some(changes).filter(|changes| changes.removed.len() + changes.added.len() + changes.moved.len() > 0)
    }

    fn reordered(before: &Values, after: &Values) -> Self {
        let pairs = before.items.iter().zip(&after.items).enumerate();
        let moved = pairs.filter(|(_, (old, new))| old != new).map(|(word, (_, new))| Mark::whole(word, new));
        Self { moved: moved.collect(), ..Self::default() }
    }

    /// `after` is some of the elements of `before`, in order, and likely to start at `first`.
    fn thinned(before: &Values, after: &Values, first: usize) -> Self {
        let first = if before.items.get(first) == after.items.first() { first } else { 0 };
        let (mut kept, mut removed) = (after.items.iter().peekable(), Vec::new());
        for (word, item) in before.items.iter().enumerate() {
            if word < first || kept.next_if_eq(&item).is_none() {
                removed.push(Mark::whole(word, item));
            }
        }
        let is_subset = kept.peek().is_none() || before.items.len() < before.count;
        if is_subset { Self { removed, ..Self::default() } } else { Self::default() }
    }

    fn by_element(before: &Values, after: &Values) -> Self {
        let texts = |values: &Values| values.items.iter().map(|item| item.bytes.clone()).collect::<Vec<_>>();
        let (mut gone, mut new) = differences(&texts(before), &texts(after));
        // Where a list was cut, its end differs only by that.
        if before.is_cut() || after.is_cut() {
            gone.pop_if(|last| last.end == before.items.len());
            new.pop_if(|last| last.end == after.items.len());
        }
        let marks = |ranges: Vec<Range<usize>>, values: &Values| {
            ranges.into_iter().flatten().map(|word| Mark::whole(word, &values.items[word])).collect()
        };
        Self { removed: marks(gone, before), added: marks(new, after), moved: Vec::new() }
    }

    fn word_by_word(before: &Values, after: &Values, effect: &Effect) -> Self {
        let (mut changes, mut effort) = (Self::default(), EFFORT);
        for (word, (old, new)) in before.items.iter().zip(&after.items).enumerate() {
            if old.bytes.len() == old.length && new.bytes.len() == new.length {
                let (gone, come) = text_differences(&old.bytes, &new.bytes, effect, &mut effort);
                changes.removed.extend(gone.into_iter().map(|range| Mark::of(word, range)));
                changes.added.extend(come.into_iter().map(|range| Mark::of(word, range)));
            }
        }
        changes
    }

    /// A join or a split: the separators are what lies in the one word between the many.
    fn regrouped(before: &Values, after: &Values, effect: &Effect) -> Self {
        let between = |one: &Values, many: &Values| {
            let [one] = one.items.as_slice() else { return Vec::new() };
            let least = match effect {
                Effect::Join { separator, .. } | Effect::Split { separator: Some(separator), .. } => {
                    separator.len()
                }
                _ => 0,
            };
            gaps(&one.bytes, many, least).into_iter().map(|range| Mark::of(0, range)).collect()
        };
        match effect {
            Effect::Join { .. } => Self { added: between(after, before), ..Self::default() },
            _ => Self { removed: between(before, after), ..Self::default() },
        }
    }

    /// The value before and the value after, marked, in `room` rows if that can be done.
    pub fn rows(&self, step: &Step, width: usize, room: usize) -> Vec<Row> {
        if room == usize::MAX {
            return self.each_within(step, width, room);
        }
        let mut choices = (2..=room / 2).rev().map(|most| self.each_within(step, width, most));
        choices.find(|rows| rows.len() <= room).unwrap_or_else(|| self.each_within(step, width, 1))
    }

    /// Each value in about `most` rows, not counting those of the signs.
    fn each_within(&self, step: &Step, width: usize, most: usize) -> Vec<Row> {
        let side = |label: &str, values: &Values, words: Vec<Row>| {
            let colon = if values.count == 0 { "" } else { ": " };
            let mut words = if words.is_empty() { vec![Row::new()] } else { words };
            words[0].insert(0, Tone::Muted.on(display::shape(values) + colon));
            fill(label, words, values.count, width, most)
        };
        let is_short = most < usize::MAX;
        let before = side("before ", &step.before, self.before(step, is_short));
        figure::with_signs([before, side("after  ", &step.after, self.after(step, is_short))].concat())
    }

    /// In the notation of a word diff. Nothing if that would show no more than the values themselves.
    pub fn in_one_row(&self, step: &Step, width: usize) -> Option<Row> {
        let words = match (self.removed.is_empty(), self.added.is_empty()) {
            (false, true) if !matches!(effect(step)?, Effect::Split { .. } | Effect::ShellWords) => {
                self.before(step, true)
            }
            (_, false) if !matches!(effect(step)?, Effect::Join { .. }) => self.after(step, true),
            _ => return None,
        };
        let bracket = |ink: figure::Ink| match ink.tone {
            Tone::Removed => ink.tone.on(format!("[-{}-]", ink.text)),
            Tone::Added => ink.tone.on(format!("{{+{}+}}", ink.text)),
            _ => ink,
        };
        let telling = words.iter().filter(|word| self.added.is_empty() || word.len() > 1);
        let keeps_some = telling.flatten().any(|ink| ink.tone == Tone::Value && !ink.text.is_empty());
        let marked = words.join(&Tone::Muted.on(" │ ")).into_iter().map(bracket);
        keeps_some
            .then(|| figure::clip([Tone::Muted.on("changed  ")].into_iter().chain(marked).collect(), width))
    }

    fn before(&self, step: &Step, is_short: bool) -> Vec<Row> {
        marked_words(&step.before, &self.removed, Tone::Removed, is_short)
    }

    fn after(&self, step: &Step, is_short: bool) -> Vec<Row> {
        match self.moved.is_empty() {
            true => marked_words(&step.after, &self.added, Tone::Added, is_short),
            false => marked_words(&step.after, &self.moved, Tone::Moved, is_short),
        }
    }
}

impl Mark {
    fn of(word: usize, range: Range<usize>) -> Self {
        Self { word, span: [range.start, range.end] }
    }

    fn whole(word: usize, item: &Item) -> Self {
        Self::of(word, 0..item.bytes.len())
    }
}

/// Whether the value after is another value altogether, so that any likeness is chance.
fn is_replacement(effect: &Effect) -> bool {
    use Effect::*;
    matches!(
        effect,
        Unfinished
            | Nested
            | Type
            | Keys { .. }
            | Reference(_)
            | IsSet
            | Default { .. }
            | Alternative { .. }
            | Assign { .. }
            | Characters
            | Length(_)
            | Abandoned
            | Strip { reports: true, .. }
    )
}

/// Where a subscript or a slice starts among `count` elements or characters.
fn first_kept(effect: &Effect, count: usize) -> usize {
    let offset = match *effect {
        Effect::Subscript(Pick::Position { first, .. }) => first - i64::from(first > 0),
        Effect::Slice { offset, .. } => offset,
        _ => 0,
    };
    let distance = usize::try_from(offset.unsigned_abs()).unwrap_or(usize::MAX);
    if offset < 0 { count.saturating_sub(distance) } else { distance }
}

/// The stretches of `one` that are in none of `many`, which lie in it in order and at least `least` apart.
fn gaps(one: &[u8], many: &Values, least: usize) -> Vec<Range<usize>> {
    let (mut gaps, mut at) = (Vec::new(), 0);
    for (index, item) in many.items.iter().enumerate() {
        let from = if index == 0 { 0 } else { at + least };
        let Some(distance) = one.get(from..).and_then(|rest| rest.find(&item.bytes)) else { return gaps };
        gaps.extend(Some(at..from + distance).filter(|gap| !gap.is_empty()));
        at = from + distance + item.bytes.len();
    }
    gaps.extend(Some(at..one.len()).filter(|gap| !gap.is_empty() && !many.is_cut()));
    gaps
}

fn differences<T: Eq + std::hash::Hash>(old: &[T], new: &[T]) -> Differences {
    let edits = capture_diff_slices(Algorithm::Myers, old, new).into_iter().map(|edit| edit.as_tag_tuple());
    let (mut gone, mut come): Differences =
        edits.filter(|(tag, ..)| *tag != DiffTag::Equal).map(|(_, old, new)| (old, new)).unzip();
    [&mut gone, &mut come].into_iter().for_each(|ranges| ranges.retain(|range| !range.is_empty()));
    (gone, come)
}

/// In bytes, but never through a character.
fn text_differences(old: &[u8], new: &[u8], effect: &Effect, effort: &mut usize) -> Differences {
    let [old_characters, new_characters] = [old, new].map(Characters::of);
    let (olds, news) = (old_characters.each.as_slice(), new_characters.each.as_slice());
    let (gone, come) = match cut_at(olds, news, effect) {
        Some(first) => (vec![0..first, first + news.len()..olds.len()], Vec::new()),
        None if is_case_change(effect) && olds.len() == news.len() => {
            let changed: Vec<_> = (0..olds.len()).filter(|&at| olds[at] != news[at]).collect();
            let runs: Vec<_> = changed
                .chunk_by(|left, right| left + 1 == *right)
                .map(|run| run[0]..run[0] + run.len())
                .collect();
            (runs.clone(), runs)
        }
        None => match effort.checked_sub(old.len() + new.len()) {
            Some(left) => {
                *effort = left;
                differences(olds, news)
            }
            None => between_common_ends(olds, news),
        },
    };
    (old_characters.in_bytes(gone), new_characters.in_bytes(come))
}

fn is_case_change(effect: &Effect) -> bool {
    matches!(effect, Effect::Case(_) | Effect::Modifier(ModifierEffect::Lower | ModifierEffect::Upper))
}

/// Where `new` starts in `old`, for a rule that keeps one stretch. A diff could pick an equal stretch elsewhere.
fn cut_at(old: &[&[u8]], new: &[&[u8]], effect: &Effect) -> Option<usize> {
    let first = match effect {
        Effect::Strip { anywhere: true, .. } => return None,
        Effect::Strip { from_end: false, .. }
        | Effect::Modifier(ModifierEffect::Tail(_) | ModifierEffect::Extension) => {
            old.len().checked_sub(new.len())?
        }
        Effect::Strip { .. } | Effect::Modifier(ModifierEffect::Head(_) | ModifierEffect::Root) => 0,
        Effect::Subscript(_) | Effect::Slice { .. } => first_kept(effect, old.len()),
        _ => return None,
    };
    old.get(first..)?.starts_with(new).then_some(first)
}

fn between_common_ends(old: &[&[u8]], new: &[&[u8]]) -> Differences {
    let head = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let tail =
        old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(old, new)| old == new).count();
    let middle = |all: &[&[u8]]| std::iter::once(head..all.len() - tail).collect();
    (middle(old), middle(new))
}

struct Characters<'a> {
    each: Vec<&'a [u8]>,
    /// Where each starts, and then the end.
    offsets: Vec<usize>,
}

impl<'a> Characters<'a> {
    fn of(text: &'a [u8]) -> Self {
        let offsets: Vec<_> = text.grapheme_indices().map(|(start, ..)| start).chain([text.len()]).collect();
        Self { each: offsets.windows(2).map(|ends| &text[ends[0]..ends[1]]).collect(), offsets }
    }

    fn in_bytes(&self, ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
        ranges
            .into_iter()
            .filter(|range| !range.is_empty())
            .map(|range| self.offsets[range.start]..self.offsets[range.end])
            .collect()
    }
}

fn marked_words(values: &Values, marks: &[Mark], tone: Tone, is_short: bool) -> Vec<Row> {
    let word = |(index, item): (usize, &Item)| {
        let own = &marks[marks.partition_point(|mark| mark.word < index)
            ..marks.partition_point(|mark| mark.word <= index)];
        match own {
            [] => vec![figure::item(item)],
            [only] if only.span == [0, item.bytes.len()] => vec![tone.on(display::item(item))],
            _ => marked_word(item, own, tone, is_short),
        }
    };
    values.items.iter().enumerate().map(word).collect()
}

fn marked_word(item: &Item, marks: &[Mark], tone: Tone, is_short: bool) -> Row {
    let cuts: Vec<_> = marks.iter().flat_map(|mark| mark.span).collect();
    let ink = |(index, text): (usize, String)| match index % 2 {
        1 => tone.on(text),
        _ => Tone::Value.on(if is_short { abridged(text) } else { text }),
    };
    let mut row: Row = display::word_in_parts(&item.bytes, &cuts).into_iter().enumerate().map(ink).collect();
    row.extend((item.bytes.len() < item.length).then(|| Tone::Value.on("…")));
    row
}

fn abridged(text: String) -> String {
    let characters: Vec<_> = text.chars().collect();
    match characters.len() > 3 * CONTEXT {
        true => characters[..CONTEXT]
            .iter()
            .chain(&['…'])
            .chain(&characters[characters.len() - CONTEXT..])
            .collect(),
        false => text,
    }
}

/// As many of `count` words as fit in `most` rows, and then how many are left.
fn fill(label: &str, words: Vec<Row>, count: usize, width: usize, most: usize) -> Vec<Row> {
    let laid_out = |shown: usize| {
        let note = (shown < count).then(|| vec![Tone::Muted.on(format!("… {} more", count - shown))]);
        let first = words[..shown]
            .iter()
            .map(|word| figure::clip(word.clone(), width.saturating_sub(label.len()).saturating_mul(most)));
        figure::flow(Tone::Strong.on(label), first.chain(note), &Tone::Muted.on(" │ "), width)
    };
    if most == usize::MAX {
        return laid_out(words.len());
    }
    let counts: Vec<_> = (1..=words.len().min(most.saturating_mul(width))).collect();
    if let Some(all) = counts.last().map(|&shown| laid_out(shown)).filter(|all| all.len() <= most) {
        return all;
    }
    laid_out(counts.partition_point(|&shown| laid_out(shown).len() <= most).max(1))
}
