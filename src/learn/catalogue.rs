//! The built-in lessons in their order, and finding the one that the user names.

use std::{
    ffi::OsStr,
    os::unix::ffi::OsStrExt,
    path::{self, Path},
};

use super::Lesson;
use crate::{
    explain::display,
    user_files::{Document, Problem, nearest},
};

macro_rules! lessons {
    ($($file:literal)*) => { &[$(($file, include_str!(concat!("../../assets/lessons/", $file, ".toml")))),*] };
}

/// Each file's name, which is a number and the lesson's name, and its text.
const BUILT_IN: &[(&str, &str)] = lessons! {
    "01-words" "02-quotes" "03-parameters" "04-arrays" "05-splitting" "06-joining"
    "07-associations" "08-defaults" "09-trimming" "10-replacing" "11-modifiers" "12-braces"
    "13-arithmetic" "14-substitution" "15-globs" "16-extended-globs" "17-qualifiers" "18-sizes-and-ages"
    "19-history" "20-aliases" "21-flags" "22-order" "23-nesting" "24-from-bash"
};

/// The built-in lessons, and after them a teacher's if one was named.
pub struct Course {
    pub lessons: Vec<Lesson>,
    pub named: Option<usize>,
}

impl Course {
    /// `wanted` is a name, a number or a file. The error is a message for the user.
    pub fn load(wanted: Option<&OsStr>) -> Result<Self, String> {
        let lessons: Result<Vec<_>, _> = (1..).zip(BUILT_IN).map(built_in).collect();
        let mut lessons = lessons.map_err(|problem| problem.to_string())?;
        let Some(wanted) = wanted else { return Ok(Self { lessons, named: None }) };
        let named = lessons.iter().position(|lesson| lesson.is_called(wanted)).unwrap_or(lessons.len());
        if named == lessons.len() {
            if !wanted.as_bytes().iter().any(|byte| b"/.".contains(byte)) && !Path::new(wanted).exists() {
                return Err(no_such_lesson(wanted, &lessons));
            }
            lessons.push(from_file(wanted.as_ref()).map_err(|problem| problem.to_string())?);
        }
        Ok(Self { lessons, named: Some(named) })
    }

    /// The lesson that was named, or else all.
    pub fn chosen(&self) -> &[Lesson] {
        self.named.and_then(|index| self.lessons.get(index..=index)).unwrap_or(&self.lessons)
    }
}

fn built_in((number, (file, text)): (usize, &(&str, &str))) -> Result<Lesson, Problem> {
    let name = file.split_once('-').map_or(*file, |(_, name)| name);
    let document = Document::of_bytes(file.as_ref(), text.as_bytes());
    Lesson::of(document, name.into(), Some(number))
}

/// The real path is the lesson's name, so that its progress is found from any directory.
fn from_file(path: &Path) -> Result<Lesson, Problem> {
    let document = Document::read(path)?;
    let real = path.canonicalize().or_else(|_| path::absolute(path)).unwrap_or_else(|_| path.into());
    Lesson::of(document, display::plain(real.as_os_str().as_bytes()), None)
}

fn no_such_lesson(wanted: &OsStr, lessons: &[Lesson]) -> String {
    let shown = display::plain(wanted.as_bytes());
    match nearest(&shown, lessons.iter().map(|lesson| lesson.name.as_str())) {
        Some(near) => format!("no such lesson or file: {shown}; did you mean `{near}`?"),
        None => format!(
            "no such lesson or file: {shown}; `zstep learn --list` names the {} lessons",
            lessons.len()
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_is_built_in_under_its_number() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/lessons")).unwrap();
        assert_eq!(files.count(), BUILT_IN.len());
        for (number, (file, _)) in (1..).zip(BUILT_IN) {
            assert!(file.starts_with(&format!("{number:02}-")), "{file}");
        }
    }

    #[test]
    fn every_built_in_lesson_is_short_and_complete() {
        for lesson in Course::load(None).unwrap().lessons {
            assert!((3..=5).contains(&lesson.tasks.len()), "{}", lesson.name);
            assert!(lesson.tasks.iter().all(|task| !task.hint.is_empty() && !task.explanation.is_empty()));
        }
    }

    #[test]
    fn a_lesson_is_found_by_name_or_number() {
        let named = |wanted: &str| Course::load(Some(wanted.as_ref())).map(|course| course.named);
        assert_eq!([named("arrays"), named("4"), named("04")], [const { Ok(Some(3)) }; 3]);
        assert!(named("arays").unwrap_err().ends_with("did you mean `arrays`?"));
        assert!(named("0").unwrap_err().contains("--list"));
    }
}
