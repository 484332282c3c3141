//! The report of `zstep startup`, as text and as JSON. The fields are a contract, listed in `docs/startup.md`.

use std::{
    io::{self, Write},
    time::Duration,
};

use bstr::{BString, ByteSlice};
use serde_json::{Value, json};

use super::{
    display,
    json::{VERSION, Word, write_line},
};
use crate::{
    startup::{Change, Kind, Place, Record, Remark},
    trial::Isolation,
};

/// Rows of each part of the text.
const SLOWEST: usize = 10;
const LISTED: usize = 20;
/// Quicker files below a startup file are only counted, since a framework has dozens.
const NOTICEABLE: Duration = Duration::from_millis(1);
const WIDEST_VALUE: usize = 100;

/// The changes to the things with these names, or all of them.
fn changes<'a>(record: &'a Record, names: &'a [BString]) -> impl Iterator<Item = &'a Change> {
    record.changes.iter().filter(|change| names.is_empty() || names.iter().any(|name| change.is_about(name)))
}

fn milliseconds(time: Duration) -> f64 {
    (time.as_secs_f64() * 100_000.0).round() / 100.0
}

/// How far the figures and the results can be trusted.
fn notes(record: &Record) -> Vec<String> {
    let mut notes = vec![
        "Shell code is timed on zstep's own core, so zsh's times differ. Programs take their real time."
            .to_owned(),
    ];
    let Some(trial) = &record.trial else { return notes };
    notes.push(match trial.isolation {
        Isolation::Overlay => "The files ran in a trial, which changed nothing. It has no terminal or network, and opens files more slowly.",
        Isolation::ReadOnly => "The files ran in a read-only trial. It has no terminal or network, and no cache could be written.",
    }.into());
    notes.extend(
        record
            .is_cut_short
            .then(|| "The time was up before the files ended; --timeout SECONDS gives them longer.".into()),
    );
    notes.extend(trial.notes.iter().cloned());
    notes
}

pub fn write_json(record: &Record, names: &[BString], out: &mut impl Write) -> io::Result<()> {
    let word = |bytes: &[u8]| json!(Word::of(bytes));
    let at = |place: &Place, mut fields: Value| {
        (fields["file"], fields["line"]) = (word(&place.file), place.line.into());
        fields
    };
    let file = |file: &crate::startup::File| json!({ "path": word(&file.path), "ms": milliseconds(file.time), "parent": file.from.as_ref().map(|from| word(&from.file)) });
    let change = |change: &Change| {
        let callers: Vec<_> = change.callers.iter().map(|place| at(place, json!({}))).collect();
        let (value, table) =
            (change.value.as_ref().map(|value| word(value)), change.table.as_ref().map(|table| word(table)));
        at(
            &change.place,
            json!({ "kind": change.kind, "name": word(&change.name), "value": value, "table": table, "replaces": change.replaces, "callers": callers }),
        )
    };
    let report = json!({
        "version": VERSION,
        "files": Vec::from_iter(record.files.iter().map(file)),
        "slowest": Vec::from_iter(record.costs.iter().map(|cost| at(&cost.place, json!({ "code": word(&cost.code), "ms": milliseconds(cost.time) })))),
        "changes": Vec::from_iter(changes(record, names).map(change)),
        "errors": Vec::from_iter(record.errors.iter().map(|error| at(&error.place, json!({ "message": error.message })))),
        "hints": Vec::from_iter(record.hints.iter().map(|hint| at(&hint.place, json!({ "id": hint.id, "message": hint.message, "fix": hint.fix })))),
        "exited": record.left_at.as_ref().filter(|_| !record.is_cut_short).map(|place| at(place, json!({}))),
        "isolation": record.trial.as_ref().map(|trial| trial.isolation),
        "notes": notes(record),
    });
    write_line(&report, out)
}

/// `home` is shortened to `~`.
pub fn write_text(record: &Record, names: &[BString], home: &[u8], out: &mut impl Write) -> io::Result<()> {
    let text = Text { record, home };
    let parts = match names {
        [] => text.overview(),
        _ => names.iter().map(|name| (display::plain(name), text.history(name))).collect(),
    };
    for (title, rows) in parts.into_iter().filter(|(_, rows)| !rows.is_empty()) {
        writeln!(out, "{title}")?;
        rows.iter().try_for_each(|row| writeln!(out, "  {row}"))?;
        writeln!(out)?;
    }
    let left = record.left_at.iter().filter(|_| !record.is_cut_short).map(|place| {
        format!("The shell exits or is replaced at {}, so the rest is not read.", text.place(place))
    });
    left.chain(notes(record).into_iter().skip(usize::from(!names.is_empty())))
        .try_for_each(|note| writeln!(out, "{note}"))
}

struct Text<'a> {
    record: &'a Record,
    home: &'a [u8],
}

/// Pads the first of each pair, so that the second ones line up.
fn aligned(rows: Vec<(String, String)>) -> Vec<String> {
    let width = rows.iter().map(|(first, _)| first.chars().count()).max().unwrap_or(0);
    rows.into_iter().map(|(first, second)| format!("{first:width$}  {second}")).collect()
}

fn at_most(mut rows: Vec<String>) -> Vec<String> {
    if rows.len() > LISTED {
        let left = rows.drain(LISTED..).count();
        rows.push(format!("… {left} more; --format json has them all"));
    }
    rows
}

