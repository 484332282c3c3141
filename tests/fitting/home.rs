//! A scratch home directory to run zstep in.

use std::{
    fs,
    io::{Read, Write},
    path::PathBuf,
    process::{Command, Stdio},
};

use tempfile::TempDir;

pub const CONFIG: &str = ".config/zstep/config.toml";
const ZSTEP: &str = env!("CARGO_BIN_EXE_zstep");

pub struct Home(TempDir);

#[derive(Debug, PartialEq)]
pub struct Said {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn configured(text: impl AsRef<[u8]>) -> Self {
        let home = Self::new();
        home.write(CONFIG, text);
        home
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env_clear().envs([("PATH", "/usr/bin:/bin"), ("LANG", "C.UTF-8")]).env("HOME", self.0.path());
        command.current_dir(&self.0);
        command
    }

    pub fn zstep(&self, arguments: &[&str]) -> Said {
        self.hear(self.command(ZSTEP).args(arguments), b"")
    }

    pub fn zstep_with(&self, variable: &str, value: impl AsRef<std::ffi::OsStr>, arguments: &[&str]) -> Said {
        self.hear(self.command(ZSTEP).env(variable, value).args(arguments), b"")
    }

    pub fn zstep_reading(&self, input: &[u8], arguments: &[&str]) -> Said {
        self.hear(self.command(ZSTEP).args(arguments), input)
    }

    /// The home directory is written `~`.
    pub fn hear(&self, command: &mut Command, input: &[u8]) -> Said {
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let ended = child.wait_with_output().unwrap();
        let text =
            |bytes: &[u8]| String::from_utf8_lossy(bytes).replace(self.0.path().to_str().unwrap(), "~");
        Said {
            status: ended.status.code().unwrap(),
            output: text(&ended.stdout),
            errors: text(&ended.stderr),
        }
    }

    /// All that zstep writes to a terminal.
    pub fn zstep_on_terminal(&self, arguments: &[&str]) -> String {
        let (mut pty, device) = pty_process::blocking::open().unwrap();
        let command = pty_process::blocking::Command::new(ZSTEP).env_clear().env("HOME", self.0.path());
        let mut child = command.current_dir(&self.0).args(arguments).spawn(device).unwrap();
        let mut output = Vec::new();
        // Linux ends a pseudo-terminal's output with an error.
        let _ = pty.read_to_end(&mut output);
        child.wait().unwrap();
        String::from_utf8_lossy(&output).into()
    }
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}
