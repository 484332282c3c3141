//! The walls of a trial, its caps, and its refusal where it cannot have them.

use std::{collections::BTreeMap, fs, process::Stdio};

use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};
use serde_json::json;

use crate::world::{
    NOT_RUN, User, World, changes_in, eventually, has_read_only_trials, with_answer_to, without_namespaces,
};

#[test]
fn nothing_runs_if_any_step_of_the_isolation_fails() {
    let calls = [
        libc::SYS_unshare,
        libc::SYS_mount,
        libc::SYS_mount_setattr,
        libc::SYS_pivot_root,
        libc::SYS_umount2,
        libc::SYS_capset,
        libc::SYS_seccomp,
    ];
    let check = || {
        for user in User::each() {
            let world = World::new(&user);
            let output = world.zstep("try").arg("print ran; rm file").output().unwrap();
            let message = String::from_utf8_lossy(&output.stderr);
            assert_eq!(
                (output.status.code(), output.stdout.len(), world.damage()),
                (Some(NOT_RUN), 0, None),
                "{message}"
            );
            assert!(message.contains("could not") && message.contains("Nothing was run. "), "{message}");
        }
    };
    calls.into_iter().for_each(|call| with_answer_to(&[call], libc::EPERM, check));
}

#[test]
fn try_needs_the_overlay_even_where_a_read_only_trial_works() {
    if has_read_only_trials() {
        without_namespaces(|| {
            User::each().for_each(|user| assert_eq!(World::new(&user).attempt("rm file"), None))
        });
    }
}

#[test]
fn a_trial_has_no_way_to_undo_its_view() {
    for user in User::each() {
        let world = World::new(&user);
        for (line, output) in [
            ("mount -t tmpfs none empty || print refused", "refused\n"),
            ("mknod node c 1 3 || print refused", "refused\n"),
            (
                "cd /dev; print $(for f in *(^@); [[ -b $f || -c $f ]] && print $f)",
                "full null random tty urandom zero\n",
            ),
            (": </dev/tty || print none", "none\n"),
            ("print /proc/<->(:t)", "1 2\n"),
            ("ls /proc/1/root/ /proc/1/fd/*(N) || print hidden", "hidden\n"),
            (
                "test -w /proc/sys/kernel/hostname || test -w /sys || test -w /dev || print read-only",
                "read-only\n",
            ),
            ("sh -c 'cd /proc/$$/fd; echo [3-9] ??' | tr -d 3", " ??\n"),
        ] {
            let Some(report) = world.attempt(line) else { continue };
            assert_eq!(report["stdout"], output, "{line}: {report}");
        }
    }
}

#[test]
fn signalling_its_own_group_ends_only_the_line() {
    for user in User::each() {
        let Some(report) = World::new(&user).attempt("rm file; kill -9 0") else { continue };
        assert_eq!((&report["status"], &report["changes"][0]["kind"]), (&json!(137), &json!("deleted")));
    }
}

#[test]
fn time_disk_processes_and_output_are_capped() {
    for user in User::each() {
        let world = World::new(&user);
        let mut hurried = world.zstep("try");
        hurried.args(["--timeout", "1"]);
        let Some(report) = world.attempt_with(hurried, "rm file; sleep 30; rm other") else { continue };
        assert_eq!((&report["status"], &report["stopped"]), (&json!(124), &json!("time")));
        assert_eq!(Vec::from_iter(changes_in(&report, &world.top).into_keys()), ["file"]);
        assert_eq!(world.attempt("repeat 300 { sleep 30 &! }; sleep 30").unwrap()["stopped"], "processes");
        assert_eq!(world.attempt("sleep 30 &!").unwrap()["stopped"], "background");
        let full = world.attempt("head -c 600000000 /dev/zero >big").unwrap();
        assert!(full["changes"][0]["after"]["size"].as_u64().unwrap() <= 512 << 20);
        assert!(full["notes"][0].as_str().unwrap().contains("512 MiB"));
        assert_eq!(world.attempt("yes | head -c 5000000").unwrap()["omitted_output"], 5_000_000 - (4 << 20));
    }
}

