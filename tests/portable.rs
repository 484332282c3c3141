//! A build without the Linux-only code, which is what macOS gets: `cargo test --no-default-features`.

#![cfg(test)]
#![cfg(not(all(target_os = "linux", feature = "linux")))]

use std::{fs, path::Path, process::Command};

fn zstep(directory: &Path, arguments: &[&str]) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zstep"));
    let output = command
        .env_clear()
        .env("PATH", "/usr/bin:/bin")
        .args(arguments)
        .current_dir(directory)
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_trial_says_why_it_is_impossible_and_runs_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let (status, said) = zstep(scratch.path(), &["try", "touch made"]);
    let reason =
        if cfg!(target_os = "linux") { "without its `linux` feature" } else { "has no user namespaces" };
    assert!(status == Some(125) && said.contains(reason), "{said}");
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 0);
}

#[test]
fn the_gate_alone_keeps_a_preview_harmless() {
    let scratch = tempfile::tempdir().unwrap();
    let (status, said) = zstep(scratch.path(), &["explain", "print a >b; touch c; print $(mkdir d) {1..2}"]);
    assert!(status == Some(0) && said.contains("‹$(mkdir d)›"), "{said}");
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 0);
}

#[test]
fn pipes_and_limits_work() {
    let code = "cat <(print a); print b | read v; print $v; ulimit -l 0; ulimit -l";
    assert_eq!(zstep(Path::new("/"), &["run", "-fc", code]), (Some(0), "a\nb\n0\n".into()));
}
