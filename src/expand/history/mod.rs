//! History expansion.

use std::rc::Rc;

use super::Expander;
use crate::{error::Result, source::Source};

pub struct Expanded {
    pub source: Rc<Source>,
    /// `:p` was used: the line is shown and remembered, but not run.
    pub print_only: bool,
}

impl Expander<'_> {
    /// The line with its history references replaced; nothing if it has none.
    pub fn expand_history(&mut self, _line: &Rc<Source>) -> Result<Option<Expanded>> {
        Ok(None)
    }
}
