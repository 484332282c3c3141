//! A lesson, and reading one from its file. `docs/lessons.md` describes the format.

use std::ffi::OsStr;

use serde::Deserialize;
use toml::Spanned;

use super::files::{self, Declared, Entry};
use crate::{
    options::{self, Opt},
    user_files::{Document, Problem},
};

const NEWEST_VERSION: u32 = 1;

pub struct Lesson {
    /// What its progress is kept under.
    pub name: String,
    /// A teacher's lesson has none.
    pub number: Option<usize>,
    pub title: String,
    pub text: String,
    /// Each as it was written, and what that means.
    pub options: Vec<(String, (Opt, bool))>,
    first: World,
    second: Option<World>,
    pub tasks: Vec<Task>,
    pub(super) document: Document,
}

/// The learner sees the first set of values. A line that they write must also work with the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Set {
    First,
    Second,
}

#[derive(Clone, Default)]
pub struct World {
    pub setup: String,
    /// The offset of the setup in the file.
    pub(super) setup_at: usize,
    pub history: Vec<String>,
    pub files: Vec<Entry>,
}

pub struct Task {
    pub kind: Kind,
    /// The line to predict, or the model answer.
    pub line: String,
    /// What the answer's field holds at first.
    pub start: String,
    pub hint: String,
    pub explanation: String,
    /// Sample answers for `--check`, each with whether it should be found right.
    pub(super) samples: Vec<(Spanned<String>, bool)>,
    /// The offset of `line` in the file.
    pub(super) at: usize,
}

