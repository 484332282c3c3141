//! zstep's own history: the lines that were run in the debugger.
//!
//! The file has a heading with its version, and then a line of JSON for each record. A record that a
//! kill has torn is no JSON string, so it alone is lost.

use std::{
    fs::{self, File, TryLockError},
    io::{self, ErrorKind, Read, Write},
    os::unix::fs::{OpenOptionsExt, PermissionsExt},
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

use bstr::ByteSlice;

use crate::{
    os::gate,
    user_files::{self, Problem},
};

const HEADING: &str = "zstep history ";
const VERSION: u32 = 1;
/// A file that outgrows this keeps its newer half.
const MOST_BYTES: usize = 1 << 20;
/// So that one pasted file does not push out everything else.
const LONGEST_LINE: usize = 64 << 10;
/// Another instance holds the lock for microseconds, unless it has been stopped.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct OwnFile {
    /// None after a problem, so that it is told once.
    directory: Option<PathBuf>,
}

impl OwnFile {
    pub fn in_directory(directory: Option<PathBuf>) -> Self {
        Self { directory }
    }

    /// Oldest first.
    pub fn read(&mut self) -> Result<Vec<String>, Problem> {
        self.attempt(|path| {
            let contents = contents_of(path)?;
            Ok(records_in(&contents)?.lines().filter_map(|line| serde_json::from_slice(line).ok()).collect())
        })
    }

    pub fn add(&mut self, line: &str) -> Result<(), Problem> {
        if line.trim().is_empty() || line.len() > LONGEST_LINE {
            return Ok(());
        }
        self.attempt(|path| append(path, &(serde_json::to_string(line)? + "\n")))
    }

    fn attempt<T: Default>(&mut self, work: impl FnOnce(&Path) -> io::Result<T>) -> Result<T, Problem> {
        let Some(path) = self.directory.as_ref().map(|directory| directory.join("history")) else {
            return Ok(T::default());
        };
        work(&path).inspect_err(|_| self.directory = None).map_err(|error| Problem::of_io(&path, &error))
    }
}

fn contents_of(path: &Path) -> io::Result<Vec<u8>> {
    let mut contents = Vec::new();
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        Ok(found) if !found.is_file() => return Err(io::Error::other("not a regular file")),
        _ => drop(File::open(path)?.take(16 * MOST_BYTES as u64).read_to_end(&mut contents)?),
    }
    Ok(contents)
}

/// What follows the heading.
fn records_in(contents: &[u8]) -> io::Result<&[u8]> {
    let (heading, records) = contents.split_once_str("\n").unwrap_or((contents, b""));
    let version =
        heading.strip_prefix(HEADING.as_bytes()).and_then(|rest| rest.to_str().ok()?.trim().parse().ok());
    match version {
        _ if contents.is_empty() => Ok(records),
        Some(VERSION) => Ok(records),
        Some(other) => {
            Err(io::Error::other(format!("it has version {other}, and this zstep knows {VERSION}")))
        }
        None => Err(io::Error::other("it is not a history of zstep")),
    }
}

fn append(path: &Path, record: &str) -> io::Result<()> {
    gate::pass()?;
    let directory = path.parent().ok_or(ErrorKind::NotFound)?;
    user_files::create_private_directory(directory)?;
    // Not the file itself, which trimming replaces.
    let _lock = locked(&path.with_extension("lock"))?;
    let contents = contents_of(path)?;
    let records = records_in(&contents)?;
    let mend: &[u8] = if contents.is_empty() || contents.ends_with(b"\n") { b"" } else { b"\n" };
    if contents.is_empty() || contents.len() > MOST_BYTES {
        let heading = format!("{HEADING}{VERSION}\n");
        let contents = [heading.as_bytes(), newer_half(records), mend, record.as_bytes()].concat();
        return user_files::write_private(path, &contents);
    }
    let mut file = File::options().append(true).open(path)?;
    file.set_permissions(fs::Permissions::from_mode(0o600))?;
    file.write_all(&[mend, record.as_bytes()].concat())
}

fn newer_half(records: &[u8]) -> &[u8] {
    records[records.len().saturating_sub(MOST_BYTES / 2)..]
        .split_once_str("\n")
        .map_or(b"", |(_, whole)| whole)
}

/// The lock ends with the file, and so with the process.
fn locked(path: &Path) -> io::Result<File> {
    let file = File::options().create(true).append(true).mode(0o600).open(path)?;
    let deadline = Instant::now() + PATIENCE;
    // Where the file system has no locks, or the holder is stuck, appending is still nearly always safe.
    while matches!(file.try_lock(), Err(TryLockError::WouldBlock)) && Instant::now() < deadline {
        thread::sleep(Duration::from_millis(1));
    }
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scratch() -> (tempfile::TempDir, PathBuf, OwnFile) {
        let home = tempfile::tempdir().unwrap();
        let directory = home.path().join("state/zstep");
        (home, directory.join("history"), OwnFile::in_directory(Some(directory)))
    }

    #[test]
    fn lines_come_back_from_a_private_file() {
        let (_home, path, mut file) = scratch();
        assert!(file.read().unwrap().is_empty() && !path.exists());
        let lines = ["a\\", "for x in é\ndo \"\x1b\"\ndone"];
        lines.iter().for_each(|line| file.add(line).unwrap());
        assert_eq!(file.read().unwrap(), lines);
        let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        assert_eq!((mode(&path), mode(path.parent().unwrap())), (0o600, 0o700));
    }

    #[test]
    fn a_torn_record_takes_no_other_with_it() {
        let (_home, path, mut file) = scratch();
        file.add("first").unwrap();
        let whole = fs::read(&path).unwrap();
        let record = br#""rm -r a\"b""#;
        for length in 0..record.len() {
            fs::write(&path, [&whole, &record[..length]].concat()).unwrap();
            file.add("next").unwrap();
            assert_eq!(file.read().unwrap(), ["first", "next"]);
        }
    }

    #[test]
    fn two_instances_lose_nothing() {
        let (_home, path, mut file) = scratch();
        file.add("start").unwrap();
        thread::scope(|scope| {
            for name in ["a", "b"] {
                let mut file = OwnFile::in_directory(path.parent().map(Into::into));
                scope.spawn(move || (0..50).for_each(|number| file.add(&format!("{name}{number}")).unwrap()));
            }
        });
        assert_eq!(file.read().unwrap().len(), 101);
    }

    #[test]
    fn the_oldest_lines_go_when_the_file_is_full() {
        let (_home, path, mut file) = scratch();
        let line = |number| format!("{number:02}{}", "x".repeat(60_000));
        (0..20).for_each(|number| file.add(&line(number)).unwrap());
        let kept = file.read().unwrap();
        assert!(kept.len() > 5 && kept == (20 - kept.len()..20).map(line).collect::<Vec<_>>());
        assert!(fs::metadata(path).unwrap().len() < MOST_BYTES as u64);
    }

    #[test]
    fn a_newer_version_is_told_once_and_left_alone() {
        let (_home, path, mut file) = scratch();
        user_files::write_private(&path, b"zstep history 2\nnew").unwrap();
        assert!(file.add("line").unwrap_err().to_string().contains("version 2"));
        file.add("line").unwrap();
        assert_eq!(fs::read(path).unwrap(), b"zstep history 2\nnew");
    }
}
