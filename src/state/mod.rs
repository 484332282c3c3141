//! What a shell remembers: parameters, options, aliases, functions, history and directories.

mod assoc;
mod assumption;
mod body;
mod commands;
pub mod compctl;
mod course;
mod directories;
mod editing;
mod functions;
pub mod history;
mod jobs;
mod lacking;
pub mod modules;
mod parameters;
mod present;
pub mod profile;
mod settings;
mod status;
pub mod styles;
mod taint;
mod terminal;
mod time;
mod value;

use std::collections::BTreeSet;

use bstr::BString;

pub use self::{
    assoc::Assoc,
    assumption::{Assumption, Premise},
    body::Body,
    commands::Commands,
    course::{Course, Decision, Log, Meeting, Passes, Trust, digest},
    directories::Directories,
    editing::{EditorHooks, Handler},
    functions::{Autoload, Function, Functions, MathFunction, MathFunctions},
    history::History,
    jobs::{JobSummary, ScheduledEvent},
    lacking::{Lack, Lacking},
    parameters::{Declaration, Digests, Id, Name, Parameters, Presence, Saved},
    status::Status,
    taint::{Mark, Taint},
    terminal::{Colour, PromptStyle},
    value::{Attributes, Case, FloatStyle, Justify, Number, Parameter, Type, Value},
};
use crate::{
    error::Error,
    options::{Opt, Options},
    pattern,
    syntax::{
        Grammar,
        alias::{Alias, AliasKind, AliasTable, Aliases},
    },
    text::{
        Charset, Text,
        split::{DEFAULT_IFS, Ifs},
    },
};

/// In the order of `$reswords`.
pub const RESERVED_WORDS: [&str; 32] = [
    "if",
    "export",
    "declare",
    "function",
    "else",
    "float",
    "end",
    "do",
    "typeset",
    "then",
    "integer",
    "{",
    "select",
    "readonly",
    "coproc",
    "}",
    "!",
    "case",
    "[[",
    "repeat",
    "done",
    "for",
    "while",
    "time",
    "esac",
    "private",
    "until",
    "local",
    "fi",
    "nocorrect",
    "foreach",
    "elif",
];

/// What `disable -p` can switch off, in the order of `$patchars`.
pub const PATTERN_CHARACTERS: [&str; 15] =
    ["|", "~", "(", "?", "*", "[", "<", "^", "#", "?(", "*(", "+(", "!(", "\\!(", "@("];

#[derive(Default)]
pub struct State {
    pub options: Options,
    pub parameters: Parameters,
    pub aliases: Aliases,
    pub functions: Functions,
    pub history: History,
    /// The lists that `fc -p` put aside, oldest first.
    pub suspended_histories: Vec<history::Suspended>,
    /// The history files of the user's own zsh. `zstep run` only adds to them, and no other shell writes them.
    pub guarded_files: Vec<BString>,
    /// Startup code is running, so whatever `$HISTFILE` names is such a file too.
    pub is_starting_up: bool,
    pub styles: styles::Styles,
    pub compctl: compctl::Compctl,
    pub directories: Directories,
    pub disabled_words: BTreeSet<BString>,
    pub disabled_patterns: Vec<BString>,
    pub disabled_builtins: BTreeSet<BString>,
    /// Every builtin, for `$builtins`.
    pub builtin_names: Vec<&'static str>,
    pub commands: Commands,
    pub jobs: Vec<JobSummary>,
    /// Functions named `TRAP…` that were changed through `$functions`, and whose traps have yet to follow.
    pub reassigned_traps: Vec<BString>,
    pub modules: modules::Modules,
    pub lacking: Lacking,
    /// Complaints that do not end the line, waiting for the shell to print them.
    pub warnings: Vec<Error>,
    pub math_functions: MathFunctions,
    /// `$?`
    pub status: Status,
    /// `$pipestatus`
    pub pipe_statuses: Vec<Status>,
    /// `$_`
    pub last_argument: LastArgument,
    /// `$!`
    pub last_background: i32,
    /// The lines and columns that the terminal had when it was last asked.
    pub terminal_size: Option<(u16, u16)>,
    /// The script, function or `(eval)` now running: `%N`, and the start of each message.
    pub script_name: BString,
    /// The file that holds the code now running: `%x`.
    pub script_file: BString,
    /// Earliest first.
    pub scheduled: Vec<ScheduledEvent>,
    /// `$LINENO`
    pub line: usize,
    /// `$ZSH_SUBSHELL`
    pub subshell_depth: usize,
    /// The functions, sourced files and `eval`s being run, outermost first.
    pub frames: Vec<Frame>,
    /// The constructs being run in the current function, outermost first, as `%_` names them.
    pub constructs: Vec<&'static str>,
    /// `$zsh_eval_context`
    pub eval_context: Vec<&'static str>,
    /// How many expansions are in progress inside one another, for [`crate::limits::RECURSION`].
    pub expansion_depth: usize,
    /// What `:&` and an empty `:s//…/` repeat, shared by history, parameters and qualifiers.
    pub last_substitution: LastSubstitution,
    /// The value of the last arithmetic, which is what a function of `functions -M` returns.
    pub last_arithmetic: Option<Number>,
    /// What `print -z` pushes and `read -z` pops, the newest last.
    pub editor_buffers: Vec<BString>,
    /// Nothing until they are first needed.
    pub keymaps: Option<crate::edit::Keymaps>,
    pub widgets: crate::edit::widgets::Widgets,
    pub editor_hooks: EditorHooks,
    /// How far `getopts` has read into the word at `$OPTIND`.
    pub option_offset: usize,
    pub prompt_style: PromptStyle,
    pub taint: Taint,
}

