//! `zstep [LINE]`: checks what it was given while errors can still be read, then opens the debugger.

use std::{
    ffi::OsStr,
    io::{self, Write},
    process::ExitCode,
};

use super::{arguments::Arguments, read_line, refuse, screen_theme};
use crate::{import::script, session::setup::Setup, tui, user_files};

pub fn main(arguments: Arguments, theme: &OsStr, is_live: bool) -> io::Result<ExitCode> {
    let theme = match screen_theme(theme, "the debugger needs", "`zstep explain LINE` prints a report") {
        Ok(theme) => theme,
        Err(problem) => return Ok(refuse(problem)),
    };
    let line = match (&arguments.widget, arguments.state.setup.iter().find_map(Setup::snapshot)) {
        (Some(_), Some(snapshot)) => <[&[u8]; 2]>::from(snapshot.line()).concat(),
        _ => arguments.line.map(read_line).transpose()?.unwrap_or_default(),
    };
    let hint = user_files::script::hint("the line", &line);
    let Ok(line) = String::from_utf8(line) else {
        hint.into_iter().for_each(super::hint);
        return Ok(refuse(r"the debugger edits only UTF-8; write other bytes as $'\xff'"));
    };
    let last = tui::run(&line, None, arguments.state.setup, theme, is_live)?;
    if let Some(mut widget) = arguments.widget {
        let (before, after) = last.text.as_bytes().split_at(last.cursor.min(last.text.len()));
        widget.write_all(&script::answer(before, after))?;
    }
    Ok(ExitCode::SUCCESS)
}
