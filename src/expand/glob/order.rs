//! Sorting the matches of a glob.

use std::cmp::{Ordering, Reverse};

use super::{
    code::Runs,
    matches::{Column, Matches},
};
use crate::{
    error::Result,
    expand::Expander,
    source::Span,
    text::order::{self, Numbers},
    trace::glob::{SortBy, SortKey},
};

impl Expander<'_> {
    /// Fills in the keys of `oe` and `o+`.
    pub(super) fn run_sort_code(&mut self, found: &mut Matches, keys: &[SortKey], span: &Span) -> Result<()> {
        for (index, key) in keys.iter().enumerate() {
            let SortBy::Code(code) = &key.by else { continue };
            let mut runs = Runs::default();
            let reply = |name| {
                self.run_for_file(code, name, "globsort", span, &mut runs)?;
                Ok(self.state().scalar("REPLY").unwrap_or_default())
            };
            found.columns[index] = Column::Texts(found.names().map(reply).collect::<Result<_>>()?);
        }
        Ok(())
    }
}

/// The rows in order. With no keys, that is by name.
pub fn sorted(found: &Matches, keys: &[SortKey], numeric: bool) -> Vec<usize> {
    let numbers = if numeric { Numbers::Unsigned } else { Numbers::AsText };
    let by_comparing = |rows: Vec<usize>| {
        // zsh lists ties in the reverse of the order in which it found them.
        let mut rows = order::sort_by(rows, |&left, &right| compare(found, keys, numbers, right, left));
        rows.reverse();
        rows
    };
    match (keys, found.columns.first()) {
        ([] | [SortKey { by: SortBy::Name, .. }], _) if !numeric => {
            let mut rows = order::sorted_indices(found.len(), |row| found.name(row));
            if keys.iter().any(|key| key.descending) {
                rows.reverse();
            }
            rows
        }
        ([first, later @ ..], Some(Column::Numbers(column))) => {
            let mut rows = by_number(column, first.descending);
            if !later.is_empty() {
                for tied in rows.chunk_by_mut(|&left, &right| column[left] == column[right]) {
                    if tied.len() > 1 {
                        tied.copy_from_slice(&by_comparing(tied.iter().rev().copied().collect()));
                    }
                }
            }
            rows
        }
        _ => by_comparing((0..found.len()).collect()),
    }
}

/// Each number is packed with its row, so that sorting reads no other memory. A time takes 94 bits.
fn by_number(column: &[i128], descending: bool) -> Vec<usize> {
    let pack =
        |(row, &number): (usize, &i128)| (if descending { number } else { -number }) << 32 | row as i128;
    let mut packed: Vec<_> = column.iter().enumerate().map(pack).collect();
    packed.sort_unstable_by_key(|&packed| Reverse(packed));
    packed.into_iter().map(|packed| packed as u32 as usize).collect()
}

fn compare(found: &Matches, keys: &[SortKey], numbers: Numbers, left: usize, right: usize) -> Ordering {
    let by_name = || order::compare(found.name(left), found.name(right), numbers);
    if keys.is_empty() {
        return by_name();
    }
    let by_key = |(key, column): (&SortKey, &Column)| {
        let order = match (&key.by, column) {
            (_, Column::Numbers(column)) => column[left].cmp(&column[right]),
            (_, Column::Texts(column)) => order::compare(&column[left], &column[right], numbers),
            (SortBy::Depth, _) => by_depth(found.name(left), found.name(right)),
            (SortBy::Name, _) => by_name(),
            _ => Ordering::Equal,
        };
        if key.descending { order.reverse() } else { order }
    };
    keys.iter().zip(&found.columns).map(by_key).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

/// From where the paths part, one that goes on into a directory comes first.
fn by_depth(left: &[u8], right: &[u8]) -> Ordering {
    let mut shared = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    if shared == left.len().min(right.len()) && left[..shared].ends_with(b"/") {
        shared -= 1;
    }
    let goes_deeper = |path: &[u8]| path[shared..].split_last().is_some_and(|(_, rest)| rest.contains(&b'/'));
    goes_deeper(right).cmp(&goes_deeper(left))
}
