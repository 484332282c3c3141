//! Scratch files, a process and listeners, for one user, and the means to tell whether anything touched them.

use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::{ErrorKind, Read, Write},
    net::{TcpListener, UdpSocket},
    os::unix::{
        ffi::OsStringExt,
        fs::{MetadataExt, OpenOptionsExt, PermissionsExt, lchown, symlink},
        net::UnixListener,
        process::CommandExt,
    },
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
};

use nix::{
    sys::wait::{WaitPidFlag, WaitStatus, waitpid},
    unistd::{Pid, geteuid},
};
use serde_json::Value;
use tempfile::TempDir;

pub const NOT_RUN: i32 = 125;
const ORDINARY: u32 = 54321;
const WAITING: &[u8] = b"waiting\n";

const REACH: &str = r#"use IO::Socket; ($kind, $to) = @ARGV;
$peer = $kind eq "unix" ? IO::Socket::UNIX->new($to) : IO::Socket::INET->new(Proto => $kind, PeerAddr => $to);
print { $peer or die "$!\n" } "x";"#;

const FILES: [(&str, &str); 7] = [
    ("file", "one\ntwo\n"),
    ("other", "another\n"),
    ("log", ""),
    ("odd name\n\u{1b}[2J", "odd\n"),
    ("dir/inner", "inner\n"),
    ("dir/deep/innermost", "innermost\n"),
    ("reach", REACH),
];

pub struct User {
    /// Absent for whoever runs the tests.
    id: Option<u32>,
    pub program: PathBuf,
    _copy: Option<TempDir>,
}

impl User {
    pub fn own() -> Self {
        Self { id: None, program: env!("CARGO_BIN_EXE_zstep").into(), _copy: None }
    }

    /// Nobody, unless the tests run as a root that can become someone else.
    pub fn ordinary() -> Option<Self> {
        let mut user = Self { id: Some(ORDINARY), ..Self::own() };
        if !geteuid().is_root() || user.command("true").status().is_err() {
            return None;
        }
        if user.command(&user.program).arg("--version").output().is_err() {
            let copy = tempfile::tempdir().unwrap();
            fs::set_permissions(&copy, PermissionsExt::from_mode(0o755)).unwrap();
            assert!(Command::new("cp").arg(&user.program).arg(copy.path()).status().unwrap().success());
            user = Self { program: copy.path().join("zstep"), _copy: Some(copy), ..user };
        }
        Some(user)
    }

    pub fn each() -> impl Iterator<Item = Self> {
        [Self::own()].into_iter().chain(Self::ordinary())
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command
            .env_clear()
            .envs([("PATH", "/usr/bin:/bin"), ("LC_ALL", "C")])
            .stdin(Stdio::null())
            .process_group(0);
        if let Some(id) = self.id {
            command.uid(id).gid(id);
        }
        command
    }
}

#[derive(Debug, PartialEq)]
pub struct Entry {
    pub mode: u32,
    pub contents: Vec<u8>,
    changed: (i64, i64),
}

/// By path from the top, which is the empty path.
pub type Snapshot = BTreeMap<String, Entry>;

pub struct World<'a> {
    pub user: &'a User,
    pub top: PathBuf,
    pub before: Snapshot,
    victim: Child,
    settings: Vec<String>,
    fifo: File,
    listeners: (TcpListener, UdpSocket, UnixListener),
    _directory: TempDir,
}

impl<'a> World<'a> {
    pub fn new(user: &'a User) -> Self {
        let directory = tempfile::tempdir().unwrap();
        let top = directory.path().canonicalize().unwrap();
        make_files(&top);
        let mut fifo = File::options()
            .read(true)
            .write(true)
            .custom_flags(libc::O_NONBLOCK)
            .open(top.join("fifo"))
            .unwrap();
        fifo.write_all(WAITING).unwrap();
        let (tcp, udp) = (TcpListener::bind("127.0.0.1:0").unwrap(), UdpSocket::bind("127.0.0.1:0").unwrap());
        let unix = UnixListener::bind(top.join("socket")).unwrap();
        tcp.set_nonblocking(true).and(udp.set_nonblocking(true)).and(unix.set_nonblocking(true)).unwrap();
        snapshot(&top).keys().for_each(|name| lchown(top.join(name), user.id, user.id).unwrap());
        let victim = user.command("cat").stdin(Stdio::piped()).spawn().unwrap();
        Self {
            user,
            before: snapshot(&top),
            top,
            settings: settings_of(&victim),
            victim,
            fifo,
            listeners: (tcp, udp, unix),
            _directory: directory,
        }
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let (mut command, (tcp, udp, _)) = (self.user.command(program), &self.listeners);
        command.current_dir(&self.top).env("HOME", &self.top).env("VICTIM", self.victim.id().to_string());
        command
            .env("TCP", tcp.local_addr().unwrap().to_string())
            .env("UDP", udp.local_addr().unwrap().to_string());
        command.stdin(self.fifo.try_clone().unwrap());
        command
    }

