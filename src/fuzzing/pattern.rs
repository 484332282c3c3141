//! A pattern through the compiler, every kind of search, and the debugger's view of the match.

use super::Input;
use crate::{
    options::Opt::{self, *},
    pattern::{Extent, Match, Pattern, path::PathPattern, view::View},
    text::Text,
};

const OPTIONS: &[Opt] =
    &[BadPattern, CaseGlob, CasePaths, ExtendedGlob, GlobStarShort, KshGlob, Multibyte, ShGlob];

/// The second text is the subject. EXTENDED_GLOB is on unless the input flips it.
pub fn pattern(bytes: &[u8]) {
    let input = Input::of(bytes);
    let mut state = input.host(OPTIONS).state;
    state.options.set(ExtendedGlob, !state.on(ExtendedGlob));
    let (text, settings, subject) = (Text::pattern(input.text), state.pattern_settings(), input.other);
    let _ = PathPattern::compile(&text, &settings);
    let Ok(pattern) = Pattern::compile(&text, &settings) else { return };
    let matches = pattern.matches(subject);
    assert_eq!(matches, pattern.match_name(subject, false, 0).is_some(), "as a file's name");
    assert_eq!(matches, pattern.match_range(subject, 0..subject.len()).is_some(), "as a range");
    View::of(&text, &settings, subject);
    for extent in [Extent::Shortest, Extent::Longest] {
        for found in [
            pattern.match_from(subject, 0, extent),
            pattern.find(subject, 0, extent),
            pattern.match_suffix(subject, extent),
        ] {
            assert!(found.is_none_or(|found| lies_in(found, subject)), "outside the subject");
        }
    }
}

fn lies_in(found: Match, subject: &[u8]) -> bool {
    found.groups.into_iter().flatten().chain([found.range]).all(|range| subject.get(range).is_some())
}
