//! Assigning and unsetting parameters.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{
    special::Special,
    store::{Binding, Id, Positional, Presence, Tie, position},
};
use crate::{
    error::{Error, Result},
    limits,
    options::Opt,
    state::{Attributes, State, Type, Value},
};

/// What a restricted shell may not change.
const RESTRICTED: &[&str] = &[
    "EGID",
    "EUID",
    "GID",
    "HISTFILE",
    "HISTSIZE",
    "IFS",
    "LD_AOUT_LIBRARY_PATH",
    "LD_AOUT_PRELOAD",
    "LD_LIBRARY_PATH",
    "LD_PRELOAD",
    "MODULE_PATH",
    "module_path",
    "PATH",
    "path",
    "SAVEHIST",
    "SHELL",
    "UID",
    "USERNAME",
];

pub(super) fn read_only(name: &str) -> Error {
    Error::about("read-only variable", name).because("A read-only parameter cannot be assigned or unset.")
}

impl State {
    /// Stores `value`, changing the parameter's type to match. Honours read-only, unique, tied and special
    /// parameters and ALL_EXPORT. To assign text as `name=text` does, use `Expander::assign_to`.
    pub fn set(&mut self, name: &str, value: Value) -> Result<()> {
        self.warn_about_scope(name, value.kind());
        self.set_quietly(name, value)
    }

    /// [`State::set`] without the warnings of WARN_CREATE_GLOBAL and WARN_NESTED_VAR.
    pub fn set_quietly(&mut self, name: &str, value: Value) -> Result<()> {
        if let Some(number) = position(name) {
            return self.set_position(number, &value);
        }
        let id = self.parameters.intern(name);
        self.check_writable(id)?;
        let value = self.adapt(id, value)?;
        self.write(id, value, self.taint.taints_writes())
    }

    /// Changes what the shell keeps in a special parameter such as `$OPTIND`. That is no assignment: it neither
    /// exports the parameter nor brings it back after `unset`.
    pub fn set_for_shell(&mut self, name: &str, value: Value) {
        let (id, unknown) = (self.parameters.intern(name), self.taint.taints_writes());
        if let Some(binding) = self.parameters.innermost_mut(id, |binding| binding.special.is_some()) {
            (binding.value, binding.unknown) = (value, unknown);
            binding.ascii_bytes.set(0);
        }
    }

    /// Changes the value of a set parameter in place, with the checks and effects of [`State::set`].
    pub fn update(&mut self, name: &str, change: impl FnOnce(&mut Value) -> Result<()>) -> Result<()> {
        let Some(id) = self.parameters.find(name).filter(|&id| self.is_plain(id)) else {
            let mut value = self.get(name).map_or(Value::empty(Type::Scalar), |parameter| parameter.value);
            change(&mut value)?;
            return self.set_quietly(name, value);
        };
        self.check_writable(id)?;
        let (tainted, exports) = (self.taint.taints_writes(), self.on(Opt::AllExport));
        let Some(binding) = self.parameters.at_mut(id) else { return Ok(()) };
        change(&mut binding.value)?;
        binding.attributes.exported |= exports && !binding.value.kind().has_elements();
        binding.unknown |= tainted;
        self.settle(id);
        Ok(())
    }

    /// Sets one key of an associative array, or with no value removes it.
    pub fn set_element(&mut self, name: &str, key: &[u8], value: Option<BString>) -> Result<()> {
        let id = self.parameters.intern(name);
        if let Some(Special::Table(table)) = self.parameters.at(id).and_then(|binding| binding.special) {
            self.check_writable(id)?;
            return self.set_table_element(table, key, value);
        }
        self.update(name, |stored| {
            match (stored, value) {
                (Value::Assoc(table), Some(value)) => Rc::make_mut(table).insert(key.into(), value),
                (Value::Assoc(table), None) => Rc::make_mut(table).remove(key),
                _ => {}
            }
            Ok(())
        })
    }

    pub fn attributes_mut(&mut self, name: &str) -> Option<&mut Attributes> {
        Some(&mut self.parameters.at_mut(self.parameters.find(name)?)?.attributes)
    }

    pub fn set_positional(&mut self, words: Rc<Vec<BString>>) {
        self.parameters.positional = Positional::new(words, self.taint.taints_writes());
    }

    /// Drops the first `count` positional parameters.
    pub fn shift_positional(&mut self, count: usize) {
        self.parameters.positional.unknown |= self.taint.taints_writes();
        self.parameters.positional.shift(count);
    }

