//! `zstep run`: the shell core, started with zsh's own flags.

use std::{ffi::OsString, os::unix::ffi::OsStringExt, process::ExitCode};

use bstr::{BString, ByteSlice};

use crate::{
    config,
    exec::{Input, Invocation, Shell},
    options::{self, Emulation, Opt, Options},
    os::{
        descriptor,
        signals::{self, Disposition},
        system,
        users::{self, Identity},
    },
    user_files::script,
};

pub const EXAMPLES: &str = "\
The code really runs, in zstep's own core. +o NAME unsets an option; --NAME and zsh's other option
letters work too. Exits with the status of the code.

Examples:
  zstep run -c 'print {1..3}'
  zstep run -x build.zsh release   print each command of a script as it runs
  zstep run -n build.zsh           check its syntax
  zstep run -o extendedglob -c 'print ^*.o'";

/// The main flags, for the help, the manual page and the completions. [`Flags`] does the reading.
#[derive(clap::Args)]
pub struct Described {
    /// Run this code; the next argument is $0
    #[arg(short = 'c', value_name = "CODE")]
    code: Option<OsString>,
    /// Read standard input; all arguments are positional
    #[arg(short = 's')]
    standard_input: bool,
    /// Be interactive
    #[arg(short = 'i')]
    interactive: bool,
    /// Read no startup files
    #[arg(short = 'f')]
    fast: bool,
    /// Only check the syntax
    #[arg(short = 'n')]
    no_execution: bool,
    /// Print each command as it runs
    #[arg(short = 'x')]
    trace: bool,
    /// Set a zsh option
    #[arg(short = 'o', value_name = "NAME")]
    options: Vec<OsString>,
    /// Start as another shell; this must come first
    #[arg(long, value_name = "SHELL", value_parser = ["sh", "ksh", "csh", "zsh"])]
    emulate: Option<String>,
    /// The script, and then its arguments
    #[arg(trailing_var_arg = true, allow_hyphen_values = true, value_names = ["SCRIPT", "ARG"], num_args = 0..)]
    words: Vec<OsString>,
}

/// Why no shell starts.
enum Stop {
    Print(String),
    Mistake(BString),
}

fn mistake(problem: &str, subject: &[u8]) -> Stop {
    Stop::Mistake([problem.as_bytes(), subject].concat().into())
}

type Words = std::iter::Peekable<std::vec::IntoIter<BString>>;

#[derive(Default)]
struct Flags {
    options: Options,
    /// The options that the arguments named.
    named: Vec<Opt>,
    takes_command: bool,
    are_over: bool,
}

/// `arguments` are those after the word `run`.
pub fn main(arguments: Vec<OsString>) -> ExitCode {
    // Rust's runtime ignores it, and children would inherit that.
    signals::set(signals::SIGPIPE, Disposition::Default);
    let words: Vec<BString> = arguments.into_iter().map(|word| word.into_vec().into()).collect();
    let (number, text, status) = match read_invocation(words.into_iter().peekable()) {
        Ok(invocation) => {
            prepare(&invocation.input);
            return ExitCode::from(Shell::run(invocation) as u8);
        }
        Err(Stop::Print(text)) => (1, text.into_bytes(), ExitCode::SUCCESS),
        Err(Stop::Mistake(text)) => (2, [b"zsh: ", text.as_slice(), b"\n"].concat(), ExitCode::FAILURE),
    };
    descriptor::write_all(number, &text).map_or(ExitCode::FAILURE, |()| status)
}

fn help() -> String {
    let mut zstep = super::arguments::definition();
    zstep.build();
    zstep.find_subcommand_mut("run").map(|run| run.render_help().to_string()).unwrap_or_default()
}

/// Sets the limits. Only a person at a terminal gets remarks, since a program expects zsh's output alone.
fn prepare(input: &Input) {
    let problems = config::apply_limits_only();
    if !descriptor::is_terminal(2) {
        return;
    }
    problems.iter().for_each(super::complain);
    let hint = match input {
        Input::Script(path) => script::hint_for_file(path),
        Input::Standard => {
            descriptor::peek(0, script::SAMPLE_BYTES).and_then(|start| script::hint("standard input", &start))
        }
        Input::Command(_) => None,
    };
    hint.into_iter().for_each(super::hint);
}

/// The name of this process, if it is that of a shell, with or without the `-` of a login shell. Any other name
/// means nothing, although zsh goes by its first letter: a copy of zstep called `sandbox` is not sh.
fn borrowed_name() -> Option<BString> {
    let name = BString::from(std::env::args_os().next()?.into_vec());
    let base = bare_name(&name);
    matches!(base.strip_prefix(b"r").unwrap_or(base), b"sh" | b"bash" | b"ksh" | b"csh" | b"zsh")
        .then_some(name)
}

fn bare_name(program: &[u8]) -> &[u8] {
    let base = program.rsplit_str("/").next().unwrap_or(program);
    base.strip_prefix(b"-").unwrap_or(base)
}

