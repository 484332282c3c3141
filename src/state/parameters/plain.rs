//! Direct access to plain parameters: those that are set, known, and neither special nor tied.
//!
//! Loops spend their time here. Each function gives nothing where a read or a write would have more to do than
//! touch the value, and its caller then takes the full way, through `read` or `write`.

use std::ops::Range;

use super::store::{Binding, Id};
use crate::{
    options::Opt,
    state::{Attributes, State, Value},
    text::Charset,
};

/// Under these, an assignment does more than store its value.
const ASSIGNMENT_OPTIONS: [Opt; 4] =
    [Opt::AllExport, Opt::WarnCreateGlobal, Opt::WarnNestedVar, Opt::Restricted];

impl Binding {
    #[inline]
    fn is_plain(&self) -> bool {
        self.is_set() && !self.unknown && self.special.is_none() && self.tie.is_none()
    }

    #[inline]
    fn is_plain_to_write(&self) -> bool {
        let attributes = &self.attributes;
        self.is_plain()
            && !(self.withheld || attributes.readonly || attributes.unique || attributes.is_justified())
    }
}

impl State {
    #[inline]
    pub fn plain(&self, id: Id) -> Option<(&Value, &Attributes)> {
        let binding = self.parameters.at(id).filter(|binding| binding.is_plain())?;
        Some((&binding.value, &binding.attributes))
    }

    /// The value, to be changed for another of the same type.
    #[inline]
    pub fn plain_mut(&mut self, id: Id) -> Option<&mut Value> {
        let binding = self.writable(id)?;
        binding.ascii_bytes.set(0);
        Some(&mut binding.value)
    }

    /// The text of a plain scalar whose characters are one byte each. Asking again costs nothing.
    pub fn one_byte_text(&self, id: Id) -> Option<&[u8]> {
        let binding = self.parameters.at(id).filter(|binding| binding.is_plain())?;
        let Value::Scalar(text) = &binding.value else { return None };
        if text.get(binding.ascii_bytes.get()..)?.is_ascii() {
            binding.ascii_bytes.set(text.len());
            return Some(text);
        }
        (self.charset() == Charset::Bytes).then_some(text)
    }

    /// Replaces some bytes of a plain scalar.
    pub fn splice_plain_text(&mut self, id: Id, range: Range<usize>, new: &[u8]) -> Option<()> {
        let Binding { value: Value::Scalar(text), ascii_bytes, .. } = self.writable(id)? else { return None };
        text.get(range.clone())?;
        ascii_bytes.update(|known| match known.checked_sub(range.end) {
            Some(after) if new.is_ascii() => range.start + new.len() + after,
            _ => known.min(range.start),
        });
        text.splice(range, new.iter().copied());
        Some(())
    }

    #[inline]
    fn writable(&mut self, id: Id) -> Option<&mut Binding> {
        let may_name_directory = self.on(Opt::Interactive) && self.names_directory(id);
        if self.options.any_on(ASSIGNMENT_OPTIONS) || may_name_directory || self.taint.taints_writes() {
            return None;
        }
        self.parameters.note_assigned(id);
        self.parameters.at_mut(id).filter(|binding| binding.is_plain_to_write())
    }

    fn names_directory(&self, id: Id) -> bool {
        let name = bstr::BStr::new(self.parameters.name(id).as_bytes());
        self.on(Opt::AutoNameDirs) || self.directories.follows_parameter.contains(name)
    }
}
