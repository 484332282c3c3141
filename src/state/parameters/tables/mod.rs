//! The parameters of modules, most of which are views of the shell's own tables.

mod outside;
mod read;
mod write;

use super::{special::Special, store::Binding};
use crate::{
    os::capabilities::Naming,
    state::{Assoc, Attributes, Presence, State, Type, Value, modules::Module},
    syntax::alias::{AliasKind, AliasTable},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Table {
    Aliases(AliasKind, Standing),
    Builtins(Standing),
    Commands,
    DirectoryStack,
    Functions(Standing),
    FunctionSources(Standing),
    CallNames,
    Callers,
    CallPlaces,
    DefinitionPlaces,
    History,
    HistoryWords,
    JobDirectories,
    JobStates,
    JobTexts,
    Modules,
    NamedDirectories,
    Options,
    Parameters,
    PatternCharacters(Standing),
    ReservedWords(Standing),
    UserDirectories,
    UserGroups,
    EpochSeconds,
    EpochRealTime,
    EpochTime,
    ScheduledEvents,
    Capabilities(Naming),
    ErrorNames,
    Files,
    Keymaps,
    Locale,
    Process,
    Widgets,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    Enabled,
    Disabled,
}

impl Standing {
    fn includes(self, disabled: bool) -> bool {
        disabled == (self == Self::Disabled)
    }
}

fn table_for(kind: AliasKind) -> AliasTable {
    if kind == AliasKind::Suffix { AliasTable::Suffixes } else { AliasTable::Words }
}

const TABLES: &[(&str, Table)] = {
    use {AliasKind::*, Standing::*, Table::*};
    &[
        ("aliases", Aliases(Regular, Enabled)),
        ("builtins", Builtins(Enabled)),
        ("commands", Commands),
        ("dirstack", DirectoryStack),
        ("dis_aliases", Aliases(Regular, Disabled)),
        ("dis_builtins", Builtins(Disabled)),
        ("dis_functions", Functions(Disabled)),
        ("dis_functions_source", FunctionSources(Disabled)),
        ("dis_galiases", Aliases(Global, Disabled)),
        ("dis_patchars", PatternCharacters(Disabled)),
        ("dis_reswords", ReservedWords(Disabled)),
        ("dis_saliases", Aliases(Suffix, Disabled)),
        ("funcfiletrace", CallPlaces),
        ("funcsourcetrace", DefinitionPlaces),
        ("funcstack", CallNames),
        ("functions", Functions(Enabled)),
        ("functions_source", FunctionSources(Enabled)),
        ("functrace", Callers),
        ("galiases", Aliases(Global, Enabled)),
        ("history", History),
        ("historywords", HistoryWords),
        ("jobdirs", JobDirectories),
        ("jobstates", JobStates),
        ("jobtexts", JobTexts),
        ("modules", Modules),
        ("nameddirs", NamedDirectories),
        ("options", Options),
        ("parameters", Parameters),
        ("patchars", PatternCharacters(Enabled)),
        ("reswords", ReservedWords(Enabled)),
        ("saliases", Aliases(Suffix, Enabled)),
        ("userdirs", UserDirectories),
        ("usergroups", UserGroups),
        ("EPOCHSECONDS", EpochSeconds),
        ("EPOCHREALTIME", EpochRealTime),
        ("epochtime", EpochTime),
        ("zsh_scheduled_events", ScheduledEvents),
        ("errnos", ErrorNames),
        ("keymaps", Keymaps),
        ("langinfo", Locale),
        ("mapfile", Files),
        ("sysparams", Process),
        ("termcap", Capabilities(Naming::Termcap)),
        ("terminfo", Capabilities(Naming::Terminfo)),
        ("widgets", Widgets),
    ]
};

impl Table {
    pub fn module(self) -> &'static str {
        match self {
            Self::EpochSeconds | Self::EpochRealTime | Self::EpochTime => "zsh/datetime",
            Self::ScheduledEvents => "zsh/sched",
            Self::Capabilities(Naming::Termcap) => "zsh/termcap",
            Self::Capabilities(Naming::Terminfo) => "zsh/terminfo",
            Self::ErrorNames | Self::Process => "zsh/system",
            Self::Files => "zsh/mapfile",
            Self::Keymaps | Self::Widgets => "zsh/zleparameter",
            Self::Locale => "zsh/langinfo",
            _ => "zsh/parameter",
        }
    }

    fn kind(self) -> Type {
        use Table::*;
        match self {
            EpochSeconds => Type::Integer,
            EpochRealTime => Type::Float,
            DirectoryStack | CallNames | Callers | CallPlaces | DefinitionPlaces | HistoryWords
            | PatternCharacters(_) | ReservedWords(_) | EpochTime | ScheduledEvents | ErrorNames
            | Keymaps => Type::Array,
            _ => Type::Assoc,
        }
    }

    fn is_writable(self) -> bool {
        use Table::*;
        matches!(
            self,
            Aliases(..)
                | Commands
                | DirectoryStack
                | Functions(_)
                | NamedDirectories
                | Options
                | Files
                | Locale
        )
    }
}

impl State {
    fn note_table_read(&self, table: Table) {
        self.modules.autoload(table.module());
        match table {
            Table::Commands => self.note_files_read(),
            Table::EpochSeconds | Table::EpochRealTime | Table::EpochTime => self.note_clock_read(),
            Table::JobDirectories | Table::JobStates | Table::JobTexts => self.taint.note_jobs_read(),
            _ => {}
        }
    }

    pub(super) fn offer_autoloaded_parameters(&mut self) {
        let autoloads = |table: Table| Module::named(table.module()).is_some_and(|module| module.autoloads);
        for &(name, table) in TABLES.iter().filter(|entry| autoloads(entry.1)) {
            self.install_table(name, table);
        }
    }

    /// Adds or removes a module's parameter. False if another parameter has taken its name.
    pub(in crate::state) fn offer_module_parameter(&mut self, name: &str, offered: bool) -> bool {
        let Some(&(_, table)) = TABLES.iter().find(|entry| entry.0 == name) else { return false };
        let id = self.parameters.intern(name);
        let is_ours = |binding: &Binding| binding.special == Some(Special::Table(table));
        if !offered {
            self.parameters.slot(id).binding.take_if(|binding| is_ours(binding));
            return true;
        }
        if self
            .parameters
            .at(id)
            .is_none_or(|binding| binding.presence == Presence::Unset && binding.level == 0)
        {
            self.install_table(name, table);
        }
        self.parameters.innermost(id, is_ours).is_some()
    }

    fn install_table(&mut self, name: &str, table: Table) {
        let readonly = !table.is_writable();
        let attributes =
            Attributes { readonly, hide: true, hide_value: true, special: true, ..Attributes::NONE };
        let value = match table.kind() {
            Type::Assoc => Value::Assoc(Assoc::newest_first(Vec::new()).into()),
            kind => Value::empty(kind),
        };
        let id = self.parameters.intern(name);
        self.parameters.slot(id).binding =
            Some(Binding { attributes, special: Some(Special::Table(table)), ..Binding::new(value, 0) });
    }
}
