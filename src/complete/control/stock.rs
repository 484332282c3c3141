//! What is completed for the shell's own commands, while `compctl` says nothing about them.

use bstr::{BString, ByteSlice};

use super::Command;
use crate::{
    complete::{files::Wanted, names, scan, search::Search},
    state::compctl::Flags,
};

/// Those that run the command in their arguments.
const PRECOMMANDS: &str = "- builtin command exec noglob doas env nice nohup sudo xargs";

/// Commands, and the letters that `compctl` would be given for them.
const LETTERS: [(&str, &[u8]); 8] = [
    ("rmdir", b"/"),
    ("unset vared export typeset declare local readonly integer float read", b"v"),
    ("alias unalias", b"a"),
    ("functions unfunction", b"F"),
    ("which whence where type hash unhash compctl", b"c"),
    ("disable", b"aFBw"),
    ("enable", b"aFBwd"),
    ("bindkey zle", b"b"),
];

fn is_among(name: &[u8], names: &str) -> bool {
    names.split(' ').any(|known| known.as_bytes() == name)
}

impl Search<'_> {
    /// False if the command is not one of those known here.
    pub(super) fn stock_argument(&mut self, name: &[u8], command: &Command) -> bool {
        let previous = command.index.and_then(|index| command.words.get(index.checked_sub(1)?));
        let follows_o = previous.is_some_and(|word| word == "-o" || word == "+o");
        match name {
            b"cd" | b"chdir" | b"pushd" => self.working_directories(command.from),
            b"setopt" | b"unsetopt" => self.options(command.from),
            b"set" | b"[[" | b"[" | b"test" | b"emulate" | b"zsh" if follows_o => self.options(command.from),
            b"fg" | b"bg" | b"jobs" | b"wait" | b"disown" | b"kill" => {
                self.generate(&Flags::of(b"j").with(b'P', "%"), command);
            }
            _ if is_among(name, PRECOMMANDS) => self.after_precommand(command),
            _ => match LETTERS.iter().find(|(names, _)| is_among(name, names)) {
                Some((_, letters)) => self.generate(&Flags::of(letters), command),
                None => return false,
            },
        }
        true
    }

    fn after_precommand(&mut self, command: &Command) {
        let is_name = |word: &BString| !word.starts_with(b"-") && scan::target_length(word).is_none();
        let Some(index) = command.index else { return };
        let start = (1..index).find(|&at| is_name(&command.words[at])).unwrap_or(index);
        self.as_other_command(
            &BString::default(),
            &Command { arguments: start..command.words.len(), ..command.clone() },
        );
    }

    fn working_directories(&mut self, from: usize) {
        let before = self.count();
        self.files(&Flags::default(), from, Wanted::Directories);
        let is_anchored =
            ["/", "./", "../", "~", "$"].iter().any(|start| self.word.value[from..].starts_with_str(start));
        if self.count() == before && !is_anchored {
            self.files(&Flags::default().with(b'W', "cdpath"), from, Wanted::Directories);
        }
    }

    /// Case, underscores and a leading `no` stay as they are typed.
    fn options(&mut self, from: usize) {
        let flags = Flags::default().with(b'M', "M:_= M:{A-Z}={a-z}");
        let stem = self.plain_stem(&flags, from);
        self.add_described(stem, names::option_names(self.state()));
        let typed = self.word.sides(from).0;
        if typed.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(b"no")) {
            let mut negated = names::option_names(self.state());
            for (name, standing) in &mut negated {
                *standing = format!("{name} is {standing}");
                name.splice(..0, *b"no");
            }
            self.add_described(stem, negated);
        }
    }

    /// Files in `--file=name`, or in the last part of `PATH=one:two`.
    pub(super) fn after_separator(&mut self, command: &Command) {
        let is_separator = |at: &usize| b"=:".iter().any(|&byte| self.word.has_bare(self.line, *at, byte));
        let Some(separator) = (command.from..self.word.cursor).rfind(is_separator) else { return };
        if !self.filename_expansion(separator + 1) {
            self.files(&Flags::default(), separator + 1, Wanted::All);
        }
    }
}
