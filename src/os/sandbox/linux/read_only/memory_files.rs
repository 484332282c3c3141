//! The shell's temporary files in a read-only trial, for here-documents and `=(…)`.

use std::{
    cell::RefCell,
    io,
    os::fd::{AsRawFd, OwnedFd},
};

use bstr::BString;
use nix::sys::memfd::{MFdFlags, memfd_create};

use crate::os::{descriptor, process};

thread_local! {
    /// Each path leads through its descriptor, which must therefore stay open.
    static HELD: RefCell<Vec<(OwnedFd, BString)>> = const { RefCell::new(Vec::new()) };
}

/// A new file, and a path by which the processes of the trial can open it while this one lives.
pub fn create() -> io::Result<(OwnedFd, BString)> {
    let file = memfd_create(c"zstep", MFdFlags::MFD_CLOEXEC)?;
    let (held, given) = (descriptor::duplicate(file.as_raw_fd())?, descriptor::duplicate(file.as_raw_fd())?);
    let path = BString::from(format!("/proc/{}/fd/{}", process::own_id(), held.as_raw_fd()));
    HELD.with_borrow_mut(|all| all.push((held, path.clone())));
    Ok((given, path))
}

/// False if the path is not one that [`create`] gave.
pub fn remove(path: &[u8]) -> bool {
    HELD.with_borrow_mut(|all| all.extract_if(.., |(_, known)| known == path).count() > 0)
}
