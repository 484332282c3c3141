//! Walking the directories that a pattern leads through, in zsh's order.

mod offer;

use std::{
    io::ErrorKind::{NotADirectory, NotFound, PermissionDenied},
    thread,
    time::Instant,
};

use foldhash::HashSet;

use super::{
    examine::{Examined, Examiner},
    mounts::Mounts,
    observer::Observer,
    record::{Page, WalkLog},
    scouts::{Base, Report, Scouts},
    select::Selection,
};
use crate::{
    error::{Error, Result},
    limits,
    os::{
        descriptor,
        listing::{Kind, Listing, Status},
    },
    pattern::{
        Pattern,
        path::{PathPattern, Segment},
    },
    trace::glob::Verdict,
};

/// The stack that one more level of directories may need, and how much is added if that is not there.
const STACK: (usize, usize) = (1 << 20, 32 << 20);

struct Walker<'a, 'b, 'c, 'scope, 'env> {
    pattern: &'a PathPattern,
    selection: &'a mut Selection<'b, 'c>,
    log: &'a mut WalkLog,
    hides_dots: bool,
    /// The directory that the walk is in, with its final slash.
    path: Vec<u8>,
    observer: Option<&'a mut dyn Observer>,
    scouts: Option<Scouts<'scope, 'env>>,
    examiner: Option<Examiner<'a>>,
    /// Absent if no qualifier asks for the kind of a file.
    mounts: Option<Mounts>,
    /// Absent once the walk has met a loop of links, where it may never get to an end.
    began: Option<Instant>,
    /// Where nothing was found. `**/**/**/x` comes to one place in more ways than can be walked.
    barren: Option<HashSet<(Vec<u8>, Place)>>,
}

/// How far along the pattern the walk is.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub segment: usize,
    /// Spent by `(#a)`, which counts over the whole path.
    pub errors: u8,
    /// The segment has already matched a directory above this one.
    pub is_repeated: bool,
}

impl Place {
    pub fn next(self) -> Self {
        Self { segment: self.segment + 1, is_repeated: false, ..self }
    }

    pub fn again(self) -> Self {
        Self { is_repeated: true, ..self }
    }
}

/// The directory that the walk is in. `**/*` looks at it for two segments, and it is read once.
#[derive(Default)]
enum Here {
    #[default]
    Unread,
    Unreadable,
    Read(Listing, Page, Option<Examined>),
}

impl Here {
    fn count(&self) -> usize {
        if let Self::Read(listing, ..) = self { listing.count() } else { 0 }
    }
}

/// Offers `selection` each file that fits `pattern`. No thread outlives the call.
pub fn walk(
    pattern: &PathPattern,
    selection: &mut Selection,
    log: &mut WalkLog,
    observer: Option<&mut dyn Observer>,
) -> Result<()> {
    let qualifiers = selection.qualifiers;
    let examiner = Examiner::of(pattern, qualifiers);
    let base = Base::new(pattern, !qualifiers.dots, examiner);
    let branches = pattern.segments.iter().rev().skip(1).any(|segment| !matches!(segment, Segment::Name(_)));
    let recursions = pattern.segments.iter().filter(|segment| matches!(segment, Segment::Directories { .. }));
    let is_tangled = recursions.count() > 2;
    thread::scope(|scope| {
        let mut walker = Walker {
            pattern,
            selection,
            log,
            hides_dots: !qualifiers.dots,
            path: Vec::new(),
            observer: observer.map(|observer| observer as _),
            // Shell code may fork, and may change the directories that lie ahead.
            scouts: (branches && !is_tangled && !qualifiers.run_code()).then(|| Scouts::new(&base, scope)),
            examiner,
            mounts: qualifiers.tell_files_apart().then(Mounts::default),
            began: Some(Instant::now()),
            barren: (is_tangled && !qualifiers.run_code()).then(HashSet::default),
        };
        walker.visit(Place::default(), &mut Here::Unread)
    })
}

