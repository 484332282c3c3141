//! Giving up whatever could undo the isolation or reach around it, and capping what a trial can use.

use std::io;

use nix::{
    errno::Errno,
    sys::{
        prctl,
        resource::{Resource, getrlimit, setrlimit},
    },
    unistd::geteuid,
};

use crate::budgets::trial::PROCESSES;

const MEMORY_OF_A_PROCESS: u64 = 4 << 30;
const CAPABILITIES_VERSION: u32 = 0x2008_0522;

/// Where the kernel refuses a new process or thread, in case they multiply faster than they are counted.
pub fn most_tasks() -> u64 {
    4 * PROCESSES.get() as u64
}

/// Root keeps the capabilities in `root_keeps`. `other_tasks` count toward the limit on tasks, and are not the
/// trial's.
pub fn give_up(root_keeps: u64, other_tasks: u64) -> io::Result<()> {
    cap(Resource::RLIMIT_NPROC, other_tasks + most_tasks())?;
    cap(Resource::RLIMIT_DATA, MEMORY_OF_A_PROCESS)?;
    cap(Resource::RLIMIT_CORE, 0)?;
    let kept = if geteuid().is_root() { root_keeps & permitted_capabilities()? } else { 0 };
    set_capabilities(kept, kept)?;
    // With this no program gains a capability either, not even root's.
    Ok(prctl::set_no_new_privs()?)
}

pub fn cap(resource: Resource, most: u64) -> io::Result<()> {
    let (soft, hard) = getrlimit(resource)?;
    Ok(setrlimit(resource, soft.min(most as _), hard.min(most as _))?)
}

fn permitted_capabilities() -> io::Result<u64> {
    let (mut header, mut halves) = ([CAPABILITIES_VERSION, 0], [[0u32; 3]; 2]);
    // SAFETY: this version of the call takes a header of two words, and fills in two sets of three.
    Errno::result(unsafe { libc::syscall(libc::SYS_capget, header.as_mut_ptr(), halves.as_mut_ptr()) })?;
    Ok(u64::from(halves[0][1]) | u64::from(halves[1][1]) << 32)
}

pub fn set_capabilities(effective: u64, permitted: u64) -> io::Result<()> {
    let mut header = [CAPABILITIES_VERSION, 0];
    let halves = [0, 32].map(|shift| [(effective >> shift) as u32, (permitted >> shift) as u32, 0]);
    // SAFETY: this version of the call takes a header of two words, and two sets of three.
    Errno::result(unsafe { libc::syscall(libc::SYS_capset, header.as_mut_ptr(), halves.as_ptr()) })?;
    Ok(())
}