    pub fn positional_mut(&mut self) -> &mut Vec<BString> {
        self.parameters.positional.unknown |= self.taint.taints_writes();
        self.parameters.positional.all_mut()
    }

    /// Unsets a parameter, and the one that is tied to it.
    pub fn unset(&mut self, name: &str) -> Result<()> {
        self.check_not_lacking(name)?;
        let Some(id) = self.parameters.find(name) else { return Ok(()) };
        let Some(binding) = self.parameters.at(id) else { return Ok(()) };
        let tie = binding.tie;
        if !self.awaits_module(binding) {
            self.check_writable(id)?;
        }
        self.clear(id);
        if let Some(Tie { partner, .. }) = tie
            && self.parameters.at(partner).is_some_and(|binding| binding.tie.is_some())
        {
            self.check_writable(partner)?;
            self.clear(partner);
        }
        Ok(())
    }

    fn clear(&mut self, id: Id) {
        self.parameters.note_assigned(id);
        let unknown = self.taint.taints_writes();
        let Some(old) = self.parameters.slot(id).binding.take() else { return };
        let special = old.special.filter(|special| !matches!(special, Special::Table(_)));
        let kept = match special {
            Some(Special::Kept) => old,
            Some(_) => Binding { value: Value::empty(old.value.kind()), ..old },
            None if old.level > 0 || unknown => Binding::new(Value::empty(Type::Scalar), old.level),
            None => return self.name_directory(id),
        };
        self.parameters.slot(id).binding = Some(Binding { presence: Presence::Unset, unknown, ..kept });
        if let Some(special) = special {
            self.after_unset(special);
        }
    }

    /// Whether the value is in the binding, and nothing needs to check a new one.
    fn is_plain(&self, id: Id) -> bool {
        self.parameters
            .at(id)
            .is_some_and(|binding| binding.special.is_none() && binding.presence != Presence::Unset)
    }

    pub fn check_assignable(&self, name: &str) -> Result<()> {
        self.parameters.find(name).map_or(Ok(()), |id| self.check_writable(id))
    }

    pub(super) fn check_writable(&self, id: Id) -> Result<()> {
        let name = self.parameters.name(id);
        if self.parameters.at(id).is_some_and(|binding| binding.attributes.readonly) {
            return Err(read_only(name));
        }
        self.check_not_lacking(name)?;
        self.check_not_private(id)?;
        self.check_unrestricted(name)
    }

    pub fn check_unrestricted(&self, name: &str) -> Result<()> {
        if self.on(Opt::Restricted) && RESTRICTED.contains(&name) {
            return Err(Error::new(format!("{name}: restricted")));
        }
        Ok(())
    }

    fn set_position(&mut self, number: usize, value: &Value) -> Result<()> {
        limits::WORDS.check(number)?;
        let text = Attributes::NONE.text_of(value, &self.options).unwrap_or_default();
        let words = self.positional_mut();
        words.resize(words.len().max(number), BString::default());
        words[number - 1] = text;
        Ok(())
    }

    /// Makes the parameter fit the value's type, or for a special or tied one, the value fit the parameter's.
    fn adapt(&mut self, id: Id, value: Value) -> Result<Value> {
        let exported = self.on(Opt::AllExport);
        // POSIX knows no numeric parameters, so only `typeset` makes them.
        let is_text = self.parameters.at(id).is_none() && self.on(Opt::PosixIdentifiers);
        let value = match value {
            Value::Integer(number) if is_text => Value::scalar(number.to_string()),
            other => other,
        };
        let binding =
            self.parameters.slot(id).binding.get_or_insert_with(|| Binding::new(Value::Integer(0), 0));
        let (old, new) = (binding.value.kind(), value.kind());
        if old != new && (binding.special.is_some() || binding.tie.is_some() || binding.attributes.private) {
            return self.coerce(id, value, old);
        }
        if old != new && (old.has_elements() || new.has_elements()) {
            let Attributes { local, unique, .. } = binding.attributes;
            binding.attributes =
                Attributes { local, unique: unique && new == Type::Array, ..Attributes::NONE };
        }
        binding.attributes.exported |= exported && !(old == new && new.has_elements());
        Ok(value)
    }

