//! The `zstep` binary.

fn main() -> std::process::ExitCode {
    zstep::main()
}
