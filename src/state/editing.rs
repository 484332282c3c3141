//! What the line editor takes from the state, and what `zle` and zsh/complist record there.

use std::{collections::BTreeMap, time::Duration};

use bstr::{BString, ByteSlice};

use super::State;
use crate::{
    edit::{
        Keymaps, Settings,
        keymap::{self, Keymap, Preset},
        widgets::{Definition, MENU_SELECT},
    },
    options::Opt,
};

/// Functions that zsh's editor would call. They are only recorded.
#[derive(Default)]
pub struct EditorHooks {
    /// `zle -F`, oldest first.
    pub handlers: Vec<Handler>,
    /// `zle -T tc`
    pub termcap: Option<BString>,
}

pub struct Handler {
    pub descriptor: i32,
    pub function: BString,
    pub is_widget: bool,
}

impl State {
    /// Adds or removes what zsh/complist brings.
    pub(super) fn offer_menu_selection(&mut self, offered: bool) {
        for name in [MENU_SELECT.into(), format!(".{MENU_SELECT}")] {
            self.widgets.set(name.as_bytes(), offered.then_some(Definition::Standard(MENU_SELECT)));
        }
        let keymaps = self.keymaps_mut();
        for (name, preset) in [(b"menuselect", Preset::MenuSelect), (b"listscroll", Preset::ListScroll)] {
            match offered {
                true if keymaps.get(name).is_none() => keymaps.add(name, Keymap::of(preset)),
                true => {}
                false => keymaps.remove(name),
            }
        }
    }

    /// `$widgets` as a whole, which also has the names that are only bound to a key.
    pub(super) fn widget_summaries(&self) -> BTreeMap<BString, BString> {
        let keymaps = self.current_keymaps();
        let bound = keymaps.bound_names().map(|name| (name.clone(), "undefined".into()));
        bound.chain(self.widgets.all().into_iter().map(|(name, widget)| (name, widget.summary()))).collect()
    }

    pub fn current_keymaps(&self) -> Keymaps {
        self.keymaps.clone().unwrap_or_else(|| self.first_keymaps())
    }

    /// As in zsh, the main keymap is chosen when the keymaps are first needed: a startup file can set `$EDITOR`.
    pub fn keymaps_mut(&mut self) -> &mut Keymaps {
        let keymaps = self.keymaps.take().unwrap_or_else(|| self.first_keymaps());
        self.keymaps.insert(keymaps)
    }

    pub fn first_keymaps(&self) -> Keymaps {
        let environment = self.environment();
        Keymaps::for_editors(|name| {
            environment
                .iter()
                .find_map(|entry| Some(entry.strip_prefix(name.as_bytes())?.strip_prefix(b"=")?.into()))
        })
    }

    /// `setopt vi` and `setopt emacs`.
    pub(super) fn choose_keymap(&mut self, option: Opt) {
        self.keymaps_mut()
            .link(if option == Opt::Vi { keymap::VI_INSERT } else { keymap::EMACS }, keymap::MAIN);
    }

    pub fn editor_settings(&self) -> Settings {
        let hundredths = self.scalar("KEYTIMEOUT").and_then(|text| text.to_str().ok()?.parse::<u32>().ok());
        let mut keymaps = self.current_keymaps();
        self.widgets.aliases().for_each(|(alias, widget)| keymaps.resolve(alias, widget));
        Settings {
            keymaps,
            word_characters: self.scalar("WORDCHARS").unwrap_or_default().to_string(),
            key_timeout: Duration::from_millis(10) * hundredths.unwrap_or(0),
            history_character: self.history_characters()[0].filter(|_| self.on(Opt::BangHist)),
            steps_over_repeats: self.on(Opt::HistIgnoreDups),
            finds_once: self.on(Opt::HistFindNoDups),
            overwrites: self.on(Opt::Overstrike),
            extended_glob: self.on(Opt::ExtendedGlob),
            rc_quotes: self.on(Opt::RcQuotes),
        }
    }
}
