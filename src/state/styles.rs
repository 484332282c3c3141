//! The styles that `zstyle` defines.

use std::{collections::BTreeMap, rc::Rc};

use bstr::BString;

use crate::{pattern::Pattern, syntax::tree::List};

/// For each style, its definitions in the order in which they are tried.
pub type Styles = BTreeMap<BString, Vec<Definition>>;

#[derive(Clone)]
pub struct Definition {
    /// The pattern of contexts, as given.
    pub contexts: BString,
    pub pattern: Rc<Pattern>,
    pub values: Vec<BString>,
    /// `zstyle -e`: the values as code that sets `$reply`.
    pub code: Option<Rc<List>>,
}

impl Definition {
    /// More components win; then those with more plain text, and fewer that are only `*`.
    fn specificity(&self) -> (usize, usize) {
        let weight = |component: &[u8]| match component {
            b"*" => 0,
            _ if component.iter().any(|byte| b"(|*[<?#^".contains(byte)) => 1,
            _ => 2,
        };
        let components = self.contexts.split(|&byte| byte == b':');
        (components.clone().count(), components.map(weight).sum())
    }

    /// Replaces the definition for the same contexts, or goes after those that are at least as specific.
    pub fn add_to(self, definitions: &mut Vec<Self>) {
        match definitions.iter_mut().find(|old| old.contexts == self.contexts) {
            Some(old) => *old = self,
            None => {
                let specificity = self.specificity();
                definitions.insert(definitions.partition_point(|old| old.specificity() >= specificity), self);
            }
        }
    }
}
