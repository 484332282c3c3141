//! What a command has changed among the parameters, aliases, functions, options, keys and search paths.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    rc::Rc,
};

use bstr::{BString, ByteSlice};
use similar::{Algorithm, ChangeTag};

use super::{Change, Kind, observer::cut};
use crate::{
    edit::{
        Keymaps,
        keymap::{self, Binding, notation},
    },
    options::{Opt, Options},
    state::{Function, State, Value},
    syntax::alias::AliasTable,
    text::escape::{self, Dialect},
};

const LISTS: [&str; 2] = ["path", "fpath"];
/// The shell switches these by itself while it reads files.
const OWN_OPTIONS: [Opt; 2] = [Opt::ShinStdin, Opt::Restricted];
/// Of an array's elements, for its value.
const SHOWN: usize = 100;
const NOT_LOADED: &str = "autoloaded";

/// The state as it was when it was last compared.
pub struct Definitions {
    options: Options,
    lists: [Rc<Vec<BString>>; 2],
    parameters: HashMap<Rc<str>, Option<BString>>,
    aliases: [BTreeMap<BString, BString>; 2],
    functions: BTreeMap<BString, Option<(BString, usize)>>,
    keymaps: Option<Keymaps>,
    /// Counts that differ whenever the aliases, or the functions and keys, may have changed.
    generations: (u64, u64),
    /// What the files have defined so far.
    defined: HashSet<(Kind, Option<BString>, BString)>,
    changes: Vec<Change>,
}

pub fn option_name(option: Opt) -> String {
    option.name().replace('_', "").to_lowercase()
}

/// `^r` and `\er` in the one spelling that `bindkey` prints.
pub fn key_name(written: &[u8]) -> String {
    escape::decode(written, Dialect::BINDKEY).map(|keys| notation::spell(&keys.bytes)).unwrap_or_default()
}

fn text_of(value: &Value) -> BString {
    let list = |words: Vec<&[u8]>| [b"(", bstr::join(" ", words).as_slice(), b")"].concat();
    cut(&match value {
        Value::Scalar(text) => return cut(text),
        Value::Integer(number) => number.to_string().into_bytes(),
        Value::Float(number) => number.to_string().into_bytes(),
        Value::Array(elements) => list(elements.iter().take(SHOWN).map(|word| word.as_slice()).collect()),
        Value::Assoc(table) => list(
            table.iter().take(SHOWN).flat_map(|(key, value)| [key.as_slice(), value.as_slice()]).collect(),
        ),
    })
}

fn origin_of(function: &Function) -> Option<(BString, usize)> {
    function.body.as_ref().map(|_| function.defined_at.clone())
}

fn generations_of(state: &mut State) -> (u64, u64) {
    (state.aliases.generation(), state.taint.course_mut().log.changes.1)
}

impl Definitions {
    pub fn of(state: &mut State) -> Self {
        state.parameters.note_assignments();
        let (parameters, aliases, functions, defined, changes) = Default::default();
        let (lists, generations) = (LISTS.map(|name| state.special_array(name)), generations_of(state));
        let mut all = Self {
            options: state.options,
            lists,
            parameters,
            aliases,
            functions,
            keymaps: None,
            generations,
            defined,
            changes,
        };
        all.compare_aliases(state, b"");
        (all.changes, all.defined) = Default::default();
        all
    }

    /// What has changed since the last call, without a place. `code` is the command that ran meanwhile.
    pub fn changes(&mut self, state: &mut State, code: &[u8]) -> Vec<Change> {
        let (before, now) = (self.generations, generations_of(state));
        self.generations = now;
        self.compare_parameters(state, code);
        self.compare_options(state);
        if before.0 != now.0 {
            self.compare_aliases(state, code);
        }
        if before.1 != now.1 {
            self.compare_functions(state);
            self.compare_keys(state);
        }
        std::mem::take(&mut self.changes)
    }

    fn add(&mut self, kind: Kind, table: Option<&[u8]>, name: &[u8], value: Option<BString>) {
        let (table, name) = (table.map(BString::from), cut(name));
        let key = (kind, table.clone(), name.clone());
        let is_definition = matches!(kind, Kind::Alias | Kind::Function | Kind::Key)
            && value.as_ref().is_some_and(|value| value != NOT_LOADED);
        let replaces = self.defined.remove(&key) && is_definition;
        self.defined.extend(is_definition.then_some(key));
        self.changes.push(Change {
            kind,
            name,
            table,
            value,
            replaces,
            place: Default::default(),
            callers: Vec::new(),
        });
    }

