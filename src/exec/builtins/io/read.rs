//! `read` and `getln`.

use std::{
    fs::File,
    io,
    os::fd::AsRawFd,
    time::{Duration, Instant},
};

use bstr::{BString, ByteSlice};

use super::fields::{Fields, Line};
use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome, compctl::read_context},
    },
    expand::{Host, assign::Assigned},
    limits,
    os::{
        gate,
        keyboard::{self, Mode},
    },
    text::{Charset, Text},
    trace::execute::Hold,
};

/// The status of `read -q` when there is no answer.
const NO_ANSWER: i32 = 2;

enum Input {
    Descriptor(i32),
    Terminal(File),
    /// An entry of the stack of `print -z`.
    Buffer(std::vec::IntoIter<u8>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Line { raw: bool },
    Characters(usize),
    YesOrNo,
}

struct Reader<'a> {
    shell: &'a mut Shell,
    call: &'a mut Call,
    input: Input,
    charset: Charset,
}

pub fn getln(shell: &mut Shell, call: &mut Call) -> Outcome {
    check_flags(call)?;
    let (names, _) = names_and_prompt(call);
    if call.has(b'c') || call.has(b'l') {
        return read_context(shell, call, &names);
    }
    let input = top_buffer(shell);
    Reader { charset: shell.state.charset(), shell, call, input }.line(&names, true)
}

pub fn read(shell: &mut Shell, call: &mut Call) -> Outcome {
    check_flags(call)?;
    let (names, prompt) = names_and_prompt(call);
    if call.has(b'c') || call.has(b'l') {
        return read_context(shell, call, &names);
    }
    match read_into(shell, call, &names, prompt) {
        Err(Failure::System(error)) if gate::was_held(&error) => assume_read(shell, call, &names),
        outcome => outcome,
    }
}

fn read_into(shell: &mut Shell, call: &mut Call, names: &[BString], prompt: Option<BString>) -> Outcome {
    let unit = unit(call)?;
    let wants_keys = !matches!(unit, Unit::Line { .. });
    let input = match super::chosen_descriptor(call, shell.coprocess_output())? {
        _ if call.has(b'z') && !wants_keys => top_buffer(shell),
        Some(number) => Input::Descriptor(number),
        None if !wants_keys => Input::Descriptor(0),
        None => match open_terminal(shell, call)? {
            Some(terminal) => Input::Terminal(terminal),
            None => return Ok(1),
        },
    };
    let mode = Mode { single_keys: wants_keys || call.has(b'd'), silent: call.has(b's') };
    let _saved = input.descriptor().and_then(|number| mode.apply(number));
    if let Some(prompt) = prompt
        && (matches!(input, Input::Terminal(_)) || shell.is_terminal(0))
    {
        // A closed standard error is no reason not to read.
        shell.write(2, &prompt).ok();
    }
    let mut reader = Reader { charset: shell.state.charset(), shell, call, input };
    match unit {
        _ if !reader.becomes_ready()? => Ok(if unit == Unit::YesOrNo { NO_ANSWER } else { 1 }),
        Unit::Line { raw } => {
            let from_coprocess = reader.input.descriptor() == reader.shell.coprocess_output();
            let status = reader.line(names, raw)?;
            // The end of a coprocess's output is the end of the coprocess.
            if status != 0 && from_coprocess && !call.has(b'z') {
                shell.close_coprocess();
            }
            Ok(status)
        }
        Unit::Characters(count) => reader.characters(&names[0], count),
        Unit::YesOrNo => reader.yes_or_no(&names[0]),
    }
}

/// A preview that may not read leaves unknown values.
fn assume_read(shell: &mut Shell, call: &mut Call, names: &[BString]) -> Outcome {
    shell.state.taint.note_unknown_read();
    if call.has(b'e') || call.has(b'E') {
        shell.make_output_unknown();
    }
    for name in names.iter().filter(|_| !call.has(b'e')) {
        let placeholder = Text::placeholder(call.span.text()).into_bytes();
        let value =
            if call.has(b'A') { Assigned::Array(vec![placeholder]) } else { Assigned::Scalar(placeholder) };
        shell.expander().assign_to(name, value, false)?;
    }
    Ok(0)
}

