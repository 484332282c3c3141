//! Reading one list of qualifiers.

use std::ops::Range;

use bstr::{BString, ByteSlice};

use super::{Placed, Qualifiers, closing, mode};
use crate::{
    error::{Error, Result},
    expand::Expander,
    options::Opt,
    os::{listing::Kind, users},
    pattern::leading_number,
    text::Text,
    trace::glob::{Qualifier, Relation, SortBy, SortKey, Test, Threshold, Time},
};

const MOST_SORT_KEYS: usize = 12;
const DAY: i64 = 86_400;
const AGE_UNITS: &[(u8, i64)] =
    &[(b'M', 30 * DAY), (b'w', 7 * DAY), (b'd', DAY), (b'h', 3600), (b'm', 60), (b's', 1)];
const SIZE_UNITS: &[(u8, i64)] =
    &[(b'p', 512), (b'k', 1 << 10), (b'm', 1 << 20), (b'g', 1 << 30), (b't', 1 << 40)];

struct Reader<'a> {
    rest: &'a [u8],
    /// The offset in the word at which `rest` ends.
    end: usize,
    /// The offset of the qualifier that is being read.
    start: usize,
    negated: bool,
    follows_links: bool,
}

pub fn read_list(
    shell: &mut Expander,
    text: &Text,
    inside: Range<usize>,
    into: &mut Qualifiers,
) -> Result<()> {
    let (start, end) = (inside.start, inside.end);
    let mut reader = Reader { rest: &text.bytes()[inside], end, start, negated: false, follows_links: false };
    let (mut alternatives, mut first_test) = (Vec::new(), into.tests.len());
    while let Some(letter) = reader.begin_qualifier() {
        match letter {
            b':' => {
                into.modifiers.push(reader.start..end);
                break;
            }
            b',' => {
                alternatives.extend(Some(first_test..into.tests.len()).filter(|tests| !tests.is_empty()));
                (first_test, reader.negated, reader.follows_links) = (into.tests.len(), false, false);
            }
            b'[' => into.range = Some(reader.range(shell).map(|range| reader.placed(range))?),
            _ => reader.qualifier(letter, into)?,
        }
    }
    // After a final comma this is empty, and so passes every file.
    alternatives.push(first_test..into.tests.len());
    into.lists.push(alternatives);
    Ok(())
}

impl<'a> Reader<'a> {
    fn begin_qualifier(&mut self) -> Option<u8> {
        self.start = self.end - self.rest.len();
        self.take(Some)
    }

    /// Takes the next byte if it means something.
    fn take<T>(&mut self, meaning: impl FnOnce(u8) -> Option<T>) -> Option<T> {
        let (&first, rest) = self.rest.split_first()?;
        meaning(first).inspect(|_| self.rest = rest)
    }

    fn placed<T>(&self, value: T) -> Placed<T> {
        Placed { value, source: self.start..self.end - self.rest.len() }
    }

    fn qualifier(&mut self, letter: u8, into: &mut Qualifiers) -> Result<()> {
        let on = !self.negated;
        match letter {
            b'^' => self.negated ^= true,
            b'-' => self.follows_links ^= true,
            b'N' => into.null_glob = on,
            b'D' => into.dots = on,
            b'n' => into.numeric = on,
            b'M' | b'T' => {
                *(if letter == b'M' { &mut into.marks.directories } else { &mut into.marks.types }) = on;
                into.marks.follow_links = if on { self.follows_links } else { into.marks.follow_links };
            }
            b'Y' if on => {
                into.most = usize::try_from(self.number()?).ok().filter(|&most| most > 0);
                into.most_source = self.placed(()).source;
            }
            b'Y' => into.most = None,
            b'o' | b'O' => self.sort_key((letter == b'O') == on, &mut into.sort)?,
            b'P' => {
                let word = self.string()?;
                (if on { &mut into.before } else { &mut into.after }).push(self.placed(word));
            }
            _ => {
                let (test, negated, follows_links) = (self.test(letter)?, self.negated, self.follows_links);
                into.tests.push(self.placed(Qualifier { test, negated, follows_links }));
            }
        }
        Ok(())
    }

