//! The one definition of the command line, which also gives the help.

use std::{ffi::OsString, os::unix::ffi::OsStringExt};

use clap::{
    Arg, ArgAction, ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum,
    builder::{OsStringValueParser, TypedValueParser},
};

use crate::{options, session::setup::Setup};

/// Every command's help ends in this and its examples. Three spaces part an example from its remark.
pub const EXAMPLES_HEADING: &str = "Examples:";

const EXAMPLES: &str = "\
Examples:
  zstep                                   open the debugger here
  zstep 'print -l ${(uo)path:t}'          open it on a line
  zstep --option extendedglob 'ls ^*.o'   with an option set
  zstep explain 'mv *.txt(.om[1]) ~'      print the steps; nothing is moved
  zstep debug build.zsh release           step through a script
  zstep run -c 'print {1..3}'             run a line, as zsh -c does";

const EXPLAIN_EXAMPLES: &str = "\
Exits with 0, or with 1 if the line has an error. With --try it exits with 125 if no trial is possible,
and then nothing has run.

Examples:
  zstep explain 'print **/*.rs(.Lk+1)'
  zstep explain --setup v=a,b --format json 'print ${(s:,:U)v}'
  zstep explain --allow-run 'ls $(git rev-parse --show-toplevel)'
  zstep explain --try 'git ls-files | grep rs | head -3'
  zstep explain --format markdown - < line.zsh";

const WHY_EXAMPLES: &str = "\
Exits with 0 if the glob matches the path, or else with 1.

Examples:
  zstep why '**/*.rs' .cargo/build.rs
  zstep why --option extendedglob '*.log~old*(Lk-1)' app.log
  zstep why --format json '*(.om[1,3])' ./notes.txt";

const TRY_EXAMPLES: &str = "\
Exits with the line's status; with 124 if a cap stopped it; with 125 if no trial is possible, and then
nothing has run. Needs Linux with user namespaces.

Examples:
  zstep try 'rm -r **/*.o(.m+7)'
  zstep try 'sed -i s/colour/color/g **/*.md'
  zstep try --timeout 60 --format json 'make clean'";

const DEBUG_EXAMPLES: &str = "\
The script really runs, one command at a time: n goes to the next, s steps into a function,
b sets a breakpoint and c continues to it.

Examples:
  zstep debug deploy.zsh staging --dry-run
  zstep debug --option extendedglob tidy.zsh";

const INIT_EXAMPLES: &str = "\
Put one of these in ~/.zshrc. Ctrl-X z then opens the line that you are typing, and every zstep command
but run, learn, debug and startup has the parameters, options, aliases, functions and history of that shell.

Examples:
  eval \"$(zstep init zsh)\"
  eval \"$(zstep init zsh --key '^[z')\"";

const MAN_EXAMPLES: &str = "\
Examples:
  zstep man > zstep.1 && man ./zstep.1
  zstep man > ~/.local/share/man/man1/zstep.1   for `man zstep`";

const COMPLETIONS_EXAMPLES: &str = "\
For zsh, put the file in a directory that is in $fpath when compinit runs.

Examples:
  zstep completions zsh > ~/.zfunc/_zstep
  source <(zstep completions bash)
  zstep completions fish > ~/.config/fish/completions/zstep.fish";

/// For what is made from the definition: the manual page, the completions and the help of `run`.
pub fn definition() -> clap::Command {
    Arguments::command()
}

/// Shows what zsh will do with a command line, and why, before it runs.
#[derive(Parser)]
#[command(name = "zstep", version, after_help = EXAMPLES)]
#[command(override_usage = "zstep [OPTIONS] [LINE]\n       zstep <COMMAND> …")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The line to open the debugger on; - reads it from standard input
    pub line: Option<OsString>,
    /// auto, dark, light, high-contrast, a theme of your own, or the path of a .tmTheme file
    #[arg(long, value_name = "THEME")]
    pub theme: Option<OsString>,
    #[command(flatten)]
    pub state: State,
    /// Where the widget waits for the line.
    #[arg(skip)]
    pub widget: Option<std::fs::File>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the steps and the final arguments of a line, without running it
    #[command(after_help = EXPLAIN_EXAMPLES)]
    Explain(Explain),
    /// Run a script, -c CODE or standard input, with zsh's own flags
    #[command(after_help = super::run::EXAMPLES)]
    Run(super::run::Described),
    /// Say why a glob does or does not match a path, and offer one that does
    #[command(after_help = WHY_EXAMPLES)]
    Why(Why),
    /// Run a line over a throwaway copy of the file system, and list what it would change
    #[command(after_help = TRY_EXAMPLES)]
    Try(Try),
    /// Step through a script, with each command previewed before it really runs
    #[command(after_help = DEBUG_EXAMPLES)]
    Debug(Script),
    /// Time your startup files, and find the line that defines an alias, option or PATH entry
    #[command(after_help = super::startup::EXAMPLES)]
    Startup(super::startup::Startup),
    /// Learn zsh's expansions in short lessons, with your answers checked
    #[command(after_help = super::learn::EXAMPLES)]
    Learn(super::learn::Learn),
    /// Print the code that gives zstep the state of your shell, and a key to open it
    #[command(after_help = INIT_EXAMPLES)]
    Init(Init),
    /// Print the configuration in effect, and where each value came from
    #[command(after_help = super::config::EXAMPLES)]
    Config(super::config::Show),
    /// Print the manual page
    #[command(after_help = MAN_EXAMPLES)]
    Man,
    /// Print a script that completes zstep's commands and flags
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell
        shell: super::completions::Shell,
    },
}

