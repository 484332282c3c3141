//! Reading parameters.

use std::{borrow::Cow, rc::Rc};

use bstr::BString;

use super::{
    special::Special,
    store::{Binding, Positional, Presence, position},
};
use crate::state::{Attributes, Parameter, State, Type, Value};

impl State {
    /// Any parameter by name, `1`, `@`, `?` and the other special ones included. None if it is unset.
    pub fn get(&self, name: &str) -> Option<Parameter> {
        let (value, attributes) = self.peek(name)?;
        Some(Parameter { value: value.into_owned(), attributes: *attributes })
    }

    /// Like [`State::get`], without copying a stored value.
    pub fn peek(&self, name: &str) -> Option<(Cow<'_, Value>, &Attributes)> {
        if let Some(number) = position(name) {
            let word = self.noted_positional().get(number)?;
            return Some((Cow::Owned(Value::Scalar(word)), &Attributes::NONE));
        }
        let binding = self.noted(self.parameters.named(name)?)?;
        Some((self.value_in(binding), &binding.attributes))
    }

    /// The type and attributes, without reading the value. Under TYPESET_TO_UNSET there may be no value yet.
    pub fn describe(&self, name: &str) -> Option<(Type, Attributes)> {
        if let Some(number) = position(name) {
            return (number <= self.parameters.positional.len()).then_some((Type::Scalar, Attributes::NONE));
        }
        let binding = self.parameters.named(name).filter(|binding| binding.presence != Presence::Unset)?;
        self.load_module_of(binding);
        Some((binding.value.kind(), binding.attributes))
    }

    /// For what depends on whether `name` is set, and may read no value.
    #[inline]
    pub fn note_presence_read(&self, name: &str) {
        if self.taint.has_doubts() && self.is_unknown(name) {
            self.taint.note_unknown_read();
        }
    }

    /// Counts as no read.
    pub fn is_unknown(&self, name: &str) -> bool {
        match self.parameters.named(name) {
            _ if position(name).is_some() => self.parameters.positional.unknown,
            Some(binding) => binding.unknown,
            None => self.taint.ran_unknown_code,
        }
    }

    /// It has a type and no value.
    pub fn is_only_declared(&self, name: &str) -> bool {
        matches!(self.presence_of(name), Presence::Declared | Presence::Marked)
    }

    pub fn presence_of(&self, name: &str) -> Presence {
        self.parameters.named(name).map_or(Presence::Unset, |binding| binding.presence)
    }

    /// The depth of the function call to which a parameter belongs; 0 for a global one.
    pub fn scope_of(&self, name: &str) -> usize {
        if position(name).is_some() || matches!(name, "0" | "@" | "*" | "#" | "argv" | "ARGC") {
            return self.parameters.level();
        }
        self.parameters.named(name).map_or(0, |binding| binding.level)
    }

    /// A stored value, looked at without counting as a read and without loading a module.
    pub fn glance(&self, name: &str) -> Option<(&Value, &Attributes)> {
        let binding = self.parameters.named(name).filter(|binding| binding.is_set())?;
        Some((&binding.value, &binding.attributes))
    }

    /// The plain text of a parameter; an array is joined.
    pub fn scalar(&self, name: &str) -> Option<BString> {
        let (value, attributes) = self.peek(name)?;
        match &*value {
            Value::Array(list) => Some(bstr::join(self.joiner(), list.iter()).into()),
            Value::Assoc(table) => Some(bstr::join(self.joiner(), table.iter().map(|entry| entry.1)).into()),
            value => attributes.text_of(value, &self.options),
        }
    }

    /// The elements of an array. None for any other type.
    pub fn array(&self, name: &str) -> Option<Rc<Vec<BString>>> {
        if let Value::Array(list) = &*self.peek(name)?.0 { Some(Rc::clone(list)) } else { None }
    }

    /// One value of an associative array, without building all of a special one such as `$commands`.
    pub fn element(&self, name: &str, key: &[u8]) -> Option<BString> {
        let binding = self.noted(self.parameters.named(name)?)?;
        match (&binding.special, &binding.value) {
            (&Some(Special::Table(table)), _) => self.table_element(table, key),
            (_, Value::Assoc(table)) => table.get(key).cloned(),
            _ => None,
        }
    }

    /// The positional parameters, which exist even after `unset argv`.
    pub fn positional(&self) -> Rc<Vec<BString>> {
        self.noted_positional().all()
    }

    pub fn positional_count(&self) -> usize {
        self.noted_positional().len()
    }

    /// The value of a name such as `1`, if it has one and that is known.
    pub fn known_position(&self, name: &str) -> Option<BString> {
        let positional = &self.parameters.positional;
        positional.get(position(name).filter(|_| !positional.unknown)?)
    }

    fn noted_positional(&self) -> &Positional {
        if self.parameters.positional.unknown {
            self.taint.note_unknown_read();
        }
        &self.parameters.positional
    }

    /// `$OPTIND` or `$FUNCNEST` as the shell itself uses it, set or not.
    pub fn kept_integer(&self, name: &str) -> i64 {
        let binding = self.parameters.special(name).inspect(|binding| _ = self.noted(binding));
        if let Some(&Value::Integer(number)) = binding.map(|binding| &binding.value) { number } else { 0 }
    }

    /// The text of a special scalar such as `$IFS`, as the shell itself uses it.
    pub fn special_text(&self, name: &str) -> Option<&BString> {
        let binding = self.noted(self.parameters.special(name)?)?;
        if let Value::Scalar(text) = &binding.value { Some(text) } else { None }
    }

    /// The elements of a special array such as `$path`, as the shell itself uses it.
    pub fn special_array(&self, name: &str) -> Rc<Vec<BString>> {
        let binding = self.parameters.special(name).and_then(|binding| self.noted(binding));
        match binding.map(|binding| self.value_in(binding)).as_deref() {
            Some(Value::Array(list)) => Rc::clone(list),
            _ => Rc::default(),
        }
    }

    /// Counts a read of `binding`, and gives it back if it is set.
    fn noted<'a>(&self, binding: &'a Binding) -> Option<&'a Binding> {
        match binding.unknown {
            true if binding.is_unknown_number() => self.taint.note_unknown_number(),
            true => self.taint.note_unknown_read(),
            false => {}
        }
        binding.is_set().then_some(binding)
    }

    pub(super) fn value_in<'a>(&'a self, binding: &'a Binding) -> Cow<'a, Value> {
        let computed = binding.special.and_then(|special| self.computed(special, binding.value.kind()));
        computed.map_or(Cow::Borrowed(&binding.value), Cow::Owned)
    }

    pub(super) fn load_module_of(&self, binding: &Binding) {
        if let Some(Special::Table(table)) = binding.special {
            self.modules.autoload(table.module());
        }
    }
}
