//! A private directory of made-up files, which is removed afterwards: by the next one, if its owner was killed.

use std::{
    env,
    fs::{self, File, Permissions},
    io::{self, Write},
    os::unix::fs::{MetadataExt, PermissionsExt, symlink},
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use nix::{
    fcntl::AT_FDCWD,
    sys::{
        stat::{UtimensatFlags, utimensat},
        time::TimeSpec,
    },
};

use super::{gate, users};

const PREFIX: &str = "zstep-lesson-";
/// Made once the directory is locked, so a directory with this file and no lock has been abandoned.
const MARKER: &str = "made-by-zstep";
const PRIVATE: u32 = 0o700;

#[derive(Clone, Debug)]
pub struct Node {
    /// Relative, without `..`.
    pub path: String,
    pub content: Content,
    pub age: Option<Duration>,
    pub mode: Option<u32>,
}

#[derive(Clone, Debug)]
pub enum Content {
    Text(String),
    Zeros(u64),
    Directory,
    Link(String),
}

pub struct Directory {
    path: PathBuf,
    _lock: File,
}

impl Directory {
    pub fn create() -> io::Result<Self> {
        gate::pass()?;
        let parent = env::temp_dir().canonicalize()?;
        sweep(&parent);
        let mut builder = tempfile::Builder::new();
        let made = builder.prefix(PREFIX).permissions(Permissions::from_mode(PRIVATE)).tempdir_in(parent)?;
        let lock = File::open(made.path())?;
        // Where the file system has no locks, there is no marker either, and so no sweep.
        if lock.lock().is_ok() {
            File::create_new(made.path().join(MARKER))?;
        }
        Ok(Self { path: made.keep(), _lock: lock })
    }

    /// Makes the subdirectory `name` with `nodes` in it, and gives its path.
    pub fn furnish(&self, name: &str, nodes: &[&Node]) -> io::Result<PathBuf> {
        gate::pass()?;
        let (root, now) = (self.path.join(name), SystemTime::now());
        make_directories(&root)?;
        // With every directory in place before any link, nothing is made through a link, even where
        // the file system takes `A` and `a` for one name.
        nodes.iter().try_for_each(|node| root.join(&node.path).parent().map_or(Ok(()), make_directories))?;
        nodes.iter().try_for_each(|node| node.make(&root.join(&node.path)))?;
        let mut deepest_first = nodes.to_vec();
        deepest_first.sort_by(|left, right| right.path.cmp(&left.path));
        deepest_first.iter().try_for_each(|node| node.finish(&root.join(&node.path), now))?;
        Ok(root)
    }
}

impl Drop for Directory {
    fn drop(&mut self) {
        let _ = remove(&self.path);
    }
}

impl Node {
    fn make(&self, path: &Path) -> io::Result<()> {
        match &self.content {
            Content::Text(text) => File::create_new(path)?.write_all(text.as_bytes()),
            Content::Zeros(size) => File::create_new(path)?.set_len(*size),
            Content::Directory => make_directories(path),
            Content::Link(target) => symlink(target, path),
        }
    }

    fn finish(&self, path: &Path, now: SystemTime) -> io::Result<()> {
        let since_epoch = now.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        let time = TimeSpec::from(since_epoch.saturating_sub(self.age.unwrap_or_default()));
        utimensat(AT_FDCWD, path, &time, &time, UtimensatFlags::NoFollowSymlink)?;
        let usual = match self.content {
            Content::Link(_) => return Ok(()),
            Content::Directory => 0o755,
            Content::Text(_) | Content::Zeros(_) => 0o644,
        };
        fs::set_permissions(path, Permissions::from_mode(self.mode.unwrap_or(usual)))
    }
}

/// Their mode is the same whatever the umask.
fn make_directories(path: &Path) -> io::Result<()> {
    if fs::symlink_metadata(path).is_ok_and(|found| found.is_dir()) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), make_directories)?;
    fs::create_dir(path)?;
    fs::set_permissions(path, Permissions::from_mode(0o755))
}

fn sweep(parent: &Path) {
    let entries = fs::read_dir(parent).into_iter().flatten().flatten();
    for entry in entries.filter(|entry| entry.file_name().as_encoded_bytes().starts_with(PREFIX.as_bytes())) {
        let path = entry.path();
        let is_own =
            entry.metadata().is_ok_and(|found| found.is_dir() && found.uid() == users::effective_user());
        if is_own && path.join(MARKER).exists() && File::open(&path).is_ok_and(|lock| lock.try_lock().is_ok())
        {
            let _ = remove(&path);
        }
    }
}

fn remove(directory: &Path) -> io::Result<()> {
    gate::pass()?;
    open_up(directory)?;
    fs::remove_dir_all(directory)
}

/// A directory that was declared with a mode such as 000 could not be emptied. Links are not followed.
fn open_up(directory: &Path) -> io::Result<()> {
    fs::set_permissions(directory, Permissions::from_mode(PRIVATE))?;
    let is_directory = |entry: &fs::DirEntry| entry.file_type().is_ok_and(|kind| kind.is_dir());
    let below: Vec<_> =
        fs::read_dir(directory)?.flatten().filter(is_directory).map(|entry| entry.path()).collect();
    below.iter().try_for_each(|path| open_up(path))
}
