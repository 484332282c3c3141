//! Sorting the matches of a glob.

use std::cmp::Ordering;

use bstr::BString;

use super::{
    code::Runs,
    file::{File, moment},
    qualifier::Placed,
};
use crate::{
    error::Result,
    expand::Expander,
    source::Span,
    text::{
        Text,
        order::{self, Numbers},
    },
    trace::glob::{SortBy, SortKey},
};

const NANOSECONDS: i128 = 1_000_000_000;

pub struct Found {
    pub name: Text,
    /// One for each sort key.
    pub keys: Vec<Key>,
    /// How many files went to the qualifiers before this one.
    pub serial: usize,
}

#[derive(Clone)]
pub enum Key {
    /// The name itself decides.
    Name,
    Number(i128),
    Text(BString),
}

impl Found {
    /// What the first key sorts by, if that is bytes, links or an age in seconds.
    pub fn measure(&self, by: &SortBy, now: i64) -> Option<i64> {
        let Key::Number(number) = *self.keys.first()? else { return None };
        let is_time = matches!(by, SortBy::Time(_));
        i64::try_from(if is_time { i128::from(now) + number / NANOSECONDS } else { number }).ok()
    }
}

/// None if the file cannot be examined.
pub fn keys_of(file: &mut File, sort: &[Placed<SortKey>]) -> Option<Vec<Key>> {
    let key = |Placed { value: key, .. }: &Placed<SortKey>| {
        let mut status = || file.status(key.follows_links);
        Some(match key.by {
            SortBy::Size => Key::Number(status()?.size.into()),
            SortBy::Links => Key::Number(status()?.links.into()),
            SortBy::Time(time) => {
                let (seconds, nanoseconds) = moment(&status()?, time);
                Key::Number(-(i128::from(seconds) * NANOSECONDS + i128::from(nanoseconds)))
            }
            SortBy::Name | SortBy::Depth | SortBy::Nothing | SortBy::Code(_) => Key::Name,
        })
    };
    sort.iter().map(key).collect()
}

impl Expander<'_> {
    /// Fills in the keys of `oe` and `o+`.
    pub(super) fn run_sort_code(&mut self, found: &mut [Found], keys: &[SortKey], span: &Span) -> Result<()> {
        for (index, key) in keys.iter().enumerate() {
            let SortBy::Code(code) = &key.by else { continue };
            let mut runs = Runs::default();
            for file in found.iter_mut() {
                self.run_for_file(code, file.name.bytes(), "globsort", span, &mut runs)?;
                file.keys[index] = Key::Text(self.state().scalar("REPLY").unwrap_or_default());
            }
        }
        Ok(())
    }
}

/// With no keys, sorts by name.
pub fn sort(mut found: Vec<Found>, keys: &[SortKey], numeric: bool) -> Vec<Found> {
    let numbers = if numeric { Numbers::Unsigned } else { Numbers::AsText };
    let by_name =
        |left: &Found, right: &Found| order::compare(left.name.bytes(), right.name.bytes(), numbers);
    if keys.is_empty() && !numeric {
        found.sort_unstable_by(by_name);
        return found;
    }
    let compare = |left: &Found, right: &Found| {
        let by_key = |(key, values): (&SortKey, (&Key, &Key))| {
            let order = match (&key.by, values) {
                (_, (Key::Number(left), Key::Number(right))) => left.cmp(right),
                (_, (Key::Text(left), Key::Text(right))) => order::compare(left, right, numbers),
                (SortBy::Depth, _) => by_depth(left.name.bytes(), right.name.bytes()),
                (SortBy::Name, _) => by_name(left, right),
                _ => Ordering::Equal,
            };
            if key.descending { order.reverse() } else { order }
        };
        let mut orders = keys.iter().zip(left.keys.iter().zip(&right.keys)).map(by_key);
        if keys.is_empty() {
            by_name(left, right)
        } else {
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        }
    };
    // zsh lists ties in the reverse of the order in which it found them.
    let mut sorted = order::sort_by(found, |left, right| compare(right, left));
    sorted.reverse();
    sorted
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
