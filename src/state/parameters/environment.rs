//! Parameters from the environment, and the environment from parameters.

use std::os::unix::{ffi::OsStringExt, fs::MetadataExt};

use bstr::{BString, ByteSlice};

use super::{special::Special, store::Slot};
use crate::{
    options::Emulation,
    os::{files, users},
    state::{Case, State, Type, Value},
};

/// A shell that took these from its caller could be misled. They are passed on untouched.
const NOT_IMPORTED: &[&str] = &[
    "EGID",
    "EUID",
    "GID",
    "HISTCHARS",
    "IFS",
    "KEYBOARD_HACK",
    "MODULE_PATH",
    "OPTIND",
    "TRY_BLOCK_ERROR",
    "TRY_BLOCK_INTERRUPT",
    "UID",
    "USERNAME",
    "histchars",
];

/// Only portable names pass between the environment and parameters, in either direction.
fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

/// The number that `text` starts with, written as in C.
fn leading_integer(text: &[u8]) -> i64 {
    let (sign, text) = match text.trim_start() {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let (base, digits) = match text {
        [b'0', b'x' | b'X', rest @ ..] => (16, rest),
        [b'0', b'b' | b'B', rest @ ..] => (2, rest),
        [b'0', rest @ ..] => (8, rest),
        _ => (10, text),
    };
    let digits = digits.iter().map_while(|&byte| char::from(byte).to_digit(base));
    sign * digits
        .fold(0, |number: i64, digit| number.saturating_mul(base.into()).saturating_add(digit.into()))
}

impl State {
    pub(in crate::state) fn import_environment(&mut self) {
        self.preset_defaults();
        for (place, (name, value)) in std::env::vars_os().enumerate() {
            match name.to_str() {
                Some("_") => {}
                Some(name) if self.may_import(name) => self.import(place, name, value.into_vec().into()),
                _ => {
                    let entry = [name.as_encoded_bytes(), b"=", value.as_encoded_bytes()].concat();
                    self.parameters.foreign.push((place, entry.into()));
                }
            }
        }
        self.complete_environment();
        self.preset_facts();
    }

    fn may_import(&self, name: &str) -> bool {
        let is_free = self.parameters.named(name).is_none_or(|binding| {
            self.awaits_module(binding)
                || !(binding.attributes.readonly || binding.value.kind().has_elements())
        });
        is_free && is_name(name) && !NOT_IMPORTED.contains(&name)
    }

    /// Text for an integer is read as a plain number, never as an expression that could run code.
    fn import(&mut self, place: usize, name: &str, text: BString) {
        let id = self.parameters.intern(name);
        let slot = self.parameters.slot(id);
        slot.inherited_at = Some(place);
        slot.binding.take_if(|binding| matches!(binding.special, Some(Special::Table(_))));
        let value = match slot.binding.as_ref().map(|binding| binding.value.kind()) {
            Some(Type::Integer) => Value::Integer(leading_integer(&text)),
            _ => Value::Scalar(text),
        };
        self.export(name, value);
    }

    fn export(&mut self, name: &str, value: Value) {
        self.preset(name, value);
        if let Some(attributes) = self.attributes_mut(name) {
            attributes.exported = true;
        }
    }

    fn complete_environment(&mut self) {
        let user = || users::id(users::Identity::User);
        if self.options.emulation == Emulation::Zsh && self.scalar("HOME").is_none() {
            let home = users::user_name(user()).and_then(|name| users::home_of(name.as_bytes()));
            self.export("HOME", Value::Scalar(home.unwrap_or_else(|| "/".into())));
        }
        if self.scalar("LOGNAME").is_none() {
            self.export("LOGNAME", Value::scalar(users::user_name(user()).unwrap_or_default()));
        }
        let depth = self.scalar("SHLVL").and_then(|text| text.to_str().ok()?.parse::<i64>().ok());
        self.export("SHLVL", Value::Integer(depth.unwrap_or(0).saturating_add(1)));
        let directory = self.starting_directory();
        (self.directories.current, self.directories.previous) = (directory.clone(), directory.clone());
        self.export("PWD", Value::Scalar(directory.clone()));
        self.export("OLDPWD", Value::Scalar(directory));
    }

    /// An inherited path that leads here is kept, with its symbolic links.
    fn starting_directory(&self) -> BString {
        let identity = |path: &[u8]| files::stat(path).ok().map(|found| (found.dev(), found.ino()));
        let here = identity(b".");
        let is_tidy = |path: &BString| {
            path.starts_with(b"/") && !path.split_str("/").any(|part| matches!(part, b"." | b".."))
        };
        let mut inherited = ["PWD", "HOME"].into_iter().filter_map(|name| self.scalar(name));
        inherited
            .find(|path| is_tidy(path) && here.is_some() && identity(path) == here)
            .unwrap_or_else(|| files::current_directory().unwrap_or_else(|_| ".".into()))
    }

    /// `name=value` for each exported parameter, inherited ones first and in their old order.
    pub fn environment(&self) -> Vec<BString> {
        let own = self.parameters.slots.iter().filter_map(|slot| {
            Some((slot.inherited_at.unwrap_or(usize::MAX), self.environment_entry(slot)?))
        });
        let is_replaced = |entry: &BString| {
            let name = entry.split_str("=").next().unwrap_or_default().to_str_lossy();
            name.is_ascii() && self.parameters.named(&name).is_some_and(|binding| binding.attributes.exported)
        };
        let foreign = self.parameters.foreign.iter().filter(|(_, entry)| !is_replaced(entry)).cloned();
        let mut entries: Vec<_> = own.chain(foreign).collect();
        entries.sort_by_key(|entry| entry.0);
        entries.into_iter().map(|entry| entry.1).collect()
    }

    /// `export NEW` makes an empty parameter, which programs do not see yet.
    pub fn withhold_from_environment(&mut self, name: &str, withheld: bool) {
        if let Some(binding) = self.parameters.find(name).and_then(|id| self.parameters.at_mut(id)) {
            binding.withheld = withheld;
        }
    }

    fn environment_entry(&self, slot: &Slot) -> Option<BString> {
        let binding = slot.binding.as_ref().filter(|binding| {
            binding.attributes.exported && binding.is_set() && !binding.withheld && slot.name.is_ascii()
        })?;
        let text = binding.attributes.text_of(&self.value_in(binding), &self.options)?;
        let text = match binding.attributes.case {
            Some(Case::Lower) => text.to_ascii_lowercase(),
            Some(Case::Upper) => text.to_ascii_uppercase(),
            None => text.into(),
        };
        Some([slot.name.as_bytes(), b"=", &text].concat().into())
    }
}
