//! Prompt escapes, for `(%)`, `print -P` and `$PS4`.

mod effects;
mod facts;
mod line;
#[cfg(test)]
mod tests;

use bstr::{BString, ByteSlice};

use self::line::{Line, Side, Truncation};
use super::Expander;
use crate::{error::Result, limits, options::Opt, syntax::word::Mode};

/// Which characters start an escape.
#[derive(Clone, Copy)]
struct Syntax {
    percent: bool,
    bang: bool,
}

/// One pass over the text of a prompt.
struct Prompt<'p, 'h> {
    shell: &'p mut Expander<'h>,
    rest: &'p [u8],
    syntax: Syntax,
    line: Line,
    depth: usize,
}

impl Expander<'_> {
    /// Expands `%` escapes whatever the options say, as `(%)` does.
    pub fn percent_escapes(&mut self, text: &[u8]) -> Result<BString> {
        self.prompt_escapes(text, Syntax { percent: true, bang: false })
    }

    /// Expands a prompt as PROMPT_SUBST, PROMPT_PERCENT and PROMPT_BANG say.
    pub fn prompt(&mut self, text: &[u8]) -> Result<BString> {
        let syntax = Syntax { percent: self.on(Opt::PromptPercent), bang: self.on(Opt::PromptBang) };
        if !self.on(Opt::PromptSubst) {
            return self.prompt_escapes(text, syntax);
        }
        if let Err(error) = self.parse_value(text, Mode::Document, None) {
            self.host.warn(error);
            return self.prompt_escapes(text, syntax);
        }
        // `%?` is the status from before any `$(…)` in the prompt.
        let status = self.state().status;
        let substituted = self.substitute_in(text, None);
        self.state_mut().status = status;
        self.prompt_escapes(&substituted?, syntax)
    }

    fn prompt_escapes(&mut self, text: &[u8], syntax: Syntax) -> Result<BString> {
        self.deeper(|shell| {
            let charset = shell.state().charset();
            let mut prompt = Prompt { shell, rest: text, syntax, line: Line::new(charset), depth: 0 };
            prompt.group(None, true)?;
            Ok(prompt.line.into_bytes().into())
        })
    }
}

impl<'p> Prompt<'p, '_> {
    /// Reads up to and including `end`. A branch that is not `shown` is only passed over.
    fn group(&mut self, end: Option<u8>, shown: bool) -> Result<()> {
        let mut truncation = None;
        while let Some(byte) = self.next().filter(|&byte| Some(byte) != end) {
            match byte {
                b'%' if self.syntax.percent => self.escape(shown, &mut truncation)?,
                _ if !shown => {}
                b'!' if self.syntax.bang && !self.eat(b'!') => self.simple_escape(b'!', None)?,
                _ => self.line.push(&[byte]),
            }
            limits::BYTES.check(self.line.len())?;
        }
        self.line.truncate(truncation);
        Ok(())
    }

    fn escape(&mut self, shown: bool, truncation: &mut Option<Truncation>) -> Result<()> {
        let negative = self.rest.starts_with(b"-");
        let number = self.number();
        let Some(letter) = self.next() else { return Ok(()) };
        match letter {
            b'(' => return self.ternary(number, shown),
            b'<' | b'>' | b'[' => {
                self.line.truncate(truncation.take());
                *truncation = self.truncation(letter, number.unwrap_or(0), negative).filter(|_| shown);
            }
            b'D' if self.eat(b'{') => {
                let format = self.delimited(b'}');
                if shown {
                    self.time(&format);
                }
            }
            _ if shown => self.simple_escape(letter, number)?,
            _ => {}
        }
        Ok(())
    }

    fn simple_escape(&mut self, letter: u8, number: Option<i64>) -> Result<()> {
        let columns = number.unwrap_or(0).max(0) as usize;
        match letter {
            b'%' | b')' => self.line.push(&[letter]),
            b'{' => self.line.start_hidden(columns),
            b'}' => self.line.end_hidden(),
            b'G' => self.line.take_columns(number.map_or(1, |_| columns)),
            b'B' | b'b' | b'U' | b'u' | b'S' | b's' | b'E' | b'F' | b'f' | b'K' | b'k' => {
                self.effect(letter, number.unwrap_or(0))?;
            }
            _ => self.fact(letter, number.unwrap_or(0))?,
        }
        Ok(())
    }

    /// `%(x.true.false)`. A test that does not exist shows neither text.
    fn ternary(&mut self, before: Option<i64>, shown: bool) -> Result<()> {
        let number = self.digits().or(before).unwrap_or(0);
        let (Some(test), Some(separator)) = (self.next(), self.next()) else { return Ok(()) };
        let outcome = if shown { self.test(test, number)? } else { None };
        self.depth += 1;
        limits::NESTING.check(self.depth)?;
        self.group(Some(separator), outcome == Some(true))?;
        self.group(Some(b')'), outcome == Some(false))?;
        self.depth -= 1;
        Ok(())
    }

    /// A negative number leaves that many columns free on the line.
    fn truncation(&mut self, letter: u8, number: i64, negative: bool) -> Option<Truncation> {
        let (number, direction, marker) = if letter == b'[' {
            let number = self.digits().unwrap_or(number);
            let direction = if self.rest.starts_with(b"]") { None } else { self.next() };
            let marker = self.delimited(b']');
            (number, direction, if marker.is_empty() { b"<".into() } else { marker })
        } else {
            (number, Some(letter), self.delimited(letter))
        };
        let amount = number.unsigned_abs() as usize;
        let width = if negative { self.columns_left().saturating_sub(amount).max(1) } else { amount };
        let side = if direction == Some(b'<') { Side::Left } else { Side::Right };
        (width > 0).then(|| Truncation { start: self.line.len(), width, side, marker })
    }

    fn columns_left(&self) -> usize {
        self.shell.state().terminal_columns().saturating_sub(self.column())
    }

    fn column(&self) -> usize {
        // Without a terminal there are no columns, and every character starts a row.
        let wrapped = self.line.last_line_width().checked_rem(self.shell.state().terminal_columns());
        wrapped.unwrap_or_else(|| self.line.last_character_width())
    }

    /// The text up to `end`, in which a backslash quotes any character.
    fn delimited(&mut self, end: u8) -> Vec<u8> {
        let mut text = Vec::new();
        while let Some(byte) = self.next().filter(|&byte| byte != end) {
            text.push(if byte == b'\\' { self.next().unwrap_or(byte) } else { byte });
        }
        text
    }

    /// A minus sign alone means -1.
    fn number(&mut self) -> Option<i64> {
        if self.eat(b'-') { Some(-self.digits().unwrap_or(1)) } else { self.digits() }
    }

    fn digits(&mut self) -> Option<i64> {
        let digits = self.take(self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
        (!digits.is_empty()).then(|| digits.to_str_lossy().parse().unwrap_or(i32::MAX).into())
    }

    fn take(&mut self, length: usize) -> &'p [u8] {
        let taken;
        (taken, self.rest) = self.rest.split_at(length.min(self.rest.len()));
        taken
    }

    fn next(&mut self) -> Option<u8> {
        self.take(1).first().copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.rest.first() == Some(&byte) && self.next().is_some()
    }
}
