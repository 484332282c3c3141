//! `zstep learn`: opens the lessons, lists them, or checks one for its teacher.

use std::{
    ffi::{OsStr, OsString},
    io::{self, Write},
    process::ExitCode,
};

use clap::Args;
use serde_json::json;

use super::{arguments::PlainFormat, complain, refuse, screen_theme};
use crate::{
    explain::{
        display::{self, counted},
        json::Word,
    },
    learn::{Course, Kind, Lesson, Outcome, Progress, check},
    session::setup::Setup,
    tui,
};

pub const EXAMPLES: &str = "\
Examples:
  zstep learn                      pick a lesson
  zstep learn arrays               open one by its name, or its number
  zstep learn --list               print the lessons and your progress
  zstep learn ./loops.toml         open a teacher's lesson
  zstep learn --check loops.toml   print what its tasks give, and its mistakes";

#[derive(Args)]
pub struct Learn {
    /// A lesson's name or number, or a lesson file
    lesson: Option<OsString>,
    /// Print the lessons and how many of their tasks you have solved
    #[arg(long)]
    list: bool,
    /// Evaluate the lesson's tasks without a terminal; exit with 1 if it has a mistake
    #[arg(long, conflicts_with = "list")]
    check: bool,
    /// The form of the report of --check
    #[arg(long, value_enum, requires = "check")]
    format: Option<PlainFormat>,
    /// auto, dark, light, high-contrast, a theme of your own, or the path of a .tmTheme file
    #[arg(long, value_name = "THEME")]
    pub theme: Option<OsString>,
}

pub fn main(arguments: Learn, setup: Vec<Setup>, theme: &OsStr) -> io::Result<ExitCode> {
    let course = match Course::load(arguments.lesson.as_deref()) {
        Ok(course) => course,
        Err(message) if arguments.check => return Err(io::Error::other(message)),
        Err(message) => return Ok(refuse(message)),
    };
    let outcome = match arguments {
        Learn { list: true, .. } => list(course.chosen()),
        Learn { check: true, format, .. } => check_all(course.chosen(), format.unwrap_or(PlainFormat::Text)),
        _ => open(course, setup, theme),
    };
    outcome.or_else(|error| {
        if error.kind() == io::ErrorKind::BrokenPipe { Ok(ExitCode::SUCCESS) } else { Err(error) }
    })
}

fn open(course: Course, setup: Vec<Setup>, theme: &OsStr) -> io::Result<ExitCode> {
    let theme =
        match screen_theme(theme, "lessons need", "`zstep learn --list` and `--check` print plain text") {
            Ok(theme) => theme,
            Err(problem) => return Ok(refuse(problem)),
        };
    for teachers in course.lessons.iter().filter(|lesson| lesson.number.is_none()) {
        if let Some(problem) = check::check(teachers).map_err(io::Error::other)?.problems.first() {
            return Ok(refuse(problem));
        }
    }
    tui::learn(course, Progress::load(), setup, theme)?;
    Ok(ExitCode::SUCCESS)
}

fn list(lessons: &[Lesson]) -> io::Result<ExitCode> {
    let (progress, mut output) = (Progress::load(), io::stdout().lock());
    let width = lessons.iter().map(|lesson| lesson.name.chars().count()).max().unwrap_or(0);
    for lesson in lessons {
        let number = lesson.number.map(|number| number.to_string()).unwrap_or_default();
        let (solved, tasks) = (progress.count(lesson), lesson.tasks.len());
        let title = display::plain(lesson.title.as_bytes());
        writeln!(output, "{number:>2}  {:width$}  {solved}/{tasks}  {title}", lesson.name)?;
    }
    progress.trouble.iter().for_each(complain);
    Ok(ExitCode::SUCCESS)
}

fn check_all(lessons: &[Lesson], format: PlainFormat) -> io::Result<ExitCode> {
    let mut is_sound = true;
    for lesson in lessons {
        let findings = check::check(lesson).map_err(io::Error::other)?;
        let report = match format {
            PlainFormat::Text => as_text(lesson, &findings.outcomes),
            PlainFormat::Json => as_json(lesson, &findings),
        };
        writeln!(io::stdout(), "{report}")?;
        findings.problems.iter().for_each(complain);
        is_sound &= findings.problems.is_empty();
    }
    Ok(ExitCode::from(u8::from(!is_sound)))
}

fn as_text(lesson: &Lesson, outcomes: &[Vec<Outcome>]) -> String {
    let title = display::plain(lesson.title.as_bytes());
    let mut rows = vec![format!("{title}: {}", counted(lesson.tasks.len(), "task", "tasks"))];
    for (number, (task, outcomes)) in (1..).zip(lesson.tasks.iter().zip(outcomes)) {
        let kind = if matches!(task.kind, Kind::Predict) { "predict" } else { "write" };
        rows.push(format!("{number:>3} {kind:8} {}", display::plain(task.line.as_bytes())));
        let results = ["gives", "second"].into_iter().zip(outcomes);
        rows.extend(results.map(|(lead, outcome)| format!("    {lead:8} {}", described(outcome))));
    }
    rows.join("\n")
}

fn described(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Words(words) => words.iter().map(|word| display::word(word)).collect::<Vec<_>>().join(" "),
        Outcome::Refused(message) => format!("an error: {message}"),
        Outcome::Unusable(reason) => format!("nothing: it {reason}"),
    }
}

fn as_json(lesson: &Lesson, findings: &check::Findings) -> String {
    let result = |outcome: &Outcome| match outcome {
        Outcome::Words(words) => json!({ "argv": Vec::from_iter(words.iter().map(|word| Word::of(word))) }),
        Outcome::Refused(message) => json!({ "error": message }),
        Outcome::Unusable(reason) => json!({ "unusable": reason }),
    };
    let tasks = lesson.tasks.iter().zip(&findings.outcomes);
    let tasks = tasks.map(|(task, outcomes)| json!({ "line": task.line, "results": Vec::from_iter(outcomes.iter().map(result)) }));
    let problems =
        findings.problems.iter().map(|problem| json!({ "line": problem.line, "cause": problem.cause }));
    let (tasks, problems) = (Vec::from_iter(tasks), Vec::from_iter(problems));
    json!({ "version": 1, "lesson": lesson.name, "tasks": tasks, "problems": problems }).to_string()
}
