//! `zstep explain` and the rest of the command line, through the real binary.

#![cfg(test)]

use std::{
    fs,
    io::{Read, Write},
    process::{Command, Output, Stdio},
};

use insta::assert_snapshot;
use serde_json::{Value, json};
use tempfile::TempDir;

struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        let directory = tempfile::tempdir().unwrap();
        ["a.txt", "b c.txt"].iter().for_each(|name| fs::write(directory.path().join(name), "").unwrap());
        Self(directory)
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zstep"));
        command.env_clear().envs([("PATH", "/usr/bin:/bin"), ("LANG", "C.UTF-8")]);
        command.args(arguments).current_dir(&self.0);
        command
    }

    fn zstep(&self, arguments: &[&str]) -> Output {
        self.command(arguments).output().unwrap()
    }

    fn json(&self, arguments: &[&str]) -> Value {
        serde_json::from_slice(&self.zstep(&[&["explain", "--format", "json"], arguments].concat()).stdout)
            .unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

#[test]
fn json_has_the_documented_shape() {
    let report = Scratch::new().json(&["--setup", "v=a,b", "print ${(s:,:U)v}"]);
    assert_eq!(report["version"], 1);
    assert_eq!(
        report["commands"],
        json!([{ "argv": ["print", "A", "B"], "known": true, "assumes": [], "span": [0, 17] }])
    );
    assert_eq!([&report["held"], &report["hints"], &report["error"]], [&json!([]), &json!([]), &Value::Null]);
    let outline =
        |step: &Value| json!([step["stage"], step["rule"], step["span"], step["before"], step["after"]]);
    let level = &report["steps"][0];
    assert_eq!(outline(level), json!(["parameter", null, [6, 17], ["a,b"], ["A", "B"]]));
    assert_eq!(outline(&level["children"][0]), json!(["parameter", 11, [9, 13], ["a,b"], ["a", "b"]]));
    assert_eq!(outline(&level["children"][1]), json!(["parameter", 12, [13, 14], ["a", "b"], ["A", "B"]]));
    assert!(level["note"].as_str().is_some_and(|note| note.ends_with('.')));
}

#[test]
fn a_word_that_is_not_utf8_is_base64() {
    let report = Scratch::new().json(&[r"print $'\xff\0' é"]);
    assert_eq!(report["commands"][0]["argv"], json!(["print", { "base64": "/wA=" }, "é"]));
}

#[test]
fn steps_say_where_they_were_cut_but_arguments_are_whole() {
    let report = Scratch::new().json(&["print {1..1500}"]);
    assert_eq!(report["steps"][0]["cut"], json!({ "before": 1, "after": 1500 }));
    assert_eq!(report["commands"][0]["argv"][1500], "1500");
}

#[test]
fn an_error_keeps_the_steps_before_it() {
    let scratch = Scratch::new();
    let report = scratch.json(&["print {a,b} *.zip"]);
    assert_eq!(report["error"]["message"], "no matches found: *.zip");
    assert_eq!(report["error"]["span"], json!([12, 17]));
    assert_eq!(report["steps"][0]["after"], json!(["a", "b"]));
    assert_eq!(scratch.zstep(&["explain", "print *.zip"]).status.code(), Some(1));
    assert_eq!(scratch.zstep(&["explain", "false"]).status.code(), Some(0));
}

#[test]
fn programs_run_only_in_substitutions_and_only_if_allowed() {
    let (scratch, line) = (Scratch::new(), "touch outer $(touch inner; basename x/y)");
    let held = scratch.json(&[line]);
    assert_eq!(held["commands"][0]["known"], false);
    assert!(held["held"][0]["reason"].as_str().unwrap().contains("touch") && !scratch.has("inner"));
    assert_eq!(scratch.json(&["--allow-run", line])["commands"][0]["argv"], json!(["touch", "outer", "y"]));
    assert!(scratch.has("inner") && !scratch.has("outer"));
}

#[test]
fn state_is_applied_in_the_order_given_and_quietly() {
    let scratch = Scratch::new();
    fs::write(scratch.0.path().join("rc"), "v+=(file); print noise").unwrap();
    let test = "[[ -o extendedglob ]]; v+=($?); print noise";
    let arguments =
        ["--setup", test, "--option", "extended_glob", "--source", "rc", "--setup", test, "print $v"];
    assert_eq!(scratch.json(&arguments)["commands"][0]["argv"], json!(["print", "1", "file", "0"]));
}

#[test]
fn an_error_in_the_setup_is_the_error_of_the_report() {
    let scratch = Scratch::new();
    let report = scratch.json(&["--setup", "print *.zip", "--setup", "v=later", "print $v"]);
    assert_eq!(report["error"]["message"], "--setup: no matches found: *.zip");
    assert_eq!(report["error"]["span"], json!([0, 0]));
    assert_eq!(report["commands"][0]["argv"], json!(["print", "later"]));
    let output = scratch.zstep(&["explain", "--setup", "print *.zip", "print a"]);
    assert!(text(&output.stderr).contains("no matches found") && !text(&output.stdout).contains('^'));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn a_dash_reads_the_line_from_standard_input() {
    let scratch = Scratch::new();
    let mut command = scratch.command(&["explain", "--format", "json", "-"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"v=1\nprint $v\n").unwrap();
    let report: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(report["commands"][0]["argv"], json!(["print", "1"]));
}

#[test]
fn text_and_markdown_say_the_same() {
    let line = r"rm ${(s:,:U)v} b*.txt(.) $'\e[2J' '`' $(uname); print *.zip; : ${u:?}";
    for format in ["text", "markdown"] {
        let output = Scratch::new().zstep(&["explain", "--format", format, "--setup", "v=a,b", line]);
        assert!(!output.stdout.contains(&0x1b));
        assert_snapshot!(format!("short_{format}"), text(&output.stdout));
        let output =
            Scratch::new().zstep(&["explain", "--verbose", "--format", format, "--setup", "v=a,b", line]);
        assert!(!output.stdout.contains(&0x1b));
        assert_snapshot!(format, text(&output.stdout).replace("/usr/bin/", "/bin/"));
    }
}

#[test]
fn text_is_coloured_only_on_a_terminal_without_no_color() {
    for (no_color, coloured) in [("", true), ("1", false)] {
        let (mut pty, device) = pty_process::blocking::open().unwrap();
        let command =
            pty_process::blocking::Command::new(env!("CARGO_BIN_EXE_zstep")).args(["explain", "print {a,b}"]);
        let mut child =
            command.env_clear().envs([("NO_COLOR", no_color), ("TERM", "xterm")]).spawn(device).unwrap();
        let mut output = Vec::new();
        // Linux ends a pseudo-terminal's output with an error.
        let _ = pty.read_to_end(&mut output);
        assert!(child.wait().unwrap().success() && text(&output).contains("brace"));
        assert_eq!(output.contains(&0x1b), coloured);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Scratch::new().command(&["explain", "print {1..99999}"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), ""));
}

#[test]
fn json_has_the_funnel_of_a_glob() {
    let report = Scratch::new().json(&["--setup", "print abc >a.txt; : >.c.txt", "print *.txt(Lk-1:r:u)"]);
    let parts: Vec<_> =
        report["steps"][0]["children"].as_array().unwrap().iter().map(|step| &step["glob"]).collect();
    let counts: Vec<_> = parts.iter().map(|part| json!([part["part"], part["in"], part["out"]])).collect();
    assert_eq!(
        json!(counts),
        json!([["walk", 3, 2], ["qualifier", 2, 1], ["modifier", 1, 1], ["modifier", 1, 1]])
    );
    assert_eq!([&parts[0]["files"][0]["path"], &parts[0]["files"][0]["reason"]], [".c.txt", "hidden"]);
    let note = "4 B rounds up to 1 KiB, which is not below 1";
    assert_eq!(parts[1]["files"][0], json!({ "path": "a.txt", "kept": false, "value": 4, "note": note }));
}

#[test]
fn wrong_usage_exits_with_2_and_says_why() {
    let cases: [(&[&str], &str); 9] = [
        (&["explain"], "<LINE>"),
        (&["explain", "--format", "xml", "x"], "xml"),
        (&["explain", "--option", "nosuch", "x"], "no such option"),
        (&["explain", "--source", "absent", "x"], "absent"),
        (&["why", "*.rs"], "<PATH>"),
        (&["--setup", "v=1", "learn"], "brings its own state"),
        (&["--theme", "absent"], "high-contrast"),
        (&["--theme", "a.txt"], "not a .tmTheme"),
        (&["print a"], "needs a terminal"),
    ];
    for (arguments, reason) in cases {
        let output = Scratch::new().zstep(arguments);
        assert_eq!(output.status.code(), Some(2), "{arguments:?}");
        assert!(text(&output.stderr).contains(reason), "{output:?}");
    }
}

#[test]
fn the_help_lists_the_commands_with_examples() {
    assert_snapshot!(text(&Scratch::new().zstep(&["--help"]).stdout));
}

#[test]
fn the_parameters_read_leave_out_those_of_called_functions() {
    let setup = "f() { local own=$1; print $own $global }";
    let report = Scratch::new().json(&["--setup", setup, "f $a $((n + 1)) $(print $inner) $a"]);
    assert_eq!(report["parameters_read"], json!(["a", "n", "inner", "global"]));
    assert_eq!(report["what_if"], Value::Null);
}

#[test]
fn what_if_lists_the_options_that_decide_a_line() {
    let scratch = Scratch::new();
    let survey = |line| scratch.json(&["--what-if", "--setup", "v='a b'", line])["what_if"].take();
    let split = json!([{ "name": "SH_WORD_SPLIT", "on": false, "otherwise": "touch a b" }]);
    assert_eq!(survey("touch $v")["deciding_options"], split);
    assert_eq!(survey("(touch $v)")["deciding_options"], split);
    assert_eq!(
        survey("touch $v")["emulations"][0],
        json!({ "name": "sh", "differs": true, "result": "touch a b" })
    );
    assert_eq!(survey("touch a")["deciding_options"], json!([]));
    assert_eq!(survey("zmodload zsh/datetime; print $epochtime")["coverage"], "unsteady");
    assert!(!scratch.has("a"));
    let report = scratch.zstep(&["explain", "--what-if", "print *.zip"]).stdout;
    assert!(text(&report).contains("\n  NOMATCH off  → print *.zip\n"), "{}", text(&report));
}

#[test]
fn a_report_is_short_unless_it_is_verbose() {
    let scratch = Scratch::new();
    (1..=40).for_each(|number| fs::write(scratch.0.path().join(format!("IMG_{number}.JPG")), "").unwrap());
    let lines = |arguments: &[&str]| text(&scratch.zstep(arguments).stdout).lines().count();
    assert!((6..=16).contains(&lines(&["explain", "print ${(uo)${(s.:.)PATH}:t}"])));
    let rename = "for f in *.JPG; do mv $f ${f:r:l}.jpg; done";
    assert!((50..=70).contains(&lines(&["explain", rename])));
    assert!(lines(&["explain", "--verbose", rename]) > 400);
}

#[test]
fn an_empty_piece_has_an_origin() {
    let report = Scratch::new().zstep(&["explain", "f=a.txt; cp $f $f-$UNSET.bak"]).stdout;
    assert!(text(&report).contains(r#"+ "" from $UNSET"#), "{}", text(&report));
}
