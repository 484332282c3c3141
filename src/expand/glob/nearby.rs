//! Noting, for hints, what a word would have matched after one small change. These searches happen only
//! while tracing, run no shell code, and read a bounded number of directories.

use std::collections::VecDeque;

use bstr::{BString, ByteSlice};

use crate::{
    expand::{Expander, Field},
    options::Opt,
    os::listing::{Kind, Listing, Status},
    pattern::path::PathPattern,
    source::Span,
    text::Text,
    trace::{
        Shape, Values,
        facts::{Change, Finding},
        glob::{Measured, Qualifier, Test, Tested},
    },
};

/// A search for near misses looks at about so many directories and entries.
const DIRECTORIES: usize = 100;
const ENTRIES: usize = 5_000;
const NAMED: usize = 50;
const LONGEST_WORD: usize = 256;
/// Of the other words of a command, only so many are tried.
const NEIGHBOURS: usize = 8;

impl Expander<'_> {
    /// `field` matched nothing, and `later` are the words after it.
    pub(super) fn note_near_misses(&mut self, field: &Field, later: &[Field], earlier_matched: bool) {
        if !self.tracer().wants_finding(&field.span) {
            return;
        }
        let globs: Vec<_> = later.iter().filter(|other| self.is_glob(&other.text)).take(NEIGHBOURS).collect();
        if earlier_matched || globs.iter().any(|other| self.probe(&other.text, &other.span).is_some()) {
            self.tracer().note(&field.span, Finding::OthersMatch);
        }
        if let Some((change, names)) = self.near_miss(field) {
            let names = self.listed(&names);
            self.tracer().note(&field.span, Finding::NearMiss(change, names));
        }
    }

    /// `field` is not a glob.
    pub(super) fn note_inactive_wildcards(&mut self, field: &Field) {
        let bytes = field.text.bytes();
        if self.tracer().budget().is_none()
            || bytes.len() > LONGEST_WORD
            || bytes.find_byteset("*?").is_none()
            || field.text.unknown
            || !self.tracer().wants_finding(&field.span)
            || Status::of(bytes, false).is_ok()
        {
            return;
        }
        if let Some(names) = self.probe(&Text::pattern(bytes), &field.span) {
            let names = self.listed(&names);
            self.tracer().note(&field.span, Finding::WouldGlob(names));
        }
    }

    pub(super) fn note_skipped_links(&mut self, qualifier: &Qualifier, tested: &[Tested], span: &Span) {
        let Qualifier { test: Test::Kind(wanted), negated: false, follows_links: false } = *qualifier else {
            return;
        };
        let leads_there = |file: &&Tested| {
            !file.kept
                && file.value == Measured::Kind(Kind::Link)
                && Status::of(&file.path, true).is_ok_and(|status| status.kind() == wanted)
        };
        let links: Vec<_> = tested.iter().filter(leads_there).map(|file| file.path.clone()).collect();
        if !links.is_empty() {
            let names = self.listed(&links);
            self.tracer().note(span, Finding::SkippedLinks(names));
        }
    }

    fn listed(&mut self, names: &[BString]) -> Values {
        let budget = self.tracer().limits().map(|budget| crate::trace::Budget { items: NAMED, ..budget });
        budget.map(|budget| budget.list(Shape::Words, names)).unwrap_or_default()
    }

    fn near_miss(&mut self, Field { text, span }: &Field) -> Option<(Change, Vec<BString>)> {
        let start = self.qualifiers(text).ok()?.start;
        if start < text.len()
            && let Some(names) = self.probe(&text.slice(0..start), span)
        {
            return Some((Change::WithoutQualifiers(text.len() - start), names));
        }
        let switches = [
            (Change::ExtendedGlob, Opt::ExtendedGlob, true),
            (Change::Hidden, Opt::GlobDots, true),
            (Change::AnyCase, Opt::CaseGlob, false),
        ];
        let switched = switches.into_iter().find_map(|(change, option, on)| {
            let options = self.state().options;
            self.state_mut().options.set(option, on);
            let names = if options.on(option) == on { None } else { self.probe(text, span) };
            self.state_mut().options = options;
            Some((change, names?))
        });
        switched.or_else(|| {
            let last = text.bytes()[..start].rfind_byte(b'/').map_or(0, |slash| slash + 1);
            Some((
                Change::Deeper,
                self.probe_below(&text.slice(0..last), &text.slice(last..text.len()), span)?,
            ))
        })
    }

    /// The matches of `text`, if it has any. `**/` is followed only as far as the bounds allow.
    fn probe(&mut self, text: &Text, span: &Span) -> Option<Vec<BString>> {
        match text.bytes().find("**/") {
            Some(at) => self.probe_below(&text.slice(0..at), &text.slice(at + 3..text.len()), span),
            None => self.probe_flat(text, span),
        }
    }

    fn probe_below(&mut self, base: &Text, rest: &Text, span: &Span) -> Option<Vec<BString>> {
        let is_directory = base.is_empty() || base.bytes().ends_with(b"/");
        if self.is_glob(base) || !is_directory || rest.is_empty() || self.state().taint.directory_unknown {
            return None;
        }
        let mut names = Vec::new();
        for directory in directories_from(base.bytes()) {
            let mut text = Text::literal(directory);
            text.append(rest);
            names.extend(self.probe_flat(&text, span).into_iter().flatten());
        }
        (!names.is_empty()).then_some(names)
    }

    fn probe_flat(&mut self, text: &Text, span: &Span) -> Option<Vec<BString>> {
        let field = Field { text: text.clone(), span: span.clone() };
        let wide_segments = text.bytes().split_str("/").filter(|part| part.find_byteset("*?[(#^").is_some());
        let is_wide =
            wide_segments.count() > 2 || text.bytes().contains_str("**") || text.bytes().contains_str("/)#");
        // A subscript among the qualifiers is arithmetic, which can assign.
        let may_assign = text.bytes().rsplit_once_str("(").is_some_and(|(_, last)| {
            last.split_once_str("[")
                .is_some_and(|(_, range)| range.find_not_byteset("0123456789,-])").is_some())
        });
        if is_wide || may_assign || self.is_unknowable(&field) {
            return None;
        }
        let qualifiers = self.qualifiers(text).ok().filter(|qualifiers| !qualifiers.run_code())?;
        let pattern = text.slice(0..qualifiers.start);
        let pattern = PathPattern::compile(&pattern, &self.settings_for(&pattern)).ok()?;
        let tracer = std::mem::take(self.tracer());
        let search = self.search_files(&pattern, &field, &qualifiers);
        *self.tracer() = tracer;
        let mut names: Vec<BString> = search.ok()?.found.names().map(BString::from).collect();
        names.sort();
        (!names.is_empty()).then_some(names)
    }
}

/// `base` and the nearest visible directories below it, each with its final slash.
fn directories_from(base: &[u8]) -> Vec<Vec<u8>> {
    let (mut pending, mut found, mut entries) = (VecDeque::from([base.to_vec()]), Vec::new(), 0);
    while let Some(directory) = pending.pop_front().filter(|_| found.len() < DIRECTORIES && entries < ENTRIES)
    {
        let Ok(listing) = Listing::read(if directory.is_empty() { b"." } else { &directory }) else {
            continue;
        };
        entries += listing.count();
        let below = listing
            .entries()
            .filter(|(name, kind)| *kind == Some(Kind::Directory) && !name.starts_with(b"."));
        pending.extend(below.map(|(name, _)| [&directory, name, b"/"].concat()));
        found.push(directory);
    }
    found
}
