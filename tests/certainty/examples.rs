//! Chosen lines. In the expectations, a command is its words, `=` if they are known, and its assumptions.

use serde_json::Value;

use crate::{argv, command, furnish, json_of, list, zstep};

fn explain(arguments: &[&str]) -> std::process::Output {
    let scratch = tempfile::tempdir().unwrap();
    furnish(&scratch.path().join("work"));
    command(&zstep(), &scratch.path().join("work")).arg("explain").args(arguments).output().unwrap()
}

fn report(line: &str) -> Value {
    json_of(&explain(&["--format", "json", "--", line]))
}

fn spelled(command: &Value) -> String {
    let assumes = list(command, "assumes")
        .iter()
        .map(|assumption| format!(" [{}]", assumption["text"].as_str().unwrap()));
    format!(
        "{} {}{}",
        argv(command).join(" "),
        if command["known"] == true { "=" } else { "?" },
        assumes.collect::<String>()
    )
}

fn last(line: &str) -> String {
    spelled(list(&report(line), "commands").last().unwrap())
}

fn others(line: &str) -> Vec<String> {
    list(&report(line), "other_commands").iter().map(spelled).collect()
}

#[test]
fn an_assumed_value_is_shown_with_its_condition_and_its_alternative() {
    let line = "if grep -q nomatch file; then d=build; else d=src; fi; rm -r $d";
    assert_eq!(last(line), "rm -r build ? [grep succeeds]");
    assert_eq!(others(line), ["rm -r src ? [grep fails]"]);
    assert_eq!(report(line)["commands"][1]["assumes"][0]["span"], serde_json::json!([3, 23]));
    let text = String::from_utf8(explain(&[line]).stdout).unwrap();
    assert!(text.contains("2 build\n      assumed: if grep succeeds; otherwise src\n"), "{text}");
    let markdown = String::from_utf8(explain(&["--format", "markdown", line]).stdout).unwrap();
    assert!(markdown.contains("`build` (assumed: if grep succeeds; otherwise src)"), "{markdown}");
}

