//! Walking the directories that a pattern leads through, in zsh's order.

use std::io::ErrorKind::{NotADirectory, NotFound, PermissionDenied};

use super::{
    file::File,
    record::{Page, WalkLog},
    select::Selection,
};
use crate::{
    error::{Error, Result},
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

pub struct Walker<'a, 'b, 'c> {
    pattern: &'a PathPattern,
    selection: &'a mut Selection<'b, 'c>,
    log: &'a mut WalkLog,
    hides_dots: bool,
    /// The directory that the walk is in, with its final slash.
    path: Vec<u8>,
    observer: Option<&'a mut dyn Observer>,
}

/// Hears each decision of a walk. Directories come with their final slash, and segments by their number.
pub trait Observer {
    /// Whether the walk may leave out an entry, as being of no interest.
    fn passes_over(&self, _directory: &[u8], _name: &[u8]) -> bool {
        false
    }

    fn judged(&mut self, directory: &[u8], entry: (&[u8], Option<Kind>), segment: usize, verdict: Verdict);

    /// A segment without wildcards. `listing` is there if another segment has read the directory.
    fn named(&mut self, directory: &[u8], name: &[u8], segment: usize, listing: Option<&Listing>);

    fn opened(&mut self, directory: &[u8], is_readable: bool);

    fn excluded(&mut self, path: &[u8], exclusion: usize);

    /// The file fits the pattern, and `serial` others went to the qualifiers before it.
    fn offered(&mut self, path: &[u8], serial: usize);
}

/// How far along the pattern the walk is.
#[derive(Clone, Copy)]
struct Place {
    segment: usize,
    /// Spent by `(#a)`, which counts over the whole path.
    errors: u8,
}

impl Place {
    fn next(self) -> Self {
        Self { segment: self.segment + 1, ..self }
    }
}

/// The directory that the walk is in. `**/*` looks at it for two segments, and it is read once.
#[derive(Default)]
enum Here {
    #[default]
    Unread,
    Unreadable,
    Read(Listing, Page),
}

impl<'a, 'b, 'c> Walker<'a, 'b, 'c> {
    pub fn new(pattern: &'a PathPattern, selection: &'a mut Selection<'b, 'c>, log: &'a mut WalkLog) -> Self {
        Self {
            pattern,
            hides_dots: !selection.qualifiers.dots,
            selection,
            log,
            path: Vec::new(),
            observer: None,
        }
    }

