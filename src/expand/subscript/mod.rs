//! Subscripts: what `[…]` selects from a scalar, an array or an associative array.

mod search;
mod table;

use std::{borrow::Cow, ops::Range};

use bstr::ByteSlice;

pub(super) use self::table::Wanted;
use super::{
    Expander,
    substitute::Place,
    value::{Elements, Form, Value},
};
use crate::{
    error::{At, Error, ErrorKind, Result},
    options::Opt,
    syntax::tree::{Index, PartKind, Subscript, SubscriptKind, Word},
    text::{Charset, Text},
    trace::parameter::Pick,
};

pub struct Picked {
    pub value: Value,
    pub is_set: bool,
    pub pick: Pick,
    /// Whether keys or values were given.
    pub wanted: Wanted,
}

/// The first and last element or character that a subscript names, counted from one, or if negative from the end.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub first: i64,
    pub last: i64,
    /// There was a comma, so an array stays an array.
    pub is_range: bool,
    /// zsh takes what a search in a scalar found for a byte offset in `s[(i)é]=x`, and under
    /// KSH_ZERO_SUBSCRIPT where it found nothing. That can cut a character in two.
    pub counts_bytes: bool,
}

impl Bounds {
    pub const ALL: Self = Self { first: 1, last: -1, is_range: true, counts_bytes: false };

    pub fn at(position: i64) -> Self {
        Self { first: position, last: position, is_range: false, counts_bytes: false }
    }

    /// How the positions are counted in a scalar.
    pub fn charset(self, usual: Charset) -> Charset {
        if self.counts_bytes { Charset::Bytes } else { usual }
    }

    /// A negative index that leaves a value of `count` characters for its padding is moved back by `count` again:
    /// with `typeset -Z5 z=42`, `$z[-3,-1]` is 00042.
    fn in_padding_of(self, count: usize) -> Self {
        let moved =
            |index: i64| if index < -(count as i64) { index.saturating_sub(count as i64) } else { index };
        Self { first: moved(self.first), last: moved(self.last), ..self }
    }

    /// As offsets among `count` items. They may lie outside them.
    pub fn offsets(self, count: usize) -> Range<i64> {
        let count = count as i64;
        let start = if self.first < 0 { self.first.saturating_add(count) } else { (self.first - 1).max(0) };
        start..if self.last < 0 { self.last.saturating_add(count + 1) } else { self.last }
    }

    pub fn is_zero(self) -> bool {
        self.first == 0 && self.last == 0
    }
}

