//! Telling what the isolation may have caused from a program's own doing, under either isolation.

use std::{fs, process::Command};

use seccompiler::{SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompRule};
use serde_json::Value;

use crate::world::{User, World, has_read_only_trials, snapshot, with_rules, without_namespaces};

fn under_each_isolation(check: impl Fn(&mut World) + Sync) {
    let worlds = |user: User| check(&mut World::new(&user));
    User::each().filter(|user| World::new(user).has_namespaces()).for_each(worlds);
    if has_read_only_trials() {
        without_namespaces(|| User::each().for_each(worlds));
    }
}

/// What goes through a pipe is known only if nothing was counted meanwhile.
fn is_undisturbed(world: &World, code: &str) -> bool {
    let line = format!("{{ {code} }} | cat");
    let output = world.zstep("explain").args(["--try", "--format", "json", &line]).output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(world.damage(), None, "{code}");
    report["pipes"][0]["known"].as_bool().unwrap_or_else(|| panic!("{report}"))
}

#[test]
fn a_programs_own_failure_is_not_counted() {
    let lines = [
        "grep -q nomatch file",
        "ls -l nosuch . >/dev/null",
        "cat <<<a >/dev/stderr",
        "find .",
        "bash -c false",
    ];
    under_each_isolation(|world| {
        lines.iter().for_each(|line| assert!(is_undisturbed(world, line), "{line}"))
    });
}

#[test]
fn each_silent_refusal_is_counted() {
    let lines = [
        "perl reach tcp $TCP",
        "perl reach udp $UDP",
        "perl reach unix socket",
        "kill -0 $VICTIM",
        "sh -c 'kill -0 $VICTIM'",
        ": </dev/tty",
        "head -c0 /dev/tty",
        ": <>fifo",
        "cat /proc/$VICTIM/environ",
        "sh -c ': >/proc/self/comm'",
        "perl -e 'rename q(dir), q(moved)'",
    ];
    under_each_isolation(|world| {
        for line in lines.iter().filter(|line| !line.starts_with("perl") || world.has("perl")) {
            assert!(!is_undisturbed(world, &format!("{line} 2>/dev/null")), "{line}");
        }
    });
}

#[test]
fn a_change_to_another_users_file_is_counted() {
    under_each_isolation(|world| {
        if world.top.metadata().is_ok_and(|top| std::os::unix::fs::MetadataExt::uid(&top) != 0)
            && std::os::unix::fs::chown(world.top.join("file"), None, Some(0)).is_ok()
        {
            world.before = snapshot(&world.top);
            for line in ["chmod 600 file", "mv file new", ": >>file"] {
                assert!(!is_undisturbed(world, line), "{line}");
            }
        }
    });
}

#[test]
fn without_a_listener_the_overlay_holds_and_every_program_is_in_doubt() {
    let flag = libc::SECCOMP_FILTER_FLAG_NEW_LISTENER;
    let asks = SeccompCondition::new(1, SeccompCmpArgLen::Dword, SeccompCmpOp::MaskedEq(flag), flag).unwrap();
    with_rules(
        [(libc::SYS_seccomp, vec![SeccompRule::new(vec![asks]).unwrap()])].into(),
        libc::EBUSY,
        || {
            let user = User::own();
            let world = World::new(&user);
            let key_ring = format!("perl -e 'print syscall({}, 0, -1, 1)'", libc::SYS_keyctl);
            let Some(report) = world.attempt(&key_ring) else { return };
            assert!(report["stdout"] == "-1" || !world.has("perl"), "{report}");
            assert!(!is_undisturbed(&world, "cat file"));
        },
    );
}

/// Has `cp` make the file, since this process's other threads fork, and could keep it busy.
fn add_program(world: &mut World, name: &str, contents: &[u8], mode: &str) {
    fs::write(world.top.join("draft"), contents).unwrap();
    let script = format!("cp draft {name} && chmod {mode} {name}");
    assert!(Command::new("sh").args(["-c", &script]).current_dir(&world.top).status().unwrap().success());
    world.before = snapshot(&world.top);
}

#[test]
fn a_set_user_id_program_gets_a_note() {
    under_each_isolation(|world| {
        add_program(world, "mighty", b"#!/bin/sh\n", "4755");
        for line in ["./mighty", "env ./mighty"] {
            let trial = world.trace_with(world.zstep("explain"), line);
            assert!(trial["notes"].to_string().contains("gains no privileges"), "{trial}");
        }
    });
}

/// An ELF file for the 386 that exits with 7.
#[cfg(target_arch = "x86_64")]
fn small_32_bit_program() -> Vec<u8> {
    const BASE: u32 = 0x0804_8000;
    let header = [0x464c_457f, 0x0001_0101, 0, 0, 0x0003_0002, 1, BASE + 84, 52, 0, 0, 0x0020_0034, 1, 0];
    let segment = [1, 0, BASE, BASE, 96, 96, 5, 0x1000];
    let code = [0xb8, 1, 0, 0, 0, 0xbb, 7, 0, 0, 0, 0xcd, 0x80];
    header.into_iter().chain(segment).flat_map(u32::to_le_bytes).chain(code).collect()
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_32_bit_program_gets_a_note() {
    under_each_isolation(|world| {
        add_program(world, "narrow", &small_32_bit_program(), "755");
        // Not every kernel runs them.
        if world.run_for_real("./narrow") == Some(7) {
            let trial = world.trace_with(world.zstep("explain"), "./narrow; print $?");
            assert!(trial["stdout"] == "137\n" && trial["notes"].to_string().contains("32-bit"), "{trial}");
        }
    });
}
