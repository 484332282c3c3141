//! The bar of views, which of them comes first, the palette, and the keys that work outside the line.

use std::{fs, thread::sleep, time::Duration};

use insta::assert_snapshot;

use crate::terminal::*;

const SETUP: &str = "dirs=/usr/ui:/opt/db:/lib/ui; touch IMG_{1..38}.JPG SUNSET.JPG Sunset.JPG beach.jpg";
const LADDER: &str = "print ${(uo)${(s.:.)dirs}:t}";
const RENAME: &str = "for f in *.JPG; do mv $f ${f:r:l}.jpg; done";

fn showing(line: &str) -> Terminal {
    let mut terminal = Terminal::open(&["--setup", SETUP, line]);
    terminal.expect("─ Arguments  ");
    terminal
}

#[test]
fn each_view_on_a_small_and_a_large_screen() {
    for (columns, rows) in [(80, 24), (160, 50)] {
        for (name, line, keys, sign) in [
            ("examples", "", DOWN, "Enter pick"),
            ("steps", LADDER, "1jjj", "rule 18 of"),
            (
                "arguments",
                "grep -q x README.md && d=src || d=doc; rm -r $d; wc $(date)",
                "2",
                "In other outcomes",
            ),
            ("effects", RENAME, "3", "q quit"),
            ("output", "for f in src/ui/*; print -r $f:t:u; cd nowhere", "4", "q quit"),
            ("files", "wc -c *.JPG", "5", " all]"),
            ("origin", "f=a; cp $f $f-$UNSET.bak", "6", "made by"),
            ("state", LADDER, "7", "No single option"),
            ("setup", LADDER, "8dirs=/a/x:/b/x\rdirs+=:/c/y", "✓ 2 rows"),
            ("question", RENAME, ENTER, "Enter run it"),
            ("palette", LADDER, "a", "─ Actions"),
            ("help", LADDER, "?", "─ Help"),
        ] {
            let mut terminal = Terminal::sized(columns, rows, &["--setup", SETUP, line]);
            terminal.expect(if line.is_empty() { "~/app" } else { "─ Arguments  " });
            terminal.press(if line.is_empty() { "" } else { DOWN }).press(keys).expect(sign);
            assert_snapshot!(format!("{name}_{columns}x{rows}"), terminal.text());
        }
        let mut terminal = Terminal::sized(columns, rows, &[]);
        terminal.expect("~/app").start("print -l src/*.rs; read").expect("\nsrc/main.rs\n");
        assert_snapshot!(format!("running_{columns}x{rows}"), terminal.text());
        terminal.press(ENTER).expect("↓ examples").press("\x0f").expect("q quit");
        assert_snapshot!(format!("history_{columns}x{rows}"), terminal.text());
        let mut terminal = Terminal::sized(columns, rows, &["sh -c 'exit 3' | cat"]);
        terminal
            .run("")
            .press(DOWN)
            .press("aas-it-ran\r")
            .expect("as it ran: ")
            .press("9")
            .expect("A real run");
        assert_snapshot!(format!("pipes_{columns}x{rows}"), terminal.text());
        let mut terminal = Terminal::sized(columns, rows, &["learn"]);
        assert_snapshot!(format!("lessons_{columns}x{rows}"), terminal.expect("Enter start").text());
    }
}

#[test]
fn results_come_first() {
    for (line, view, signs) in [
        (RENAME, "Effects", ["Effects 40 !", "1 file would be lost"]),
        ("for f in src/ui/*; print $f:t:u", "Output", ["Output 4", "\n KEYS.RS\n"]),
        ("cd nowhere", "Output", ["Output ✗", "status 1"]),
        ("rm README.md", "Steps", ["Effects 1 ", "execute"]),
    ] {
        showing(line).expect_view(view).expect(signs[0]).expect(signs[1]);
    }
}

#[test]
fn a_loss_is_not_left_scrolled_out_of_sight() {
    let mut terminal = showing(RENAME);
    terminal.expect_view("Effects").press(DOWN).press("\x1b[F").expect("img_9.jpg");
    assert!(!terminal.text().contains("would be lost"));
    terminal.press(";").expect("would be lost");
}

#[test]
fn the_setup_is_in_neither_the_effects_nor_the_output() {
    let mut terminal = showing("print $v; touch own");
    terminal.press(DOWN).press("8print a; print b; touch x y >z; v=c").expect("1 c");
    assert!(
        terminal.text().contains("Effects 1 ") && terminal.text().contains("Output 1+ "),
        "{}",
        terminal.text()
    );
}

