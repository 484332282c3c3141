//! Facts about the machine and this process that special parameters report, and the working directory.

use std::{
    io,
    os::unix::{ffi::OsStringExt, fs::MetadataExt},
    sync::OnceLock,
    time::{Duration, Instant, SystemTime},
};

use bstr::BString;
use nix::{errno::Errno, sys::utsname::uname};

use super::files;

/// `errno`
pub fn last_error() -> i32 {
    Errno::last_raw()
}

pub fn set_last_error(number: i32) {
    Errno::set_raw(number);
}

/// Seconds on a clock that never goes back.
pub fn clock() -> f64 {
    static START: OnceLock<Instant> = OnceLock::new();
    START.get_or_init(Instant::now).elapsed().as_secs_f64()
}

pub fn since_epoch() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// The C library's generator, so that a seed gives the same numbers as in zsh.
pub fn random() -> i64 {
    // SAFETY: `rand` takes no pointers, and only the single-threaded shell calls it.
    unsafe { libc::rand() }.into()
}

pub fn seed_random(seed: u32) {
    // SAFETY: as for `rand`.
    unsafe { libc::srand(seed) }
}

pub fn machine() -> BString {
    uname().map(|system| system.machine().as_encoded_bytes().into()).unwrap_or_default()
}

/// As `$OSTYPE` words it.
pub fn operating_system() -> BString {
    let release =
        || uname().map(|system| system.release().to_string_lossy().into_owned()).unwrap_or_default();
    match std::env::consts::OS {
        "linux" if cfg!(target_env = "musl") => "linux-musl".into(),
        "linux" => "linux-gnu".into(),
        "macos" => format!("darwin{}", release()).into(),
        other => format!("{other}{}", release()).into(),
    }
}

/// The terminal on standard input or output.
pub fn terminal_name() -> Option<BString> {
    let name = nix::unistd::ttyname(io::stdin()).or_else(|_| nix::unistd::ttyname(io::stdout()));
    Some(name.ok()?.into_os_string().into_vec().into())
}

/// Its lines and columns; 24 by 80 if it does not know them.
pub fn terminal_size() -> Option<(u16, u16)> {
    [libc::STDIN_FILENO, libc::STDOUT_FILENO].into_iter().find_map(|descriptor| {
        let known = |count, usual| if count == 0 { usual } else { count };
        super::keyboard::reported_size(descriptor)
            .map(|(lines, columns)| (known(lines, 24), known(columns, 80)))
    })
}

pub fn terminal_idle_seconds() -> Option<i64> {
    Some(since_epoch().as_secs() as i64 - files::stat(&terminal_name()?).ok()?.atime())
}

/// Changes only this process, so a preview may do it.
pub fn change_directory(path: &[u8]) -> io::Result<()> {
    std::env::set_current_dir(files::path(path))
}
