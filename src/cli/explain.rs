//! `zstep explain`: one preview, printed.

use std::{
    io::{self, BufWriter, IsTerminal, Write},
    process::ExitCode,
};

use super::{
    arguments::{Explain, Format},
    read_line,
};
use crate::{
    exec::{PreviewSettings, Shell},
    explain::{json, markdown, text},
    os::terminal,
    trace::{Budget, Failure, Trace},
};

pub fn main(arguments: Explain) -> io::Result<ExitCode> {
    let line = read_line(arguments.line)?;
    let output = terminal::take_output()?;
    let mut shell = Shell::interactive();
    let problems: Vec<_> =
        arguments.state.setup.iter().filter_map(|setup| setup.apply(&mut shell).err()).collect();
    let settings = PreviewSettings { budget: Budget::REPORT, run_substitutions: arguments.allow_run };
    let mut trace = shell.preview(&line, settings)?.finish();
    if arguments.what_if {
        let preview = |shell: &mut Shell| Ok(shell.preview(&line, settings)?.finish());
        trace.survey = Some(shell.survey(&Default::default(), preview)?);
    }
    trace.error = problems.into_iter().next().map(failed_setup).or(trace.error);
    match write_report(&trace, arguments.format, output) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(ExitCode::from(u8::from(trace.error.is_some()))),
    }
}

/// A report on a state that was not the one asked for must not pass for a good one.
fn failed_setup(message: bstr::BString) -> Failure {
    let reason = "The line was previewed without the state that this would have set.";
    Failure { message, range: 0..0, reason: Some(reason.into()), missing: None }
}

fn write_report(trace: &Trace, format: Format, output: std::fs::File) -> io::Result<()> {
    let coloured = output.is_terminal() && super::wants_colour();
    let mut output = BufWriter::with_capacity(1 << 16, output);
    match format {
        Format::Text => text::write(trace, coloured, &mut output),
        Format::Json => json::write(trace, &mut output),
        Format::Markdown => markdown::write(trace, &mut output),
    }?;
    output.flush()
}
