//! Finding programs, and the table that remembers where they were found.

use std::{
    cell::{Cell, Ref, RefCell},
    collections::BTreeMap,
};

use bstr::{BString, ByteSlice};

use super::State;
use crate::{options::Opt, os::files};

/// In cells, because every search may add to it.
#[derive(Default)]
pub struct Commands {
    entries: RefCell<BTreeMap<BString, Hashed>>,
    /// Every directory of `$path` has been read into the table.
    is_complete: Cell<bool>,
}

#[derive(Clone)]
pub struct Hashed {
    pub path: BString,
    /// Given by `hash name=path` rather than found.
    pub explicit: bool,
}

impl Commands {
    pub fn entries(&self) -> Ref<'_, BTreeMap<BString, Hashed>> {
        self.entries.borrow()
    }

    pub fn get(&self, name: &[u8]) -> Option<Hashed> {
        self.entries().get(name.as_bstr()).cloned()
    }

    pub fn insert(&mut self, name: &[u8], path: BString) {
        self.entries.get_mut().insert(name.into(), Hashed { path, explicit: true });
    }

    pub fn remove(&mut self, name: &[u8]) -> Option<Hashed> {
        self.entries.get_mut().remove(name.as_bstr())
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    fn remember(&self, name: &[u8], path: &BString) {
        self.entries.borrow_mut().insert(name.into(), Hashed { path: path.clone(), explicit: false });
    }
}

/// An empty element of `$path` is the current directory.
fn in_directory(directory: &[u8], name: &[u8]) -> BString {
    if directory.is_empty() { name.into() } else { [directory, b"/", name].concat().into() }
}

impl State {
    /// The program that `name` would run, by the command table and `$path`.
    pub fn find_program(&self, name: &[u8]) -> Option<BString> {
        if name.contains(&b'/') {
            let is_anchored = [&b"/"[..], b"./", b"../"].iter().any(|start| name.starts_with(start));
            return match files::is_executable_file(name) {
                true => Some(name.into()),
                false => self.programs_named(name).next().filter(|_| self.on(Opt::PathDirs) && !is_anchored),
            };
        }
        let hashed = self
            .commands
            .get(name)
            .filter(|hashed| hashed.explicit || files::is_executable_file(&hashed.path));
        if let Some(hashed) = hashed {
            return Some(hashed.path);
        }
        let found = self.programs_named(name).next()?;
        if self.on(Opt::HashCmds) && found.starts_with(b"/") {
            self.commands.remember(name, &found);
        }
        Some(found)
    }

    /// Every program of this name along `$path`.
    pub fn programs_named(&self, name: &[u8]) -> impl Iterator<Item = BString> {
        let directories = self.special_array("path");
        let candidates = (0..directories.len()).map(move |index| in_directory(&directories[index], name));
        candidates.filter(|path| files::is_executable_file(path))
    }

    /// `hash name`: looks in the absolute directories of `$path`, and remembers what it finds.
    pub fn hash_command(&self, name: &[u8]) -> Option<BString> {
        if let Some(hashed) = self.commands.get(name) {
            return Some(hashed.path);
        }
        let found = self.programs_named(name).find(|path| path.starts_with(b"/"))?;
        self.commands.remember(name, &found);
        Some(found)
    }

    /// `$commands[name]`. It fills the table, so a program that is installed later is missing until `rehash`.
    pub(super) fn look_up_command(&self, name: &[u8]) -> Option<BString> {
        if self.on(Opt::HashListAll) && self.commands.get(name).is_none() {
            self.hash_all_commands();
        }
        self.commands.get(name).map(|hashed| hashed.path)
    }

    /// Reads the absolute directories of `$path` into the table.
    pub fn hash_all_commands(&self) {
        if self.commands.is_complete.replace(true) {
            return;
        }
        for directory in self.special_array("path").iter().filter(|directory| directory.starts_with(b"/")) {
            for name in files::names_in(directory).unwrap_or_default() {
                let path = in_directory(directory, &name);
                if !self.commands.entries().contains_key(&name) && self.is_hashable(&path) {
                    self.commands.remember(&name, &path);
                }
            }
        }
    }

    fn is_hashable(&self, path: &[u8]) -> bool {
        !self.on(Opt::HashExecutablesOnly) || files::is_executable_file(path)
    }
}
