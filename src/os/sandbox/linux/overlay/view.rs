//! Building the file system that a trial sees.
//!
//! The supervisor's root becomes a tmpfs that holds everything: the real tree, read-only, in [`OLD`]; the upper
//! layers; and the view in [`NEW`]. The kernel will not overlay a directory that has mounts below it, so
//! those, `/` first of all, are imitated in [`SKELETON`], which is the lower layer of the view's root. Every
//! other directory in them gets an overlay of its own.
//!
//! Seen through an overlay, a socket has no listener, a FIFO is a different pipe, and a device does not open.

use std::{
    env,
    fs::{self, File, Metadata, Permissions},
    io,
    os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, lchown, symlink},
    path::{Path, PathBuf},
};

use nix::{
    errno::Errno,
    fcntl::AT_FDCWD,
    sys::{
        stat::{Mode, SFlag, UtimensatFlags, mknod, utimensat},
        statvfs::statvfs,
        time::TimeSpec,
    },
    unistd::{AccessFlags, access, pivot_root},
};

use super::{
    KERNEL,
    mounts::{self, NO_DEVICES, READ_ONLY},
    namespaces::Identities,
    plan::{self, MountTable},
};
use crate::{
    budgets::trial::DISK,
    os::sandbox::{Access, Layer, OrRefuse, Refusal, View},
};

pub const NEW: &str = "/new";
const OLD: &str = "/old";
const SKELETON: &str = "/skeleton";
/// An empty file, which hides a socket or a FIFO.
const COVER: &str = "/cover";

const FILES: u64 = 500_000;
/// Larger files in the skeleton are bound read-only instead of copied, and so are all past the total.
const COPIED_FILE: u64 = 1 << 20;
const COPIED_TOTAL: u64 = 32 << 20;
/// How many entries of read-only directories are searched for sockets and FIFOs.
const SEARCHED: usize = 200_000;
/// Without a controlling terminal, `tty` does not open.
const DEVICES: [&str; 6] = ["null", "zero", "full", "random", "urandom", "tty"];

struct Builder<'a> {
    identities: Identities,
    table: MountTable,
    places: &'a [PathBuf],
    /// What the skeleton has only an empty place for.
    to_overlay: Vec<PathBuf>,
    to_bind: Vec<PathBuf>,
    /// Overlays tried so far, which numbers their directories.
    attempts: usize,
    copied: u64,
    searched: usize,
    view: View,
}

pub fn build(identities: Identities, places: &[PathBuf]) -> Result<View, Refusal> {
    let table = MountTable::read().or_refuse("list the mounts", "Mount /proc.")?;
    move_to_stage().or_refuse("make a file system in memory the root", KERNEL)?;
    let view = View { lacks_marks: !mounts::can_hold_marks(Path::new("/")), ..View::default() };
    let (to_overlay, to_bind) = Default::default();
    let mut builder =
        Builder { identities, table, places, to_overlay, to_bind, attempts: 0, copied: 0, searched: 0, view };
    let root = Path::new("/");
    builder.imitate(root).or_refuse("imitate the directories that hold mounts", KERNEL)?;
    builder.overlay(root, SKELETON.into()).or_refuse("mount an overlay", KERNEL)?;
    builder.add_system().or_refuse("provide /dev and /sys", KERNEL)?;
    for path in std::mem::take(&mut builder.to_overlay) {
        if builder.overlay_real(&path).is_err() {
            builder.to_bind.push(path);
        }
    }
    for path in std::mem::take(&mut builder.to_bind) {
        let action = format!("show {path:?}, which takes no overlay, safely read-only");
        builder.bind(&path).or_refuse(&action, "Unmount it, or try the line on another machine.")?;
    }
    Ok(builder.view)
}

pub fn is_full() -> bool {
    statvfs("/").is_ok_and(|room| room.blocks_free() == 0 || room.files_free() == 0)
}

fn move_to_stage() -> io::Result<()> {
    // Any directory would do: what the mount hides is back in sight once it has become the root.
    let stage = Path::new("/proc");
    mounts::fresh("tmpfs", stage, &format!("size={},nr_inodes={FILES}", DISK.get()))?;
    let old = below(stage, Path::new(OLD));
    fs::create_dir(&old)?;
    pivot_root(stage, &old)?;
    env::set_current_dir("/")?;
    mounts::restrict(Path::new(OLD), READ_ONLY)?;
    File::create(COVER)?;
    fs::create_dir(NEW)
}

