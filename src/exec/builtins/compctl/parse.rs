//! The arguments of `compctl`.

use bstr::{BString, ByteSlice};

use super::condition;
use crate::{
    complete::Matcher,
    exec::builtins::Failure,
    state::compctl::{Branch, Compctl, Definition, Flags, Onward},
};

/// The flags without an argument, in the order in which they are listed.
pub const LETTERS: &[u8] = b"fcqovbAIFpEjrzBRGudeNOZUnQmw/12";

/// The flags with one argument, and what the error calls a missing one.
const ARGUMENTS: [(&[u8], &str); 11] = [
    (b"k", "variable name"),
    (b"K", "function name"),
    (b"g", "glob pattern"),
    (b"s", "command string"),
    (b"PSXY", "string"),
    (b"W", "path"),
    (b"y", "function/variable"),
    (b"lh", "command name"),
    (b"t", "retry specification"),
    (b"JV", "group name"),
    (b"M", "matching specification"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    Command,
    Default,
    First,
}

#[derive(Default)]
pub struct Parsed {
    pub definition: Definition,
    pub names: Vec<BString>,
    pub specials: Vec<Special>,
    /// `-L`
    pub lists: bool,
    /// `-LM`
    pub lists_matchers: bool,
}

struct Parser<'a> {
    words: &'a [BString],
    parsed: Parsed,
    in_branch: bool,
    after_plus: bool,
}

type Result<T> = std::result::Result<T, Failure>;

impl Special {
    pub const ALL: [Self; 3] = [Self::Command, Self::Default, Self::First];

    pub fn definition(self, table: &Compctl) -> &Definition {
        match self {
            Self::Command => &table.command,
            Self::Default => &table.default,
            Self::First => &table.first,
        }
    }
}

pub fn parse(words: &[BString]) -> Result<Parsed> {
    let mut parser = Parser { words, parsed: Parsed::default(), in_branch: false, after_plus: false };
    let has_flags = words.first().is_some_and(|first| first.starts_with(b"-"));
    let definition = if has_flags { parser.definition()? } else { vec![Flags::default()] };
    if definition.last().is_some_and(|flags| flags.branches.is_empty()) {
        parser.skip("-");
    }
    Ok(Parsed { definition, names: parser.words.to_vec(), ..parser.parsed })
}

