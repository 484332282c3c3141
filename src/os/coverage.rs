//! Letting the fuzzer see which code ran in a fork. Only for ELF systems, and only in fuzzing builds.

use std::io;

/// A multiple of every page size.
const ALIGNMENT: usize = 1 << 16;

unsafe extern "C" {
    /// The linker's bounds of the section with one counter for each edge of the code.
    static __start___sancov_cntrs: u8;
    static __stop___sancov_cntrs: u8;
}

/// Replaces the counters by shared memory, but for those in pages that also hold other data.
pub fn share_with_forks() -> io::Result<()> {
    let page =
        nix::unistd::sysconf(nix::unistd::SysconfVar::PAGE_SIZE)?.map_or(ALIGNMENT, |size| size as usize);
    let start = (&raw const __start___sancov_cntrs as usize).next_multiple_of(page);
    let length = (&raw const __stop___sancov_cntrs as usize).saturating_sub(start) / page * page;
    let (access, kind) =
        (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANON | libc::MAP_FIXED);
    // SAFETY: these pages hold only counters, for which zero is a valid value, and they stay writable.
    let mapped = unsafe { libc::mmap(start as *mut _, length, access, kind, -1, 0) };
    if mapped == libc::MAP_FAILED { Err(io::Error::last_os_error()) } else { Ok(()) }
}
