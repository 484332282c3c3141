//! What became of a path in a glob: a few words for a list, and a sentence for `why`.

use super::qualifier::{grounds, signs, wanted};
use crate::{
    explain::display::{plain, quoted},
    trace::{
        glob::Measured,
        inquiry::{Fate, Gap, Parts, Why},
    },
};

/// The `reason` of the JSON formats.
pub fn reason(fate: &Fate) -> &'static str {
    match fate {
        Fate::Matched => "matched",
        Fate::Missing => "missing",
        Fate::Entered | Fate::Outside | Fate::Segment(_) => "segment",
        Fate::TooDeep | Fate::TooShallow(_) | Fate::NotDirectory => "segment",
        Fate::Hidden => "hidden",
        Fate::Symlink(_) => "symlink",
        Fate::Unreadable => "unreadable",
        Fate::Excluded(..) => "excluded",
        Fate::Failed(_) | Fate::Vanished => "qualifier",
        Fate::OutOfRange { .. } | Fate::PastLimit => "range",
        Fate::Unknown => "unknown",
    }
}

/// To stand beside the name.
pub fn remark(fate: &Fate, parts: &Parts) -> String {
    match fate {
        Fate::Matched | Fate::Entered => String::new(),
        Fate::Missing => "does not exist".into(),
        Fate::Outside | Fate::TooDeep | Fate::TooShallow(_) => "not where the pattern looks".into(),
        Fate::Segment(index) => format!("does not fit {}", segment(parts, *index)),
        Fate::NotDirectory => "not a directory".into(),
        Fate::Hidden => "hidden by its leading dot".into(),
        Fate::Symlink(_) => "symbolic link, not followed".into(),
        Fate::Unreadable => "cannot be read".into(),
        Fate::Excluded(index, _) => {
            format!("excluded by {}", plain(parts.code(parts.exclusions.get(*index))))
        }
        Fate::Failed(failures) => {
            let each = tests(failures, parts).map(|(code, _, grounds)| format!("({code}): {grounds}"));
            each.collect::<Vec<_>>().join("; ")
        }
        Fate::Vanished => "dropped by the qualifiers' code, or gone".into(),
        Fate::OutOfRange { position, count } => {
            format!("number {position} of {count}, outside {}", plain(parts.code(parts.range.as_ref())))
        }
        Fate::PastLimit => format!("({}) had enough before it", plain(parts.code(parts.limit.as_ref()))),
        Fate::Unknown => "fits the pattern; the rest is unknown".into(),
    }
}

pub fn sentence(why: &Why) -> String {
    let parts = &why.parts;
    let (glob, path, place) = (plain(&parts.text), name_of(&why.path), name_of(&why.place));
    let name = name_of(why.place.rsplit(|&byte| byte == b'/').next().unwrap_or_default());
    let subject = if why.place == why.path { "name" } else { "directory" };
    match &why.fate {
        Fate::Matched => format!("{glob} matches {path}."),
        Fate::Missing => format!("{path} does not exist, and a glob finds only files that do."),
        Fate::Outside | Fate::Entered => {
            let base =
                if parts.base.is_empty() { "the working directory".into() } else { name_of(&parts.base) };
            format!("{glob} looks only inside {base}, and {path} is not below it.")
        }
        Fate::Segment(index) => {
            let whole =
                if parts.segments.len() > 1 { format!(", a segment of {glob}") } else { String::new() };
            format!("The {subject} {name} does not fit {}{whole}.", segment(parts, *index))
        }
        Fate::TooDeep => {
            format!("{path} is inside {place}, and {glob} does not go that deep; * never matches a slash.")
        }
        Fate::TooShallow(index) => {
            let rest = parts
                .segments
                .get(*index)
                .zip(parts.segments.last())
                .map(|(next, last)| next.start..last.end);
            format!(
                "{path} is not deep enough: where it ends, {} still needs a directory.",
                plain(parts.code(rest.as_ref()))
            )
        }
        Fate::NotDirectory => {
            format!("{path} is not a directory, and the final slash of {glob} asks for one.")
        }
        Fate::Hidden => {
            format!("The {subject} {name} starts with a dot, which wildcards skip without (D) or GLOB_DOTS.")
        }
        Fate::Symlink(index) => {
            format!(
                "{place} is a symbolic link, which {} does not follow; ***/ does.",
                segment(parts, *index)
            )
        }
        Fate::Unreadable => format!("The directory {place} cannot be read: permission is denied."),
        Fate::Excluded(_, Some(judged)) => {
            format!("{path} fits the pattern, but is {}: {}", remark(&why.fate, parts), cut_short(judged))
        }
        Fate::Excluded(..) => format!("{path} fits the pattern, but is {}.", remark(&why.fate, parts)),
        Fate::Failed(failures) => {
            let each = tests(failures, parts)
                .map(|(code, wanted, grounds)| format!("({code}) keeps {wanted}: {grounds}"));
            format!("{path} fits the pattern, but {}.", each.collect::<Vec<_>>().join("; and "))
        }
        Fate::Vanished => format!("{path} fits the pattern, but the qualifiers left no word for it."),
        Fate::OutOfRange { .. } => {
            format!("{path} passes every test, but in order it is {}.", remark(&why.fate, parts))
        }
        Fate::PastLimit => {
            format!(
                "{path} fits the pattern, but ({}) ended the search before it was reached.",
                plain(parts.code(parts.limit.as_ref()))
            )
        }
        Fate::Unknown => {
            format!("Whether {glob} matches {path} is unknown: it depends on something that was not run.")
        }
    }
}

/// Why a tree lacks entries.
pub fn gap(gap: &Gap) -> String {
    match gap {
        Gap::Limit => "(Y) ended the walk early.".into(),
        Gap::Unknown => "The rest depends on something that was not run.".into(),
        Gap::TooMany => "The walk has more entries than the tree can hold.".into(),
        Gap::Error(message) => format!("The walk is incomplete: {}.", plain(message)),
    }
}

/// A path loses its meaning if its end is cut off, as [`quoted`] does to long values.
fn name_of(path: &[u8]) -> String {
    let short = quoted(path);
    if short.ends_with('…') { format!("\"{}\"", plain(path)) } else { short }
}

fn segment(parts: &Parts, index: usize) -> String {
    plain(parts.code(parts.segments.get(index)))
}

/// Each test's code, what it wants, and what it found.
fn tests(failures: &[(usize, Measured)], parts: &Parts) -> impl Iterator<Item = (String, String, String)> {
    failures.iter().filter_map(|&(index, value)| {
        let (range, qualifier) = parts.tests.get(index)?;
        let code = signs(qualifier).to_owned() + &plain(parts.code(Some(range)));
        Some((code, wanted(qualifier), grounds(&qualifier.test, value)))
    })
}

/// Why an exclusion was compared with `judged`, and not with all that the pattern matched.
pub fn cut_short(judged: &[u8]) -> String {
    format!(
        "zsh 5.9 compares what follows the ~ only with {}, the shortest way in which the pattern got to its end. Put longer alternatives first.",
        quoted(judged)
    )
}
