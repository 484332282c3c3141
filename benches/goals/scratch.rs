//! The files that the rows work on. They are made when first needed, and removed at the end or on Ctrl-C.

use std::{
    ffi::{OsStr, OsString},
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    process::Command,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::TempDir;

const FILES_IN_DIRECTORY: usize = 25;
const DIRECTORIES_IN_PARENT: usize = 80;
const EXTENSIONS: [&str; 3] = ["rs", "c", "txt"];

pub struct Scratch {
    root: TempDir,
    is_interrupted: Arc<AtomicBool>,
}

impl Scratch {
    pub fn new() -> io::Result<Self> {
        let is_interrupted = Arc::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&is_interrupted))?;
        }
        Ok(Self { root: TempDir::with_prefix("zstep-bench-")?, is_interrupted })
    }

    pub fn check_interrupt(&self) -> io::Result<()> {
        if self.is_interrupted.load(Ordering::Relaxed) {
            Err(io::ErrorKind::Interrupted.into())
        } else {
            Ok(())
        }
    }

    pub fn root(&self) -> &Path {
        self.root.path()
    }

    /// All of the environment of what is measured.
    pub fn environment(&self) -> [(&'static str, OsString); 4] {
        [
            ("HOME", self.root().into()),
            ("PATH", std::env::var_os("PATH").unwrap_or_default()),
            ("LANG", if cfg!(target_os = "linux") { "C.UTF-8" } else { "en_US.UTF-8" }.into()),
            ("TERM", "xterm-256color".into()),
        ]
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.env_clear().envs(self.environment()).current_dir(self.root());
        command
    }

    /// A directory with `count` sparse files, two levels down. No two have the same size.
    pub fn tree(&self, count: usize) -> io::Result<PathBuf> {
        let tree = self.root().join(format!("tree-{count}"));
        if tree.exists() {
            return Ok(tree);
        }
        eprintln!("making {count} files");
        for leaf in 0..count / FILES_IN_DIRECTORY {
            self.check_interrupt()?;
            let directory = tree.join(format!("d{}/e{leaf}", leaf / DIRECTORIES_IN_PARENT));
            fs::create_dir_all(&directory)?;
            for number in leaf * FILES_IN_DIRECTORY..(leaf + 1) * FILES_IN_DIRECTORY {
                let name = format!("f{number}.{}", EXTENSIONS[number % EXTENSIONS.len()]);
                File::create(directory.join(name))?.set_len(shuffled(number, count) as u64)?;
            }
        }
        // Otherwise the kernel would be writing them out during the measurements.
        nix::unistd::sync();
        Ok(tree)
    }

    /// A directory with the file `words`, of `count` different paths in no order.
    pub fn words(&self, count: usize) -> io::Result<PathBuf> {
        let directory = self.root().join(format!("words-{count}"));
        let word = |number: usize| {
            format!("src/dir{}/file{number}.{}", number % 401, EXTENSIONS[number % EXTENSIONS.len()])
        };
        if !directory.exists() {
            fs::create_dir(&directory)?;
            let words: Vec<_> = (0..count).map(|number| word(shuffled(number, count))).collect();
            fs::write(directory.join("words"), words.join("\n"))?;
        }
        Ok(directory)
    }

    /// A directory with the file `text`, of `length` bytes on one line.
    pub fn text(&self, length: usize) -> io::Result<PathBuf> {
        let directory = self.root().join(format!("text-{length}"));
        let text = b"the quick brown fox jumps over a lazy dog ".iter().copied().cycle().take(length);
        fs::create_dir_all(&directory)?;
        fs::write(directory.join("text"), text.collect::<Vec<_>>())?;
        Ok(directory)
    }
}

/// A permutation of `0..count`, since the factor is a prime that divides none of the counts.
fn shuffled(number: usize, count: usize) -> usize {
    (number as u64 * 104_729 % count as u64) as usize
}
