//! Memory through which a fork hands one message to its parent.
//!
//! Unlike a pipe it takes no descriptor that the user could see, and never blocks the sender.

use std::{
    io,
    ptr::NonNull,
    sync::atomic::{AtomicUsize, Ordering},
};

/// Pages that are never written cost only address space.
const FULL_SIZE: usize = 64 << 20;
/// `ulimit -v` counts address space, so mailboxes beyond these get ever smaller: a pipeline has one for each stage.
const FULL_SIZED: usize = 4;
const HEADER: usize = size_of::<AtomicUsize>();

static MAPPED: AtomicUsize = AtomicUsize::new(0);

pub struct Mailbox {
    start: NonNull<u8>,
    size: usize,
}

impl Mailbox {
    pub fn new() -> io::Result<Self> {
        let others = MAPPED.load(Ordering::Relaxed);
        let size = if others < FULL_SIZED { FULL_SIZE } else { (FULL_SIZE / others).max(1 << 16) };
        let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANON);
        // SAFETY: a new anonymous mapping overlaps nothing.
        let start =
            unsafe { libc::mmap(std::ptr::null_mut(), size, access, kind | libc::MAP_NORESERVE, -1, 0) };
        let start = NonNull::new(start.cast()).filter(|_| start != libc::MAP_FAILED);
        let start = start.ok_or_else(io::Error::last_os_error)?;
        MAPPED.fetch_add(1, Ordering::Relaxed);
        Ok(Self { start, size })
    }

    fn length(&self) -> &AtomicUsize {
        // SAFETY: the mapping is page-aligned, starts zeroed and lives as long as `self`.
        unsafe { self.start.cast().as_ref() }
    }

    /// False if the message is too long.
    pub fn post(&self, message: &[u8]) -> bool {
        let fits = message.len() <= self.size - HEADER;
        if fits {
            // SAFETY: the message fits after the header, and nobody reads there until the length is stored.
            unsafe {
                self.start.add(HEADER).as_ptr().copy_from_nonoverlapping(message.as_ptr(), message.len())
            };
            self.length().store(message.len(), Ordering::Release);
        }
        fits
    }

    /// Empty if nothing was posted.
    pub fn message(&self) -> &[u8] {
        let length = self.length().load(Ordering::Acquire).min(self.size - HEADER);
        // SAFETY: the range is inside the mapping, and its one sender has finished with it.
        unsafe { std::slice::from_raw_parts(self.start.add(HEADER).as_ptr(), length) }
    }
}

impl Drop for Mailbox {
    fn drop(&mut self) {
        MAPPED.fetch_sub(1, Ordering::Relaxed);
        // SAFETY: this is the mapping that `new` made, and no borrow of it outlives `self`.
        unsafe { libc::munmap(self.start.as_ptr().cast(), self.size) };
    }
}
