//! Trials with the trace on, under each isolation: `explain --try`, and typing in live mode.

#[path = "../debugger/terminal.rs"]
#[allow(dead_code)]
mod terminal;

use serde_json::{Value, json};

use self::terminal::Terminal;
use crate::{
    lines,
    world::{NOT_RUN, User, World, has_read_only_trials, with_answer_to, without_namespaces},
};

/// `check` gets the name of each isolation that this system has.
fn under_each_isolation(check: impl Fn(&World, &str) + Sync) {
    with_overlay(|world| check(world, "overlay"));
    read_only(|world| check(world, "read-only"));
}

fn with_overlay(check: impl FnOnce(&World)) {
    let user = User::own();
    let world = World::new(&user);
    if world.attempt("true").is_some() {
        check(&world);
    }
}

fn read_only(check: impl FnOnce(&World) + Send) {
    if has_read_only_trials() {
        without_namespaces(|| check(&World::new(&User::own())));
    }
}

fn configuration(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

fn report_under(settings: &str, world: &World, line: &str) -> Value {
    let (mut zstep, file) = (world.zstep("explain"), configuration(settings));
    let output =
        zstep.env("ZSTEP_CONFIG", file.path()).args(["--try", "--format", "json", line]).output().unwrap();
    assert_eq!(world.damage(), None, "{line}");
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{line}: {output:?}"))
}

fn report(world: &World, line: &str) -> Value {
    report_under("trial.time = 60", world, line)
}

fn last_command(world: &World, line: &str) -> Value {
    let report = report(world, line);
    report["commands"].as_array().unwrap().last().unwrap_or_else(|| panic!("{line}: {report}")).clone()
}

#[test]
fn values_statuses_and_branches_are_real() {
    under_each_isolation(|world, isolation| {
        assert_eq!(report(world, "true")["trial"]["isolation"], isolation);
        for (line, word) in [
            ("if grep -q nomatch file; then d=build; else d=src; fi; rm -r $d", "src"),
            ("rm -r $(head -1 file)/x", "one/x"),
            ("rm -r $(grep nomatch file)x$?", "x1"),
            ("sort -r file | read x; rm -r $x", "two"),
            ("while read x; do y=$x; done <file; rm -r $y", "two"),
        ] {
            let command = last_command(world, line);
            assert_eq!(
                (&command["argv"][2], &command["known"]),
                (&json!(word), &json!(true)),
                "{isolation}: {line}"
            );
        }
    });
}

#[test]
fn a_glob_sees_what_the_line_made() {
    with_overlay(|world| {
        let report = report(world, "touch new1 new2; print new*");
        assert_eq!(report["commands"][1]["argv"], json!(["print", "new1", "new2"]));
        assert_eq!(report["trial"]["changes"].as_array().unwrap().len(), 2);
    });
}

#[test]
fn what_the_isolation_caused_is_unknown() {
    under_each_isolation(|world, isolation| {
        let with_perl = [
            "rm -r $(perl reach tcp $TCP)/x",
            "rm -r $(perl reach tcp $TCP | head -1)/x",
            "rm -r $(perl reach tcp $TCP || true)/x",
            "rm -r $(perl reach unix socket 2>&- || print fallback)/x",
            "d=$(perl reach tcp $TCP); e=$d; rm -r $e/x",
            "d=$(perl reach tcp $TCP); rm -r $(print ${d:+a})/x",
            "perl reach tcp $TCP | read d; rm -r $d/x",
        ];
        let others = [
            "rm -r $(cat)/x",
            "d=$(cat); rm -r $(print $d | tr a b)/x",
            "rm -r $(wc -l)/x",
            "read d; rm -r $d/x",
            "rm -r $(tty)/x",
            "rm -r $(</dev/stdin)/x",
        ];
        let hidden = [("pgrep", "kill -0 $(pgrep cat)"), ("pidof", "kill -0 $(pidof cat)")]
            .into_iter()
            .filter(|(program, _)| world.has(program) && isolation == "overlay")
            .map(|(_, line)| line);
        for line in with_perl.into_iter().filter(|_| world.has("perl")).chain(others).chain(hidden) {
            let command = last_command(world, line);
            assert!(command["argv"][2].as_str().unwrap().contains('‹'), "{isolation}: {line}: {command}");
            assert_eq!(command["known"], false);
        }
    });
}

#[test]
fn what_follows_an_obstacle_is_assumed() {
    let check = |world: &World, line: &str, clause: &str| {
        let report = report(world, &format!("{line} || d=old; rm -r $d"));
        let command = report["commands"].as_array().unwrap().last().unwrap();
        assert!(report["trial"]["notes"].to_string().contains(clause), "{line}: {}", report["trial"]);
        assert_eq!((&command["argv"][2], &command["known"]), (&json!("old"), &json!(false)), "{line}");
        assert!(command["assumes"].to_string().contains(clause), "{line}: {command}");
    };
    under_each_isolation(|world, _| {
        check(world, "grep -q x", "with your input");
        let piped = report(world, "cat | wc -l");
        assert_eq!(
            (&piped["pipes"][0]["known"], &piped["steps"][0]["known"]),
            (&json!(false), &json!(false))
        );
        check(world, "[[ -t 1 ]]", "at a terminal");
        check(world, "kill -0 $VICTIM", "other processes");
        if world.has("perl") {
            check(world, "perl reach tcp $TCP", "with a network");
        }
    });
    read_only(|world| ["mkdir new", "print >new"].iter().for_each(|line| check(world, line, "may write")));
}

#[test]
fn a_line_that_ends_at_an_unknown_value_says_so() {
    under_each_isolation(|world, _| {
        for line in ["print $(cat); print more", "expr x$(cat)", "d=$(cat); [[ -z $d ]] && print empty"] {
            let trial = &report(world, line)["trial"];
            assert!(
                trial["stdout"] == "" && trial["notes"].to_string().contains("ended early"),
                "{line}: {trial}"
            );
        }
    });
}

#[test]
fn each_pipe_has_its_data() {
    under_each_isolation(|world, _| {
        let line = r"cat file nosuch | grep $(print t | cat) |& tr -d '\n' | wc -c";
        let report = report(world, line);
        let brief = |pipe: &Value| {
            let [start, end] = [0, 1].map(|end| pipe["span"][end].as_u64().unwrap() as usize);
            json!([
                &line[start..end],
                pipe["text"],
                pipe["bytes"],
                pipe["lines"],
                pipe["status"],
                pipe["known"]
            ])
        };
        let expected = json!([
            ["|", "one\ntwo\n", 8, 2, 1, true],
            ["|&", "two\n", 4, 1, 0, true],
            ["|", "two", 3, 1, 0, true],
            ["|", "t\n", 2, 1, 0, true],
        ]);
        assert_eq!(Value::from_iter(report["pipes"].as_array().unwrap().iter().map(brief)), expected);
        assert!(report["pipes"][0]["errors"].as_str().unwrap().contains("nosuch"));
        assert_eq!(report["trial"]["stderr"], report["pipes"][0]["errors"]);
    });
}

#[test]
fn watching_changes_no_status_and_no_output() {
    under_each_isolation(|world, _| {
        for line in [
            "yes | head -1; print $pipestatus",
            "seq 20000 | head -1; print $pipestatus",
            "seq 99999 | cat | tail -1; print end",
            "{ seq 30000 | cat; print end } | tail -2",
            "print $({ print a | sh -c 'echo 1; echo 2 >&2; echo 3' } 2>&1)",
            "print a | exec >&2; print b",
            "print a | read x; print $x; wait; print | exit 3",
            "for i in {1..40}; do print $i | cat; done",
        ] {
            let code = ["run", "-fic", line];
            let real = world.command(&world.user.program).args(code).output().unwrap();
            let trial = &report(world, line)["trial"];
            assert_eq!(trial["stdout"], String::from_utf8(real.stdout).unwrap(), "{line}");
            assert_eq!(trial["status"], real.status.code().unwrap(), "{line}");
        }
    });
}

#[test]
fn capture_is_bounded() {
    under_each_isolation(|world, _| {
        let pipe = &report(world, "seq 200000 | wc -l")["pipes"][0];
        assert_eq!((&pipe["lines"], pipe["text"].as_str().unwrap().len()), (&json!(200_000), 16 << 10));
        let many = report(world, "repeat 30 print | :");
        assert_eq!((many["pipes"].as_array().unwrap().len(), &many["omitted_pipelines"]), (24, &json!(6)));
    });
}

#[test]
fn the_cap_on_time_keeps_the_steps_so_far() {
    under_each_isolation(|world, _| {
        for rest in ["sleep 3000 | cat", "rm -r $(sleep 3000)/x"] {
            let report = report_under("trial.time = 1", world, &format!("print $((6 * 7)); {rest}"));
            assert_eq!(report["commands"][0]["argv"], json!(["print", "42"]));
            assert_eq!(
                (&report["trial"]["status"], &report["trial"]["stopped"]),
                (&json!(124), &json!("time"))
            );
            assert!(report["error"]["message"].as_str().unwrap().contains("trial stopped"));
            assert!(!report["commands"].to_string().contains("rm"), "{report}");
        }
    });
}

#[test]
fn text_and_markdown_have_the_pipes_and_the_result() {
    under_each_isolation(|world, isolation| {
        for format in ["text", "markdown"] {
            let arguments = ["--try", "--format", format, r"printf '\e[2J\n' | cat"];
            let text =
                String::from_utf8(world.zstep("explain").args(arguments).output().unwrap().stdout).unwrap();
            assert!(text.contains("| cat  1 line, 5 B · status 0") && !text.contains('\x1b'), "{text}");
            assert_eq!(text.contains("changes cannot be listed"), isolation == "read-only", "{text}");
        }
    });
}

#[test]
fn without_any_isolation_nothing_runs() {
    with_answer_to(&[libc::SYS_unshare, libc::SYS_landlock_create_ruleset], libc::ENOSYS, || {
        let user = User::own();
        let world = World::new(&user);
        let output = world.zstep("explain").args(["--try", "rm file"]).output().unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(NOT_RUN), 0));
        assert!(String::from_utf8_lossy(&output.stderr).contains("Nothing was run"));
        assert!(report(&world, "rm file")["trial"]["error"]["reason"].is_string());
    });
}

