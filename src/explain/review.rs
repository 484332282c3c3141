//! Sentences for the question before a run: what is at stake, and which globs have changed.

use std::collections::HashSet;

use bstr::BString;

use super::{
    certainty,
    display::{self, counted},
    effects::{self, listed},
    sentence::{glob::not_yet, held_reason},
};
use crate::trace::{
    Held, Trace,
    effects::Effects,
    execute::Hold,
    review::{Matches, Review, Standing},
};

pub fn stakes(trace: &Trace) -> Vec<String> {
    let review = &trace.review;
    let mut sentences = effects::sentences(&review.effects);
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
        let deeds = effects::sentences(&other.effects).into_iter().chain(unlisted_deeds(
            &other.held,
            &other.effects,
            trace,
        ));
        let condition = certainty::conditions(&other.assumes);
        for sentence in deeds.map(|deed| {
            let (first, rest) = deed.split_once(' ').unwrap_or((&deed, ""));
            let first = if matches!(first, "It" | "Not") { first.to_lowercase() } else { first.into() };
            format!("If {condition}, {first} {rest}")
        }) {
            sentences.extend((!sentences.contains(&sentence)).then_some(sentence));
        }
    }
    sentences.extend(trace.outcomes.is_partial.then(|| certainty::PARTIAL.into()));
    sentences
}

/// What was held that neither a loss nor one of the line's own commands tells of.
pub fn unlisted_deeds(held: &[Held], effects: &Effects, trace: &Trace) -> Vec<String> {
    let is_listed = |name: &BString| {
        let mut commands = trace.commands.iter().chain(trace.outcomes.commands());
        commands.any(|command| command.arguments.items.first().is_some_and(|item| item.bytes == *name))
    };
    let mut sentences = Vec::new();
    for held in held {
        let sentence = match &held.what {
            Hold::Write(path) if effects.losses().any(|loss| loss.path.bytes.ends_with(path)) => continue,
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
