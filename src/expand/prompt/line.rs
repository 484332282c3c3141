//! The output of a prompt, which knows how wide it is and can be truncated.

use std::ops::Range;

use bstr::ByteSlice;

use crate::text::{Char, Charset};

pub struct Line {
    bytes: Vec<u8>,
    /// In order.
    hidden: Vec<Hidden>,
    /// How many `%{` are open.
    open: usize,
    charset: Charset,
}

/// A control sequence, which truncation keeps. It takes only the columns that `%G` declares.
struct Hidden {
    range: Range<usize>,
    columns: usize,
}

pub struct Truncation {
    pub start: usize,
    pub width: usize,
    pub side: Side,
    /// Stands for what was cut.
    pub marker: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

/// A character or a control sequence.
struct Cell {
    range: Range<usize>,
    columns: usize,
    hidden: bool,
}

impl Line {
    pub fn new(charset: Charset) -> Self {
        Self { bytes: Vec::new(), hidden: Vec::new(), open: 0, charset }
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        if let Some(last) = self.hidden.last_mut().filter(|_| self.open > 0) {
            last.range.end = self.bytes.len();
        }
    }

    pub fn push_hidden(&mut self, bytes: &[u8], columns: usize) {
        self.start_hidden(columns);
        self.push(bytes);
        self.end_hidden();
    }

    pub fn start_hidden(&mut self, columns: usize) {
        match self.hidden.last_mut() {
            Some(last) if self.open > 0 => last.columns += columns,
            _ => self.hidden.push(Hidden { range: self.bytes.len()..self.bytes.len(), columns }),
        }
        self.open += 1;
    }

    pub fn end_hidden(&mut self) {
        self.open = self.open.saturating_sub(1);
    }

    pub fn take_columns(&mut self, columns: usize) {
        self.push_hidden(b"", columns);
    }

    pub fn last_line_width(&self) -> usize {
        let start = self.bytes.rfind_byte(b'\n').map_or(0, |newline| newline + 1);
        let advance = |column: usize, cell: &Cell| match self.bytes[cell.range.clone()] {
            [b'\t'] if !cell.hidden => (column | 7) + 1,
            _ => column + cell.columns,
        };
        self.cells(start).iter().fold(0, advance)
    }

    pub fn last_character_width(&self) -> usize {
        let start = self.bytes.rfind_byte(b'\n').map_or(0, |newline| newline + 1);
        self.cells(start).iter().map(|cell| cell.columns).rfind(|&columns| columns > 0).unwrap_or(0)
    }

    pub fn truncate(&mut self, truncation: Option<Truncation>) {
        let Some(Truncation { start, width, side, marker }) = truncation else { return };
        let cells = self.cells(start);
        let total: usize = cells.iter().map(|cell| cell.columns).sum();
        if total <= width {
            return;
        }
        let marker_width: usize = self.charset.chars(&marker).map(|(_, character)| columns(character)).sum();
        let room = width.saturating_sub(marker_width);
        let (old, open) = (self.bytes.split_off(start), std::mem::take(&mut self.open));
        self.hidden.retain(|hidden| hidden.range.start < start);
        self.hidden.iter_mut().for_each(|hidden| hidden.range.end = hidden.range.end.min(start));
        let (mut column, mut marker) = (0, Some(marker));
        for cell in cells {
            let kept = if side == Side::Left { total - column <= room } else { column < room };
            if let Some(marker) = marker.take_if(|_| !kept) {
                self.push(&marker);
            }
            let bytes = &old[cell.range.start - start..cell.range.end - start];
            if cell.hidden && (kept || cell.columns == 0) {
                self.push_hidden(bytes, cell.columns);
            } else if kept {
                self.push(bytes);
            }
            column += cell.columns;
        }
        self.push(&marker.unwrap_or_default());
        (0..open).for_each(|_| self.start_hidden(0));
    }

    fn cells(&self, start: usize) -> Vec<Cell> {
        let (mut cells, mut at) = (Vec::new(), start);
        let characters = |range: Range<usize>| {
            self.charset.chars(&self.bytes[range.clone()]).map(move |(inner, character)| Cell {
                range: range.start + inner.start..range.start + inner.end,
                columns: columns(character),
                hidden: false,
            })
        };
        for hidden in
            self.hidden.iter().filter(|hidden| hidden.range.start >= start || hidden.range.end > start)
        {
            let range = hidden.range.start.max(at)..hidden.range.end;
            cells.extend(characters(at..range.start));
            at = range.end;
            cells.push(Cell { range, columns: hidden.columns, hidden: true });
        }
        cells.extend(characters(at..self.bytes.len()));
        cells
    }
}

fn columns(character: Char) -> usize {
    if character.code() < 0x80 { 1 } else { character.width() }
}
