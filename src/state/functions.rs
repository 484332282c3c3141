//! Shell functions, and the arithmetic functions made from them.

use std::collections::BTreeMap;

use bstr::BString;

use super::Body;
use crate::options::Sticky;

pub type Functions = BTreeMap<BString, Function>;
pub type MathFunctions = BTreeMap<BString, MathFunction>;

#[derive(Clone, Debug, Default)]
pub struct Function {
    /// None until an autoloaded function is first called.
    pub body: Option<Body>,
    pub disabled: bool,
    /// The file and line of the definition.
    pub defined_at: (BString, usize),
    /// The line of the body's own source that `$LINENO` counts as zero.
    pub line_zero: usize,
    /// `functions -t`
    pub traced: bool,
    /// `functions -T`: the functions that it calls are not traced.
    pub traced_alone: bool,
    /// `functions -W`
    pub warns_of_nesting: bool,
    /// The options of the `emulate -c` under which it was defined.
    pub sticky: Option<Sticky>,
    pub autoload: Autoload,
    /// It was a hook in the shell that it was imported from, and here runs only when it is called by name.
    pub is_silenced_hook: bool,
}

impl Function {
    /// The file that defined it, or that it will be loaded from if that is settled.
    pub fn source_file(&self, name: &[u8]) -> Option<BString> {
        match self.body {
            Some(_) => Some(self.defined_at.0.clone()).filter(|file| !file.is_empty()),
            None => {
                self.autoload.directory.as_ref().map(|directory| [directory, &b"/"[..], name].concat().into())
            }
        }
    }

    /// What is listed as the body of a function that is not loaded yet.
    pub fn autoload_command(&self) -> BString {
        let own = &self.autoload;
        let flags = [
            (b'U', own.without_aliases),
            (b't', self.traced),
            (b'T', self.traced_alone),
            (b'k', own.ksh_style == Some(true)),
            (b'z', own.ksh_style == Some(false)),
            (b'c', own.falls_back),
        ];
        let mut command = BString::from("builtin autoload -X");
        command.extend(flags.iter().filter(|(_, is_set)| *is_set).map(|(letter, _)| letter));
        command.extend(own.directory.iter().flat_map(|directory| [b" ", directory.as_slice()].concat()));
        command
    }
}

/// How `autoload` was told to find and read a function.
#[derive(Clone, Debug, Default)]
pub struct Autoload {
    /// `-U`
    pub without_aliases: bool,
    /// `-k` or `-z`; otherwise KSH_AUTOLOAD decides.
    pub ksh_style: Option<bool>,
    pub directory: Option<BString>,
    /// `-d`: search `$fpath` if it is not in `directory`.
    pub falls_back: bool,
}

/// Declared by `functions -M`.
#[derive(Clone, Debug)]
pub struct MathFunction {
    pub shell_function: BString,
    pub least_arguments: usize,
    pub most_arguments: Option<usize>,
    /// `-s`: the text between the parentheses is passed as it is.
    pub takes_text: bool,
    /// Later declarations have higher numbers, and are listed first.
    pub serial: usize,
}
