//! Assignment: to whole parameters, to elements and to ranges.

use bstr::BString;

use super::Expander;
use crate::{
    error::{Error, Result},
    syntax::tree::Assignment,
};

/// The expanded right side of an assignment.
#[derive(Clone, Debug)]
pub enum Assigned {
    Scalar(BString),
    Array(Vec<BString>),
    /// An array in which some elements were written `[key]=value`.
    Keyed(Vec<KeyedElement>),
}

#[derive(Clone, Debug)]
pub struct KeyedElement {
    pub key: Option<BString>,
    pub append: bool,
    pub value: BString,
}

/// An assignment that is expanded but not yet made.
#[derive(Clone, Debug)]
pub struct Prepared {
    /// The name, followed by its subscript as written.
    pub target: BString,
    pub append: bool,
    pub value: Assigned,
}

impl Expander<'_> {
    /// Expands the name and the value, for `typeset` and for `name=value command`.
    pub fn prepare(&mut self, _assignment: &Assignment) -> Result<Prepared> {
        Err(Error::unsupported("assignment"))
    }

    /// Makes an assignment that [`Expander::prepare`] has expanded.
    pub fn assign(&mut self, _assignment: &Assignment, _prepared: Prepared) -> Result<()> {
        Err(Error::unsupported("assignment"))
    }

    /// Assigns to `name` or `name[subscript]` given as text, as `read` and `typeset` do. Text for a numeric
    /// parameter is evaluated, and an array for an associative one is taken as keys and values.
    pub fn assign_to(&mut self, _target: &[u8], _value: Assigned, _append: bool) -> Result<()> {
        Err(Error::unsupported("assignment"))
    }

    /// The value of `name` or `name[subscript]` given as text, joined if it is an array. None if it is unset.
    pub fn value_of(&mut self, _target: &[u8]) -> Result<Option<BString>> {
        Err(Error::unsupported("subscripting"))
    }

    /// `unset name` or `unset 'name[subscript]'`.
    pub fn unset(&mut self, _target: &[u8]) -> Result<()> {
        Err(Error::unsupported("subscripting"))
    }
}
