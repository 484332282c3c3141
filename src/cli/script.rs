//! `zstep debug`: checks the script while errors can still be read, then opens the debugger on it.

use std::{
    ffi::OsStr,
    fs::{self, File},
    io::{self},
    os::unix::ffi::{OsStrExt, OsStringExt},
    process::ExitCode,
};

use super::{arguments::Script, refuse, screen_theme};
use crate::{explain::display, os::descriptor, session::Launch, tui, user_files::script::hint_for_file};

pub fn main(script: Script, theme: &OsStr) -> io::Result<ExitCode> {
    let mut words = script.words.into_iter();
    let path = words.next().unwrap_or_default();
    if let Err(problem) = check(&path) {
        return Ok(refuse(format_args!("cannot debug {}: {problem}", display::word(path.as_bytes()))));
    }
    hint_for_file(path.as_bytes()).into_iter().for_each(super::hint);
    let theme = match screen_theme(theme, "the debugger needs", "`zstep run -x SCRIPT` prints each command") {
        Ok(theme) => theme,
        Err(problem) => return Ok(refuse(problem)),
    };
    let launch = Launch {
        path: path.into_vec().into(),
        arguments: words.map(|word| word.into_vec().into()).collect(),
    };
    tui::run("", Some(launch), script.state.setup, theme, false)?;
    Ok(ExitCode::SUCCESS)
}

/// A pipe will not do, since the script is read again at each restart.
fn check(path: &OsStr) -> Result<(), String> {
    let describe = |error| descriptor::describe(&error);
    match fs::metadata(path).map_err(describe)?.is_file() {
        true => File::open(path).map(drop).map_err(describe),
        false => Err("not a regular file".into()),
    }
}
