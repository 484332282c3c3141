//! Whether a write that a preview held could have changed what a glob finds.

use bstr::ByteSlice;

use super::qualifier::Qualifiers;
use crate::{
    os::{files, listing::Kind},
    pattern::path::{PathPattern, Segment},
    trace::glob::{Qualifier, SortBy, Test},
};

/// `written` is a real path. A write makes a plain file, or changes the size and times of one that exists.
pub fn may_change(written: &[u8], pattern: &PathPattern, qualifiers: &Qualifiers) -> bool {
    let tests = || qualifiers.tests.iter().map(|placed| &placed.value);
    let matters = || match files::stat(written) {
        Ok(_) => asks_for_more_than_kinds(qualifiers),
        Err(_) => {
            let has_alternatives = qualifiers.lists.iter().any(|list| list.len() > 1);
            let rejects =
                |it: &Qualifier| matches!(it.test, Test::Kind(kind) if (kind == Kind::File) == it.negated);
            has_alternatives || !tests().any(rejects)
        }
    };
    may_match(written, &pattern.segments) && matters()
}

pub fn asks_for_more_than_kinds(qualifiers: &Qualifiers) -> bool {
    qualifiers.tests.iter().any(|qualifier| !matches!(qualifier.value.test, Test::Kind(_)))
        || qualifiers.sort.iter().any(|key| key.value.by != SortBy::Name)
}

fn may_match(path: &[u8], segments: &[Segment]) -> bool {
    let names = segments[..segments.len().saturating_sub(1)].iter().map_while(|segment| match segment {
        Segment::Name(name) => Some([name.as_slice(), b"/"].concat()),
        _ => None,
    });
    let names: Vec<_> = names.collect();
    let base = files::identity(&[names.concat().as_slice(), b"."].concat());
    let Some(below) =
        path.strip_prefix(base.trim_end_with(|last| last == '/')).and_then(|rest| rest.strip_prefix(b"/"))
    else {
        return false;
    };
    let (components, rest) = (Vec::from_iter(below.split_str("/")), &segments[names.len()..]);
    let fits = |segment: &Segment, name: &[u8]| match segment {
        Segment::Name(own) => own == name,
        Segment::Pattern(pattern) => pattern.matches(name),
        Segment::Directories { .. } => true,
    };
    // Below `**/`, only the file's own name is compared.
    let is_deep = rest.iter().any(|segment| matches!(segment, Segment::Directories { .. }));
    let mut pairs = rest.iter().rev().zip(components.iter().rev()).take(if is_deep { 1 } else { usize::MAX });
    (is_deep || rest.len() == components.len()) && pairs.all(|(segment, name)| fits(segment, name))
}
