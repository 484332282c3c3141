//! What each task's line gives in zsh 5.9, as recorded, and that zstep agrees. `ZSTEP_RECORD=1` records anew.

use std::{
    env,
    fs::{self, File, Permissions},
    os::unix::fs::{PermissionsExt, symlink},
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use serde_json::{Value as Json, json};
use toml::{Table, Value};

use crate::{Home, shell::Shell};

const RECORDING: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/learn/recorded.jsonl");

/// With an empty path no program starts, and each command leaves its words in a file instead.
const RECORDER: &str = r#"
path=()
note() { builtin print -rN -- "$@" >| $HOME/../argv }
command_not_found_handler() { note "$@" }
echo() { note echo "$@"; builtin echo "$@" }
"#;

#[test]
fn zstep_gives_the_recorded_arguments_and_judges_the_samples_rightly() {
    if env::var_os("ZSTEP_RECORD").is_some() {
        return;
    }
    let ran = Home::new().learn(&["--check", "--format", "json"]);
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
    let lessons = ran.stdout.lines().map(|report| serde_json::from_str::<Json>(report).unwrap());
    compare(lessons.flat_map(|lesson| lesson["tasks"].as_array().unwrap().clone()).collect());
}

#[test]
fn zsh_gives_the_recorded_arguments() {
    let Some(zsh) = Shell::zsh() else { return eprintln!("skipped: zsh 5.9 is not installed") };
    let tasks: Vec<_> = lessons().iter().flat_map(|lesson| tasks_in(&zsh, lesson)).collect();
    if env::var_os("ZSTEP_RECORD").is_some() {
        fs::write(RECORDING, tasks.iter().map(|task| format!("{task}\n")).collect::<String>()).unwrap();
    }
    compare(tasks);
}

fn compare(tasks: Vec<Json>) {
    let recording = fs::read_to_string(RECORDING).unwrap();
    assert_eq!(tasks.len(), recording.lines().count(), "the lessons have changed; record them again");
    for (task, recorded) in tasks.iter().zip(recording.lines()) {
        assert_eq!(*task, serde_json::from_str::<Json>(recorded).unwrap());
    }
}

fn lessons() -> Vec<Table> {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/lessons")).unwrap();
    let mut files: Vec<PathBuf> = files.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files.iter().map(|file| fs::read_to_string(file).unwrap().parse().unwrap()).collect()
}

fn tasks_in(zsh: &Shell, lesson: &Table) -> Vec<Json> {
    let second = lesson.get("second").map(|second| {
        let mut changed = lesson.clone();
        changed.extend(second.as_table().unwrap().clone());
        changed
    });
    let task = |task: &Value| {
        let line = text(task, "predict").or(text(task, "answer")).unwrap();
        let sets = [lesson].into_iter().chain(second.as_ref().filter(|_| task.get("write").is_some()));
        let results: Vec<_> = sets.map(|set| result(zsh, set, line)).collect();
        for sample in list(task.as_table().unwrap(), "accept") {
            assert_eq!(result(zsh, lesson, sample.as_str().unwrap()), results[0], "{sample}");
        }
        json!({ "line": line, "results": results })
    };
    list(lesson, "task").iter().map(task).collect()
}

fn result(zsh: &Shell, lesson: &Table, line: &str) -> Json {
    let scratch = tempfile::tempdir().unwrap();
    let (home, preparation) = (scratch.path().join("home"), scratch.path().join("prepare"));
    fs::create_dir(&home).unwrap();
    list(lesson, "files").iter().for_each(|file| make(&home, file));
    fs::write(&preparation, prepare(lesson, &home)).unwrap();
    let outcome = zsh.run(&format!("source {}\n{line}\n", quoted(preparation.to_str().unwrap())), true);
    let errors = String::from_utf8(outcome.stderr).unwrap();
    match errors.lines().find_map(|line| line.strip_prefix("zsh: ")) {
        Some(message) => json!({ "error": message }),
        None => {
            let words = fs::read_to_string(scratch.path().join("argv")).unwrap();
            json!({ "argv": words.split_terminator('\0').collect::<Vec<_>>() })
        }
    }
}

fn prepare(lesson: &Table, home: &Path) -> String {
    let each = |key, command: &str| -> String {
        list(lesson, key)
            .iter()
            .map(|item| format!("{command} {}\n", quoted(item.as_str().unwrap())))
            .collect()
    };
    let (options, history) = (each("options", "setopt"), each("history", "print -rS --"));
    let setup = lesson.get("setup").and_then(Value::as_str).unwrap_or_default();
    format!("HOME={}; cd{RECORDER}{history}{options}{setup}\n", quoted(home.to_str().unwrap()))
}

/// Written apart from zstep's own code, which it is to check.
fn make(home: &Path, file: &Value) {
    let name = file.as_str().or(text(file, "path")).unwrap();
    let path = home.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    match text(file, "link") {
        Some(target) => return symlink(target, path).unwrap(),
        None if name.ends_with('/') => return fs::create_dir_all(path).unwrap(),
        None => fs::write(&path, text(file, "text").unwrap_or_default()).unwrap(),
    }
    let made = File::options().write(true).open(path).unwrap();
    text(file, "size").into_iter().for_each(|size| made.set_len(amount(size)).unwrap());
    made.set_modified(SystemTime::now() - Duration::from_secs(text(file, "age").map_or(0, amount))).unwrap();
    let mode = u32::from_str_radix(text(file, "mode").unwrap_or("644"), 8).unwrap();
    made.set_permissions(Permissions::from_mode(mode)).unwrap();
}

fn amount(text: &str) -> u64 {
    let units = [('K', 1 << 10), ('M', 1 << 20), ('h', 3600), ('d', 86_400)];
    let scaled =
        units.iter().find_map(|(unit, worth)| Some(text.strip_suffix(*unit)?.parse::<u64>().ok()? * worth));
    scaled.unwrap_or_else(|| text.parse().unwrap())
}

fn text<'a>(table: &'a Value, key: &str) -> Option<&'a str> {
    table.get(key)?.as_str()
}

fn list<'a>(table: &'a Table, key: &str) -> &'a [Value] {
    table.get(key).and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
