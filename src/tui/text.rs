//! Fitting text into columns. What comes in has been through [`crate::explain::display`].

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    text::{Line, Span},
    widgets::Widget,
};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub type Lines = Vec<Line<'static>>;

/// The longest start of `text` that fits, and the rest.
fn split_at_width(text: &str, width: usize) -> (&str, &str) {
    let mut used = 0;
    let overflows = |(_, character): &(usize, char)| {
        used += character.width().unwrap_or(0);
        used > width
    };
    text.split_at(text.char_indices().find(overflows).map_or(text.len(), |(index, _)| index))
}

/// `text`, ending in `…` if it had to be cut.
pub fn clip(text: &str, width: usize) -> String {
    match split_at_width(text, width) {
        (all, "") => all.into(),
        _ if width == 0 => String::new(),
        _ => format!("{}…", split_at_width(text, width - 1).0),
    }
}

/// `text`, starting with `…` if it had to be cut: for a path, whose end says the most.
pub fn clip_start(text: &str, width: usize) -> String {
    let reversed: String = text.chars().rev().collect();
    clip(&reversed, width).chars().rev().collect()
}

/// `text` in exactly `width` columns.
pub fn pad(text: &str, width: usize) -> String {
    let clipped = clip(text, width);
    let padding = " ".repeat(width.saturating_sub(clipped.width()));
    clipped + &padding
}

pub fn clip_line(spans: impl IntoIterator<Item = Span<'static>>, width: usize) -> Line<'static> {
    let mut line = Line::default();
    let mut spans = spans.into_iter().peekable();
    let mut left = width;
    while let Some(span) = spans.next() {
        if span.width() + usize::from(spans.peek().is_some()) > left {
            line.push_span(Span::styled(clip(&format!("{}…", span.content), left), span.style));
            break;
        }
        left -= span.width();
        line.push_span(span);
    }
    line
}

/// Breaks a sentence between words.
pub fn wrap(text: &str, style: Style, width: usize) -> Lines {
    let mut flow = Flow::new(width, " ", Style::new());
    text.split(' ').for_each(|word| flow.push(vec![Span::styled(word.to_owned(), style)]));
    flow.finish()
}

/// Puts `lead` before the first line, and as much space before the others.
pub fn hang(lead: &Span<'static>, mut lines: Lines) -> Lines {
    for (index, line) in lines.iter_mut().enumerate() {
        line.spans.insert(0, if index == 0 { lead.clone() } else { " ".repeat(lead.width()).into() });
    }
    lines
}

pub fn draw_lines(lines: &[Line], area: Rect, buffer: &mut Buffer) {
    lines.iter().zip(area.rows()).for_each(|(line, row)| line.render(row, buffer));
}

/// Lays out items in rows, breaking an item only if no row could hold it.
pub struct Flow {
    width: usize,
    gap: Span<'static>,
    full: Lines,
    row: Line<'static>,
}

impl Flow {
    pub fn new(width: usize, gap: &'static str, gap_style: Style) -> Self {
        Self {
            width: width.max(2),
            gap: Span::styled(gap, gap_style),
            full: Vec::new(),
            row: Line::default(),
        }
    }

    pub fn push(&mut self, item: Vec<Span<'static>>) {
        if !self.row.spans.is_empty() {
            match item.iter().map(Span::width).sum::<usize>() + self.gap.width() <= self.room() {
                true => self.row.push_span(self.gap.clone()),
                false => self.end_row(),
            }
        }
        item.iter().for_each(|span| self.push_broken(span));
    }

    /// Adds the first of `count` items, as many as fit in `rows`, and then says how many are left.
    pub fn fill(
        mut self,
        items: impl Iterator<Item = Vec<Span<'static>>>,
        count: usize,
        rows: usize,
        muted: Style,
    ) -> Lines {
        let note = |shown: usize| vec![Span::styled(format!("… {} more", count - shown), muted)];
        let mut kept = Vec::new();
        for item in items.take(count) {
            self.push(item.clone());
            kept.push(item);
            if self.full.len() >= rows {
                break;
            }
        }
        loop {
            (self.full, self.row) = Default::default();
            kept.iter().for_each(|item| self.push(item.clone()));
            if kept.len() < count {
                self.push(note(kept.len()));
            }
            if self.full.len() < rows || kept.len() <= 1 {
                return self.cut_to(rows, (count > 1).then(|| note(1)));
            }
            kept.pop();
        }
    }

    pub fn finish(mut self) -> Lines {
        self.end_row();
        self.full
    }

    /// For a first item that is longer than all the rows.
    fn cut_to(self, rows: usize, note: Option<Vec<Span<'static>>>) -> Lines {
        let width = self.width;
        let mut lines = self.finish();
        if lines.len() > rows {
            lines.truncate(rows);
            let note: Vec<_> = note.into_iter().flat_map(|note| [vec![" ".into()], note].concat()).collect();
            let room = width.saturating_sub(note.iter().map(Span::width).sum());
            if let Some(last) = lines.last_mut() {
                *last = clip_line(last.spans.drain(..).chain(["…".into()]), room);
                last.extend(note);
            }
        }
        lines
    }

    fn push_broken(&mut self, span: &Span) {
        let mut rest: &str = &span.content;
        loop {
            let (fitting, after) = split_at_width(rest, self.room());
            // A character wider than a whole row must still move on.
            let is_stuck = fitting.is_empty() && self.room() == self.width;
            self.row.push_span(Span::styled(fitting.to_owned(), span.style));
            if after.is_empty() || is_stuck {
                return;
            }
            self.end_row();
            rest = after;
        }
    }

    fn room(&self) -> usize {
        self.width.saturating_sub(self.row.width())
    }

    fn end_row(&mut self) {
        self.full.push(std::mem::take(&mut self.row));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(items: &[&'static str], width: usize, rows: usize) -> Vec<String> {
        let spans = items.iter().map(|&item| vec![item.into()]);
        let lines = Flow::new(width, " ", Style::new()).fill(spans, items.len(), rows, Style::new());
        lines.iter().map(Line::to_string).collect()
    }

    #[test]
    fn wide_characters_take_two_columns() {
        assert_eq!(clip("日本語です", 6), "日本…");
        assert_eq!(pad("日本語です", 6), "日本… ");
        assert_eq!(clip_start("a/b/日本", 6), "…/日本");
    }

    #[test]
    fn a_list_that_does_not_fit_counts_the_rest() {
        assert_eq!(filled(&["one", "two", "three"], 9, 2), ["one two", "three"]);
        assert_eq!(filled(&["one", "two", "three", "four", "five"], 14, 1), ["one … 4 more"]);
        assert_eq!(filled(&["a-very-long-first-item", "b"], 14, 1), ["a-ve… … 1 more"]);
    }
}
