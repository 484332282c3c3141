//! Private parameters. While their function calls another, each changes places with the parameter that it hides.

use super::store::Id;
use crate::{
    error::{Error, Result},
    state::{Attributes, State},
};

impl State {
    /// Does nothing unless the running function has declared `name`.
    pub fn make_private(&mut self, name: &str) {
        let (id, level) = (self.parameters.intern(name), self.parameters.level());
        let Some(binding) = self.parameters.at_mut(id).filter(|binding| binding.level == level) else {
            return;
        };
        binding.attributes = Attributes { private: true, special: true, hide: true, ..binding.attributes };
        if let Some(scope) = self.parameters.scopes.last_mut().filter(|scope| !scope.private.contains(&id)) {
            scope.private.push(id);
        }
    }

    /// Puts the innermost function's private parameters out of sight, or brings them back.
    pub(super) fn swap_private(&mut self) {
        let parameters = &mut self.parameters;
        let Some(scope) = parameters.scopes.last().filter(|scope| !scope.private.is_empty()) else { return };
        for (id, outer) in parameters.hidden.iter_mut().skip(scope.hidden_before) {
            if scope.private.contains(id) {
                std::mem::swap(outer, &mut parameters.slots[id.index()].binding);
            }
        }
    }

    /// No global parameter can be made with the name of a private one that is out of sight.
    pub(super) fn check_not_private(&self, id: Id) -> Result<()> {
        let parameters = &self.parameters;
        if parameters.at(id).is_none() && parameters.scopes.iter().any(|scope| scope.private.contains(&id)) {
            return Err(Error::new(format!("{}: can't change parameter attribute", parameters.name(id)))
                .because("A function that called this one has a private parameter of that name."));
        }
        Ok(())
    }
}
