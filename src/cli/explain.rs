//! `zstep explain`: one preview or trial, printed.

use std::{
    fs::File,
    io::{self, BufWriter, IsTerminal, Write},
    process::ExitCode,
};

use bstr::BString;

use super::{
    arguments::{Explain, Format},
    complain, read_line,
};
use crate::{
    budgets,
    exec::{PreviewSettings, Shell, Tried},
    explain::{display, json, markdown, report::Length, text, trial},
    os::terminal,
    trace::{Budget, Failure, Trace},
    trial::{Refusal, Trial, Verdict},
};

/// As `zstep try` has it.
const NOT_RUN: u8 = 125;

pub fn main(mut arguments: Explain) -> io::Result<ExitCode> {
    let line = read_line(std::mem::take(&mut arguments.line))?;
    let output = terminal::take_output()?;
    let mut shell = Shell::interactive();
    let problems: Vec<_> =
        arguments.state.setup.iter().filter_map(|setup| setup.apply(&mut shell).err()).collect();
    let problem = problems.into_iter().next();
    let (trace, verdict) = if arguments.in_trial {
        let (trace, verdict) = attempt(&mut shell, &line, problem);
        (trace, Some(verdict))
    } else {
        (preview(&mut shell, &line, &arguments, problem)?, None)
    };
    let status = if matches!(verdict, Some(Err(_))) { NOT_RUN } else { trace.error.is_some().into() };
    match write_report(&trace, verdict.as_ref(), &arguments, output) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(ExitCode::from(status)),
    }
}

fn preview(
    shell: &mut Shell,
    line: &[u8],
    arguments: &Explain,
    problem: Option<BString>,
) -> io::Result<Trace> {
    let settings = PreviewSettings { budget: Budget::REPORT, run_substitutions: arguments.allow_run };
    let mut trace = shell.preview(line, settings)?.finish();
    if arguments.what_if {
        let preview = |shell: &mut Shell| Ok(shell.preview(line, settings)?.finish());
        trace.survey = Some(shell.survey(&Default::default(), preview)?);
    }
    // A report on a state that was not the one asked for must not pass for a good one.
    let reason = "The line was previewed without the state that this would have set.";
    trace.error = problem.map(|message| failure(message, reason)).or(trace.error);
    Ok(trace)
}

fn attempt(shell: &mut Shell, line: &[u8], problem: Option<BString>) -> (Trace, Verdict) {
    let started = match problem {
        None => shell.trace_in_trial(line, Budget::REPORT, budgets::trial::TIME.duration()),
        Some(problem) => Err(Refusal { reason: display::plain(&problem), remedy: "Mend the setup.".into() }),
    };
    match started.and_then(Trial::finish).map(|outcome| Tried::of(line, outcome)) {
        Ok(Tried { trace, outcome }) => (trace, Ok(outcome)),
        Err(refusal) => {
            complain(trial::refusal(&refusal));
            let error = failure(format!("no trial is possible: {}", refusal.reason).into(), &refusal.remedy);
            (Trace { line: line.into(), error: Some(error), ..Trace::default() }, Err(refusal))
        }
    }
}

fn failure(message: BString, reason: &str) -> Failure {
    Failure { message, range: 0..0, reason: Some(reason.into()), missing: None }
}

fn write_report(
    trace: &Trace,
    verdict: Option<&Verdict>,
    arguments: &Explain,
    output: File,
) -> io::Result<()> {
    let coloured = output.is_terminal() && super::wants_colour();
    let out = &mut BufWriter::with_capacity(1 << 16, output);
    let length = if arguments.verbose { Length::Verbose } else { Length::Short };
    match (arguments.format, verdict) {
        (Format::Text, None) => text::write(trace, length, coloured, out),
        (Format::Json, None) => json::write(trace, out),
        (Format::Markdown, None) => markdown::write(trace, length, out),
        (Format::Json, Some(verdict)) => trial::json::write_with_steps(trace, verdict.as_ref(), out),
        (Format::Text, Some(Ok(outcome))) => trial::steps::write_text(trace, outcome, length, coloured, out),
        (Format::Markdown, Some(Ok(outcome))) => trial::steps::write_markdown(trace, outcome, length, out),
        (_, Some(Err(_))) => Ok(()),
    }?;
    out.flush()
}
