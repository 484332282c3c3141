//! `zstep explain`: one preview, printed.

use std::{
    io::{self, BufWriter, IsTerminal, Write},
    process::ExitCode,
};

use super::{
    arguments::{Explain, Format},
    complain, read_line,
};
use crate::{
    exec::{PreviewSettings, Shell},
    explain::{display, json, markdown, text},
    os::terminal,
    session::setup::Setup,
    trace::{Budget, Trace},
};

pub fn main(arguments: Explain) -> io::Result<ExitCode> {
    let line = read_line(arguments.line)?;
    let output = terminal::take_output()?;
    let mut shell = Shell::interactive();
    for setup in &arguments.state.setup {
        // The shell has already reported an error in code that it ran.
        if let Err(problem) = setup.apply(&mut shell)
            && !matches!(setup, Setup::Code(_))
        {
            complain(display::plain(&problem));
        }
    }
    let settings = PreviewSettings { budget: Budget::REPORT, run_substitutions: arguments.allow_run };
    let trace = shell.preview(&line, settings)?.finish();
    match write_report(&trace, arguments.format, output) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(ExitCode::from(u8::from(trace.error.is_some()))),
    }
}

fn write_report(trace: &Trace, format: Format, output: std::fs::File) -> io::Result<()> {
    let coloured = output.is_terminal() && super::wants_colour();
    let mut output = BufWriter::new(output);
    match format {
        Format::Text => text::write(trace, coloured, &mut output),
        Format::Json => json::write(trace, &mut output),
        Format::Markdown => markdown::write(trace, &mut output),
    }?;
    output.flush()
}