#[derive(Clone, Debug, Default)]
pub struct LastArgument {
    pub text: BString,
    pub unknown: bool,
    /// The first meeting of outcomes that it has outlasted.
    outlasted: Option<u32>,
}

impl LastArgument {
    pub fn set(&mut self, word: Option<&Text>) {
        self.text.clear();
        self.text.extend_from_slice(word.map_or(b"", Text::bytes));
        self.unknown = word.is_some_and(|word| word.unknown);
        self.outlasted = None;
    }
}

#[derive(Clone, Debug, Default)]
pub struct LastSubstitution {
    pub old: Option<Text>,
    pub new: Option<Text>,
}

/// One entry of `$funcstack` and its relatives.
#[derive(Clone, Debug)]
pub struct Frame {
    pub kind: FrameKind,
    pub name: BString,
    /// The name that messages had where this was called, and `$LINENO` there.
    pub caller: (BString, usize),
    /// The file and line of the call.
    pub called_at: (BString, usize),
    /// The file and line of the definition.
    pub defined_at: (BString, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameKind {
    Function,
    Source,
    Eval,
}

impl State {
    /// The state of a shell that was started with `options`, whose emulation decides which parameters exist.
    pub fn starting_with(options: Options) -> Self {
        let mut state = Self {
            options: Options::of(options.emulation),
            pipe_statuses: vec![0.into()],
            ..Self::default()
        };
        state.install_specials();
        state.import_environment();
        if options.on(Opt::Interactive) {
            state.preset_prompts();
        }
        for (name, text) in [("run-help", "man"), ("which-command", "whence")] {
            let alias = Alias { text: text.into(), kind: AliasKind::Regular, disabled: false };
            state.aliases.table_mut(AliasTable::Words).insert(name.into(), alias);
        }
        state.options = options;
        if options.on(Opt::SunKeyboardHack) {
            state.preset("KEYBOARD_HACK", Value::scalar("`"));
        }
        state
    }

    #[inline]
    pub fn on(&self, option: Opt) -> bool {
        self.options.on(option)
    }

    pub fn charset(&self) -> Charset {
        Charset::of(&self.options)
    }

    /// The grammar of scripts and `eval`, where comments always work.
    pub fn grammar(&self) -> Grammar<'_> {
        Grammar {
            options: &self.options,
            aliases: &self.aliases,
            disabled_words: &self.disabled_words,
            knows_private: self.modules.contains("zsh/param/private"),
            comment: self.history_characters()[2],
        }
    }

    /// Enabled or not. `private` is one of them once its module is loaded.
    pub fn reserved_words(&self) -> impl Iterator<Item = &'static str> {
        let has_private = self.modules.contains("zsh/param/private");
        RESERVED_WORDS.into_iter().filter(move |word| has_private || *word != "private")
    }

    /// The three characters of `$histchars`: `!`, `^` and `#` by default.
    pub fn history_characters(&self) -> [Option<u8>; 3] {
        let characters = self.special_text("histchars").map_or(&b"!^#"[..], |text| text);
        [0, 1, 2].map(|index| characters.get(index).copied())
    }

    pub fn ifs_text(&self) -> BString {
        self.ifs_bytes().into()
    }

    fn ifs_bytes(&self) -> &[u8] {
        self.special_text("IFS").map_or(DEFAULT_IFS, |text| text)
    }

    pub fn ifs(&self) -> Ifs {
        Ifs::new(self.ifs_bytes(), self.charset())
    }

    /// The first character of `$IFS`, with which arrays are joined.
    pub fn joiner(&self) -> BString {
        let ifs = self.ifs_bytes();
        ifs[..self.charset().offset(ifs, 1)].into()
    }

    pub fn pattern_settings(&self) -> pattern::Settings {
        pattern::Settings {
            options: self.options,
            disabled: self.disabled_patterns.clone(),
            ifs: self.ifs_text(),
            word_chars: self
                .special_text("WORDCHARS")
                .cloned()
                .unwrap_or_else(|| parameters::DEFAULT_WORD_CHARACTERS.into()),
        }
    }
}
