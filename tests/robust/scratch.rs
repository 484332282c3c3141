//! zstep in a scratch directory, with 2 GB of address space.

use std::{
    fs::{self, File},
    path::Path,
    process::{Command, Output},
};

use proptest::{prelude::ProptestConfig, test_runner::RngSeed};
use tempfile::TempDir;

/// On a busy machine a preview must still end for the reason under test, and not for lack of time.
const PATIENT: &str = "[preview]\ntime = '5 min'\n[trial]\ntime = '5 min'\n";
/// macOS refuses the limit.
const CAPPED: &str = r#"ulimit -c 0; ulimit -v 2097152 2>/dev/null; exec "$0" "$@""#;

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self::with_limits("")
    }

    /// `limits` are lines of the configuration's `[limits]`.
    pub fn with_limits(limits: &str) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        fs::write(scratch.path().join(".config.toml"), format!("{PATIENT}[limits]\n{limits}")).unwrap();
        scratch
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", CAPPED, env!("CARGO_BIN_EXE_zstep")]).args(arguments).current_dir(self.path());
        command.env_clear().envs([("PATH", "/usr/bin:/bin"), ("LC_ALL", "C.UTF-8")]);
        command.env("HOME", self.path()).env("ZSTEP_CONFIG", self.path().join(".config.toml"));
        command
    }

    pub fn feed(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
        let path = self.path().join(".input");
        fs::write(&path, input).unwrap();
        self.command(arguments).stdin(File::open(path).unwrap()).output().unwrap()
    }
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
