//! The tasks that the user has solved, kept in the state directory.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs::File,
    io,
    os::unix::fs::OpenOptionsExt,
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

use serde::{Deserialize, Serialize};

use super::{Lesson, Task};
use crate::user_files::{self, Document, Problem};

const VERSION: u32 = 1;
const FILE: &str = "progress.toml";
/// Another instance holds the lock only while it writes, unless it has been stopped.
const LOCK_PATIENCE: Duration = Duration::from_secs(10);

/// For each lesson's name, the lines of its solved tasks. Unlike numbers, they survive a change to the lesson.
type Solved = BTreeMap<String, BTreeSet<String>>;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    #[serde(default)]
    solved: Solved,
}

pub struct Progress {
    path: Option<PathBuf>,
    solved: Solved,
    /// Why progress is not being saved.
    pub trouble: Option<String>,
}

impl Progress {
    pub fn load() -> Self {
        Self::at(user_files::state_directory().map(|directory| directory.join(FILE)))
    }

    fn at(path: Option<PathBuf>) -> Self {
        let mut progress = Self { path, solved: Solved::new(), trouble: None };
        progress.use_file(read);
        progress
    }

    pub fn has_solved(&self, lesson: &Lesson, task: &Task) -> bool {
        self.solved.get(&lesson.name).is_some_and(|lines| lines.contains(&task.line))
    }

    pub fn count(&self, lesson: &Lesson) -> usize {
        lesson.tasks.iter().filter(|task| self.has_solved(lesson, task)).count()
    }

    pub fn first_open(&self, lesson: &Lesson) -> Option<usize> {
        lesson.tasks.iter().position(|task| !self.has_solved(lesson, task))
    }

    /// Also takes in what other instances have saved.
    pub fn record(&mut self, lesson: &str, line: &str) {
        let own = Solved::from([(lesson.into(), [line.into()].into())]);
        merge(&mut self.solved, own);
        let own = self.solved.clone();
        self.use_file(|path| add_to_file(path, own));
    }

    fn use_file(&mut self, work: impl FnOnce(&Path) -> Result<Solved, Problem>) {
        self.trouble = match self.path.as_deref().map(work) {
            Some(Ok(saved)) => {
                merge(&mut self.solved, saved);
                None
            }
            Some(Err(problem)) => {
                Some(format!("Progress is not saved, and the file is left as it is. {problem}"))
            }
            None => Some("Progress is not saved, because neither $XDG_STATE_HOME nor $HOME is set.".into()),
        };
    }
}

fn merge(solved: &mut Solved, more: Solved) {
    more.into_iter().for_each(|(lesson, lines)| solved.entry(lesson).or_default().extend(lines));
}

fn read(path: &Path) -> Result<Solved, Problem> {
    let table =
        Document::read_if_present(path)?.map(|document| document.parse::<Table>(VERSION)).transpose()?;
    Ok(table.unwrap_or_default().solved)
}

/// Reads the file again under the lock, so that nothing is lost and nothing unreadable is replaced.
fn add_to_file(path: &Path, own: Solved) -> Result<Solved, Problem> {
    let failed = |error: io::Error| Problem::of_io(path, &error);
    let _lock = lock_beside(path).map_err(failed)?;
    let mut table = Table { solved: read(path)? };
    merge(&mut table.solved, own);
    let text = toml::to_string_pretty(&table).map_err(|error| Problem::new(path, None, error))?;
    user_files::write_private(path, format!("version = {VERSION}\n\n{text}").as_bytes()).map_err(failed)?;
    Ok(table.solved)
}

/// The file itself cannot carry the lock, since each write replaces it.
fn lock_beside(path: &Path) -> io::Result<File> {
    path.parent().map_or(Ok(()), user_files::create_private_directory)?;
    let lock = File::options().append(true).create(true).mode(0o600).open(path.with_extension("lock"))?;
    let deadline = Instant::now() + LOCK_PATIENCE;
    while let Err(std::fs::TryLockError::WouldBlock) = lock.try_lock() {
        if Instant::now() > deadline {
            return Err(io::Error::other("another zstep has locked it"));
        }
        thread::sleep(Duration::from_millis(5));
    }
    Ok(lock)
}

#[cfg(test)]
mod tests {
    use std::{fs, os::unix::fs::MetadataExt};

    use super::*;

    #[test]
    fn two_instances_lose_nothing() {
        let scratch = tempfile::tempdir().unwrap();
        let path = scratch.path().join("zstep").join(FILE);
        thread::scope(|scope| {
            for name in ["a", "b"] {
                let mut progress = Progress::at(Some(path.clone()));
                scope.spawn(move || {
                    (0..3).for_each(|task| progress.record("lesson", &format!("{name} '\"{task}")))
                });
            }
        });
        assert_eq!(read(&path).unwrap()["lesson"].len(), 6);
        assert_eq!(fs::metadata(&path).unwrap().mode() & 0o077, 0);
    }

    #[test]
    fn a_damaged_or_newer_file_is_reported_and_kept() {
        let scratch = tempfile::tempdir().unwrap();
        let path = scratch.path().join(FILE);
        let mut opened_before = Progress::at(Some(path.clone()));
        for (text, cause) in [("version = 2", ":1: the file has version 2"), ("[solved]\na = [", ":2: ")] {
            fs::write(&path, text).unwrap();
            assert!(Progress::at(Some(path.clone())).trouble.unwrap().contains(cause));
            opened_before.record("lesson", "line");
            assert!(opened_before.trouble.as_ref().unwrap().contains(cause));
            assert_eq!(fs::read_to_string(&path).unwrap(), text);
        }
        fs::remove_file(&path).unwrap();
        opened_before.record("lesson", "later");
        assert_eq!((opened_before.trouble, read(&path).unwrap()["lesson"].len()), (None, 2));
    }
}
