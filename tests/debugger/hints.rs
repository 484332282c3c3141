//! Hints under the arguments, and the key that accepts a fix.

use insta::assert_snapshot;

use crate::terminal::*;

const F4: &str = "\x1bOS";
const CTRL_Z: &str = "\x1a";

#[test]
fn one_key_accepts_a_fix_and_one_undoes_it() {
    let mut terminal = Terminal::open(&["--setup", "stems=(one two)", "touch $stems.log"]);
    assert_snapshot!("hint", terminal.expect("F4 fix: touch ${^stems}.log").text());
    terminal.press(F4).expect("❯ touch ${^stems}.log").expect("1 one.log");
    assert!(!terminal.text().contains("Hint") && !terminal.file("one.log").exists());
    terminal.press(CTRL_Z).expect("❯ touch $stems.log").expect("array-affix");
}

#[test]
fn a_fix_accepted_at_the_question_runs_nothing() {
    let mut terminal = Terminal::open(&["--setup", "stems=(one two)", "touch $stems.log"]);
    terminal.expect("Hint").press(ENTER).expect("Enter run it").expect("hint  Of 2 elements");
    terminal.press(F4).expect("Fixed.").expect_view("Steps");
    assert!(!terminal.file("one.log").exists() && !terminal.file("two.log").exists());
}
