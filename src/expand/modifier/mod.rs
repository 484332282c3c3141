//! The colon modifiers, shared by history references, parameters and glob qualifiers.

use super::Expander;
use crate::{
    error::{Error, Result},
    source::Span,
    text::Text,
};

impl Expander<'_> {
    /// Applies the modifiers that end a list of glob qualifiers, such as `:t:r`, to each of `names`.
    pub(super) fn modify_matches(
        &mut self,
        _modifiers: &Text,
        _names: Vec<Text>,
        _span: &Span,
    ) -> Result<Vec<Text>> {
        Err(Error::unsupported("a modifier"))
    }

    /// Applies the one history modifier at the start of `text`, which follows its colon, to `words`.
    /// Gives the result and the length of the modifier. `p` and `x` are the caller's.
    pub(super) fn modify_history(
        &mut self,
        _text: &[u8],
        _words: &[u8],
        _span: &Span,
    ) -> Result<(Vec<u8>, usize)> {
        Err(Error::unsupported("a modifier"))
    }
}
