//! What is wrong with a user's file, and where.

use std::{
    fmt, io,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

use crate::{explain::display, os::descriptor};

/// Shown as `file:line: cause`, with anything that could steer a terminal written out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub file: PathBuf,
    pub line: Option<usize>,
    pub cause: String,
}

impl Problem {
    pub fn new(file: &Path, line: Option<usize>, cause: impl fmt::Display) -> Self {
        Self { file: file.into(), line, cause: cause.to_string() }
    }

    pub fn of_io(file: &Path, error: &io::Error) -> Self {
        Self::new(file, None, descriptor::describe(error))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let file = display::plain(self.file.as_os_str().as_bytes());
        write!(formatter, "{file}{line}: {}", display::plain(self.cause.as_bytes()))
    }
}

impl std::error::Error for Problem {}

/// The name that `word` may be a slip for. Case, and `_` for `-`, cost nothing.
pub fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let folded = |text: &str| text.trim().to_lowercase().replace(['_', ' '], "-");
    let word = folded(word);
    let most = word.chars().count().div_ceil(4).min(3);
    let distances = names.into_iter().map(|name| (strsim::osa_distance(&word, &folded(name)), name));
    distances
        .filter(|(distance, _)| *distance <= most)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_near_names_are_offered() {
        let names = ["theme", "keys", "end-what-if"];
        assert_eq!(nearest("thmee", names), Some("theme"));
        assert_eq!(nearest("END_WHAT_IF", names), Some("end-what-if"));
        assert_eq!(nearest("colours", names), None);
    }

    #[test]
    fn a_message_cannot_steer_the_terminal() {
        let problem = Problem::new(Path::new("a\x1b.toml"), Some(3), "no \x07");
        assert_eq!(problem.to_string(), "a⟨U+001B⟩.toml:3: no ⟨U+0007⟩");
    }
}
