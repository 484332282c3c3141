//! The keys of the keymaps in use, for the help.

use bstr::ByteSlice;

use crate::edit::{
    Editor, Widget,
    keymap::{self, Binding, Keymap, Preset, notation},
};

/// Of the help's first column.
pub const KEY_WIDTH: usize = 24;

/// Keys that the debugger takes for itself, or a terminal sends with no key pressed.
const NOT_THE_EDITORS: [&[u8]; 10] =
    [b"\x03", b"\x0c", b"\x0f", b"\x11", b"\x13", b"\x1a", b"\x1b\r", b"\x1b[B", b"\x1bOB", b"\x1b[200~"];

#[rustfmt::skip]
const NAMES: [(&str, &[&str]); 14] = [
    ("↑", &["[A", "OA"]), ("↓", &["[B", "OB"]), ("→", &["[C", "OC"]), ("←", &["[D", "OD"]),
    ("Home", &["[H", "OH", "[1~", "[7~"]), ("End", &["[F", "OF", "[4~", "[8~"]), ("Delete", &["[3~"]), ("Insert", &["[2~"]),
    ("Ctrl-→", &["[1;5C"]), ("Ctrl-←", &["[1;5D"]), ("Alt-→", &["[1;3C"]), ("Alt-←", &["[1;3D"]),
    ("Shift-Tab", &["[Z"]), ("Esc", &[""]),
];

/// A heading, the keys, and what they do.
pub type Row = (&'static str, String, String);

pub fn rows(editor: &Editor) -> Vec<Row> {
    let main = if editor.is_vi() { "Editing, in vi's insert mode" } else { "Editing, with emacs's keys" };
    let vi = [
        ("Editing, in vi's command mode", keymap::VI_COMMAND),
        ("Editing, after a vi operator", keymap::VI_OPERATOR),
        ("Editing, in a vi selection", keymap::VISUAL),
    ];
    let keymaps = [(main, keymap::MAIN)].into_iter().chain(vi.into_iter().filter(|_| editor.is_vi()));
    let keymaps = keymaps.filter_map(|(heading, name)| Some((heading, editor.settings.keymaps.get(name)?)));
    keymaps.flat_map(|(heading, keymap)| rows_of(heading, keymap, heading == main)).collect()
}

/// One row for each thing that keys do, in the order of its first key.
fn rows_of(heading: &'static str, keymap: &Keymap, with_comforts: bool) -> Vec<Row> {
    let comforts = Keymap::of(if with_comforts { Preset::Comforts } else { Preset::Empty });
    let bound = keymap.bindings().into_keys().chain(comforts.bindings().into_keys());
    let mut rows: Vec<(String, Vec<String>)> = Vec::new();
    for keys in bound.filter(|keys| !NOT_THE_EDITORS.contains(keys)) {
        let Some(meaning) = keymap.in_effect(keys).or(comforts.get(keys)).and_then(meaning) else { continue };
        match (rows.iter_mut().find(|(known, _)| *known == meaning), name(keys)) {
            (Some((_, names)), name)
                if names.iter().any(|known| known.len() > 2 && known.eq_ignore_ascii_case(&name)) => {}
            (Some((_, names)), name) => names.push(name),
            (None, name) => rows.push((meaning, vec![name])),
        }
    }
    rows.into_iter().map(|(meaning, names)| (heading, listed(&names), meaning)).collect()
}

/// As many as the help has room for.
fn listed(names: &[String]) -> String {
    if let [first, _, _, _, _, _, .., last] = names {
        return format!("{first} … {last}");
    }
    let mut names: Vec<_> = names.iter().map(String::as_str).collect();
    names.sort_by_key(|name| (name.starts_with("Alt-Ctrl"), name.contains(' ')));
    while names.len() > 1 && names.join("  ").chars().count() >= KEY_WIDTH - 1 {
        names.pop();
    }
    names.join("  ")
}

fn meaning(binding: &Binding) -> Option<String> {
    match (binding, binding.widget()) {
        (Binding::Keys(keys), _) => Some(format!("Type `{}`", notation::spell(keys))),
        (_, None | Some(Widget::SelfInsert | Widget::Beep | Widget::SpellWord)) => None,
        (_, Some(widget)) => Some(format!("{} (`{}`)", widget.meaning(), widget.name())),
    }
}

fn name(keys: &[u8]) -> String {
    let special =
        |rest: &[u8]| NAMES.iter().find(|(_, all)| all.iter().any(|known| known.as_bytes() == rest));
    match keys {
        [0x1b, rest @ ..] if let Some((name, _)) = special(rest) => (*name).into(),
        [0x1b, key] => format!("Alt-{}", name(&[key.to_ascii_uppercase()])),
        [b'\t'] => "Tab".into(),
        [b'\r'] => "Enter".into(),
        [b' '] => "Space".into(),
        [0] => "Ctrl-Space".into(),
        [0x7f] => "Backspace".into(),
        [key @ ..b' '] => format!("Ctrl-{}", char::from(key ^ 0x40)),
        [first @ ..b' ', rest @ ..] => format!("{} {}", name(&[*first]), name(rest)),
        _ if keys.iter().all(u8::is_ascii_graphic) => keys.as_bstr().to_string(),
        _ => notation::spell(keys),
    }
}
