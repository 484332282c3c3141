//! What a type of terminal can do, from the system's terminfo database.

use std::{borrow::Cow, cell::RefCell, collections::HashMap, rc::Rc, sync::LazyLock};

use bstr::{BString, ByteSlice};
pub use terminfo::Value;
use terminfo::{Database, Expand, expand::Parameter, names};

thread_local! {
    static LAST_USED: RefCell<Option<(BString, Rc<Capabilities>)>> = const { RefCell::new(None) };
}

/// An unknown terminal has none.
pub struct Capabilities(Option<Database>);

impl Capabilities {
    pub fn of(terminal: &[u8]) -> Rc<Self> {
        LAST_USED.with_borrow_mut(|last| {
            last.take_if(|(name, _)| name != terminal);
            let load = || {
                let name = terminal.to_str().ok().filter(|name| !name.contains('/'));
                Self(name.and_then(|name| Database::from_name(name).ok()))
            };
            Rc::clone(&last.get_or_insert_with(|| (terminal.into(), Rc::new(load()))).1)
        })
    }

    pub fn is_known(&self) -> bool {
        self.0.is_some()
    }

    /// By its name in terminfo, such as `setaf`.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.as_ref()?.raw(name)
    }

    /// As `$terminfo` has it. A flag always has a value, and a sequence keeps its arguments and delays.
    pub fn text(&self, name: &str) -> Option<BString> {
        match self.0.as_ref()?.raw(name) {
            Some(Value::True) => Some("yes".into()),
            Some(Value::Number(number)) => Some(number.to_string().into()),
            Some(Value::String(template)) => Some(template.clone().into()),
            None => is_flag(name).then(|| "no".into()),
        }
    }

    pub fn number(&self, name: &str) -> Option<i32> {
        if let Value::Number(number) = self.get(name)? { Some(*number) } else { None }
    }

    /// Ends every effect but the alternate character set, as termcap's `me` does.
    pub fn plain_text(&self) -> Option<Vec<u8>> {
        let reset = self.sequence("sgr", &[0; 9]).or_else(|| self.sequence("sgr0", &[]))?;
        let alternate_off = self.sequence("rmacs", &[]).filter(|sequence| *sequence != reset);
        Some(alternate_off.map_or_else(|| reset.clone(), |sequence| reset.replacen(sequence, "", 1)))
    }

    /// A control sequence with its arguments filled in, and without its delays.
    pub fn sequence(&self, name: &str, arguments: &[i32]) -> Option<Vec<u8>> {
        let Value::String(template) = self.get(name)? else { return None };
        let arguments: Vec<_> = arguments.iter().map(|&number| Parameter::Number(number)).collect();
        let mut bytes = Vec::new();
        template.expand(&mut bytes, &arguments, &mut Default::default()).ok()?;
        while let Some(start) = bytes.find("$<")
            && let Some(length) = bytes[start..].find_byte(b'>')
        {
            bytes.drain(start..=start + length);
        }
        Some(bytes)
    }
}

/// Whether `name` is a capability that a terminal has or lacks, with no value.
pub fn is_flag(name: &str) -> bool {
    let long_name = names::ALIASES.get(name).copied().unwrap_or(name);
    names::BOOLEAN.values().any(|&flag| flag == long_name)
}

/// The two sets of short names: `setaf` or `AF`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Terminfo,
    Termcap,
}

/// Beside most function keys, the crate lacks the short names of these.
const UNLISTED: [(&str, &str, &str); 13] = [
    ("backspaces_with_bs", "OTbs", "bs"),
    ("crt_no_scrolling", "OTns", "ns"),
    ("no_correctly_working_cr", "OTnc", "nc"),
    ("gnu_has_meta_key", "OTMT", "MT"),
    ("linefeed_is_newline", "OTNL", "NL"),
    ("has_hardware_tabs", "OTpt", "pt"),
    ("return_does_clr_eol", "OTxr", "xr"),
    ("key_beg", "kbeg", "@1"),
    ("key_end", "kend", "@7"),
    ("key_enter", "kent", "@8"),
    ("memory_lock", "meml", "ml"),
    ("memory_unlock", "memu", "mu"),
    ("set_lr_margin", "smglr", "ML"),
];

/// The long names of the standard capabilities, in the order of the database.
fn standard() -> impl Iterator<Item = &'static str> {
    let tables = [&names::BOOLEAN, &names::NUMBER, &names::STRING];
    tables.into_iter().flat_map(|table| (0..).map_while(|index| table.get(&index).copied()))
}

impl Naming {
    fn short_name(self, long_name: &'static str) -> Option<Cow<'static, str>> {
        let unlisted = UNLISTED.iter().find(|entry| entry.0 == long_name);
        let function_key = long_name.strip_prefix("key_f").and_then(|number| number.parse::<usize>().ok());
        match (self, function_key) {
            (Self::Terminfo, Some(number)) => Some(format!("kf{number}").into()),
            (Self::Termcap, Some(number)) => {
                let letter =
                    "0123456789;123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqr".chars().nth(number)?;
                Some(format!("{}{letter}", if number <= 10 { 'k' } else { 'F' }).into())
            }
            (Self::Terminfo, None) => {
                unlisted.map(|it| &it.1).or(names::TERMINFO.get(long_name)).map(|&it| it.into())
            }
            (Self::Termcap, None) => {
                unlisted.map(|it| &it.2).or(names::TERMCAP.get(long_name)).map(|&it| it.into())
            }
        }
    }

    pub fn short_names(self) -> impl Iterator<Item = Cow<'static, str>> {
        standard().filter_map(move |name| self.short_name(name))
    }

    /// The name for [`Capabilities::get`]. A terminal may add capabilities of its own, which have only one name.
    pub fn long_name(self, short_name: &str) -> Option<&str> {
        static BY_SHORT_NAME: LazyLock<[HashMap<Cow<str>, &str>; 2]> = LazyLock::new(|| {
            [Naming::Terminfo, Naming::Termcap]
                .map(|naming| standard().filter_map(|name| Some((naming.short_name(name)?, name))).collect())
        });
        let is_reserved =
            || names::ALIASES.contains_key(short_name) || standard().any(|name| name == short_name);
        BY_SHORT_NAME[self as usize]
            .get(short_name)
            .copied()
            .or_else(|| (!is_reserved()).then_some(short_name))
    }
}
