//! What a trap can be set on, by name and by number.

use crate::os::signals;

/// In the order in which `trap` lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::exec) enum Trigger {
    Exit,
    Signal(i32),
    Error,
    Debug,
}

impl Trigger {
    pub fn from_number(number: i32) -> Option<Self> {
        match number - signals::LAST {
            _ if number == 0 => Some(Self::Exit),
            ..=0 if number > 0 => Some(Self::Signal(number)),
            1 => Some(Self::Error),
            2 => Some(Self::Debug),
            _ => None,
        }
    }

    pub fn number(self) -> i32 {
        match self {
            Self::Exit => 0,
            Self::Signal(number) => number,
            Self::Error => signals::LAST + 1,
            Self::Debug => signals::LAST + 2,
        }
    }

    /// From a name without `SIG`.
    pub fn from_name(name: &[u8]) -> Option<Self> {
        match name {
            b"EXIT" => Some(Self::Exit),
            b"ZERR" | b"ERR" => Some(Self::Error),
            b"DEBUG" => Some(Self::Debug),
            _ => signals::number(name).map(Self::Signal),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Exit => "EXIT",
            Self::Signal(number) => signals::name(number).unwrap_or_default(),
            Self::Error => "ZERR",
            Self::Debug => "DEBUG",
        }
    }

    pub fn of_function(name: &[u8]) -> Option<Self> {
        Self::from_name(name.strip_prefix(b"TRAP")?)
    }
}
