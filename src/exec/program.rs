//! Replacing this process with an external program, and what happens when that fails.

use std::io;

use bstr::{BString, ByteSlice};

use super::{Flow, Shell, messages::system_error, simple::Ready};
use crate::{
    error::{Error, Result},
    options::Opt,
    os::{descriptor, files, process},
    text::Text,
};

/// How much of a file tells whether it is a script.
const SCRIPT_HEAD: usize = 128;

pub(super) fn no_such_command(name: &[u8]) -> Error {
    Error::about("command not found", name).because("No function, builtin or program in $path has this name.")
}

impl Shell {
    /// Returns only if the program could not be started, or if this process has to outlive it.
    pub(super) fn run_program(&mut self, ready: Ready, path: Option<BString>) -> Result<Flow> {
        if self.on(Opt::Restricted) && (ready.name().contains(&b'/') || ready.modifiers.standard_path) {
            return Err(Error::new([ready.name(), b": restricted"].concat()));
        }
        if ready.modifiers.exec {
            self.save_history_at_end();
        }
        if !self.has_helpers() && !self.has_files_to_remove() {
            return self.become_program(ready, path);
        }
        // The files of `cat file >a >b` must be complete when the command ends, and that of `=(…)` removed.
        let mut job = super::jobs::Job::default();
        self.await_substitutions(0, false);
        self.fork_command(ready.command, &mut job, |shell| shell.become_program(ready, path))?;
        self.wait_in_foreground(&mut job).map(|()| Flow::Next)
    }

