//! Noting every entry of a walk, and arranging the notes as a tree.

use bstr::ByteSlice;

use super::target::names;
use crate::{
    expand::glob::observer::Observer,
    os::listing::{Kind, Listing},
    trace::{
        glob::Verdict,
        inquiry::{Fate, Node},
    },
};

const MOST_NOTES: usize = 1_000_000;
/// Stands for the slash in a key, as it sorts before every byte of a name.
const SEPARATOR: u8 = 0;

pub struct Census {
    base_length: usize,
    notes: Vec<Note>,
}

struct Note {
    key: Vec<u8>,
    is_directory: bool,
    seen: Seen,
}

enum Seen {
    Fate(Fate),
    /// The qualifiers decide.
    Offered(usize),
}

impl Census {
    pub fn new(base_length: usize) -> Self {
        Self { base_length, notes: Vec::new() }
    }

    pub fn is_full(&self) -> bool {
        self.notes.len() >= MOST_NOTES
    }

    /// `fates` are those of the files that were offered.
    pub fn into_nodes(mut self, fates: Vec<Fate>) -> Vec<Node> {
        self.notes.sort_unstable_by(|left, right| left.key.cmp(&right.key));
        let mut builder = Builder::default();
        for Note { mut key, is_directory, seen } in self.notes {
            let fate = match seen {
                Seen::Fate(fate) => fate,
                Seen::Offered(serial) => fates.get(serial).cloned().unwrap_or(Fate::Unknown),
            };
            key.iter_mut().filter(|byte| **byte == SEPARATOR).for_each(|byte| *byte = b'/');
            builder.add(&key, is_directory, fate);
        }
        builder.close_to(0);
        builder.nodes
    }

    fn note(&mut self, directory: &[u8], name: &[u8], is_directory: bool, seen: Seen) {
        let mut key = Vec::with_capacity(directory.len() + name.len());
        for name in names(directory.get(self.base_length..).unwrap_or_default()).chain(names(name)) {
            key.extend_from_slice(name);
            key.push(SEPARATOR);
        }
        let is_base = key.pop().is_none();
        if is_base && matches!(seen, Seen::Fate(Fate::Entered)) || self.is_full() {
            return;
        }
        self.notes.push(Note { key: if is_base { b".".into() } else { key }, is_directory, seen });
    }
}

impl Observer for Census {
    fn judged(
        &mut self,
        directory: &[u8],
        (name, kind): (&[u8], Option<Kind>),
        segment: usize,
        verdict: Verdict,
    ) {
        let is_directory = kind == Some(Kind::Directory) || verdict == Verdict::SymlinkNotFollowed;
        let fate = match verdict {
            // These have a note already, which does not know the kind.
            Verdict::Matched | Verdict::Excluded if !is_directory => return,
            Verdict::Matched | Verdict::Excluded | Verdict::Segment(_) => Fate::Segment(segment),
            Verdict::Entered => Fate::Entered,
            Verdict::Hidden => Fate::Hidden,
            Verdict::SymlinkNotFollowed => Fate::Symlink(segment),
            Verdict::NotDirectory => Fate::NotDirectory,
        };
        self.note(directory, name, is_directory || fate == Fate::Entered, Seen::Fate(fate));
    }

    fn named(&mut self, directory: &[u8], name: &[u8], segment: usize, listing: Option<&Listing>) {
        for entry in listing.into_iter().flat_map(Listing::entries) {
            match (name, entry.1) {
                (b"", Some(Kind::Directory)) => {}
                (b"", _) => self.judged(directory, entry, segment, Verdict::NotDirectory),
                _ => self.judged(directory, entry, segment, Verdict::Segment(segment)),
            }
        }
    }

    fn opened(&mut self, directory: &[u8], is_readable: bool) {
        self.note(
            directory,
            b"",
            true,
            Seen::Fate(if is_readable { Fate::Entered } else { Fate::Unreadable }),
        );
    }

    fn excluded(&mut self, path: &[u8], fate: Fate) {
        self.note(path, b"", path.ends_with(b"/"), Seen::Fate(fate));
    }

    fn offered(&mut self, path: &[u8], serial: usize) {
        self.note(path, b"", path.ends_with(b"/"), Seen::Offered(serial));
    }
}

#[derive(Default)]
struct Builder {
    nodes: Vec<Node>,
    /// The last node and its ancestors, outermost first.
    open: Vec<usize>,
}

impl Builder {
    /// Paths come in order, and one path may come several times.
    fn add(&mut self, path: &[u8], is_directory: bool, fate: Fate) {
        let leads_here = |&&index: &&usize| {
            matches!(path.strip_prefix(&self.nodes[index].path[..]), Some([] | [b'/', ..]))
        };
        self.close_to(self.open.iter().take_while(leads_here).count());
        // The walk goes through `a/src` for `*/src/x` without judging it.
        for end in path.find_iter("/").skip(self.open.len()) {
            self.push(&path[..end], true, Fate::Entered);
        }
        match self.nodes.last_mut().filter(|node| node.path == path) {
            Some(node) => merge(node, is_directory, fate),
            None => self.push(path, is_directory, fate),
        }
    }

    fn push(&mut self, path: &[u8], is_directory: bool, fate: Fate) {
        let (path, depth) = (path.into(), self.open.len());
        self.open.push(self.nodes.len());
        self.nodes.push(Node { path, depth, end: 0, matches_below: 0, is_directory, fate, barrier: None });
    }

    fn close_to(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some(index) = self.open.pop()
        {
            self.nodes[index].end = self.nodes.len();
            let matches =
                self.nodes[index].matches_below + usize::from(self.nodes[index].fate == Fate::Matched);
            if let Some(&parent) = self.open.last() {
                self.nodes[parent].matches_below += matches;
            }
        }
    }
}

/// Keeps the fate that says most.
fn merge(node: &mut Node, is_directory: bool, mut fate: Fate) {
    node.is_directory |= is_directory;
    if weight(&fate) > weight(&node.fate) {
        std::mem::swap(&mut fate, &mut node.fate);
    }
    if matches!(fate, Fate::Symlink(_) | Fate::Unreadable) && weight(&node.fate) > weight(&Fate::Unreadable) {
        node.barrier = Some(fate);
    }
}

fn weight(fate: &Fate) -> (u8, usize) {
    match *fate {
        Fate::Segment(segment) => (0, segment),
        Fate::NotDirectory => (1, 0),
        Fate::Hidden => (2, 0),
        Fate::Symlink(_) => (3, 0),
        Fate::Entered => (4, 0),
        Fate::Unreadable => (5, 0),
        Fate::Matched => (7, 0),
        _ => (6, 0),
    }
}
