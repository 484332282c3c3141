//! Sentences for the steps in [`crate::trace::word`].

use super::Description;
use crate::{
    explain::display::{counted, plain, quoted, some_of},
    trace::{
        Step,
        word::{BraceGroup, BraceKind, Lookup, LookupKind, NotBraces, Word},
    },
};

/// How many groups, lookups or characters a sentence names.
const MOST_NAMED: usize = 4;

pub fn describe(step: &Step, detail: &Word) -> Description {
    let (title, sentence) = match detail {
        Word::Brace(groups) => ("braces", braces(step, groups)),
        Word::BracesKept(reason) => ("braces kept", braces_kept(*reason).into()),
        Word::QuotesRemoved { protected } => ("quotes", quotes_removed(step, protected)),
        Word::EmptyRemoved => ("empty words", empty_removed(step)),
        Word::OutputSplit => ("split", output_split(step)),
        Word::Filename(_) if step.failed => ("tilde or =", "The name after ~ or = was not found.".into()),
        Word::Filename(lookups) => filename(lookups),
    };
    Description { title: title.into(), sentence }
}

fn braces(step: &Step, groups: &[BraceGroup]) -> String {
    let words = counted(step.after.count, "word", "words");
    match groups {
        [group] => one_group(group, &words),
        _ if groups.len() > MOST_NAMED => format!("Every combination of the groups in braces made {words}."),
        _ => {
            let codes: Vec<_> = groups.iter().map(|group| plain(&group.code)).collect();
            let counts: Vec<_> = groups.iter().map(|group| group.choices.count.to_string()).collect();
            format!("Every combination of {} made {} = {words}.", joined(&codes), counts.join(" × "))
        }
    }
}

fn one_group(group: &BraceGroup, words: &str) -> String {
    let (code, choices) = (plain(&group.code), some_of(&group.choices));
    match group.kind {
        BraceKind::List => format!("{code} made {words}, one each for {choices}."),
        BraceKind::Numbers { step, width } => {
            let step = if step > 1 { format!(" in steps of {step}") } else { String::new() };
            let padded =
                if width > 1 { format!(", padded with zeros to width {width}") } else { String::new() };
            format!("{code} counted{step}{padded}, and made {words}: {choices}.")
        }
        BraceKind::Characters => format!("{code} ran through the characters by their codes: {choices}."),
        BraceKind::Class => {
            format!("Under BRACE_CCL, {code} gave each of its characters in order: {choices}.")
        }
        BraceKind::BrokenRange => {
            format!("{code} lacks a number or has a step of 0, so only its braces went.")
        }
    }
}

fn braces_kept(reason: NotBraces) -> &'static str {
    match reason {
        NotBraces::LiteralCommas => {
            "The braces stay: a comma that is quoted or comes from a value makes no list."
        }
        NotBraces::BadEnds => "The braces stay: a range needs two integers or two single characters.",
    }
}

fn quotes_removed(step: &Step, protected: &[u8]) -> String {
    if matches!(step.after.items.as_slice(), [only] if only.length == 0) {
        return "The quotes came off, and the word stays an argument although it is empty.".into();
    }
    let name = |&byte: &u8| match byte {
        b' ' => "spaces".into(),
        b'\t' => "tabs".into(),
        b'\n' => "newlines".into(),
        _ => plain(&[byte]),
    };
    let names: Vec<_> = protected.iter().take(MOST_NAMED).map(name).collect();
    if names.is_empty() {
        return "The quotes came off; the command does not see them.".into();
    }
    format!("The quotes came off, having kept {} from being read as syntax.", joined(&names))
}

fn empty_removed(step: &Step) -> String {
    match step.before.count.saturating_sub(step.after.count) {
        1 => "An empty word without quotes is no argument, so one was dropped.".into(),
        count => format!("An empty word without quotes is no argument, so {count} were dropped."),
    }
}

fn output_split(step: &Step) -> String {
    let words = counted(step.after.count, "word", "words");
    format!("Without quotes, the output was split at the characters of $IFS into {words}.")
}

fn filename(lookups: &[Lookup]) -> (&'static str, String) {
    let is_command = lookups.iter().all(|lookup| lookup.kind == LookupKind::Command);
    let clauses: Vec<_> = lookups.iter().take(MOST_NAMED).map(lookup).collect();
    (if is_command { "=command" } else { "tilde" }, clauses.join("; ") + ".")
}

fn lookup(Lookup { code, kind, path }: &Lookup) -> String {
    let (name, code) = (plain(code.get(1..).unwrap_or_default()), plain(code));
    let Some(path) = path else { return format!("{code} names nothing, and stays because NOMATCH is off") };
    let meaning = match kind {
        LookupKind::Home => "the home directory in $HOME".into(),
        LookupKind::Current => "the current directory".into(),
        LookupKind::Previous => "the previous directory".into(),
        LookupKind::Stack { position, from_bottom } => {
            format!(
                "entry {position} from the {} of the directory stack",
                if *from_bottom { "bottom" } else { "top" }
            )
        }
        LookupKind::Named => "a named directory".into(),
        LookupKind::Parameter => format!("the directory in ${name}"),
        LookupKind::User => format!("the home directory of the user {name}"),
        LookupKind::Dynamic => "what a directory-name function replied".into(),
        LookupKind::Command => format!("the path of the program {name}"),
    };
    format!("{code} is {meaning}, {}", quoted(path))
}

/// `a, b and c`
fn joined(names: &[String]) -> String {
    match names {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => names.concat(),
    }
}
