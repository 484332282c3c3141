//! The interface's handle on a shell process. Threads do all its reading and writing, so no call blocks.

use std::{
    env,
    fs::File,
    io::{self, Read, Write},
    os::{fd::OwnedFd, unix::net::UnixStream},
    path::PathBuf,
    process::{Child, Command, ExitStatus},
    sync::mpsc::{self, Receiver, Sender},
    thread,
    time::Duration,
};

use super::{
    protocol::{self, Reply, Request},
    server,
};
use crate::{
    config,
    os::{
        platform,
        pty::{self, Size},
    },
};

/// The nearest common description of what the output pane understands.
const TERM: &str = "screen-256color";
/// How long exit hooks get when the debugger quits.
const FAREWELL: Duration = Duration::from_millis(500);
/// Decoding a trace recurses as deep as the shell did.
const READER_STACK: usize = 256 << 20;

pub enum News {
    Reply(Reply),
    Output(Vec<u8>),
    Ended(Option<ExitStatus>),
}

pub struct Session {
    requests: Sender<Request>,
    keys: Sender<Vec<u8>>,
    terminal: File,
    /// Disconnects when the process has ended.
    alive: Receiver<()>,
}

impl Session {
    /// Starts a shell process. `tell` is called from other threads, and may block to slow the output down.
    pub fn start(size: Size, tell: impl Fn(News) + Clone + Send + 'static) -> io::Result<Self> {
        let (socket, their_socket) = UnixStream::pair()?;
        let pty::Pty { controller, device } = pty::open(size)?;
        let child = spawn_shell(their_socket, device)?;
        read_replies(socket.try_clone()?, tell.clone())?;
        read_output(controller.try_clone()?, tell.clone())?;
        Ok(Self {
            requests: writer(socket, |socket, request| protocol::send(socket, &request))?,
            keys: writer(controller.try_clone()?, |terminal, keys: Vec<u8>| terminal.write_all(&keys))?,
            terminal: controller,
            alive: watch(child, tell)?,
        })
    }

    // Failures to reach the process are ignored: they mean that `News::Ended` is on its way.

    pub fn send(&self, request: Request) {
        let _ = self.requests.send(request);
    }

    pub fn type_in(&self, keys: Vec<u8>) {
        let _ = self.keys.send(keys);
    }

    pub fn resize(&self, size: Size) {
        let _ = pty::resize(&self.terminal, size);
    }

    /// Lets the shell run its exit hooks. A busy shell is hung up on when this process ends.
    pub fn close(&self) {
        self.send(Request::Quit);
        let _ = self.alive.recv_timeout(FAREWELL);
    }
}

fn spawn_shell(socket: UnixStream, terminal: OwnedFd) -> io::Result<Child> {
    Command::new(own_program()?)
        .arg(server::FLAG)
        .args(config::numbers::as_arguments())
        .env("TERM", TERM)
        .env_remove("COLUMNS")
        .env_remove("LINES")
        .stdin(OwnedFd::from(socket))
        .stdout(terminal.try_clone()?)
        .stderr(terminal)
        .spawn()
}

fn own_program() -> io::Result<PathBuf> {
    env::current_exe()
        .map(|path| platform::OWN_PROGRAM.filter(|_| !path.exists()).map_or(path, PathBuf::from))
}

fn read_replies(mut socket: UnixStream, tell: impl Fn(News) + Send + 'static) -> io::Result<()> {
    let read = move || {
        while let Ok(reply) = protocol::receive(&mut socket) {
            tell(News::Reply(reply));
        }
    };
    thread::Builder::new().stack_size(READER_STACK).spawn(read).map(drop)
}

fn read_output(mut terminal: File, tell: impl Fn(News) + Send + 'static) -> io::Result<()> {
    let mut buffer = [0; 4096];
    in_background(move || {
        loop {
            match terminal.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => return,
                Ok(length) => tell(News::Output(buffer[..length].to_vec())),
            }
        }
    })
}

fn writer<W: Send + 'static, T: Send + 'static>(
    mut target: W,
    write: fn(&mut W, T) -> io::Result<()>,
) -> io::Result<Sender<T>> {
    let (sender, messages) = mpsc::channel();
    in_background(move || drop(messages.into_iter().try_for_each(|message| write(&mut target, message))))?;
    Ok(sender)
}

/// The socket cannot show the end, because the shell's background jobs are forks that hold it open.
fn watch(mut child: Child, tell: impl Fn(News) + Send + 'static) -> io::Result<Receiver<()>> {
    let (running, alive) = mpsc::channel();
    in_background(move || {
        let status = child.wait().ok();
        drop(running);
        tell(News::Ended(status));
    })?;
    Ok(alive)
}

fn in_background(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().spawn(work).map(drop)
}
