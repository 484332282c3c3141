//! Finding the groups of braces in a word. Only active braces and commas are syntax.

use std::{collections::HashMap, ops::Range};

use bstr::ByteSlice;

use super::range::{self, Characters, NumberRange, Numbers};
use crate::{
    error::Result,
    limits,
    options::{Opt, Options},
    text::{Charset, Text},
    trace::word::NotBraces,
};

/// A stretch of the word, and what it stands for.
pub struct Piece {
    pub range: Range<usize>,
    pub kind: Kind,
}

pub enum Kind {
    Text,
    List(Vec<Vec<Piece>>),
    Numbers(Numbers),
    Characters(Characters),
    Class(Vec<u8>),
    BrokenRange,
}

pub struct Parser<'a> {
    word: &'a Text,
    /// Where the brace that opens at each offset closes.
    closers: HashMap<usize, usize>,
    charset: Charset,
    classes: bool,
    /// Why some braces that look like a group are none.
    pub near_miss: Option<NotBraces>,
}

impl<'a> Parser<'a> {
    pub fn new(word: &'a Text, options: &Options) -> Result<Self> {
        let (mut closers, mut open) = (HashMap::new(), Vec::new());
        for at in 0..word.len() {
            match word.active_byte(at) {
                Some(b'{') => open.push(at),
                Some(b'}') => closers.extend(open.pop().map(|start| (start, at))),
                _ => continue,
            }
            limits::NESTING.check(open.len())?;
        }
        let classes = options.on(Opt::BraceCcl) && !word.unknown;
        Ok(Self { word, closers, charset: Charset::of(options), classes, near_miss: None })
    }

    /// Braces that are no group stay text whatever is expanded inside them: `{1..{2,3}}` gives `{1..2}`.
    pub fn pieces(&mut self, range: Range<usize>) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let (mut text_start, mut at) = (range.start, range.start);
        let text = |range: Range<usize>| (!range.is_empty()).then_some(Piece { range, kind: Kind::Text });
        while at < range.end && !self.ends_expansion(at) {
            if let Some(close) = self.closer(at)
                && let Some(kind) = self.group(at + 1..close)
            {
                pieces.extend(text(text_start..at));
                pieces.push(Piece { range: at..close + 1, kind });
                (text_start, at) = (close + 1, close);
            }
            at += 1;
        }
        pieces.extend(text(text_start..range.end));
        pieces
    }

    /// Nothing is expanded after an unclosed brace that leads straight to another: `{a{b{c,d}` stays.
    fn ends_expansion(&self, at: usize) -> bool {
        let is_unclosed = |at: usize| self.word.active_byte(at) == Some(b'{') && self.closer(at).is_none();
        let is_syntax = |&at: &usize| matches!(self.word.active_byte(at), Some(b'{' | b','));
        is_unclosed(at)
            && (self.classes || (at + 1..self.word.len()).find(is_syntax).is_some_and(is_unclosed))
    }

    fn closer(&self, at: usize) -> Option<usize> {
        self.word.active_byte(at).filter(|&byte| byte == b'{').and_then(|_| self.closers.get(&at).copied())
    }

    fn group(&mut self, inside: Range<usize>) -> Option<Kind> {
        let choices = self.split_at_commas(inside.clone());
        if choices.len() > 1 {
            return Some(Kind::List(choices.into_iter().map(|choice| self.pieces(choice)).collect()));
        }
        let text = &self.word.bytes()[inside];
        if let Some(characters) = Characters::parse(text, self.charset).filter(|_| !is_two_digits(text)) {
            return Some(Kind::Characters(characters));
        }
        match NumberRange::parse(text) {
            Some(NumberRange::Valid(numbers)) => Some(Kind::Numbers(numbers)),
            _ if self.classes && !text.is_empty() => Some(Kind::Class(range::class(text))),
            Some(NumberRange::Broken) => Some(Kind::BrokenRange),
            None => {
                let commas = text.contains(&b',').then_some(NotBraces::LiteralCommas);
                self.near_miss = commas.or(text.contains_str("..").then_some(NotBraces::BadEnds));
                None
            }
        }
    }

    fn split_at_commas(&self, inside: Range<usize>) -> Vec<Range<usize>> {
        let mut choices = Vec::new();
        let (mut start, mut at) = (inside.start, inside.start);
        while at < inside.end {
            if self.word.active_byte(at) == Some(b',') {
                choices.push(start..at);
                start = at + 1;
            }
            at = self.closer(at).unwrap_or(at) + 1;
        }
        choices.push(start..inside.end);
        choices
    }
}

fn is_two_digits(text: &[u8]) -> bool {
    matches!(text, [b'0'..=b'9', _, _, b'0'..=b'9'])
}
