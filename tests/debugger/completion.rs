//! Tab and its menu. `tests/completion` compares the candidates with zsh's.

use std::{ffi::OsStr, fs, os::unix::ffi::OsStrExt};

use crate::terminal::*;

const TAB: &str = "\t";
const BACK_TAB: &str = "\x1b[Z";
const ESCAPE: &str = "\x1b";
const CLOSES: &str = "Esc close";

fn open(setup: &str) -> Terminal {
    let mut terminal = Terminal::open(&["--setup", setup]);
    terminal.expect("~/app");
    terminal
}

/// Waits until the line up to the cursor is `wanted`, and the menu is open or not.
fn reaches<'t>(terminal: &'t mut Terminal, wanted: &str, has_menu: bool) -> &'t mut Terminal {
    terminal.wait_for(wanted, |terminal| {
        let text = terminal.text();
        let line = text.lines().find_map(|row| row.split_once("❯ ")).map(|(_, line)| line.trim_end());
        line == Some(wanted.trim_end()) && text.contains(CLOSES) == has_menu
    })
}

#[test]
fn a_unique_match_is_inserted_and_previewed() {
    let mut terminal = open(":");
    reaches(terminal.press("wc sr\t"), "wc src/", false);
    reaches(terminal.press("ma\t"), "wc src/main.rs", false).expect("1 src/main.rs");
    terminal.press("nothing\t").expect("No completions here.");
}

#[test]
fn keys_pick_accept_and_close() {
    let mut terminal = open(":");
    reaches(terminal.press("wc src/\t"), "wc src/", true).expect("db/").expect("lib.rs");
    reaches(terminal.press(TAB), "wc src/db/", true).expect("1 of 4");
    reaches(terminal.press(RIGHT), "wc src/lib.rs", true).expect("1 src/lib.rs");
    reaches(terminal.press(BACK_TAB).press(BACK_TAB), "wc src/ui/", true);
    reaches(terminal.press(ESCAPE), "wc src/", false);
    reaches(terminal.press(TAB), "wc src/", true);
    reaches(terminal.press(DOWN).press(RIGHT).press(ENTER), "wc src/lib.rs", false);
    assert!(!terminal.press("x").expect("2 x").text().contains("Enter run it"));
}

#[test]
fn typing_narrows_and_enter_takes_what_is_left_without_running() {
    let mut terminal = open(":");
    reaches(terminal.press("rm src/ui/\t"), "rm src/ui/", true).expect("notes.txt");
    terminal.press("k").wait_for("fewer", |terminal| !terminal.text().contains("notes.txt"));
    terminal.press("\x7f").expect("notes.txt");
    terminal.press("k").wait_for("fewer", |terminal| !terminal.text().contains("notes.txt"));
    reaches(terminal.press(ENTER), "rm src/ui/keys.rs", false).press("x").expect("2 x");
    assert!(terminal.file("src/ui/keys.rs").exists());
}

#[test]
fn a_needless_slash_or_brace_goes_away() {
    let mut terminal = open("where=a/b");
    reaches(terminal.press("print sr\t"), "print src/", false);
    reaches(terminal.press(" ${whe\t"), "print src ${where}", false);
    reaches(terminal.press(":t}"), "print src ${where:t}", false).expect("2 b");
}

#[test]
fn flags_and_qualifiers_come_with_their_meanings() {
    let mut terminal = open("v=a,b");
    terminal.press("print ${(\t").expect("Parameter flags").expect("Expand prompt escapes");
    terminal.press("U)v} src/*(.o").press(TAB).expect("Sort keys").expect("Sort by size, smallest first");
    reaches(terminal.press(DOWN).press(DOWN).press(ENTER), "print ${(U)v} src/*(.oL", false);
    terminal.press(")").expect("1 A,B   2 src/main.rs   3 src/lib.rs");
}

#[test]
fn the_menu_on_the_screen() {
    let mut terminal = open("file=src/main.rs");
    terminal.press("print ${file:}").press(LEFT).press(TAB).expect("Modifiers");
    terminal.press(&DOWN.repeat(5)).expect("1 rs");
    insta::assert_snapshot!(terminal.text());
}

