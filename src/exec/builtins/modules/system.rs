//! zsh/system: opening, reading, writing and seeking by single system calls.

use std::{io, time::Duration};

use bstr::{BString, ByteSlice};

use super::{assign_number, assign_text, expect_arguments, octal, target, waiting};
use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
        descriptors::bad_descriptor,
    },
    limits,
    os::{
        descriptor, gate,
        low_level::{self, Flags},
        system,
    },
    text::Text,
};

const BLOCK: i32 = 8192;

/// The statuses of `sysread`; the others have only the first.
const SYSTEM_ERROR: i32 = 2;
const COPY_FAILED: i32 = 3;
const TIMED_OUT: i32 = 4;
const END_OF_FILE: i32 = 5;

/// The system's errors are not printed, but left in `$ERRNO`.
fn quietly(status: i32, error: io::Error) -> Outcome {
    let Some(number) = error.raw_os_error() else { return Err(error.into()) };
    system::set_last_error(number);
    Ok(status)
}

fn number_after(call: &Call, letter: u8) -> Result<Option<i32>, Failure> {
    let read = |text: &BString| {
        let number =
            text.to_str().ok().and_then(|text| text.parse().ok()).filter(|&number: &i32| number >= 0);
        number.ok_or_else(|| Failure::about("integer expected", text))
    };
    call.value(letter).map(read).transpose()
}

pub fn syserror(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 0..=1)?;
    let target = target(call.value(b'e'))?;
    let number = match call.arguments.first().map(|word| word.to_str_lossy()) {
        None if gate::is_closed() => return Err(gate::held().into()),
        None => Some(system::last_error()),
        Some(word) => word.parse().ok().or_else(|| {
            low_level::error_names()
                .into_iter()
                .zip(1..)
                .find(|(name, _)| *name == word)
                .map(|(_, number)| number)
        }),
    };
    let Some(number) = number else { return Ok(2) };
    let mut message = call.value(b'p').cloned().unwrap_or_default();
    message.extend(low_level::error_text(number).bytes());
    match target {
        Some(target) => assign_text(shell, &target, message)?,
        None => shell.print_error_text(&[message.as_slice(), b"\n"].concat()),
    }
    Ok(0)
}

fn open_option(word: &[u8]) -> Result<Flags, Failure> {
    let name = word.to_ascii_lowercase();
    let flags = match name.strip_prefix(b"o_").unwrap_or(&name) {
        b"cloexec" => Some(Flags::O_CLOEXEC),
        b"creat" | b"create" => Some(Flags::O_CREAT),
        b"excl" => Some(Flags::O_CREAT | Flags::O_EXCL),
        b"noatime" => low_level::NO_ACCESS_TIME,
        b"nofollow" => Some(Flags::O_NOFOLLOW),
        b"nonblock" => Some(Flags::O_NONBLOCK),
        b"sync" => Some(Flags::O_SYNC),
        b"trunc" | b"truncate" => Some(Flags::O_TRUNC),
        _ => None,
    };
    flags.ok_or_else(|| Failure::about("unsupported option", word))
}

fn open_flags(call: &Call) -> Result<Flags, Failure> {
    let mut flags = match (call.has(b'r'), call.has(b'w') || call.has(b'a')) {
        (true, true) => Flags::O_RDWR,
        (false, true) => Flags::O_WRONLY,
        (_, false) => Flags::O_RDONLY,
    };
    flags.set(Flags::O_APPEND, call.has(b'a'));
    let mut options = call.value(b'o').into_iter().flat_map(|list| list.split_str(","));
    options.try_fold(flags, |flags, word| Ok(flags | open_option(word)?))
}

pub fn sysopen(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 1..=1)?;
    let name = target(call.value(b'u'))?.ok_or_else(|| Failure::new("file descriptor not specified"))?;
    let (path, flags) = (&call.arguments[0], open_flags(call)?);
    let mode = |text: &BString| octal(text).ok_or_else(|| Failure::new(format!("invalid mode {text}")));
    let permissions = call.value(b'm').map_or(Ok(0o666), mode)?;
    let mut file = Text::literal(path.as_slice());
    file.unknown = !call.known;
    let handle = shell.open_with(&file, flags, permissions, &call.span).map_err(|error| {
        match error.raw_os_error() {
            Some(_) => Failure::about(&format!("can't open file {path}"), descriptor::describe(&error)),
            None => error.into(),
        }
    })?;
    let number = match *name.as_slice() {
        [digit @ b'0'..=b'9'] => i32::from(digit - b'0'),
        _ => shell.publish(handle.try_clone()?),
    };
    if number < descriptor::FIRST_PRIVATE {
        shell.install(number, Some(&handle))?;
    } else {
        assign_number(shell, Some(&name), number.into())?;
    }
    if flags.contains(Flags::O_CLOEXEC) && shell.is_real() {
        descriptor::withhold_from_programs(number);
    }
    Ok(0)
}

