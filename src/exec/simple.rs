//! Simple commands, in zsh's order: substitute, look up, fork, glob, redirect, assign, run.

use bstr::{BString, ByteSlice};

use super::{
    Flow, Shell,
    assignments::Lifetime,
    command::{Afterwards, Pipes, Place},
    resolve::{Modifiers, Only, Resolved},
};
use crate::{
    error::{Error, Result},
    expand::{Field, assign::Prepared, filename::Places},
    options::Opt,
    os::files,
    state::Mark,
    syntax::tree::{Argument, Command, CommandKind, PartKind, RedirectionOperator, Simple, Word},
    text::{Text, provenance::MakerKind},
};

/// Builtins in whose arguments `name=~/x` expands its tilde even where the parser saw no assignment.
const TAKE_ASSIGNMENTS: [&str; 10] =
    ["alias", "hash", "typeset", "declare", "local", "export", "readonly", "integer", "float", "private"];

/// A simple command that has been looked up, but not yet globbed.
struct Pending<'a> {
    command: &'a Command,
    simple: &'a Simple,
    fields: Vec<Field>,
    /// The arguments of `typeset` from its first assignment on.
    declared: &'a [Argument],
    modifiers: Modifiers,
    resolved: Resolved,
    mark: Mark,
}

impl Pending<'_> {
    /// Whether what is left to expand may set a parameter, which a program's fork keeps to itself: `N=$((n++)) ls`.
    fn may_assign(&self) -> bool {
        let values = self.simple.assignments.iter().map(|assignment| &assignment.span);
        let mut code = values.chain(self.command.redirections.iter().map(|redirection| &redirection.span));
        let has_code = |text: &[u8]| {
            text.strip_suffix(b")")
                .and_then(|rest| rest.rsplit_once_str("("))
                .is_some_and(|(_, inside)| inside.find_byteset("e+").is_some())
        };
        code.any(|span| ["$((", "$[", ":="].iter().any(|sign| span.text().contains_str(sign)))
            || self.fields.iter().any(|field| !field.text.is_plain() && has_code(field.text.bytes()))
    }
}

/// A simple command with its final arguments.
pub(super) struct Ready<'a> {
    pub command: &'a Command,
    pub arguments: Vec<Text>,
    /// By their place in `arguments`.
    pub declarations: Vec<(usize, Prepared)>,
    pub modifiers: Modifiers,
    pub known: bool,
}

impl Ready<'_> {
    pub fn name(&self) -> &[u8] {
        self.arguments.first().map_or(b"", Text::bytes)
    }

    pub fn has_assignments(&self) -> bool {
        matches!(&self.command.kind, CommandKind::Simple(simple) if !simple.assignments.is_empty())
    }

    pub fn take_arguments(&mut self) -> Vec<BString> {
        std::mem::take(&mut self.arguments).into_iter().skip(1).map(Text::into_bytes).collect()
    }
}

impl Shell {
    pub(super) fn run_simple(&mut self, command: &Command, simple: &Simple, place: Place) -> Result<Flow> {
        if simple.arguments.is_empty() && !simple.assignments.is_empty() {
            return self.run_assignments_alone(command, simple, place.pipes, &Modifiers::default());
        }
        let mark = self.state.taint.mark();
        let (words, declared) = split_words(&simple.arguments);
        let mut fields =
            self.expand_words(&words).map_err(|error| self.abort_keeping_failure(error.at(&command.span)))?;
        let modifiers = self.take_modifiers(&mut fields)?;
        if !modifiers.noglob {
            self.glob_name(&mut fields)?;
        }
        if fields.is_empty() {
            if !simple.assignments.is_empty() || modifiers.exec || command.redirections.is_empty() {
                return self.run_assignments_alone(command, simple, place.pipes, &modifiers);
            }
            if modifiers.only.is_some() || modifiers.noglob || modifiers.login {
                return Err(Error::new("redirection with no command"));
            }
            fields.push(Field { text: self.null_command(command)?, span: command.span.clone() });
        }
        if modifiers.exec && self.on(Opt::Restricted) {
            let error = Error::new([fields[0].text.bytes(), b": restricted"].concat());
            return Err(self.abort_in(Some("exec"), error));
        }
        if !modifiers.noglob {
            self.confirm_removal(&fields)?;
        }
        let resolved = match self.resolve(&fields[0].text, &modifiers) {
            // The reserved word `typeset` still works after `disable typeset`.
            found @ Resolved::Program(_) if simple.declares => {
                super::builtins::find(fields[0].text.bytes()).map_or(found, Resolved::Builtin)
            }
            found => found,
        };
        self.state.last_argument.set(fields.last().map(|field| &field.text));
        let mut pending = Pending { command, simple, fields, declared, modifiers, resolved, mark };
        self.imply_builtin(&mut pending);
        if matches!(pending.resolved, Resolved::Program(_)) {
            if !self.may_become_program(&pending.modifiers, place.afterwards) {
                return self.fork_program(pending, place);
            }
            // The last command of `-c`.
            pending.modifiers.exec |= self.state.subshell_depth == 0;
        }
        self.complete(pending, place.pipes)
    }

