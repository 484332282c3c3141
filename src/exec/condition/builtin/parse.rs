//! Reading the arguments of `test`, in which nothing but position tells an operator from a string.

use bstr::BString;

use crate::{
    error::Error,
    exec::condition::{Connective, binary::OPERATORS, unary::LETTERS},
    limits,
    syntax::tree::Comparison,
};

pub enum Expression<'a> {
    Not(Box<Self>),
    Chain(Connective, Vec<Self>),
    Unary(u8, &'a [u8]),
    Binary(&'a [u8], Comparison, &'a [u8]),
    /// An error only if it is reached. It has `operands` if it stands between two.
    Unknown {
        name: &'a [u8],
        operands: Option<(&'a [u8], &'a [u8])>,
    },
}

pub enum Mistake {
    /// Reported under the builtin's name.
    Usage(&'static str),
    /// Reported under the shell's name.
    Syntax(Error),
}

type Parsed<'a> = Result<Expression<'a>, Mistake>;

struct Parser<'a> {
    rest: &'a [BString],
    depth: usize,
    posix: bool,
}

/// POSIX settles what three and four arguments mean; the grammar has the rest.
pub fn parse(arguments: &[BString], posix: bool) -> Parsed<'_> {
    let whole = |rest| {
        let mut parser = Parser { rest, depth: 0, posix };
        let expression = parser.chain(Connective::Or)?;
        if parser.rest.is_empty() { Ok(expression) } else { Err(Mistake::Usage("too many arguments")) }
    };
    match arguments {
        [_, middle, _] if is_binary(middle) => whole(arguments),
        [open, inside @ .., close] if open == "(" && close == ")" && matches!(inside.len(), 1 | 2) => {
            whole(inside)
        }
        [not, rest @ ..] if not == "!" && rest.len() == 3 => {
            whole(rest).map(|inner| Expression::Not(Box::new(inner)))
        }
        _ => whole(arguments),
    }
}

impl<'a> Parser<'a> {
    fn skip(&mut self, count: usize, expression: Expression<'a>) -> Parsed<'a> {
        self.rest = &self.rest[count..];
        Ok(expression)
    }

    fn take(&mut self, word: &str) -> bool {
        let rest = self.rest.split_first().filter(|(first, _)| *first == word);
        rest.map(|(_, rest)| self.rest = rest).is_some()
    }

    fn chain(&mut self, connective: Connective) -> Parsed<'a> {
        let mut parts = Vec::new();
        loop {
            parts.push(if connective == Connective::Or {
                self.chain(Connective::And)
            } else {
                self.primary()
            }?);
            if !self.take(if connective == Connective::Or { "-o" } else { "-a" }) {
                return Ok(Expression::Chain(connective, parts));
            }
        }
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<'a>) -> Parsed<'a> {
        self.rest = &self.rest[1..];
        self.depth += 1;
        limits::NESTING.check(self.depth).map_err(Mistake::Syntax)?;
        parse(self).inspect(|_| self.depth -= 1)
    }

    fn primary(&mut self) -> Parsed<'a> {
        match self.rest {
            [] => Ok(Expression::Unary(b'n', b"")),
            [only] if only == "-t" && !self.posix => self.skip(1, Expression::Unary(b't', b"1")),
            [only] => self.skip(1, Expression::Unary(b'n', only)),
            [left, middle, right, ..] if is_binary(middle) => self.skip(3, three_words(left, middle, right)?),
            [not, next, _, ..] if not == "!" && (next == "-a" || next == "-o") => {
                self.skip(1, Expression::Unary(b'n', not))
            }
            [not, ..] if not == "!" => Ok(Expression::Not(Box::new(self.nested(Self::primary)?))),
            [open, ..] if open == "(" => {
                let inside = self.nested(|parser| parser.chain(Connective::Or))?;
                let problem = if self.rest.is_empty() { "argument expected" } else { "parse error" };
                if self.take(")") { Ok(inside) } else { Err(Mistake::Usage(problem)) }
            }
            [first, ..] if is_syntax(first) => self.skip(1, Expression::Unary(b'n', first)),
            [first, last] if first.starts_with(b"-") => self.skip(2, two_words(first, last)?),
            [first, next, ..] if is_syntax(next) => self.skip(1, Expression::Unary(b'n', first)),
            _ => self.words(),
        }
    }

    /// Two or more words that are not syntax.
    fn words(&mut self) -> Parsed<'a> {
        let count = self.rest.iter().take_while(|word| !is_syntax(word)).count();
        match &self.rest[..count] {
            [first, second, ..] if count == 2 || unary_letter(first).is_some() => {
                self.skip(2, two_words(first, second)?)
            }
            [left, middle, right] => self.skip(3, three_words(left, middle, right)?),
            [name, ..] if is_dashed(name) => self.skip(count, Expression::Unknown { name, operands: None }),
            words => Err(expected("condition expected", words.first().map_or(b"", |word| word))),
        }
    }
}

fn two_words<'a>(name: &'a [u8], operand: &'a [u8]) -> Parsed<'a> {
    match unary_letter(name) {
        Some(letter) => Ok(Expression::Unary(letter, operand)),
        None if is_dashed(name) => Ok(Expression::Unknown { name, operands: None }),
        None => Err(expected("parse error: condition expected", name)),
    }
}

fn three_words<'a>(left: &'a [u8], middle: &'a [u8], right: &'a [u8]) -> Parsed<'a> {
    match comparison(middle) {
        Some(test) => Ok(Expression::Binary(left, test, right)),
        None if middle.starts_with(b"-") => {
            Ok(Expression::Unknown { name: middle, operands: Some((left, right)) })
        }
        None if is_dashed(left) => Ok(Expression::Unknown { name: left, operands: None }),
        None => Err(expected("condition expected", middle)),
    }
}

fn expected(problem: &str, word: &[u8]) -> Mistake {
    Mistake::Syntax(
        Error::about(problem, word)
            .because("An operand may have vanished because it was empty and not quoted."),
    )
}

/// `<` and `>` belong to `[[ ]]` alone.
fn comparison(word: &[u8]) -> Option<Comparison> {
    let known = OPERATORS.iter().find(|(name, _)| name.as_bytes() == word && !matches!(word, b"<" | b">"));
    known.map(|&(_, test)| test)
}

/// Whether `word` makes operands of its neighbours, whatever they look like.
fn is_binary(word: &[u8]) -> bool {
    comparison(word).is_some_and(|test| test != Comparison::Regex)
}

fn is_syntax(word: &[u8]) -> bool {
    matches!(word, b"!" | b"(" | b")" | b"-a" | b"-o")
}

fn is_dashed(word: &[u8]) -> bool {
    word.len() > 1 && word.starts_with(b"-")
}

fn unary_letter(word: &[u8]) -> Option<u8> {
    if let &[b'-', letter] = word { LETTERS.contains(&letter).then_some(letter) } else { None }
}
