//! Checks zstep against results recorded from zsh 5.9. `docs/testing.md` describes the case files.

#![cfg(test)]

mod file;
mod shell;

use std::{
    env, fs,
    path::Path,
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
    thread,
};

use file::{Case, CaseFile};
use shell::Shell;

#[test]
fn zstep_gives_the_recorded_results() {
    if !is_recording() {
        check(&Shell::zstep(), 1);
    }
}

#[test]
fn the_recordings_are_those_of_zsh() {
    match (Shell::zsh(), is_recording()) {
        (Some(zsh), true) => record(&zsh),
        // This only shows that zsh can give each recording. Its own races, as between the reaping of a job and
        // `jobs`, are no fault of zstep's.
        (Some(zsh), false) => check(&zsh, 3),
        (None, true) => panic!("recording needs zsh 5.9"),
        (None, false) => eprintln!("zsh 5.9 is not installed, so the recordings were not checked against it"),
    }
}

fn is_recording() -> bool {
    env::var_os("ZSTEP_RECORD").is_some_and(|value| value == "1")
}

/// The files whose names contain `$ZSTEP_CASES`.
fn case_files() -> Vec<CaseFile> {
    let wanted = env::var("ZSTEP_CASES").unwrap_or_default();
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.ends_with(".zsh") && name.contains(&wanted)
    });
    assert!(!paths.is_empty(), "no case file has {wanted:?} in its name");
    paths.sort();
    paths.into_iter().map(CaseFile::read).collect()
}

fn check(shell: &Shell, tries: usize) {
    let files = case_files();
    let cases: Vec<_> =
        files.iter().flat_map(|file| file.cases.iter().map(move |case| (file, case))).collect();
    let reports = in_parallel(&cases, |&(file, case)| {
        let results = (0..tries).map(|_| file::render(&shell.run(&file.script(case), case.is_interactive())));
        let wrong: Vec<_> = results.take_while(|result| *result != case.recorded).collect();
        (wrong.len() == tries).then(|| report(file, case, &wrong[0]))
    });
    let failures: Vec<_> = reports.into_iter().flatten().collect();
    let (failed, all) = (failures.len(), cases.len());
    assert!(failed == 0, "\n{}\n{failed} of {all} cases differ (- recorded, + {shell})", failures.join("\n"));
}

fn record(zsh: &Shell) {
    for mut file in case_files() {
        let results = in_parallel(&file.cases, |case| zsh.run(&file.script(case), case.is_interactive()));
        for (case, result) in file.cases.iter_mut().zip(results) {
            assert!(result.status.is_ok(), "zsh did not finish {:?}: {:?}", case.title, result.status);
            case.recorded = file::render(&result);
        }
        file.write();
    }
}

fn report(file: &CaseFile, case: &Case, result: &str) -> String {
    let difference = similar::TextDiff::from_lines(case.recorded.as_str(), result);
    let changes: String =
        difference.iter_all_changes().map(|line| format!("{} {line}", line.tag())).collect();
    let code: String = case.code.lines().map(|line| format!("  {line}\n")).collect();
    format!("{}:{}: {}\n{code}{changes}", file.name(), case.line, case.title)
}

fn in_parallel<T: Sync, R: Send + Sync>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let results: Vec<_> = items.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let worker = || {
        for index in std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)) {
            let Some(item) = items.get(index) else { break };
            results[index].get_or_init(|| work(item));
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(2, usize::from) {
            scope.spawn(worker);
        }
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}
