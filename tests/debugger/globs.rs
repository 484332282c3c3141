//! The files of a glob, its funnel, the reference in the help, and saving and copying.

use std::fs;

use insta::assert_snapshot;

use crate::terminal::*;

const F3: &str = "\x1bOR";
const F6: &str = "\x1b[17~";
const END: &str = "\x1b[F";
const TAB: &str = "\t";
const CTRL_S: &str = "\x13";
const CTRL_U: &str = "\x15";

const EVERY_OBSTACLE: &str =
    "setopt extendedglob; mkdir src/.cache; touch src/.cache/a.rs; ln -s ui src/view";

fn showing(line: &str, setup: &str) -> Terminal {
    let mut terminal = Terminal::open(&["--setup", setup, line]);
    terminal.expect("history");
    terminal
}

fn files(line: &str, setup: &str) -> Terminal {
    let mut terminal = showing(line, setup);
    terminal.press(F3).expect(" all]");
    terminal
}

#[test]
fn the_tree_gives_each_entry_its_reason() {
    let mut terminal = files("wc -l src/**/*.rs~*/mod.rs(.Lk+1om[1,3])", EVERY_OBSTACLE);
    assert_snapshot!("tree", terminal.text());
    assert_snapshot!("tree_matched", terminal.press(TAB).expect(" matched]").text());
    assert_snapshot!(
        "tree_filtered",
        terminal.press(TAB).press("ui/m").expect("No file has the path \"ui/m\"").text()
    );
    terminal.press(END).expect("is excluded by ~*/mod.rs");
}

#[test]
fn directories_fold_by_key_and_by_mouse() {
    let mut terminal = files("print **/*.rs", "");
    terminal.press(END).press(LEFT).press(LEFT).expect("▸ ui/");
    assert!(!terminal.text().contains("keys.rs"));
    terminal.press(RIGHT).expect("keys.rs");
    terminal.click(4, 7).click(4, 7).expect("▸ src/");
}

#[test]
fn why_not_offers_a_glob_for_the_line() {
    let mut terminal = files("d=src; wc -l $d/**/*.rs(.) | cat", EVERY_OBSTACLE);
    terminal.press("~/app/src/.cache/a.rs").expect("This matches it: $d/**/*.rs(D.)");
    assert_snapshot!("why_not", terminal.expect("Enter use it").text());
    terminal.press(ENTER).expect("❯ d=src; wc -l $d/**/*.rs(D.) | cat").expect_view("Steps");
}

#[test]
fn the_question_is_about_the_selected_pass_of_a_loop() {
    let mut terminal = showing("for d in db ui; (cd src/$d; print *.rs)", "");
    terminal.press(F3).expect("✓ pool.rs").press(F3).expect_view("Steps");
    terminal
        .press(DOWN)
        .press(RIGHT)
        .press(RIGHT)
        .press(LEFT)
        .press(DOWN)
        .expect("─ pass 2")
        .press(F3)
        .expect("✓ keys.rs");
}

#[test]
fn a_tree_past_the_budget_of_a_trace_is_whole() {
    let mut terminal = files("print big/*/*7", "mkdir -p big/{100..399}; touch big/{100..399}/{0..19}");
    terminal.expect("[6300 all] 600 matched  5400 rejected");
    terminal.press("big/399/18").expect("[1 all]").expect("The name \"18\" does not fit *7");
}

#[test]
fn an_incomplete_tree_says_so() {
    files("print *(e:'[[ $(uname) = x ]]':)", "").expect("depends on something that was not run");
    files("print *(e:'while true; do true; done':)", "").expect("The walk is incomplete");
}

#[test]
fn a_script_gets_the_changed_glob_but_is_not_edited() {
    let directory = tempfile::tempdir().unwrap();
    let script = directory.path().join("script.zsh");
    fs::write(&script, "print *.md\n").unwrap();
    let mut terminal = Terminal::open(&["debug", script.to_str().unwrap()]);
    terminal
        .expect("README.md")
        .press(F3)
        .expect(" all]")
        .press(DOWN)
        .expect("This matches it: *.(md|toml)\n");
    assert!(!terminal.text().contains("Enter use it"));
}

