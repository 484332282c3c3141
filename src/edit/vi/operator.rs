//! vi's operators, which act on the selection or on what the next command moves over.

use std::ops::Range;

use crate::edit::{
    Done, Editor, Mode, Selection, Widget,
    argument::Argument,
    change::Case,
    kill::{Cut, Fate},
    line::decode,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Delete,
    Change,
    Yank,
    Case(Case),
    Indent,
    Unindent,
}

impl Operation {
    pub fn of(widget: Widget) -> Option<Self> {
        Some(match widget {
            Widget::ViDelete => Self::Delete,
            Widget::ViChange => Self::Change,
            Widget::ViYank => Self::Yank,
            Widget::ViUpCase => Self::Case(Case::Upper),
            Widget::ViDownCase => Self::Case(Case::Lower),
            Widget::ViOperSwapCase => Self::Case(Case::Swapped),
            Widget::ViIndent => Self::Indent,
            Widget::ViUnindent => Self::Unindent,
            _ => return None,
        })
    }
}

pub struct Operator {
    pub operation: Operation,
    /// The end of the range that the motion leaves alone. A text object moves it.
    pub start: usize,
    /// What a `v` or `V` after the operator asked for.
    pub forced: Option<Selection>,
    /// Where the cursor was, and in which text: a command that changes the text is no motion.
    cursor: usize,
    text: Vec<crate::text::Char>,
    event: Option<usize>,
}

/// Whether an operator takes whole rows with this motion.
fn is_by_rows(widget: Widget) -> bool {
    use Widget::*;
    let vertical = matches!(widget, UpLine | DownLine | UpLineOrHistory | DownLineOrHistory);
    let to_text = matches!(widget, ViUpLineOrHistory | ViDownLineOrHistory | ViGotoMarkLine);
    let to_edge = matches!(widget, BeginningOfBufferOrHistory | EndOfBufferOrHistory | ViFetchHistory);
    vertical || to_text || to_edge || Operation::of(widget).is_some()
}

impl Editor {
    pub(in crate::edit) fn start_operator(&mut self, operation: Operation) -> Done {
        if let Some(operator) = &self.vi.operator {
            // Doubled, as in `dd`, it moves over the count's number of rows.
            return (operator.operation == operation).then(|| self.go_to(self.rows_ahead()?.end))?;
        }
        if let Some(range) = self.selected() {
            let is_rows = self.selection.take() == Some(Selection::Rows);
            return self.operate(operation, range, is_rows);
        }
        let (cursor, text, event) = (self.line.cursor, self.line.chars.clone(), self.browsing.event);
        self.vi.operator = Some(Operator { operation, start: cursor, forced: None, cursor, text, event });
        self.argument = Argument::of(self.argument.shown());
        Some(())
    }

    /// The count's number of rows from the cursor's on, if there are as many.
    fn rows_ahead(&self) -> Option<Range<usize>> {
        let mut rows = self.line.row();
        for _ in 0..self.times()?.checked_sub(1)? {
            rows.end = (rows.end < self.line.len()).then(|| self.line.row_end(rows.end + 1))?;
        }
        Some(rows)
    }

    /// Lets a waiting operator act on what `widget` has moved over.
    pub(in crate::edit) fn apply_operator(&mut self, widget: Widget, moved: Done) -> Done {
        let Some(operator) = self.vi.operator.take() else { return moved };
        (self.request, self.mode, self.selection) = (None, Mode::ViCommand, None);
        if operator.event != self.browsing.event {
            self.show_event(operator.event.unwrap_or(self.history.len()));
            return self.go_to(operator.cursor).and(None);
        } else if operator.text != self.line.chars {
            self.line.chars = operator.text;
            self.changes.accept(&self.line);
            return self.go_to(operator.cursor).and(None);
        }
        if moved.is_none() {
            return self
                .go_to(if operator.operation == Operation::Yank { operator.cursor } else { self.line.cursor })
                .and(None);
        }
        let end = std::mem::replace(&mut self.line.cursor, operator.cursor);
        let mut range = operator.start.min(end)..operator.start.max(end).min(self.line.len());
        let is_rows = operator.forced.map_or(is_by_rows(widget), |forced| forced == Selection::Rows);
        if is_rows {
            range = self.line.row_start(range.start)..self.line.row_end(range.end);
        } else if range.is_empty() || matches!(operator.operation, Operation::Indent | Operation::Unindent) {
            return None;
        } else if self.line.before(range.end) == Some('\n') {
            // `dw` on a row's last word leaves the newline.
            range.end -= 1;
        }
        self.operate(operator.operation, range, is_rows)
    }

    /// A range of rows is without the last newline.
    fn operate(&mut self, operation: Operation, range: Range<usize>, is_rows: bool) -> Done {
        let cut = Cut { text: self.line.slice(range.clone()).into(), is_rows };
        match operation {
            Operation::Yank => {
                self.cuts.keep(cut, None, None);
                let column = self.line.cursor - self.line.row().start;
                self.go_to(if is_rows {
                    self.line.row_end(range.start).min(range.start + column)
                } else {
                    range.start
                })
            }
            Operation::Delete | Operation::Change => {
                self.cuts.keep(cut, Some(Fate::Killed), None);
                self.line.remove(range.clone());
                match operation {
                    Operation::Change => self.insert_at(range.start),
                    _ if is_rows => self.remove_empty_row(),
                    _ => Some(()),
                }
            }
            Operation::Case(case) => {
                self.change_case(range.clone(), case);
                self.go_to(range.start)
            }
            Operation::Indent | Operation::Unindent => self.shift_rows(range, operation == Operation::Indent),
        }
    }

    fn remove_empty_row(&mut self) -> Done {
        let newline = self.line.cursor.min(self.line.len().saturating_sub(1));
        self.line.remove(newline..newline + 1);
        self.go_to(self.line.first_non_blank(newline))
    }

    fn shift_rows(&mut self, range: Range<usize>, inwards: bool) -> Done {
        let first = self.line.row_start(range.start);
        let starts: Vec<_> = (first..=range.end)
            .filter(|&place| place == first || self.line.before(place) == Some('\n'))
            .collect();
        for start in starts.into_iter().rev() {
            match self.line.at(start) {
                Some('\t') if !inwards => drop(self.line.remove(start..start + 1)),
                Some(letter) if inwards && letter != '\n' => {
                    drop(self.line.splice(start..start, &decode("\t")))
                }
                _ => {}
            }
        }
        self.go_to(self.line.first_non_blank(first))
    }

    pub(in crate::edit) fn operate_to_row_end(&mut self, operation: Operation) -> Done {
        if self.selection.is_some() && operation == Operation::Change {
            self.selection = Some(Selection::Rows);
            return self.start_operator(operation);
        }
        let range = self.line.cursor..self.line.row().end;
        (!range.is_empty() || operation == Operation::Change)
            .then(|| self.operate(operation, range, false))?
    }

    pub(in crate::edit) fn change_whole_rows(&mut self) -> Done {
        self.line.cursor = self.line.first_non_blank(self.line.cursor);
        self.operate_to_row_end(Operation::Change)
    }

    pub(in crate::edit) fn yank_whole_rows(&mut self) -> Done {
        self.operate(Operation::Yank, self.rows_ahead()?, true)
    }
}
