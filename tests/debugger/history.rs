//! The history that lasts from one session to the next.

use std::{fs, path::Path};

use crate::terminal::{CTRL_Q, Terminal, UP};

fn keeping_state_in(directory: &Path) -> Terminal {
    Terminal::with(120, 24, |command| command.env("XDG_STATE_HOME", directory))
}

#[test]
fn a_later_session_recalls_the_lines_of_two_earlier_ones() {
    let state = tempfile::tempdir().unwrap();
    let (mut one, mut other) = (keeping_state_in(state.path()), keeping_state_in(state.path()));
    one.run(": first");
    other.run(": second");
    // Dropping them kills them.
    drop((one, other));
    keeping_state_in(state.path()).press(UP).expect("❯ : second").press(UP).expect("❯ : first");
}

#[test]
fn a_directory_that_cannot_be_used_gives_one_notice() {
    let state = tempfile::tempdir().unwrap();
    fs::write(state.path().join("zstep"), "a file").unwrap();
    let mut terminal = keeping_state_in(state.path());
    terminal.expect("History is not saved").run(": line");
    assert!(!terminal.text().contains("History is not saved"));
    assert!(terminal.press(UP).expect("Enter run…").press(CTRL_Q).finish().success());
}
