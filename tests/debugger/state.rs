//! The state pane, what-ifs, and looking at a line again after it ran.

use insta::assert_snapshot;

use crate::terminal::*;

const F2: &str = "\x1bOQ";
const F8: &str = "\x1b[19~";
const F12: &str = "\x1b[24~";
const SETUP: &str = "v='a b'; list=(x y); alias say='print -l'\nshout() { local word=$1; print ${word:u} }";

fn state_of(line: &str) -> Terminal {
    let mut terminal = Terminal::open(&["--setup", SETUP, line]);
    terminal.expect("history").press(F2).expect("if on:");
    terminal
}

#[test]
fn what_the_line_depends_on_comes_first() {
    assert_snapshot!(state_of("say $v ${list[1]} $nothing; shout hi").text());
}

#[test]
fn names_and_values_can_be_searched() {
    let mut terminal = state_of("print $v");
    terminal.press("word:u").expect("Search: word:u").expect("shout  function");
    terminal.press("x").expect("No name or value has this text.");
}

#[test]
fn a_what_if_changes_the_preview_and_never_the_run() {
    let mut terminal = state_of("printf '<%s>' $v");
    terminal.press("wordsplit").press(ENTER).expect("on what-if").expect("if off:");
    assert_snapshot!(terminal.text());
    terminal.press(CTRL_C).expect("2 a   3 b").expect("WHAT-IF  SH_WORD_SPLIT on");
    terminal.press(ENTER).expect("Enter run it").expect("2 \"a b\"");
    assert!(!terminal.text().contains("WHAT-IF"));
    terminal.press(ENTER).expect("\n<a b>");
    assert!(!terminal.text().contains("shwordsplit"));
}

#[test]
fn the_line_can_be_viewed_under_an_emulation() {
    let mut terminal = state_of("print ${list[1]}");
    terminal.press("emulate ksh").press(ENTER).expect("WHAT-IF  emulate ksh").press(CTRL_C).expect("1 y");
    terminal.press(F12).expect("1 x").expect("~/app");
}

#[test]
fn looking_at_the_state_does_not_change_it() {
    let mut terminal = Terminal::open(&["--setup", "RANDOM=1; first=$RANDOM; RANDOM=1"]);
    terminal.expect("~/app").press(F2).expect("No single option").press(CTRL_C);
    terminal.run("print same:$((first == RANDOM))").expect("same:1");
}

#[test]
fn a_step_in_a_function_or_an_alias_shows_its_code() {
    let mut terminal =
        Terminal::open(&["--setup", SETUP, "--setup", "alias both='print $v {1,2}'", "shout hi"]);
    terminal.expect("history").press(DOWN).press(RIGHT).press(DOWN).expect("─ parameter  $1");
    assert_snapshot!(terminal.text());
    terminal.press(CTRL_C).press(CTRL_C).press("both").expect("in alias both:").expect("print $v {1,2}");
}

#[test]
fn a_run_can_be_looked_at_again() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("print first").run("for n in $(seq 2); do test $n = 1; done");
    terminal.press("print draft").press(F8).expect("as it ran: status 1");
    assert_snapshot!(terminal.text());
    terminal.press(F8).expect("as it ran: status 0").expect("1 first");
    terminal.press(F8).expect("No earlier run").press(CTRL_C).expect("1 draft").expect("preview");
}

#[test]
fn a_background_job_stays_out_of_a_later_run() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("{ until [[ -e go ]]; do sleep 0.05; done; print late } &").run("touch go; wait");
    terminal.press(F8).expect("as it ran").expect("2 commands");
}
