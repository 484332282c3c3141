//! The changes to a glob that get a path past one obstacle.

use std::ops::Range;

use bstr::ByteSlice;

use super::target::names;
use crate::{
    os::listing::Kind,
    text::Text,
    trace::{
        glob::{Measured, Qualifier, Relation, Test},
        inquiry::{Fate, Parts, Why},
    },
};

pub struct Mender<'a> {
    pub text: &'a Text,
    pub why: &'a Why,
    pub parts: &'a Parts,
    /// EXTENDED_GLOB
    pub extended: bool,
}

impl Mender<'_> {
    /// Globs that get past the obstacle, the smallest change first.
    pub fn changes(&self) -> Vec<Text> {
        let parts = self.parts;
        let changes = match &self.why.fate {
            Fate::Hidden => vec![self.with_qualifier(b"D"), self.with_qualifier(b"#qD")],
            Fate::Symlink(segment) => vec![self.through_links(*segment)],
            Fate::Excluded(index, _) => vec![parts.exclusions.get(*index).map(|range| self.with(range, b""))],
            Fate::Failed(failures) => {
                failures.iter().flat_map(|&(test, value)| self.looser(test, value)).collect()
            }
            Fate::OutOfRange { .. } => vec![parts.range.as_ref().map(|range| self.without_qualifier(range))],
            Fate::PastLimit => vec![parts.limit.as_ref().map(|range| self.without_qualifier(range))],
            Fate::Vanished => vec![Some(self.text.slice(0..parts.pattern_end))],
            Fate::Segment(segment) => self.wider(*segment),
            Fate::TooDeep => vec![self.deeper(), self.with_contents()],
            Fate::TooShallow(segment) => self.shallower(*segment),
            Fate::NotDirectory => vec![self.without_final_slash()],
            Fate::Outside => vec![self.rebased()],
            _ => Vec::new(),
        };
        changes.into_iter().flatten().collect()
    }

    fn spliced(&self, range: &Range<usize>, pieces: &[Text]) -> Text {
        let mut text = self.text.slice(0..range.start);
        pieces.iter().for_each(|piece| text.append(piece));
        text.append_range(self.text, range.end..self.text.len());
        text
    }

    fn with(&self, range: &Range<usize>, code: &[u8]) -> Text {
        self.spliced(range, &[Text::active(code)])
    }

    fn inserting(&self, at: usize, code: &[u8]) -> Text {
        self.with(&(at..at), code)
    }

    fn with_qualifier(&self, letters: &[u8]) -> Option<Text> {
        let at = self.parts.pattern_end;
        match &self.parts.text[at..] {
            [] => Some(self.inserting(at, &[b"(", letters, b")"].concat())),
            _ if letters.starts_with(b"#") => None,
            [_, b'#', b'q', ..] => Some(self.inserting(at + 3, letters)),
            _ => Some(self.inserting(at + 1, letters)),
        }
    }

    /// Also takes away signs and parentheses that are left with nothing to do.
    fn without_qualifier(&self, range: &Range<usize>) -> Text {
        let (before, after) = (&self.parts.text[..range.start], &self.parts.text[range.end..]);
        if !after.starts_with(b")") {
            return self.with(range, b"");
        }
        let before = before.trim_end_with(|sign| "^-,".contains(sign));
        match before.strip_suffix(b"(").or_else(|| before.strip_suffix(b"(#q")) {
            Some(pattern) => self.with(&(pattern.len()..range.end + 1), b""),
            None => self.with(&(before.len()..range.end), b""),
        }
    }

    fn looser(&self, test: usize, value: Measured) -> Vec<Option<Text>> {
        let Some((range, qualifier)) = self.parts.tests.get(test) else { return Vec::new() };
        let follows = value == Measured::Kind(Kind::Link) && !qualifier.follows_links && !qualifier.negated;
        let unit =
            self.parts.code(Some(range)).trim_end_with(|sign| sign.is_ascii_digit() || "+-".contains(sign));
        let threshold = range.start + unit.len()..range.end;
        vec![
            follows.then(|| self.inserting(range.start, b"-")),
            admitting(qualifier, value).map(|amount| self.with(&threshold, amount.as_bytes())),
            Some(self.without_qualifier(range)),
        ]
    }

    fn through_links(&self, segment: usize) -> Option<Text> {
        let range = self.parts.segments.get(segment)?;
        let is_stars = self.parts.code(Some(range)).starts_with(b"*");
        Some(if is_stars { self.inserting(range.start, b"*") } else { self.with(range, b"***/") })
    }

    fn wider(&self, segment: usize) -> Vec<Option<Text>> {
        let (Some(range), Some(name)) = (self.parts.segments.get(segment), names(&self.why.place).last())
        else {
            return Vec::new();
        };
        let code = self.parts.code(Some(range));
        if code.ends_with(b"#") && code.contains(&b'/') {
            return vec![Some(self.with(range, b"**/"))];
        }
        let either = |range: Range<usize>, name: &[u8]| {
            let inner = if is_choice(&self.parts.text[range.clone()]) {
                range.start + 1..range.end - 1
            } else {
                range.clone()
            };
            let [open, bar, close] = [b"(", b"|", b")"].map(|sign| Text::active(sign));
            self.spliced(&range, &[open, self.text.slice(inner), bar, Text::literal(name), close])
        };
        let extension = code.rfind_byte(b'.').zip(name.rsplit_once_str("."));
        let other_extension =
            extension.filter(|(dot, (stem, new))| !stem.is_empty() && code[dot + 1..] != **new);
        vec![
            self.extended.then(|| self.inserting(range.start, b"(#i)")),
            self.deeper_at(segment).filter(|_| self.why.place != self.why.path),
            other_extension.map(|(dot, (_, new))| either(range.start + dot + 1..range.end, new)),
            Some(either(range.clone(), name)),
            Some(self.with(range, b"*")),
        ]
    }

    fn deeper_at(&self, segment: usize) -> Option<Text> {
        let start = self.parts.segments.get(segment)?.start;
        let is_deep =
            self.parts.text[..start].ends_with(b"**/") || self.parts.text[start..].starts_with(b"**");
        (!is_deep).then(|| self.inserting(start, b"**/"))
    }

    fn deeper(&self) -> Option<Text> {
        self.deeper_at(self.parts.segments.iter().rposition(|segment| !segment.is_empty())?)
    }

    /// `src` becomes `src/**/*`.
    fn with_contents(&self) -> Option<Text> {
        let last = self.parts.segments.last()?;
        Some(self.inserting(last.end, if last.is_empty() { b"**/*" } else { b"/**/*" }))
    }

    fn shallower(&self, segment: usize) -> Vec<Option<Text>> {
        let segments = &self.parts.segments;
        let (Some(range), Some(next), Some(last)) =
            (segments.get(segment), segments.get(segment + 1), segments.last())
        else {
            return Vec::new();
        };
        let is_star = self.parts.code(Some(range)) == b"*";
        vec![
            is_star.then(|| self.with(range, b"**")),
            Some(self.with(&(range.start..next.start), b"")),
            Some(self.with(&(range.end..last.end), b"")),
        ]
    }

    fn without_final_slash(&self) -> Option<Text> {
        let end = self.parts.segments.last()?.start;
        let code = if self.parts.text[..end].ends_with(b"**/") { "/*" } else { "" };
        Some(self.with(&(end.checked_sub(1)?..end), code.as_bytes()))
    }

    /// The same pattern, in the directory of the path.
    fn rebased(&self) -> Option<Text> {
        let path = self.why.path.trim_end_with(|sign| sign == '/');
        let directory = &path[..path.rfind_byte(b'/').map_or(0, |slash| slash + 1)];
        let start = self.parts.segments.get(self.parts.base_segments)?.start;
        Some(self.spliced(&(0..start), &[Text::literal(directory)]))
    }
}

/// `(a|b)`
fn is_choice(code: &[u8]) -> bool {
    matches!(code, [b'(', inner @ .., b')'] if !inner.contains(&b')') && inner.contains(&b'|'))
}

/// The nearest threshold that lets `value` through, with its sign.
fn admitting(qualifier: &Qualifier, value: Measured) -> Option<String> {
    let (limit, units) = match (&qualifier.test, value) {
        _ if qualifier.negated => return None,
        (Test::Size(limit), Measured::Number(bytes)) => (limit, limit.rounded_up(bytes)),
        (Test::Age(_, limit), Measured::Number(seconds)) => (limit, limit.rounded_down(seconds)),
        (Test::Links(limit), Measured::Number(links)) => (limit, links),
        _ => return None,
    };
    match limit.relation {
        Relation::Below => Some(format!("-{}", units.checked_add(1)?)),
        Relation::Above => (units > 0).then(|| format!("+{}", units - 1)),
        Relation::Exactly => None,
    }
}
