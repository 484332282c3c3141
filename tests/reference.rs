//! `assets/reference.tsv` against the parsers: every character is tried in every place.

#![cfg(test)]

use std::{collections::BTreeSet, process::Command};

const TABLE: &str = include_str!("../assets/reference.tsv");

/// What follows `prefix` in the keys of a group, where that is one character.
fn listed(group: &str, prefix: &str) -> BTreeSet<char> {
    let section = TABLE.split("\n= ").find(|section| section.starts_with(group)).unwrap();
    let keys = section.lines().filter_map(|line| line.split_once('\t')?.0.strip_prefix(prefix));
    keys.filter_map(|key| key.parse().ok()).collect()
}

/// The characters with which one of the `forms`, where `¤` stands for them, does not give `complaint`.
fn accepted(characters: impl Iterator<Item = char>, forms: &[&str], complaint: &str) -> BTreeSet<char> {
    let directory = tempfile::tempdir().unwrap();
    let passes = |character: char, form: &str| {
        let script = format!("v=a/b.c a=(x y) tried=$1; {}", form.replace('¤', &character.to_string()));
        let mut command = Command::new(env!("CARGO_BIN_EXE_zstep"));
        command.env("ZSTEP_CONFIG", "");
        command.args(["run", "-f", "-o", "extendedglob", "-c", &script, "zsh", &character.to_string()]);
        !String::from_utf8_lossy(&command.current_dir(&directory).output().unwrap().stderr)
            .contains(complaint)
    };
    characters.filter(|&character| forms.iter().any(|form| passes(character, form))).collect()
}

/// Those that can stand between brackets without ending or quoting anything.
fn characters() -> impl Iterator<Item = char> {
    ('!'..='~').filter(|character| !"()[]{}'\"`\\$".contains(*character))
}

fn letters() -> impl Iterator<Item = char> {
    characters().filter(char::is_ascii_alphabetic)
}

#[test]
fn every_entry_has_its_three_fields() {
    for line in
        TABLE.lines().filter(|line| !line.is_empty() && !line.starts_with("# ") && !line.starts_with("= "))
    {
        assert_eq!(line.split('\t').filter(|field| !field.is_empty()).count(), 3, "{line}");
    }
}

#[test]
fn parameter_flags() {
    let forms = [": ${(¤)v}", ": ${(¤:1:)v}", ": ${(¤::)v}"];
    assert_eq!(accepted(characters(), &forms, "error in flags"), listed("Parameter flags", ""));
}

#[test]
fn subscript_flags() {
    assert_eq!(
        accepted(characters(), &[": ${a[(¤)1]}", ": ${a[(¤:1:)1]}"], "bad "),
        listed("Subscript flags", "")
    );
}

#[test]
fn modifiers() {
    let forms = [": ${v:¤}", ": ${v:¤/a/b/}", ": ${v:¤t}", ": ${v:¤.1.t}"];
    let mut found = accepted(letters().chain(['&']), &forms, "unrecognized modifier");
    // Only history expansion reads these.
    found.extend(['p', 'x', 'G']);
    assert_eq!(found, listed("Modifiers", ""));
}

#[test]
fn globbing_flags() {
    assert_eq!(
        accepted(letters(), &["[[ a = a(#¤) ]]", "[[ a = a(#¤1) ]]"], "bad pattern"),
        listed("Globbing flags", "")
    );
}

#[test]
fn glob_qualifiers() {
    let all = characters().chain(['[']);
    assert_eq!(accepted(all, &[": *(#qN$tried)"], "unknown file attribute"), listed("Glob qualifiers", ""));
    assert_eq!(
        accepted(characters(), &[": *(#qNo$tried)"], "unknown sort specifier"),
        listed("Sort keys", "o")
    );
    assert_eq!(accepted(letters(), &[": *(Nm¤1)"], "number expected"), listed("Units of age", "m"));
    let sizes = listed("Units of size", "L").into_iter().flat_map(|unit| [unit, unit.to_ascii_uppercase()]);
    assert_eq!(accepted(letters(), &[": *(NL¤1)"], "number expected"), sizes.collect());
}
