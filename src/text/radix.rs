//! Sorting many words by their bytes. Eight bytes at a time are copied beside each index and sorted as a
//! number, so a shared prefix is read once and comparing touches no other memory.

const WIDTH: usize = size_of::<u64>();

/// The indices below `count`, in the order of their words. Equal words keep their order.
pub fn sorted_indices<'a>(count: usize, word: impl Fn(usize) -> &'a [u8]) -> Vec<usize> {
    let mut keyed: Vec<(u64, usize)> = (0..count).map(|index| (0, index)).collect();
    // Stretches whose words agree in their first `depth` bytes.
    let mut unsorted = vec![(0..count, 0)];
    while let Some((range, depth)) = unsorted.pop() {
        let (mut start, stretch) = (range.start, &mut keyed[range]);
        let mut longest = 0;
        for (key, index) in stretch.iter_mut() {
            let word = word(*index);
            (*key, longest) = (chunk(word, depth), longest.max(word.len()));
        }
        // The padding hides whether a word goes on with NULs.
        if longest <= depth {
            stretch.sort_unstable_by_key(|&(_, index)| (word(index).len(), index));
            continue;
        }
        stretch.sort_unstable_by_key(|&(key, _)| key);
        for alike in stretch.chunk_by(|left, right| left.0 == right.0) {
            if alike.len() > 1 {
                unsorted.push((start..start + alike.len(), depth + WIDTH));
            }
            start += alike.len();
        }
    }
    keyed.into_iter().map(|(_, index)| index).collect()
}

/// The bytes from `depth` on, padded with NULs.
#[inline]
fn chunk(word: &[u8], depth: usize) -> u64 {
    let rest = word.get(depth..).unwrap_or_default();
    match rest.first_chunk() {
        Some(whole) => u64::from_be_bytes(*whole),
        None => rest.iter().rev().fold(0, |key, &byte| key >> 8 | u64::from(byte) << 56),
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn it_agrees_with_a_stable_sort(words in prop::collection::vec("(shared/|\0|a|é){0,5}", 0..60)) {
            let mut expected: Vec<_> = (0..words.len()).collect();
            expected.sort_by_key(|&index| &words[index]);
            prop_assert_eq!(super::sorted_indices(words.len(), |index| words[index].as_bytes()), expected);
        }
    }
}
