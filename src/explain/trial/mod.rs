//! The result of a trial in words: rows that `zstep try` prints and the debugger shows.

pub mod json;
pub mod steps;
mod tree;

use std::io::{self, Write};

use bstr::ByteSlice;
use unicode_width::UnicodeWidthStr;

use super::display::{self, counted};
use crate::trial::{Captured, Change, Isolation, Kind, Outcome, Refusal};

/// What a row is about, for its colour. Its text says the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Heading,
    Muted,
    Added,
    Removed,
    Changed,
    /// A sentence, which may be wrapped.
    Note,
}

pub struct Row {
    pub tone: Tone,
    pub text: String,
}

impl Tone {
    fn row(self, text: impl Into<String>) -> Row {
        Row { tone: self, text: text.into() }
    }
}

pub fn refusal(refusal: &Refusal) -> String {
    format!("No trial is possible: {}. Nothing was run. {}", refusal.reason, refusal.remedy)
}

/// `status 0 · 2 deleted (3.0 KiB), 1 renamed`
pub fn summary(outcome: &Outcome) -> String {
    let tally = |kind, word| {
        let alike: Vec<_> =
            outcome.changes.iter().filter(|change| change.kind == kind && change.renamed.is_none()).collect();
        let bytes = total_size(alike.iter().copied());
        let sized = matches!(kind, Kind::Created | Kind::Deleted) && bytes > 0;
        let bytes = if sized { format!(" ({})", size(bytes)) } else { String::new() };
        (!alike.is_empty()).then(|| format!("{} {word}{bytes}", alike.len()))
    };
    let kinds = [
        (Kind::Deleted, "deleted"),
        (Kind::Modified, "modified"),
        (Kind::Created, "created"),
        (Kind::Mode, "changed mode"),
    ];
    let mut parts: Vec<_> = kinds.into_iter().filter_map(|(kind, word)| tally(kind, word)).collect();
    let renamed = outcome
        .changes
        .iter()
        .filter(|change| change.kind == Kind::Deleted && change.renamed.is_some())
        .count();
    parts.extend((renamed > 0).then(|| format!("{renamed} renamed")));
    let changes = match outcome.isolation {
        Isolation::ReadOnly => "read-only, so changes cannot be listed".into(),
        Isolation::Overlay if parts.is_empty() => "no file changes".into(),
        Isolation::Overlay => parts.join(", "),
    };
    format!("status {} · {changes}", outcome.status)
}

/// Each part has at most `most` rows, and then says how many are left out.
pub fn rows(outcome: &Outcome, most: usize) -> Vec<Row> {
    let notes =
        outcome.notes.iter().cloned().chain(read_only(outcome)).map(|note| Tone::Note.row(note)).collect();
    let parts = [
        part("Contents destroyed", destroyed(outcome), most),
        notes,
        part("Errors", printed(&outcome.stderr), most),
        part("Changes", tree::rows(outcome).into_iter(), most),
        part("Output", printed(&outcome.stdout), most),
        part("Differences", outcome.changes.iter().flat_map(|change| diff(change, outcome)), most),
    ];
    let spaced = parts.into_iter().filter(|part: &Vec<_>| !part.is_empty());
    spaced.flat_map(|part| [Tone::Plain.row("")].into_iter().chain(part)).skip(1).collect()
}

/// Among renames a loss is easy to miss. Without any, the list of changes says it plainly enough.
fn destroyed(outcome: &Outcome) -> impl Iterator<Item = Row> {
    let has_moves =
        outcome.changes.iter().any(|change| change.renamed.is_some() || change.moved_to.is_some());
    outcome.changes.iter().filter(move |change| has_moves && change.is_destroyed()).map(|change| {
        let how = match &change.moved_from {
            Some(other) => format!("{} was moved over it", tree::name(other, outcome)),
            None => "it is gone, and no new or changed file has them".into(),
        };
        let bytes = size(change.before.map_or(0, |file| file.size));
        Tone::Removed.row(format!("{} ({bytes}): {how}", tree::name(&change.path, outcome)))
    })
}

