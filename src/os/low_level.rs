//! The system calls that zsh/system and zsh/zselect hand to scripts.

use std::{
    io, mem,
    os::fd::{AsRawFd, OwnedFd, RawFd},
    time::Duration,
};

use nix::errno::Errno;
pub use nix::fcntl::OFlag as Flags;

use super::{descriptor, gate};

/// Past the last error number of any system.
const ERROR_LIMIT: i32 = 256;

#[cfg(target_os = "linux")]
pub const NO_ACCESS_TIME: Option<Flags> = Some(Flags::O_NOATIME);
#[cfg(not(target_os = "linux"))]
pub const NO_ACCESS_TIME: Option<Flags> = None;

/// The names of the errors, starting with that of number 1.
pub fn error_names() -> Vec<String> {
    let known = |number| Some(Errno::from_raw(number)).filter(|&error| error != Errno::UnknownErrno);
    let last = (1..ERROR_LIMIT).rfind(|&number| known(number).is_some()).unwrap_or(0);
    (1..=last)
        .map(|number| known(number).map_or(format!("E{number}"), |error| format!("{error:?}")))
        .collect()
}

/// In the system's own words.
pub fn error_text(number: i32) -> String {
    let mut text = io::Error::from_raw_os_error(number).to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}

/// Gives the new offset.
pub fn seek(number: RawFd, offset: i64, whence: i32) -> io::Result<i64> {
    gate::pass()?;
    if descriptor::is_private(number) {
        return Err(Errno::EBADF.into());
    }
    // SAFETY: lseek accepts any number and touches no memory.
    Ok(Errno::result(unsafe { libc::lseek(number, offset as _, whence) })? as _)
}

/// Locks all of a file, or fails at once.
pub fn try_lock(file: &OwnedFd, is_shared: bool) -> io::Result<()> {
    gate::pass()?;
    // SAFETY: `flock` holds only integers. Zeros stand for the whole file.
    let mut request: libc::flock = unsafe { mem::zeroed() };
    request.l_type = if is_shared { libc::F_RDLCK } else { libc::F_WRLCK } as _;
    // SAFETY: the pointer is to a live request.
    Errno::result(unsafe { libc::fcntl(file.as_raw_fd(), libc::F_SETLK, &request) })?;
    Ok(())
}

/// Descriptors to read, to write, and with an exceptional condition.
pub type Watched = [Vec<RawFd>; 3];

/// Those that are ready within `longest`, which must be short enough for `select`. A signal makes it fail.
pub fn select(watched: &Watched, longest: Duration) -> io::Result<Watched> {
    gate::pass()?;
    let all = || watched.iter().flatten().copied();
    if !all().all(|number| (0..libc::FD_SETSIZE as RawFd).contains(&number) && descriptor::is_open(number)) {
        return Err(Errno::EBADF.into());
    }
    let mut time = libc::timeval { tv_sec: longest.as_secs() as _, tv_usec: longest.subsec_micros() as _ };
    // SAFETY: an `fd_set` of zeros is empty, every descriptor fits in one, and the pointers are to live values.
    unsafe {
        let mut sets: [libc::fd_set; 3] = mem::zeroed();
        for (numbers, set) in watched.iter().zip(&mut sets) {
            numbers.iter().for_each(|&number| libc::FD_SET(number, set));
        }
        let [read, write, error] = &mut sets;
        Errno::result(libc::select(all().max().map_or(0, |last| last + 1), read, write, error, &mut time))?;
        Ok([0, 1, 2].map(|kind| {
            watched[kind].iter().copied().filter(|&number| libc::FD_ISSET(number, &sets[kind])).collect()
        }))
    }
}
