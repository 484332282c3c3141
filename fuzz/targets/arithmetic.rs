//! Feeds `src/fuzzing/arithmetic.rs`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| zstep::fuzzing::arithmetic(bytes));
