//! What `typeset` needs beyond reading and writing: making parameters, hiding them and tying them.

use std::rc::Rc;

use super::{
    special::Special,
    store::{Binding, Presence, Tie},
};
use crate::{
    error::Result,
    options::Opt,
    os::locale::{self, Class},
    state::{Attributes, State, Type, Value},
    text::Charset,
};

/// Everything about a parameter but its value.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub kind: Type,
    pub attributes: Attributes,
    /// The depth of function calls at which it was declared.
    pub level: usize,
    pub presence: Presence,
    /// The other of a tied pair, and the separator.
    pub tie: Option<(Rc<str>, u8)>,
    /// Its first use will load a module.
    pub awaits_module: bool,
}

impl State {
    /// `text` as a name, if it can be one: letters, digits and `_`, not starting with a digit.
    pub fn identifier<'a>(&self, text: &'a [u8]) -> Option<&'a str> {
        let allows_letters = self.charset() == Charset::Utf8 && !self.on(Opt::PosixIdentifiers);
        let is_allowed = |letter: char| match letter.is_ascii() {
            true => letter.is_ascii_alphanumeric() || letter == '_',
            false => allows_letters && locale::is(Class::Alnum, letter),
        };
        let name = str::from_utf8(text).ok()?;
        (!text.first()?.is_ascii_digit() && name.chars().all(is_allowed)).then_some(name)
    }

    /// The innermost parameter of this name, even if it is unset.
    pub fn declaration(&self, name: &str) -> Option<Declaration> {
        let binding = self.parameters.named(name)?;
        Some(Declaration {
            kind: binding.value.kind(),
            attributes: binding.attributes,
            level: binding.level,
            presence: binding.presence,
            tie: binding.tie.map(|tie| (Rc::clone(self.parameters.name(tie.partner)), tie.separator)),
            awaits_module: self.awaits_module(binding),
        })
    }

    /// The names of the parameters that are set or declared, sorted.
    pub fn parameter_names(&self) -> Vec<Rc<str>> {
        let exists = |binding: &Binding| binding.presence != Presence::Unset;
        let slots = self.parameters.slots.iter().filter(|slot| slot.binding.as_ref().is_some_and(exists));
        let mut names: Vec<_> = slots.map(|slot| Rc::clone(&slot.name)).collect();
        names.sort_unstable_by(|left, right| {
            crate::text::order::compare_names(left.as_bytes(), right.as_bytes())
        });
        names
    }

    pub(super) fn awaits_module(&self, binding: &Binding) -> bool {
        matches!(binding.special, Some(Special::Table(table)) if !self.modules.contains(table.module()))
    }

    /// Makes an empty, ordinary parameter. If `local`, it hides one from an outer scope; otherwise it replaces it.
    pub fn declare(
        &mut self,
        name: &str,
        kind: Type,
        attributes: Attributes,
        local: bool,
        presence: Presence,
    ) {
        let (id, current) = (self.parameters.intern(name), self.parameters.level());
        let old = self.parameters.slot(id).binding.take();
        let old_level = old.as_ref().map_or(0, |old| old.level);
        let level = if local { current } else { old_level };
        if level > old_level {
            self.parameters.hidden.push((id, old));
        }
        let attributes = Attributes { local: level > 0, special: false, tied: false, ..attributes };
        let unknown = self.taint.optional_words > 0;
        self.parameters.slot(id).binding =
            Some(Binding { attributes, presence, unknown, ..Binding::new(Value::empty(kind), level) });
    }

    /// Makes a special parameter local with its meaning intact. Without a value to come, most start empty.
    pub fn localise_special(&mut self, name: &str, attributes: Attributes, has_value: bool) -> Result<()> {
        let (id, level) = (self.parameters.intern(name), self.parameters.level());
        let outer = self.snapshot(id);
        self.parameters.hidden.push((id, outer));
        let Some(binding) = self.parameters.at_mut(id) else { return Ok(()) };
        let (readonly, tied) = (binding.attributes.readonly, binding.attributes.tied);
        (binding.level, binding.attributes) =
            (level, Attributes { local: true, special: true, tied, readonly, ..attributes });
        if has_value || readonly || binding.special.is_some_and(Special::keeps_value_when_local) {
            return Ok(());
        }
        let empty = Value::empty(binding.value.kind());
        self.write(id, empty, false)
    }

    /// Sets a parameter that was only declared, even a read-only one.
    pub fn give_empty_value(&mut self, name: &str) {
        let binding = self.parameters.find(name).and_then(|id| self.parameters.at_mut(id));
        if let Some(binding) = binding.filter(|binding| binding.presence != Presence::Unset) {
            binding.presence = Presence::Set;
        }
    }

    /// Gives `$SECONDS` another numeric type.
    pub fn retype_special(&mut self, name: &str, kind: Type) {
        if let Some(binding) = self.parameters.find(name).and_then(|id| self.parameters.at_mut(id)) {
            binding.value = Value::empty(kind);
        }
    }

    /// Ties a scalar to an array. Both exist, and the next assignment to either brings them into step.
    pub fn tie(&mut self, scalar: &str, array: &str, separator: u8) {
        let (scalar, array) = (self.parameters.intern(scalar), self.parameters.intern(array));
        for (id, partner) in [(scalar, array), (array, scalar)] {
            if let Some(binding) = self.parameters.at_mut(id) {
                (binding.tie, binding.attributes.tied) = (Some(Tie { partner, separator }), true);
            }
        }
    }

    /// Removes the duplicates from a parameter that has just been made unique, even a read-only one.
    pub fn apply_uniqueness(&mut self, name: &str) -> Result<()> {
        let id = self.parameters.intern(name);
        let Some(binding) = self.parameters.at(id).filter(|binding| binding.is_set()) else { return Ok(()) };
        match self.value_in(binding).into_owned() {
            Value::Scalar(text) if text.is_empty() => Ok(()),
            _ if binding.special.is_some_and(|special| !special.is_restored()) => Ok(()),
            value => self.write(id, value, binding.unknown),
        }
    }
}
