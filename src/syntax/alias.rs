//! The table of aliases, and the record of each replacement.

use std::collections::BTreeMap;

use bstr::BString;
use serde::{Deserialize, Serialize};

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum AliasKind {
    Regular,
    Global,
    Suffix,
}

#[derive(Clone, Debug)]
pub struct Alias {
    pub text: BString,
    pub kind: AliasKind,
    pub disabled: bool,
}

/// Regular and global aliases share their names; suffix aliases have their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AliasTable {
    Words,
    Suffixes,
}

#[derive(Clone, Debug, Default)]
pub struct Aliases {
    tables: [BTreeMap<BString, Alias>; 2],
    generation: u64,
}

impl Aliases {
    pub fn table(&self, table: AliasTable) -> &BTreeMap<BString, Alias> {
        &self.tables[table as usize]
    }

    pub fn table_mut(&mut self, table: AliasTable) -> &mut BTreeMap<BString, Alias> {
        self.generation += 1;
        &mut self.tables[table as usize]
    }

    /// Differs whenever the aliases may have changed.
    pub fn generation(&self) -> u64 {
        self.generation
    }
}

#[derive(Clone, Debug)]
pub struct AliasUse {
    pub word: Span,
    pub name: BString,
    /// What replaced the word; for a suffix alias that includes the word.
    pub text: BString,
    pub kind: AliasKind,
    /// The word was eligible only because the alias before it ends in a space.
    pub after_space: bool,
}
