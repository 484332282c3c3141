//! Feeds `src/fuzzing/parser.rs`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| zstep::fuzzing::parser(bytes));
