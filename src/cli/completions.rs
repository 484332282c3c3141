//! `zstep completions`: a completion script, made from the definition of the command line.

use std::sync::LazyLock;

use clap::{Arg, Command, ValueEnum, ValueHint, builder::PossibleValuesParser};

use super::arguments;
use crate::{options::Opt, tui::Theme};

static OPTION_NAMES: LazyLock<Vec<String>> = LazyLock::new(option_names);

#[derive(Clone, Copy, ValueEnum)]
pub enum Shell {
    Zsh,
    Bash,
    Fish,
}

pub fn script(shell: Shell) -> Vec<u8> {
    let generator = match shell {
        Shell::Zsh => clap_complete::Shell::Zsh,
        Shell::Bash => clap_complete::Shell::Bash,
        Shell::Fish => clap_complete::Shell::Fish,
    };
    let mut script = Vec::new();
    clap_complete::generate(generator, &mut completable(), "zstep", &mut script);
    script
}

/// The definition without its `LINE`: zsh would take the first word for that, and look for the command in the second.
fn completable() -> Command {
    let zstep = arguments::definition();
    let flags = zstep.get_arguments().filter(|argument| !argument.is_positional()).cloned();
    let commands = zstep.get_subcommands().map(|command| command.clone().mut_args(with_values));
    Command::new("zstep")
        .version(env!("CARGO_PKG_VERSION"))
        .args(flags.map(with_values))
        .subcommands(commands)
}

/// Offers values that the parser does not insist on, going by what the help calls them.
fn with_values(argument: Arg) -> Arg {
    let offering = |values: &[&'static str]| argument.clone().value_parser(PossibleValuesParser::new(values));
    match argument.get_value_names().and_then(<[_]>::first).map(|name| name.as_str()) {
        _ if !argument.get_action().takes_values() => argument,
        Some("NAME") => offering(&OPTION_NAMES.iter().map(String::as_str).collect::<Vec<_>>()),
        Some("THEME") => offering(&Theme::built_in()),
        Some("FILE" | "PATH" | "SCRIPT") => argument.value_hint(ValueHint::FilePath),
        Some("CODE" | "SECONDS" | "LINE") => argument.value_hint(ValueHint::Other),
        _ => argument,
    }
}

fn option_names() -> Vec<String> {
    let names = Opt::ALL.iter().map(|option| option.name().replace('_', "").to_lowercase());
    names.flat_map(|name| [format!("no{name}"), name]).collect()
}
