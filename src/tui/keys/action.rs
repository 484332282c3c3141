//! One thing that the user can do: its name, its keys, when it is possible, and the code that does it.

use super::{Key, table};
use crate::tui::app::App;

/// Stands for the key of an action that the configuration left without one.
const UNBOUND: &str = "(no key)";

pub struct Action {
    /// Users' configurations hold this, so it does not change.
    pub name: &'static str,
    pub meaning: &'static str,
    first_keys: &'static [Key],
    /// Added after the first release. These give way to a configuration that has another use for them.
    pub(super) later_keys: &'static [Key],
    effect: fn(&mut App),
    condition: fn(&App) -> bool,
    hint: fn(&App) -> &'static str,
}

/// A hint for the footer, or none.
pub fn when(is_due: bool, hint: &'static str) -> &'static str {
    if is_due { hint } else { "" }
}

impl Action {
    pub const fn new(
        name: &'static str,
        keys: &'static [Key],
        meaning: &'static str,
        effect: fn(&mut App),
    ) -> Self {
        Self { name, meaning, first_keys: keys, later_keys: &[], effect, condition: |_| true, hint: |_| "" }
    }

    pub const fn later(self, later_keys: &'static [Key]) -> Self {
        Self { later_keys, ..self }
    }

    pub const fn only_if(self, condition: fn(&App) -> bool) -> Self {
        Self { condition, ..self }
    }

    /// What the footer says of it. Without a hint it is only in the palette and the help.
    pub const fn hinted(self, hint: fn(&App) -> &'static str) -> Self {
        Self { hint, ..self }
    }

    pub fn is_possible(&self, app: &App) -> bool {
        (self.condition)(app)
    }

    pub fn run(&self, app: &mut App) {
        if self.is_possible(app) {
            (self.effect)(app);
        }
    }

    pub fn hint(&self, app: &App) -> &'static str {
        if self.is_possible(app) { (self.hint)(app) } else { "" }
    }

    pub(super) fn default_keys(&self) -> impl Iterator<Item = Key> + use<> {
        self.first_keys.iter().chain(self.later_keys).copied()
    }

    /// Those in effect.
    pub fn keys(&self) -> impl Iterator<Item = Key> + use<> {
        let configured = table::configured_keys(self.name);
        let defaults = self.default_keys().filter(move |_| configured.is_none());
        configured.into_iter().flatten().copied().chain(defaults)
    }

    pub fn has(&self, key: Key) -> bool {
        self.keys().any(|own| own == key)
    }

    /// The easiest of its keys. A plain character is no use where it would be typed.
    pub fn easiest_key(&self, is_typing: bool) -> Option<Key> {
        self.keys()
            .filter(|key| !(is_typing && key.is_text()))
            .min_by_key(|key| !is_typing && key.is_awkward())
    }

    /// The key that a sentence should name.
    pub fn key(&self) -> String {
        self.keys().next().map_or_else(|| UNBOUND.into(), Key::short_name)
    }

    /// For a list of actions.
    pub fn all_keys(&self) -> String {
        self.keys().map(|key| key.to_string()).collect::<Vec<_>>().join("  ")
    }
}

impl PartialEq for Action {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}
