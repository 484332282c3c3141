//! A scratch home directory, in which zsh and zstep run.

use std::{
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
};

use tempfile::TempDir;

pub const ZSTEP: &str = env!("CARGO_BIN_EXE_zstep");
pub const INIT: &str = r#"\eval "$(\command \zstep \init \zsh)""#;

pub struct Home {
    _directory: TempDir,
    pub path: PathBuf,
}

impl Home {
    pub fn new() -> Self {
        let directory = tempfile::tempdir().unwrap();
        let home = Self { path: directory.path().canonicalize().unwrap(), _directory: directory };
        // Ubuntu's /etc/zsh/zshrc would run compinit.
        home.write(".zshenv", "unsetopt global_rcs");
        home
    }

    /// Nothing if there is no zsh 5.9.
    pub fn with_zsh() -> Option<Self> {
        let home = Self::new();
        let version = home.command("zsh").arg("--version").output();
        let has_zsh = version.is_ok_and(|output| output.stdout.starts_with(b"zsh 5.9 "));
        if !has_zsh {
            eprintln!("skipped: zsh 5.9 is not installed");
        }
        has_zsh.then_some(home)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path.join(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path.join(name)).unwrap()
    }

    pub fn environment(&self) -> [(&'static str, OsString); 4] {
        let path = format!("{}:/usr/bin:/bin", Path::new(ZSTEP).parent().unwrap().display());
        [
            ("HOME", self.path.clone().into()),
            ("PATH", path.into()),
            ("TERM", "xterm-256color".into()),
            ("LANG", "C.UTF-8".into()),
        ]
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env_clear().envs(self.environment()).current_dir(&self.path).stdin(Stdio::null());
        command
    }

    /// Runs `code` line by line, in an interactive zsh that leaves the terminal alone.
    pub fn zsh(&self, code: &str) -> Output {
        self.write("code.zsh", code);
        self.command("zsh").args(["-fi", "+m", "code.zsh"]).output().unwrap()
    }

    pub fn zstep(&self, arguments: &[&str]) -> Output {
        self.command(ZSTEP).args(arguments).output().unwrap()
    }
}

/// Code that loads zsh-autosuggestions and zsh-syntax-highlighting from where Debian installs them.
pub fn plugins() -> Option<String> {
    let paths = ["zsh-autosuggestions", "zsh-syntax-highlighting"]
        .map(|name| format!("/usr/share/{name}/{name}.zsh"));
    let are_there = paths.iter().all(|path| Path::new(path).exists());
    if !are_there {
        eprintln!("skipped: the plugins are not installed");
    }
    are_there.then(|| paths.map(|path| format!("source {path}\n")).concat())
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

/// The arguments of the last command in a report of `explain`, without its name.
pub fn arguments(report: &[u8]) -> Vec<Vec<u8>> {
    use base64::{Engine, prelude::BASE64_STANDARD};
    let json: serde_json::Value =
        serde_json::from_slice(report).unwrap_or_else(|_| panic!("{}", text(report)));
    assert!(json["error"].is_null(), "{}", json["error"]);
    let words = json["commands"].as_array().unwrap().last().unwrap()["argv"].as_array().unwrap();
    let bytes = |word: &serde_json::Value| match word.as_str() {
        Some(text) => text.into(),
        None => BASE64_STANDARD.decode(word["base64"].as_str().unwrap()).unwrap(),
    };
    words.iter().skip(1).map(bytes).collect()
}
