//! Times `zstep try true` from its start to its exit: the fixed cost of a trial.

use std::{
    io,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

const RUNS: usize = 50;
const GOAL: Duration = Duration::from_millis(150);

fn main() -> io::Result<()> {
    let mut times = (0..RUNS).map(|_| time_one()).collect::<io::Result<Vec<_>>>()?;
    times.sort();
    let (median, slowest) = (times[RUNS / 2], times[RUNS - 1]);
    println!(
        "a trial of `true`, {RUNS} runs: median {median:.1?}, slowest {slowest:.1?} (goal: under {GOAL:?})"
    );
    Ok(())
}

fn time_one() -> io::Result<Duration> {
    let start = Instant::now();
    let status =
        Command::new(env!("CARGO_BIN_EXE_zstep")).args(["try", "true"]).stdout(Stdio::null()).status()?;
    status.success().then(|| start.elapsed()).ok_or_else(|| io::Error::other("the trial failed"))
}
