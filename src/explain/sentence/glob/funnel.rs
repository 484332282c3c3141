//! A glob as a funnel: each part in a few words with its counts, and what it made of each file.

use bstr::BString;

use super::{
    qualifier::{self, grounds},
    range_places, sort_key,
};
use crate::{
    explain::{
        display::{self, counted, plain},
        sentence::parameter::modifier::action,
    },
    trace::{
        Detail, Item, Step,
        glob::{Funnel, Glob, Measured, SortBy, SortKey, Verdict, Walk},
    },
};

pub struct Part {
    pub code: String,
    pub words: String,
    pub count_in: usize,
    pub count_out: usize,
    /// The walk starts from all entries, which would dwarf the other bars.
    is_walk: bool,
}

/// What one part made of one file.
pub struct FileNote {
    pub path: BString,
    pub kept: bool,
    /// For an entry that the walk rejected: as `zstep why` names it.
    pub reason: Option<&'static str>,
    /// Before any rounding.
    pub value: Option<i64>,
    pub note: String,
}

impl Part {
    pub fn of(step: &Step) -> Option<Self> {
        let Detail::Glob(detail) = &step.detail else { return None };
        let (mut code, mut count_in) = (plain(&step.code), step.before.count);
        let words = match detail {
            Glob::Word(_) => return None,
            Glob::Walk(walk) => {
                count_in = walk.entry_count.max(step.after.count);
                "names that fit".into()
            }
            Glob::Qualifier(funnel) => {
                code.insert_str(0, qualifier::signs(&funnel.qualifier));
                let lead = if funnel.is_alternative && funnel.is_first { "or " } else { "" };
                format!("{lead}{}", qualifier::brief(&funnel.qualifier))
            }
            Glob::Renamed { by_code } => if *by_code { "names from the code" } else { "type marks" }.into(),
            Glob::Modifier(effect) => effect.as_ref().map_or_else(|| "failed".into(), action),
            Glob::Sort { keys, .. } => {
                // Without a qualifier for it, the step has the whole word as its code.
                code.retain(|_| !keys.is_empty());
                order(keys)
            }
            Glob::Range { first, last, .. } => range_places(*first, *last),
            Glob::Surround { .. } => "words added".into(),
        };
        let is_walk = matches!(detail, Glob::Walk(_));
        Some(Self { code, words, count_in, count_out: step.after.count, is_walk })
    }

    /// The cells for what came out and for what was dropped, where `width` stands for the most of any part.
    pub fn bar(&self, all: &[Self], width: usize) -> (String, String) {
        let most = all.iter().map(Self::extent).max().unwrap_or(0).max(1);
        let (whole, dropped) = ((self.extent() * width).div_ceil(most), self.extent() - self.count_out);
        // However few they are, files that stay and files that go both show.
        let kept = (self.count_out * width).div_ceil(most).min(whole.saturating_sub(dropped.min(1)).max(1));
        ("█".repeat(kept), "░".repeat(whole.saturating_sub(kept).max(dropped.min(1))))
    }

    fn extent(&self) -> usize {
        if self.is_walk { self.count_out } else { self.count_in.max(self.count_out) }
    }
}

impl FileNote {
    fn new(path: &[u8], kept: bool, note: String) -> Self {
        Self { path: path.into(), kept, reason: None, value: None, note }
    }

    /// The note for a narrow column: `40 B → 1 KiB, not above 1`.
    pub fn terse(&self) -> String {
        let cuts = [
            (" rounds up to ", " → "),
            (" counts as ", " → "),
            ("its age of ", ""),
            ("its age is ", ""),
            ("which is ", ""),
            ("it has ", ""),
        ];
        let cuts = cuts.into_iter().filter(|_| self.value.is_some());
        cuts.fold(self.note.clone(), |note, (long, short)| note.replace(long, short))
    }

    pub fn sign(&self) -> &'static str {
        if self.kept { "✓" } else { "✗" }
    }
}

