//! Scrolling through more rows than fit.

use std::cell::Cell;

use ratatui::{buffer::Buffer, layout::Rect, style::Style, text::Line, widgets::Widget};

use super::app::actions::PAGE_DOWN;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Up,
    Down,
    PageUp,
    PageDown,
    Top,
    Bottom,
}

impl Motion {
    /// The first row in sight after this motion, where `last` is the greatest that it can be.
    pub fn apply(self, top: usize, page: usize, last: usize) -> usize {
        let page = page.saturating_sub(2).max(1);
        let moved = match self {
            Self::Up => top.saturating_sub(1),
            Self::Down => top + 1,
            Self::PageUp => top.saturating_sub(page),
            Self::PageDown => top + page,
            Self::Top => 0,
            Self::Bottom => last,
        };
        moved.min(last)
    }
}

#[derive(Default)]
pub struct Scroll {
    top: usize,
    /// Stands for the text that is scrolled.
    version: u64,
    /// The rows in sight and the rows in all, as last drawn: only drawing knows how the text wraps.
    extent: Cell<(usize, usize)>,
}

impl Scroll {
    pub fn go(&mut self, motion: Motion) {
        let (page, length) = self.extent.get();
        self.top = motion.apply(self.top, page, length.saturating_sub(page));
    }

    /// Another text starts at its top, where the warnings are.
    pub fn follow(&mut self, version: u64) {
        if std::mem::replace(&mut self.version, version) != version {
            self.top = 0;
        }
    }

    pub fn overflows(&self) -> bool {
        let (page, length) = self.extent.get();
        length > page
    }

    /// Draws the rows in sight. If more follow, the last row says so.
    pub fn draw(&self, lines: &[Line], area: Rect, buffer: &mut Buffer, muted: Style) {
        let page = usize::from(area.height);
        self.extent.set((page, lines.len()));
        let rest = &lines[self.top.min(lines.len().saturating_sub(page))..];
        let shown = if rest.len() > page && page > 1 { page - 1 } else { page };
        let key = PAGE_DOWN.key();
        let more = Line::styled(format!("↓ {} more rows ({key})", rest.len().saturating_sub(shown)), muted);
        let lines = rest.iter().take(shown).chain((rest.len() > shown).then_some(&more));
        lines.zip(area.rows()).for_each(|(line, row)| line.render(row, buffer));
    }
}
