//! The short way to plain parameters that hold numbers, and to their elements.
//!
//! Each function gives nothing, and has changed nothing, where `variables` has more to do.

use std::rc::Rc;

use bstr::BString;

use super::{
    constant::plain_number,
    evaluate::Evaluation,
    format::OutputFormat,
    tree::Notation,
    variables::{Place, Subscript},
};
use crate::{
    options::{Opt, Options},
    state::{Name, Number, Value},
};

impl Evaluation<'_, '_> {
    pub fn plain_value(&mut self, name: &Name) -> Option<Number> {
        self.read_plain(Place { name, subscript: None })
    }

    #[inline(always)]
    pub fn read_plain(&mut self, Place { name, subscript }: Place) -> Option<Number> {
        if self.is_traced {
            self.shell.note_read(name.as_str());
        }
        let state = self.shell.state();
        let (stored, _) = state.plain(state.parameters.find_again(name)?)?;
        match (stored, subscript) {
            _ if state.on(Opt::ForceFloat) => None,
            (&Value::Integer(value), None) => Some(Number::Integer(value)),
            (&Value::Float(value), None) => Some(Number::Float(value)),
            (Value::Scalar(text), None) => plain_number(text),
            (Value::Array(list), Some(subscript)) => {
                plain_number(list.get(offset(subscript, &state.options)?)?)
            }
            (Value::Assoc(table), Some(subscript)) => plain_number(table.get(key(subscript)?)?),
            _ => None,
        }
    }

    /// Gives the value as the parameter's type has it.
    #[inline]
    pub fn write_plain(
        &mut self,
        Place { name, subscript }: Place,
        value: Number,
        notation: Notation,
    ) -> Option<Number> {
        if !notation.is_default() {
            return None;
        }
        let state = self.shell.state_mut();
        let options = state.options;
        let text = match (state.plain_mut(state.parameters.find_again(name)?)?, subscript) {
            (Value::Integer(stored), None) => {
                *stored = value.to_integer();
                return Some(Number::Integer(*stored));
            }
            (Value::Float(stored), None) => {
                *stored = value.to_float();
                return Some(Number::Float(*stored));
            }
            (Value::Scalar(text), None) => text,
            (Value::Array(list), Some(subscript)) => {
                Rc::make_mut(list).get_mut(offset(subscript, &options)?)?
            }
            (Value::Assoc(table), Some(subscript)) => Rc::make_mut(table).get_mut(key(subscript)?)?,
            _ => return None,
        };
        overwrite(text, value, &options);
        Some(value)
    }
}

fn offset(subscript: Subscript, options: &Options) -> Option<usize> {
    let Subscript::Index(index) = subscript else { return None };
    usize::try_from(index).ok()?.checked_sub((!options.on(Opt::KshArrays)).into())
}

/// A key that needs no parsing.
fn key(subscript: Subscript<'_>) -> Option<&[u8]> {
    let Subscript::Text(text @ [_, ..]) = subscript else { return None };
    text.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_./-".contains(byte)).then_some(text)
}

fn overwrite(text: &mut BString, value: Number, options: &Options) {
    text.clear();
    match value {
        Number::Integer(value) => text.extend_from_slice(itoa::Buffer::new().format(value).as_bytes()),
        Number::Float(_) => text.extend_from_slice(OutputFormat::default().write(value, options).as_bytes()),
    }
}
