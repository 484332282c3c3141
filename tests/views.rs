//! The inspectors' views in the reports of `zstep explain`.

#![cfg(test)]

use std::{fs, process::Command};

use insta::assert_snapshot;
use serde_json::{Value, json};

const SETUP: &str = "setopt extendedglob; a=(x/x b/a x/x) s=ab.cd d=dir; typeset -A h=(k v); alias l='m -l' m='print -r'\n: one two.c";

fn explain(format: &str, line: &str) -> String {
    let directory = tempfile::tempdir().unwrap();
    fs::create_dir(directory.path().join("dir")).unwrap();
    ["dir/one.c", "dir/TWO.C", "dir/three.h"]
        .iter()
        .for_each(|name| fs::write(directory.path().join(name), "").unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_zstep"));
    command.env_clear().envs([("PATH", "/usr/bin:/bin"), ("LANG", "C.UTF-8"), ("HOME", "/home/me")]);
    command
        .args(["explain", "--verbose", "--format", format, "--setup", SETUP, "--", line])
        .current_dir(&directory);
    String::from_utf8(command.output().unwrap().stdout).unwrap()
}

fn report(line: &str) -> Value {
    serde_json::from_str(&explain("json", line)).unwrap()
}

/// The field `name` of every step that has it.
fn views(line: &str, name: &str) -> Vec<Value> {
    fn collect(steps: &Value, name: &str) -> Vec<Value> {
        let own = |step: &Value| step.get(name).cloned().into_iter().chain(collect(&step["children"], name));
        steps.as_array().unwrap().iter().flat_map(|step| own(step).collect::<Vec<_>>()).collect()
    }
    collect(&report(line)["steps"], name)
}

fn pick(list: &Value, fields: &[&str]) -> Value {
    list.as_array()
        .unwrap()
        .iter()
        .map(|one| fields.iter().map(|&field| one[field].clone()).collect::<Value>())
        .collect()
}

#[test]
fn text_and_markdown_draw_each_view() {
    let line = "l !$:r ${(uM)a:t} ${s%.?} $((7/2+1.)) $d/{x,y}{1..9} 2>&1 >out; [[ $s = (#b)(*).(c|cd) ]]";
    assert_snapshot!("text", explain("text", line));
    assert_snapshot!("markdown", explain("markdown", line));
}

#[test]
fn each_rule_names_its_trigger() {
    assert_eq!(views(r#": "${(Us:/:)a[1,2]:r}""#, "trigger"), ["[1,2]", "\"…\"", ":r", "(s:/:)", "(U)"]);
}

#[test]
fn marks_are_on_the_very_characters_and_elements() {
    let removed = |line| pick(&views(line, "changes").last().unwrap()["removed"], &["word", "span"]);
    assert_eq!(removed(": ${a[1]:t}"), json!([[0, [0, 2]]]));
    assert_eq!(removed(": ${a[1]:h}"), json!([[0, [1, 3]]]));
    assert_eq!(removed(": ${(u)a}"), json!([[2, [0, 3]]]));
    assert_eq!(removed(": ${a[-1]}"), json!([[0, [0, 3]], [1, [0, 3]]]));
    assert_eq!(removed(": ${(s:.:)s}"), json!([[0, [2, 3]]]));
    assert_eq!(views(": ${s/./--}", "changes")[0]["added"], json!([{ "word": 0, "span": [2, 4] }]));
}

#[test]
fn a_flag_without_effect_says_why() {
    for (word, reason) in [
        ("${(j:,:)s}", "the value is a scalar"),
        ("${(j:,:s:.:)s}", "comes before the split"),
        ("\"${(j:,:)${a}}\"", "the quotes joined the array at the inner level"),
        ("${(k)a}", "plain array"),
        ("${(k)${h}}", "the level that names"),
        ("${(v)h}", "given anyway"),
        ("${(M)s}", "needs a pattern"),
        ("${(M)s/a/b}", "not with /"),
        ("${(S)s}", "needs a pattern"),
        ("${(I:2:)s#a}", "without (S)"),
        ("${(w)s}", "there is no #"),
        ("${(@)a}", "double quotes"),
        ("\"${(o)a}\"", "the quotes joined the array at rule 5"),
        ("${(LU)s}", "the later (U)"),
        ("${(L)s}", "no letter"),
        ("${(f)s}", "separator is not in the value"),
        ("${(oO)a}", "(O) wins"),
        ("${(j:\\n:p)a}", "after it"),
        ("${^a}", "no text around"),
        ("\"${~s}\"", "never a pattern"),
        ("${==s}", "off already"),
    ] {
        let idle = views(&format!(": {word}"), "idle_flags");
        assert!(
            idle.len() == 1 && idle[0][0]["reason"].as_str().unwrap().contains(reason),
            "{word}: {idle:?}"
        );
    }
    let working = r#": ${(kv)h} ${(k)a[2]} "${(@j:,:)a}" ${(M)a:#x*} ${(w)#s} ${(on)a} x${^a} ${(pj:\n:)a} ${(SI:2:)s#?}"#;
    assert_eq!(views(working, "idle_flags"), Vec::<Value>::new());
}

#[test]
fn a_match_has_parts_backreferences_and_errors() {
    let found = &views("[[ ab.dc = (#b)(x)#(a*).(#a2)cd ]]", "matches")[0][0];
    assert_eq!(pick(&found["parts"], &["took"]), json!([[""], ["ab"], ["."], ["dc"]]));
    assert_eq!(
        pick(&found["backreferences"], &["name", "value"]),
        json!([["match[1]", null], ["match[2]", "ab"]])
    );
    assert_eq!([&found["errors"], &found["errors_allowed"]], [1, 2]);
}

#[test]
fn a_failed_match_says_how_far_it_got() {
    let failure = |line| {
        let found = views(line, "matches")[0][0].clone();
        json!([found["ending"], found["before"], pick(&found["parts"], &["took"]), found["rest"]])
    };
    assert_eq!(failure("[[ $s = *.cx ]]"), json!(["stuck", "", [["ab"], [".c"]], "d"]));
    assert_eq!(failure(": ${s%.?}"), json!(["leftover", "ab", [["."], ["c"]], "d"]));
    assert_eq!(failure(": ${s/b[0-9]/x}"), json!(["stuck", "a", [["b"], [null]], ".cd"]));
    assert_eq!(failure("case $s in a*~*d) ;; esac"), json!(["excluded", "", [["a"], ["b.cd"]], ""]));
}

#[test]
fn a_segment_keeps_the_flags_before_it() {
    let seen = pick(&views(": (#i)d*/*.c", "matches")[0], &["pattern", "subject", "ending"]);
    let expected = [
        ["d*", "dir", "matched"],
        ["*.c", "TWO.C", "matched"],
        ["*.c", "one.c", "matched"],
        ["*.c", "three.h", "stuck"],
    ];
    assert_eq!(seen, json!(expected));
}

#[test]
fn the_tree_has_values_and_types() {
    let parts = pick(&views(": $((1 ? 7/2. : 9))", "tree")[0], &["depth", "code", "value", "type"]);
    assert_eq!(parts[2], json!([1, "7/2.", "3.5", "float"]));
    assert_eq!(parts[5], json!([1, "9", null, null]));
}

#[test]
fn the_product_has_the_text_between_its_groups() {
    let factors = pick(&views(": '{a,b}'{a,b}", "product")[0]["factors"], &["choices"]);
    assert_eq!(factors, json!([[["{a,b}"]], [["a", "b"]]]));
}

#[test]
fn the_chain_rewrites_the_line() {
    let lines: Vec<_> = views("l !^; m !$", "chain")
        .iter()
        .map(|links| links.as_array().unwrap().last().unwrap()["text"].clone())
        .collect();
    assert_eq!(
        lines[1..],
        [
            "l one; m two.c",
            "m -l one; m two.c",
            "print -r -l one; m two.c",
            "print -r -l one; print -r two.c"
        ]
    );
}

#[test]
fn the_order_of_redirections_decides_where_errors_go() {
    let errors = |line| pick(&views(line, "descriptors")[0][2]["targets"], &["kind", "path"]);
    assert_eq!(errors(": >a 2>&1"), json!([["write", "a"]]));
    assert_eq!(errors(": 2>&1 >a"), json!([["inherited", null]]));
    assert_eq!(errors(": >a 2>&1 >b"), json!([["write", "a"]]));
    assert_eq!(errors(": >a >>b 2>&1 >c"), json!([["write", "a"], ["append", "b"], ["write", "c"]]));
    assert_eq!(errors(": 2>&1 >a | :"), json!([["pipe", null]]));
    assert_eq!(errors(": 2>&-"), json!([["closed", null]]));
}

#[test]
fn each_piece_of_an_argument_has_its_maker() {
    let origin = |line, argument: usize| {
        pick(&report(line)["origins"][argument]["pieces"], &["text", "kind", "span", "ordinal"])
    };
    assert_eq!(
        origin(": ~/'q'$((1))$(print z)", 1),
        json!([
            ["/home/me", "filename", [2, 3], null],
            ["/", "typed", [3, 4], null],
            ["q", "quoted", [4, 7], null],
            ["1", "arithmetic", [7, 13], null],
            ["z", "command", [13, 23], null]
        ])
    );
    assert_eq!(
        origin(": ${^a}{1..2}", 4),
        json!([["b/a", "parameter", [2, 7], 2], ["2", "brace", [7, 13], 2]])
    );
    assert_eq!(
        origin(": $d/*.c", 1),
        json!([
            ["dir", "parameter", [2, 4], null],
            ["/", "typed", [4, 5], null],
            ["one", "glob", [5, 6], null],
            [".c", "typed", [6, 8], null]
        ])
    );
    assert_eq!(origin(": $d/*.c(:t)", 1), json!([["one.c", "glob", [2, 12], null]]));
    assert_eq!(origin("l !$", 2), json!([["-l", "alias", [0, 1], null]]));
    assert_eq!(origin("l !$", 3), json!([["two.c", "history", [2, 4], null]]));
    assert_eq!(origin("local x=$s", 1), json!([["x=ab.cd", "assignment", [6, 10], null]]));
}
