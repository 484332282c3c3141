//! `zstep learn`, as a learner goes through it.

use std::{fs, path::Path};

use insta::assert_snapshot;
use nix::sys::signal::Signal;
use tempfile::TempDir;

use crate::terminal::*;

const F2: &str = "\x1bOQ";
const HINT: &str = "\x1bOS";
const ANSWER: &str = "\x1b[15~";
const SKIP: &str = "\x1b[20~";
const LESSONS: &str = "\x0f";

/// The state and the temporary files, which outlast one terminal.
struct Learner(TempDir);

impl Learner {
    fn new() -> Self {
        let place = tempfile::tempdir().unwrap();
        ["tmp", "zstep"].iter().for_each(|name| fs::create_dir(place.path().join(name)).unwrap());
        Self(place)
    }

    fn learn(&self, arguments: &[&str]) -> Terminal {
        let places = [("XDG_STATE_HOME", self.0.path().into()), ("TMPDIR", self.0.path().join("tmp"))];
        Terminal::with(80, 24, |command| command.arg("learn").args(arguments).envs(places))
    }

    fn scratch_directories(&self) -> usize {
        fs::read_dir(self.0.path().join("tmp")).unwrap().count()
    }

    fn file(&self, name: &str, text: &str) -> String {
        fs::write(self.0.path().join(name), text).unwrap();
        self.0.path().join(name).display().to_string()
    }
}

fn solve<'a>(terminal: &'a mut Terminal, task: usize, answer: &str) -> &'a mut Terminal {
    terminal.expect(&format!("Task {task} of")).press(answer).press(ENTER).expect("✓ Right")
}

#[test]
fn a_lesson_from_the_list_to_its_end_is_remembered() {
    let learner = Learner::new();
    let mut terminal = learner.learn(&[]);
    assert_snapshot!("lessons", terminal.expect("Enter start").text());
    terminal.press(DOWN).press(DOWN).press(DOWN).press(ENTER).expect("Task 1 of 4");
    terminal.press("intro part one index").press(ENTER).press(HINT).expect("hint     One").expect("not yet");
    assert_snapshot!("wrong_prediction", terminal.text());
    terminal.press(CTRL_C);
    solve(&mut terminal, 1, "ls intro 'part one' index").expect("2 \"part one\"").expect("❯  docs");
    assert_snapshot!("steps_after_an_answer", terminal.text());
    solve(terminal.press(ENTER), 2, "'intro part one' intro 'part one' '' index");
    terminal.press(ENTER).expect("Task 3 of").press(ANSWER).expect("The answer").expect("3 hel");
    solve(terminal.press(ENTER), 4, "${docs[1]} $docs[2] $docs[$#docs]").expect("also     mv $docs[1,2]");
    terminal.press(ENTER).expect("3 of 4 solved").expect("❯  5 splitting");
    assert!(terminal.press(CTRL_Q).finish().success());
    assert_eq!(learner.scratch_directories(), 0);
    learner.learn(&["arrays"]).expect("Task 3 of 4").expect("●●○●");
}

#[test]
fn a_prediction_is_not_previewed() {
    let learner = Learner::new();
    let mut terminal = learner.learn(&["braces"]);
    terminal.expect("Task 1 of").press("app.conf{,.bak}").press("\t").press(F2).press("\x1b[18~");
    terminal.press(DOWN).press("steps\r").expect("not possible just now").press(CTRL_C);
    terminal.press("\x18*").press(ENTER).expect("not yet");
    assert!(
        !terminal.text().contains("conf.bak") && !terminal.text().contains("Steps"),
        "{}",
        terminal.text()
    );
}

#[test]
fn an_error_can_be_predicted() {
    let learner = Learner::new();
    let mut terminal = learner.learn(&["globs"]);
    terminal.expect("Task 1 of").press("error").press(ENTER).expect("zsh finds nothing wrong");
    terminal.press(SKIP).expect("Task 2 of").press("notes.md").press(ENTER).expect("never gets these words");
    solve(terminal.press(CTRL_C), 2, "error").expect("no matches found: *.bak");
}

