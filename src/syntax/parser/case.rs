//! `case`, whose patterns may or may not start with a parenthesis.

use super::Parser;
use crate::{
    error::Result,
    syntax::{
        lexer::{Kind, Mode, Symbol},
        tree::{ArmEnding, CaseArm, CommandKind, Part, PartKind, Word},
    },
};

impl Parser<'_> {
    pub(super) fn case(&mut self) -> Result<CommandKind> {
        self.advance(Mode::Argument)?;
        let subject = self.expect_word("the word to match", Mode::LoopName)?;
        self.skip_separators(Mode::LoopName)?;
        let (closer, name) = match self.token.symbol() {
            Some(Symbol::OpenBrace) => (Symbol::CloseBrace, "}"),
            _ if self.at_word("in") => (Symbol::Esac, "esac"),
            _ => return Err(self.expected("in")),
        };
        self.advance(Mode::Argument)?;
        let mut arms = Vec::new();
        loop {
            self.skip_separators(Mode::Argument)?;
            if self.at(Symbol::CloseBrace) || self.at_word("esac") || self.at_word("}") {
                break;
            }
            let (patterns, body) = (self.patterns(name)?, self.list()?);
            let ending = match self.token.symbol() {
                Some(Symbol::ArmEnd(ending)) => Some(ending),
                symbol if symbol == Some(closer) => None,
                _ => return Err(self.expected(&format!(";; or {name}"))),
            };
            arms.push(CaseArm { patterns, body, ending: ending.unwrap_or(ArmEnding::Stop) });
            if ending.is_none() {
                break;
            }
            self.advance(Mode::Argument)?;
        }
        self.advance(Mode::Command)?;
        Ok(CommandKind::Case { subject, arms })
    }

    fn patterns(&mut self, closer: &str) -> Result<Vec<Word>> {
        self.eat(Symbol::Open, Mode::Argument)?;
        let mut patterns = Vec::new();
        if matches!(&self.token.kind, Kind::Word(word) if is_one_group(word)) {
            // Only the next token tells `(a|b) command` from `(a|b)) command`.
            let group = self.expect_word("a pattern", Mode::Command)?;
            if !matches!(self.token.symbol(), Some(Symbol::Close | Symbol::Pipe | Symbol::Or)) {
                return Ok(vec![inside_group(group)]);
            }
            patterns.push(group);
        } else if matches!(self.token.symbol(), Some(Symbol::Pipe | Symbol::Or)) {
            patterns.push(self.empty_pattern());
        } else {
            patterns.push(self.expect_word(&format!("a pattern or {closer}"), Mode::Argument)?);
        }
        while matches!(self.token.symbol(), Some(Symbol::Pipe | Symbol::Or)) {
            if self.advance(Mode::Argument)?.symbol() == Some(Symbol::Or) {
                patterns.push(self.empty_pattern());
            }
            patterns.push(self.word(Mode::Argument)?.unwrap_or_else(|| self.empty_pattern()));
        }
        self.expect(Symbol::Close, "a ) after the pattern", Mode::Command)?;
        Ok(patterns)
    }

    fn empty_pattern(&self) -> Word {
        let here = &self.token.span;
        Word { parts: Vec::new(), span: here.source.span(here.start..here.start) }
    }
}

/// Whether `word` starts with `(` and ends with `)`.
fn is_one_group(word: &Word) -> bool {
    let has = |part: Option<&Part>, test: fn(&[u8]) -> bool| matches!(part, Some(Part { kind: PartKind::Bare(text), .. }) if test(text));
    has(word.parts.first(), |text| text.starts_with(b"("))
        && has(word.parts.last(), |text| text.ends_with(b")"))
}

/// `( a | b c )` as `a|b c`: without the outer parentheses, and without the blanks next to them and to `|`.
fn inside_group(group: Word) -> Word {
    let (last, mut depth, mut parts) = (group.parts.len() - 1, 0_usize, Vec::new());
    for (index, part) in group.parts.into_iter().enumerate() {
        let PartKind::Bare(text) = &part.kind else {
            parts.push(part);
            continue;
        };
        let mut kept = vec![true; text.len()];
        for (at, &byte) in text.iter().enumerate() {
            let is_outer = (index, at) == (0, 0) || (index, at + 1) == (last, text.len());
            if is_outer || (byte == b'|' && depth == 1) {
                let is_blank = |at: &usize| matches!(text[*at], b' ' | b'\t');
                let around =
                    (0..at).rev().take_while(is_blank).chain((at + 1..text.len()).take_while(is_blank));
                around.for_each(|blank| kept[blank] = false);
                kept[at] = !is_outer;
            }
            depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        }
        let mut start = 0;
        for run in kept.chunk_by(|left, right| left == right) {
            parts.extend(run[0].then(|| part.bare_slice(start..start + run.len())).flatten());
            start += run.len();
        }
    }
    Word { parts, span: group.span }
}
