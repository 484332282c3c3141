//! Parameter flags, subscript flags and modifiers, with their meanings from the reference.

use super::{Answer, Candidate, scan::Modified};
use crate::explain::reference::{self, Entry};

pub fn entries(group: &str) -> impl Iterator<Item = Entry> {
    reference::entries().filter(move |entry| entry.group.starts_with(group))
}

/// `template` is what to insert, with `|` where the cursor goes if that is not at its end.
pub fn candidate(entry: &Entry, template: &str) -> Candidate {
    let (text, after) =
        template.split_once('|').filter(|(_, after)| !after.is_empty()).unwrap_or((template, ""));
    let (label, meaning) = (entry.form.into(), entry.meaning.into());
    Candidate { label, meaning, text: text.into(), after: after.into(), ..Candidate::default() }
}

pub fn list(title: &str, candidates: impl Iterator<Item = Candidate>) -> Answer {
    Answer { title: title.into(), candidates: candidates.collect(), ..Answer::default() }
}

/// For an argument that is free text: no candidates, and a reminder of what it is for.
pub fn reminder(group: &str, key: &[u8]) -> Answer {
    let entry = entries(group).find(|entry| entry.key.as_bytes() == key);
    let headings = entry.iter().map(|entry| format!("{}  {}", entry.form, entry.meaning)).collect();
    Answer { headings, ..list(group, std::iter::empty()) }
}

/// The length of an argument such as `:text:` or `[text]`, if it is complete.
pub fn delimited_length(text: &[u8]) -> Option<usize> {
    let closer = match text.first()? {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        &other => other,
    };
    text[1..].iter().position(|&byte| byte == closer).map(|length| length + 2)
}

/// How far flags reach, and the flag whose argument is still open there.
fn read_flags(text: &[u8], with_argument: &[u8]) -> (usize, Option<usize>) {
    let mut at = 0;
    while let Some(letter) = text.get(at).filter(|letter| !b")]} \t\n\"".contains(letter)) {
        let flag = at;
        at += 1;
        let delimiter = text.get(at);
        let arguments = if b"lr".contains(letter) { 3 } else { 1 };
        for index in 0..if with_argument.contains(letter) { arguments } else { 0 } {
            if index > 0 && text.get(at) != delimiter {
                break;
            }
            let Some(length) = delimited_length(&text[at..]) else { return (text.len(), Some(flag)) };
            at += length;
        }
    }
    (at, None)
}

const PARAMETER_ARGUMENTS: &[u8] = b"gjslrIZ_";
const SUBSCRIPT_ARGUMENTS: &[u8] = b"nbs";

pub fn parameter_flags_length(text: &[u8]) -> usize {
    read_flags(text, PARAMETER_ARGUMENTS).0
}

pub fn subscript_flags_length(text: &[u8]) -> usize {
    read_flags(text, SUBSCRIPT_ARGUMENTS).0
}

fn flags(group: &str, typed: &[u8], with_argument: &[u8]) -> Answer {
    let offer = |entry: Entry| match entry.key.as_bytes() {
        [letter] if with_argument.contains(letter) => candidate(&entry, &format!("{}:|:", entry.key)),
        _ => candidate(&entry, entry.key),
    };
    let Some(open) = read_flags(typed, with_argument).1 else {
        return list(group, entries(group).map(offer));
    };
    let (key, has_delimiter) = (&typed[open..=open], open + 1 < typed.len());
    let option = |entry: Entry| {
        let letter = entry.key.as_bytes().strip_prefix(key).and_then(|letter| str::from_utf8(letter).ok())?;
        Some(candidate(&entry, &if has_delimiter { letter.into() } else { format!(":{letter}|:") }))
    };
    Answer { candidates: entries("Options of").filter_map(option).collect(), ..reminder(group, key) }
}

pub fn parameter_flags(typed: &[u8]) -> Answer {
    flags("Parameter flags", typed, PARAMETER_ARGUMENTS)
}

pub fn subscript_flags(typed: &[u8]) -> Answer {
    flags("Subscript flags", typed, SUBSCRIPT_ARGUMENTS)
}

/// The same before the parenthesis has been typed.
pub fn opening_subscript_flags() -> Answer {
    let mut answer = subscript_flags(b"");
    for candidate in &mut answer.candidates {
        candidate.text.insert(0, '(');
        if candidate.after.is_empty() { &mut candidate.text } else { &mut candidate.after }.push(')');
    }
    answer
}

/// What a list of modifiers needs next.
enum Next<'a> {
    Modifier {
        is_global: bool,
    },
    /// The last modifier is complete.
    Colon,
    ArgumentOf(&'a [u8]),
    Nothing,
}

fn next_in_modifiers(mut rest: &[u8], modified: Modified) -> Next<'_> {
    while let Some(after_colon) = rest.strip_prefix(b":") {
        rest = after_colon;
        let mut is_global = false;
        rest = loop {
            rest = match rest {
                [] => return Next::Modifier { is_global },
                [letter @ (b'g' | b'f' | b'w'), after @ ..] => {
                    is_global |= *letter == b'g';
                    after
                }
                [b'F' | b'W', after @ ..] => match delimited_length(after) {
                    Some(length) => &after[length..],
                    None => return Next::ArgumentOf(&rest[..1]),
                },
                [b's', after @ ..] => match substitution_length(after) {
                    Some(length) => break &after[length..],
                    None => return Next::ArgumentOf(b"s"),
                },
                [b'h' | b't', after @ ..] => {
                    break &after[after.iter().take_while(|it| it.is_ascii_digit()).count()..];
                }
                [letter, after @ ..] if b"aAPcerluqQpxG&".contains(letter) => break after,
                _ if modified != Modified::History => return Next::Nothing,
                _ => break &rest[rest.iter().take_while(|it| b"0123456789$^*-%".contains(it)).count()..],
            };
        };
    }
    if rest.is_empty() { Next::Colon } else { Next::Nothing }
}

/// `/old/new/`
fn substitution_length(text: &[u8]) -> Option<usize> {
    let delimiter = *text.first()?;
    let middle = crate::text::quote::closing(text, 1, delimiter)?;
    Some(crate::text::quote::closing(text, middle + 1, delimiter)? + 1)
}

/// `typed` starts with the first colon.
pub fn modifiers(typed: &[u8], modified: Modified) -> Answer {
    let (colon, is_global) = match next_in_modifiers(typed, modified) {
        Next::Modifier { is_global } => ("", is_global),
        Next::Colon => (":", false),
        Next::ArgumentOf(key) => return reminder("Modifiers", key),
        Next::Nothing => return Answer::default(),
    };
    let is_allowed = |entry: &Entry| match entry.key {
        key if is_global => matches!(key, "s" | "&"),
        "p" | "x" | "G" => modified == Modified::History,
        "f" | "F" | "w" | "W" => modified != Modified::History,
        _ => true,
    };
    let offer = |entry: Entry| {
        let arguments = match entry.key {
            "s" => "/|//",
            "F" | "W" => ":|:",
            _ => "",
        };
        candidate(&entry, &[colon, entry.key, arguments].concat())
    };
    let others = match modified {
        Modified::BracedParameter => "Operators",
        _ => "Words of an event",
    };
    let starts_list = typed == b":" && matches!(modified, Modified::BracedParameter | Modified::History);
    let others = entries(others).filter(|_| starts_list).map(|entry| candidate(&entry, entry.key));
    list("Modifiers", entries("Modifiers").filter(is_allowed).map(offer).chain(others))
}
