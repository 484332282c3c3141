//! Standard input for a trial that is empty and, unlike `/dev/null`, shows whether anyone has read it.
//!
//! It is a file in memory, whose access time moves even for a read that gives nothing.

use std::{io, os::fd::OwnedFd};

use nix::{sys::stat::fstat, time::clock_gettime};

use super::descriptor;

pub struct EmptyInput(OwnedFd);

/// Seconds and nanoseconds.
pub type Stamp = (i64, i64);

impl EmptyInput {
    /// Makes it this process's standard input.
    pub fn install() -> io::Result<Self> {
        let input = Self(sealed_file()?);
        descriptor::install(&input.0, 0)?;
        Ok(input)
    }

    /// Differs from any earlier one if there has been a read since.
    pub fn last_read(&self) -> Stamp {
        let stamp = fstat(&self.0).map_or((0, 0), |file| (file.st_atime, file.st_atime_nsec));
        // Files have a coarse clock, and a second read within its tick would not show.
        let is_now = || clock_gettime(FILE_CLOCK).is_ok_and(|now| (now.tv_sec(), now.tv_nsec()) <= stamp);
        for _ in (0..100).take_while(|_| is_now()) {
            std::thread::sleep(std::time::Duration::from_micros(250));
        }
        stamp
    }

    pub fn is_at(&self, number: i32) -> bool {
        descriptor::duplicate(number).is_ok_and(|open| descriptor::are_same_file(&open, &self.0))
    }
}

#[cfg(target_os = "linux")]
const FILE_CLOCK: nix::time::ClockId = nix::time::ClockId::CLOCK_REALTIME_COARSE;
#[cfg(not(target_os = "linux"))]
const FILE_CLOCK: nix::time::ClockId = nix::time::ClockId::CLOCK_REALTIME;

#[cfg(target_os = "linux")]
fn sealed_file() -> io::Result<OwnedFd> {
    use nix::{
        fcntl::{FcntlArg, SealFlag, fcntl},
        sys::memfd::{MFdFlags, memfd_create},
    };

    let file = memfd_create(c"input", MFdFlags::MFD_ALLOW_SEALING)?;
    fcntl(&file, FcntlArg::F_ADD_SEALS(SealFlag::F_SEAL_GROW))?;
    descriptor::duplicate(std::os::fd::AsRawFd::as_raw_fd(&file))
}

#[cfg(not(target_os = "linux"))]
fn sealed_file() -> io::Result<OwnedFd> {
    Err(io::ErrorKind::Unsupported.into())
}
