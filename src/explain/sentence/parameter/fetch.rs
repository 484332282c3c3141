//! Sentences for the rules that get a value: nesting, attributes, subscripts and `(P)`.

use super::{elements, value};
use crate::{
    explain::display::{counted, plain, quoted},
    trace::{
        Shape, Step,
        parameter::{Effect, Pick},
    },
};

pub fn sentence(step: &Step, effect: &Effect, code: &str) -> Option<String> {
    let result = value(&step.after);
    Some(match effect {
        Effect::Nested if !step.after.is_known() => return None,
        Effect::Nested => {
            format!("The inner substitution ran first and gave {result}, which this level works on.")
        }
        Effect::Attributes(kind) => format!("{code} is declared {kind}, so its value reads as {result}."),
        Effect::Type if step.after.shape == Shape::Unset => {
            format!("{code} asks for the type, and an unset parameter has none.")
        }
        Effect::Type => format!("{code} gave the parameter's type instead of its value: {result}."),
        Effect::Keys { with_values: false } => {
            format!("{code} gave the keys instead of the values, in zsh's hash order.")
        }
        Effect::Keys { with_values: true } => {
            format!("{code} gave each key followed by its value, in zsh's hash order.")
        }
        Effect::FirstElement => {
            format!("With KSH_ARRAYS, an array without a subscript is only its first element: {result}.")
        }
        Effect::Reference(name) if step.after.shape == Shape::Unset => {
            format!("(P) took {} as the name of a parameter, and there is none by that name.", quoted(name))
        }
        Effect::Reference(name) => {
            format!("(P) took {} as the name of a parameter, whose value is {result}.", quoted(name))
        }
        Effect::Subscript(pick) => subscript(step, pick, code, &result),
        _ => return None,
    })
}

fn subscript(step: &Step, pick: &Pick, code: &str, result: &str) -> String {
    let is_array = step.before.shape == Shape::Array;
    let unit = if is_array { "element" } else { "character" };
    match pick {
        _ if step.before.shape == Shape::Unset => {
            format!("The parameter is not set, so {code} has nothing to select.")
        }
        Pick::All { .. } if !is_array => format!("{code} on a scalar is the whole of it."),
        Pick::All { separate: true } => {
            format!("{code} took {}, to stay separate words even in quotes.", elements(step.after.count))
        }
        Pick::All { separate: false } => {
            format!("{code} took {}, which quotes would join.", elements(step.after.count))
        }
        Pick::Zero => format!("{code} selects nothing: without KSH_ARRAYS, counting starts at 1."),
        Pick::Position { last: None, .. } if step.after.shape == Shape::Unset => {
            format!("{code} is outside the array, which has {}.", elements(step.before.count))
        }
        Pick::Position { first, last: None } => {
            format!("{code} picked {unit} {}: {result}.", position(*first))
        }
        Pick::Position { first, last: Some(last) } => {
            format!("{code} picked {unit}s {} to {}: {result}.", position(*first), position(*last))
        }
        Pick::Word => format!("{code} counted words instead of characters, and picked {result}."),
        Pick::Key(key) if step.after.shape == Shape::Unset => format!("There is no key {}.", quoted(key)),
        Pick::Key(key) => format!("{code} looked up the key {} and gave {result}.", quoted(key)),
        Pick::Search { pattern, found: false, gives_index: true, .. } => {
            format!(
                "Nothing matches {}, and {code} says so with an index outside the value: {result}.",
                plain(pattern)
            )
        }
        Pick::Search { pattern, found: false, .. } => {
            format!("Nothing matches {}, so {code} gave {result}.", plain(pattern))
        }
        Pick::Search { pattern, backwards, gives_index, .. } => {
            let (end, what) =
                (if *backwards { "end" } else { "start" }, if *gives_index { "its index, " } else { "" });
            format!(
                "{code} searched from the {end} for a match of {} and gave {what}{result}.",
                plain(pattern)
            )
        }
        Pick::TableSearch { pattern, in_keys } => {
            let among = if *in_keys {
                counted(step.before.count, "key", "keys")
            } else {
                counted(step.before.count, "value", "values")
            };
            format!("{code} compared {} with {among} and gave {result}.", plain(pattern))
        }
    }
}

fn position(index: i64) -> String {
    if index < 0 { format!("{} from the end", index.unsigned_abs()) } else { index.to_string() }
}
