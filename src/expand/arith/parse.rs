//! From the tokens of arithmetic to its tree, by precedence climbing.

use std::ops::Range;

use bstr::ByteSlice;

use super::{
    operators::{ASSIGNMENT, Binary, COMMA, Precedence, TERNARY, UNARY},
    scan::{Scanner, Settings, Token},
    tree::{Assignment, Change, Expression, Kind, Mistake, Node, Notation},
};
use crate::{error::Error, limits};

/// How much of the remaining text a message quotes.
const QUOTED_BYTES: usize = 10;

struct Parser<'a> {
    scanner: Scanner<'a>,
    token: Token,
    range: Range<usize>,
    previous_end: usize,
    mistake: Option<Mistake>,
    depth: usize,
    deepest: usize,
}

pub fn expression(text: &[u8], settings: Settings) -> Expression {
    let mut parser = Parser::new(text, 0, settings);
    let root = match parser.token {
        Token::End => Node { kind: Kind::Constant(crate::state::Number::Integer(0)), range: 0..0 },
        _ => parser.climb(COMMA),
    };
    parser.expect_end();
    parser.finish(root)
}

/// The expressions between commas from `start` to the end of `text`. A comma may end the list.
pub fn arguments(text: &[u8], start: usize, settings: Settings) -> Vec<Expression> {
    let mut parser = Parser::new(text, start, settings);
    let mut arguments = Vec::new();
    while !matches!(parser.token, Token::End) || parser.mistake.is_some() {
        let root = parser.climb(ASSIGNMENT);
        match parser.token {
            Token::Binary(Binary::Comma) => drop(parser.advance(true)),
            _ => parser.expect_end(),
        }
        arguments.push(parser.finish(root));
    }
    arguments
}

impl<'a> Parser<'a> {
    fn new(text: &'a [u8], at: usize, settings: Settings) -> Self {
        let scanner = Scanner { text, at, settings, notation: Notation::default(), warnings: Vec::new() };
        let (token, range) = (Token::End, at..at);
        let mut parser =
            Self { scanner, token, range, previous_end: at, mistake: None, depth: 0, deepest: 0 };
        parser.advance(true);
        parser
    }

    fn finish(&mut self, root: Node) -> Expression {
        let (notation, warnings) = (self.scanner.notation, std::mem::take(&mut self.scanner.warnings));
        Expression {
            root,
            notation,
            mistake: self.mistake.take().map(Box::new),
            warnings,
            depth: self.deepest,
        }
    }

    /// Gives the current token and reads the next. After a mistake there are no more.
    fn advance(&mut self, wants_operand: bool) -> Token {
        let current = std::mem::replace(&mut self.token, Token::End);
        self.previous_end = self.range.end;
        if self.mistake.is_none() {
            let next;
            (next, self.range) = self.scanner.next(wants_operand);
            match next {
                Ok(token) => self.token = token,
                Err(error) => drop(self.fail(error, self.range.clone())),
            }
        }
        current
    }

