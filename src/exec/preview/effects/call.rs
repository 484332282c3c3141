//! Reading the arguments of the programs whose effects are known.

use bstr::ByteSlice;

use crate::trace::Item;

/// Programs that run their arguments, each with its short options that take a value and those that do not.
/// With any other option, such as one for another directory, the command is not read.
#[rustfmt::skip]
const WRAPPERS: [(&str, &str, &str); 6] = [
    ("sudo", "CghpTUu", "AEHnS"), ("doas", "u", "n"), ("env", "u", "i"), ("nice", "n", ""), ("nohup", "", ""),
    ("timeout", "ks", "v"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Remove,
    RemoveDirectory,
    MakeDirectory,
    Touch,
    /// Changes a mode or an owner.
    Permit,
    Move,
    Copy,
    Link,
    Install,
    Tee,
    Truncate,
    Shred,
    Sed,
    Dd,
}

/// Each with its short options that take a value.
#[rustfmt::skip]
const PROGRAMS: [(&str, Tool, &str); 18] = [
    ("rm", Tool::Remove, ""), ("unlink", Tool::Remove, ""), ("rmdir", Tool::RemoveDirectory, ""),
    ("mkdir", Tool::MakeDirectory, "m"), ("touch", Tool::Touch, "drt"), ("mkfifo", Tool::Touch, "m"),
    ("chmod", Tool::Permit, ""), ("chown", Tool::Permit, ""), ("chgrp", Tool::Permit, ""),
    ("mv", Tool::Move, "St"), ("cp", Tool::Copy, "St"), ("ln", Tool::Link, "St"), ("install", Tool::Install, "Stgmo"),
    ("tee", Tool::Tee, ""), ("truncate", Tool::Truncate, "rs"), ("shred", Tool::Shred, "ns"),
    ("sed", Tool::Sed, "efl"), ("dd", Tool::Dd, ""),
];

/// Long options as their short ones. With any other, the program's effects are not known.
#[rustfmt::skip]
const LONG: [(&str, u8); 27] = [
    ("recursive", b'R'), ("archive", b'a'), ("append", b'a'), ("force", b'f'), ("no-clobber", b'n'),
    ("target-directory", b't'), ("no-target-directory", b'T'), ("suffix", b'S'), ("size", b's'),
    ("in-place", b'i'), ("interactive", b'i'), ("expression", b'e'), ("file", b'f'), ("mode", b'm'),
    ("owner", b'o'), ("group", b'g'), ("symbolic", b's'), ("verbose", b'v'), ("preserve", b'v'),
    ("preserve-root", b'v'), ("no-preserve-root", b'v'), ("regexp-extended", b'E'), ("no-create", b'c'),
    ("directory", b'd'), ("dir", b'd'), ("update", b'u'), ("backup", b'b'),
];

pub struct Call<'a> {
    pub program: &'static str,
    pub tool: Tool,
    /// It runs as another user, whose rights are not known.
    pub is_privileged: bool,
    letters: Vec<u8>,
    values: Vec<(u8, Item)>,
    pub operands: Vec<&'a Item>,
}

pub fn last_part(path: &[u8]) -> &[u8] {
    path.rsplit_str("/").find(|part| !part.is_empty()).unwrap_or_default()
}

