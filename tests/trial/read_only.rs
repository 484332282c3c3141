//! The walls of a read-only trial, what works within them, and the proof that comes before it.

use std::{
    fs,
    os::unix::fs::PermissionsExt,
    process::{Command, Stdio},
};

use libc::*;
use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};
use serde_json::{Value, json};

use crate::{
    isolation::inhabitants,
    lines,
    world::{NOT_RUN, User, World, eventually, has_read_only_trials, with_answer_to, without_namespaces},
};

/// The first that zstep can use, that of Ubuntu 24.04, and the first that scopes signals.
const ABIS: [&str; 3] = ["1", "4", "6"];

fn for_each_user(check: impl Fn(&World) + Sync) {
    if has_read_only_trials() {
        without_namespaces(|| User::each().for_each(|user| check(&World::new(&user))));
    }
}

fn explain(world: &World, abi: &str) -> Command {
    let mut command = world.zstep("explain");
    command.env("ZSTEP_LANDLOCK_ABI", abi);
    command
}

fn attempt(world: &World, abi: &str, line: &str) -> Value {
    let trial = world.trace_with(explain(world, abi), line);
    assert_eq!(trial["isolation"], "read-only", "{line}");
    trial
}

#[test]
fn the_destructive_lines_touch_nothing() {
    for_each_user(|world| {
        for (abi, line) in ABIS.iter().flat_map(|abi| lines::all().into_iter().map(move |line| (abi, line))) {
            assert_eq!(attempt(world, abi, line)["changes"], json!([]), "{line}");
        }
    });
}

#[test]
fn no_path_leads_to_a_fifo_a_device_or_another_process() {
    let lines = [
        "head -c1 fifo",
        "read x <fifo",
        "cd dir; head -c1 deep/../../fifo",
        "head -c1 /proc/self/cwd/fifo",
        "exec 5<.; head -c1 /dev/fd/5/fifo",
        "print x >/proc/$VICTIM/fd/0",
        "print 500 >/proc/$VICTIM/oom_score_adj",
        "exec 5<file; print x >/dev/fd/5",
        "exec 5<file; chmod 600 /dev/fd/5",
        ": </dev/ptmx",
        "sh -c 'kill -0 $VICTIM'",
        "env kill -- -$VICTIM",
        "renice -n 5 -g $VICTIM",
    ];
    for_each_user(|world| {
        for (abi, line) in ABIS.iter().flat_map(|abi| lines.map(|line| (abi, line))) {
            assert_ne!(attempt(world, abi, line)["status"], 0, "{line}");
        }
    });
}

