//! Reading directories and the status of their entries, with as few calls and allocations as a glob can.

use std::{ffi::CStr, io};

use nix::{
    dir::{Dir, Type},
    fcntl::{AtFlags, OFlag},
    sys::stat::{self, FileStat, Mode},
};
use serde::{Deserialize, Serialize};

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
    handle: Option<Dir>,
}

impl Listing {
    /// An empty path is the working directory.
    pub fn read(path: &[u8]) -> io::Result<Self> {
        let mut handle = open(path)?;
        // Where nothing may be looked up, zsh knows the names but not their kinds.
        let is_searchable = stat::fstatat(&handle, ".", AtFlags::empty()).is_ok();
        let (mut names, mut entries) = (Vec::new(), Vec::new());
        for entry in handle.iter().map_while(Result::ok).filter(|entry| is_real(entry.file_name())) {
            names.extend_from_slice(entry.file_name().to_bytes());
            entries.push((names.len(), entry.file_type().filter(|_| is_searchable).map(kind_of)));
        }
        Ok(Self { names, entries, handle: Some(handle) })
    }

    /// Gives up the descriptor. The entries stay.
    pub fn close(&mut self) {
        self.handle = None;
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn entries(&self) -> impl Iterator<Item = (&[u8], Option<Kind>)> {
        let mut start = 0;
        self.entries
            .iter()
            .map(move |&(end, kind)| (&self.names[std::mem::replace(&mut start, end)..end], kind))
    }

    /// The status of the entry that `path` ends in. While the directory is open, only the name is looked up.
    pub fn status(&self, path: &[u8], follow_link: bool) -> io::Result<Status> {
        let Some(handle) = &self.handle else { return Status::of(path, follow_link) };
        let name = memchr::memrchr(b'/', path).map_or(path, |slash| &path[slash + 1..]);
        let flags = if follow_link { AtFlags::empty() } else { AtFlags::AT_SYMLINK_NOFOLLOW };
        Ok(stat::fstatat(handle, name, flags)?.into())
    }
}

pub fn has_entries(directory: &[u8]) -> bool {
    open(directory)
        .is_ok_and(|mut handle| handle.iter().map_while(Result::ok).any(|entry| is_real(entry.file_name())))
}

fn open(path: &[u8]) -> nix::Result<Dir> {
    let flags = OFlag::O_RDONLY | OFlag::O_DIRECTORY | OFlag::O_CLOEXEC | OFlag::O_NONBLOCK;
    Dir::open(if path.is_empty() { &b"."[..] } else { path }, flags, Mode::empty())
}

fn is_real(name: &CStr) -> bool {
    !matches!(name.to_bytes(), b"." | b"..")
}

fn kind_of(recorded: Type) -> Kind {
    match recorded {
        Type::File => Kind::File,
        Type::Directory => Kind::Directory,
        Type::Symlink => Kind::Link,
        Type::Fifo => Kind::Pipe,
        Type::Socket => Kind::Socket,
        Type::BlockDevice => Kind::BlockDevice,
        Type::CharacterDevice => Kind::CharacterDevice,
    }
}
