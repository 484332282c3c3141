//! Asking for the status of files ahead of their turn, where the qualifiers are sure to want it.

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
    thread,
};

use super::{matches, qualifier::Qualifiers};
use crate::{
    os::{
        listing::{Kind, Listing, Status},
        threads::Helpers,
    },
    pattern::{
        Pattern,
        path::{PathPattern, Segment},
    },
    trace::glob::{Qualifier, Test},
};

/// A directory with more entries is examined a batch at a time, by all cores together.
pub const BATCH: usize = 8_192;
/// Fewer files are not worth starting a thread for.
const FEWEST_SHARED: usize = 1_000;
/// What one thread takes of a batch at a time.
const PORTION: usize = 64;

/// Entries by their index, in order. One that has vanished has no status.
pub type Examined = Vec<(usize, Option<Status>)>;

#[derive(Clone, Copy)]
pub struct Examiner<'a> {
    pattern: &'a Pattern,
    qualifiers: &'a Qualifiers,
}

impl<'a> Examiner<'a> {
    /// None if no status is needed, or if shell code or `Y` makes the order of the calls matter.
    pub fn of(path: &'a PathPattern, qualifiers: &'a Qualifiers) -> Option<Self> {
        let Segment::Pattern(pattern) = path.segments.last()? else { return None };
        let examiner = Self { pattern, qualifiers };
        let is_needed = [Kind::File, Kind::Directory].into_iter().any(|kind| examiner.needs_status(kind));
        (is_needed && !qualifiers.run_code() && qualifiers.most.is_none()).then_some(examiner)
    }

    /// For a directory that is open and fits in one batch.
    pub fn examine(&self, listing: &Listing) -> Examined {
        let mut wanted = self.wanted(listing, 0..listing.count());
        fill_in(&mut wanted, listing);
        wanted
    }

    /// Gives nothing if the batch is so small that each file may as well be examined in its turn.
    pub fn examine_together(&self, listing: &Listing, batch: Range<usize>) -> Examined {
        let mut wanted = if batch.len() < FEWEST_SHARED { Vec::new() } else { self.wanted(listing, batch) };
        if wanted.len() < FEWEST_SHARED {
            return Examined::new();
        }
        let portions = Mutex::new(wanted.chunks_mut(PORTION));
        let next = || portions.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || std::iter::from_fn(next).for_each(|portion| fill_in(portion, listing));
        thread::scope(|scope| {
            let _helpers = Helpers::start(scope, work);
            work();
        });
        wanted
    }

    fn wanted(&self, listing: &Listing, indices: Range<usize>) -> Examined {
        let is_wanted = |&index: &usize| {
            let (name, kind) = listing.entry(index);
            kind.is_none_or(|kind| self.needs_status(kind))
                && self.pattern.match_name(name, !self.qualifiers.dots, 0).is_some()
        };
        let mut wanted = Vec::with_capacity(indices.len());
        wanted.extend(indices.filter(is_wanted).map(|index| (index, None)));
        wanted
    }

    /// Whether the qualifiers ask more of such a file than its kind. Being wrong costs only time.
    fn needs_status(&self, kind: Kind) -> bool {
        let Qualifiers { tests, lists, marks, sort, .. } = self.qualifiers;
        if marks.types && kind == Kind::File {
            return true;
        }
        for alternatives in lists.iter().rev() {
            let verdict = |range: &Range<usize>| {
                let mut verdicts = tests[range.clone()].iter().map(|test| judge(&test.value, kind));
                verdicts.find(|&verdict| verdict != Some(true)).unwrap_or(Some(true))
            };
            match alternatives.iter().map(verdict).find(|&verdict| verdict != Some(false)) {
                None => return false,
                Some(None) => return true,
                Some(Some(_)) => {}
            }
        }
        sort.iter().any(|key| matches::needs_status(&key.value))
    }
}

/// Whether a file passes, if its kind alone decides.
fn judge(qualifier: &Qualifier, kind: Kind) -> Option<bool> {
    let passes = match qualifier.test {
        Test::Kind(wanted) => kind == wanted,
        Test::Device => matches!(kind, Kind::BlockDevice | Kind::CharacterDevice),
        Test::FullDirectory => kind == Kind::Directory,
        Test::Executable if kind != Kind::File => false,
        _ => return None,
    };
    Some(passes != qualifier.negated)
}

fn fill_in(wanted: &mut [(usize, Option<Status>)], listing: &Listing) {
    for (index, status) in wanted {
        *status = listing.status(listing.entry(*index).0, false).ok();
    }
}