    /// Parses an operand and the operators after it that bind at least as tightly as `lowest`.
    fn climb(&mut self, lowest: Precedence) -> Node {
        if let Err(error) = limits::NESTING.check(self.depth + 1) {
            return self.fail(error, self.range.clone());
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        let node = self.operators(lowest);
        self.depth -= 1;
        node
    }

    fn operators(&mut self, lowest: Precedence) -> Node {
        let start = self.range.start;
        let mut left = self.operand();
        let mut links = Vec::new();
        loop {
            let next_is = |precedence: Precedence| precedence >= lowest;
            left = match self.token {
                Token::Binary(operator) if next_is(self.precedence(operator)) => {
                    self.advance(true);
                    let to_the_left = operator != Binary::Power;
                    links.push((operator, self.climb(self.precedence(operator) + u8::from(to_the_left))));
                    continue;
                }
                Token::Question if next_is(TERNARY) => self.ternary(chain(left, &mut links)),
                Token::Assign(operator) if next_is(ASSIGNMENT) => {
                    self.advance(true);
                    let value = self.climb(ASSIGNMENT);
                    let change = match operator {
                        Some(operator) => Change::Combine(operator, value),
                        None => Change::Set(value),
                    };
                    self.assignment(start, chain(left, &mut links), change)
                }
                _ => return chain(left, &mut links),
            };
        }
    }

    fn precedence(&self, operator: Binary) -> Precedence {
        operator.precedence(self.scanner.settings.c_precedences)
    }

    fn operand(&mut self) -> Node {
        let start = self.range.start;
        let mut node = match self.token {
            Token::Operand(_) | Token::Open | Token::Unary(_) | Token::Step(_) => self.prefixed(),
            _ => return self.missing("operand", "An operator needs a number or a name after it."),
        };
        while let Token::Step(by) = self.token {
            self.advance(false);
            node = self.assignment(start, node, Change::Step { by, gives_old_value: true });
        }
        if matches!(self.token, Token::Operand(_) | Token::Open | Token::Unary(_)) {
            let invalid = self.missing("operator", "Two values follow each other with no operator between.");
            return chain(node, &mut vec![(Binary::Comma, invalid)]);
        }
        node
    }

    fn prefixed(&mut self) -> Node {
        let start = self.range.start;
        let kind = match self.advance(!matches!(self.token, Token::Operand(_))) {
            Token::Operand(kind) => kind,
            Token::Unary(operator) => Kind::Unary(operator, Box::new(self.climb(UNARY))),
            Token::Step(by) => {
                let target = self.climb(UNARY);
                return self.assignment(start, target, Change::Step { by, gives_old_value: false });
            }
            _ => self.group(start),
        };
        Node { kind, range: start..self.previous_end }
    }

    fn group(&mut self, start: usize) -> Kind {
        let inner = if matches!(self.token, Token::End) { Kind::Invalid } else { self.climb(COMMA).kind };
        match self.token {
            Token::Close => drop(self.advance(false)),
            Token::Colon => self.expect_end(),
            _ => drop(self.complain("')' expected", "This parenthesis is never closed.", start..start + 1)),
        }
        inner
    }

    fn ternary(&mut self, condition: Node) -> Node {
        let question = self.range.clone();
        self.advance(true);
        let chosen = self.climb(TERNARY);
        if !matches!(self.token, Token::Colon) {
            self.complain("':' expected", "? needs two choices, with a colon between them.", question);
        }
        self.advance(true);
        let otherwise = self.climb(TERNARY);
        let range = condition.range.start..self.previous_end;
        Node { kind: Kind::Ternary(Box::new([condition, chosen, otherwise])), range }
    }

    fn assignment(&mut self, start: usize, target: Node, change: Change) -> Node {
        let Node { kind: Kind::Variable(variable), range: target_range } = target else {
            return self.complain("lvalue required", "Only a parameter can be assigned to.", target.range);
        };
        let notation = self.scanner.notation;
        let assignment = Assignment { target: variable, target_range, change, notation };
        Node { kind: Kind::Assign(Box::new(assignment)), range: start..self.previous_end }
    }

    fn expect_end(&mut self) {
        let range = self.range.clone();
        match self.token {
            Token::End => return,
            Token::Colon => self.complain("':' without '?'", "A colon belongs to an earlier ?.", range),
            Token::Close => self.complain("unexpected ')'", "This parenthesis was never opened.", range),
            _ => self.illegal_character(),
        };
    }

    fn illegal_character(&mut self) -> Node {
        let character = &self.scanner.text[self.range.clone()];
        let error = Error::about("bad math expression: illegal character", character);
        self.fail(error.because("This character means nothing in arithmetic."), self.range.clone())
    }

    fn missing(&mut self, what: &str, reason: &str) -> Node {
        let rest = self.scanner.text[self.previous_end..].trim_start_with(|c| matches!(c, ' ' | '\t' | '\n'));
        if matches!(self.token, Token::Illegal) && self.previous_end == 0 {
            return self.illegal_character();
        }
        let place = match rest.split_at_checked(QUOTED_BYTES) {
            _ if rest.is_empty() => b"end of string".to_vec(),
            Some((first, [_, ..])) => [b"`", first, b"...'"].concat(),
            _ => [b"`", rest, b"'"].concat(),
        };
        let message = [format!("bad math expression: {what} expected at ").into_bytes(), place].concat();
        let range = if rest.is_empty() {
            self.previous_end.saturating_sub(1)..self.previous_end
        } else {
            self.range.clone()
        };
        self.fail(Error::new(message).because(reason), range)
    }

    fn complain(&mut self, problem: &str, reason: &str, range: Range<usize>) -> Node {
        self.fail(Error::about("bad math expression", problem).because(reason), range)
    }

    fn fail(&mut self, error: Error, range: Range<usize>) -> Node {
        self.mistake.get_or_insert(Mistake { error, range: range.clone() });
        self.token = Token::End;
        Node { kind: Kind::Invalid, range }
    }
}

fn chain(first: Node, links: &mut Vec<(Binary, Node)>) -> Node {
    let Some((_, last)) = links.last() else { return first };
    let range = first.range.start..last.range.end;
    Node { kind: Kind::Chain(Box::new(first), std::mem::take(links)), range }
}
