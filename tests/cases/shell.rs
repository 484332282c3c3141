//! Running one script in zsh or zstep, in surroundings that are the same on every machine.

use std::{
    fmt, fs,
    io::{self, Read, Write},
    os::unix::process::{CommandExt, ExitStatusExt},
    path::Path,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::{Duration, Instant},
};

use nix::{
    sys::{
        signal::{self, SigHandler, Signal},
        stat::{self, Mode},
    },
    unistd::{self, Pid},
};

const TIMEOUT: Duration = Duration::from_secs(30);
/// How long a process that outlives the shell may go on writing to its output.
const GRACE: Duration = Duration::from_secs(2);
const ENVIRONMENT: [(&str, &str); 4] =
    [("LC_ALL", "C.UTF-8"), ("PATH", "/usr/bin:/bin"), ("TERM", "dumb"), ("TZ", "UTC")];

pub struct Shell {
    name: &'static str,
    program: String,
    arguments: &'static [&'static str],
}

pub struct Outcome {
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    /// Death by a signal counts as 128 plus its number.
    pub status: Result<i32, &'static str>,
    pub scratch: String,
}

impl Shell {
    pub fn zstep() -> Self {
        Self { name: "zstep", program: env!("CARGO_BIN_EXE_zstep").into(), arguments: &["run"] }
    }

    /// None unless version 5.9 is installed.
    pub fn zsh() -> Option<Self> {
        let output = Command::new("zsh").args(["-fc", "[[ $ZSH_VERSION = 5.9 ]] && print -rn =zsh"]).output();
        let program = String::from_utf8(output.ok()?.stdout).ok().filter(|path| !path.is_empty())?;
        Some(Self { name: "zsh", program, arguments: &[] })
    }

    pub fn run(&self, script: &str, interactive: bool) -> Outcome {
        // The inner directory has a fixed name and no siblings, for cases that look at `$PWD:t` or `..`.
        let outer = tempfile::Builder::new().prefix("zstep").tempdir().unwrap();
        let scratch = outer.path().canonicalize().unwrap().join("scratch");
        fs::create_dir(&scratch).unwrap();
        let mut child = self.command(&scratch, interactive).spawn().unwrap();
        let (mut input, script) = (child.stdin.take().unwrap(), script.to_owned());
        thread::spawn(move || input.write_all(script.as_bytes()));
        let streams = [collect(child.stdout.take().unwrap()), collect(child.stderr.take().unwrap())];
        let status = wait(&mut child);
        let deadline = Instant::now() + GRACE;
        let [stdout, stderr] = streams.map(|chunks| {
            let next = || chunks.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok();
            std::iter::from_fn(next).take_while(|_| Instant::now() < deadline + GRACE).flatten().collect()
        });
        // The group is usually empty by now.
        signal::killpg(Pid::from_raw(child.id() as i32), Signal::SIGKILL).ok();
        child.wait().unwrap();
        Outcome { stdout, stderr, status, scratch: scratch.display().to_string() }
    }

    fn command(&self, scratch: &Path, interactive: bool) -> Command {
        let mut command = Command::new(&self.program);
        command.arg0(self.name).args(self.arguments).current_dir(scratch);
        command.env_clear().envs(ENVIRONMENT).env("HOME", scratch);
        if interactive {
            command.args(["+o", "promptsp", "+o", "promptcr", "-fis"]).envs([("PS1", ""), ("PS2", "")]);
        } else {
            command.arg("-fs");
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        isolate(&mut command);
        command
    }
}

impl fmt::Display for Shell {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name)
    }
}

/// Gives the shell a session without a terminal, a known umask, no ignored signals, and none of the
/// descriptors that the tests inherited, which would change the numbers that `{fd}>` hands out.
#[expect(unsafe_code, reason = "the standard library cannot start a session")]
fn isolate(command: &mut Command) {
    let prepare = || -> io::Result<()> {
        unistd::setsid()?;
        stat::umask(Mode::from_bits_truncate(0o022));
        for signal in Signal::iterator() {
            // SAFETY: the default action runs no handler. It fails only for SIGKILL and SIGSTOP.
            unsafe { signal::signal(signal, SigHandler::SigDfl) }.ok();
        }
        for descriptor in 3..1024 {
            // SAFETY: this only sets a flag, and fails harmlessly where the descriptor is not open.
            unsafe { libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC) };
        }
        Ok(())
    };
    // SAFETY: `prepare` makes only async-signal-safe calls and does not allocate.
    unsafe { command.pre_exec(prepare) };
}

fn collect(stream: impl Read + Send + 'static) -> Receiver<Vec<u8>> {
    const MOST_BYTES: u64 = 1 << 20;
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let (mut stream, mut buffer) = (stream.take(MOST_BYTES), [0; 8192]);
        while let Ok(length @ 1..) = stream.read(&mut buffer)
            && sender.send(buffer[..length].to_vec()).is_ok()
        {}
    });
    receiver
}

fn wait(child: &mut Child) -> Result<i32, &'static str> {
    let deadline = Instant::now() + TIMEOUT;
    while Instant::now() < deadline {
        if let Some(status) = child.try_wait().unwrap() {
            return status.code().or(status.signal().map(|signal| 128 + signal)).ok_or("no status");
        }
        thread::sleep(Duration::from_millis(2));
    }
    Err("timed out")
}
