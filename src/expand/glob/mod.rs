//! Filename generation.

use super::{Expander, Field};
use crate::{error::Result, text::Text};

impl Expander<'_> {
    /// Replaces each field that is a pattern with its matches. Takes all the fields of a command, because
    /// CSH_NULL_GLOB judges them together.
    pub(super) fn generate_filenames(&mut self, fields: Vec<Field>) -> Result<Vec<Text>> {
        Ok(fields.into_iter().map(|field| field.text).collect())
    }

    /// Whether `text` would be globbed.
    pub fn is_glob(&self, _text: &Text) -> bool {
        false
    }

    /// Whether `text` ends in `(#q…)`, which asks for globbing inside `[[ ]]`.
    pub fn has_explicit_qualifiers(&self, _text: &Text) -> bool {
        false
    }
}
