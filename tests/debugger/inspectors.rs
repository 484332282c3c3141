//! The ladder, the pattern view, the other views of a step, and the origin of an argument.

use insta::assert_snapshot;

use crate::terminal::*;

const F7: &str = "\x1b[18~";
const SETUP: &str = "setopt extendedglob; dirs=(/usr/ui /opt/db /srv/ui) file=notes-v2.tar.gz root=src";

fn showing(line: &str) -> Terminal {
    let mut terminal = Terminal::open(&["--setup", SETUP, line]);
    terminal.expect("history");
    terminal
}

#[test]
fn a_rule_marks_what_it_changed() {
    let mut terminal = showing("print ${(uo)dirs:t}");
    assert_snapshot!("characters", terminal.press(DOWN).press(RIGHT).expect("rule 7 of").text());
    assert_snapshot!("elements", terminal.press(DOWN).expect("rule 18 of").text());
    assert_snapshot!("order", terminal.press(DOWN).expect("rule 19 of").text());
}

#[test]
fn one_key_shows_the_rules_that_did_not_apply() {
    let mut terminal = Terminal::sized(140, 40, &["--setup", SETUP, "print ${(uo)dirs:t}"]);
    assert_snapshot!(
        "all_rules",
        terminal.expect("history").press(DOWN).press(".").expect("needs (P)").text()
    );
    terminal.press(".").wait_for("the short ladder", |terminal| !terminal.text().contains("needs (P)"));
}

#[test]
fn idle_flags_say_why() {
    assert_snapshot!(
        "idle_flags",
        showing(r#"print "${(okM)dirs}""#).press(DOWN).expect("❯  dirs").expect("nothing to sort").text()
    );
}

#[test]
fn a_pattern_shows_what_each_part_took() {
    assert_snapshot!(
        "backreferences",
        showing("[[ $file = (#b)(*)-v(<->).(zip|tar.gz) ]]").press(DOWN).expect("▔").text()
    );
    assert_snapshot!("errors", showing("[[ raedme.md = (#a2)readme.* ]]").press(DOWN).expect("▔").text());
    assert_snapshot!(
        "case",
        showing("case $file in *.zip|*.tar.bz2) ;; n*) ;; esac").press(DOWN).expect("▔").text()
    );
    assert_snapshot!(
        "strip",
        showing("print ${dirs#/[a-s]*/}").press(DOWN).press(RIGHT).expect("❯  #/").text()
    );
    assert_snapshot!(
        "segments",
        showing("print src/u*/*.rs").press(DOWN).press(RIGHT).expect("─ walk").text()
    );
}

#[test]
fn arithmetic_is_a_tree() {
    assert_snapshot!("tree", showing("print $((7/2*1.5 + (n && 2)))").text());
}

#[test]
fn braces_are_a_product() {
    assert_snapshot!("product", showing("print img{01..3}.{png,jpg}").text());
}

#[test]
fn history_and_aliases_are_a_chain() {
    let setup = "alias ll='ls -l' ls='ls -F'\n: src/main.rs";
    let mut terminal = Terminal::open(&["--setup", setup, "ll !$:h"]);
    assert_snapshot!(
        "chain_history",
        terminal.expect("history").press(DOWN).expect("─ history").expect("Esc").text()
    );
    assert_snapshot!("chain_alias", terminal.press(DOWN).press(DOWN).expect("─ alias  ls").text());
}

#[test]
fn redirections_are_a_table() {
    let mut terminal = showing("sort <README.md 2>&1 >out >>log");
    assert_snapshot!("descriptors", terminal.press(DOWN).expect("─ redirect").text());
}

#[test]
fn a_piece_of_an_argument_leads_to_its_step() {
    let mut terminal = showing("wc -l $root/{ui,db}/[p]*(N) v$((1+1))");
    terminal.press(F7).expect("Argument 3").press(LEFT).press(UP).expect("❯ src");
    assert_snapshot!("origin", terminal.text());
    terminal.press(ENTER).expect("─ parameter  $root");
    terminal.press(F7).expect("❯ src").press(DOWN).press(DOWN).expect("❯ db").press(ENTER).expect("─ brace");
    terminal.press(F7).expect("❯ db").press(DOWN).press(DOWN).press(ENTER).expect("src/db/[p]*(N) became");
}

#[test]
fn an_origin_is_in_its_own_pass_of_a_loop_even_after_a_failed_command() {
    let mut terminal = showing(": <missing; for n in one two; do print x$n; done");
    terminal.press(F7).expect_view("Origin").press(&RIGHT.repeat(9)).expect("Argument 1 in command 3");
    terminal.press(DOWN).expect("❯ two").press(ENTER).expect("─ parameter  $n").expect(r#"n is "two""#);
}

#[test]
fn the_views_survive_tiny_screens() {
    let mut terminal = showing("print ${(ok)dirs#*/} $((1+2)) a{b,c} 2>&1 >out");
    for (columns, rows) in [(12, 12), (3, 9), (61, 8), (1, 1)] {
        for keys in [DOWN, " ", ".", " ", " ", " ", " ", " ", F7, LEFT, DOWN, F7] {
            terminal.resize_and_press(columns, rows, keys);
        }
    }
    terminal.resize(80, 24).press(CTRL_C).expect("F1 help");
}
