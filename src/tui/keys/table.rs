//! The bindings in effect: the defaults, with the keys that the configuration gives some actions.

use std::sync::OnceLock;

use crossterm::event::KeyCode;

use super::{Action, Binding, Focus, Key, SECTIONS, Section, key, names::name};

static INSTALLED: OnceLock<Vec<Section>> = OnceLock::new();

/// Where a plain character is text.
const TYPING: [Focus; 7] =
    [Focus::Line, Focus::Menu, Focus::Task, Focus::Running, Focus::Help, Focus::Files, Focus::State];

/// On the line these go to the editor, whose widget decides what happens.
const ASKS_EDITOR: [(Key, Action); 2] = [(key(KeyCode::Up), Action::Up), (key(KeyCode::Enter), Action::Ask)];

/// Added after the first release. Their default keys give way to a configuration that has another use for them.
const NEWCOMERS: [Action; 2] = [Action::Live, Action::TrialSteps];

pub fn sections() -> &'static [Section] {
    INSTALLED.get().map_or(SECTIONS, Vec::as_slice)
}

/// The actions that have other keys than their defaults.
#[derive(Default)]
pub struct KeyTable(Vec<(&'static str, Vec<Key>)>);

/// One binding, with its name in the configuration.
#[derive(Clone, Copy)]
pub struct Named<'a> {
    pub name: &'static str,
    pub keys: &'a [Key],
    pub place: &'static str,
    pub meaning: &'static str,
    applies: &'static [Focus],
    default: &'static Binding,
}

impl KeyTable {
    pub fn names() -> Vec<&'static str> {
        Self::default().actions().map(|action| action.name).collect()
    }

    /// Each name once. Of its bindings in several places, the one that works in most stands for all.
    pub fn actions(&self) -> impl Iterator<Item = Named<'_>> {
        let mut chosen: Vec<Named> = Vec::new();
        for binding in self.bindings() {
            chosen.retain(|known| known.name != binding.name || known.applies.len() >= binding.applies.len());
            if chosen.iter().all(|known| known.name != binding.name) {
                chosen.push(binding);
            }
        }
        chosen.into_iter()
    }

    fn bindings(&self) -> impl Iterator<Item = Named<'_>> {
        SECTIONS.iter().flat_map(|section| self.bindings_in(section))
    }

    fn bindings_in(&self, section: &'static Section) -> impl Iterator<Item = Named<'_>> {
        section.bindings.iter().map(move |default| {
            let name = name(default.action, section.applies);
            let keys = self.0.iter().find(|(known, _)| *known == name).map_or(default.keys, |(_, keys)| keys);
            Named {
                name,
                keys,
                place: section.title,
                meaning: default.meaning,
                applies: section.applies,
                default,
            }
        })
    }

    /// The error is a message for the user.
    pub fn rebind(&mut self, action: &str, keys: Vec<Key>) -> Result<(), String> {
        let bindings: Vec<_> = self.bindings().filter(|binding| binding.name == action).collect();
        let first = bindings.first().ok_or_else(|| format!("there is no action `{action}`"))?;
        if keys.is_empty() && matches!(first.default.action, Action::Quit | Action::Back) {
            return Err(format!("`{action}` needs a key"));
        }
        let meets_typing =
            bindings.iter().any(|binding| binding.applies.iter().any(|focus| TYPING.contains(focus)));
        let is_text = |key: &&Key| meets_typing && key.is_text() && !first.default.keys.contains(key);
        if let Some(key) = keys.iter().find(is_text) {
            return Err(format!(
                "`{action}` works where text is typed, so it cannot have `{key}`; add Ctrl- or Alt-"
            ));
        }
        let name = first.name;
        self.0.push((name, keys));
        Ok(())
    }

    /// Takes from the newcomers the keys that other actions were given, and those `for_editor`.
    pub fn make_way(&mut self, for_editor: &[Key]) {
        let is_free = |newcomer: &Named, key: &Key| {
            let meets = |other: &Named| other.applies.iter().any(|focus| newcomer.applies.contains(focus));
            let is_rival =
                |other: Named| other.name != newcomer.name && other.keys.contains(key) && meets(&other);
            !(self.bindings().any(is_rival)
                || newcomer.applies.contains(&Focus::Line) && for_editor.contains(key))
        };
        let newcomers = self.bindings().filter(|binding| {
            NEWCOMERS.contains(&binding.default.action)
                && self.0.iter().all(|(name, _)| *name != binding.name)
        });
        let kept = |newcomer: Named| {
            let keys: Vec<_> = newcomer.keys.iter().copied().filter(|key| is_free(&newcomer, key)).collect();
            (keys != newcomer.keys).then_some((newcomer.name, keys))
        };
        let changed: Vec<_> = newcomers.filter_map(kept).collect();
        self.0.extend(changed);
    }

    /// Each action that was given a key which another has in the same place, with a message.
    pub fn clashes(&self) -> Vec<(&'static str, String)> {
        let mut clashes: Vec<(&str, &str, String)> = Vec::new();
        for one in self.bindings() {
            for key in one.keys.iter().filter(|key| !one.default.keys.contains(key)) {
                let rivals =
                    self.bindings().filter(|other| other.name != one.name && other.keys.contains(key));
                for other in
                    rivals.filter(|other| other.applies.iter().any(|focus| one.applies.contains(focus)))
                {
                    let is_known =
                        |(a, b, _): &(&str, &str, _)| [(*a, *b), (*b, *a)].contains(&(one.name, other.name));
                    if !clashes.iter().any(is_known) {
                        clashes.push((one.name, other.name, taken(*key, other.name)));
                    }
                }
            }
        }
        clashes.into_iter().map(|(action, _, message)| (action, message)).collect()
    }

    /// Why `key` would never reach the line editor, if it would not.
    pub fn keeps_from_editor(&self, key: Key) -> Option<String> {
        let mut on_line = self.bindings().filter(|binding| binding.applies.contains(&Focus::Line));
        let holder = on_line.find(|binding| binding.keys.contains(&key));
        holder
            .filter(|binding| !ASKS_EDITOR.contains(&(key, binding.default.action)))
            .map(|binding| taken(key, binding.name))
    }

    /// For the rest of the process, which is why the keys are leaked.
    pub fn install(&self) {
        let binding = |named: Named| Binding { keys: named.keys.to_vec().leak(), ..*named.default };
        let section = |section: &'static Section| Section {
            bindings: Vec::from_iter(self.bindings_in(section).map(binding)).leak(),
            ..*section
        };
        if !self.0.is_empty() {
            INSTALLED.get_or_init(|| SECTIONS.iter().map(section).collect());
        }
    }
}

fn taken(key: Key, action: &str) -> String {
    format!(
        "`{}` is already the key of `{action}`; give that another key in [keys], or [] for none",
        key.spelling()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stands_for_one_set_of_keys() {
        let table = KeyTable::default();
        for one in table.bindings() {
            let mut namesakes = table.bindings().filter(|other| other.name == one.name);
            assert!(
                namesakes.all(|other| other.keys == one.keys),
                "{} needs a name for each place",
                one.name
            );
        }
    }
}