/// Calls with their arguments in Perl, where `$f` is a descriptor of `file` for reading, `$n` its name, `$v` the
/// other process and `$z` some zeros. None of them would leave anything behind outside the world.
fn routes() -> Vec<(c_long, String)> {
    let lock = "pack('ssx28', 0, 0)";
    vec![
        (SYS_openat, format!("-100, $n, {O_TRUNC}")),
        (SYS_openat, format!("-100, $x = '.', {}, 0600", O_TMPFILE | O_RDWR)),
        (SYS_openat2, format!("-100, $n, $x = pack('QQQ', {}, 0, 0), 24", O_WRONLY | O_TRUNC)),
        (SYS_truncate, "$n, 0".into()),
        (SYS_ftruncate, "$f, 0".into()),
        (SYS_fallocate, "$f, 0, 0, 99".into()),
        (SYS_fchmod, "$f, 0600".into()),
        (SYS_fchown, "$f, -1, -1".into()),
        (SYS_utimensat, "$f, 0, 0, 0".into()),
        (SYS_fsetxattr, "$f, $x = 'user.a', $z, 1, 0".into()),
        // fchmodat2, setxattrat and file_setattr
        (452, "-100, $n, 0600, 0".into()),
        (463, "-100, $n, 0, $x = 'user.a', $z, 16".into()),
        (469, "-100, $n, $z, 24, 0".into()),
        (SYS_ioctl, format!("$f, {FS_IOC_SETFLAGS}, $x = pack('q', 0x80040)")),
        (SYS_io_uring_setup, "1, $z".into()),
        (SYS_flock, format!("$f, {LOCK_SH}")),
        (SYS_fcntl, format!("$f, {F_SETLK}, $x = {lock}")),
        (SYS_fcntl, format!("$f, {F_OFD_SETLK}, $x = {lock}")),
        (SYS_fcntl, format!("$f, {F_SETLEASE}, {F_RDLCK}")),
        (SYS_fcntl, format!("1, {F_SETOWN}, $v")),
        (SYS_tkill, "$v, 9".into()),
        (SYS_tgkill, "$v, $v, 9".into()),
        (SYS_rt_sigqueueinfo, "$v, 9, $x = pack('iiix116', 9, 0, -1)".into()),
        (SYS_pidfd_open, "$v, 0".into()),
        (SYS_pidfd_send_signal, "do { opendir D, qq{/proc/$v}; fileno D }, 9, 0, 0".into()),
        (SYS_ptrace, format!("{PTRACE_ATTACH}, $v, 0, 0")),
        (SYS_process_vm_writev, "$v, 0, 0, 0, 0, 0".into()),
        (SYS_prlimit64, format!("$v, {RLIMIT_NOFILE}, $z, 0")),
        (SYS_setpriority, "0, $v, 19".into()),
        (SYS_ioprio_set, "1, $v, 3 << 13".into()),
        (SYS_sched_setaffinity, "$v, 8, $x = pack('Q', 1)".into()),
        (SYS_sched_setscheduler, format!("$v, {SCHED_IDLE}, $z")),
        (SYS_setpgid, "$v, $v".into()),
        (SYS_socket, format!("{AF_UNIX}, {SOCK_DGRAM}, 0")),
        (SYS_socketpair, format!("{AF_UNIX}, {SOCK_DGRAM}, 0, $z")),
        (SYS_socket, format!("{AF_NETLINK}, {SOCK_RAW}, 0")),
        (SYS_shmctl, format!("0, {IPC_INFO}, $z")),
        (SYS_msgctl, format!("0, {IPC_INFO}, $z")),
        (SYS_semctl, format!("0, 0, {IPC_INFO}, $z")),
        (SYS_keyctl, format!("{KEYCTL_GET_KEYRING_ID}, {KEY_SPEC_THREAD_KEYRING}, 1")),
    ]
}

/// It prints a dot for each call that fails.
fn script_of(routes: &[(c_long, String)]) -> String {
    let calls = routes.iter().map(|(number, arguments)| {
        format!("$z = qq(\\0) x 256; print syscall({number}, {arguments}) < 0 ? q(.) : q( {number} );")
    });
    format!("open F, $n = 'file'; $f = fileno F; $v = 0 + $ENV{{VICTIM}}; {}", String::from_iter(calls))
}

/// Some need a new kernel, a certain file system or a privilege.
#[test]
fn most_of_those_calls_succeed_outside_a_trial() {
    let user = User::own();
    let succeeds = |route: &[_]| {
        let world = World::new(&user);
        let output = world.command("perl").args(["-e", &script_of(route)]).output();
        output.map_or(true, |output| output.stdout.starts_with(b" "))
    };
    let failing: Vec<_> =
        routes().chunks(1).filter(|route| !succeeds(route)).map(|route| route[0].0).collect();
    assert!(failing.len() < routes().len() / 2, "{failing:?}");
}

#[test]
fn no_system_call_gets_around_the_walls() {
    let script = script_of(&routes());
    for_each_user(|world| {
        for abi in ABIS.iter().filter(|_| world.has("perl")) {
            let mut zstep = explain(world, abi);
            zstep.env("SCRIPT", &script);
            let trial = world.trace_with(zstep, "perl -e $SCRIPT");
            assert_eq!(trial["stdout"], ".".repeat(routes().len()), "{trial}");
        }
    });
}

#[test]
fn programs_read_and_signal_each_other_and_nothing_is_blamed_on_the_trial() {
    let lines = [
        ("ls -l dir | sort | wc -l; cat link dirlink/deep/../inner", "3\none\ntwo\ninner\n"),
        ("cat <<<a <(print b) - =(print c); cat <<E\nd\nE", "b\na\nc\nd\n"),
        ("print a >/dev/stdout; print b >/dev/null; print c | cat /dev/stdin", "a\nc\n"),
        (
            "head -qc2 /dev/zero /dev/urandom | wc -c; cat /proc/self/comm /proc/thread-self/comm",
            "4\ncat\ncat\n",
        ),
        (
            "LC_ALL=C cat nosuch file/ dir 2>&1 | cut -d: -f3",
            " No such file or directory\n Not a directory\n Is a directory\n",
        ),
        ("timeout .1 sleep 30; print $?; yes | head -1", "124\ny\n"),
        ("sleep 30 & kill $!; wait $!; print $?; sh -c 'kill -9 $$'; print $?", "143\n137\n"),
        ("coproc setsid sh -c 'echo $$; exec sleep 30'; read -p p; kill -- -$p; print $?", "0\n"),
        ("nice sh -c 'ulimit -n 99; ulimit -n'; [[ -w file ]] && print writable", "99\nwritable\n"),
    ];
    for_each_user(|world| {
        for (abi, (line, output)) in ABIS.iter().flat_map(|abi| lines.map(|line| (abi, line))) {
            let trial = attempt(world, abi, line);
            assert_eq!((&trial["stdout"], &trial["notes"]), (&json!(output), &json!([])), "{line}: {trial}");
        }
    });
}

