//! The shell's tables of names, and choosing entries from them by name or, with `-m`, by pattern.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{Call, Failure, Outcome, for_each_argument};
use crate::{
    exec::Shell,
    pattern::Pattern,
    state::State,
    syntax::alias::AliasTable,
    text::{Text, order},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Table {
    Aliases(AliasTable),
    Builtins,
    Commands,
    Directories,
    Functions,
    ReservedWords,
}

impl Table {
    /// Sorted, with the disabled ones.
    pub fn names(self, state: &State) -> Vec<BString> {
        let mut names: Vec<BString> = match self {
            Self::Aliases(table) => state.aliases.table(table).keys().cloned().collect(),
            Self::Builtins => {
                let names = state.builtin_names.iter().filter(|name| state.modules.offers_builtin(name));
                names.map(|&name| name.into()).chain(state.lacking.builtins.iter().cloned()).collect()
            }
            Self::Commands => state.hashed_names(),
            Self::Directories => state.directories.named.keys().cloned().collect(),
            Self::Functions => state.functions.keys().cloned().collect(),
            Self::ReservedWords => state.reserved_words().map(BString::from).collect(),
        };
        names.sort_unstable_by(|left, right| order::compare_names(left, right));
        names
    }

    /// Whether an entry is enabled; none if there is no such entry.
    pub fn standing(self, state: &State, name: &[u8]) -> Option<bool> {
        let name = name.as_bstr();
        match self {
            Self::Aliases(table) => state.aliases.table(table).get(name).map(|alias| !alias.disabled),
            Self::Builtins if state.lacking.builtins.contains(name) => Some(state.lacks_builtin(name)),
            Self::Builtins => {
                let known = state.builtin_names.iter().find(|known| **known == name)?;
                state.modules.offers_builtin(known).then(|| !state.disabled_builtins.contains(name))
            }
            Self::Commands => state.commands.entries().contains_key(name).then_some(true),
            Self::Directories => state.directories.named.contains_key(name).then_some(true),
            Self::Functions => state.functions.get(name).map(|function| !function.disabled),
            Self::ReservedWords => {
                state.reserved_words().any(|word| word == name).then(|| !state.disabled_words.contains(name))
            }
        }
    }

    pub fn is_enabled(self, state: &State, name: &[u8]) -> bool {
        self.standing(state, name) == Some(true)
    }

    pub fn matching(self, state: &State, pattern: &Pattern) -> Vec<BString> {
        self.names(state).into_iter().filter(|name| pattern.matches(name)).collect()
    }

    /// Runs `act` on the entry that each argument names, or with `-m` on those that it matches.
    pub fn for_each_chosen(
        self,
        shell: &mut Shell,
        call: &mut Call,
        act: impl Fn(&mut Shell, &[u8]),
    ) -> Outcome {
        let mut found = false;
        let status = for_each_argument(shell, call, |shell, call, word| {
            let names = match self.standing(&shell.state, &word) {
                _ if call.has(b'm') => {
                    let pattern = compile(shell, &word)?;
                    self.matching(&shell.state, &pattern)
                }
                Some(_) => vec![word],
                None => return Err(Failure::about("no such hash table element", word)),
            };
            found |= !names.is_empty();
            names.iter().for_each(|name| act(shell, name));
            Ok(0)
        })?;
        Ok(if found { status } else { 1 })
    }
}

/// The pattern that an argument of `-m` spells.
pub fn compile(shell: &mut Shell, word: &[u8]) -> Result<Rc<Pattern>, Failure> {
    shell.expander().compile(&Text::pattern(word)).map_err(|_| Failure::about("bad pattern ", word))
}
