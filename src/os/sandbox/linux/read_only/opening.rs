//! Opening files for the processes of a read-only trial.
//!
//! Neither Landlock nor a filter can tell a FIFO from a file, and reading one takes data from its real reader.
//! So the first process finds the file without opening it, looks at what it is, and opens that very file.

use std::{
    ffi::OsStr,
    io,
    os::{
        fd::{AsRawFd, OwnedFd},
        unix::ffi::{OsStrExt, OsStringExt},
    },
};

use nix::{
    errno::Errno,
    fcntl::{FcntlArg, OFlag, fcntl, open, openat, readlinkat},
    sys::{
        memfd::{MFdFlags, memfd_create},
        stat::{FileStat, Mode, fstat, makedev},
        statfs::{DEBUGFS_MAGIC, PROC_SUPER_MAGIC, TRACEFS_MAGIC, fstatfs},
    },
    unistd::pipe,
};

use crate::os::{
    process,
    sandbox::{
        Obstacle,
        linux::listener::{Call, Opening, Reply},
    },
};

/// The harmless ones, with their minor numbers among the memory devices.
pub const DEVICES: [(&str, u64); 5] =
    [("/dev/null", 3), ("/dev/zero", 5), ("/dev/full", 7), ("/dev/random", 8), ("/dev/urandom", 9)];
const MEMORY_DEVICES: u64 = 1;
/// As many as the kernel follows.
const MOST_LINKS: usize = 40;
const PROC_ROOT_INODE: u64 = 1;

pub struct Opener {
    /// The file systems of pipes and of files in memory. These have no path but through `/proc`, where Landlock
    /// shows only the trial's own.
    nameless: [u64; 2],
}

impl Opener {
    pub fn new() -> io::Result<Self> {
        let samples = [fstat(pipe()?.0)?, fstat(memfd_create(c"zstep", MFdFlags::empty())?)?];
        Ok(Self { nameless: samples.map(|sample| sample.st_dev) })
    }

    pub fn open(&self, call: &Call) -> Reply {
        let Some(opening) = call.opening() else { return Reply::Refuse(Obstacle::OtherCall, Errno::EACCES) };
        if call.is_greeting_of_bash(&opening) {
            return Reply::Done(Err(Errno::ENXIO));
        }
        let flags = OFlag::from_bits_retain(opening.flags);
        let write = if opening.path.ends_with(b".lock") { Obstacle::Lock } else { Obstacle::Write };
        let result = match find(call, &opening) {
            Err(Errno::ENOENT) if flags.contains(OFlag::O_CREAT) => {
                return Reply::Refuse(write, Errno::EROFS);
            }
            Ok(_) if flags.contains(OFlag::O_CREAT | OFlag::O_EXCL) => Err(Errno::EEXIST),
            Ok((place, file)) => match self.obstacle(&place, &file, flags) {
                Some(Obstacle::Write) => return Reply::Refuse(write, Errno::EROFS),
                Some(obstacle) => return Reply::Refuse(obstacle, Errno::EACCES),
                None => reopen(&place, flags),
            },
            Err(error) => Err(error),
        };
        match result {
            Ok(file) => Reply::Opened { file, closes_on_exec: flags.contains(OFlag::O_CLOEXEC) },
            // Landlock hides the environment, memory and descriptors of other processes.
            Err(Errno::EACCES) if opening.path.starts_with(b"/proc/") => {
                Reply::Refuse(Obstacle::Process, Errno::EACCES)
            }
            Err(error) => Reply::Done(Err(error)),
        }
    }

    fn obstacle(&self, place: &OwnedFd, file: &FileStat, flags: OFlag) -> Option<Obstacle> {
        let is_harmless = |&(_, minor): &(_, _)| file.st_rdev == makedev(MEMORY_DEVICES, minor);
        // Some files of these hand out each byte only once.
        let is_queue = || {
            fstatfs(place)
                .is_ok_and(|system| [TRACEFS_MAGIC, DEBUGFS_MAGIC].contains(&system.filesystem_type()))
        };
        match file.st_mode & libc::S_IFMT {
            _ if self.nameless.contains(&file.st_dev) => None,
            libc::S_IFCHR if DEVICES.iter().any(is_harmless) => None,
            libc::S_IFREG | libc::S_IFDIR if flags.intersects(OFlag::O_ACCMODE | OFlag::O_TRUNC) => {
                Some(Obstacle::Write)
            }
            libc::S_IFREG if is_queue() => Some(Obstacle::Device),
            libc::S_IFREG | libc::S_IFDIR | libc::S_IFLNK => None,
            _ => Some(Obstacle::Device),
        }
    }
}

