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

    pub fn slice(&self, range: Range<usize>) -> Vec<Text> {
        let range = range.start.min(range.end).min(self.len())..range.end.min(self.len());
        match self {
            Self::Stored(list) => list[range].iter().cloned().map(Text::from).collect(),
            Self::Own(words) => words[range].to_vec(),
        }
    }

    pub fn join(&self, separator: &Text) -> Result<Text> {
        limits::BYTES.check(self.iter().map(|bytes| bytes.len().saturating_add(separator.len())).sum())?;
        let mut joined = Text::default();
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
