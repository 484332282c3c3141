//! Printing definitions, as `compctl` and `compctl -L` do.

use bstr::{BString, ByteVec};

use super::parse::{LETTERS, Special};
use crate::{
    options::Options,
    state::compctl::{Bracket, Definition, Flags, Test},
    text::quote::{self, Style},
};

pub struct Listing<'a> {
    /// `-L`
    pub as_commands: bool,
    pub options: &'a Options,
    pub output: &'a mut Vec<u8>,
}

impl Listing<'_> {
    /// The backslashes keep a name such as `a*` from being read back as a pattern.
    pub fn named(&mut self, name: &[u8], definition: &Definition) {
        let escaped =
            if name.is_empty() { Vec::new() } else { quote::quote(name, Style::Backslash, self.options) };
        self.pattern(&escaped, definition);
    }

    pub fn pattern(&mut self, pattern: &[u8], definition: &Definition) {
        let quoted = quote::quote(pattern, Style::Readable, self.options);
        self.output.push_str(if self.as_commands { &b"compctl"[..] } else { &quoted });
        self.definition(definition);
        if self.as_commands {
            self.output.push_str(if matches!(pattern, [b'-' | b'+', ..]) { " - " } else { " " });
            self.output.push_str(quoted);
        }
        self.output.push(b'\n');
    }

    pub fn special(&mut self, special: Special, definition: &Definition) {
        let (command, title) = match special {
            Special::Command => ("compctl -C", "COMMAND"),
            Special::Default => ("compctl -D", "DEFAULT"),
            Special::First => ("compctl -T", "FIRST"),
        };
        self.output.push_str(if self.as_commands { command } else { title });
        self.definition(definition);
        self.output.push(b'\n');
    }

    pub fn matchers(&mut self, matchers: &[BString]) {
        if !matchers.is_empty() {
            self.output.push_str(if self.as_commands { "compctl -M" } else { "MATCH" });
            matchers.iter().for_each(|matcher| self.word(matcher, Style::Single));
            self.output.push(b'\n');
        }
    }

    fn word(&mut self, text: &[u8], style: Style) {
        self.output.push(b' ');
        self.output.push_str(quote::quote(text, style, self.options));
    }

    fn definition(&mut self, definition: &Definition) {
        for (index, flags) in definition.iter().enumerate() {
            self.output.push_str(if index > 0 { " +" } else { "" });
            self.letters(flags);
            self.values(flags);
            self.branches(flags);
        }
    }

    fn letters(&mut self, flags: &Flags) {
        let all_aliases = flags.has(b'R') && flags.has(b'G');
        let is_listed = |letter: &&u8| flags.has(**letter) && !(all_aliases && b"RG".contains(letter));
        // zsh prints the dash for `-Y` too, even with no letter after it.
        if flags.letters.iter().any(|&letter| letter != b'V') {
            self.output.push_str(if all_aliases { " -a" } else { " -" });
            self.output.extend(LETTERS.iter().filter(is_listed));
        }
        if let Some(onward) = flags.onward {
            self.output.push_str([b' ', b'-', b't', onward.letter()]);
        }
    }

    fn values(&mut self, flags: &Flags) {
        for (&slot, value) in b"MJkKXyPSgslhW".iter().filter_map(|slot| flags.values.get_key_value(slot)) {
            let letter = match slot {
                b'J' if flags.has(b'V') => b'V',
                b'X' if flags.has(b'Y') => b'Y',
                _ => slot,
            };
            self.output.push_str([b' ', b'-', letter]);
            self.word(value, Style::Readable);
        }
        if let Some((lines, pattern)) = &flags.history {
            self.output.push_str(format!(" -H {lines}"));
            self.word(pattern, Style::Readable);
        }
    }

    fn branches(&mut self, flags: &Flags) {
        for (index, branch) in flags.branches.iter().enumerate() {
            self.output.push_str(if index == 0 { " -x" } else { " -" });
            let choices = branch.condition.iter().map(|tests| match tests.as_slice() {
                [] => b" ".to_vec(),
                tests => bstr::join(" ", tests.iter().map(test_text)),
            });
            self.word(&bstr::join(" , ", choices), Style::Single);
            self.definition(&branch.definition);
        }
        if self.as_commands && !flags.branches.is_empty() {
            self.output.push_str(" --");
        }
    }
}

fn test_text(test: &Test) -> Vec<u8> {
    let mut text = vec![test.letter];
    for bracket in &test.brackets {
        text.push(b'[');
        match bracket {
            Bracket::Text(only) | Bracket::Texts(only, None) => text.push_str(only),
            Bracket::Numbers(from, to) => text.push_str(format!("{from},{to}")),
            Bracket::NumberAndText(number, second) => {
                text.push_str([format!("{number},").as_bytes(), second].concat())
            }
            Bracket::Texts(first, Some(second)) => text.push_str(bstr::join(",", [first, second])),
        }
        text.push(b']');
    }
    text
}