    fn fork_program(&mut self, pending: Pending, mut place: Place) -> Result<Flow> {
        place.pipes.in_fork = true;
        place.job.has_own_modes |= self.state.scalar("STTY").is_some()
            || pending.simple.assignments.iter().any(|assignment| assignment.name.span.text() == "STTY");
        let flow = if pending.modifiers.exec { Flow::Exit } else { Flow::Next };
        if !self.is_real() && !pending.may_assign() {
            // In the fork of a real run, `ls *.nothing; next` fails alone.
            let result = self.complete(pending, place.pipes);
            return Ok(self.catch(result)?.unwrap_or(flow));
        }
        self.fork_command(pending.command, place.job, |shell| {
            shell.state.subshell_depth -= 1;
            shell.complete(pending, place.pipes)
        })?;
        Ok(flow)
    }

    fn may_become_program(&self, modifiers: &Modifiers, afterwards: Afterwards) -> bool {
        match afterwards {
            _ if !self.is_real() => false,
            Afterwards::Forked => true,
            _ if modifiers.exec => !self.process.serves_debugger,
            Afterwards::Exit => self.has_no_duties(),
            Afterwards::GoOn => false,
        }
    }

    fn expand_words(&mut self, words: &[&Word]) -> Result<Vec<Field>> {
        if self.on(Opt::KshTypeset) { self.ksh_fields(words) } else { self.expander().fields(words) }
    }

    /// KSH_TYPESET: `builtin typeset x=$(print a b)` is not split, although the parser saw no assignment.
    fn ksh_fields(&mut self, words: &[&Word]) -> Result<Vec<Field>> {
        let mut fields: Vec<Field> = Vec::new();
        for &word in words {
            let name = fields
                .iter()
                .map(|field| field.text.bytes())
                .find(|name| !matches!(*name, b"builtin" | b"command" | b"noglob"));
            let declares = name.is_some_and(|name| {
                self.on(Opt::MagicEqualSubst)
                    || TAKE_ASSIGNMENTS.iter().any(|builtin| builtin.as_bytes() == name)
            });
            match word.parts.first().map(|part| &part.kind) {
                Some(PartKind::Bare(text)) if declares && text.contains(&b'=') => {
                    let mut field = Field { text: self.expander().single(word)?, span: word.span.clone() };
                    if self.on(Opt::MagicEqualSubst) {
                        self.expander().expand_filename(&mut field, Places::AfterEquals)?;
                    }
                    fields.push(field);
                }
                _ => fields.extend(self.expander().fields(&[word])?),
            }
        }
        Ok(fields)
    }

    /// The name must be final before it is looked up.
    fn glob_name(&mut self, fields: &mut Vec<Field>) -> Result<()> {
        while fields.first().is_some_and(|first| self.expander().is_glob(&first.text)) {
            let first = fields.remove(0);
            let span = first.span.clone();
            let matches = self.expander().glob_fields(vec![first])?;
            let settled = |mut text: Text| {
                text.deactivate();
                Field { text, span: span.clone() }
            };
            fields.splice(..0, matches.into_iter().map(settled));
        }
        Ok(())
    }

