//! `--rc`: the state that the user's installed zsh has after its startup files.

use std::{
    env,
    ffi::{OsStr, OsString},
    io::{self, PipeReader, Read},
    os::{
        fd::{AsFd, AsRawFd},
        unix::ffi::OsStrExt,
    },
    path::Path,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use bstr::ByteSlice;

use super::{Owner, Snapshot, script};
use crate::{
    explain::display,
    limits,
    os::{
        descriptor,
        detached::Detached,
        files, process, pty,
        signals::{self, Disposition},
        terminal,
    },
};

/// Set for the startup files, in case they start `zstep --rc` themselves.
const GUARD: &str = "__zstep_rc";
/// How often to look whether zsh has ended. Its pipes cannot tell, as a daemon may have inherited them.
const TICK: Duration = Duration::from_millis(20);
/// After this long, the user is told what zstep waits for.
const SLOW: Duration = Duration::from_secs(2);
const MOST_OUTPUT: usize = 64 << 10;
const MOST_QUOTED: usize = 200;

pub fn read(patience: Duration) -> Result<Snapshot, String> {
    if env::var_os(GUARD).is_some() {
        return Err("--rc cannot be used in a startup file".into());
    }
    let program = program();
    let mut zsh = Zsh::start(&program, patience).map_err(|error| not_started(&program, &error))?;
    let mut snapshot = zsh.snapshot().ok_or_else(|| zsh.failure(patience))?;
    snapshot.history_file = snapshot.scalar("HISTFILE").and_then(history_in).unwrap_or_default().into();
    zsh.take_output();
    zsh.process.spare_its_children();
    snapshot.printed = zsh.printed().next();
    Ok(snapshot)
}

/// The login shell if that is a zsh, since it need not be the first one on the path.
fn program() -> OsString {
    let is_zsh = |path: &OsString| {
        Path::new(path).file_name().is_some_and(|name| name.as_bytes().starts_with(b"zsh"))
            && files::is_executable_file(path.as_bytes())
    };
    env::var_os("SHELL").filter(is_zsh).unwrap_or_else(|| "zsh".into())
}

fn not_started(program: &OsStr, error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => {
            "--rc needs zsh, and there is none in $SHELL or $PATH; --source FILE runs a file without it"
                .into()
        }
        _ => format!("--rc: cannot start {}: {}", program.display(), descriptor::describe(error)),
    }
}

fn history_in(path: &[u8]) -> Option<Vec<u8>> {
    files::stat(path).ok().filter(|found| found.is_file())?;
    descriptor::read_file(path, limits::BYTES.most()).ok()
}

/// An interactive zsh without a terminal, so that a question in a startup file meets the end of its input.
struct Zsh {
    process: Detached,
    state: PipeReader,
    /// None once it is closed.
    output: Option<PipeReader>,
    printed: Vec<u8>,
    deadline: Instant,
    notice_due: Option<Instant>,
}

impl Zsh {
    fn start(program: &OsStr, patience: Duration) -> io::Result<Self> {
        let ((state, sink), (output, printer)) = (io::pipe()?, io::pipe()?);
        let sink = terminal::set_aside(sink)?;
        let mut command = Command::new(program);
        command.args(["-i", "-c", &script::for_startup_files(sink.as_raw_fd())]).env(GUARD, "1");
        command.stdin(Stdio::null()).stdout(printer.try_clone()?).stderr(printer);
        let process = Detached::start(command, sink)?;
        Ok(Self {
            process,
            state,
            output: Some(output),
            printed: Vec::new(),
            deadline: Instant::now() + patience,
            notice_due: descriptor::is_terminal(2).then(|| Instant::now() + SLOW),
        })
    }

    /// Ctrl-C does not reach a process without a terminal, so it is passed on.
    fn snapshot(&mut self) -> Option<Snapshot> {
        signals::set(signals::SIGINT, Disposition::Catch);
        let snapshot = Snapshot::read(&mut *self, Owner::StartupFiles);
        signals::set(signals::SIGINT, Disposition::Default);
        if signals::is_pending(signals::SIGINT) {
            self.process.kill();
            let _ = signals::send(process::own_id(), signals::SIGINT);
        }
        snapshot.ok()
    }

    /// Takes what is waiting, and keeps the start of it all.
    fn take_output(&mut self) {
        let mut buffer = vec![0; MOST_OUTPUT];
        let is_ready =
            |output: &&mut PipeReader| pty::wait_for_either(&**output, None, Instant::now()).unwrap_or(false);
        match self.output.as_mut().filter(is_ready).map(|output| output.read(&mut buffer)) {
            Some(Ok(0)) => self.output = None,
            Some(Ok(length)) => {
                self.printed.extend(buffer[..length].iter().take(MOST_OUTPUT - self.printed.len()))
            }
            Some(Err(_)) | None => {}
        }
    }

    fn printed(&self) -> impl DoubleEndedIterator<Item = String> {
        let lines = self.printed.lines().map(ByteSlice::trim).filter(|line| !line.is_empty());
        lines.map(|line| display::plain(&line[..line.len().min(MOST_QUOTED)]))
    }

    fn failure(&mut self, patience: Duration) -> String {
        self.take_output();
        let problem = match Instant::now() >= self.deadline {
            true => format!(
                "your startup files did not finish in {} s. They may be waiting for a terminal, which they do not \
                 have here; --rc-timeout SECONDS waits longer",
                patience.as_secs()
            ),
            false => {
                "zsh ended in your startup files, probably at an `exit` or `exec`. They have no terminal \
                      here, so `[[ -t 0 ]] && exec …` skips such a line"
                    .into()
            }
        };
        let last = self.printed().next_back().map(|line| format!("\nThey printed: {line}"));
        format!("--rc: {problem}.{}", last.unwrap_or_default())
    }
}

impl Read for Zsh {
    /// Reads the state, which ends when zsh does or at the deadline.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while Instant::now() < self.deadline && !signals::is_pending(signals::SIGINT) {
            let has_ended = self.process.has_ended();
            let output = self.output.as_ref().map(AsFd::as_fd);
            if pty::wait_for_either(&self.state, output, Instant::now() + TICK)? {
                return self.state.read(buffer);
            }
            if has_ended {
                break;
            }
            if self.notice_due.take_if(|due| *due <= Instant::now()).is_some() {
                let _ =
                    descriptor::write_all(2, b"zstep: waiting for your startup files; Ctrl-C stops them\n");
            }
            self.take_output();
        }
        Ok(0)
    }
}
