//! The help: how to read the screen, and every key.

use ratatui::text::{Line, Span};

use super::detail::paragraphs;
use crate::tui::{
    keys::{SECTIONS, Section},
    text::{Lines, hang, pad, wrap},
    theme::Theme,
};

const KEY_WIDTH: usize = 24;

const ABOUT: &str = "Each keystroke previews the line in a copy of the shell. A preview starts no program and \
                     writes no file; whatever would is held until you run the line.";

const SIGNS: [(&str, &str); 4] = [
    ("a │ b", "Two separate words or elements"),
    ("\"a b\"  \"\"", "One word with a space in it; an empty word"),
    ("$'a\\nb'", "A word with characters that cannot be seen"),
    ("‹$(date)›", "Unknown, because it needs something that was held"),
];

pub fn lines(theme: &Theme, width: usize) -> Lines {
    let entry = |term: &str, meaning: &str| {
        let term = Span::styled(format!("  {}", pad(term, KEY_WIDTH.min(width / 3))), theme.code);
        hang(&term, wrap(meaning, theme.base, width.saturating_sub(term.width())))
    };
    let headed = |title, entries: Lines| [vec![Line::styled(title, theme.strong)], entries].concat();
    let section = |section: &Section| {
        let entries =
            section.bindings.iter().flat_map(|binding| entry(&binding.names().join("  "), binding.meaning));
        headed(section.title, entries.collect())
    };
    let signs =
        headed("Reading values", SIGNS.iter().flat_map(|(sign, meaning)| entry(sign, meaning)).collect());
    paragraphs([wrap(ABOUT, theme.base, width), signs].into_iter().chain(SECTIONS.iter().map(section)))
}