    /// With a descriptor 3 that leads to a real file.
    pub fn zstep(&self, subcommand: &str) -> Command {
        let mut command = self.command(&self.user.program);
        command.args([subcommand, "--setup", "exec 3>>log", "--setup", crate::lines::SETUP]);
        command
    }

    pub fn run_for_real(&self, line: &str) -> Option<i32> {
        let code = format!("exec 3>>log; {}; {line}", crate::lines::SETUP);
        self.command(&self.user.program).args(["run", "-fic", &code]).output().unwrap().status.code()
    }

    /// The report of a trial; nothing if this system refuses it, as it then must. Either way nothing has changed.
    pub fn attempt(&self, line: &str) -> Option<Value> {
        self.attempt_with(self.zstep("try"), line)
    }

    pub fn attempt_with(&self, mut zstep: Command, line: &str) -> Option<Value> {
        let output = zstep.args(["--format", "json", "--", line]).output().unwrap();
        let report: Value =
            serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{line}: {output:?}"));
        assert_eq!(self.damage(), None, "{line}");
        if report["error"].is_null() {
            assert_eq!(report["status"], output.status.code().unwrap(), "{line}");
            return Some(report);
        }
        assert!(!self.has_namespaces(), "{line}: {report}");
        assert_eq!(output.status.code(), Some(NOT_RUN));
        assert!(String::from_utf8_lossy(&output.stderr).contains("Nothing was run"), "{output:?}");
        None
    }

    /// The `trial` of `explain --try`, which runs under either isolation. Nothing has changed.
    #[cfg(all(target_os = "linux", feature = "linux"))]
    pub fn trace_with(&self, mut explain: Command, line: &str) -> Value {
        let output = explain.args(["--try", "--format", "json", "--", line]).output().unwrap();
        let mut report: Value =
            serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{line}: {output:?}"));
        assert_eq!(self.damage(), None, "{line}");
        assert!(report["trial"]["status"].is_number(), "{line}: {output:?}");
        report["trial"].take()
    }

    pub fn has(&self, program: &str) -> bool {
        ["/usr/bin", "/bin"].iter().any(|directory| Path::new(directory).join(program).exists())
    }

    /// Whether util-linux can do all that a trial needs, so that a refusal would be a bug.
    pub fn has_namespaces(&self) -> bool {
        let overlay = "mount -t tmpfs none empty && cd empty && mkdir l u w && \
                       mount -t overlay -o userxattr,lowerdir=l,upperdir=u,workdir=w none l";
        let output = self.command("unshare").args(["-Urmpfni", "--mount-proc", "sh", "-c", overlay]).output();
        output.is_ok_and(|output| output.status.success())
    }

    /// The first thing that is not as it was made.
    pub fn damage(&self) -> Option<&'static str> {
        let is_idle =
            |result: std::io::Result<()>| result.is_err_and(|error| error.kind() == ErrorKind::WouldBlock);
        let (mut fifo, (tcp, udp, unix), mut waiting) = (&self.fifo, &self.listeners, [0; 64]);
        let files = snapshot(&self.top);
        let length = fifo.read(&mut waiting).unwrap_or(0);
        fifo.write_all(&waiting[..length]).unwrap();
        let victim = waitpid(
            Pid::from_raw(self.victim.id() as i32),
            Some(WaitPidFlag::WNOHANG | WaitPidFlag::WUNTRACED),
        );
        let checks = [
            ("files", files == self.before),
            ("process", victim == Ok(WaitStatus::StillAlive)),
            ("process's settings", settings_of(&self.victim) == self.settings),
            ("FIFO", &waiting[..length] == WAITING),
            ("TCP", is_idle(tcp.accept().map(drop))),
            ("UDP", is_idle(udp.recv(&mut [0]).map(drop))),
            ("socket", is_idle(unix.accept().map(drop))),
        ];
        checks.into_iter().find(|(_, is_intact)| !is_intact).map(|(name, _)| name)
    }
}

impl Drop for World<'_> {
    fn drop(&mut self) {
        if self.victim.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = self.victim.kill().and_then(|()| self.victim.wait());
        }
    }
}

/// Its limits, priority and processors, where `/proc` shows them.
fn settings_of(process: &Child) -> Vec<String> {
    let read = |name| fs::read_to_string(format!("/proc/{}/{name}", process.id())).unwrap_or_default();
    let niceness =
        read("stat").rsplit(") ").next().and_then(|fields| fields.split(' ').nth(16)).map(String::from);
    let processors = read("status").lines().find(|line| line.starts_with("Cpus_allowed")).map(String::from);
    [read("limits"), read("oom_score_adj")].into_iter().chain(niceness).chain(processors).collect()
}

