//! The parameters that a shell starts with.

use std::sync::OnceLock;

use bstr::{BString, ByteSlice};

use super::{
    special::Special,
    store::{Binding, Presence},
};
use crate::{
    options::Opt,
    os::{
        files, signals, system,
        users::{self, Identity},
    },
    state::{Attributes, State, Type, Value},
    text::split::DEFAULT_IFS,
};

const VERSION: &str = "5.9";
pub const DEFAULT_WORD_CHARACTERS: &[u8] = b"*?_-.[]~=/&;!#$%^(){}<>";
const DEFAULT_PATH: &str = "/bin:/usr/bin:/usr/ucb:/usr/local/bin";

/// What a special parameter holds at first.
#[derive(Clone, Copy)]
enum Start {
    Text(&'static [u8]),
    Number(i64),
    Empty(Type),
    Unset(Type),
    ReadOnly(Type),
}

const SPECIALS: &[(&str, Special, Start)] = {
    use {Special as S, Start::*, Type::*};
    &[
        ("!", S::LastBackground, ReadOnly(Integer)),
        ("#", S::ArgumentCount, ReadOnly(Integer)),
        ("$", S::Stored, ReadOnly(Integer)),
        ("*", S::Arguments, ReadOnly(Array)),
        ("-", S::OptionLetters, ReadOnly(Scalar)),
        ("0", S::ShellName, Text(b"zsh")),
        ("?", S::Status, ReadOnly(Integer)),
        ("@", S::Arguments, ReadOnly(Array)),
        ("_", S::LastArgument, Empty(Scalar)),
        ("ARGC", S::ArgumentCount, ReadOnly(Integer)),
        ("COLUMNS", S::Stored, Number(0)),
        ("EGID", S::Identity(Identity::EffectiveGroup), Empty(Integer)),
        ("ERRNO", S::SystemError, Unset(Integer)),
        ("EUID", S::Identity(Identity::EffectiveUser), Empty(Integer)),
        ("FUNCNEST", S::Kept, Number(500)),
        ("GID", S::Identity(Identity::Group), Empty(Integer)),
        ("HISTCHARS", S::Same("histchars"), Empty(Scalar)),
        ("HISTCMD", S::HistoryNumber, ReadOnly(Integer)),
        ("HISTSIZE", S::AtLeast(1), Number(30)),
        ("HOME", S::Home, Unset(Scalar)),
        ("IFS", S::Stored, Text(DEFAULT_IFS)),
        ("KEYBOARD_HACK", S::KeyboardHack, Empty(Scalar)),
        ("LANG", S::Language, Unset(Scalar)),
        ("LC_ALL", S::Locale, Unset(Scalar)),
        ("LC_COLLATE", S::Locale, Unset(Scalar)),
        ("LC_CTYPE", S::Locale, Unset(Scalar)),
        ("LC_MESSAGES", S::Locale, Unset(Scalar)),
        ("LC_NUMERIC", S::Locale, Unset(Scalar)),
        ("LC_TIME", S::Locale, Unset(Scalar)),
        ("LINENO", S::Line, ReadOnly(Integer)),
        ("LINES", S::Stored, Number(0)),
        ("NULLCMD", S::Stored, Text(b"cat")),
        ("OPTARG", S::Stored, Empty(Scalar)),
        ("OPTIND", S::Kept, Number(1)),
        ("POSTEDIT", S::Stored, Unset(Scalar)),
        ("PPID", S::Stored, ReadOnly(Integer)),
        ("PROMPT", S::Same("PS1"), Empty(Scalar)),
        ("PROMPT2", S::Same("PS2"), Empty(Scalar)),
        ("PROMPT3", S::Same("PS3"), Empty(Scalar)),
        ("PROMPT4", S::Same("PS4"), Empty(Scalar)),
        ("PS1", S::Stored, Empty(Scalar)),
        ("PS2", S::Stored, Empty(Scalar)),
        ("PS3", S::Stored, Text(b"?# ")),
        ("PS4", S::Stored, Text(b"+%N:%i> ")),
        ("RANDOM", S::Random, Empty(Integer)),
        ("READNULLCMD", S::Stored, Text(b"more")),
        ("RPROMPT", S::Same("RPS1"), Unset(Scalar)),
        ("RPROMPT2", S::Same("RPS2"), Unset(Scalar)),
        ("RPS1", S::Stored, Unset(Scalar)),
        ("RPS2", S::Stored, Unset(Scalar)),
        ("SAVEHIST", S::AtLeast(0), Number(0)),
        ("SECONDS", S::Seconds(0.0), Empty(Integer)),
        ("SHLVL", S::Stored, Number(0)),
        ("SPROMPT", S::Stored, Text(b"zsh: correct '%R' to '%r' [nyae]? ")),
        ("TERM", S::Stored, Unset(Scalar)),
        ("TERMINFO", S::Stored, Unset(Scalar)),
        ("TERMINFO_DIRS", S::Stored, Unset(Scalar)),
        ("TRY_BLOCK_ERROR", S::Stored, Number(-1)),
        ("TRY_BLOCK_INTERRUPT", S::Stored, Number(-1)),
        ("TTYIDLE", S::TerminalIdle, ReadOnly(Integer)),
        ("UID", S::Identity(Identity::User), Empty(Integer)),
        ("USERNAME", S::UserName, Empty(Scalar)),
        ("WORDCHARS", S::Stored, Text(DEFAULT_WORD_CHARACTERS)),
        ("ZLE_RPROMPT_INDENT", S::Stored, Unset(Integer)),
        ("ZSH_SUBSHELL", S::SubshellDepth, ReadOnly(Integer)),
        ("argv", S::Arguments, Empty(Array)),
        ("histchars", S::HistoryCharacters, Text(b"!^#")),
        ("pipestatus", S::PipeStatuses, Empty(Array)),
        ("prompt", S::Same("PS1"), Empty(Scalar)),
        ("status", S::Status, ReadOnly(Integer)),
    ]
};

const TIED: &[(&str, &str, Special)] = &[
    ("CDPATH", "cdpath", Special::Stored),
    ("FIGNORE", "fignore", Special::Stored),
    ("FPATH", "fpath", Special::DefaultFunctionPath),
    ("MAILPATH", "mailpath", Special::Stored),
    ("MANPATH", "manpath", Special::Stored),
    ("MODULE_PATH", "module_path", Special::Stored),
    ("PATH", "path", Special::SearchPath),
    ("PSVAR", "psvar", Special::Stored),
    ("ZSH_EVAL_CONTEXT", "zsh_eval_context", Special::EvalContext),
];

/// Names that a shell started as sh or ksh leaves free for scripts.
const NATIVE_ONLY: &[&str] = &[
    "ARGC",
    "HISTCHARS",
    "MANPATH",
    "PROMPT",
    "PROMPT2",
    "PROMPT3",
    "PROMPT4",
    "argv",
    "cdpath",
    "fignore",
    "fpath",
    "mailpath",
    "manpath",
    "module_path",
    "path",
    "pipestatus",
    "prompt",
    "psvar",
    "status",
    "zsh_eval_context",
];

impl State {
    pub(in crate::state) fn install_specials(&mut self) {
        self.parameters.reserve(256);
        SPECIALS.iter().for_each(|&(name, special, start)| self.install(name, special, start));
        for &(scalar, array, special) in TIED {
            let start = if special == Special::EvalContext { Start::ReadOnly } else { Start::Empty };
            self.install(scalar, special, start(Type::Scalar));
            self.install(array, special, start(Type::Array));
            self.tie(scalar, array, b':');
        }
        if self.options.emulation.is_bourne() {
            self.become_bourne_shell();
        } else {
            self.offer_autoloaded_parameters();
        }
    }

