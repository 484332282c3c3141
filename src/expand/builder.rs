//! Putting the results of a word's parts together into words.

use std::sync::Arc;

use super::value::Elements;
use crate::{
    error::Result,
    limits,
    text::{
        Text,
        provenance::{Maker, MakerKind},
    },
};

/// The words that one typed word has become so far. The last is still open to more text.
#[derive(Default)]
pub struct Builder {
    done: Vec<Text>,
    open: Text,
    /// For each `${^array}`: the words before it, and the beginnings that each take all that follows it.
    products: Vec<(Vec<Text>, Vec<Text>)>,
    pub outcome: Outcome,
    /// How many more words are to say what made their pieces.
    pub credits: usize,
}

/// What an enclosing `${…}` needs to know about its inner word, apart from the text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outcome {
    /// The last substitution gave an array, however many elements it had.
    pub is_array: bool,
    /// A nested `(P)`: the text is the name of the parameter that the enclosing level is to use.
    pub is_name: bool,
    /// Splitting found blanks at this end, so the text there does not join its neighbour.
    pub blank_before: bool,
    pub blank_after: bool,
    /// See [`super::abandon`].
    pub abandoned: bool,
}

/// The state of a [`Builder`] at an opening double quote.
pub struct Opening {
    size: (usize, usize, usize),
    keep_empty: bool,
}

impl Builder {
    pub fn open(&mut self) -> &mut Text {
        &mut self.open
    }

    fn is_untouched(&self) -> bool {
        self.size() == (0, 0, 0) && !self.open.keep_empty
    }

    pub fn end_word(&mut self) {
        self.done.push(std::mem::take(&mut self.open));
    }

    /// Keeps what comes next apart from the text so far, as a blank would.
    pub fn break_before(&mut self) {
        if self.is_untouched() { self.outcome.blank_before = true } else { self.end_word() }
    }

    pub fn break_after(&mut self) {
        self.end_word();
        self.outcome.blank_after = true;
    }

    pub fn push(&mut self, text: Text) -> Result<()> {
        limits::BYTES.check(self.open.len() + text.len())?;
        if self.open.is_empty() && !self.open.unknown {
            let keep_empty = self.open.keep_empty || text.keep_empty;
            self.open = text;
            self.open.keep_empty = keep_empty;
        } else {
            self.open.append(&text);
        }
        Ok(())
    }

    /// The first word joins the text before it, and the last the text after it.
    pub fn push_words(&mut self, mut words: Vec<Text>) -> Result<()> {
        limits::WORDS.check(self.done.len() + words.len())?;
        let Some(first) = words.first_mut() else { return Ok(()) };
        self.push(std::mem::take(first))?;
        *first = std::mem::take(&mut self.open);
        self.open = words.pop().unwrap_or_default();
        extend(&mut self.done, words);
        Ok(())
    }

    /// Each word joins both the text before it and the text after it.
    pub fn distribute(&mut self, words: Vec<Text>) -> Result<()> {
        let beginnings = product(vec![std::mem::take(&mut self.open)], words)?;
        self.products.push((std::mem::take(&mut self.done), beginnings));
        Ok(())
    }

    pub fn open_quote(&mut self) -> Opening {
        Opening { size: self.size(), keep_empty: std::mem::replace(&mut self.open.keep_empty, true) }
    }

    /// Quotes that end with an empty `$@` and hold nothing else leave no word behind.
    pub fn close_quote(&mut self, opening: Opening, ends_with_no_words: bool) {
        self.open.keep_empty = opening.keep_empty || !ends_with_no_words || self.size() != opening.size;
    }

    pub fn finish(mut self) -> Result<Vec<Text>> {
        self.done.reserve_exact(1);
        self.end_word();
        // Only the words that begin where the array ended take its elements: ${^a}$b leaves $b[2] alone.
        let (mut words, mut adjacent) = (self.done, 1);
        for (mut before, beginnings) in self.products.into_iter().rev() {
            let apart = words.split_off(adjacent);
            let combined = product(beginnings, words)?;
            adjacent = if before.is_empty() { combined.len() } else { 1 };
            extend(&mut before, combined);
            before.extend(apart);
            words = before;
        }
        Ok(words)
    }

    /// The one word, or all of them joined by what `joiner` gives.
    pub fn finish_as_one(self, joiner: impl FnOnce() -> Text) -> Result<Text> {
        if self.done.is_empty() && self.products.is_empty() {
            return Ok(self.open);
        }
        match <[Text; 1]>::try_from(self.finish()?) {
            Ok([only]) => Ok(only),
            Err(words) => Elements::Own(words).join(&joiner()),
        }
    }

    /// Credits `maker` with the text that came since the builder had the size `before`.
    pub fn credit(&mut self, maker: &Arc<Maker>, before: (usize, usize, usize)) {
        if self.size() == before && matches!(maker.kind, MakerKind::Parameter | MakerKind::Command) {
            return self.open.provenance.credit_gap(self.open.len(), maker);
        }
        let (words, open) = match self.products.get_mut(before.0..).and_then(<[_]>::last_mut) {
            Some((_, beginnings)) => (beginnings.as_mut_slice(), None),
            None => (self.done.get_mut(before.1..).unwrap_or_default(), Some(&mut self.open)),
        };
        let count = words.len() + usize::from(open.is_some());
        for (index, word) in words.iter_mut().chain(open).take(self.credits).enumerate() {
            word.credit(maker, (count > 1).then_some(index + 1));
        }
        self.credits = self.credits.saturating_sub(count.saturating_sub(1));
    }

    pub fn size(&self) -> (usize, usize, usize) {
        (self.products.len(), self.done.len(), self.open.len())
    }
}

/// Takes over the allocation of `more` where it can.
pub fn extend(words: &mut Vec<Text>, mut more: Vec<Text>) {
    if words.is_empty() && words.capacity() < more.len() { *words = more } else { words.append(&mut more) }
}

fn product(mut beginnings: Vec<Text>, mut endings: Vec<Text>) -> Result<Vec<Text>> {
    let bytes = |side: &[Text], times: usize| side.iter().map(Text::len).sum::<usize>().saturating_mul(times);
    limits::WORDS.check(beginnings.len().saturating_mul(endings.len()))?;
    limits::BYTES
        .check(bytes(&beginnings, endings.len()).saturating_add(bytes(&endings, beginnings.len())))?;
    if let [ending] = endings.as_slice() {
        beginnings.iter_mut().for_each(|beginning| beginning.append(ending));
        return Ok(beginnings);
    }
    if let [beginning] = beginnings.as_slice() {
        endings.iter_mut().for_each(|ending| *ending = glue(beginning, ending));
        return Ok(endings);
    }
    let mut words = Vec::with_capacity(beginnings.len() * endings.len());
    for beginning in &beginnings {
        words.extend(endings.iter().map(|ending| glue(beginning, ending)));
    }
    Ok(words)
}

fn glue(beginning: &Text, ending: &Text) -> Text {
    let mut word = Text::with_capacity(beginning.len() + ending.len());
    word.append(beginning);
    word.append(ending);
    word
}
