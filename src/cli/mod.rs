//! The command line of `zstep`.

mod run;

use std::process::ExitCode;

/// Runs zstep with the arguments of this process.
pub fn main() -> ExitCode {
    run::main(std::env::args_os().skip(2).collect())
}
