//! The one gate between the shell and the outside world.
//!
//! A preview closes it for its whole process. Since effects exist only in `os`, and each asks here
//! first, code elsewhere cannot cause one by forgetting to check.

use std::{
    io,
    sync::atomic::{AtomicBool, Ordering},
};

static CLOSED: AtomicBool = AtomicBool::new(false);

#[derive(Debug, thiserror::Error)]
#[error("held back by the preview")]
struct Held;

pub fn close() {
    CLOSED.store(true, Ordering::Relaxed);
}

/// For the fork in which `--allow-run` really runs a substitution, and for the inside of a trial.
pub fn open() {
    CLOSED.store(false, Ordering::Relaxed);
}

pub fn is_closed() -> bool {
    CLOSED.load(Ordering::Relaxed)
}

/// Fails in a preview, with an error that [`was_held`] recognises.
pub fn pass() -> io::Result<()> {
    if is_closed() { Err(held()) } else { Ok(()) }
}

pub fn held() -> io::Error {
    io::Error::other(Held)
}

pub fn was_held(error: &io::Error) -> bool {
    error.get_ref().is_some_and(|inner| inner.is::<Held>())
}
