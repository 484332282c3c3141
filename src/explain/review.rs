//! Sentences for the question before a run: what is at stake, and which globs have changed.

use std::collections::HashSet;

use bstr::BString;

use super::{
    certainty,
    display::{self, counted},
    sentence::{glob::not_yet, held_reason},
    trial::size,
};
use crate::trace::{
    Held, Trace,
    execute::Hold,
    review::{Loss, Matches, Named, Review, Standing},
};

/// Names in one sentence.
const NAMES: usize = 12;

pub fn stakes(trace: &Trace) -> Vec<String> {
    let review = &trace.review;
    let mut sentences = all_losses(&review.losses);
    sentences.extend(
        (review.omitted_losses > 0).then(|| format!("It overwrites {} more.", review.omitted_losses)),
    );
    sentences.extend(review.named.iter().map(named));
    sentences.extend(review.unmatched.iter().map(|pattern| not_yet(&display::plain(pattern))));
    for part in review.parts.iter().filter(|part| matches!(part.standing, Standing::Answered)) {
        let code = display::plain(trace.line.get(part.range.clone()).unwrap_or_default());
        let sentence =
            format!("{code} is shown as it was evaluated. It runs again, and may give something else.");
        sentences.extend((!sentences.contains(&sentence)).then_some(sentence));
    }
    sentences
}

/// What else the line may destroy or start, under each condition.
pub fn other_stakes(trace: &Trace) -> Vec<String> {
    let mut sentences = Vec::new();
    for other in &trace.outcomes.others {
        let stakes = all_losses(&other.losses).into_iter().chain(other.named.iter().map(named));
        let deeds = stakes.chain(unlisted_deeds(&other.held, &other.losses, trace));
        let condition = certainty::conditions(&other.assumes);
        for sentence in deeds.map(|deed| {
            format!(
                "If {condition}, {}",
                deed.strip_prefix("It ").map_or(deed.clone(), |rest| format!("it {rest}"))
            )
        }) {
            sentences.extend((!sentences.contains(&sentence)).then_some(sentence));
        }
    }
    sentences.extend(trace.outcomes.is_partial.then(|| certainty::PARTIAL.into()));
    sentences
}

/// What was held that neither a loss nor one of the line's own commands tells of.
pub fn unlisted_deeds(held: &[Held], losses: &[Loss], trace: &Trace) -> Vec<String> {
    let is_listed = |name: &BString| {
        let mut commands = trace.commands.iter().chain(trace.outcomes.commands());
        commands.any(|command| command.arguments.items.first().is_some_and(|item| item.bytes == *name))
    };
    let mut sentences = Vec::new();
    for held in held {
        let sentence = match &held.what {
            Hold::Write(path) if losses.iter().any(|loss| loss.path == *path) => continue,
            Hold::Write(path) => format!("It writes to {}.", display::word(path)),
            Hold::Signal => "It sends a signal.".into(),
            Hold::Program(name) if !is_listed(name) => format!("It also runs {}.", display::word(name)),
            Hold::Missing { .. } | Hold::Lacking(..) => held_reason(&held.what),
            _ => continue,
        };
        sentences.extend((!sentences.contains(&sentence)).then_some(sentence));
    }
    sentences
}

fn all_losses(all: &[Loss]) -> Vec<String> {
    all.chunk_by(|left, right| left.program == right.program).map(losses).collect()
}

fn losses(alike: &[Loss]) -> String {
    let files = listed(
        alike.iter().map(|loss| format!("{} ({})", display::word(&loss.path), size(loss.size))).collect(),
    );
    match alike.first().and_then(|loss| loss.program.as_deref()) {
        None => format!("It truncates {files}."),
        Some("truncate") => format!("truncate changes the size of {files}."),
        Some(program) => format!("{program} overwrites {files}."),
    }
}

fn named(named: &Named) -> String {
    let kinds = [
        (named.files, "file", "files"),
        match named.descends {
            true => (
                named.directories,
                "directory with all that is in it",
                "directories with all that is in them",
            ),
            false => (named.directories, "directory", "directories"),
        },
        (named.missing, "path that does not exist now", "paths that do not exist now"),
        (named.unknown, "word that is not known yet", "words that are not known yet"),
    ];
    let kinds = kinds
        .into_iter()
        .filter(|(count, ..)| *count > 0)
        .map(|(count, one, many)| counted(count, one, many));
    format!("{} names {}.", named.program, listed(kinds.collect()))
}

fn listed(mut names: Vec<String>) -> String {
    if names.len() > NAMES {
        let left = names.drain(NAMES..).count();
        names.push(format!("{left} more"));
    }
    display::listed(&names)
}

/// How the globs of one line differ between two previews. Empty if they do not.
pub fn changed_globs(before: &Review, after: &Review) -> Vec<String> {
    // One difference can change which globs come after it.
    let pairs = before.globs.iter().zip(&after.globs).take_while(|(old, new)| old.pattern == new.pattern);
    let mut sentences: Vec<_> =
        pairs.filter(|(old, new)| old.digest != new.digest).map(|(old, new)| changed(old, new)).collect();
    let digests =
        |review: &Review| (Vec::from_iter(review.globs.iter().map(|glob| glob.digest)), review.later_globs);
    if sentences.is_empty() && digests(before) != digests(after) {
        sentences.push("The line's globs no longer give the same files.".into());
    }
    sentences
}

fn changed(old: &Matches, new: &Matches) -> String {
    let only_in = |one: &Matches, other: &Matches, label| {
        let others: HashSet<_> = other.names.iter().collect();
        let names: Vec<_> =
            one.names.iter().filter(|name| !others.contains(name)).map(|name| display::word(name)).collect();
        // A name that is not among the first may be among the rest.
        (!names.is_empty() && other.names.len() == other.count)
            .then(|| format!(" {label}: {}.", listed(names)))
    };
    let names: String = [only_in(new, old, "New"), only_in(old, new, "Gone")].into_iter().flatten().collect();
    let pattern = display::plain(&new.pattern);
    if names.is_empty() && old.count == new.count {
        let how = if new.names.len() == new.count {
            "the same files in another order"
        } else {
            "other files, or in another order"
        };
        return format!("{pattern} now gives {how}.");
    }
    if old.count == new.count {
        return format!("{pattern} now matches other files.{names}");
    }
    format!("{pattern} matched {} and now matches {}.{names}", counted(old.count, "file", "files"), new.count)
}
