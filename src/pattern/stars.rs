//! Patterns of only text and stars, such as `*.rs`, `*/` and `a*b*c`, matched by searching for the text.
//!
//! Taking each inner piece at its first chance leaves the most room for the rest, so nothing is tried twice.

use std::ops::Range;

use memchr::memmem::{Finder, FinderRev};

use super::{
    Extent,
    program::{Action, Program},
};

#[derive(Debug)]
pub struct Stars {
    /// Before the first star and after the last. Either may be empty.
    first: Needle,
    last: Needle,
    inner: Vec<Needle>,
}

impl Stars {
    /// None unless there is a star, and nothing else but text.
    pub fn of(program: &Program) -> Option<Self> {
        let mut pieces = vec![Vec::new()];
        for instruction in &program.instructions {
            match &instruction.action {
                Action::Bytes(bytes) => pieces.last_mut()?.extend_from_slice(bytes),
                Action::Star { .. } => pieces.push(Vec::new()),
                Action::Accept => {}
                _ => return None,
            }
        }
        // A continuation byte could be found in the middle of a character.
        if pieces.len() < 2
            || pieces.iter().any(|piece| piece.first().is_some_and(|byte| byte & 0xc0 == 0x80))
        {
            return None;
        }
        let (first, last) = (Needle::new(pieces.remove(0)), Needle::new(pieces.pop()?));
        Some(Self {
            first,
            last,
            inner: pieces.into_iter().filter(|piece| !piece.is_empty()).map(Needle::new).collect(),
        })
    }

    #[inline]
    pub fn matches(&self, subject: &[u8]) -> bool {
        let between = without_prefix(subject, &self.first.bytes)
            .and_then(|rest| without_suffix(rest, &self.last.bytes));
        between.and_then(|between| self.after_inner(between)).is_some()
    }

    /// The length of the match at the start of `subject`.
    #[inline]
    pub fn length_at_start(&self, subject: &[u8], extent: Extent) -> Option<usize> {
        let rest = self.after_inner(without_prefix(subject, &self.first.bytes)?)?;
        let last =
            if extent == Extent::Shortest { self.last.first_in(rest) } else { self.last.last_in(rest) }?;
        Some(subject.len() - rest.len() + last + self.last.bytes.len())
    }

    /// Where the match starts that ends with `subject`.
    #[inline]
    pub fn start_of_suffix(&self, subject: &[u8], extent: Extent) -> Option<usize> {
        let rest = without_suffix(subject, &self.last.bytes)?;
        let rest = self.inner.iter().try_rfold(rest, |rest, piece| Some(&rest[..piece.last_in(rest)?]))?;
        if extent == Extent::Shortest { self.first.last_in(rest) } else { self.first.first_in(rest) }
    }

    /// If no match starts at the first chance, none starts later.
    pub fn find(&self, subject: &[u8], from: usize, extent: Extent) -> Option<Range<usize>> {
        let start = from + self.first.first_in(subject.get(from..)?)?;
        Some(start..start + self.length_at_start(&subject[start..], extent)?)
    }

    #[inline]
    fn after_inner<'a>(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        self.inner
            .iter()
            .try_fold(text, |rest, piece| Some(&rest[piece.first_in(rest)? + piece.bytes.len()..]))
    }
}

#[derive(Debug)]
struct Needle {
    bytes: Vec<u8>,
    /// For more than one byte.
    finders: Option<Box<(Finder<'static>, FinderRev<'static>)>>,
}

impl Needle {
    fn new(bytes: Vec<u8>) -> Self {
        let finders = || Box::new((Finder::new(&bytes).into_owned(), FinderRev::new(&bytes).into_owned()));
        Self { finders: (bytes.len() > 1).then(finders), bytes }
    }

    #[inline]
    fn first_in(&self, text: &[u8]) -> Option<usize> {
        match (&self.finders, self.bytes.first()) {
            (Some(finders), _) => finders.0.find(text),
            (None, Some(&byte)) => memchr::memchr(byte, text),
            (None, None) => Some(0),
        }
    }

    #[inline]
    fn last_in(&self, text: &[u8]) -> Option<usize> {
        match (&self.finders, self.bytes.first()) {
            (Some(finders), _) => finders.1.rfind(text),
            (None, Some(&byte)) => memchr::memrchr(byte, text),
            (None, None) => Some(text.len()),
        }
    }
}

/// Most subjects differ in the outermost byte, which is cheaper to compare than to call `memcmp`.
#[inline]
pub fn without_prefix<'a>(subject: &'a [u8], prefix: &[u8]) -> Option<&'a [u8]> {
    match prefix.first() {
        None => Some(subject),
        first if first == subject.first() => subject.strip_prefix(prefix),
        _ => None,
    }
}

#[inline]
pub fn without_suffix<'a>(subject: &'a [u8], suffix: &[u8]) -> Option<&'a [u8]> {
    match suffix.last() {
        None => Some(subject),
        last if last == subject.last() => subject.strip_suffix(suffix),
        _ => None,
    }
}
