//! Counters that a process shares with all its later forks.

use std::{ops::Deref, ptr::NonNull, sync::atomic::AtomicU64};

pub struct Tally<const COUNT: usize> {
    shared: Option<NonNull<[AtomicU64; COUNT]>>,
    /// Where the system has no memory to share, each process counts for itself.
    own: [AtomicU64; COUNT],
}

impl<const COUNT: usize> Tally<COUNT> {
    const SIZE: usize = size_of::<[AtomicU64; COUNT]>();

    pub fn zeroed() -> Self {
        let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANON);
        // SAFETY: a new anonymous mapping overlaps nothing.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), Self::SIZE, access, kind, -1, 0) };
        let shared = NonNull::new(start.cast()).filter(|_| start != libc::MAP_FAILED);
        Self { shared, own: [const { AtomicU64::new(0) }; COUNT] }
    }
}

impl<const COUNT: usize> Deref for Tally<COUNT> {
    type Target = [AtomicU64; COUNT];

    fn deref(&self) -> &Self::Target {
        // SAFETY: the mapping is page-aligned, starts zeroed and lives as long as `self`.
        self.shared.map_or(&self.own, |shared| unsafe { shared.as_ref() })
    }
}

impl<const COUNT: usize> Drop for Tally<COUNT> {
    fn drop(&mut self) {
        let Some(shared) = self.shared else { return };
        // SAFETY: this is the mapping that `zeroed` made, and no borrow of it outlives `self`.
        unsafe { libc::munmap(shared.as_ptr().cast(), Self::SIZE) };
    }
}
