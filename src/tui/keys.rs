//! Keys, and the actions that they run. One table feeds dispatch, the footer, the palette, the help, the
//! configuration and `docs/debugger.md`.

mod action;
mod spelling;
mod table;

use std::{fmt, sync::LazyLock};

use crossterm::event::{
    KeyCode::{self, BackTab, Char, Down, Left, Right, Up},
    KeyEvent, KeyModifiers,
};

pub use self::{
    action::{Action, when},
    table::KeyTable,
};
use super::app::{actions, views::Id};

/// Where a key is pressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Line,
    /// A script's source, which stands where the line would.
    Source,
    /// While the menu of completions is open, its keys come before those of the line.
    Menu,
    /// While a lesson's task is open, its keys come before all others.
    Task,
    View(Id),
}

/// Actions that work in the same places.
pub struct Section {
    pub title: &'static str,
    pub places: Vec<Place>,
    pub actions: Vec<&'static Action>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key(KeyCode, KeyModifiers);

pub const fn key(code: KeyCode) -> Key {
    Key(code, KeyModifiers::NONE)
}

pub const fn letter(character: char) -> Key {
    key(Char(character))
}

pub const fn ctrl(character: char) -> Key {
    Key(Char(character), KeyModifiers::CONTROL)
}

pub const fn alt(code: KeyCode) -> Key {
    Key(code, KeyModifiers::ALT)
}

pub const fn shift(code: KeyCode) -> Key {
    Key(code, KeyModifiers::SHIFT)
}

pub fn sections() -> &'static [Section] {
    static SECTIONS: LazyLock<Vec<Section>> = LazyLock::new(actions::sections);
    &SECTIONS
}

/// The actions of `place`, in order of precedence.
pub fn actions_at(place: Place) -> impl Iterator<Item = &'static Action> {
    let sections = sections().iter().filter(move |section| section.places.contains(&place));
    sections.flat_map(|section| section.actions.iter().copied())
}

/// The first action of `place` that has the key, whether or not it is possible just now.
pub fn action_at(place: Place, event: KeyEvent) -> Option<&'static Action> {
    actions_at(place).find(|action| action.has(Key::of(event)))
}

impl Key {
    pub fn of(event: KeyEvent) -> Self {
        match (event.code, event.modifiers) {
            // Terminals send one byte for both keys of each pair, and crossterm picks the digit.
            (Char(digit @ '4'..='7'), modifiers) if modifiers.contains(KeyModifiers::CONTROL) => {
                Self(Char(char::from(digit as u8 - b'4' + b'\\')), modifiers)
            }
            (code @ (Char(_) | BackTab), modifiers) => Self(code, modifiers - KeyModifiers::SHIFT),
            (code, modifiers) => Self(code, modifiers),
        }
    }

    /// Whether it is a function key or needs a modifier, so that a letter is the better one to tell of.
    fn is_awkward(self) -> bool {
        matches!(self.0, KeyCode::F(_)) || !self.1.is_empty()
    }

    /// Whether it is one of the keys that only ever move something.
    pub fn moves(self) -> bool {
        use KeyCode::{End, Esc, Home, PageDown, PageUp, Tab};
        matches!(self.0, Up | Down | Left | Right | Home | End | PageUp | PageDown | Tab | BackTab | Esc)
    }

    pub fn short_name(self) -> String {
        self.to_string().replace("Ctrl-", "^")
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arrow = [(Up, "Up", "↑"), (Down, "Down", "↓"), (Left, "Left", "←"), (Right, "Right", "→")]
            .into_iter()
            .find(|(code, ..)| *code == self.0);
        formatter.write_str(
            &arrow.map_or_else(|| self.spelling(), |(_, name, sign)| self.spelling().replace(name, sign)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_docs_list_every_key() {
        let mut table = String::from("| where | keys | what they do |\n|---|---|---|\n");
        for section in sections() {
            for (index, action) in section.actions.iter().enumerate() {
                let place = if index == 0 { section.title } else { "" };
                let keys: Vec<_> = action.keys().map(|key| format!("`{key}`")).collect();
                table += &format!("| {place} | {} | {} |\n", keys.join(" "), action.meaning);
            }
        }
        assert!(include_str!("../../docs/debugger.md").contains(&table), "docs/debugger.md needs:\n{table}");
    }

    #[test]
    fn job_control_keys_reach_a_running_program() {
        for letter in ['c', 'z', 'd', 'o', 'l'] {
            let key = KeyEvent::new(Char(letter), KeyModifiers::CONTROL);
            assert!(action_at(Place::View(Id::Running), key).is_none(), "{letter}");
        }
    }

    #[test]
    fn a_name_stands_for_one_action() {
        let all = || sections().iter().flat_map(|section| &section.actions);
        for one in all() {
            assert!(all().all(|other| other.name != one.name || std::ptr::eq(*one, *other)), "{}", one.name);
        }
    }
}
