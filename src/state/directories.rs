//! The working directory, the directory stack and named directories.

use std::collections::BTreeMap;

use bstr::BString;

#[derive(Debug, Default)]
pub struct Directories {
    /// The logical working directory, which an assignment to `$PWD` does not change.
    pub current: BString,
    pub previous: BString,
    /// Most recent first, without the current directory.
    pub stack: Vec<BString>,
    /// Made by `hash -d`, and by using `~name`.
    pub named: BTreeMap<BString, BString>,
}
