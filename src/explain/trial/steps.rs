//! The report of `explain --try`: the usual one, followed by the pipes and the result of the trial.

use std::io::{self, Write};

use crate::{
    explain::{markdown, pipes, report::Length, text, view::figure},
    trace::Trace,
    trial::Outcome,
};

pub fn write_text(
    trace: &Trace,
    outcome: &Outcome,
    length: Length,
    coloured: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    text::write(trace, length, coloured, out)?;
    text::write_figure("pipes", &pipes::report(&trace.pipes), coloured, out)?;
    writeln!(out)?;
    super::write_text(outcome, coloured, out)
}

pub fn write_markdown(
    trace: &Trace,
    outcome: &Outcome,
    length: Length,
    out: &mut impl Write,
) -> io::Result<()> {
    markdown::write(trace, length, out)?;
    let pipes: Vec<_> = pipes::report(&trace.pipes).iter().map(|row| figure::text(row)).collect();
    markdown::write_figure("Pipes", &pipes, out)?;
    let result = super::report(outcome).into_iter().map(|row| row.text);
    markdown::write_figure("Trial", &Vec::from_iter(result), out)
}
