//! The real binary in a scratch project, on a terminal whose screen can be read.

use std::{
    fs::{self, File},
    io::{Read, Write},
    num::NonZeroU16,
    os::fd::AsFd,
    path::PathBuf,
    process::{Child, ExitStatus},
    sync::mpsc::{self, Receiver},
    thread,
    time::{Duration, Instant, SystemTime},
};

use base64::{Engine, prelude::BASE64_STANDARD};
use nix::{
    sys::{
        signal::{Signal, kill},
        termios::{LocalFlags, tcgetattr},
    },
    unistd::Pid,
};
use pty_process::{
    Size,
    blocking::{Command, Pty},
};
use tempfile::TempDir;

pub const UP: &str = "\x1b[A";
pub const DOWN: &str = "\x1b[B";
pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";
pub const ENTER: &str = "\r";
pub const ESC: &str = "\x1b";
pub const PAGE_UP: &str = "\x1b[5~";
pub const F1: &str = "\x1bOP";
pub const CTRL_C: &str = "\x03";
pub const CTRL_Q: &str = "\x11";

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);
const END_OF_FRAME: &[u8] = b"\x1b[?2026l";

/// Each with its size; later ones are newer.
const FILES: [(&str, usize); 9] = [
    ("Cargo.toml", 30),
    ("README.md", 20),
    ("src/main.rs", 40),
    ("src/db/pool.rs", 1500),
    ("src/lib.rs", 2000),
    ("src/ui/app.rs", 3000),
    ("src/ui/keys.rs", 1200),
    ("src/ui/mod.rs", 1100),
    ("src/ui/notes.txt", 10),
];

pub struct Terminal {
    pub home: TempDir,
    pty: Pty,
    child: Child,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    /// Output that is not yet a whole frame.
    unread: Vec<u8>,
    /// The last text that OSC 52 was asked to copy.
    pub clipboard: Option<String>,
    /// Every frame so far.
    pub transcript: Vec<u8>,
}

impl Terminal {
    pub fn open(arguments: &[&str]) -> Self {
        Self::sized(80, 24, arguments)
    }

    pub fn sized(columns: u16, rows: u16, arguments: &[&str]) -> Self {
        Self::with(columns, rows, |command| command.args(arguments))
    }

    pub fn with(columns: u16, rows: u16, prepare: impl FnOnce(Command) -> Command) -> Self {
        Self::among(columns, rows, &[], prepare)
    }

