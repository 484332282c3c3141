//! Reading and writing parameters, with dynamic scope.
//!
//! Every read of an unknown parameter is noted in [`super::Taint`], and every write asks it whether
//! the new value is unknown.

use std::rc::Rc;

use bstr::BString;

use super::{Attributes, Parameter, State, Value};
use crate::error::{Error, Result};

#[derive(Default)]
pub struct Parameters {}

/// The kind of value that a parameter holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Scalar,
    Integer,
    Float,
    Array,
    Assoc,
}

impl State {
    /// Any parameter by name, `1`, `@`, `?` and the other special ones included. None if it is unset.
    pub fn get(&self, _name: &str) -> Option<Parameter> {
        None
    }

    /// The type and attributes, without reading the value.
    pub fn describe(&self, _name: &str) -> Option<(Type, Attributes)> {
        None
    }

    /// The plain text of a parameter; an array is joined.
    pub fn scalar(&self, _name: &str) -> Option<BString> {
        None
    }

    /// The elements of an array. None for any other type.
    pub fn array(&self, _name: &str) -> Option<Rc<Vec<BString>>> {
        None
    }

    /// One value of an associative array, without building all of a special one such as `$commands`.
    pub fn element(&self, _name: &str, _key: &[u8]) -> Option<BString> {
        None
    }

    /// Stores `value`, changing the parameter's type to match. Honours read-only, unique, tied and special
    /// parameters and ALL_EXPORT. To assign text as `name=text` does, use `Expander::assign_to`.
    pub fn set(&mut self, _name: &str, _value: Value) -> Result<()> {
        Err(Error::unsupported("assignment"))
    }

    /// Changes the value of a set parameter in place, with the checks and effects of [`State::set`].
    pub fn update(&mut self, _name: &str, _change: impl FnOnce(&mut Value) -> Result<()>) -> Result<()> {
        Err(Error::unsupported("assignment"))
    }

    /// Sets one key of an associative array, or with no value removes it.
    pub fn set_element(&mut self, _name: &str, _key: &[u8], _value: Option<BString>) -> Result<()> {
        Err(Error::unsupported("assignment"))
    }

    pub fn attributes_mut(&mut self, _name: &str) -> Option<&mut Attributes> {
        None
    }

    pub fn unset(&mut self, _name: &str) -> Result<()> {
        Err(Error::unsupported("assignment"))
    }

    /// Starts the scope of a function call, with its own positional parameters.
    pub fn enter_function(&mut self, _arguments: Vec<BString>) {}

    pub fn leave_function(&mut self) {}

    /// Remembers a parameter as it is, so that `name=value command` can be undone.
    pub fn save(&self, _name: &str) -> Saved {
        Saved {}
    }

    pub fn restore(&mut self, _saved: Saved) {}

    /// `name=value` for each exported parameter.
    pub fn environment(&self) -> Vec<BString> {
        Vec::new()
    }
}

pub struct Saved {}