    fn install(&mut self, name: &str, special: Special, start: Start) {
        let value = match start {
            Start::Text(text) => Value::scalar(text),
            Start::Number(number) => Value::Integer(number),
            Start::Empty(kind) | Start::Unset(kind) | Start::ReadOnly(kind) => Value::empty(kind),
        };
        let attributes = Attributes {
            base: if value.kind() == Type::Integer { 10 } else { 0 },
            readonly: matches!(start, Start::ReadOnly(_)),
            special: true,
            ..Attributes::NONE
        };
        let presence = if matches!(start, Start::Unset(_)) { Presence::Unset } else { Presence::Set };
        let id = self.parameters.intern(name);
        self.parameters.slot(id).binding =
            Some(Binding { attributes, presence, special: Some(special), ..Binding::new(value, 0) });
    }

    fn become_bourne_shell(&mut self) {
        for name in NATIVE_ONLY {
            let id = self.parameters.intern(name);
            let binding = self.parameters.slot(id).binding.take();
            if let Some(scalar) =
                binding.as_ref().and_then(|binding| self.parameters.at_mut(binding.tie?.partner))
            {
                scalar.attributes.tied = false;
            }
            // Hidden below every scope, where the shell itself still finds `path` and `argv`.
            self.parameters.hidden.push((id, binding));
        }
        self.preset("IFS", Value::scalar(" \t\n"));
        self.preset("PS4", Value::scalar("+ "));
    }

    /// Gives a parameter its first value, read-only or not.
    pub fn preset(&mut self, name: &str, value: Value) {
        let id = self.parameters.intern(name);
        self.parameters.slot(id).binding.get_or_insert_with(|| Binding::new(Value::Integer(0), 0));
        if let Err(error) = self.write(id, value, false) {
            self.warnings.push(error);
        }
    }

