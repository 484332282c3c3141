//! The memory allocator.
//!
//! Expansion makes and drops a small allocation for each word, and a few large ones for each array. mimalloc
//! is several times faster than the C library's allocator at both, the large ones because it asks for huge pages.
//! It has no threads of its own, so it is safe across a fork of a single-threaded process.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
