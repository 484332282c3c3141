//! Rules 18 to 20: uniqueness, order, and combining elements with the text around them.

use foldhash::{HashSet, HashSetExt};

use super::level::Level;
use crate::{
    error::Result,
    expand::value::Value,
    source::Span,
    text::{
        Text,
        order::{self, Numbers},
    },
    trace::parameter::{Effect, SortKey},
};

/// A step that works on an array's elements, and says so if there is only a scalar.
fn array_step(
    level: &mut Level,
    span: &Span,
    effect: Effect,
    change: impl FnOnce(&mut Vec<Text>),
) -> Result<()> {
    level.step(span, |level| {
        let effect = match &mut level.value {
            Value::Array(elements, _) => {
                change(elements.own());
                effect
            }
            Value::Scalar(_) if level.collapsed.is_some() => effect,
            Value::Scalar(_) => Effect::NeedsArray { joined_at: level.joined_at },
        };
        level.note(|| effect);
        Ok(())
    })
}

/// Rule 18.
pub fn unique(level: &mut Level) -> Result<()> {
    let Some(flag) = level.flags.last(b"u") else { return Ok(()) };
    array_step(level, &flag.span, Effect::Unique, |words| {
        let mut seen = HashSet::with_capacity(words.len());
        let is_first: Vec<bool> =
            words.iter().map(|word| seen.insert((word.bytes(), word.keep_empty))).collect();
        let mut is_first = is_first.into_iter();
        words.retain(|_| is_first.next().unwrap_or(true));
    })
}

/// Rule 19.
pub fn order(level: &mut Level) -> Result<()> {
    let Some(span) = level.flags.span_of(b"oOain-") else { return Ok(()) };
    let has = |letter| level.flags.has(letter);
    let (descending, ignores_case, charset) = (has(b'O'), has(b'i'), level.shell.state().charset());
    let (numbers, by) = match () {
        () if has(b'a') => (Numbers::AsText, SortKey::Position),
        () if has(b'-') => (Numbers::Signed, SortKey::Number),
        () if has(b'n') => (Numbers::Unsigned, SortKey::Number),
        () if ignores_case => (Numbers::AsText, SortKey::TextIgnoringCase),
        () => (Numbers::AsText, SortKey::Text),
    };
    array_step(level, &span, Effect::Order { descending, by }, |words| {
        if by == SortKey::Position {
            return if descending {
                words.reverse()
            };
        }
        let lowered: Vec<_> =
            words.iter().filter(|_| ignores_case).map(|word| charset.lower(sort_text(word))).collect();
        let keys: Vec<_> = match ignores_case {
            true => lowered.iter().map(Vec::as_slice).collect(),
            false => words.iter().map(sort_text).collect(),
        };
        let sorted = order::arrange(&keys, numbers, descending);
        *words = sorted.into_iter().map(|index| std::mem::take(&mut words[index])).collect();
    })
}

/// An empty element that an inner level has quoted sorts after ASCII text: `"${(@o)${(@)a}}"`.
fn sort_text(word: &Text) -> &[u8] {
    if word.is_empty() && word.keep_empty { b"\xa1" } else { word.bytes() }
}

/// Rule 20. The combining itself happens when the value goes into its word.
pub fn distribute(level: &mut Level) -> Result<()> {
    let switch = level.switches.distribute.as_ref();
    if !level.distributes() || (switch.is_none() && (level.place.alone || !level.value.is_array())) {
        return Ok(());
    }
    array_step(level, switch.map_or(level.span, |switch| &switch.span), Effect::Distribute, |_| {})
}
