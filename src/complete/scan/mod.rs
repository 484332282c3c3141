//! Finding out what the cursor is in. The parser cannot say: a line that is being completed seldom parses.

mod commands;
mod words;

use std::ops::Range;

pub use self::commands::target_length;
use crate::limits;

/// The word at the cursor, in the innermost command around it.
#[derive(Debug, Default)]
pub struct Place {
    /// Empty between words.
    pub word: Range<usize>,
    pub role: Role,
    /// The command's name and arguments, without its assignments and redirections.
    pub words: Vec<Range<usize>>,
    /// The place of `word` among them, if it is one of them.
    pub index: usize,
    pub in_backticks: bool,
    /// The part of the word that the cursor is in, if that has a syntax of its own.
    pub site: Option<Site>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The name of a command, or one of its arguments.
    Word,
    /// `name=value`
    Assignment,
    /// The target of a redirection, or an element of an array.
    File,
    /// In a comment or a here-document.
    #[default]
    None,
}

/// A number is where the text starts that leads up to the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Site {
    Parameter(Range<usize>, Spelling),
    ParameterFlags(usize),
    /// The name of the parameter, if it has one, and what is between the brackets.
    Subscript {
        name: Range<usize>,
        inside: Range<usize>,
    },
    /// From the first colon.
    Modifiers(usize, Modified),
    /// After an opening parenthesis in a word.
    Group(usize),
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// `$name` without quotes
    Bare,
    /// `"$name`
    Quoted,
    /// `${name`
    Braced,
    Arithmetic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modified {
    Parameter,
    BracedParameter,
    History,
    Glob,
}

/// The characters that the shell's state may change or switch off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Marks {
    pub comment: Option<u8>,
    pub history: Option<u8>,
}

struct Scanner<'a> {
    text: &'a [u8],
    at: usize,
    cursor: usize,
    marks: Marks,
    depth: usize,
    in_backticks: bool,
    /// The delimiters of the here-documents that start on the next line.
    documents: Vec<Range<usize>>,
    /// The innermost construct ends first, so the first to claim the cursor keeps it.
    is_claimed: bool,
    place: Place,
}

pub fn place(text: &[u8], cursor: usize, marks: Marks) -> Place {
    let mut scanner = Scanner::new(text, 0, cursor, marks);
    scanner.list(None, Role::Word);
    scanner.place
}

/// Where the substitution ends that starts with the `$` or backtick at `start`.
pub fn end_of_substitution(text: &[u8], start: usize) -> usize {
    let mut scanner = Scanner::new(text, start, usize::MAX, Marks::default());
    scanner.substitution(Spelling::Quoted);
    scanner.at
}

/// The words of `text`, with their quotes.
pub fn split(text: &[u8]) -> Vec<&[u8]> {
    let (mut scanner, mut words) = (Scanner::new(text, 0, usize::MAX, Marks::default()), Vec::new());
    loop {
        scanner.skip_while(|byte| byte.is_ascii_whitespace());
        if scanner.rest().is_empty() {
            return words;
        }
        let start = scanner.at;
        scanner.word(false, false);
        words.push(&text[start..scanner.at]);
    }
}

pub fn name_length(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()).count()
}

impl<'a> Scanner<'a> {
    fn new(text: &'a [u8], at: usize, cursor: usize, marks: Marks) -> Self {
        let (documents, place) = Default::default();
        Self { text, at, cursor, marks, depth: 0, in_backticks: false, documents, is_claimed: false, place }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    fn advance(&mut self, count: usize) {
        self.at = (self.at + count).min(self.text.len());
    }

    fn skip(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text.as_bytes());
        self.advance(if is_there { text.len() } else { 0 });
        is_there
    }

    fn skip_while(&mut self, accepts: impl Fn(u8) -> bool) {
        self.advance(self.rest().iter().take_while(|&&byte| accepts(byte)).count());
    }

    /// Whether the cursor is between `start` and here, and still free.
    fn has_cursor(&self, start: usize) -> bool {
        !self.is_claimed && (start..=self.at).contains(&self.cursor)
    }

    /// Makes `site` the answer if the cursor is between `start` and here.
    fn offer(&mut self, start: usize, site: Site) {
        if self.has_cursor(start) {
            self.place.site.get_or_insert(site);
        }
    }

    /// Past the limit on nesting, the rest of the line is passed over.
    fn nested(&mut self, scan: impl FnOnce(&mut Self)) {
        self.depth += 1;
        if self.depth <= limits::NESTING.most() {
            scan(self);
        } else {
            let start = std::mem::replace(&mut self.at, self.text.len());
            self.offer(start, Site::Nothing);
        }
        self.depth -= 1;
    }
}