fn check_flags(call: &Call) -> Result<(), Failure> {
    let names =
        call.arguments.len() - usize::from(call.arguments.first().is_some_and(|it| it.starts_with(b"?")));
    if call.has(b'A') && names > 1 { Err(Failure::new("only one array argument allowed")) } else { Ok(()) }
}

/// There is always at least one name.
fn names_and_prompt(call: &mut Call) -> (Vec<BString>, Option<BString>) {
    let mut names = std::mem::take(&mut call.arguments);
    let mut prompt = None;
    if let Some(first) = names.first_mut()
        && let Some(mark) = first.find_byte(b'?')
    {
        prompt = Some(first.split_off(mark)[1..].into());
        names.drain(..usize::from(mark == 0));
    }
    if names.is_empty() {
        names.push(if call.has(b'A') { "reply" } else { "REPLY" }.into());
    }
    (names, prompt)
}

fn unit(call: &Call) -> Result<Unit, Failure> {
    let count = |text: &BString| {
        let count = super::decimal(text).and_then(|count| usize::try_from(count).ok());
        count.ok_or_else(|| Failure::about("number expected after -k", text))
    };
    Ok(match call.value(b'k') {
        _ if call.has(b'q') => Unit::YesOrNo,
        Some(text) => Unit::Characters(count(text)?),
        None if call.has(b'k') => Unit::Characters(1),
        None => Unit::Line { raw: call.has(b'r') },
    })
}

fn top_buffer(shell: &mut Shell) -> Input {
    shell.state.taint.course().note_change();
    Input::Buffer(Vec::from(shell.state.editor_buffers.pop().unwrap_or_default()).into_iter())
}

fn open_terminal(shell: &mut Shell, call: &Call) -> Result<Option<File>, Failure> {
    match keyboard::open_terminal() {
        Ok(terminal) => Ok(Some(terminal)),
        Err(error) if gate::was_held(&error) => {
            shell.hold(&call.span, Hold::Read("the terminal".into()));
            Err(error.into())
        }
        Err(_) => Ok(shell.write(2, b"not interactive and can't open terminal\n").map(|()| None)?),
    }
}

impl Input {
    fn descriptor(&self) -> Option<i32> {
        match self {
            Self::Descriptor(number) => Some(*number),
            Self::Terminal(file) => Some(file.as_raw_fd()),
            Self::Buffer(_) => None,
        }
    }
}

