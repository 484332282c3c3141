//! What each builtin can change, for when a preview does not run it, or runs it on unknown values.

use bstr::{BString, ByteSlice};

use crate::{
    exec::builtins::{Builtin, Call},
    source::Span,
    state::{Doubts, Store},
    text::Text,
};

const DECLARING: [&str; 7] = ["typeset", "declare", "local", "export", "readonly", "integer", "float"];

/// The flags of `print`, which reads them itself.
const PRINT_FLAGS: &str = "abcC:DeEf:ilmnNoOpPrRsSu:v:x:X:z";

/// A builtin's arguments, in which unknown values stand as placeholders.
pub struct Effects(Call);

impl Effects {
    pub fn of(builtin: &Builtin, arguments: Vec<BString>, span: &Span) -> Self {
        let mut call = Call::new(builtin.name, arguments, span.clone());
        let letters = match builtin.name {
            "print" => Some(PRINT_FLAGS),
            "printf" => Some("v:"),
            _ => builtin.flags,
        };
        // A bad flag leaves no operands, as the builtin then does nothing.
        let _ = letters.map(|letters| call.read_flags(letters));
        Self(call)
    }

    /// The names that it makes local, if it is called in a function.
    pub fn locals(&self) -> impl Iterator<Item = &[u8]> {
        let call = &self.0;
        let is_local =
            DECLARING.contains(&call.name) && call.name != "export" && !call.has(b'g') && !call.has(b'x');
        call.arguments.iter().filter(move |_| is_local).filter_map(|word| word.split_str("=").next())
    }

    pub fn add_to(&self, doubts: &mut Doubts) {
        self.add_targets_to(doubts);
        doubts.stores.extend(self.changed_stores());
        doubts.directory |= self.changes_directory();
        let call = &self.0;
        if call.name == "export" || (DECLARING.contains(&call.name) && call.has(b'x')) {
            doubts.stores.insert(Store::Environment);
        }
        match call.name {
            "eval" | "source" | "." => (doubts.any_name, doubts.positional) = (true, true),
            "emulate" => doubts.any_name |= call.arguments.iter().any(|word| word == "-c"),
            "let" => call.arguments.iter().for_each(|word| doubts.arithmetic(word)),
            "shift" | "zparseopts" => doubts.positional = true,
            "set" => doubts.positional |= self.sets_positional(),
            _ => {}
        }
    }

    pub fn changes_directory(&self) -> bool {
        matches!(self.0.name, "cd" | "chdir" | "pushd" | "popd")
    }

    pub fn add_targets_to(&self, doubts: &mut Doubts) {
        self.targets().into_iter().for_each(|word| doubts.target(word));
    }

    /// The words that name the parameters which it sets or unsets.
    fn targets(&self) -> Vec<&[u8]> {
        let call = &self.0;
        let words: Vec<_> = call.arguments.iter().map(|word| word.as_slice()).collect();
        let after = |flags: &[&str]| -> Vec<&[u8]> {
            let is_wanted = |word: &[u8]| flags.iter().any(|flag| word == flag.as_bytes());
            words.windows(2).filter(|pair| is_wanted(pair[0])).map(|pair| pair[1]).collect()
        };
        let value = |letter| Vec::from_iter(call.value(letter).map(|name| name.as_slice()));
        match (call.name, words.as_slice()) {
            ("read" | "getln", []) => vec![b"REPLY", b"reply"],
            ("read", [prompt, rest @ ..]) if prompt.starts_with(b"?") => [&[&b"REPLY"[..]], rest].concat(),
            ("read" | "getln" | "vared", _) => words,
            ("unset", _) if !call.has(b'f') => words,
            (name, _) if DECLARING.contains(&name) && call.sign(b'f').is_none() && !call.has(b'p') => words,
            ("shift", _) => words
                .into_iter()
                .filter(|word| matches!(word, [b'_' | b'a'..=b'z' | b'A'..=b'Z', ..]))
                .collect(),
            ("getopts", [_, name, ..]) => vec![name, b"OPTARG", b"OPTIND"],
            ("print" | "printf", _) => value(b'v'),
            ("strftime", _) => value(b's'),
            ("set", _) => after(&["-A", "+A", "-sA"]),
            ("stat" | "zstat", _) => after(&["-A", "-H"]),
            ("zformat", [_, name, ..]) | ("zstyle", [b"-g", name, ..]) => vec![name],
            ("zstyle", [b"-s" | b"-b" | b"-a", _, _, name, ..]) => vec![name],
            ("zparseopts", _) => {
                let arrays = words.iter().filter_map(|word| Some(word.rsplit_once_str("=")?.1));
                let arrays = arrays.chain(words.iter().copied().filter(|word| Text::has_placeholder(word)));
                arrays.chain(after(&["-a", "-A"])).collect()
            }
            _ => Vec::new(),
        }
    }

    /// `set -e` and `set -o name` leave the positional parameters alone.
    fn sets_positional(&self) -> bool {
        let mut words = self.0.arguments.iter();
        while let Some(word) = words.next() {
            match word.as_slice() {
                [b'-' | b'+', .., b'A'] => return false,
                [b'-' | b'+', .., b'o'] => _ = words.next(),
                [b'-' | b'+', b'a'..=b'z' | b'A'..=b'Z', ..] => {}
                _ => return true,
            }
        }
        false
    }

    pub fn changed_stores(&self) -> &'static [Store] {
        let call = &self.0;
        let words = || call.arguments.iter().map(|word| word.as_slice());
        let changes = match call.name {
            "print" if call.has(b's') || call.has(b'S') => return &[Store::History],
            "print" if call.has(b'z') => return &[Store::Buffers],
            "pushln" => return &[Store::Buffers],
            "zstyle" => words()
                .next()
                .is_some_and(|first| !matches!(first, [b'-', letter] if !b"de-".contains(letter))),
            "alias" | "hash" => words().any(|word| word.contains(&b'=') || Text::has_placeholder(word)),
            "umask" | "ulimit" => words().any(|word| !word.starts_with(b"-")),
            "limit" => words().count() > 1,
            name => matches!(name, "unalias" | "unhash" | "unlimit"),
        };
        if changes { self.read_stores() } else { &[] }
    }

    pub fn read_stores(&self) -> &'static [Store] {
        let call = &self.0;
        match call.name {
            "alias" | "unalias" => &[Store::Aliases],
            "hash" | "unhash" if call.has(b'd') => &[Store::NamedDirectories],
            "hash" | "unhash" => &[Store::Commands],
            "whence" | "where" | "which" | "type" | "command" => &[Store::Aliases, Store::Commands],
            "fc" | "history" | "r" => &[Store::History],
            "read" if call.has(b'z') => &[Store::Buffers],
            "getln" => &[Store::Buffers],
            "zstyle" => &[Store::Styles],
            "umask" | "ulimit" | "limit" | "unlimit" => &[Store::Limits],
            "jobs" => &[Store::Jobs],
            _ => &[],
        }
    }
}
