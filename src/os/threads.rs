//! Helper threads in the shell process. They must all have been joined before it forks or runs shell code.

use std::{
    fs::File,
    thread::{self, Builder, Scope, ScopedJoinHandle},
};

use super::signals::Postponed;

/// More would mostly wait for the kernel's locks.
const MOST_HELPERS: usize = 7;
/// A directory, and the one through which a very long path reaches it.
const DESCRIPTORS_EACH: usize = 2;

/// Waits for its threads when dropped. A scope alone returns while they may still hold the C library's locks.
#[derive(Default)]
pub struct Helpers<'scope>(Vec<ScopedJoinHandle<'scope, ()>>);

impl<'scope> Helpers<'scope> {
    /// Runs `work` on each of the other cores, or on as many as the process's limits allow, which may be none.
    pub fn start(scope: &'scope Scope<'scope, '_>, work: impl Fn() + Copy + Send + 'scope) -> Self {
        let count = thread::available_parallelism().map_or(0, |cores| (cores.get() - 1).min(MOST_HELPERS));
        if count == 0 || !has_spare_descriptors((count + 2) * DESCRIPTORS_EACH) {
            return Self::default();
        }
        // The threads inherit the mask, so signals keep going to the shell's own thread.
        let _postponed = Postponed::all();
        Self((0..count).map_while(|_| Builder::new().spawn_scoped(scope, work).ok()).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Drop for Helpers<'_> {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|thread| drop(thread.join()));
    }
}

/// Under `ulimit -n`, a helper must not take the descriptor that the shell needs next.
fn has_spare_descriptors(count: usize) -> bool {
    let Ok(first) = File::open("/dev/null") else { return false };
    (1..count).map(|_| first.try_clone()).collect::<Result<Vec<_>, _>>().is_ok()
}