#[test]
fn tab_goes_round_the_bar_and_a_click_picks_a_view() {
    let mut terminal = showing("print *.md");
    terminal.press(DOWN);
    for name in ["Args", "Effects", "Output", "Files", "Origin", "State", "Setup", "Steps"] {
        terminal.press("\t").expect_view(name);
    }
    terminal.click(12, 3).expect_view("Args");
    terminal.resize(30, 12).press("7").expect_view("State");
}

#[test]
fn a_picked_view_stays_while_the_line_is_edited() {
    let mut terminal = showing("print a");
    terminal.press(DOWN).press("4").expect_view("Output").press(CTRL_C).press("b").expect("1 ab");
    assert_eq!(terminal.view(), "Output");
    terminal.press(CTRL_C).press("print c").expect("1 c").expect_view("Steps");
}

#[test]
fn down_follows_the_order_of_evaluation() {
    let mut terminal = showing("print $((1 + ${#${dirs:t}})) ${nothing:-$dirs:h}");
    for title in [
        "parameter  ${dirs:t}",
        "modifier  :t",
        "length  #",
        "arithmetic",
        "parameter  ${nothing",
        "parameter  $dirs:h",
        "modifier  :h",
        "default",
        "execute",
    ] {
        terminal.press(DOWN).wait_for(title, |terminal| {
            terminal.text().lines().any(|row| row.starts_with('─') && row.contains(title))
        });
    }
}

#[test]
fn near_misses_come_first_and_unsearched_directories_are_named() {
    let mut terminal = showing("print *.JPG");
    let text = terminal.press(DOWN).press("5").expect("Not searched: src/").text();
    assert!(text.lines().nth(5).unwrap().starts_with(" ≈ beach.jpg"), "{text}");
    // The walk did go into an empty directory.
    fs::create_dir(terminal.file("empty")).unwrap();
    terminal.press(CTRL_C).press(CTRL_C).press("print **/*.rs").expect("pool.rs").press(DOWN).press("5");
    assert!(!terminal.expect(" all]").text().contains("Not searched"));
}

#[test]
fn a_spare_escape_does_not_eat_the_next_key() {
    let mut terminal = Terminal::open(&["echo one"]);
    terminal.expect("1 one").press(ENTER).expect("Enter run it").press(ESC).expect("Enter run…").press(ESC);
    // Sooner than this, the two keys would reach the terminal as Alt-Space.
    sleep(Duration::from_secs(1));
    terminal.press(" two").expect("❯ echo one two");
    terminal.press(ESC).expect("^[").wait_for("its end", |terminal| !terminal.text().contains("^["));
    terminal.press(" three").expect("❯ echo one two three");
}

#[test]
fn the_help_fits_one_screen_and_goes_back_to_its_view() {
    let mut terminal = showing("print a");
    assert!(!terminal.press(DOWN).press("2?").expect("─ Help").text().contains("more rows"));
    terminal.press("/all").expect("more rows").press(CTRL_C).expect_view("Args");
}

#[test]
fn the_palette_cannot_answer_the_question() {
    let mut terminal = showing("touch made");
    terminal.press(DOWN).press("arun\r").expect("That works only at the question.");
    terminal.press(CTRL_C).press(ENTER).expect("Enter run it").press("a").expect("❯ touch madea");
    assert!(!terminal.file("made").exists());
}

#[test]
fn letters_in_a_paste_without_brackets_are_text_at_the_question() {
    let mut terminal = Terminal::open(&["--setup", "until [[ -e go ]] sleep 0.05"]);
    terminal.expect("starting…").press("touch made\rq\r").expect("Checking the line");
    fs::write(terminal.file("go"), "").unwrap();
    terminal.expect("1 madeq");
    assert!(!terminal.file("made").exists() && !terminal.file("madeq").exists());
}

#[test]
fn new_keys_give_way_to_an_older_configuration() {
    let text = "[keys]\nstep-last = 'j'\nall-rules = 'q'\narguments = 'Tab'";
    let mut terminal = Terminal::among(80, 24, &[("c.toml", text)], |command| {
        command.env("ZSTEP_CONFIG", "c.toml").arg("print $((1)) $((2))")
    });
    terminal.expect("2 2").press(DOWN).expect("^Q quit").press("qj").expect("─ execute");
}
