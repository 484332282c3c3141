//! Filename expansion: `~` and `=` at the start of a word.

use bstr::BString;

use super::{Expander, Field};
use crate::error::Result;

/// Where in a word `~` and `=` are looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Places {
    Start,
    /// The value of an assignment: at the start and after each colon.
    Value,
    /// An argument under MAGIC_EQUAL_SUBST: at the start, after the first `=`, and after each later colon.
    AfterEquals,
}

impl Expander<'_> {
    pub fn expand_filename(&mut self, _field: &mut Field, _places: Places) -> Result<()> {
        Ok(())
    }

    /// The `~name` that best abbreviates `path`, and how many bytes of `path` it stands for.
    pub fn directory_name(&mut self, _path: &[u8]) -> Result<Option<(BString, usize)>> {
        Ok(None)
    }
}
