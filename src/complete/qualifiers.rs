//! What can follow a parenthesis in a glob: qualifiers with their arguments, and globbing flags.

use super::{
    Answer,
    letters::{self, candidate, delimited_length, entries, list, reminder},
    scan::Modified,
    search::Search,
};
use crate::{explain::reference::Entry, options::Opt, os::users, state::compctl::Flags};

const QUALIFIERS: &str = "Glob qualifiers";

/// What a list of qualifiers needs next.
enum Next<'a> {
    Qualifier,
    SortKey,
    /// Or a comparison, if there is no unit.
    Unit(&'static str),
    Comparison,
    ArgumentOf(&'a [u8]),
    /// The qualifier `u`, `g` or `+`, and what is typed after it.
    NameFor(u8, &'a [u8]),
    Modifiers(&'a [u8]),
}

fn skip(text: &[u8], accepts: impl Fn(&u8) -> bool) -> &[u8] {
    &text[text.iter().take_while(|byte| accepts(byte)).count()..]
}

fn next_in(mut rest: &[u8]) -> Next<'_> {
    while !rest.is_empty() {
        rest = match after_qualifier(rest) {
            Ok(after) => after,
            Err(next) => return next,
        };
    }
    Next::Qualifier
}

/// Reads one qualifier, or says what it still needs.
fn after_qualifier(text: &[u8]) -> Result<&[u8], Next<'_>> {
    let (key, after) = text.split_at(1);
    let unfinished = Next::ArgumentOf(key);
    match (key[0], after) {
        (b':', _) => Err(Next::Modifiers(text)),
        (b'o' | b'O', []) => Err(Next::SortKey),
        (b'o' | b'O', [b'e' | b'+', ..]) => Ok(after),
        (b'o' | b'O', [_, rest @ ..]) | (b'%', [b'b' | b'c', rest @ ..]) => Ok(rest),
        (b'L', []) => Err(Next::Unit("Units of size")),
        (b'a' | b'm' | b'c', []) => Err(Next::Unit("Units of age")),
        (b'L' | b'a' | b'm' | b'c' | b'l', _) => match skip(after, u8::is_ascii_alphabetic) {
            [] => Err(Next::Comparison),
            [b'+' | b'-'] => Err(unfinished),
            [_, digits @ ..] => Ok(skip(digits, u8::is_ascii_digit)),
        },
        (b'd' | b'Y' | b'f', []) => Err(unfinished),
        (b'd' | b'Y' | b'u' | b'g', [b'0'..=b'9', ..]) => Ok(skip(after, u8::is_ascii_digit)),
        (b'f', [b'0'..=b'7' | b'=' | b'+' | b'-' | b'?', rest @ ..]) => {
            Ok(skip(rest, |byte| byte.is_ascii_digit() || *byte == b'?'))
        }
        (b'u' | b'g', _) => {
            delimited_length(after).map(|end| &after[end..]).ok_or(Next::NameFor(key[0], after))
        }
        (b'e' | b'f' | b'P', _) => delimited_length(after).map(|end| &after[end..]).ok_or(unfinished),
        (b'[', _) => delimited_length(text).map(|end| &text[end..]).ok_or(unfinished),
        (b'+', _) => match &after[super::scan::name_length(after)..] {
            [] => Err(Next::NameFor(b'+', after)),
            rest => Ok(rest),
        },
        _ => Ok(after),
    }
}

fn qualifier(entry: Entry) -> super::Candidate {
    match entry.key {
        "e" => candidate(&entry, "e:'|':"),
        "P" => candidate(&entry, "P:|:"),
        "[" => candidate(&entry, "[|]"),
        key => candidate(&entry, key),
    }
}

/// Sort keys and units are listed under their qualifier's letter, which is already typed.
fn second_letters(group: &str) -> impl Iterator<Item = super::Candidate> {
    entries(group).map(|entry| candidate(&entry, if entry.key == "oe" { "e:'|':" } else { &entry.key[1..] }))
}

fn comparisons() -> impl Iterator<Item = super::Candidate> {
    entries("Comparisons").map(|entry| candidate(&entry, entry.key))
}

fn globbing_flags(typed: &[u8]) -> Answer {
    match typed {
        [.., key @ (b'a' | b'c')] => reminder("Globbing flags", &[*key]),
        _ => list("Globbing flags", entries("Globbing flags").map(|entry| candidate(&entry, entry.key))),
    }
}

impl Search<'_> {
    /// `start` is after the parenthesis.
    pub(super) fn group(&mut self, start: usize) -> Answer {
        let typed = &self.line[start..self.cursor];
        let mut answer = match typed {
            [b'#', b'q', qualifiers @ ..] => self.qualifiers(qualifiers),
            [b'#', flags @ ..] => globbing_flags(flags).at(self.cursor),
            _ if start == self.place.word.start + 1 => return Answer::default(),
            _ if typed.contains(&b'|') && !typed.contains(&b'\'') => return Answer::default(),
            _ => self.qualifiers(typed),
        };
        let (option, what) = match typed {
            [b'#', ..] => (Opt::ExtendedGlob, "(#…)"),
            _ => (Opt::BareGlobQual, "A list of qualifiers without #q"),
        };
        if !self.state().on(option) {
            answer.warnings.push(format!("{what} needs setopt {}, which is off.", option.listed_name()));
        }
        answer
    }

    fn qualifiers(&mut self, typed: &[u8]) -> Answer {
        let answer = match next_in(typed) {
            Next::Qualifier => list(QUALIFIERS, entries(QUALIFIERS).map(qualifier)),
            Next::SortKey => list("Sort keys", second_letters("Sort keys")),
            Next::Unit(group) => list(group, second_letters(group).chain(comparisons())),
            Next::Comparison => list("Comparisons", comparisons()),
            Next::ArgumentOf(key) => reminder(QUALIFIERS, key),
            Next::NameFor(key, typed) => return self.names_in_qualifier(key, typed),
            Next::Modifiers(typed) => letters::modifiers(typed, Modified::Glob),
        };
        answer.at(self.cursor)
    }

    fn names_in_qualifier(&mut self, key: u8, typed: &[u8]) -> Answer {
        let (title, names): (_, Vec<bstr::BString>) = match key {
            b'u' => ("Users", users::all_homes().into_iter().map(|(name, _)| name).collect()),
            b'g' => ("Your groups", users::own_groups().into_iter().map(|(name, _)| name.into()).collect()),
            _ => ("Functions", self.state().functions.keys().cloned().collect()),
        };
        let (opener, closer) = match typed.first() {
            _ if key == b'+' => (Vec::new(), Vec::new()),
            Some(b'[') => (b"[".into(), b"]".into()),
            Some(b'{') => (b"{".into(), b"}".into()),
            Some(b'<') => (b"<".into(), b">".into()),
            Some(&delimiter) => (vec![delimiter], vec![delimiter]),
            None => (b":".into(), b":".into()),
        };
        let names: Vec<_> = names.into_iter().map(|name| (name, String::new())).collect();
        let flags = Flags::default().with(b'P', opener).with(b'S', closer);
        self.choose(self.cursor - typed.len()..self.cursor, &flags, &names, title)
    }
}
