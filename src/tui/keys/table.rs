//! The keys that the configuration gives some actions, and the mistakes that it can make.

use std::sync::OnceLock;

use crossterm::event::KeyCode;

use super::{Action, Key, Place, key, sections};
use crate::tui::app::{actions, views::Text};

static INSTALLED: OnceLock<KeyTable> = OnceLock::new();

/// On the line these go to the editor, whose widget decides what happens.
static ASKS_EDITOR: [(Key, &Action); 2] =
    [(key(KeyCode::Up), &actions::LINE_UP), (key(KeyCode::Enter), &actions::ASK)];

pub fn configured_keys(name: &str) -> Option<&'static [Key]> {
    INSTALLED.get()?.get(name)
}

/// The actions that have other keys than their defaults.
#[derive(Clone, Default)]
pub struct KeyTable(Vec<(&'static str, Vec<Key>)>);

/// An action in one section, with the keys that this table gives it.
pub struct Named {
    pub name: &'static str,
    pub keys: Vec<Key>,
    pub place: &'static str,
    pub meaning: &'static str,
    places: &'static [Place],
    action: &'static Action,
}

impl Named {
    fn meets(&self, other: &Self) -> bool {
        self.name != other.name && self.places.iter().any(|place| other.places.contains(place))
    }

    /// The keys that are not among its defaults.
    fn given_keys(&self) -> impl Iterator<Item = Key> {
        self.keys.iter().copied().filter(|&key| self.action.default_keys().all(|default| default != key))
    }

    fn meets_typing(&self) -> bool {
        self.places.iter().any(|place| match place {
            Place::Line | Place::Menu | Place::Task => true,
            Place::Source => false,
            Place::View(id) => !matches!(id.view().text, Text::ToLine),
        })
    }
}

impl KeyTable {
    pub fn names() -> Vec<&'static str> {
        Self::default().actions().map(|action| action.name).collect()
    }

    /// Each name once. Of its sections, the one with most places stands for all.
    pub fn actions(&self) -> impl Iterator<Item = Named> {
        let mut chosen: Vec<Named> = Vec::new();
        for binding in self.bindings() {
            chosen.retain(|known| known.name != binding.name || known.places.len() >= binding.places.len());
            if chosen.iter().all(|known| known.name != binding.name) {
                chosen.push(binding);
            }
        }
        chosen.into_iter()
    }

    fn get(&self, name: &str) -> Option<&[Key]> {
        self.0.iter().find(|(known, _)| *known == name).map(|(_, keys)| keys.as_slice())
    }

    fn bindings(&self) -> Vec<Named> {
        let pairs =
            sections().iter().flat_map(|section| section.actions.iter().map(move |it| (section, *it)));
        let named = pairs.map(|(section, action)| Named {
            name: action.name,
            keys: self.get(action.name).map_or_else(|| action.default_keys().collect(), Vec::from),
            place: section.title,
            meaning: action.meaning,
            places: &section.places,
            action,
        });
        named.collect()
    }

    /// The error is a message for the user.
    pub fn rebind(&mut self, name: &str, keys: Vec<Key>) -> Result<(), String> {
        let bindings: Vec<_> = self.bindings().into_iter().filter(|binding| binding.name == name).collect();
        let action = bindings.first().ok_or_else(|| format!("there is no action `{name}`"))?.action;
        if keys.is_empty() && [&actions::QUIT, &actions::BACK].contains(&action) {
            return Err(format!("`{name}` needs a key"));
        }
        let needs_other_key =
            bindings.iter().any(Named::meets_typing) && action.default_keys().any(|key| !key.is_text());
        if let Some(key) = keys.first().filter(|_| needs_other_key && keys.iter().all(|key| key.is_text())) {
            return Err(format!(
                "`{name}` works where text is typed, so it cannot have only `{key}`; add Ctrl- or Alt-"
            ));
        }
        self.0.push((action.name, keys));
        Ok(())
    }

    /// Takes from the later defaults the keys that other actions were given, and those `for_editor`.
    pub fn make_way(&mut self, for_editor: &[Key]) {
        let bindings = self.bindings();
        for binding in &bindings {
            let is_wanted = |key: &Key| {
                let is_rival =
                    |other: &Named| other.given_keys().any(|it| it == *key) && other.meets(binding);
                let is_editors =
                    !key.is_text() && binding.places.contains(&Place::Line) && for_editor.contains(key);
                binding.action.later_keys.contains(key) && (is_editors || bindings.iter().any(is_rival))
            };
            if self.get(binding.name).is_none() && binding.keys.iter().any(is_wanted) {
                self.0.push((
                    binding.name,
                    binding.keys.iter().copied().filter(|key| !is_wanted(key)).collect(),
                ));
            }
        }
    }

    /// Each action that was given a key which another has in the same place, with a message.
    pub fn clashes(&self) -> Vec<(&'static str, String)> {
        let (bindings, mut clashes) = (self.bindings(), Vec::<(&str, &str, String)>::new());
        for one in &bindings {
            for key in one.given_keys() {
                for other in bindings.iter().filter(|other| other.keys.contains(&key) && other.meets(one)) {
                    let is_known =
                        |(a, b, _): &(&str, &str, _)| [(*a, *b), (*b, *a)].contains(&(one.name, other.name));
                    if !clashes.iter().any(is_known) {
                        clashes.push((one.name, other.name, taken(key, other.name)));
                    }
                }
            }
        }
        clashes.into_iter().map(|(action, _, message)| (action, message)).collect()
    }

    /// Why `key` would never reach the line editor, if it would not.
    pub fn keeps_from_editor(&self, key: Key) -> Option<String> {
        let mut on_line = self.bindings().into_iter().filter(|binding| binding.places.contains(&Place::Line));
        let holder = on_line.find(|binding| !key.is_text() && binding.keys.contains(&key));
        holder
            .filter(|binding| !ASKS_EDITOR.contains(&(key, binding.action)))
            .map(|binding| taken(key, binding.name))
    }

    /// For the rest of the process.
    pub fn install(&self) {
        INSTALLED.get_or_init(|| self.clone());
    }
}

fn taken(key: Key, action: &str) -> String {
    format!(
        "`{}` is already the key of `{action}`; give that another key in [keys], or [] for none",
        key.spelling()
    )
}
