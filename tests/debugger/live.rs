//! Live mode, the pipes and the steps of a trial. Without trials, the tests check that they are refused.

use std::process::Command;

use crate::terminal::{CTRL_C, DOWN, ENTER, Terminal, UP};

const LIVE: &str = "\x1d";
const F8: &str = "\x1b[19~";
/// The title of a result that is the line's own, and not that of the last trial.
const RESULT: &str = "─ Trial  status";

/// Under either isolation.
pub fn has_trials() -> bool {
    let mut zstep = Command::new(env!("CARGO_BIN_EXE_zstep"));
    zstep.env_clear().args(["explain", "--try", ":"]).output().unwrap().status.success()
}

fn header(terminal: &Terminal) -> String {
    terminal.text().lines().next().unwrap().into()
}

fn configured(text: &str, arguments: &[&str]) -> Terminal {
    Terminal::among(80, 24, &[("c.toml", text)], |command| {
        command.env("ZSTEP_CONFIG", "c.toml").args(arguments)
    })
}

/// Nothing where the system has no trials, which the debugger must then say.
fn live(line: &str) -> Option<Terminal> {
    let mut terminal = configured("live = true\ntrial.pause = 0", &[line]);
    if !has_trials() {
        terminal.expect("Live mode is off").expect("No trial is possible");
        return None;
    }
    terminal.expect(RESULT);
    Some(terminal)
}

#[test]
fn a_held_part_invites_the_key_which_turns_it_on_and_off() {
    let mut terminal = Terminal::open(&["print a"]);
    assert!(header(terminal.expect("0 print")).ends_with(" preview"));
    terminal.press("$(expr 6 + 36)").expect("preview · Ctrl-] shows it live").expect("a‹$(expr 6 + 36)›");
    if has_trials() {
        assert!(header(terminal.press(LIVE).expect("1 a42")).contains("  live"));
        assert!(header(terminal.press(LIVE).expect("a‹$(expr 6 + 36)›")).contains("preview"));
    }
}

#[test]
fn a_pipeline_is_built_stage_by_stage() {
    let Some(mut terminal) = live("ls src/ui") else { return };
    terminal.expect("notes.txt").press(" | ").expect("still needs").press("grep rs");
    terminal.expect("ls src/ui  4 lines").expect("· grep rs    3 lines").expect("│ keys.rs");
    terminal.press(" | cat - nosuch").expect("3 lines  ✗ 1").expect("! cat: nosuch");
    terminal.press(DOWN).press(UP).press(UP).expect("❯ ls src/ui  ").expect("│ notes.txt");
    terminal.press(&DOWN.repeat(3)).expect_view("Steps").press(UP).expect_view("Pipes");
}

#[test]
fn data_cannot_steer_the_terminal() {
    let Some(mut terminal) = live(r"printf '\e]0;title\a\r\xff\n' | tee /dev/stderr | cat") else { return };
    terminal.expect("⟨U+001B⟩]0;title").press(DOWN).press(UP).expect("! ⟨U+001B⟩]0;title");
    assert!(memchr::memmem::find(&terminal.transcript, b"\x1b]0;title").is_none());
    for (columns, rows) in [(40, 12), (1, 1), (61, 5), (200, 60)] {
        terminal.resize_and_press(columns, rows, "\x0c");
    }
}

#[test]
fn a_key_ends_the_trial_that_is_running() {
    let mut terminal = configured("live = true\n[trial]\npause = 0\ntime = '1 h'", &["sleep 3000"]);
    if has_trials() {
        terminal.expect("preview · trying…").press(CTRL_C).press("expr 6 + 36").expect("  42");
    }
}

#[test]
fn the_question_is_made_from_the_preview_and_the_shell_is_untouched() {
    let Some(mut terminal) = live("v=$(expr 6 + 36); rm src/lib.rs x$v") else { return };
    terminal.expect("2 x42").press(ENTER).expect("Run this?").expect("Enter run it");
    assert!(!terminal.text().contains("x42") && header(&terminal).contains("preview"));
    terminal
        .press(CTRL_C)
        .expect("2 x42")
        .press(CTRL_C)
        .press("print ${v-unset}$#history")
        .expect("1 unset0");
    assert!(terminal.file("src/lib.rs").exists() && !terminal.home.path().join(".local").exists());
}

#[test]
fn the_trial_at_the_question_has_steps() {
    let mut terminal = Terminal::open(&["print x$(expr 6 + 36)"]);
    terminal.press(ENTER).expect("t try it").press("t");
    if has_trials() {
        terminal.expect("Tab its steps").press("\t").expect_view("Steps").expect("1 x42");
        assert!(header(&terminal).contains("  trial"));
    } else {
        terminal.expect("No trial is possible");
    }
}

#[test]
fn a_real_run_has_the_statuses_of_its_stages() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("sh -c 'exit 3' | cat").press(F8).expect("as it ran").press(UP);
    terminal.expect("✗ 3").expect("A real run shows only statuses");
}

#[test]
fn saving_saves_the_trial_that_is_on_the_screen() {
    let Some(mut terminal) = live("print x$(expr 6 + 36)") else { return };
    terminal.expect("1 x42").press("\x13").expect("Saved zstep-trace.json");
    let saved = std::fs::read(terminal.file("zstep-trace.json")).unwrap();
    let saved: serde_json::Value = serde_json::from_slice(&saved).unwrap();
    assert_eq!((&saved["commands"][0]["argv"][1], &saved["trial"]["status"]), (&"x42".into(), &0.into()));
}

#[test]
fn a_lesson_is_never_live() {
    let mut terminal = configured("live = true\ntrial.pause = 0", &["learn"]);
    terminal
        .expect("Enter start")
        .press(ENTER)
        .expect("Enter check")
        .press(LIVE)
        .press("$(date)")
        .expect("$(date)");
    assert!(!String::from_utf8_lossy(&terminal.transcript).to_lowercase().contains("live"));
}

#[test]
fn the_key_can_be_rebound_and_gives_way_to_older_uses() {
    configured("keys.live-mode = 'Ctrl-T'", &["date"]).expect("Ctrl-T shows it live");
    let mut terminal = configured("widgets.'Ctrl-]' = 'backward-kill-word'", &["date x"]);
    terminal.expect("F10 shows it live").press(LIVE).expect("Arguments  1 word");
    configured("keys.help = 'F10'\nkeys.try = 'Tab'", &["date"])
        .expect("F10 help")
        .expect("Ctrl-] shows it live");
}

#[test]
fn without_any_isolation_the_key_says_why_and_is_no_longer_offered() {
    let mut terminal = crate::question::without_trials("rm README.md");
    terminal.expect("shows it live").press(LIVE).expect("Live mode is off").expect("No trial is possible");
    assert!(header(terminal.press(" x").expect("2 x")).ends_with(" preview"));
    assert!(!terminal.text().contains("No trial") && terminal.file("README.md").exists());
}
