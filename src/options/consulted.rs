//! Which options a preview looks at.
//!
//! `Options` are copied into the parser and the pattern compiler, so the record belongs to the process.
//! Outside a preview, reading an option costs one more load.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Opt;

static IS_WATCHING: AtomicBool = AtomicBool::new(false);
static CONSULTED: [AtomicBool; Opt::ALL.len()] = [const { AtomicBool::new(false) }; Opt::ALL.len()];

/// Starts the record, for the rest of this process and its forks.
pub fn watch() {
    IS_WATCHING.store(true, Relaxed);
}

#[inline]
pub(super) fn note<const COUNT: usize>(options: [Opt; COUNT]) {
    if IS_WATCHING.load(Relaxed) {
        options.iter().for_each(|&option| CONSULTED[option as usize].store(true, Relaxed));
    }
}

pub fn so_far() -> impl Iterator<Item = Opt> {
    Opt::ALL.iter().copied().filter(|&option| CONSULTED[option as usize].load(Relaxed))
}
