//! `umask`, `times` and `sched`.

use std::time::Duration;

use bstr::{BString, ByteSlice};

use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    os::{
        process::Usage,
        resources,
        time::{Calendar, Moment},
    },
    state::ScheduledEvent as Event,
};

const CLASSES: [(u8, u32); 3] = [(b'u', 0o700), (b'g', 0o070), (b'o', 0o007)];
const PERMISSIONS: [(u8, u32); 3] = [(b'r', 0o444), (b'w', 0o222), (b'x', 0o111)];
const DAY: i64 = 24 * 3600;

pub fn umask(_: &mut Shell, call: &mut Call) -> Outcome {
    let mask = resources::creation_mask();
    match call.arguments.as_slice() {
        [] if call.has(b'S') => call.print_line(symbolic(!mask)),
        [] => call.print_line(format!("{}{mask:03o}", if mask & 0o700 == 0 { "" } else { "0" })),
        [word] if word.first().is_some_and(u8::is_ascii_digit) => {
            resources::set_creation_mask(
                u32::from_str_radix(&word.to_str_lossy(), 8).map_err(|_| Failure::new("bad umask"))? & 0o777,
            );
        }
        [word] => {
            let allowed = word.split_inclusive(|&byte| byte == b',').try_fold(!mask, apply_clause)?;
            if word.is_empty() || word.ends_with(b",") {
                return Err(Failure::new("bad umask"));
            }
            resources::set_creation_mask(!allowed & 0o777);
        }
        _ => return Err(Failure::new("too many arguments")),
    }
    Ok(0)
}

fn symbolic(allowed: u32) -> Vec<u8> {
    let letters = |class: u32| {
        PERMISSIONS.into_iter().filter(move |(_, bits)| allowed & class & bits != 0).map(|(letter, _)| letter)
    };
    bstr::join(
        ",",
        CLASSES.map(|(name, class)| [name, b'='].into_iter().chain(letters(class)).collect::<Vec<_>>()),
    )
}

/// Applies a clause such as `go-w,` to the permissions that are `allowed`.
fn apply_clause(allowed: u32, clause: &[u8]) -> Result<u32, Failure> {
    let (who, rest) = clause.split_at(clause.find_not_byteset("ugoa").unwrap_or(clause.len()));
    let is_named = |name: &u8| who.is_empty() || who.contains(&b'a') || who.contains(name);
    let classes: u32 = CLASSES.iter().filter(|(name, _)| is_named(name)).map(|(_, class)| class).sum();
    let (&operator, letters) = rest.split_first().ok_or_else(|| Failure::new("bad umask"))?;
    if !b"+-=".contains(&operator) {
        return Err(Failure::about("bad symbolic mode operator", [operator]));
    }
    let bits = letters.strip_suffix(b",").unwrap_or(letters).iter().try_fold(0, |bits, letter| {
        let known = PERMISSIONS.iter().find(|(name, _)| name == letter);
        known
            .map(|(_, more)| bits | (more & classes))
            .ok_or_else(|| Failure::about("bad symbolic mode permission", [*letter]))
    })?;
    Ok(match operator {
        b'+' => allowed | bits,
        b'-' => allowed & !bits,
        _ => allowed & !classes | bits,
    })
}

pub fn times(_: &mut Shell, call: &mut Call) -> Outcome {
    if !call.take_operands().is_empty() {
        return Err(Failure::new("too many arguments"));
    }
    let shown = |time: Duration| {
        format!("{}m{}.{:02}s", time.as_secs() / 60, time.as_secs() % 60, time.subsec_millis() / 10)
    };
    for usage in [Usage::of_shell(), Usage::of_children()] {
        call.print_line(format!("{} {}", shown(usage.user), shown(usage.system)));
    }
    Ok(0)
}

fn now() -> i64 {
    Moment::now().seconds
}

pub fn sched(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (arguments, mut clears_prompt) = (call.take_operands(), false);
    let mut words = arguments.as_slice();
    while let [flag, rest @ ..] = words
        && let Some(letters) = flag.strip_prefix(b"-")
    {
        words = rest;
        match letters {
            [b'0'..=b'9', ..] => return cancel(shell, letters),
            b"-" => break,
            b"o" => clears_prompt = true,
            [] => return Err(Failure::new("option expected")),
            [letter, ..] => return Err(Failure::about("bad option", [b'-', *letter])),
        }
    }
    match words {
        [] => shell
            .state
            .scheduled
            .iter()
            .enumerate()
            .for_each(|(index, event)| call.print_line(listing(shell, index + 1, event))),
        [_] => return Err(Failure::new("not enough arguments")),
        [time, code @ ..] => {
            let due = due_time(shell, time).ok_or_else(|| Failure::new("bad time specifier"))?;
            let events = &mut shell.state.scheduled;
            events.insert(
                events.partition_point(|event| event.due <= due),
                Event { due, code: bstr::join(" ", code).into(), clears_prompt },
            );
        }
    }
    Ok(0)
}

fn cancel(shell: &mut Shell, number: &[u8]) -> Outcome {
    match number.to_str_lossy().parse::<usize>().unwrap_or(0) {
        0 => return Err(Failure::new("usage for delete: sched -<item#>.")),
        number if number > shell.state.scheduled.len() => return Err(Failure::new("not that many entries")),
        number => shell.state.scheduled.remove(number - 1),
    };
    Ok(0)
}

fn listing(shell: &Shell, number: usize, event: &Event) -> Vec<u8> {
    let time = shell
        .state
        .format_time(b"%a %b %e %k:%M:%S", Moment { seconds: event.due, ..Moment::now() })
        .unwrap_or_default();
    let flags = [("-o ", event.clears_prompt), ("-- ", event.code.starts_with(b"-"))];
    let flags: String = flags.into_iter().filter(|(_, applies)| *applies).map(|(flag, _)| flag).collect();
    [format!("{number:3} ").as_bytes(), &time, b" ", flags.as_bytes(), &event.code].concat()
}

/// `+seconds`, `+hh:mm[:ss]`, the next `hh:mm[:ss][am|pm]`, or seconds since the epoch.
fn due_time(shell: &Shell, word: &BString) -> Option<i64> {
    let text = word.to_str().ok()?.to_ascii_lowercase();
    let (digits, half) = text.split_at(text.find(['a', 'p']).unwrap_or(text.len()));
    let parts: Vec<i64> = digits
        .trim_start_matches('+')
        .split(':')
        .map(|part| part.parse::<u32>().ok().map(i64::from))
        .collect::<Option<_>>()?;
    let seconds = match parts[..] {
        [seconds] if half.is_empty() => seconds,
        [hours, minutes] => hours * 3600 + minutes * 60,
        [hours, minutes, seconds] => hours * 3600 + minutes * 60 + seconds,
        _ => return None,
    };
    match (text.starts_with('+'), parts.len()) {
        (true, _) => half.is_empty().then(|| now() + seconds),
        (false, 1) => Some(seconds),
        (false, _) => {
            let today = shell.state.in_time_zone(|zone| Calendar::at(now(), zone))?;
            let midnight = now() - i64::from(today.hour() * 3600 + today.minute() * 60) - now() % 60;
            let due = midnight + seconds + if half.starts_with('p') { DAY / 2 } else { 0 };
            Some(if due < now() { due + DAY } else { due })
        }
    }
}
