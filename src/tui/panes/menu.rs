//! The menu of completions, in a box under the line.

use ratatui::{
    buffer::Buffer,
    layout::{Margin, Position, Rect},
    text::{Line, Span},
    widgets::{Block, BorderType, Clear, Widget},
};
use unicode_width::UnicodeWidthStr;

use super::bars;
use crate::{
    complete::{Grid, Menu},
    tui::{
        text::{Lines, clip, draw_lines, pad, wrap},
        theme::Theme,
    },
};

/// It takes at least this many rows where there is room, and otherwise half of the room.
const USUAL_ROWS: usize = 8;

pub struct MenuPane<'a> {
    pub area: Rect,
    menu: &'a Menu,
    theme: &'a Theme,
    grid: Grid,
    /// Warnings and headings.
    above: Lines,
    /// How many rows of entries are in sight.
    rows: usize,
}

impl<'a> MenuPane<'a> {
    pub fn new(menu: &'a Menu, theme: &'a Theme, room: Rect) -> Self {
        let (width, height) =
            (usize::from(room.width.saturating_sub(4)), usize::from(room.height.saturating_sub(2)));
        let warnings = menu.answer.warnings.iter().flat_map(|text| wrap(text, theme.unknown, width));
        let above: Lines = warnings
            .chain(menu.answer.headings.iter().flat_map(|text| wrap(text, theme.strong, width)))
            .collect();
        let grid = menu.grid(width);
        let rows = grid
            .rows
            .min(USUAL_ROWS.max(height / 2))
            .min(height.saturating_sub(above.len()))
            .max(grid.rows.min(1));
        let mut pane = Self { area: room, menu, theme, grid, above, rows };
        let needed = pane.above.len() + rows + pane.full_meaning().len() + 2;
        pane.area.height = room.height.min(u16::try_from(needed).unwrap_or(u16::MAX));
        pane
    }

    /// Rows and columns.
    pub fn page(&self) -> (usize, usize) {
        (self.rows, self.grid.columns)
    }

    fn inside(&self) -> Rect {
        self.area.inner(Margin::new(2, 1))
    }

    fn first_row(&self) -> usize {
        self.grid.first_row(self.menu.marked(), self.rows)
    }

    pub fn entry_at(&self, at: Position) -> Option<usize> {
        let inside =
            Some(self.inside()).filter(|inside| inside.contains(at) && self.menu.answer.display.is_none())?;
        let row =
            usize::from(at.y - inside.y).checked_sub(self.above.len()).filter(|&row| row < self.rows)?;
        let column = (usize::from(at.x - inside.x) / self.grid.width).min(self.grid.columns - 1);
        Some((self.first_row() + row) * self.grid.columns + column)
    }

    /// The meaning of the pick, if its row is too short for it.
    fn full_meaning(&self) -> Lines {
        let width = usize::from(self.inside().width);
        let meaning =
            self.menu.marked().and_then(|index| self.menu.answer.candidates.get(index)).map(|it| &it.meaning);
        let cut = meaning.filter(|meaning| self.grid.width + meaning.width() > width);
        cut.map(|meaning| wrap(meaning, self.theme.base, width)).unwrap_or_default()
    }

    pub fn draw(&self, buffer: &mut Buffer) {
        let theme = self.theme;
        let mut title = bars::title(&self.menu.answer.title, &self.menu.summary(), true, theme);
        title.spans.insert(0, Span::from(" "));
        title.push_span(" ");
        let hidden = self.grid.rows.saturating_sub(self.first_row() + self.rows);
        let more = Line::styled(if hidden > 0 { " ↓ more " } else { "" }, theme.muted).right_aligned();
        Clear.render(self.area, buffer);
        let frame =
            Block::bordered().border_type(BorderType::Rounded).style(theme.base).border_style(theme.border);
        frame.title(title).title_bottom(more).render(self.area, buffer);
        let lines: Lines =
            self.above.iter().cloned().chain(self.entry_lines()).chain(self.full_meaning()).collect();
        draw_lines(&lines, self.inside(), buffer);
    }

    fn entry_lines(&self) -> Lines {
        let (entries, Grid { columns, width, .. }) = (self.menu.entries(), self.grid);
        let cell = |index: usize, (label, meaning): (&str, &str)| {
            let is_picked = self.menu.marked() == Some(index);
            let label = pad(&clip(label, width.saturating_sub(1)), width.saturating_sub(1));
            let meaning = clip(meaning, usize::from(self.inside().width).saturating_sub(width));
            [
                Span::styled(label, if is_picked { self.theme.selected } else { self.theme.code }),
                Span::styled(
                    format!(" {meaning}"),
                    if is_picked { self.theme.base } else { self.theme.muted },
                ),
            ]
        };
        let line = |(row, entries): (usize, &[(&str, &str)])| {
            entries
                .iter()
                .enumerate()
                .flat_map(|(column, entry)| cell(row * columns + column, *entry))
                .collect()
        };
        entries.chunks(columns).enumerate().skip(self.first_row()).take(self.rows).map(line).collect()
    }
}
