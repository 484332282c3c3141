//! Resource limits and the file creation mask.

use std::io;

pub use nix::sys::resource::RLIM_INFINITY as UNLIMITED;
use nix::sys::{
    resource::{Resource, getrlimit, setrlimit},
    stat::{Mode, umask},
};

use super::{gate, platform};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind {
    resource: Resource,
    /// For `limit`.
    pub name: &'static str,
    /// For `ulimit`; `N` if it has none.
    pub letter: u8,
    pub description: &'static str,
    pub unit: Unit,
}

/// The unit that `ulimit` shows. The system counts sizes in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Seconds,
    Microseconds,
    Blocks,
    Kilobytes,
    Count,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub soft: u64,
    pub hard: u64,
}

const PORTABLE: &[Kind] = &[
    Kind::new(Resource::RLIMIT_CPU, "cputime", b't', "cpu time (seconds)", Unit::Seconds),
    Kind::new(Resource::RLIMIT_FSIZE, "filesize", b'f', "file size (blocks)", Unit::Blocks),
    Kind::new(Resource::RLIMIT_DATA, "datasize", b'd', "data seg size (kbytes)", Unit::Kilobytes),
    Kind::new(Resource::RLIMIT_STACK, "stacksize", b's', "stack size (kbytes)", Unit::Kilobytes),
    Kind::new(Resource::RLIMIT_CORE, "coredumpsize", b'c', "core file size (blocks)", Unit::Blocks),
    Kind::new(Resource::RLIMIT_NOFILE, "descriptors", b'n', "file descriptors", Unit::Count),
    Kind::new(Resource::RLIMIT_AS, "addressspace", b'v', "address space (kbytes)", Unit::Kilobytes),
];

impl Kind {
    pub(super) const fn new(
        resource: Resource,
        name: &'static str,
        letter: u8,
        description: &'static str,
        unit: Unit,
    ) -> Self {
        Self { resource, name, letter, description, unit }
    }

    /// In the system's order.
    pub fn all() -> Vec<Self> {
        let mut kinds = [PORTABLE, platform::MORE_LIMITS].concat();
        kinds.sort_by_key(|kind| kind.number());
        kinds
    }

    pub fn number(self) -> u64 {
        self.resource as u64
    }

    pub fn get(self) -> Bounds {
        let (soft, hard) = getrlimit(self.resource).unwrap_or((UNLIMITED, UNLIMITED));
        Bounds { soft, hard }
    }

    /// A preview may not lift its own limits.
    pub fn set(self, bounds: Bounds) -> io::Result<()> {
        gate::pass()?;
        Ok(setrlimit(self.resource, bounds.soft, bounds.hard)?)
    }
}

pub fn creation_mask() -> u32 {
    let mask = umask(Mode::empty());
    umask(mask);
    mask.bits() as _
}

pub fn set_creation_mask(mask: u32) {
    umask(Mode::from_bits_truncate(mask as _));
}
