//! Brace expansion.

use super::{Expander, Field};
use crate::error::Result;

impl Expander<'_> {
    /// Appends the words that `field` stands for: itself, if it has no braces to expand.
    pub(super) fn expand_braces(&mut self, field: Field, words: &mut Vec<Field>) -> Result<()> {
        words.push(field);
        Ok(())
    }
}
