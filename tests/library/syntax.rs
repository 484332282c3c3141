//! The parser and the printer against zsh's own function library, which is read in place.

use std::process::{Command, Output, Stdio};

use bstr::ByteSlice;

const ZSH: &[&str] = &["zsh"];
const ZSTEP: &[&str] = &[env!("CARGO_BIN_EXE_zstep"), "run"];

/// Shows each file as the body of a function, with a NUL after it.
const SHOW_AS_FUNCTIONS: &str = r#"
    for file; do
        eval "shown() { $(<$file)"$'\n}' 2>/dev/null && functions shown
        print -n '\0'
    done"#;

fn run(shell: &[&str], arguments: &[&str]) -> std::io::Result<Output> {
    let mut command = Command::new(shell[0]);
    command
        .args(&shell[1..])
        .args(arguments)
        .env_remove("FPATH")
        .env("ZSTEP_CONFIG", "")
        .env("LC_ALL", "C.UTF-8")
        .stdin(Stdio::null())
        .output()
}

fn library() -> Vec<String> {
    let listing = run(
        ZSH,
        &["-fc", "[[ $ZSH_VERSION = 5.9 ]] && print -rl -- $^fpath/*(N-.^e:'[[ $REPLY = *.zwc ]]':)"],
    );
    listing
        .map(|listing| listing.stdout.lines().map(|line| line.to_str_lossy().into()).collect())
        .unwrap_or_default()
}

#[test]
fn what_zsh_accepts_is_accepted() {
    let accepts = |shell, file: &str| run(shell, &["-fn", file]).unwrap().status.success();
    let rejected: Vec<_> =
        library().into_iter().filter(|file| !accepts(ZSTEP, file) && accepts(ZSH, file)).collect();
    assert_eq!(rejected, [""; 0]);
}

#[test]
fn functions_are_shown_as_zsh_shows_them() {
    let files = library();
    if files.is_empty() {
        return;
    }
    let arguments: Vec<_> =
        ["-fc", SHOW_AS_FUNCTIONS, "zsh"].into_iter().chain(files.iter().map(String::as_str)).collect();
    let [expected, actual] = [ZSH, ZSTEP].map(|shell| run(shell, &arguments).unwrap().stdout);
    assert_eq!([&expected, &actual].map(|shown| shown.find_iter("\0").count()), [files.len(); 2]);
    for (file, (expected, actual)) in files.iter().zip(expected.split_str("\0").zip(actual.split_str("\0"))) {
        let difference = expected.lines().zip(actual.lines()).find(|(expected, actual)| expected != actual);
        assert!(
            expected == actual,
            "{file}: {:?}",
            difference.map(|(expected, actual)| (expected.as_bstr(), actual.as_bstr()))
        );
    }
}
