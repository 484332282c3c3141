//! The files that a glob has selected. Their names share one buffer, and become words only after the range.

use bstr::BString;

use super::{
    file::{File, moment},
    qualifier::Placed,
};
use crate::{
    text::Text,
    trace::{
        Budget, Values,
        glob::{SortBy, SortKey},
    },
};

const NANOSECONDS: i128 = 1_000_000_000;

/// A file is known by its row, which is the order in which it was found.
#[derive(Default)]
pub struct Matches {
    names: Vec<u8>,
    name_ends: Vec<usize>,
    /// How many files went to the qualifiers before each.
    serials: Vec<usize>,
    /// One for each sort key.
    pub columns: Vec<Column>,
    /// The rows, in the order of the result.
    pub order: Vec<usize>,
}

pub enum Column {
    /// The name itself decides.
    Name,
    Numbers(Vec<i128>),
    Texts(Vec<BString>),
}

impl Matches {
    pub fn sorted_by(keys: &[Placed<SortKey>]) -> Self {
        let column = |key: &Placed<SortKey>| match needs_status(&key.value) {
            true => Column::Numbers(Vec::new()),
            false => Column::Name,
        };
        Self { columns: keys.iter().map(column).collect(), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.names.len()
    }

    /// `file` must have a status if any of `keys` needs one.
    pub fn push(&mut self, name: &[u8], serial: usize, file: &mut File, keys: &[Placed<SortKey>]) {
        self.order.push(self.serials.len());
        self.serials.push(serial);
        self.push_name(name);
        for (column, key) in self.columns.iter_mut().zip(keys) {
            if let Column::Numbers(numbers) = column {
                numbers.push(number_of(file, &key.value).unwrap_or_default());
            }
        }
    }

    fn push_name(&mut self, name: &[u8]) {
        self.names.extend_from_slice(name);
        self.name_ends.push(self.names.len());
    }

    #[inline]
    pub fn name(&self, row: usize) -> &[u8] {
        &self.names[row.checked_sub(1).map_or(0, |before| self.name_ends[before])..self.name_ends[row]]
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.order.iter().map(|&row| self.name(row))
    }

    pub fn serials(&self) -> impl Iterator<Item = usize> {
        self.order.iter().map(|&row| self.serials[row])
    }

    /// `names` are by row.
    pub fn rename(&mut self, names: &[Text]) {
        self.names.clear();
        self.name_ends.clear();
        names.iter().for_each(|name| self.push_name(name.bytes()));
    }

    pub fn values(&self, budget: Budget) -> Values {
        let items = self.names().take(budget.items).map(|name| budget.item(name)).collect();
        Values { items, count: self.len(), ..Values::default() }
    }

    /// What the first key sorts by, if that is bytes, links or an age in seconds.
    pub fn measure(&self, row: usize, by: &SortBy, now: i64) -> Option<i64> {
        let Column::Numbers(numbers) = self.columns.first()? else { return None };
        let (number, is_time) = (numbers[row], matches!(by, SortBy::Time(_)));
        i64::try_from(if is_time { i128::from(now) + number / NANOSECONDS } else { number }).ok()
    }
}

pub fn needs_status(key: &SortKey) -> bool {
    matches!(key.by, SortBy::Size | SortBy::Links | SortBy::Time(_))
}

fn number_of(file: &mut File, key: &SortKey) -> Option<i128> {
    let status = file.status(key.follows_links)?;
    match key.by {
        SortBy::Size => Some(status.size.into()),
        SortBy::Links => Some(status.links.into()),
        SortBy::Time(time) => {
            let (seconds, nanoseconds) = moment(&status, time);
            Some(-(i128::from(seconds) * NANOSECONDS + i128::from(nanoseconds)))
        }
        SortBy::Name | SortBy::Depth | SortBy::Nothing | SortBy::Code(_) => None,
    }
}
