//! The memory allocator.
//!
//! Expansion makes and drops a small allocation for each word, and a few large ones for each array. mimalloc
//! is several times faster than the C library's allocator at both, the large ones because it asks for huge pages.
//! It has no threads of its own, so it is safe across a fork of a single-threaded process.

use std::{
    alloc::{GlobalAlloc, Layout},
    ffi::{c_int, c_long},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use mimalloc::MiMalloc;
use nix::{
    fcntl::{OFlag, open},
    sys::{
        resource::{Resource, getrlimit},
        stat::Mode,
    },
    unistd::read,
};

/// `mi_option_arena_reserve`, for which the crate has no name: how many kilobytes to reserve at a time.
const RESERVE_OPTION: c_int = 23;
/// `mi_option_allow_thp`: whether to ask for huge pages in what is reserved from now on.
const HUGE_PAGES_OPTION: c_int = 37;
const SMALL_RESERVE: c_long = 64 << 10;
const FIRST_RESERVE: c_long = 128 << 10;
const USUAL_RESERVE: c_long = 1 << 20;
/// With less address space than this, mimalloc's usual reserve of 1 GB would be most of it.
const AMPLE_BYTES: libc::rlim_t = 2 << 30;

// SAFETY: this is the signature in `mimalloc.h`. The function ignores an option that it does not know.
unsafe extern "C" {
    safe fn mi_option_set(option: c_int, value: c_long);
}

static IS_PREPARED: AtomicBool = AtomicBool::new(false);

/// Ends the process with a message of the shell's when memory is refused, where Rust would abort and dump core.
struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: every call goes to mimalloc unchanged, and its result comes back unchanged or not at all.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that mimalloc asks for.
        granted(unsafe { prepared().alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        granted(unsafe { prepared().alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`.
        granted(unsafe { MiMalloc.realloc(old, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        // SAFETY: as in `alloc`.
        unsafe { MiMalloc.dealloc(old, layout) }
    }
}

/// Rust's runtime allocates before `main`, so there is no earlier place to prepare.
#[inline]
fn prepared() -> MiMalloc {
    if !IS_PREPARED.load(Relaxed) {
        prepare();
    }
    MiMalloc
}

/// Only the first reserve gets huge pages. A virtual machine that returns free ones to its host takes many times
/// longer to supply one than the same memory in small pages, which for hundreds of megabytes is seconds.
#[cold]
fn prepare() {
    IS_PREPARED.store(true, Relaxed);
    // Under `ulimit -v 1100000` the usual reserve would leave no room for the evaluator's stack.
    let is_tight = getrlimit(Resource::RLIMIT_AS).is_ok_and(|(most, _)| most < AMPLE_BYTES);
    mi_option_set(RESERVE_OPTION, if is_tight { SMALL_RESERVE } else { FIRST_RESERVE });
    if !is_one_shot() {
        mi_option_set(HUGE_PAGES_OPTION, 0);
    }
    // The first allocation makes the first reserve.
    drop(std::hint::black_box(Box::new(0_u8)));
    mi_option_set(HUGE_PAGES_OPTION, 0);
    mi_option_set(RESERVE_OPTION, if is_tight { SMALL_RESERVE } else { USUAL_RESERVE });
}

/// Whether the command is `run` or `explain`. The others fork for each key or trial, and each fork would split or copy
/// the huge pages. Only Linux has those, and nothing here may allocate.
fn is_one_shot() -> bool {
    let mut bytes = [0; 512];
    let flags = OFlag::O_RDONLY | OFlag::O_CLOEXEC;
    let length = open(c"/proc/self/cmdline", flags, Mode::empty()).and_then(|file| read(file, &mut bytes));
    length.is_ok_and(|length| {
        matches!(bytes[..length].split(|&byte| byte == 0).nth(1), Some(b"run" | b"explain"))
    })
}

#[inline]
fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() { give_up() } else { memory }
}

#[cold]
fn give_up() -> ! {
    const MESSAGE: &str = "zsh: limit exceeded: out of memory (the system's limit; see ulimit -v)\n";
    // SAFETY: the pointer and length describe the message, and neither call allocates.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(1)
    }
}
