//! `zsystem`, whose one job is to lock files.

use std::{
    io,
    os::fd::OwnedFd,
    time::{Duration, Instant},
};

use bstr::BString;

use super::{ANY, assign_number, expect_arguments, waiting};
use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    os::{
        descriptor, gate,
        low_level::{self, Flags},
    },
};

const LONGEST_TIMEOUT: f64 = ((1 << 30) - 1) as f64;
/// How often to try without a timeout, where zsh lets the kernel wake it.
const RETRY: Duration = Duration::from_millis(10);

pub fn zsystem(shell: &mut Shell, call: &mut Call) -> Outcome {
    call.skip_end_of_flags();
    expect_arguments(call, 1..=ANY)?;
    let misuse =
        |problem: &str| Failure::Message { text: format!("supports: {problem}").into(), status: 255 };
    match (call.arguments[0].as_slice(), &call.arguments[1..]) {
        (b"flock", words) => flock(shell, call, words),
        (b"supports", []) => Err(misuse("not enough arguments")),
        (b"supports", [name]) => Ok(i32::from(name != "flock" && name != "supports")),
        (b"supports", _) => Err(misuse("too many arguments")),
        (other, _) => Err(Failure::about("unknown subcommand", other)),
    }
}

#[derive(Default)]
struct Request {
    outlives_exec: bool,
    is_shared: bool,
    unlocks: bool,
    target: Option<BString>,
    timeout: Option<Duration>,
    interval: Option<Duration>,
}

fn refusal(problem: impl std::fmt::Display) -> Failure {
    Failure::new(format!("flock: {problem}"))
}

impl Request {
    /// Gives the one operand too.
    fn read<'a>(shell: &mut Shell, words: &'a [BString]) -> Result<(Self, &'a BString), Failure> {
        let (mut request, mut words) = (Self::default(), words.iter().peekable());
        while let Some(word) =
            words.next_if(|word| word.starts_with(b"-")).filter(|word| *word != "--" && *word != "-")
        {
            for (place, &letter) in word.iter().enumerate().skip(1) {
                match letter {
                    b'e' => request.outlives_exec = true,
                    b'r' => request.is_shared = true,
                    b'u' => request.unlocks = true,
                    b'f' | b'i' | b't' => {
                        let attached =
                            Some(BString::from(&word[place + 1..])).filter(|rest| !rest.is_empty());
                        request.set(shell, letter, attached.or_else(|| words.next().cloned()))?;
                        break;
                    }
                    _ => return Err(refusal(format_args!("unknown option: {}", char::from(letter)))),
                }
            }
        }
        match (words.next(), words.next()) {
            (Some(operand), None) => Ok((request, operand)),
            (None, _) => Err(refusal("not enough arguments")),
            _ => Err(refusal("too many arguments")),
        }
    }

    fn set(&mut self, shell: &mut Shell, letter: u8, value: Option<BString>) -> Result<(), Failure> {
        let Some(value) = value else {
            let wanted = match letter {
                b'f' => "variable name",
                b'i' => "numeric retry interval",
                _ => "numeric timeout",
            };
            return Err(refusal(format_args!("option {} requires a {wanted}", char::from(letter))));
        };
        if letter == b'f' {
            self.target = Some(value);
            return Ok(());
        }
        let seconds = shell.expander().evaluate(&value)?.to_float();
        let time = Duration::try_from_secs_f64(seconds).ok();
        match letter {
            b't' if seconds <= LONGEST_TIMEOUT => self.timeout = time,
            b't' => return Err(refusal(format_args!("invalid timeout value: '{value}'"))),
            _ if time.is_some_and(|time| !time.is_zero()) => self.interval = time,
            _ => return Err(refusal(format_args!("invalid interval value: '{value}'"))),
        }
        Ok(())
    }
}

fn flock(shell: &mut Shell, call: &Call, words: &[BString]) -> Outcome {
    let (request, operand) = Request::read(shell, words)?;
    if gate::is_closed() {
        waiting::hold(shell, call);
        // Its status and descriptor become unknown.
        shell.state.taint.note_unknown_number();
        return assign_number(shell, request.target.as_ref(), descriptor::FIRST_PRIVATE.into()).map(|()| 0);
    } else if request.unlocks {
        return unlock(shell, operand);
    }
    let failed = |what: String, error: io::Error| match error.raw_os_error() {
        Some(_) => Failure::about(&format!("failed to {what}"), descriptor::describe(&error)),
        None => error.into(),
    };
    let file =
        descriptor::open_with(operand, if request.is_shared { Flags::O_RDONLY } else { Flags::O_RDWR }, 0)
            .map_err(|error| failed(format!("open {operand} for writing"), error))?;
    if !lock(shell, &file, &request).map_err(|error| failed(format!("lock file {operand}"), error))? {
        return Ok(2);
    }
    let number = shell.publish(file.into());
    if !request.outlives_exec {
        descriptor::withhold_from_programs(number);
    }
    shell.descriptors.locks.insert(number);
    assign_number(shell, request.target.as_ref(), number.into()).map(|()| 0)
}

/// False if the time has run out.
fn lock(shell: &mut Shell, file: &OwnedFd, request: &Request) -> io::Result<bool> {
    let start = Instant::now();
    loop {
        let Err(error) = low_level::try_lock(file, request.is_shared) else { return Ok(true) };
        let is_taken = matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES));
        let pause = match request.timeout.map(|timeout| timeout.saturating_sub(start.elapsed())) {
            _ if !is_taken || request.timeout == Some(Duration::ZERO) => return Err(error),
            Some(Duration::ZERO) => return Ok(false),
            Some(left) => left.min(request.interval.unwrap_or(Duration::from_secs(1))),
            None => RETRY,
        };
        waiting::wait(shell, &Default::default(), pause)?;
    }
}

fn unlock(shell: &mut Shell, expression: &BString) -> Outcome {
    let number = shell.expander().integer(expression)?;
    let locked = i32::try_from(number).ok().filter(|number| shell.descriptors.locks.contains(number));
    shell.close(
        locked.ok_or_else(|| refusal(format_args!("file descriptor {number} not in use for locking")))?,
    );
    Ok(0)
}
