//! `zstep debug`: stepping through a script that really runs.

use std::{fs, process::Command};

use insta::assert_snapshot;

use crate::terminal::*;

const F2: &str = "\x1bOQ";
const F9: &str = "\x1b[20~";

const SCRIPT: &str = r#"# Greets each file.
greet() {
	local name=${1:u}
	print -r -- "hello, $name"
}
for f in *.(toml|md); do
  greet ${f:r}
done
print -l $@ | while read word; do
  print "got $word"
done
(
  print inside
)
exit 3
"#;

/// The script is written beside the project, under a name that is the same in every snapshot.
fn debugging(script: &str, arguments: &[&str]) -> Terminal {
    sized(80, 24, script, arguments)
}

fn sized(columns: u16, rows: u16, script: &str, arguments: &[&str]) -> Terminal {
    let files = [("../demo.zsh", script)];
    Terminal::among(columns, rows, &files, |command| command.args(["debug", "../demo.zsh"]).args(arguments))
}

#[test]
fn step_next_and_out() {
    let mut terminal = debugging(SCRIPT, &[]);
    terminal.expect("line 2 of 15").press("n").expect("line 6 of 15").press("n").expect(" 0 greet   1 Cargo");
    terminal
        .press("s")
        .expect("line 3 of 15")
        .press("s")
        .expect("line 4 of 15 in greet")
        .expect("3 \"hello, CARGO\"");
    assert_snapshot!("inside_a_function", terminal.text());
    terminal.press("o").expect(" 0 greet   1 README").expect("\nhello, CARGO");
    terminal.press("n").expect("line 9 of 15").expect("\nhello, README").expect("A pipeline's stages");
    terminal.press("c").expect("The script exited with status 3").expect("\ninside");
    assert_snapshot!("the_end", terminal.text());
    assert!(terminal.press(CTRL_Q).finish().success());
}

#[test]
fn breakpoints_stop_in_a_last_stage_and_before_a_subshell() {
    let mut terminal = sized(140, 40, SCRIPT, &["one", "--two"]);
    terminal.expect("line 2 of 15").press(&DOWN.repeat(8)).press("b").press(&DOWN.repeat(3)).press("b");
    terminal.press("c").expect("1 \"got one\"").press("c").expect("1 \"got --two\"").expect("\ngot one");
    assert_snapshot!(terminal.text());
    terminal.press("c").expect("line 12 of 15").expect("A subshell runs as one step");
    terminal
        .press("c")
        .expect("status 3")
        .press("r")
        .expect("line 2 of 15")
        .press("c")
        .expect("line 10 of 15");
}

#[test]
fn a_line_stops_once_for_each_visit() {
    let mut terminal = debugging("f() { : }\nfor n in 1 2; do\n  print a$n; f; print b$n\ndone\n", &[]);
    terminal.expect("line 1 of 4").press(&DOWN.repeat(3)).press("b").expect("no command to stop at");
    terminal.press(UP).press("bc").expect("1 a1").press("c").expect("1 a2").press("c").expect("status 0");
}

#[test]
fn nothing_is_evaluated_twice() {
    let script = "trap 'print child' CHLD\nprint $((++n)) >>log\ntrap - CHLD\nprint $n $(print x >>log)\n";
    let mut terminal = debugging(script, &[]);
    terminal
        .expect("line 1 of 4")
        .press("n")
        .expect("0 print   1 1")
        .press(F2)
        .expect("if on:")
        .press(CTRL_C);
    assert!(!terminal.file("log").exists());
    terminal
        .press("n")
        .expect("line 3 of 4")
        .press("n")
        .expect("line 4 of 4")
        .expect("0 print   1 1")
        .press("n")
        .expect("status 0");
    assert_eq!(fs::read_to_string(terminal.file("log")).unwrap(), "1\nx\n");
    assert!(!terminal.text().contains("\nchild"));
}

#[test]
fn the_state_and_the_inspectors_see_locals() {
    let mut terminal = debugging("f() {\n  local v='a b'\n  printf '<%s>' $v ${v:u}\n}\nf\n", &[]);
    terminal
        .expect("line 1 of 5")
        .press("s")
        .expect("line 5 of 5")
        .press("s")
        .expect("line 2 of 5")
        .press("s")
        .expect("3 \"A B\"")
        .press("\t")
        .press(DOWN)
        .press(RIGHT);
    assert_snapshot!("inspecting", terminal.expect("❯  :u").text());
    terminal
        .press(F2)
        .expect("v  scalar-local")
        .expect("if on:")
        .press("wordsplit")
        .press(ENTER)
        .expect("WHAT-IF");
    terminal.press(CTRL_C).expect("2 a   3 b").press("c").expect("\n<a b><A B>").expect("status 0");
}

#[test]
fn a_slow_command_gets_the_keys_and_a_loop_can_be_paused() {
    let mut terminal = debugging("read name\nprint hi $name\nwhile :; do :; done\n", &[]);
    terminal.expect("line 1 of 3").press("n").expect("Output  running").press("scan\r").expect("2 scan");
    terminal.press("c").expect("Output  running").press(F9).expect("line 3 of 3");
    terminal.press("c").expect("Output  running").press(CTRL_C).expect("The script was killed by SIGINT");
}

#[test]
fn quitting_runs_no_more_of_the_script() {
    let mut terminal = debugging("touch made\n", &[]);
    assert!(terminal.expect("1 made").press(ENTER).press(ENTER).press(CTRL_Q).finish().success());
    assert!(!terminal.file("made").exists());
}

#[test]
fn errors_are_shown_at_their_line() {
    let mut terminal = debugging("print one\nfor n in 1; do\n  print two\nfi\n", &[]);
    terminal.expect("line 1 of 4").expect("The script will fail at line 4: parse error near `fi'");
    assert_snapshot!(terminal.press("n").expect("status 1: parse error").expect("zsh:4: parse error").text());
    let mut terminal = debugging("print one\nif true; then\n  print two\ndone\n", &[]);
    terminal.expect("The script will fail at line 4: parse error near `done'");
    let mut terminal = debugging("print *.zip\n", &[]);
    terminal.expect("This will fail: no matches found: *.zip").press("n").expect("1 ✗ print *.zip");
}

#[test]
fn a_missing_script_is_refused() {
    let output = Command::new(env!("CARGO_BIN_EXE_zstep"))
        .env_clear()
        .args(["debug", "no/such.zsh"])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(output.stderr, b"zstep: cannot debug no/such.zsh: no such file or directory\n");
}

#[test]
fn tiny_screens_and_empty_scripts_do_no_harm() {
    debugging("", &[]).expect("The script exited with status 0");
    let mut terminal = debugging(SCRIPT, &[]);
    terminal.expect("line 2 of 15");
    for (columns, rows) in [(1, 1), (9, 3), (20, 7), (5, 30)] {
        for keys in ["s", "\t", F2, CTRL_C] {
            terminal.resize_and_press(columns, rows, keys);
        }
    }
    assert!(terminal.press(CTRL_Q).press(CTRL_Q).finish().success());
}
