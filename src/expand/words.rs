//! Taking words through the stages, as each place in the grammar requires.

use bstr::BString;

use super::{Expander, Field};
use crate::{
    error::{Error, Result},
    source::Span,
    syntax::tree::Word,
    text::Text,
};

impl Expander<'_> {
    /// Every stage, for the words of a `for` loop or an array.
    pub fn words(&mut self, words: &[Word]) -> Result<Vec<Text>> {
        let fields = self.fields(&words.iter().collect::<Vec<_>>())?;
        self.glob_fields(fields)
    }

    /// Every stage before globbing, which must wait until a command is known not to be `noglob`.
    pub fn fields(&mut self, _words: &[&Word]) -> Result<Vec<Field>> {
        Err(Error::unsupported("expansion"))
    }

    pub fn glob_fields(&mut self, fields: Vec<Field>) -> Result<Vec<Text>> {
        self.generate_filenames(fields)
    }

    /// One word, with no splitting, braces or globbing: an operand of `[[ ]]`, a `case` subject or pattern,
    /// a here-string or a here-document. Its pattern operators are still active.
    pub fn single(&mut self, _word: &Word) -> Result<Text> {
        Err(Error::unsupported("expansion"))
    }

    /// Performs the substitutions in a value, as PROMPT_SUBST does.
    pub fn substitute_in(&mut self, _value: &[u8], _at: Option<&Span>) -> Result<BString> {
        Err(Error::unsupported("expansion"))
    }
}
