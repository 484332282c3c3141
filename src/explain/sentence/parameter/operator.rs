//! Sentences for rule 7: the operator after the name.

use super::{elements, example, modifier, value};
use crate::{
    explain::display::{counted, plain},
    trace::{Shape, Step, parameter::Effect},
};

pub fn sentence(step: &Step, effect: &Effect, code: &str) -> Option<String> {
    let result = value(&step.after);
    let missing = if step.before.shape == Shape::Unset { "not set" } else { "empty" };
    Some(match effect {
        Effect::IsSet => format!("+ asks whether the parameter is set, 1 for yes and 0 for no: {result}."),
        Effect::Default { used: true } => {
            format!("The parameter is {missing}, so the default was used: {result}.")
        }
        Effect::Default { used: false } => "The parameter has a value, so the default was not used.".into(),
        Effect::Alternative { used: true } => {
            format!("The parameter has a value, so the alternative replaced it: {result}.")
        }
        Effect::Alternative { used: false } => {
            format!("The parameter is {missing}, so the alternative was not used.")
        }
        Effect::Assign { used: true, name } => {
            format!("{} was assigned {result}, and keeps it afterwards.", plain(name))
        }
        Effect::Assign { used: false, name } => {
            format!("{} already has a value, so nothing was assigned.", plain(name))
        }
        Effect::Require => "The parameter has a value, so there is no error.".into(),
        Effect::Strip { .. } => strip(step, effect)?,
        Effect::Filter { pattern, keeps_matches, matched } => {
            filter(step, &plain(pattern), *keeps_matches, *matched)
        }
        Effect::Replace { pattern, replaced: 0 } => {
            format!("Nothing matches {}, so nothing was replaced.", plain(pattern))
        }
        Effect::Replace { pattern, replaced } => {
            let verb = if *replaced == 1 { "was" } else { "were" };
            format!(
                "{} of {} {verb} replaced{}",
                counted(*replaced, "match", "matches"),
                plain(pattern),
                example(step)
            )
        }
        Effect::Difference(other) => {
            format!("{code} dropped what is also in {}, leaving {result}.", plain(other))
        }
        Effect::Intersection(other) => {
            format!("{code} kept only what is also in {}: {result}.", plain(other))
        }
        Effect::Zip(other) => {
            format!("{code} took elements from this value and from {} in turn: {result}.", plain(other))
        }
        Effect::Slice { offset, length } => slice(step, *offset, *length, &result),
        Effect::Modifier(effect) => format!("{code} {}{}", modifier::action(effect), example(step)),
        _ => return None,
    })
}

fn strip(step: &Step, effect: &Effect) -> Option<String> {
    let Effect::Strip { pattern, from_end, longest, anywhere, matched, reports } = effect else {
        return None;
    };
    let place = match (anywhere, from_end) {
        (false, false) => "at the start",
        (false, true) => "at the end",
        (true, false) => "nearest the start",
        (true, true) => "nearest the end",
    };
    let (pattern, size) = (plain(pattern), if *longest { "longest" } else { "shortest" });
    Some(match (matched, reports) {
        (0, false) if *anywhere => format!("{pattern} matches nowhere, so nothing was removed."),
        (0, false) => format!("{pattern} does not match {place}, so nothing was removed."),
        (_, false) => format!("The {size} match of {pattern} {place} was removed{}", example(step)),
        (_, true) => format!(
            "The flags report on the {size} match of {pattern} {place} instead of removing it{}",
            example(step)
        ),
    })
}

fn filter(step: &Step, pattern: &str, keeps_matches: bool, matched: usize) -> String {
    let fate = if keeps_matches { "(M) keeps only what matches" } else { ":# drops what matches" };
    match (step.before.shape, matched) {
        (Shape::Array, _) => {
            format!("{pattern} matches {matched} of {}, and {fate}.", elements(step.before.count))
        }
        (_, 0) => format!("{pattern} does not match the whole value, and {fate}."),
        _ => format!("{pattern} matches the whole value, and {fate}."),
    }
}

fn slice(step: &Step, offset: i64, length: Option<i64>, result: &str) -> String {
    let (one, many) =
        if step.after.shape == Shape::Array { ("element", "elements") } else { ("character", "characters") };
    let amount = |count: i64| counted(count.unsigned_abs() as usize, one, many);
    let start = match offset {
        0 => "at the beginning".into(),
        1.. => format!("after {}", amount(offset)),
        _ => format!("{} from the end", amount(offset)),
    };
    let extent = match length {
        None => "takes the rest".into(),
        Some(length @ 0..) => format!("takes up to {}", amount(length)),
        Some(length) => format!("stops {} before the end", amount(length)),
    };
    format!("The slice starts {start} and {extent}: {result}.")
}
