//! The warnings of WARN_CREATE_GLOBAL and WARN_NESTED_VAR.

use super::store::position;
use crate::{
    error::Error,
    options::Opt,
    state::{State, Type},
};

impl State {
    #[inline]
    fn warns_about_scope(&self) -> bool {
        self.options.any_on([Opt::WarnCreateGlobal, Opt::WarnNestedVar])
    }

    /// Spares the next assignment to `name` its warning.
    pub fn exempt_from_scope_warning(&mut self, name: &str) {
        if self.warns_about_scope() {
            self.parameters.exempt = Some(self.parameters.intern(name));
        }
    }

    /// Warns once, by the `kind` of the value as it was written, whatever the steps up to
    /// [`State::end_assignment`]. An element counts only if it makes the parameter.
    #[inline]
    pub fn begin_assignment(&mut self, name: &str, kind: Type, is_element: bool) {
        if self.warns_about_scope() {
            if !is_element || self.parameters.named(name).is_none() {
                self.warn_about_scope(name, kind);
            }
            self.exempt_from_scope_warning(name);
        }
    }

    #[inline]
    pub fn end_assignment(&mut self) {
        self.parameters.exempt = None;
    }

    /// For a new fork: what the running functions create from here on cannot leak out of them.
    pub fn stop_warning_about_running_functions(&mut self) {
        self.parameters.level_at_fork = self.parameters.level();
    }

    pub(super) fn warn_about_scope(&mut self, name: &str, kind: Type) {
        if !self.warns_about_scope() {
            return;
        }
        let (parameters, id) = (&self.parameters, self.parameters.find(name));
        let (is_named, can_leak) = (position(name).is_none(), parameters.level() > parameters.level_at_fork);
        let is_exempt = self.parameters.exempt.take_if(|exempt| Some(*exempt) == id).is_some();
        let Some(function) = self.current_function().filter(|_| is_named && !is_exempt) else { return };
        let problem = match self.parameters.named(name) {
            None if can_leak && self.on(Opt::WarnCreateGlobal) => "created globally",
            Some(outer)
                if self.on(Opt::WarnNestedVar)
                    && outer.special.is_none()
                    && outer.level < self.parameters.level() =>
            {
                "set in enclosing scope"
            }
            _ => return,
        };
        let kind = match kind {
            Type::Array | Type::Assoc => "array",
            Type::Integer | Type::Float => "numeric",
            Type::Scalar => "scalar",
        };
        self.warnings.push(Error::new(format!("{kind} parameter {name} {problem} in function {function}")));
    }
}
