//! The files as they would be at some point of the line: the real ones, read as needed, with its changes so far.

use std::{collections::BTreeMap, os::unix::fs::MetadataExt, time::SystemTime};

use bstr::{BString, ByteSlice};

use crate::{
    os::files::{self, Access},
    trace::effects::{Arrival, Contents, Snag},
};

/// As the kernel has it.
const MOST_LINKS: usize = 40;

/// The names from the root on, without links.
pub type Place = Vec<BString>;

#[derive(Clone, PartialEq, Eq)]
pub enum Kind {
    File,
    Directory,
    Link(BString),
    Special,
}

#[derive(Clone)]
pub struct Node {
    pub kind: Kind,
    /// Of a file that has been written to.
    pub contents: Option<Contents>,
    /// Nothing for a file that the line makes.
    pub identity: Option<(u64, u64)>,
    pub modified: Option<SystemTime>,
    /// The real file that it is, or is a copy of.
    real: Option<BString>,
    /// Those that have been looked for.
    children: BTreeMap<BString, Option<Node>>,
    /// Whether the user may write to it, once that is known.
    is_writable: Option<bool>,
}

impl Node {
    pub fn new(kind: Kind) -> Self {
        let (contents, identity, modified, real, children) = Default::default();
        Self { kind, contents, identity, modified, real, children, is_writable: Some(true) }
    }

    fn read(path: BString) -> Option<Self> {
        let found = files::lstat(&path).ok()?;
        let kind = match () {
            () if found.is_dir() => Kind::Directory,
            () if found.is_file() => Kind::File,
            () if found.is_symlink() => Kind::Link(files::read_link(&path).ok()?),
            () => Kind::Special,
        };
        Some(Self {
            contents: found
                .is_file()
                .then_some(Contents { size: Some(found.len()), arrival: Arrival::BeforeTheLine }),
            identity: Some((found.dev(), found.ino())),
            modified: found.modified().ok(),
            real: Some(path),
            is_writable: None,
            ..Self::new(kind)
        })
    }

    pub fn is_directory(&self) -> bool {
        self.kind == Kind::Directory
    }

    pub fn is_writable(&mut self) -> bool {
        *self
            .is_writable
            .get_or_insert_with(|| self.real.as_ref().is_none_or(|real| files::can(real, Access::W_OK)))
    }

    /// After its mode has changed, or for a copy.
    pub fn assume_writable(&mut self) {
        self.is_writable = Some(true);
    }

    fn child(&mut self, name: &BString) -> Option<&mut Option<Self>> {
        if !self.children.contains_key(name) {
            let real =
                self.real.as_ref().map(|real| [real.trim_end_with(|it| it == '/'), b"/", name].concat());
            self.children.insert(name.clone(), real.and_then(|path| Self::read(path.into())));
        }
        self.children.get_mut(name)
    }

    /// What is in a directory, sorted.
    pub fn names(&self) -> Vec<BString> {
        let mut names = self.real.as_ref().and_then(|real| files::names_in(real).ok()).unwrap_or_default();
        names.retain(|name| !self.children.contains_key(name));
        names.extend(self.children.iter().filter(|(_, child)| child.is_some()).map(|(name, _)| name.clone()));
        names.sort();
        names
    }
}

pub struct Disk {
    root: Option<Node>,
    /// Something may have changed files in a way that is not pictured.
    pub is_unsure: bool,
}

impl Disk {
    pub fn new() -> Self {
        Self { root: Node::read("/".into()), is_unsure: false }
    }

    fn slot(&mut self, place: &[BString]) -> Option<&mut Option<Node>> {
        place.iter().try_fold(&mut self.root, |slot, name| slot.as_mut()?.child(name))
    }

    pub fn get(&mut self, place: &[BString]) -> Option<&mut Node> {
        self.slot(place)?.as_mut()
    }

    pub fn take(&mut self, place: &[BString]) -> Option<Node> {
        self.slot(place)?.take()
    }

    pub fn put(&mut self, place: &[BString], node: Node) {
        if let Some(slot) = self.slot(place) {
            *slot = Some(node);
        }
    }

    /// Where an absolute path leads, whether or not a file is there. `follows` is about its last name.
    pub fn locate(&mut self, path: &[u8], follows: bool) -> Result<Place, Snag> {
        fn reversed(path: &[u8]) -> impl Iterator<Item = BString> {
            path.rsplit_str("/").filter(|name| !name.is_empty()).map(BString::from)
        }
        let (mut place, mut rest, mut links) = (Place::new(), Vec::from_iter(reversed(path)), 0);
        while let Some(name) = rest.pop() {
            if name == "." || name == ".." {
                place.truncate(place.len().saturating_sub(name.len() - 1));
                continue;
            }
            place.push(name);
            match self.get(&place).map(|node| node.kind.clone()) {
                Some(Kind::Link(target)) if (follows || !rest.is_empty()) && links < MOST_LINKS => {
                    links += 1;
                    place.truncate(if target.starts_with(b"/") { 0 } else { place.len() - 1 });
                    rest.extend(reversed(&target));
                }
                Some(Kind::Directory) => {}
                _ if rest.is_empty() => {}
                None if self.is_unsure => self.put(&place, Node::new(Kind::Directory)),
                _ => return Err(Snag::NoDirectory),
            }
        }
        Ok(place)
    }
}
