//! Feeds `src/fuzzing/pattern.rs`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| zstep::fuzzing::pattern(bytes));
