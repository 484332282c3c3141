//! Hints, through the real binary: each trap gets its hint and a fix that works, and correct lines get none.

#![cfg(test)]

use std::{collections::BTreeSet, fs, os::unix::fs::symlink, process::Command};

use serde_json::{Value, json};
use tempfile::TempDir;

const FILES: [&str; 8] =
    ["a.txt", "b.txt", "notes.md", ".toolrc", "Photo.JPG", "src/main.c", "src/lib/deep.c", "links/real"];

struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        let directory = tempfile::tempdir().unwrap();
        for file in FILES.map(|name| directory.path().join(name)) {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, "text\n").unwrap();
        }
        symlink("real", directory.path().join("links/alias")).unwrap();
        Self(directory)
    }

    fn explain(&self, format: &str, setup: &[&str], line: &str) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zstep"));
        command.env_clear().envs([("PATH", "/usr/bin:/bin"), ("LANG", "C.UTF-8"), ("HOME", "/home/demo")]);
        command.args(["explain", "--format", format, "--setup", &setup.join("\n"), "--", line]);
        String::from_utf8(command.current_dir(&self.0).output().unwrap().stdout).unwrap()
    }

    fn json(&self, setup: &[&str], line: &str) -> Value {
        serde_json::from_str(&self.explain("json", setup, line))
            .unwrap_or_else(|_| panic!("no report for {line}"))
    }
}

fn fields<'a>(text: &'a str, name: &str) -> Vec<&'a str> {
    text.lines().filter_map(|line| line.strip_prefix(name)).collect()
}

fn traps() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("traps.txt").split("\n== ").skip(1).map(|case| case.split_once('\n').unwrap())
}

fn check_trap(scratch: &Scratch, id: &str, case: &str) -> Result<(), String> {
    let (setup, line) = (fields(case, "setup: "), fields(case, "line: ")[0]);
    let hints = &scratch.json(&setup, line)["hints"];
    let fail = |problem: &str| Err(format!("{line}\n  {problem}\n  {hints}"));
    if hints[0]["id"] != id {
        return fail(&format!("the first hint is not {id}"));
    }
    let (fix, gives) = (hints[0]["fix"].as_str(), fields(case, "gives: "));
    let Some((fix, gives)) = fix.zip(gives.first()) else {
        let is_right = gives.is_empty() && fix == fields(case, "fix: ").first().copied();
        return if is_right { Ok(()) } else { fail("the fix is wrong") };
    };
    let fixed = scratch.json(&setup, fix);
    let arguments = fixed["commands"].as_array().unwrap().last().map(|command| &command["argv"]);
    if arguments != Some(&json!(gives.split('│').collect::<Vec<_>>())) || fixed["hints"] != json!([]) {
        return fail(&format!("the fix gives {} with {}", json!(arguments), fixed["hints"]));
    }
    Ok(())
}

#[test]
fn each_trap_gets_its_hint_and_a_fix_that_works() {
    let scratch = Scratch::new();
    let failures: Vec<_> = traps().filter_map(|(id, case)| check_trap(&scratch, id, case).err()).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn ordinary_lines_get_no_hint() {
    let (scratch, text) = (Scratch::new(), include_str!("ordinary.txt"));
    let setup = fields(text, "setup: ");
    let lines: Vec<_> = text.lines().skip(1).filter(|line| !line.starts_with("setup: ")).collect();
    assert!(lines.len() >= 100);
    let hinted = lines.iter().map(|line| (line, scratch.json(&setup, line)["hints"].take()));
    let alarms: Vec<_> = hinted
        .filter(|(_, hints)| *hints != json!([]))
        .map(|(line, hints)| format!("{line}\n  {hints}"))
        .collect();
    assert!(alarms.is_empty(), "{}", alarms.join("\n"));
}

#[test]
fn every_tested_id_is_documented() {
    let page = include_str!("../../docs/hints.md");
    let missing: BTreeSet<_> =
        traps().map(|(id, _)| id).filter(|id| !page.contains(&format!("`{id}`"))).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn every_format_shows_the_hint() {
    let (scratch, setup, line) = (Scratch::new(), ["flags='-l -a'"], "ls $flags");
    let hint = &scratch.json(&setup, line)["hints"][0];
    assert_eq!((&hint["span"], &hint["fix"]), (&json!([3, 9]), &json!("ls ${=flags}")));
    let message = hint["message"].as_str().unwrap();
    assert!(message.contains(r#""-l -a""#) && message.contains("SH_WORD_SPLIT"));
    let text = scratch.explain("text", &setup, line);
    assert!(text.ends_with(&format!("hint  not-split\n  {message}\n  fix: ls ${{=flags}}\n")), "{text}");
    assert!(scratch.explain("markdown", &setup, line).ends_with(" Fix: `ls ${=flags}`\n"));
}

#[test]
fn values_in_a_hint_stay_text() {
    let text = Scratch::new().explain("text", &[r"flags=$'-l \e[2J\xff'"], "ls $flags");
    assert!(text.contains("not-split") && !text.contains('\x1b'), "{text}");
}

#[test]
fn the_search_for_near_misses_runs_no_code() {
    let report = Scratch::new().json(&["n=0"], "{ print *lrc(e:'(( ++n ))':) } always { print $n }");
    assert_eq!(report["commands"][0]["argv"], json!(["print", "0"]));
}
