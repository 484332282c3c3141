//! The background, the clipboard, and terminals that cannot show the screen.

use std::{
    fs,
    io::{Read, Write},
};

use pty_process::{Size, blocking::Command};

use crate::terminal::Terminal;

const F6: &str = "\x1b[17~";

/// The colour of values in the two themes.
const ON_LIGHT: &str = "38;5;22";
const ON_DARK: &str = "38;5;114";

/// What zstep writes until it has shown a value or ended, on a terminal that answers with `background`, if any.
fn transcript(environment: &[(&str, &str)], background: Option<&str>) -> String {
    let home = tempfile::tempdir().unwrap();
    let (mut pty, device) = pty_process::blocking::open().unwrap();
    pty.resize(Size::new(24, 80)).unwrap();
    let command = Command::new(env!("CARGO_BIN_EXE_zstep")).arg("print value").env_clear();
    let command =
        command.env("HOME", home.path()).env("TERM", "xterm-256color").envs(environment.iter().copied());
    let mut child = command.current_dir(&home).spawn(device).unwrap();
    let (mut text, mut block, mut answer) = (String::new(), [0; 4096], background);
    while !(text.contains(ON_LIGHT) || text.contains(ON_DARK))
        && let Ok(length @ 1..) = pty.read(&mut block)
    {
        text += &String::from_utf8_lossy(&block[..length]);
        if let Some(colour) = answer.take_if(|_| text.contains("\x1b[c")) {
            write!(pty, "\x1b]10;rgb:8000/8000/8000\x07\x1b]11;rgb:{colour}\x07\x1b[?62c").unwrap();
        }
    }
    let _ = child.kill().and_then(|()| child.wait());
    text
}

#[test]
fn the_theme_follows_the_background() {
    // A remote terminal gets longer to answer, which a busy machine needs.
    let remote = ("SSH_CONNECTION", "yes");
    assert!(transcript(&[remote, ("COLORFGBG", "15;0")], Some("ffff/ffff/ffff")).contains(ON_LIGHT));
    assert!(transcript(&[remote, ("COLORFGBG", "0;15")], Some("0000/0000/0000")).contains(ON_DARK));
    assert!(transcript(&[("COLORFGBG", "0;15")], None).contains(ON_LIGHT));
    assert!(transcript(&[], None).contains(ON_DARK));
}

#[test]
fn a_dumb_terminal_gets_a_message() {
    let text = transcript(&[("TERM", "dumb")], None);
    assert!(text.contains("TERM is dumb; `zstep explain LINE`") && !text.contains('\x1b'), "{text}");
}

#[test]
fn copying_uses_the_first_program_that_works() {
    let tools = tempfile::tempdir().unwrap();
    let install =
        "printf '#!/bin/sh\\nexit 1\\n' >pbcopy; printf '#!/bin/sh\\ncat >copied\\n' >wl-copy; chmod +x *";
    assert!(
        std::process::Command::new("sh")
            .args(["-c", install])
            .current_dir(&tools)
            .status()
            .unwrap()
            .success()
    );
    let path = format!("{}:/usr/bin:/bin", tools.path().display());
    let mut terminal = Terminal::with(80, 24, |command| command.env("PATH", path).arg("print {a,'b c'}"));
    terminal.expect("3 words").press(F6).expect("Copied 3 words");
    assert_eq!(fs::read_to_string(terminal.file("copied")).unwrap(), "print 'a' 'b c'");
    assert_eq!(terminal.clipboard, None);
}

#[test]
fn an_assumed_command_is_not_copied() {
    let mut terminal = Terminal::open(&["[[ $(date) ]] || d=x; print $d"]);
    terminal.expect("assumed").press(F6).expect("Not copied: these are the arguments only if");
}
