//! `printf`, and the formatting that `print -f` shares.

use bstr::{BString, ByteSlice};

use crate::{
    error::{Error, ErrorKind},
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    expand::{Host, assign::Assigned},
    limits,
    os::numbers::{self, Layout},
    state::{Number, Type},
    text::{
        Charset, Text,
        escape::{self, Dialect},
        quote::{self, Style},
    },
};

/// Whether the format starts again while there are arguments left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reuse {
    UntilDone,
    Never,
}

#[derive(Default)]
pub struct Formatted {
    pub output: Vec<u8>,
    pub status: i32,
    /// Where the output of each use of the format starts.
    round_starts: Vec<usize>,
    /// The format has a mistake, so `-v` assigns nothing.
    is_cut_short: bool,
}

/// Why formatting ended before the end of the format.
enum Stop {
    /// `\c`
    Escape,
    /// What was formatted so far is still printed.
    Mistake(BString),
    Shell(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Shell(error)
    }
}

struct Formatter<'a> {
    shell: &'a mut Shell,
    arguments: &'a [BString],
    known: bool,
    /// The escapes of `%b`.
    dialect: Dialect,
    /// The argument that `%1$s` means in this use of the format.
    first: usize,
    next: usize,
    /// One past the last argument that was taken by its number.
    numbered_end: usize,
    result: Formatted,
}

pub fn printf(shell: &mut Shell, call: &mut Call) -> Outcome {
    let arguments = std::mem::take(&mut call.arguments);
    let (mut target, mut rest) = (None, arguments.as_slice());
    while let [flag, after @ ..] = rest
        && flag == "-v"
    {
        let (name, after) = after.split_first().ok_or_else(|| Failure::new("argument expected: -v"))?;
        (target, rest) = (Some(name), after);
    }
    let rest = &rest[usize::from(rest.first().is_some_and(|word| word == "--"))..];
    let (text, words) = rest.split_first().ok_or_else(|| Failure::new("not enough arguments"))?;
    let formatted = format(shell, call, text, words, Reuse::UntilDone)?;
    let status = formatted.status;
    match target {
        Some(name) => formatted.assign(shell, name)?,
        None => call.output = formatted.output,
    }
    Ok(status)
}

pub fn format(
    shell: &mut Shell,
    call: &mut Call,
    format: &[u8],
    arguments: &[BString],
    reuse: Reuse,
) -> Result<Formatted, Failure> {
    // It may have a `%n`, or be `-v`.
    if !call.known && Text::has_placeholder(format) {
        shell.state.note_unknown_may_assign();
    }
    let result = Formatted::default();
    let dialect = if call.has(b'b') { Dialect::BINDKEY } else { Dialect::ECHO };
    let mut formatter = Formatter {
        shell,
        arguments,
        known: call.known,
        dialect,
        first: 0,
        next: 0,
        numbered_end: 0,
        result,
    };
    let outcome = formatter.rounds(format, reuse);
    let result = formatter.result;
    match outcome {
        Ok(()) | Err(Stop::Escape) => Ok(result),
        Err(Stop::Shell(error)) => Err(error.into()),
        Err(Stop::Mistake(message)) => {
            shell.complain(call, message);
            Ok(Formatted { status: 1, is_cut_short: true, ..result })
        }
    }
}

impl Formatted {
    /// An array gets one element for each use of the format, if there were several.
    pub fn assign(self, shell: &mut Shell, name: &[u8]) -> Result<(), Error> {
        if self.is_cut_short {
            return Ok(());
        }
        let is_array = matches!(shell.state.describe(&name.to_str_lossy()), Some((Type::Array, _)));
        let value = if is_array && self.round_starts.len() > 1 {
            let ends = self.round_starts[1..].iter().copied().chain([self.output.len()]);
            let rounds = self.round_starts.iter().zip(ends);
            Assigned::Array(rounds.map(|(&start, end)| self.output[start..end].into()).collect())
        } else {
            Assigned::Scalar(self.output.into())
        };
        shell.expander().assign_to(name, value, false)
    }
}

