//! The shell process: it owns the state, forks the previews and runs lines on its pseudo-terminal.

use std::{
    io,
    ops::ControlFlow,
    os::{fd::AsRawFd, unix::net::UnixStream},
    process::ExitCode,
    time::Instant,
};

use bstr::BString;

use super::{
    previews::{await_trace, send_completion, send_survey},
    protocol::{self, Context, Finished, Reply, Request},
    script,
    setup::Setup,
    trial,
};
use crate::{
    edit::expansion,
    exec::{Preview, PreviewSettings, Shell},
    learn::Probe,
    options::{Opt, Options, Reset},
    os::pty,
    state::{State, history::Standing},
    trace::{Budget, Failure, Trace, state::WhatIf},
};

/// The first argument with which zstep becomes the shell process.
pub const FLAG: &str = "--shell-process";

/// Statuses above this mean that a signal ended or stopped the command.
const SIGNALLED: i32 = 128;

/// The shell changes these by itself.
const BOOKKEEPING: [&str; 4] = ["_", "PWD", "OLDPWD", "pipestatus"];

pub fn main() -> io::Result<ExitCode> {
    let socket = pty::move_in()?;
    let first = protocol::receive(&mut &socket)?;
    if let Request::Debug { setup, launch } = first {
        return script::serve(socket, &setup, launch);
    }
    let shell = Shell::interactive();
    let mut server = Server {
        defaults: shell.state.options,
        shell,
        socket,
        preview: None,
        what_if: WhatIf::default(),
        sample: String::new(),
    };
    // An error means that the interface has gone, which leaves nobody to tell.
    let mut served = server.serve(first);
    while let Ok(ControlFlow::Continue(())) = served {
        served = server.serve_next();
    }
    server.preview = None;
    server.shell.shut_down();
    Ok(ExitCode::from(server.shell.state.status().to_le_bytes()[0]))
}

struct Server {
    shell: Shell,
    socket: UnixStream,
    preview: Option<(u64, Preview)>,
    defaults: Options,
    what_if: WhatIf,
    sample: String,
}

impl Server {
    fn serve_next(&mut self) -> io::Result<ControlFlow<()>> {
        self.see_preview_out()?;
        while self.shell.awaits_news(self.socket.as_raw_fd()).unwrap_or(false) {
            self.shell.tell_news();
        }
        let request = protocol::receive(&mut self.socket)?;
        self.serve(request)
    }

