//! `zstep try`: one trial, printed.

use std::{
    fs::File,
    io::{self, BufWriter, IsTerminal, Write},
    process::ExitCode,
    time::Duration,
};

use super::{
    arguments::{PlainFormat, Try},
    complain, read_line,
};
use crate::{
    budgets,
    exec::Shell,
    explain::{display, trial},
    os::terminal,
    trial::{Refusal, Trial, Verdict},
    user_files::script,
};

/// As `env` and `timeout` say that they, and not the command, failed.
pub const NOT_RUN: u8 = 125;

pub fn main(arguments: Try) -> io::Result<ExitCode> {
    let line = read_line(arguments.line)?;
    script::hint("the line", &line).into_iter().for_each(super::hint);
    let output = terminal::take_output()?;
    let mut shell = Shell::interactive();
    let time = arguments
        .timeout
        .map_or(budgets::trial::TIME.duration(), |seconds| Duration::from_secs(seconds.into()));
    let verdict = match arguments.state.setup.iter().try_for_each(|setup| setup.apply(&mut shell)) {
        Ok(()) => shell.try_line(&line, time).and_then(Trial::finish),
        Err(problem) => Err(Refusal { reason: display::plain(&problem), remedy: "Mend the setup.".into() }),
    };
    if let Err(refusal) = &verdict {
        complain(trial::refusal(refusal));
    }
    match write_report(&verdict, arguments.format, output) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(ExitCode::from(verdict.map_or(NOT_RUN, |outcome| outcome.status.to_le_bytes()[0]))),
    }
}

fn write_report(verdict: &Verdict, format: PlainFormat, output: File) -> io::Result<()> {
    let coloured = output.is_terminal() && super::wants_colour();
    let mut output = BufWriter::new(output);
    match (format, verdict) {
        (PlainFormat::Json, _) => trial::json::write(verdict, &mut output)?,
        (PlainFormat::Text, Ok(outcome)) => trial::write_text(outcome, coloured, &mut output)?,
        (PlainFormat::Text, Err(_)) => {}
    }
    output.flush()
}
