//! How far a preview's globs have got, and the time that long walks earn it.
//!
//! A preview stops a line that may never end. A walk of a large tree does end, so it gets time of its own.

use std::{
    sync::atomic::Ordering::Relaxed,
    time::{Duration, Instant},
};

use crate::{budgets::preview::WALKING, os::tally::Tally};

/// So much of each walk counts as any other work does, or a loop of globs would go on earning time.
const UNPAID: Duration = Duration::from_millis(250);

const NAMES: usize = 0;
const EARNED_MICROSECONDS: usize = 1;
/// Since the start. A walk inside another's qualifier earns nothing twice.
const PAID_UNTIL_MICROSECONDS: usize = 2;

/// Shared by the shell and all the forks of one preview.
pub(super) struct Progress {
    started: Instant,
    allowance: Duration,
    tally: Tally<3>,
}

impl Progress {
    pub fn new(allowance: Duration) -> Self {
        Self { started: Instant::now(), allowance, tally: Tally::zeroed() }
    }

    pub fn names_read(&self) -> u64 {
        self.tally[NAMES].load(Relaxed)
    }

    pub fn deadline(&self) -> Instant {
        let earned = Duration::from_micros(self.tally[EARNED_MICROSECONDS].load(Relaxed));
        self.started + self.allowance + earned.min(WALKING.duration())
    }

    /// As far as [`Progress::deadline`] can move.
    pub fn last_deadline(&self) -> Instant {
        self.started + self.allowance + WALKING.duration()
    }

    pub fn count(&self, names: usize) {
        self.tally[NAMES].fetch_add(names as u64, Relaxed);
    }

    /// The walk that began at `began` has got further by `now`.
    pub fn earn(&self, began: Instant, now: Instant) {
        let microseconds =
            |moment: Instant| moment.saturating_duration_since(self.started).as_micros() as u64;
        let (from, until) = (microseconds(began + UNPAID), microseconds(now));
        if until > from {
            let paid = self.tally[PAID_UNTIL_MICROSECONDS].swap(until, Relaxed);
            self.tally[EARNED_MICROSECONDS].fetch_add(until.saturating_sub(paid.max(from)), Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The milliseconds earned by walks, each given as when it began and when it reported.
    fn earned(reports: &[(u64, u64)]) -> u128 {
        let progress = Progress::new(Duration::ZERO);
        let at = |milliseconds| progress.started + Duration::from_millis(milliseconds);
        reports.iter().for_each(|&(began, now)| progress.earn(at(began), at(now)));
        (progress.deadline() - progress.started).as_millis()
    }

    #[test]
    fn only_a_long_walk_earns_time() {
        assert_eq!(earned(&[(0, 200), (200, 400), (400, 600)]), 0);
        assert_eq!(earned(&[(0, 200), (0, 1_000), (0, 5_000)]), 4_750);
    }

    #[test]
    fn time_is_earned_once_and_not_for_ever() {
        assert_eq!(earned(&[(0, 1_000), (1_000, 2_000), (0, 2_000)]), 1_500);
        assert_eq!(earned(&[(0, 100_000_000)]), WALKING.duration().as_millis());
    }
}
