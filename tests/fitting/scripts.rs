//! Scripts from other systems keep zsh's byte semantics, and get a hint.

use serde_json::Value;

use crate::home::{Home, utf16};

fn saved_forms() -> [(Vec<u8>, &'static str); 3] {
    [
        ("\u{feff}print a\n".into(), "byte-order mark"),
        ("print a\r\n".into(), "CRLF"),
        (utf16("print a\n"), "UTF-16"),
    ]
}

#[test]
fn a_file_is_named_with_what_is_odd_in_it() {
    for (script, oddity) in saved_forms() {
        let home = Home::new();
        home.write("s.zsh", script);
        for said in [
            home.zstep(&["explain", "--source", "s.zsh", ":"]).errors,
            home.zstep(&["debug", "s.zsh"]).errors,
            home.zstep_on_terminal(&["run", "-f", "s.zsh"]),
        ] {
            assert!(said.starts_with("zstep: hint: s.zsh ") && said.contains(oddity), "{said}");
        }
    }
}

#[test]
fn run_adds_nothing_where_no_person_reads() {
    let home = Home::new();
    home.write("s.zsh", "print a\r\n");
    let said = home.zstep(&["run", "-f", "s.zsh"]);
    assert_eq!((said.output.as_str(), said.errors.as_str()), ("a\r\n", ""));
}

#[test]
fn explain_keeps_the_bytes_and_offers_a_fix() {
    let report = |input: &[u8]| -> Value {
        serde_json::from_str(&Home::new().zstep_reading(input, &["explain", "--format", "json", "-"]).output)
            .unwrap()
    };
    let crlf = report(b"print a\r\nprint b\r\n");
    assert_eq!(crlf["commands"][0]["argv"][1], "a\r");
    assert_eq!([&crlf["hints"][0]["id"], &crlf["hints"][0]["fix"]], ["crlf", "print a\nprint b"]);
    let marked = report("\u{feff}print a\n".as_bytes());
    assert_eq!([&marked["hints"][0]["id"], &marked["hints"][0]["fix"]], ["byte-order-mark", "print a"]);
    assert_eq!(report(&utf16("print a\n"))["hints"][0]["id"], "wide-encoding");
}
