//! The calls from which the view is made, and the marks that an overlay leaves.

use std::{
    env,
    fs::Metadata,
    io,
    os::unix::fs::{FileTypeExt, MetadataExt},
    path::Path,
};

use nix::{
    NixPath,
    errno::Errno,
    mount::{MsFlags, mount},
};

use crate::os::sandbox::Mark;

pub const READ_ONLY: u64 = libc::MOUNT_ATTR_RDONLY;
pub const NO_DEVICES: u64 = libc::MOUNT_ATTR_NODEV;
pub const NO_PROGRAMS: u64 = libc::MOUNT_ATTR_NOEXEC;

pub fn fresh(kind: &str, target: &Path, options: &str) -> io::Result<()> {
    Ok(mount(Some(kind), target, Some(kind), MsFlags::MS_NOSUID, Some(options))?)
}

pub fn overlay(lower: &Path, upper: &Path, work: &Path, target: &Path) -> io::Result<()> {
    // As `.`, the name may hold commas and colons.
    env::set_current_dir(lower)?;
    fresh(
        "overlay",
        target,
        &format!("userxattr,lowerdir=.,upperdir={},workdir={}", upper.display(), work.display()),
    )
}

pub fn bind(source: &Path, target: &Path, restrictions: u64) -> io::Result<()> {
    mount(Some(source), target, None::<&str>, MsFlags::MS_BIND | MsFlags::MS_REC, None::<&str>)?;
    restrict(target, restrictions)
}

/// Applies to the mount at `path` and to all below it.
pub fn restrict(path: &Path, restrictions: u64) -> io::Result<()> {
    let change = libc::mount_attr { attr_set: restrictions, attr_clr: 0, propagation: 0, userns_fd: 0 };
    // SAFETY: the path is terminated, and the pointer and size describe `change`.
    let result = path.with_nix_path(|path| unsafe {
        let size = size_of_val(&change);
        libc::syscall(
            libc::SYS_mount_setattr,
            libc::AT_FDCWD,
            path.as_ptr(),
            libc::AT_RECURSIVE,
            &raw const change,
            size,
        )
    })?;
    Ok(Errno::result(result).map(drop)?)
}

pub fn mark_of(path: &Path, file: &Metadata) -> Option<Mark> {
    if file.is_dir() {
        return (attribute(path, c"user.overlay.opaque") == Ok(Some(b'y'))).then_some(Mark::Replaced);
    }
    let is_whiteout = (file.file_type().is_char_device() && file.rdev() == 0)
        || (file.is_file() && file.len() == 0 && attribute(path, c"user.overlay.whiteout").is_ok());
    is_whiteout.then_some(Mark::Deleted)
}

pub fn can_hold_marks(directory: &Path) -> bool {
    attribute(directory, c"user.overlay.opaque") != Err(Errno::EOPNOTSUPP)
}

/// An extended attribute of at most one byte.
fn attribute(path: &Path, name: &std::ffi::CStr) -> nix::Result<Option<u8>> {
    let mut value = 0u8;
    // SAFETY: both strings are terminated, and the pointer and length describe `value`.
    let length = path.with_nix_path(|path| unsafe {
        libc::lgetxattr(path.as_ptr(), name.as_ptr(), (&raw mut value).cast(), 1)
    })?;
    Ok((Errno::result(length)? == 1).then_some(value))
}
