//! Glob qualifiers: finding them at the end of a word, and what they ask for.

mod mode;
mod parse;

use std::ops::Range;

use bstr::BString;

use crate::{
    error::Result,
    expand::Expander,
    options::{Opt, Options},
    os::listing::Kind,
    pattern::Operators,
    text::Text,
    trace::glob::{Qualifier, SortBy, SortKey, Test},
};

/// Something that a qualifier asks for, with its range in the word.
pub struct Placed<T> {
    pub value: T,
    pub source: Range<usize>,
}

/// What all the qualifiers of a word ask for, on top of the options.
#[derive(Default)]
pub struct Qualifiers {
    /// Where the pattern ends and the qualifiers begin.
    pub start: usize,
    pub tests: Vec<Placed<Qualifier>>,
    /// For each pair of parentheses its alternatives, as ranges of `tests`. One of each must pass.
    pub lists: Vec<Vec<Range<usize>>>,
    pub null_glob: bool,
    pub dots: bool,
    pub numeric: bool,
    pub marks: Marks,
    /// `Y`
    pub most: Option<usize>,
    pub most_source: Range<usize>,
    pub sort: Vec<Placed<SortKey>>,
    pub range: Option<Placed<(i64, i64)>>,
    /// `P` and `^P`
    pub before: Vec<Placed<BString>>,
    pub after: Vec<Placed<BString>>,
    pub modifiers: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Default)]
pub struct Marks {
    /// `M`
    pub directories: bool,
    /// `T`
    pub types: bool,
    pub follow_links: bool,
}

impl Qualifiers {
    fn from_options(options: &Options, start: usize) -> Self {
        Self {
            start,
            null_glob: options.on(Opt::NullGlob),
            dots: options.on(Opt::GlobDots),
            numeric: options.on(Opt::NumericGlobSort),
            marks: Marks { directories: options.on(Opt::MarkDirs), ..Marks::default() },
            ..Self::default()
        }
    }

    /// How many of them run shell code.
    pub fn code_count(&self) -> usize {
        self.tests.iter().filter(|test| matches!(test.value.test, Test::Code(_))).count()
            + self.sort.iter().filter(|key| matches!(key.value.by, SortBy::Code(_))).count()
    }

    pub fn is_unsorted(&self) -> bool {
        self.sort.first().map_or(self.most.is_some(), |key| key.value.by == SortBy::Nothing)
    }

    /// Whether they ask more about the kind of a file than whether it is a directory.
    pub fn tell_files_apart(&self) -> bool {
        let asks = |placed: &Placed<Qualifier>| match placed.value.test {
            Test::Kind(kind) => kind != Kind::Directory,
            Test::Device | Test::Executable => true,
            _ => false,
        };
        self.marks.types || self.tests.iter().any(asks)
    }

    pub fn run_code(&self) -> bool {
        self.tests.iter().any(|placed| matches!(placed.value.test, Test::Code(_)))
    }
}

impl Expander<'_> {
    /// Reads the lists from the last to the first, so where they disagree the first wins, as in zsh.
    pub(super) fn qualifiers(&mut self, text: &Text) -> Result<Qualifiers> {
        let mut qualifiers = Qualifiers::from_options(&self.state().options, text.len());
        while let Some(list) = last_list(text, qualifiers.start, self.operators())
            && (list.is_explicit || qualifiers.start == text.len())
        {
            parse::read_list(self, text, list.inside, &mut qualifiers)?;
            qualifiers.start = list.open;
        }
        qualifiers.modifiers.reverse();
        Ok(qualifiers)
    }

    /// Whether `text` ends in `(#q…)`, which asks for globbing inside `[[ ]]`.
    pub fn has_explicit_qualifiers(&self, text: &Text) -> bool {
        last_list(text, text.len(), self.operators()).is_some_and(|list| list.is_explicit)
    }
}

struct List {
    open: usize,
    inside: Range<usize>,
    /// `(#q…)`
    is_explicit: bool,
}

/// The parentheses that end at `end`, unless they are a group of the pattern.
fn last_list(text: &Text, end: usize, operators: Operators) -> Option<List> {
    let close = end.checked_sub(1).filter(|&close| text.active_byte(close) == Some(b')'))?;
    let (mut depth, mut is_group) = (1, false);
    let open = (0..close).rev().find(|&at| {
        match text.active_byte(at) {
            Some(b'(') => depth -= 1,
            Some(b')') => (depth, is_group) = (depth + 1, true),
            Some(operator @ (b'|' | b'~')) => is_group |= operators.has(operator),
            _ => {}
        }
        depth == 0
    })?;
    if operators.is_at(text, open + 1, b'#') {
        return (text.bytes()[open + 2] == b'q').then_some(List {
            open,
            inside: open + 3..close,
            is_explicit: true,
        });
    }
    let is_bare = !is_group && operators.options.on(Opt::BareGlobQual);
    is_bare.then_some(List { open, inside: open + 1..close, is_explicit: false })
}

/// The character that ends an argument which starts with `opening`.
fn closing(opening: u8) -> u8 {
    match opening {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        same => same,
    }
}
