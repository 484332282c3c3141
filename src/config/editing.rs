//! `keymap` and `[widgets.…]`: the line editor's keys, which become setup for the debugger's shell.

use super::{
    reader::{Entry, Placed, Reader, suggestion},
    show::{quoted, row},
};
use crate::{
    edit::Widget,
    session::setup::Setup,
    tui::{Key, KeyTable},
    user_files::nearest,
};

/// Each value of `keymap`, and the keymap that it makes the main one.
const STYLES: [(&str, &str); 2] = [("emacs", "emacs"), ("vi", "viins")];
const KEYMAPS: [&str; 6] = ["emacs", "viins", "vicmd", "viopp", "visual", "isearch"];
/// The keymap of bindings that name none.
const MAIN: &str = "main";

#[derive(Default)]
pub struct Editing {
    style: Option<Placed<(&'static str, &'static str)>>,
    bindings: Vec<Placed<Binding>>,
}

struct Binding {
    keymap: &'static str,
    keys: Vec<Key>,
    widget: Widget,
}

impl Editing {
    pub(super) fn read_keymap(&mut self, entry: &Entry, reader: &mut Reader) {
        let style = entry.string("\"vi\"").and_then(|name| {
            let unknown =
                || format!("unknown keymap `{name}`; {}", suggestion(name, &STYLES.map(|(style, _)| style)));
            STYLES.into_iter().find(|(style, _)| *style == name).ok_or_else(unknown)
        });
        self.style = reader.take(entry, style);
    }

    pub(super) fn read_widgets(&mut self, table: &Entry, reader: &mut Reader) {
        for entry in reader.table(table) {
            match KEYMAPS.into_iter().find(|keymap| *keymap == entry.name) {
                _ if !entry.value.is_table() => self.read_binding(MAIN, &entry, reader),
                Some(keymap) => {
                    reader.table(&entry).iter().for_each(|entry| self.read_binding(keymap, entry, reader))
                }
                None => reader.unknown(&entry, "widgets", &KEYMAPS),
            }
        }
    }

    fn read_binding(&mut self, keymap: &'static str, entry: &Entry, reader: &mut Reader) {
        let read = || {
            let binding = Binding {
                keymap,
                keys: sequence(entry.name)?,
                widget: widget(entry.string("\"kill-word\"")?)?,
            };
            match self
                .bindings
                .iter()
                .find(|known| (known.value.keymap, &known.value.keys) == (keymap, &binding.keys))
            {
                Some(known) => Err(format!("`{}` is already bound on line {}", entry.name, known.line)),
                None => Ok(binding),
            }
        };
        let binding = reader.take(entry, read());
        self.bindings.extend(binding);
    }

    pub(super) fn first_keys(&self) -> Vec<Key> {
        self.bindings.iter().filter_map(|binding| binding.value.keys.first().copied()).collect()
    }

    /// The debugger sees each key before the editor does.
    pub(super) fn check_against(&self, table: &KeyTable, reader: &mut Reader) {
        for binding in self.bindings.iter().filter(|binding| binding.value.keymap != "isearch") {
            if let Some(cause) = binding.value.keys.first().and_then(|key| table.keeps_from_editor(*key)) {
                reader.note(Some(binding.line), cause);
            }
        }
    }

    pub fn setup(&self) -> Vec<Setup> {
        let style = self.style.iter().map(|style| Setup::MainKeymap(style.value.1.into()));
        let bindings = self.bindings.iter().map(|Placed { value: binding, .. }| Setup::Binding {
            keymap: binding.keymap.into(),
            keys: binding.keys.iter().flat_map(|key| key.bytes()).collect(),
            widget: binding.widget.name().into(),
        });
        style.chain(bindings).collect()
    }

    pub(super) fn keymap_row(&self) -> String {
        match &self.style {
            Some(style) => row("keymap", &quoted(style.value.0), Some(style.line)),
            None => row("# keymap", "\"emacs\"", None) + ": as in your zsh, or by $VISUAL and $EDITOR",
        }
    }

    pub(super) fn widget_tables(&self) -> impl Iterator<Item = Vec<String>> {
        [MAIN].into_iter().chain(KEYMAPS).filter_map(|keymap| {
            let bindings = self.bindings.iter().filter(|binding| binding.value.keymap == keymap);
            let mut rows: Vec<_> = bindings.map(binding_row).collect();
            let heading = if keymap == MAIN { "[widgets]".into() } else { format!("[widgets.{keymap}]") };
            if keymap == MAIN && rows.is_empty() {
                rows.push(r#"# "Ctrl-X t" = "transpose-words""#.into());
            }
            (!rows.is_empty()).then(|| [vec![heading], rows].concat())
        })
    }
}

fn binding_row(binding: &Placed<Binding>) -> String {
    let keys: Vec<_> = binding.value.keys.iter().map(|key| key.spelling()).collect();
    row(&quoted(&keys.join(" ")), &quoted(binding.value.widget.name()), Some(binding.line))
}

fn sequence(text: &str) -> Result<Vec<Key>, String> {
    let keys: Result<Vec<Key>, _> = text.split_whitespace().map(str::parse).collect();
    match keys {
        Ok(keys) if keys.is_empty() => Err("a binding needs a key".into()),
        Err(_) if Widget::named(text.as_bytes()).is_some() => {
            Err(format!("the key comes first: \"Ctrl-T\" = \"{text}\""))
        }
        keys => keys,
    }
}

fn widget(name: &str) -> Result<Widget, String> {
    Widget::named(name.as_bytes()).ok_or_else(|| match nearest(name, Widget::all().map(Widget::name)) {
        Some(near) => format!("unknown widget `{name}`; did you mean `{near}`?"),
        None => format!("unknown widget `{name}`; `zstep run -c 'zle -la'` lists them"),
    })
}
