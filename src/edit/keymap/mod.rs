//! Keymaps, and the names that they go by. They are part of a shell's state.

pub mod notation;
mod presets;

use std::{collections::BTreeMap, ops::Bound};

use bstr::{BString, ByteSlice};
use serde::{Deserialize, Serialize};

pub use self::presets::Preset;
use self::presets::Table;
use super::Widget;

pub const MAIN: &[u8] = b"main";
pub const SAFE: &[u8] = b".safe";
pub const EMACS: &[u8] = b"emacs";
pub const VI_INSERT: &[u8] = b"viins";
pub const VI_COMMAND: &[u8] = b"vicmd";
pub const VI_OPERATOR: &[u8] = b"viopp";
pub const VISUAL: &[u8] = b"visual";
pub const SEARCH: &[u8] = b"isearch";
pub const COMMAND: &[u8] = b"command";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Binding {
    /// Any name can be bound, whether or not a widget has it.
    Widget(BString),
    /// `bindkey -s`
    Keys(BString),
}

impl From<Widget> for Binding {
    fn from(widget: Widget) -> Self {
        Self::Widget(widget.name().into())
    }
}

impl Binding {
    pub fn widget(&self) -> Option<Widget> {
        if let Self::Widget(name) = self { Widget::named(name) } else { None }
    }

    fn is_undefined(&self) -> bool {
        matches!(self, Self::Widget(name) if name == Widget::UndefinedKey.name())
    }

    fn can_run(&self) -> bool {
        matches!(self, Self::Keys(_)) || self.widget().is_some()
    }
}

/// A preset and what `bindkey` has changed in it, so that it is cheap to make and to send.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Keymap {
    preset: Preset,
    changes: Table,
}

impl Keymap {
    pub const fn of(preset: Preset) -> Self {
        Self { preset, changes: Table::new() }
    }

    pub fn bind(&mut self, keys: &[u8], binding: Binding) {
        self.changes.insert(keys.into(), binding);
    }

    pub fn get(&self, keys: &[u8]) -> Option<&Binding> {
        self.changes.get(keys).or_else(|| self.preset.table().get(keys)).filter(|found| !found.is_undefined())
    }

    /// What the keys do here. One that is bound to a widget in shell code keeps its preset, if it has one.
    pub fn in_effect(&self, keys: &[u8]) -> Option<&Binding> {
        let binding = self.get(keys)?;
        Some(if binding.can_run() { binding } else { self.preset.table().get(keys).unwrap_or(binding) })
    }

    /// Whether `bindkey` has given the keys something that can run.
    pub fn has_rebound(&self, keys: &[u8]) -> bool {
        self.changes.get(keys).is_some_and(Binding::can_run)
    }

    /// Whether a longer sequence starts with these keys.
    pub fn continues(&self, keys: &[u8]) -> bool {
        let after = (Bound::Excluded(keys), Bound::Unbounded);
        [&self.changes, self.preset.table()].into_iter().any(|table| {
            let longer = table.range::<[u8], _>(after).map(|(longer, _)| longer);
            longer.take_while(|longer| longer.starts_with(keys)).any(|longer| self.get(longer).is_some())
        })
    }

    /// Every sequence that is bound, with what it is bound to, in the order of the bytes.
    pub fn bindings(&self) -> BTreeMap<&[u8], &Binding> {
        let all = self.preset.table().keys().chain(self.changes.keys());
        all.filter_map(|keys| Some((keys.as_slice(), self.get(keys)?))).collect()
    }

    /// The same bindings, as the least changes to `preset`.
    fn based_on(&self, preset: Preset) -> Self {
        let (own, table) = (self.bindings(), preset.table());
        let binding = |keys: &[u8]| own.get(keys).map_or(Widget::UndefinedKey.into(), |&found| found.clone());
        let keys = own.keys().copied().chain(table.keys().map(|keys| keys.as_slice()));
        let changed = keys.filter(|&keys| own.get(keys).copied() != table.get(keys));
        Self { preset, changes: changed.map(|keys| (keys.into(), binding(keys))).collect() }
    }

