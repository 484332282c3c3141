//! What is mounted where in the real file system.

use std::{
    collections::{BTreeMap, BTreeSet},
    ffi::OsString,
    fs, io,
    os::unix::ffi::OsStringExt,
    path::{Path, PathBuf},
};

use bstr::ByteSlice;

use super::mounts::{NO_PROGRAMS, READ_ONLY};

/// File systems that cannot hold a socket or a FIFO.
#[rustfmt::skip]
const PLAIN: &[&str] = &[
    "autofs", "binfmt_misc", "bpf", "cgroup", "cgroup2", "configfs", "debugfs", "devpts", "efivarfs", "exfat",
    "msdos", "nsfs", "proc", "securityfs", "sysfs", "tracefs", "vfat",
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mount {
    pub restrictions: u64,
    pub is_plain: bool,
}

pub struct MountTable(BTreeMap<PathBuf, Mount>);

impl MountTable {
    pub fn read() -> io::Result<Self> {
        Ok(Self::parse(&fs::read("/proc/self/mountinfo")?))
    }

    /// Of two mounts at one place the later stays, as it hides the other.
    fn parse(text: &[u8]) -> Self {
        Self(text.lines().filter_map(parse_mount).collect())
    }

    pub fn holding(&self, path: &Path) -> Mount {
        path.ancestors().find_map(|above| self.0.get(above)).copied().unwrap_or_default()
    }

    /// The entries of `directory` that are mounts, or lead to some.
    pub fn leading_from(&self, directory: &Path) -> BTreeSet<OsString> {
        next_names(self.0.keys(), directory)
    }
}

/// The entries of `directory` that are on the way to `paths`.
pub fn next_names<'a>(paths: impl IntoIterator<Item = &'a PathBuf>, directory: &Path) -> BTreeSet<OsString> {
    paths
        .into_iter()
        .filter_map(|path| Some(path.strip_prefix(directory).ok()?.iter().next()?.into()))
        .collect()
}

/// The real path of the last directory on the way to `path`.
pub fn nearest_directory(path: &Path) -> Option<PathBuf> {
    path.ancestors().find(|above| above.is_dir())?.canonicalize().ok()
}

fn parse_mount(line: &[u8]) -> Option<(PathBuf, Mount)> {
    let mut fields = line.split_str(" ").skip(4);
    let (path, options) = (fields.next()?, fields.next()?);
    let kind = fields.skip_while(|field| *field != b"-").nth(1)?;
    let restriction = |option: &[u8]| match option {
        b"ro" => READ_ONLY,
        b"noexec" => NO_PROGRAMS,
        _ => 0,
    };
    let restrictions = options.split_str(",").map(restriction).sum();
    let escapes = [(r"\040", " "), (r"\011", "\t"), (r"\012", "\n"), (r"\134", r"\")];
    let path = escapes.iter().fold(path.to_vec(), |path, (escape, byte)| path.replace(escape, byte));
    let is_plain = PLAIN.iter().any(|plain| plain.as_bytes() == kind);
    Some((OsString::from_vec(path).into(), Mount { restrictions, is_plain }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mounts_are_found_above_and_below_a_path() {
        let table = MountTable::parse(
            b"1 0 8:1 / / rw shared:1 - ext4 /dev/a rw\n\
              2 1 8:2 / /media/my\\040disk ro,noexec - vfat /dev/b ro\n",
        );
        let inner = table.holding(Path::new("/media/my disk/photos"));
        assert_eq!(inner, Mount { restrictions: READ_ONLY | NO_PROGRAMS, is_plain: true });
        assert_eq!(table.holding(Path::new("/media/my diskette")), Mount::default());
        assert_eq!(Vec::from_iter(table.leading_from(Path::new("/media"))), ["my disk"]);
        assert!(table.leading_from(Path::new("/media/my disk")).is_empty());
    }
}
