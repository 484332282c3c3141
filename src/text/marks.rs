//! A set of positions in a word. Those in its first 64 bytes take no allocation, and most words are shorter.

use std::ops::Range;

const BLOCK: usize = u64::BITS as usize;

#[derive(Clone, Debug, Default)]
pub struct Marks {
    first: u64,
    later: Option<Box<Later>>,
}

/// The blocks after the first, behind one pointer so that a word stays small. The last is never zero.
#[derive(Clone, Debug, Default)]
struct Later(Vec<u64>);

impl Marks {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.first == 0 && self.later.is_none()
    }

    #[inline]
    pub fn contains(&self, at: usize) -> bool {
        self.block(at / BLOCK) >> (at % BLOCK) & 1 != 0
    }

    /// In rising order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let (mut index, mut rest) = (0, self.first);
        std::iter::from_fn(move || {
            while rest == 0 {
                (rest, index) = (*self.later().get(index)?, index + 1);
            }
            let lowest = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(index * BLOCK + lowest)
        })
    }

    pub fn insert(&mut self, at: usize) {
        self.add_bits(at, 1);
    }

    #[inline]
    pub fn insert_range(&mut self, range: Range<usize>) {
        if range.end < BLOCK {
            return self.first |= lowest_bits(range.len()) << range.start;
        }
        for at in range.clone().step_by(BLOCK) {
            self.add_bits(at, lowest_bits(range.end - at));
        }
    }

    /// Adds the positions that `other` has in `range`, moved so that the range starts at `to`.
    #[inline]
    pub fn copy_from(&mut self, other: &Self, range: &Range<usize>, to: usize) {
        if !other.is_empty() {
            self.copy_blocks(other, range, to);
        }
    }

    fn copy_blocks(&mut self, other: &Self, range: &Range<usize>, to: usize) {
        if range.end.max(to + range.len()) < BLOCK {
            return self.first |= (other.first >> range.start & lowest_bits(range.len())) << to;
        }
        for at in range.clone().step_by(BLOCK) {
            self.add_bits(to + (at - range.start), other.bits_from(at) & lowest_bits(range.end - at));
        }
    }

    #[inline]
    fn later(&self) -> &[u64] {
        self.later.as_deref().map_or(&[], |later| &later.0)
    }

    #[inline]
    fn block(&self, index: usize) -> u64 {
        if index == 0 { self.first } else { self.later().get(index - 1).copied().unwrap_or(0) }
    }

    fn bits_from(&self, at: usize) -> u64 {
        let pair = u128::from(self.block(at / BLOCK + 1)) << BLOCK | u128::from(self.block(at / BLOCK));
        (pair >> (at % BLOCK)) as u64
    }

    #[inline]
    fn add_bits(&mut self, at: usize, bits: u64) {
        let pair = u128::from(bits) << (at % BLOCK);
        self.add_to_block(at / BLOCK, pair as u64);
        self.add_to_block(at / BLOCK + 1, (pair >> BLOCK) as u64);
    }

    #[inline]
    fn add_to_block(&mut self, index: usize, bits: u64) {
        if index == 0 {
            self.first |= bits;
        } else if bits != 0 {
            let later = &mut self.later.get_or_insert_default().0;
            later.resize(later.len().max(index), 0);
            later[index - 1] |= bits;
        }
    }
}

fn lowest_bits(count: usize) -> u64 {
    if count < BLOCK { (1 << count) - 1 } else { u64::MAX }
}

impl FromIterator<usize> for Marks {
    fn from_iter<I: IntoIterator<Item = usize>>(positions: I) -> Self {
        let mut marks = Self::default();
        positions.into_iter().for_each(|at| marks.insert(at));
        marks
    }
}

impl PartialEq for Marks {
    fn eq(&self, other: &Self) -> bool {
        self.first == other.first && self.later() == other.later()
    }
}

impl Eq for Marks {}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn holds_what_a_set_would(
            source in prop::collection::btree_set(0..300_usize, 0..100),
            (start, length, to) in (0..300_usize, 0..200_usize, 0..200_usize),
            (filled, count) in (0..200_usize, 0..150_usize),
        ) {
            let (copied, mut marks) = (start..start + length, Marks::default());
            marks.insert_range(filled..filled + count);
            marks.copy_from(&source.iter().copied().collect(), &copied, to);
            let moved = source.range(copied).map(|at| at - start + to);
            let model: BTreeSet<_> = moved.chain(filled..filled + count).collect();
            prop_assert!(marks.iter().eq(model.iter().copied()));
            prop_assert!((0..500).all(|at| marks.contains(at) == model.contains(&at)));
            prop_assert_eq!(marks.is_empty(), model.is_empty());
            prop_assert_eq!(marks, model.into_iter().collect());
        }
    }
}
