//! The command line of `zstep`.

mod arguments;
mod debugger;
mod explain;
mod learn;
mod link;
mod run;
mod script;
mod trial;
mod why;

use std::{
    env,
    ffi::OsString,
    fmt::Display,
    io::{self, Read, Write},
    os::unix::ffi::OsStringExt,
    process::ExitCode,
};

use clap::Parser;

use self::{
    arguments::{Arguments, Command},
    link::Link,
};
use crate::session::server;

const WRONG_USAGE: u8 = 2;

/// Runs zstep with the arguments of this process.
pub fn main() -> ExitCode {
    let mut words = env::args_os().skip(1).collect();
    let outcome = Link::take_from(&mut words).and_then(|link| match words.first() {
        // Before clap, because scripts pay for start-up each time, and zsh's flags are not clap's kind.
        Some(first) if first == "run" => {
            drop(link);
            Ok(run::main(words.split_off(1)))
        }
        Some(first) if first == server::FLAG => server::main(),
        _ => dispatch(Arguments::parse_from(env::args_os().take(1).chain(words)), link),
    });
    outcome.unwrap_or_else(|error| {
        complain(error);
        ExitCode::FAILURE
    })
}

fn dispatch(mut arguments: Arguments, link: Link) -> io::Result<ExitCode> {
    if let Err(problem) = link.add_state(&mut arguments) {
        return Ok(refuse(problem));
    }
    match arguments.command.take() {
        None => debugger::main(arguments),
        Some(_) if arguments.line.is_some() => Ok(refuse("a line cannot come before a command")),
        Some(Command::Explain(mut explain)) => {
            explain.state.setup.splice(..0, arguments.state.setup);
            explain::main(explain)
        }
        Some(Command::Run(_)) => Ok(refuse("run takes only zsh's flags, and must come first")),
        Some(Command::Why(mut why)) => {
            why.state.setup.splice(..0, arguments.state.setup);
            why::main(why)
        }
        Some(Command::Try(mut trial)) => {
            trial.state.setup.splice(..0, arguments.state.setup);
            trial::main(trial)
        }
        Some(Command::Debug(mut script)) => {
            script.state.setup.splice(..0, arguments.state.setup);
            let theme = script.theme.take().unwrap_or(arguments.theme);
            script::main(script, &theme)
        }
        Some(Command::Learn(_)) if !arguments.state.setup.is_empty() || arguments.state.wants_rc() => {
            Ok(refuse("a lesson brings its own state"))
        }
        Some(Command::Learn(mut learn)) => {
            let theme = learn.theme.take().unwrap_or(arguments.theme);
            learn::main(learn, &theme)
        }
        Some(Command::Init(init)) => link::init(&init),
    }
}

/// The line that an argument gives: itself, or standard input without its last newline for `-`.
fn read_line(argument: OsString) -> io::Result<Vec<u8>> {
    if argument != "-" {
        return Ok(argument.into_vec());
    }
    let mut line = Vec::new();
    io::stdin().read_to_end(&mut line)?;
    line.pop_if(|last| *last == b'\n');
    Ok(line)
}

fn wants_colour() -> bool {
    env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn refuse(message: impl Display) -> ExitCode {
    complain(message);
    ExitCode::from(WRONG_USAGE)
}

/// Unlike `eprintln!`, does not panic if standard error is closed.
fn complain(message: impl Display) {
    let _ = writeln!(io::stderr(), "zstep: {message}");
}
