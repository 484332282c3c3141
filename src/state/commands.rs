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
    /// HASH_DIRS: how many of its first directories are to be read when the table is next listed, and how many were.
    due_directories: Cell<usize>,
    read_directories: Cell<usize>,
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
        self.programs_named(name).next()
    }

    /// The same for a program that is about to run, which HASH_CMDS remembers. An entry that leads nowhere
    /// stays in the table, and `$path` is searched each time.
    pub fn find_and_hash(&self, name: &[u8]) -> Option<BString> {
        if name.contains(&b'/') {
            return self.find_program(name);
        }
        match self.commands.get(name) {
            Some(hashed) if files::is_executable_file(&hashed.path) => Some(hashed.path),
            Some(Hashed { path, explicit }) => self
                .programs_named(name)
                .next()
                .or_else(|| (explicit && files::stat(&path).is_ok()).then_some(path)),
            None => self.programs_named(name).next().inspect(|found| {
                if self.on(Opt::HashCmds) && found.starts_with(b"/") {
                    self.remember_command(name, found);
                }
            }),
        }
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
        self.remember_command(name, &found);
        Some(found)
    }

    fn remember_command(&self, name: &[u8], found: &BString) {
        self.commands.remember(name, found);
        if self.on(Opt::HashDirs) {
            let place = self
                .special_array("path")
                .iter()
                .position(|directory| in_directory(directory, name) == *found);
            self.commands.due_directories.update(|due| due.max(place.map_or(0, |place| place + 1)));
        }
    }

    /// The names in the table. The directories of HASH_DIRS are read only now, so that no command waits for them.
    pub fn hashed_names(&self) -> Vec<BString> {
        let (due, read) = (self.commands.due_directories.get(), &self.commands.read_directories);
        self.hash_directories(self.special_array("path").iter().take(due).skip(read.replace(due)));
        self.commands.entries().keys().cloned().collect()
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
        if !self.commands.is_complete.replace(true) {
            self.hash_directories(self.special_array("path").iter());
        }
    }

    fn hash_directories<'a>(&self, directories: impl Iterator<Item = &'a BString>) {
        for directory in directories.filter(|directory| directory.starts_with(b"/")) {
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
