//! The orders in which the shell sorts words.

use std::cmp::Ordering;

use super::radix;
use crate::os::locale;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Numbers {
    #[default]
    AsText,
    /// Runs of digits compare by value: `(n)` and NUMERIC_GLOB_SORT.
    Unsigned,
    /// A minus sign before the digits counts too: `(-)`.
    Signed,
}

pub fn compare(left: &[u8], right: &[u8], numbers: Numbers) -> Ordering {
    let by_value = if numbers == Numbers::AsText { None } else { by_first_number(left, right, numbers) };
    by_value.unwrap_or_else(|| locale::collate(left, right))
}

/// The order in which builtins list names and keys. zsh compares C's `char`, and takes the end of a name for -1.
/// Where `char` has a sign, as on x86, what is outside ASCII therefore comes first.
pub fn compare_names(left: &[u8], right: &[u8]) -> Ordering {
    let shared = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let rank = |name: &[u8]| name.get(shared).map(|&byte| i32::from(std::ffi::c_char::from_ne_bytes([byte])));
    let key = |name| (rank(name).unwrap_or(-1), name.len() > shared);
    key(left).cmp(&key(right))
}

/// Decides if the first difference lies in a number on both sides.
fn by_first_number(left: &[u8], right: &[u8], numbers: Numbers) -> Option<Ordering> {
    let shared = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let digit_at = |text: &[u8], at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    if numbers == Numbers::Signed {
        let negative = |text: &[u8]| text.get(shared) == Some(&b'-') && digit_at(text, shared + 1);
        if negative(left) && digit_at(right, shared) {
            return Some(Ordering::Less);
        } else if negative(right) && digit_at(left, shared) {
            return Some(Ordering::Greater);
        }
    }
    let start = shared - left[..shared].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    let touches_digit = digit_at(left, shared) || digit_at(right, shared);
    if !touches_digit || !digit_at(left, start) || !digit_at(right, start) {
        return None;
    }
    let (a, b) = (significant_digits(&left[start..]), significant_digits(&right[start..]));
    let order = a.len().cmp(&b.len()).then_with(|| a.cmp(b));
    let negative = numbers == Numbers::Signed && left[..start].ends_with(b"-");
    order.is_ne().then_some(if negative { order.reverse() } else { order })
}

fn significant_digits(text: &[u8]) -> &[u8] {
    let digits = &text[..text.iter().take_while(|byte| byte.is_ascii_digit()).count()];
    &digits[digits.iter().take_while(|&&byte| byte == b'0').count()..]
}

/// The indices below `count`, as their words collate. Equal words keep their order.
pub fn sorted_indices<'a>(count: usize, word: impl Fn(usize) -> &'a [u8]) -> Vec<usize> {
    const BYTES_OF_KEYS: usize = 48 << 20;
    if locale::collates_by_byte() {
        return radix::sorted_indices(count, word);
    }
    // Collating is slow. Keys, which may be cut short, leave it little to do but check the order.
    let (mut keys, mut starts, mut key) = (Vec::new(), vec![0], Vec::new());
    for index in 0..count {
        locale::collation_key(word(index), &mut key);
        keys.extend_from_slice(&key[..key.len().min(BYTES_OF_KEYS / count)]);
        starts.push(keys.len());
    }
    let mut sorted = radix::sorted_indices(count, |index| &keys[starts[index]..starts[index + 1]]);
    merge_sort(&mut sorted, &mut Vec::new(), &mut |a, b| {
        locale::collate(word(a), word(b)).then(a.cmp(&b)).is_gt()
    });
    sorted
}

/// The indices of `words`, in the order of [`compare`] or its reverse. Equal words keep their order.
pub fn arrange(words: &[&[u8]], numbers: Numbers, descending: bool) -> Vec<usize> {
    let count = words.len();
    // Sorting the reversed list and reversing the result leaves equal words as they were.
    let place = |index: usize| if descending { count - 1 - index } else { index };
    let mut sorted = if numbers == Numbers::AsText {
        sorted_indices(count, |index| words[place(index)])
    } else if let Some((keys, starts)) = numeric_keys(words, numbers) {
        radix::sorted_indices(count, |index| &keys[starts[place(index)]..starts[place(index) + 1]])
    } else {
        let (mut sorted, after) =
            (Vec::from_iter(0..count), if descending { Ordering::Less } else { Ordering::Greater });
        merge_sort(&mut sorted, &mut Vec::new(), &mut |a, b| compare(words[a], words[b], numbers) == after);
        return sorted;
    };
    if descending {
        sorted.reverse();
        sorted.iter_mut().for_each(|index| *index = place(*index));
    }
    sorted
}

/// Keys whose bytes sort as the words do, one after another, and where each starts. A number is a digit, its length
/// and itself. There are none where leading zeros, signs or the locale make the order inconsistent.
fn numeric_keys(words: &[&[u8]], numbers: Numbers) -> Option<(Vec<u8>, Vec<usize>)> {
    let has_signs = || numbers == Numbers::Signed && words.iter().any(|word| word.contains(&b'-'));
    if !locale::collates_by_byte() || has_signs() {
        return None;
    }
    let (mut keys, mut starts) = (Vec::new(), vec![0]);
    for word in words {
        for run in word.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
            match run {
                [b'0', _, ..] => return None,
                [b'0'..=b'9', ..] => keys.extend([b'0', run.len().try_into().ok()?]),
                _ => {}
            }
            keys.extend_from_slice(run);
        }
        starts.push(keys.len());
    }
    Some((keys, starts))
}

/// A stable merge sort. The standard one may panic if `order` is not a total order, and numeric order
/// mixed with collation is not.
pub fn sort_by<T>(items: Vec<T>, mut order: impl FnMut(&T, &T) -> Ordering) -> Vec<T> {
    let mut sorted: Vec<usize> = (0..items.len()).collect();
    merge_sort(&mut sorted, &mut Vec::new(), &mut |a, b| order(&items[a], &items[b]).is_gt());
    let mut slots: Vec<Option<T>> = items.into_iter().map(Some).collect();
    sorted.into_iter().filter_map(|index| slots[index].take()).collect()
}

fn merge_sort(run: &mut [usize], left: &mut Vec<usize>, is_after: &mut impl FnMut(usize, usize) -> bool) {
    if run.len() < 2 {
        return;
    }
    let middle = run.len() / 2;
    merge_sort(&mut run[..middle], left, is_after);
    merge_sort(&mut run[middle..], left, is_after);
    if !is_after(run[middle - 1], run[middle]) {
        return;
    }
    left.clear();
    left.extend_from_slice(&run[..middle]);
    let (mut from_left, mut from_right) = (0, middle);
    while from_left < middle {
        let slot = from_left + from_right - middle;
        if from_right < run.len() && is_after(left[from_left], run[from_right]) {
            run[slot] = run[from_right];
            from_right += 1;
        } else {
            run[slot] = left[from_left];
            from_left += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn keys_give_the_order_of_comparing(words in prop::collection::vec("(a|\\.|-|1|2|10|99|x0y){0,4}", 0..20), descending: bool) {
            let words: Vec<_> = words.iter().map(String::as_bytes).collect();
            for numbers in [Numbers::AsText, Numbers::Unsigned, Numbers::Signed] {
                let expected = sort_by((0..words.len()).collect(), |&a, &b| {
                    let order = compare(words[a], words[b], numbers);
                    if descending { order.reverse() } else { order }
                });
                prop_assert_eq!(arrange(&words, numbers, descending), expected);
            }
        }
    }
}
