//! From text to a tree with byte spans. Aliases are replaced on the way, as in zsh.

pub mod alias;
mod error;
mod lexer;
mod nested;
mod parser;
pub mod print;
mod split;
#[cfg(test)]
mod tests;
pub mod tree;
pub mod word;

use std::{
    cell::{Cell, RefCell},
    collections::BTreeSet,
    rc::Rc,
};

use bstr::BString;

use self::{
    alias::{AliasUse, Aliases},
    lexer::Supply,
    parser::Parser,
    tree::List,
};
pub use self::{
    error::{error_line, line_in_message},
    split::{Comments, SplitMode, split_words, word_ranges},
};
use crate::{
    error::Result,
    limits,
    options::Options,
    source::{Source, Span},
};

/// The parts of the shell's state that change how code is read.
#[derive(Clone, Copy)]
pub struct Grammar<'a> {
    pub options: &'a Options,
    pub aliases: &'a Aliases,
    /// Reserved words switched off by `disable -r`.
    pub disabled_words: &'a BTreeSet<BString>,
    /// Whether `private` is a reserved word.
    pub knows_private: bool,
    /// The character that starts a comment; none at a prompt without INTERACTIVE_COMMENTS.
    pub comment: Option<u8>,
}

/// What one parse shares with the parses nested in it.
pub struct Context<'a> {
    pub grammar: Grammar<'a>,
    alias_uses: RefCell<Vec<AliasUse>>,
    depth: Cell<usize>,
    known_ends: word::KnownEnds,
    seen: nested::Seen,
}

impl<'a> Context<'a> {
    pub fn new(grammar: Grammar<'a>) -> Self {
        Self {
            grammar,
            alias_uses: RefCell::default(),
            depth: Cell::new(0),
            known_ends: Default::default(),
            seen: Default::default(),
        }
    }

    /// The aliases replaced so far, in order, also when the parse then failed.
    pub fn take_alias_uses(&self) -> Vec<AliasUse> {
        self.alias_uses.take()
    }

    /// Runs `parse` one level deeper, within the limit on nesting.
    fn nested<T>(&self, parse: impl FnOnce() -> Result<T>) -> Result<T> {
        limits::NESTING.check(self.depth.get() + 1)?;
        self.depth.set(self.depth.get() + 1);
        let parsed = parse();
        self.depth.set(self.depth.get() - 1);
        parsed
    }

    /// Parses all of `code`.
    pub fn parse_all(&self, code: &Span) -> Result<List> {
        Parser::new(self, code, Supply::Complete)?.all()
    }

    /// Parses from `start` to the first newline that ends a complete command, here-documents included.
    /// Gives the offset after it, or nothing at the end of the source. What another line could continue,
    /// such as a final `&&`, is [`Incomplete`](crate::error::ErrorKind::Incomplete).
    pub fn parse_line(&self, source: &Rc<Source>, start: usize) -> Result<Option<(List, usize)>> {
        self.line(source, start, Supply::MayContinue)
    }

    /// [`Self::parse_line`] for a source that no more lines will follow. There zsh accepts a final `&&`
    /// or backslash, a loop without a body and a here-document without an end.
    pub fn parse_final_line(&self, source: &Rc<Source>, start: usize) -> Result<Option<(List, usize)>> {
        self.line(source, start, Supply::Complete)
    }

    fn line(&self, source: &Rc<Source>, start: usize, supply: Supply) -> Result<Option<(List, usize)>> {
        let rest = source.span(start..source.text.len());
        if rest.text().is_empty() { Ok(None) } else { Parser::new(self, &rest, supply)?.line().map(Some) }
    }
}
