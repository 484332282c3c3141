//! The values of the parameters of modules.

use bstr::{BString, ByteSlice};

use super::{Standing, Table, outside::PROCESS_KEYS};
use crate::{
    options::{self, Opt},
    os::{locale, low_level, system, users},
    state::{Assoc, Frame, Function, PATTERN_CHARACTERS, State, Value, functions::Autoload},
    syntax,
};

fn on_or_off(on: bool) -> BString {
    if on { "on" } else { "off" }.into()
}

fn place((name, line): &(BString, usize)) -> BString {
    [name.as_slice(), b":", line.to_string().as_bytes()].concat().into()
}

fn owned<T: AsRef<[u8]>>(names: impl IntoIterator<Item = T>) -> Vec<BString> {
    names.into_iter().map(|name| name.as_ref().into()).collect()
}

fn function_text(function: &Function) -> BString {
    let Some(body) = &function.body else {
        let autoload = Autoload { without_aliases: function.autoload.without_aliases, ..Autoload::default() };
        return Function { autoload, traced: function.traced, ..Function::default() }.autoload_command();
    };
    body.imported_text().cloned().unwrap_or_else(|| syntax::print::function_value(body))
}

impl State {
    pub(in crate::state::parameters) fn table_value(&self, table: Table) -> Value {
        self.note_table_read(table);
        let frames = |describe: fn(&Frame) -> BString| self.frames.iter().rev().map(describe).collect();
        Value::array(match table {
            Table::EpochSeconds => return Value::Integer(system::since_epoch().as_secs() as i64),
            Table::EpochRealTime => return Value::Float(system::since_epoch().as_secs_f64()),
            Table::EpochTime => {
                let now = system::since_epoch();
                owned([now.as_secs().to_string(), now.subsec_nanos().to_string()])
            }
            Table::DirectoryStack => self.directories.stack.clone(),
            Table::CallNames => frames(|frame| frame.name.clone()),
            Table::Callers => frames(|frame| place(&frame.caller)),
            Table::CallPlaces => frames(|frame| place(&frame.called_at)),
            Table::DefinitionPlaces => frames(|frame| place(&frame.defined_at)),
            Table::HistoryWords => self.history_words(),
            Table::PatternCharacters(standing) => {
                owned(self.pattern_characters(standing == Standing::Disabled))
            }
            Table::ReservedWords(standing) => {
                let is_disabled = |word: &str| self.disabled_words.contains(word.as_bytes().as_bstr());
                owned(self.reserved_words().filter(|word| standing.includes(is_disabled(word))))
            }
            Table::ScheduledEvents => {
                self.scheduled.iter().map(crate::state::ScheduledEvent::summary).collect()
            }
            Table::ErrorNames => owned(low_level::error_names()),
            Table::Keymaps => {
                let keymaps = self.current_keymaps();
                let names = keymaps.names_by_age().map(|name| (name.clone(), BString::default()));
                owned(Assoc::with_buckets(7, names).iter().map(|entry| entry.0))
            }
            _ => return Value::Assoc(self.whole_table(table).into()),
        })
    }

