//! Which nodes of a glob's tree are listed: filters and folds.

use memchr::memmem::Finder;

use super::misses;
use crate::trace::inquiry::{Fate, Node, Tree};

/// In a larger tree, directories without a match start folded.
const SMALL: usize = 30;
/// Further near misses stay in the tree, so that they do not push the matches out of sight.
const MOST_NEAR: usize = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    All,
    Matched,
    Rejected,
}

impl Kind {
    pub const EACH: [(Self, &str); 3] =
        [(Self::All, "all"), (Self::Matched, "matched"), (Self::Rejected, "rejected")];

    pub fn next(self) -> Self {
        match self {
            Self::All => Self::Matched,
            Self::Matched => Self::Rejected,
            Self::Rejected => Self::All,
        }
    }

    fn admits(self, node: &Node) -> bool {
        match self {
            Self::All => true,
            Self::Matched => node.fate == Fate::Matched,
            Self::Rejected => !matches!(node.fate, Fate::Matched | Fate::Entered | Fate::Unknown),
        }
    }
}

pub struct Rows {
    pub tree: Tree,
    /// Directories that the walk did not go into.
    pub unsearched: Vec<usize>,
    /// The closest first.
    near_misses: Vec<usize>,
    /// How many of the first rows are near misses.
    near_rows: usize,
    is_searched: bool,
    /// The nodes that are listed, in order.
    pub listed: Vec<usize>,
    /// How many nodes have the filter's text, for each of [`Kind::EACH`].
    pub counts: [usize; 3],
    /// For each node, the first from there on that passes the filter.
    next_passing: Vec<usize>,
    folded: Vec<bool>,
}

impl Rows {
    pub fn new(tree: Tree) -> Self {
        let (unsearched, near_misses) = (misses::unsearched(&tree), misses::near(&tree));
        Self {
            tree,
            unsearched,
            near_misses,
            near_rows: 0,
            is_searched: false,
            listed: Vec::new(),
            counts: [0; 3],
            next_passing: Vec::new(),
            folded: Vec::new(),
        }
    }

    /// Text without capitals matches in either case.
    pub fn filter(&mut self, text: &str, kind: Kind) {
        let (nodes, ignores_case) = (&self.tree.nodes, !text.chars().any(char::is_uppercase));
        let (finder, mut path) = (Finder::new(text.strip_prefix("./").unwrap_or(text)), Vec::new());
        let mut has_text = |node: &Node| {
            path.clear();
            [&self.tree.parts.base[..], &node.path, if node.is_directory { b"/" } else { b"" }]
                .iter()
                .for_each(|piece| path.extend_from_slice(piece));
            if ignores_case {
                path.make_ascii_lowercase();
            }
            finder.find(&path).is_some()
        };
        (self.counts, self.is_searched) = ([0; 3], !text.is_empty());
        self.next_passing = vec![nodes.len(); nodes.len() + 1];
        for (index, node) in nodes.iter().enumerate().rev() {
            let has_text = text.is_empty() || has_text(node);
            for (count, (each, _)) in self.counts.iter_mut().zip(Kind::EACH) {
                *count += usize::from(has_text && each.admits(node));
            }
            self.next_passing[index] =
                if has_text && kind.admits(node) { index } else { self.next_passing[index + 1] };
        }
        let is_overview = text.is_empty() && kind == Kind::All && nodes.len() > SMALL;
        self.folded = nodes.iter().map(|node| is_overview && node.matches_below == 0).collect();
        self.list();
    }

    pub fn node(&self, row: usize) -> Option<&Node> {
        self.tree.nodes.get(*self.listed.get(row)?)
    }

    /// As the glob would spell it.
    pub fn path_of(&self, node: &Node) -> Vec<u8> {
        [&self.tree.parts.base[..], &node.path].concat()
    }

    pub fn is_near_miss(&self, row: usize) -> bool {
        row < self.near_rows
    }

    /// None for a row with nothing below it.
    pub fn is_folded(&self, row: usize) -> Option<bool> {
        let index = *self.listed.get(row)?;
        (self.next_passing[index + 1] < self.tree.nodes[index].end).then_some(self.folded[index])
    }

    pub fn fold(&mut self, row: usize, folded: bool) {
        if let Some(&index) = self.listed.get(row) {
            self.folded[index] = folded;
            self.list();
        }
    }

    pub fn parent(&self, row: usize) -> Option<usize> {
        let depth = self.node(row)?.depth;
        (self.near_rows..row).rev().find(|&above| self.node(above).is_some_and(|node| node.depth < depth))
    }

    /// The near misses that pass the filter, and then the rest, with the directories that lead to it.
    fn list(&mut self) {
        let passes = |&index: &usize| !self.is_searched && self.next_passing[index] == index;
        let passing = self.near_misses.iter().copied().filter(passes);
        self.listed = passing.take(MOST_NEAR).collect();
        self.near_rows = self.listed.len();
        let mut index = 0;
        while let Some(node) = self.tree.nodes.get(index) {
            // Inside a directory it is listed again, so that the directory does not seem to be empty.
            let has_row = node.depth == 0 && self.listed[..self.near_rows].contains(&index);
            let is_listed = self.next_passing[index] < node.end && !has_row;
            self.listed.extend(is_listed.then_some(index));
            index = if is_listed && !self.folded[index] { index + 1 } else { node.end };
        }
    }
}
