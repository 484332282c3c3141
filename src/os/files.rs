//! Looking at the file system without changing it.

use std::{
    ffi::OsStr,
    fs::{self, Metadata},
    io,
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::Path,
};

use bstr::BString;
pub use nix::unistd::AccessFlags as Access;

pub fn path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

/// Follows a final symbolic link.
pub fn stat(file: &[u8]) -> io::Result<Metadata> {
    fs::metadata(path(file))
}

pub fn lstat(file: &[u8]) -> io::Result<Metadata> {
    fs::symlink_metadata(path(file))
}

pub fn can(file: &[u8], access: Access) -> bool {
    nix::unistd::access(path(file), access).is_ok()
}

pub fn is_executable_file(file: &[u8]) -> bool {
    can(file, Access::X_OK) && stat(file).is_ok_and(|found| found.is_file())
}

pub fn read_link(file: &[u8]) -> io::Result<BString> {
    Ok(fs::read_link(path(file))?.into_os_string().into_vec().into())
}

pub fn real_path(file: &[u8]) -> io::Result<BString> {
    Ok(fs::canonicalize(path(file))?.into_os_string().into_vec().into())
}

/// One spelling for a file, whether or not it exists: the real path of as much as does, and then the rest.
pub fn identity(file: &[u8]) -> BString {
    let Ok(absolute) = std::path::absolute(path(file)) else { return file.into() };
    let resolved = |start: &Path| {
        let mut real = fs::canonicalize(start).ok()?;
        real.extend(absolute.strip_prefix(start).ok()?);
        Some(real.into_os_string().into_vec().into())
    };
    absolute.ancestors().find_map(resolved).unwrap_or_else(|| file.into())
}

pub fn current_directory() -> io::Result<BString> {
    Ok(std::env::current_dir()?.into_os_string().into_vec().into())
}

/// The names in a directory, in the system's order, without `.` and `..`.
pub fn names_in(directory: &[u8]) -> io::Result<Vec<BString>> {
    fs::read_dir(path(directory))?.map(|entry| Ok(entry?.file_name().into_vec().into())).collect()
}
