//! From text to a tree with byte spans. Aliases are replaced on the way, as in zsh.

pub mod alias;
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
    tree::{List, Nested},
};
use crate::{
    error::{Error, Result},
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
    /// The character that starts a comment; none at a prompt without INTERACTIVE_COMMENTS.
    pub comment: Option<u8>,
}

/// What one parse shares with the parses nested in it.
pub struct Context<'a> {
    pub grammar: Grammar<'a>,
    alias_uses: RefCell<Vec<AliasUse>>,
    depth: Cell<usize>,
    known_ends: word::KnownEnds,
}

impl<'a> Context<'a> {
    pub fn new(grammar: Grammar<'a>) -> Self {
        Self { grammar, alias_uses: RefCell::default(), depth: Cell::new(0), known_ends: Default::default() }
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
    pub fn parse_all(&self, _code: &Span) -> Result<List> {
        Err(Error::unsupported("parsing"))
    }

    /// Parses from `start` to the first newline that ends a complete command, here-documents included.
    /// Gives the offset after it, or nothing at the end of the source.
    pub fn parse_line(&self, _source: &Rc<Source>, _start: usize) -> Result<Option<(List, usize)>> {
        Err(Error::unsupported("parsing"))
    }

    /// Parses the inside of `$(…)` or `<(…)`. `rest` starts after the `(`; gives the offset after the `)`.
    fn parse_parenthesised(&self, _rest: &Span) -> Result<(Nested, usize)> {
        Err(Error::unsupported("parsing"))
    }

    /// The inside of backquotes, which zsh does not parse until it runs them.
    fn defer(&self, code: Span) -> Nested {
        Nested { code }
    }

    /// The tree of a substitution. It is parsed anew if aliases or options have changed since it was read,
    /// because zsh parses it when it runs: `alias a=b; print $(a)` runs `b`.
    pub fn body_of(&self, nested: &Nested) -> Result<Rc<List>> {
        self.parse_all(&nested.code).map(Rc::new)
    }
}

/// How [`split_words`] treats comments and newlines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SplitMode {
    pub comments: Comments,
    /// `(Z+n+)`; otherwise a newline becomes the word `;`.
    pub newline_is_blank: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Comments {
    #[default]
    Ordinary,
    Keep,
    Drop,
}

/// The words and operators of `line` with their quotes, as the `(z)` flag gives them. Never fails.
pub fn split_words(line: &[u8], _grammar: Grammar, _mode: SplitMode) -> Vec<BString> {
    vec![line.into()]
}
