//! Lines that really run on the shell's terminal.

use crate::terminal::*;

#[test]
fn the_second_enter_runs_the_line() {
    let mut terminal = Terminal::open(&["touch made"]);
    terminal.expect("1 made").press(ENTER).expect("Enter run it");
    assert!(!terminal.file("made").exists());
    terminal.press(ENTER).expect("✓ status 0");
    assert!(terminal.file("made").exists());
}

#[test]
fn state_carries_over_to_the_next_line() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("v=kept; setopt extendedglob; alias say=print; twice() { print $1$1 }; cd src");
    terminal.expect("~/app/src  zsh -f + extendedglob");
    terminal.run("say $(twice $v) ^(*.rs|ui)").expect("\nkeptkept db\n");
    terminal.run("print one two").press("print !!:0 !$").expect("0 print   1 print   2 two");
}

#[test]
fn earlier_lines_are_recalled_as_they_ran() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("print one").run("print two !$");
    terminal.press(UP).expect(" ❯ print two one\n").press(UP).expect(" ❯ print one\n");
    terminal.press("\x0e").expect(" ❯ print two one\n");
}

#[test]
fn the_program_has_a_terminal_that_follows_the_window() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("stty size </dev/tty").expect("\n19 80\n");
    terminal
        .resize(100, 30)
        .expect(&format!("Setup {}", "─".repeat(15)))
        .run("stty size")
        .expect("\n25 100\n");
}

#[test]
fn keys_go_to_the_program() {
    let mut terminal = Terminal::open(&[]);
    terminal.start("tr a-z A-Z").expect("Output  running").press("shout\r").expect("SHOUT");
    terminal.press(CTRL_C).expect("✗ status 130");
}

#[test]
fn stty_changes_the_terminal_for_one_command() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("STTY=-echo stty -a >a; stty -a >b; grep -cw -- -echo a b").expect("a:1\nb:0");
}

#[test]
fn a_full_screen_program_fills_the_screen() {
    let mut terminal = Terminal::open(&[]);
    terminal.start(r"printf '\e[?1049h\e[2;5H%s' in${:-side}; read; stty size; read; printf '\e[?1049l'");
    terminal.expect("\n    inside").expect("shrink").press(ENTER).expect("23 80");
    assert!(!terminal.text().contains("~/app"));
    terminal.press(ENTER).expect("✓ status 0").expect("~/app");
    terminal.wait_for("the earlier screen", |terminal| !terminal.text().contains("inside"));
}

#[test]
fn output_can_be_scrolled() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("print -l row{1..30}").expect("row30");
    assert!(!terminal.text().contains("row2\n"));
    terminal.press(PAGE_UP).expect("row2\n");
}

#[test]
fn a_flood_of_output_can_be_interrupted() {
    Terminal::open(&[]).start("yes flood").expect("flood\nflood\n").press(CTRL_C).expect("✗ status 130");
}

#[test]
fn programs_inherit_only_the_terminal() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("sh -c 'test -e /dev/fd/200'").expect("✗ status 1");
    terminal.run("exec 3>three 9>nine").run("print $((6*7))").expect("\n42\n");
}
