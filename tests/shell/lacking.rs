//! What the user's zsh has and zstep has not, and the state that an earlier zstep's code sends.

use bstr::ByteSlice;
use serde_json::Value;

use crate::home::{Home, INIT, arguments, text};

/// What the first released `zstep init zsh` printed in zsh 5.9.
const RELEASED: &[u8] = include_bytes!("released-state");

/// Standard output and standard error of zstep, given `state`.
fn with_state(state: &[u8], command: &[&str]) -> Vec<u8> {
    let home = Home::new();
    std::fs::write(home.path.join("state"), state).unwrap();
    let call = r#"zstep --state-from 9 "$@" 9<state 2>&1"#;
    home.command("sh").args(["-c", call, "sh"]).args(command).output().unwrap().stdout
}

/// As from a later zsh, in which `r` is a named reference.
fn newer() -> Vec<u8> {
    RELEASED.replace("scalar-tag", "nameref-scalar").replace(",5.9\0", ",5.10\0")
}

/// The last command's last argument is unknown, for a reason that the report gives.
fn assert_unknown(report: &[u8], reason: &str) {
    let json: Value = serde_json::from_slice(report).unwrap_or_else(|_| panic!("{}", text(report)));
    let last = json["commands"].as_array().unwrap().last().unwrap();
    assert!(last["known"] == false && json["held"].to_string().contains(reason), "{json}");
}

#[test]
fn the_released_format_is_still_read() {
    let line = r#": $? $@ $words[2] $table[key] $#cdpath $(greet) G !1:$ $options[extendedglob] $(strftime %Y 99999999)"#;
    let report = with_state(RELEASED, &["explain", "--format", "json", line]);
    let expected = ["7", "one", "b c", "value", "0", "hello", "global", "event", "on", "1973"];
    assert_eq!(arguments(&report), expected.map(str::as_bytes));
}

#[test]
fn a_named_reference_is_unknown_to_a_preview() {
    for line in ["rm -rf $r/x", "n=r; rm ${(P)n}", "rm $((r + 1))", "rm $+r", "f() { rm $r }; rm $(f)"] {
        assert_unknown(&with_state(&newer(), &["explain", "--format", "json", line]), "nameref-scalar");
    }
    let hidden =
        with_state(&newer(), &["explain", "--format", "json", "f() { local r=own; print $r }; : $(f)"]);
    assert_eq!(arguments(&hidden), [b"own"]);
}

#[test]
fn it_cannot_be_assigned_or_really_used() {
    for line in ["r=new", "typeset r=new", "unset r"] {
        assert!(text(&with_state(&newer(), &["explain", line])).contains("nameref-scalar"), "{line}");
    }
    let report = text(&with_state(&newer(), &["explain", "--setup", "print ran$r", ":"]));
    assert!(report.contains("nameref-scalar") && !report.contains("ran"), "{report}");
}

#[test]
fn another_version_is_named_where_it_may_accept_the_code() {
    for (state, is_named) in [(newer(), true), (RELEASED.to_vec(), false)] {
        for line in ["print ${ pwd }", "typeset -n p=words"] {
            let report = text(&with_state(&state, &["explain", line]));
            assert_eq!(report.contains("your shell is zsh"), is_named, "{report}");
        }
    }
    let report = with_state(&newer(), &["explain", "--format", "json", "typeset -n p=words; rm $p/x"]);
    assert_unknown(&report, "zsh 5.10");
}

#[test]
fn parameters_and_builtins_of_other_modules_are_unknown() {
    let Some(home) = Home::with_zsh() else { return };
    home.zsh(&format!(
        "{INIT}\nzmodload zsh/example\nzstep explain --format json 'rm $watch/x' >parameter\n\
         zstep explain --format json 'example && rm $REPLY' >builtin\n\
         zstep explain --format json ': $(whence -w example) $+builtins[example]' >kind"
    ));
    assert_unknown(&home.read("parameter"), "$watch belongs to a module");
    assert_unknown(&home.read("builtin"), "example is a builtin of your zsh");
    assert_eq!(arguments(&home.read("kind")), ["example:", "builtin", "1"].map(str::as_bytes));
}
