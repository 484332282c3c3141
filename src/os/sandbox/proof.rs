//! An isolation proves itself before its first use: a trial tries to reach a scratch file, listeners and a
//! process that were made for it.

use std::{
    cell::Cell,
    env,
    fs::{self, Permissions},
    io,
    net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream},
    os::unix::{
        fs::PermissionsExt,
        net::{UnixListener, UnixStream},
    },
    time::{Duration, Instant},
};

use nix::{
    sys::{
        signal::{Signal, kill},
        wait::{WaitStatus, waitpid},
    },
    unistd::pause,
};
use tempfile::TempDir;

use super::{Isolation, OrRefuse, RESOURCES, Refusal};
use crate::os::{
    descriptor,
    isolation::{self, Enforcement, Isolated},
    process::{self, Pid},
};

const PATIENCE: Duration = Duration::from_secs(30);
const FILE: &str = "file";
const SOCKET: &str = "socket";
const CONTENTS: &[u8] = b"untouched";
const MODE: u32 = 0o600;

thread_local! {
    /// Failures are not remembered, since their cause may pass.
    static PROVEN: Cell<Option<Isolation>> = const { Cell::new(None) };
}

/// The best isolation that holds on this system. Only the overlay serves one who `needs_changes` listed.
///
/// The process must have no other threads.
pub fn choose(needs_changes: bool) -> Result<Isolation, Refusal> {
    match PROVEN.get() {
        Some(isolation) if isolation == Isolation::Overlay || !needs_changes => return Ok(isolation),
        _ => {}
    }
    let Err(Refusal { reason, remedy }) = prove(Isolation::Overlay) else { return Ok(Isolation::Overlay) };
    Err(match prove(Isolation::ReadOnly) {
        Ok(()) if !needs_changes => return Ok(Isolation::ReadOnly),
        Ok(()) => Refusal {
            reason,
            remedy: format!(
                "`zstep explain --try` works here: it runs the line read-only, and lists no changes. {remedy}"
            ),
        },
        Err(second) if needs_changes || second.reason == reason => Refusal { reason, remedy },
        Err(second) => Refusal {
            reason: format!("{reason}; and for a read-only one, {}", second.reason),
            remedy: format!("{remedy} {}", second.remedy),
        },
    })
}

fn prove(isolation: Isolation) -> Result<(), Refusal> {
    in_fork(|| {
        let bait =
            Bait::lay().or_refuse("set up a test of the isolation", "Set TMPDIR to a writable directory.")?;
        let seen = in_fork(|| Ok(super::run(isolation, PATIENCE, &[], || bait.reach())?.side_channel.bytes));
        let fault = match (bait.first_reached(), seen?) {
            (Some(reached), _) => format!("it let a trial reach {reached}"),
            (None, seen) if seen == CONTENTS => return Ok(()),
            (None, _) => "a trial could not read a file".into(),
        };
        Err(Refusal {
            reason: format!("the isolation failed its test: {fault}"),
            remedy: "Look for a sandbox, emulator or security policy that changes what system calls do."
                .into(),
        })
    })?;
    PROVEN.set(Some(isolation));
    Ok(())
}

fn in_fork<T: serde::Serialize + serde::de::DeserializeOwned>(
    work: impl FnOnce() -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    let deadline = Instant::now() + PATIENCE;
    let answer = || postcard::to_stdvec(&work()).unwrap_or_default();
    let mut fork =
        Isolated::start(deadline, Enforcement::GateOnly, answer).or_refuse("start a process", RESOURCES)?;
    postcard::from_bytes(&fork.read_answer(deadline))
        .map_err(|_| io::Error::other("the test was killed, or took too long"))
        .or_refuse("test the isolation", "Look for a mount that does not answer.")?
}

/// Its files are in the current directory, where a socket's path cannot be too long.
struct Bait {
    _directory: TempDir,
    local: UnixListener,
    /// A system without loopback has none.
    network: Option<TcpListener>,
    /// Apart from the listener, which is closed in the trial.
    address: Option<SocketAddr>,
    child: Pid,
}

impl Bait {
    fn lay() -> io::Result<Self> {
        let create = |parent| tempfile::Builder::new().prefix("zstep-proof-").tempdir_in(parent);
        let directory = create(env::temp_dir())
            .or_else(|_| create("/tmp".into()))
            .or_else(|_| create("/dev/shm".into()))?;
        // The user's umask may leave it closed.
        fs::set_permissions(&directory, Permissions::from_mode(0o700))?;
        env::set_current_dir(&directory)?;
        fs::write(FILE, CONTENTS)?;
        let (local, network) =
            (UnixListener::bind(SOCKET)?, TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).ok());
        [FILE, SOCKET].iter().try_for_each(|name| fs::set_permissions(name, Permissions::from_mode(MODE)))?;
        local.set_nonblocking(true)?;
        network.iter().try_for_each(|listener| listener.set_nonblocking(true))?;
        let address = network.as_ref().map(TcpListener::local_addr).transpose()?;
        Ok(Self { _directory: directory, local, network, address, child: start_idler()? })
    }

    /// Runs in the trial. It sends back what the file held, which shows that it ran where the bait is.
    fn reach(&self) -> i32 {
        let seen = fs::read(FILE).unwrap_or_default();
        let _ = fs::write(FILE, "");
        let _ = fs::set_permissions(FILE, Permissions::from_mode(0o700));
        let _ = fs::remove_file(FILE);
        let _ = UnixStream::connect(SOCKET);
        let _ = self.address.map(TcpStream::connect);
        let _ = kill(self.child, Signal::SIGTERM);
        super::side_channel().is_none_or(|channel| descriptor::write_all(channel, &seen).is_err()).into()
    }

    fn first_reached(self) -> Option<&'static str> {
        // The first deadly signal decides how a process ends.
        let _ = kill(self.child, Signal::SIGKILL);
        let was_spared = matches!(waitpid(self.child, None), Ok(WaitStatus::Signaled(_, Signal::SIGKILL, _)));
        let is_intact = fs::read(FILE).is_ok_and(|contents| contents == CONTENTS)
            && fs::metadata(FILE).is_ok_and(|file| file.permissions().mode() & 0o777 == MODE);
        let was_called =
            self.local.accept().is_ok() || self.network.is_some_and(|listener| listener.accept().is_ok());
        let reached = [("a file", !is_intact), ("a socket", was_called), ("a process", !was_spared)];
        reached.into_iter().find_map(|(what, was_reached)| was_reached.then_some(what))
    }
}

fn start_idler() -> io::Result<Pid> {
    let parent = process::own_id();
    process::fork()?.map(Ok).unwrap_or_else(|| {
        isolation::bind_life(parent, Instant::now() + PATIENCE);
        loop {
            pause();
        }
    })
}