impl Reader<'_> {
    /// Waits for the input to begin, within the time of `-t`. A preview never waits: it holds any read that could block.
    fn becomes_ready(&mut self) -> Result<bool, Failure> {
        let Some(number) = self.input.descriptor().filter(|_| !gate::is_closed()) else { return Ok(true) };
        if !self.call.has(b't') {
            self.shell.reap_until_readable(number);
            return self.goes_on();
        }
        let seconds =
            self.shell.expander().evaluate(self.call.value(b't').map_or(b"0", |text| text))?.to_float();
        let (start, longest) =
            (Instant::now(), Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX));
        loop {
            match self.shell.await_input(number, longest.saturating_sub(start.elapsed())) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                    let ends_wait = self.shell.trapped_signal_is_pending();
                    self.shell.carries_on_after_signals();
                    if !self.goes_on()? || ends_wait {
                        return Ok(false);
                    }
                }
                ready => return Ok(ready?),
            }
        }
    }

    /// False if a trap has run `break` or `return`.
    fn goes_on(&mut self) -> Result<bool, Failure> {
        if !self.shell.traps.has_deferred() {
            return Ok(true);
        }
        Ok(self.shell.check_interrupt().map(|()| false)?)
    }

    /// A descriptor that cannot be read is at its end.
    fn byte(&mut self) -> Result<Option<u8>, Failure> {
        if let Input::Buffer(bytes) = &mut self.input {
            return Ok(bytes.next());
        }
        let Some(number) = self.input.descriptor() else { return Ok(None) };
        match self.shell.read_byte(number, self.call) {
            Err(error) if gate::was_held(&error) => Err(error.into()),
            Err(_) => Ok(self.shell.check_interrupt().map(|()| None)?),
            Ok(byte) => Ok(byte),
        }
    }

    /// Appends one character. False at the end of the input.
    fn character(&mut self, text: &mut Vec<u8>) -> Result<bool, Failure> {
        let start = text.len();
        limits::BYTES.check(start)?;
        while let Some(byte) = self.byte()? {
            text.push(byte);
            let is_partial = !byte.is_ascii()
                && self.charset == Charset::Utf8
                && str::from_utf8(&text[start..]).is_err_and(|error| error.error_len().is_none());
            if !is_partial {
                break;
            }
        }
        Ok(text.len() > start)
    }

    fn characters(&mut self, name: &[u8], mut count: usize) -> Outcome {
        let mut text = Vec::new();
        while count > 0 && self.character(&mut text)? {
            count -= 1;
        }
        let is_short = count > 0 || text.is_empty();
        self.store_keys(name, text)?;
        Ok(is_short.into())
    }

    fn yes_or_no(&mut self, name: &[u8]) -> Outcome {
        let mut answer = Vec::new();
        let answered = self.character(&mut answer)?;
        let is_yes = answer.eq_ignore_ascii_case(b"y");
        self.store_keys(name, if is_yes { "y" } else { "n" }.into())?;
        Ok(if answered { (!is_yes).into() } else { NO_ANSWER })
    }

    fn line(&mut self, names: &[BString], raw: bool) -> Outcome {
        let mut line = Line::default();
        let complete = match &self.input {
            Input::Buffer(entry) if !self.call.has(b'A') => {
                let is_there = entry.len() > 0;
                self.read_entry(&mut line, names.len(), raw)?;
                is_there
            }
            _ => self.read_line(&mut line, raw)?,
        };
        let mut fields = Fields::new(&line, self.shell.state.ifs(), self.charset);
        for (index, name) in names.iter().enumerate() {
            let value = if self.call.has(b'A') {
                Assigned::Array(fields.by_ref().inspect(|field| self.echo(field)).collect())
            } else {
                let field =
                    if index + 1 == names.len() { fields.rest() } else { fields.next().unwrap_or_default() };
                self.echo(&field);
                Assigned::Scalar(field)
            };
            self.store(name, value)?;
        }
        Ok((!complete).into())
    }

    /// `-z`. The last of the names takes all the rest of the entry, if its field starts in the first line.
    fn read_entry(&mut self, line: &mut Line, names: usize, raw: bool) -> Result<(), Failure> {
        let mut goes_on = self.read_line(line, raw)?
            && Fields::new(line, self.shell.state.ifs(), self.charset).nth(names - 1).is_some();
        while goes_on {
            line.bytes.extend(self.delimiter());
            goes_on = self.read_line(line, raw)?;
        }
        Ok(())
    }

    fn delimiter(&self) -> Vec<u8> {
        match self.call.value(b'd') {
            Some(text) if text.is_empty() => vec![0],
            Some(text) => text[..self.charset.offset(text, 1)].into(),
            None => vec![b'\n'],
        }
    }

    /// Appends to `line`. False if the input ended before the delimiter.
    fn read_line(&mut self, line: &mut Line, raw: bool) -> Result<bool, Failure> {
        let (delimiter, mut after_backslash) = (self.delimiter(), false);
        loop {
            if let Input::Descriptor(number) = self.input
                && let (&[end], false) = (&delimiter[..], after_backslash)
            {
                self.shell.hasten_long_line(number, [end, b'\\'], &mut line.bytes);
            }
            let start = line.bytes.len();
            if !self.character(&mut line.bytes)? {
                return Ok(false);
            }
            let (read, escaped) = (&line.bytes[start..], std::mem::take(&mut after_backslash));
            if read.ends_with(&delimiter) {
                line.bytes.truncate(line.bytes.len() - delimiter.len());
                if !escaped {
                    return Ok(true);
                }
            } else if escaped {
                line.escaped.push(start);
            } else if read == b"\\" && !raw {
                line.bytes.pop();
                after_backslash = true;
            }
        }
    }

    fn store_keys(&mut self, name: &[u8], keys: Vec<u8>) -> Result<(), Failure> {
        if self.call.has(b'e') || self.call.has(b'E') {
            self.call.output.extend_from_slice(&keys);
        }
        self.store(name, Assigned::Scalar(keys.into()))
    }

    fn echo(&mut self, field: &[u8]) {
        if self.call.has(b'e') || self.call.has(b'E') {
            self.call.print_line(field);
        }
    }

    fn store(&mut self, name: &[u8], value: Assigned) -> Result<(), Failure> {
        if self.call.has(b'e') { Ok(()) } else { Ok(self.shell.expander().assign_to(name, value, false)?) }
    }
}
