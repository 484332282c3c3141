//! `limit`, `unlimit` and `ulimit`.

mod ulimit;

use bstr::{BString, ByteSlice};

pub use self::ulimit::ulimit;
use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    os::{
        descriptor, gate,
        resources::{Bounds, Kind, UNLIMITED, Unit},
        users,
    },
};

/// The limits that a child would get.
fn bounds(shell: &Shell, kind: Kind) -> Bounds {
    let pending = shell.process.limits_for_children.iter().find(|(other, _)| *other == kind);
    pending.map_or_else(|| kind.get(), |(_, bounds)| *bounds)
}

fn shown_bound(shell: &Shell, kind: Kind, hard: bool) -> u64 {
    if hard { bounds(shell, kind).hard } else { bounds(shell, kind).soft }
}

fn set_for_children(shell: &mut Shell, kind: Kind, new: Bounds) {
    shell.process.limits_for_children.retain(|(other, _)| *other != kind);
    shell.process.limits_for_children.push((kind, new));
}

fn set_for_shell(shell: &mut Shell, kind: Kind) -> Result<(), Failure> {
    let new = bounds(shell, kind);
    gate::pass()?;
    shell.process.limits_for_children.retain(|(other, _)| *other != kind);
    kind.set(new).map_err(|error| Failure::about("setrlimit failed", descriptor::describe(&error)))
}

/// A lower hard limit takes the soft one down with it.
fn with_hard(kind: Kind, old: Bounds, hard: u64) -> Result<Bounds, Failure> {
    if hard > kind.get().hard && users::effective_user() != 0 {
        return Err(Failure::new("can't raise hard limits"));
    }
    Ok(Bounds { soft: old.soft.min(hard), hard })
}

fn by_number(number: u64) -> Result<Kind, Failure> {
    Kind::all()
        .into_iter()
        .find(|kind| kind.number() == number)
        .ok_or_else(|| Failure::new("can't read limit: invalid argument"))
}

/// The digits that start `text`; 0 if there are none.
fn leading_number(text: &[u8]) -> u64 {
    crate::pattern::leading_number(text).0.unwrap_or(0)
}

/// A limit that cannot be set is reported, and the others are still tried. Gives the status.
fn carry_on(shell: &mut Shell, call: &mut Call, outcome: Result<(), Failure>) -> Outcome {
    match outcome {
        Err(Failure::Message { text, status }) => {
            shell.complain(call, text);
            Ok(status)
        }
        other => other.map(|()| 0),
    }
}

fn by_name(word: &BString) -> Result<Kind, Failure> {
    if word.first().is_some_and(u8::is_ascii_digit) {
        return by_number(leading_number(word));
    }
    match Kind::all().into_iter().filter(|kind| kind.name.as_bytes().starts_with(word)).collect::<Vec<_>>()[..]
    {
        [kind] => Ok(kind),
        [] => Err(Failure::about("no such resource", word)),
        _ => Err(Failure::about("ambiguous resource specification", word)),
    }
}

pub fn limit(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (arguments, hard) = (std::mem::take(&mut call.arguments), call.has(b'h'));
    if arguments.is_empty() {
        for kind in Kind::all() {
            match call.has(b's') {
                true => set_for_shell(shell, kind)?,
                false => call.print_line(limit_line(kind, shown_bound(shell, kind, hard))),
            }
        }
    }
    let mut status = 0;
    for pair in arguments.chunks(2) {
        let kind = by_name(&pair[0])?;
        let Some(amount) = pair.get(1) else {
            call.print_line(limit_line(kind, shown_bound(shell, kind, hard)));
            return Ok(0);
        };
        let outcome = set_limit(shell, call, kind, scaled(amount, kind.unit)?);
        status += carry_on(shell, call, outcome)?;
    }
    Ok(status)
}

fn set_limit(shell: &mut Shell, call: &Call, kind: Kind, value: u64) -> Result<(), Failure> {
    let old = bounds(shell, kind);
    let new = match call.has(b'h') {
        true => with_hard(kind, old, value)?,
        false if value > old.hard => return Err(Failure::new("limit exceeds hard limit")),
        false => Bounds { soft: value, ..old },
    };
    set_for_children(shell, kind, new);
    if call.has(b's') && !call.has(b'h') { set_for_shell(shell, kind) } else { Ok(()) }
}

fn limit_line(kind: Kind, value: u64) -> String {
    let amount = match kind.unit {
        _ if value == UNLIMITED => "unlimited".into(),
        Unit::Seconds => format!("{}:{:02}:{:02}", value / 3600, value / 60 % 60, value % 60),
        Unit::Plain(suffix) => format!("{value}{suffix}"),
        _ if value >= 1 << 20 => format!("{}MB", value >> 20),
        _ => format!("{}kB", value >> 10),
    };
    format!("{:16}{amount}", kind.name)
}

/// An amount such as `8m` or `1:30`, in the system's unit.
fn scaled(word: &BString, unit: Unit) -> Result<u64, Failure> {
    if word == "unlimited" {
        return Ok(UNLIMITED);
    }
    let (digits, suffix) = word.split_at(word.find_not_byteset("0123456789").unwrap_or(word.len()));
    let (factor, extra) = match (unit, suffix.to_ascii_lowercase().as_slice()) {
        (Unit::Plain(_), _) if digits.is_empty() => return Err(Failure::new("limit must be a number")),
        (Unit::Plain(_), _) | (Unit::Seconds, []) => (1, 0),
        (Unit::Seconds, b"h") => (3600, 0),
        (Unit::Seconds, b"m") => (60, 0),
        (Unit::Seconds, [b':', seconds @ ..]) => (60, leading_number(seconds)),
        (Unit::Blocks | Unit::Kilobytes, b"" | b"k") => (1 << 10, 0),
        (Unit::Blocks | Unit::Kilobytes, b"m") => (1 << 20, 0),
        (Unit::Blocks | Unit::Kilobytes, b"g") => (1 << 30, 0),
        _ => return Err(Failure::about("unknown scaling factor", suffix)),
    };
    Ok(leading_number(digits).saturating_mul(factor).saturating_add(extra))
}

/// The status counts the limits that could not be removed.
pub fn unlimit(shell: &mut Shell, call: &mut Call) -> Outcome {
    let kinds: Vec<_> = match call.arguments.is_empty() {
        true => Kind::all().into_iter().map(Ok).collect(),
        false => call.arguments.iter().map(by_name).collect(),
    };
    let mut status = 0;
    for kind in kinds {
        let outcome = remove_limit(shell, call, kind?);
        status += carry_on(shell, call, outcome)?;
    }
    Ok(status)
}

fn remove_limit(shell: &mut Shell, call: &Call, kind: Kind) -> Result<(), Failure> {
    let old = bounds(shell, kind);
    let new = if call.has(b'h') { without_hard(kind, old)? } else { Bounds { soft: old.hard, ..old } };
    set_for_children(shell, kind, new);
    if call.has(b's') { set_for_shell(shell, kind) } else { Ok(()) }
}

fn without_hard(kind: Kind, old: Bounds) -> Result<Bounds, Failure> {
    with_hard(kind, old, UNLIMITED).map_err(|_| Failure::new("can't remove hard limits"))
}
