//! A number that the configuration file can change.

use std::{
    ops::RangeInclusive,
    sync::atomic::{AtomicUsize, Ordering},
    time::Duration,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Count,
    Bytes,
    Milliseconds,
}

/// Set once at start-up, before any fork or thread. Reading it is one plain load, so hot paths may.
pub struct Tunable {
    /// Its key in the configuration file.
    pub name: &'static str,
    pub unit: Unit,
    pub default: usize,
    pub allowed: RangeInclusive<usize>,
    value: AtomicUsize,
}

impl Tunable {
    pub const fn new(name: &'static str, unit: Unit, default: usize, allowed: RangeInclusive<usize>) -> Self {
        Self { name, unit, default, allowed, value: AtomicUsize::new(default) }
    }

    #[inline]
    pub fn get(&self) -> usize {
        self.value.load(Ordering::Relaxed)
    }

    pub fn duration(&self) -> Duration {
        Duration::from_millis(self.get() as u64)
    }

    pub fn set(&self, value: usize) {
        self.value.store(value, Ordering::Relaxed);
    }
}
