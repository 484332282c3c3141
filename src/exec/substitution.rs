//! Command and process substitution.

use bstr::{BString, ByteSlice};

use super::{
    Flow, Shell,
    command::Afterwards,
    descriptors::Handle,
    fork::Purpose,
    jobs::{Job, Placement, Process},
    messages::{failed, system_error},
};
use crate::{
    error::{At, ErrorKind, Result},
    limits,
    options::Opt,
    os::{
        descriptor::{self, Pipe},
        platform,
    },
    source::Span,
    state::Premise,
    syntax::{
        Context,
        tree::{CommandKind, Descriptor, Ending, List, Nested, ProcessKind, RedirectionOperator, Word},
    },
    text::Text,
    trace::{
        Detail,
        execute::{Connection, Execute},
    },
};

/// What a process substitution leaves until its command has ended.
pub(super) enum Leftover {
    Descriptor(i32),
    File(BString),
    Process(Box<Process>),
    /// That of `>(…)`.
    Reader(Box<Process>),
}

impl Shell {
    pub(super) fn substitute_command(&mut self, code: &Nested, span: &Span) -> Result<Text> {
        let open = self
            .tracer
            .open(span, |budget| (Detail::Execute(Execute::CommandSubstitution), budget.bytes(span.text())));
        let body = self.body_of(code, span)?;
        let before = self.trial_mark();
        let output = match only_input_file(&body) {
            Some(word) => self.file_contents(word, span)?,
            None => self.counting_from(span, |shell| {
                shell.capture_part(span, |shell| shell.capture(&body, "cmdsubst"))
            })?,
        };
        self.substitution_status = Some(self.state.status);
        let text = match output.filter(|bytes| !self.is_spoilt(bytes, span, before)) {
            Some(mut bytes) => {
                bytes.truncate(bytes.iter().rposition(|&byte| byte != b'\n').map_or(0, |last| last + 1));
                Text::literal(bytes)
            }
            None => self.unknown_result(span),
        };
        self.tracer.close(open, |step, budget| step.after = budget.word(&text));
        Ok(text)
    }

    fn unknown_result(&self, span: &Span) -> Text {
        self.state.taint.note_unknown_read();
        Text::placeholder(span.text())
    }

    fn body_of(&self, code: &Nested, span: &Span) -> Result<std::rc::Rc<List>> {
        Context::new(self.state.grammar()).body_of(code).map_err(crate::error::Error::into_failure).at(span)
    }

    /// `$(<file)`, which starts no process. Nothing if the contents are unknown.
    fn file_contents(&mut self, word: &Word, span: &Span) -> Result<Option<Vec<u8>>> {
        let path = self.expander().single(word)?;
        let contents = self.read_file(&path, span);
        let contents = self.unless_interrupted(contents)?;
        self.state.status = match contents {
            Ok(None) => self.state.held_status(Premise::Succeeds(span.text().into())),
            _ => i32::from(contents.is_err()).into(),
        };
        let contents = contents.unwrap_or_else(|error| {
            let problem = match error.kind() {
                std::io::ErrorKind::IsADirectory => {
                    failed(&format!("error when reading {}", path.bytes().as_bstr()), &error)
                }
                _ => system_error(&error, &path),
            };
            self.report(&problem.at(span));
            Some(Vec::new())
        });
        limits::BYTES.check(contents.as_ref().map_or(0, Vec::len))?;
        Ok(contents)
    }

    /// Runs `body` in a fork and gives its output; nothing if that is unknown.
    fn capture(&mut self, body: &List, context: &'static str) -> Result<Option<Vec<u8>>> {
        let runs_for_real = self.may_run_substitution(body);
        if runs_for_real && let Some(earlier) = self.earlier_answer() {
            return Ok(earlier);
        }
        let Pipe { reader, writer } = self.make_pipe()?;
        let mut reader = Some(reader);
        let mut process = self.fork(Purpose::Substitution, &mut Job::beside_shell(), |shell| {
            reader = None;
            if runs_for_real {
                return shell.capture_for_real(writer, |shell| shell.capture(body, context));
            }
            shell.run_substituted(body, context, 1, writer)
        })?;
        let output = reader.map_or(Ok(None), |reader| self.read_output(&reader));
        self.wait_for_process(&mut process)?;
        if runs_for_real && let Ok(output) = &output {
            self.remember_answer(output);
        }
        // The writer's SIGPIPE is not the status of a line that passed the limit.
        output.inspect_err(|error| {
            if error.kind == ErrorKind::Limit {
                self.set_status(1);
            }
        })
    }

