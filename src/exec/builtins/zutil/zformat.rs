//! `zformat`: filling in `%` sequences, and aligning pairs in two columns.

use std::collections::HashMap;

use bstr::{BString, ByteSlice};

use super::{Call, Failure, Outcome, set_array, set_scalar, too_few};
use crate::{error::Result, exec::Shell, limits, text::Charset};

pub fn run(shell: &mut Shell, call: &mut Call) -> Outcome {
    let arguments = call.take_operands();
    let [flag, name, text, specs @ ..] = arguments.as_slice() else { return Err(too_few()) };
    match flag.as_bytes() {
        b"-a" => {
            let lines = align(specs, text, shell.state.charset());
            set_array(shell, name, lines)?;
        }
        b"-f" | b"-F" => {
            let mut formatter = Formatter {
                shell,
                values: values(specs)?,
                tests_presence: flag == "-F",
                rest: text,
                output: Vec::new(),
            };
            formatter.text_until(None, true, 0)?;
            let output = formatter.output;
            set_scalar(shell, name, output)?;
        }
        [b'-', _] => return Err(Failure::about("invalid option", flag)),
        _ => return Err(Failure::about("invalid argument", flag)),
    }
    Ok(0)
}

fn values(specs: &[BString]) -> std::result::Result<HashMap<u8, &[u8]>, Failure> {
    let mut values = HashMap::from([(b'%', &b"%"[..]), (b')', b")")]);
    for spec in specs {
        match spec.as_bytes() {
            [letter, b':', value @ ..] if !matches!(letter, b'-' | b'.' | b'0'..=b'9') => {
                values.insert(*letter, value)
            }
            _ => return Err(Failure::about("invalid argument", spec)),
        };
    }
    Ok(values)
}

struct Formatter<'a> {
    shell: &'a mut Shell,
    values: HashMap<u8, &'a [u8]>,
    /// `-F`: a choice goes by the length of a value, not by its number.
    tests_presence: bool,
    rest: &'a [u8],
    output: Vec<u8>,
}

impl Formatter<'_> {
    fn next(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.rest.first() == Some(&byte) && self.next().is_some()
    }

    fn number(&mut self) -> Option<usize> {
        let digits =
            self.rest.split_off(..self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count())?;
        (!digits.is_empty()).then(|| digits.to_str_lossy().parse().unwrap_or(usize::MAX))
    }

    /// Reads through `end`. The branch of a choice that is not taken is read too, but not `shown`.
    fn text_until(&mut self, end: Option<u8>, shown: bool, depth: usize) -> Result<()> {
        limits::NESTING.check(depth)?;
        loop {
            let start = self.rest;
            let text = match self.next() {
                byte if byte.is_none() || byte == end => return Ok(()),
                Some(b'%') => self.sequence(shown, depth)?,
                _ => None,
            };
            if shown {
                // What is not a known sequence stays as it is.
                self.output
                    .extend_from_slice(text.as_deref().unwrap_or(&start[..start.len() - self.rest.len()]));
                limits::BYTES.check(self.output.len())?;
            }
        }
    }

    /// Reads what follows a `%`, and gives the text that is still to be added for it.
    fn sequence(&mut self, shown: bool, depth: usize) -> Result<Option<Vec<u8>>> {
        let (mut negative, mut least) = (self.eat(b'-'), self.number());
        if self.eat(b'(') {
            negative |= self.eat(b'-');
            least = self.number().or(least);
            let (Some(letter), Some(delimiter)) = (self.next(), self.next()) else { return Ok(None) };
            let holds = self.test(letter, least.unwrap_or(0), negative)?;
            self.text_until(Some(delimiter), shown && holds, depth + 1)?;
            self.text_until(Some(b')'), shown && !holds, depth + 1)?;
            return Ok(Some(Vec::new()));
        }
        let most = if self.eat(b'.') { self.number() } else { None };
        let Some(value) = self.next().and_then(|letter| self.values.get(&letter)) else { return Ok(None) };
        let value = &value[..value.len().min(most.unwrap_or(usize::MAX))];
        limits::BYTES.check(least.unwrap_or(0))?;
        let padding = &b" ".repeat(least.unwrap_or(0).saturating_sub(value.len()))[..];
        Ok(Some(if negative { [padding, value] } else { [value, padding] }.concat()))
    }

    fn test(&mut self, letter: u8, number: usize, negative: bool) -> Result<bool> {
        let value = self.values.get(&letter).copied().unwrap_or_default();
        if self.tests_presence {
            return Ok((value.len() > number) != negative);
        }
        let actual = if value.is_empty() { 0 } else { self.shell.expander().integer(value)? };
        Ok(actual.unsigned_abs() == number as u64 && (actual == 0 || (actual < 0) == negative))
    }
}

fn align(specs: &[BString], separator: &[u8], charset: Charset) -> Vec<BString> {
    let pairs: Vec<_> = specs.iter().map(|spec| split_pair(spec)).collect();
    let width = |text: &[u8]| charset.chars(text).map(|(_, character)| character.width()).sum::<usize>();
    let widest =
        pairs.iter().filter(|(_, right)| !right.is_empty()).map(|(left, _)| width(left)).max().unwrap_or(0);
    let line = |(left, right): (Vec<u8>, &[u8])| match right {
        [] => left.into(),
        _ => [&left, &b" ".repeat(widest - width(&left)), separator, right].concat().into(),
    };
    pairs.into_iter().map(line).collect()
}

/// The two sides of the first colon that no backslash protects.
fn split_pair(mut spec: &[u8]) -> (Vec<u8>, &[u8]) {
    let mut left = Vec::new();
    loop {
        match spec {
            [] => return (left, spec),
            [b':', right @ ..] => return (left, right),
            [b'\\', byte, rest @ ..] | [byte, rest @ ..] => {
                left.push(*byte);
                spec = rest;
            }
        }
    }
}
