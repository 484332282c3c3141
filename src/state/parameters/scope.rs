//! Function scopes, and assignments that last for one command.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{
    special::Special,
    store::{Binding, Id, Positional, Presence, Scope, position},
};
use crate::state::{FrameKind, State, Value};

/// A parameter as it was before `name=value command`.
pub struct Saved {
    parameter: Option<(Id, Option<Binding>)>,
    hidden_before: usize,
}

impl State {
    /// Starts the scope of a function call, with its own positional parameters.
    pub fn enter_function(&mut self, arguments: Vec<BString>) {
        let inner = Positional::new(Rc::new(arguments), self.taint.taints_writes());
        let positional = std::mem::replace(&mut self.parameters.positional, inner);
        self.swap_private();
        let hidden_before = self.parameters.hidden.len();
        self.parameters.scopes.push(Scope { hidden_before, positional, private: Vec::new() });
    }

    pub fn leave_function(&mut self) {
        let Some(scope) = self.parameters.scopes.pop() else { return };
        while self.parameters.hidden.len() > scope.hidden_before
            && let Some((id, binding)) = self.parameters.hidden.pop()
        {
            self.reinstate(id, binding.map(|outer| Binding { withheld: false, ..outer }));
        }
        self.parameters.positional = scope.positional;
        self.swap_private();
    }

    /// The name that the shell was started under, or its script.
    pub fn name_shell(&mut self, name: BString) {
        self.preset("ZSH_ARGZERO", Value::Scalar(name.clone()));
        self.parameters.first_name = Some(name);
    }

    /// Changes `$0` as a call does, which is no assignment: no option forbids or exports it.
    pub fn swap_argument_zero(&mut self, name: BString) -> BString {
        let id = self.parameters.intern("0");
        let Some(binding) = self.parameters.innermost_mut(id, |binding| binding.special.is_some()) else {
            return name;
        };
        binding.ascii_bytes.set(0);
        match std::mem::replace(&mut binding.value, Value::Scalar(name)) {
            Value::Scalar(old) => old,
            _ => BString::default(),
        }
    }

    /// Remembers a parameter as it is, so that `name=value command` can be undone.
    pub fn save(&mut self, name: &str) -> Saved {
        let name = if position(name).is_some() { "argv" } else { name };
        let id = self.parameters.intern(name);
        self.exempt_from_scope_warning(name);
        // zsh lets `RANDOM=1 command` and its like stand.
        let lasts = |binding: &Binding| matches!(binding.special, Some(Special::Random | Special::Table(_)));
        let parameter = (!self.parameters.at(id).is_some_and(lasts)).then(|| (id, self.snapshot(id)));
        Saved { parameter, hidden_before: self.parameters.hidden.len() }
    }

    pub fn restore(&mut self, saved: Saved) {
        let Some((id, binding)) = saved.parameter else { return };
        // `x=1 local x` has hidden the temporary value, which must not come back at the function's end.
        let hidden = &mut self.parameters.hidden;
        if let Some(at) = (saved.hidden_before..hidden.len()).find(|&at| hidden[at].0 == id) {
            hidden.remove(at);
        }
        self.reinstate(id, binding);
    }

    /// A copy of a binding, with the value of a special parameter in it if that must be put back later.
    pub(super) fn snapshot(&self, id: Id) -> Option<Binding> {
        let mut binding = self.parameters.at(id)?.clone();
        if binding.special.is_some_and(Special::is_restored) {
            binding.value = self.value_in(&binding).into_owned();
        }
        if binding.special == Some(Special::Arguments) {
            binding.unknown = self.parameters.positional.unknown;
        }
        Some(binding)
    }

    fn reinstate(&mut self, id: Id, binding: Option<Binding>) {
        let inner = std::mem::replace(&mut self.parameters.slot(id).binding, binding);
        // Only an inner parameter that shared the outer one's nature can have changed what depends on it.
        if inner.is_some_and(|inner| inner.special.is_some() || inner.tie.is_some()) {
            self.reassert(id);
        }
        self.name_directory(id);
    }

    /// Brings what depends on a parameter back in line with it.
    fn reassert(&mut self, id: Id) {
        let Some(binding) = self.parameters.at(id) else { return };
        match (binding.presence, binding.special, binding.tie) {
            (_, Some(special), _) if !special.is_restored() => {}
            (Presence::Set, _, tie) => {
                let is_empty = matches!(&binding.value, Value::Scalar(text) if text.is_empty());
                let outcome = self.write(id, binding.value.clone(), binding.unknown);
                self.warnings.extend(outcome.err());
                // Assigning nothing to `$CDPATH` makes one empty element, where there was none.
                if let Some(array) =
                    tie.filter(|_| is_empty).and_then(|tie| self.parameters.at_mut(tie.partner))
                    && array.tie.is_some()
                {
                    array.value = Value::array(Vec::new());
                }
            }
            (_, special, tie) => {
                if let Some(partner) = tie.and_then(|tie| self.parameters.at_mut(tie.partner)) {
                    partner.presence = Presence::Unset;
                }
                special.into_iter().for_each(|special| self.after_unset(special));
            }
        }
    }

    /// The name of the innermost function being run.
    pub fn current_function(&self) -> Option<&bstr::BStr> {
        let frame = self.frames.iter().rfind(|frame| frame.kind == FrameKind::Function)?;
        Some(frame.name.as_bstr())
    }
}
