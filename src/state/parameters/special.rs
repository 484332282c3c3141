//! Special parameters: where their values come from, and what assigning to them does.

use std::{io, rc::Rc};

use bstr::BString;

use super::{
    defaults,
    store::{Id, Positional},
    tables::Table,
    write::read_only,
};
use crate::{
    error::{Error, Result},
    options::Opt,
    os::{
        descriptor, files, gate,
        locale::{self, Category},
        system,
        users::{self, Identity},
    },
    state::{State, Type, Value},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Special {
    /// Stored like any other, and read by the shell when it needs it.
    Stored,
    /// Another name for a stored one: `$PROMPT` for `$PS1`.
    Same(&'static str),
    /// An integer that is never below this.
    AtLeast(i64),
    Home,
    SearchPath,
    /// `$fpath` until it is first assigned, since finding its directories would slow every start.
    DefaultFunctionPath,
    Locale,
    /// `$LANG`, the locale of last resort.
    Language,
    HistoryCharacters,
    KeyboardHack,
    ShellName,
    Arguments,
    ArgumentCount,
    LastArgument,
    Status,
    PipeStatuses,
    LastBackground,
    OptionLetters,
    /// An integer that the shell goes on using after `unset`.
    Kept,
    Line,
    HistoryNumber,
    SubshellDepth,
    EvalContext,
    TerminalIdle,
    SystemError,
    Random,
    /// Holds the time on the clock at which the count was zero.
    Seconds(f64),
    Identity(Identity),
    UserName,
    /// Belongs to a module.
    Table(Table),
}

impl Special {
    /// Whether its old value is assigned again when a local version goes away.
    pub fn is_restored(self) -> bool {
        use Special::*;
        matches!(
            self,
            Stored
                | Kept
                | Same(_)
                | AtLeast(_)
                | Home
                | SearchPath
                | DefaultFunctionPath
                | Locale
                | Language
                | HistoryCharacters
                | KeyboardHack
                | ShellName
                | Arguments
                | Identity(_)
        )
    }

    pub fn keeps_value_when_local(self) -> bool {
        matches!(self, Self::AtLeast(_) | Self::Identity(_) | Self::UserName | Self::Table(_))
    }

    /// Whether the mark of an unknown value is kept with the value, elsewhere.
    pub fn keeps_own_taint(self) -> bool {
        matches!(self, Self::Arguments | Self::Same(_) | Self::PipeStatuses | Self::LastArgument)
    }
}

fn count(number: usize) -> Value {
    Value::Integer(number as i64)
}

/// A tied pair's value in the form of `kind`.
fn list_or_joined(list: Vec<BString>, kind: Type) -> Value {
    if kind == Type::Array { Value::array(list) } else { Value::scalar(bstr::join(":", list)) }
}

impl State {
    /// The value of a special parameter that is not stored in its binding.
    pub(super) fn computed(&self, special: Special, kind: Type) -> Option<Value> {
        if matches!(special, Special::Seconds(_) | Special::TerminalIdle) {
            self.note_clock_read();
        }
        Some(match special {
            Special::Same("histchars") => {
                Value::scalar(Vec::from_iter(self.history_characters().into_iter().flatten()))
            }
            Special::Same(name) => Value::Scalar(self.special_text(name).cloned().unwrap_or_default()),
            Special::DefaultFunctionPath => list_or_joined(defaults::function_path().to_vec(), kind),
            Special::ShellName if self.on(Opt::PosixArgzero) => {
                Value::Scalar(self.parameters.first_name.clone().unwrap_or_else(|| "zsh".into()))
            }
            Special::Arguments => Value::Array(self.positional()),
            Special::ArgumentCount => count(self.positional_count()),
            Special::LastArgument => Value::Scalar(self.read_last_argument().clone()),
            Special::Status => Value::Integer(self.number_of(self.status).into()),
            Special::PipeStatuses => Value::array(
                self.pipe_statuses.iter().map(|&status| self.number_of(status).to_string().into()).collect(),
            ),
            Special::LastBackground => Value::Integer(self.last_background.into()),
            Special::OptionLetters => Value::scalar(self.options.active_letters()),
            Special::Line => count(self.line),
            Special::HistoryNumber => count(self.history.next_number().saturating_sub(1)),
            Special::SubshellDepth => count(self.subshell_depth),
            Special::EvalContext => {
                list_or_joined(self.eval_context.iter().map(|&word| word.into()).collect(), kind)
            }
            Special::TerminalIdle => Value::Integer(system::terminal_idle_seconds().unwrap_or(-1)),
            Special::SystemError => Value::Integer(system::last_error().into()),
            Special::Random => {
                self.taint.course().note_change();
                Value::Integer(system::random() & 0x7fff)
            }
            Special::Seconds(origin) if kind == Type::Float => Value::Float(system::clock() - origin),
            Special::Seconds(origin) => Value::Integer((system::clock() - origin) as i64),
            Special::Identity(identity) => Value::Integer(users::id(identity).into()),
            Special::UserName => {
                Value::scalar(users::user_name(users::id(Identity::User)).unwrap_or_default())
            }
            Special::Table(table) => self.table_value(table),
            _ => return None,
        })
    }

    /// Acts on a value that is being assigned, and gives what to store.
    pub(super) fn accept(&mut self, id: Id, special: Special, value: Value, unknown: bool) -> Result<Value> {
        match (special, &value) {
            (Special::Same(name), _) => {
                let main = self.parameters.intern(name);
                if self.parameters.at(main).is_some_and(|binding| binding.special.is_some()) {
                    self.write(main, value.clone(), unknown)?;
                }
            }
            (Special::AtLeast(least), &Value::Integer(number)) => {
                return Ok(Value::Integer(number.max(least)));
            }
            (Special::Home, Value::Scalar(path)) if self.on(Opt::ChaseLinks) => {
                return Ok(files::real_path(path).map_or(value, Value::Scalar));
            }
            (Special::DefaultFunctionPath, _) => self.stop_using_default_function_path(),
            (Special::HistoryCharacters, Value::Scalar(text)) => {
                return Ok(self.accept_history_characters(text));
            }
            (Special::KeyboardHack, Value::Scalar(text)) => return Ok(self.accept_keyboard_hack(text)),
            (Special::ShellName, _) if self.on(Opt::PosixArgzero) => return Err(read_only("0")),
            (Special::Arguments, Value::Array(words)) => {
                self.parameters.positional = Positional::new(Rc::clone(words), unknown);
                return Ok(Value::empty(Type::Array));
            }
            (Special::SystemError, &Value::Integer(number)) => system::set_last_error(number as i32),
            (Special::Random, &Value::Integer(seed)) => {
                self.taint.course().note_change();
                system::seed_random(seed as u32)
            }
            (Special::Seconds(_), &Value::Integer(seconds)) => self.start_seconds_at(id, seconds as f64),
            (Special::Seconds(_), &Value::Float(seconds)) => self.start_seconds_at(id, seconds),
            (Special::Identity(identity), &Value::Integer(number))
                if i64::from(users::id(identity)) != number =>
            {
                self.changed_identity(identity, users::set_id(identity, number as u32))?;
            }
            (Special::UserName, Value::Scalar(name)) => {
                self.changed_identity(Identity::User, users::become_user(name))?
            }
            (Special::Table(table), _) => self.assign_table(table, &value)?,
            _ => {}
        }
        Ok(value)
    }

    pub(super) fn after_write(&mut self, special: Special) {
        match special {
            Special::SearchPath => self.commands.clear(),
            Special::Locale => self.select_locale(None),
            Special::Language => self.select_language(),
            Special::AtLeast(_) => self.trim_history(),
            _ => {}
        }
    }

    pub(super) fn after_unset(&mut self, special: Special) {
        match special {
            Special::Same(name) if name.starts_with("PS") => self.preset(name, Value::empty(Type::Scalar)),
            Special::Arguments => self.set_positional(Rc::default()),
            Special::DefaultFunctionPath => self.stop_using_default_function_path(),
            _ => self.after_write(special),
        }
    }

    fn stop_using_default_function_path(&mut self) {
        for name in ["fpath", "FPATH"] {
            let id = self.parameters.intern(name);
            if let Some(binding) = self.parameters.innermost_mut(id, |binding| binding.special.is_some()) {
                binding.special = Some(Special::Stored);
            }
        }
    }

    fn accept_history_characters(&mut self, text: &[u8]) -> Value {
        let text = &text[..text.len().min(3)];
        if text.is_ascii() {
            return Value::scalar(text);
        }
        self.warnings.push(Error::new("HISTCHARS can only contain ASCII characters"));
        Value::Scalar(self.special_text("histchars").cloned().unwrap_or_default())
    }

    fn accept_keyboard_hack(&mut self, text: &[u8]) -> Value {
        if text.len() > 1 {
            self.warnings.push(Error::new("Only one KEYBOARD_HACK character can be defined"));
        }
        if text.first().is_none_or(u8::is_ascii) {
            return Value::scalar(&text[..text.len().min(1)]);
        }
        self.warnings.push(Error::new("KEYBOARD_HACK can only contain ASCII characters"));
        Value::Scalar(self.special_text("KEYBOARD_HACK").cloned().unwrap_or_default())
    }

    fn start_seconds_at(&mut self, id: Id, seconds: f64) {
        if let Some(binding) = self.parameters.at_mut(id) {
            binding.special = Some(Special::Seconds(system::clock() - seconds));
        }
    }

    /// A preview keeps its identity, and from then on does not know what it would be.
    fn changed_identity(&mut self, identity: Identity, change: io::Result<()>) -> Result<()> {
        match change {
            Err(error) if gate::was_held(&error) => {
                self.taint.note_unknown_read();
                self.taint.course().note_program(b"the change of user");
                ["UID", "EUID", "GID", "EGID", "USERNAME"]
                    .into_iter()
                    .for_each(|name| self.make_unknown(name));
                Ok(())
            }
            Err(error) => Err(Error::new(format!(
                "failed to change {}: {}",
                identity.name(),
                descriptor::describe(&error)
            ))),
            Ok(()) => Ok(()),
        }
    }

    /// zsh falls back on the environment before it has updated that, so an exported `$LANG` outlives `unset`.
    fn select_language(&mut self) {
        let is_exported = self.describe("LANG").is_some_and(|(_, attributes)| attributes.exported);
        let was_exported = std::mem::replace(&mut self.parameters.language_is_exported, is_exported);
        self.select_locale((!was_exported).then_some(b"C"));
    }

    /// `$LC_ALL` overrides each category's own parameter, which overrides `$LANG`. Without any of them or a
    /// `fallback`, a category stays as it is.
    fn select_locale(&self, fallback: Option<&[u8]>) {
        let given = |name| self.special_text(name).filter(|value| !value.is_empty());
        for (category, name) in [
            (Category::Collate, "LC_COLLATE"),
            (Category::Ctype, "LC_CTYPE"),
            (Category::Messages, "LC_MESSAGES"),
            (Category::Numeric, "LC_NUMERIC"),
            (Category::Time, "LC_TIME"),
        ] {
            let chosen = given("LC_ALL").or_else(|| given(name)).or_else(|| given("LANG"));
            if let Some(chosen) = chosen.map(|value| value.as_slice()).or(fallback) {
                locale::set(category, chosen);
            }
        }
    }
}