    /// The pattern operators that `disable -p` has switched off, or the others.
    pub fn pattern_characters(&self, disabled: bool) -> impl Iterator<Item = &'static str> {
        let is_disabled = |name: &str| self.disabled_patterns.iter().any(|off| off == name);
        PATTERN_CHARACTERS.iter().copied().filter(move |name| is_disabled(name) == disabled)
    }

    /// zsh takes the newest event for the line that is running, even if `print -s` added it.
    fn past_events(&self) -> impl DoubleEndedIterator<Item = (usize, &BString)> {
        let is_between_lines = self.on(Opt::Interactive) && self.history.running().is_none();
        let end = self.history.next_number().saturating_sub(usize::from(!is_between_lines));
        self.history.events().filter(move |event| event.0 < end)
    }

    fn history_words(&self) -> Vec<BString> {
        self.past_events()
            .rev()
            .flat_map(|(number, line)| {
                self.words_of_event(number, line).into_iter().rev().map(|word| line[word].into())
            })
            .collect()
    }

    fn whole_table(&self, table: Table) -> Assoc {
        let entry = |key: BString| self.table_element(table, &key).map(|value| (key, value));
        let in_order = |keys: Vec<BString>| keys.into_iter().rev().filter_map(entry).collect();
        Assoc::newest_first(match table {
            Table::History => {
                self.past_events().map(|(number, line)| (number.to_string().into(), line.clone())).collect()
            }
            // As a whole it has only the names, so that listing it reads no file.
            Table::Files => {
                self.mapped_names().into_iter().rev().map(|name| (name, BString::default())).collect()
            }
            Table::Capabilities(naming) => {
                let mut seen = std::collections::BTreeSet::new();
                in_order(
                    naming
                        .short_names()
                        .filter(|name| seen.insert(name.clone()))
                        .map(|name| name.as_ref().into())
                        .collect(),
                )
            }
            Table::Widgets => return Assoc::with_buckets(199, self.widget_summaries()),
            Table::Locale => in_order(owned(locale::ITEMS.iter().map(|item| item.0))),
            Table::Process => in_order(owned(PROCESS_KEYS)),
            _ => {
                let (buckets, keys) = self.table_keys(table);
                return Assoc::with_buckets(buckets, keys.into_iter().filter_map(entry));
            }
        })
    }

    /// The size that gives zsh's order of listing, and every key that may have a value.
    fn table_keys(&self, table: Table) -> (usize, Vec<BString>) {
        match table {
            Table::Aliases(kind, _) => (23, owned(self.aliases.table(super::table_for(kind)).keys())),
            Table::Builtins(_) => (85, [owned(&self.builtin_names), owned(&self.lacking.builtins)].concat()),
            Table::Commands => {
                if self.on(crate::options::Opt::HashListAll) {
                    self.hash_all_commands();
                }
                (201, self.hashed_names())
            }
            Table::Functions(_) | Table::FunctionSources(_) => (7, owned(self.functions.keys())),
            Table::JobDirectories | Table::JobStates | Table::JobTexts => {
                (17, owned(self.jobs.iter().map(|job| job.number.to_string())))
            }
            Table::Modules => (17, owned(self.modules.known_names())),
            Table::NamedDirectories => (201, owned(self.directories.named.keys())),
            Table::Options => {
                let aliases = options::ALIASES.iter().map(|alias| alias.0.to_owned());
                (101, owned(Opt::ALL.iter().map(|option| option.listed_name()).chain(aliases)))
            }
            Table::Parameters => (151, owned(self.parameter_names().iter().map(|name| name.as_bytes()))),
            Table::UserDirectories if self.on(Opt::Interactive) => {
                (201, owned(users::all_homes().into_iter().map(|entry| entry.0)))
            }
            Table::UserGroups => (17, owned(users::own_groups().into_iter().map(|group| group.0))),
            _ => (1, Vec::new()),
        }
    }

    pub(in crate::state::parameters) fn table_element(&self, table: Table, key: &[u8]) -> Option<BString> {
        self.note_table_read(table);
        let key = key.as_bstr();
        match table {
            Table::Aliases(kind, standing) => {
                let alias = self.aliases.table(super::table_for(kind)).get(key)?;
                (alias.kind == kind && standing.includes(alias.disabled)).then(|| alias.text.clone())
            }
            Table::Builtins(standing) => self.builtin_standing(key.to_str().ok()?, standing),
            Table::Commands => self.look_up_command(key),
            Table::Functions(standing) => Some(function_text(self.function_in(standing, key)?)),
            Table::FunctionSources(standing) => {
                Some(self.function_in(standing, key)?.source_file(key).unwrap_or_default())
            }
            Table::History => {
                self.history.entry(key.to_str().ok()?.parse().ok()?).map(|entry| entry.text.clone())
            }
            Table::JobDirectories => self.job(key).map(|job| job.directory.clone()),
            Table::JobStates => self.job(key).map(|job| job.state().into()),
            Table::JobTexts => self.job(key).map(|job| job.text.clone()),
            Table::Modules => self.modules.standing_of(key.to_str().ok()?).map(BString::from),
            Table::NamedDirectories => self.directories.named.get(key).cloned(),
            Table::Options => options::lookup(key).map(|(option, on)| on_or_off(self.on(option) == on)),
            Table::Parameters => self.parameter_type(key.to_str().ok()?),
            Table::UserDirectories => users::home_of(key).filter(|_| self.on(Opt::Interactive)),
            Table::UserGroups => users::own_groups()
                .into_iter()
                .find(|group| group.0 == key)
                .map(|group| group.1.to_string().into()),
            Table::Capabilities(naming) => self.capability(naming, key),
            Table::Files => self.mapped_file(key),
            Table::Locale => self.locale_fact(key),
            Table::Process => self.process_fact(key),
            Table::Widgets => Some(self.widgets.get(key)?.summary()),
            _ => None,
        }
    }

    fn builtin_standing(&self, name: &str, standing: Standing) -> Option<BString> {
        let is_disabled = self.disabled_builtins.contains(name.as_bytes().as_bstr());
        let is_listed = self.builtin_names.contains(&name) && self.modules.offers_builtin(name)
            || self.lacking.builtins.contains(name.as_bytes());
        let word = if self.modules.awaits_builtin(name) { "undefined" } else { "defined" };
        (is_listed && standing.includes(is_disabled)).then(|| word.into())
    }

    fn function_in(&self, standing: Standing, name: &bstr::BStr) -> Option<&Function> {
        self.functions.get(name).filter(|function| standing.includes(function.disabled))
    }

    fn parameter_type(&self, name: &str) -> Option<BString> {
        let declaration =
            self.declaration(name).filter(|found| found.presence == crate::state::Presence::Set)?;
        Some(if declaration.awaits_module {
            "undefined".into()
        } else {
            declaration.attributes.describe(declaration.kind).into()
        })
    }
}