impl<'a> Formatter<'a> {
    fn rounds(&mut self, format: &[u8], reuse: Reuse) -> Result<(), Stop> {
        loop {
            self.result.round_starts.push(self.result.output.len());
            self.round(format)?;
            self.next = self.next.max(self.numbered_end);
            if reuse == Reuse::Never || self.next == self.first || self.next >= self.arguments.len() {
                return Ok(());
            }
            self.first = self.next;
        }
    }

    fn round(&mut self, mut rest: &[u8]) -> Result<(), Stop> {
        while !rest.is_empty() {
            let (literal, directive) = rest.split_at(rest.find_byte(b'%').unwrap_or(rest.len()));
            let decoded = escape::decode(literal, Dialect::PRINTF)?;
            self.result.output.extend(decoded.bytes);
            rest = match directive {
                _ if decoded.stopped => return Err(Stop::Escape),
                [] => break,
                [_, b'%', after @ ..] => {
                    self.result.output.push(b'%');
                    after
                }
                _ => self.directive(directive)?,
            };
            limits::BYTES.check(self.result.output.len())?;
        }
        Ok(())
    }

    /// Performs the directive that starts `text`, and gives what follows it.
    fn directive<'f>(&mut self, text: &'f [u8]) -> Result<&'f [u8], Stop> {
        let mut rest = &text[1..];
        let numbered = self.numbered_argument(&mut rest)?;
        let layout = self.layout(&mut rest)?;
        if let [b'l' | b'L' | b'h', after @ ..] = rest {
            rest = after;
        }
        match rest.split_first() {
            Some((&conversion, after)) if b"sbqcdiouxXeEfgGn".contains(&conversion) => {
                let argument = match numbered {
                    Some(index) => self.arguments.get(index),
                    None => self.take(),
                };
                self.convert(conversion, layout, argument)?;
                Ok(after)
            }
            _ => {
                let written = &text[..text.len() - rest.len().saturating_sub(1)];
                let shown = quote::visible(written, &self.shell.state.options);
                Err(Stop::Mistake([&shown[..], b": invalid directive"].concat().into()))
            }
        }
    }

    /// Reads `n$`, and gives the index of that argument.
    fn numbered_argument(&mut self, rest: &mut &[u8]) -> Result<Option<usize>, Stop> {
        let mut after = *rest;
        let number = take_digits(&mut after) as usize;
        let (Some(b'1'..=b'9'), [b'$', after @ ..]) = (rest.first(), after) else { return Ok(None) };
        *rest = after;
        if self.first + number > self.arguments.len() {
            return Err(Stop::Mistake(format!("{number}: argument specifier out of range").into()));
        }
        self.numbered_end = self.numbered_end.max(self.first + number);
        Ok(Some(self.first + number - 1))
    }

    fn layout<'f>(&mut self, rest: &mut &'f [u8]) -> Result<Layout<'f>, Stop> {
        let flags;
        (flags, *rest) = rest.split_at(rest.find_not_byteset("-+ #0'").unwrap_or(rest.len()));
        let width = self.amount(rest)?.unwrap_or(0);
        let mut precision = None;
        if let Some(after) = rest.strip_prefix(b".") {
            *rest = after;
            precision = self.amount(rest)?.filter(|&precision| precision >= 0);
        }
        Ok(Layout { flags, width, precision })
    }

    /// A width or precision: digits, `*` or `*n$`. None if `*` has no argument left.
    fn amount(&mut self, rest: &mut &[u8]) -> Result<Option<i32>, Stop> {
        let amount: i64 = match rest.strip_prefix(b"*") {
            Some(after) => {
                *rest = after;
                self.next = self.numbered_argument(rest)?.unwrap_or(self.next);
                let Some(argument) = self.take() else { return Ok(None) };
                (self.evaluate(argument)?.to_integer() as i32).into()
            }
            None => take_digits(rest).into(),
        };
        limits::BYTES.check(usize::try_from(amount.unsigned_abs()).unwrap_or(usize::MAX))?;
        Ok(Some(amount as i32))
    }

    fn take(&mut self) -> Option<&'a BString> {
        self.arguments.get(self.next).inspect(|_| self.next += 1)
    }

    fn convert(&mut self, conversion: u8, layout: Layout, argument: Option<&BString>) -> Result<(), Stop> {
        let text = argument.map_or(&b""[..], |word| word);
        match conversion {
            b'q' if argument.is_some() => {
                let quoted = quote::quote(text, Style::Backslash, &self.shell.state.options);
                self.pad_by(Charset::Bytes, &quoted, layout);
            }
            b's' | b'q' => self.pad(text, layout),
            b'c' => self.pad(text.get(..1).unwrap_or(b"\0"), Layout { precision: None, ..layout }),
            b'b' => {
                let decoded = escape::decode(text, self.dialect)?;
                self.pad(&decoded.bytes, layout);
                return if decoded.stopped { Err(Stop::Escape) } else { Ok(()) };
            }
            b'n' if argument.is_some() => self.store_count(text)?,
            b'n' => {}
            b'e' | b'E' | b'f' | b'g' | b'G' => {
                let value = self.float(argument)?;
                self.result.output.extend(numbers::format_float(layout, conversion, value));
            }
            _ => {
                // Unlike arithmetic, the unsigned conversions take all 64 bits.
                let unsigned = parse::<u64>(text).filter(|_| !b"di".contains(&conversion) && text[0] != b'0');
                let value = match unsigned {
                    Some(value) => value as i64,
                    None => self.number(argument)?.to_integer(),
                };
                self.result.output.extend(numbers::format_integer(layout, conversion, value));
            }
        }
        Ok(())
    }

    fn store_count(&mut self, name: &[u8]) -> Result<(), Error> {
        let count = self.result.output.len() - self.result.round_starts.last().unwrap_or(&0);
        self.shell.expander().assign_number(name, Number::Integer(count as i64))
    }

    fn pad(&mut self, text: &[u8], layout: Layout) {
        self.pad_by(self.shell.state.charset(), text, layout);
    }

    fn pad_by(&mut self, charset: Charset, text: &[u8], layout: Layout) {
        let text = layout.precision.map_or(text, |most| &text[..charset.offset(text, most as usize)]);
        let width = layout.width.unsigned_abs() as usize;
        let padding = if width == 0 { 0 } else { width.saturating_sub(charset.count(text)) };
        let before = if layout.width < 0 || layout.flags.contains(&b'-') { 0 } else { padding };
        let output = &mut self.result.output;
        output.resize(output.len() + before, b' ');
        output.extend_from_slice(text);
        output.resize(output.len() + padding - before, b' ');
    }

    fn float(&mut self, argument: Option<&BString>) -> Result<f64, Error> {
        match argument.and_then(|text| parse(text)) {
            Some(value) => Ok(value),
            None => self.number(argument).map(Number::to_float),
        }
    }

    fn number(&mut self, argument: Option<&BString>) -> Result<Number, Error> {
        let text = argument.map_or(&b""[..], |word| word);
        if let [b'\'' | b'"', quoted @ ..] = text {
            let code = self.shell.state.charset().first(quoted).map_or(0, |(character, _)| character.code());
            return Ok(Number::Integer(code.into()));
        }
        self.evaluate(text)
    }

    /// A bad expression is reported and counts as zero.
    fn evaluate(&mut self, text: &[u8]) -> Result<Number, Error> {
        match self.shell.expander().evaluate(text) {
            Err(error) if error.kind == ErrorKind::Failure => {
                if self.known {
                    self.shell.warn(error);
                    self.result.status = 1;
                }
                Ok(Number::Integer(0))
            }
            evaluated => evaluated,
        }
    }
}

fn parse<T: std::str::FromStr>(text: &[u8]) -> Option<T> {
    text.to_str().ok()?.parse().ok()
}

fn take_digits(rest: &mut &[u8]) -> u32 {
    let digits;
    (digits, *rest) = rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
    digits.iter().fold(0_u32, |value, digit| value.saturating_mul(10).saturating_add((digit - b'0').into()))
}
