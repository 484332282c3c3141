//! Functions loaded from the library give the same output as under zsh.

use std::process::Command;

use bstr::ByteSlice;

use crate::shell::Shell;

/// `sign` is something that the output must hold, so that two shells failing alike do not pass.
fn compare(script: &str, sign: &str) {
    let Some(zsh) = Shell::zsh() else { return eprintln!("skipped: zsh 5.9 is not installed") };
    let [expected, actual] = [zsh, Shell::zstep()].map(|shell| {
        let outcome = shell.run(script, false);
        let text = |bytes: &[u8]| bytes.replace(&outcome.scratch, "SCRATCH").to_str_lossy().into_owned();
        (text(&outcome.stdout), text(&outcome.stderr), outcome.status)
    });
    assert!(expected.0.contains(sign), "zsh itself gave {expected:?}");
    assert_eq!(actual, expected);
}

#[test]
fn zmv() {
    compare(include_str!("scripts/zmv.zsh"), "photo-22.jpg");
}

#[test]
fn zargs() {
    compare(include_str!("scripts/zargs.zsh"), "<b c>");
}

#[test]
fn is_at_least() {
    compare(include_str!("scripts/is-at-least.zsh"), "5.10 5.9 1");
}

#[test]
fn regexp_replace() {
    compare(include_str!("scripts/regexp-replace.zsh"), "<4444:4>");
}

#[test]
fn colors() {
    compare(include_str!("scripts/colors.zsh"), "31m");
}

#[test]
fn add_zsh_hook() {
    compare(include_str!("scripts/add-zsh-hook.zsh"), "moved to a");
}

#[test]
fn zcalc() {
    compare(include_str!("scripts/zcalc.zsh"), "49");
}

#[test]
fn zmathfunc() {
    compare(include_str!("scripts/zmathfunc.zsh"), "1 2 6 0");
}

#[test]
fn vcs_info() {
    if Command::new("/usr/bin/git").arg("--version").output().is_err() {
        return eprintln!("skipped: git is not installed");
    }
    compare(include_str!("scripts/vcs_info.zsh"), "side|merge");
}
