//! Sentences for the steps in [`crate::trace::arithmetic`].

use bstr::ByteSlice;

use super::Description;
use crate::{
    explain::display::{plain, quoted},
    state::Number,
    text::number,
    trace::{
        Step,
        arithmetic::{Arithmetic, Note, NoteKind},
    },
};

const MOST_NOTES: usize = 2;

pub fn describe(step: &Step, detail: &Arithmetic) -> Description {
    Description { title: "arithmetic".into(), sentence: sentence(step, detail) }
}

fn sentence(step: &Step, detail: &Arithmetic) -> String {
    let expression = plain(detail.text.trim());
    let outcome = match detail.value {
        _ if step.failed => return "The expression could not be evaluated.".into(),
        None => return "The expression uses a value that is not known yet, so its result is unknown.".into(),
        Some(_) if expression.is_empty() => "An empty expression is 0".into(),
        Some(value) => format!("{expression} is the {} {}", type_name(value), show(value)),
    };
    let mut notes: Vec<_> = detail.notes.iter().collect();
    notes.sort_by_key(|note| rank(&note.kind));
    notes.dedup_by_key(|note| rank(&note.kind));
    let remarks: Vec<_> = notes.iter().take(MOST_NOTES).map(|note| remark(note, &detail.text)).collect();
    if remarks.is_empty() { format!("{outcome}.") } else { format!("{outcome}: {}.", remarks.join("; ")) }
}

/// The most surprising come first.
fn rank(kind: &NoteKind) -> u8 {
    match kind {
        NoteKind::IntegerDivision { .. } => 0,
        NoteKind::Precedence { .. } => 1,
        NoteKind::NegatedBase => 2,
        NoteKind::Overflow | NoteKind::LowBitsOnly => 3,
        NoteKind::Truncated { .. } => 4,
        NoteKind::LeadingZero { .. } => 5,
        NoteKind::Unset => 6,
        NoteKind::Evaluated { .. } => 7,
        NoteKind::Assigned { .. } => 8,
        NoteKind::OutputBase(_) => 9,
    }
}

fn remark(note: &Note, text: &[u8]) -> String {
    let code = plain(text.get(note.range.clone()).unwrap_or_default());
    match &note.kind {
        NoteKind::IntegerDivision { quotient, exact } => {
            let rounded = (exact * 1e4).round() / 1e4;
            format!("{code} divides two integers, so it gives {quotient} and not {rounded}")
        }
        NoteKind::Precedence { inner, outer } => {
            format!("{code} came first, because {inner} binds tighter than {outer} without C_PRECEDENCES")
        }
        NoteKind::NegatedBase => format!("the minus sign in {code} is applied before the power"),
        NoteKind::Overflow => format!("{code} does not fit in 64 bits and wrapped around"),
        NoteKind::LowBitsOnly => {
            format!("in {code}, zsh tests only the low 32 bits of the left side, so it skipped the right")
        }
        NoteKind::Truncated { name, value, stored } => {
            format!("{} is an integer parameter, so {value} was stored as {stored}", plain(name))
        }
        NoteKind::LeadingZero { octal: true } => format!("{code} is octal, because OCTAL_ZEROES is set"),
        NoteKind::LeadingZero { octal: false } => format!("{code} is decimal, because OCTAL_ZEROES is off"),
        NoteKind::Unset => format!("{code} is not set, so it counts as 0"),
        NoteKind::Evaluated { text } => format!("{code} holds {}, which was evaluated in turn", quoted(text)),
        NoteKind::Assigned { name, value, created: true } => {
            format!("{} was created as a parameter of type {}", plain(name), type_name(*value))
        }
        NoteKind::Assigned { name, value, .. } => format!("{} is now {}", plain(name), show(*value)),
        NoteKind::OutputBase(base) => format!("it is written in base {base}"),
    }
}

pub fn type_name(value: Number) -> &'static str {
    match value {
        Number::Integer(_) => "integer",
        Number::Float(_) => "float",
    }
}

pub fn show(value: Number) -> String {
    match value {
        Number::Integer(value) => value.to_string(),
        Number::Float(value) => number::general(value),
    }
}
