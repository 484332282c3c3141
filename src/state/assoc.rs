//! Associative arrays, which list their keys in the same order as zsh.

use bstr::BString;

type Entry = (BString, BString);

/// A chained hash table. Buckets are listed from the first, and each from its newest key.
#[derive(Clone, Debug)]
pub struct Assoc {
    buckets: Vec<Vec<Entry>>,
    count: usize,
}

impl Default for Assoc {
    fn default() -> Self {
        Self::with_buckets(17, [])
    }
}

/// zsh stores NUL and the bytes that it uses as markers as two bytes each, and hashes that form.
fn hash(key: &[u8]) -> u32 {
    let add = |sum: u32, byte: u8| sum.wrapping_mul(33).wrapping_add(byte.into());
    key.iter().fold(0, |sum, &byte| match byte {
        0 | 0x83..=0xa2 => add(add(sum, 0x83), byte ^ 0x20),
        _ => add(sum, byte),
    })
}

impl Assoc {
    /// The shell's own tables start at other sizes, and so list in other orders.
    pub(super) fn with_buckets(buckets: usize, entries: impl IntoIterator<Item = Entry>) -> Self {
        let mut table = Self { buckets: vec![Vec::new(); buckets.max(1)], count: 0 };
        entries.into_iter().for_each(|(key, value)| table.insert(key, value));
        table
    }

    /// A table that lists `entries` in their order, which tells how often zsh's own has grown.
    pub fn listed_as(entries: &[Entry]) -> Self {
        let sizes = (0..8).map(|growths| 17 << (2 * growths)).filter(|size| entries.len() < size * 2);
        let fits = |size: &usize| entries.iter().map(|(key, _)| hash(key) as usize % size).is_sorted();
        Self::with_buckets(sizes.into_iter().find(fits).unwrap_or(17), entries.iter().rev().cloned())
    }

    /// A table that lists the last of `entries` first. Their keys are distinct.
    pub(super) fn newest_first(entries: Vec<Entry>) -> Self {
        Self { count: entries.len(), buckets: vec![entries] }
    }

    fn bucket_of(&self, key: &[u8]) -> usize {
        hash(key) as usize % self.buckets.len()
    }

    pub fn get(&self, key: &[u8]) -> Option<&BString> {
        self.buckets[self.bucket_of(key)].iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn get_mut(&mut self, key: &[u8]) -> Option<&mut BString> {
        let index = self.bucket_of(key);
        self.buckets[index].iter_mut().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// A key that is already there keeps its place.
    pub fn insert(&mut self, key: BString, value: BString) {
        let index = self.bucket_of(&key);
        let bucket = &mut self.buckets[index];
        if let Some(entry) = bucket.iter_mut().find(|(name, _)| *name == key) {
            entry.1 = value;
            return;
        }
        bucket.push((key, value));
        self.count += 1;
        if self.count >= self.buckets.len() * 2 {
            self.grow();
        }
    }

    fn grow(&mut self) {
        let larger = vec![Vec::new(); self.buckets.len() * 4];
        for entry in std::mem::replace(&mut self.buckets, larger)
            .into_iter()
            .flat_map(|bucket| bucket.into_iter().rev())
        {
            let index = self.bucket_of(&entry.0);
            self.buckets[index].push(entry);
        }
    }

    pub fn remove(&mut self, key: &[u8]) {
        let index = self.bucket_of(key);
        if let Some(place) = self.buckets[index].iter().position(|(name, _)| name == key) {
            self.buckets[index].remove(place);
            self.count -= 1;
        }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn iter(&self) -> impl Iterator<Item = (&BString, &BString)> {
        self.buckets.iter().flat_map(|bucket| bucket.iter().rev()).map(|(key, value)| (key, value))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn holds_what_a_map_would(changes in prop::collection::vec((any::<[u8; 1]>(), any::<Option<u8>>()), 0..400)) {
            let (mut table, mut model) = (Assoc::default(), BTreeMap::<BString, BString>::new());
            for (key, value) in changes {
                if let Some(value) = value {
                    table.insert(key.into(), [value].into());
                    model.insert(key.into(), [value].into());
                } else {
                    table.remove(&key);
                    model.remove(&BString::from(key));
                }
            }
            prop_assert_eq!((table.len(), table.iter().count()), (model.len(), model.len()));
            prop_assert!(model.iter().all(|(key, value)| table.get(key) == Some(value)));
        }
    }
}
