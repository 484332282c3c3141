//! Random lines are previewed once, and really run with every pair of behaviours of two stub programs.

use std::{fs, os::unix::fs::PermissionsExt, path::Path};

use serde_json::Value;

use crate::{argv, command, furnish, json_of, lines, list, zstep};

/// The last two differ from call to call.
const BEHAVIOURS: [&str; 8] = [
    ":",
    "exit 1",
    "echo 1",
    "echo a=9",
    "echo x y; exit 2",
    "rm -f file; echo changed >list; : >new; : >made.o; read line; echo read",
    "exit $((calls % 2))",
    "echo typeset b=$calls; exit $((1 - calls % 2))",
];
/// In one run. After that a stub fails, so that `while s` ends.
const MOST_CALLS: usize = 8;

fn install_stubs(directory: &Path) {
    let arms: String =
        BEHAVIOURS.iter().enumerate().map(|(number, code)| format!("{number}) {code};;\n")).collect();
    for (name, variable) in [("s", "S"), ("t", "T")] {
        let counter = directory.join(format!("{name}.calls"));
        let counter = counter.display();
        let count = format!("read calls <{counter}; calls=$((calls + 1)); echo $calls 1<>{counter}");
        let script = format!(
            "#!/bin/sh\n{count}\n[ $calls -le {MOST_CALLS} ] || exit 1\ncase ${variable} in\n{arms}esac\n"
        );
        // A file that this process had open for writing could not be run while another thread forks.
        assert!(
            command("sh", directory)
                .args(["-c", "printf %s \"$1\" >$0", name, &script])
                .status()
                .unwrap()
                .success()
        );
        fs::set_permissions(directory.join(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
}

/// The words of each probe that a real run reaches: by zsh, if that is installed.
fn real_probes(line: &str, place: &Path, behaviours: [usize; 2]) -> Vec<Vec<String>> {
    furnish(&place.join("work"));
    ["s.calls", "t.calls"].iter().for_each(|name| fs::write(place.join(name), "0\n").unwrap());
    let run = |program: &str, arguments: &[&str]| {
        let mut command = command(program, &place.join("work"));
        command
            .env("PATH", path(place))
            .env("S", behaviours[0].to_string())
            .env("T", behaviours[1].to_string());
        command.args(arguments).arg(line).output()
    };
    let output = run("zsh", &["-fc"]).or_else(|_| run(&zstep(), &["run", "-fc"])).unwrap();
    let text = String::from_utf8_lossy(&output.stderr).into_owned();
    let probe = |text: &str| {
        let name_end = text.find('\0').unwrap_or(text.len());
        let start = text[..name_end].rfind('\n').map_or(0, |newline| newline + 1);
        text[start..].starts_with('P').then(|| text[start..].split('\0').map(String::from).collect())
    };
    text.split("\0DONE\0").filter_map(probe).collect()
}

fn path(place: &Path) -> String {
    format!("{}:/usr/bin:/bin", place.display())
}

fn probe_of(command: &Value) -> Option<Vec<&str>> {
    Some(argv(command).strip_prefix(&["print", "-u2", "-rN", "--"])?.strip_suffix(&["DONE"])?.to_vec())
}

/// What is wrong with the report, given that a real run reached `real`.
fn fault(report: &Value, real: &[String]) -> Option<String> {
    let commands = list(report, "commands").iter().chain(list(report, "other_commands"));
    let probes: Vec<_> =
        commands.clone().filter_map(|command| Some((probe_of(command)?, command["known"] == true))).collect();
    if let Some((shown, _)) =
        probes.iter().find(|(words, known)| *known && words[0] == real[0] && words != real)
    {
        return Some(format!("{shown:?} is shown as known, and a real run has {real:?}"));
    }
    let number = |word: &str| word.split(':').next().map(String::from);
    let is_listed =
        probes.iter().any(|(words, known)| words == real || (!known && number(words[0]) == number(&real[0])));
    let is_complete =
        report["all_outcomes_previewed"] == true && !report.to_string().contains("changes nothing that");
    (is_complete && !is_listed).then(|| format!("a real run has {real:?}, which no outcome lists"))
}

/// Tries every pair of behaviours, but only one of a stub that is not called.
fn first_fault(line: &str, report: &Value, place: &Path) -> Option<String> {
    let was_called = |name| fs::read_to_string(place.join(name)).unwrap() != "0\n";
    for of_s in 0..BEHAVIOURS.len() {
        let mut calls_s = false;
        for of_t in 0..BEHAVIOURS.len() {
            if let Some(fault) =
                real_probes(line, place, [of_s, of_t]).iter().find_map(|real| fault(report, real))
            {
                return Some(format!("behaviours {of_s} and {of_t}: {fault}"));
            }
            calls_s |= was_called("s.calls");
            if !was_called("t.calls") {
                break;
            }
        }
        if !calls_s {
            break;
        }
    }
    None
}

/// `ZSTEP_SEEDS=1000..2000` tries other lines.
#[test]
fn what_is_shown_as_known_is_what_a_real_run_has() {
    let seeds = std::env::var("ZSTEP_SEEDS").unwrap_or("0..30".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let scratch = tempfile::tempdir().unwrap();
    let place = scratch.path();
    install_stubs(place);
    let (mut faults, mut known, mut probes) = (Vec::new(), 0, 0);
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let line = lines::line(seed);
        furnish(&place.join("work"));
        let mut explain = command(&zstep(), &place.join("work"));
        let report = json_of(
            &explain
                .env("PATH", path(place))
                .args(["explain", "--format", "json", "--", &line])
                .output()
                .unwrap(),
        );
        let shown: Vec<_> =
            list(&report, "commands").iter().filter(|command| probe_of(command).is_some()).collect();
        (known, probes) =
            (known + shown.iter().filter(|command| command["known"] == true).count(), probes + shown.len());
        faults.extend(
            first_fault(&line, &report, place).map(|fault| format!("seed {seed}, {fault}\n  {line}")),
        );
    }
    println!("{known} of {probes} probes are known");
    assert!(faults.is_empty(), "{} lines fail:\n{}", faults.len(), faults.join("\n"));
    assert!(known * 5 > probes, "only {known} of {probes} probes are known, which proves little");
}
