//! The line being typed, on the screen. [`crate::edit`] does the editing.

use std::ops::Range;

use bstr::ByteSlice;
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
};
use unicode_width::UnicodeWidthChar;

use super::{colouring::Colours, forward};
use crate::{edit, explain::display};

/// The first of Unicode's pictures of control characters, `␀`.
const CONTROL_PICTURES: u32 = 0x2400;

/// The editing keys that are the debugger's own, and so work in every keymap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Undo,
    Newline,
}

#[derive(Default)]
pub struct Editor {
    pub core: edit::Editor,
    colours: Colours,
    /// The text that `colours` are for.
    coloured: String,
}

/// A character's place among the rows of the screen. One more stands for the end of the text.
struct Cell {
    offset: usize,
    row: usize,
    column: usize,
    shown: Option<char>,
}

impl Editor {
    pub fn text(&self) -> String {
        self.core.text().to_str_lossy().into()
    }

    pub fn is_empty(&self) -> bool {
        self.core.is_empty()
    }

    /// In bytes of [`Editor::text`].
    pub fn cursor(&self) -> usize {
        self.core.text()[..self.core.cursor()].to_str_lossy().len()
    }

    pub fn set_cursor(&mut self, offset: usize) {
        self.core.set_cursor(offset);
    }

    /// The cursor goes after the new text.
    pub fn splice(&mut self, range: Range<usize>, text: &str) {
        self.core.splice(range, text.as_bytes());
    }

    pub fn replace(&mut self, text: &str) {
        self.splice(0..usize::MAX, text);
    }

    pub fn insert(&mut self, text: &str) {
        self.splice(self.core.cursor()..self.core.cursor(), text);
    }

    /// Calls `colour` if the text has changed since the last time.
    pub fn recolour(&mut self, colour: impl FnOnce(&str) -> Colours) {
        let text = self.text();
        if text != self.coloured {
            (self.colours, self.coloured) = (colour(&text), text);
        }
    }

    pub fn apply(&mut self, edit: Edit) {
        match edit {
            Edit::Undo => self.core.run(edit::Widget::Undo),
            Edit::Newline => self.insert("\n"),
        }
    }

    /// The bytes of a key, for the keymap. Nothing for a special key that is not bound, whose bytes would be typed.
    pub fn bytes_of(&self, key: KeyEvent) -> Option<Vec<u8>> {
        use KeyCode::{Backspace, Char, End, Enter, Esc, Home, Tab};
        let mut spellings = vec![forward::bytes(key, false), forward::bytes(key, true)];
        let letter = match key.code {
            Char(_) | Enter | Tab | Backspace | Esc => return spellings.pop(),
            Home if key.modifiers == KeyModifiers::NONE => Some(b'H'),
            End if key.modifiers == KeyModifiers::NONE => Some(b'F'),
            _ => None,
        };
        spellings.extend(
            letter.into_iter().flat_map(|letter| [vec![0x1b, b'[', letter], vec![0x1b, b'O', letter]]),
        );
        self.core.choose(&spellings).map(Vec::from)
    }

    pub fn click(&mut self, position: Position, area: Rect) {
        let cells = self.cells(area.width);
        let row = self.top_row(&cells, area) + usize::from(position.y.saturating_sub(area.y));
        let column = usize::from(position.x.saturating_sub(area.x));
        let clicked = cells.iter().rfind(|cell| (cell.row, cell.column) <= (row, column));
        self.set_cursor(clicked.map_or(0, |cell| cell.offset));
    }

    pub fn height(&self, width: u16) -> u16 {
        self.cells(width).last().map_or(1, |end| (end.row + 1).try_into().unwrap_or(u16::MAX))
    }

    /// Draws the line with `marks` over its colours, the first on top, and gives the cursor's place.
    pub fn draw(&self, marks: &[(Range<usize>, Style)], area: Rect, buffer: &mut Buffer) -> Option<Position> {
        let (cells, highlight) = (self.cells(area.width), self.core.highlight().unwrap_or_default());
        let top = self.top_row(&cells, area);
        let place = |cell: &Cell| {
            let (x, y) = (u16::try_from(cell.column).ok()?, u16::try_from(cell.row.checked_sub(top)?).ok()?);
            (x < area.width && y < area.height).then(|| Position::new(area.x + x, area.y + y))
        };
        // Characters of no width are drawn with the one before them.
        for group in cells.chunk_by(|_, next| next.shown.is_some_and(|shown| shown.width() == Some(0))) {
            let Some(position) = place(&group[0]) else { continue };
            let style = self.style_at(group[0].offset, marks);
            let style = if highlight.contains(&group[0].offset) { style.reversed() } else { style };
            let symbol: String = group.iter().filter_map(|cell| cell.shown).collect();
            buffer.set_stringn(position.x, position.y, symbol, (area.right() - position.x).into(), style);
        }
        place(self.cursor_cell(&cells)?)
    }

    fn style_at(&self, offset: usize, marks: &[(Range<usize>, Style)]) -> Style {
        let colour = self.colours.get(self.colours.partition_point(|(range, _)| range.end <= offset));
        marks
            .iter()
            .find(|(range, _)| range.contains(&offset))
            .or(colour)
            .map_or_else(Style::new, |(_, style)| *style)
    }

    fn cursor_cell<'a>(&self, cells: &'a [Cell]) -> Option<&'a Cell> {
        let cursor = self.core.cursor();
        cells.get(cells.partition_point(|cell| cell.offset < cursor))
    }

    /// The first row in sight, when there are more than fit.
    fn top_row(&self, cells: &[Cell], area: Rect) -> usize {
        self.cursor_cell(cells).map_or(0, |cell| (cell.row + 1).saturating_sub(area.height.into()))
    }

    fn cells(&self, width: u16) -> Vec<Cell> {
        let (text, mut row, mut column) = (self.core.text(), 0, 0);
        let characters = text.char_indices().map(|(offset, _, character)| (offset, character));
        let place = |(offset, character)| {
            let shown = (character != '\n').then(|| stand_in(character));
            let needed = shown.and_then(UnicodeWidthChar::width).unwrap_or(1);
            if column > 0 && column + needed > width.into() {
                (row, column) = (row + 1, 0);
            }
            let cell = Cell { offset, row, column, shown };
            (row, column) = if shown.is_some() { (row, column + needed) } else { (row + 1, 0) };
            cell
        };
        characters.chain([(text.len(), '\n')]).map(place).collect()
    }
}

/// What is drawn for a character that cannot be seen.
pub fn stand_in(character: char) -> char {
    match character {
        '\t' => '⇥',
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(character),
        _ if display::is_unseen(character) => '␦',
        _ => character,
    }
}
