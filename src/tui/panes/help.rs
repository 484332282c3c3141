//! The help: how to read the screen, every key, and the reference of flags, modifiers and qualifiers.

use ratatui::text::Span;

use super::{detail::paragraphs, editing_keys};
use crate::edit::Editor;
use crate::explain::reference::{self, Entry, mentions};
use crate::tui::{
    keys,
    text::{Lines, hang, pad, wrap},
    theme::Theme,
};

pub(super) const KEY_WIDTH: usize = 24;

const ABOUT: &str = "Each keystroke previews the line in a copy of the shell. A preview starts no program and \
                     writes no file; whatever would is held until you run the line.";

const SIGNS: [(&str, &str); 4] = [
    ("a │ b", "Two separate words or elements"),
    ("\"a b\"  \"\"", "One word with a space in it; an empty word"),
    ("$'a\\nb'", "A word with characters that cannot be seen"),
    ("‹$(date)›", "Unknown, because it needs something that was held"),
];

struct Row {
    heading: &'static str,
    term: String,
    meaning: String,
}

/// All of the help, or the rows that `query` names or is mentioned in.
pub fn lines(query: &str, editor: &Editor, theme: &Theme, width: usize) -> Lines {
    let rows = rows(query.trim(), editor);
    let about = if query.trim().is_empty() { wrap(ABOUT, theme.base, width) } else { Lines::new() };
    if rows.is_empty() {
        return wrap(
            "Nothing has this. Try one letter, such as j, or a word, such as split.",
            theme.muted,
            width,
        );
    }
    let section = |rows: &[Row]| {
        let heading = rows.iter().take(1).flat_map(|row| wrap(row.heading, theme.strong, width));
        let entries = rows.iter().flat_map(|row| {
            let term = Span::styled(format!("  {}", pad(&row.term, KEY_WIDTH.min(width / 3))), theme.code);
            hang(&term, wrap(&row.meaning, theme.base, width.saturating_sub(term.width())))
        });
        heading.chain(entries).collect()
    };
    paragraphs(
        [about].into_iter().chain(rows.chunk_by(|left, right| left.heading == right.heading).map(section)),
    )
}

fn rows(query: &str, editor: &Editor) -> Vec<Row> {
    let signs = SIGNS.iter().map(|&(sign, meaning)| Row {
        heading: "Reading values",
        term: sign.into(),
        meaning: meaning.into(),
    });
    let keys = keys::sections().iter().flat_map(|section| {
        let heading = section.title;
        section.bindings.iter().map(move |binding| Row {
            heading,
            term: binding.names().join("  "),
            meaning: binding.meaning.into(),
        })
    });
    let is_found = |row: &Row| {
        let names_key = row.term.split(' ').any(|key| key.len() > 1 && key.eq_ignore_ascii_case(query));
        let names_mode = row.heading.starts_with("Editing")
            && row.heading.split([' ', ',', '\'']).any(|word| word.eq_ignore_ascii_case(query));
        query.is_empty()
            || names_key
            || names_mode
            || mentions(&format!("{} {}", row.term, row.meaning), query)
    };
    let is_listed = |entry: &Entry| {
        let kind = entry.group.split([',', ';']).next().unwrap_or_default();
        query.is_empty() || entry.is_named(query) || mentions(&format!("{kind} {}", entry.meaning), query)
    };
    let reference = reference::entries().filter(is_listed);
    let reference = reference.map(|entry| Row {
        heading: entry.group,
        term: entry.form.into(),
        meaning: entry.meaning.into(),
    });
    let editing =
        editing_keys::rows(editor).into_iter().map(|(heading, term, meaning)| Row { heading, term, meaning });
    let own = signs.chain(keys).chain(editing).filter(is_found);
    if query.is_empty() { own.chain(reference).collect() } else { reference.chain(own).collect() }
}
