//! Following one path through a walk, to see how far it gets.

use bstr::BString;

use super::{Survey, target::Target};
use crate::{
    expand::glob::observer::Observer,
    os::listing::{Kind, Listing},
    pattern::path::{PathPattern, Segment},
    trace::{
        glob::Verdict,
        inquiry::{Fate, Gap},
    },
};

pub struct Watch<'a> {
    target: &'a Target,
    segments: &'a [Segment],
    /// Entries that are not on the way to the target are passed over.
    goes_straight: bool,
    /// `**/` tries a name against several segments. This is the attempt that got furthest.
    furthest: Option<(Rank, usize, Fate)>,
    /// The target's numbers among the files that went to the qualifiers.
    serials: Vec<usize>,
}

/// Whether a name was really tested, its depth, how nearly it passed, and the segment.
type Rank = (bool, usize, u8, usize);

impl<'a> Watch<'a> {
    pub fn new(target: &'a Target, pattern: &'a PathPattern, goes_straight: bool) -> Self {
        // `*/../x` gets to `x` by way of any directory.
        let is_name = |segment: &&Segment| matches!(segment, Segment::Name(_));
        let mut after_base = pattern.segments.iter().skip_while(is_name);
        let climbs = after_base.any(|segment| matches!(segment, Segment::Name(name) if name == ".."));
        let goes_straight = goes_straight && !climbs;
        Self { target, segments: &pattern.segments, goes_straight, furthest: None, serials: Vec::new() }
    }

    /// The fate, and the part of the path that it is about.
    pub fn conclude(self, survey: &Survey) -> (BString, Fate) {
        let fates = self.serials.iter().filter_map(|&serial| survey.fates.get(serial));
        let fate = match (fates.max_by_key(|fate| **fate == Fate::Matched), &survey.gap, self.furthest) {
            (Some(fate), ..) => fate.clone(),
            (_, Some(Gap::Unknown), _) => Fate::Unknown,
            (_, Some(Gap::Limit), _) => Fate::PastLimit,
            (.., Some(((is_tested, ..), depth, fate))) if is_tested || !self.target.is_denied => {
                return (self.target.ancestor(depth), fate);
            }
            _ if self.target.is_denied => return (self.target.last_in_sight(), Fate::Unreadable),
            _ if self.target.names.is_empty() => Fate::Outside,
            // A link to a plain file, where `(*/)##` needs a directory.
            _ => {
                let needs_one =
                    |segment: &Segment| matches!(segment, Segment::Directories { at_least_one: true, .. });
                self.segments.iter().position(needs_one).map_or(Fate::Outside, Fate::TooShallow)
            }
        };
        (self.target.spelling(), fate)
    }

    /// The target's name at `depth` has met `segment`.
    fn judge(&mut self, depth: usize, segment: usize, verdict: Verdict) {
        let is_final = depth == self.target.names.len();
        let fate = match verdict {
            _ if !is_final && self.can_end_at(segment) && !self.repeats(segment) => Fate::TooDeep,
            _ if is_final && !self.can_end_at(segment) => Fate::TooShallow(segment),
            Verdict::Matched | Verdict::Entered | Verdict::Excluded => return,
            Verdict::Segment(_) => Fate::Segment(segment),
            Verdict::Hidden => Fate::Hidden,
            Verdict::SymlinkNotFollowed => Fate::Symlink(segment),
            Verdict::NotDirectory if is_final && !self.target.is_denied => Fate::NotDirectory,
            // It is a directory, or the target would be missing; so its parent allows no look at it.
            Verdict::NotDirectory => return self.note(depth - 1, segment, Fate::Unreadable),
        };
        self.note(depth, segment, fate);
    }

    fn note(&mut self, depth: usize, segment: usize, fate: Fate) {
        let nearness = match fate {
            Fate::TooDeep | Fate::TooShallow(_) => 0,
            Fate::Segment(_) | Fate::NotDirectory => 1,
            Fate::Excluded(..) | Fate::Unreadable => 3,
            _ => 2,
        };
        let rank = (nearness > 0, depth + usize::from(fate == Fate::Unreadable), nearness, segment);
        if self.furthest.as_ref().is_none_or(|(best, ..)| rank > *best) {
            self.furthest = Some((rank, depth, fate));
        }
    }

    fn repeats(&self, segment: usize) -> bool {
        self.segments[segment..].iter().any(|segment| matches!(segment, Segment::Directories { .. }))
    }

    /// Whether the segments after this one can do without a name, as the final slash of `*/` does.
    fn can_end_at(&self, segment: usize) -> bool {
        self.segments[segment + 1..].iter().all(|segment| match segment {
            Segment::Name(name) => matches!(&name[..], b"" | b"."),
            Segment::Pattern(_) => false,
            Segment::Directories { at_least_one, .. } => !at_least_one,
        })
    }

    fn is_target(&self, path: &[u8]) -> bool {
        self.target.depth_of(path) == Some(self.target.names.len())
    }
}

impl Observer for Watch<'_> {
    fn passes_over(&self, directory: &[u8], name: &[u8]) -> bool {
        let next = || self.target.names.get(self.target.depth_of(directory)?);
        self.goes_straight
            && (self.target.names.iter().all(|own| own != name) || next().is_none_or(|next| next != name))
    }

    fn judged(
        &mut self,
        directory: &[u8],
        (name, _): (&[u8], Option<Kind>),
        segment: usize,
        verdict: Verdict,
    ) {
        if self.target.names.iter().any(|own| own == name)
            && let Some(depth) = self.target.depth_of(&[directory, name].concat())
        {
            self.judge(depth, segment, verdict);
        }
    }

    fn named(&mut self, directory: &[u8], name: &[u8], segment: usize, _: Option<&Listing>) {
        let Some(depth) = self.target.depth_of(directory) else { return };
        let is_last = segment + 1 == self.segments.len();
        match (self.target.names.get(depth), name) {
            (Some(_), b"" | b".") if is_last => self.note(depth, segment, Fate::TooDeep),
            (None, _) | (_, b"" | b"." | b"..") => {}
            (Some(own), _) if own != name => self.judge(depth + 1, segment, Verdict::Segment(segment)),
            _ if depth + 1 == self.target.names.len() && !is_last && !self.target.is_directory => {
                self.judge(depth + 1, segment, Verdict::NotDirectory);
            }
            _ => self.judge(depth + 1, segment, Verdict::Entered),
        }
    }

    fn opened(&mut self, directory: &[u8], is_readable: bool) {
        if !is_readable
            && let Some(depth) =
                self.target.depth_of(directory).filter(|&depth| depth < self.target.names.len())
        {
            self.note(depth, 0, Fate::Unreadable);
        }
    }

    fn excluded(&mut self, path: &[u8], fate: Fate) {
        if self.is_target(path) {
            self.note(self.target.names.len(), 0, fate);
        }
    }

    fn offered(&mut self, path: &[u8], serial: usize) {
        if self.is_target(path) {
            self.serials.push(serial);
        }
    }
}
