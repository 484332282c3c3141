//! `zstep startup`: which line defines what, where the time goes, and that nothing is changed.

#![cfg(test)]

use std::{
    fs,
    process::{Command, Output, Stdio},
};

use serde_json::Value;
use tempfile::TempDir;

const ZSHRC: &str = r#"alias ll='ls -l'
setopt extended_glob
add() { path=($1 $path) }
add ~/bin
source ~/more.zsh
sleep 0.3
eval "alias ll='ls -la'"
nosuch; hidden 2>/dev/null
bindkey '^R' history-incremental-pattern-search-backward
export EDITOR=vi
flags='-l -a'; print -- $flags >~/written; ls $flags 2>/dev/null
f() { emulate -L zsh; local x=1 PATH=/none; setopt nullglob }; f
(alias inner=1); path=(${path:#/bin})
add() { : }
"#;

struct Home(TempDir);

impl Home {
    fn with(zshrc: &str) -> Self {
        let home = Self(tempfile::tempdir().unwrap());
        let files = [
            (".zshenv", "unsetopt globalrcs\n"),
            (".zshrc", zshrc),
            (".zprofile", "LOGIN=yes\n"),
            ("more.zsh", "alias ll=ls\n\n)\n"),
        ];
        files.iter().for_each(|(name, text)| fs::write(home.0.path().join(name), text).unwrap());
        home
    }

    fn startup(&self, arguments: &[&str]) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zstep"));
        command.env_clear().envs([("PATH", "/usr/bin:/bin"), ("EDITOR", "vi")]).env("HOME", self.0.path());
        command.current_dir(&self.0).stdin(Stdio::null()).arg("startup").args(arguments).output().unwrap()
    }

    fn report(&self, arguments: &[&str]) -> Value {
        let output = self.startup(&[&["--run", "--format", "json"], arguments].concat());
        let text = String::from_utf8(output.stdout).unwrap().replace(self.0.path().to_str().unwrap(), "~");
        serde_json::from_str(&text).unwrap()
    }
}

/// Each entry of the user's files as its place and the given fields.
fn rows(entries: &Value, fields: &[&str]) -> Vec<String> {
    let row = |entry: &Value| {
        let values = fields.iter().map(|field| format!(" {}", entry[field].as_str().unwrap_or("-")));
        format!("{}:{}{}", entry["file"].as_str().unwrap(), entry["line"], values.collect::<String>())
    };
    entries.as_array().unwrap().iter().map(row).filter(|row| row.starts_with('~')).collect()
}

#[test]
fn a_name_gives_the_lines_that_change_it() {
    let home = Home::with(&ZSHRC.replace("sleep 0.3", ":"));
    let history = |name| rows(&home.report(&[name])["changes"], &["kind", "value"]);
    assert_eq!(history("ll"), ["~/.zshrc:1 alias ls -l", "~/more.zsh:1 alias ls", "~/.zshrc:7 alias ls -la"]);
    assert_eq!(history("NO_EXTENDED_GLOB"), ["~/.zshrc:2 option on"]);
    assert_eq!(history("^r"), ["~/.zshrc:9 key history-incremental-pattern-search-backward"]);
    assert_eq!(history("add"), ["~/.zshrc:3 function defined", "~/.zshrc:14 function defined"]);
    assert_eq!(history("/bin/"), ["~/.zshrc:13 path -"]);
    // The environment has the same value already.
    assert_eq!(history("EDITOR"), ["~/.zshrc:10 parameter vi"]);
    for passing in ["x", "nullglob", "/none", "inner", "LOGIN"] {
        assert_eq!(history(passing), [""; 0], "{passing}");
    }
    let entry = home.report(&[home.0.path().join("bin").to_str().unwrap()]);
    assert_eq!(rows(&entry["changes"], &["name", "value"]), ["~/.zshrc:3 ~/bin path"]);
    assert_eq!(rows(&entry["changes"][0]["callers"], &[]), ["~/.zshrc:4"]);
    assert_eq!(rows(&home.report(&["--login", "LOGIN"])["changes"], &["value"]), ["~/.zprofile:1 yes"]);
}

#[test]
fn the_report_has_the_files_the_slowest_line_the_errors_and_the_hints() {
    let report = Home::with(ZSHRC).report(&[]);
    let files = report["files"]
        .as_array()
        .unwrap()
        .iter()
        .map(|file| (file["path"].as_str().unwrap(), file["parent"].as_str()));
    let files: Vec<_> = files.filter(|(path, _)| path.starts_with('~')).collect();
    assert_eq!(files, [("~/.zshenv", None), ("~/.zshrc", None), ("~/more.zsh", Some("~/.zshrc"))]);
    let slowest = report["slowest"].as_array().unwrap();
    assert!(slowest.is_sorted_by(|one, next| one["ms"].as_f64() >= next["ms"].as_f64()));
    assert!(
        slowest.iter().any(|line| line["code"] == "sleep 0.3"
            && line["line"] == 6
            && line["ms"].as_f64() >= Some(300.0))
    );
    assert_eq!(
        rows(&report["errors"], &["message"]),
        ["~/more.zsh:3 parse error near `)'", "~/.zshrc:8 command not found: nosuch"]
    );
    assert!(
        rows(&report["hints"], &["id", "fix"])
            .iter()
            .any(|hint| hint.starts_with("~/.zshrc:11 not-split ls ${=flags}"))
    );
}

#[test]
fn without_run_nothing_is_changed() {
    let home = Home::with(ZSHRC);
    let output = home.startup(&[]);
    assert!(!home.0.path().join("written").exists());
    let (text, errors) =
        (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    if output.status.code() == Some(125) {
        return assert!(text.is_empty() && errors.contains("--run really runs"), "{errors}");
    }
    for part in ["    ~/more.zsh\n", "~/.zshrc:7 replaces ~/more.zsh:1", "timed on zstep's own core", "trial"]
    {
        assert!(text.contains(part), "{part}: {text}");
    }
    let text =
        String::from_utf8(Home::with("alias a=1\nsleep 600\n").startup(&["--timeout", "1", "a"]).stdout)
            .unwrap();
    assert!(text.contains("~/.zshrc:1  alias a = 1") && text.contains("The time was up"), "{text}");
}

#[test]
fn a_file_that_replaces_the_shell_is_named() {
    let report = Home::with("alias a=1\nexec true\nalias a=2\n").report(&["a"]);
    assert_eq!(rows(&report["changes"], &["value"]), ["~/.zshrc:1 1"]);
    assert_eq!((&report["exited"]["file"], &report["exited"]["line"]), (&"~/.zshrc".into(), &2.into()));
}
