//! Names and values that a terminal would obey stay text in every report.

use std::fs;

use crate::scratch::{Scratch, text};

/// It sets the title, clears the screen with an 8-bit control, starts a row and reverses the direction.
const NAME: &str = "x\x1b]0;title\x07\u{9b}2J\nrow\u{202e}y";

pub fn assert_harmless(output: &[u8], what: &str) {
    let shown = str::from_utf8(output).unwrap_or_else(|_| panic!("{what:?}: {:?}", text(output)));
    let acts = |character: char| {
        (character.is_control() && character != '\n') || "\u{202e}\u{fffd}".contains(character)
    };
    let row = shown.split('\n').find(|row| row.contains(acts) || row.starts_with("row"));
    assert_eq!(row, None, "{what:?}");
}

fn check(arguments: &[&str]) {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path().join(NAME)).unwrap();
    fs::write(scratch.path().join(NAME).join(NAME), NAME.replace('\n', "")).unwrap();
    let setup = r"setopt extendedglob; n=$(print -r x*); v=$n$'\xff'; alias -g G=${(qq)v}; functions[$v]=:; hash -d d=$PWD/$n";
    let arguments = [&arguments[..1], &["--setup", setup], &arguments[1..]].concat();
    let output = scratch.feed(&arguments, "");
    assert!(output.status.code().is_some_and(|code| code != 101), "{arguments:?}");
    assert_harmless(&[output.stdout, output.stderr].concat(), &arguments.join(" "));
}

#[test]
fn in_explain() {
    let typed = format!(": '{}'", NAME.replace('\n', ""));
    for line in [
        ": $v ${v:u} ${(s:;:)v} ${v//(#b)(?)/$match} {a,b}$v ${(q)v} G ~d/*",
        ": **/*(.om) $n/*(e:'REPLY=$v':) ${v}*",
        "$v; $v$v >$v <$n/$n; cd $n; rm -r $PWD/*; cd $v",
        "[[ $v = *$n? && $v =~ x ]]; case $v in $v) for x in $v; : $(cat $v);; esac",
        "typeset -A h=($v $v); : $h[$v] ${(k)h} $(( $v ))",
        ": ${nothing:?$v}",
        "eval $v",
        ": $v/*",
        "alias \u{202e}=a\n\u{202e}() :",
        &typed,
        &typed.replace(": ", "cat <<"),
    ] {
        for format in ["text", "markdown", "json"] {
            check(&["explain", "--format", format, line]);
        }
    }
    check(&["explain", "--what-if", ": $v $n/*"]);
}

#[test]
fn in_why() {
    for (glob, path) in
        [("*", NAME), ("*(.)", NAME), ("*.c", NAME), ("$v/*", &format!("{NAME}/{NAME}")), ("*", "\x1b")]
    {
        for format in ["text", "json"] {
            check(&["why", "--format", format, glob, path]);
        }
    }
}

#[test]
fn in_try() {
    for format in ["text", "json"] {
        check(&[
            "try",
            "--format",
            format,
            "w=${v//$'\\n'}; print -r $w | tee -a $n/$n >&2; print -r $w; touch $n$n; mv $n/$n .",
        ]);
    }
}

#[test]
fn in_messages_about_arguments() {
    check(&["explain", "--source", NAME, ":"]);
    check(&["explain", "--option", NAME, ":"]);
    check(&["explain", "--format", NAME, ":"]);
    check(&["try", "--source", NAME, ":"]);
    let name = &NAME.replace('\n', "");
    for arguments in [["--theme", name], ["learn", name], ["debug", name], ["init", name]] {
        assert_harmless(&Scratch::new().feed(&arguments, "").stderr, arguments[0]);
    }
}
