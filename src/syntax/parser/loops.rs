//! `for`, `foreach`, `select`, `while`, `until` and `repeat`, in their long and short forms.

use bstr::ByteSlice;

use super::Parser;
use crate::{
    error::Result,
    options::Opt,
    source::Span,
    syntax::{
        error::{mistake, near},
        lexer::{Kind, Mode, Symbol},
        tree::{CommandKind, List, Word},
        word,
    },
};

/// Which bodies a loop may have besides `do … done` and `{ … }`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Loop {
    Ordinary,
    Foreach,
    Repeat,
}

impl Parser<'_> {
    pub(super) fn for_loop(&mut self) -> Result<CommandKind> {
        let (kind, mode) = if self.at(Symbol::Foreach) {
            (Loop::Foreach, Mode::Argument)
        } else {
            (Loop::Ordinary, Mode::LoopHead)
        };
        self.advance(mode)?;
        if let Kind::Arithmetic(inside) = &self.token.kind {
            let [start, condition, step] = self.loop_expressions(inside)?;
            self.advance(Mode::Command)?;
            return Ok(CommandKind::ForArithmetic { start, condition, step, body: self.loop_body(kind)? });
        }
        let mut names = vec![self.loop_name()?];
        while matches!(self.token.kind, Kind::Word(_)) && !self.at_word("in") {
            names.push(self.loop_name()?);
        }
        Ok(CommandKind::For { names, words: self.loop_words()?, body: self.loop_body(kind)? })
    }

    pub(super) fn select(&mut self) -> Result<CommandKind> {
        self.advance(Mode::Argument)?;
        let (name, words) = (self.loop_name()?, self.loop_words()?);
        Ok(CommandKind::Select { name, words, body: self.loop_body(Loop::Ordinary)? })
    }

    pub(super) fn while_loop(&mut self) -> Result<CommandKind> {
        let until = self.advance(Mode::Command)?.symbol() == Some(Symbol::Until);
        Ok(CommandKind::While { until, condition: self.list()?, body: self.loop_body(Loop::Ordinary)? })
    }

    pub(super) fn repeat(&mut self) -> Result<CommandKind> {
        self.advance(Mode::Argument)?;
        let count = self.expect_word("the number of rounds", Mode::Command)?;
        Ok(CommandKind::Repeat { count, body: self.loop_body(Loop::Repeat)? })
    }

    fn loop_name(&mut self) -> Result<String> {
        let is_name = |text: &&[u8]| {
            let starts_with_digit = text.first().is_some_and(u8::is_ascii_digit);
            self.context.name_length(text) == text.len()
                && (!starts_with_digit || text.iter().all(u8::is_ascii_digit))
        };
        let name =
            self.token.bare().filter(is_name).ok_or_else(|| self.expected("the name of a parameter"))?;
        let name = name.to_str_lossy().into_owned();
        self.advance(Mode::LoopName)?;
        Ok(name)
    }

    fn loop_words(&mut self) -> Result<Option<Vec<Word>>> {
        let on_later_line = self.at(Symbol::Newline);
        self.skip_newlines(Mode::Command)?;
        if self.at_word("in") {
            self.advance(Mode::Argument)?;
            let words = self.words(Mode::Argument)?;
            return if self.at_separator() {
                Ok(Some(words))
            } else {
                Err(self.expected("a ; and the loop's body"))
            };
        }
        if on_later_line || !self.eat(Symbol::Open, Mode::Argument)? {
            return Ok(None);
        }
        self.parenthesised_words(Mode::Command).map(Some)
    }

    /// The words up to a `)`, on any number of lines.
    pub(super) fn parenthesised_words(&mut self, then: Mode) -> Result<Vec<Word>> {
        let mut words = Vec::new();
        loop {
            self.skip_separators(Mode::Argument)?;
            match self.word(Mode::Argument)? {
                Some(word) => words.push(word),
                None => return self.expect(Symbol::Close, "a closing )", then).map(|()| words),
            }
        }
    }

    fn loop_body(&mut self, kind: Loop) -> Result<List> {
        self.skip_separators(Mode::Command)?;
        if self.at(Symbol::Do) {
            return self.list_until(Symbol::Done, "done", Mode::Argument);
        }
        if self.at(Symbol::OpenBrace) {
            return self.braced_list(Mode::Argument);
        }
        if kind == Loop::Foreach || self.on(Opt::CshJunkieLoops) {
            let list = self.list()?;
            return self.expect(Symbol::End, "end", Mode::Argument).map(|()| list);
        }
        if !(self.on(Opt::ShortLoops) || (kind == Loop::Repeat && self.on(Opt::ShortRepeat))) {
            return Err(self.expected("do"));
        }
        self.wait_for("the loop's body")?;
        self.short_body()
    }

    /// The three parts of `for ((…; …; …))`.
    fn loop_expressions(&self, inside: &Span) -> Result<[Word; 3]> {
        let (mut semicolons, mut depth) = (Vec::new(), 0_usize);
        for (index, &byte) in inside.text().iter().enumerate() {
            match byte {
                b'(' | b'{' => depth += 1,
                b')' | b'}' => depth = depth.saturating_sub(1),
                b';' if depth == 0 => semicolons.push(inside.start + index),
                _ => {}
            }
        }
        let [first, second, ..] = semicolons[..] else {
            let last = inside.text().rsplit_str(";").next().unwrap_or_default();
            return Err(mistake(near(last.trim_start()), inside)
                .because("This loop needs three expressions with a ; between them."));
        };
        let expression = |start: usize, end: usize| {
            let blanks =
                inside.source.text[start..end].iter().take_while(|byte| b" \t".contains(byte)).count();
            self.context.parse_word(&inside.source.span(start + blanks..end), word::Mode::Arithmetic)
        };
        Ok([
            expression(inside.start, first)?,
            expression(first + 1, second)?,
            expression(second + 1, inside.end)?,
        ])
    }
}
