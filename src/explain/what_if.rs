//! The words for a what-if, and for how one outcome differs from another.

use serde::Serialize;

use super::display;
use crate::trace::{
    Shape, Trace, Values,
    state::{Change, Coverage, Deed, Kind, Outcome, Survey, WhatIf},
};

/// Words of one command in a summary.
const LISTED: usize = 12;

pub fn on_or_off(is_on: bool) -> &'static str {
    if is_on { "on" } else { "off" }
}

/// `emulate sh` or `KSH_ARRAYS on`.
pub fn change(change: Change) -> String {
    match change {
        Change::Set(option, on) => format!("{} {}", option.name(), on_or_off(on)),
        Change::Emulate(emulation) => format!("emulate {}", emulation.name()),
    }
}

pub fn changes(what_if: &WhatIf) -> String {
    let settings = what_if.settings.iter().map(|&(option, on)| Change::Set(option, on));
    let all = what_if.emulation.map(Change::Emulate).into_iter().chain(settings);
    all.map(change).collect::<Vec<_>>().join(", ")
}

/// The first thing in `outcome` that is not as in `other`.
pub fn difference(outcome: &Outcome, other: &Outcome) -> String {
    let shared = outcome.deeds.iter().zip(&other.deeds).take_while(|(one, other)| one == other).count();
    match (&outcome.error, outcome.deeds.get(shared)) {
        (Some(message), _) if outcome.error != other.error => format!("error: {}", display::plain(message)),
        (_, Some(first)) => deed(first),
        _ if outcome == other => "the same".into(),
        _ if shared < other.deeds.len() => format!("ends before {}", deed(&other.deeds[shared])),
        _ if outcome.error != other.error => "no error".into(),
        _ => "other arguments, far down the list".into(),
    }
}

/// What `outcome` does at the first point where it parts from `other`, or else at its start.
pub fn contrast(outcome: &Outcome, other: &Outcome) -> String {
    match (&outcome.error, outcome.deeds.first()) {
        _ if outcome != other => difference(outcome, other),
        (Some(message), _) => format!("error: {}", display::plain(message)),
        (None, Some(first)) => deed(first),
        (None, None) => "nothing".into(),
    }
}

fn deed(deed: &Deed) -> String {
    match deed {
        Deed::Command(arguments) => words(arguments),
        Deed::Assignment(name, values) if values.shape == Shape::Array => {
            format!("{}=({})", display::plain(name), words(values))
        }
        Deed::Assignment(name, values) => format!("{}={}", display::plain(name), words(values)),
        Deed::Redirection(target) => format!("redirects to {}", words(target)),
        Deed::Test(code, holds) => format!("{} is {holds}", display::plain(code)),
    }
}

fn words(values: &Values) -> String {
    let mut words: Vec<_> = values.items.iter().take(LISTED).map(display::item).collect();
    if values.count > words.len() {
        words.push(format!("… {} more", values.count - words.len()));
    }
    words.join(" ")
}

pub fn caveat(coverage: Coverage) -> Option<&'static str> {
    match coverage {
        Coverage::Complete => None,
        Coverage::Partial => Some("The line is slow, so not every option was tried."),
        Coverage::Unsteady => {
            Some("The line differs from one preview to the next, so nothing can be compared.")
        }
    }
}

/// The parameters read, for a report.
pub fn parameters_read(trace: &Trace) -> Option<String> {
    let names: Vec<_> =
        trace.reads.of_kind(Kind::Parameter).map(|name| format!("${}", display::plain(name))).collect();
    (!names.is_empty()).then(|| names.join(" "))
}

/// A row for each change that was tried, for a report.
pub fn rows(trace: &Trace) -> Vec<String> {
    let Some(survey) = &trace.survey else { return Vec::new() };
    let row = |(tried, outcome): &(Change, _)| {
        format!("{}  → {}", change(*tried), difference(outcome, &survey.current))
    };
    let (emulations, options): (Vec<_>, Vec<_>) =
        survey.variants.iter().partition(|variant| matches!(variant.0, Change::Emulate(_)));
    options.into_iter().chain(emulations).map(row).chain(caveat(survey.coverage).map(Into::into)).collect()
}

#[derive(Serialize)]
pub(super) struct Json {
    deciding_options: Vec<Decider>,
    emulations: Vec<Emulated>,
    coverage: Coverage,
}

#[derive(Serialize)]
struct Decider {
    name: &'static str,
    on: bool,
    otherwise: String,
}

#[derive(Serialize)]
struct Emulated {
    name: &'static str,
    differs: bool,
    result: String,
}

impl Json {
    pub(super) fn of(survey: &Survey) -> Self {
        let result = |outcome| difference(outcome, &survey.current);
        let deciders = survey.deciding_options();
        let emulations = survey.variants.iter().filter_map(|(change, outcome)| {
            let Change::Emulate(emulation) = change else { return None };
            Some(Emulated {
                name: emulation.name(),
                differs: *outcome != survey.current,
                result: result(outcome),
            })
        });
        Self {
            deciding_options: deciders
                .map(|(option, on, outcome)| Decider { name: option.name(), on, otherwise: result(outcome) })
                .collect(),
            emulations: emulations.collect(),
            coverage: survey.coverage,
        }
    }
}
