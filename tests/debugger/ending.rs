//! The end of the debugger, or of its shell.

use std::os::unix::process::ExitStatusExt;

use nix::sys::signal::Signal;

use crate::terminal::*;

#[test]
fn quitting_restores_the_terminal_and_runs_exit_hooks() {
    let mut terminal = Terminal::open(&["--setup", "zshexit() { print >farewell }"]);
    assert!(terminal.expect("~/app").press(CTRL_Q).finish().success());
    assert!(terminal.file("farewell").exists());
}

#[test]
fn quitting_a_running_line_takes_two_presses() {
    let mut terminal = Terminal::open(&[]);
    terminal.start("cat").expect("Output  running").press(CTRL_Q).expect("still running");
    assert!(terminal.press(CTRL_Q).finish().success());
}

#[test]
fn a_signal_restores_the_terminal() {
    for signal in [Signal::SIGTERM, Signal::SIGHUP, Signal::SIGINT] {
        let status = Terminal::open(&["print a"]).expect("history").signal(signal).finish();
        assert_eq!(status.signal(), Some(signal as i32));
    }
}

/// The trigger exists only in debug builds.
#[test]
#[cfg(debug_assertions)]
fn a_panic_restores_the_terminal_and_can_be_read() {
    let mut terminal = Terminal::with(80, 24, |command| command.env("ZSTEP_TEST_PANIC", "1"));
    assert_eq!(terminal.expect("~/app").press("\x0c").finish().code(), Some(101));
    assert!(terminal.text().contains("the panic that a test asked for"));
}

#[test]
fn a_shell_that_ends_is_replaced() {
    let mut terminal = Terminal::open(&[]);
    terminal
        .run("print remembered")
        .start("exit 3")
        .expect("The shell exited with status 3")
        .expect(" ❯ exit 3");
    terminal.press(CTRL_C).start("kill -KILL $$").expect("The shell was killed by SIGKILL");
    terminal.press(CTRL_C).press("print !print:1").expect("1 remembered");
}

#[test]
fn a_setup_that_ends_the_shell_is_dropped() {
    Terminal::open(&["--setup", "kill -KILL $$", "print a"]).expect("during its setup").expect("1 a");
}
