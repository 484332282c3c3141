//! Sentences for the steps in [`crate::trace::glob`].

pub mod fate;
pub mod funnel;
pub mod qualifier;

use bstr::BString;

use super::{Description, parameter::modifier::action};
use crate::{
    explain::display::{counted, plain, quoted, some_of},
    trace::{
        Step,
        glob::{Glob, Outcome, SortBy, SortKey, Time, Verdict, Walk},
        parameter::ModifierEffect,
    },
};

pub fn describe(step: &Step, detail: &Glob) -> Description {
    let (title, sentence) = match detail {
        Glob::Word(outcome) => ("glob", whole(step, *outcome)),
        Glob::Walk(walk) => ("walk", walked(step, walk)),
        Glob::Qualifier(funnel) => {
            (qualifier::title(&funnel.qualifier.test), qualifier::sentence(step, funnel))
        }
        Glob::Renamed { by_code: true } => (
            "reply",
            format!("The code's $REPLY or $reply replaced the names, giving {}.", some_of(&step.after)),
        ),
        Glob::Renamed { by_code: false } => {
            ("mark", format!("A mark for the type of file went after the names: {}.", some_of(&step.after)))
        }
        Glob::Modifier(effect) => ("modifier", modified(step, effect.as_ref())),
        Glob::Sort { keys, numeric, .. } => ("sort", sorted(step, keys, *numeric)),
        Glob::Range { first, last, .. } => ("range", range(step, *first, *last)),
        Glob::Surround { before, after } => ("add words", surrounded(before, after)),
    };
    Description { title: title.into(), sentence }
}

fn pattern_of(step: &Step) -> String {
    plain(step.before.items.first().map_or(&step.code, |item| &item.bytes))
}

fn whole(step: &Step, outcome: Outcome) -> String {
    let glob = pattern_of(step);
    match outcome {
        Outcome::Matched if step.after.count == 0 => {
            format!("{glob} matched, but its range kept nothing, which is not an error.")
        }
        Outcome::Matched => {
            format!("{glob} became {}: {}.", counted(step.after.count, "word", "words"), some_of(&step.after))
        }
        Outcome::Removed => format!("{glob} matched nothing, so (N) or NULL_GLOB removed the word."),
        Outcome::RemovedUnlessAlone => format!("{glob} matched nothing, so CSH_NULL_GLOB removed the word."),
        Outcome::Kept => format!("{glob} matched nothing, and with NOMATCH off the word stays as it is."),
        Outcome::Malformed => {
            format!("{glob} is not a valid pattern, and with BAD_PATTERN off it stays as it is.")
        }
        Outcome::Unknown => {
            format!("What {glob} matches is unknown: it depends on something that was not run.")
        }
        Outcome::NotYet => not_yet(&glob),
        Outcome::NoMatch => format!("{glob} matched nothing, which NOMATCH makes an error."),
        Outcome::Error => format!("{glob} could not be expanded."),
    }
}

pub fn not_yet(glob: &str) -> String {
    format!("{glob} matches nothing now. That is an error, unless an earlier program makes a match.")
}

fn walked(step: &Step, walk: &Walk) -> String {
    let (pattern, count) = (pattern_of(step), step.after.count);
    if step.failed {
        return format!("An error stopped the search for {pattern}.");
    }
    if walk.directory_count == 0 {
        return match count {
            0 => format!("{pattern} leads to no file."),
            _ => format!("{pattern} names a file outright, so no directory was read."),
        };
    }
    if walk.cut_short_by_unknown {
        return format!(
            "The search for {pattern} stopped where a qualifier's code needed something that was not run."
        );
    }
    let entries = counted(walk.entry_count, "entry", "entries");
    let directories = counted(walk.directory_count, "directory", "directories");
    let stop = if walk.stopped_early { " before (Y) had enough" } else { "" };
    format!("{pattern} matched {count} of {entries} in {directories}{stop}{}.", passed_over(walk))
}

