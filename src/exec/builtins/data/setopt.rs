//! `setopt` and `unsetopt`, and the reading of option flags that `set` and `emulate` share.

use std::collections::VecDeque;

use bstr::BString;

use super::{Call, Failure, Outcome, for_each, names};
use crate::{
    exec::Shell,
    options::{self, Opt, Options},
    state::State,
};

/// The words of a command whose flags are option letters, such as `-ex +o glob`.
pub struct FlagReader {
    pub words: VecDeque<BString>,
    /// What is left of the word being read, and whether that starts with `-`.
    letters: VecDeque<u8>,
    minus: bool,
    /// A lone `-`, `+` or `--` has ended the flags.
    pub end_mark: Option<BString>,
}

impl FlagReader {
    pub fn new(call: &mut Call) -> Self {
        Self {
            words: std::mem::take(&mut call.arguments).into(),
            letters: VecDeque::new(),
            minus: true,
            end_mark: None,
        }
    }

    /// The next letter, and whether it came after `-`.
    pub fn next_flag(&mut self) -> Option<(u8, bool)> {
        if self.letters.is_empty() && self.end_mark.is_none() {
            self.words.front().filter(|word| matches!(word.first(), Some(b'-' | b'+')))?;
            let word = self.words.pop_front()?;
            if word.len() == 1 || word == "--" || word == "+-" {
                self.end_mark = Some(word);
                return None;
            }
            (self.minus, self.letters) = (word[0] == b'-', word[1..].iter().copied().collect());
        }
        Some((self.letters.pop_front()?, self.minus))
    }

    /// `set -e-` is `set -e --`, and what follows in the word is lost.
    pub fn end_flags(&mut self) {
        self.letters.clear();
        self.end_mark = Some("--".into());
    }

    /// `-b` makes this word the last with flags.
    pub fn end_after_word(&mut self) {
        self.end_mark = Some("--".into());
    }

    /// The rest of the word being read, or else the next word.
    pub fn value(&mut self) -> Option<BString> {
        if self.letters.is_empty() {
            self.words.pop_front()
        } else {
            Some(self.letters.drain(..).collect::<Vec<_>>().into())
        }
    }
}

/// An option as the user spelled it, and the value that it is to get.
pub struct Setting {
    pub option: Opt,
    pub on: bool,
    spelling: BString,
}

impl Setting {
    pub fn by_name(name: BString, on: bool) -> Result<Self, Failure> {
        let (option, sense) =
            options::lookup(&name).ok_or_else(|| Failure::about("no such option", &name))?;
        Ok(Self { option, on: on == sense, spelling: name })
    }

    pub fn by_letter(options: &Options, letter: u8, on: bool) -> Result<Self, Failure> {
        let spelling = BString::from([b'-', letter]);
        let (option, sense) =
            options.by_letter(letter).ok_or_else(|| Failure::about("bad option", &spelling))?;
        Ok(Self { option, on: on == sense, spelling })
    }

    pub fn apply(&self, state: &mut State) -> Outcome {
        if state.change_option(self.option, self.on) { Ok(0) } else { Err(self.refusal()) }
    }

    pub fn refusal(&self) -> Failure {
        Failure::about("can't change option", &self.spelling)
    }
}

pub fn setopt(shell: &mut Shell, call: &mut Call) -> Outcome {
    switch(shell, call, true)
}

pub fn unsetopt(shell: &mut Shell, call: &mut Call) -> Outcome {
    switch(shell, call, false)
}

fn switch(shell: &mut Shell, call: &mut Call, on: bool) -> Outcome {
    call.skip_end_of_flags();
    if call.arguments.is_empty() {
        list(&shell.state.options, call, on);
        return Ok(0);
    }
    let (mut reader, mut by_pattern, mut settings) = (FlagReader::new(call), false, Vec::new());
    while let Some((letter, minus)) = reader.next_flag() {
        match letter {
            b'-' => reader.end_flags(),
            b'm' => by_pattern = true,
            b'o' => {
                let name = reader.value().ok_or_else(|| Failure::new("string expected after -o"))?;
                settings.push(Setting::by_name(name, on == minus));
            }
            _ => settings.push(Setting::by_letter(&shell.state.options, letter, on == minus)),
        }
    }
    for word in reader.words {
        if by_pattern {
            switch_matching(shell, &word, on)?;
        } else {
            settings.push(Setting::by_name(word, on));
        }
    }
    for_each(shell, call, settings, |shell, _, setting| setting?.apply(&mut shell.state))
}

fn switch_matching(shell: &mut Shell, word: &[u8], on: bool) -> Result<(), Failure> {
    let spelling: Vec<u8> = word.iter().filter(|&&byte| byte != b'_').map(u8::to_ascii_lowercase).collect();
    let pattern = names::compile(shell, &spelling).map_err(|_| Failure::about("bad pattern", word))?;
    for &option in Opt::ALL.iter().filter(|option| pattern.matches(option.listed_name().as_bytes())) {
        shell.state.change_option(option, on);
    }
    Ok(())
}

/// Each option under the name that is off by default, and whether that name is set.
pub fn standings(options: &Options) -> impl Iterator<Item = (String, bool)> {
    Opt::ALL.iter().map(|&option| {
        let by_default = option.is_on_in(options.emulation);
        (
            format!("{}{}", if by_default { "no" } else { "" }, option.listed_name()),
            options.on(option) != by_default,
        )
    })
}

fn list(options: &Options, call: &mut Call, on: bool) {
    if options.on(Opt::KshOptionPrint) {
        return list_in_columns(options, call);
    }
    standings(options).filter(|standing| standing.1 == on).for_each(|(name, _)| call.print_line(name));
}

pub fn list_in_columns(options: &Options, call: &mut Call) {
    standings(options)
        .for_each(|(name, on)| call.print_line(format!("{name:21} {}", if on { "on" } else { "off" })));
}