/// With the summary at the end.
fn report(outcome: &Outcome) -> Vec<Row> {
    let mut rows = rows(outcome, usize::MAX);
    rows.extend((!rows.is_empty()).then(|| Tone::Plain.row("")));
    rows.push(Tone::Heading.row(format!("Trial: {}", summary(outcome))));
    rows.push(Tone::Muted.row("Nothing was really changed."));
    rows
}

pub fn write_text(outcome: &Outcome, coloured: bool, out: &mut impl Write) -> io::Result<()> {
    for Row { tone, text } in report(outcome) {
        let (sign, colour) = match tone {
            Tone::Plain => ("", ""),
            Tone::Heading => ("", "1"),
            Tone::Muted => ("", "2"),
            Tone::Added => ("", "32"),
            Tone::Removed => ("", "31"),
            Tone::Changed => ("", "33"),
            Tone::Note => ("! ", "33"),
        };
        match coloured && !colour.is_empty() {
            true => writeln!(out, "\x1b[{colour}m{sign}{text}\x1b[m"),
            false => writeln!(out, "{sign}{text}"),
        }?;
    }
    Ok(())
}

fn read_only(outcome: &Outcome) -> Option<String> {
    const NAMED: usize = 5;
    let mut names: Vec<_> = outcome.read_only.iter().take(NAMED).map(|path| display::word(path)).collect();
    names.extend(
        (outcome.read_only.len() > NAMED).then(|| format!("{} more", outcome.read_only.len() - NAMED)),
    );
    (!names.is_empty())
        .then(|| format!("Read-only in the trial, for lack of an overlay: {}.", names.join(", ")))
}

fn part(title: &str, mut rows: impl Iterator<Item = Row>, most: usize) -> Vec<Row> {
    let mut part: Vec<_> = rows.by_ref().take(most).collect();
    let left = rows.count();
    part.extend((left > 0).then(|| Tone::Muted.row(format!("… {}", counted(left, "more row", "more rows")))));
    part.iter_mut().for_each(|row| row.text.insert_str(0, "  "));
    if !part.is_empty() {
        part.insert(0, Tone::Heading.row(title));
    }
    part
}

fn printed(stream: &Captured) -> impl Iterator<Item = Row> {
    let omitted = (stream.omitted > 0).then(|| Tone::Muted.row(format!("… {} more", size(stream.omitted))));
    stream.bytes.lines().map(|line| Tone::Plain.row(with_tabs(line))).chain(omitted)
}

fn diff<'a>(change: &'a Change, outcome: &Outcome) -> impl Iterator<Item = Row> + use<'a> {
    let name = change.diff.as_ref().map(|_| Tone::Heading.row(tree::name(&change.path, outcome)));
    let row = |line: &str| {
        let tone = match line.bytes().next() {
            Some(b'+') => Tone::Added,
            Some(b'-') => Tone::Removed,
            Some(b' ') => Tone::Plain,
            _ => Tone::Muted,
        };
        tone.row(with_tabs(line.as_bytes()))
    };
    name.into_iter().chain(change.diff.iter().flat_map(|diff| diff.split_terminator('\n')).map(row))
}

/// Harmless text, in which tabs still line up.
pub fn with_tabs(line: &[u8]) -> String {
    const TAB: usize = 8;
    let pad = |piece: String| format!("{piece}{}", " ".repeat(TAB - piece.width() % TAB));
    let mut pieces: Vec<_> = line.split_str("\t").map(display::plain).collect();
    let last = pieces.pop().unwrap_or_default();
    pieces.into_iter().map(pad).chain([last]).collect()
}

fn total_size<'a>(changes: impl Iterator<Item = &'a Change>) -> u64 {
    changes.filter_map(Change::file).fold(0, |total, file| total.saturating_add(file.size))
}

/// `512 B` or `1.5 KiB`.
pub fn size(bytes: u64) -> String {
    let units = ["KiB", "MiB", "GiB", "TiB"].into_iter().zip((10..).step_by(10));
    match units.filter(|(_, shift)| bytes >> shift > 0).last() {
        Some((unit, shift)) => format!("{:.1} {unit}", bytes as f64 / (1u64 << shift) as f64),
        None => format!("{bytes} B"),
    }
}