#[test]
fn a_written_line_must_do_the_work() {
    let learner = Learner::new();
    let mut terminal = learner.learn(&["globs"]);
    terminal.press(SKIP).press(SKIP).press(SKIP).expect("wanted   0 wc   1 doc/old/d.md   2 notes.md");
    terminal
        .press("*.md")
        .expect("yours    0 wc   1 notes.md")
        .press(ENTER)
        .expect(r#"Missing: "doc/old/d.md""#);
    terminal.press(CTRL_C).press("wc doc/old/d.md notes.md").press(ENTER).expect("you typed them out");
    terminal.press(CTRL_C).press("wc */*/*.md *.md").press(ENTER).expect("a second set of values");
    assert_snapshot!("second_set", terminal.text());
    terminal.press(CTRL_C).press("wc **/*.md").press(DOWN).expect_view("Steps").expect("wanted");
    terminal.press(ENTER).expect("✓ Right");
}

#[test]
fn a_teachers_lesson_has_its_state_and_runs_nothing() {
    let learner = Learner::new();
    let kept = learner.file("kept", "");
    let lesson =
        "title = 'Own'\nsetup = 'aardvark=(x y)'\n[[task]]\nwrite = 'Do it.'\nanswer = 'rm $aardvark'";
    let mut terminal = learner.learn(&[&learner.file("own.toml", lesson)]);
    terminal.expect("1 x").press(&kept).press(ENTER).expect("Not wanted").press(ENTER);
    terminal.press(CTRL_C).press("rm $aardvark").press(F2).expect_view("State").expect("x│y").press(F2);
    terminal.expect("yours").press(ENTER).expect("✓ Right").press(LESSONS).expect("own.toml  ✓");
    assert!(Path::new(&kept).exists());
}

#[test]
fn tab_completes_from_the_lessons_state_and_files() {
    let learner = Learner::new();
    let mut terminal = learner.learn(&["parameters"]);
    terminal.press(SKIP).press(SKIP).press(SKIP).expect("Task 4 of");
    terminal.press("tod\t").expect("❯ cp todo.txt").press("$patt\t").expect("❯ cp todo.txt $pattern");
}

#[test]
fn the_keymap_lasts_from_task_to_task() {
    let learner = Learner::new();
    let mut terminal = Terminal::with(80, 24, |command| {
        command.args(["learn", "1"]).env("EDITOR", "vi").env("TMPDIR", learner.0.path())
    });
    terminal.press(SKIP).expect("Task 2 of").press("\x1b").expect("normal");
    terminal.press("0x").expect("❯ ouch");
}

#[test]
fn a_long_explanation_scrolls() {
    let learner = Learner::new();
    let lesson =
        format!("title = 't'\n[[task]]\npredict = 'ls a'\nexplanation = '{} The end.'", "word ".repeat(200));
    let mut terminal = learner.learn(&[&learner.file("long.toml", &lesson)]);
    solve(&mut terminal, 1, "a").expect("more rows").press("\x1b[6~").expect("The end.");
}

#[test]
fn newer_progress_is_reported_and_left_alone() {
    let learner = Learner::new();
    let progress = learner.file("zstep/progress.toml", "version = 2\n");
    let mut terminal = learner.learn(&[]);
    terminal.expect("Progress is not saved").press(ENTER);
    solve(&mut terminal, 1, "my notes.txt")
        .expect("Progress is not saved")
        .press(LESSONS)
        .expect(" 1 of 103 tasks");
    assert_eq!(fs::read_to_string(progress).unwrap(), "version = 2\n");
}

#[test]
fn a_kill_loses_no_progress_and_leaves_nothing_for_good() {
    let learner = Learner::new();
    let mut other = learner.learn(&["quotes"]);
    let mut killed = learner.learn(&["1"]);
    solve(&mut killed, 1, "my notes.txt");
    drop(killed);
    assert_eq!(learner.scratch_directories(), 2);
    let mut next = learner.learn(&["1"]);
    next.expect("Task 2 of");
    solve(&mut other, 1, "$user ada $user").press(LESSONS).expect(" 2 of 103 tasks");
    next.signal(Signal::SIGTERM).finish();
    assert_eq!(learner.scratch_directories(), 0);
}

#[test]
fn every_task_fits_the_screen_with_its_hint_and_its_explanation() {
    let learner = Learner::new();
    let mut terminal = learner.learn(&[]);
    for lesson in 1..=24 {
        terminal.expect(&format!("❯ {lesson:>2} ")).press(ENTER);
        for task in 1.. {
            terminal.expect(&format!("Task {task} of")).press(HINT).expect("hint     ");
            terminal.wait_for("the wanted words", |it| {
                it.text().contains("wanted   0") || it.text().contains("predict the")
            });
            assert!(!terminal.text().contains("more rows"), "{}", terminal.text());
            let screen = terminal.press(ANSWER).expect("The answer").text();
            assert!(!screen.split('❯').next().unwrap().contains("more rows"), "{screen}");
            terminal.press(ENTER);
            if screen.contains("Enter finish") {
                break;
            }
        }
    }
}

#[test]
fn a_tiny_terminal_does_no_harm() {
    let learner = Learner::new();
    let mut terminal = learner.learn(&[]);
    for (columns, rows) in [(1, 1), (3, 9), (12, 4), (200, 2)] {
        [ENTER, "x", ENTER, HINT, ANSWER, LESSONS]
            .iter()
            .for_each(|keys| terminal.resize_and_press(columns, rows, keys));
    }
    assert!(terminal.press(CTRL_Q).finish().success());
}
