//! Sentences for the steps in [`crate::trace::condition`].

use super::{Description, glob::qualifier::kind_names};
use crate::{
    explain::display::{counted, item, plain, quoted},
    os::listing::Kind,
    pattern::view::{Ending, View},
    state::Number,
    trace::{
        Item, Step,
        condition::{Condition, Test, Truth},
    },
};

pub fn describe(step: &Step, detail: &Condition) -> Description {
    let title = match detail.test {
        Test::Pattern { .. } | Test::Regex => "match",
        Test::Unary { .. } => "check",
        _ => "compare",
    };
    Description { title: title.into(), sentence: sentence(step, detail) }
}

fn sentence(step: &Step, Condition { test, truth }: &Condition) -> String {
    if *truth == Truth::Unknown {
        return "This test needs a value that is unknown, so it is assumed to hold.".into();
    }
    let holds = *truth == Truth::True;
    let operand = |index: usize| step.before.items.get(index).map_or_else(String::new, item);
    let (left, right, not) = (operand(0), operand(1), if holds { "" } else { "not " });
    match test {
        Test::Unary { .. } if *truth == Truth::NoSuchOption => format!("There is no option {left}."),
        Test::Unary { letter, found } => unary(&left, *letter, *found, holds),
        Test::Pattern { negated, view, lost_operators } => {
            let outcome = pattern(&step.before.items, holds != *negated, view.as_ref(), *lost_operators);
            format!(
                "{left} {outcome}{}.",
                if *negated { format!(", so != is {holds}") } else { String::new() }
            )
        }
        Test::Regex => match step.after.items.first() {
            Some(found) => format!("The regular expression {right} finds {} in {left}.", item(found)),
            None => format!("The regular expression {right} finds nothing in {left}."),
        },
        Test::Order { before } => {
            format!("Compared as text, {left} is {not}{} {right}.", if *before { "before" } else { "after" })
        }
        Test::Newer if holds => format!("{left} was modified later than {right}."),
        Test::Older if holds => format!("{left} was modified earlier than {right}."),
        Test::Newer => format!("{left} was not modified later than {right}, or one of them does not exist."),
        Test::Older => {
            format!("{left} was not modified earlier than {right}, or one of them does not exist.")
        }
        Test::SameFile => format!("{left} and {right} are {not}the same file."),
        Test::Numbers { relation, values } => {
            let (left, right) = values.map_or((left, right), |(left, right)| (number(left), number(right)));
            format!("As numbers, {left} is {not}{relation} {right}.")
        }
    }
}

fn number(number: Number) -> String {
    match number {
        Number::Integer(value) => value.to_string(),
        Number::Float(value) => value.to_string(),
    }
}

fn unary(operand: &str, letter: u8, found: Option<Kind>, holds: bool) -> String {
    let not = if holds { "" } else { "not " };
    let property = match (letter, found) {
        (b'n' | b'z', _) if holds == (letter == b'z') => {
            return format!("The text is empty, so -{} is {holds}.", char::from(letter));
        }
        (b'n' | b'z', _) => return format!("{operand} is not empty, so -{} is {holds}.", char::from(letter)),
        (b'o', _) => return format!("The option {operand} is {}.", if holds { "on" } else { "off" }),
        (b'v', _) => return format!("The parameter {operand} is {not}set."),
        (b't', _) => return format!("Descriptor {operand} is {not}a terminal."),
        (_, None) => {
            return format!("{operand} does not lead to a file, so -{} is false.", char::from(letter));
        }
        (b'a' | b'e', Some(kind)) => return format!("{operand} exists: it is {}.", kind_names(kind).0),
        (b'b' | b'c' | b'd' | b'f' | b'h' | b'L' | b'p' | b'S', Some(kind)) => {
            return format!("{operand} is {}, so -{} is {holds}.", kind_names(kind).0, char::from(letter));
        }
        (b'r', _) => "readable",
        (b'w', _) => "writable",
        (b'x', Some(Kind::Directory)) => "searchable",
        (b'x', _) => "executable",
        (b's', _) => "larger than zero bytes",
        (b'u', _) => "setuid",
        (b'g', _) => "setgid",
        (b'k', _) => "sticky",
        (b'O', _) => "owned by this user",
        (b'G', _) => "owned by this user's group",
        _ => "unread since it was last modified",
    };
    format!("{operand} is {not}{property}.")
}

fn pattern(operands: &[Item], matches: bool, view: Option<&View>, lost_operators: bool) -> String {
    let [subject, pattern] = operands else { return String::new() };
    let verdict = format!("{} {}", if matches { "matches" } else { "does not match" }, plain(&pattern.bytes));
    if lost_operators {
        return format!(
            "{verdict}, whose operators are plain text here: they are quoted, or come from a parameter without ${{~…}}"
        );
    }
    let remark = view.and_then(|view| remark(view, &subject.bytes, &pattern.bytes));
    remark.map_or_else(|| verdict.clone(), |remark| format!("{verdict}: {remark}"))
}

/// Which part took what, or how far the match got.
fn remark(view: &View, subject: &[u8], pattern: &[u8]) -> Option<String> {
    const MOST_PARTS: usize = 4;
    let (taken, rest) = subject.split_at_checked(view.reached())?;
    match &view.ending {
        Ending::Matched if view.errors > 0 => {
            Some(format!("(#a) spent {}", counted(view.errors.into(), "error", "errors")))
        }
        Ending::Matched if view.parts.len() < 2 => None,
        Ending::Matched => {
            let parts = view.parts.iter().filter_map(|part| {
                let (code, text) = (pattern.get(part.pattern.clone())?, subject.get(part.subject.clone())?);
                (code != text).then(|| format!("{} took {}", plain(code), quoted(text)))
            });
            parts.take(MOST_PARTS).reduce(|first, next| format!("{first}, {next}"))
        }
        Ending::Excluded => Some("it fits what stands before the ~, but also what follows it".into()),
        Ending::ExcludedEarly(end) => {
            let reason = super::glob::fate::cut_short(subject.get(view.start..*end)?);
            Some(format!("it fits what stands before the ~, and {}", reason.trim_end_matches('.')))
        }
        Ending::Leftover => {
            Some(format!("the pattern takes {} and leaves {} over", quoted(taken), quoted(rest)))
        }
        Ending::Stuck(_) if view.parts.is_empty() => None,
        Ending::Stuck(part) => {
            let (before, stuck) = (pattern.get(..part.start)?, pattern.get(part.clone())?);
            Some(format!("{} fits, but {} cannot follow it", plain(before), plain(stuck)))
        }
    }
}