fn below(root: impl AsRef<Path>, path: &Path) -> PathBuf {
    root.as_ref().components().chain(path.components().skip(1)).collect()
}

/// Whether the real file allows it. The real tree is read-only here, which is checked after the permissions.
fn allows(path: &Path, wanted: AccessFlags) -> bool {
    matches!(access(&below(OLD, path), wanted), Ok(()) | Err(Errno::EROFS))
}

impl Builder<'_> {
    /// Puts something for `path` in the skeleton.
    fn imitate(&mut self, path: &Path) -> io::Result<()> {
        let (real, copy) = (below(OLD, path), below(SKELETON, path));
        // It has just been removed, or is another user's FUSE mount.
        let Ok(file) = real.symlink_metadata() else { return Ok(()) };
        let kind = file.file_type();
        if kind.is_dir() {
            fs::create_dir(&copy)?;
            self.imitate_contents(path)?;
        } else if kind.is_symlink() {
            return real.read_link().map_or(Ok(()), |target| symlink(target, copy));
        } else if kind.is_fifo() || kind.is_socket() {
            mknod(&copy, SFlag::from_bits_truncate(file.mode() & libc::S_IFMT), Mode::empty(), 0)?;
        } else if !self.copy_if_small(path, &file) {
            File::create(&copy)?;
            self.to_bind.push(path.into());
        }
        self.dress(&copy, path, &file)
    }

    fn imitate_contents(&mut self, directory: &Path) -> io::Result<()> {
        let is_special = ["/proc", "/sys", "/dev"].iter().any(|special| directory == Path::new(special));
        if is_special || !allows(directory, AccessFlags::X_OK) {
            return Ok(());
        }
        let mut names = self.table.leading_from(directory);
        if names.is_empty() {
            self.to_overlay.push(directory.into());
            return Ok(());
        }
        // These are known even if the directory cannot be listed.
        names.extend(plan::next_names(self.places, directory));
        names.extend(
            fs::read_dir(below(OLD, directory))
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| entry.file_name()),
        );
        names.iter().try_for_each(|name| self.imitate(&directory.join(name)))
    }

    fn copy_if_small(&mut self, path: &Path, file: &Metadata) -> bool {
        let is_small = file.len() <= COPIED_FILE && self.copied + file.len() <= COPIED_TOTAL;
        if !file.is_file() || !is_small || self.table.holding(path).is_plain {
            return false;
        }
        self.copied += file.len();
        let copy = |mut real| io::copy(&mut real, &mut File::create(below(SKELETON, path))?);
        File::open(below(OLD, path)).and_then(copy).is_ok()
    }

    /// Gives `copy` the owner, mode and times of the real file. If it has to stay this user's, it allows
    /// its owner only what the real one allows this user.
    fn dress(&self, copy: &Path, path: &Path, real: &Metadata) -> io::Result<()> {
        let mut mode = real.mode() & 0o7777;
        if !self.identities.cover(real) || lchown(copy, Some(real.uid()), Some(real.gid())).is_err() {
            let bits = [(AccessFlags::R_OK, 0o400), (AccessFlags::W_OK, 0o200), (AccessFlags::X_OK, 0o100)];
            let allowed = bits.iter().filter(|(wanted, _)| allows(path, *wanted)).map(|(_, bit)| bit);
            mode = mode & !0o700 | allowed.sum::<u32>();
        }
        fs::set_permissions(copy, Permissions::from_mode(mode))?;
        let read = TimeSpec::new(real.atime() as _, real.atime_nsec() as _);
        let written = TimeSpec::new(real.mtime() as _, real.mtime_nsec() as _);
        Ok(utimensat(AT_FDCWD, copy, &read, &written, UtimensatFlags::NoFollowSymlink)?)
    }

    fn overlay_real(&mut self, path: &Path) -> io::Result<()> {
        // These are kernel interfaces, or ignore case, which an overlay cannot.
        if self.table.holding(path).is_plain {
            return Err(io::ErrorKind::Unsupported.into());
        }
        self.overlay(path, below(OLD, path))?;
        mounts::restrict(&below(NEW, path), NO_DEVICES | self.table.holding(path).restrictions)
    }

    fn overlay(&mut self, path: &Path, lower: PathBuf) -> io::Result<()> {
        self.attempts += 1;
        let number = self.attempts;
        let (upper, work) =
            (PathBuf::from(format!("/upper{number}")), PathBuf::from(format!("/work{number}")));
        fs::create_dir(&work)?;
        self.prepare(&upper, path, lower != Path::new(SKELETON))?;
        mounts::overlay(&lower, &upper, &work, &below(NEW, path))?;
        self.view.layers.push(Layer { path: path.into(), lower, upper });
        Ok(())
    }

    /// Makes `upper` stand for the directory `path`.
    ///
    /// To write in a directory the kernel copies all those above it, which fails if one is another user's:
    /// `touch /var/tmp/x`. So with `goes_on`, the way to each of the places is made beforehand.
    fn prepare(&mut self, upper: &Path, path: &Path, goes_on: bool) -> io::Result<()> {
        let real = below(OLD, path).symlink_metadata()?;
        fs::create_dir(upper)?;
        for name in plan::next_names(self.places, path).iter().filter(|_| goes_on) {
            self.prepare(&upper.join(name), &path.join(name), true)?;
        }
        self.dress(upper, path, &real)?;
        self.view.prepared.insert(upper.into(), Access::of(&upper.metadata()?));
        Ok(())
    }

    fn bind(&mut self, path: &Path) -> io::Result<()> {
        let (real, mount) = (below(OLD, path), self.table.holding(path));
        match mounts::bind(&real, &below(NEW, path), READ_ONLY | NO_DEVICES) {
            Err(_) if !real.exists() => return Ok(()),
            result => result?,
        }
        if mount.restrictions & READ_ONLY == 0 && (real.is_dir() || allows(path, AccessFlags::W_OK)) {
            self.view.read_only.push(path.into());
        }
        if mount.is_plain || !real.is_dir() { Ok(()) } else { self.cover_channels(below(NEW, path)) }
    }

    /// A read-only mount does not stop anyone from talking through a socket or a FIFO in it.
    fn cover_channels(&mut self, top: PathBuf) -> io::Result<()> {
        let mut directories = vec![top];
        while let Some(directory) = directories.pop() {
            let entries = match fs::read_dir(&directory) {
                Err(_) if access(&directory, AccessFlags::X_OK).is_err() => continue,
                entries => entries?,
            };
            for entry in entries {
                let entry = entry?;
                let kind = entry.file_type()?;
                self.searched += 1;
                if self.searched > SEARCHED {
                    return Err(io::Error::other("it has too many files to search for sockets"));
                } else if kind.is_dir() {
                    directories.push(entry.path());
                } else if kind.is_socket() || kind.is_fifo() {
                    mounts::bind(Path::new(COVER), &entry.path(), READ_ONLY)?;
                }
            }
        }
        Ok(())
    }

    /// `/proc` is left to the trial's first process, since it shows the namespace of whoever mounts it.
    fn add_system(&mut self) -> io::Result<()> {
        let (system, shared) = (Path::new("/sys"), Path::new("/dev/shm"));
        if below(OLD, system).is_dir() {
            mounts::bind(&below(OLD, system), &below(NEW, system), READ_ONLY | NO_DEVICES)?;
        }
        make_devices(&below(NEW, Path::new("/dev")))?;
        if below(OLD, shared).symlink_metadata().is_ok_and(|found| found.is_dir())
            && self.overlay_real(shared).is_err()
        {
            self.view.read_only.push(shared.into());
        }
        Ok(())
    }
}

fn make_devices(directory: &Path) -> io::Result<()> {
    mounts::fresh("tmpfs", directory, "size=64k,mode=755")?;
    for name in DEVICES {
        let real = Path::new(OLD).join("dev").join(name);
        if real.metadata().is_ok_and(|found| found.file_type().is_char_device()) {
            File::create(directory.join(name))?;
            // The device can still be written to, but `chmod` cannot reach the real node.
            mounts::bind(&real, &directory.join(name), READ_ONLY)?;
        }
    }
    let links = [
        ("fd", "/proc/self/fd"),
        ("stdin", "fd/0"),
        ("stdout", "fd/1"),
        ("stderr", "fd/2"),
        ("ptmx", "pts/ptmx"),
    ];
    links.iter().try_for_each(|(name, target)| symlink(target, directory.join(name)))?;
    ["shm", "pts"].iter().try_for_each(|name| fs::create_dir(directory.join(name)))?;
    // Terminals of the trial's own, which few lines need.
    let _ = mounts::fresh("devpts", &directory.join("pts"), "newinstance,ptmxmode=666,max=16");
    mounts::restrict(directory, READ_ONLY)
}
