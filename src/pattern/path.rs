//! The pattern of a glob, cut into segments at its slashes.

use std::ops::Range;

use bstr::BString;

use super::{
    Pattern, Settings,
    flags::{Case, Flags},
    parse::Parser,
    tree::{Branch, Node, Piece, Sequence},
};
use crate::{error::Result, limits, options::Opt, text::Text};

#[derive(Debug)]
pub struct PathPattern {
    /// Never empty. An absolute path starts with an empty name, and one that ends in a slash ends with one.
    pub segments: Vec<Segment>,
    /// What follows each `~` outside parentheses. These are matched against whole paths.
    pub exclusions: Vec<Pattern>,
    /// Where each segment and each exclusion is in the text.
    pub segment_sources: Vec<Range<usize>>,
    pub exclusion_sources: Vec<Range<usize>>,
    /// The globbing flags in force where each segment starts.
    pub(super) segment_flags: Vec<Flags>,
}

#[derive(Debug)]
pub enum Segment {
    /// Needs no search of the directory.
    Name(BString),
    Pattern(Pattern),
    /// `**/`, `***/`, `(pattern/)#` or `(pattern/)##`
    Directories {
        pattern: Pattern,
        follows_links: bool,
        at_least_one: bool,
    },
}

impl PathPattern {
    pub fn compile(text: &Text, settings: &Settings) -> Result<Self> {
        let mut parser = Parser::new(text, settings);
        parser.stops_at_slash = true;
        parser.lasting_flags()?;
        let (mut segments, mut segment_sources, mut segment_flags) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            limits::PATH_SEGMENTS.check(segments.len())?;
            let start = parser.at;
            segment_flags.push(parser.flags);
            if let Some(kind) = directories(&mut parser)? {
                segments.push(kind);
                segment_sources.push(start..parser.at);
                continue;
            }
            segments.push(name_or_pattern(&mut parser)?);
            segment_sources.push(start..parser.at);
            if parser.byte(0) != Some(b'/') {
                let (exclusions, exclusion_sources) = exclusions(&mut parser)?;
                return Ok(Self { segments, exclusions, segment_sources, exclusion_sources, segment_flags });
            }
            parser.at += 1;
        }
    }

    /// The beginning of a matching `path` that zsh compares with the exclusions. Nearly always that is all of it.
    pub fn judged<'a>(&self, path: &'a [u8]) -> &'a [u8] {
        let (Some(Segment::Pattern(last)), [_, ..]) = (self.segments.last(), &self.exclusions[..]) else {
            return path;
        };
        let start = memchr::memrchr(b'/', path).map_or(0, |slash| slash + 1);
        &path[..start + last.judged_length(&path[start..])]
    }

    /// The first exclusion that takes the first `length` bytes of `path`.
    pub fn exclusion_of(&self, path: &[u8], length: usize) -> Option<usize> {
        self.exclusions.iter().position(|exclusion| exclusion.match_range(path, 0..length).is_some())
    }
}

fn exclusions(parser: &mut Parser) -> Result<(Vec<Pattern>, Vec<Range<usize>>)> {
    parser.stops_at_slash = false;
    let (mut excluded, mut sources) = (Vec::new(), Vec::new());
    while parser.at_exclusion() {
        let start = parser.at;
        excluded.push(parser.exclusion()?);
        sources.push(start..parser.at);
    }
    if parser.byte(0).is_some() {
        return Err(parser.bad("In a glob, a `|` after a `~` must be inside parentheses."));
    }
    let patterns = excluded.into_iter().map(|sequence| Pattern::build(&[sequence.into()], parser));
    Ok((patterns.collect::<Result<_>>()?, sources))
}

/// Under NO_CASE_GLOB each segment starts by ignoring case.
pub(super) fn apply_case_option(parser: &mut Parser) {
    if !parser.operators.options.on(Opt::CaseGlob) {
        parser.flags.case = Case::Ignored;
    }
}

fn name_or_pattern(parser: &mut Parser) -> Result<Segment> {
    apply_case_option(parser);
    let start = parser.at;
    let branches = parser.branches()?;
    let options = parser.operators.options;
    let keeps_case = options.on(Opt::CasePaths) && !options.on(Opt::CaseGlob);
    Ok(match &branches[..] {
        _ if parser.at_exclusion() => Segment::Pattern(Pattern::build(&branches, parser)?),
        [Branch { wanted: Sequence { pieces, .. }, .. }] => match &pieces[..] {
            [] => Segment::Name(BString::default()),
            [Piece { node: Node::Literal(name), flags, source }]
                if matches!(&name[..], b"." | b"..")
                    || (flags.errors == 0
                        && (flags.case == Case::Exact || (keeps_case && source.start == start))) =>
            {
                Segment::Name(name.clone().into())
            }
            _ => Segment::Pattern(Pattern::build(&branches, parser)?),
        },
        _ => Segment::Pattern(Pattern::build(&branches, parser)?),
    })
}

fn directories(parser: &mut Parser) -> Result<Option<Segment>> {
    let stars = (0..3).take_while(|&offset| parser.is_at(offset, b'*')).count();
    let has_slash = parser.byte(stars) == Some(b'/');
    if stars < 2 || !(has_slash || parser.operators.options.on(Opt::GlobStarShort)) {
        return repeated_group(parser);
    }
    let star = Piece { node: Node::Star, flags: parser.flags, source: parser.at..parser.at + stars };
    // In the short form `**.c`, the last star also begins the next segment.
    parser.at += if has_slash { stars + 1 } else { stars - 1 };
    let pattern = Pattern::build(&[Sequence::from(star).into()], parser)?;
    Ok(Some(Segment::Directories { pattern, follows_links: stars == 3, at_least_one: false }))
}

/// `(pattern/)#`
fn repeated_group(parser: &mut Parser) -> Result<Option<Segment>> {
    if !parser.is_at(0, b'(') || parser.is_at(1, b'#') {
        return Ok(None);
    }
    apply_case_option(parser);
    let start = parser.at;
    let branches = parser.inside_parentheses()?;
    if parser.byte(0) != Some(b'/')
        || parser.text.active_byte(parser.at + 1) != Some(b')')
        || !parser.is_at(2, b'#')
    {
        parser.at = start;
        return Ok(None);
    }
    let at_least_one = parser.is_at(3, b'#');
    parser.at += 3 + usize::from(at_least_one);
    let pattern = Pattern::build(&branches, parser)?;
    Ok(Some(Segment::Directories { pattern, follows_links: false, at_least_one }))
}
