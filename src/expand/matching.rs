//! Patterns with the shell's state: its options going in, and `$match` and `$MATCH` coming out.

use std::{cell::RefCell, ops::Range, rc::Rc};

use bstr::{BString, ByteSlice};

use super::Expander;
use crate::{
    error::Result,
    options::{Opt, Options},
    pattern::{Match, Pattern, Settings},
    state::{State, Value},
    text::{Charset, Text},
};

const CACHED_PATTERNS: usize = 64;
const LONGEST_CACHED: usize = 4096;

struct Compiled {
    text: Text,
    options: Options,
    charset: Charset,
    pattern: Rc<Pattern>,
}

thread_local! {
    /// The most recently used first.
    static CACHE: RefCell<Vec<Compiled>> = const { RefCell::new(Vec::new()) };
}

/// How many characters the start of a subject has. Carrying it along keeps `${s//(#m)?/…}` linear.
#[derive(Clone, Copy, Default)]
pub struct Counted {
    bytes: usize,
    characters: usize,
}

impl Counted {
    fn up_to(self, end: usize, subject: &[u8], charset: Charset) -> usize {
        match subject.get(self.bytes..end) {
            Some(more) => self.characters + charset.count(more),
            None => charset.count(&subject[..end]),
        }
    }
}

impl Expander<'_> {
    /// Compiles `text`, or finds it among the patterns compiled lately.
    pub fn compile(&mut self, text: &Text) -> Result<Rc<Pattern>> {
        let state = self.state();
        let (options, charset) = (state.options, state.charset());
        let compile = || Pattern::compile(text, &self.settings_for(text)).map(Rc::new);
        if !state.disabled_patterns.is_empty() || text.len() > LONGEST_CACHED {
            return compile();
        }
        CACHE.with_borrow_mut(|cache| {
            let fits = |old: &Compiled| old.text == *text && old.options == options && old.charset == charset;
            if let Some(index) = cache.iter().position(fits) {
                cache[..=index].rotate_right(1);
                return Ok(Rc::clone(&cache[0].pattern));
            }
            let pattern = compile()?;
            if !reads_parameters(text) {
                cache.truncate(CACHED_PATTERNS - 1);
                cache.insert(
                    0,
                    Compiled { text: text.clone(), options, charset, pattern: Rc::clone(&pattern) },
                );
            }
            Ok(pattern)
        })
    }

    /// Reads `$IFS` and `$WORDCHARS` only if the pattern needs them: in a preview they may be unknown.
    pub fn settings_for(&self, text: &Text) -> Settings {
        let state = self.state();
        if reads_parameters(text) {
            return state.pattern_settings();
        }
        let (ifs, word_chars) = Default::default();
        Settings { options: state.options, disabled: state.disabled_patterns.clone(), ifs, word_chars }
    }

    /// Whether all of `subject` matches. A match sets the parameters that the pattern asks for.
    pub fn test(&mut self, pattern: &Pattern, subject: &[u8]) -> Result<bool> {
        if !pattern.has_references() {
            return Ok(pattern.matches(subject));
        }
        let Some(found) = pattern.match_range(subject, 0..subject.len()) else { return Ok(false) };
        self.set_references(pattern, subject, &found)?;
        Ok(true)
    }

    /// Sets the parameters that `(#b)` and `(#m)` ask for.
    #[inline]
    pub fn set_references(&mut self, pattern: &Pattern, subject: &[u8], found: &Match) -> Result<()> {
        if !pattern.has_references() {
            return Ok(());
        }
        self.set_references_after(pattern, subject, found, &mut Counted::default())
    }

    /// The same for one of a series of matches from left to right, which share `counted`.
    pub(super) fn set_references_after(
        &mut self,
        pattern: &Pattern,
        subject: &[u8],
        found: &Match,
        counted: &mut Counted,
    ) -> Result<()> {
        let characters = counted.up_to(found.range.start, subject, self.state().charset());
        *counted = Counted { bytes: found.range.start, characters };
        let indexer = Indexer { counted: *counted, ..Indexer::new(subject, self.state()) };
        if pattern.sets_match() {
            indexer
                .whole(&found.range)
                .into_iter()
                .try_for_each(|(name, value)| self.state_mut().set(name, value))?;
        }
        indexer.groups(&found.groups).try_for_each(|(name, value)| self.state_mut().set(name, value))
    }
}

/// Turns byte ranges of a subject into the values of `$MATCH`, `$match` and their kin.
pub struct Indexer<'a> {
    subject: &'a [u8],
    charset: Charset,
    /// The index of the first character.
    first: i64,
    counted: Counted,
}

impl<'a> Indexer<'a> {
    pub fn new(subject: &'a [u8], state: &State) -> Self {
        let first = (!state.on(Opt::KshArrays)).into();
        Self { subject, charset: state.charset(), first, counted: Counted::default() }
    }

    fn describe(&self, range: &Range<usize>) -> (BString, i64, i64) {
        let index = |at| self.counted.up_to(at, self.subject, self.charset) as i64 + self.first;
        (self.subject[range.clone()].into(), index(range.start), index(range.end) - 1)
    }

    pub fn whole(&self, range: &Range<usize>) -> [(&'static str, Value); 3] {
        let (text, begin, end) = self.describe(range);
        [("MATCH", Value::Scalar(text)), ("MBEGIN", Value::Integer(begin)), ("MEND", Value::Integer(end))]
    }

    /// Nothing if there are no groups.
    pub fn groups(
        &self,
        groups: &[Option<Range<usize>>],
    ) -> impl Iterator<Item = (&'static str, Value)> + use<> {
        let (mut texts, mut begins, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        for group in groups {
            let (text, begin, end) =
                group.as_ref().map_or((BString::default(), -1, -1), |range| self.describe(range));
            texts.push(text);
            begins.push(begin.to_string().into());
            ends.push(end.to_string().into());
        }
        let arrays = [("match", texts), ("mbegin", begins), ("mend", ends)].into_iter();
        arrays.filter(|(_, values)| !values.is_empty()).map(|(name, values)| (name, Value::array(values)))
    }
}

fn reads_parameters(text: &Text) -> bool {
    text.bytes().contains_str("[:IFS") || text.bytes().contains_str("[:WORD:")
}
