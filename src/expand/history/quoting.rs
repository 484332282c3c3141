//! Following the quotes of a line as it grows, to know where `!` is plain text: after a backslash, in single
//! quotes, in a comment and in a here-document.

use std::collections::VecDeque;

use bstr::{BString, ByteSlice};

use crate::{
    syntax::{self, Grammar, SplitMode},
    text::quote,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Inside {
    Single,
    DollarSingle,
    Double,
    /// Parentheses, in which single quotes count again: `"$(print '!')"`.
    Parentheses,
    Backquotes,
    Comment,
}

#[derive(Default)]
pub struct Quoting {
    /// How much of the text has been followed. One more than its length after a final backslash.
    at: usize,
    line_start: usize,
    open: Vec<Inside>,
    /// The delimiters of the here-documents that have not ended.
    documents: VecDeque<BString>,
}

impl Quoting {
    /// Each call gives the text of the one before, with more at its end.
    pub fn allows_reference_after(&mut self, text: &[u8], grammar: Grammar) -> bool {
        while self.at < text.len() {
            self.at += if self.documents.is_empty() {
                self.step(text, grammar)
            } else {
                self.step_in_document(text)
            };
        }
        let is_quoted =
            matches!(self.open.last(), Some(Inside::Single | Inside::DollarSingle | Inside::Comment));
        self.at == text.len() && !is_quoted && self.documents.is_empty()
    }

    /// Follows the next character, and gives the number of bytes that go with it.
    fn step(&mut self, text: &[u8], grammar: Grammar) -> usize {
        let (byte, previous) = (text[self.at], text[..self.at].last().copied());
        let starts_word = previous.is_none_or(|previous| b" \t\n;&|".contains(&previous));
        match (self.open.last(), byte) {
            (Some(Inside::Single | Inside::DollarSingle), b'\'')
            | (Some(Inside::Double), b'"')
            | (Some(Inside::Parentheses), b')')
            | (Some(Inside::Backquotes), b'`') => drop(self.open.pop()),
            (Some(Inside::Comment), b'\n') => {
                self.open.pop();
                self.end_line(text, grammar);
            }
            (Some(Inside::Single | Inside::Comment), _) => {}
            (_, b'\\') => return 2,
            (Some(Inside::DollarSingle), _) => {}
            (_, b'`') => self.open.push(Inside::Backquotes),
            (Some(Inside::Double), b'(') if previous == Some(b'$') => self.open.push(Inside::Parentheses),
            (Some(Inside::Double), _) => {}
            (_, b'\'') if previous == Some(b'$') => self.open.push(Inside::DollarSingle),
            (_, b'\'') => self.open.push(Inside::Single),
            (_, b'"') => self.open.push(Inside::Double),
            (_, b'(') => self.open.push(Inside::Parentheses),
            (_, b'\n') => self.end_line(text, grammar),
            _ if starts_word && grammar.comment == Some(byte) => self.open.push(Inside::Comment),
            _ => {}
        }
        1
    }

    /// Notes the here-documents that the line opened.
    fn end_line(&mut self, text: &[u8], grammar: Grammar) {
        let line = &text[std::mem::replace(&mut self.line_start, self.at + 1)..self.at];
        if !line.contains_str("<<") {
            return;
        }
        for pair in syntax::split_words(line, grammar, SplitMode::default()).windows(2) {
            if matches!(pair[0].trim_start_with(|digit| digit.is_ascii_digit()), b"<<" | b"<<-") {
                self.documents.extend(quote::unquote(&pair[1], grammar.options).ok().map(BString::from));
            }
        }
    }

    fn step_in_document(&mut self, text: &[u8]) -> usize {
        if text[self.at] == b'\n' {
            let line = &text[std::mem::replace(&mut self.line_start, self.at + 1)..self.at];
            if self
                .documents
                .front()
                .is_some_and(|delimiter| line.trim_start_with(|tab| tab == '\t') == *delimiter)
            {
                self.documents.pop_front();
            }
        }
        1
    }
}
