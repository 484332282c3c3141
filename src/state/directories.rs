//! The working directory, the directory stack and named directories.

use std::collections::{BTreeMap, BTreeSet};

use bstr::{BString, ByteSlice};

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
