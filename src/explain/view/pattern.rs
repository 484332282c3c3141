//! Which part of a pattern took which characters, and how far a failed match got.

use std::{collections::HashSet, ops::Range};

use serde::Serialize;

use super::{
    Bytes,
    figure::{self, Ink, Row, Tone},
};
use crate::{
    explain::display::{counted, plain, quoted},
    pattern::view::{Ending, View},
    trace::{
        Detail, Step,
        condition::{Condition, Test},
    },
};

const LEAD: usize = "pattern ".len();
/// A wider cell is cut short, unless all fit.
const WIDEST: usize = 18;

#[derive(Serialize)]
pub struct Match {
    pattern: Bytes,
    subject: Bytes,
    ending: Outcome,
    /// What a search passed over.
    before: Bytes,
    parts: Vec<Part>,
    /// What no part took.
    rest: Bytes,
    backreferences: Vec<Backreference>,
    errors: u8,
    errors_allowed: u8,
    /// What follows the last part of the pattern: exclusions and flags.
    #[serde(skip)]
    trailer: Bytes,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Outcome {
    Matched,
    Excluded,
    Leftover,
    Stuck,
}

#[derive(Serialize)]
struct Part {
    pattern: Bytes,
    /// None if the match did not get this far.
    took: Option<Bytes>,
    stuck: bool,
    alternative: Option<Bytes>,
}

#[derive(Serialize)]
struct Backreference {
    name: String,
    /// None for a group that took no part.
    value: Option<Bytes>,
}

pub fn matches(step: &Step) -> Vec<Match> {
    match (&step.detail, step.before.items.as_slice()) {
        (
            Detail::Condition(Condition { test: Test::Pattern { view: Some(view), .. }, .. }),
            [subject, pattern],
        ) => {
            vec![Match::of(&pattern.bytes, &subject.bytes, view)]
        }
        _ if !step.after.is_known() => Vec::new(),
        _ => step
            .aside
            .attempts
            .iter()
            .map(|attempt| Match::of(&attempt.pattern, &attempt.subject, &attempt.view))
            .collect(),
    }
}

/// For each pattern, the first text that it matched and the first that it did not.
pub fn sample(matches: &[Match]) -> Vec<&Match> {
    let mut seen = HashSet::new();
    matches.iter().filter(|found| seen.insert((&*found.pattern, found.ending == Outcome::Matched))).collect()
}

/// For each pattern a row of its parts, and under that a row for each subject.
pub fn rows(matches: Vec<&Match>, width: usize) -> Vec<Row> {
    matches.chunk_by(|left, right| left.has_parts_of(right)).flat_map(|alike| grid(alike, width)).collect()
}

pub fn legend(matches: &[Match]) -> Option<Row> {
    let has_sign = matches.iter().any(|found| matches!(found.ending, Outcome::Stuck | Outcome::Leftover));
    has_sign.then(|| vec![Tone::Error.on("✗"), Tone::Muted.on(" is as far as the match got")])
}

impl Match {
    fn of(pattern: &[u8], subject: &[u8], view: &View) -> Self {
        let text = |range: Range<usize>| Bytes::within(subject, range);
        let (ending, stuck) = match &view.ending {
            Ending::Matched => (Outcome::Matched, None),
            Ending::Excluded | Ending::ExcludedEarly(_) => (Outcome::Excluded, None),
            Ending::Leftover => (Outcome::Leftover, None),
            Ending::Stuck(range) => (Outcome::Stuck, Some(range.end)),
        };
        // Flags such as `(#i)` go with the part after them.
        let starts = [0].into_iter().chain(view.part_ends.iter().copied());
        let part = |(index, (start, &end)): (usize, (usize, &usize))| {
            let taken = view.parts.get(index);
            Part {
                pattern: Bytes::within(pattern, start..end),
                took: taken.map(|part| text(part.subject.clone())),
                stuck: stuck == Some(end),
                alternative: taken.and_then(|part| Some(Bytes::within(pattern, part.choice.clone()?))),
            }
        };
        let whole = view.sets_match.then(|| ("MATCH".into(), Some(view.start..view.reached())));
        let groups =
            view.groups.iter().zip(1..).map(|(range, number)| (format!("match[{number}]"), range.clone()));
        let named = |(name, range): (String, Option<_>)| Backreference { name, value: range.map(text) };
        Self {
            pattern: pattern.into(),
            subject: subject.into(),
            ending,
            before: text(0..view.start),
            parts: starts.zip(&view.part_ends).enumerate().map(part).collect(),
            rest: text(view.reached()..subject.len()),
            backreferences: whole.into_iter().chain(groups).map(named).collect(),
            errors: view.errors,
            errors_allowed: view.errors_allowed,
            trailer: Bytes::within(pattern, view.part_ends.last().copied().unwrap_or(0)..pattern.len()),
        }
    }

    /// Whether a drawing would only repeat the pattern and the subject.
    pub fn is_obvious(&self) -> bool {
        self.parts.len() < 2 && self.notes().is_empty() && self.ending == Outcome::Matched
    }

    fn has_parts_of(&self, other: &Self) -> bool {
        self.pattern == other.pattern && self.parts.len() == other.parts.len()
    }

    fn has_rest(&self) -> bool {
        !self.rest.is_empty() && self.ending != Outcome::Stuck
    }

