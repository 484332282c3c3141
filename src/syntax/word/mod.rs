//! The inside of words: quotes and substitutions. Where a word ends is the lexer's business.
//!
//! Offsets given and returned count from the start of the span's source.

use super::{
    Context,
    tree::{Part, Subscript, Word},
};
use crate::{
    error::{Error, Result},
    source::Span,
};

/// How a stretch of text whose end is already known is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// As a word without quotes around it, except that blanks and operators are ordinary text.
    Unquoted,
    /// The body of a here-document with an unquoted delimiter, or a value under `(e)` or PROMPT_SUBST.
    Document,
    /// The inside of `((…))`.
    Arithmetic,
}

impl Context<'_> {
    /// Reads the quote or substitution at the start of `rest`, which is one of `\`, `'`, `"`, `` ` ``, `$`,
    /// `<(`, `>(` and `=(`. The part's span says where it ends. A `$` that starts nothing is a bare part.
    pub(super) fn scan_part(&self, _rest: &Span) -> Result<Part> {
        Err(Error::unsupported("quoting"))
    }

    pub fn parse_word(&self, _text: &Span, _mode: Mode) -> Result<Word> {
        Err(Error::unsupported("quoting"))
    }

    /// `rest` starts after `((`. Gives the offset of the closing `))`, or nothing if the parentheses
    /// close one at a time, as in `((a); b)`.
    pub(super) fn find_arithmetic_end(&self, _rest: &Span) -> Result<Option<usize>> {
        Err(Error::unsupported("arithmetic"))
    }

    /// `text` includes the brackets.
    pub fn parse_subscript(&self, text: &Span) -> Result<Subscript> {
        Ok(Subscript { span: text.clone() })
    }

    /// The length of the parameter name at the start of `text`; zero if there is none.
    pub fn name_length(&self, text: &[u8]) -> usize {
        text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count()
    }
}
