//! The time and memory of a command.
//!
//! The system gives only the peak over all children of a process, so a fresh copy of this program runs each command.

use std::{
    env,
    ffi::OsStr,
    fs::{self, File},
    io,
    path::Path,
    process::{Command, Stdio},
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use nix::{
    sys::{
        resource::{UsageWho, getrusage},
        signal::{Signal, kill},
    },
    unistd::Pid,
};

use crate::scratch::Scratch;

pub const FLAG: &str = "--measure";
/// A run is ended after this long. zsh takes minutes over some rows, where its time is quadratic.
pub const CAP: Duration = Duration::from_secs(8);
/// A command is repeated until it has had this long, or has run `MOST_RUNS` times.
const ENOUGH: Duration = Duration::from_millis(1_500);
const MOST_RUNS: usize = 201;
const BYTES_IN_UNIT_OF_PEAK: u64 = if cfg!(target_os = "macos") { 1 } else { 1024 };

pub struct Measured {
    /// The median.
    pub time: Duration,
    /// Of the largest process.
    pub peak_bytes: u64,
    pub output: Vec<u8>,
}

/// Gives nothing if the command reaches the cap, and an error if it fails.
pub fn measure(
    scratch: &Scratch,
    directory: &Path,
    program: impl AsRef<OsStr>,
    arguments: &[&str],
) -> io::Result<Option<Measured>> {
    let output = scratch.root().join("output");
    let mut command = scratch.command(env::current_exe()?);
    let report =
        command.arg(FLAG).arg(&output).arg(program).args(arguments).current_dir(directory).output()?;
    scratch.check_interrupt()?;
    if !report.status.success() {
        return Err(io::Error::other(format!("{arguments:?}: {}", String::from_utf8_lossy(&report.stderr))));
    }
    let figures: Option<(Duration, u64)> = serde_json::from_slice(&report.stdout)?;
    let output = fs::read(output)?;
    Ok(figures.map(|(time, peak_bytes)| Measured { time, peak_bytes, output }))
}

/// The other side of [`measure`].
pub fn serve(mut arguments: impl Iterator<Item = String>) -> io::Result<()> {
    let (output, program) = arguments.next().zip(arguments.next()).ok_or(io::ErrorKind::InvalidInput)?;
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null());
    let mut times = Vec::new();
    while times.len() < MOST_RUNS && times.iter().sum::<Duration>() < ENOUGH {
        let Some(time) = time_once(command.stdout(File::create(&output)?))? else {
            println!("null");
            return Ok(());
        };
        times.push(time);
    }
    let peak = getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() as u64 * BYTES_IN_UNIT_OF_PEAK;
    Ok(serde_json::to_writer(io::stdout(), &(percentile(times, 50), peak))?)
}

fn time_once(command: &mut Command) -> io::Result<Option<Duration>> {
    let (running, ended) = mpsc::channel::<Pid>();
    let watchdog = thread::spawn(move || {
        let Ok(child) = ended.recv() else { return false };
        ended.recv_timeout(CAP) == Err(RecvTimeoutError::Timeout) && kill(child, Signal::SIGKILL).is_ok()
    });
    let start = Instant::now();
    let mut child = command.spawn()?;
    let _ = running.send(Pid::from_raw(child.id().cast_signed()));
    let (status, time) = (child.wait()?, start.elapsed());
    drop(running);
    match watchdog.join() {
        Ok(true) => Ok(None),
        _ if status.success() => Ok(Some(time)),
        _ => Err(io::Error::other(status.to_string())),
    }
}

pub fn percentile(mut times: Vec<Duration>, percent: usize) -> Duration {
    times.sort();
    times.get((times.len() * percent).div_ceil(100).saturating_sub(1)).copied().unwrap_or_default()
}
