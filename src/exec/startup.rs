//! The life of `zstep run`: startup files, the input, and shutting down.

use std::rc::Rc;

use bstr::BString;

use super::{Flow, Shell, Unwinding, code::nowhere, command::Afterwards, traps::Trigger, with_stack};
use crate::{
    error::Result,
    options::{Emulation, Opt, Options},
    os::{files, process},
    source::{Origin, Source},
    state::Value,
};

/// Where Debian and its relatives keep the global startup files; other systems use `/etc`.
const GLOBAL_DIRECTORY: &str = "/etc/zsh";

pub struct Invocation {
    pub options: Options,
    pub input: Input,
    /// The shell that this process was started as, and the whole name that said so.
    pub program: Option<(BString, BString)>,
    /// `$0` for `-c`.
    pub name: Option<BString>,
    pub arguments: Vec<BString>,
    /// `+m` was given, so an interactive shell does no job control.
    pub without_job_control: bool,
}

pub enum Input {
    Command(BString),
    Script(BString),
    Standard,
}

impl Shell {
    /// Runs a whole shell, and gives its exit status.
    pub fn run(invocation: Invocation) -> i32 {
        let Invocation { options, input, program, name, arguments, without_job_control } = invocation;
        let name = if let Input::Script(path) = &input { Some(path.clone()) } else { name };
        let name = name.or_else(|| program.as_ref().map(|(_, whole)| whole.clone()));
        let mut shell = Self::with_arguments(options, name, arguments);
        if let Some((base, _)) = program {
            shell.state.preset("ZSH_NAME", Value::Scalar(base));
        }
        shell.history_keeper = Some(process::own_id());
        if shell.on(Opt::Interactive) {
            shell.take_signals();
            if !without_job_control {
                shell.take_terminal();
            }
        } else {
            shell.outlive_quit();
            shell.catch_hangup();
        }
        let status = shell.live(input);
        // The process is about to end, which frees large arrays far sooner than dropping each element does.
        std::mem::forget(std::mem::take(&mut shell.state.parameters));
        status
    }

    /// `name` is `$0`.
    pub fn with_arguments(options: Options, name: Option<BString>, arguments: Vec<BString>) -> Self {
        let mut shell = Self::new(options);
        if options.emulation != Emulation::Zsh {
            shell.state.disabled_words.insert("repeat".into());
        }
        shell.state.set_positional(arguments.into());
        if let Some(name) = name {
            shell.state.name_shell(name.clone());
            shell.state.swap_argument_zero(name);
        }
        shell
    }

    /// Reads the startup files and `input`, shuts down, and gives the exit status.
    pub fn live(&mut self, input: Input) -> i32 {
        with_stack(|| {
            self.describe_input(&input);
            self.set_status(0);
            // Until `$HISTFILE` is loaded, an `fc -W` would empty it.
            self.state.is_starting_up = true;
            // A script becomes `$0` only after the startup files.
            let script =
                matches!(input, Input::Script(_)).then(|| self.state.swap_argument_zero("zsh".into()));
            let flow = self.read_startup_files();
            if let Some(script) = script {
                self.state.swap_argument_zero(script);
            }
            self.state.finish_starting_up();
            if flow != Flow::Exit {
                if !matches!(input, Input::Command(_)) {
                    self.load_history();
                }
                self.run_input(input);
            }
            self.shut_down();
        });
        self.state.status()
    }

    /// An interactive shell that has yet to read its startup files. No program replaces it, and it keeps no history.
    pub fn before_startup(is_login: bool) -> Self {
        let mut shell = Self::interactive();
        for (option, on) in [(Opt::Rcs, true), (Opt::Zle, true), (Opt::Login, is_login)] {
            shell.state.options.set(option, on);
        }
        shell.state.eval_context.clear();
        shell
    }

    /// Reads the startup files, and then lets go of the watcher.
    pub fn start_up(&mut self) {
        self.state.is_starting_up = true;
        with_stack(|| self.read_startup_files());
        self.watcher = None;
    }

    fn describe_input(&mut self, input: &Input) {
        let (name, text) = match input {
            Input::Command(code) => ("ZSH_EXECUTION_STRING", code),
            Input::Script(path) => ("ZSH_SCRIPT", path),
            Input::Standard => return,
        };
        self.state.preset(name, Value::Scalar(text.clone()));
    }

    fn run_input(&mut self, input: Input) {
        let _input = (!matches!(input, Input::Standard)).then(|| self.reserve_descriptor());
        let is_command = matches!(input, Input::Command(_));
        let result = match input {
            Input::Command(code) if code.is_empty() => Ok(self.finish(0)),
            Input::Command(code) => self.run_command_string(&Source::new(code, Origin::Typed)),
            Input::Script(path) => self.run_script(&path),
            Input::Standard => self.in_context("toplevel", |shell| {
                shell.run_standard_input();
                Ok(Flow::Next)
            }),
        };
        if result.is_err() {
            self.announce_failure();
        }
        self.error_keeps_status &= is_command;
        self.settle_keeping_status(result);
    }

