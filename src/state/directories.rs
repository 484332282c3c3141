//! The working directory, the directory stack and named directories.

use std::collections::{BTreeMap, BTreeSet};

use bstr::{BString, ByteSlice};

use super::{State, Value};
use crate::{options::Opt, os::users};

#[derive(Debug, Default)]
pub struct Directories {
    /// The logical working directory, which an assignment to `$PWD` does not change.
    pub current: BString,
    pub previous: BString,
    /// Most recent first, without the current directory.
    pub stack: Vec<BString>,
    /// Made by `hash -d`, and by using `~name`.
    pub named: BTreeMap<BString, BString>,
    /// The names that came from a parameter, and change with it.
    pub(super) follows_parameter: BTreeSet<BString>,
}

impl Directories {
    /// Names a directory after the parameter that holds it, as the first use of `~name` does.
    pub fn name_after_parameter(&mut self, name: &[u8], path: &[u8]) {
        let length = path.rfind_not_byteset("/").map_or(path.len(), |last| last + 1);
        self.named.insert(name.into(), path[..length].into());
        self.follows_parameter.insert(name.into());
    }

    pub fn forget_name(&mut self, name: &[u8]) {
        self.named.remove(name.as_bstr());
    }

    pub fn forget_all_names(&mut self) {
        self.named.clear();
    }
}

impl State {
    /// The directories, for a result that depends on them: in a preview, a `cd` may have made them unknown.
    pub fn read_directories(&self) -> &Directories {
        if self.taint.directory_unknown {
            self.taint.note_unknown_read();
        }
        &self.directories
    }

    /// Whether a preview knows the previous directory and the stack, which an absolute `cd` does not bring back.
    pub fn knows_earlier_directories(&self) -> bool {
        !self.taint.has_lost_directory
    }

    /// What `~name` stands for: a named directory, a parameter that holds an absolute path, or a user's home.
    /// An interactive shell remembers the answer, and abbreviates with it from then on.
    pub fn named_directory(&mut self, name: &[u8]) -> Option<BString> {
        if let Some(path) = self.directories.named.get(name.as_bstr()) {
            return Some(path.clone());
        }
        let (path, is_parameter) = match self.get(&name.to_str_lossy()).map(|parameter| parameter.value) {
            Some(Value::Scalar(path)) if path.starts_with(b"/") => (path, true),
            _ => (users::home_of(name)?, false),
        };
        match (self.on(Opt::Interactive), is_parameter) {
            (true, true) => self.directories.name_after_parameter(name, &path),
            (true, false) => drop(self.directories.named.insert(name.into(), path.clone())),
            (false, _) => {}
        }
        Some(path)
    }
}
