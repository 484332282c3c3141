//! The question before a run, trials, and the evaluation of held parts.

use std::{fs, process::Command};

use insta::assert_snapshot;

use crate::terminal::*;

const F5: &str = "\x1b[15~";

fn has_trials() -> bool {
    Command::new(env!("CARGO_BIN_EXE_zstep"))
        .env_clear()
        .args(["try", "true"])
        .output()
        .unwrap()
        .status
        .success()
}

/// The debugger on a system that allows neither isolation.
pub fn without_trials(line: &'static str) -> Terminal {
    let open = move || {
        #[cfg(all(target_os = "linux", feature = "linux"))]
        {
            use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
            let (calls, refuse) = (
                [(libc::SYS_unshare, vec![]), (libc::SYS_landlock_restrict_self, vec![])].into(),
                SeccompAction::Errno(libc::EPERM as u32),
            );
            let filter = SeccompFilter::new(
                calls,
                SeccompAction::Allow,
                refuse,
                std::env::consts::ARCH.try_into().unwrap(),
            );
            // Without seccomp there are no trials anyway.
            let _ = seccompiler::apply_filter(&BpfProgram::try_from(filter.unwrap()).unwrap());
        }
        Terminal::open(&[line])
    };
    std::thread::spawn(open).join().unwrap()
}

fn asking(line: &str) -> Terminal {
    let mut terminal = Terminal::open(&[line]);
    terminal.expect("Steps").press(ENTER).expect("Enter run it");
    terminal
}

/// Evaluates a held part in whichever way this system allows.
fn evaluate(terminal: &mut Terminal) -> &mut Terminal {
    terminal.expect("F5 evaluate").press(F5);
    if !crate::live::has_trials() {
        terminal.expect("Enter run this part").press(ENTER);
    }
    terminal.expect("Evaluated.")
}

#[test]
fn the_question_says_what_is_at_stake() {
    assert_snapshot!(
        asking("rm -r src/*.rs src/ui gone; mv README.md Cargo.toml; print >src/db/pool.rs >new").text()
    );
}

#[test]
fn programs_that_overwrite_are_understood() {
    for (line, sentence) in [
        ("for f in src/ui/*.rs; rm -f -- $f", "rm removes 3 files: src/ui/app.rs, "),
        (
            "f() { env -u root /bin/rm -d $@ }; mkdir new; f new; f $(date)",
            "rm removes 1 directory and 1 word that is not known yet: new and",
        ),
        ("touch app.rs; cp -t src/ui app.rs README.md", "cp overwrites src/ui/app.rs (2.9 KiB)."),
        ("make; mv --target-directory=src x/lib.rs", "mv overwrites src/lib.rs (2.0 KiB)."),
        ("chmod -R 600 src README.md", "owner of 1 directory with all that is in it and 1"),
        ("sed -i -e s/a/b/ README.md Cargo.toml", "sed overwrites README.md (20 B) and Cargo.toml (30 B)."),
        ("cd src; date | tee main.rs", "tee overwrites src/main.rs (40 B)."),
        ("dd if=Cargo.toml of=README.md", "dd overwrites README.md (20 B)."),
    ] {
        asking(line).expect(sentence);
    }
    let text = asking(
        "mv -n Cargo.toml README.md; tee -a README.md; sed p README.md; ln -s a README.md; : >>README.md",
    )
    .text();
    assert!(!text.contains("overwrites") && !text.contains("truncates"), "{text}");
}

#[test]
fn a_glob_that_changed_is_asked_about_again() {
    let mut terminal = asking("rm src/*.rs");
    fs::rename(terminal.file("src/lib.rs"), terminal.file("src/precious.rs")).unwrap();
    assert_snapshot!(terminal.press(ENTER).expect("The files have changed").text());
    assert!(terminal.file("src/precious.rs").exists() && terminal.file("src/main.rs").exists());
    terminal.press(ENTER).expect("✓ status 0");
    assert!(!terminal.file("src/precious.rs").exists());
}

#[test]
fn a_change_beyond_what_the_screen_keeps_is_noticed() {
    let mut terminal = Terminal::open(&["--setup", "touch {10001..16000}", ": | rm <->"]);
    terminal.expect("history").press(ENTER).expect("Enter run it");
    fs::rename(terminal.file("16000"), terminal.file("16001")).unwrap();
    terminal.press(ENTER).expect("now gives other files");
    assert!(terminal.file("10001").exists());
}

