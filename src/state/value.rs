//! The values and attributes of parameters.

use std::rc::Rc;

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::Assoc;

/// Arrays are shared, so reading one copies nothing.
#[derive(Clone, Debug)]
pub enum Value {
    Scalar(BString),
    Integer(i64),
    Float(f64),
    Array(Rc<Vec<BString>>),
    Assoc(Rc<Assoc>),
}

impl Value {
    pub fn scalar(bytes: impl Into<BString>) -> Self {
        Self::Scalar(bytes.into())
    }

    pub fn array(elements: Vec<BString>) -> Self {
        Self::Array(Rc::new(elements))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

impl Number {
    /// Rounds towards zero.
    pub fn to_integer(self) -> i64 {
        match self {
            Self::Integer(value) => value,
            Self::Float(value) => value as i64,
        }
    }

    pub fn to_float(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub value: Value,
    pub attributes: Attributes,
}

/// What `typeset` says about a parameter, apart from its type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Attributes {
    pub justify: Option<Justify>,
    /// `-Z`: pad with zeros on the right-justified side, or strip them on the left-justified one.
    pub zeros: bool,
    pub width: usize,
    pub case: Option<Case>,
    /// The output base of an integer or the digits of a float; zero for the default.
    pub base: u32,
    pub float_style: FloatStyle,
    pub local: bool,
    pub readonly: bool,
    pub exported: bool,
    pub unique: bool,
    pub tagged: bool,
    pub tied: bool,
    pub hide: bool,
    pub hide_value: bool,
    pub special: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Justify {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Lower,
    Upper,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FloatStyle {
    /// `-F`
    #[default]
    Fixed,
    /// `-E`
    Scientific,
}

impl Parameter {
    /// What the `(t)` flag gives, such as `array-local-unique`.
    pub fn type_description(&self) -> String {
        String::new()
    }

    /// A scalar or number as text, in its base or precision but not yet justified. None for arrays.
    pub fn plain_text(&self, _options: &crate::options::Options) -> Option<BString> {
        None
    }
}

impl Attributes {
    /// Applies `-L`, `-R`, `-Z`, `-l` and `-u` to the text of a scalar or number: rule 2.
    pub fn present(&self, text: BString, _is_number: bool, _options: &crate::options::Options) -> BString {
        text
    }
}