    /// The defaults that the environment may override.
    pub(super) fn preset_defaults(&mut self) {
        system::seed_random(system::clock().to_bits() as u32 ^ std::process::id());
        self.terminal_size = system::terminal_size();
        let (lines, columns) = self.terminal_size.unwrap_or_default();
        let numbers = [
            ("$", std::process::id().into()),
            ("COLUMNS", columns.into()),
            ("KEYTIMEOUT", 40),
            ("LINES", lines.into()),
            ("LISTMAX", 100),
            ("MAILCHECK", 60),
            ("PPID", std::os::unix::process::parent_id().into()),
            ("SECONDS", 0),
        ];
        numbers.into_iter().for_each(|(name, number)| self.preset(name, Value::Integer(number)));
        // POSIX_IDENTIFIERS makes a new number a scalar.
        for name in ["KEYTIMEOUT", "LISTMAX", "MAILCHECK"] {
            if let Some(text) = self.on(Opt::PosixIdentifiers).then(|| self.scalar(name)).flatten() {
                self.preset(name, Value::Scalar(text));
            }
        }
        self.preset("HOST", Value::Scalar(users::host_name()));
        self.preset("PATH", Value::scalar(DEFAULT_PATH));
        self.preset("TIMEFMT", Value::scalar("%J  %U user %S system %P cpu %*E total"));
        self.preset("TMPPREFIX", Value::scalar("/tmp/zsh"));
        // Debian and its relatives choose the pager through this link.
        if files::lstat(b"/usr/bin/pager").is_ok() {
            self.preset("READNULLCMD", Value::scalar("pager"));
        }
    }

    /// What describes this shell, whatever the environment says.
    pub(super) fn preset_facts(&mut self) {
        let vendor = if cfg!(target_vendor = "apple") { "apple" } else { "pc" };
        let texts = [
            ("CPUTYPE", system::machine()),
            ("MACHTYPE", std::env::consts::ARCH.into()),
            ("OSTYPE", system::operating_system()),
            ("TTY", system::terminal_name().unwrap_or_default()),
            ("VENDOR", vendor.into()),
            ("ZSH_ARGZERO", "zsh".into()),
            ("ZSH_NAME", "zsh".into()),
            ("ZSH_PATCHLEVEL", format!("zstep-{}", env!("CARGO_PKG_VERSION")).into()),
            ("ZSH_VERSION", VERSION.into()),
        ];
        texts.into_iter().for_each(|(name, text)| self.preset(name, Value::Scalar(text)));
        let real = (1..=signals::LAST).map(|number| signals::name(number).unwrap_or_default());
        let names = ["EXIT"].into_iter().chain(real).chain(["ZERR", "DEBUG"]);
        self.preset("signals", Value::array(names.map(BString::from).collect()));
    }

    /// Sets the prompts that an interactive shell has, unless the environment has given them.
    pub fn preset_prompts(&mut self) {
        let (first, second) = match self.options.emulation.is_bourne() {
            true if self.on(Opt::Privileged) || users::effective_user() == 0 => ("# ", "> "),
            true => ("$ ", "> "),
            false => ("%m%# ", "%_> "),
        };
        for (name, prompt) in [("PS1", first), ("PS2", second)] {
            if self.parameters.named(name).is_some_and(|binding| !binding.attributes.exported) {
                self.preset(name, Value::scalar(prompt));
            }
        }
    }
}

/// The function directories of the zsh that is installed here, if any.
pub(super) fn function_path() -> &'static [BString] {
    const PREFIXES: [&str; 3] = ["/usr", "/usr/local", "/opt/homebrew"];
    static FOUND: OnceLock<Vec<BString>> = OnceLock::new();
    FOUND.get_or_init(|| {
        let under = |prefix: &str, name: &str| BString::from(format!("{prefix}/share/zsh/{name}"));
        let mut found = vec![under("/usr/local", "site-functions")];
        let additions = [under("/opt/homebrew", "site-functions"), under("/usr", "site-functions")];
        found.extend(additions.into_iter().filter(|path| is_directory(path)));
        let vendors = [under("/usr", "vendor-functions"), under("/usr", "vendor-completions")];
        if vendors.iter().any(|path| is_directory(path)) {
            found.extend(vendors);
        }
        let libraries =
            PREFIXES.iter().flat_map(|prefix| [under(prefix, "5.9/functions"), under(prefix, "functions")]);
        if let Some(library) = libraries.into_iter().find(|path| is_directory(path)) {
            let below = directories_below(&library);
            found.extend(if below.is_empty() { vec![library] } else { below });
        }
        found
    })
}

fn is_directory(path: &[u8]) -> bool {
    files::stat(path).is_ok_and(|found| found.is_dir())
}

fn directories_below(directory: &[u8]) -> Vec<BString> {
    let entries = std::fs::read_dir(files::path(directory)).into_iter().flatten().flatten();
    let directories = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    let mut paths: Vec<BString> =
        directories.map(|entry| entry.path().as_os_str().as_encoded_bytes().into()).collect();
    paths.sort();
    paths
        .iter()
        .flat_map(|path| std::iter::once(path.as_bstr().into()).chain(directories_below(path)))
        .collect()
}
