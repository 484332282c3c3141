//! The command line of `zstep`.

mod arguments;
mod completions;
mod config;
mod debugger;
mod explain;
mod learn;
mod link;
mod manual;
mod run;
mod script;
mod startup;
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
use crate::{
    config::{Config, numbers},
    limits,
    session::{server, setup::Setup},
    text::unseen,
    user_files::Problem,
};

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
        Some(first) if first == server::FLAG => {
            numbers::take_from_arguments(words.into_iter());
            server::main()
        }
        _ => dispatch(parse(&env::args_os().take(1).chain(words).collect::<Vec<_>>()), link),
    });
    outcome.unwrap_or_else(|error| {
        complain(error);
        ExitCode::FAILURE
    })
}

/// clap quotes a wrong argument as it is, so the error comes from a second try with harmless ones.
fn parse(words: &[OsString]) -> Arguments {
    Arguments::try_parse_from(words).unwrap_or_else(|error| {
        let harmless = words.iter().map(|word| unseen::written_out(word.as_encoded_bytes()));
        Arguments::try_parse_from(harmless).err().unwrap_or(error).exit()
    })
}

/// The commands that only print are not stopped by the configuration: `init` runs in every new shell.
fn dispatch(arguments: Arguments, link: Link) -> io::Result<ExitCode> {
    match &arguments.command {
        Some(_) if arguments.line.is_some() => Ok(refuse("a line cannot come before a command")),
        Some(Command::Run(_)) => Ok(refuse("run takes only zsh's flags, and must come first")),
        Some(Command::Init(init)) => link::init(init),
        Some(Command::Config(show)) => config::main(show),
        Some(Command::Man) => print(manual::page().as_bytes()),
        Some(Command::Completions { shell }) => print(&completions::script(*shell)),
        _ => match Config::load() {
            Ok(config) => evaluate(arguments, link, &config),
            Err(problems) => Ok(refuse_all(&problems)),
        },
    }
}

fn evaluate(mut arguments: Arguments, link: Link, config: &Config) -> io::Result<ExitCode> {
    config.apply();
    if let Err(problem) = link.add_state(&mut arguments) {
        return Ok(refuse(problem));
    }
    let theme = arguments.theme.take().unwrap_or_else(|| config.theme().into());
    match arguments.command.take() {
        Some(Command::Explain(mut explain)) => {
            join(arguments.state.setup, &mut explain.state.setup);
            explain::main(explain)
        }
        Some(Command::Why(mut why)) => {
            join(arguments.state.setup, &mut why.state.setup);
            why::main(why)
        }
        Some(Command::Try(mut trial)) => {
            join(arguments.state.setup, &mut trial.state.setup);
            trial::main(trial)
        }
        Some(Command::Debug(mut script)) => {
            join(arguments.state.setup, &mut script.state.setup);
            let theme = script.theme.take().unwrap_or(theme);
            script::main(script, &theme)
        }
        Some(Command::Startup(_)) if !arguments.state.setup.is_empty() || arguments.state.wants_rc() => {
            Ok(refuse("startup begins as a new shell does, and takes no state"))
        }
        Some(Command::Startup(startup)) => startup::main(startup),
        Some(Command::Learn(_)) if !arguments.state.setup.is_empty() || arguments.state.wants_rc() => {
            Ok(refuse("a lesson brings its own state"))
        }
        Some(Command::Learn(mut learn)) => {
            let theme = learn.theme.take().unwrap_or(theme);
            learn::main(learn, config.editing.setup(), &theme)
        }
        _ => {
            let setup = &mut arguments.state.setup;
            join(Vec::new(), setup);
            let after_import =
                setup.iter().position(|setup| setup.snapshot().is_some()).map_or(0, |index| index + 1);
            setup.splice(after_import..after_import, config.editing.setup());
            debugger::main(arguments, &theme, config.starts_live())
        }
    }
}

/// Puts the setup from before a command's name in front of its own, and gives the hints on their files.
fn join(earlier: Vec<Setup>, own: &mut Vec<Setup>) {
    own.splice(..0, earlier);
    own.iter().filter_map(Setup::hint).for_each(hint);
}

/// The line that an argument gives: itself, or standard input without its last newline for `-`.
fn read_line(argument: OsString) -> io::Result<Vec<u8>> {
    if argument != "-" {
        return Ok(argument.into_vec());
    }
    let mut line = Vec::new();
    io::stdin().take(limits::BYTES.most() as u64 + 1).read_to_end(&mut line)?;
    limits::BYTES.check(line.len()).map_err(|error| io::Error::other(error.to_string()))?;
    line.pop_if(|last| *last == b'\n');
    Ok(line)
}

/// A reader that has had enough is no error.
fn print(text: &[u8]) -> io::Result<ExitCode> {
    match io::stdout().write_all(text) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(ExitCode::SUCCESS),
    }
}

/// The theme for a command that takes over the terminal, or why it cannot. `instead` says what else there is.
fn screen_theme(name: &std::ffi::OsStr, who_needs: &str, instead: &str) -> Result<crate::tui::Theme, String> {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    let theme = crate::tui::Theme::load(name, wants_colour() && !is_dumb)?;
    match io::IsTerminal::is_terminal(&io::stdout()) {
        true if is_dumb => {
            Err(format!("{who_needs} a terminal that can move its cursor, and TERM is dumb; {instead}"))
        }
        true => Ok(theme),
        false => Err(format!("{who_needs} a terminal; {instead}")),
    }
}

fn wants_colour() -> bool {
    env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn refuse(message: impl Display) -> ExitCode {
    complain(message);
    ExitCode::from(WRONG_USAGE)
}

fn refuse_all(problems: &[Problem]) -> ExitCode {
    problems.iter().for_each(complain);
    ExitCode::from(WRONG_USAGE)
}

fn hint(sentence: String) {
    complain(format_args!("hint: {sentence}"));
}

/// Unlike `eprintln!`, does not panic if standard error is closed.
fn complain(message: impl Display) {
    let rows: Vec<_> =
        message.to_string().split('\n').map(|row| unseen::written_out(row.as_bytes())).collect();
    let _ = writeln!(io::stderr(), "zstep: {}", rows.join("\n"));
}