    pub(super) fn read_all(&mut self, number: i32) -> Result<Vec<u8>> {
        let (mut output, mut block) = (Vec::new(), [0; 8192]);
        loop {
            self.reap_until_readable(number);
            if self.trap_abandons_command() {
                return Ok(output);
            }
            match self.read_block(number, &mut block) {
                Ok(length @ 1..) => {
                    limits::BYTES.check(output.len() + length)?;
                    output.extend_from_slice(&block[..length]);
                }
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                _ => return Ok(output),
            }
        }
    }

    /// The work of a substitution's fork, with `handle` as its descriptor `number`.
    fn run_substituted(
        &mut self,
        body: &List,
        context: &'static str,
        number: i32,
        handle: Handle,
    ) -> Result<Flow> {
        self.install(number, Some(&handle)).map_err(|error| failed("dup failed", &error))?;
        drop(handle);
        self.forget_ignored_signals();
        self.surroundings.borrowed_code = true;
        self.state.constructs.push("cmdsubst");
        self.state.options.set(Opt::Verbose, false);
        self.in_context(context, |shell| shell.run_list_then(body, Afterwards::Exit))
    }

    pub(super) fn substitute_process(
        &mut self,
        kind: ProcessKind,
        code: &Nested,
        span: &Span,
    ) -> Result<Text> {
        let connection = match kind {
            ProcessKind::Read => Connection::Output,
            ProcessKind::Write => Connection::Input,
            ProcessKind::File => Connection::TemporaryFile,
        };
        let detail = Detail::Execute(Execute::ProcessSubstitution(connection));
        let open = self.tracer.open(span, |budget| (detail, budget.bytes(span.text())));
        let (body, ending) = (self.body_of(code, span)?, self.state.status);
        let path = self.counting_from(span, |shell| shell.path_to_process(kind, &body, span))?;
        self.state.status = ending;
        self.tracer.close(open, |step, budget| step.after = budget.word(&path));
        Ok(path)
    }

    fn path_to_process(&mut self, kind: ProcessKind, body: &List, span: &Span) -> Result<Text> {
        match (kind, self.is_real()) {
            (ProcessKind::File, false) => self.capture(body, "equalsubst").map(|_| self.unknown_result(span)),
            (ProcessKind::File, true) => self.output_in_file(body).map(Text::from),
            (ProcessKind::Read, false) => {
                let output = self.capture(body, "outsubst")?;
                Ok(self.path_of(Self::pipe_holding(output)))
            }
            _ => self.start_beside(kind, body),
        }
    }

    fn path_of(&mut self, handle: Handle) -> Text {
        let number = self.publish(handle);
        self.leftovers.push(Leftover::Descriptor(number));
        Text::literal(format!("{}/{number}", platform::DESCRIPTOR_DIRECTORY))
    }

    fn start_beside(&mut self, kind: ProcessKind, body: &List) -> Result<Text> {
        let Pipe { reader, writer } = self.make_pipe()?;
        reader.make_unknown();
        let (ours, theirs, number, context) = if kind == ProcessKind::Read {
            (reader, writer, 1, "outsubst")
        } else {
            (writer, reader, 0, "insubst")
        };
        let (mut ours, earlier) = (Some(ours), self.leftover_descriptors());
        let controls_jobs = self.on(Opt::Monitor);
        let mut process = self.fork(Purpose::Substitution, &mut Job::beside_shell(), |shell| {
            ours = None;
            if !controls_jobs {
                shell.forget_ignored_signals();
                super::fork::ignore_keyboard_signals();
            }
            earlier.into_iter().for_each(|number| shell.close(number));
            shell.run_substituted(body, context, number, theirs)
        })?;
        self.state.modules.last_substituted_process = process.id.as_raw();
        process.is_awaited = kind == ProcessKind::Write;
        self.leftovers.push(if kind == ProcessKind::Read { Leftover::Process } else { Leftover::Reader }(
            Box::new(process),
        ));
        Ok(ours.map(|handle| self.path_of(handle)).unwrap_or_default())
    }

    /// Those of `>(…)` that a later substitution must not keep open.
    fn leftover_descriptors(&self) -> Vec<i32> {
        let of_reader = |pair: &[Leftover]| {
            if let [Leftover::Reader(_), Leftover::Descriptor(number)] = pair { Some(*number) } else { None }
        };
        self.leftovers.windows(2).filter_map(of_reader).collect()
    }

