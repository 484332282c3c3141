//! Where parameters are kept: one slot for each name, and a stack of what local declarations hide.

use std::{
    cell::{Cell, OnceCell, RefCell},
    rc::Rc,
};

use bstr::BString;

use super::special::Special;
use crate::state::{Attributes, Value};

/// A name's place among the slots. Names are never forgotten, so it stays valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Id(u32);

impl Id {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A name in compiled code, which remembers the slot that it led to.
pub struct Name {
    text: Box<str>,
    found: OnceCell<(Rc<str>, Id)>,
}

impl Name {
    pub fn new(text: impl Into<Box<str>>) -> Self {
        Self { text: text.into(), found: OnceCell::new() }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Set,
    /// It has a type but no value yet: TYPESET_TO_UNSET.
    Declared,
    /// The same under POSIX_BUILTINS alone, where only `export -p` and `readonly -p` show it.
    Marked,
    /// Kept because it is local, special or unknown.
    Unset,
}

/// One parameter in one scope.
#[derive(Clone, Debug)]
pub(super) struct Binding {
    /// For a special parameter whose value lives elsewhere, only the type counts.
    pub value: Value,
    pub attributes: Attributes,
    /// The depth of function calls at which it was declared.
    pub level: usize,
    pub presence: Presence,
    pub unknown: bool,
    /// Out of the environment until it is assigned or exported again.
    pub withheld: bool,
    pub special: Option<Special>,
    pub tie: Option<Tie>,
    /// How many bytes at the start of a scalar are known to be ASCII.
    pub ascii_bytes: Cell<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Tie {
    pub partner: Id,
    pub separator: u8,
}

impl Binding {
    pub fn new(value: Value, level: usize) -> Self {
        let attributes = Attributes { local: level > 0, ..Attributes::default() };
        Self {
            value,
            attributes,
            level,
            presence: Presence::Set,
            unknown: false,
            withheld: false,
            special: None,
            tie: None,
            ascii_bytes: Cell::new(0),
        }
    }

    pub fn is_set(&self) -> bool {
        self.presence == Presence::Set
    }
}

pub(super) struct Slot {
    pub name: Rc<str>,
    pub binding: Option<Binding>,
    /// Its place in the environment that the shell was given.
    pub inherited_at: Option<usize>,
}

#[derive(Default)]
pub(super) struct Positional {
    words: RefCell<Rc<Vec<BString>>>,
    /// How many of `words` are gone. They are removed only when all the rest are wanted, so `shift` moves nothing.
    shifted: Cell<usize>,
    pub unknown: bool,
    /// Those of the user's shell did not arrive.
    pub lost: bool,
}

impl Positional {
    pub fn new(words: Rc<Vec<BString>>, unknown: bool) -> Self {
        Self { words: RefCell::new(words), shifted: Cell::new(0), unknown, lost: false }
    }

    pub fn len(&self) -> usize {
        self.words.borrow().len() - self.shifted.get()
    }

    /// Counted from one.
    pub fn get(&self, number: usize) -> Option<BString> {
        self.words.borrow().get(self.shifted.get().checked_add(number - 1)?).cloned()
    }

    pub fn all(&self) -> Rc<Vec<BString>> {
        self.remove_shifted();
        Rc::clone(&self.words.borrow())
    }

    pub fn all_mut(&mut self) -> &mut Vec<BString> {
        self.remove_shifted();
        Rc::make_mut(self.words.get_mut())
    }

    pub fn shift(&mut self, count: usize) {
        self.shifted.set(self.shifted.get() + count.min(self.len()));
    }

    fn remove_shifted(&self) {
        if let count @ 1.. = self.shifted.take() {
            Rc::make_mut(&mut self.words.borrow_mut()).drain(..count);
        }
    }
}

/// What a function call must put back.
pub(super) struct Scope {
    pub hidden_before: usize,
    pub positional: Positional,
    pub private: Vec<Id>,
}

#[derive(Default)]
pub struct Parameters {
    ids: foldhash::HashMap<Rc<str>, Id>,
    pub(super) slots: Vec<Slot>,
    pub(super) hidden: Vec<(Id, Option<Binding>)>,
    pub(super) scopes: Vec<Scope>,
    pub(super) positional: Positional,
    /// Entries of the environment that are not parameters, such as `a.b=1`, with their places in it.
    pub(super) foreign: Vec<(usize, BString)>,
    /// About to be assigned by `typeset` or for one command, which earns no warning about scope.
    pub(super) exempt: Option<Id>,
    /// How many function calls were in progress when this process began.
    pub(super) level_at_fork: usize,
    /// Whether `$LANG` was exported when it was last assigned.
    pub(super) language_is_exported: bool,
    /// `$0` under POSIX_ARGZERO.
    pub(super) first_name: Option<BString>,
    /// Those that have been assigned or unset, while someone wants to know.
    assigned: Option<Vec<Id>>,
}

impl Parameters {
    pub(super) fn reserve(&mut self, names: usize) {
        self.ids.reserve(names);
        self.slots.reserve(names);
    }

