//! Code that exists only in a file of `zcompile` fails with a message that says so.

use std::fs;

use crate::scratch::{Scratch, text};

/// The start of what `zcompile` of zsh 5.9 writes for a file named `one`.
fn index() -> Vec<u8> {
    let entry = [19_u32, 33, 0, 28, 7, 0].map(u32::to_le_bytes).concat();
    [&b"\x07\x06\x05\x04\x00\x70\x00\x005.9"[..], &[0; 37], &entry, b"one\0"].concat()
}

fn run(compiled: &str, code: &str) -> (String, String) {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path().join("lib")).unwrap();
    fs::write(scratch.path().join(compiled), index()).unwrap();
    let output = scratch.feed(&["run", "-fs"], code);
    (text(&output.stdout), text(&output.stderr))
}

#[test]
fn each_place_that_zsh_looks_in_is_named() {
    for (compiled, code) in [
        ("lib.zwc", "fpath=(lib); autoload -w lib; one"),
        ("lib.zwc", "fpath=(lib.zwc); autoload +X one"),
        ("lib/one.zwc", "fpath=(lib); autoload one; one"),
        ("lib/one.zwc", ". lib/one"),
    ] {
        let (output, errors) = run(compiled, &format!("{code}; print $?"));
        assert_eq!(output, "1\n", "{code}");
        assert!(errors.contains(&format!("one: found only in {compiled}, ")), "{code}: {errors}");
    }
}

#[test]
fn a_source_file_is_used_and_other_names_are_simply_missing() {
    let (output, errors) =
        run("lib.zwc", "print print ran >lib/one; fpath=(lib); autoload one two; one; two");
    assert_eq!((&*output, &*errors), ("ran\n", "zsh: two: function definition file not found\n"));
}
