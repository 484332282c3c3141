//! Subscripts of associative arrays.

use std::rc::Rc;

use bstr::BString;

use super::Picked;
use crate::{
    error::Result,
    expand::{
        Expander,
        value::{Form, Value},
    },
    state::{self, Assoc},
    syntax::tree::{Index, Search, SearchKind, Subscript, SubscriptKind},
    text::Text,
    trace::parameter::Pick,
};

/// The `(k)` and `(v)` flags.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted {
    pub keys: bool,
    pub values: bool,
}

impl Wanted {
    /// Whether a subscript gives the index instead of the element. `by_flag` is its own `(i)`.
    pub(super) fn indices(self, by_flag: bool) -> bool {
        if self.keys { by_flag || !self.values } else { by_flag && !self.values }
    }

    /// A search for values makes a later `(i)` give values too: `${a[(r)x,-1][(i)y]}` is y.
    pub(super) fn after(self, subscript: &Subscript) -> Self {
        let SubscriptKind::Select { first, rest } = &subscript.kind else { return self };
        let seeks_values = |index: &Index| index.flags.search.is_some() && !index.asks_for_index();
        Self {
            values: self.values || (!self.keys && std::iter::once(&**first).chain(rest).any(seeks_values)),
            ..self
        }
    }

    fn list<'t>(self, entries: impl Iterator<Item = (&'t BString, &'t BString)>) -> Vec<Text> {
        let shown = |(key, value)| [self.keys.then_some(key), (self.values || !self.keys).then_some(value)];
        entries.flat_map(shown).flatten().cloned().map(Text::from).collect()
    }
}

impl Expander<'_> {
    pub(in crate::expand) fn whole_table(&self, name: &str, wanted: Wanted) -> Value {
        Value::array(wanted.list(self.table(name).iter()), Form::Joinable)
    }

    fn table(&self, name: &str) -> Rc<Assoc> {
        match self.state().get(name).map(|parameter| parameter.value) {
            Some(state::Value::Assoc(table)) => table,
            _ => Rc::default(),
        }
    }

    pub(in crate::expand) fn pick_from_table(
        &mut self,
        name: &str,
        subscript: &Subscript,
        wanted: Wanted,
    ) -> Result<Picked> {
        let (first, rest) = match &subscript.kind {
            SubscriptKind::All { .. } => {
                return self.pick(self.whole_table(name, wanted), None, subscript, wanted);
            }
            SubscriptKind::Select { first, rest } => (first, rest),
        };
        let key = self.key(first, rest)?;
        if let Some(search) = first.flags.search {
            return self.search_table(name, key, first, search, wanted.after(subscript));
        }
        let found = self
            .state()
            .element(name, &key)
            .map(|value| if wanted.indices(false) { key.clone() } else { value });
        Ok(Picked {
            is_set: found.is_some(),
            value: Value::literal(found.unwrap_or_default()),
            wanted,
            pick: Pick::Key(key),
        })
    }

    /// The text of a subscript, commas included.
    pub(in crate::expand) fn key(&mut self, first: &Index, rest: &[Index]) -> Result<BString> {
        let is_pattern = !first.flags.exact
            && first.flags.search.is_some_and(|search| search.kind != SearchKind::KeyAsPattern);
        let mut key = self.subscript_text(&first.word, is_pattern)?;
        for index in rest {
            key.push(b',');
            key.extend_from_slice(&index.flag_text);
            key.extend(self.subscript_text(&index.word, is_pattern)?);
        }
        Ok(key.into())
    }

    fn search_table(
        &mut self,
        name: &str,
        text: BString,
        index: &Index,
        search: Search,
        wanted: Wanted,
    ) -> Result<Picked> {
        let table = self.table(name);
        let pattern =
            if search.kind == SearchKind::KeyAsPattern { None } else { self.search_pattern(&text, index)? };
        let matches = |&(key, value): &(&BString, &BString)| match &pattern {
            Some(pattern) => pattern.matches(if search.kind == SearchKind::Index { key } else { value }),
            None if search.kind != SearchKind::KeyAsPattern => false,
            None => {
                self.search_pattern(key, index).ok().flatten().is_some_and(|pattern| pattern.matches(&text))
            }
        };
        let wanted =
            Wanted { keys: wanted.keys || (search.kind == SearchKind::Index && !wanted.values), ..wanted };
        let words =
            wanted.list(table.iter().filter(matches).take(if search.backwards { usize::MAX } else { 1 }));
        let value = if words.is_empty() && !search.backwards {
            Value::default()
        } else {
            Value::array(words, Form::Joinable)
        };
        Ok(Picked {
            value,
            is_set: true,
            wanted,
            pick: Pick::TableSearch { pattern: text, in_keys: search.kind != SearchKind::Value },
        })
    }
}
