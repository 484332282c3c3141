//! `zstep man`: one manual page for all commands, made from the definition of the command line.

use clap::{Arg, Command};
use roff::{Inline, Roff, bold, italic, roman};

use super::arguments::{self, EXAMPLES_HEADING};
use crate::config;

const FILES: [(&str, &str); 3] = [
    (
        "~/.config/zstep/config.toml",
        "The optional configuration: theme, keys, budgets and limits. `zstep config` prints every setting.",
    ),
    ("~/.config/zstep/themes/", "Themes that can be chosen by name."),
    ("~/.local/state/zstep/", "The debugger's history, and progress in the lessons."),
];

const ENVIRONMENT: [(&str, &str); 4] = [
    (config::VARIABLE, "Another configuration file; if it is empty, none is read."),
    ("XDG_CONFIG_HOME", "Takes the place of ~/.config."),
    ("XDG_STATE_HOME", "Takes the place of ~/.local/state."),
    ("NO_COLOR", "Unless it is empty, nothing is coloured."),
];

const STATUSES: [(&str, &str); 3] = [
    ("0", "Success."),
    ("1", "The line has an error, the glob does not match, or zstep failed."),
    ("2", "Wrong usage, or a mistake in the configuration or the theme."),
];

pub fn page() -> String {
    let mut zstep = arguments::definition().disable_help_subcommand(true);
    zstep.build();
    let mut page = Roff::new();
    page.control("TH", ["ZSTEP", "1", "\"\"", concat!("zstep ", env!("CARGO_PKG_VERSION")), "User Commands"]);
    page.control("nh", []).control("ad", ["l"]);
    page.control("SH", ["NAME"])
        .text([roman(format!("zstep - {}", env!("CARGO_PKG_DESCRIPTION").replacen('A', "a", 1)))]);
    page.control("SH", ["SYNOPSIS"]);
    [&zstep].into_iter().chain(commands(&zstep)).for_each(|command| usage(command, &mut page));
    page.control("SH", ["DESCRIPTION"]);
    description(&zstep, &mut page);
    page.control("SH", ["OPTIONS"]);
    zstep
        .get_arguments()
        .filter(|argument| !argument.is_hide_set())
        .for_each(|argument| option(argument, &mut page));
    examples(&zstep, &mut page);
    page.control("SH", ["COMMANDS"]);
    commands(&zstep).for_each(|command| subcommand(command, &zstep, &mut page));
    list("EXIT STATUS", &STATUSES, &mut page);
    page.control("PP", []).text([roman("try and run exit with the status of their code.")]);
    list("ENVIRONMENT", &ENVIRONMENT, &mut page);
    list("FILES", &FILES, &mut page);
    page.control("SH", ["SEE ALSO"]).text([bold("zsh"), roman("(1), "), bold("zshexpn"), roman("(1)")]);
    in_ascii(&page.render())
}

fn commands(zstep: &Command) -> impl Iterator<Item = &Command> {
    zstep.get_subcommands().filter(|command| !command.is_hide_set())
}

fn subcommand(command: &Command, zstep: &Command, page: &mut Roff) {
    page.control("SS", [format!("zstep {}", command.get_name()).as_str()]);
    description(command, page);
    let is_above = |argument: &&Arg| {
        zstep.get_arguments().any(|top| {
            top.get_long().is_some()
                && top.get_long() == argument.get_long()
                && top.get_help() == argument.get_help()
        })
    };
    let (shared, own): (Vec<_>, Vec<_>) =
        command.get_arguments().filter(|argument| !argument.is_hide_set()).partition(is_above);
    own.into_iter().for_each(|argument| option(argument, page));
    let shared: Vec<_> =
        shared.iter().filter_map(|argument| argument.get_long()).filter(|name| *name != "help").collect();
    if !shared.is_empty() {
        page.control("PP", []).text([roman(format!("It also takes --{}, as above.", shared.join(", --")))]);
    }
    examples(command, page);
}

fn usage(command: &Command, page: &mut Roff) {
    let usage = command.clone().render_usage().to_string();
    let first = usage.trim_start_matches("Usage:").lines().next().unwrap_or_default().trim();
    let (name, rest) = first.split_at(first.find(['[', '<']).unwrap_or(first.len()));
    page.text([bold(name), roman(rest)]).control("br", []);
}

/// What `--help` says above the options, and below them up to the examples.
fn description(command: &Command, page: &mut Roff) {
    let about = command.get_long_about().or(command.get_about()).map(ToString::to_string).unwrap_or_default();
    let text = format!("{}.\n\n{}", about.trim_end_matches('.'), after_help(command).0);
    for (index, paragraph) in text.split("\n\n").map(str::trim).filter(|text| !text.is_empty()).enumerate() {
        if index > 0 {
            page.control("PP", []);
        }
        page.text([roman(paragraph)]);
    }
}

fn examples(command: &Command, page: &mut Roff) {
    page.control("PP", []).text([roman(EXAMPLES_HEADING)]).control("RS", ["2"]).control("nf", []);
    // A page has no room for a remark beside its command.
    for example in after_help(command).1.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (code, remark) = example.split_once("   ").unwrap_or((example, ""));
        page.text([bold(code)]);
        if !remark.is_empty() {
            page.text([roman(format!("    {}", remark.trim()))]);
        }
    }
    page.control("fi", []).control("RE", []);
}

/// The remarks, and the examples.
fn after_help(command: &Command) -> (String, String) {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let (remarks, examples) = text.split_once(EXAMPLES_HEADING).unwrap_or((&text, ""));
    (remarks.into(), examples.into())
}

fn option(argument: &Arg, page: &mut Roff) {
    let mut help = argument.get_help().map(ToString::to_string).unwrap_or_default();
    if argument.get_action().takes_values() {
        let values = argument.get_possible_values();
        if !values.is_empty() && !argument.is_hide_possible_values_set() {
            help += &format!(": {}", Vec::from_iter(values.iter().map(|value| value.get_name())).join(", "));
        }
        help.extend(
            argument.get_default_values().first().map(|value| format!(" [default: {}]", value.display())),
        );
    }
    page.control("TP", []).text(term(argument)).text([roman(help)]);
}

fn term(argument: &Arg) -> Vec<Inline> {
    let short = argument.get_short().map(|letter| format!("-{letter}"));
    let flags = Vec::from_iter(short.into_iter().chain(argument.get_long().map(|name| format!("--{name}"))))
        .join(", ");
    let values = argument
        .get_value_names()
        .filter(|_| argument.get_action().takes_values())
        .unwrap_or_default()
        .join(" ");
    let space = if flags.is_empty() || values.is_empty() { "" } else { " " };
    vec![bold(flags), roman(space), italic(values)]
}

fn list(heading: &str, items: &[(&str, &str)], page: &mut Roff) {
    page.control("SH", [heading]);
    for (term, meaning) in items {
        page.control("TP", []).text([bold(*term)]).text([roman(*meaning)]);
    }
}

/// Not every `man` reads UTF-8, and some typeset `~`, `^` and `` ` `` as accents that no shell knows.
fn in_ascii(page: &str) -> String {
    let escaped = page.chars().map(|character| match character {
        '~' => r"\(ti".into(),
        '^' => r"\(ha".into(),
        '`' => r"\(ga".into(),
        '…' => "...".into(),
        _ if character.is_ascii() => character.to_string(),
        _ => format!(r"\[u{:04X}]", u32::from(character)),
    });
    escaped.collect()
}
