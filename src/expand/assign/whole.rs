//! Assigning to a parameter without a subscript.

use std::rc::Rc;

use bstr::BString;

use super::{Assigned, KeyedElement};
use crate::{
    error::{Error, Result},
    expand::{Expander, subscript::Bounds},
    limits,
    options::Opt,
    state::{Assoc, Number, Type, Value},
};

impl Expander<'_> {
    pub(super) fn store_whole(&mut self, name: &str, value: Assigned, append: bool) -> Result<()> {
        let Some(value) = self.store_plain_text(name, value, append) else { return Ok(()) };
        let kind = self.type_of(name);
        match (value, kind) {
            (Assigned::Scalar(text), kind) => self.store_scalar(name, kind, text, append),
            (Assigned::Array(pairs), Some(Type::Assoc)) => self.store_pairs(name, pairs, append),
            (Assigned::Array(list), kind) => self.store_array(name, kind, list, append),
            (Assigned::Keyed(elements), Some(Type::Assoc)) => self.store_keys(name, elements, append),
            (Assigned::Keyed(elements), _) => self.store_indexed(name, elements, append),
        }
    }

    /// The short way for text that goes into a plain scalar. Gives any other value back.
    fn store_plain_text(&mut self, name: &str, mut value: Assigned, append: bool) -> Option<Assigned> {
        let state = self.state_mut();
        let mut store = || {
            let (Assigned::Scalar(text), id) = (&mut value, state.parameters.find(name)?) else {
                return None;
            };
            if append {
                let (Value::Scalar(old), _) = state.plain(id)? else { return None };
                limits::BYTES.check(old.len() + text.len()).ok()?;
                return state.splice_plain_text(id, old.len()..old.len(), text);
            }
            let Value::Scalar(old) = state.plain_mut(id)? else { return None };
            std::mem::swap(old, text);
            Some(())
        };
        store().is_none().then_some(value)
    }

    pub(super) fn store_scalar(
        &mut self,
        name: &str,
        kind: Option<Type>,
        text: BString,
        append: bool,
    ) -> Result<()> {
        match kind {
            Some(kind @ (Type::Integer | Type::Float)) => self.store_number(name, kind, &text, append),
            Some(Type::Array) if self.on(Opt::KshArrays) => {
                self.splice_array(name, Bounds::at(1), Assigned::Scalar(text), append)
            }
            Some(Type::Assoc) if self.on(Opt::KshArrays) => {
                Err(Error::new(format!("{name}: attempt to set associative array to scalar")))
            }
            Some(Type::Array) if append => self.store_array(name, kind, vec![text], true),
            Some(Type::Scalar) if append => self.state_mut().update(name, |value| {
                if let Value::Scalar(old) = value {
                    limits::BYTES.check(old.len() + text.len())?;
                    old.extend_from_slice(&text);
                }
                Ok(())
            }),
            _ => self.state_mut().set(name, Value::Scalar(text)),
        }
    }

    fn store_number(&mut self, name: &str, kind: Type, expression: &[u8], append: bool) -> Result<()> {
        if let Some(attributes) = self.state_mut().attributes_mut(name)
            && attributes.is_justified()
            && !append
            && (attributes.width, attributes.readonly) == (0, false)
        {
            attributes.width = expression.len();
        }
        let (number, base) = if expression.is_empty() {
            (Number::Integer(0), None)
        } else {
            // An expression that fails still assigns zero.
            self.evaluate_with_base(expression).inspect_err(|_| {
                if !append {
                    let _ = self.state_mut().set_quietly(name, Value::empty(kind));
                }
            })?
        };
        if let Some(attributes) =
            self.state_mut().attributes_mut(name).filter(|attributes| !attributes.readonly)
            && kind == Type::Integer
            && attributes.base == 0
        {
            attributes.base = base.unwrap_or(0);
        }
        let old = append.then(|| self.state().get(name)).flatten().map(|parameter| parameter.value);
        let value = match (kind, old) {
            (_, Some(Value::Integer(old))) => Value::Integer(old.wrapping_add(number.to_integer())),
            (_, Some(Value::Float(old))) => Value::Float(old + number.to_float()),
            (Type::Integer, _) => Value::Integer(number.to_integer()),
            _ => Value::Float(number.to_float()),
        };
        self.state_mut().set(name, value)
    }

    fn store_array(
        &mut self,
        name: &str,
        kind: Option<Type>,
        mut list: Vec<BString>,
        append: bool,
    ) -> Result<()> {
        if let Ok(position @ 1..) = name.parse::<i64>() {
            if self.type_of("argv").is_none() {
                self.state_mut().set("argv", Value::array(Vec::new()))?;
            }
            return self.splice_array("argv", Bounds::at(position), Assigned::Array(list), append);
        }
        if append && kind == Some(Type::Array) {
            return self.state_mut().update(name, |value| {
                if let Value::Array(old) = value {
                    limits::WORDS.check(old.len() + list.len())?;
                    Rc::make_mut(old).append(&mut list);
                }
                Ok(())
            });
        }
        if let Some(old) = append.then(|| self.state().scalar(name)).flatten() {
            list.insert(0, old);
        }
        self.state_mut().set(name, Value::array(list))
    }

    pub(super) fn store_pairs(&mut self, name: &str, pairs: Vec<BString>, append: bool) -> Result<()> {
        if pairs.len() % 2 == 1 {
            return Err(Error::new("bad set of key/value pairs for associative array").because(format!(
                "Keys and values alternate, and {} is an odd number of words.",
                pairs.len()
            )));
        }
        let mut words = pairs.into_iter();
        let mut pairs = std::iter::from_fn(|| words.next().zip(words.next()));
        if append {
            return pairs.try_for_each(|(key, value)| self.store_key(name, &key, value, false));
        }
        let mut table = Assoc::default();
        pairs.for_each(|(key, value)| table.insert(key, value));
        self.state_mut().set(name, Value::Assoc(Rc::new(table)))
    }

    pub(super) fn store_key(
        &mut self,
        name: &str,
        key: &[u8],
        mut text: BString,
        append: bool,
    ) -> Result<()> {
        let state = self.state_mut();
        if let Some(Value::Assoc(table)) =
            state.parameters.find(name).filter(|_| append).and_then(|id| state.plain_mut(id))
            && let Some(old) = Rc::make_mut(table).get_mut(key)
        {
            limits::BYTES.check(old.len() + text.len())?;
            old.extend_from_slice(&text);
            return Ok(());
        }
        if let Some(old) = append.then(|| self.state().element(name, key)).flatten() {
            text = [old, text].concat().into();
        }
        self.state_mut().set_element(name, key, Some(text))
    }

    fn store_keys(&mut self, name: &str, elements: Vec<KeyedElement>, append: bool) -> Result<()> {
        if elements.iter().any(|element| element.key.is_none()) {
            return Err(Error::new("bad [key]=value syntax for associative array")
                .because("Either every element of an associative array has a [key], or none has."));
        }
        if !append {
            self.store_pairs(name, Vec::new(), false)?;
        }
        let store = |element: KeyedElement| {
            self.store_key(name, &element.key.unwrap_or_default(), element.value, element.append)
        };
        elements.into_iter().try_for_each(store)
    }

    fn store_indexed(&mut self, name: &str, elements: Vec<KeyedElement>, append: bool) -> Result<()> {
        let list = self.indexed(name, elements, append)?;
        self.state_mut().set(name, Value::array(list))
    }

    /// `name=([3]=c d)`: an element without a key follows the one before it.
    pub(super) fn indexed(
        &mut self,
        name: &str,
        elements: Vec<KeyedElement>,
        append: bool,
    ) -> Result<Vec<BString>> {
        let state = self.state();
        let old =
            || state.array(name).map_or_else(|| Vec::from_iter(state.scalar(name)), Rc::unwrap_or_clone);
        let mut list = if append { old() } else { Vec::new() };
        let mut next = list.len();
        for KeyedElement { key, append, value } in elements {
            let at = key.map_or(Ok(next), |key| self.keyed_offset(&key))?;
            limits::WORDS.check(at)?;
            list.resize(list.len().max(at + 1), BString::default());
            if append {
                list[at].extend_from_slice(&value)
            } else {
                list[at] = value
            }
            next = at + 1;
        }
        Ok(list)
    }

    fn keyed_offset(&mut self, key: &[u8]) -> Result<usize> {
        let offset = self.integer(key)?.saturating_sub(i64::from(!self.on(Opt::KshArrays)));
        usize::try_from(offset).map_err(|_| Error::about("bad subscript for direct array assignment", key))
    }
}