    fn serve(&mut self, request: Request) -> io::Result<ControlFlow<()>> {
        let is_alone =
            matches!(request, Request::Run(_) | Request::Experiment { .. } | Request::PreviewSetup { .. });
        self.shell.start_previews_with(if is_alone { "" } else { &self.sample });
        match request {
            Request::Run(_) | Request::Experiment { .. } if self.shell.is_in_scene() => {}
            Request::Enter(scene) => self.shell = Shell::in_scene(scene),
            Request::Probe { ticket, probes } => self.reply(&Reply::Probed {
                ticket,
                outcomes: probes.into_iter().map(Probe::outcome).collect(),
            })?,
            Request::Start { setup, history } => self.start(&setup, history)?,
            Request::Preview { ticket, line, budget } => self.begin_preview(ticket, &line, budget)?,
            Request::Expand { ticket, line } => {
                let started = self.shell.preview_expanded(line.as_bytes());
                self.await_preview(ticket, &line, started)?;
            }
            Request::Inquire(inquiry, preview) => {
                self.shell.inquire(Some(inquiry));
                return self.serve(*preview).inspect(|_| self.shell.inquire(None));
            }
            Request::Experiment { ticket, line, experiment } => {
                let finding = trial::carry_out(experiment, line.as_bytes(), &mut self.shell, &self.socket)?;
                finding.into_iter().try_for_each(|finding| self.reply(&Reply::Found { ticket, finding }))?;
            }
            Request::Complete { ticket, question } => {
                send_completion(&mut self.shell, &self.socket, ticket, &question, &self.what_if)?;
            }
            Request::ExpandWord(question) => self.expand(&question)?,
            Request::Suppose(what_if) => self.what_if = what_if,
            Request::Sample(code) => self.sample = code,
            Request::PreviewSetup { ticket, code } => {
                let settings = PreviewSettings { budget: Budget::SCREEN, run_substitutions: false };
                let started =
                    self.shell.supposing(&self.what_if, |shell| shell.preview_setup(&code, settings));
                self.await_preview(ticket, &code, started)?;
            }
            Request::Survey { ticket, line, reads } => {
                let start = |shell: &mut Shell, settings| shell.preview(line.as_bytes(), settings);
                send_survey(&mut self.shell, &self.socket, (ticket, &reads), &self.what_if, start)?;
            }
            Request::Cancel | Request::Debug { .. } | Request::Resume { .. } | Request::Pause => {}
            Request::Run(line) => return self.run(&line),
            Request::Quit => return Ok(ControlFlow::Break(())),
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Sends the running preview's trace, or kills the preview if another request comes first.
    fn see_preview_out(&mut self) -> io::Result<()> {
        let Some((ticket, preview)) = self.preview.take() else { return Ok(()) };
        match await_trace(preview, &self.socket, ticket) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Ok(()),
            trace => self.reply(&Reply::Previewed { ticket, trace: Box::new(trace?) }),
        }
    }

    fn begin_preview(&mut self, ticket: u64, line: &str, budget: Budget) -> io::Result<()> {
        let is_overtaken = pty::wait_for_either(&self.socket, None, Instant::now())?;
        if is_overtaken {
            return Ok(());
        }
        let settings = PreviewSettings { budget, run_substitutions: false };
        let started = self.shell.supposing(&self.what_if, |shell| shell.preview(line.as_bytes(), settings));
        self.await_preview(ticket, line, started)
    }

    fn await_preview(&mut self, ticket: u64, line: &str, started: io::Result<Preview>) -> io::Result<()> {
        match started {
            Ok(preview) => self.preview = Some((ticket, preview)),
            Err(error) => self.reply(&Reply::Previewed { ticket, trace: not_previewed(line, &error) })?,
        }
        Ok(())
    }

    fn expand(&mut self, question: &expansion::Question) -> io::Result<()> {
        let answer = match self.shell.supposing(&self.what_if, |shell| shell.begin_expansion(question)) {
            Ok(fork) if pty::wait_for_either(&self.socket, fork.ready(), fork.deadline())? => {
                Default::default()
            }
            Ok(fork) => fork.into_expansion(),
            Err(error) => expansion::Answer::Problem(format!("Not expanded: {error}")),
        };
        self.reply(&Reply::Expanded(answer))
    }

    fn start(&mut self, setup: &[Setup], history: Vec<String>) -> io::Result<()> {
        let problems = setup.iter().filter_map(|setup| setup.apply(&mut self.shell).err()).collect();
        history.into_iter().for_each(|line| self.shell.state.history.add(line.into()));
        self.reply(&Reply::Started { context: self.context(), problems })
    }

    fn run(&mut self, line: &str) -> io::Result<ControlFlow<()>> {
        self.shell.forget_answers();
        let (modes, event) = (pty::Modes::save(), self.shell.state.history.next_number());
        let (directory, parameters) =
            (self.shell.state.directories.current.clone(), self.shell.state.parameter_digests());
        let ran = self.shell.run_typed(line.as_bytes(), Some(Budget::SCREEN));
        if ran.exited {
            self.shell.state.status = ran.status.into();
            return Ok(ControlFlow::Break(()));
        }
        // A killed editor cannot undo its raw mode, while `stty` is meant to last. Both calls fail
        // harmlessly after `exec <file`.
        if ran.status > SIGNALLED {
            let _ = modes.and_then(|modes| modes.restore());
        }
        let _ = pty::discard_unread_input();
        let last = self.shell.state.history.events().next_back();
        let recorded = last.filter(|(number, _)| *number >= event).map(|(_, line)| line.clone());
        let is_private =
            self.shell.state.history.entries().next_back().is_none_or(|it| it.standing != Standing::New);
        let moved = (directory != self.shell.state.directories.current).then(|| "directory".to_owned());
        let names = self.shell.state.changed_since(&parameters);
        let names =
            names.iter().filter(|name| !BOOKKEEPING.contains(&&***name)).map(|name| format!("${name}"));
        let changed = moved.into_iter().chain(names).collect();
        self.shell.before_prompt();
        let pushed = self.shell.state.editor_buffers.pop();
        self.reply(&Reply::Finished(Finished {
            pushed,
            status: ran.status,
            recorded,
            is_private,
            changed,
            trace: ran.trace.map(Box::new),
            context: self.context(),
        }))?;
        Ok(ControlFlow::Continue(()))
    }

    fn context(&self) -> Context {
        Context::of(&self.shell.state, self.defaults)
    }

    fn reply(&self, reply: &Reply) -> io::Result<()> {
        protocol::send(&mut &self.socket, reply)
    }
}

impl Context {
    pub(super) fn of(state: &State, defaults: Options) -> Self {
        // The shell sets MONITOR itself, when the first line runs.
        let is_changed = |&&option: &&Opt| option != Opt::Monitor && state.on(option) != defaults.on(option);
        let mut changed: Vec<_> = Opt::ALL.iter().filter(is_changed).collect();
        // Those that `emulate` resets change what code means, and so come first in a header that is too narrow.
        changed.sort_by_key(|option| option.reset() != Reset::Portable);
        Self {
            directory: with_tilde(&state.directories.current, &state.scalar("HOME").unwrap_or_default()),
            editing: Box::new(state.editor_settings()),
            options: changed.into_iter().map(|&option| spelling(option, state.on(option))).collect(),
        }
    }
}

pub(super) fn not_previewed(line: &str, error: &io::Error) -> Box<Trace> {
    let message = format!("the preview could not start: {error}").into();
    let error = Some(Failure { message, range: 0..line.len(), reason: None, missing: None });
    Box::new(Trace { line: line.into(), error, ..Trace::default() })
}

fn with_tilde(directory: &[u8], home: &[u8]) -> BString {
    match directory.strip_prefix(home) {
        Some(rest @ ([] | [b'/', ..])) if home.len() > 1 => [b"~", rest].concat().into(),
        _ => directory.into(),
    }
}

fn spelling(option: Opt, on: bool) -> String {
    let name = option.name().replace('_', "").to_lowercase();
    if on { name } else { format!("no{name}") }
}
