//! A reader that has gone, as after `| head`, ends every command without a word.

use std::{io, os::unix::process::ExitStatusExt, process::Stdio};

use crate::scratch::{Scratch, text};

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let scratch = Scratch::new();
    let can_try = scratch.feed(&["try", ":"], "").status.success();
    for command in [
        "explain :",
        "explain --format json :",
        "explain --format markdown :",
        "why .* .input",
        "why --format json .* .input",
        "try echo",
        "try --format json echo",
        "run -fc echo",
        "run --help",
        "run --version",
        "learn --list",
        "init zsh",
        "config",
        "man",
        "completions zsh",
        "--help",
        "--version",
    ] {
        if command.starts_with("try") && !can_try {
            eprintln!("skipped, as this system allows no trial: {command}");
            continue;
        }
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let arguments: Vec<_> = command.split(' ').collect();
        let output = scratch.command(&arguments).stdin(Stdio::null()).stdout(writer).output().unwrap();
        assert_eq!(text(&output.stderr), "", "{command}");
        assert!(output.status.success() || output.status.signal() == Some(libc::SIGPIPE), "{command}");
    }
}
