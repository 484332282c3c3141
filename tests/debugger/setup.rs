//! The setup: previews follow it, and nothing that really runs has it without saying so.

use crate::terminal::*;

/// The debugger on `line`, with the keys in the setup.
fn with_setup(line: &str, setup: &str) -> Terminal {
    let mut terminal = Terminal::open(&[line]);
    terminal.expect("─ Arguments  ").press(DOWN).press("8").expect_view("Setup").press(setup);
    terminal
}

#[test]
fn the_preview_follows_the_setup_as_it_is_edited() {
    let mut terminal = with_setup("print ${name:u} $(twice x)", "twice() { print $1$1 }\rname=ab");
    terminal
        .expect("1 AB   2 xx")
        .press("c")
        .expect("1 ABC")
        .expect("✓ 2 rows")
        .press("'")
        .expect("✗ row 2: unmatched");
    terminal.press("\x15fi").expect("✗ row 2: parse error").press("\x15name=d").expect("1 D");
}

#[test]
fn the_setup_starts_nothing_and_leaves_the_shell_alone() {
    let mut terminal =
        with_setup("print ${v-unset} $PWD:t $w", "v=1; cd src; w=$(touch ../made); print >../written");
    terminal.expect("1 1   2 src   3 ‹$w› unknown").expect("held, and never run: touch, writing");
    terminal.press(CTRL_C).press(ENTER).expect("Run this, without the setup?").expect("1 unset   2 app");
    terminal
        .press(ENTER)
        .expect("\nunset app\n")
        .expect("↓ examples")
        .press("print $v")
        .expect("1 1")
        .expect("SETUP");
    assert!(!terminal.file("made").exists() && !terminal.file("written").exists());
}

#[test]
fn the_question_shows_what_would_really_run_and_can_take_the_setup_along() {
    let mut terminal = with_setup("print x$dir/", "dir=build");
    terminal.expect("1 xbuild/").press(CTRL_C).press(ENTER).expect("s add setup").expect("1 x/");
    terminal
        .press(CTRL_C)
        .expect("1 xbuild/")
        .press(ENTER)
        .expect("s add setup")
        .press("s")
        .expect("❯ dir=build\n");
    assert!(!terminal.text().contains("SETUP"));
    terminal.run("").expect("\nxbuild/\n");
}

#[test]
fn what_cannot_have_the_setup_is_refused() {
    let mut terminal = with_setup("print $v $(expr 1)", "v=7");
    terminal
        .expect("1 7")
        .press("\t")
        .press("aevaluate\r")
        .expect("Not evaluated: only previews have the setup");
    terminal.press("aexpand\r").expect("Not expanded: only previews");
    terminal.press("alive-mode\r").expect("Live mode waits").expect("not in a run or in live mode");
    if crate::live::has_trials() {
        terminal.press("asetup-clear\r").expect("0 print   1 1");
    }
}

#[test]
fn no_setup_can_end_or_steer_the_debugger() {
    let mut terminal = with_setup("print ${v:-none}", "exit 3\r");
    terminal.expect("SETUP").press("\x1b[200~: '\x1b]0;title\x07\u{202e}'\x1b[201~").expect("]0;title");
    for (columns, rows) in [(1, 1), (5, 9), (200, 3), (80, 24)] {
        terminal.resize_and_press(columns, rows, "日\r");
    }
    terminal.press("\t").press("asetup-clear\r").press("8while :; do :; done").expect("while");
    terminal.press("\x15grep -q a b && v=1 || v=2").expect("1 1   assumed: if grep succeeds; otherwise 2");
    assert!(memchr::memmem::find(&terminal.transcript, b"\x1b]0;title").is_none());
}