pub fn sysread(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 0..=1)?;
    let (input, copy) = (number_after(call, b'i')?.unwrap_or(0), number_after(call, b'o')?);
    let most = limits::BYTES.most().min(number_after(call, b's')?.unwrap_or(BLOCK) as usize);
    let (count, name) = (target(call.value(b'c'))?, target(call.arguments.first())?);
    let bytes = match read_in_time(shell, call, input, most)? {
        Ok(Some(bytes)) => bytes,
        Ok(None) => return Ok(TIMED_OUT),
        // The read has been noted as unknown, and so is all that is assigned below.
        Err(error) if gate::was_held(&error) => Text::placeholder(call.span.text()).into_bytes().into(),
        Err(error) => {
            assign_number(shell, count.as_ref(), -1)?;
            return quietly(SYSTEM_ERROR, error);
        }
    };
    assign_number(shell, count.as_ref(), bytes.len() as i64)?;
    let status = if bytes.is_empty() { END_OF_FILE } else { 0 };
    match (copy.map(|copy| write(shell, copy, &bytes)), name) {
        (None, name) => {
            assign_text(shell, name.as_ref().map_or(b"REPLY", |name| name), bytes).map(|()| status)
        }
        (Some(Ok(())), _) => Ok(status),
        (Some(Err(error)), name) => {
            name.map_or(Ok(()), |name| assign_text(shell, &name, bytes))?;
            quietly(COPY_FAILED, error)
        }
    }
}

/// Nothing if the time of `-t` passes first.
fn read_in_time(
    shell: &mut Shell,
    call: &Call,
    input: i32,
    most: usize,
) -> Result<io::Result<Option<Vec<u8>>>, Failure> {
    if shell.is_private(input) {
        return Ok(Err(bad_descriptor()));
    }
    if let Some(timeout) = call.value(b't') {
        let seconds = shell.expander().evaluate(timeout)?.to_float();
        let longest = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        match waiting::wait(shell, &[vec![input], Vec::new(), Vec::new()], longest) {
            Ok(None) => return Ok(Ok(None)),
            Err(error) if !gate::was_held(&error) => return Ok(Err(error)),
            _ => {}
        }
    }
    Ok(shell.read_once(input, most, &call.span).map(Some))
}

fn write(shell: &mut Shell, output: i32, bytes: &[u8]) -> io::Result<()> {
    if shell.is_private(output) { Err(bad_descriptor()) } else { shell.write(output, bytes) }
}

pub fn syswrite(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 1..=1)?;
    let (output, count) = (number_after(call, b'o')?.unwrap_or(1), target(call.value(b'c'))?);
    let mut written = 0;
    // A pipe that does not block takes a piece of this size whole or not at all, which keeps the count true.
    let outcome = call.arguments[0]
        .chunks(libc::PIPE_BUF)
        .try_for_each(|piece| write(shell, output, piece).map(|()| written += piece.len() as i64));
    assign_number(shell, count.as_ref(), written)?;
    outcome.map_or_else(|error| quietly(SYSTEM_ERROR, error), |()| Ok(0))
}

pub fn sysseek(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 1..=1)?;
    let number = number_after(call, b'u')?.unwrap_or(0);
    let whence = match call.value(b'w').map(|word| word.to_ascii_lowercase()).as_deref() {
        None | Some(b"start" | b"0") => libc::SEEK_SET,
        Some(b"current" | b"1") => libc::SEEK_CUR,
        Some(b"end" | b"2") => libc::SEEK_END,
        Some(other) => return Err(Failure::about("unknown argument to -w", other)),
    };
    let offset = shell.expander().integer(&call.arguments[0])?;
    shell.seek(number, offset, whence).map_or_else(|error| quietly(SYSTEM_ERROR, error), |()| Ok(0))
}
