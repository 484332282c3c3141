//! The path that was asked about, spelled as the glob would spell it.

use std::io::ErrorKind::PermissionDenied;

use bstr::{BString, ByteSlice};

use crate::{
    os::{
        files,
        listing::{Kind, Status},
    },
    trace::inquiry::Fate,
};

pub struct Target {
    base: BString,
    /// The way down from the base.
    pub names: Vec<BString>,
    /// A directory on the way cannot be searched.
    pub is_denied: bool,
    /// Itself, or through a link.
    pub is_directory: bool,
}

impl Target {
    /// `directory` is the working directory, as `$PWD` has it.
    pub fn find(path: &[u8], base: &[u8], directory: &[u8]) -> Result<Self, Fate> {
        let path = without_dots(path).ok_or(Fate::Missing)?;
        let is_denied = match Status::of(&path, false) {
            Err(error) if error.kind() != PermissionDenied => return Err(Fate::Missing),
            status => status.is_err(),
        };
        let mut spellings = vec![path.clone()];
        if !path.starts_with(b"/") {
            spellings.push([directory, b"/", &path].concat());
        }
        spellings.extend(with_real_parent(&path));
        let names = below_by_name(&path, base)
            .or_else(|| spellings.iter().find_map(|spelling| below_by_identity(spelling, base)))
            .ok_or(Fate::Outside)?;
        let is_directory = Status::of(&path, true).is_ok_and(|status| status.kind() == Kind::Directory);
        Ok(Self { base: base.into(), names, is_denied, is_directory })
    }

    pub fn spelling(&self) -> BString {
        self.ancestor(self.names.len())
    }

    /// The path as far as its first `depth` names.
    pub fn ancestor(&self, depth: usize) -> BString {
        match [self.base.to_vec(), bstr::join("/", self.names.iter().take(depth))].concat() {
            path if path.is_empty() => ".".into(),
            path => path.into(),
        }
    }

    /// The last directory on the way that can be seen at all.
    pub fn last_in_sight(&self) -> BString {
        let path = self.spelling();
        let mut directories = path.rfind_iter("/").map(|slash| &path[..slash]);
        directories.find(|directory| Status::of(directory, false).is_ok()).unwrap_or(b".").into()
    }

    /// How many of the names a path of the walk has, if it is on the way to the target.
    pub fn depth_of(&self, path: &[u8]) -> Option<usize> {
        // The base `../` has a slash that the glob `..` lacks.
        if path.len() + 1 < self.base.len() {
            return None;
        }
        let mut way = Vec::new();
        for name in names(path.get(self.base.len()..).unwrap_or_default()) {
            match name {
                b".." => _ = way.pop()?,
                _ => way.push(name),
            }
        }
        (*self.names.get(..way.len())? == way).then_some(way.len())
    }
}

pub fn names(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    path.split_str("/").filter(|name| !matches!(*name, b"" | b"."))
}

fn joined(is_absolute: bool, names: &[&[u8]]) -> Vec<u8> {
    let root = if is_absolute {
        "/"
    } else if names.is_empty() {
        "."
    } else {
        ""
    };
    [root.as_bytes(), &names.join(&b'/')].concat()
}

/// Without `.`, `..` and spare slashes. Only the system knows where `link/..` is.
fn without_dots(path: &[u8]) -> Option<Vec<u8>> {
    let (is_absolute, all) = (*path.first()? == b'/', names(path).collect::<Vec<_>>());
    let Some(last) = all.iter().rposition(|name| *name == b"..") else {
        return Some(joined(is_absolute, &all));
    };
    let real = files::real_path(&joined(is_absolute, &all[..=last])).ok()?;
    Some(joined(true, &names(&real).chain(all[last + 1..].iter().copied()).collect::<Vec<_>>()))
}

fn with_real_parent(path: &[u8]) -> Option<Vec<u8>> {
    let all: Vec<_> = names(path).collect();
    let (name, parents) = all.split_last()?;
    Some([&files::real_path(&joined(path.starts_with(b"/"), parents)).ok()?, &b"/"[..], name].concat())
}

fn below_by_name(path: &[u8], base: &[u8]) -> Option<Vec<BString>> {
    let mut rest = names(path);
    let is_below =
        path.starts_with(b"/") == base.starts_with(b"/") && names(base).all(|name| rest.next() == Some(name));
    is_below.then(|| rest.map(BString::from).collect())
}

/// The names after the first directory on the path that is the base.
fn below_by_identity(path: &[u8], base: &[u8]) -> Option<Vec<BString>> {
    let identity = |path: &[u8]| Status::of(path, true).ok().map(|status| (status.device, status.inode));
    let (base, all) = (identity(&[base, b"."].concat())?, names(path).collect::<Vec<_>>());
    let is_base = |depth: &usize| identity(&joined(path.starts_with(b"/"), &all[..*depth])) == Some(base);
    Some(all[(0..=all.len()).find(is_base)?..].iter().map(|&name| name.into()).collect())
}