/// The options before any flag.
fn implied_options(program: Option<&BString>) -> Options {
    let base = program.map_or(&b"zsh"[..], |program| bare_name(program));
    let mut options = Options::of(Emulation::named(base));
    options.set(Opt::Restricted, base.starts_with(b"r"));
    options.set(Opt::Login, program.is_some_and(|program| program.starts_with(b"-")));
    let differ = |real, effective| users::id(real) != users::id(effective);
    options.set(
        Opt::Privileged,
        differ(Identity::User, Identity::EffectiveUser) || differ(Identity::Group, Identity::EffectiveGroup),
    );
    options
}

fn read_invocation(mut words: Words) -> Result<Invocation, Stop> {
    let program = borrowed_name();
    let mut flags = Flags { options: implied_options(program.as_ref()), ..Flags::default() };
    while words.next_if(|word| word == "--emulate").is_some() {
        let shell = words.next().ok_or_else(|| mistake("--emulate: argument required", b""))?;
        flags.options.emulate(Emulation::named(&shell), true);
    }
    while !flags.are_over
        && let Some(word) = words.next_if(|word| word.starts_with(b"-") || word.starts_with(b"+"))
    {
        flags.read(&word, &mut words)?;
    }
    let (input, name) = match () {
        () if flags.takes_command => (
            Input::Command(words.next().ok_or_else(|| mistake("string expected after -c", b""))?),
            words.next_if(|_| !flags.options.on(Opt::ShinStdin)),
        ),
        () if flags.options.on(Opt::ShinStdin) => (Input::Standard, None),
        () => (words.next().map_or(Input::Standard, Input::Script), None),
    };
    let (reads_input, mut options) = (matches!(input, Input::Standard), flags.options);
    options.set(Opt::ShinStdin, reads_input || options.on(Opt::ShinStdin));
    if !flags.named.contains(&Opt::Interactive) {
        options.set(Opt::Interactive, reads_input && descriptor::is_terminal(0));
    }
    let is_in_emacs = std::env::var_os("TERM").is_some_and(|name| name == "emacs");
    let wants_editor = match flags.named.contains(&Opt::Zle) {
        true => options.on(Opt::Zle),
        // Only an explicit `-s` makes zsh look at what its input is.
        false => !is_in_emacs && (!flags.named.contains(&Opt::ShinStdin) || descriptor::is_terminal(0)),
    };
    options.set(Opt::Zle, wants_editor && options.on(Opt::Interactive));
    if !flags.named.contains(&Opt::HashDirs) {
        options.set(Opt::HashDirs, options.on(Opt::Interactive));
    }
    let without_job_control = flags.named.contains(&Opt::Monitor) && !options.on(Opt::Monitor);
    if options.on(Opt::Monitor) && system::terminal_name().is_none() {
        options.set(Opt::Monitor, false);
    }
    let program = program.map(|program| (bare_name(&program).into(), program));
    Ok(Invocation { options, input, program, name, arguments: words.collect(), without_job_control })
}

impl Flags {
    fn read(&mut self, word: &[u8], words: &mut Words) -> Result<(), Stop> {
        let on = word.starts_with(b"-");
        match &word[1..] {
            b"" | b"-" => self.are_over = true,
            b"-help" => return Err(Stop::Print(help())),
            b"-version" => {
                return Err(Stop::Print(format!("zsh 5.9 (zstep {})\n", env!("CARGO_PKG_VERSION"))));
            }
            b"-emulate" => return Err(mistake("--emulate: must precede other options", b"")),
            [b'-', name @ ..] => self.set_named(&name.replace("-", "_"), on)?,
            _ => self.read_letters(word, on, words)?,
        }
        Ok(())
    }

    fn read_letters(&mut self, word: &[u8], on: bool, words: &mut Words) -> Result<(), Stop> {
        let mut letters = &word[1..];
        while let [letter, rest @ ..] = letters {
            match letter {
                b'c' => self.takes_command = true,
                b'-' if rest.is_empty() => self.are_over = true,
                // Some systems leave the blanks at the end of a `#!` line.
                b' ' | b'\t' if rest.trim().is_empty() => break,
                b'-' | b' ' | b'\t' => return Err(mistake("bad option string: '", &[word, b"'"].concat())),
                b'b' if !self.options.on(Opt::ShOptionLetters) => self.are_over = true,
                b'o' if rest.is_empty() => {
                    return self.set_named(
                        &words.next().ok_or_else(|| mistake("string expected after -o", b""))?,
                        on,
                    );
                }
                b'o' => return self.set_named(rest, on),
                _ => self.set(
                    self.options.by_letter(*letter).ok_or_else(|| mistake("bad option: -", &[*letter]))?,
                    on,
                ),
            }
            letters = rest;
        }
        Ok(())
    }

    fn set_named(&mut self, name: &[u8], on: bool) -> Result<(), Stop> {
        self.set(options::lookup(name).ok_or_else(|| mistake("no such option: ", name))?, on);
        Ok(())
    }

    fn set(&mut self, (option, value): (Opt, bool), on: bool) {
        self.options.set(option, value == on);
        self.named.push(option);
        match option {
            Opt::Emacs if on == value => self.options.set(Opt::Vi, false),
            Opt::Vi if on == value => self.options.set(Opt::Emacs, false),
            _ => {}
        }
    }
}