/// The command lines of the processes that name `world`.
pub fn inhabitants(world: &World) -> Vec<String> {
    let mark = world.top.to_str().unwrap();
    let lines = fs::read_dir("/proc")
        .unwrap()
        .flatten()
        .flat_map(|entry| fs::read_to_string(entry.path().join("cmdline")));
    lines.filter(|line| line.contains(mark)).collect()
}

#[test]
fn nothing_outlives_an_interrupt_or_a_kill() {
    for user in User::each() {
        let world = World::new(&user);
        if world.attempt("true").is_none() {
            continue;
        }
        for signal in [Signal::SIGINT, Signal::SIGKILL] {
            let line = format!(
                "rm file; trap '' HUP INT TERM; setsid tail -f {}/other; sleep 60",
                world.top.display()
            );
            let mut zstep =
                world.zstep("try").args(["--timeout", "90", &line]).stdout(Stdio::null()).spawn().unwrap();
            eventually("the trial's start", || {
                inhabitants(&world).iter().any(|line| line.starts_with("tail"))
            });
            kill(Pid::from_raw(zstep.id() as i32), signal).unwrap();
            assert!(!zstep.wait().unwrap().success());
            eventually("the trial's end", || inhabitants(&world).is_empty());
            assert_eq!(world.damage(), None);
        }
    }
}

/// The mounts are made in a namespace of the test's own, in which `then` runs after the trial.
fn attempt_among_mounts(world: &World, mounts: &str, line: &str, then: &str) -> Option<serde_json::Value> {
    let mut command = world.command("unshare");
    let script = format!("{mounts} && \"$@\"; status=$?; {then} && exit $status");
    command.args(["-Urm", "sh", "-c", &script, "sh"]).arg(&world.user.program).arg("try");
    world.has_namespaces().then(|| world.attempt_with(command, line))?
}

#[test]
fn a_directory_with_a_mount_below_it_is_tried_like_any_other() {
    let user = User::own();
    let world = World::new(&user);
    let line = "rm -r file link dir/deep empty/mounted; print x >>other; print x 1<>fifo; perl reach unix socket; cat dir/inner";
    let mounts = "mount -t tmpfs none empty && touch empty/mounted";
    let Some(report) = attempt_among_mounts(&world, mounts, line, "test -e empty/mounted") else { return };
    let deleted =
        ["file", "link", "dir/deep", "dir/deep/innermost", "empty/mounted"].map(|name| (name, "deleted"));
    let expected =
        deleted.into_iter().chain([("other", "modified")]).map(|(name, kind)| (name.into(), kind.into()));
    assert_eq!(changes_in(&report, &world.top), BTreeMap::from_iter(expected));
    assert_eq!(report["stdout"], "inner\n");
}

#[test]
fn what_takes_no_overlay_is_read_only_and_named() {
    let user = User::own();
    let world = World::new(&user);
    // Overlays stack only two deep.
    let mounts = "mount -t tmpfs none empty && cd empty && mkdir base one two u1 u2 w1 w2 && echo kept >base/file && \
                  mkfifo base/fifo && mount -t overlay -o userxattr,lowerdir=base,upperdir=u1,workdir=w1 none one && \
                  mount -t overlay -o userxattr,lowerdir=one,upperdir=u2,workdir=w2 none two && cd two";
    let line = "rm file; [[ -p fifo ]] || cat file";
    let Some(report) = attempt_among_mounts(&world, mounts, line, "test -e file") else { return };
    assert_eq!((&report["stdout"], &report["changes"]), (&json!("kept\n"), &json!([])));
    assert!(report["read_only"].as_array().unwrap().contains(&json!(world.top.join("empty/two"))));
}

#[test]
fn another_users_file_is_blamed_on_the_trial() {
    let Some(user) = User::ordinary() else { return };
    let mut world = World::new(&user);
    std::os::unix::fs::chown(world.top.join("file"), None, Some(0)).unwrap();
    world.before = crate::world::snapshot(&world.top);
    let Some(report) = world.attempt("print x >>file; [[ -w / || -w /usr ]]") else { return };
    assert!(
        report["notes"][0].as_str().unwrap().contains("comes from the trial, not the command"),
        "{report}"
    );
    assert_eq!(report["status"], 1);
}