    /// What was passed over, each part, the exclusions, and the rest.
    fn cells(&self) -> Vec<Row> {
        let aside =
            |text: &Bytes| if text.is_empty() { Row::new() } else { vec![Tone::Muted.on(piece(text))] };
        let stop = || {
            vec![
                Tone::Error.on("✗"),
                Tone::Muted.on(if self.rest.is_empty() { "(end)".into() } else { piece(&self.rest) }),
            ]
        };
        let cell = |part: &Part| {
            let took = part.took.iter().map(|text| Tone::Value.on(piece(text)));
            took.chain(if part.stuck { stop() } else { Row::new() }).collect()
        };
        let excluded = (self.ending == Outcome::Excluded).then(|| Tone::Error.on("excluded"));
        let rest = match self.ending {
            Outcome::Stuck => Row::new(),
            Outcome::Leftover => stop(),
            _ => aside(&self.rest),
        };
        [aside(&self.before)]
            .into_iter()
            .chain(self.parts.iter().map(cell))
            .chain([excluded.into_iter().collect(), rest])
            .collect()
    }

    fn notes(&self) -> Vec<Row> {
        let chosen = self.parts.iter().filter_map(|part| part.alternative.as_ref());
        let mut notes: Vec<_> =
            chosen.map(|code| vec![Tone::Muted.on("by the alternative "), figure::code(code)]).collect();
        notes.extend(self.backreferences.iter().map(|Backreference { name, value }| {
            let value = value
                .as_ref()
                .map_or(Tone::Muted.on("empty: its group took no part"), |text| Tone::Value.on(quoted(text)));
            vec![Tone::Code.on(format!("${name}")), Tone::Muted.on(" is "), value]
        }));
        if self.errors_allowed > 0 {
            let allowed = counted(self.errors_allowed.into(), "error", "errors");
            notes.push(vec![Tone::Muted.on(match self.ending {
                Outcome::Matched | Outcome::Excluded => format!("(#a) spent {} of {allowed}", self.errors),
                _ => format!("(#a) needs more than {allowed}"),
            })]);
        }
        notes
    }

    fn verdict(&self) -> Ink {
        if self.ending == Outcome::Matched {
            Tone::Value.on("✓ took  ")
        } else {
            Tone::Error.on("failed  ")
        }
    }
}

/// Quotes only where the piece could not be seen without them.
fn piece(text: &[u8]) -> String {
    if text.is_empty() || text.starts_with(b" ") || text.ends_with(b" ") { quoted(text) } else { plain(text) }
}

fn grid(alike: &[&Match], width: usize) -> Vec<Row> {
    let Some(first) = alike.first() else { return Vec::new() };
    let title = |title: &str, is_used: fn(&&Match) -> bool| {
        alike.iter().any(is_used).then(|| Tone::Muted.on(title)).into_iter().collect()
    };
    let code = |text: &Bytes| if text.is_empty() { Row::new() } else { vec![Tone::Code.on(piece(text))] };
    let header = [title("(before)", |found| !found.before.is_empty())].into_iter();
    let header = header.chain(first.parts.iter().map(|part| code(&part.pattern)));
    let header = header.chain([code(&first.trailer), title("(rest)", |found| found.has_rest())]).collect();
    let cells: Vec<Vec<Row>> = [header].into_iter().chain(alike.iter().map(|found| found.cells())).collect();
    let banded =
        |between| (bands(figure::column_widths(&cells), &between, width.saturating_sub(LEAD)), between);
    let [roomy, tight] = [" │ ", "│"].map(|between| banded(Tone::Muted.on(between)));
    let (bands, between) = if tight.0.len() < roomy.0.len() { tight } else { roomy };
    let mut rows = Vec::new();
    for (number, band) in bands.iter().enumerate() {
        let line = |lead: Ink, cells: &[Row]| {
            let used =
                band.iter().rposition(|&(column, _)| !cells[column].is_empty()).map_or(0, |last| last + 1);
            let padded: Vec<_> = band[..used]
                .iter()
                .map(|&(column, width)| figure::pad(cells[column].clone(), width))
                .collect();
            [vec![lead], padded.join(&between)].concat()
        };
        rows.push(line(Tone::Strong.on(if number == 0 { "pattern " } else { "      … " }), &cells[0]));
        for (found, cells) in alike.iter().zip(&cells[1..]) {
            rows.push(line(found.verdict(), cells));
            let notes = if number + 1 == bands.len() { found.notes() } else { Vec::new() };
            rows.extend(
                notes
                    .into_iter()
                    .flat_map(|note| figure::flow(figure::gap(LEAD), [note], &figure::gap(0), width)),
            );
        }
    }
    rows
}

/// The columns that hold something, with their widths, in as many bands as it takes to fit `room`.
fn bands(widths: Vec<usize>, between: &Ink, room: usize) -> Vec<Vec<(usize, usize)>> {
    let between = figure::width(std::slice::from_ref(between));
    let used: Vec<_> = widths.into_iter().enumerate().filter(|&(_, width)| width > 0).collect();
    let total = |band: &[(usize, usize)], most: usize| {
        band.iter().map(|&(_, width)| width.min(most) + between).sum::<usize>()
    };
    let most =
        (WIDEST..=room).rev().find(|&most| total(&used, most) <= room + between).unwrap_or(WIDEST.min(room));
    let mut bands: Vec<Vec<(usize, usize)>> = Vec::new();
    for (column, width) in used {
        let width = width.min(most);
        match bands.last_mut().filter(|band| total(band, most) + width <= room) {
            Some(band) => band.push((column, width)),
            None => bands.push(vec![(column, width)]),
        }
    }
    bands
}
