//! Pressing keys in an interactive zsh.

use std::{
    fs,
    io::{Read, Write},
    sync::mpsc,
    thread,
    time::Duration,
};

use bstr::ByteSlice;
use pty_process::blocking::Command;

use super::{EVENTS, REPORT};
use crate::edit::Widget;

/// For keys after which zsh waits for more, and never reports.
const PATIENCE: Duration = Duration::from_secs(20);

/// The line after `keys`, with `‸` at the cursor. All keys arrive at once, so no timeout plays a part.
pub fn result(keymap: &str, keys: &[u8]) -> Option<String> {
    let home = tempfile::tempdir().unwrap();
    let report = home.path().join("report");
    let (pty, device) = pty_process::blocking::open().unwrap();
    let widgets: Vec<_> = Widget::all().map(Widget::name).collect();
    let mut zsh = Command::new("zsh")
        .arg("-fi")
        .env_clear()
        .envs([("PATH", "/usr/bin:/bin"), ("TERM", "xterm"), ("LC_ALL", "C.UTF-8"), ("MAP", keymap)])
        .envs([("EVENTS", EVENTS.join("\x01")), ("WIDGETS", widgets.join(" "))])
        .envs([("HOME", home.path()), ("REPORT", &report)])
        .env("SETUP", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/editing/setup.zsh"))
        .current_dir(home.path())
        .spawn(device)
        .expect("recording needs zsh 5.9");
    let (keys, (ended, end)) = ([keys, REPORT].concat(), mpsc::channel::<()>());
    thread::spawn(move || {
        converse(&pty, &keys);
        drop(ended);
    });
    let _ = end.recv_timeout(PATIENCE);
    let _ = zsh.kill();
    zsh.wait().unwrap();
    fs::read(report).ok().map(|line| line.to_str_lossy().into())
}

/// Returns when zsh has ended.
fn converse(mut pty: impl Read + Write, keys: &[u8]) {
    let (mut output, mut block, mut keys) = (Vec::new(), [0; 4096], Some(keys));
    pty.write_all(b". $SETUP\n").unwrap();
    while let Ok(length @ 1..) = pty.read(&mut block) {
        output.extend(&block[..length]);
        if let Some(keys) = keys.take_if(|_| output.contains_str("<ready>")) {
            pty.write_all(keys).unwrap();
        }
    }
}