#[test]
fn a_glob_that_never_settles_can_still_be_run() {
    let mut terminal = asking("print new*(N)");
    for name in ["new1", "new2", "new3"] {
        fs::write(terminal.file(name), "").unwrap();
        terminal.press(ENTER).expect(&format!("New: {name}."));
    }
    fs::write(terminal.file("new4"), "").unwrap();
    terminal.expect("They keep changing").press(ENTER).expect("\nnew1 new2 new3 new4\n");
}

#[test]
fn a_trial_shows_its_changes_and_one_key_makes_them_real() {
    if !has_trials() {
        return;
    }
    let mut terminal = Terminal::open(&[]);
    terminal.run("old=src/db").press("rm -r $old; mv Cargo.toml C.toml; print more >>README.md; print done");
    terminal.press(ENTER).expect("t try it").press("t").expect("─ Trial");
    // Which places take no overlay depends on the machine.
    if !terminal.text().contains("Read-only in the trial") {
        assert_snapshot!(terminal.text());
    }
    assert!(terminal.file("src/db/pool.rs").exists() && terminal.file("Cargo.toml").exists());
    terminal.press(ENTER).expect("✓ status 0");
    assert!(!terminal.file("src/db").exists() && terminal.file("C.toml").exists());
}

#[test]
fn a_trial_can_be_stopped_and_leaves_the_shell_as_it_was() {
    if !has_trials() {
        return;
    }
    let mut terminal = asking("v=set; cd src; rm main.rs; sleep 60");
    terminal.press("t").expect("Trying…").press(ENTER).press(CTRL_C).expect_view("Steps").press(CTRL_C);
    terminal.run("print ${v-unset} $PWD:t").expect("\nunset app\n");
    assert!(terminal.file("src/main.rs").exists());
}

#[test]
fn a_refused_trial_runs_nothing() {
    let mut terminal = without_trials("rm README.md");
    terminal
        .expect("history")
        .press(ENTER)
        .expect("t try it")
        .press("t")
        .expect("No trial is possible")
        .expect("untried");
    assert!(terminal.file("README.md").exists());
}

#[test]
fn an_answer_is_kept_while_its_text_and_inputs_stay() {
    let mut terminal = Terminal::open(&["print $(expr $n + 1) $(expr 7)"]);
    terminal.press("\x01n=1; ").expect("❯ n=1; print");
    evaluate(&mut terminal).expect("1 2   2 ‹$(expr 7)›");
    terminal.press("\x05 more").expect("1 2   2 ‹$(expr 7)› unknown   3 more");
    terminal.press("\x01").press(RIGHT).press(RIGHT).press("4").expect("1 ‹$(expr $n + 1)›");
    evaluate(&mut terminal).expect("1 42 ");
    evaluate(terminal.press(LEFT).wait_for("the hint", |terminal| !terminal.text().contains("Evaluated.")))
        .expect("1 42   2 7 ");
    terminal.press(ENTER).expect("is shown as it was evaluated");
}

#[test]
fn a_part_evaluated_in_a_trial_has_no_effect() {
    if !has_trials() {
        return;
    }
    let mut terminal =
        Terminal::open(&["for d in db ui; print $(rm -r src/$d; ls src | wc -l) $(env false)"]);
    evaluate(terminal.press("\x01")).expect("1 3 ");
    assert!(terminal.file("src/db").exists());
    terminal.press("\x05").press(F5).expect("It failed in the trial with status 1").expect("‹$(env false)›");
}

#[test]
fn without_trials_a_part_runs_only_after_a_question() {
    let mut terminal = without_trials("rm $(touch other) $(touch made; expr 7)");
    terminal
        .expect("F5 evaluate")
        .press(F5)
        .expect("Run this part for real?")
        .press(CTRL_C)
        .expect_view("Steps");
    assert!(!terminal.file("made").exists());
    terminal.press(F5).expect("Enter run this part").press(ENTER).expect("2 7");
    assert!(terminal.file("made").exists() && !terminal.file("other").exists());
}

#[test]
fn a_paste_without_brackets_does_not_answer_the_question() {
    let mut terminal = Terminal::open(&[]);
    terminal.press(&format!("touch made{}too", "\r".repeat(3_000))).expect("1 madetoo");
    assert!(!terminal.file("made").exists());
}
