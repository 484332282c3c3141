//! `zstep debug`: checks the script while errors can still be read, then opens the debugger on it.

use std::{
    ffi::OsStr,
    fs::{self, File},
    io::{self, IsTerminal},
    os::unix::ffi::{OsStrExt, OsStringExt},
    process::ExitCode,
};

use super::{arguments::Script, refuse, wants_colour};
use crate::{
    explain::display,
    os::descriptor,
    session::Launch,
    tui::{self, Theme},
    user_files::script::hint_for_file,
};

pub fn main(script: Script, theme: &OsStr) -> io::Result<ExitCode> {
    let mut words = script.words.into_iter();
    let path = words.next().unwrap_or_default();
    if let Err(problem) = check(&path) {
        return Ok(refuse(format_args!("cannot debug {}: {problem}", display::word(path.as_bytes()))));
    }
    hint_for_file(path.as_bytes()).into_iter().for_each(super::hint);
    let theme = match Theme::load(theme, wants_colour()) {
        Ok(theme) => theme,
        Err(problem) => return Ok(refuse(problem)),
    };
    if !io::stdout().is_terminal() {
        return Ok(refuse("the debugger needs a terminal; `zstep run -x SCRIPT` prints each command"));
    }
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
