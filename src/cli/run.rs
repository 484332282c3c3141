//! `zstep run`: the shell core, started with zsh's own flags.

use std::{ffi::OsString, process::ExitCode};

/// `arguments` are those after the word `run`.
pub fn main(_arguments: Vec<OsString>) -> ExitCode {
    eprintln!("zstep: run is not supported yet");
    ExitCode::FAILURE
}