    fn test(&mut self, letter: u8) -> Result<Test> {
        Ok(match letter {
            b'/' => Test::Kind(Kind::Directory),
            b'.' => Test::Kind(Kind::File),
            b'@' => Test::Kind(Kind::Link),
            b'=' => Test::Kind(Kind::Socket),
            b'p' => Test::Kind(Kind::Pipe),
            b'%' => self.take(device_kind).map_or(Test::Device, Test::Kind),
            b'F' => Test::FullDirectory,
            b'*' => Test::Executable,
            b'f' => self.mode()?,
            b'e' | b'+' => Test::Code(self.code(letter)?),
            b'd' => Test::OnDevice(self.number()?.unsigned_abs()),
            b'l' => Test::Links(self.threshold(1)?),
            b'U' => Test::Owner(users::effective_user()),
            b'G' => Test::Group(users::effective_group()),
            b'u' | b'g' => self.owner(letter)?,
            b'L' => {
                let unit = self.take(|unit| unit_of(unit.to_ascii_lowercase(), SIZE_UNITS));
                Test::Size(self.threshold(unit.unwrap_or(1))?)
            }
            _ => match (time_of(letter), permission(letter)) {
                (Some(time), _) => {
                    let unit = self.take(|unit| unit_of(unit, AGE_UNITS));
                    Test::Age(time, self.threshold(unit.unwrap_or(DAY))?)
                }
                (None, Some(set)) => Test::Mode { set, clear: 0 },
                (None, None) => return Err(misread(Error::about("unknown file attribute", [letter]))),
            },
        })
    }

    fn number(&mut self) -> Result<i64> {
        let (number, rest) = leading_number(self.rest);
        self.rest = rest;
        Ok(number.ok_or_else(|| misread(Error::new("number expected")))?.try_into().unwrap_or(i64::MAX))
    }

    fn threshold(&mut self, unit: i64) -> Result<Threshold> {
        let relation = self.take(|sign| match sign {
            b'-' => Some(Relation::Below),
            b'+' => Some(Relation::Above),
            _ => None,
        });
        Ok(Threshold { relation: relation.unwrap_or(Relation::Exactly), amount: self.number()?, unit })
    }

    fn mode(&mut self) -> Result<Test> {
        let (test, rest) = mode::read(self.rest).ok_or_else(|| {
            Error::new("invalid mode specification").because(
                "`f` takes octal digits, as in `f644`, or a list between delimiters, as in `f:u+x,o-w:`.",
            )
        })?;
        self.rest = rest;
        Ok(test)
    }

    fn owner(&mut self, letter: u8) -> Result<Test> {
        let test = if letter == b'u' { Test::Owner } else { Test::Group };
        if self.rest.first().is_some_and(u8::is_ascii_digit) {
            return Ok(test(self.number()? as u32));
        }
        let missing = || Error::new(format!("missing delimiter for '{}' glob qualifier", char::from(letter)));
        let name = self.delimited().ok_or_else(|| misread(missing()))?;
        let id = match letter {
            b'u' => {
                users::user_id(name).ok_or_else(|| Error::new([b"unknown username '", name, b"'"].concat()))
            }
            _ => users::group_id(name).ok_or_else(|| Error::new("unknown group")),
        };
        id.map(test).map_err(|error| error.because("The system knows nobody of that name."))
    }