#[derive(Args)]
pub struct Init {
    /// The shell
    #[arg(value_parser = ["zsh"])]
    shell: String,
    /// The keys that open the line in the debugger, as bindkey writes them; '' binds none
    #[arg(long, value_name = "KEYS", default_value = "^Xz")]
    pub key: OsString,
}

#[derive(Args)]
pub struct Explain {
    /// The line to explain; - reads it from standard input
    pub line: OsString,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    /// List every step with a sentence, every pass of a loop and every effect
    #[arg(long, short)]
    pub verbose: bool,
    /// Really run the programs in substitutions such as $(…), so that their values are known
    #[arg(long)]
    pub allow_run: bool,
    /// Also list the options that decide the line, and its result under emulate sh and ksh
    #[arg(long, conflicts_with = "allow_run")]
    pub what_if: bool,
    /// Run the line in a trial, where it can change nothing, and report its real values and pipes
    #[arg(long = "try", conflicts_with_all = ["allow_run", "what_if"])]
    pub in_trial: bool,
    #[command(flatten)]
    pub state: State,
}

#[derive(Args)]
pub struct Script {
    /// The script, and then its arguments
    #[arg(required = true, trailing_var_arg = true, value_names = ["SCRIPT", "ARG"], num_args = 1..)]
    pub words: Vec<OsString>,
    /// Start with the state of the calling shell, as a sourced file would; it must have run zstep init zsh
    #[arg(long, conflicts_with_all = ["clean", "rc"])]
    pub my_shell: bool,
    /// auto, dark, light, high-contrast, a theme of your own, or the path of a .tmTheme file
    #[arg(long, value_name = "THEME")]
    pub theme: Option<OsString>,
    #[command(flatten)]
    pub state: State,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Markdown,
}

#[derive(Args)]
pub struct Why {
    /// The glob as you would type it, quoted so that your shell leaves it alone
    pub glob: OsString,
    /// The file that you expected among the matches
    pub path: OsString,
    /// The form of the answer
    #[arg(long, value_enum, default_value_t = PlainFormat::Text)]
    pub format: PlainFormat,
    #[command(flatten)]
    pub state: State,
}

#[derive(Args)]
pub struct Try {
    /// The line to try; - reads it from standard input
    pub line: OsString,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = PlainFormat::Text)]
    pub format: PlainFormat,
    /// Stop the line after this long [default: 10, or as configured]
    #[arg(long, value_name = "SECONDS")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    pub timeout: Option<u16>,
    #[command(flatten)]
    pub state: State,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum PlainFormat {
    Text,
    Json,
}

/// The flags that prepare the shell. Not derived, because their order among each other matters.
pub struct State {
    pub setup: Vec<Setup>,
    /// None for the state of the calling shell, if it gave any.
    pub start: Option<Start>,
}

#[derive(Clone, Copy)]
pub enum Start {
    Clean,
    StartupFiles { seconds: u16 },
}

impl State {
    pub fn wants_rc(&self) -> bool {
        matches!(self.start, Some(Start::StartupFiles { .. }))
    }
}

impl Args for State {
    fn augment_args(command: clap::Command) -> clap::Command {
        let flag = |name: &'static str, value: &'static str, help: &'static str| {
            let heading = "State (repeatable, applied in the order given)";
            Arg::new(name)
                .long(name)
                .value_name(value)
                .help(help)
                .help_heading(heading)
                .action(ArgAction::Append)
        };
        let start = |name: &'static str, help: &'static str| {
            Arg::new(name).long(name).help(help).help_heading("Starting point").action(ArgAction::SetTrue)
        };
        let text = OsStringValueParser::new;
        command.args([
            flag("setup", "CODE", "Really run this code first")
                .allow_hyphen_values(true)
                .value_parser(text().map(|code| Setup::Code(code.into_vec().into()))),
            flag("source", "FILE", "Really run this file first").value_parser(text().try_map(existing_file)),
            flag("option", "NAME", "Set a zsh option, such as extendedglob or nonomatch")
                .value_parser(text().try_map(known_option)),
            start("rc", "Start with what your zsh has after its startup files, which really run"),
            start("rc-timeout", "Give up on the startup files after this long")
                .action(ArgAction::Set)
                .value_name("SECONDS")
                .value_parser(clap::value_parser!(u16).range(1..))
                .default_value("10")
                .requires("rc"),
            start("clean", "Start as zsh -f, even in a shell that has run zstep init zsh")
                .conflicts_with("rc"),
        ])
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for State {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let placed = |name| Some(matches.indices_of(name)?.zip(matches.get_many::<Setup>(name)?));
        let mut setup: Vec<_> =
            ["setup", "source", "option"].into_iter().filter_map(placed).flatten().collect();
        setup.sort_by_key(|(index, _)| *index);
        let setup = setup.into_iter().map(|(_, setup)| setup.clone()).collect();
        let start = match matches.get_one("rc-timeout") {
            Some(&seconds) if matches.get_flag("rc") => Some(Start::StartupFiles { seconds }),
            _ => matches.get_flag("clean").then_some(Start::Clean),
        };
        Ok(Self { setup, start })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|state| *self = state)
    }
}

fn existing_file(path: OsString) -> std::io::Result<Setup> {
    if std::fs::metadata(&path)?.is_dir() {
        return Err(std::io::ErrorKind::IsADirectory.into());
    }
    Ok(Setup::File(path.into_vec().into()))
}

fn known_option(name: OsString) -> Result<Setup, &'static str> {
    let name = name.into_vec();
    options::lookup(&name).map(|_| Setup::Option(name.into())).ok_or("zsh has no such option")
}
