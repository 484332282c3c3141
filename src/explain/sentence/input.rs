//! Sentences for the steps in [`crate::trace::input`].

use super::Description;
use crate::{
    explain::display::{plain, quoted, some_of},
    syntax::alias::AliasKind,
    trace::{
        Step,
        input::{EventChoice, Input, Modification, Reference},
    },
};

pub fn describe(step: &Step, detail: &Input) -> Description {
    let (title, sentence) = match detail {
        Input::History(reference) => ("history", history(reference)),
        Input::HistoryOff => {
            ("history off", "It was removed, and made every later ! on the line plain text.".into())
        }
        Input::Alias { name, kind, after_space, inside, .. } => {
            let (title, sentence) = alias(step, &plain(name), *kind, *after_space);
            let place =
                inside.as_ref().map(|outer| format!(" The word came from the alias {}.", plain(outer)));
            (title, sentence + &place.unwrap_or_default())
        }
    };
    Description { title: title.into(), sentence }
}

fn alias(step: &Step, name: &str, kind: AliasKind, after_space: bool) -> (&'static str, String) {
    let text = some_of(&step.after);
    match kind {
        AliasKind::Regular if after_space => (
            "alias",
            format!(
                "The alias before it ends in a space, so the alias {name} became {text} although it is not a command."
            ),
        ),
        AliasKind::Regular => ("alias", format!("The command {name} is an alias, and became {text}.")),
        AliasKind::Global => (
            "global alias",
            format!("{name} is a global alias, which counts anywhere on a line, and became {text}."),
        ),
        AliasKind::Suffix => (
            "suffix alias",
            format!("The command ends in .{name}, which has a suffix alias, so it became {text}."),
        ),
    }
}

fn history(reference: &Reference) -> String {
    let (event, selected) = (event(reference), quoted(&reference.selected.bytes));
    let taken = match &reference.words {
        None => format!("It took all of {event}: {selected}"),
        Some(words) if words.len() == 1 => format!("It took word {} of {event}: {selected}", words.start),
        Some(words) => format!("It took words {} to {} of {event}: {selected}", words.start, words.end - 1),
    };
    reference.modifiers.iter().fold(taken, |sentence, modifier| sentence + "; " + &modification(modifier))
        + "."
}

fn event(reference: &Reference) -> String {
    let number = reference.number;
    match &reference.choice {
        EventChoice::CurrentLine => "this line so far".into(),
        EventChoice::Back(1) => "the previous line".into(),
        EventChoice::Back(count) => format!("line {number}, which is {count} back"),
        EventChoice::Implied => format!("line {number}, {}", quoted(&reference.event.bytes)),
        EventChoice::Number(_) => format!("line {number}"),
        EventChoice::StartingWith(text) => {
            format!("line {number}, the latest that starts with {}", quoted(text))
        }
        EventChoice::Containing(text) => format!("line {number}, the latest that contains {}", quoted(text)),
    }
}

fn modification(modifier: &Modification) -> String {
    if modifier.code.bytes == "p" {
        return ":p shows the line instead of running it".into();
    }
    format!(":{} made that {}", plain(&modifier.code.bytes), quoted(&modifier.result.bytes))
}