    /// What runs for `> file` or `< file` alone.
    fn null_command(&self, command: &Command) -> Result<Text> {
        let named = |parameter| self.state.scalar(parameter).filter(|name| !name.is_empty());
        let only_reads = matches!(command.redirections.as_slice(), [only] if matches!(only.operator, RedirectionOperator::Read));
        match named("NULLCMD") {
            _ if self.on(Opt::ShNullcmd) && !self.on(Opt::CshNullcmd) => Ok(Text::literal(":")),
            Some(name) if !self.on(Opt::CshNullcmd) => {
                Ok(named("READNULLCMD").filter(|_| only_reads).unwrap_or(name).into())
            }
            _ => Err(Error::new("redirection with no command")),
        }
    }

    /// `%1` means `fg %1`, as under AUTO_RESUME does the start of a job's text; under AUTO_CD a directory means `cd`.
    fn imply_builtin(&mut self, pending: &mut Pending) {
        let (Resolved::Program(None), [first, rest @ ..]) = (&pending.resolved, pending.fields.as_slice())
        else {
            return;
        };
        let (name, is_alone) =
            (first.text.bytes(), rest.is_empty() && pending.command.redirections.is_empty());
        let implied: &[&str] = if name.starts_with(b"%")
            || (is_alone && self.on(Opt::AutoResume) && self.jobs.find(name).is_ok())
        {
            &["fg"]
        } else if is_alone && self.on(Opt::AutoCd) && self.on(Opt::ShinStdin) && self.may_be_cd_target(name) {
            &["cd", "--"]
        } else {
            return;
        };
        let span = first.span.clone();
        pending
            .fields
            .splice(..0, implied.iter().map(|word| Field { text: Text::literal(*word), span: span.clone() }));
        pending.resolved = self.resolve(&pending.fields[0].text, &pending.modifiers);
    }

    /// Runs `builtin argument` in the place of `command`.
    pub(super) fn run_implied(&mut self, builtin: &str, argument: &[u8], command: &Command) -> Result<Flow> {
        let (arguments, modifiers) =
            (vec![Text::literal(builtin), Text::literal(argument)], Modifiers::default());
        let resolved = self.resolve(&arguments[0], &modifiers);
        let ready = Ready { command, arguments, declarations: Vec::new(), modifiers, known: true };
        self.record_command(&ready);
        let definition = resolved.redirected_definition();
        let stored = definition.as_ref().map_or(&[][..], |body| &body.redirections);
        self.redirected(stored, Pipes::default(), |shell| shell.invoke(ready, resolved))
    }

    /// `mkdir new; new`
    fn may_be_cd_target(&self, name: &[u8]) -> bool {
        !self.state.files_are_as_found() || self.state.taint.directory_unknown || self.is_cd_target(name)
    }

    fn is_cd_target(&self, name: &[u8]) -> bool {
        let is_directory = |path: &[u8]| files::stat(path).is_ok_and(|found| found.is_dir());
        let cdpath =
            self.state.array("cdpath").filter(|_| !super::resolve::is_anchored(name)).unwrap_or_default();
        let variable = || str::from_utf8(name).ok().and_then(|name| self.state.scalar(name));
        is_directory(name)
            || cdpath.iter().any(|directory| is_directory(&super::resolve::in_directory(directory, name)))
            || (self.on(Opt::CdableVars)
                && variable().is_some_and(|path| path.starts_with(b"/") && is_directory(&path)))
    }

