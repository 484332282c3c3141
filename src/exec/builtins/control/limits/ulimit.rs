//! `ulimit`.

use std::iter::Peekable;

use bstr::{BString, ByteSlice};

use super::{bounds, by_number, set_for_children, set_for_shell, shown_bound, with_hard, without_hard};
use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    os::{
        resources::{Bounds, Kind, UNLIMITED, Unit},
        users,
    },
};

type Words = Peekable<std::vec::IntoIter<BString>>;

/// zsh notes the limits to show in a mask of this many bits, so `ulimit -N 99` shows number 3.
const MASK_BITS: u64 = 32;

#[derive(Default)]
struct Request {
    soft: bool,
    hard: bool,
    all: bool,
    /// The numbers of the limits to show at the end.
    shown: Vec<u64>,
}

/// Each step is a word of flags, an amount, or both.
pub fn ulimit(shell: &mut Shell, call: &mut Call) -> Outcome {
    let mut words = call.take_operands().into_iter().peekable();
    let (mut request, mut status) = (Request::default(), 0);
    let file_size = by_letter(b'f')?;
    loop {
        let named = match words.next_if(|word| word.starts_with(b"-")) {
            Some(flags) => request.read_flags(&flags[1..], &mut words)?,
            None => None,
        };
        match words.next_if(|word| !word.starts_with(b"-")) {
            Some(_) if request.all => return Err(Failure::new("no arguments allowed after -a")),
            Some(amount) => {
                let kind = by_number(named.unwrap_or(file_size))?;
                let outcome = request.set(shell, kind, request.value(kind, &amount)?);
                status += super::carry_on(shell, call, outcome)?;
            }
            None => {
                let is_bare = words.peek().is_none() && request.shown.is_empty();
                request.shown.extend(named.or(is_bare.then_some(file_size)));
            }
        }
        if words.peek().is_none() {
            return request.show(shell, call).map(|()| status);
        }
    }
}

impl Request {
    fn sets_soft(&self) -> bool {
        self.soft || !self.hard
    }

    /// Gives the last limit that `letters` name, to which an amount would apply.
    fn read_flags(&mut self, letters: &[u8], words: &mut Words) -> Result<Option<u64>, Failure> {
        if letters.is_empty() {
            return Err(Failure::new("missing option letter"));
        }
        let mut named = None;
        for (at, &letter) in letters.iter().enumerate() {
            let number = match letter {
                b'H' | b'S' => {
                    (self.hard, self.soft) = (self.hard || letter == b'H', self.soft || letter == b'S');
                    continue;
                }
                b'a' if self.shown.is_empty() => {
                    (self.all, self.shown) = (true, Kind::all().into_iter().map(Kind::number).collect());
                    continue;
                }
                b'a' => return Err(Failure::new("no limits allowed with -a")),
                b'N' => read_number(&letters[at + 1..], words)?,
                _ => by_letter(letter)?,
            };
            if self.all {
                return Err(Failure::new("no limits allowed with -a"));
            }
            self.shown.extend(named.replace(number));
            if letter == b'N' {
                break;
            }
        }
        Ok(named)
    }

    fn value(&self, kind: Kind, amount: &BString) -> Result<u64, Failure> {
        match amount.as_slice() {
            b"unlimited" if self.hard => Ok(UNLIMITED),
            b"unlimited" | b"hard" => Ok(kind.get().hard),
            digits if digits.iter().all(u8::is_ascii_digit) => {
                Ok(super::leading_number(digits).saturating_mul(unit_size(kind)))
            }
            _ => Err(Failure::about("invalid number", amount)),
        }
    }

    /// A hard limit alone applies only to children, unless it is removed.
    fn set(&self, shell: &mut Shell, kind: Kind, value: u64) -> Result<(), Failure> {
        let mut new = match bounds(shell, kind) {
            old if !self.hard => old,
            old if value == UNLIMITED => without_hard(kind, old)?,
            old => with_hard(kind, old, value)?,
        };
        if self.sets_soft() {
            if value > new.hard && value > kind.get().hard && users::effective_user() != 0 {
                return Err(Failure::new("value exceeds hard limit"));
            }
            new = Bounds { soft: value, hard: new.hard.max(value) };
        }
        set_for_children(shell, kind, new);
        if self.sets_soft() || value == UNLIMITED { set_for_shell(shell, kind) } else { Ok(()) }
    }

    fn show(&self, shell: &Shell, call: &mut Call) -> Result<(), Failure> {
        let mut numbers: Vec<u64> = self.shown.iter().map(|number| number % MASK_BITS).collect();
        numbers.sort_unstable();
        numbers.dedup();
        for number in numbers {
            let kind = by_number(number)?;
            let amount = match shown_bound(shell, kind, self.hard && !self.soft) {
                UNLIMITED => "unlimited".into(),
                value => (value / unit_size(kind)).to_string(),
            };
            call.print_line(if self.shown.len() > 1 {
                format!("{:36}{amount}", label(kind))
            } else {
                amount
            });
        }
        Ok(())
    }
}

fn label(kind: Kind) -> String {
    match kind.letter {
        b'N' => format!("-N {:2}: {}", kind.number(), kind.description),
        letter => format!("-{}: {}", char::from(letter), kind.description),
    }
}

fn unit_size(kind: Kind) -> u64 {
    match kind.unit {
        Unit::Blocks => 512,
        Unit::Kilobytes => 1024,
        _ => 1,
    }
}

fn by_letter(letter: u8) -> Result<u64, Failure> {
    let kind = Kind::all().into_iter().find(|kind| kind.letter == letter);
    kind.map(Kind::number).ok_or_else(|| Failure::about("bad option", [b'-', letter]))
}

/// The value of `-N`.
fn read_number(attached: &[u8], words: &mut Words) -> Result<u64, Failure> {
    let word = if attached.is_empty() { words.next() } else { Some(attached.into()) };
    let word = word.ok_or_else(|| Failure::new("number required after -N"))?;
    word.to_str_lossy().parse().map_err(|_| Failure::about("invalid number", &word))
}