#[test]
fn the_steps_of_an_assumed_value_are_not_known() {
    let report = report("v=1; grep -q x file && d=a; print $v $d");
    let steps = list(&report, "steps").iter().filter(|step| step["stage"] == "parameter");
    let standings: Vec<_> = steps.map(|step| (step["known"] == true, step["assumed"] == true)).collect();
    assert_eq!(standings, [(true, false), (false, true)]);
    assert!(
        !self::report("for f in a b; do grep -q x $f && echo $f; done")
            .to_string()
            .contains(r#""assumed":true"#)
    );
}

#[test]
fn commands_that_only_another_outcome_reaches_are_listed() {
    for (line, expected) in [
        ("grep -q x file || rm -r src", &["rm -r src = [grep fails]"][..]),
        ("case $(uname) in Linux) ls;; *) rm file;; esac", &["rm file = [‹$(uname)› does not match Linux]"]),
        (
            "if ls; then :; elif grep x file; then rm a; fi",
            &["grep x file = [ls fails]", "rm a = [ls fails] [grep succeeds]"],
        ),
        ("ls; [[ -e new ]] && rm new", &["rm new = [ls changes files] [[[ -e new ]] is true]"]),
        (
            "for f in a b; do grep -q x $f || rm $f; done",
            &["rm a = [grep -q x a fails]", "rm b = [grep -q x b fails]"],
        ),
        ("ls; true || rm file", &[]),
    ] {
        assert_eq!(others(line), expected, "{line}");
    }
}

#[test]
fn what_no_outcome_changes_is_known() {
    for (line, expected) in [
        ("ls && cp a{1,2} $HOME", "cp a1 a2 /home/h = [ls succeeds]"),
        ("v=1; ls; print $v", "print 1 ="),
        ("v=1; if ls; then w=1; else w=2; fi; print $v", "print 1 ="),
        ("if ls; then v=1; else v=1; fi; print $v", "print 1 ="),
        ("v=1; ls; w=(*); print $v", "print 1 ="),
        ("v=1; ls | while read f; do (( n++ )); cp -- $f x; done; print $v", "print 1 ="),
        (
            "v=1; for f in $(ls); do grep -q x $f || continue; done && print $v",
            "print 1 = [the loop succeeds]",
        ),
        ("v=1; while true; do ls || break; done; print $v", "print 1 ="),
        ("v=1; until ls; do sleep 1; done; print $v", "print 1 ="),
        ("v=1; ls; (( $? )) && print failed; print $v", "print 1 ="),
        ("v=1; ls; rc=$?; [[ $rc -ne 0 ]] && print failed; print $v", "print 1 ="),
        ("v=1; export A=$(ls); echo $(ls); print -r -- $(ls); print $v", "print 1 ="),
        ("n=0; X=$((n++)) ls >${f:=out} *(e:n=5:); print $n $f", "print 0 ="),
        ("v=1; ls; print *.o; print $v", "print 1 ="),
        ("v=1; trap 'rm -f tmp' EXIT USR1; ls; print $v", "print 1 ="),
        ("print >log; print *(/)", "print src sub ="),
        ("ls; read v <<<text; print $v", "print text ="),
        ("eval \"$(ls)\"; rm -r 'a b'", "rm -r a b = [eval \"$(ls)\" changes nothing that this needs]"),
    ] {
        assert_eq!(last(line), expected, "{line}");
    }
}

/// There are 2^30 ways through each loop.
#[test]
fn outcomes_that_meet_again_are_all_tried() {
    for body in [
        "grep -q x $i && cp $i $i.bak",
        "grep -q x $i || continue; cp $i $i.bak",
        "if grep x $i; then n=1; else n=0; fi; cp $i x",
    ] {
        let report = report(&format!("for i in {{1..30}}; do {body}; done; print $HOME"));
        assert_eq!(report["all_outcomes_previewed"], true, "{body}");
        assert!(list(&report, "commands").iter().all(|command| command["known"] == true), "{body}");
    }
}

#[test]
fn what_follows_an_untried_outcome_stays_assumed() {
    let report = report("v=1; print $v; for i in {1..12}; do ls && a+=($i); done; print $v; print done");
    let known: Vec<_> = list(&report, "commands")
        .iter()
        .filter(|it| argv(it)[0] == "print")
        .map(|it| it["known"] == true)
        .collect();
    assert_eq!((known, &report["all_outcomes_previewed"]), (vec![true, false, true], &false.into()));
}

/// Each ends in `print -r -- $d`. With a builtin for `date` the value is known, so only the doubt hides it.
#[rustfmt::skip]
const GUESSES: &[&str] = &[
    "if date; then d=build; else d=src; fi", "date; (( $? )) && d=other", "$(date) d=b", "date; d=(*)", "date; d=(*.o(N))",
    "[[ $(date) = : ]] || [[ d=5 -eq 5 ]]", "[[ $(date) = : ]] || : *(e:d=5:)", "[[ $(date) = : ]] || repeat $((d=5)) :",
    "[[ $(date) = : ]] || printf 'abc%n' d >/dev/null", "f() { d=5; local d }; [[ $(date) = : ]] || f",
    "f=out; [[ $(date) = : ]] || { f=file; print new >$f }; d=$(<file)", "e=d=5; date || (( e ))", "x=$(date); (( ${#x} > 9 || (d = 5) ))",
    "date || setopt shwordsplit; d='a b'", "date || typeset -u d; d=a", "g() { : }; date || g() { d=5 }; g", "f() { date || return; d=5 }; f",
    "for i in 1 2; do date || break; d=$i; done", "trap d=5 ZERR; date", "trap d=5 TERM; date", "LC_ALL=$(date); d=é; d=$#d", "d=$(print a >$(date))", "setopt errreturn; f() { date; d=5 }; f || :",
    "{ date; read d } <list", "print -l a b | { date; read d }", "{ read d; date </dev/null; read d } <list", "d=$(date 3>&1 >/dev/null 2>&1)",
    "date; d=$(<file)", "date; [[ -f file ]] || d=5", "date; cd sub && d=5", "date; d=${${:-file}:A}", "date; d=$(whence -p ls)", "date; d=$+commands[ls]",
    "print >$(date); d=(s*)", "print $(date)", "printf $(date) d", "x=$(date); : ${(e)x}", "date; ( : fil* ) || d=5",
    "date; eval ': fil*; d=5'", "date; { d=5 } >out", "cd sub$(date >&2); cd /; cd -; d=$PWD", "date | :; d=$pipestatus", "date && : a; d=$_",
    "date || : $RANDOM; d=$RANDOM", "date || alias a=b; d=$(alias a)", "date || { read x }; read d", "d=$(date >&2 || print no)",
    "date; d=$SECONDS", "date; d=${(%):-%T}", "set -- $(date); d=(k); zparseopts -K a=d", "x=$(date); : ${x[d=5]}", "typeset -i n; n=${$(date)#:}",
];

#[test]
fn no_guess_is_shown_as_known() {
    let is_wrong = |guess: &&&str| {
        let line = format!("{{ d=1; {guess} }} <list; print -r -- $d");
        !last(&line).contains(" ?") || !last(&format!("date() {{ print : }}; {line}")).ends_with(" =")
    };
    assert_eq!(GUESSES.iter().filter(is_wrong).collect::<Vec<_>>(), [] as [&&str; 0]);
    // A new file changes the time of its directory.
    assert!(last("print >sub/new; print *(/om)").ends_with("? [writing new changes nothing else]"));
}

#[test]
fn a_command_that_is_not_installed_fails() {
    assert_eq!(last("nosuch || d=other; print $d $?"), "print other 0 =");
    assert_eq!(last("nosuch $HOME; print $?"), "print 127 =");
    assert_eq!(last("./nosuch; ./file; print $?"), "print 126 =");
    assert_eq!(last("command_not_found_handler() { return 9 }; nosuch; print $?"), "print 9 =");
    assert_eq!(last("ls; nosuch && print made"), "print made = [nosuch succeeds]");
    assert_eq!(last("print : >tool; ./tool && print ran"), "print ran = [./tool succeeds]");
    let output = explain(&["nosuch && rm file"]);
    assert_eq!(output.status.code(), Some(0));
    assert!(
        String::from_utf8(output.stdout).unwrap().contains("is not installed, so it fails with status 127")
    );
}

#[test]
fn an_error_says_what_it_rests_on() {
    assert_eq!(report("ls || d=1; : ${d:?}")["error"]["assumes"][0]["text"], "ls succeeds");
    assert_eq!(report("ls || e=1; : ${d:?}")["error"]["assumes"], serde_json::json!([]));
    assert_eq!(report("touch new.o; rm *.o")["error"], Value::Null);
}

#[test]
fn a_substitution_really_runs_once_and_never_on_an_assumed_value() {
    let scratch = tempfile::tempdir().unwrap();
    let work = scratch.path().join("work");
    furnish(&work);
    let explain = |line| {
        json_of(
            &command(&zstep(), &work)
                .args(["explain", "--allow-run", "--format", "json", line])
                .output()
                .unwrap(),
        )
    };
    let report = explain("v=$(sh -c 'echo x >>log; echo out'); ls || :; ls && :; print $v");
    assert_eq!(spelled(list(&report, "commands").last().unwrap()), "print out =");
    assert_eq!(std::fs::read_to_string(work.join("log")).unwrap(), "x\n");
    assert_eq!(argv(&explain("ls && print $(expr 1 + 1)")["commands"][1]), ["print", "2"]);
    explain("if grep -q nomatch file; then d=src; else d=other; fi; : $(rmdir $d)");
    explain("rmdir src; d=(sr*); : $(rmdir $d)");
    explain("x=$(cat <&3) 3<&0; read x; : ${x:-$(rmdir src)}");
    assert!(work.join("src").exists());
}
