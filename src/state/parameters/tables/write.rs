//! Assigning to the parameters of modules, which changes the tables behind them.

use bstr::{BString, ByteSlice};

use super::{Standing, Table};
use crate::{
    error::{Error, Result},
    options::{self, Opt},
    source::{Origin, Source},
    state::{Function, State, Value},
    syntax::{
        Context,
        alias::{Alias, AliasKind},
        tree::FunctionBody,
    },
};

impl State {
    /// Aliases, named directories and the stack are replaced; the other tables only gain entries.
    pub(in crate::state::parameters) fn assign_table(&mut self, table: Table, value: &Value) -> Result<()> {
        self.modules.autoload(table.module());
        self.note_table_write();
        match (table, value) {
            (Table::DirectoryStack, Value::Array(stack)) => self.directories.stack = stack.to_vec(),
            (Table::Aliases(kind, standing), _) => {
                let aliases = self.aliases.table_mut(super::table_for(kind));
                aliases.retain(|_, alias| alias.kind != kind || !standing.includes(alias.disabled));
            }
            (Table::NamedDirectories, _) => self.directories.forget_all_names(),
            _ => {}
        }
        let Value::Assoc(entries) = value else { return Ok(()) };
        entries.iter().try_for_each(|(key, value)| self.set_table_element(table, key, Some(value.clone())))
    }

    pub(in crate::state::parameters) fn set_table_element(
        &mut self,
        table: Table,
        key: &[u8],
        value: Option<BString>,
    ) -> Result<()> {
        self.modules.autoload(table.module());
        self.note_table_write();
        match (table, value) {
            (Table::Aliases(kind, standing), value) => self.set_alias(kind, standing, key, value),
            (Table::Commands, Some(path)) if self.on(Opt::Restricted) => {
                self.warnings.push(Error::about("restricted", path));
            }
            (Table::Commands, Some(path)) => self.commands.insert(key, path),
            (Table::Commands, None) => drop(self.commands.remove(key)),
            (Table::Functions(standing), text) => self.set_function(standing, key, text),
            (Table::Files, contents) => self.set_mapped_file(key, contents),
            (Table::Locale, _) => return Err(Error::about("read-only variable", key)),
            (Table::NamedDirectories, Some(path)) => drop(self.directories.named.insert(key.into(), path)),
            (Table::NamedDirectories, None) => self.directories.forget_name(key),
            (Table::Options, value) => {
                let outcome =
                    self.set_option_by_word(key, value.as_ref().map_or(b"off", |word| word.as_slice()));
                self.warnings.extend(outcome.err());
            }
            _ => {}
        }
        Ok(())
    }

    /// These tables cannot hold an unknown value.
    fn note_table_write(&mut self) {
        let is_unknown = self.taint.taints_writes();
        let course = self.taint.course_mut();
        if is_unknown { course.assume_harmless() } else { course.note_change() }
    }

    fn set_alias(&mut self, kind: AliasKind, standing: Standing, name: &[u8], text: Option<BString>) {
        let aliases = self.aliases.table_mut(super::table_for(kind));
        match text {
            Some(text) => {
                aliases.insert(name.into(), Alias { text, kind, disabled: standing == Standing::Disabled })
            }
            None => aliases.remove(name.as_bstr()),
        };
    }

    fn set_function(&mut self, standing: Standing, name: &[u8], text: Option<BString>) {
        match text.map(|text| self.parse_function(text)) {
            Some(Ok(body)) => {
                let disabled = standing == Standing::Disabled;
                self.functions.insert(
                    name.into(),
                    Function { body: Some(std::rc::Rc::new(body).into()), disabled, ..Function::default() },
                );
            }
            Some(Err(error)) => {
                return self.warnings.extend([error, Error::new("invalid function definition")]);
            }
            None => drop(self.functions.remove(name.as_bstr())),
        }
        self.reassigned_traps.extend(name.starts_with(b"TRAP").then(|| name.into()));
    }

    fn parse_function(&self, text: BString) -> Result<FunctionBody> {
        let span = Source::new(text, Origin::Evaluated { at: None }).whole();
        let list = Context::new(self.grammar()).parse_all(&span)?;
        Ok(FunctionBody::from(list))
    }

    fn set_option_by_word(&mut self, name: &[u8], word: &[u8]) -> Result<()> {
        if !matches!(word, b"on" | b"off") {
            return Err(Error::about("invalid value", word));
        }
        let (option, on) = options::lookup(name).ok_or_else(|| Error::about("no such option", name))?;
        if self.change_option(option, on == (word == b"on")) {
            Ok(())
        } else {
            Err(Error::about("can't change option", name))
        }
    }
}