/// The first entry that a reader could have expected among the matches.
fn passed_over(walk: &Walk) -> String {
    let remark = |path: &[u8], verdict| match verdict {
        Verdict::Hidden => Some(format!("; {} was skipped for its leading dot", quoted(path))),
        Verdict::Excluded => Some(format!("; {} was excluded by ~", quoted(path))),
        Verdict::SymlinkNotFollowed => {
            Some(format!("; the link {} was not followed, as ***/ would", quoted(path)))
        }
        _ => None,
    };
    let first = walk.directories.iter().find_map(|directory| match directory.unreadable {
        true => Some(format!("; {} could not be read", quoted(&directory.path))),
        false => (directory.entries.iter())
            .find_map(|entry| remark(&[&directory.path[..], &entry.name].concat(), entry.verdict)),
    });
    first.unwrap_or_default()
}

fn modified(step: &Step, effect: Option<&ModifierEffect>) -> String {
    let code = plain(&step.code);
    let Some(action) = effect.map(action) else { return format!("{code} could not be applied.") };
    let changes = step.before.items.iter().zip(&step.after.items).filter(|(old, new)| old != new);
    match changes.min_by_key(|(old, _)| &old.bytes) {
        Some((old, new)) => {
            format!(
                "In each match, before sorting, {code} {action}: {} became {}.",
                quoted(&old.bytes),
                quoted(&new.bytes)
            )
        }
        None if step.before.items.len() < step.before.count => {
            format!("In each match, before sorting, {code} {action}.")
        }
        None => format!("{code} changed none of the matches."),
    }
}

fn sorted(step: &Step, keys: &[SortKey], numeric: bool) -> String {
    if keys.first().is_some_and(|key| key.by == SortBy::Nothing) {
        return "The matches stay in the order in which the directories listed them.".into();
    }
    let order = keys.iter().filter_map(sort_key).reduce(|first, next| format!("{first}, then {next}"));
    let numbers = if numeric { ", with numbers by value" } else { "" };
    format!("Sorted {}{numbers}: {}.", order.as_deref().unwrap_or("by name"), some_of(&step.after))
}

fn sort_key(key: &SortKey) -> Option<String> {
    let pick = |ascending, descending| if key.descending { descending } else { ascending };
    let (what, direction) = match &key.by {
        SortBy::Nothing => return None,
        SortBy::Name => ("name".into(), pick("", " in reverse")),
        SortBy::Size => ("size".into(), pick(" (smallest first)", " (largest first)")),
        SortBy::Links => ("number of links".into(), pick(" (fewest first)", " (most first)")),
        SortBy::Depth => ("depth".into(), pick(" (deepest first)", " (shallowest first)")),
        SortBy::Time(time) => (time_name(*time).into(), pick(" (newest first)", " (oldest first)")),
        SortBy::Code(code) => (format!("the $REPLY of {}", quoted(code)), pick("", " in reverse")),
    };
    Some(format!("by {what}{direction}{}", if key.follows_links { " of what links point to" } else { "" }))
}

fn time_name(time: Time) -> &'static str {
    match time {
        Time::Accessed => "time of last access",
        Time::Modified => "modification time",
        Time::Changed => "time of last status change",
    }
}

fn range_places(first: i64, last: i64) -> String {
    let place = |position: i64| match position {
        -1 => "the last".into(),
        ..0 => format!("number {} from the end", position.unsigned_abs()),
        _ => format!("number {position}"),
    };
    match last {
        _ if first == last => place(first),
        0.. if first >= 0 => format!("numbers {first} to {last}"),
        _ => format!("{} to {}", place(first), place(last)),
    }
}

fn range(step: &Step, first: i64, last: i64) -> String {
    let wanted = range_places(first, last);
    let matches = counted(step.before.count, "match", "matches");
    match step.after.count {
        0 => format!("Of {matches}, the range asks for {wanted}, which leaves none."),
        _ => format!("Of {matches}, the range kept {wanted}: {}.", some_of(&step.after)),
    }
}

fn surrounded(before: &[BString], after: &[BString]) -> String {
    let side = |words: &[BString], place: &str| {
        let words: Vec<_> = words.iter().map(|word| quoted(word)).collect();
        (!words.is_empty()).then(|| format!("{} {place}", words.join(" ")))
    };
    let sides: Vec<_> = [side(before, "before"), side(after, "after")].into_iter().flatten().collect();
    format!("(P) put {} each match, as separate words.", sides.join(" and "))
}
