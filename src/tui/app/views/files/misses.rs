//! The entries of a glob's tree that most often explain a surprise.

use bstr::ByteSlice;

use crate::trace::inquiry::{Fate, Node, Parts, Tree};

/// The files that almost matched, the closest first.
pub fn near(tree: &Tree) -> Vec<usize> {
    let files = tree.nodes.iter().enumerate().filter(|(_, node)| !node.is_directory);
    let mut near: Vec<_> =
        files.filter_map(|(index, node)| Some((distance(node, &tree.parts)?, index))).collect();
    near.sort_unstable();
    near.into_iter().map(|(_, index)| index).collect()
}

/// An accident comes before what the glob left out on purpose.
fn distance(node: &Node, parts: &Parts) -> Option<u8> {
    match node.fate {
        Fate::Segment(index) if index + 1 == parts.segments.len() => {
            is_alike(node.name(), parts.code(parts.segments.get(index))).then_some(0)
        }
        Fate::Hidden => Some(1),
        Fate::Failed(_) | Fate::Vanished | Fate::Excluded(..) => Some(2),
        Fate::OutOfRange { .. } | Fate::PastLimit => Some(3),
        _ => None,
    }
}

/// Whether a name fits a pattern of plain text and stars but for its case, or for one letter of its
/// extension: `a.jpg` and `a.JPEG` for `*.JPG`.
fn is_alike(name: &[u8], pattern: &[u8]) -> bool {
    let (name, pattern) = (name.to_ascii_lowercase(), pattern.to_ascii_lowercase());
    let (Some((stem, ending)), Some((wanted_stem, wanted))) =
        (name.rsplit_once_str("."), pattern.rsplit_once_str("."))
    else {
        return fits(&name, &pattern);
    };
    let is_slip = ending.len().min(wanted.len()) > 2
        && ending.len().abs_diff(wanted.len()) == 1
        && strsim::levenshtein(&ending.to_str_lossy(), &wanted.to_str_lossy()) == 1;
    fits(&name, &pattern) || is_slip && fits(stem, wanted_stem)
}

fn fits(name: &[u8], pattern: &[u8]) -> bool {
    let Some((start, later)) = pattern.split_once_str("*") else { return name == pattern };
    let (middle, end) = later.rsplit_once_str("*").unwrap_or((b"", later));
    let inside = name.strip_prefix(start).and_then(|rest| rest.strip_suffix(end));
    let after = |rest, piece: &[u8]| <[u8]>::split_once_str(rest, piece).map(|(_, rest)| rest);
    inside.and_then(|inside| middle.split_str("*").try_fold(inside, after)).is_some()
}

/// The directories that the walk met and did not go into.
pub fn unsearched(tree: &Tree) -> Vec<usize> {
    let is_shut =
        |fate: &Fate| matches!(fate, Fate::Hidden | Fate::Symlink(_) | Fate::Unreadable | Fate::Segment(_));
    let is_unsearched = |&index: &usize| {
        let node = &tree.nodes[index];
        node.is_directory && node.end == index + 1 && (node.barrier.is_some() || is_shut(&node.fate))
    };
    (0..tree.nodes.len()).filter(is_unsearched).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_alike_if_only_its_case_or_a_letter_of_its_extension_differs() {
        for (name, pattern) in
            [("a.jpg", "*.JPG"), ("a.JPEG", "*.jpg"), ("IMG_1.x", "img*_*"), ("a.yml", "a*.yaml")]
        {
            assert!(is_alike(name.as_bytes(), pattern.as_bytes()), "{name}");
        }
        for (name, pattern) in [("a.png", "*.jpg"), ("a.c", "*.h"), ("b.yml", "a*.yaml"), ("a", "a*a")] {
            assert!(!is_alike(name.as_bytes(), pattern.as_bytes()), "{name}");
        }
    }
}
