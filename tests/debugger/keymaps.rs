//! zsh's editing keys on the line, `bindkey`, and the same editor under `vared` and an interactive run.

use crate::terminal::*;

const ZSTEP: &str = env!("CARGO_BIN_EXE_zstep");

#[test]
fn emacs_keys_edit_the_line() {
    let mut terminal = Terminal::open(&["print one two"]);
    terminal.expect("2 two").press("\x1bt").expect("1 two   2 one");
    terminal.press("\x17\x1b[1;5D\x19 \x1b[F\x1b3x").expect("1 one   2 two   3 xxx");
    terminal.press("\x1a\x1b[H\x1b[3~\x1b4").expect("❯ rint one two\n").expect("count 4");
}

#[test]
fn the_history_is_searched_and_its_words_are_inserted() {
    let mut terminal = Terminal::open(&[]);
    terminal.expect("~/app").run("print apple").run("print pear");
    terminal.press("\x12app").expect("bck-i-search: app").expect("1 apple");
    terminal.press("z").expect("failing bck-i-search: appz").press(CTRL_C).expect("↓ examples");
    terminal.press("\x12app\x05 \x1b.").expect("1 apple   2 pear");
}

#[test]
fn the_editor_variable_chooses_vi_and_the_mode_is_shown() {
    let mut terminal = Terminal::with(80, 24, |command| command.env("EDITOR", "vim"));
    terminal.expect("~/app").expect("insert").press("print a b c\x1b").expect("normal");
    terminal.press("bv").expect("visual").press("ld.0wcwx").expect("1 x   2 c").expect("insert");
    terminal.press(F1).press("vi-change-eol").expect("Change to the end of the row");
}

#[test]
fn bindkey_takes_effect_at_once_and_a_string_cannot_run_a_line() {
    let mut terminal = Terminal::open(&[]);
    terminal.expect("~/app").run(r"bindkey -s '^T' 'touch made\n\n'").press("\x14").expect("Enter run it");
    terminal.press(" too").expect("2 too");
    assert!(!terminal.file("made").exists());
}

#[test]
fn a_word_is_expanded_without_starting_a_program() {
    let mut terminal = Terminal::open(&["--setup", "bindkey ' ' magic-space"]);
    terminal.expect("~/app").run("print old").press("print !$ src/*.rs\x18*last");
    terminal
        .expect("❯ print old src/lib.rs src/main.rs last")
        .press(" $(touch made)\x18*")
        .expect("Not expanded");
    assert!(!terminal.file("made").exists());
}

#[test]
fn lines_that_were_put_aside_come_back() {
    let mut terminal = Terminal::open(&["print aside"]);
    terminal.expect("1 aside").press("\x1bq").start("print -z print pushed").expect("❯ print pushed");
    terminal.press(ENTER).expect("Enter run it").press(ENTER).expect("❯ print aside");
}

#[test]
fn vared_is_held_in_a_preview_and_edits_in_a_run() {
    let mut terminal =
        Terminal::open(&["a=(x 'y z'); vared -i beginning-of-line -p 'new> ' a; print -l $#a $a"]);
    terminal.expect("held").start("").expect(r"new> x y\ z");
    terminal.press("w\\ \r").expect("2\nw x\ny z\n");
}

#[test]
fn vared_creates_and_can_be_left() {
    let mut terminal = Terminal::open(&[]);
    terminal.expect("~/app").start("vared -cA -p ${:-t}: h; typeset -p h").expect("\nt:");
    terminal.press("k v\r").expect("typeset -A h=( [k]=v )").expect("↓ examples");
    terminal
        .start("vared -ce -p ${:-u}: s; print left $? $+s")
        .expect("\nu:")
        .press("\x04")
        .expect("left 1 0");
}

#[test]
fn an_interactive_run_edits_its_lines() {
    let mut terminal = Terminal::open(&["--setup", &format!("z='{ZSTEP}'; export PS1='sh> ' PS2='more> '")]);
    terminal.expect("~/app").start("$z run -f").expect("sh>");
    terminal.press("rint one\x01p\r").expect("sh> print one\none\nsh>");
    terminal.press("\x12on").expect("bck-i-search: on").press("\x05 '\r").expect("more>");
    terminal.press("x'\r").expect("one\nx\nsh>").press("lost").expect("sh> lost");
    terminal
        .press(CTRL_C)
        .expect("sh> lost\nsh>")
        .press("print $((6*7))\x1b\rprint b\r")
        .expect("42\n")
        .expect("\nb\nsh>");
    terminal.press("\x04").expect("↓ examples");
}

#[test]
fn a_key_of_a_widget_in_shell_code_says_so_and_keeps_its_preset() {
    let setup = "bindkey -e; zle -N mine; bindkey '^A' mine; zle -A .end-of-line last; bindkey '^B' last";
    let mut terminal = Terminal::open(&["--setup", setup, "rint a"]);
    terminal.expect("1 a").press("\x01").expect("mine is shell code");
    terminal.press("p\x02b").expect("print ab");
}
