//! Completion on a pseudo-terminal, against what zsh 5.9 did with the same keys.
//!
//! In `recorded.txt`, a `$ ` line is code that the next `? ` lines follow. Each of those is a line to complete,
//! with `¦` at the cursor unless that is at its end. The `> ` line after it has what one Tab gives, and then what
//! `menu-complete` goes through. `ZSTEP_RECORD=1` writes these from zsh.

#![cfg(test)]

mod keyboard;

use std::{env, fs};

use keyboard::Keyboard;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/completion/recorded.txt");
const ZSTEP: &[&str] = &[env!("CARGO_BIN_EXE_zstep"), "run"];
/// More than any case has.
const MOST_CANDIDATES: usize = 9;

/// The file again, with the results of `program`.
fn replay(recorded: &str, program: &[&str]) -> String {
    let (mut results, mut keyboard) = (String::new(), None);
    for line in recorded.lines().filter(|line| !line.starts_with("> ")) {
        results += &format!("{line}\n");
        if let Some(code) = line.strip_prefix("$ ") {
            keyboard = Some(Keyboard::open(program, code));
        } else if let Some(typed) = line.strip_prefix("? ") {
            results += &format!("> {}\n", outcome(keyboard.as_mut().unwrap(), typed));
        }
    }
    results
}

fn outcome(keyboard: &mut Keyboard, typed: &str) -> String {
    let completed = keyboard.line_after(typed, "\t");
    let mut cycle = vec![keyboard.line_after(typed, "\x0e")];
    if cycle[0] == completed {
        return format!("«{completed}»");
    }
    for presses in 2..=MOST_CANDIDATES {
        match keyboard.line_after(typed, &"\x0e".repeat(presses)) {
            line if line == cycle[0] => break,
            line => cycle.push(line),
        }
    }
    format!("«{completed}» then «{}»", cycle.join("» «"))
}

fn compare(recorded: &str, results: &str) {
    let lines: Vec<_> = recorded.lines().zip(results.lines()).collect();
    let differences: Vec<_> = (1..lines.len())
        .filter(|&at| lines[at].0 != lines[at].1)
        .map(|at| {
            format!("line {at}: {}\nrecorded {}\n     got {}", lines[at - 1].0, lines[at].0, lines[at].1)
        })
        .collect();
    assert!(differences.is_empty(), "\n{}", differences.join("\n"));
}

#[test]
fn the_menu_has_its_keys_at_the_prompt() {
    let mut keyboard = Keyboard::open(ZSTEP, "compctl -k '(one only two)' x");
    for (keys, line) in [
        ("\t\t\t\r", "x only "),
        ("\t\x1b[B\x1b[C\x1b[C\x1b[Z\r", "x only "),
        ("\tt\r", "x two "),
        ("\t\r", "x "),
    ] {
        assert_eq!(keyboard.line_after("x ", keys), line, "{keys:?}");
    }
    assert_eq!(keyboard.line_after("ls sr", "\t x"), "ls src x");
}

#[test]
fn vared_completes_files() {
    let mut keyboard = Keyboard::open(ZSTEP, "value=src/m");
    assert_eq!(keyboard.edited("vared value; print -rz -- $value; show", "\t"), "src/main.rs ");
}

/// zsh runs only to record, because its `compctl` can corrupt its memory.
#[test]
fn zstep_gives_the_recorded_results() {
    if env::var_os("ZSTEP_RECORD").is_some_and(|value| value == "1") {
        let results = replay(&fs::read_to_string(PATH).unwrap(), &["zsh"]);
        return fs::write(PATH, results).unwrap();
    }
    let recorded = fs::read_to_string(PATH).unwrap();
    compare(&recorded, &replay(&recorded, ZSTEP));
}
