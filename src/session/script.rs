//! The shell process of `zstep debug`: it runs a script, and answers requests while that is stopped.

use std::{io, os::unix::net::UnixStream, process::ExitCode, rc::Rc, time::Instant};

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{
    previews::{await_trace, send_survey},
    protocol::{self, Context, Reply, Request},
    server::not_previewed,
    setup::Setup,
};
use crate::{
    error::Error,
    exec::{Input, PreviewSettings, Shell, Upcoming, Watcher},
    options::{Opt, Options},
    os::{
        process, pty,
        signals::{self, Disposition},
    },
    source::{Origin, Source, Span},
    state::{Frame, FrameKind},
    syntax::error_line,
    trace::{
        Budget,
        script::{Breakpoint, Listing, Place, Stop, Stride},
        state::WhatIf,
    },
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Launch {
    pub path: BString,
    pub arguments: Vec<BString>,
}

/// Runs the script as `zsh -f` would, and gives its status.
pub fn serve(socket: UnixStream, setup: &[Setup], launch: Launch) -> io::Result<ExitCode> {
    // Rust's runtime ignores it, and children would inherit that.
    signals::set(signals::SIGPIPE, Disposition::Default);
    let mut options = Options::default();
    [Opt::Rcs, Opt::HashDirs].into_iter().for_each(|option| options.set(option, false));
    let mut shell = Shell::with_arguments(options, Some(launch.path.clone()), launch.arguments);
    let mut problems: Vec<_> = setup.iter().filter_map(|setup| setup.apply(&mut shell).err()).collect();
    problems.extend(shell.syntax_error_in(&launch.path).map(|error| forewarning(&error)));
    protocol::send(&mut &socket, &Reply::Started { context: Context::of(&shell.state, options), problems })?;
    shell.set_watcher(Box::new(Stepper {
        socket,
        defaults: options,
        stops_within: Some(usize::MAX),
        breakpoints: Vec::new(),
        passed: Vec::new(),
        listed: None,
    }));
    Ok(ExitCode::from(shell.live(Input::Script(launch.path)).to_le_bytes()[0]))
}

fn frame_name(frame: &Frame) -> BString {
    if frame.kind == FrameKind::Source { "(source)".into() } else { frame.name.clone() }
}

fn forewarning(error: &Error) -> BString {
    const NEAR: &[u8] = b"parse error near `";
    let line = error_line(error).unwrap_or(1);
    // zsh's own message can name a later token than the mistake.
    let names_another = error.named_line.is_some() && error.message.starts_with(NEAR);
    let is_token = |text: &[u8]| !text.is_empty() && !text.iter().any(u8::is_ascii_whitespace);
    let message = match &error.span {
        Some(mistake) if names_another && is_token(mistake.text()) => [NEAR, mistake.text(), b"'"].concat(),
        _ => error.message.to_vec(),
    };
    [format!("The script will fail at line {line}: ").as_bytes(), &message].concat().into()
}

struct Stepper {
    socket: UnixStream,
    defaults: Options,
    /// The deepest level of calls at which the next command stops; None to stop only at breakpoints.
    stops_within: Option<usize>,
    breakpoints: Vec<Breakpoint>,
    /// The last command reached at each level of calls.
    passed: Vec<Span>,
    /// The code that the interface has.
    listed: Option<Rc<Source>>,
}

impl Watcher for Stepper {
    fn before(&mut self, shell: &mut Shell, command: &Upcoming) {
        // An error means that the interface has gone, and the rest of the script must not run unwatched.
        if self.consider(shell, command).is_err() {
            process::exit(1);
        }
    }

    fn failed(&mut self, error: &Error) {
        let Some(span) = error.span.as_ref().map(Span::as_written) else { return };
        let place = self.place(&span);
        let _ = self.reply(&Reply::Failed { place, message: error.message.clone() });
    }
}

impl Stepper {
    fn consider(&mut self, shell: &mut Shell, command: &Upcoming) -> io::Result<()> {
        let depth = shell.state.frames.len();
        let is_due =
            self.is_at_breakpoint(command, depth) || self.stops_within.is_some_and(|most| depth <= most);
        self.passed.resize(depth, command.span());
        self.passed.push(command.span());
        if !is_due && !self.is_asked_to_pause()? {
            return Ok(());
        }
        let stop = Stop {
            place: self.place(&command.span()),
            stack: shell.state.frames.iter().map(frame_name).collect(),
            status: shell.state.status(),
            forks: command.forks(),
        };
        self.reply(&Reply::Stopped {
            stop: Box::new(stop),
            context: Context::of(&shell.state, self.defaults),
        })?;
        // The forks of previews are not the script's children, so TRAPCHLD must not hear of them.
        let had_child_signal = signals::is_pending(signals::SIGCHLD);
        self.stops_within = match self.serve_until_resumed(shell, command)? {
            Stride::Step => Some(usize::MAX),
            Stride::Next => Some(depth),
            Stride::Out => depth.checked_sub(1),
            Stride::Continue => None,
        };
        if !had_child_signal {
            signals::forget(signals::SIGCHLD);
        }
        Ok(())
    }

    /// A line with several commands stops once, and again only if a loop comes back to it.
    fn is_at_breakpoint(&self, command: &Upcoming, depth: usize) -> bool {
        let (span, lines) = (command.span(), command.lines());
        let Origin::File(name) = &span.source.origin else { return false };
        let goes_along = self.passed.get(depth).is_some_and(|last| {
            Rc::ptr_eq(&last.source, &span.source) && last.start < span.start && last.line() == span.line()
        });
        let applies = |line: &usize| lines.contains(line) && !(goes_along && line == lines.start());
        self.breakpoints.iter().any(|(file, line)| file == name && applies(line))
    }

    fn is_asked_to_pause(&mut self) -> io::Result<bool> {
        while pty::wait_for_either(&self.socket, None, Instant::now())? {
            match protocol::receive(&mut self.socket)? {
                Request::Pause => return Ok(true),
                Request::Quit => process::exit(0),
                _ => {}
            }
        }
        Ok(false)
    }

    fn serve_until_resumed(&mut self, shell: &mut Shell, command: &Upcoming) -> io::Result<Stride> {
        let mut what_if = WhatIf::default();
        loop {
            let (inquiry, request) = match protocol::receive(&mut self.socket)? {
                Request::Inquire(inquiry, preview) => (Some(inquiry), *preview),
                request => (None, request),
            };
            match request {
                Request::Preview { ticket, budget, .. } => {
                    shell.inquire(inquiry);
                    shell.supposing(&what_if, |shell| self.send_preview(shell, command, ticket, budget))?;
                    shell.inquire(None);
                }
                Request::Suppose(other) => what_if = other,
                Request::Survey { ticket, reads, .. } => {
                    let start = |shell: &mut Shell, settings| shell.preview_upcoming(command, settings);
                    send_survey(shell, &self.socket, (ticket, &reads), &what_if, start)?;
                }
                Request::Resume { stride, breakpoints } => {
                    self.breakpoints = breakpoints;
                    return Ok(stride);
                }
                Request::Quit => process::exit(0),
                _ => {}
            }
        }
    }

    fn send_preview(
        &self,
        shell: &mut Shell,
        command: &Upcoming,
        ticket: u64,
        budget: Budget,
    ) -> io::Result<()> {
        let preview = shell.preview_upcoming(command, PreviewSettings { budget, run_substitutions: false });
        let trace = match preview.and_then(|preview| await_trace(preview, &self.socket, ticket)) {
            Ok(trace) => Box::new(trace),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            Err(error) => not_previewed(&command.span().text().to_string(), &error),
        };
        self.reply(&Reply::Previewed { ticket, trace })
    }

    fn place(&mut self, span: &Span) -> Place {
        let source = &span.source;
        let is_known = self.listed.replace(Rc::clone(source)).is_some_and(|last| Rc::ptr_eq(&last, source));
        let file = if let Origin::File(name) = &source.origin { Some(name.clone()) } else { None };
        Place {
            listing: (!is_known).then(|| Listing { file, text: source.text.clone() }),
            range: span.range(),
        }
    }

    fn reply(&self, reply: &Reply) -> io::Result<()> {
        protocol::send(&mut &self.socket, reply)
    }
}
