//! How `print` lays out its words: in columns, or with tabs expanded.

use bstr::BString;

use crate::{
    error::Result,
    limits,
    text::{Char, Charset},
};

const GAP: usize = 2;

#[derive(Clone, Copy)]
pub enum ColumnCount {
    Exactly(usize),
    /// As many as fit in a line of this width.
    Fitting(usize),
}

pub struct Columns {
    pub count: ColumnCount,
    /// Rows are filled first.
    pub across: bool,
    pub terminator: u8,
}

impl Columns {
    pub fn write(&self, words: &[BString], charset: Charset, output: &mut Vec<u8>) -> Result<()> {
        let widths: Vec<usize> = words.iter().map(|word| shown_width(word, charset)).collect();
        let widest = widths.iter().copied().max().unwrap_or(0);
        let columns = match self.count {
            ColumnCount::Exactly(count) => count,
            ColumnCount::Fitting(line) => ((line + 1) / (widest + GAP)).max(1),
        };
        let rows = words.len().div_ceil(columns);
        let column_of = |index: usize| if self.across { index % columns } else { index / rows };
        let is_last = |index: usize| column_of(index) == columns - 1;
        let pitch = GAP
            + match self.count {
                ColumnCount::Fitting(_) => widest,
                _ => (0..words.len()).filter(|&at| !is_last(at)).map(|at| widths[at]).max().unwrap_or(0),
            };
        for row in 0..rows {
            let (first, step) = if self.across { (row * columns, 1) } else { (row, rows) };
            for index in (first..words.len()).step_by(step).take(columns) {
                output.extend_from_slice(&words[index]);
                if !is_last(index) && (self.across || index + rows < words.len()) {
                    limits::BYTES.check(output.len() + pitch)?;
                    output.resize(output.len() + pitch - widths[index], b' ');
                }
            }
            output.push(self.terminator);
        }
        Ok(())
    }
}

/// Columns on a terminal, where an escape sequence, which ends with a letter, takes none.
fn shown_width(word: &[u8], charset: Charset) -> usize {
    let mut in_sequence = false;
    let width = |(_, character): (_, Char)| match character {
        Char::Valid('\x1b') if charset == Charset::Utf8 => {
            in_sequence = true;
            0
        }
        Char::Valid(letter) if in_sequence => {
            in_sequence = !letter.is_ascii_alphabetic();
            0
        }
        _ if charset == Charset::Bytes => 1,
        _ => character.width(),
    };
    charset.chars(word).map(width).sum()
}

pub struct Tabs {
    stop: usize,
    /// Not only those that start a line or a word.
    everywhere: bool,
    column: usize,
}

impl Tabs {
    pub fn new(stop: usize, everywhere: bool) -> Self {
        Self { stop, everywhere, column: 0 }
    }

    pub fn expand(&mut self, word: &[u8], charset: Charset) -> BString {
        let mut expanded = Vec::with_capacity(word.len());
        let mut leading = true;
        for (_, character) in charset.chars(word) {
            let to_stop = self.stop - self.column % self.stop;
            match character {
                Char::Valid('\t') if leading || self.everywhere => {
                    expanded.resize(expanded.len() + to_stop, b' ');
                }
                _ => character.push_to(&mut expanded),
            }
            (self.column, leading) = match character {
                Char::Valid('\t') => (self.column + to_stop, leading),
                Char::Valid('\n') => (0, true),
                _ => (self.column + character.width(), false),
            };
        }
        expanded.into()
    }

    pub fn pass_separator(&mut self, separator: u8) {
        self.column = if separator == b'\n' { 0 } else { self.column + usize::from(separator == b' ') };
    }
}