    /// The text between the next character and its partner.
    fn delimited(&mut self) -> Option<&'a [u8]> {
        let (opening, rest) = self.rest.split_at(bstr::decode_utf8(self.rest).1);
        let (inside, rest) = match opening {
            &[single] => rest.split_once_str(&[closing(single)])?,
            [] => return None,
            _ => rest.split_once_str(opening)?,
        };
        self.rest = rest;
        Some(inside)
    }

    fn string(&mut self) -> Result<BString> {
        self.delimited().map(BString::from).ok_or_else(|| misread(Error::new("missing end of string")))
    }

    /// The argument of `e` or `+`.
    fn code(&mut self, letter: u8) -> Result<BString> {
        if letter == b'e' {
            return self.string();
        }
        let is_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_' || !byte.is_ascii();
        let (name, rest) = self.rest.split_at(self.rest.iter().take_while(is_name).count());
        self.rest = rest;
        if name.is_empty() {
            Err(misread(Error::new("missing identifier after `+'")))
        } else {
            Ok(name.into())
        }
    }

    fn sort_key(&mut self, descending: bool, keys: &mut Vec<Placed<SortKey>>) -> Result<()> {
        if keys.len() == MOST_SORT_KEYS {
            return Err(
                Error::new("too many glob sort specifiers").because("A glob can have twelve sort keys.")
            );
        }
        let by = match self.take(Some) {
            Some(b'n') => SortBy::Name,
            Some(b'L') => SortBy::Size,
            Some(b'l') => SortBy::Links,
            Some(b'd') => SortBy::Depth,
            Some(b'N') => SortBy::Nothing,
            Some(letter @ (b'e' | b'+')) => SortBy::Code(self.code(letter)?),
            other => SortBy::Time(
                other.and_then(time_of).ok_or_else(|| misread(Error::new("unknown sort specifier")))?,
            ),
        };
        let follows_links =
            self.follows_links && matches!(by, SortBy::Size | SortBy::Links | SortBy::Time(_));
        let is_same = |old: &Placed<SortKey>| old.value.by == by && old.value.follows_links == follows_links;
        if !matches!(by, SortBy::Code(_)) && keys.iter().any(is_same) {
            return Err(
                Error::new("doubled sort specifier").because("The files are already sorted by this key.")
            );
        }
        keys.push(self.placed(SortKey { by, descending, follows_links }));
        Ok(())
    }

    /// `[first]` or `[first,last]`, counted from one.
    fn range(&mut self, shell: &mut Expander) -> Result<(i64, i64)> {
        let invalid =
            || Error::new("invalid subscript").because("A range of matches is `[n]` or `[first,last]`.");
        let (first, ending) = self.expression().ok_or_else(invalid)?;
        let last = match ending {
            b',' => Some(self.expression().filter(|(_, ending)| *ending == b']').ok_or_else(invalid)?.0),
            _ if matches!(first, b"*" | b"@") => return Ok((1, -1)),
            _ => None,
        };
        let first = position(shell, first)?;
        Ok((first, last.map_or(Ok(first), |last| position(shell, last))?))
    }

    /// The text up to a `,` or `]` outside any brackets, and which of the two it was.
    fn expression(&mut self) -> Option<(&'a [u8], u8)> {
        let mut depth = 0;
        let length = self.rest.iter().position(|byte| {
            let ends = depth == 0 && b",]".contains(byte);
            depth += i32::from(b"[(".contains(byte)) - i32::from(b"])".contains(byte));
            ends
        })?;
        let (expression, rest) = self.rest.split_at(length);
        self.rest = &rest[1..];
        Some((expression, rest[0]))
    }
}

fn position(shell: &mut Expander, expression: &[u8]) -> Result<i64> {
    if expression.is_empty() {
        return Err(
            Error::new("bad math expression: empty string").because("A range of matches needs a number.")
        );
    }
    let expression = match expression.find_byteset(b"$`") {
        Some(_) => shell.substitute_in(expression, None)?,
        None => expression.into(),
    };
    let position = shell.integer(&expression)?;
    Ok(position.saturating_add((position >= 0 && shell.on(Opt::KshArrays)).into()))
}

/// Most such errors come from parentheses that were not meant as qualifiers at all.
fn misread(error: Error) -> Error {
    error.because("Parentheses at the end of a word hold glob qualifiers, and these do not read as such; quote them if they are text.")
}

fn unit_of(letter: u8, units: &[(u8, i64)]) -> Option<i64> {
    units.iter().find(|(name, _)| *name == letter).map(|&(_, unit)| unit)
}

fn device_kind(letter: u8) -> Option<Kind> {
    match letter {
        b'b' => Some(Kind::BlockDevice),
        b'c' => Some(Kind::CharacterDevice),
        _ => None,
    }
}

fn time_of(letter: u8) -> Option<Time> {
    match letter {
        b'a' => Some(Time::Accessed),
        b'm' => Some(Time::Modified),
        b'c' => Some(Time::Changed),
        _ => None,
    }
}

/// The letters name the twelve bits of a mode, from setuid down to execution by anyone.
fn permission(letter: u8) -> Option<u32> {
    memchr::memchr(letter, b"sStrwxAIERWX").map(|index| 0o4000 >> index)
}
