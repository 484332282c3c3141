//! What a glob notes while it works: counts for its error message, and details if it is traced.

use std::io;

use bstr::BString;

use crate::{
    os::listing::Listing,
    trace::{
        Budget, Values,
        facts::Finding,
        glob::{Directory, Entry, Measured, Tested, Verdict, Walk},
    },
};

/// A walk keeps the entries of this many full directories, or of more small ones.
const FULL_DIRECTORIES: usize = 20;

/// Which of the recorded directories a listing is, if any.
pub type Page = Option<usize>;

#[derive(Default)]
pub struct WalkLog {
    budget: Option<Budget>,
    entries_left: usize,
    pub walk: Walk,
    pub matches: Values,
    pub hidden: usize,
    pub excluded: usize,
    /// The first file about which an exclusion decided otherwise than it reads.
    pub misjudged: Option<Finding>,
    /// The first directory that could not be read.
    pub failure: Option<(BString, io::ErrorKind)>,
}

impl WalkLog {
    pub fn new(budget: Option<Budget>) -> Self {
        let entries_left = budget.map_or(0, |budget| budget.items.saturating_mul(FULL_DIRECTORIES));
        Self { budget, entries_left, ..Self::default() }
    }

    pub fn is_detailed(&self) -> bool {
        self.entries_left > 0 && self.budget.is_some_and(|budget| self.walk.directories.len() < budget.items)
    }

    /// Until they get a better verdict, the entries count as not fitting `segment`.
    pub fn directory(&mut self, path: &[u8], listing: &Listing, segment: usize) -> Page {
        self.walk.directory_count += 1;
        self.walk.entry_count += listing.count();
        let room = self.budget.filter(|_| self.is_detailed())?.items.min(self.entries_left);
        let entry = |(name, _): (&[u8], _)| Entry { name: name.into(), verdict: Verdict::Segment(segment) };
        let entries: Vec<_> = listing.entries().take(room).map(entry).collect();
        self.entries_left -= entries.len();
        let (path, entry_count) = (path.into(), listing.count());
        self.walk.directories.push(Directory {
            path,
            entries,
            entry_count,
            match_count: 0,
            unreadable: false,
        });
        Some(self.walk.directories.len() - 1)
    }

    pub fn failure(&mut self, path: &[u8], error: &io::Error) {
        self.failure.get_or_insert_with(|| (path.into(), error.kind()));
        if error.kind() == io::ErrorKind::PermissionDenied && self.is_detailed() {
            let (path, entries) = (path.into(), Vec::new());
            self.walk.directories.push(Directory {
                path,
                entries,
                entry_count: 0,
                match_count: 0,
                unreadable: true,
            });
        }
    }

    /// An entry may be judged by several segments; the verdict that says most stays.
    pub fn verdict(&mut self, page: Page, index: usize, verdict: Verdict) {
        self.hidden += usize::from(verdict == Verdict::Hidden);
        self.excluded += usize::from(verdict == Verdict::Excluded);
        let Some(directory) = page.and_then(|page| self.walk.directories.get_mut(page)) else { return };
        directory.match_count += usize::from(verdict == Verdict::Matched);
        if let Some(entry) =
            directory.entries.get_mut(index).filter(|entry| weight(verdict) >= weight(entry.verdict))
        {
            entry.verdict = verdict;
        }
    }

    pub fn misjudged(&mut self, path: &[u8], judged: &[u8], is_excluded: bool) {
        let finding = || Finding::Misjudged { path: path.into(), judged: judged.into(), is_excluded };
        self.misjudged.get_or_insert_with(finding);
    }

    pub fn matched(&mut self, path: &[u8]) {
        add(&mut self.matches, path, self.budget);
    }

    /// The walk, with each directory's entries in the order of their names.
    pub fn take_walk(&mut self) -> Walk {
        for directory in &mut self.walk.directories {
            directory.entries.sort_unstable_by(|left, right| left.name.cmp(&right.name));
        }
        let (directories, segments) =
            (std::mem::take(&mut self.walk.directories), std::mem::take(&mut self.walk.segments));
        Walk { directories, segments, ..self.walk }
    }
}

fn weight(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Segment(_) => 0,
        Verdict::NotDirectory => 1,
        Verdict::Hidden => 2,
        Verdict::SymlinkNotFollowed => 3,
        Verdict::Entered => 4,
        Verdict::Excluded => 5,
        Verdict::Matched => 6,
    }
}

/// What one qualifier saw.
#[derive(Clone, Default)]
pub struct TestLog {
    pub seen: Values,
    pub kept: Values,
    pub tested: Vec<Tested>,
}

impl TestLog {
    pub fn note(&mut self, path: &[u8], value: Measured, kept: bool, budget: Option<Budget>) {
        let alike = if kept { self.kept.count } else { self.seen.count - self.kept.count };
        if budget.is_some_and(|budget| alike < budget.items.div_ceil(2)) {
            self.tested.push(Tested { path: path.into(), value, kept });
        }
        add(&mut self.seen, path, budget);
        if kept {
            add(&mut self.kept, path, budget);
        }
    }
}

pub fn add(values: &mut Values, path: &[u8], budget: Option<Budget>) {
    values.count += 1;
    values
        .items
        .extend(budget.filter(|budget| values.items.len() < budget.items).map(|budget| budget.item(path)));
}