    pub fn observed_by(self, observer: &'a mut dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// `news` also gets the path.
    fn tell(&mut self, news: impl FnOnce(&mut dyn Observer, &[u8])) {
        if let Some(observer) = &mut self.observer {
            news(*observer, &self.path);
        }
    }

    /// Where `(*/)##` has yet to match, no segment looks at what is not a directory.
    fn tell_of_files(&mut self, here: &Here, place: Place) {
        let Here::Read(listing, _) = here else { return };
        self.tell(|observer, path| {
            for entry in listing.entries().filter(|(_, kind)| !may_be_directory(*kind)) {
                observer.judged(path, entry, place.segment, Verdict::NotDirectory);
            }
        });
    }

    fn passes_over(&self, name: &[u8]) -> bool {
        self.observer.as_ref().is_some_and(|observer| observer.passes_over(&self.path, name))
    }

    pub fn walk(&mut self) -> Result<()> {
        self.visit(Place { segment: 0, errors: 0 }, &mut Here::Unread, false)
    }

    /// `repeated` says that the segment has already matched a directory above this one.
    fn visit(&mut self, place: Place, here: &mut Here, repeated: bool) -> Result<()> {
        if self.selection.is_full() {
            return Ok(());
        }
        let is_last = place.segment + 1 == self.pattern.segments.len();
        if let Segment::Name(name) = &self.pattern.segments[place.segment] {
            let listing = if let Here::Read(listing, _) = here { Some(&*listing) } else { None };
            self.tell(|observer, path| observer.named(path, name, place.segment, listing));
        }
        match &self.pattern.segments[place.segment] {
            Segment::Name(name) if is_last => self.offer_name(name, here),
            Segment::Name(name) => self.enter(name, place.next(), false),
            Segment::Pattern(pattern) if is_last => self.offer_matches(pattern, place, here),
            Segment::Pattern(pattern) => self.enter_matches(pattern, place, here, None),
            Segment::Directories { pattern, follows_links, at_least_one } => {
                self.read(here, place)?;
                if repeated || !at_least_one {
                    self.visit(place.next(), here, false)?;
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
        self.selection.shell.host.check_interrupt()?;
        *here = match Listing::read(&self.path) {
            Ok(mut listing) => {
                // Shell code may open and close descriptors by number.
                if self.selection.qualifiers.run_code() {
                    listing.close();
                }
                let page = self.log.directory(&self.path, &listing, place.segment);
                self.tell(|observer, path| observer.opened(path, true));
                Here::Read(listing, page)
            }
            Err(error) => {
                self.log.failure(&self.path, &error);
                if error.kind() == PermissionDenied {
                    self.tell(|observer, path| observer.opened(path, false));
                }
                Here::Unreadable
            }
        };
        Ok(())
    }

    /// Runs `work` with `parts` added to the path.
    fn with_path<T>(&mut self, parts: [&[u8]; 2], work: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.path.len();
        parts.iter().for_each(|part| self.path.extend_from_slice(part));
        let result = work(self);
        self.path.truncate(length);
        result
    }

    fn enter(&mut self, name: &[u8], place: Place, repeated: bool) -> Result<()> {
        self.with_path([name, b"/"], |this| this.visit(place, &mut Here::Unread, repeated))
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
        let Here::Read(listing, page) = here else { return Ok(()) };
        listing.close();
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
            if let Ok(errors) = admitted {
                let place = Place { errors, ..if recursion.is_some() { place } else { place.next() } };
                self.enter(name, place, recursion.is_some())?;
            }
        }
        Ok(())
    }

    /// What keeps the walk from going into the entry at the path.
    fn obstacle(&mut self, name: &[u8], kind: Option<Kind>, recursion: Option<bool>) -> Option<Verdict> {
        let follows_links = recursion.unwrap_or(true);
        let mut kind_of = |follow, warns| match Status::of(&self.path, follow) {
            Ok(status) => Some(status.kind()),
            Err(error) => {
                // This is also how `***/` gets out of a loop of links.
                if warns && !matches!(error.kind(), NotFound | NotADirectory) {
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

    fn offer_matches(&mut self, pattern: &Pattern, place: Place, here: &mut Here) -> Result<()> {
        self.read(here, place)?;
        let Here::Read(listing, page) = here else { return Ok(()) };
        for (index, (name, kind)) in listing.entries().enumerate() {
            if self.selection.is_full() {
                break;
            }
            if self.passes_over(name) {
                continue;
            }
            let verdict = match self.fit(pattern, name, place) {
                Ok(_) => self.with_path([name, b""], |this| this.offer(Some((listing, kind))))?,
                Err(verdict) => Some(verdict),
            };
            if let Some(verdict) = verdict {
                self.log.verdict(*page, index, verdict);
                self.tell(|observer, path| observer.judged(path, (name, kind), place.segment, verdict));
            }
        }
        Ok(())
    }

    fn offer_name(&mut self, name: &[u8], here: &Here) -> Result<()> {
        if let Some(verdict) = self.with_path([name, b""], |this| this.offer(None))?
            && let Here::Read(listing, page) = here
            && let Some(index) = listing.entries().position(|(entry, _)| entry == name)
        {
            self.log.verdict(*page, index, verdict);
        }
        Ok(())
    }

    /// Hands the file at the path to the qualifiers. Gives no verdict if there is no such file.
    fn offer(&mut self, found_in: Option<(&Listing, Option<Kind>)>) -> Result<Option<Verdict>> {
        let file = match found_in {
            Some((listing, kind)) => Some(File::listed(&self.path, listing, kind)),
            None => File::named(&self.path),
        };
        let Some(mut file) = file else { return Ok(None) };
        if let Some(index) = self.pattern.exclusions.iter().position(|exclusion| exclusion.matches(file.path))
        {
            self.tell(|observer, path| observer.excluded(path, index));
            return Ok(Some(Verdict::Excluded));
        }
        if let Some(observer) = &mut self.observer {
            observer.offered(file.path, self.log.matches.count);
        }
        self.log.matched(file.path);
        self.selection.consider(&mut file)?;
        Ok(Some(Verdict::Matched))
    }
}

fn may_be_directory(kind: Option<Kind>) -> bool {
    matches!(kind, None | Some(Kind::Directory | Kind::Link))
}
