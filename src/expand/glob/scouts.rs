//! Reading directories ahead of a walk, on the other cores.
//!
//! Scouts decide nothing. They foresee which directories the walker will want, and the walker still judges
//! every entry itself, in zsh's order. What they did not foresee, such as a link, it reads on the spot.

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    thread::Scope,
};

use super::{
    examine::{BATCH, Examined, Examiner},
    walk::Place,
};
use crate::{
    os::{
        listing::{Kind, Listing},
        threads::Helpers,
    },
    pattern::{
        Pattern,
        path::{PathPattern, Segment},
    },
};

/// Threads start once the walk is known to have so many directories.
const FEWEST_DIRECTORIES: usize = 48;
/// Scouts rest while so many entries wait for the walker, until half are taken.
const MOST_WAITING: usize = 32_768;

/// A directory that the walker will read.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    /// Its index among its siblings, after those of its ancestors. This sorts as the walker goes.
    rank: Vec<u32>,
    path: Vec<u8>,
    place: Place,
}

pub struct Report {
    pub listing: io::Result<Listing>,
    pub examined: Option<Examined>,
    below: Vec<Arc<Task>>,
}

impl Report {
    pub fn of(listing: io::Result<Listing>) -> Self {
        Self { listing, examined: None, below: Vec::new() }
    }

    fn weight(&self) -> usize {
        1 + self.listing.as_ref().map_or(0, Listing::count)
    }
}

/// What the threads of one walk share.
pub struct Base<'a> {
    pattern: &'a PathPattern,
    hides_dots: bool,
    examiner: Option<Examiner<'a>>,
    board: Mutex<Board>,
    changed: Condvar,
}

/// A task that is in neither list is being worked on.
#[derive(Default)]
struct Board {
    open: BTreeSet<Arc<Task>>,
    done: BTreeMap<Arc<Task>, Report>,
    /// The weight of `done`.
    waiting: usize,
    sleepers: usize,
    is_over: bool,
}

impl Board {
    fn take_first(&mut self) -> Option<Arc<Task>> {
        if self.waiting < MOST_WAITING { self.open.pop_first() } else { None }
    }
}

type Locked<'a> = MutexGuard<'a, Board>;

impl<'a> Base<'a> {
    pub fn new(pattern: &'a PathPattern, hides_dots: bool, examiner: Option<Examiner<'a>>) -> Self {
        Self { pattern, hides_dots, examiner, board: Mutex::default(), changed: Condvar::new() }
    }

    fn lock(&self) -> Locked<'_> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wake(&self, board: &Board) {
        if board.sleepers > 0 {
            self.changed.notify_all();
        }
    }

    fn scout(&self) {
        let mut board = self.lock();
        while !board.is_over {
            board = self.work_or_sleep(board);
        }
    }

    fn work_or_sleep<'b>(&'b self, mut board: Locked<'b>) -> Locked<'b> {
        let Some(task) = board.take_first() else {
            board.sleepers += 1;
            board = self.changed.wait(board).unwrap_or_else(PoisonError::into_inner);
            board.sleepers -= 1;
            return board;
        };
        drop(board);
        let (mut report, is_final) = self.read(&task);
        if let Ok(listing) = &mut report.listing {
            let examiner = self.examiner.filter(|_| is_final && listing.count() <= BATCH);
            report.examined = examiner.map(|examiner| examiner.examine(listing));
            listing.close();
        }
        let mut board = self.lock();
        board.open.extend(report.below.iter().cloned());
        board.waiting += report.weight();
        board.done.insert(task, report);
        self.wake(&board);
        board
    }

    /// For the walker, which works on other tasks while a scout is busy with this one.
    fn claim(&self, task: &Task) -> Report {
        let mut board = self.lock();
        loop {
            if let Some(report) = board.done.remove(task) {
                let before = board.waiting;
                board.waiting -= report.weight();
                if (board.waiting..before).contains(&(MOST_WAITING / 2)) {
                    self.wake(&board);
                }
                return report;
            }
            if board.open.remove(task) {
                drop(board);
                return self.read_for_walker(task);
            }
            board = self.work_or_sleep(board);
        }
    }

    fn read_for_walker(&self, task: &Task) -> Report {
        let (report, _) = self.read(task);
        if !report.below.is_empty() {
            let mut board = self.lock();
            board.open.extend(report.below.iter().cloned());
            self.wake(&board);
        }
        report
    }

    /// Also tells whether the directory's entries meet the last segment.
    fn read(&self, task: &Task) -> (Report, bool) {
        let listing = Listing::read(&task.path);
        let Ok(entries) = &listing else { return (Report::of(listing), false) };
        let mut forecast =
            Forecast { base: self, task, listing: entries, below: Vec::new(), is_final: false };
        forecast.visit(task.place);
        let Forecast { below, is_final, .. } = forecast;
        (Report { listing, examined: None, below }, is_final)
    }
}

