//! The list of changes, read from the upper layers.

use std::{
    collections::BTreeSet,
    ffi::OsString,
    fs::{self, Metadata},
    os::unix::{ffi::OsStrExt, fs::MetadataExt},
    path::{Path, PathBuf},
};

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::contents;
use crate::os::sandbox::{self, Access, Mark, View};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Change {
    pub path: BString,
    pub kind: Kind,
    pub before: Option<File>,
    pub after: Option<File>,
    /// The other name, if a deletion and a creation are the two halves of a rename.
    pub renamed: Option<BString>,
    /// Where its old contents went, if that is no plain rename: they replaced a file, or were replaced here.
    pub moved_to: Option<BString>,
    /// Whose old contents it has now, in the same cases.
    pub moved_from: Option<BString>,
    /// Unified, without the header that names the files.
    pub diff: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Created,
    /// Its contents, its target or its type.
    Modified,
    Deleted,
    /// Only its permissions, owner or group.
    Mode,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct File {
    pub kind: FileKind,
    /// Nothing but a regular file counts.
    pub size: u64,
    pub access: Access,
    pub modified: (i64, i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FileKind {
    File,
    Directory,
    Symlink,
    Special,
}

impl Change {
    /// The file as it ends up, or as it last was.
    pub fn file(&self) -> Option<File> {
        self.after.or(self.before)
    }

    /// Whether a file was deleted or replaced by another, and no change has what was in it.
    pub fn is_destroyed(&self) -> bool {
        self.before.is_some_and(|file| file.kind == FileKind::File)
            && (self.kind == Kind::Deleted || self.moved_from.is_some())
            && (self.renamed.is_none() && self.moved_to.is_none())
    }

    pub fn is_directory(&self) -> bool {
        self.file().is_some_and(|file| file.kind == FileKind::Directory)
    }

    /// The rest of `other`'s path from its slash on, if it is below this one.
    pub fn way_to<'a>(&self, other: &'a Self) -> Option<&'a [u8]> {
        other.path.strip_prefix(self.path.as_slice()).filter(|rest| rest.starts_with(b"/"))
    }
}

impl File {
    fn of(found: &Metadata) -> Self {
        let kind = match found.file_type() {
            kind if kind.is_file() => FileKind::File,
            kind if kind.is_dir() => FileKind::Directory,
            kind if kind.is_symlink() => FileKind::Symlink,
            _ => FileKind::Special,
        };
        let size = if found.is_file() { found.len() } else { 0 };
        Self { kind, size, access: Access::of(found), modified: (found.mtime(), found.mtime_nsec()) }
    }
}

/// A change, and where its two versions can be read.
pub struct Entry {
    pub change: Change,
    pub lower: PathBuf,
    pub upper: PathBuf,
}

#[derive(Default)]
pub struct Found {
    pub entries: Vec<Entry>,
    /// Directories whose changes could not all be read.
    pub unread: Vec<PathBuf>,
}

/// One path, still to be compared.
struct Visit {
    path: PathBuf,
    lower: PathBuf,
    upper: PathBuf,
    /// What is above it in the lower layer is a directory, and not a link to one.
    may_be_old: bool,
    /// The same for the upper layer.
    may_be_new: bool,
    /// A directory above it was deleted or replaced, so it is gone unless the upper layer has it.
    is_hidden: bool,
}

pub fn bytes(path: &Path) -> BString {
    path.as_os_str().as_bytes().into()
}

pub fn between_layers(view: &View) -> Found {
    let top = |layer: &sandbox::Layer| Visit {
        path: layer.path.clone(),
        lower: layer.lower.clone(),
        upper: layer.upper.clone(),
        may_be_old: true,
        may_be_new: true,
        is_hidden: false,
    };
    let mut waiting: Vec<_> = view.layers.iter().map(top).collect();
    let mut found = Found::default();
    while let Some(visit) = waiting.pop() {
        found.compare(visit, view, &mut waiting);
    }
    let parts = |byte: &u8| if *byte == b'/' { 0 } else { *byte };
    found
        .entries
        .sort_by(|left, right| left.change.path.iter().map(parts).cmp(right.change.path.iter().map(parts)));
    found
}

impl Found {
    fn compare(&mut self, visit: Visit, view: &View, waiting: &mut Vec<Visit>) {
        let upper = self.look_at(&visit.upper, visit.may_be_new, &visit.path);
        let mark = upper.as_ref().and_then(|found| sandbox::mark_of(&visit.upper, found));
        let after = upper.filter(|_| mark != Some(Mark::Deleted)).as_ref().map(File::of);
        let mut before = self.look_at(&visit.lower, visit.may_be_old, &visit.path).as_ref().map(File::of);
        if let (Some(before), Some(access)) = (&mut before, view.prepared.get(&visit.upper)) {
            before.access = *access;
        }
        let [was_directory, is_directory] =
            [before, after].map(|file| file.is_some_and(|file| file.kind == FileKind::Directory));
        let is_hidden = visit.is_hidden || mark == Some(Mark::Replaced) || !is_directory;
        let mut names = BTreeSet::new();
        for (directory, counts) in [(&visit.upper, is_directory), (&visit.lower, was_directory && is_hidden)]
        {
            names.extend(if counts { self.names_in(directory, &visit.path) } else { Vec::new() });
        }
        waiting.extend(names.iter().map(|name| {
            let [path, lower, upper] =
                [&visit.path, &visit.lower, &visit.upper].map(|above| above.join(name));
            Visit { path, lower, upper, may_be_old: was_directory, may_be_new: is_directory, is_hidden }
        }));
        // It stood for a real directory, which another process has removed since.
        let has_vanished = before.is_none() && view.prepared.contains_key(&visit.upper);
        if let Some(kind) = kind_of(before, after, &visit).filter(|_| !has_vanished) {
            let change = Change {
                path: bytes(&visit.path),
                kind,
                before,
                after,
                renamed: None,
                moved_to: None,
                moved_from: None,
                diff: None,
            };
            self.entries.push(Entry { change, lower: visit.lower, upper: visit.upper });
        }
    }

    fn look_at(&mut self, file: &Path, may_exist: bool, path: &Path) -> Option<Metadata> {
        let found = may_exist.then(|| file.symlink_metadata())?;
        if found.as_ref().is_err_and(|error| error.kind() != std::io::ErrorKind::NotFound) {
            self.unread.push(path.into());
        }
        found.ok()
    }

    fn names_in(&mut self, directory: &Path, path: &Path) -> Vec<OsString> {
        let names =
            fs::read_dir(directory).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        names.unwrap_or_else(|_| {
            self.unread.push(path.into());
            Vec::new()
        })
    }
}

/// Opening a file for writing is enough to copy it to the upper layer, so being there proves nothing.
fn kind_of(before: Option<File>, after: Option<File>, visit: &Visit) -> Option<Kind> {
    let (before, after) = match (before, after) {
        (Some(before), Some(after)) => (before, after),
        (None, after) => return after.map(|_| Kind::Created),
        (Some(_), None) => return Some(Kind::Deleted),
    };
    if (before.kind, before.size) != (after.kind, after.size)
        || !contents::are_equal(after.kind, &visit.lower, &visit.upper)
    {
        return Some(Kind::Modified);
    }
    (before.access != after.access && after.kind != FileKind::Symlink).then_some(Kind::Mode)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_directory_that_another_process_removed_is_not_created() {
        let scratch = tempfile::tempdir().unwrap();
        let upper = scratch.path().to_owned();
        fs::write(upper.join("new"), "").unwrap();
        let mut view = View::default();
        view.prepared.insert(upper.clone(), Access::of(&upper.metadata().unwrap()));
        view.layers.push(sandbox::Layer { path: "/top".into(), lower: upper.join("gone"), upper });
        let changes = between_layers(&view).entries.into_iter().map(|it| (it.change.path, it.change.kind));
        assert_eq!(Vec::from_iter(changes), [("/top/new".into(), Kind::Created)]);
    }
}