    fn coerce(&self, id: Id, value: Value, kind: Type) -> Result<Value> {
        let refusal = |problem| Error::new(format!("{}: {problem}", self.parameters.name(id)));
        let text = Attributes::NONE.text_of(&value, &self.options);
        Ok(match (kind, value, text) {
            (Type::Assoc, ..) => return Err(refusal("attempt to set slice of associative array")),
            (Type::Array, _, None) => return Err(refusal("attempt to set association to array")),
            (_, _, None) => return Err(refusal("attempt to assign array value to non-array")),
            (Type::Integer, Value::Float(number), _) => Value::Integer(number as i64),
            (Type::Integer, _, Some(text)) => Value::Integer(text.to_str_lossy().parse().unwrap_or(0)),
            (Type::Float, _, Some(text)) => Value::Float(text.to_str_lossy().parse().unwrap_or(0.0)),
            (Type::Scalar, _, Some(text)) => Value::Scalar(text),
            (Type::Array, _, Some(text)) => Value::array(vec![text]),
        })
    }

    /// Stores a value of the right type, with everything that follows from it.
    pub(super) fn write(&mut self, id: Id, value: Value, unknown: bool) -> Result<()> {
        let special = self.parameters.at(id).and_then(|binding| binding.special);
        let mark = self.taint.mark();
        let value = match special {
            Some(special) => self.accept(id, special, value, unknown)?,
            None => value,
        };
        let unknown = unknown || self.taint.read_unknown_since(mark);
        if let Some(binding) = self.parameters.at_mut(id) {
            binding.value = value;
            binding.unknown = unknown && !special.is_some_and(Special::keeps_own_taint);
        }
        self.settle(id);
        if let Some(special) = special {
            // The locale decides what a character is, and how words sort.
            if unknown && matches!(special, Special::Locale | Special::Language) {
                self.taint.course_mut().assume_harmless();
            }
            self.after_write(special);
        }
        Ok(())
    }

    /// Applies what the attributes ask of a new value.
    pub(super) fn settle(&mut self, id: Id) {
        self.parameters.note_assigned(id);
        let exports = self.on(Opt::AllExport);
        let Some(binding) = self.parameters.at_mut(id) else { return };
        (binding.presence, binding.withheld) = (Presence::Set, false);
        binding.ascii_bytes.set(0);
        let attributes = &mut binding.attributes;
        // The width of a number comes from the text that was assigned.
        if let (Value::Scalar(text), true, 0) = (&binding.value, attributes.is_justified(), attributes.width)
        {
            attributes.width = text.len();
        }
        if attributes.unique {
            remove_duplicates(&mut binding.value, binding.tie);
        }
        if let Some(tie) = binding.tie {
            let (value, unknown) = (other_form(&binding.value, tie.separator), binding.unknown);
            let is_partner = |other: &Binding| other.tie.is_some_and(|back| back.partner == id);
            if let Some(partner) = self.parameters.innermost_mut(tie.partner, is_partner) {
                partner.attributes.exported |= exports && value.kind() == Type::Scalar;
                (partner.value, partner.unknown, partner.presence) = (value, unknown, Presence::Set);
                partner.withheld = false;
            }
        }
        self.name_directory(id);
    }

    /// Keeps `~name` in step with `$name`, once it has been used or under AUTO_NAME_DIRS.
    pub(super) fn name_directory(&mut self, id: Id) {
        if !self.on(Opt::Interactive) {
            return;
        }
        let name = self.parameters.name(id).as_bytes();
        let follows = self.directories.follows_parameter.contains(name.as_bstr());
        if !follows && !self.on(Opt::AutoNameDirs) {
            return;
        }
        match self.parameters.at(id).map(|binding| &binding.value) {
            Some(Value::Scalar(path)) if path.starts_with(b"/") && !matches!(name, b"PWD" | b"OLDPWD") => {
                self.directories.name_after_parameter(name, path);
            }
            _ if follows => self.directories.forget_name(name),
            _ => {}
        }
    }
}

/// The array for a tied scalar, or the scalar for a tied array.
fn other_form(value: &Value, separator: u8) -> Value {
    match value {
        Value::Scalar(text) => {
            Value::array(text.split(|&byte| byte == separator).map(BString::from).collect())
        }
        Value::Array(list) => Value::scalar(bstr::join([separator], list.iter())),
        other => other.clone(),
    }
}

fn remove_duplicates(value: &mut Value, tie: Option<Tie>) {
    match (&mut *value, tie) {
        (Value::Array(list), _) => {
            let mut seen = foldhash::HashSet::default();
            let is_first: Vec<bool> = list.iter().map(|element| seen.insert(element)).collect();
            if is_first.contains(&false) {
                let mut is_first = is_first.into_iter();
                Rc::make_mut(list).retain(|_| is_first.next().unwrap_or(true));
            }
        }
        (Value::Scalar(_), Some(Tie { separator, .. })) => {
            let mut list = other_form(value, separator);
            remove_duplicates(&mut list, None);
            *value = other_form(&list, separator);
        }
        _ => {}
    }
}
