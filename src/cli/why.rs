//! `zstep why`: one preview of a glob, asked about one path.

use std::{
    io::{self, ErrorKind::BrokenPipe},
    os::unix::ffi::OsStringExt,
    process::ExitCode,
};

use super::arguments::{PlainFormat, Why};
use crate::{
    exec::{PreviewSettings, Shell},
    explain::{display, why::Report},
    options::Opt,
    os::terminal,
    trace::{
        Budget,
        inquiry::{Inquiry, Question, Subject},
    },
};

pub fn main(arguments: Why) -> io::Result<ExitCode> {
    let mut output = terminal::take_output()?;
    let mut shell = Shell::interactive();
    let problems: Vec<_> =
        arguments.state.setup.iter().filter_map(|setup| setup.apply(&mut shell).err()).collect();
    // The `!` of `[!a]*` is no history reference here.
    shell.state.options.set(Opt::BangHist, false);
    let question = Question::Why(arguments.path.into_vec().into());
    shell.inquire(Some(Inquiry { subject: Subject::Arguments, question }));
    let line = [b": ", &arguments.glob.into_vec()[..]].concat();
    let trace =
        shell.preview(&line, PreviewSettings { budget: Budget::SCREEN, run_substitutions: false })?.finish();
    let report = match problems.first() {
        Some(problem) => Report::failing(display::plain(problem)),
        None => Report::of(&trace),
    };
    let written = match arguments.format {
        PlainFormat::Text => report.write_text(&mut output),
        PlainFormat::Json => report.write_json(&mut output),
    };
    match written {
        Err(error) if error.kind() != BrokenPipe => Err(error),
        _ => Ok(ExitCode::from(u8::from(!report.matched))),
    }
}