    /// With more `files`, each a name and its text.
    pub fn among(
        columns: u16,
        rows: u16,
        files: &[(&str, &str)],
        prepare: impl FnOnce(Command) -> Command,
    ) -> Self {
        let home = project();
        files.iter().for_each(|(name, text)| fs::write(home.path().join("app").join(name), text).unwrap());
        let path = home.path().canonicalize().unwrap();
        let (pty, device) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(rows, columns)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_zstep"))
            .env_clear()
            .envs([("PATH", "/usr/bin:/bin"), ("TERM", "xterm-256color"), ("LANG", "C.UTF-8")])
            .env("HOME", &path)
            .current_dir(path.join("app"));
        let child = prepare(command).spawn(device).unwrap();
        let output = read_in_background(pty.as_fd().try_clone_to_owned().unwrap().into());
        let parser = vt100::Parser::new(side(rows), side(columns), 0);
        let mut terminal = Self {
            home,
            pty,
            child,
            output,
            parser,
            unread: Vec::new(),
            clipboard: None,
            transcript: Vec::new(),
        };
        // Until the first frame the terminal is not raw, and would turn Enter into a newline.
        terminal.wait_for("the first frame", |terminal| terminal.text().contains(['❯', '─']));
        terminal
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.home.path().join("app").join(name)
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.pty.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn click(&mut self, column: u16, row: u16) -> &mut Self {
        self.press(&format!("\x1b[<0;{0};{1}M\x1b[<0;{0};{1}m", column + 1, row + 1))
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.parser.set_size(side(rows), side(columns));
        self.pty.resize(Size::new(rows, columns)).unwrap();
        self
    }

    /// For sizes at which nothing can be read: only checks that frames keep coming.
    pub fn resize_and_press(&mut self, columns: u16, rows: u16, keys: &str) {
        self.pty.resize(Size::new(rows, columns)).unwrap();
        assert!(self.press(keys).read_frame(Instant::now() + PATIENCE), "no frame at {columns}x{rows}");
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill(Pid::from_raw(self.child.id().try_into().unwrap()), signal).unwrap();
        self
    }

    /// Types a line, and answers the question.
    pub fn start(&mut self, line: &str) -> &mut Self {
        self.press(line).press(ENTER).expect("Enter run it").press(ENTER)
    }

    pub fn run(&mut self, line: &str) -> &mut Self {
        self.start(line).expect("↓ examples")
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn text(&self) -> String {
        let rows = self.screen().rows(0, self.screen().size().1.get());
        rows.map(|row| row.trim_end().to_owned() + "\n").collect()
    }

    /// The name that is marked in the bar of views.
    pub fn view(&self) -> String {
        let (screen, text) = (self.screen(), self.text());
        let bar = text.lines().position(|row| {
            row.starts_with('─') && ["State", "Effects"].iter().any(|name| row.contains(name))
        });
        let cells = (0..screen.size().1.get()).filter_map(|column| screen.cell(bar? as u16, column));
        cells.filter(|cell| cell.inverse() || cell.underline()).map(|cell| cell.contents()).collect()
    }

    pub fn expect_view(&mut self, name: &str) -> &mut Self {
        self.wait_for(name, |terminal| terminal.view() == name)
    }

    pub fn expect(&mut self, wanted: &str) -> &mut Self {
        self.wait_for(wanted, |terminal| terminal.text().contains(wanted))
    }

    pub fn wait_for(&mut self, what: &str, is_there: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !is_there(self) {
            assert!(self.read_frame(deadline), "waited in vain for {what:?} in:\n{}", self.text());
        }
        self
    }

    /// Waits for the end, and checks that the terminal is as it was found.
    pub fn finish(&mut self) -> ExitStatus {
        let deadline = Instant::now() + PATIENCE;
        while self.read_frame(deadline) {}
        assert!(Instant::now() < deadline, "still running:\n{}", self.text());
        self.parser.process(&std::mem::take(&mut self.unread));
        let screen = self.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(tcgetattr(&self.pty).unwrap().local_flags.contains(LocalFlags::ECHO | LocalFlags::ICANON));
        self.child.wait().unwrap()
    }

    /// Takes in exactly one frame, so that a test never sees half a screen.
    fn read_frame(&mut self, deadline: Instant) -> bool {
        loop {
            if let Some(start) = memchr::memmem::find(&self.unread, END_OF_FRAME) {
                let frame: Vec<_> = self.unread.drain(..start + END_OF_FRAME.len()).collect();
                self.parser.process(&frame);
                self.transcript.extend(&frame);
                self.clipboard = copied(&frame).or(self.clipboard.take());
                return true;
            }
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => self.unread.extend(bytes),
                Err(_) => return false,
            }
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn copied(frame: &[u8]) -> Option<String> {
    let (encoded, _) = str::from_utf8(frame).ok()?.split_once("\x1b]52;c;")?.1.split_once('\x07')?;
    String::from_utf8(BASE64_STANDARD.decode(encoded).unwrap()).ok()
}

fn side(length: u16) -> NonZeroU16 {
    NonZeroU16::new(length).unwrap()
}

fn project() -> TempDir {
    let home = tempfile::tempdir().unwrap();
    for (age, (name, size)) in (1..).zip(FILES.into_iter().rev()) {
        let path = home.path().join("app").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, "123456789\n".repeat(size / 10)).unwrap();
        let file = File::options().write(true).open(path).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(age * 3600)).unwrap();
    }
    home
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
