//! Subscripts that look for a pattern or count words: the flags `r`, `R`, `i`, `I`, `w` and `f`.

use std::{ops::Range, rc::Rc};

use crate::{
    error::{At, ErrorKind, Result},
    expand::{Expander, param::pieces, value::Value},
    pattern::{Extent, Pattern},
    syntax::tree::{Index, Search},
    text::Text,
    trace::parameter::Pick,
};

/// Which of the candidates that match is wanted.
struct Scan {
    backwards: bool,
    nth: usize,
    /// From the `b` flag: an offset, or if negative one from the end.
    begin: Option<i64>,
}

impl Scan {
    /// Tries the offsets below `count`. A search that finds nothing gives the position past that end.
    fn run(&self, count: usize, mut matches: impl FnMut(usize) -> bool) -> Option<usize> {
        let begin =
            self.begin.map(|begin| if begin < 0 { begin.saturating_add(count as i64) } else { begin });
        let begin = begin.map(|begin| usize::try_from(begin).ok().filter(|&begin| begin < count).ok_or(()));
        match (self.backwards, begin.transpose().ok()?) {
            (false, begin) => (begin.unwrap_or(0)..count).filter(|&at| matches(at)).nth(self.nth - 1),
            (true, begin) => {
                (0..begin.map_or(count, |begin| begin + 1)).rev().filter(|&at| matches(at)).nth(self.nth - 1)
            }
        }
    }

    fn position(&self, found: Option<usize>, count: usize) -> i64 {
        found.map_or(if self.backwards { 0 } else { count + 1 }, |at| at + 1) as i64
    }
}

