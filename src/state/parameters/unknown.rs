//! Parameters in a preview: making them unknown, and telling whether two outcomes have the same ones.

use std::{
    hash::{BuildHasher, Hash, Hasher},
    mem::discriminant,
    rc::Rc,
};

use super::{
    special::Special,
    store::{Binding, Positional, Presence, position},
};
use crate::{
    state::{State, Type, Value, digest},
    text::Text,
};

/// What each parameter was at some moment.
pub struct Digests {
    by_slot: Vec<u64>,
    positional: u64,
    /// Of all of them, in every scope.
    pub whole: u64,
}

impl Binding {
    /// Whether what it stands for, though unknown, is sure to be a number.
    pub(super) fn is_unknown_number(&self) -> bool {
        let Value::Scalar(text) = &self.value else { return self.value.kind().is_number() };
        let is_digits = !text.is_empty() && text.iter().all(u8::is_ascii_digit);
        is_digits
            || Text::code_of_placeholder(text).is_some_and(|code| {
                ["$?", "$!", "$status", "$#", "${#", "$(("].iter().any(|it| code.starts_with(it.as_bytes()))
            })
    }

    fn digest(&self) -> u64 {
        let mut hasher = foldhash::quality::FixedState::default().build_hasher();
        (self.attributes, self.level, self.unknown, discriminant(&self.value)).hash(&mut hasher);
        (self.special.as_ref().map(discriminant), self.tie.map(|tie| tie.separator)).hash(&mut hasher);
        match self.unknown {
            true => self.is_unknown_number().hash(&mut hasher),
            false => (discriminant(&self.presence), self.withheld, &self.value).hash(&mut hasher),
        }
        hasher.finish()
    }
}

impl Positional {
    fn digest(&self) -> u64 {
        digest((!self.unknown).then(|| self.all()))
    }
}

impl State {
    pub fn parameter_digests(&self) -> Digests {
        let parameters = &self.parameters;
        let of = |binding: &Option<Binding>| binding.as_ref().map_or(0, Binding::digest);
        let by_slot: Vec<_> = parameters.slots.iter().map(|slot| of(&slot.binding)).collect();
        // Outcomes meet names in different orders, and never forget one.
        let named = parameters.slots.iter().zip(&by_slot).filter(|(slot, _)| slot.binding.is_some());
        let visible = named.fold(0u64, |sum, (slot, own)| sum.wrapping_add(digest((&slot.name, own))));
        let hidden =
            parameters.hidden.iter().map(|(id, binding)| digest((parameters.name(*id), of(binding))));
        let callers = parameters.scopes.iter().map(|scope| scope.positional.digest());
        let positional = parameters.positional.digest();
        Digests {
            whole: digest((visible, positional, Vec::from_iter(hidden.chain(callers)))),
            by_slot,
            positional,
        }
    }

    pub fn changed_since(&self, before: &Digests) -> Vec<Rc<str>> {
        let now = self.parameter_digests();
        let changed =
            (0..now.by_slot.len()).filter(|&at| now.by_slot[at] != *before.by_slot.get(at).unwrap_or(&0));
        changed.map(|at| self.parameters.slots[at].name.clone()).collect()
    }

    /// After one pass of a loop of unknown length: what that pass changed, another may change again.
    pub fn doubt_changed_since(&mut self, before: &Digests) {
        self.changed_since(before).iter().for_each(|name| self.make_unknown(name));
        if self.parameters.positional.digest() != before.positional {
            self.doubt_positional();
        }
    }

    /// After `eval "$(tool)"`, any ordinary parameter may have been set.
    pub fn doubt_all_parameters(&mut self) {
        (self.taint.ran_unknown_code, self.taint.made_unknown) = (true, true);
        self.doubt_each(|name, binding| binding.special.is_none() && name != "PWD");
    }

    pub(in crate::state) fn doubt_special_parameters(&mut self) {
        self.doubt_each(|name, binding| name == "PWD" || binding.special.is_some_and(Special::is_restored));
        self.doubt_positional();
    }

    fn doubt_each(&mut self, is_chosen: impl Fn(&str, &Binding) -> bool) {
        for slot in &mut self.parameters.slots {
            if let Some(binding) = slot.binding.as_mut().filter(|binding| !binding.attributes.readonly) {
                binding.unknown |= is_chosen(&slot.name, binding);
            }
        }
    }

    pub fn doubt_positional(&mut self) {
        (self.parameters.positional.unknown, self.taint.made_unknown) = (true, true);
    }

    pub fn lose_arguments(&mut self) {
        self.parameters.positional = Positional::default();
        self.parameters.positional.lost = true;
    }

    pub(in crate::state) fn is_lost_argument(&self, name: &str) -> bool {
        self.parameters.positional.lost
            && (position(name).is_some() || matches!(name, "@" | "*" | "#" | "argv" | "ARGC"))
    }

    /// Whether a program would get an unknown value. None needs the `$OLDPWD` that an unknown `cd` leaves.
    pub fn exports_unknown(&self) -> bool {
        let bindings = self.parameters.slots.iter().filter(|slot| &*slot.name != "OLDPWD");
        let mut bindings = bindings.filter_map(|slot| slot.binding.as_ref());
        self.taint.has_doubts()
            && (self.taint.ran_unknown_code
                || bindings.any(|binding| binding.unknown && binding.attributes.exported))
    }

    /// Marks a parameter, and the one that is tied to it, as unknown to a preview.
    pub fn make_unknown(&mut self, name: &str) {
        let id = self.parameters.intern(name);
        let absent = || Binding { presence: Presence::Unset, ..Binding::new(Value::empty(Type::Scalar), 0) };
        let binding = self.parameters.slot(id).binding.get_or_insert_with(absent);
        (binding.unknown, self.taint.made_unknown) = (true, true);
        if let Some(partner) = binding.tie.and_then(|tie| self.parameters.at_mut(tie.partner)) {
            partner.unknown = true;
        }
    }
}