    fn become_program(&mut self, mut ready: Ready, path: Option<BString>) -> Result<Flow> {
        let (name, span) = (BString::from(ready.name()), &ready.command.span);
        let changes_search = |assignment: &crate::syntax::tree::Assignment| {
            assignment.name.span.text().eq_ignore_ascii_case(b"PATH")
        };
        let path = match &ready.command.kind {
            crate::syntax::tree::CommandKind::Simple(simple)
                if simple.assignments.iter().any(changes_search) && !name.contains(&b'/') =>
            {
                self.state.find_program(&name)
            }
            _ => path,
        };
        let candidates = match path {
            Some(path) => vec![path],
            None if name.contains(&b'/') => vec![name.clone()],
            None if ready.modifiers.standard_path => Vec::new(),
            // What is found now cannot be run, and trying says why.
            None => self.along_path(&name).into_iter().filter(|path| files::stat(path).is_ok()).collect(),
        };
        let mut arguments: Vec<_> =
            std::mem::take(&mut ready.arguments).into_iter().map(Text::into_bytes).collect();
        let Some(program) = candidates.first() else { return self.not_found(arguments, span) };
        self.apply_stty(span)?;
        let environment = self.program_environment(&ready, program, &mut arguments);
        self.prepare_trial_for(program);
        self.prepare_for_program();
        let error = process::replace_with(program, &arguments, &environment);
        let error = self.run_as_script(error, program, arguments, &environment);
        let is_missing = matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory);
        let problem = match interpreter_line(program).into_iter().next().filter(|_| is_missing) {
            Some(interpreter) => Error::new(bstr::concat([
                program.as_slice(),
                b": bad interpreter: ",
                &interpreter,
                b": ",
                descriptor::describe(&error).as_bytes(),
            ])),
            None => system_error(&error, &name),
        };
        self.report(&problem.at(span));
        let is_refused = matches!(error.raw_os_error(), Some(libc::EACCES | libc::ENOEXEC));
        self.set_status(if is_refused { 126 } else { 127 });
        Ok(Flow::Exit)
    }

    /// `STTY=-echo program` sets up the terminal for a program that leads its job.
    fn apply_stty(&mut self, span: &crate::source::Span) -> Result<()> {
        let is_exported = self.state.attributes_mut("STTY").is_some_and(|attributes| attributes.exported);
        let Some(settings) = self.state.scalar("STTY").filter(|_| is_exported) else { return Ok(()) };
        self.state.unset("STTY")?;
        if !settings.is_empty() && descriptor::is_terminal(0) && process::own_group() == process::own_id() {
            self.eval_text(&[b"stty ", settings.as_slice()].concat(), span)?;
        }
        Ok(())
    }

    /// Also settles the name that the program sees as its own.
    fn program_environment(&self, ready: &Ready, program: &[u8], arguments: &mut [BString]) -> Vec<BString> {
        let modifiers = &ready.modifiers;
        let mut environment = if modifiers.clean_environment { Vec::new() } else { self.state.environment() };
        let exported_name =
            environment.iter().find_map(|entry| entry.strip_prefix(b"ARGV0=")).map(BString::from);
        let own_name =
            exported_name.or_else(|| modifiers.program_name.clone()).filter(|_| !self.on(Opt::Restricted));
        match (arguments.first_mut(), own_name) {
            (Some(first), Some(name)) => *first = name,
            (Some(first), None) if modifiers.login => first.insert(0, b'-'),
            _ => {}
        }
        environment.retain(|entry| !entry.starts_with(b"ARGV0=") && !entry.starts_with(b"_="));
        if !modifiers.clean_environment {
            let absolute = self.absolute(program);
            environment.push([b"_=", absolute.as_slice()].concat().into());
        }
        // The program takes the shell's place, and so its level.
        let level =
            self.integer_parameter("SHLVL").filter(|_| modifiers.exec && self.state.subshell_depth == 0);
        if let (Some(level), Some(entry)) =
            (level, environment.iter_mut().find(|entry| entry.starts_with(b"SHLVL=")))
        {
            *entry = format!("SHLVL={}", level.saturating_sub(1)).into();
        }
        environment
    }

    pub(super) fn not_found(&mut self, arguments: Vec<BString>, span: &crate::source::Span) -> Result<Flow> {
        const HANDLER: &[u8] = b"command_not_found_handler";
        if let Some(handler) = self.function(HANDLER).cloned() {
            self.state.subshell_depth += 1;
            return self.call(HANDLER, handler, arguments, span).map(|_| Flow::Exit);
        }
        self.report(&no_such_command(arguments.first().map_or(&[], |name| name)).at(span));
        self.set_status(127);
        Ok(Flow::Exit)
    }

    /// A text file without `#!` is a script for `sh`, and the interpreter of `#!name` is looked for in `$path`.
    fn run_as_script(
        &mut self,
        error: io::Error,
        program: &[u8],
        arguments: Vec<BString>,
        environment: &[BString],
    ) -> io::Error {
        let (path, mut words) = match (error.raw_os_error(), interpreter_line(program)) {
            (Some(libc::ENOEXEC), _) if is_text(program) => ("/bin/sh".into(), vec!["sh".into()]),
            (Some(libc::ENOENT), words) if words.first().is_some_and(|name| !name.contains(&b'/')) => {
                let Some(path) = self.state.find_program(&words[0]) else { return error };
                (path, words)
            }
            _ => return error,
        };
        words.push(program.into());
        words.extend(arguments.into_iter().skip(1));
        process::replace_with(&path, &words, environment)
    }
}

/// The interpreter after `#!`, and the rest of that line as one argument.
fn interpreter_line(program: &[u8]) -> Vec<BString> {
    let head = descriptor::read_file(program, SCRIPT_HEAD).unwrap_or_default();
    let line = head.strip_prefix(b"#!").and_then(|rest| rest.split_str("\n").next()).unwrap_or_default();
    let start = line.iter().take_while(|byte| b" \t".contains(byte)).count();
    line[start..]
        .splitn(2, |byte| b" \t".contains(byte))
        .filter(|word| !word.is_empty())
        .map(BString::from)
        .collect()
}

fn is_text(program: &[u8]) -> bool {
    descriptor::read_file(program, SCRIPT_HEAD)
        .is_ok_and(|head| !head.lines().next().unwrap_or_default().contains(&0))
}