    fn output_in_file(&mut self, body: &List) -> Result<BString> {
        let problem = |error| failed("process substitution failed", &error);
        let (file, mut path) = descriptor::create_temporary(&self.temporary_prefix()).map_err(problem)?;
        if let Some(suffix) =
            self.state.scalar("TMPSUFFIX").filter(|suffix| !suffix.is_empty() && !suffix.contains(&b'/'))
        {
            let longer = [path.as_slice(), &suffix].concat();
            if descriptor::rename(&path, &longer).is_ok() {
                path = longer.into();
            }
        }
        self.leftovers.push(Leftover::File(path.clone()));
        let mut process = self.fork(Purpose::Substitution, &mut Job::beside_shell(), |shell| {
            shell.run_substituted(body, "equalsubst", 1, file.into())
        })?;
        self.wait_for_process(&mut process).map(|()| path)
    }

    /// Cleans up after the substitutions made since there were `kept` leftovers, for a command that ended in `result`.
    pub(super) fn release_leftovers(&mut self, kept: usize, result: &Result<Flow>) {
        // All of them first, since one process may be waiting for the end of another's pipe.
        self.close_substitutions(kept);
        let waits_for_readers = !self.is_abandoning_suspended() && !self.leaves_processes_behind(result);
        let waits_for_writers = result.as_ref().is_ok_and(|&flow| flow != Flow::Exit);
        while self.leftovers.len() > kept
            && let Some(leftover) = self.leftovers.pop()
        {
            match leftover {
                Leftover::File(path) if !self.is_abandoning_suspended() => drop(descriptor::remove(&path)),
                Leftover::Process(process) => self.release_process(*process, waits_for_writers),
                Leftover::Reader(process) => self.release_process(*process, waits_for_readers),
                Leftover::Descriptor(_) | Leftover::File(_) => {}
            }
        }
    }

    /// Closes the descriptors behind the paths of the substitutions made since there were `kept` leftovers.
    pub(super) fn close_substitutions(&mut self, kept: usize) {
        for place in (kept..self.leftovers.len()).rev() {
            if let Leftover::Descriptor(number) = self.leftovers[place] {
                self.leftovers.remove(place);
                self.close(number);
            }
        }
    }

    fn release_process(&mut self, mut process: Process, may_wait: bool) {
        if process.is_awaited && may_wait {
            self.watch(&mut process, false);
        } else {
            self.jobs.abandon(process.id);
        }
        self.receive_report(&mut process);
    }

    /// Whether the path of a process substitution is in use.
    pub(super) fn has_substituted_paths(&self) -> bool {
        self.leftovers.iter().any(|leftover| matches!(leftover, Leftover::Descriptor(_) | Leftover::File(_)))
    }

    pub(super) fn has_files_to_remove(&self) -> bool {
        self.leftovers.iter().any(|leftover| matches!(leftover, Leftover::File(_)))
    }

    /// Says whether to wait for the process substitutions made since there were `kept` leftovers. Otherwise the shell
    /// waits for `>(…)` and not for `<(…)`.
    pub(super) fn await_substitutions(&mut self, kept: usize, is_awaited: bool) {
        for leftover in self.leftovers.iter_mut().skip(kept) {
            if let Leftover::Process(process) | Leftover::Reader(process) = leftover {
                process.is_awaited = is_awaited;
            }
        }
    }
}

impl Job {
    fn beside_shell() -> Self {
        Self { placement: Placement::WithShell, ..Self::default() }
    }
}

/// The word of a list that is just `< word`.
fn only_input_file(body: &List) -> Option<&Word> {
    let [statement] = body.statements.as_slice() else { return None };
    let [command] = statement.first.commands.as_slice() else { return None };
    let (CommandKind::Simple(simple), [redirection]) = (&command.kind, command.redirections.as_slice())
    else {
        return None;
    };
    let is_bare = statement.rest.is_empty()
        && statement.ending == Ending::Wait
        && !statement.first.negated
        && simple.arguments.is_empty()
        && simple.assignments.is_empty();
    let reads = matches!(
        (&redirection.operator, &redirection.descriptor),
        (RedirectionOperator::Read, Descriptor::Default | Descriptor::Number(0))
    );
    (is_bare && reads).then_some(&redirection.target)
}
