//! Assumptions in plain words, and what a line may do in its other outcomes.

use std::collections::HashSet;

use bstr::BString;

use super::display;
use crate::trace::{
    Command, Item, Trace, Values,
    certainty::{Assumption, Certainty, Premise},
};

/// Of conditions in one sentence, and of names in one condition.
const LISTED: usize = 3;
const OTHER_WORDS: usize = 6;
/// Characters of code that a condition quotes.
const LONGEST: usize = 48;

pub const PARTIAL: &str = "The line has more outcomes than were previewed, and those may run other commands.";

fn code(text: &[u8]) -> String {
    let shown = display::plain(text.trim_ascii());
    shown.char_indices().nth(LONGEST).map_or(shown.clone(), |(cut, _)| format!("{}…", &shown[..cut]))
}

pub(super) fn distinct<T: PartialEq>(all: impl Iterator<Item = T>) -> Vec<T> {
    all.fold(Vec::new(), |mut kept, one| {
        kept.extend((!kept.contains(&one)).then_some(one));
        kept
    })
}

/// The names as the subject of a sentence, and whether that is plural.
fn subject(names: &[BString]) -> (String, bool) {
    let mut shown: Vec<_> = names.iter().take(LISTED).map(|name| code(name)).collect();
    shown.extend((names.len() > LISTED).then(|| "the others".into()));
    (display::listed(&shown), names.len() > 1)
}

/// What completes "if …".
pub fn clause(Assumption { premise, holds, .. }: &Assumption) -> String {
    let either = |yes: &'static str, no: &'static str| if *holds { yes } else { no };
    let of_programs = |names, one: [&'static str; 2], many: [&'static str; 2]| {
        let (names, is_plural) = subject(names);
        let [yes, no] = if is_plural { many } else { one };
        format!("{names} {}", either(yes, no))
    };
    match premise {
        Premise::Succeeds(name) => format!("{} {}", code(name), either("succeeds", "fails")),
        Premise::Fails(name) => format!("the handler for {} {}", code(name), either("fails", "succeeds")),
        Premise::IsTrue(test) => format!("{} is {}", code(test), either("true", "false")),
        Premise::Matches { subject, pattern } => {
            format!("{} {} {}", code(subject), either("matches", "does not match"), code(pattern))
        }
        Premise::GivesPass(word) => format!("{} gives the loop {} pass", code(word), either("a", "no")),
        Premise::LoopEnds => either("the loop ends there", "the loop goes on").into(),
        Premise::Opens(path) => format!("{} {} be opened", code(path), either("can", "cannot")),
        Premise::Expands(word) => format!("{} {} an error", code(word), either("is not", "is")),
        Premise::FilesStay(names) => of_programs(
            names,
            ["leaves the files as they are", "changes files"],
            ["leave the files as they are", "change files"],
        ),
        Premise::WritesOnly(name) => {
            format!("writing {} changes {} else", code(name), either("nothing", "something"))
        }
        Premise::InputStays(names) => of_programs(
            names,
            ["does not use the shell's input", "uses the shell's input"],
            ["do not use the shell's input", "use the shell's input"],
        ),
        Premise::SetsNoOther(command) if command.is_empty() => {
            format!("{} unknown value turns out to assign a parameter", either("no", "an"))
        }
        Premise::SetsNoOther(command) => {
            format!("the unknown value in {} assigns {} parameter", code(command), either("no", "a"))
        }
        Premise::ChangesNothing(command) => format!("{} changes nothing that this needs", code(command)),
        Premise::ActsAlike { code: text, given } => format!("{} does the same {given}", code(text)),
        Premise::SendsNoSignal { name, signal } => {
            format!("{} {} the {signal} trap", code(name), either("does not set off", "sets off"))
        }
    }
}

/// The clauses as one.
pub fn conditions(assumptions: &[Assumption]) -> String {
    fn success(assumption: &Assumption) -> Option<&BString> {
        if let (Premise::Succeeds(name), true) = (&assumption.premise, assumption.holds) {
            Some(name)
        } else {
            None
        }
    }
    let together = |run: &[Assumption]| match subject(&distinct(run.iter().filter_map(success).cloned())) {
        (names, true) => format!("{names} succeed"),
        _ => clause(&run[0]),
    };
    let runs = assumptions.chunk_by(|one, next| success(one).and(success(next)).is_some());
    let mut clauses = distinct(runs.map(together));
    if clauses.len() > LISTED + 1 {
        let rest = clauses.drain(LISTED..).count();
        clauses.push(format!("{rest} more conditions hold"));
    }
    clauses.join(" and ")
}

/// What goes beside a command that is not simply going to run as shown.
pub fn note(command: &Command) -> Option<String> {
    let conditions = Some(conditions(&command.assumes)).filter(|text| !text.is_empty())?;
    if command.is_variant || (command.certainty != Certainty::Assumed && command.otherwise.is_empty()) {
        return Some(format!("if {conditions}"));
    }
    let known = command.otherwise.iter().flatten().map(|other| difference(&command.arguments, other));
    let others = distinct(known.chain(command.otherwise.contains(&None).then(|| "unknown".into())));
    let otherwise =
        if others.is_empty() { String::new() } else { format!("; otherwise {}", others.join(" or ")) };
    let label = if command.certainty == Certainty::Assumed { "assumed: " } else { "" };
    Some(format!("{label}if {conditions}{otherwise}"))
}

/// The words that `other` has in the place of some of `own`.
fn difference(own: &Values, other: &Values) -> String {
    let is_same = |(own, other): &(&Item, &Item)| own == other;
    let start = own.items.iter().zip(&other.items).take_while(is_same).count();
    let (own, other) = (&own.items[start..], &other.items[start..]);
    let end = own.iter().rev().zip(other.iter().rev()).take_while(is_same).count();
    let (own, other) = (&own[..own.len() - end], &other[..other.len() - end]);
    let words = |items: &[Item]| {
        let shown = items.iter().take(OTHER_WORDS).map(display::item);
        shown.chain((items.len() > OTHER_WORDS).then(|| "…".into())).collect::<Vec<_>>().join(" ")
    };
    match (own, other) {
        ([], []) => "with other words".into(),
        (gone, []) => format!("without {}", words(gone)),
        ([], added) => format!("also {}", words(added)),
        (_, instead) => words(instead),
    }
}

/// The commands of other outcomes, each once, less those that only repeat an earlier one with less known.
pub fn other_commands(trace: &Trace) -> impl Iterator<Item = &Command> + Clone {
    let is_telling = |command: &&Command| {
        let is_vague =
            command.certainty == Certainty::Unknown || command.assumes.iter().any(Assumption::is_remote);
        !(command.is_variant && is_vague)
    };
    let mut seen = HashSet::new();
    trace
        .outcomes
        .commands()
        .filter(is_telling)
        .filter(move |command| seen.insert((&command.range, &command.arguments)))
}

/// The sentence to follow the line's error, if that is not sure to happen.
pub fn about_error(trace: &Trace) -> Option<String> {
    let assumes = &trace.outcomes.error_assumes;
    (!assumes.is_empty()).then(|| format!("This error comes only if {}.", conditions(assumes)))
}