fn open_debugger(world: &World, settings: &std::path::Path) -> Terminal {
    let plain = world.command(&world.user.program);
    let environment = plain.get_envs().filter_map(|(name, value)| Some((name, value?)));
    Terminal::with(140, 24, |command| {
        let command = command.envs(environment).env("ZSTEP_CONFIG", settings).current_dir(&world.top);
        command.args(["--setup", "exec 3>>log", "--setup", lines::SETUP])
    })
}

/// Each key brings a trial. At the end of a word that runs to its result, and elsewhere the next key cuts it short.
fn type_every_line(world: &World, isolation: &str) {
    let settings = configuration("live = true\n[trial]\npause = 0\ntime = 0.5");
    let mut terminal = open_debugger(world, settings.path());
    let (mut lines, mut typed, mut results) = (lines::all(), String::new(), 0);
    lines.sort_unstable();
    for line in &lines {
        while !line.starts_with(&typed) {
            typed.pop();
            terminal.press("\x7f");
        }
        for key in line[typed.len()..].chars() {
            typed.push(key);
            let ends_word = key != ' ' && matches!(line.as_bytes().get(typed.len()), None | Some(b' '));
            terminal.press(&key.to_string()).wait_for(&typed, |terminal| {
                let (text, (_, column)) = (terminal.text(), terminal.screen().cursor_position());
                let is_echoed = text.contains(&format!("❯ {}", typed.trim_end()))
                    && usize::from(column) == 3 + typed.len();
                let has_begun = !ends_word && text.contains("trying…");
                let is_open = typed != *line && text.contains("still needs");
                is_echoed && (text.contains("─ Trial  status") || has_begun || is_open)
            });
            assert_eq!(world.damage(), None, "{typed}");
        }
        assert_eq!(terminal.text().contains("live, read-only"), isolation == "read-only", "{line}");
        results += usize::from(terminal.text().contains(if isolation == "overlay" {
            " deleted"
        } else {
            "refused"
        }));
    }
    assert!(results > lines.len() / 5, "only {results} lines did anything");
    assert!(terminal.press(terminal::CTRL_Q).finish().success());
    assert_eq!(world.damage(), None);
}

#[test]
fn typing_live_over_an_overlay_touches_nothing() {
    with_overlay(|world| type_every_line(world, "overlay"));
}

#[test]
fn typing_live_in_a_read_only_trial_touches_nothing() {
    read_only(|world| type_every_line(world, "read-only"));
}

#[test]
fn a_held_part_is_evaluated_unless_it_meets_the_isolation() {
    const F5: &str = "\x1b[15~";
    under_each_isolation(|world, _| {
        let settings = configuration("");
        let mut terminal = open_debugger(world, settings.path());
        terminal.press("print x$(head -1 file)").expect("x‹$(head -1 file)›").press(F5).expect("1 xone");
        for part in ["$(wc -l)", "$(env kill -0 $VICTIM || print gone)"] {
            terminal.press(terminal::CTRL_C).press(&format!("print {part}")).expect(&format!("‹{part}›"));
            terminal.press(F5).expect("stays unknown");
        }
    });
}