/// As many of the step's files as the trace has. For the walk, these are the entries that it rejected.
pub fn files(step: &Step) -> Vec<FileNote> {
    let (before, after) = (step.before.items.iter(), step.after.items.iter());
    match &step.detail {
        _ if step.failed => Vec::new(),
        Detail::Glob(Glob::Walk(walk)) => rejected(walk),
        Detail::Glob(Glob::Qualifier(funnel)) => tested(funnel),
        Detail::Glob(Glob::Sort { keys, measures, .. }) => {
            let sorted = |(item, &value): (&Item, _)| {
                let note = keys.first().map(|key| qualifier::measure(&key.by, value)).unwrap_or_default();
                FileNote { value: Some(value), ..FileNote::new(&item.bytes, true, note) }
            };
            after.zip(measures).map(sorted).collect()
        }
        Detail::Glob(Glob::Range { skipped, .. }) => {
            let kept = *skipped..skipped + step.after.count;
            let all = before
                .enumerate()
                .chain(kept.clone().zip(after).filter(|(index, _)| *index >= step.before.items.len()));
            all.map(|(index, item)| {
                FileNote::new(&item.bytes, kept.contains(&index), format!("number {}", index + 1))
            })
            .collect()
        }
        Detail::Glob(Glob::Modifier(_)) => {
            let change = |old, new| {
                if old == new { "unchanged".into() } else { format!("→ {}", display::item(new)) }
            };
            let mut pairs: Vec<_> = before.zip(after).collect();
            pairs.sort_by_key(|(old, _)| &old.bytes);
            pairs.into_iter().map(|(old, new)| FileNote::new(&old.bytes, true, change(old, new))).collect()
        }
        _ => Vec::new(),
    }
}

/// Those that were dropped come first, as the ones that need a reason.
fn tested(funnel: &Funnel) -> Vec<FileNote> {
    let mut tested: Vec<_> = funnel.tested.iter().collect();
    tested.sort_by_key(|file| (file.kept, &file.path));
    let notes = tested.into_iter().map(|file| {
        let value = match file.value {
            Measured::Number(number) => Some(number),
            Measured::Mode(mode) => Some(mode.into()),
            _ => None,
        };
        FileNote {
            value,
            ..FileNote::new(&file.path, file.kept, grounds(&funnel.qualifier.test, file.value))
        }
    });
    notes.collect()
}

/// Names that simply do not fit come last, as the least surprising.
fn rejected(walk: &Walk) -> Vec<FileNote> {
    let mut notes = Vec::new();
    let mut add = |path: &[u8], reason, note| {
        notes.push(FileNote { reason: Some(reason), ..FileNote::new(path, false, note) })
    };
    for directory in &walk.directories {
        if directory.unreadable {
            add(&directory.path, "unreadable", "cannot be read".into());
        }
        for entry in &directory.entries {
            let (reason, note) = match entry.verdict {
                Verdict::Matched | Verdict::Entered => continue,
                Verdict::Segment(index) => (
                    "segment",
                    format!("does not fit {}", plain(walk.segments.get(index).map_or(b"", |code| code))),
                ),
                Verdict::NotDirectory => ("segment", "not a directory".into()),
                Verdict::Hidden => ("hidden", "hidden by its leading dot".into()),
                Verdict::Excluded => ("excluded", "excluded by ~".into()),
                Verdict::SymlinkNotFollowed => ("symlink", "symbolic link, not followed".into()),
            };
            add(&[&directory.path[..], &entry.name].concat(), reason, note);
        }
    }
    let rank = |note: &FileNote| note.reason == Some("segment");
    notes.sort_by(|left, right| (rank(left), &left.path).cmp(&(rank(right), &right.path)));
    notes
}

/// Words for the files that went into the step and are not among the `listed`.
pub fn left_out(step: &Step, listed: usize) -> Option<String> {
    let is_walk = matches!(step.detail, Detail::Glob(Glob::Walk(_)));
    let rest = step.before.count.saturating_sub(listed);
    (rest > 0 && !is_walk).then(|| format!("… {}", counted(rest, "more file", "more files")))
}

fn order(keys: &[SortKey]) -> String {
    match keys.first() {
        None => "by name".into(),
        Some(SortKey { by: SortBy::Nothing, .. }) => "unsorted".into(),
        Some(key) => {
            let whole = sort_key(key).unwrap_or_default();
            let direction = whole.split(['(', ')']).nth(1).filter(|_| !matches!(key.by, SortBy::Code(_)));
            direction.unwrap_or(&whole).to_owned() + if keys.len() > 1 { ", …" } else { "" }
        }
    }
}