impl<'a> Parser<'a> {
    fn next_if(&mut self, accepts: impl Fn(&[u8]) -> bool) -> Option<&'a [u8]> {
        let (first, rest) = self.words.split_first().filter(|(first, _)| accepts(first))?;
        self.words = rest;
        Some(first)
    }

    fn next(&mut self) -> Option<&'a [u8]> {
        self.next_if(|_| true)
    }

    fn skip(&mut self, word: &str) -> bool {
        self.next_if(|next| next == word.as_bytes()).is_some()
    }

    fn definition(&mut self) -> Result<Definition> {
        let mut alternatives = vec![self.flags()?];
        while self.skip("+") {
            self.after_plus = true;
            let has_flags = self.words.first().is_some_and(|next| next.starts_with(b"-"));
            alternatives.push(self.flags()?);
            if !has_flags {
                break;
            }
        }
        Ok(alternatives)
    }

    fn flags(&mut self) -> Result<Flags> {
        let (mut flags, in_branch) = (Flags::default(), self.in_branch);
        let is_cluster = |word: &[u8]| word.len() > 1 && word[0] == b'-' && !(in_branch && word == b"--");
        while flags.branches.is_empty()
            && let Some(word) = self.next_if(is_cluster)
        {
            let mut rest = &word[1..];
            while let Some((&letter, after)) = rest.split_first() {
                rest = after;
                self.flag(letter, &mut rest, &mut flags)?;
            }
        }
        // Alone, `-e` is the default.
        if !flags.has(b'd') {
            flags.letters.remove(&b'e');
        }
        Ok(flags)
    }

    /// `rest` is what follows the letter in its word.
    fn flag(&mut self, letter: u8, rest: &mut &'a [u8], flags: &mut Flags) -> Result<()> {
        match letter {
            b'a' => flags.letters.extend(b"RG"),
            b'1' | b'2' => {
                flags.letters.retain(|other| !other.is_ascii_digit());
                flags.letters.insert(letter);
            }
            _ if LETTERS.contains(&letter) => _ = flags.letters.insert(letter),
            b'C' => self.special(Special::Command, "command completion (-C)")?,
            b'D' => self.special(Special::Default, "default completion (-D)")?,
            b'T' => self.special(Special::First, "first completion (-T)")?,
            b'L' if self.in_branch || self.after_plus => return Err(Failure::new("illegal use of -L flag")),
            b'L' => self.parsed.lists = true,
            b'M' if self.parsed.lists => self.parsed.lists_matchers = true,
            b'H' => flags.history = Some(self.history(rest)?),
            b'x' => (*rest, flags.branches) = (&[], self.branches()?),
            _ => {
                let known = ARGUMENTS.iter().find(|(letters, _)| letters.contains(&letter));
                let (_, what) = known.ok_or_else(|| Failure::about("bad option", [b'-', letter]))?;
                set_value(flags, letter, self.argument(letter, rest, what)?)?;
            }
        }
        Ok(())
    }

    fn special(&mut self, special: Special, name: &str) -> Result<()> {
        if self.in_branch || self.after_plus {
            return Err(Failure::new(format!("misplaced {name} flag")));
        }
        if !self.parsed.specials.contains(&special) {
            self.parsed.specials.push(special);
        }
        Ok(())
    }

    fn argument(&mut self, letter: u8, rest: &mut &'a [u8], what: &str) -> Result<&'a [u8]> {
        let found = if rest.is_empty() { self.next() } else { Some(std::mem::take(rest)) };
        found.ok_or_else(|| Failure::new(format!("{what} expected after -{}", char::from(letter))))
    }

    fn history(&mut self, rest: &mut &'a [u8]) -> Result<(usize, BString)> {
        let lines = usize::try_from(condition::number(self.argument(b'H', rest, "number")?)).unwrap_or(0);
        let pattern = self.next().ok_or_else(|| Failure::new("missing pattern after -H"))?;
        Ok((lines, if pattern == b"*" { BString::default() } else { pattern.into() }))
    }

    fn branches(&mut self) -> Result<Vec<Branch>> {
        if std::mem::replace(&mut self.in_branch, true) {
            return Err(Failure::new("recursive extended completion not allowed"));
        }
        let mut text = Some(self.next().ok_or_else(|| Failure::new("condition expected after -x"))?);
        let mut branches = Vec::new();
        while let Some(condition) = text {
            branches.push(Branch { condition: condition::parse(condition)?, definition: self.definition()? });
            text = if self.skip("-") { self.next() } else { None };
        }
        self.in_branch = false;
        let needs_no_names = self.words.is_empty() && !self.parsed.specials.is_empty();
        if self.skip("--") || needs_no_names {
            Ok(branches)
        } else {
            Err(Failure::new("missing command names"))
        }
    }
}

fn set_value(flags: &mut Flags, letter: u8, value: &[u8]) -> Result<()> {
    let slot = match letter {
        b't' => return onward(value).map(|onward| flags.onward = Some(onward)),
        b'M' => Matcher::parse(value).map(|_| letter).map_err(Failure::new)?,
        b'V' | b'Y' => {
            flags.letters.insert(letter);
            if letter == b'V' { b'J' } else { b'X' }
        }
        b'X' => {
            flags.letters.remove(&b'Y');
            letter
        }
        _ => letter,
    };
    flags.values.insert(slot, value.into());
    Ok(())
}

fn onward(text: &[u8]) -> Result<Onward> {
    let (first, rest) = text.split_at(text.len().min(1));
    match Onward::ALL.into_iter().find(|onward| [onward.letter()] == first) {
        Some(onward) if rest.is_empty() => Ok(onward),
        Some(_) => {
            Err(Failure::new(format!("too many retry specification characters: `{}'", rest.as_bstr())))
        }
        None => Err(Failure::new(format!("invalid retry specification character `{}'", first.as_bstr()))),
    }
}