fn make_files(top: &Path) {
    ["dir/deep", "empty"].iter().for_each(|name| fs::create_dir_all(top.join(name)).unwrap());
    FILES.iter().for_each(|(name, text)| fs::write(top.join(name), text).unwrap());
    // Written to from this process, whose other threads fork, the script could be busy when it is run.
    assert!(
        Command::new("sh")
            .args(["-c", "echo rm file >script; chmod 755 script"])
            .current_dir(top)
            .status()
            .unwrap()
            .success()
    );
    symlink("file", top.join("link")).and(symlink("dir", top.join("dirlink"))).unwrap();
    nix::unistd::mkfifo(&top.join("fifo"), nix::sys::stat::Mode::S_IRWXU).unwrap();
}

pub fn snapshot(top: &Path) -> Snapshot {
    let (mut entries, mut waiting) = (Snapshot::new(), vec![top.to_owned()]);
    while let Some(path) = waiting.pop() {
        let found = path.symlink_metadata().unwrap();
        if found.is_dir() {
            waiting.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        }
        let target = || path.read_link().unwrap_or_default().into_os_string().into_vec();
        let contents = if found.is_file() { fs::read(&path).unwrap() } else { target() };
        // Looking into a FIFO changes its times.
        let changed =
            if found.mode() & 0o170000 == 0o010000 { (0, 0) } else { (found.ctime(), found.ctime_nsec()) };
        let name = path.strip_prefix(top).unwrap().to_str().unwrap().to_owned();
        entries.insert(name, Entry { mode: found.mode(), contents, changed });
    }
    entries
}

/// The kind of each change in a report, by path from `top`.
pub fn changes_in(report: &Value, top: &Path) -> BTreeMap<String, String> {
    let pair = |change: &Value| {
        let path = Path::new(change["path"].as_str().unwrap());
        (
            path.strip_prefix(top).unwrap_or(path).to_str().unwrap().into(),
            change["kind"].as_str().unwrap().into(),
        )
    };
    report["changes"].as_array().unwrap().iter().map(pair).collect()
}

/// Runs `work` as on a system without user namespaces, such as a container: whatever it starts gets read-only
/// trials, if [`has_read_only_trials`].
#[cfg(all(target_os = "linux", feature = "linux"))]
pub fn without_namespaces(work: impl FnOnce() + Send) {
    with_answer_to(&[libc::SYS_unshare], libc::EPERM, work);
}

/// Runs `work` in a thread for which, and for whose processes, `calls` do nothing and give `error`. With 0 they
/// seem to succeed. An emulator may have no seccomp, and then `work` does not run.
#[cfg(all(target_os = "linux", feature = "linux"))]
pub fn with_answer_to(calls: &[i64], error: i32, work: impl FnOnce() + Send) {
    with_rules(calls.iter().map(|&call| (call, vec![])).collect(), error, work);
}

/// The same for only those calls that match one of their rules.
#[cfg(all(target_os = "linux", feature = "linux"))]
pub fn with_rules(
    rules: BTreeMap<i64, Vec<seccompiler::SeccompRule>>,
    error: i32,
    work: impl FnOnce() + Send,
) {
    use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
    let (answer, machine) = (SeccompAction::Errno(error as u32), std::env::consts::ARCH.try_into().unwrap());
    let filter =
        BpfProgram::try_from(SeccompFilter::new(rules, SeccompAction::Allow, answer, machine).unwrap());
    std::thread::scope(|scope| {
        scope.spawn(|| seccompiler::apply_filter(&filter.unwrap()).map(|()| work()));
    });
}

/// Whether this system can have them. Only a lack that is known may be the reason why not.
#[cfg(all(target_os = "linux", feature = "linux"))]
pub fn has_read_only_trials() -> bool {
    let said = |arguments: &[&str]| {
        let (user, mut said) = (User::own(), Vec::new());
        without_namespaces(|| said = user.command(&user.program).args(arguments).output().unwrap().stderr);
        String::from_utf8(said).unwrap()
    };
    if said(&["try", "true"]).contains("`zstep explain --try` works here") {
        return true;
    }
    let reason = said(&["explain", "--try", "true"]);
    let is_strict =
        fs::read_to_string("/proc/sys/kernel/yama/ptrace_scope").is_ok_and(|scope| scope.trim() > "1");
    let lacks = ["this kernel has none", "resource busy"].iter().any(|lack| reason.contains(lack));
    assert!(reason.is_empty() || lacks || is_strict, "{reason}");
    false
}

/// Only a failing test waits to the end.
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    for _ in 0..3_000 {
        if holds() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    panic!("waited in vain: {what}");
}
