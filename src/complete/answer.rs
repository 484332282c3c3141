//! What completion found, as plain data that is ready to be shown and inserted.

use std::ops::Range;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Answer {
    /// What sort of thing the candidates are.
    pub title: String,
    /// The bytes of the line that a candidate replaces.
    pub range: Range<usize>,
    pub candidates: Vec<Candidate>,
    /// How many more there are than the menu takes.
    pub omitted: usize,
    /// What they all start with, if that is more than is typed.
    pub common: Option<Candidate>,
    /// Lines to show above them.
    pub headings: Vec<String>,
    /// Why some may be missing, or may not work.
    pub warnings: Vec<String>,
    /// `compctl -y`: what to show in their place.
    pub display: Option<Vec<String>>,
    /// MENU_COMPLETE, or `compctl -U`: the first is picked at once.
    pub picks_first: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Candidate {
    pub label: String,
    pub meaning: String,
    /// What goes before the cursor.
    pub text: String,
    /// What goes after it, such as a closing quote.
    pub after: String,
    /// A space follows once it is accepted.
    pub ends_word: bool,
    /// The end of what was inserted goes away again if one of these characters is typed next.
    pub removed_by: String,
    /// In bytes.
    pub removable: usize,
}

impl Answer {
    pub fn warning(text: impl Into<String>) -> Self {
        Self { warnings: vec![text.into()], ..Self::default() }
    }

    pub fn failure(error: &std::io::Error) -> Self {
        Self::warning(format!("Completion could not start: {error}"))
    }

    /// For candidates that replace nothing.
    pub(super) fn at(self, cursor: usize) -> Self {
        Self { range: cursor..cursor, ..self }
    }
}
