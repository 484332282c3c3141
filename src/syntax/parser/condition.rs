//! The inside of `[[ … ]]`.

use bstr::ByteSlice;

use super::Parser;
use crate::{
    error::{Error, Result},
    syntax::{
        error::{line_after, mistake, unfinished},
        lexer::{Kind, Mode, Redirect, Symbol},
        tree::{CommandKind, Comparison, Condition, Word},
    },
};

const UNARY_TESTS: &[u8] = b"abcdefghknoprstuvwxzGLNOS";

type Join = fn(Box<Condition>, Box<Condition>) -> Condition;

impl Parser<'_> {
    pub(super) fn test(&mut self) -> Result<CommandKind> {
        self.advance(Mode::Test)?;
        let condition = self.alternatives()?;
        self.expect(Symbol::CloseTest, "a closing ]]", Mode::Command)?;
        Ok(CommandKind::Condition(condition))
    }

    fn alternatives(&mut self) -> Result<Condition> {
        self.chain(Symbol::Or, Condition::Or, |parser| {
            parser.chain(Symbol::And, Condition::And, Self::primary)
        })
    }

    fn chain(
        &mut self,
        operator: Symbol,
        join: Join,
        item: fn(&mut Self) -> Result<Condition>,
    ) -> Result<Condition> {
        let (first, mut rest) = (item(self)?, Vec::new());
        loop {
            self.skip_newlines(Mode::Test)?;
            if !self.eat(operator, Mode::Test)? {
                return Ok(balanced(first, rest, join));
            }
            rest.push(item(self)?);
        }
    }

    fn primary(&mut self) -> Result<Condition> {
        self.skip_newlines(Mode::Test)?;
        if self.eat(Symbol::Not, Mode::Test)? {
            return Ok(Condition::Not(Box::new(self.nested(Self::primary)?)));
        }
        if self.eat(Symbol::Open, Mode::Test)? {
            let inner = self.nested(Self::alternatives)?;
            return self.expect(Symbol::Close, "a closing )", Mode::Test).map(|()| inner);
        }
        if self.at(Symbol::CloseTest) {
            let error = self.unexpected().because("There is nothing to test before the ]].");
            return Err(self.noticed_at_next(error, false));
        }
        let first = self.operand(Mode::Test)?.ok_or_else(|| self.expected("something to test"))?;
        if let Some(test) = self.sorting_operator() {
            self.advance(Mode::Test)?;
            self.skip_newlines(Mode::Test)?;
            let right = self.expect_word("a word to compare with", Mode::Test)?;
            return Ok(Condition::Binary { left: first, test, right });
        }
        let Some(second) = self.operand(Mode::TestOperand)? else { return one_word(first) };
        // zsh takes `-z -a` as complete whatever follows.
        let third = if unary_test(&second).is_some() { None } else { self.operand(Mode::Test)? };
        let more = if third.is_some() { self.words(Mode::Test)? } else { Vec::new() };
        match third {
            None => self.two_words(first, second),
            Some(third) if more.is_empty() => three_words(first, second, third),
            Some(third) => unknown_prefix(first, [second, third].into_iter().chain(more).collect()),
        }
        .map_err(|error| error.on_line(line_after(&self.token.span)))
    }

    fn operand(&mut self, then: Mode) -> Result<Option<Word>> {
        let word = self.word(then)?;
        self.skip_newlines(then)?;
        Ok(word)
    }

    fn sorting_operator(&self) -> Option<Comparison> {
        match self.token.kind {
            Kind::Redirect(_, Redirect::Read) => Some(Comparison::SortsBefore),
            Kind::Redirect(_, Redirect::Write { append: false, force: false, with_stderr: false }) => {
                Some(Comparison::SortsAfter)
            }
            _ => None,
        }
    }

    fn two_words(&self, first: Word, operand: Word) -> Result<Condition> {
        if let Some(test) = unary_test(&first) {
            return Ok(Condition::Unary { test, operand });
        }
        if is_dashed(&first) {
            return unknown_prefix(first, vec![operand]);
        }
        let message = [b"parse error: condition expected: ", first.span.text().as_bytes()].concat();
        if self.at(Symbol::EndOfInput) {
            return Err(unfinished(message, "the rest of the test", &operand.span));
        }
        Err(mistake(message, &first.span.to(&operand.span))
            .because("Two words make a test only if the first is an operator such as -f."))
    }
}

fn one_word(word: Word) -> Result<Condition> {
    if unary_test(&word).is_some() || word.as_bare() == Some(b"-") {
        return unknown_prefix(word, Vec::new());
    }
    Ok(Condition::Unary { test: b'n', operand: word })
}

fn three_words(left: Word, operator: Word, right: Word) -> Result<Condition> {
    match operator.as_bare().and_then(comparison) {
        Some(test) => Ok(Condition::Binary { left, test, right }),
        None if operator.span.text().starts_with(b"-") => {
            Ok(Condition::Unknown { name: operator, operands: vec![left, right], infix: true })
        }
        None if is_dashed(&left) => unknown_prefix(left, vec![operator, right]),
        None => Err(condition_expected(&operator)),
    }
}

fn unknown_prefix(name: Word, operands: Vec<Word>) -> Result<Condition> {
    if is_dashed(&name) {
        Ok(Condition::Unknown { name, operands, infix: false })
    } else {
        Err(condition_expected(&name))
    }
}

fn condition_expected(word: &Word) -> Error {
    mistake([b"condition expected: ", word.span.text().as_bytes()].concat(), &word.span).because(
        "A test is one word, an operator and a word, or two words with an unquoted operator between them.",
    )
}

fn is_dashed(word: &Word) -> bool {
    matches!(word.span.text().as_bytes(), [b'-', _, ..])
}

fn unary_test(word: &Word) -> Option<u8> {
    match *word.as_bare()? {
        [b'-', letter] if UNARY_TESTS.contains(&letter) => Some(letter),
        _ => None,
    }
}

fn comparison(operator: &[u8]) -> Option<Comparison> {
    Comparison::SPELLINGS.iter().find(|(spelling, _)| spelling.as_bytes() == operator).map(|&(_, test)| test)
}

/// Joins the operands of one operator in a tree of the least depth, so that a long chain is no deep one.
fn balanced(first: Condition, mut rest: Vec<Condition>, join: Join) -> Condition {
    let mut right = rest.split_off(rest.len() / 2).into_iter();
    match right.next() {
        Some(middle) => {
            join(Box::new(balanced(first, rest, join)), Box::new(balanced(middle, right.collect(), join)))
        }
        None => first,
    }
}
