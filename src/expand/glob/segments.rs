//! Showing the trace how the segments of a glob met a few of the names that the walk saw.

use bstr::ByteSlice;

use crate::{
    expand::Expander,
    pattern::{
        path::{PathPattern, Segment},
        view::{Ending, View},
    },
    text::Text,
    trace::{
        aside::Attempt,
        glob::{Verdict, Walk},
    },
};

/// Names for each segment: so many that fit it, and so many that do not.
const SAMPLES: usize = 2;

impl Expander<'_> {
    /// `text` is what `pattern` was compiled from.
    pub(super) fn view_segments(&mut self, pattern: &PathPattern, text: &Text, walk: &Walk) -> Vec<Attempt> {
        let Some(budget) = self.tracer().budget().filter(|budget| text.len() <= budget.bytes) else {
            return Vec::new();
        };
        let (settings, mut attempts) = (self.settings_for(text), Vec::new());
        let searched =
            pattern.segments.iter().enumerate().filter(|(_, kind)| matches!(kind, Segment::Pattern(_)));
        for (index, _) in searched.take(budget.items) {
            let code = &text.bytes()[pattern.segment_sources[index].clone()];
            for (fits, names) in [(true, fitting(pattern, index, walk)), (false, rejected(index, walk))] {
                attempts.extend(first_few(names).filter_map(|name| {
                    let view = View::of_segment(text, &settings, pattern, index, name)?;
                    ((view.ending == Ending::Matched) == fits).then(|| Attempt {
                        pattern: code.into(),
                        subject: name.into(),
                        view,
                    })
                }));
            }
        }
        attempts
    }
}

/// By name, since the order of a directory means nothing.
fn first_few(mut names: Vec<&[u8]>) -> impl Iterator<Item = &[u8]> {
    names.sort_unstable();
    names.dedup();
    names.into_iter().take(SAMPLES)
}

fn rejected(segment: usize, walk: &Walk) -> Vec<&[u8]> {
    let entries = walk.directories.iter().flat_map(|directory| &directory.entries);
    let rejected = entries.filter(|entry| entry.verdict == Verdict::Segment(segment));
    rejected.map(|entry| entry.name.as_slice()).collect()
}

/// The names that stand for `segment` in the matches. Between two `**/` that cannot be told.
fn fitting<'w>(pattern: &PathPattern, segment: usize, walk: &'w Walk) -> Vec<&'w [u8]> {
    let is_deep = |kind: &Segment| matches!(kind, Segment::Directories { .. });
    let (before, from) = pattern.segments.split_at(segment);
    let mut names = Vec::new();
    for directory in &walk.directories {
        for entry in directory.entries.iter().filter(|entry| entry.verdict == Verdict::Matched) {
            let mut path: Vec<&[u8]> = directory.path.split_str("/").collect();
            path.pop();
            path.push(&entry.name);
            names.extend(match (before.iter().any(is_deep), from.iter().any(is_deep)) {
                (false, _) => path.get(segment),
                (true, false) => path.iter().nth_back(from.len() - 1),
                (true, true) => None,
            });
        }
    }
    names
}
