//! Patterns with the shell's state: its options going in, and `$match` and `$MATCH` coming out.

use std::{cell::RefCell, ops::Range, rc::Rc};

use bstr::{BString, ByteSlice};

use super::Expander;
use crate::{
    error::Result,
    options::{Opt, Options},
    pattern::{Match, Pattern, Settings},
    state::Value,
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
    pub(super) fn set_references(&mut self, pattern: &Pattern, subject: &[u8], found: &Match) -> Result<()> {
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
        if !pattern.has_references() {
            return Ok(());
        }
        let characters = counted.up_to(found.range.start, subject, self.state().charset());
        *counted = Counted { bytes: found.range.start, characters };
        self.set_match_parameters(subject, found, pattern.sets_match(), *counted)
    }

    /// Sets `$match`, `$mbegin` and `$mend` if there are groups, and with `whole` their capitalised kin.
    pub fn set_match_parameters(
        &mut self,
        subject: &[u8],
        found: &Match,
        whole: bool,
        counted: Counted,
    ) -> Result<()> {
        let (charset, first) = (self.state().charset(), i64::from(!self.on(Opt::KshArrays)));
        let index = |at: usize| counted.up_to(at, subject, charset) as i64 + first;
        let describe = |range: &Range<usize>| {
            (BString::from(&subject[range.clone()]), index(range.start), index(range.end) - 1)
        };
        let state = self.state_mut();
        if whole {
            let (text, begin, end) = describe(&found.range);
            state.set("MATCH", Value::Scalar(text))?;
            state.set("MBEGIN", Value::Integer(begin))?;
            state.set("MEND", Value::Integer(end))?;
        }
        if found.groups.is_empty() {
            return Ok(());
        }
        let (mut texts, mut begins, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        for group in &found.groups {
            let (text, begin, end) = group.as_ref().map_or((BString::default(), -1, -1), describe);
            texts.push(text);
            begins.push(begin.to_string().into());
            ends.push(end.to_string().into());
        }
        state.set("match", Value::array(texts))?;
        state.set("mbegin", Value::array(begins))?;
        state.set("mend", Value::array(ends))
    }
}

fn reads_parameters(text: &Text) -> bool {
    text.bytes().contains_str("[:IFS") || text.bytes().contains_str("[:WORD:")
}
