//! Redirections: making them in order, and undoing them when the command ends.

mod duplicates;
mod files;
mod multios;
mod named;

use self::multios::{Direction, Multios};
use super::{Flow, Shell, command::Pipes, descriptors::Handle, messages::failed};
use crate::{
    error::{At, Error, ErrorKind, Result},
    options::Opt,
    syntax::tree::{Descriptor, PartKind, Redirection, RedirectionOperator as Operator, Word},
    text::Text,
    trace::{
        Detail, Values,
        execute::{Destination, Execute},
    },
};

/// Why a redirection was not made.
enum Refusal {
    /// The command is skipped with status 1, and the line goes on.
    Skip(Error),
    Abandon(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Abandon(error)
    }
}

impl Refusal {
    fn at(self, redirection: &Redirection) -> Self {
        match self {
            Self::Skip(error) => Self::Skip(error.at(&redirection.span)),
            Self::Abandon(error) => Self::Abandon(error.at(&redirection.span)),
        }
    }
}

type Attempt<T = ()> = std::result::Result<T, Refusal>;

/// An open target on its way to a descriptor.
struct Opened<'a> {
    handle: Handle,
    destination: Destination,
    text: Option<&'a Text>,
}

impl Shell {
    /// Runs `work` with the redirections in force. The pipes count as the first two.
    #[inline]
    pub(super) fn redirected(
        &mut self,
        redirections: &[Redirection],
        pipes: Pipes,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<Flow> {
        self.redirected_together([redirections, &[]], pipes, work)
    }

    /// The two lists count as one for MULTIOS: `f() { date } >a; f >b` writes to both.
    #[inline]
    pub(super) fn redirected_together(
        &mut self,
        redirections: [&[Redirection]; 2],
        pipes: Pipes,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<Flow> {
        if redirections.iter().all(|list| list.is_empty()) && pipes.input.is_none() && pipes.output.is_none()
        {
            return work(self);
        }
        self.really_redirected(redirections, pipes, work)
    }

    #[inline(never)]
    fn really_redirected(
        &mut self,
        redirections: [&[Redirection]; 2],
        pipes: Pipes,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<Flow> {
        let (replaced, helpers) = (self.descriptors.replaced.len(), self.descriptors.helpers.len());
        let in_fork = pipes.in_fork;
        let result = match self.redirect_all(redirections, pipes) {
            Ok(()) => {
                // A copy of the old output would keep `x=$(f >/dev/null &)` waiting for `f`.
                if in_fork && self.is_real() {
                    self.descriptors.replaced[replaced..].iter_mut().for_each(|(_, old)| *old = None);
                }
                work(self)
            }
            Err(Refusal::Abandon(error)) => Err(error),
            // A signal came while a named pipe was being opened.
            Err(Refusal::Skip(error)) if error.kind == ErrorKind::Aborted => Err(error),
            Err(Refusal::Skip(error)) => {
                // `: 2>log <missing` shows its message. A fork has nothing to go back to, so `cat 2>log <missing` loses it.
                if !in_fork {
                    self.undo_redirections(replaced, helpers);
                } else if self.descriptors.replaced[replaced..].iter().any(|(number, _)| *number == 2) {
                    self.close(2);
                }
                self.report(&error);
                Ok(self.finish(1))
            }
        };
        let result = result.map_err(|error| self.abort(error));
        // The fork ends here, and `( trap 'print bye' EXIT ) >log` writes to the log.
        if in_fork && result.is_ok() {
            self.run_exit_trap();
        }
        if in_fork && self.descriptors.helpers.len() > helpers {
            self.close_users_descriptors();
        }
        self.undo_redirections(replaced, helpers);
        result
    }

    /// Goes back to when so many descriptors were `replaced`, and so many `helpers` ran.
    fn undo_redirections(&mut self, replaced: usize, helpers: usize) {
        while self.descriptors.replaced.len() > replaced
            && let Some((number, old)) = self.descriptors.replaced.pop()
        {
            let _ = self.install(number, old.as_ref());
        }
        while self.descriptors.helpers.len() > helpers
            && let Some(helper) = self.descriptors.helpers.pop()
        {
            if self.is_abandoning_suspended() {
                self.jobs.abandon(helper);
            } else {
                self.wait_for(helper);
            }
        }
    }

    /// `exec >file`
    pub(super) fn redirected_for_good(
        &mut self,
        redirections: &[Redirection],
        pipes: Pipes,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<Flow> {
        let (replaced, helpers) = (self.descriptors.replaced.len(), self.descriptors.helpers.len());
        let leftovers = self.leftovers.len();
        self.redirected(redirections, pipes, |shell| {
            shell.await_substitutions(leftovers, false);
            shell.descriptors.replaced.truncate(replaced);
            for helper in shell.descriptors.helpers.split_off(helpers) {
                shell.jobs.abandon(helper);
            }
            work(shell)
        })
    }

    fn redirect_all(&mut self, redirections: [&[Redirection]; 2], pipes: Pipes) -> Attempt {
        let mut multios = Multios::default();
        if let Err(refusal) = self.redirect_each(redirections, pipes, &mut multios) {
            self.abandon_multios(multios);
            return Err(refusal);
        }
        Ok(self.start_helpers(multios)?)
    }

    fn redirect_each(
        &mut self,
        redirections: [&[Redirection]; 2],
        pipes: Pipes,
        multios: &mut Multios,
    ) -> Attempt {
        let (first, reads_pipe, writes_pipe) =
            (self.tracer.sibling_count(), pipes.input.is_some(), pipes.output.is_some());
        if let Some(input) = pipes.input {
            self.attach(0, input, Direction::In, multios)?;
        }
        if let Some(output) = pipes.output {
            self.attach(1, output, Direction::Out, multios)?;
        }
        let mut postponed = Vec::new();
        for redirection in redirections.into_iter().flatten() {
            let targets = self.redirect(redirection, multios).map_err(|refusal| refusal.at(redirection))?;
            postponed.extend(targets.into_iter().map(|target| (redirection, target)));
        }
        for (redirection, target) in postponed {
            self.redirect_to(redirection, &target, multios).map_err(|refusal| refusal.at(redirection))?;
        }
        self.tracer.end_redirections(first, reads_pipe, writes_pipe);
        Ok(())
    }

    /// Gives back the targets of a word that stands for several. They come last: `cat <[ab] <<<c` starts with `c`.
    fn redirect(&mut self, redirection: &Redirection, multios: &mut Multios) -> Attempt<Vec<Text>> {
        let text = match &redirection.operator {
            Operator::HereDocument { body, .. } => {
                body.get().map(|body| self.expander().single(body)).transpose()?.unwrap_or_default()
            }
            Operator::HereString => {
                let mut text = self.expander().single(&redirection.target)?;
                text.push_literal(b"\n");
                text
            }
            _ => {
                let (leftovers, targets) = (self.leftovers.len(), self.targets(&redirection.target)?);
                // The descriptor of `{name}> >(…)` outlives the command.
                self.await_substitutions(leftovers, !matches!(redirection.descriptor, Descriptor::Named(_)));
                let [only] = targets.as_slice() else { return Ok(targets) };
                let made = self.redirect_to(redirection, only, multios);
                // A job that inherited a second name for the pipe would keep its other end waiting.
                self.close_substitutions(leftovers);
                return made.map(|()| Vec::new());
            }
        };
        let handle = self.open_text(&text)?;
        self.attach_opened(
            redirection,
            Opened { handle, destination: Destination::Text, text: Some(&text) },
            multios,
        )
        .map(|()| Vec::new())
    }

    /// With MULTIOS a word may stand for several files.
    fn targets(&mut self, word: &Word) -> Result<Vec<Text>> {
        if !self.on(Opt::Multios) {
            return Ok(vec![self.expander().single(word)?]);
        }
        let mut targets = self.expander().words(std::slice::from_ref(word))?;
        if targets.is_empty() {
            targets.push(Text::default());
        }
        Ok(targets)
    }

    fn redirect_to(&mut self, redirection: &Redirection, target: &Text, multios: &mut Multios) -> Attempt {
        let is_number = !target.is_empty() && target.bytes().iter().all(u8::is_ascii_digit);
        let names_descriptor = is_number || matches!(target.bytes(), b"-" | b"p");
        let (access, with_stderr) = match redirection.operator {
            Operator::DuplicateInput | Operator::DuplicateOutput if names_descriptor => {
                return self.duplicate(redirection, target.bytes(), multios);
            }
            Operator::DuplicateInput if !target.unknown => {
                return Err(Error::new("file number expected").into());
            }
            Operator::DuplicateOutput => (files::Access::Write { append: false, force: false }, true),
            Operator::Write { append, force, with_stderr } => {
                (files::Access::Write { append, force }, with_stderr)
            }
            Operator::ReadWrite => (files::Access::ReadWrite, false),
            _ => (files::Access::Read, false),
        };
        let is_process =
            matches!(&redirection.target.parts[..], [only] if matches!(only.kind, PartKind::Process(..)));
        if access != files::Access::Read && self.on(Opt::Restricted) && !is_process {
            return Err(Refusal::Skip(Error::new("writing redirection not allowed in restricted mode")));
        }
        if let Descriptor::Named(name) = &redirection.descriptor {
            self.check_named(name).map_err(Refusal::Skip)?;
        }
        let destination = self.file_destination(target, access);
        let handle = self.open_file(target, access, &redirection.span).map_err(Refusal::Skip)?;
        let copy = with_stderr
            .then(|| handle.try_clone())
            .transpose()
            .map_err(|error| failed("dup failed", &error))?;
        self.attach_opened(redirection, Opened { handle, destination, text: Some(target) }, multios)?;
        if let Some(copy) = copy {
            let shared = self.attach(2, copy, Direction::Out, multios)?;
            self.trace_redirection(redirection, 2, destination, Some(target), shared);
        }
        Ok(())
    }

    fn attach_opened(&mut self, redirection: &Redirection, opened: Opened, multios: &mut Multios) -> Attempt {
        let (number, shared) = match &redirection.descriptor {
            Descriptor::Named(name) => (self.open_named(name, opened.handle).map_err(Refusal::Skip)?, false),
            _ => {
                let number = number_of(redirection);
                (
                    number,
                    self.attach(number, opened.handle, direction_of(redirection), multios)
                        .at(&redirection.span)?,
                )
            }
        };
        self.trace_redirection(redirection, number, opened.destination, opened.text, shared);
        Ok(())
    }

    /// Keeps what `number` leads to, for when the command ends.
    fn keep_replaced(&mut self, number: i32) {
        let old = self.handle_of(number).ok();
        self.descriptors.replaced.push((number, old));
    }

    fn trace_redirection(
        &mut self,
        redirection: &Redirection,
        descriptor: i32,
        destination: Destination,
        text: Option<&Text>,
        shared: bool,
    ) {
        self.tracer.step(&redirection.span, |budget| {
            let after = text.map(|text| budget.word(text)).unwrap_or_default();
            (
                Detail::Execute(Execute::Redirection { descriptor, destination, shared }),
                Values::default(),
                after,
            )
        });
    }
}

fn direction_of(redirection: &Redirection) -> Direction {
    match redirection.operator {
        Operator::Write { .. } | Operator::DuplicateOutput => Direction::Out,
        _ => Direction::In,
    }
}

pub(super) fn is_of_standard_output(redirection: &Redirection) -> bool {
    !matches!(redirection.descriptor, Descriptor::Named(_)) && number_of(redirection) == 1
}

fn number_of(redirection: &Redirection) -> i32 {
    match redirection.descriptor {
        Descriptor::Number(number) => number,
        _ => i32::from(direction_of(redirection) == Direction::Out),
    }
}
