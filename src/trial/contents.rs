//! Comparing what two files hold.

use std::{
    fs::{self, File},
    hash::{DefaultHasher, Hasher},
    io::{self, Read},
    os::unix::ffi::OsStrExt,
    path::Path,
    time::{Duration, Instant},
};

use similar::TextDiff;

use super::changes::{self, Entry, FileKind, Kind};

const BLOCK: u64 = 1 << 16;
/// Larger files get no diff, and neither does any once the diffs together are this large or have taken this long.
const DIFFED_FILE: u64 = 1 << 20;
const DIFFED_TOTAL: usize = 4 << 20;
const DIFFING: Duration = Duration::from_secs(5);

/// For two files of one kind. What cannot be read counts as different.
pub fn are_equal(kind: FileKind, old: &Path, new: &Path) -> bool {
    match kind {
        FileKind::File => have_same_bytes(old, new).unwrap_or(false),
        FileKind::Symlink => old
            .read_link()
            .is_ok_and(|old| new.read_link().is_ok_and(|new| old.as_os_str() == new.as_os_str())),
        FileKind::Directory | FileKind::Special => true,
    }
}

fn have_same_bytes(old: &Path, new: &Path) -> io::Result<bool> {
    let (old, new) = (File::open(old)?, File::open(new)?);
    loop {
        let (left, right) = (next_block(&old)?, next_block(&new)?);
        if left != right || left.is_empty() {
            return Ok(left == right);
        }
    }
}

fn next_block(file: &File) -> io::Result<Vec<u8>> {
    let mut block = Vec::with_capacity(BLOCK as usize);
    file.take(BLOCK).read_to_end(&mut block).map(|_| block)
}

/// Equal for equal files, and cheap: it covers only the start.
pub fn fingerprint(kind: FileKind, path: &Path) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    match kind {
        FileKind::File => hasher.write(&next_block(&File::open(path).ok()?).ok()?),
        FileKind::Symlink => hasher.write(path.read_link().ok()?.as_os_str().as_bytes()),
        FileKind::Directory | FileKind::Special => {}
    }
    Some(hasher.finish())
}

/// Gives text files that were modified or created their diffs, the modified ones first.
pub fn add_diffs(entries: &mut [Entry]) {
    let (deadline, mut total) = (Instant::now() + DIFFING, 0);
    for kind in [Kind::Modified, Kind::Created] {
        for entry in
            entries.iter_mut().filter(|entry| entry.change.kind == kind && entry.change.renamed.is_none())
        {
            if total > DIFFED_TOTAL || Instant::now() > deadline {
                return;
            }
            entry.change.diff = diff(entry, deadline);
            total += entry.change.diff.as_ref().map_or(0, String::len);
        }
    }
}

fn diff(entry: &Entry, deadline: Instant) -> Option<String> {
    let (old, new) = (text(entry.change.before, &entry.lower)?, text(entry.change.after, &entry.upper)?);
    let diff = TextDiff::configure().deadline(deadline).diff_lines(&old, &new).unified_diff().to_string();
    (!diff.is_empty()).then_some(diff)
}

/// A file that does not exist is empty.
fn text(file: Option<changes::File>, path: &Path) -> Option<String> {
    let Some(file) = file else { return Some(String::new()) };
    let is_readable = file.kind == FileKind::File && file.size <= DIFFED_FILE;
    is_readable.then(|| fs::read_to_string(path).ok())?.filter(|text| !text.contains('\0'))
}