pub enum Kind {
    Predict,
    Write { request: String, longest: Option<usize> },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonTable {
    title: Spanned<String>,
    #[serde(default)]
    text: String,
    #[serde(default)]
    options: Vec<Spanned<String>>,
    setup: Option<Spanned<String>>,
    history: Option<Vec<String>>,
    files: Option<Vec<Spanned<Declared>>>,
    second: Option<WorldTable>,
    #[serde(default)]
    task: Vec<Spanned<TaskTable>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WorldTable {
    setup: Option<Spanned<String>>,
    history: Option<Vec<String>>,
    files: Option<Vec<Spanned<Declared>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TaskTable {
    predict: Option<Spanned<String>>,
    write: Option<String>,
    answer: Option<Spanned<String>>,
    longest: Option<usize>,
    start: Option<String>,
    #[serde(default)]
    hint: String,
    #[serde(default)]
    explanation: String,
    #[serde(default)]
    accept: Vec<Spanned<String>>,
    #[serde(default)]
    reject: Vec<Spanned<String>>,
}

impl Lesson {
    pub(super) fn of(document: Document, name: String, number: Option<usize>) -> Result<Self, Problem> {
        let LessonTable { title, text, options, setup, history, files, second, task } =
            document.parse(NEWEST_VERSION)?;
        if prose(title.get_ref()).is_empty() {
            return Err(document.problem_at(title.span().start, "the title is empty"));
        }
        if task.is_empty() {
            return Err(document.problem_at(0, "the lesson has no tasks; each starts with a line `[[task]]`"));
        }
        let first = WorldTable { setup, history, files }.over(World::default(), &document)?;
        Ok(Self {
            name,
            number,
            title: prose(title.get_ref()).replace('\n', " "),
            text: prose(&text),
            options: options.into_iter().map(|name| option(name, &document)).collect::<Result<_, _>>()?,
            second: second.map(|second| second.over(first.clone(), &document)).transpose()?,
            first,
            tasks: task.into_iter().map(|table| Task::of(table, &document)).collect::<Result<_, _>>()?,
            document,
        })
    }

    pub(super) fn is_called(&self, wanted: &OsStr) -> bool {
        let wanted = wanted.to_string_lossy();
        wanted == self.name || wanted.parse().is_ok_and(|number| Some(number) == self.number)
    }

    pub fn sets(&self) -> &'static [Set] {
        if self.second.is_some() { &[Set::First, Set::Second] } else { &[Set::First] }
    }

    pub fn world(&self, set: Set) -> &World {
        self.second.as_ref().filter(|_| set == Set::Second).unwrap_or(&self.first)
    }
}

impl WorldTable {
    /// What the table leaves out is as in `world`.
    fn over(self, mut world: World, document: &Document) -> Result<World, Problem> {
        if let Some(setup) = self.setup {
            let (at, code) = (setup.span().start, setup.get_ref());
            let written = document.text().get(setup.span()).unwrap_or_default();
            world.setup_at = written.find(code.as_str()).map_or(at, |offset| at + offset);
            world.setup = setup.into_inner();
        }
        if let Some(declared) = self.files {
            world.files = files::entries(declared).map_err(|(at, cause)| document.problem_at(at, cause))?;
        }
        Ok(World { history: self.history.unwrap_or(world.history), ..world })
    }
}

fn option(name: Spanned<String>, document: &Document) -> Result<(String, (Opt, bool)), Problem> {
    let (at, name) = (name.span().start, name.into_inner());
    match options::lookup(name.as_bytes()) {
        Some(setting) if setting.0.can_be_supposed() => Ok((name, setting)),
        Some(_) => Err(document.problem_at(at, format!("a lesson cannot change the option `{name}`"))),
        None => Err(document.problem_at(at, format!("zsh has no option `{name}`"))),
    }
}

impl Task {
    fn of(table: Spanned<TaskTable>, document: &Document) -> Result<Self, Problem> {
        let (at, table) = (table.span().start, table.into_inner());
        let refuse = |cause| Err(document.problem_at(at, cause));
        let (kind, line) = match (table.predict, table.write, table.answer, table.longest) {
            (Some(line), None, None, None) => (Kind::Predict, line),
            (None, Some(request), Some(line), longest) => {
                (Kind::Write { request: prose(&request), longest }, line)
            }
            (Some(_), Some(_), ..) => return refuse("a task has either `predict` or `write`, and not both"),
            (Some(_), ..) => {
                return refuse("`answer` and `longest` go with `write`; zstep works out a prediction");
            }
            (None, Some(_), ..) => {
                return refuse("a task with `write` needs an `answer`, a line that does it");
            }
            (None, None, ..) => {
                return refuse("a task needs `predict` with a line, or `write` with a request");
            }
        };
        let (at, line) = (line.span().start, line.get_ref().trim_ascii().to_owned());
        let marked = |samples: Vec<_>, is_right| samples.into_iter().map(move |sample| (sample, is_right));
        Ok(Self {
            kind,
            start: table.start.unwrap_or_else(|| command_name(&line)),
            line,
            hint: prose(&table.hint),
            explanation: prose(&table.explanation),
            samples: marked(table.accept, true).chain(marked(table.reject, false)).collect(),
            at,
        })
    }
}

/// Text from a word processor has no-break spaces, soft hyphens and the like, which the screen would spell out.
fn prose(text: &str) -> String {
    let plain = |character: char| match character {
        _ if character.is_whitespace() => Some(' '),
        '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{fe0e}' | '\u{fe0f}' => None,
        _ => Some(character),
    };
    let rows = text.trim().lines().map(|row| row.trim().chars().filter_map(plain).collect::<String>());
    rows.collect::<Vec<_>>().join("\n")
}

/// The name of the line's last command and a space, if it is plain to see.
fn command_name(line: &str) -> String {
    let command = line.rsplit("; ").next().unwrap_or(line);
    let is_plain =
        |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    let name = command.split_once(' ').map(|(name, _)| name).filter(|name| is_plain(name));
    let has_more_commands = ["\n", " | ", " && ", " || "].iter().any(|mark| command.contains(mark));
    name.filter(|_| !has_more_commands).map(|name| format!("{name} ")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Lesson, String> {
        let document = Document::of_bytes("f".as_ref(), text.as_bytes());
        Lesson::of(document, String::new(), None).map_err(|problem| problem.to_string())
    }

    #[test]
    fn a_mistake_is_named_with_its_line() {
        for (rest, message) in [
            ("", "f:1: the lesson has no tasks"),
            ("[[task]]\nhint = 'h'", "f:2: a task needs `predict`"),
            ("[[task]]\npredict = 'a'\n[[task]]\nwrite = 'w'", "f:4: a task with `write` needs an `answer`"),
            ("[[task]]\npredikt = 'a'", "f:3: unknown key `predikt`; did you mean `predict`?"),
            ("options = ['glob',\n'globs']\n[[task]]", "f:3: zsh has no option `globs`"),
            ("options = ['interactive']\n[[task]]", "f:2: a lesson cannot change"),
            ("files = ['a',\n'../b']\n[[task]]", "f:3: `../b` must"),
            ("files = [{ path = 'a', sise = 1 }]", "f:2: unknown key `sise`"),
        ] {
            let problem = read(&format!("title = 't'\n{rest}")).err().unwrap();
            assert!(problem.starts_with(message), "{problem}");
        }
    }

    #[test]
    fn prose_loses_what_cannot_be_seen() {
        assert_eq!(prose("\n  a\u{a0}: b\u{ad}c \n \n\td\n"), "a : bc\n\nd");
    }

    #[test]
    fn the_second_set_keeps_what_it_does_not_name() {
        let lesson = read(
            "title = 't'\nsetup = 'a=1'\nfiles = ['f']\n[second]\nsetup = 'a=2'\n[[task]]\npredict = 'x'",
        );
        let second = lesson.unwrap().world(Set::Second).clone();
        assert_eq!((second.setup.as_str(), second.files.len()), ("a=2", 1));
    }

    #[test]
    fn an_answer_starts_with_the_name_of_the_last_command() {
        let starts = ["rm *", "a=1; ls $a", "$cmd x", "a=1 ls", "ls x | wc -l"].map(command_name);
        assert_eq!(starts, ["rm ", "ls ", "", "", ""]);
    }
}