    /// From now on, [`Parameters::take_assigned`] has something to tell.
    pub fn note_assignments(&mut self) {
        self.assigned = Some(Vec::new());
    }

    #[inline]
    pub(super) fn note_assigned(&mut self, id: Id) {
        if let Some(assigned) = self.assigned.as_mut().filter(|assigned| !assigned.contains(&id)) {
            assigned.push(id);
        }
    }

    pub fn take_assigned(&mut self) -> Vec<Rc<str>> {
        let assigned = self.assigned.as_mut().map(std::mem::take).unwrap_or_default();
        assigned.into_iter().map(|id| Rc::clone(self.name(id))).collect()
    }

    pub fn find(&self, name: &str) -> Option<Id> {
        self.ids.get(name).copied()
    }

    /// Compiled code can outlive one shell's parameters, so what `name` remembers is checked.
    #[inline]
    pub fn find_again(&self, name: &Name) -> Option<Id> {
        let is_own = |(text, id): &&(Rc<str>, Id)| {
            self.slots.get(id.0 as usize).is_some_and(|slot| Rc::ptr_eq(&slot.name, text))
        };
        name.found.get().filter(is_own).map(|found| found.1).or_else(|| self.find_and_remember(name))
    }

    #[inline(never)]
    fn find_and_remember(&self, name: &Name) -> Option<Id> {
        let id = self.find(&name.text)?;
        name.found.get_or_init(|| (Rc::clone(self.name(id)), id));
        Some(id)
    }

    pub(super) fn intern(&mut self, name: &str) -> Id {
        self.find(name).unwrap_or_else(|| {
            let (id, name) = (Id(self.slots.len() as u32), Rc::<str>::from(name));
            self.ids.insert(Rc::clone(&name), id);
            self.slots.push(Slot { name, binding: None, inherited_at: None });
            id
        })
    }

    pub(super) fn slot(&mut self, id: Id) -> &mut Slot {
        &mut self.slots[id.0 as usize]
    }

    pub(super) fn name(&self, id: Id) -> &Rc<str> {
        &self.slots[id.0 as usize].name
    }

    pub(super) fn at(&self, id: Id) -> Option<&Binding> {
        self.slots[id.0 as usize].binding.as_ref()
    }

    pub(super) fn at_mut(&mut self, id: Id) -> Option<&mut Binding> {
        self.slot(id).binding.as_mut()
    }

    pub(super) fn named(&self, name: &str) -> Option<&Binding> {
        self.at(self.find(name)?)
    }

    /// The innermost binding of a name that `accepts`, even if a local one hides it.
    pub(super) fn innermost(&self, id: Id, accepts: impl Fn(&Binding) -> bool) -> Option<&Binding> {
        let hidden = self.hidden.iter().rev().filter(|entry| entry.0 == id).flat_map(|entry| &entry.1);
        self.at(id).into_iter().chain(hidden).find(|binding| accepts(binding))
    }

    pub(super) fn innermost_mut(
        &mut self,
        id: Id,
        accepts: impl Fn(&Binding) -> bool,
    ) -> Option<&mut Binding> {
        let hidden =
            self.hidden.iter_mut().rev().filter(|entry| entry.0 == id).flat_map(|entry| &mut entry.1);
        self.slots[id.0 as usize].binding.iter_mut().chain(hidden).find(|binding| accepts(binding))
    }

    /// The special parameter of this name, which the shell goes on using under `local -h`.
    pub(super) fn special(&self, name: &str) -> Option<&Binding> {
        self.innermost(self.find(name)?, |binding| binding.special.is_some())
    }

    /// How many function calls are in progress.
    pub fn level(&self) -> usize {
        self.scopes.len()
    }
}

/// The number of a positional parameter. `$0` is not one.
pub(super) fn position(name: &str) -> Option<usize> {
    if !name.as_bytes().first()?.is_ascii_digit() {
        return None;
    }
    Some(name.parse().unwrap_or(usize::MAX)).filter(|&number| number > 0)
}
