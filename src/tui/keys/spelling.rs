//! Keys by name, as the configuration writes them: `Ctrl-T`, `alt+x`, `^T`, `F5`, `PageUp`.

use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::Key;
use crate::user_files::nearest;

const CONTROL: KeyModifiers = KeyModifiers::CONTROL;
const ALT: KeyModifiers = KeyModifiers::ALT;
const SHIFT: KeyModifiers = KeyModifiers::SHIFT;

/// The first name of each is the one that is printed.
#[rustfmt::skip]
const MODIFIERS: [(&str, KeyModifiers); 10] = [
    ("Ctrl", CONTROL), ("Alt", ALT), ("Shift", SHIFT),
    ("Control", CONTROL), ("C", CONTROL), ("Meta", ALT), ("Option", ALT), ("Opt", ALT), ("M", ALT), ("S", SHIFT),
];

#[rustfmt::skip]
const NAMES: [(&str, KeyCode); 24] = {
    use KeyCode::*;
    [
        ("Up", Up), ("Down", Down), ("Left", Left), ("Right", Right), ("Home", Home), ("End", End),
        ("PageUp", PageUp), ("PageDown", PageDown), ("Enter", Enter), ("Tab", Tab), ("Esc", Esc),
        ("Space", Char(' ')), ("Backspace", Backspace), ("Delete", Delete), ("Insert", Insert),
        ("↑", Up), ("↓", Down), ("←", Left), ("→", Right), ("PgUp", PageUp), ("PgDn", PageDown),
        ("Return", Enter), ("Escape", Esc), ("Del", Delete),
    ]
};

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = || {
            let (modifiers, name) = split_modifiers(text.trim())?;
            as_terminals_send(code_named(name)?, modifiers)
        };
        parse().map_err(|cause: String| format!("bad key `{text}`: {cause}"))
    }
}

fn split_modifiers(mut text: &str) -> Result<(KeyModifiers, &str), String> {
    let mut modifiers = KeyModifiers::NONE;
    if let Some(rest) = text.strip_prefix('^').filter(|rest| rest.chars().count() == 1) {
        return Ok((CONTROL, rest));
    }
    if text.contains(char::is_whitespace) {
        return Err("write one key without spaces, such as Ctrl-T".into());
    }
    while let Some((word, rest)) =
        text.split_once(['-', '+']).filter(|(word, rest)| !word.is_empty() && !rest.is_empty())
    {
        let known = MODIFIERS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        modifiers |= known.map(|(_, modifier)| *modifier).ok_or_else(|| {
            match nearest(word, ["Ctrl", "Alt", "Shift"]) {
                Some(near) => format!("did you mean `{near}-{rest}`?"),
                None => "a terminal passes on only Ctrl, Alt and Shift".into(),
            }
        })?;
        text = rest;
    }
    Ok((modifiers, text))
}

fn code_named(name: &str) -> Result<KeyCode, String> {
    if let Some((_, code)) = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        return Ok(*code);
    }
    match (name.parse::<char>(), name.strip_prefix(['F', 'f']).map(str::parse::<u8>)) {
        (Ok(character), _) if !character.is_control() => Ok(KeyCode::Char(character)),
        (_, Some(Ok(number @ 1..=12))) => Ok(KeyCode::F(number)),
        (_, Some(Ok(_))) => Err("the function keys are F1 to F12".into()),
        _ => Err(
            match nearest(name, NAMES.map(|(known, _)| known).into_iter().filter(|known| known.is_ascii())) {
                Some(near) => format!("did you mean `{near}`?"),
                None => {
                    "write a character or a name such as F5, Enter or PageUp, after any Ctrl-, Alt- or Shift-"
                        .into()
                }
            },
        ),
    }
}