impl Expander<'_> {
    /// Positions are looked for in `searched`, if that is not `value` itself.
    pub(super) fn pick(
        &mut self,
        mut value: Value,
        searched: Option<Value>,
        subscript: &Subscript,
        wanted: Wanted,
    ) -> Result<Picked> {
        let first = match subscript.kind {
            SubscriptKind::Select { ref first, .. } => first,
            SubscriptKind::All { separate } => {
                if let (Value::Array(_, form), true) = (&mut value, separate) {
                    *form = Form::Separate;
                }
                return Ok(Picked { value, is_set: true, pick: Pick::All { separate }, wanted });
            }
        };
        let by_flag = first.asks_for_index();
        let gives_index = if value.is_array() { wanted.indices(by_flag) } else { by_flag };
        let (mut bounds, mut pick) =
            self.bounds(searched.as_ref().unwrap_or(&value), subscript, gives_index)?;
        if let Some(Value::Scalar(plain)) = &searched {
            bounds = bounds.in_padding_of(self.state().charset().count(plain.bytes()));
        }
        let wanted = if value.is_array() { wanted.after(subscript) } else { wanted };
        if gives_index {
            if let Pick::Search { gives_index, .. } = &mut pick {
                *gives_index = true;
            }
            return Ok(Picked { value: self.index_of(&value, bounds), is_set: true, pick, wanted });
        }
        let (value, is_set) = match value {
            Value::Scalar(_) if bounds.is_zero() => (Value::default(), false),
            Value::Scalar(text) => (Value::Scalar(self.substring(&text, bounds)), true),
            Value::Array(elements, form) if bounds.is_zero() => {
                // Like a range that starts outside the array.
                (Value::array(elements.len().eq(&0).then(Text::default).into_iter().collect(), form), false)
            }
            Value::Array(elements, form) if bounds.is_range => {
                (Value::array(range(&elements, bounds), form), true)
            }
            Value::Array(elements, _) => element(&elements, bounds),
        };
        Ok(Picked { value, is_set, pick, wanted })
    }

    /// `[[ -v name[subscript] ]]`. It goes by where the subscript ends, so `a[2,9]` needs nine elements.
    pub(super) fn names_elements(
        &mut self,
        name: &str,
        value: &Value,
        subscript: &Subscript,
    ) -> Result<bool> {
        let first = match &subscript.kind {
            SubscriptKind::All { separate } => return Ok(!separate),
            SubscriptKind::Select { first, .. } => first,
        };
        if matches!(self.state().describe(name), Some((crate::state::Type::Assoc, _))) {
            let Picked { value, is_set, .. } = self.pick_from_table(name, subscript, Wanted::default())?;
            let has_match = matches!(&value, Value::Array(matches, _) if matches.len() > 0);
            return Ok(if first.flags.search.is_some() { has_match } else { is_set });
        }
        let Value::Array(elements, _) = value else { return Ok(false) };
        let gives_index = first.asks_for_index();
        let last = self.bounds(value, subscript, gives_index)?.0.last;
        let end = last.saturating_add(i64::from(gives_index && !(self.on(Opt::KshArrays) && last > 0)));
        Ok(end != 0 && end.unsigned_abs() <= elements.len() as u64)
    }

    /// [`Expander::pick`] by position from a scalar, which stays where it is stored.
    pub(super) fn pick_from_text(&mut self, name: &str, subscript: &Subscript) -> Result<Picked> {
        let (bounds, pick) = self.bounds(&Value::default(), subscript, false)?;
        let part = self.part_of_text(name, |count| {
            let Range { start, end } = bounds.offsets(count);
            Ok(start.min(end).max(0) as usize..end.max(0) as usize)
        })?;
        Ok(Picked { value: Value::Scalar(part), is_set: !bounds.is_zero(), pick, wanted: Wanted::default() })
    }

    /// The characters of a scalar that `choose` gives for its length.
    pub(super) fn part_of_text(
        &self,
        name: &str,
        choose: impl FnOnce(usize) -> Result<Range<usize>>,
    ) -> Result<Text> {
        let state = self.state();
        let (text, charset) = match state.parameters.find(name).and_then(|id| state.one_byte_text(id)) {
            Some(text) => (Cow::Borrowed(text), Charset::Bytes),
            None => (Cow::Owned(state.scalar(name).unwrap_or_default().into()), state.charset()),
        };
        let range = choose(charset.count(&text))?;
        Ok(Text::literal(&text[charset.offset(&text, range.start)..charset.offset(&text, range.end)]))
    }

    /// Evaluates a subscript against `value`, for reading or for assigning.
    pub(super) fn bounds(
        &mut self,
        value: &Value,
        subscript: &Subscript,
        gives_index: bool,
    ) -> Result<(Bounds, Pick)> {
        let SubscriptKind::Select { first, rest } = &subscript.kind else {
            return Ok((Bounds::ALL, Pick::All { separate: false }));
        };
        let located = self.locate(value, first, false);
        let (found, pick) = self.unless_forgotten_by(rest.first(), located)?.unwrap_or((0..0, Pick::Zero));
        let mut bounds =
            Bounds { last: found.end, is_range: found.start != found.end, ..Bounds::at(found.start) };
        match rest.as_slice() {
            [] => {}
            [last] if !gives_index => {
                (bounds.last, bounds.is_range) = (self.locate(value, last, true)?.0.end, true)
            }
            _ => {
                let reason =
                    "A subscript takes one index or two, and only one where the index itself is asked for.";
                return Err(Error::new("invalid subscript").at(&subscript.span).because(reason));
            }
        }
        if bounds.is_zero() && !gives_index && self.on(Opt::KshZeroSubscript) {
            (bounds.first, bounds.last, bounds.counts_bytes) = (1, 1, first.flags.search.is_some());
        }
        let pick = match pick {
            Pick::Position { .. } if bounds.is_zero() => Pick::Zero,
            Pick::Position { .. } => {
                Pick::Position { first: bounds.first, last: bounds.is_range.then_some(bounds.last) }
            }
            other => other,
        };
        Ok((bounds, pick))
    }

    /// Reading an index that has more than plain text makes zsh forget an error that it has just printed.
    fn unless_forgotten_by<T>(&mut self, next: Option<&Index>, result: Result<T>) -> Result<Option<T>> {
        let is_code =
            |index: &Index| index.word.span.text().find_byteset("#$^*()=|{}[]`<>?~;& \\'\"").is_some();
        match result {
            Err(error) if error.kind == ErrorKind::Failure && next.is_some_and(is_code) => {
                self.host.warn(error);
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    /// The first and last position that one index names. They differ only for a word of a scalar.
    fn locate(&mut self, value: &Value, index: &Index, is_last: bool) -> Result<(Range<i64>, Pick)> {
        if let Some(search) = index.flags.search {
            return self.search(value, index, search, is_last);
        }
        let expression = self.subscript_text(&index.word, false)?;
        if expression.trim_ascii().is_empty() {
            return Err(Error::new("bad math expression: empty string")
                .because("The index of an array or a scalar is arithmetic, and here it is empty."));
        }
        let mut position = self.integer(before_comma(&expression)).at(&index.word.span)?;
        if self.on(Opt::KshArrays) && position >= 0 {
            position = position.saturating_add(1);
        }
        match value {
            Value::Scalar(text) if index.flags.by_words => {
                Ok((self.nth_word(text.bytes(), index, position)?, Pick::Word))
            }
            _ => Ok((position..position, Pick::Position { first: position, last: None })),
        }
    }

    fn index_of(&self, value: &Value, bounds: Bounds) -> Value {
        Value::number(match value {
            Value::Array(elements, _) if bounds.first < 0 => {
                bounds.first.saturating_add(elements.len() as i64 + 1)
            }
            _ => bounds.first - i64::from(bounds.first > 0 && self.on(Opt::KshArrays)),
        })
    }

    fn substring(&self, text: &Text, bounds: Bounds) -> Text {
        let charset = bounds.charset(self.state().charset());
        let count = if bounds.first < 0 || bounds.last < 0 { charset.count(text.bytes()) } else { 0 };
        let Range { start, end } = bounds.offsets(count);
        let offset = |position: i64| charset.offset(text.bytes(), position.max(0) as usize);
        let mut part = text.slice(offset(start.min(end))..offset(end));
        part.keep_empty &= start <= 0 && end > 0;
        part
    }

    /// Substitutes in the text of a subscript, slice or flag, and evaluates it.
    pub(super) fn integer_word(&mut self, word: &Word) -> Result<i64> {
        let text = self.subscript_text(word, false)?;
        self.integer(&text).at(&word.span)
    }

    /// In a pattern, a backslash before a bracket stays, and there too makes it ordinary.
    fn subscript_text(&mut self, word: &Word, is_pattern: bool) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        for part in &word.parts {
            match &part.kind {
                PartKind::Quoted(plain) if is_pattern && matches!(plain[..], [b'[' | b']' | b'(' | b')']) => {
                    text.extend_from_slice(part.span.text());
                }
                PartKind::Quoted(plain) => text.extend_from_slice(plain),
                _ => {
                    let builder =
                        self.substitute(std::slice::from_ref(part), Place { quoted: true, ..Place::SINGLE })?;
                    text.extend_from_slice(builder.finish_as_one(Text::default)?.bytes());
                }
            }
        }
        Ok(text)
    }
}

/// A comma that comes out of a parameter ends the index, and starts no range: with `n=2,3`, `$a[$n]` is `$a[2]`.
fn before_comma(expression: &[u8]) -> &[u8] {
    let mut depth = 0_usize;
    let comma = expression.iter().position(|byte| {
        depth = (depth + usize::from(b"([".contains(byte))).saturating_sub(usize::from(b")]".contains(byte)));
        *byte == b',' && depth == 0
    });
    &expression[..comma.filter(|&at| at > 0).unwrap_or(expression.len())]
}

fn element(elements: &Elements, bounds: Bounds) -> (Value, bool) {
    let at = usize::try_from(bounds.offsets(elements.len()).start).ok();
    match at.and_then(|at| elements.get(at)) {
        Some(text) => (Value::Scalar(text), true),
        None => (Value::default(), false),
    }
}

fn range(elements: &Elements, bounds: Bounds) -> Vec<Text> {
    let (Range { start, end }, count) = (bounds.offsets(elements.len()), elements.len() as i64);
    // zsh gives one empty element for a range that starts outside the array: "${(@)a[9,10]}".
    if start < end && (start < 0 || (start >= count && end - start > 1)) {
        return vec![Text::default()];
    }
    elements.slice(start.max(0) as usize..end.max(0) as usize)
}
