//! The optional configuration file: theme, live mode, keys, budgets and limits. `docs/configuration.md` describes it.

mod editing;
pub mod numbers;
mod reader;
mod show;

use std::{
    env,
    path::{Path, PathBuf},
};

pub use self::editing::Editing;
use self::reader::{Entry, Placed, Reader};
use crate::{
    tui::{Key, KeyTable, Theme},
    user_files::{self, Document, Problem},
};

const VERSION: u32 = 1;
/// Names another file; if it is empty, none is read.
pub const VARIABLE: &str = "ZSTEP_CONFIG";

#[derive(Default)]
pub struct Config {
    /// The file that was read.
    file: Option<PathBuf>,
    /// A built-in theme's name, or a file.
    theme: Option<Placed<PathBuf>>,
    live: Option<Placed<bool>>,
    keys: KeyTable,
    /// The actions that the file names.
    rebound: Vec<Placed<String>>,
    pub editing: Editing,
    numbers: Vec<numbers::Setting>,
}

/// Where the file is, or would be.
pub fn path() -> Option<PathBuf> {
    match env::var_os(VARIABLE) {
        Some(chosen) => (!chosen.is_empty()).then(|| chosen.into()),
        None => Some(user_files::config_directory()?.join("config.toml")),
    }
}

/// Only a file that was asked for by name has to exist.
fn find() -> Result<Option<Document>, Problem> {
    match path() {
        Some(path) if env::var_os(VARIABLE).is_some() => Document::read(&path).map(Some),
        Some(path) => Document::read_if_present(&path),
        None => Ok(None),
    }
}

/// For `zstep run`, which no mistake may stop: sets the limits that are right, and gives back what was wrong.
pub fn apply_limits_only() -> Vec<Problem> {
    let apply = |document: Document| {
        let mut reader = Reader::new(&document);
        let table = document.table(VERSION)?;
        for entry in reader::entries(&table).filter(|entry| entry.name == numbers::LIMITS) {
            numbers::read(&entry, &mut reader).iter().for_each(numbers::Setting::apply);
        }
        Ok(reader.finish())
    };
    find().and_then(|document| document.map_or(Ok(Vec::new()), apply)).unwrap_or_else(|problem| vec![problem])
}

impl Config {
    /// The error has every mistake, in the order of the file.
    pub fn load() -> Result<Self, Vec<Problem>> {
        find()
            .map_err(|problem| vec![problem])?
            .map_or_else(|| Ok(Self::default()), |document| Self::of(&document))
    }

    fn of(document: &Document) -> Result<Self, Vec<Problem>> {
        let table = document.table(VERSION).map_err(|problem| vec![problem])?;
        let mut config = Self { file: Some(document.path().into()), ..Self::default() };
        let mut reader = Reader::new(document);
        for entry in reader::entries(&table) {
            config.read(&entry, &mut reader);
        }
        config.check_keys(&mut reader);
        let problems = reader.finish();
        if problems.is_empty() { Ok(config) } else { Err(problems) }
    }

    fn read(&mut self, entry: &Entry, reader: &mut Reader) {
        match entry.name {
            "theme" => {
                let beside = self.file.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
                let theme =
                    entry.string("\"light\"").and_then(|name| Theme::locate(&with_home(name), beside));
                self.theme = reader.take(entry, theme);
            }
            "live" => {
                let is_on =
                    entry.value.as_bool().ok_or_else(|| entry.wrong_type("true or false, without quotes"));
                self.live = reader.take(entry, is_on);
            }
            "keys" => self.read_keys(entry, reader),
            "keymap" => self.editing.read_keymap(entry, reader),
            "widgets" => self.editing.read_widgets(entry, reader),
            name if numbers::is_table(name) => self.numbers.extend(numbers::read(entry, reader)),
            _ => reader.unknown(entry, "", &reader::top_level()),
        }
    }

    fn read_keys(&mut self, table: &Entry, reader: &mut Reader) {
        let actions = KeyTable::names();
        for entry in reader.table(table) {
            if !actions.contains(&entry.name) {
                reader.unknown(&entry, "keys", &actions);
                continue;
            }
            let keys =
                entry.strings("\"Ctrl-T\"").and_then(|names| names.into_iter().map(str::parse).collect());
            let rebound = keys.and_then(|keys: Vec<Key>| self.keys.rebind(entry.name, keys));
            self.rebound.extend(reader.take(&entry, rebound.map(|()| entry.name.to_owned())));
        }
    }

    /// Only at the end, so that two actions can swap their keys.
    fn check_keys(&mut self, reader: &mut Reader) {
        self.keys.make_way(&self.editing.first_keys());
        self.editing.check_against(&self.keys, reader);
        for (action, cause) in self.keys.clashes() {
            let line = self.rebound.iter().find(|named| named.value == action).map(|named| named.line);
            reader.note(line, cause);
        }
    }

    /// A built-in theme's name, or a file.
    pub fn theme(&self) -> &Path {
        self.theme.as_ref().map_or(Path::new(Theme::AUTO), |theme| &theme.value)
    }

    /// Whether the debugger opens in live mode.
    pub fn starts_live(&self) -> bool {
        self.live.as_ref().is_some_and(|live| live.value)
    }

    /// Makes the keys, budgets and limits those of this process.
    pub fn apply(&self) {
        self.numbers.iter().for_each(numbers::Setting::apply);
        self.keys.install();
    }
}

/// No shell has seen the file, so `~/` is still there.
fn with_home(path: &str) -> PathBuf {
    let below_home = path.strip_prefix("~/").zip(env::var_os("HOME"));
    below_home.map_or_else(|| path.into(), |(rest, home)| Path::new(&home).join(rest))
}
