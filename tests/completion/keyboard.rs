//! An interactive shell in a scratch directory, whose line can be read back after any keys.

use std::{
    fs::{self, File},
    io::{Read, Write},
    os::{fd::AsFd, unix::fs::PermissionsExt},
    process::Child,
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use bstr::ByteSlice;
use pty_process::{
    Size,
    blocking::{Command, Pty},
};
use tempfile::TempDir;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const FILES: [&str; 9] =
    ["Makefile", "a.c", "a.o", "b.c", "sp ace", ".dot", "src/main.rs", "src/ui/app.rs", "my dir/it's"];
/// `show` prints the line that `push-line` has put aside. The line editor turns on bracketed paste once it reads keys.
const PRELUDE: &str = r#"
    unsetopt auto_list beep; bindkey -e; bindkey '^I' complete-word '^N' menu-complete; PS1=
    show() { local line; IFS= read -rz line; print -rn -- $line >$HOME/.line; print SHO''WN }
"#;
const READS_KEYS: &str = "\x1b[?2004h";

pub struct Keyboard {
    home: TempDir,
    pty: Pty,
    child: Child,
    output: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Keyboard {
    pub fn open(program: &[&str], code: &str) -> Self {
        let home = scratch();
        fs::write(home.path().join(".setup"), format!("{PRELUDE}\n{code}\n")).unwrap();
        let (pty, device) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(50, 200)).unwrap();
        let command = Command::new(program[0])
            .args(&program[1..])
            .arg("-fi")
            .env_clear()
            .envs([("PATH", "/usr/bin:/bin"), ("TERM", "xterm"), ("LC_ALL", "C.UTF-8")])
            .env("HOME", home.path())
            .current_dir(home.path().join("work"));
        let child = command.spawn(device).unwrap();
        let output = read_in_background(pty.as_fd().try_clone_to_owned().unwrap().into());
        let mut keyboard = Self { home, pty, child, output, unread: Vec::new() };
        keyboard.wait_for(READS_KEYS);
        keyboard.enter(". ~/.setup; show");
        keyboard
    }

    /// The line after typing `marked` and then `keys`, with `¦` at the cursor unless that is at its end.
    pub fn line_after(&mut self, marked: &str, keys: &str) -> String {
        let (before, after) = marked.split_once('¦').unwrap_or((marked, ""));
        let back = "\x02".repeat(after.chars().count());
        self.enter(&format!("{before}{after}{back}{keys}¦\x1bqshow"));
        self.shown()
    }

    /// What `code` shows after `keys` have been typed in its `vared`.
    pub fn edited(&mut self, code: &str, keys: &str) -> String {
        self.pty.write_all(format!("{code}\r").as_bytes()).unwrap();
        self.wait_for(READS_KEYS);
        self.enter(keys);
        self.shown()
    }

    fn shown(&self) -> String {
        let line = fs::read(self.home.path().join(".line")).unwrap();
        line.to_str_lossy().trim_end_matches('¦').into()
    }

    fn enter(&mut self, keys: &str) {
        self.pty.write_all(format!("{keys}\r").as_bytes()).unwrap();
        self.wait_for("SHOWN");
        self.wait_for(READS_KEYS);
    }

    fn wait_for(&mut self, text: &str) {
        loop {
            if let Some(start) = self.unread.find(text) {
                self.unread.drain(..start + text.len());
                return;
            }
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.unread.extend(bytes),
                Err(_) => panic!("no {text:?} in {:?}", self.unread.as_bstr()),
            }
        }
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn scratch() -> TempDir {
    let home = tempfile::tempdir().unwrap();
    let work = home.path().join("work");
    for path in FILES.map(|name| work.join(name)) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "").unwrap();
    }
    fs::write(work.join("src/run"), "").unwrap();
    fs::set_permissions(work.join("src/run"), fs::Permissions::from_mode(0o755)).unwrap();
    std::os::unix::fs::symlink("src", work.join("link")).unwrap();
    home
}

fn read_in_background(mut terminal: File) -> Receiver<Vec<u8>> {
    let (sender, output) = mpsc::channel();
    thread::spawn(move || {
        let mut block = [0; 4096];
        while let Ok(length @ 1..) = terminal.read(&mut block) {
            let _ = sender.send(block[..length].to_vec());
        }
    });
    output
}
