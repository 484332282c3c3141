//! The history list.

use bstr::BString;

#[derive(Debug, Default)]
pub struct History {
    lines: Vec<BString>,
}

impl History {
    pub fn add(&mut self, line: BString) {
        self.lines.push(line);
    }

    /// Each event with its number, oldest first.
    pub fn events(&self) -> impl DoubleEndedIterator<Item = (usize, &BString)> {
        self.lines.iter().enumerate().map(|(index, line)| (index + 1, line))
    }

    /// The number that the next line will get.
    pub fn next_number(&self) -> usize {
        self.lines.len() + 1
    }
}