/// Never waits, as for the holder of a lease, since the caps are not watched meanwhile.
fn reopen(place: &OwnedFd, flags: OFlag) -> nix::Result<OwnedFd> {
    let path = format!("/proc/self/fd/{}", place.as_raw_fd());
    let file =
        open(path.as_str(), (flags - OFlag::O_NOFOLLOW - OFlag::O_CREAT) | OFlag::O_NONBLOCK, Mode::empty())?;
    fcntl(&file, FcntlArg::F_SETFL(flags - OFlag::O_ASYNC))?;
    Ok(file)
}

/// Follows the path a name at a time, since `/proc/self`, and so `/dev/stdin`, must lead to the caller.
fn find(call: &Call, opening: &Opening) -> nix::Result<(OwnedFd, FileStat)> {
    match opening.path.len() {
        0 => return Err(Errno::ENOENT),
        length if length >= libc::PATH_MAX as usize => return Err(Errno::ENAMETOOLONG),
        _ => {}
    }
    let start = if opening.path.starts_with(b"/") { "/".as_ref() } else { opening.start.as_path() };
    let mut place = open(start, OFlag::O_PATH, Mode::empty())?;
    let (mut names, mut links) = (Vec::from_iter(names_from_last(&opening.path)), 0);
    while let Some(name) = names.pop() {
        if name == process::own_id().to_string().as_bytes() && is_in_proc(&place) {
            return Err(Errno::EACCES);
        }
        let next =
            openat(&place, OsStr::from_bytes(&name), OFlag::O_PATH | OFlag::O_NOFOLLOW, Mode::empty())?;
        let is_link = fstat(&next)?.st_mode & libc::S_IFMT == libc::S_IFLNK;
        if !is_link || (names.is_empty() && opening.flags & libc::O_NOFOLLOW != 0) {
            place = next;
            continue;
        }
        links += 1;
        match target_of(call, &place, &name)? {
            _ if links > MOST_LINKS => return Err(Errno::ELOOP),
            Some(target) => names.extend(names_from_last(&target)),
            None => place = openat(&place, OsStr::from_bytes(&name), OFlag::O_PATH, Mode::empty())?,
        }
    }
    let file = fstat(&place)?;
    Ok((place, file))
}

/// A first slash is a name of its own. A last one becomes `.`, which only a directory has.
fn names_from_last(path: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let names = path.rsplit(|&byte| byte == b'/').filter(|name| !name.is_empty()).map(<[u8]>::to_vec);
    let (last, first) =
        (path.ends_with(b"/").then(|| b".".to_vec()), path.starts_with(b"/").then(|| b"/".to_vec()));
    last.into_iter().chain(names).chain(first)
}

/// Nothing for a link to a process's open file or directory, which only the kernel can follow.
fn target_of(call: &Call, directory: &OwnedFd, name: &[u8]) -> nix::Result<Option<Vec<u8>>> {
    let process = || call.process().ok_or(Errno::ESRCH);
    Ok(match (is_in_proc(directory), name) {
        (true, b"self") => Some(process()?.to_string().into()),
        (true, b"thread-self") => Some(format!("{}/task/{}", process()?, call.thread).into()),
        (true, _) if fstat(directory)?.st_ino != PROC_ROOT_INODE => None,
        _ => Some(readlinkat(directory, OsStr::from_bytes(name))?.into_vec()),
    })
}

fn is_in_proc(place: &OwnedFd) -> bool {
    fstatfs(place).is_ok_and(|system| system.filesystem_type() == PROC_SUPER_MAGIC)
}