/// Several keys are one to a terminal, and some it cannot send at all.
fn as_terminals_send(code: KeyCode, modifiers: KeyModifiers) -> Result<Key, String> {
    use KeyCode::{BackTab, Backspace, Char, Enter, Esc, Tab};
    let (control, shift, alt) = (modifiers.contains(CONTROL), modifiers.contains(SHIFT), modifiers & ALT);
    let unsendable = || Err("terminals cannot tell it from another key".into());
    Ok(match code {
        Char(_) if control && shift => return unsendable(),
        Char(character) if control => match character.to_ascii_lowercase() {
            'i' => Key(Tab, alt),
            'm' => Key(Enter, alt),
            '[' => Key(Esc, alt),
            '?' => Key(Backspace, alt),
            '@' => Key(Char(' '), modifiers),
            '/' => Key(Char('_'), modifiers),
            character @ ('a'..='z' | ' ' | '\\' | ']' | '^' | '_') => Key(Char(character), modifiers),
            _ => return unsendable(),
        },
        Char(letter) if shift && letter.is_ascii_alphabetic() => Key(Char(letter.to_ascii_uppercase()), alt),
        Char(_) if shift => return Err("write the character that Shift gives".into()),
        // Keys are printed in capitals: Alt-B is Alt and b.
        Char(character) if !alt.is_empty() => Key(Char(character.to_ascii_lowercase()), alt),
        Tab if modifiers == SHIFT => Key(BackTab, KeyModifiers::NONE),
        Tab | Enter | Esc | Backspace if control || shift => return unsendable(),
        code => Key(code, modifiers),
    })
}

impl Key {
    /// In ASCII, and so that it reads back as this key.
    pub fn spelling(self) -> String {
        let is_modified = !self.1.is_empty();
        let (name, shift) = match (self.0, NAMES.iter().find(|(_, code)| *code == self.0)) {
            (_, Some((name, _))) => ((*name).into(), false),
            (KeyCode::BackTab, _) => ("Tab".into(), true),
            (KeyCode::Char(character), _) if is_modified => {
                (character.to_ascii_uppercase().into(), character.is_ascii_uppercase())
            }
            (KeyCode::Char(character), _) => (character.into(), false),
            (other, _) => (other.to_string(), false),
        };
        let held = if shift { self.1 | SHIFT } else { self.1 };
        let prefixes = MODIFIERS.iter().take(3).filter(|(_, modifier)| held.contains(*modifier));
        prefixes.map(|(name, _)| format!("{name}-")).chain([name]).collect()
    }

    /// What a terminal sends for it.
    pub fn bytes(self) -> Vec<u8> {
        crate::tui::forward::bytes(self.event(), false)
    }

    /// Whether it types a character.
    pub fn is_text(self) -> bool {
        self.0.as_char().is_some() && self.1.is_empty()
    }

    fn event(self) -> KeyEvent {
        KeyEvent::new(self.0, self.1)
    }
}

#[cfg(test)]
mod tests {
    use super::{super::sections, *};

    #[test]
    fn every_default_key_reads_back() {
        for key in sections().iter().flat_map(|section| &section.actions).flat_map(|action| action.keys()) {
            assert_eq!((key.spelling().parse(), key.to_string().parse()), (Ok(key), Ok(key)));
        }
    }

    #[test]
    fn the_usual_spellings_are_understood() {
        for (text, spelling) in [
            ("ctrl+t", "Ctrl-T"),
            ("^T", "Ctrl-T"),
            ("C-M-t", "Ctrl-Alt-T"),
            ("Option-Shift-b", "Alt-Shift-B"),
            ("Ctrl-I", "Tab"),
            ("Alt--", "Alt--"),
            ("+", "+"),
            ("shift+n", "N"),
            ("f10", "F10"),
            ("^", "^"),
        ] {
            assert_eq!(text.parse().map(Key::spelling), Ok(spelling.into()));
        }
    }

    #[test]
    fn what_no_terminal_sends_is_refused() {
        for text in ["Ctrl-1", "Ctrl-Shift-A", "Shift-Enter", "Cmd-S", "F13", "", "Ctrl-", "Ctrl-X z", "\x1b"]
        {
            assert!(text.parse::<Key>().is_err(), "{text}");
        }
    }
}