    fn complete(&mut self, pending: Pending, pipes: Pipes) -> Result<Flow> {
        let Pending { command, simple, fields, declared, modifiers, resolved, mark } = pending;
        let takes_assignments =
            matches!(resolved, Resolved::Builtin(builtin) if TAKE_ASSIGNMENTS.contains(&builtin.name));
        let mut ready =
            Ready { command, arguments: Vec::new(), declarations: Vec::new(), modifiers, known: true };
        ready.arguments = self.glob_arguments(fields, takes_assignments, ready.modifiers.noglob)?;
        ready.known = self.are_known(&ready.arguments, mark);
        if declared.is_empty() {
            self.record_command(&ready);
        }
        if self.has_met_unknown() {
            return Ok(Flow::Exit);
        }
        let is_strict = self.on(Opt::PosixBuiltins) && ready.modifiers.only != Some(Only::Command);
        let is_strict_special =
            is_strict && matches!(resolved, Resolved::Builtin(builtin) if builtin.is_special());
        let lifetime = match resolved {
            _ if is_strict_special => Lifetime::Lasting,
            Resolved::Function(_) if is_strict => Lifetime::LastingExported,
            // zsh does not undo `PATH=/bin hash`.
            Resolved::Builtin(builtin)
                if matches!(builtin.name, "alias" | "hash") && !self.on(Opt::PosixBuiltins) =>
            {
                Lifetime::Lasting
            }
            Resolved::Builtin(_) => Lifetime::OneBuiltin,
            Resolved::Function(_) => Lifetime::OneFunction,
            _ => Lifetime::OneProgram,
        };
        let (exits, xtrace_output, mut ran) = (ready.modifiers.exec, self.xtrace_output(), false);
        let definition = resolved.redirected_definition();
        let stored = definition.as_ref().map_or(&[][..], |body| &body.redirections);
        let result = self.redirected_together([&command.redirections, stored], pipes, |shell| {
            ran = true;
            shell.with_assignments(&simple.assignments, lifetime, xtrace_output.as_deref(), |shell| {
                if !declared.is_empty() {
                    let added = shell.add_declarations(declared, takes_assignments, &mut ready);
                    added.map_err(|error| shell.abort_keeping_status(error.at(&command.span)))?;
                    shell.record_command(&ready);
                }
                shell.xtrace_command(&ready, &resolved, xtrace_output.as_deref());
                shell.tracing_to(xtrace_output.clone(), |shell| shell.invoke(ready, resolved))
            })
        });
        match result {
            Err(error) if is_strict_special => Err(self.fail_strictly(error)),
            Ok(_) if !ran && is_strict_special => Err(self.fail_strictly(super::messages::aborted())),
            Ok(_) if exits => Ok(self.exit_as_if_replaced()),
            other => other,
        }
    }

    fn are_known(&self, arguments: &[Text], mark: Mark) -> bool {
        !self.state.taint.read_unknown_since(mark) && arguments.iter().all(|text| !text.unknown)
    }

    fn glob_arguments(
        &mut self,
        mut fields: Vec<Field>,
        takes_assignments: bool,
        noglob: bool,
    ) -> Result<Vec<Text>> {
        if takes_assignments {
            fields
                .iter_mut()
                .try_for_each(|field| self.expander().expand_filename(field, Places::AfterEquals))?;
        }
        if noglob {
            Ok(fields.into_iter().map(|field| field.text).collect())
        } else {
            self.expander().glob_fields(fields)
        }
    }

    /// These come after the redirections, so `local x=$(noisy) 2>/dev/null` is quiet.
    fn add_declarations(
        &mut self,
        mut declared: &[Argument],
        takes_assignments: bool,
        ready: &mut Ready,
    ) -> Result<()> {
        let mark = self.state.taint.mark();
        while let [Argument::Assignment(assignment), rest @ ..] = declared {
            let prepared = self.expander().prepare_declaration(assignment)?;
            let mut target = prepared.target.clone().into();
            self.expander().credit(&mut target, MakerKind::Assignment, &assignment.span);
            ready.declarations.push((ready.arguments.len(), prepared));
            ready.arguments.push(target);
            let (words, rest) = split_words(rest);
            if !words.is_empty() {
                let fields = self.expand_words(&words)?;
                ready.arguments.extend(self.glob_arguments(
                    fields,
                    takes_assignments,
                    ready.modifiers.noglob,
                )?);
            }
            declared = rest;
        }
        ready.known &= self.are_known(&ready.arguments, mark);
        Ok(())
    }
}

/// The words before the first assignment, and the rest.
fn split_words(arguments: &[Argument]) -> (Vec<&Word>, &[Argument]) {
    let words = arguments.iter().map_while(|argument| match argument {
        Argument::Word(word) => Some(word),
        Argument::Assignment(_) => None,
    });
    let words: Vec<_> = words.collect();
    let rest = &arguments[words.len()..];
    (words, rest)
}
