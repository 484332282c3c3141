//! Prompt escapes, for `(%)`, `print -P` and `$PS4`.

use bstr::BString;

use super::Expander;
use crate::error::{Error, Result};

impl Expander<'_> {
    /// Expands `%` escapes whatever the options say, as `(%)` does.
    pub fn percent_escapes(&mut self, _text: &[u8]) -> Result<BString> {
        Err(Error::unsupported("prompt expansion"))
    }

    /// Expands a prompt as PROMPT_SUBST, PROMPT_PERCENT and PROMPT_BANG say.
    pub fn prompt(&mut self, _text: &[u8]) -> Result<BString> {
        Err(Error::unsupported("prompt expansion"))
    }
}
