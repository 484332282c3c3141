//! `--rc`, and zsh's history file.

use crate::home::{Home, INIT, ZSTEP, arguments, text};

const PATIENT: &str = "--rc-timeout=600";

#[test]
fn the_state_after_the_startup_files_is_loaded() {
    let Some(home) = Home::with_zsh() else { return };
    home.write(
        ".zshrc",
        &format!(
            "{INIT}\nprint Welcome; read answer; read -q; v=(a b); alias hello=': hi'; setopt rcexpandparam\n\
             zshexit() {{ : >~/exited }}; exec 3>/dev/null 9>/dev/null >/dev/null; alias -g KILL=x"
        ),
    );
    let output =
        home.zstep(&["explain", "--rc", PATIENT, "--format", "json", "--setup", "v+=(c)", "hello x$v"]);
    assert_eq!(arguments(&output.stdout), ["hi", "xa", "xb", "xc"].map(str::as_bytes));
    assert_eq!(text(&output.stderr), "zstep: Your startup files printed: Welcome\n");
    assert!(!home.path.join("exited").exists());
}

#[test]
fn startup_files_that_never_finish_are_explained() {
    let Some(home) = Home::with_zsh() else { return };
    for (code, seconds, wanted) in [
        ("until read answer; do sleep 1; done", "1", "did not finish in 1 s"),
        ("print leaving; exec true", "600", "`exit` or `exec`"),
        ("print leaving; exit", "600", "They printed: leaving"),
        ("exec zstep explain --rc :", "600", "cannot be used in a startup file"),
    ] {
        home.write(".zshrc", code);
        let output = home.zstep(&["explain", "--rc", "--rc-timeout", seconds, ":"]);
        assert_eq!(output.status.code(), Some(2));
        assert!(text(&output.stderr).contains(wanted), "{}", text(&output.stderr));
    }
}

#[test]
fn a_missing_zsh_is_explained() {
    let home = tempfile::tempdir().unwrap();
    let mut command = std::process::Command::new(ZSTEP);
    let output =
        command.env_clear().env("PATH", home.path()).args(["explain", "--rc", ":"]).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(text(&output.stderr).contains("--rc needs zsh"));
}

#[test]
fn history_files_that_zsh_wrote_are_read() {
    let Some(home) = Home::with_zsh() else { return };
    let events =
        r"'plain' $'for x\ndo y\ndone' $'é ★ Ń \x83\xa2\xff' ': 1:2;colon' 'ends in \' $'a\\\nb' last";
    home.write(".zshrc", "HISTFILE=~/history HISTSIZE=100 SAVEHIST=100");
    for option in ["extendedhistory", "noextendedhistory"] {
        home.zsh(&format!(
            "setopt {option}; SAVEHIST=100; for e in {events}; print -rs -- $e; fc -W history"
        ));
        let listed = (1..=7).map(|number| format!(" \"$history[{number}]\"")).collect::<String>();
        let read = home.zstep(&["explain", "--rc", PATIENT, "--format", "json", &format!(":{listed}")]);
        let given = home.zstep(&["explain", "--format", "json", &format!(": {events}")]);
        assert_eq!(arguments(&read.stdout), arguments(&given.stdout), "{option}");
    }
}

#[test]
fn the_history_file_is_never_written() {
    let Some(home) = Home::with_zsh() else { return };
    home.write(".zshrc", "HISTFILE=~/history HISTSIZE=1 SAVEHIST=1; setopt sharehistory incappendhistory");
    home.write("history", "one\ntwo\n");
    let writes =
        "fc -W\nfc -A\nln -s history link; fc -W link\nfc -p ~/history; print -s x; fc -P\nfc -W other";
    let output = home.zstep(&["explain", "--rc", PATIENT, "--setup", writes, ":"]);
    assert_eq!(text(&output.stderr).matches("never writes").count(), 4, "{}", text(&output.stderr));
    assert_eq!(home.read("history"), b"one\ntwo\n");
    assert!(home.path.join("other").exists());
}

#[test]
fn startup_code_that_zstep_runs_itself_cannot_write_the_history_file() {
    let Some(home) = Home::with_zsh() else { return };
    home.write(".zshrc", "HISTFILE=~/history HISTSIZE=9 SAVEHIST=9; fc -W");
    home.write("history", "one\ntwo\n");
    let commands: [(&[&str], usize); 2] =
        [(&["explain", "--source", ".zshrc", ":"], 1), (&["run", "-dic", "fc -W"], 2)];
    for (arguments, refusals) in commands {
        let complaints = text(&home.zstep(arguments).stderr);
        assert_eq!(complaints.matches("never writes").count(), refusals, "{complaints}");
        assert_eq!(home.read("history"), b"one\ntwo\n");
    }
}
