//! The tokens of arithmetic.

use std::ops::Range;

use bstr::ByteSlice;

use super::{
    operators::{Binary, Unary},
    tree::{FunctionCall, Kind, Notation, Variable},
};
use crate::{
    error::{Error, Result},
    options::{Emulation, Opt, Options},
    os::locale::Class,
    state::{Name, Number},
    text::{
        Char, Charset,
        escape::{self, Dialect},
    },
};

/// The options that change how an expression is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub c_precedences: bool,
    pub octal_zeroes: bool,
    pub force_float: bool,
    ascii_names: bool,
    names_inf_and_nan: bool,
    charset: Charset,
}

impl Settings {
    #[inline]
    pub fn of(options: &Options) -> Self {
        Self {
            c_precedences: options.on(Opt::CPrecedences),
            octal_zeroes: options.on(Opt::OctalZeroes),
            force_float: options.on(Opt::ForceFloat),
            ascii_names: options.on(Opt::PosixIdentifiers),
            names_inf_and_nan: options.emulation != Emulation::Sh,
            charset: Charset::of(options),
        }
    }

    pub fn name_length(self, text: &[u8]) -> usize {
        let in_name = |character: Char| match character {
            Char::Valid(ascii) if ascii.is_ascii() => ascii.is_ascii_alphanumeric() || ascii == '_',
            _ => !self.ascii_names && character.is(Class::Alnum),
        };
        let mut characters = self.charset.chars(text);
        characters.find(|&(_, character)| !in_name(character)).map_or(text.len(), |(range, _)| range.start)
    }
}

pub enum Token {
    Operand(Kind),
    Unary(Unary),
    Binary(Binary),
    /// `=`, or an operator and `=`.
    Assign(Option<Binary>),
    /// `++` or `--`
    Step(Binary),
    Open,
    Close,
    Question,
    Colon,
    Illegal,
    End,
}

pub struct Scanner<'a> {
    pub text: &'a [u8],
    pub at: usize,
    pub settings: Settings,
    pub notation: Notation,
    pub warnings: Vec<Error>,
}

