//! Running a program that does a builtin's work.

use std::{
    ffi::OsStr,
    io,
    os::{fd::OwnedFd, unix::ffi::OsStrExt},
    process::{Command, Output},
};

use bstr::{BString, ByteSlice};

use super::{descriptor::before_nul, files, gate, sandbox};

/// Waits for it to end, and gives all that it printed.
pub fn run(
    program: &[u8],
    arguments: &[&str],
    environment: &[BString],
    input: OwnedFd,
) -> io::Result<Output> {
    gate::pass()?;
    sandbox::note_program(files::path(program));
    let variables = environment.iter().filter_map(|entry| before_nul(entry).split_once_str("="));
    Command::new(files::path(program))
        .args(arguments)
        .env_clear()
        .envs(variables.map(|(name, value)| (OsStr::from_bytes(name), OsStr::from_bytes(value))))
        .stdin(input)
        .output()
}