#[test]
fn odd_names_stay_text() {
    let mut terminal = open(":");
    for name in [&b"odd \x1b[2J*"[..], b"odd\n$(touch made)\xff"] {
        fs::write(terminal.file("").join(OsStr::from_bytes(name)), "").unwrap();
    }
    reaches(terminal.press("rm o\t"), "rm odd", true);
    reaches(terminal.press(TAB).press(ENTER), r"rm odd$'\n'\$\(touch\ made\)$'\xff'", false);
    reaches(terminal.press("odd\\ \t"), r"rm odd$'\n'\$\(touch\ made\)$'\xff' odd\ $'\x1b'\[2J\*", false);
    terminal.run("");
    let mut names: Vec<_> =
        fs::read_dir(terminal.file("")).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["Cargo.toml", "README.md", "src"]);
}

#[test]
fn a_definition_has_no_outside_effect_and_the_menu_says_what_was_held() {
    let mut terminal = open(
        "count=0; f() { count=1; rm README.md; : >written; reply=($(touch made)) }; compctl -K f -k '(one two)' x
        compctl -s '$(touch made; ls)' y",
    );
    terminal.press("x \t").expect("Held: completion starts no program, and needs \"rm\"").expect("one  two");
    reaches(terminal.press(ESCAPE), "x", false);
    terminal.press("; y \t").expect("Held: completion starts no program, and needs \"touch\"");
    terminal.press(CTRL_C).press("print count$count").expect("1 count0");
    assert!(terminal.file("README.md").exists());
    assert!(!terminal.file("made").exists() && !terminal.file("written").exists());
}

#[test]
fn a_definition_that_never_ends_does_not_hold_up_typing() {
    let mut terminal =
        open("f() { while :; do :; done }; compctl -K f print; compctl -l x x; compctl -K nosuch y");
    terminal.press("print \tgoes on").expect("1 goes   2 on");
    terminal.press("; x \t").expect("No completions here.");
    terminal.press("; y \t").expect("Completion failed: no such function: nosuch");
}

#[test]
fn explanations_and_display_lists_are_shown() {
    let mut terminal = open("who=me; compctl -k '(a b)' -Y '%B%n for $who%b' -y '(first second)' x");
    terminal.press("x \t").expect("2 for me").expect("second");
    reaches(terminal.press(TAB), "x a", true);
}

#[test]
fn the_other_widgets() {
    let mut terminal =
        open("bindkey '^N' menu-complete '^P' reverse-menu-complete '^T' accept-and-menu-complete");
    reaches(terminal.press("wc src/ui/a\x04"), "wc src/ui/a", true).expect("app.rs");
    reaches(terminal.press(ESCAPE), "wc src/ui/a", false);
    reaches(terminal.press("\x7f\x10"), "wc src/ui/notes.txt", true);
    reaches(terminal.press("\x0e"), "wc src/ui/app.rs", true);
    reaches(terminal.press("\x14"), "wc src/ui/app.rs src/ui/keys.rs", true);
    reaches(terminal.press(" *.md\t"), "wc src/ui/app.rs src/ui/keys.rs README.md", false);
}

#[test]
fn tab_expands_a_history_reference() {
    let mut terminal = open(":");
    reaches(terminal.run("print 'a b'").press("wc !$\t"), "wc 'a b'", false);
}

#[test]
fn a_click_chooses_and_a_tiny_screen_does_no_harm() {
    let mut terminal = open(":");
    reaches(terminal.press("wc \t"), "wc", true);
    let row = terminal.text().lines().position(|row| row.contains("Cargo.toml")).unwrap();
    reaches(terminal.click(3, row.try_into().unwrap()), "wc Cargo.toml", false);
    reaches(terminal.press(TAB), "wc Cargo.toml", true);
    for (columns, rows) in [(1, 1), (3, 4), (6, 9), (80, 3)] {
        terminal.resize_and_press(columns, rows, TAB);
    }
    terminal.resize(80, 24).expect(CLOSES);
}