impl<'a> Scanner<'a> {
    /// The next token and its range. `+`, `-` and `?` mean something else where an operand is due.
    pub fn next(&mut self, wants_operand: bool) -> (Result<Token>, Range<usize>) {
        loop {
            self.at +=
                self.rest().iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'"')).count();
            let start = self.at;
            let is_format = matches!(self.rest(), [b'[', after @ ..] if !starts_with_digit(after));
            if !is_format {
                return (self.token(wants_operand), start..self.at);
            } else if let Err(error) = self.output_format() {
                return (Err(error), start..self.at);
            }
        }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    #[inline]
    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix.as_bytes());
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn token(&mut self, wants_operand: bool) -> Result<Token> {
        let (token, length) = match self.rest() {
            [] => (Token::End, 0),
            [b'0'..=b'9' | b'.', ..] => return self.constant().map(constant),
            [b'[', ..] => return self.bracketed_constant().map(constant),
            [b'#', ..] => return self.character_code().map(Token::Operand),
            [b'(', ..] => (Token::Open, 1),
            [b')', ..] => (Token::Close, 1),
            [b':', ..] => (Token::Colon, 1),
            [b'$', ..] => (Token::Operand(Kind::Special("$")), 1),
            [b'?', ..] if wants_operand => (Token::Operand(Kind::Special("?")), 1),
            [b'?', ..] => (Token::Question, 1),
            [b'~', ..] => (Token::Unary(Unary::Complement), 1),
            [b'+', b'+', ..] => (Token::Step(Binary::Add), 2),
            [b'-', b'-', ..] => (Token::Step(Binary::Subtract), 2),
            rest => match self.settings.name_length(rest) {
                0 => return Ok(self.operator(wants_operand)),
                length => return Ok(Token::Operand(self.named(length))),
            },
        };
        self.at += length;
        Ok(token)
    }

    fn operator(&mut self, wants_operand: bool) -> Token {
        match Binary::at_start_of(self.rest()).inspect(|operator| self.at += operator.symbol().len()) {
            Some(operator) if operator.can_assign() && self.eat("=") => Token::Assign(Some(operator)),
            Some(Binary::Add) if wants_operand => Token::Unary(Unary::Plus),
            Some(Binary::Subtract) if wants_operand => Token::Unary(Unary::Minus),
            Some(operator) => Token::Binary(operator),
            None if self.eat("=") => Token::Assign(None),
            None if self.eat("!") => Token::Unary(Unary::Not),
            None => {
                self.at += self.settings.charset.offset(self.rest(), 1);
                Token::Illegal
            }
        }
    }

    /// A parameter, a function call, `Inf` or `NaN`.
    fn named(&mut self, length: usize) -> Kind {
        let name = &self.rest()[..length];
        self.at += length;
        if self.settings.names_inf_and_nan && name.eq_ignore_ascii_case(b"inf") {
            Kind::Constant(Number::Float(f64::INFINITY))
        } else if self.settings.names_inf_and_nan && name.eq_ignore_ascii_case(b"nan") {
            Kind::Constant(Number::Float(f64::NAN))
        } else if let Some(argument_range) = self.enclosed(b'(', b')') {
            let arguments = Default::default();
            Kind::Call(Box::new(FunctionCall { name: name.into(), argument_range, arguments }))
        } else {
            let subscript = self.enclosed(b'[', b']');
            let is_unclosed = subscript.as_ref().is_some_and(|range| range.end == self.at);
            let subscript = subscript.map(|range| self.text[range].into());
            Kind::Variable(Variable {
                name: Name::new(String::from_utf8_lossy(name)),
                subscript,
                is_unclosed,
            })
        }
    }

    /// Passes a pair of brackets and gives the range between them. The text's end closes them too.
    fn enclosed(&mut self, open: u8, close: u8) -> Option<Range<usize>> {
        if self.rest().first() != Some(&open) {
            return None;
        }
        let (start, mut depth) = (self.at + 1, 0);
        while let Some(&byte) = self.text.get(self.at) {
            self.at += if byte == b'\\' { self.rest().len().min(2) } else { 1 };
            depth += i64::from(byte == open) - i64::from(byte == close);
            if depth == 0 {
                return Some(start..self.at - 1);
            }
        }
        Some(start..self.at)
    }

    /// `##c`, `#name`, or `#` alone.
    fn character_code(&mut self) -> Result<Kind> {
        if self.eat("##") || self.eat("#\\") {
            return self.character().map(|code| Kind::Constant(Number::Integer(code.into())));
        }
        self.at += 1;
        let (start, length) = (self.at, self.settings.name_length(self.rest()));
        if length == 0 {
            return Ok(Kind::Special("#"));
        }
        self.at += length;
        // The subscript becomes part of the name, so `#a[2]` is 0.
        self.enclosed(b'[', b']');
        Ok(Kind::FirstCharacter(self.text[start..self.at].to_str_lossy().into()))
    }

    fn character(&mut self) -> Result<u32> {
        let rest = self.rest();
        let length = key_length(rest, self.settings.charset);
        if length == 0 {
            let error = Error::new("bad math expression: character missing after ##");
            return Err(error.because("## gives the code of the character that follows it."));
        }
        self.at += length;
        let decoded = escape::decode(&rest[..length], Dialect::BINDKEY)?.bytes;
        Ok(self.settings.charset.first(&decoded).map_or(0, |(character, _)| character.code()))
    }
}

/// The length of one character as `bindkey` spells it, such as `a`, `^A`, `\x41` or `\M-\C-a`.
fn key_length(text: &[u8], charset: Charset) -> usize {
    let digits = |text: &[u8], radix, most| {
        text.iter().take(most).take_while(|&&byte| char::from(byte).is_digit(radix)).count()
    };
    let mut at = 0;
    loop {
        match &text[at..] {
            [b'\\', b'C' | b'M', b'-', ..] => at += 3,
            [b'\\', b'C' | b'M', ..] => at += 2,
            [b'^', _, ..] if !text[..at].ends_with(b"^") => at += 1,
            [b'\\', b'x', after @ ..] => return at + 2 + digits(after, 16, 2),
            [b'\\', b'u', after @ ..] => return at + 2 + digits(after, 16, 4),
            [b'\\', b'U', after @ ..] => return at + 2 + digits(after, 16, 8),
            [b'\\', after @ ..] => return at + 1 + digits(after, 8, 3).max(charset.offset(after, 1)),
            rest => return at + charset.offset(rest, 1),
        }
    }
}

fn constant(value: Number) -> Token {
    Token::Operand(Kind::Constant(value))
}

pub fn starts_with_digit(text: &[u8]) -> bool {
    text.first().is_some_and(u8::is_ascii_digit)
}
