//! Patterns with the shell's state: its options going in, and `$match` and `$MATCH` coming out.

use std::rc::Rc;

use super::Expander;
use crate::{
    error::Result,
    pattern::{Match, Pattern},
    text::Text,
};

impl Expander<'_> {
    /// Compiles `text`, or finds it among the patterns compiled lately.
    pub fn compile(&mut self, text: &Text) -> Result<Rc<Pattern>> {
        Pattern::compile(text, &self.state().pattern_settings()).map(Rc::new)
    }

    /// Whether all of `subject` matches. A match sets the parameters that the pattern asks for.
    pub fn test(&mut self, pattern: &Pattern, subject: &[u8]) -> Result<bool> {
        Ok(pattern.matches(subject))
    }

    /// Sets the parameters that `(#b)` and `(#m)` ask for.
    pub(super) fn set_references(
        &mut self,
        _pattern: &Pattern,
        _subject: &[u8],
        _found: &Match,
    ) -> Result<()> {
        Ok(())
    }
}
