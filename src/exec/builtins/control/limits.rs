//! `limit`, `unlimit` and `ulimit`.

use bstr::{BString, ByteSlice};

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

#[derive(Clone, Copy, Default)]
struct Which {
    soft: bool,
    hard: bool,
}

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

fn by_name(word: &BString) -> Result<Kind, Failure> {
    if let Ok(number) = word.to_str_lossy().parse() {
        return by_number(number);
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
    for pair in arguments.chunks(2) {
        let kind = by_name(&pair[0])?;
        let Some(amount) = pair.get(1) else {
            call.print_line(limit_line(kind, shown_bound(shell, kind, hard)));
            break;
        };
        let (value, old) = (scaled(amount, kind.unit)?, bounds(shell, kind));
        let new = match hard {
            true => with_hard(kind, old, value)?,
            false if value > old.hard => return Err(Failure::new("limit exceeds hard limit")),
            false => Bounds { soft: value, ..old },
        };
        set_for_children(shell, kind, new);
        if call.has(b's') {
            set_for_shell(shell, kind)?;
        }
    }
    Ok(0)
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
    let number = |digits: &[u8]| digits.to_str_lossy().parse::<u64>().unwrap_or(0);
    let (digits, suffix) = word.split_at(word.find_not_byteset("0123456789").unwrap_or(word.len()));
    let (factor, extra) = match (unit, suffix.to_ascii_lowercase().as_slice()) {
        (Unit::Plain(_), _) | (Unit::Seconds, []) => (1, 0),
        (Unit::Seconds, b"h") => (3600, 0),
        (Unit::Seconds, b"m") => (60, 0),
        (Unit::Seconds, [b':', seconds @ ..]) => (60, number(seconds)),
        (Unit::Blocks | Unit::Kilobytes, b"" | b"k") => (1 << 10, 0),
        (Unit::Blocks | Unit::Kilobytes, b"m") => (1 << 20, 0),
        (Unit::Blocks | Unit::Kilobytes, b"g") => (1 << 30, 0),
        _ => return Err(Failure::about("unknown scaling factor", suffix)),
    };
    Ok(number(digits).saturating_mul(factor).saturating_add(extra))
}

pub fn unlimit(shell: &mut Shell, call: &mut Call) -> Outcome {
    let kinds = if call.arguments.is_empty() {
        Kind::all()
    } else {
        call.arguments.iter().map(by_name).collect::<Result<_, _>>()?
    };
    for kind in kinds {
        let old = bounds(shell, kind);
        let new = match call.has(b'h') {
            true => with_hard(kind, old, UNLIMITED).map_err(|_| Failure::new("can't remove hard limits"))?,
            false => Bounds { soft: old.hard, ..old },
        };
        set_for_children(shell, kind, new);
        if call.has(b's') {
            set_for_shell(shell, kind)?;
        }
    }
    Ok(0)
}

fn unit_size(kind: Kind) -> u64 {
    match kind.unit {
        Unit::Blocks => 512,
        Unit::Kilobytes => 1024,
        _ => 1,
    }
}

type Words = std::vec::IntoIter<BString>;

pub fn ulimit(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (mut words, mut which, mut asked) =
        (std::mem::take(&mut call.arguments).into_iter(), Which::default(), Vec::new());
    let mut has_set = false;
    while let Some(word) = words.next() {
        match word.strip_prefix(b"-") {
            Some([]) => return Err(Failure::new("missing option letter")),
            Some(letters) => read_letters(letters, &mut words, &mut which, &mut asked)?,
            None if asked.len() >= Kind::all().len() => {
                return Err(Failure::new("no arguments allowed after -a"));
            }
            None => {
                set_ulimit(shell, asked.pop().map_or_else(|| by_letter(b'f'), Ok)?, &word, which)?;
                has_set = true;
            }
        }
    }
    if asked.is_empty() && !has_set {
        asked.push(by_letter(b'f')?);
    }
    for kind in Kind::all().into_iter().filter(|kind| asked.contains(kind)) {
        let value = shown_bound(shell, kind, which.hard && !which.soft);
        let amount =
            if value == UNLIMITED { "unlimited".into() } else { (value / unit_size(kind)).to_string() };
        let flag = if kind.letter == b'N' {
            format!("-N {:2}", kind.number())
        } else {
            format!("-{}", char::from(kind.letter))
        };
        call.print_line(if asked.len() > 1 {
            format!("{:36}{amount}", format!("{flag}: {}", kind.description))
        } else {
            amount
        });
    }
    Ok(0)
}

fn by_letter(letter: u8) -> Result<Kind, Failure> {
    Kind::all()
        .into_iter()
        .find(|kind| kind.letter == letter)
        .ok_or_else(|| Failure::about("bad option", [b'-', letter]))
}

fn read_letters(
    letters: &[u8],
    words: &mut Words,
    which: &mut Which,
    asked: &mut Vec<Kind>,
) -> Result<(), Failure> {
    for (at, &letter) in letters.iter().enumerate() {
        match letter {
            b'H' => which.hard = true,
            b'S' => which.soft = true,
            b'a' => asked.extend(Kind::all()),
            b'N' => {
                let word = Some(BString::from(&letters[at + 1..]))
                    .filter(|attached| !attached.is_empty())
                    .or_else(|| words.next());
                let word = word.ok_or_else(|| Failure::new("number required after -N"))?;
                asked.push(by_number(
                    word.to_str_lossy().parse().map_err(|_| Failure::about("invalid number", &word))?,
                )?);
                break;
            }
            _ => asked.push(by_letter(letter)?),
        }
    }
    Ok(())
}

fn set_ulimit(shell: &mut Shell, kind: Kind, amount: &BString, which: Which) -> Result<(), Failure> {
    let mut new = bounds(shell, kind);
    let value = match amount.as_slice() {
        b"unlimited" => {
            if which.hard {
                UNLIMITED
            } else {
                new.hard
            }
        }
        b"hard" => new.hard,
        _ => amount
            .to_str_lossy()
            .parse::<u64>()
            .map_err(|_| Failure::about("invalid number", amount))?
            .saturating_mul(unit_size(kind)),
    };
    if which.hard {
        new = with_hard(kind, new, value)?;
    }
    if which.soft || !which.hard {
        if value > new.hard && users::effective_user() != 0 {
            return Err(Failure::new("value exceeds hard limit"));
        }
        new = Bounds { soft: value, hard: new.hard.max(value) };
    }
    set_for_children(shell, kind, new);
    set_for_shell(shell, kind)
}