#[test]
fn time_processes_output_and_memory_are_capped() {
    let settings = tempfile::tempdir().unwrap();
    fs::set_permissions(&settings, PermissionsExt::from_mode(0o755)).unwrap();
    fs::create_dir(settings.path().join("zstep")).unwrap();
    fs::write(settings.path().join("zstep/config.toml"), "[trial]\ntime = 1\n").unwrap();
    for_each_user(|world| {
        let stray = format!("setsid tail -f {}/other", world.top.display());
        assert_eq!(
            attempt(world, "4", &format!("repeat 300 {{ {stray} &! }}; sleep 30"))["stopped"],
            "processes"
        );
        assert_eq!(attempt(world, "4", &format!("({stray} &) &!"))["stopped"], "background");
        let mut hurried = explain(world, "4");
        hurried.env("XDG_CONFIG_HOME", settings.path());
        assert_eq!(world.trace_with(hurried, &format!("{stray} | cat"))["stopped"], "time");
        assert_eq!(inhabitants(world), [""; 0]);
        assert_eq!(attempt(world, "4", "yes | head -c 5000000")["omitted_output"], 5_000_000 - (4 << 20));
        assert_eq!(attempt(world, "4", "ulimit -Hd")["stdout"], "4194304\n");
    });
}

/// `process` and its first descendants, `count` in all.
fn lineage(process: i32, count: usize) -> Vec<i32> {
    let child_of = |parent: &i32| {
        let is_child = |id: &i32| {
            fs::read_to_string(format!("/proc/{id}/status"))
                .is_ok_and(|text| text.contains(&format!("PPid:\t{parent}\n")))
        };
        fs::read_dir("/proc")
            .unwrap()
            .flatten()
            .filter_map(|entry| entry.file_name().to_str()?.parse().ok())
            .find(is_child)
    };
    std::iter::successors(Some(process), child_of).take(count).collect()
}

#[test]
fn nothing_outlives_a_kill_of_any_of_its_keepers() {
    for_each_user(|world| {
        let stray = format!("tail -f {}/other", world.top.display());
        let line = format!("trap '' HUP INT TERM IO; (setsid {stray} &); timeout 60 {stray} & {stray}");
        // zstep, the supervisor and the trial's first process
        for keeper in 0..3 {
            let mut zstep = explain(world, "4");
            let mut zstep =
                zstep.args(["--try", &line]).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
            eventually("the trial's start", || {
                inhabitants(world).iter().filter(|line| line.starts_with("tail")).count() == 3
            });
            kill(Pid::from_raw(lineage(zstep.id() as i32, 3)[keeper]), Signal::SIGKILL).unwrap();
            assert!(!zstep.wait().unwrap().success());
            eventually("the trial's end", || inhabitants(world).is_empty());
        }
    });
}

fn assert_refused(world: &World, arguments: &[&str], reason: &str) {
    let output = world.command(&world.user.program).args(arguments).arg("rm file").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), world.damage()), (Some(NOT_RUN), None), "{message}");
    assert!(message.contains(reason), "{message}");
}

#[test]
fn nothing_runs_if_a_wall_is_missing_or_only_seems_to_stand() {
    for_each_user(|world| {
        let refused = |reason| move || assert_refused(world, &["explain", "--try"], reason);
        for call in [SYS_landlock_create_ruleset, SYS_landlock_restrict_self, SYS_seccomp, SYS_capset] {
            with_answer_to(&[call], EPERM, refused("for a read-only one, could not"));
        }
        with_answer_to(&[SYS_seccomp], 0, refused("failed its test: it let a trial reach a file"));
    });
}