/// Where the walker will go from one directory. It follows `Walker::search`.
struct Forecast<'a> {
    base: &'a Base<'a>,
    task: &'a Task,
    listing: &'a Listing,
    below: Vec<Arc<Task>>,
    is_final: bool,
}

impl Forecast<'_> {
    fn visit(&mut self, place: Place) {
        let segments = &self.base.pattern.segments;
        match &segments[place.segment] {
            Segment::Name(_) => self.add(self.task.path.clone(), place),
            Segment::Pattern(_) if place.segment + 1 == segments.len() => self.is_final = true,
            Segment::Pattern(pattern) => self.add_matches(pattern, place.next()),
            Segment::Directories { pattern, at_least_one, .. } => {
                if place.is_repeated || !at_least_one {
                    self.visit(place.next());
                }
                self.add_matches(pattern, place.again());
            }
        }
    }

    fn add_matches(&mut self, pattern: &Pattern, place: Place) {
        for (name, _) in self.listing.entries().filter(|(_, kind)| *kind == Some(Kind::Directory)) {
            if let Some(errors) = pattern.match_name(name, self.base.hides_dots, place.errors) {
                self.add([&self.task.path, name, b"/"].concat(), Place { errors, ..place });
            }
        }
    }

    fn add(&mut self, mut path: Vec<u8>, mut place: Place) {
        loop {
            match self.base.pattern.segments.get(place.segment) {
                None => return,
                Some(Segment::Name(name)) => path.extend(name.iter().chain(b"/")),
                Some(_) => break,
            }
            place = place.next();
        }
        let rank = [&self.task.rank[..], &[self.below.len() as u32]].concat();
        self.below.push(Arc::new(Task { rank, path, place }));
    }
}

/// The walker's side. Dropping it ends the threads.
pub struct Scouts<'scope, 'env> {
    base: &'env Base<'env>,
    scope: &'scope Scope<'scope, 'env>,
    helpers: Option<Helpers<'scope>>,
    /// The next on top.
    foreseen: Vec<Arc<Task>>,
    /// How many directories the walker has asked for.
    asked: u32,
}

impl<'scope, 'env> Scouts<'scope, 'env> {
    pub fn new(base: &'env Base<'env>, scope: &'scope Scope<'scope, 'env>) -> Self {
        Self { base, scope, helpers: None, foreseen: Vec::new(), asked: 0 }
    }

    pub fn read(&mut self, path: &[u8], place: Place) -> Report {
        if self.helpers.as_ref().is_some_and(Helpers::is_empty) {
            return Report::of(Listing::read(path));
        }
        self.asked = self.asked.saturating_add(1);
        let mut report = match self.foreseen.pop_if(|task| task.place == place && task.path == path) {
            Some(task) => self.base.claim(&task),
            // What lies below it comes before all that was foreseen earlier.
            None => self.base.read_for_walker(&Task { rank: vec![!self.asked], path: path.into(), place }),
        };
        self.foreseen.extend(report.below.drain(..).rev());
        let known = self.asked as usize + self.foreseen.len();
        if self.helpers.is_none() && known >= FEWEST_DIRECTORIES && self.foreseen.len() > 1 {
            let base = self.base;
            self.helpers = Some(Helpers::start(self.scope, move || base.scout()));
        }
        report
    }
}

impl Drop for Scouts<'_, '_> {
    fn drop(&mut self) {
        let mut board = self.base.lock();
        board.is_over = true;
        self.base.wake(&board);
    }
}
