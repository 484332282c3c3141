//! Resource limits and the file creation mask.

use std::{ffi::c_int, io};

pub use nix::sys::resource::RLIM_INFINITY as UNLIMITED;
use nix::{
    errno::Errno,
    sys::stat::{Mode, umask},
};

use super::{gate, platform};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind {
    /// As libc has it, since nix leaves out some that macOS has.
    resource: c_int,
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
    Blocks,
    Kilobytes,
    /// A plain number, and what `limit` writes after it.
    Plain(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub soft: u64,
    pub hard: u64,
}

const PORTABLE: &[Kind] = &[
    Kind::new(libc::RLIMIT_CPU as _, "cputime", b't', "cpu time (seconds)", Unit::Seconds),
    Kind::new(libc::RLIMIT_FSIZE as _, "filesize", b'f', "file size (blocks)", Unit::Blocks),
    Kind::new(libc::RLIMIT_DATA as _, "datasize", b'd', "data seg size (kbytes)", Unit::Kilobytes),
    Kind::new(libc::RLIMIT_STACK as _, "stacksize", b's', "stack size (kbytes)", Unit::Kilobytes),
    Kind::new(libc::RLIMIT_CORE as _, "coredumpsize", b'c', "core file size (blocks)", Unit::Blocks),
    Kind::new(libc::RLIMIT_NPROC as _, "maxproc", b'u', "processes", Unit::Plain("")),
    Kind::new(
        libc::RLIMIT_MEMLOCK as _,
        "memorylocked",
        b'l',
        "locked-in-memory size (kbytes)",
        Unit::Kilobytes,
    ),
    Kind::new(libc::RLIMIT_NOFILE as _, "descriptors", b'n', "file descriptors", Unit::Plain("")),
    Kind::new(libc::RLIMIT_AS as _, "addressspace", b'v', "address space (kbytes)", Unit::Kilobytes),
];

impl Kind {
    pub(super) const fn new(
        resource: c_int,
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
        let mut limit = libc::rlimit { rlim_cur: UNLIMITED, rlim_max: UNLIMITED };
        // SAFETY: the pointer is to a live `rlimit`, which a failure leaves as it is.
        unsafe { libc::getrlimit(self.resource as _, &mut limit) };
        Bounds { soft: limit.rlim_cur, hard: limit.rlim_max }
    }

    /// A preview may not lift its own limits.
    pub fn set(self, bounds: Bounds) -> io::Result<()> {
        gate::pass()?;
        let limit = libc::rlimit { rlim_cur: bounds.soft, rlim_max: bounds.hard };
        // SAFETY: the pointer is to a live `rlimit`.
        Errno::result(unsafe { libc::setrlimit(self.resource as _, &limit) })?;
        Ok(())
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
