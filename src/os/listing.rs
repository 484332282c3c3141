//! Reading directories and the status of their entries, with as few calls and allocations as a glob can.

use std::{
    io,
    os::fd::{AsFd, BorrowedFd, OwnedFd},
};

use nix::{
    errno::Errno,
    fcntl::{self, AT_FDCWD, AtFlags, OFlag},
    sys::stat::{self, FileStat, Mode},
};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::platform;

/// Every system takes a path of this length in one call.
const SHORT_PATH: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    File,
    Directory,
    Link,
    Pipe,
    Socket,
    BlockDevice,
    CharacterDevice,
}

/// Seconds and nanoseconds since 1970.
pub type Moment = (i64, i64);

/// What `stat` says, in the same types on every system.
#[derive(Clone, Copy, Debug)]
pub struct Status {
    pub device: u64,
    pub inode: u64,
    pub mode: u32,
    pub links: u64,
    pub user: u32,
    pub group: u32,
    pub special_device: u64,
    pub size: i64,
    pub accessed: Moment,
    pub modified: Moment,
    pub changed: Moment,
    pub block_size: i64,
    pub blocks: i64,
}

impl From<FileStat> for Status {
    fn from(raw: FileStat) -> Self {
        Self {
            device: raw.st_dev as _,
            inode: raw.st_ino as _,
            mode: raw.st_mode as _,
            links: raw.st_nlink as _,
            user: raw.st_uid,
            group: raw.st_gid,
            special_device: raw.st_rdev as _,
            size: raw.st_size as _,
            accessed: (raw.st_atime as _, raw.st_atime_nsec as _),
            modified: (raw.st_mtime as _, raw.st_mtime_nsec as _),
            changed: (raw.st_ctime as _, raw.st_ctime_nsec as _),
            block_size: raw.st_blksize as _,
            blocks: raw.st_blocks as _,
        }
    }
}

impl Status {
    pub fn of(path: &[u8], follow_link: bool) -> io::Result<Self> {
        Ok(if follow_link { stat::stat(path) } else { stat::lstat(path) }?.into())
    }

    /// As [`Status::of`], for a path that may be longer than the system takes at once.
    pub fn of_deep(path: &[u8], follow_link: bool) -> io::Result<Self> {
        Ok(reach(path, |directory, rest| stat::fstatat(directory, rest, link_flags(follow_link)))?.into())
    }

    pub fn of_descriptor(descriptor: i32) -> io::Result<Self> {
        let mut raw = std::mem::MaybeUninit::<FileStat>::uninit();
        // SAFETY: the pointer is to room for one `stat`, and a descriptor that is not open is an error.
        nix::errno::Errno::result(unsafe { libc::fstat(descriptor, raw.as_mut_ptr()) })?;
        // SAFETY: a successful call has filled it in.
        Ok(unsafe { raw.assume_init() }.into())
    }

    pub fn kind(&self) -> Kind {
        match self.mode as libc::mode_t & libc::S_IFMT {
            libc::S_IFDIR => Kind::Directory,
            libc::S_IFLNK => Kind::Link,
            libc::S_IFIFO => Kind::Pipe,
            libc::S_IFSOCK => Kind::Socket,
            libc::S_IFBLK => Kind::BlockDevice,
            libc::S_IFCHR => Kind::CharacterDevice,
            _ => Kind::File,
        }
    }
}

/// The entries of a directory in the system's order, without `.` and `..`.
pub struct Listing {
    names: Vec<u8>,
    /// Where each name ends, and the kind if the directory records it.
    entries: Vec<(usize, Option<Kind>)>,
    handle: Option<OwnedFd>,
}

impl Listing {
    /// An empty path is the working directory.
    pub fn read(path: &[u8]) -> io::Result<Self> {
        Self::read_as(path, cfg!(target_os = "macos"))
    }

    /// On macOS, where either form of a name opens the file, zsh `composes` it: a typed `café*` finds `cafe\u{301}`.
    #[inline]
    fn read_as(path: &[u8], composes: bool) -> io::Result<Self> {
        // Where nothing may be looked up, not even `.`, zsh knows the names but not their kinds.
        let dot: &[u8] = if path.is_empty() || path.ends_with(b"/") { b"." } else { b"/." };
        let (handle, is_searchable) = match open(&[path, dot].concat()) {
            Err(Errno::EACCES) => (open(path)?, false),
            handle => (handle?, true),
        };
        let (mut names, mut entries) = (Vec::with_capacity(512), Vec::with_capacity(32));
        platform::each_entry(&handle, |name, kind| {
            if is_real(name) {
                let composed = if composes { composed(name) } else { None };
                names.extend_from_slice(composed.as_ref().map_or(name, String::as_bytes));
                entries.push((names.len(), kind.filter(|_| is_searchable)));
            }
            true
        });
        Ok(Self { names, entries, handle: Some(handle) })
    }

