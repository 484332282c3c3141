//! Whether a write that a preview held could have changed what a glob finds.

use bstr::ByteSlice;

use super::qualifier::Qualifiers;
use crate::{
    os::files,
    pattern::path::{PathPattern, Segment},
};

/// `written` is a real path. A file that exists already matters only to the qualifiers.
pub fn may_change(written: &[u8], pattern: &PathPattern, qualifiers: &Qualifiers) -> bool {
    let judges_files = !qualifiers.tests.is_empty() || !qualifiers.sort.is_empty();
    may_match(written, &pattern.segments) && (judges_files || files::stat(written).is_err())
}

fn may_match(path: &[u8], segments: &[Segment]) -> bool {
    let names = segments[..segments.len().saturating_sub(1)].iter().map_while(|segment| match segment {
        Segment::Name(name) => Some([name.as_slice(), b"/"].concat()),
        _ => None,
    });
    let names: Vec<_> = names.collect();
    let Ok(base) = files::real_path(&[names.concat().as_slice(), b"."].concat()) else { return false };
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
