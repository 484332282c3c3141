//! Feeds `src/fuzzing/preview.rs`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| zstep::fuzzing::preview(bytes));