    pub fn is_vi(&self) -> bool {
        self.preset == Preset::ViInsert
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Named {
    keymap: Keymap,
    /// Oldest first.
    names: Vec<BString>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Keymaps(Vec<Named>);

impl Default for Keymaps {
    fn default() -> Self {
        Self::with_main(EMACS)
    }
}

impl Keymaps {
    /// The main keymap is vi's if `$VISUAL` or `$EDITOR` has `vi` in it.
    pub fn for_editors(variable: impl Fn(&str) -> Option<Vec<u8>>) -> Self {
        let is_vi =
            ["VISUAL", "EDITOR"].into_iter().filter_map(variable).any(|editor| editor.contains_str("vi"));
        Self::with_main(if is_vi { VI_INSERT } else { EMACS })
    }

    pub fn with_main(main: &[u8]) -> Self {
        let presets = [
            (EMACS, Preset::Emacs),
            (VI_INSERT, Preset::ViInsert),
            (VI_COMMAND, Preset::ViCommand),
            (VI_OPERATOR, Preset::ViOperator),
            (VISUAL, Preset::Visual),
            (SAFE, Preset::Safe),
            (SEARCH, Preset::Empty),
            (COMMAND, Preset::Command),
        ];
        let named =
            |(name, preset): (&[u8], _)| Named { keymap: Keymap::of(preset), names: vec![name.into()] };
        let mut keymaps = Self(presets.map(named).into());
        keymaps.link(main, MAIN);
        keymaps
    }

    /// For keymaps that were made from a listing, in which nothing tells the user's bindings from the presets.
    pub fn find_presets(&mut self) {
        let presets = Self::default().0.into_iter().map(|named| named.keymap.preset).collect::<Vec<_>>();
        for Named { keymap, .. } in &mut self.0 {
            let candidates = presets.iter().map(|&preset| keymap.based_on(preset));
            *keymap = candidates.min_by_key(|candidate| candidate.changes.len()).unwrap_or(keymap.clone());
        }
    }

    fn position(&self, name: &[u8]) -> Option<usize> {
        self.0.iter().position(|named| named.names.iter().any(|known| known == name))
    }

    pub fn get(&self, name: &[u8]) -> Option<&Keymap> {
        Some(&self.0[self.position(name)?].keymap)
    }

    pub fn get_mut(&mut self, name: &[u8]) -> Option<&mut Keymap> {
        self.position(name).map(|index| &mut self.0[index].keymap)
    }

    /// Makes the keys that are bound to the name `alias` run `widget`.
    pub fn resolve(&mut self, alias: &BString, widget: Widget) {
        let alias = Binding::Widget(alias.clone());
        for Named { keymap, .. } in &mut self.0 {
            let bound = keymap.bindings().into_iter().filter(|(_, binding)| **binding == alias);
            let sequences: Vec<_> = bound.map(|(keys, _)| keys.to_vec()).collect();
            sequences.iter().for_each(|keys| keymap.bind(keys, widget.into()));
        }
    }

    /// The name of a widget for each sequence that is bound to one.
    pub fn bound_names(&self) -> impl Iterator<Item = &BString> {
        let bindings = self.0.iter().flat_map(|named| named.keymap.bindings().into_values());
        bindings.filter_map(|binding| if let Binding::Widget(name) = binding { Some(name) } else { None })
    }

    /// Those of the oldest keymap first.
    pub fn names_by_age(&self) -> impl Iterator<Item = &BString> {
        self.0.iter().flat_map(|named| &named.names)
    }

    /// In the order of their bytes.
    pub fn names(&self) -> Vec<&BString> {
        let mut names: Vec<_> = self.names_by_age().collect();
        names.sort();
        names
    }

    /// The name by which a listing makes the keymap, before it links the others. It is `main` only if it must be.
    pub fn first_name(&self, name: &[u8]) -> Option<&BString> {
        let names = &self.0[self.position(name)?].names;
        names.iter().find(|name| *name != MAIN).or(names.first())
    }

    pub fn add(&mut self, name: &[u8], keymap: Keymap) {
        self.remove(name);
        self.0.push(Named { keymap, names: vec![name.into()] });
    }

    /// Gives the keymap `old` another name. False if there is no such keymap.
    pub fn link(&mut self, old: &[u8], new: &[u8]) -> bool {
        if self.position(old).is_some_and(|index| Some(index) != self.position(new)) {
            self.remove(new);
            self.position(old).into_iter().for_each(|index| self.0[index].names.push(new.into()));
        }
        self.position(old).is_some()
    }

    /// The keymap goes with its last name.
    pub fn remove(&mut self, name: &[u8]) {
        self.0.iter_mut().for_each(|named| named.names.retain(|known| known != name));
        self.0.retain(|named| !named.names.is_empty());
    }
}
