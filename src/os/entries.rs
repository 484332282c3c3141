//! Making, moving, removing and changing the entries of directories, for zsh/files.

use std::{
    fs::{self, DirBuilder},
    io,
    os::{
        fd::{AsFd, BorrowedFd, OwnedFd},
        unix::fs::DirBuilderExt,
    },
    path::Path,
    rc::Rc,
};

use bstr::{BString, ByteSlice};
use nix::{
    dir::Dir,
    fcntl::{AT_FDCWD, AtFlags, OFlag, openat},
    sys::stat::{self, FchmodatFlags, Mode},
    unistd::{self, AccessFlags, UnlinkatFlags},
};

use super::{descriptor::before_nul, files, gate, resources};

fn path(bytes: &[u8]) -> &Path {
    files::path(before_nul(bytes))
}

/// With exactly these permissions, whatever the umask.
pub fn make_directory(directory: &[u8], permissions: u32) -> io::Result<()> {
    gate::pass()?;
    let mask = resources::creation_mask();
    resources::set_creation_mask(0);
    let made = DirBuilder::new().mode(permissions).create(path(directory));
    resources::set_creation_mask(mask);
    made
}

pub fn rename(old: &[u8], new: &[u8]) -> io::Result<()> {
    gate::pass()?;
    fs::rename(path(old), path(new))
}

pub fn link(old: &[u8], new: &[u8]) -> io::Result<()> {
    gate::pass()?;
    fs::hard_link(path(old), path(new))
}

pub fn link_symbolically(target: &[u8], new: &[u8]) -> io::Result<()> {
    gate::pass()?;
    std::os::unix::fs::symlink(path(target), path(new))
}

pub fn write_file(file: &[u8], contents: &[u8]) -> io::Result<()> {
    gate::pass()?;
    fs::write(path(file), contents)
}

pub fn flush_disks() -> io::Result<()> {
    gate::pass()?;
    // SAFETY: sync takes no arguments and touches no memory.
    unsafe { libc::sync() };
    Ok(())
}

/// A name in a directory that is held open, so that moving or relinking what is above it leads nowhere else.
pub struct Entry {
    /// Nothing for the working directory.
    parent: Option<Rc<OwnedFd>>,
    name: BString,
    /// For messages.
    pub path: BString,
}

pub struct Status {
    pub is_directory: bool,
    pub is_link: bool,
    pub permissions: u32,
}

impl Entry {
    pub fn at(path: &[u8]) -> Self {
        Self { parent: None, name: path.into(), path: path.into() }
    }

    /// Fails if a symbolic link is on the way.
    pub fn without_links(path: &[u8]) -> io::Result<Self> {
        let mut names = path.split_str("/").filter(|name| !name.is_empty());
        let first = if path.starts_with(b"/") { b"/" } else { names.next().unwrap_or_default() };
        names.try_fold(Self { path: path.into(), ..Self::at(first) }, |above, name| {
            Ok(Self { parent: Some(above.open()?), name: name.into(), path: above.path })
        })
    }

    fn parent(&self) -> BorrowedFd<'_> {
        self.parent.as_ref().map_or(AT_FDCWD, |parent| parent.as_fd())
    }

    fn open(&self) -> io::Result<Rc<OwnedFd>> {
        let flags = OFlag::O_RDONLY | OFlag::O_DIRECTORY | OFlag::O_NOFOLLOW | OFlag::O_CLOEXEC;
        Ok(openat(self.parent(), path(&self.name), flags, Mode::empty())?.into())
    }

    /// Of a symbolic link itself.
    pub fn status(&self) -> io::Result<Status> {
        let mode = stat::fstatat(self.parent(), path(&self.name), AtFlags::AT_SYMLINK_NOFOLLOW)?.st_mode;
        let (kind, permissions) = (mode & libc::S_IFMT, (mode & 0o7777) as _);
        Ok(Status { is_directory: kind == libc::S_IFDIR, is_link: kind == libc::S_IFLNK, permissions })
    }

    pub fn is_writable(&self) -> bool {
        unistd::faccessat(self.parent(), path(&self.name), AccessFlags::W_OK, AtFlags::empty()).is_ok()
    }

    pub fn children(&self) -> io::Result<Vec<Self>> {
        let (parent, mut children) = (self.open()?, Vec::new());
        for found in Dir::from_fd(parent.try_clone()?)? {
            let name = BString::from(found?.file_name().to_bytes());
            if name != "." && name != ".." {
                let path = bstr::join("/", [&self.path, &name]).into();
                children.push(Self { parent: Some(Rc::clone(&parent)), name, path });
            }
        }
        Ok(children)
    }

    pub fn unlink(&self) -> io::Result<()> {
        gate::pass()?;
        Ok(unistd::unlinkat(self.parent(), path(&self.name), UnlinkatFlags::NoRemoveDir)?)
    }

    pub fn remove_directory(&self) -> io::Result<()> {
        gate::pass()?;
        Ok(unistd::unlinkat(self.parent(), path(&self.name), UnlinkatFlags::RemoveDir)?)
    }

    pub fn set_permissions(&self, permissions: u32) -> io::Result<()> {
        gate::pass()?;
        let mode = Mode::from_bits_truncate(permissions as _);
        Ok(stat::fchmodat(self.parent(), path(&self.name), mode, FchmodatFlags::FollowSymlink)?)
    }

    pub fn set_owner(&self, user: Option<u32>, group: Option<u32>, follows_link: bool) -> io::Result<()> {
        gate::pass()?;
        let flags = if follows_link { AtFlags::empty() } else { AtFlags::AT_SYMLINK_NOFOLLOW };
        Ok(unistd::fchownat(
            self.parent(),
            path(&self.name),
            user.map(Into::into),
            group.map(Into::into),
            flags,
        )?)
    }
}