impl Walker<'_, '_, '_, '_, '_> {
    /// `news` also gets the path.
    fn tell(&mut self, news: impl FnOnce(&mut dyn Observer, &[u8])) {
        if let Some(observer) = &mut self.observer {
            news(*observer, &self.path);
        }
    }

    /// Where `(*/)##` has yet to match, no segment looks at what is not a directory.
    fn tell_of_files(&mut self, here: &Here, place: Place) {
        let Here::Read(listing, ..) = here else { return };
        self.tell(|observer, path| {
            for entry in listing.entries().filter(|(_, kind)| !may_be_directory(*kind)) {
                observer.judged(path, entry, place.segment, Verdict::NotDirectory);
            }
        });
    }

    fn passes_over(&self, name: &[u8]) -> bool {
        self.observer.as_ref().is_some_and(|observer| observer.passes_over(&self.path, name))
    }

    fn visit(&mut self, place: Place, here: &mut Here) -> Result<()> {
        let Some(barren) = &self.barren else { return self.search(place, here) };
        let (key, before) = ((self.path.clone(), place), self.selection.found.len());
        if !barren.contains(&key) {
            self.search(place, here)?;
        }
        if let Some(barren) = self.barren.as_mut().filter(|_| self.selection.found.len() == before) {
            barren.insert(key);
        }
        Ok(())
    }

    fn search(&mut self, place: Place, here: &mut Here) -> Result<()> {
        if self.selection.is_full() {
            return Ok(());
        }
        let is_last = place.segment + 1 == self.pattern.segments.len();
        if let Segment::Name(name) = &self.pattern.segments[place.segment] {
            let listing = if let Here::Read(listing, ..) = here { Some(&*listing) } else { None };
            self.tell(|observer, path| observer.named(path, name, place.segment, listing));
        }
        match &self.pattern.segments[place.segment] {
            Segment::Name(name) if is_last => self.offer_name(name, here),
            Segment::Name(name) => self.enter(name, place.next()),
            Segment::Pattern(pattern) if is_last => self.offer_matches(pattern, place, here),
            Segment::Pattern(pattern) => self.enter_matches(pattern, place, here, None),
            Segment::Directories { pattern, follows_links, at_least_one } => {
                self.read(here, place)?;
                if place.is_repeated || !at_least_one {
                    self.visit(place.next(), here)?;
                } else {
                    self.tell_of_files(here, place);
                }
                self.enter_matches(pattern, place, here, Some(*follows_links))
            }
        }
    }

    fn read(&mut self, here: &mut Here, place: Place) -> Result<()> {
        if !matches!(here, Here::Unread) {
            return Ok(());
        }
        let Report { listing, examined, .. } = match &mut self.scouts {
            Some(scouts) => scouts.read(&self.path, place),
            None => Report::of(Listing::read(&self.path)),
        };
        *here = match listing {
            Ok(mut listing) => {
                // Shell code may open and close descriptors by number.
                if self.selection.qualifiers.run_code() {
                    listing.close();
                }
                let page = self.log.directory(&self.path, &listing, place.segment);
                self.tell(|observer, path| observer.opened(path, true));
                Here::Read(listing, page, examined)
            }
            Err(error) => {
                self.log.failure(&self.path, &error);
                if error.kind() == PermissionDenied {
                    self.tell(|observer, path| observer.opened(path, false));
                }
                Here::Unreadable
            }
        };
        self.report_progress(here.count(), here)
    }

    fn report_progress(&mut self, names: usize, here: &mut Here) -> Result<()> {
        let host = &mut *self.selection.shell.host;
        if !host.note_walk(names, self.began)? {
            return Ok(());
        }
        // A trap is shell code like any other.
        self.scouts = None;
        if let Here::Read(listing, ..) = here {
            listing.close();
        }
        host.check_interrupt()
    }

    /// Runs `work` with `parts` added to the path.
    fn with_path<T>(&mut self, parts: [&[u8]; 2], work: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.path.len();
        parts.iter().for_each(|part| self.path.extend_from_slice(part));
        let result = work(self);
        self.path.truncate(length);
        result
    }

    fn enter(&mut self, name: &[u8], place: Place) -> Result<()> {
        limits::PATH_BYTES.check(self.path.len())?;
        self.with_path([name, b"/"], |this| {
            stacker::maybe_grow(STACK.0, STACK.1, || this.visit(place, &mut Here::Unread))
        })
    }

    /// The errors that the path has with `name`, or why the name does not fit.
    fn fit(&mut self, pattern: &Pattern, name: &[u8], place: Place) -> std::result::Result<u8, Verdict> {
        pattern.match_name(name, self.hides_dots, place.errors).ok_or_else(|| {
            let is_hidden = name.starts_with(b".") && pattern.match_name(name, false, place.errors).is_some();
            if is_hidden { Verdict::Hidden } else { Verdict::Segment(place.segment) }
        })
    }

    /// `recursion` is set for `**/` and its kin, to whether they follow links.
    fn enter_matches(
        &mut self,
        pattern: &Pattern,
        place: Place,
        here: &mut Here,
        recursion: Option<bool>,
    ) -> Result<()> {
        self.read(here, place)?;
        let Here::Read(listing, page, _) = here else { return Ok(()) };
        listing.close();
        // As in zsh, a directory's own warnings come before those from below it.
        let mut inside = Vec::new();
        for (index, (name, kind)) in listing.entries().enumerate() {
            if (recursion.is_some() && !may_be_directory(kind)) || self.passes_over(name) {
                continue;
            }
            let admitted = self.fit(pattern, name, place).and_then(|errors| {
                self.with_path([name, b""], |this| this.obstacle(name, kind, recursion))
                    .map_or(Ok(errors), Err)
            });
            if recursion.is_none() || admitted != Err(Verdict::NotDirectory) {
                let verdict = admitted.err().unwrap_or(Verdict::Entered);
                self.log.verdict(*page, index, verdict);
                self.tell(|observer, path| observer.judged(path, (name, kind), place.segment, verdict));
            }
            inside.extend(admitted.map(|errors| (name, errors)));
        }
        let place = if recursion.is_some() { place.again() } else { place.next() };
        inside.into_iter().try_for_each(|(name, errors)| self.enter(name, Place { errors, ..place }))
    }

    /// What keeps the walk from going into the entry at the path.
    fn obstacle(&mut self, name: &[u8], kind: Option<Kind>, recursion: Option<bool>) -> Option<Verdict> {
        let follows_links = recursion.unwrap_or(true);
        let mut kind_of = |follow, warns| match Status::of_deep(&self.path, follow) {
            Ok(status) => Some(status.kind()),
            Err(error) => {
                // This is also how `***/` gets out of a loop of links.
                if warns && !matches!(error.kind(), NotFound | NotADirectory) {
                    self.began = self.began.filter(|_| error.raw_os_error() != Some(libc::ELOOP));
                    self.selection.shell.host.warn(Error::about(&descriptor::describe(&error), name));
                }
                None
            }
        };
        // Where a link leads that is not followed matters only to the explanation.
        let cares_for_target = follows_links || self.log.is_detailed() || self.observer.is_some();
        match kind.or_else(|| kind_of(false, recursion.is_some())) {
            Some(Kind::Directory) => None,
            Some(Kind::Link)
                if cares_for_target && kind_of(true, recursion == Some(true)) == Some(Kind::Directory) =>
            {
                (!follows_links).then_some(Verdict::SymlinkNotFollowed)
            }
            _ => Some(Verdict::NotDirectory),
        }
    }
}

fn may_be_directory(kind: Option<Kind>) -> bool {
    matches!(kind, None | Some(Kind::Directory | Kind::Link))
}
