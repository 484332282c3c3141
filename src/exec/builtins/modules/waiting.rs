//! `zselect`, and the wait for descriptors that `sysread` and `zsystem flock` share with it.

use std::{
    collections::BTreeMap,
    io,
    time::{Duration, Instant},
};

use bstr::{BString, ByteSlice};

use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome, io::is_target},
    },
    expand::assign::Assigned,
    os::{
        descriptor, gate,
        low_level::{self, Watched},
    },
    state::{Assoc, Value},
    trace::execute::Hold,
};

/// How often a wait looks for signals and for jobs that have ended.
const GLANCE: Duration = Duration::from_millis(50);
/// In the order of [`Watched`].
const KINDS: [u8; 3] = *b"rwe";

/// The descriptors that are ready, or nothing after `longest`. Traps run meanwhile.
pub fn wait(shell: &mut Shell, watched: &Watched, longest: Duration) -> io::Result<Option<Watched>> {
    let start = Instant::now();
    loop {
        let left = longest.saturating_sub(start.elapsed());
        match low_level::select(watched, left.min(GLANCE)) {
            Ok(ready) if ready.iter().any(|numbers| !numbers.is_empty()) => return Ok(Some(ready)),
            Ok(_) if left <= GLANCE => return Ok(None),
            Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(error),
            _ if shell.has_signals_to_heed() && !shell.carries_on_after_signals() => {
                return Err(io::ErrorKind::Interrupted.into());
            }
            _ => shell.jobs.collect_all(),
        }
    }
}

/// Lists a wait that a preview has skipped. Meanwhile the clock moves on, and other processes may change files.
pub fn hold(shell: &mut Shell, call: &Call) {
    shell.hold(&call.span, Hold::Builtin(call.name.into()));
    shell.state.taint.course().note_program(call.name.as_bytes());
}

#[derive(Default)]
struct Request {
    watched: Watched,
    timeout: Option<Duration>,
    target: Option<BString>,
    as_table: bool,
}

/// The digits at the start of `text`, and the rest.
fn leading_number(text: &[u8]) -> Option<(u64, &[u8])> {
    let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    (!digits.is_empty()).then(|| (digits.to_str_lossy().parse().unwrap_or(u64::MAX), rest))
}

impl Request {
    fn read(words: &[BString]) -> Result<Self, Failure> {
        let (mut request, mut kind, mut words) = (Self::default(), 0, words.iter());
        while let Some(word) = words.next() {
            let Some(mut rest) = word.strip_prefix(b"-") else {
                request.watch(kind, word)?;
                continue;
            };
            while let Some(place) = rest.first().and_then(|letter| KINDS.find_byte(*letter)) {
                (kind, rest) = (place, &rest[1..]);
            }
            match rest {
                [] => {}
                [letter @ (b'a' | b'A' | b't'), value @ ..] => {
                    let value =
                        if value.is_empty() { words.next().map(|next| next.as_slice()) } else { Some(value) };
                    let missing =
                        || Failure::new(format!("argument expected after -{}", char::from(*letter)));
                    request.set(*letter, value.ok_or_else(missing)?)?;
                }
                number => request.watch(kind, number)?,
            }
        }
        Ok(request)
    }

    fn watch(&mut self, kind: usize, word: &[u8]) -> Result<(), Failure> {
        match leading_number(word) {
            Some((number, [])) => self.watched[kind].push(number.try_into().unwrap_or(i32::MAX)),
            Some((_, rest)) => return Err(Failure::about("garbage after file descriptor", rest)),
            None => return Err(Failure::about("expecting file descriptor", word)),
        }
        Ok(())
    }

    fn set(&mut self, letter: u8, value: &[u8]) -> Result<(), Failure> {
        match (letter, leading_number(value)) {
            (b't', Some((hundredths, []))) => {
                self.timeout = Some(Duration::from_millis(hundredths.saturating_mul(10)))
            }
            (b't', Some((_, rest))) => return Err(Failure::about("garbage after -t argument", rest)),
            (b't', None) => return Err(Failure::new("number expected after -t")),
            (_, None) if is_target(value) => {
                (self.target, self.as_table) = (Some(value.into()), letter == b'A')
            }
            _ => return Err(Failure::about("invalid array name", value)),
        }
        Ok(())
    }
}

pub fn zselect(shell: &mut Shell, call: &mut Call) -> Outcome {
    let request = Request::read(&call.take_operands())?;
    let mut ready = match wait(shell, &request.watched, request.timeout.unwrap_or(Duration::MAX)) {
        Ok(Some(ready)) => ready,
        Ok(None) => return Ok(1),
        // With nothing to watch it is a way to sleep, and always fails.
        Err(error) if gate::was_held(&error) && request.watched.iter().all(Vec::is_empty) => {
            hold(shell, call);
            return Ok(1);
        }
        Err(error) if error.raw_os_error().is_none() => return Err(error.into()),
        Err(error) => return Err(Failure::about("error on select", descriptor::describe(&error))),
    };
    for numbers in &mut ready {
        numbers.sort_unstable();
        numbers.dedup();
    }
    let target = request.target.unwrap_or_else(|| "reply".into());
    match request.as_table {
        true => shell.state.set(&target.to_str_lossy(), Value::Assoc(as_table(&ready).into()))?,
        false => shell.expander().assign_to(&target, Assigned::Array(as_arguments(&ready)), false)?,
    }
    Ok(0)
}

fn as_arguments(ready: &Watched) -> Vec<BString> {
    let kinds = KINDS.into_iter().zip(ready).filter(|(_, numbers)| !numbers.is_empty());
    let words = |(letter, numbers): (u8, &Vec<i32>)| {
        let numbers: Vec<_> = numbers.iter().map(|number| number.to_string().into()).collect();
        [vec![BString::from([b'-', letter])], numbers].concat()
    };
    kinds.flat_map(words).collect()
}

fn as_table(ready: &Watched) -> Assoc {
    let mut letters = BTreeMap::<i32, BString>::new();
    for (letter, numbers) in KINDS.into_iter().zip(ready) {
        numbers.iter().for_each(|&number| letters.entry(number).or_default().push(letter));
    }
    let mut table = Assoc::default();
    letters.into_iter().for_each(|(number, letters)| table.insert(number.to_string().into(), letters));
    table
}
