//! The one value type that the rules of parameter expansion pass along.

use std::{ops::Range, rc::Rc};

use bstr::BString;

use crate::{
    error::Result,
    limits,
    text::Text,
    trace::{Budget, Shape, Values},
};

#[derive(Clone, Debug)]
pub enum Value {
    Scalar(Text),
    Array(Elements, Form),
}

/// How an array behaves inside double quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Joined by rule 5, if it is an array by then.
    Joinable,
    /// `$@`, `[@]` or `(@)`: never joined, and when empty it is no word at all.
    Separate,
    /// Made by splitting without `(@)`: loses its empty elements even in quotes.
    Split,
}

/// A parameter's own elements are not copied until a rule changes them.
#[derive(Clone, Debug)]
pub enum Elements {
    Stored(Rc<Vec<BString>>),
    Own(Vec<Text>),
}

impl Default for Value {
    fn default() -> Self {
        Self::Scalar(Text::default())
    }
}

impl Value {
    pub fn literal(bytes: impl Into<Vec<u8>>) -> Self {
        Self::Scalar(Text::literal(bytes))
    }

    pub fn number(number: impl ToString) -> Self {
        Self::literal(number.to_string())
    }

    pub fn array(words: Vec<Text>, form: Form) -> Self {
        Self::Array(Elements::Own(words), form)
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array(..))
    }

    /// An empty string, or an array with no elements.
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Scalar(text) => text.is_empty(),
            Self::Array(elements, _) => elements.len() == 0,
        }
    }

    /// A scalar is one word.
    pub fn words_mut(&mut self) -> &mut [Text] {
        match self {
            Self::Scalar(text) => std::slice::from_mut(text),
            Self::Array(elements, _) => elements.own(),
        }
    }

    /// [`Text::rewrite`] for each word. Stored elements are not copied first.
    pub fn rewrite_words(&mut self, mut change: impl FnMut(&[u8]) -> Result<Vec<u8>>) -> Result<()> {
        let Self::Array(Elements::Stored(list), form) = self else {
            return self
                .words_mut()
                .iter_mut()
                .try_for_each(|word| change(word.bytes()).map(|new| word.rewrite(new)));
        };
        let mut words = Vec::with_capacity(list.len());
        for element in list.iter() {
            words.push(Text::literal(change(element)?));
        }
        *self = Self::array(words, *form);
        Ok(())
    }

    pub fn into_words(self) -> Vec<Text> {
        match self {
            Self::Scalar(text) => vec![text],
            Self::Array(mut elements, _) => std::mem::take(elements.own()),
        }
    }

    pub fn joined(self, separator: &Text) -> Result<Text> {
        match self {
            Self::Scalar(text) => Ok(text),
            Self::Array(elements, _) => elements.join(separator),
        }
    }

    pub fn shown(&self, budget: Budget) -> Values {
        match self {
            Self::Scalar(text) => budget.texts(Shape::Scalar, std::slice::from_ref(text)),
            Self::Array(Elements::Stored(list), _) => budget.list(Shape::Array, list),
            Self::Array(Elements::Own(words), _) => budget.texts(Shape::Array, words),
        }
    }
}

impl Elements {
    pub fn len(&self) -> usize {
        match self {
            Self::Stored(list) => list.len(),
            Self::Own(words) => words.len(),
        }
    }

    #[inline]
    pub fn bytes(&self, index: usize) -> &[u8] {
        match self {
            Self::Stored(list) => list.get(index).map(|bytes| bytes.as_slice()),
            Self::Own(words) => words.get(index).map(Text::bytes),
        }
        .unwrap_or_default()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|index| self.bytes(index))
    }

    pub fn own(&mut self) -> &mut Vec<Text> {
        loop {
            match self {
                Self::Own(words) => return words,
                Self::Stored(list) => *self = Self::Own(list.iter().cloned().map(Text::from).collect()),
            }
        }
    }

    pub fn get(&self, index: usize) -> Option<Text> {
        match self {
            Self::Stored(list) => list.get(index).cloned().map(Text::from),
            Self::Own(words) => words.get(index).cloned(),
        }
    }

    pub fn slice(&self, range: Range<usize>) -> Vec<Text> {
        let range = range.start.min(range.end).min(self.len())..range.end.min(self.len());
        match self {
            Self::Stored(list) => list[range].iter().cloned().map(Text::from).collect(),
            Self::Own(words) => words[range].to_vec(),
        }
    }

    pub fn join(&self, separator: &Text) -> Result<Text> {
        let length = self.iter().map(|bytes| bytes.len().saturating_add(separator.len())).sum();
        limits::BYTES.check(length)?;
        let mut joined = Text::with_capacity(length);
        for index in 0..self.len() {
            if index > 0 {
                joined.append(separator);
            }
            match self {
                Self::Stored(list) => joined.push_literal(&list[index]),
                Self::Own(words) => joined.append(&words[index]),
            }
        }
        joined.keep_empty &= joined.is_empty();
        Ok(joined)
    }
}
