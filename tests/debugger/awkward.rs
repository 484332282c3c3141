//! Runaway lines, names that a terminal would obey, and tiny terminals, in every pane.

use bstr::ByteSlice;

use crate::terminal::*;

const F2: &str = "\x1bOQ";
const F3: &str = "\x1bOR";
const F6: &str = "\x1b[17~";
const F7: &str = "\x1b[18~";
const F8: &str = "\x1b[19~";
const BACK_TAB: &str = "\x1b[Z";
const TAB: &str = "\t";
const PAGE_DOWN: &str = "\x1b[6~";
const CTRL_L: &str = "\x0c";
const CTRL_O: &str = "\x0f";

/// The name sets the title, has an 8-bit control and a newline, and reverses the direction.
const SETUP: &str = r"n=$'x\e]0;title\a\u009b2J\n\u202e日y' v=$n$'\xff'; mkdir $n; cd $n; touch $n $n.c
alias -g G=${(qq)v}; functions[$v]=:; typeset -A h=($v $v)";
const LINE: &str = ": ${(U)v} $h[$v] G *(.) >$n";

/// The keys that open each pane from the line, and a text that shows it to be open.
const PANES: [(&str, &str); 7] = [
    (DOWN, "↓ next"),
    (BACK_TAB, "is not written in a preview"),
    (F2, "Read by this line"),
    (F3, " all]"),
    (F7, "piece"),
    (ENTER, "Enter run it"),
    (F1, "Help"),
];

fn showing() -> Terminal {
    let mut terminal = Terminal::sized(120, 40, &["--setup", SETUP, LINE]);
    terminal.expect("history");
    terminal
}

fn assert_nothing_was_obeyed(terminal: &Terminal) {
    for control in ["\x1b]0;", "\u{9b}", "\u{202e}"] {
        assert!(!terminal.transcript.contains_str(control), "{control:?} in:\n{}", terminal.text());
    }
    assert!(terminal.transcript.is_utf8());
}

/// Ends by quitting, which a crash on the way would spoil.
fn shrink(mut terminal: Terminal, keys: &[&str]) {
    for (columns, rows) in [(1, 1), (2, 5), (4, 30), (7, 3), (12, 8), (25, 6), (200, 1), (40, 11), (120, 40)]
    {
        keys.iter().for_each(|keys| terminal.resize_and_press(columns, rows, keys));
    }
    assert_nothing_was_obeyed(&terminal);
    assert!(terminal.press(CTRL_Q).finish().success());
}

#[test]
fn every_pane_keeps_names_as_text_and_fits_any_terminal() {
    for (key, sign) in PANES {
        let mut terminal = showing();
        terminal.press(key).expect(sign);
        shrink(terminal, &[DOWN, RIGHT, PAGE_DOWN, DOWN]);
    }
}

#[test]
fn so_do_the_output_and_the_steps_of_a_real_run() {
    for key in [CTRL_O, F8] {
        let mut terminal = showing();
        terminal.start("").expect("↓ examples").press(key);
        shrink(terminal, &[DOWN, PAGE_UP]);
    }
}

#[test]
fn so_does_a_script() {
    let files = [("../x\x1b]0;title\x07", ": 'x\x1b]0;title\x07\u{9b}\u{202e}日' *\n: $v\n")];
    let arguments = ["debug", "--setup", "v=$'\\e]0;title\\a\\xff'", "../x\x1b]0;title\x07"];
    let mut terminal = Terminal::among(80, 24, &files, |command| command.args(arguments));
    terminal.expect("line 1 of 2").press("n").expect("line 2 of 2");
    shrink(terminal, &[UP, "b", DOWN]);
}

#[test]
fn so_does_the_menu_of_completions() {
    let mut terminal = Terminal::open(&["--setup", SETUP, ": "]);
    terminal.expect("history").press(TAB).press(TAB).expect(".c");
    shrink(terminal, &[TAB, CTRL_L]);
}

#[test]
fn lessons_fit_any_terminal() {
    shrink(Terminal::open(&["learn"]), &[DOWN, CTRL_L]);
    shrink(Terminal::open(&["learn", "1"]), &["a", ENTER, CTRL_L]);
}

#[test]
fn the_copied_command_spells_out_what_cannot_be_seen() {
    let mut terminal = Terminal::open(&["--setup", SETUP, ": $v"]);
    terminal.expect("history").press(F6).expect("to copy");
    let wanted = r"$'x\x1b]0;title\x07\xc2\x9b2J\n\xe2\x80\xae\xe6\x97\xa5y\xff'";
    assert!(terminal.clipboard.as_ref().unwrap().ends_with(wanted), "{:?}", terminal.clipboard);
}

#[test]
fn a_run_that_meets_a_limit_leaves_the_shell_alive() {
    let mut terminal = Terminal::open(&["--setup", "kept=alive"]);
    terminal.run(": {1..$(/bin/echo 99999999999)}");
    terminal.expect("more than 10000000 words").press(": $kept").expect("1 alive");
}

#[test]
fn a_runaway_line_names_its_limit_and_leaves_the_shell_alive() {
    for (line, message) in [
        (": {1..99999999999}", "more than 10000000 words"),
        (": ${(l:9999999999:)a}", "more than 268435456 bytes"),
        (&format!(": {}", "${".repeat(20_000)), "more than 256 levels of nesting"),
        ("f() { f }; f", "maximum nested function level"),
        ("a='${(e)a}'; echo ${(e)a}", "more than 1000 levels of recursion"),
        (&"( ".repeat(20_000), "more than 256 levels of nesting"),
    ] {
        let files = [("patient.toml", "[preview]\ntime = '5 min'")];
        let mut terminal = Terminal::among(120, 40, &files, |command| {
            command.env("ZSTEP_CONFIG", "patient.toml").args(["--setup", "kept=alive", line])
        });
        terminal.expect(message).press(CTRL_C).press(": $kept").expect("1 alive");
    }
}