fn timed(time: Duration) -> String {
    format!("{:8.1} ms", milliseconds(time))
}

fn shortened(text: &[u8]) -> String {
    let shown = display::plain(text);
    shown.char_indices().nth(WIDEST_VALUE).map_or(shown.clone(), |(cut, _)| format!("{}…", &shown[..cut]))
}

impl Text<'_> {
    fn path(&self, path: &[u8]) -> String {
        match path.strip_prefix(self.home).filter(|rest| self.home.len() > 1 && rest.starts_with(b"/")) {
            Some(rest) => format!("~{}", display::plain(rest)),
            None => display::plain(path),
        }
    }

    fn place(&self, place: &Place) -> String {
        format!("{}:{}", self.path(&place.file), place.line)
    }

    fn overview(&self) -> Vec<(String, Vec<String>)> {
        let record = self.record;
        let total: Duration = record.files.iter().filter(|file| file.depth == 0).map(|file| file.time).sum();
        let costs = record.costs.iter().take(SLOWEST);
        let slowest = costs.map(|cost| {
            (format!("{}  {}", timed(cost.time), self.place(&cost.place)), shortened(&cost.code))
        });
        let printed = record.trial.iter().flat_map(|trial| trial.stdout.bytes.lines()).map(shortened);
        vec![
            (format!("Files, {:.0} ms in all", milliseconds(total)), self.files()),
            ("Slowest lines".into(), aligned(slowest.collect())),
            ("Errors".into(), self.remarks(&record.errors)),
            ("Hints".into(), self.remarks(&record.hints)),
            ("Replaced definitions".into(), self.replacements()),
            ("Printed".into(), at_most(printed.collect())),
        ]
    }

    fn files(&self) -> Vec<String> {
        let files = &self.record.files;
        let shown =
            files.iter().filter(|file| file.depth <= 1 || file.time >= NOTICEABLE || files.len() <= LISTED);
        let mut rows: Vec<_> = shown
            .map(|file| format!("{}  {}{}", timed(file.time), "  ".repeat(file.depth), self.path(&file.path)))
            .collect();
        match files.len() - rows.len() {
            0 if rows.is_empty() => rows.push("There are none.".into()),
            0 => {}
            left => rows.push(format!("… and {} under 1 ms", display::counted(left, "file", "files"))),
        }
        rows
    }

    fn remarks(&self, remarks: &[Remark]) -> Vec<String> {
        let mut rows: Vec<_> = remarks
            .iter()
            .map(|remark| {
                let fix =
                    remark.fix.iter().map(|fix| format!("\n    fix: {}", display::plain(fix.as_bytes())));
                format!("{}: {}{}", self.place(&remark.place), remark.message, fix.collect::<String>())
            })
            .collect();
        rows.dedup();
        at_most(rows)
    }

    fn replacements(&self) -> Vec<String> {
        let changes = &self.record.changes;
        let row = |(number, change): (usize, &Change)| {
            let is_same = |old: &&Change| {
                (old.kind, &old.name, &old.table) == (change.kind, &change.name, &change.table)
            };
            let old = changes[..number].iter().rfind(is_same).filter(|old| old.place != change.place)?;
            Some((
                subject(change),
                format!("{} replaces {}", self.place(&change.place), self.place(&old.place)),
            ))
        };
        at_most(aligned(
            changes.iter().enumerate().filter(|(_, change)| change.replaces).filter_map(row).collect(),
        ))
    }

    fn history(&self, name: &[u8]) -> Vec<String> {
        let row = |change: &Change| {
            let callers = change.callers.iter().map(|caller| format!(", called from {}", self.place(caller)));
            (self.place(&change.place), deed(change) + &callers.collect::<String>())
        };
        let rows =
            aligned(self.record.changes.iter().filter(|change| change.is_about(name)).map(row).collect());
        let none = "No startup file changes it. If it exists, it is zsh's own or comes from the environment.";
        if rows.is_empty() { vec![none.into()] } else { rows }
    }
}

fn subject(change: &Change) -> String {
    let (name, table) =
        (display::plain(&change.name), change.table.as_ref().map(|table| display::plain(table)));
    match (change.kind, table) {
        (Kind::Alias, Some(_)) => format!("suffix alias {name}"),
        (Kind::Alias, None) => format!("alias {name}"),
        (Kind::Key, Some(keymap)) => format!("key {name} in {keymap}"),
        (Kind::Key, None) => "the main keymap".into(),
        (Kind::Function, _) => format!("function {name}"),
        (Kind::Option, _) => format!("option {name}"),
        (Kind::Parameter | Kind::Path, _) => name,
    }
}

fn deed(change: &Change) -> String {
    let (subject, list) =
        (subject(change), change.table.as_ref().map(|list| display::plain(list)).unwrap_or_default());
    match (change.kind, change.value.as_ref().map(|value| shortened(value))) {
        (Kind::Path, Some(_)) => format!("puts it in ${list}"),
        (Kind::Path, None) => format!("takes it out of ${list}"),
        (_, None) => format!("removes {subject}"),
        (Kind::Function | Kind::Option, Some(value)) => format!("{subject} is {value}"),
        (_, Some(value)) => format!("{subject} = {value}"),
    }
}