    /// `-c`. A program at the end takes the shell's place, and after an error the EXIT trap does not run.
    fn run_command_string(&mut self, source: &Rc<Source>) -> Result<Flow> {
        let list = self.parse_whole(source)?;
        let afterwards = if self.on(Opt::Interactive) { Afterwards::GoOn } else { Afterwards::Exit };
        let result = self.in_context("cmdarg", |shell| shell.run_list_then(&list, afterwards));
        match &result {
            Ok(_) => self.state.line = 1,
            Err(_) if self.unwinding == Some(Unwinding::Exit) => {}
            Err(_) => self.traps.forget(Trigger::Exit),
        }
        result
    }

    fn run_script(&mut self, path: &[u8]) -> Result<Flow> {
        let searches = self.on(Opt::PathScript) && !path.contains(&b'/');
        let candidates =
            std::iter::once(path.into()).chain(if searches { self.along_path(path) } else { Vec::new() });
        let found = candidates.into_iter().find_map(|candidate: BString| {
            Some((self.read_code(&candidate, &nowhere()).ok().flatten()?, candidate))
        });
        let Some((source, file)) = found else {
            self.print_message(None, &[b"can't open input file: ", path].concat());
            return Ok(self.finish(127));
        };
        (self.state.script_name, self.state.script_file) = (path.into(), file);
        let survives_errors = |shell: &Self| shell.on(Opt::ContinueOnError) || shell.on(Opt::Interactive);
        self.in_context("toplevel", |shell| shell.run_lines(&source, survives_errors))
    }

    fn read_startup_files(&mut self) -> Flow {
        let (is_login, is_interactive) = (self.on(Opt::Login), self.on(Opt::Interactive));
        // The startup files may do what a restricted shell may not.
        let is_restricted = self.on(Opt::Restricted);
        self.state.options.set(Opt::Restricted, false);
        let stages =
            [("zshenv", true), ("zprofile", is_login), ("zshrc", is_interactive), ("zlogin", is_login)];
        let exits = match self.state.options.emulation.is_bourne() {
            true => self.read_profiles(),
            false => stages
                .into_iter()
                .any(|(name, applies)| applies && (self.read_global_file(name) || self.read_user_file(name))),
        };
        self.state.options.set(Opt::Restricted, is_restricted || self.on(Opt::Restricted));
        if exits { Flow::Exit } else { Flow::Next }
    }

    /// What sh and ksh read. True, like the functions below, if a file exits.
    fn read_profiles(&mut self) -> bool {
        let profile = [self.state.scalar("HOME").unwrap_or_default().as_slice(), b"/.profile"].concat();
        if self.on(Opt::Login)
            && (self.read_optional(b"/etc/profile")
                || (!self.on(Opt::Privileged) && self.read_optional(&profile)))
        {
            return true;
        }
        if self.on(Opt::Privileged) {
            return self.read_optional(b"/etc/suid_profile");
        }
        let named = self.state.scalar("ENV").filter(|_| self.on(Opt::Interactive));
        named
            .and_then(|name| self.expander().substitute_in(&name, None).ok())
            .is_some_and(|path| self.read_optional(&path))
    }

    fn read_global_file(&mut self, name: &str) -> bool {
        let directory =
            if files::stat(GLOBAL_DIRECTORY.as_bytes()).is_ok() { GLOBAL_DIRECTORY } else { "/etc" };
        // Nothing keeps zsh from its `zshenv`, but the debugger does not step through one unasked.
        let is_wanted = match name {
            "zshenv" => self.on(Opt::Rcs) || self.history_keeper.is_some(),
            _ => self.on(Opt::Rcs) && self.on(Opt::GlobalRcs),
        };
        is_wanted && self.read_optional(format!("{directory}/{name}").as_bytes())
    }

    fn read_user_file(&mut self, name: &str) -> bool {
        let directory = self.state.scalar("ZDOTDIR").or_else(|| self.state.scalar("HOME"));
        let path = directory.map(|directory| [directory.as_slice(), b"/.", name.as_bytes()].concat());
        self.on(Opt::Rcs) && !self.on(Opt::Privileged) && path.is_some_and(|path| self.read_optional(&path))
    }

    fn read_optional(&mut self, path: &[u8]) -> bool {
        let Ok(Some(source)) = self.read_code(path, &nowhere()) else { return false };
        self.last_error = None;
        let result = self.tested(|shell| shell.source(&source, path));
        // Only the builtin `source` gives this status after an error.
        if self.last_error.is_some() && self.state.status() == 126 {
            self.set_status(1);
        }
        self.settle(result) == Some(Flow::Exit)
    }

    pub(super) fn log_out(&mut self) {
        if self.on(Opt::Login) && self.on(Opt::Interactive) {
            let _ = self.read_user_file("zlogout") || self.read_global_file("zlogout");
        }
    }

    /// CHECK_JOBS: the first attempt to leave jobs behind is refused.
    pub(super) fn warns_of_jobs(&mut self) -> bool {
        self.poll_children();
        if !self.on(Opt::Monitor) || !self.on(Opt::CheckJobs) || self.jobs.user_knows > 0 {
            return false;
        }
        let counts = |job: &&super::jobs::Job| {
            job.is_stopped() || (job.is_running() && self.on(Opt::CheckRunningJobs))
        };
        let Some(is_stopped) = self.jobs.table.values().find(counts).map(super::jobs::Job::is_stopped) else {
            return false;
        };
        self.print_message(
            None,
            if is_stopped { b"you have suspended jobs." } else { b"you have running jobs." },
        );
        self.jobs.user_knows = 2;
        true
    }
}
