//! What a shell remembers: parameters, options, aliases, functions, history and directories.

mod assoc;
mod directories;
mod functions;
pub mod history;
mod parameters;
mod taint;
mod value;

use std::collections::BTreeSet;

use bstr::BString;

pub use self::{
    assoc::Assoc,
    directories::Directories,
    functions::{Function, Functions, MathFunction, MathFunctions},
    history::History,
    parameters::{Parameters, Saved, Type},
    taint::{Mark, Taint},
    value::{Attributes, Case, FloatStyle, Justify, Number, Parameter, Value},
};
use crate::{
    options::{Opt, Options},
    pattern,
    syntax::{Grammar, alias::Aliases},
    text::{
        Charset, Text,
        split::{DEFAULT_IFS, Ifs},
    },
};

#[derive(Default)]
pub struct State {
    pub options: Options,
    pub parameters: Parameters,
    pub aliases: Aliases,
    pub functions: Functions,
    pub history: History,
    pub directories: Directories,
    pub disabled_words: BTreeSet<BString>,
    pub disabled_patterns: Vec<BString>,
    /// The modules that `zmodload` has loaded.
    pub modules: BTreeSet<String>,
    pub math_functions: MathFunctions,
    /// `$?`
    pub status: i32,
    /// `$pipestatus`
    pub pipe_statuses: Vec<i32>,
    /// `$!`
    pub last_background: i32,
    /// `$LINENO`
    pub line: usize,
    /// `$ZSH_SUBSHELL`
    pub subshell_depth: usize,
    /// The functions, sourced files and `eval`s being run, outermost first.
    pub frames: Vec<Frame>,
    /// `$zsh_eval_context`
    pub eval_context: Vec<&'static str>,
    /// How many expansions are in progress inside one another, for [`crate::limits::RECURSION`].
    pub expansion_depth: usize,
    /// What `:&` and an empty `:s//…/` repeat, shared by history, parameters and qualifiers.
    pub last_substitution: LastSubstitution,
    pub taint: Taint,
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
    /// The state of `zsh -f` in this process's environment and directory.
    pub fn from_environment() -> Self {
        Self::default()
    }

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
            comment: self.history_characters()[2],
        }
    }

    /// The three characters of `$histchars`: `!`, `^` and `#` by default.
    pub fn history_characters(&self) -> [Option<u8>; 3] {
        let characters = self.scalar("histchars").unwrap_or_else(|| "!^#".into());
        [0, 1, 2].map(|index| characters.get(index).copied())
    }

    pub fn ifs_text(&self) -> BString {
        self.scalar("IFS").unwrap_or_else(|| DEFAULT_IFS.into())
    }

    pub fn ifs(&self) -> Ifs {
        Ifs::new(&self.ifs_text(), self.charset())
    }

    /// The first character of `$IFS`, with which arrays are joined.
    pub fn joiner(&self) -> BString {
        let mut ifs = self.ifs_text();
        let first = self.charset().offset(&ifs, 1);
        ifs.truncate(first);
        ifs
    }

    pub fn pattern_settings(&self) -> pattern::Settings {
        pattern::Settings {
            options: self.options,
            disabled: self.disabled_patterns.clone(),
            ifs: self.ifs_text(),
            word_chars: self.scalar("WORDCHARS").unwrap_or_default(),
        }
    }

    /// The program that `name` would run, by the command table and `$path`.
    pub fn find_program(&self, _name: &[u8]) -> Option<BString> {
        None
    }
}
