//! Everything that the shell knows by name, for the state pane.

use std::{
    io,
    time::{Duration, Instant},
};

use bstr::{BString, ByteSlice};

use super::Shell;
use crate::{
    options::Opt,
    os::isolation::{Enforcement, Isolated},
    state::{Function, Value},
    syntax::{
        alias::{Alias, AliasKind, AliasTable},
        print,
    },
    trace::{
        Budget, Shape, Values,
        state::{Entry, Kind, Reads},
    },
};

const PATIENCE: Duration = Duration::from_secs(5);
const BUDGET: Budget = Budget { items: 100, bytes: 1_000, ..Budget::SCREEN };

impl Shell {
    /// Also lists the parameters in `reads` that are unset. It works in a fork, because reading can
    /// change things: `$RANDOM` moves on.
    pub fn inventory(&mut self, reads: &Reads) -> io::Result<Vec<Entry>> {
        let deadline = Instant::now() + PATIENCE;
        let work = || {
            super::with_stack(|| {
                self.enter_scene();
                postcard::to_stdvec(&self.entries(reads)).unwrap_or_default()
            })
        };
        let answer = Isolated::start(deadline, Enforcement::Kernel, work)?.read_answer(deadline);
        postcard::from_bytes(&answer).map_err(io::Error::other)
    }

    fn entries(&self, reads: &Reads) -> Vec<Entry> {
        let mut names = self.state.parameter_names();
        names.extend(reads.of_kind(Kind::Parameter).filter_map(|name| name.to_str().ok()).map(Into::into));
        names.sort_unstable();
        names.dedup();
        // The shell presets dozens of upper-case names, which would bury the few that the user set.
        names.sort_by_key(|name| !name.contains(char::is_lowercase));
        let parameters = names.iter().map(|name| self.parameter_entry(name));
        let options = Opt::ALL.iter().map(|&option| {
            let description = if self.on(option) { "on" } else { "off" }.into();
            Entry {
                kind: Kind::Option,
                name: option.name().into(),
                description,
                values: Values::default(),
                is_stock: !self.state.options.is_changed(option),
            }
        });
        let tables = [AliasTable::Words, AliasTable::Suffixes].map(|table| self.state.aliases.table(table));
        let aliases = tables.into_iter().flatten().map(alias_entry);
        parameters
            .chain(options)
            .chain(aliases)
            .chain(self.state.functions.iter().map(function_entry))
            .collect()
    }

    fn parameter_entry(&self, name: &str) -> Entry {
        let (description, values) = match self.state.describe(name) {
            None => ("unset".into(), Values::default()),
            Some((kind, attributes)) if attributes.hide_value => {
                (attributes.describe(kind), Values::default())
            }
            Some((kind, attributes)) => (attributes.describe(kind), self.values_of(name).unwrap_or_default()),
        };
        let attributes = self.state.describe(name).map(|(_, attributes)| attributes);
        let is_stock = attributes.is_some_and(|it| (it.special || it.exported) && !it.local);
        Entry { kind: Kind::Parameter, name: name.into(), description, values, is_stock }
    }

    fn values_of(&self, name: &str) -> Option<Values> {
        let parameter = self.state.get(name)?;
        Some(match &parameter.value {
            Value::Array(list) => BUDGET.list(Shape::Array, list),
            Value::Assoc(table) => {
                let pairs =
                    table.iter().map(|(key, value)| bstr::concat([b"[", &key[..], b"]=", &value[..]]));
                BUDGET.list(Shape::Array, &pairs.collect::<Vec<_>>())
            }
            _ => BUDGET.list(Shape::Scalar, &[parameter.plain_text(&self.state.options)?]),
        })
    }
}

fn alias_entry((name, alias): (&BString, &Alias)) -> Entry {
    let kind = match alias.kind {
        AliasKind::Regular => "alias",
        AliasKind::Global => "global alias",
        AliasKind::Suffix => "suffix alias",
    };
    let description = described(kind, alias.disabled);
    Entry {
        kind: Kind::Alias,
        name: name.clone(),
        description,
        values: BUDGET.bytes(&alias.text),
        is_stock: false,
    }
}

fn function_entry((name, function): (&BString, &Function)) -> Entry {
    let body = match &function.body {
        None => function.autoload_command(),
        Some(body) => body.imported_text().cloned().unwrap_or_else(|| print::function(body, b"  ")),
    };
    let values = BUDGET.list(Shape::Words, &body.lines().collect::<Vec<_>>());
    Entry {
        kind: Kind::Function,
        name: name.clone(),
        description: described("function", function.disabled),
        values,
        is_stock: false,
    }
}

fn described(kind: &str, is_disabled: bool) -> String {
    if is_disabled { format!("disabled {kind}") } else { kind.into() }
}