    /// An assignment counts even if the value stays, as the environment often has it from the same line already.
    fn compare_parameters(&mut self, state: &mut State, code: &[u8]) {
        for name in state.parameters.take_assigned() {
            let partner = state.declaration(&name).and_then(|found| found.tie).map(|(partner, _)| partner);
            if std::iter::once(&name).chain(&partner).any(|name| state.scope_of(name) > 0) {
                continue;
            }
            let is_named = code.contains_str(&*name);
            for name in std::iter::once(name).chain(partner) {
                let value = state.glance(&name).map(|(value, _)| text_of(value));
                if self.parameters.insert(name.clone(), value.clone()).as_ref() != Some(&value) || is_named {
                    self.add(Kind::Parameter, None, name.as_bytes(), value);
                }
                if let Some(list) = LISTS.iter().position(|array| *array == &*name) {
                    self.compare_list(state, list);
                }
            }
        }
    }

    /// An entry that has moved counts as gained.
    fn compare_list(&mut self, state: &State, list: usize) {
        let name = LISTS[list];
        let (now, table) = (state.special_array(name), Some(name.as_bytes()));
        let before = std::mem::replace(&mut self.lists[list], Rc::clone(&now));
        for (tag, entries) in similar::utils::diff_slices(Algorithm::Myers, &before, &now) {
            for entry in entries {
                match tag {
                    ChangeTag::Insert => self.add(Kind::Path, table, entry, Some(name.into())),
                    ChangeTag::Delete if !now.contains(entry) => self.add(Kind::Path, table, entry, None),
                    _ => {}
                }
            }
        }
    }

    fn compare_options(&mut self, state: &State) {
        // What a function changes under LOCAL_OPTIONS ends with it.
        if state.options == self.options || (state.on(Opt::LocalOptions) && state.parameters.level() > 0) {
            return;
        }
        let before = std::mem::replace(&mut self.options, state.options);
        for &option in
            Opt::ALL.iter().filter(|&&it| before.on(it) != state.on(it) && !OWN_OPTIONS.contains(&it))
        {
            let value = if state.on(option) { "on" } else { "off" };
            self.add(Kind::Option, None, option_name(option).as_bytes(), Some(value.into()));
        }
    }

    fn compare_aliases(&mut self, state: &State, code: &[u8]) {
        let tables = [(AliasTable::Words, None), (AliasTable::Suffixes, Some(&b"suffix"[..]))];
        for (number, (table, label)) in tables.into_iter().enumerate() {
            let (now, mut known) = (state.aliases.table(table), std::mem::take(&mut self.aliases[number]));
            let assigned: Vec<_> =
                code.fields().filter_map(|word| Some(word.split_once_str("=")?.0)).collect();
            for (name, alias) in now {
                if known.get(name) != Some(&alias.text) || assigned.contains(&name.as_slice()) {
                    known.insert(name.clone(), alias.text.clone());
                    self.add(Kind::Alias, label, name, Some(cut(&alias.text)));
                }
            }
            for (name, _) in known.extract_if(.., |name, _| !now.contains_key(name)) {
                self.add(Kind::Alias, label, &name, None);
            }
            self.aliases[number] = known;
        }
    }

    fn compare_functions(&mut self, state: &State) {
        let mut known = std::mem::take(&mut self.functions);
        let is_same =
            |((name, origin), (other, function)): ((&BString, &Option<_>), (&BString, &Function))| {
                name == other && origin.as_ref() == function.body.as_ref().map(|_| &function.defined_at)
            };
        if known.len() != state.functions.len() || !known.iter().zip(&state.functions).all(is_same) {
            for (name, function) in &state.functions {
                let origin = origin_of(function);
                if known.get(name) != Some(&origin) {
                    let value = match &origin {
                        None => NOT_LOADED.into(),
                        Some((file, 0)) => format!("loaded from {file}").into(),
                        Some(_) => "defined".into(),
                    };
                    known.insert(name.clone(), origin);
                    self.add(Kind::Function, None, name, Some(value));
                }
            }
            for (name, _) in known.extract_if(.., |name, _| !state.functions.contains_key(name)) {
                self.add(Kind::Function, None, &name, None);
            }
        }
        self.functions = known;
    }

    fn compare_keys(&mut self, state: &State) {
        let Some(now) = state.keymaps.as_ref().filter(|_| state.keymaps != self.keymaps) else { return };
        let before = self.keymaps.replace(now.clone()).unwrap_or_else(|| state.first_keymaps());
        let main = now.first_name(keymap::MAIN);
        if main != before.first_name(keymap::MAIN) {
            self.add(Kind::Key, None, keymap::MAIN, main.cloned());
        }
        for name in now.names().into_iter().filter(|&name| now.first_name(name) == Some(name)) {
            let (Some(old), Some(new)) = (before.get(name), now.get(name)) else { continue };
            if old == new {
                continue;
            }
            let (old, new) = (old.bindings(), new.bindings());
            for keys in new
                .keys()
                .chain(old.keys().filter(|keys| !new.contains_key(*keys)))
                .filter(|keys| old.get(*keys) != new.get(*keys))
            {
                let value = new.get(keys).map(|binding| match binding {
                    Binding::Widget(widget) => cut(widget),
                    Binding::Keys(text) => cut(notation::quoted(text).as_bytes()),
                });
                self.add(Kind::Key, Some(name), notation::spell(keys).as_bytes(), value);
            }
        }
    }
}
