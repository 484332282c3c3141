//! Typing, pasting and looking, none of which runs anything.

use crate::terminal::*;

#[test]
fn typing_starts_no_program_and_writes_no_file() {
    let mut terminal = Terminal::open(&[]);
    terminal.expect("~/app").press("rm README.md; print $(touch made) >written; print finished");
    terminal.expect("1 finished");
    assert!(terminal.file("README.md").exists());
    assert!(!terminal.file("made").exists() && !terminal.file("written").exists());
}

#[test]
fn a_paste_never_runs() {
    let mut terminal = Terminal::open(&["touch first"]);
    terminal.expect("1 first").press(ENTER).expect("Enter run it");
    terminal.press("\x1b[200~\r\rtouch second\r\r\x1b[201~").expect("1 second");
    assert!(!terminal.file("first").exists() && !terminal.file("second").exists());
}

#[test]
fn an_enter_pressed_before_the_question_is_no_answer() {
    let mut terminal = Terminal::open(&["--setup", "until [[ -e go ]] sleep 0.05"]);
    terminal.expect("starting…").press("touch made\r\r\r").expect("Checking the line");
    std::fs::write(terminal.file("go"), "").unwrap();
    terminal.expect("Enter run it").press(" too").expect("2 too");
    assert!(!terminal.file("made").exists());
}

#[test]
fn the_question_looks_at_the_files_again() {
    let mut terminal = Terminal::open(&["rm *.md"]);
    terminal.expect("1 README.md");
    std::fs::write(terminal.file("new.md"), "").unwrap();
    assert!(terminal.press(ENTER).expect("Enter run it").text().contains("new.md"));
}

#[test]
fn enter_continues_an_open_line() {
    let mut terminal = Terminal::open(&[]);
    terminal.expect("~/app").run("for n in 1 2; do\rprint row$n\rdone").expect("row1\nrow2\n");
}

#[test]
fn a_keystroke_ends_an_endless_preview() {
    let mut terminal = Terminal::open(&["while :; do :; done"]);
    terminal.expect("~/app").press(CTRL_C).press("print $((6*7))").expect("1 42");
}

#[test]
fn every_example_can_be_picked_and_has_no_error() {
    let mut terminal = Terminal::open(&[]);
    for index in 0..6 {
        terminal.expect_view("Examples").press(DOWN).press(if index == 0 { "" } else { DOWN });
        let screen = terminal.press(ENTER).expect("history").text();
        assert!(!screen.contains('✗'), "{screen}");
        terminal.press(CTRL_C);
    }
}

#[test]
fn the_mouse_selects_steps_and_places_the_cursor() {
    let mut terminal = Terminal::open(&["print 日本 $((1+2)) {a,b}"]);
    terminal.expect("history").click(5, 4).expect("─ arithmetic");
    terminal.click(11, 1).press("x").expect("1 日x本");
}

#[test]
fn more_detail_is_fetched_on_request() {
    let mut terminal = Terminal::open(&["print {1..6000}"]);
    terminal.expect("6001 words").press(DOWN).press("\t").expect("+ more").press("+");
    terminal.wait_for("the whole list", |terminal| !terminal.text().contains("+ more"));
    terminal.press("\x1b[F").expect("6000 6000");
}

#[test]
fn control_characters_on_the_line_are_shown_not_obeyed() {
    Terminal::open(&["print 'a\x1b[2J\u{202e}b'"]).expect("print 'a␛[2J␦b'").expect(r"$'a\e[2J\u202eb'");
}

#[test]
fn any_size_of_terminal_will_do() {
    let mut terminal = Terminal::open(&["a=(日本 b); print ${(o)a} src/**/*(.Lk+1)"]);
    terminal.expect("history");
    for (columns, rows) in [(1, 1), (2, 2), (3, 9), (5, 3), (9, 8), (200, 2), (20, 12), (61, 9)] {
        for keys in [DOWN, "   ", "\t", F1, "\x0f", ENTER, "\x05"] {
            terminal.resize_and_press(columns, rows, keys);
        }
    }
    terminal.resize(100, 30).press(CTRL_C).press(CTRL_C).press("print still here").expect("2 here");
}