impl Expander<'_> {
    pub(super) fn search(
        &mut self,
        value: &Value,
        index: &Index,
        search: Search,
        is_last: bool,
    ) -> Result<(Range<i64>, Pick)> {
        let scan = self.scan(index, search);
        let scan = self.unless_forgotten_by(Some(index), scan)?.unwrap_or(Scan {
            backwards: search.backwards,
            nth: 1,
            begin: None,
        });
        let text = self.subscript_text(&index.word, !index.flags.exact)?;
        let pattern = self.search_pattern(&text, index)?;
        let (positions, found) = match (value, pattern) {
            (_, None) => {
                let count = match value {
                    Value::Array(elements, _) => elements.len(),
                    Value::Scalar(subject) => self.state().charset().count(subject.bytes()),
                };
                (scan.position(None, count)..scan.position(None, count), false)
            }
            (Value::Array(elements, _), Some(pattern)) => {
                let found = scan.run(elements.len(), |at| pattern.matches(elements.bytes(at)));
                if let Some(at) = found.filter(|_| pattern.has_references()) {
                    self.test(&pattern, elements.bytes(at))?;
                }
                let position = scan.position(found, elements.len());
                (position..position, found.is_some())
            }
            (Value::Scalar(subject), Some(pattern)) if index.flags.by_words => {
                let words = self.word_ranges(subject.bytes(), index)?;
                let found = scan.run(words.len(), |at| pattern.matches(&subject.bytes()[words[at].clone()]));
                (
                    found.map_or(0..0, |at| self.character_positions(subject.bytes(), &words[at])),
                    found.is_some(),
                )
            }
            (Value::Scalar(subject), Some(pattern)) => {
                let open_ended = self.open_ended(&text, index, is_last)?;
                let subject = subject.bytes();
                let (position, found) =
                    self.search_text(subject, &scan, is_last, |at| match (&open_ended, is_last) {
                        (Some(whole), true) => whole.matches(&subject[..at]),
                        (Some(whole), false) => whole.matches(&subject[at..]),
                        (None, true) => pattern.match_suffix(&subject[..at], Extent::Shortest).is_some(),
                        (None, false) => pattern.match_from(subject, at, Extent::Shortest).is_some(),
                    });
                (position..position, found)
            }
        };
        Ok((
            positions,
            Pick::Search { pattern: text.into(), backwards: scan.backwards, found, gives_index: false },
        ))
    }

    /// Nothing for a bad pattern, which here is no error and matches nothing.
    pub(super) fn search_pattern(&mut self, text: &[u8], index: &Index) -> Result<Option<Rc<Pattern>>> {
        let text = if index.flags.exact { Text::literal(text) } else { Text::pattern(text) };
        match self.compile(&text) {
            Err(error) if error.kind == ErrorKind::Failure => Ok(None),
            compiled => compiled.map(Some).at(&index.word.span),
        }
    }

    fn scan(&mut self, index: &Index, search: Search) -> Result<Scan> {
        let nth = index.flags.nth.as_ref().map(|word| self.integer_word(word)).transpose()?.unwrap_or(1);
        let begin = index.flags.begin.as_ref().map(|word| self.integer_word(word)).transpose()?;
        Ok(Scan {
            backwards: search.backwards != (nth < 0),
            nth: nth.unsigned_abs().max(1) as usize,
            begin: begin.map(|begin| begin - i64::from(begin > 0)),
        })
    }

    /// To find a part of a string zsh adds a `*` to the pattern's text, so in `a|b` only one side gets it.
    fn open_ended(&mut self, text: &[u8], index: &Index, is_last: bool) -> Result<Option<Rc<Pattern>>> {
        if index.flags.exact || !text.contains(&b'|') {
            return Ok(None);
        }
        self.search_pattern(&if is_last { [b"*", text] } else { [text, b"*"] }.concat(), index)
    }

    /// The first index is where a match starts, and the second where one ends. `fits` gets a byte offset.
    fn search_text(
        &self,
        subject: &[u8],
        scan: &Scan,
        is_last: bool,
        fits: impl Fn(usize) -> bool,
    ) -> (i64, bool) {
        if subject.is_empty() {
            return (0, false);
        }
        let starts = self.state().charset().chars(subject).map(|(range, _)| range.start);
        let edges: Vec<usize> = starts.chain([subject.len()]).collect();
        let count = edges.len() - 1;
        let begin =
            scan.begin.map(|begin| if begin < 0 { begin.saturating_add(count as i64) } else { begin });
        if begin.is_some_and(|begin| !(0..count as i64).contains(&begin)) {
            return (scan.position(None, count), false);
        }
        let found = Scan { begin, ..*scan }.run(edges.len(), |at| fits(edges[at]));
        (scan.position(found, count) - i64::from(is_last && found.is_some()), found.is_some())
    }

    /// A position outside the words means the nearest word.
    pub(super) fn nth_word(&mut self, subject: &[u8], index: &Index, position: i64) -> Result<Range<i64>> {
        let separator = index.flags.separator.as_ref().map(|text| self.flag_text(text)).transpose()?;
        let count = self.state().count_words(subject, separator.as_ref().map(Text::bytes), false) as i64;
        let position =
            if position < 0 { position.saturating_add(count + 1) } else { position }.max(1).min(count);
        let words = self.word_ranges(subject, index)?;
        let word = usize::try_from(position - 1).ok().and_then(|at| words.get(at));
        Ok(word.map_or(0..0, |word| self.character_positions(subject, word)))
    }

    fn word_ranges(&self, subject: &[u8], index: &Index) -> Result<Vec<Range<usize>>> {
        let mut ranges = match &index.flags.separator {
            Some(separator) => pieces(subject, self.flag_text(separator)?.bytes(), self.state().charset()),
            None => self.state().ifs().split(subject).ranges,
        };
        ranges.retain(|range| !range.is_empty());
        Ok(ranges)
    }

    fn character_positions(&self, subject: &[u8], bytes: &Range<usize>) -> Range<i64> {
        let count = |end: usize| self.state().charset().count(&subject[..end]) as i64;
        count(bytes.start) + 1..count(bytes.end)
    }
}
