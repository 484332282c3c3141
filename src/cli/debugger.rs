//! `zstep [LINE]`: checks what it was given while errors can still be read, then opens the debugger.

use std::{
    io::{self, IsTerminal},
    process::ExitCode,
};

use super::{arguments::Arguments, read_line, refuse, wants_colour};
use crate::tui::{self, Theme};

pub fn main(arguments: Arguments) -> io::Result<ExitCode> {
    let theme = match Theme::load(&arguments.theme, wants_colour()) {
        Ok(theme) => theme,
        Err(problem) => return Ok(refuse(problem)),
    };
    if !io::stdout().is_terminal() {
        return Ok(refuse("the debugger needs a terminal; `zstep explain LINE` prints a report"));
    }
    let Ok(line) = String::from_utf8(arguments.line.map(read_line).transpose()?.unwrap_or_default()) else {
        return Ok(refuse(r"the debugger edits only UTF-8; write other bytes as $'\xff'"));
    };
    tui::run(&line, None, arguments.state.setup, theme)?;
    Ok(ExitCode::SUCCESS)
}
