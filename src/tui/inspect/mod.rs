//! Ways to look at particular kinds of step. An inspector is one function, listed in [`INSPECTORS`].

pub mod glob;
pub mod ladder;
pub mod values;
pub mod views;

use ratatui::text::{Line, Span};

use super::{preview::Shown, text::Lines, theme::Theme};

/// The first that has something to show is used.
const INSPECTORS: &[fn(&Subject) -> Option<Inspection>] = &[ladder::inspect, glob::inspect];

/// The selected node of the outline, and the room there is to show it.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub shown: &'a Shown,
    pub index: usize,
    pub theme: &'a Theme,
    pub width: usize,
    pub height: usize,
    /// Lists are given whole, however far the pane must then scroll.
    pub in_full: bool,
    /// The ladder also has the rules that did not apply.
    pub all_rules: bool,
}

#[derive(Default)]
pub struct Inspection {
    /// An overview, which stays in place while stepping through its rows.
    pub above: Lines,
    /// Between the sentence and the values.
    pub middle: Lines,
    pub below: Lines,
    /// The inspection shows the values before and after in a better way.
    pub replaces_values: bool,
}

pub fn inspect(subject: &Subject) -> Inspection {
    let mut inspection = INSPECTORS.iter().find_map(|inspector| inspector(subject)).unwrap_or_default();
    views::add(subject, &mut inspection);
    inspection
}

impl Subject<'_> {
    /// As much of an overview, around its `current` row, as leaves room for the sentence and the values.
    fn window(&self, mut rows: Lines, current: Option<usize>) -> Lines {
        let most = (self.height * 3 / 5).max(3);
        if self.in_full || rows.len() <= most {
            return rows;
        }
        let first = current.map_or(usize::MAX, |row| row.saturating_sub(most / 2)).min(rows.len() - most);
        let after = rows.len() - first - most;
        let note =
            |arrow, count: usize| Line::styled(format!("  {arrow} {} more", count + 1), self.theme.muted);
        rows = rows.drain(first..first + most).collect();
        if first > 0 {
            rows[0] = note('↑', first);
        }
        if after > 0 {
            rows[most - 1] = note('↓', after);
        }
        rows
    }

    /// The sign before a row of an overview.
    fn marker(&self, index: usize) -> Span<'static> {
        Span::styled(if index == self.index { "❯" } else { " " }, self.theme.accent)
    }
}
