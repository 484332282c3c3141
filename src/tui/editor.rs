//! The line being typed.

use std::ops::Range;

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
    widgets::Widget,
};
use tui_textarea::{CursorMove, CursorRenderMode, TextArea, WrapMode};

use super::colouring::Colours;
use crate::explain::display;

/// The first of Unicode's pictures of control characters, `␀`.
const CONTROL_PICTURES: u32 = 0x2400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Left,
    Right,
    WordLeft,
    WordRight,
    Start,
    End,
    DeleteBack,
    Delete,
    CutWordBack,
    CutWord,
    CutToEnd,
    CutRow,
    Yank,
    Undo,
    Newline,
}

#[derive(Default)]
pub struct Editor {
    area: TextArea<'static>,
    colours: Colours,
    /// The text that `colours` are for.
    coloured: String,
    /// Texts that took the place of another. The area counts that as two edits, and the user as one.
    replacements: Vec<String>,
}

impl Editor {
    pub fn text(&self) -> String {
        self.area.lines().join("\n")
    }

    pub fn is_empty(&self) -> bool {
        self.area.is_empty()
    }

    /// In bytes of [`Editor::text`].
    pub fn cursor(&self) -> usize {
        let (row, column) = self.area.cursor();
        let rows = self.area.lines();
        let within: usize = rows[row].chars().take(column).map(char::len_utf8).sum();
        rows[..row].iter().map(|row| row.len() + 1).sum::<usize>() + within
    }

    pub fn replace(&mut self, text: &str) {
        self.replacements.extend((!self.is_empty() && !text.is_empty()).then(|| text.to_owned()));
        self.area.clear();
        self.insert(text);
    }

    pub fn insert(&mut self, text: &str) {
        self.area.insert_str(text);
    }

    pub fn move_to_end(&mut self) {
        self.area.move_cursor(CursorMove::Bottom);
        self.area.move_cursor(CursorMove::End);
    }

    /// Calls `colour` if the text has changed since the last time.
    pub fn recolour(&mut self, colour: impl FnOnce(&str) -> Colours) {
        let text = self.text();
        if text != self.coloured {
            (self.colours, self.coloured) = (colour(&text), text);
        }
    }

    fn undo(&mut self) {
        let text = self.text();
        self.area.undo();
        if self.is_empty() && self.replacements.pop_if(|last| *last == text).is_some() {
            self.area.undo();
        }
    }

    pub fn apply(&mut self, edit: Edit) {
        let area = &mut self.area;
        match edit {
            Edit::Left => area.move_cursor(CursorMove::Back),
            Edit::Right => area.move_cursor(CursorMove::Forward),
            Edit::WordLeft => area.move_cursor(CursorMove::WordBack),
            Edit::WordRight => area.move_cursor(CursorMove::WordForward),
            Edit::Start => area.move_cursor(CursorMove::Head),
            Edit::End => area.move_cursor(CursorMove::End),
            Edit::DeleteBack => _ = area.delete_char(),
            Edit::Delete => _ = area.delete_next_char(),
            Edit::CutWordBack => _ = area.delete_word(),
            Edit::CutWord => _ = area.delete_next_word(),
            Edit::CutToEnd => _ = area.delete_line_by_end(),
            Edit::CutRow => {
                area.move_cursor(CursorMove::End);
                area.delete_line_by_head();
            }
            Edit::Yank => _ = area.paste(),
            Edit::Undo => self.undo(),
            Edit::Newline => area.insert_newline(),
        }
    }

    /// Moves a row up or down, and tells whether there was one.
    pub fn change_row(&mut self, upwards: bool) -> bool {
        let before = self.area.cursor().0;
        self.area.move_cursor(if upwards { CursorMove::Up } else { CursorMove::Down });
        self.area.cursor().0 != before
    }

    pub fn click(&mut self, position: Position, area: Rect) {
        let view = self.view();
        view.render(area, &mut Buffer::empty(area));
        if let Some(place) = view.cursor_at_position(position) {
            self.area.move_cursor(jump(place));
        }
    }

    pub fn height(&self, width: u16) -> u16 {
        self.view().measure(width).content_rows
    }

    /// Draws the line with `mark` over its colours, and gives the cursor's place.
    pub fn draw(
        &self,
        mark: Option<&(Range<usize>, Style)>,
        area: Rect,
        buffer: &mut Buffer,
    ) -> Option<Position> {
        let mut view = self.view();
        let mut start = 0;
        for (index, row) in self.area.lines().iter().enumerate() {
            for (range, style) in self.runs(row, start, mark) {
                view.custom_highlight(((index, range.start), (index, range.end)), style, 1);
            }
            start += row.len() + 1;
        }
        view.render(area, buffer);
        view.rendered_cursor_position()
    }

    /// A copy for display, in which each character that cannot be seen has a stand-in.
    fn view(&self) -> TextArea<'static> {
        let rows = self.area.lines().iter().map(|row| row.chars().map(stand_in).collect());
        let mut view = TextArea::new(rows.collect());
        view.move_cursor(jump(self.area.cursor()));
        view.set_wrap_mode(WrapMode::Glyph);
        view.set_cursor_line_style(Style::new());
        view.set_cursor_render_mode(CursorRenderMode::Hidden);
        view
    }

    /// The styles of the row at byte `start`, as ranges of its copy in the view that do not overlap.
    fn runs(&self, row: &str, start: usize, mark: Option<&(Range<usize>, Style)>) -> Colours {
        let (mut runs, mut shown) = (Colours::new(), 0);
        for (offset, character) in row.char_indices() {
            let at = start + offset;
            let colour = self.colours.get(self.colours.partition_point(|(range, _)| range.end <= at));
            let marked = mark.filter(|(range, _)| range.contains(&at));
            let style = marked.or(colour).map_or_else(Style::new, |(_, style)| *style);
            let end = shown + stand_in(character).len_utf8();
            match runs.last_mut() {
                Some((range, last)) if *last == style => range.end = end,
                _ => runs.push((shown..end, style)),
            }
            shown = end;
        }
        runs
    }
}

fn jump((row, column): (usize, usize)) -> CursorMove {
    CursorMove::Jump(row.try_into().unwrap_or(u16::MAX), column.try_into().unwrap_or(u16::MAX))
}

fn stand_in(character: char) -> char {
    match character {
        '\t' => '⇥',
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(character),
        _ if display::is_unseen(character) => '␦',
        _ => character,
    }
}
