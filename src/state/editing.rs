//! What the line editor takes from the state.

use std::time::Duration;

use bstr::ByteSlice;

use super::State;
use crate::{
    edit::{Keymaps, Settings, keymap},
    options::Opt,
};

impl State {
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
        Settings {
            keymaps: self.keymaps.clone().unwrap_or_else(|| self.first_keymaps()),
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
