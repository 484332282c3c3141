//! A real interactive zsh on a terminal whose screen can be read.

use std::{
    fs::File,
    io::{Read, Write},
    num::NonZeroU16,
    os::fd::AsFd,
    process::Child,
    rc::Rc,
    sync::mpsc::{self, Receiver},
    thread,
    time::{Duration, Instant},
};

use pty_process::{
    Size,
    blocking::{Command, Pty},
};

use crate::home::{Home, INIT};

pub const QUIT: &str = "\x11";
pub const EXPAND: &str = "\x1b[20~";

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const SIZE: (u16, u16) = (40, 120);
/// Ctrl-T writes the line to a file with a bar at the cursor, and then says how often it has.
const REPORTER: &str = r#"PS1='ready> '
report() { builtin print -rn -- "$PREBUFFER$LBUFFER|$RBUFFER" >|~/line; zle -M "report $((++reports))." }
reports=0; zle -N report; for map in emacs viins vicmd; bindkey -M $map '^T' report"#;

pub struct Prompt {
    pub home: Rc<Home>,
    pty: Pty,
    zsh: Child,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    reports: usize,
}

impl Prompt {
    /// Nothing if there is no zsh 5.9.
    pub fn after(zshrc: &str) -> Option<Self> {
        let home = Home::with_zsh()?;
        home.write(
            ".zshrc",
            &format!("{REPORTER}\n{zshrc}\n{}", if zshrc.contains("zstep init") { "" } else { INIT }),
        );
        Some(Self::start(Rc::new(home)))
    }

    /// Another terminal of the same user.
    pub fn neighbour(&self) -> Self {
        Self::start(Rc::clone(&self.home))
    }

    fn start(home: Rc<Home>) -> Self {
        let (pty, device) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(SIZE.0, SIZE.1)).unwrap();
        let command = Command::new("zsh").env_clear().envs(home.environment()).current_dir(&home.path);
        let zsh = command.spawn(device).unwrap();
        let output = read_in_background(pty.as_fd().try_clone_to_owned().unwrap().into());
        let parser =
            vt100::Parser::new(NonZeroU16::new(SIZE.0).unwrap(), NonZeroU16::new(SIZE.1).unwrap(), 0);
        let mut prompt = Self { home, pty, zsh, output, parser, reports: 0 };
        prompt.expect("ready>").await_editor();
        prompt
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.pty.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Types a line at the prompt without entering it.
    pub fn paste(&mut self, line: &str) -> &mut Self {
        self.press(&format!("\x1b[200~{line}\x1b[201~"))
    }

    /// Opens the debugger, and waits until its shell has the state.
    pub fn open(&mut self, keys: &str) -> &mut Self {
        self.press(keys).wait_for("the debugger", |screen| {
            screen.alternate_screen() && screen.contents().contains("~  your shell")
        })
    }

    /// Leaves the debugger by `keys`, and gives the line at the prompt.
    pub fn leave(&mut self, keys: &str) -> String {
        self.press(keys).await_editor().line()
    }

    /// zsh's editor asks for bracketed paste when it starts, and so does the widget when zstep has ended.
    pub fn await_editor(&mut self) -> &mut Self {
        self.wait_for("the prompt", |screen| !screen.alternate_screen() && screen.bracketed_paste())
    }

    pub fn line(&mut self) -> String {
        self.reports += 1;
        let report = format!("report {}.", self.reports);
        self.press("\x14").expect(&report);
        String::from_utf8(self.home.read("line")).unwrap()
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn expect(&mut self, wanted: &str) -> &mut Self {
        self.wait_for(wanted, |screen| screen.contents().contains(wanted))
    }

    pub fn wait_for(&mut self, what: &str, is_there: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !is_there(self.screen()) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(_) => panic!("waited in vain for {what:?} in:\n{}", self.screen().contents()),
            }
        }
        self
    }
}

impl Drop for Prompt {
    fn drop(&mut self) {
        let _ = self.zsh.kill();
        let _ = self.zsh.wait();
    }
}

fn read_in_background(mut terminal: File) -> Receiver<Vec<u8>> {
    let (sender, output) = mpsc::channel();
    thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(length @ 1..) = terminal.read(&mut buffer)
            && sender.send(buffer[..length].to_vec()).is_ok()
        {}
    });
    output
}
