//! Sentences for the rules that join, split, respell and rearrange a value.

use std::collections::HashSet;

use super::{elements, example, value};
use crate::{
    explain::display::{counted, quoted},
    trace::{
        Shape, Step,
        parameter::{Effect, JoinCause, SortKey, Unit},
    },
};

pub fn sentence(step: &Step, effect: &Effect, code: &str) -> Option<String> {
    if let Some(action) = respelling(effect) {
        return Some(format!("{code} {action}{}", example(step)));
    }
    let words = counted(step.after.count, "word", "words");
    Some(match effect {
        Effect::Join { separator, cause } => join(step, separator, *cause, code),
        Effect::Split { separator, by_option } => {
            split(step, separator.as_ref().map(|text| text.as_slice()), *by_option, code)
        }
        Effect::Length(unit) => format!("# counted the {}: {}.", unit_name(*unit), value(&step.after)),
        Effect::ShellWords => {
            format!("{code} read the value as a command line and found {words}; their quotes stay on.")
        }
        Effect::MakeArray => format!("{code} made the scalar an array of one element."),
        Effect::Unique => unique(step, code),
        Effect::Order { descending, by } => order(step, *descending, *by, code),
        Effect::Distribute if step.after.count == 0 => {
            "The array is empty, so the whole word around it disappears.".into()
        }
        Effect::Distribute => {
            let cause = if code.starts_with('^') { code } else { "RC_EXPAND_PARAM" };
            format!(
                "{cause} gives the text around the substitution to each of the {}.",
                elements(step.after.count)
            )
        }
        Effect::Pad { left, right } => {
            format!("{code} padded or cut to a width of {}{}", left + right, example(step))
        }
        Effect::DropEmpty if step.before.shape != Shape::Array => {
            "An empty value without quotes is no word at all.".into()
        }
        Effect::DropEmpty => {
            let dropped = counted(
                step.before.count.saturating_sub(step.after.count),
                "empty element was",
                "empty elements were",
            );
            format!("{dropped} dropped; only double quotes with (@) or [@] keep them.")
        }
        Effect::NeedsArray { joined_at } => needs_array(step, *joined_at, code),
        Effect::Abandoned => format!(
            "{code} could not read the value. zsh 5.9 then stops expanding, without a message: the word ends here, and quotes stay on. (X) makes it an error."
        ),
        Effect::NeedsWords => format!("{code} did not split, because only one word can stand here."),
        _ => return None,
    })
}

fn respelling(effect: &Effect) -> Option<&'static str> {
    Some(match effect {
        Effect::Characters => "took the number as the code of a character",
        Effect::Case(b'L') => "changed to lower case",
        Effect::Case(b'U') => "changed to upper case",
        Effect::Case(_) => "capitalised each word",
        Effect::Escapes => "decoded backslash escapes",
        Effect::Prompt => "expanded % escapes as in a prompt",
        Effect::Quote => "added quoting for the shell to read back",
        Effect::QuotePattern => "put a backslash before each pattern character",
        Effect::Unquote => "removed one level of quotes",
        Effect::DirectoryName => "wrote the directory by its ~name, and quoted the rest",
        Effect::Visible => "wrote out unprintable characters",
        Effect::Evaluate => "performed the substitutions inside the value",
        _ => return None,
    })
}

fn unit_name(unit: Unit) -> &'static str {
    match unit {
        Unit::Elements => "elements",
        Unit::Characters => "characters",
        Unit::Columns => "columns on screen",
        Unit::Words => "words",
    }
}

fn join(step: &Step, separator: &[u8], cause: JoinCause, code: &str) -> String {
    let between = match separator {
        b"" => "nothing".into(),
        b" " => "a space".into(),
        other => quoted(other),
    };
    let joined = format!("{} into one word, with {between} between them", elements(step.before.count));
    match cause {
        JoinCause::Quotes => format!("The double quotes joined {joined}; (@) would keep them apart."),
        JoinCause::Flag => format!("{code} joined {joined}."),
        JoinCause::BeforeSplitting => format!("Splitting works on one word, so zsh first joined {joined}."),
        JoinCause::SingleWord => format!("Only one word can stand here, so zsh joined {joined}."),
    }
}

fn split(step: &Step, separator: Option<&[u8]>, by_option: bool, code: &str) -> String {
    let cause = if by_option { "SH_WORD_SPLIT" } else { code };
    let at = match separator {
        None => "the characters of $IFS".into(),
        Some(b"") => "every character".into(),
        Some(b"\n") => "each newline".into(),
        Some(other) => format!("each {}", quoted(other)),
    };
    match step.after.count {
        0 | 1 => format!("{cause} splits at {at}, and found no place to."),
        count => format!("{cause} split the value at {at} into {}.", elements(count)),
    }
}

fn unique(step: &Step, code: &str) -> String {
    let mut seen = HashSet::new();
    let repeated = step.before.items.iter().find(|item| !seen.insert(&item.bytes));
    match (step.before.count.saturating_sub(step.after.count), repeated) {
        (0, _) => format!("{code} found no repeats among {}.", elements(step.before.count)),
        (1, Some(item)) => format!("{code} kept the first {} and dropped the second.", quoted(&item.bytes)),
        (count, Some(item)) => {
            format!("{code} dropped {count} repeats, starting with the second {}.", quoted(&item.bytes))
        }
        (count, None) => format!("{code} dropped {}.", counted(count, "repeat", "repeats")),
    }
}

fn order(step: &Step, descending: bool, by: SortKey, code: &str) -> String {
    let all = elements(step.after.count);
    let key = match by {
        SortKey::Position if descending => return format!("{code} reversed the order of {all}."),
        SortKey::Position => return format!("{code} kept {all} in the array's own order."),
        SortKey::Text => "as text",
        SortKey::TextIgnoringCase => "as text, ignoring case",
        SortKey::Number => "with digits compared as numbers",
    };
    let direction = if descending { "descending" } else { "ascending" };
    let unchanged = if step.before == step.after && step.after.items.len() == step.after.count {
        "; nothing moved"
    } else {
        ""
    };
    format!("{code} sorted {all} in {direction} order, {key}{unchanged}.")
}

fn needs_array(step: &Step, joined_at: Option<u8>, code: &str) -> String {
    let nothing = match step.rule() {
        Some(18) => "no repeats to drop",
        Some(19) => "nothing to sort",
        _ => "no elements to work on",
    };
    match joined_at {
        Some(5) => format!("{code} had {nothing}: the quotes joined the array at rule 5."),
        Some(rule) => format!("{code} had {nothing}: the array was joined at rule {rule}."),
        None => format!("{code} had {nothing}: the value is a scalar, not an array."),
    }
}
