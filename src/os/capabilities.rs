//! What a type of terminal can do, from the system's terminfo database.

use std::{cell::RefCell, rc::Rc};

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

/// The terminfo name for a code of termcap, such as `md`.
pub fn name_for_termcap(code: &str) -> Option<&'static str> {
    names::TERMCAP.entries().find(|&(_, &known)| known == code).map(|(&name, _)| name)
}