    /// Gives up the descriptor. The entries stay.
    pub fn close(&mut self) {
        self.handle = None;
    }

    /// Tells whether the directory is open afterwards.
    pub fn reopen(&mut self, path: &[u8]) -> bool {
        self.handle = self.handle.take().or_else(|| open(path).ok());
        self.handle.is_some()
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn entry(&self, index: usize) -> (&[u8], Option<Kind>) {
        let (end, kind) = self.entries[index];
        (&self.names[index.checked_sub(1).map_or(0, |before| self.entries[before].0)..end], kind)
    }

    pub fn entries(&self) -> impl Iterator<Item = (&[u8], Option<Kind>)> {
        let mut start = 0;
        self.entries
            .iter()
            .map(move |&(end, kind)| (&self.names[std::mem::replace(&mut start, end)..end], kind))
    }

    /// The status of the entry that `path` ends in. While the directory is open, only the name is looked up.
    pub fn status(&self, path: &[u8], follow_link: bool) -> io::Result<Status> {
        let Some(handle) = &self.handle else { return Status::of_deep(path, follow_link) };
        let name = path.rsplit(|&byte| byte == b'/').next().unwrap_or(path);
        Ok(stat::fstatat(handle, name, link_flags(follow_link))?.into())
    }
}

pub fn has_entries(directory: &[u8]) -> bool {
    let mut has_any = false;
    if let Ok(handle) = open(directory) {
        platform::each_entry(&handle, |name, _| {
            has_any = is_real(name);
            !has_any
        });
    }
    has_any
}

fn open(path: &[u8]) -> nix::Result<OwnedFd> {
    reach(if path.is_empty() { b"." } else { path }, open_in)
}

fn open_in(directory: BorrowedFd, path: &[u8]) -> nix::Result<OwnedFd> {
    let flags = OFlag::O_RDONLY | OFlag::O_DIRECTORY | OFlag::O_CLOEXEC | OFlag::O_NONBLOCK;
    fcntl::openat(directory, path, flags, Mode::empty())
}

/// Makes `call` on `path`. If that is too long, it gets the end of it, and the directory where that starts.
fn reach<T>(mut path: &[u8], call: impl Fn(BorrowedFd, &[u8]) -> nix::Result<T>) -> nix::Result<T> {
    match call(AT_FDCWD, path) {
        Err(Errno::ENAMETOOLONG) if path.len() > SHORT_PATH => {}
        result => return result,
    }
    let mut reached: Option<OwnedFd> = None;
    loop {
        let directory = reached.as_ref().map_or(AT_FDCWD, AsFd::as_fd);
        let Some(window) = path.get(..SHORT_PATH) else { return call(directory, path) };
        let is_cut = |pair: &[u8]| pair[0] == b'/' && pair[1] != b'/';
        let (step, rest) = path.split_at(1 + window.windows(2).rposition(is_cut).ok_or(Errno::ENAMETOOLONG)?);
        (reached, path) = (Some(open_in(directory, step)?), rest);
    }
}

fn link_flags(follow_link: bool) -> AtFlags {
    if follow_link { AtFlags::empty() } else { AtFlags::AT_SYMLINK_NOFOLLOW }
}

/// Nothing if the name stays as it is. The characters that macOS never decomposes, such as the ohm sign, are left alone.
fn composed(name: &[u8]) -> Option<String> {
    let is_exempt = |it: char| matches!(it, '\u{2000}'..='\u{2fff}' | '\u{f900}'..='\u{faff}' | '\u{2f800}'..='\u{2faff}');
    let text = str::from_utf8(name).ok().filter(|text| !text.is_ascii())?;
    let pieces = text.split_inclusive(is_exempt).flat_map(|piece| {
        let ordinary = piece.trim_end_matches(is_exempt);
        ordinary.nfc().chain(piece[ordinary.len()..].chars())
    });
    Some(pieces.collect())
}

fn is_real(name: &[u8]) -> bool {
    !matches!(name, b"." | b"..")
}

#[cfg(test)]
mod tests {
    use std::os::unix::ffi::OsStrExt;

    use super::*;

    #[test]
    fn names_are_composed_as_on_macos() {
        for (stored, read) in
            [("cafe\u{301}.txt", "café.txt"), ("\u{2126}o\u{308}", "\u{2126}ö"), ("plain", "plain")]
        {
            let directory = tempfile::tempdir().unwrap();
            std::fs::write(directory.path().join(stored), "").unwrap();
            let listing = Listing::read_as(directory.path().as_os_str().as_bytes(), true).unwrap();
            assert_eq!((listing.count(), listing.entry(0).0), (1, read.as_bytes()));
        }
        assert_eq!(composed(b"e\xcc\x81\xff"), None);
    }
}
