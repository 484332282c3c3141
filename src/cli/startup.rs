//! `zstep startup`: where the startup files spend their time, and which line defines what.

use std::{
    env,
    ffi::OsString,
    io::{self, BufWriter, IsTerminal, Write},
    os::unix::ffi::OsStringExt,
    process::ExitCode,
    time::Duration,
};

use bstr::BString;
use clap::Args;

use super::{arguments::PlainFormat, complain, trial::NOT_RUN};
use crate::{
    explain::{startup, trial},
    os::terminal,
    startup::Record,
};

pub const EXAMPLES: &str = "\
The files run in a trial, so they change nothing. Where no trial is possible, zstep asks before it
really runs them, or needs --run; otherwise it exits with 125.

Examples:
  zstep startup                    the files with their times, the slowest lines, errors and hints
  zstep startup ll                 which lines define the alias, function or parameter ll
  zstep startup --login ~/bin      which line puts a directory in $path
  zstep startup extended_glob ^R   an option and a key";

#[derive(Args)]
pub struct Startup {
    /// An alias, function, parameter, option, key or entry of $path, whose history is then all that is shown
    #[arg(value_name = "NAME")]
    names: Vec<OsString>,
    /// Read the files of a login shell too: .zprofile and .zlogin
    #[arg(long)]
    login: bool,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = PlainFormat::Text)]
    format: PlainFormat,
    /// Really run the files, with all their effects, and not in a trial
    #[arg(long)]
    run: bool,
    /// Stop the trial after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 30, conflicts_with = "run")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    timeout: u16,
}

pub fn main(arguments: Startup) -> io::Result<ExitCode> {
    let mut output = BufWriter::new(terminal::take_output()?);
    let tried = (!arguments.run)
        .then(|| Record::tried(arguments.login, Duration::from_secs(arguments.timeout.into())));
    let record = match tried {
        Some(Ok(record)) => record,
        Some(Err(refusal)) if !agrees_to_run(&trial::refusal(&refusal))? => {
            return Ok(ExitCode::from(NOT_RUN));
        }
        _ => Record::real(arguments.login)?,
    };
    let names: Vec<BString> = arguments.names.into_iter().map(|name| name.into_vec().into()).collect();
    let written = match arguments.format {
        PlainFormat::Json => startup::write_json(&record, &names, &mut output),
        PlainFormat::Text => startup::write_text(
            &record,
            &names,
            &env::var_os("HOME").unwrap_or_default().into_vec(),
            &mut output,
        ),
    };
    match written.and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(ExitCode::SUCCESS),
    }
}

fn agrees_to_run(refusal: &str) -> io::Result<bool> {
    complain(refusal);
    if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        complain("--run really runs the startup files, as opening a new terminal does");
        return Ok(false);
    }
    write!(
        io::stderr(),
        "Your startup files would really run, as they do in a new terminal. Run them? [y/N] "
    )?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim(), "y" | "Y" | "yes"))
}
