//! What the reports add to the steps of a glob: the funnel, and the fate of single files.

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::{
    display,
    json::Word,
    sentence::glob::funnel::{self, FileNote, Part},
};
use crate::trace::{Detail, Step, glob::Glob};

const BAR_WIDTH: usize = 10;
/// Files listed for one step in text and Markdown.
const LISTED: usize = 4;

/// Rows to be shown in a fixed-width font.
pub fn table(step: &Step) -> Vec<String> {
    match &step.detail {
        Detail::Glob(Glob::Word(_)) => parts(step),
        Detail::Glob(Glob::Walk(_) | Glob::Qualifier(_) | Glob::Sort { .. }) => files(step),
        _ => Vec::new(),
    }
}

fn parts(word: &Step) -> Vec<String> {
    let parts: Vec<_> = word.children.iter().filter_map(Part::of).collect();
    if !word
        .children
        .iter()
        .any(|part| matches!(part.detail, Detail::Glob(Glob::Qualifier(_) | Glob::Range { .. })))
    {
        return Vec::new();
    }
    let digits =
        parts.iter().map(|part| part.count_in.max(part.count_out).to_string().len()).max().unwrap_or(0);
    let row = |part: &Part| {
        let (kept, dropped) = part.bar(&parts, BAR_WIDTH);
        let counts = format!("{:digits$} → {:digits$} {kept}{dropped}", part.count_in, part.count_out);
        [part.code.clone(), part.words.clone(), counts]
    };
    aligned(&parts.iter().map(row).collect::<Vec<_>>())
}

fn files(step: &Step) -> Vec<String> {
    let mut notes = funnel::files(step);
    // Under a qualifier, the files that stay need a row only if there is a number to compare.
    notes.retain(|file| file.reason != Some("segment") && (!file.kept || file.value.is_some()));
    // The sentence has already named one.
    if notes.len() < 2 {
        return Vec::new();
    }
    let row = |file: &FileNote| [format!("{} {}", file.sign(), display::word(&file.path)), file.note.clone()];
    let mut rows = aligned(&notes.iter().take(LISTED).map(row).collect::<Vec<_>>());
    rows.extend((notes.len() > LISTED).then(|| "…".into()));
    rows
}

fn aligned<const COLUMNS: usize>(rows: &[[String; COLUMNS]]) -> Vec<String> {
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    let cell = |(text, width): (&String, usize)| text.clone() + &" ".repeat(width - text.width() + 2);
    rows.iter()
        .map(|row| row.iter().zip(widths).map(cell).collect::<String>().trim_end().to_owned())
        .collect()
}

/// The `glob` field of a step in JSON.
#[derive(Serialize)]
pub(super) struct Json {
    part: &'static str,
    words: String,
    r#in: usize,
    out: usize,
    files: Vec<File>,
}

#[derive(Serialize)]
struct File {
    #[serde(serialize_with = "as_word")]
    path: Vec<u8>,
    kept: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<i64>,
    note: String,
}

impl Json {
    pub(super) fn of(step: &Step) -> Option<Self> {
        let Detail::Glob(detail) = &step.detail else { return None };
        let part = match detail {
            Glob::Word(_) => return None,
            Glob::Walk(_) => "walk",
            Glob::Qualifier(_) => "qualifier",
            Glob::Renamed { .. } => "rename",
            Glob::Modifier(_) => "modifier",
            Glob::Sort { .. } => "sort",
            Glob::Range { .. } => "range",
            Glob::Surround { .. } => "surround",
        };
        let Part { words, count_in, count_out, .. } = Part::of(step)?;
        let file = |FileNote { path, kept, reason, value, note }| File {
            path: path.into(),
            kept,
            reason,
            value,
            note,
        };
        Some(Self {
            part,
            words,
            r#in: count_in,
            out: count_out,
            files: funnel::files(step).into_iter().map(file).collect(),
        })
    }
}

fn as_word<S: serde::Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    Word::of(bytes).serialize(serializer)
}
