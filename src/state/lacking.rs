//! What the user's own zsh has and this shell has not. Using it is unknown in a preview, and an error in a real run.

use std::collections::{BTreeMap, BTreeSet};

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{Premise, Presence, State};
use crate::error::{Error, ErrorKind, Result};

#[derive(Default)]
pub struct Lacking {
    pub parameters: BTreeMap<String, Lack>,
    pub builtins: BTreeSet<BString>,
    /// `$?` did not arrive, and no line has run since.
    pub status: bool,
    /// The version of the user's zsh, unless that is 5.9.
    pub version: Option<String>,
    /// This process is a preview, in which all of it has been made unknown.
    is_doubted: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Lack {
    /// A parameter that a module provides.
    Module,
    /// A parameter of a type such as `nameref-scalar`.
    Type(String),
    /// A parameter that was out of sight when the state was taken.
    Hidden,
    Builtin,
    /// A flag of a builtin, which the user's version of zsh may have.
    Flag {
        version: String,
    },
}

impl Lack {
    /// A sentence about `name`, without its full stop.
    pub fn reason(&self, name: &str) -> String {
        match self {
            Self::Module => format!("${name} belongs to a module that zstep does not have"),
            Self::Type(kind) => {
                format!("${name} has the type {kind} in your shell, which zstep does not have")
            }
            Self::Hidden => format!("${name} was hidden by a plugin that wraps the widget zstep-line"),
            Self::Builtin => format!("{name} is a builtin of your zsh that zstep does not have"),
            Self::Flag { version } => {
                format!("{name} is given a flag that zsh 5.9 does not have, and your shell is zsh {version}")
            }
        }
    }

    pub fn error(&self, name: &str) -> Error {
        Error::of_kind(ErrorKind::Unsupported, self.reason(name))
    }
}

impl Lacking {
    pub fn is_doubted(&self) -> bool {
        self.is_doubted
    }
}

impl State {
    /// Why the parameter is lacking, unless a local one hides it or a module has since provided it.
    pub fn lack_of(&self, name: &str) -> Option<&Lack> {
        if self.is_lost_argument(name) {
            return Some(&Lack::Hidden);
        }
        let is_absent = || self.scope_of(name) == 0 && self.presence_of(name) == Presence::Unset;
        self.lacking.parameters.get(name).filter(|_| is_absent())
    }

    /// Assigning to a named reference would change some other parameter.
    pub fn check_not_lacking(&self, name: &str) -> Result<()> {
        match self.lacking.parameters.contains_key(name).then(|| self.lack_of(name)).flatten() {
            Some(Lack::Hidden) | None => Ok(()),
            Some(lack) => Err(lack.error(name)),
        }
    }

    pub fn lacks_builtin(&self, name: &[u8]) -> bool {
        let name = bstr::BStr::new(name);
        self.lacking.builtins.contains(name) && !self.disabled_builtins.contains(name)
    }

    /// At the start of a preview.
    pub fn doubt_what_is_lacking(&mut self) {
        self.lacking.is_doubted = true;
        let names = self.lacking.parameters.keys().filter(|name| self.lack_of(name).is_some());
        names.cloned().collect::<Vec<_>>().iter().for_each(|name| self.make_unknown(name));
        if self.is_lost_argument("@") {
            self.doubt_positional();
        }
        if std::mem::take(&mut self.lacking.status) {
            self.status = self.held_status(Premise::Succeeds("the previous line".into()));
        }
    }

    /// For code that zsh 5.9 cannot read, such as `${ command }`.
    pub fn noting_version(&self, error: Error) -> Error {
        let Some(version) = &self.lacking.version else { return error };
        error.adding(&format!("zstep follows zsh 5.9; your shell is zsh {version}, which may accept this."))
    }
}
