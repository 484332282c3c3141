//! The values and attributes of parameters.

use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};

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

impl Hash for Value {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Self::Scalar(text) => text.hash(hasher),
            Self::Integer(number) => number.hash(hasher),
            Self::Float(number) => number.to_bits().hash(hasher),
            Self::Array(elements) => elements.hash(hasher),
            Self::Assoc(table) => table.iter().for_each(|entry| entry.hash(hasher)),
        }
    }
}

impl Value {
    pub fn scalar(bytes: impl Into<BString>) -> Self {
        Self::Scalar(bytes.into())
    }

    pub fn array(elements: Vec<BString>) -> Self {
        Self::Array(Rc::new(elements))
    }

    /// What a newly declared parameter holds.
    pub fn empty(kind: Type) -> Self {
        match kind {
            Type::Scalar => Self::Scalar(BString::default()),
            Type::Integer => Self::Integer(0),
            Type::Float => Self::Float(0.0),
            Type::Array => Self::array(Vec::new()),
            Type::Assoc => Self::Assoc(Rc::default()),
        }
    }

    pub fn kind(&self) -> Type {
        match self {
            Self::Scalar(_) => Type::Scalar,
            Self::Integer(_) => Type::Integer,
            Self::Float(_) => Type::Float,
            Self::Array(_) => Type::Array,
            Self::Assoc(_) => Type::Assoc,
        }
    }
}

/// The kind of value that a parameter holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Scalar,
    Integer,
    Float,
    Array,
    Assoc,
}

impl Type {
    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Float)
    }

    pub fn has_elements(self) -> bool {
        matches!(self, Self::Array | Self::Assoc)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Integer => "integer",
            Self::Float => "float",
            Self::Array => "array",
            Self::Assoc => "association",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

impl Number {
    /// Rounds towards zero. A float that is out of range gives what the processor gives zsh.
    pub fn to_integer(self) -> i64 {
        match self {
            Self::Integer(value) => value,
            Self::Float(value)
                if cfg!(target_arch = "x86_64") && (value.is_nan() || value >= i64::MAX as f64) =>
            {
                i64::MIN
            }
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Attributes {
    pub justify: Option<Justify>,
    /// `-Z`: pad with zeros on the right-justified side, or strip them on the left-justified one.
    pub zeros: bool,
    pub width: usize,
    pub case: Option<Case>,
    /// The output base of an integer or the digits of a float; zero for the default.
    pub base: u32,
    /// An integer that was created under `[##base]` is shown without its base.
    pub bare_digits: bool,
    /// The base is that of a constant in the arithmetic that set the integer.
    pub inferred_base: bool,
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
    /// The functions that its own calls do not see it.
    pub private: bool,
}

impl Attributes {
    pub const NONE: Self = Self {
        justify: None,
        zeros: false,
        width: 0,
        case: None,
        base: 0,
        bare_digits: false,
        inferred_base: false,
        float_style: FloatStyle::Fixed,
        local: false,
        readonly: false,
        exported: false,
        unique: false,
        tagged: false,
        tied: false,
        hide: false,
        hide_value: false,
        special: false,
        private: false,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Justify {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Lower,
    Upper,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum FloatStyle {
    /// `-F`
    #[default]
    Fixed,
    /// `-E`
    Scientific,
}
