//! What the editor takes from the shell: keymaps, a few parameters and options, words and patterns.

use std::{ops::Range, time::Duration};

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::Keymaps;
use crate::{
    options::{Opt, Options},
    pattern::{self, Extent, Pattern},
    syntax::{self, Grammar},
    text::Text,
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Settings {
    pub keymaps: Keymaps,
    /// `$WORDCHARS`
    pub word_characters: String,
    /// `$KEYTIMEOUT`
    pub key_timeout: Duration,
    /// The character that starts a history reference, if any does.
    pub history_character: Option<u8>,
    /// HIST_IGNORE_DUPS: going up or down passes over lines like the one shown.
    pub steps_over_repeats: bool,
    /// HIST_FIND_NO_DUPS
    pub finds_once: bool,
    /// OVERSTRIKE
    pub overwrites: bool,
    pub extended_glob: bool,
    pub rc_quotes: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            keymaps: Keymaps::default(),
            word_characters: "*?_-.[]~=/&;!#$%^(){}<>".into(),
            key_timeout: Duration::from_millis(400),
            history_character: Some(b'!'),
            steps_over_repeats: false,
            finds_once: false,
            overwrites: false,
            extended_glob: false,
            rc_quotes: false,
        }
    }
}

/// Finds the first match that starts at or after an offset.
pub type Finder = Box<dyn Fn(&[u8], usize) -> Option<Range<usize>>>;

impl Settings {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.set(Opt::ExtendedGlob, self.extended_glob);
        options.set(Opt::RcQuotes, self.rc_quotes);
        options
    }

    /// Where the shell finds the words of `line`.
    pub fn shell_words(&self, line: &[u8]) -> Vec<Range<usize>> {
        let (options, aliases, disabled) = (self.options(), Default::default(), Default::default());
        let grammar = Grammar {
            options: &options,
            aliases: &aliases,
            disabled_words: &disabled,
            knows_private: false,
            comment: None,
        };
        syntax::word_ranges(line, grammar)
    }

    pub(super) fn in_single_quotes(&self, text: &[u8]) -> Vec<u8> {
        let escaped: &[u8] = if self.rc_quotes { b"''" } else { br"'\''" };
        [b"'", bstr::join(escaped, text.split(|&byte| byte == b'\'')).as_slice(), b"'"].concat()
    }

    /// Nothing for a bad pattern.
    pub(super) fn finder(&self, pattern: &[u8]) -> Option<Finder> {
        let (ifs, word_chars) = (BString::from(" \t\n"), self.word_characters.as_str().into());
        let settings = pattern::Settings { options: self.options(), disabled: Vec::new(), ifs, word_chars };
        let pattern = Pattern::compile(&Text::pattern(pattern), &settings).ok()?;
        Some(Box::new(move |line, from| Some(pattern.find(line, from, Extent::Longest)?.range)))
    }
}
