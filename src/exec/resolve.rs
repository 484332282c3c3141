//! From the expanded words of a simple command to what will run: precommand modifiers, then lookup.

use bstr::{BString, ByteSlice};

use super::{
    Shell,
    builtins::{self, Builtin},
};
use crate::{
    error::{Error, Result},
    expand::Field,
    options::Opt,
    os::files,
    state::{Body, Function},
    text::Text,
    trace::execute::Target,
};

/// What `command -p` searches.
pub(super) const STANDARD_PATH: [&str; 2] = ["/bin", "/usr/bin"];

/// The effect of `builtin`, `command`, `exec`, `noglob` and `-`.
#[derive(Default)]
pub(super) struct Modifiers {
    pub only: Option<Only>,
    pub noglob: bool,
    pub exec: bool,
    pub login: bool,
    pub clean_environment: bool,
    pub standard_path: bool,
    pub program_name: Option<BString>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Only {
    Builtin,
    Command,
}

pub(super) enum Resolved {
    Builtin(&'static Builtin),
    Function(Function),
    /// Its path, if it was found.
    Program(Option<BString>),
    /// `builtin name`, where there is none.
    MissingBuiltin,
    /// One that only the user's own zsh has.
    LackingBuiltin,
    Unknown,
}

impl Resolved {
    /// The body of a function that was defined with redirections.
    pub fn redirected_definition(&self) -> Option<Body> {
        let Self::Function(Function { body: Some(body), .. }) = self else { return None };
        (!body.redirections.is_empty()).then(|| body.clone())
    }

    pub fn target(&self) -> Target {
        match self {
            Self::Builtin(_) | Self::LackingBuiltin => Target::Builtin,
            Self::Function(_) => Target::Function,
            Self::Program(Some(path)) => Target::Program(path.clone()),
            Self::Program(None) | Self::MissingBuiltin => Target::NotFound,
            Self::Unknown => Target::Unknown,
        }
    }
}

impl Shell {
    pub(super) fn function(&self, name: &[u8]) -> Option<&Function> {
        self.state.functions.get(name.as_bstr()).filter(|function| !function.disabled)
    }

    fn builtin(&self, name: &[u8]) -> Option<&'static Builtin> {
        builtins::find(name).filter(|builtin| self.state.use_builtin(builtin.name))
    }

    /// Takes the precommand modifiers off the front of `fields`.
    pub(super) fn take_modifiers(&mut self, fields: &mut Vec<Field>) -> Result<Modifiers> {
        let mut modifiers = Modifiers::default();
        while let Some(first) = fields.first() {
            let name = first.text.bytes();
            let is_posix = self.on(Opt::PosixBuiltins);
            if !matches!(name, b"builtin" | b"command" | b"exec" | b"noglob" | b"-")
                || (modifiers.only.is_none() && self.function(name).is_some())
                || (modifiers.only == Some(Only::Command) && !is_posix)
                || (modifiers.exec && is_posix)
                || self.builtin(name).is_none()
            {
                break;
            }
            let word = fields.remove(0);
            match word.text.bytes() {
                b"builtin" => modifiers.only = Some(Only::Builtin),
                b"command" if asks_for_description(fields) => {
                    fields.insert(0, word);
                    modifiers.only = Some(Only::Builtin);
                    break;
                }
                b"command" => read_command_flags(fields, &mut modifiers),
                b"exec" => read_exec_flags(fields, &mut modifiers)?,
                b"noglob" => modifiers.noglob = true,
                _ => modifiers.login = true,
            }
        }
        Ok(modifiers)
    }

    pub(super) fn resolve(&mut self, name: &Text, modifiers: &Modifiers) -> Resolved {
        let (is_posix, bytes) = (self.on(Opt::PosixBuiltins), name.bytes());
        let skips_shell = modifiers.exec && is_posix && modifiers.only.is_none();
        if name.unknown {
            return Resolved::Unknown;
        }
        if modifiers.only.is_none()
            && !skips_shell
            && let Some(function) = self.function(bytes)
        {
            return Resolved::Function(function.clone());
        }
        if (modifiers.only != Some(Only::Command) || is_posix) && !skips_shell {
            if let Some(builtin) = self.builtin(bytes) {
                return Resolved::Builtin(builtin);
            }
            if self.state.lacks_builtin(bytes) {
                return Resolved::LackingBuiltin;
            }
        }
        match modifiers.only {
            Some(Only::Builtin) => Resolved::MissingBuiltin,
            _ if modifiers.standard_path && !bytes.contains(&b'/') => Resolved::Program(
                STANDARD_PATH
                    .iter()
                    .map(|directory| in_directory(directory.as_bytes(), bytes))
                    .find(|path| files::is_executable_file(path)),
            ),
            _ => Resolved::Program(self.state.find_and_hash(bytes)),
        }
    }

    pub(super) fn absolute(&self, path: &[u8]) -> BString {
        if path.starts_with(b"/") { path.into() } else { in_directory(&self.state.directories.current, path) }
    }

    /// `name` in each directory of `$PATH`.
    pub(super) fn along_path(&self, name: &[u8]) -> Vec<BString> {
        self.state.special_array("path").iter().map(|directory| in_directory(directory, name)).collect()
    }
}

/// Whether a path says where it starts, so that no search applies.
pub(super) fn is_anchored(path: &[u8]) -> bool {
    [&b"/"[..], b"./", b"../"].iter().any(|start| path.starts_with(start))
}

pub(super) fn in_directory(directory: &[u8], name: &[u8]) -> BString {
    if directory.is_empty() { name.into() } else { [directory, b"/", name].concat().into() }
}

/// The letters of a word of flags that `command` knows.
fn command_flags(field: &Field) -> Option<&[u8]> {
    let letters = field.text.bytes().strip_prefix(b"-")?;
    (!letters.is_empty() && letters.iter().all(|letter| b"pvV".contains(letter))).then_some(letters)
}

/// With `-v` or `-V`, `command` is a builtin like `whence` and no modifier.
fn asks_for_description(fields: &[Field]) -> bool {
    fields.iter().map_while(command_flags).flatten().any(|&letter| letter != b'p')
}

fn read_command_flags(fields: &mut Vec<Field>, modifiers: &mut Modifiers) {
    let has_flag = fields.first().and_then(command_flags).is_some();
    fields.drain(..usize::from(has_flag));
    if fields.first().is_some_and(|field| field.text.bytes() == b"--") {
        fields.remove(0);
    }
    (modifiers.standard_path, modifiers.only) = (has_flag, Some(Only::Command));
}

fn read_exec_flags(fields: &mut Vec<Field>, modifiers: &mut Modifiers) -> Result<()> {
    modifiers.exec = true;
    while fields.first().is_some_and(|field| matches!(field.text.bytes(), [b'-', _, ..])) {
        let word = fields.remove(0).text.into_bytes();
        if fields.is_empty() {
            return Err(Error::new("exec requires a command to execute"));
        }
        if word == "--" {
            break;
        }
        for (at, letter) in word.iter().enumerate().skip(1) {
            match letter {
                b'c' => modifiers.clean_environment = true,
                b'l' => modifiers.login = true,
                b'a' => {
                    let attached = Some(BString::from(&word[at + 1..])).filter(|name| !name.is_empty());
                    modifiers.program_name =
                        Some(attached.unwrap_or_else(|| fields.remove(0).text.into_bytes()));
                    if fields.is_empty() {
                        return Err(Error::new("exec flag -a requires a parameter"));
                    }
                    break;
                }
                _ => return Err(Error::new([&b"unknown exec flag -"[..], &[*letter]].concat())),
            }
        }
    }
    Ok(())
}
