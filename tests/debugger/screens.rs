//! Snapshots of the screen. After a deliberate change, `INSTA_UPDATE=always cargo test` renews them.

use insta::assert_snapshot;

use crate::terminal::*;

/// The debugger on `line`, with its preview in.
fn showing(line: &str, setup: &str) -> Terminal {
    let mut terminal = Terminal::open(&["--setup", setup, line]);
    terminal.expect("history");
    terminal
}

#[test]
fn the_empty_screen() {
    assert_snapshot!(Terminal::open(&[]).expect("~/app").text());
}

#[test]
fn a_nested_parameter_has_a_ladder() {
    let mut terminal = showing("print -l ${(uo)${(s.:.)dirs}:t}", "dirs=/usr/ui:/opt/db:/srv/ui");
    assert_snapshot!("ladder", terminal.text());
    terminal.press(&DOWN.repeat(4)).expect("rule 18 of 25");
    assert_snapshot!("ladder_at_a_rule", terminal.text());
    terminal.press(UP).press(UP).expect("rule 11 of 25");
    assert_snapshot!("ladder_at_an_inner_level", terminal.text());
    let colour = |row, column| terminal.screen().cell(row, column).unwrap().fgcolor();
    // The braces of each level, and the code in one of its rows.
    assert_eq!((colour(1, 12), colour(1, 18)), (colour(6, 3), colour(4, 4)));
    assert_ne!(colour(1, 12), colour(1, 18));
}

#[test]
fn a_glob_shows_its_walk_and_its_qualifiers() {
    let mut terminal = showing("wc -l src/**/*.rs(.Lk+1om[1,3])", "setopt extendedglob");
    assert_snapshot!("glob", terminal.text());
    assert_snapshot!("glob_walk", terminal.press(DOWN).press(RIGHT).expect("─ walk").text());
    assert_snapshot!("glob_size", terminal.press(DOWN).press(DOWN).expect("─ size").text());
}

#[test]
fn a_loop_on_a_large_screen() {
    let line = r#"for f in *.(toml|md); do print -r -- "$f:r -> ${f:e:u}"; done | cat"#;
    assert_snapshot!(Terminal::sized(140, 40, &[line]).expect("history").text());
}

#[test]
fn a_narrow_screen_stacks_the_panes() {
    assert_snapshot!(
        Terminal::sized(44, 24, &["print 日本語/{一,二} img{01..3}.png"]).expect("history").text()
    );
}

#[test]
fn odd_and_unknown_arguments_are_plain() {
    let mut terminal = showing(r"rm '' 'a b' $'\e[2J\u202e\xff' $(uname)/x >log", "");
    assert_snapshot!("odd_arguments", terminal.text());
    assert_snapshot!("question", terminal.press(ENTER).expect("Enter run it").text());
}

#[test]
fn an_error_points_at_its_characters() {
    assert_snapshot!(showing("print {a,b} *.zip", "").text());
}

#[test]
fn a_half_typed_line_keeps_the_last_result_dimmed() {
    let mut terminal = showing("print {a,b}", "");
    terminal.press("\x1b[200~ \"${x\x1b[201~").expect("still needs");
    assert!(terminal.screen().cell(4, 4).unwrap().dim());
    assert_snapshot!(terminal.text());
}

#[test]
fn the_output_and_its_status() {
    let mut terminal = Terminal::open(&[]);
    assert_snapshot!(terminal.run("cd src; (exit 3)").run("print -l *.rs").expect("main.rs").text());
}

#[test]
fn the_help() {
    assert_snapshot!(Terminal::open(&[]).expect("~/app").press(F1).expect("─ Help").text());
}

#[test]
fn the_selected_step_is_lit_in_every_theme() {
    for theme in ["dark", "light", "high-contrast"] {
        let mut terminal = Terminal::open(&["--theme", theme, "print é{a,b} 'c'"]);
        let colour = |terminal: &Terminal, column| terminal.screen().cell(1, column).unwrap().fgcolor();
        terminal
            .expect("history")
            .wait_for("colours", |terminal| colour(terminal, 3) != colour(terminal, 17));
        terminal.press(DOWN).expect("▔");
        let lit: Vec<_> = (0..20).filter(|&x| terminal.screen().cell(1, x).unwrap().inverse()).collect();
        assert_eq!(lit, [9, 10, 11, 12, 13, 14], "{theme}");
    }
}