impl<'a> Call<'a> {
    /// Fails with the name of a program whose effects are not known.
    pub fn of(all: &'a [Item]) -> Result<Self, &'a [u8]> {
        let words = unwrapped(all);
        let name = words.first().or(all.first()).map_or(&[][..], |name| last_part(&name.bytes));
        // Homebrew puts a `g` before the names of GNU's programs.
        let is_it = |known: &str| [Some(name), name.strip_prefix(b"g")].contains(&Some(known.as_bytes()));
        let &(program, tool, valued) = PROGRAMS.iter().find(|(known, ..)| is_it(known)).ok_or(name)?;
        let is_privileged =
            all[..all.len() - words.len()].iter().any(|word| word.bytes == "sudo" || word.bytes == "doas");
        let (letters, values, operands) = Default::default();
        let mut call = Self { program, tool, is_privileged, letters, values, operands };
        let mut rest = words.iter().skip(1);
        while let Some(word) = rest.next() {
            match word.bytes.as_slice() {
                b"--" => call.operands.extend(rest.by_ref()),
                // The mode of `chmod -x file` looks like an option.
                [b'-', b'r' | b'w' | b'x' | b'X' | b's' | b't', ..] if program == "chmod" => {
                    call.operands.push(word)
                }
                [b'-', b'-', long @ ..] => call.take_long(long, word, valued, &mut rest).ok_or(name)?,
                [b'-', short @ ..] if !short.is_empty() => call.take_short(short, word, valued, &mut rest),
                _ => call.operands.push(word),
            }
        }
        Ok(call)
    }

    fn take_long(
        &mut self,
        option: &[u8],
        word: &Item,
        valued: &str,
        rest: &mut impl Iterator<Item = &'a Item>,
    ) -> Option<()> {
        let (name, value) =
            option.split_once_str("=").map_or((option, None), |(name, value)| (name, Some(value)));
        let letter = match name {
            b"parents" if matches!(self.tool, Tool::MakeDirectory | Tool::RemoveDirectory) => b'p',
            _ => LONG.iter().find(|(known, _)| known.as_bytes() == name)?.1,
        };
        // Such values choose other behaviour.
        if value.is_some() && b"ub".contains(&letter) {
            return None;
        }
        self.letters.push(letter);
        self.take_value(letter, value, word, valued, rest);
        Some(())
    }

    fn take_short(
        &mut self,
        option: &[u8],
        word: &Item,
        valued: &str,
        rest: &mut impl Iterator<Item = &'a Item>,
    ) {
        // The suffix of `sed -i.bak` is a value that cannot stand in a word of its own.
        let enders = [valued, if self.tool == Tool::Sed { "i" } else { "" }].concat();
        let (letters, value) = option.split_at(option.find_byteset(enders).map_or(option.len(), |at| at + 1));
        self.letters.extend(letters);
        self.take_value(
            letters[letters.len() - 1],
            Some(value).filter(|it| !it.is_empty()),
            word,
            valued,
            rest,
        );
    }

    fn take_value(
        &mut self,
        letter: u8,
        attached: Option<&[u8]>,
        word: &Item,
        valued: &str,
        rest: &mut impl Iterator<Item = &'a Item>,
    ) {
        let attached = attached.map(|bytes| word.with_bytes(bytes));
        let value = attached.or_else(|| valued.as_bytes().contains(&letter).then(|| rest.next().cloned())?);
        self.values.extend(value.map(|value| (letter, value)));
    }

    pub fn has(&self, letters: &str) -> bool {
        self.letters.find_byteset(letters).is_some()
    }

    /// Of options that override each other, the one that counts.
    pub fn last_of(&self, letters: &str) -> Option<u8> {
        self.letters.rfind_byteset(letters).map(|at| self.letters[at])
    }

    pub fn value(&self, letter: u8) -> Option<&Item> {
        self.values.iter().rfind(|(own, _)| *own == letter).map(|(_, value)| value)
    }
}

fn unwrapped(words: &[Item]) -> &[Item] {
    let [name, rest @ ..] = words else { return words };
    let wrapper = WRAPPERS.iter().find(|(known, ..)| known.as_bytes() == last_part(&name.bytes));
    let Some(&(wrapper, valued, plain)) = wrapper else { return words };
    let mut at = 0;
    while let Some(word) = rest.get(at) {
        at += match word.bytes.as_slice() {
            [b'-', letter] if valued.as_bytes().contains(letter) => 2,
            [b'-', letter] if plain.as_bytes().contains(letter) || *letter == b'-' => 1,
            [b'-', ..] => return words,
            other if other.contains(&b'=') => 1,
            _ => break,
        };
    }
    // `timeout` has its duration first.
    unwrapped(rest.get(at + usize::from(wrapper == "timeout")..).unwrap_or_default())
}
