//! `zstep learn` without a terminal: the lessons' answers against zsh, and teachers' files.
#![cfg(test)]

mod answers;
#[path = "../cases/shell.rs"]
#[expect(dead_code, reason = "only zsh is run through it here")]
mod shell;
mod teachers;

use std::{
    fs,
    process::{Command, Stdio},
};

use tempfile::TempDir;

/// A home with a directory of its own for temporary files.
struct Home(TempDir);

struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Home {
    fn new() -> Self {
        let home = tempfile::tempdir().unwrap();
        fs::create_dir(home.path().join("tmp")).unwrap();
        Self(home)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    /// Also checks that no scratch directory is left. The environment has values that must not reach a lesson.
    fn learn(&self, arguments: &[&str]) -> Ran {
        let home = self.0.path();
        let mut command = Command::new(env!("CARGO_BIN_EXE_zstep"));
        command.arg("learn").args(arguments).current_dir(home).stdin(Stdio::null()).env_clear();
        command.env("HOME", home).env("TMPDIR", home.join("tmp")).envs([("day_1", "leak"), ("LC_ALL", "C")]);
        let output = command.output().unwrap();
        assert_eq!(fs::read_dir(home.join("tmp")).unwrap().count(), 0);
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap(), stdout, stderr }
    }
}

#[test]
fn the_list_is_plain_text_with_the_progress() {
    let home = Home::new();
    home.write(".local/state/zstep/progress.toml", "version = 1\n[solved]\narrays = ['ls $docs', 'gone']");
    let ran = home.learn(&["--list"]);
    assert_eq!((ran.status, ran.stderr.as_str(), ran.stdout.lines().count()), (0, "", 24));
    assert!(ran.stdout.contains("\n 4  arrays          1/4  Arrays are lists of words\n"), "{}", ran.stdout);
}

#[test]
fn the_list_reports_progress_that_it_cannot_read() {
    let ran = Home::new().write(".local/state/zstep/progress.toml", "version = 7").learn(&["--list"]);
    assert!(ran.stderr.contains("progress.toml:1: the file has version 7"), "{}", ran.stderr);
}

#[test]
fn without_a_terminal_or_a_known_lesson_there_is_an_error() {
    for (lesson, message) in
        [("1", "lessons need a terminal"), ("25", "no such lesson"), ("x.toml", "x.toml: no such file")]
    {
        let ran = Home::new().learn(&[lesson]);
        assert!(ran.status == 2 && ran.stderr.contains(message), "{}", ran.stderr);
    }
}