#[test]
fn a_line_without_a_glob_has_no_files() {
    showing("print a", "").press(F3).expect("expands no glob");
}

#[test]
fn the_funnel_has_the_value_of_each_file() {
    let mut terminal = Terminal::sized(140, 40, &["print src/**/*.rs(.Lk-3om[2,3]:t:r)"]);
    terminal.expect("history").press(DOWN).press(RIGHT).press(DOWN).press(DOWN).expect("─ size");
    assert_snapshot!("funnel_size", terminal.text());
    assert_snapshot!("funnel_modifier", terminal.press(DOWN).press(DOWN).expect("─ modifier  :r").text());
    assert_snapshot!("funnel_sort", terminal.press(DOWN).expect("─ sort").text());
    assert_snapshot!("funnel_range", terminal.press(DOWN).expect("─ range").text());
}

#[test]
fn a_long_funnel_with_alternatives_on_a_small_screen() {
    let mut terminal = showing("print **/*(.Lk+1mh-5,/^@on)", "");
    assert_snapshot!(terminal.press(DOWN).press(RIGHT).press(&DOWN.repeat(3)).expect("─ age").text());
}

#[test]
fn the_help_searches_the_reference() {
    let mut terminal = showing("print a", "");
    assert_snapshot!("reference_by_letter", terminal.press(F1).press("P").expect("Search: P").text());
    assert_snapshot!(
        "reference_by_word",
        terminal.press(CTRL_U).press("split").expect("Search: split").text()
    );
    terminal.press(CTRL_U).press("(#i)").expect("Ignore case from here on");
    terminal.press(F1).expect("❯ print a\n");
}

#[test]
fn a_saved_trace_is_whole_and_replaces_no_file() {
    let mut terminal = showing("print {1..6000}", "print mine >zstep-trace.json");
    terminal.press(CTRL_S).expect("Saved zstep-trace-2.json");
    assert_eq!(fs::read_to_string(terminal.file("zstep-trace.json")).unwrap(), "mine\n");
    let trace: serde_json::Value =
        serde_json::from_slice(&fs::read(terminal.file("zstep-trace-2.json")).unwrap()).unwrap();
    assert_eq!((&trace["version"], &trace["commands"][0]["argv"][6000]), (&1.into(), &"6000".into()));
}

#[test]
fn the_copied_command_is_quoted() {
    let mut terminal = showing(r#"\rm *.md 'a b' '' \=x "it's" $'\e!\xff' é"#, "");
    assert_snapshot!("copied", terminal.press(F6).expect("copy 8 words").text());
    assert_eq!(
        terminal.clipboard.as_deref(),
        Some(r"'rm' 'README.md' 'a b' '' '=x' $'it\'s' $'\x1b\x21\xff' 'é'")
    );
}

#[test]
fn no_alias_can_replace_a_copied_word() {
    for (line, code) in [("print -l G*", "print -l 'G'"), ("ls G*", "'ls' '-F' 'G'")] {
        let mut terminal = showing(line, "touch G; alias ls='ls -F'; alias -g G='| grep'");
        assert_eq!(terminal.press(F6).expect("to copy").clipboard.as_deref(), Some(code));
    }
}

#[test]
fn a_command_that_is_unknown_or_cut_short_is_not_copied() {
    for (line, reason) in [("rm $(uname)/x", "argument 1 is unknown"), ("rm {1..6000}", "only 5000 of 6001")]
    {
        assert_eq!(showing(line, "").press(F6).expect(reason).clipboard, None);
    }
}

#[test]
fn a_slow_glob_shows_how_many_names_it_has_read() {
    let configuration = tempfile::tempdir().unwrap();
    fs::create_dir(configuration.path().join("zstep")).unwrap();
    fs::write(configuration.path().join("zstep/config.toml"), "version = 1\n[preview]\ntime = \"1 h\"\n")
        .unwrap();
    let line = "print src/ui/*(e:'while true; do true; done':)";
    let mut terminal =
        Terminal::with(80, 24, |command| command.env("XDG_CONFIG_HOME", configuration.path()).arg(line));
    terminal.expect("working… 4 names read").press(CTRL_U).press("print $((6 * 7))").expect("42");
    assert!(!terminal.text().contains("names read"));
}
