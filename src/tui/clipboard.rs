//! Putting text on the clipboard with the system's own program, which says whether that worked.

use std::{
    io::{self, Seek, Write},
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

const PROGRAMS: [(&str, &[&str]); 3] =
    [("pbcopy", &[]), ("wl-copy", &[]), ("xclip", &["-selection", "clipboard"])];
/// For one that waits for a display which does not answer.
const PATIENCE: Duration = Duration::from_secs(1);

/// Whether one of the programs took it.
pub fn copy(text: &str) -> bool {
    // Over ssh, `pbcopy` would fill the clipboard of the other machine.
    let is_remote = std::env::var_os("SSH_CONNECTION").is_some();
    let mut programs = PROGRAMS.iter().filter(|(name, _)| !is_remote || *name != "pbcopy");
    programs.any(|(name, arguments)| copy_with(name, arguments, text).unwrap_or(false))
}

fn copy_with(name: &str, arguments: &[&str], text: &str) -> io::Result<bool> {
    // Unlike a pipe, a file never makes the screen wait for its reader.
    let mut input = tempfile::tempfile()?;
    input.write_all(text.as_bytes())?;
    input.rewind()?;
    let mut child = Command::new(name)
        .args(arguments)
        .stdin(input)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let deadline = Instant::now() + PATIENCE;
    while Instant::now() < deadline {
        if let Some(status) = child.try_wait()? {
            return Ok(status.success());
        }
        thread::sleep(Duration::from_millis(2));
    }
    child.kill().and_then(|()| child.wait()).map(|_| false)
}
