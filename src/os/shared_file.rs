//! Changing a file that other shells change too, so that a failure at any point loses nothing of it.
//!
//! zsh locks its history either with a link named `file.LOCK` or with `fcntl`. Both are taken here, since the
//! other shells need not have the options of this one.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, Read, Seek, Write},
    os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, fchown, symlink},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use nix::{
    errno::Errno,
    fcntl::{FcntlArg, fcntl},
};

use super::{files, gate, users};

/// A lock of this age was left by a shell that died.
const STALE: Duration = Duration::from_secs(10);
const PATIENCE: Duration = Duration::from_secs(12);
const PAUSE: Duration = Duration::from_millis(20);

/// A regular file, which stays locked until this is dropped.
pub struct SharedFile {
    file: File,
    path: PathBuf,
    _link: Option<LockLink>,
}

struct LockLink(PathBuf);

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Repeats `attempt` until it gives something.
fn patiently<T>(mut attempt: impl FnMut() -> io::Result<Option<T>>) -> io::Result<T> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        match attempt()? {
            Some(result) => return Ok(result),
            None => std::thread::sleep(PAUSE),
        }
    }
    Err(Errno::EAGAIN.into())
}

impl LockLink {
    /// Nothing where no link can be made, as in a directory that is not writable.
    fn take(file: &Path) -> io::Result<Option<Self>> {
        let path = with_suffix(file, ".LOCK");
        let holder = format!("/pid-{}/host-{}", std::process::id(), users::host_name());
        patiently(|| match symlink(&holder, &path) {
            Ok(()) => Ok(Some(Some(Self(path.clone())))),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                let made = fs::symlink_metadata(&path).and_then(|found| found.modified());
                if made.is_ok_and(|made| made.elapsed().is_ok_and(|age| age > STALE)) {
                    let _ = fs::remove_file(&path);
                }
                Ok(None)
            }
            Err(_) => Ok(Some(None)),
        })
    }
}

impl Drop for LockLink {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

/// False if another process holds the lock. A file system without locks has none to hold.
fn try_lock(file: &File) -> bool {
    // SAFETY: `flock` holds only integers. Zeros stand for the whole file.
    let mut request: libc::flock = unsafe { std::mem::zeroed() };
    request.l_type = libc::F_WRLCK as _;
    !matches!(fcntl(file, FcntlArg::F_SETLK(&request)), Err(Errno::EAGAIN | Errno::EACCES | Errno::EINTR))
}

impl SharedFile {
    /// If the file is new, only this user can read it.
    pub fn lock(path: &[u8]) -> io::Result<Self> {
        gate::pass()?;
        let path = files::path(path);
        let link = LockLink::take(path)?;
        let file = patiently(|| {
            let file = OpenOptions::new()
                .read(true)
                .write(true)
                .create(true)
                .truncate(false)
                .mode(0o600)
                .open(path)?;
            let opened = file.metadata()?.ino();
            // The last holder of the lock may have put another file in its place.
            let is_current = || fs::metadata(path).is_ok_and(|named| named.ino() == opened);
            Ok((try_lock(&file) && is_current()).then_some(file))
        })?;
        Ok(Self { file, path: path.into(), _link: link })
    }

    pub fn length(&self) -> io::Result<u64> {
        Ok(self.file.metadata()?.len())
    }

    /// All of it, and never a part.
    pub fn contents(&mut self) -> io::Result<Vec<u8>> {
        let mut contents = Vec::new();
        self.file.rewind()?;
        self.file.read_to_end(&mut contents)?;
        Ok(contents)
    }

    /// Adds all of `lines` or none, after ending a last line that has no newline.
    pub fn append(&mut self, lines: &[u8]) -> io::Result<()> {
        if lines.is_empty() {
            return Ok(());
        }
        let (length, mut last) = (self.file.seek(io::SeekFrom::End(0))?, [b'\n']);
        if let Some(offset) = length.checked_sub(1) {
            self.file.read_exact_at(&mut last, offset)?;
        }
        let ending: &[u8] = if last == [b'\n'] { b"" } else { b"\n" };
        self.file.write_all(&[ending, lines].concat()).inspect_err(|_| _ = self.file.set_len(length))
    }

    /// Writes `file.new` to the disk, and only then renames it. A symbolic link to the file stays one.
    pub fn replace_by_copy(self, contents: &[u8]) -> io::Result<()> {
        let (real, old) = (fs::canonicalize(&self.path)?, self.file.metadata()?);
        let copy_path = with_suffix(&real, ".new");
        let _ = fs::remove_file(&copy_path);
        let mut copy = OpenOptions::new().write(true).create_new(true).mode(0o600).open(&copy_path)?;
        let mut finish = || {
            fchown(&copy, Some(old.uid()), None)?;
            // A group that this user is not in cannot be kept.
            let _ = fchown(&copy, None, Some(old.gid()));
            copy.set_permissions(old.permissions())?;
            copy.write_all(contents)?;
            copy.sync_all()?;
            fs::rename(&copy_path, &real)
        };
        finish().inspect_err(|_| _ = fs::remove_file(&copy_path))
    }

    pub fn replace_in_place(self, contents: &[u8]) -> io::Result<()> {
        self.file.write_all_at(contents, 0)?;
        self.file.set_len(contents.len() as u64)
    }
}
