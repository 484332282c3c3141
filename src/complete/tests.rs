use std::{ffi::OsStr, fs, os::unix::ffi::OsStrExt, rc::Rc};

use bstr::{BString, ByteSlice};
use proptest::prelude::*;

use super::{
    menu::{Completer, Intent, Splice},
    word::Quote,
    *,
};
use crate::{
    expand::test_host::TestHost,
    state::{Assoc, Value},
};

fn host() -> TestHost {
    let mut host = TestHost::default();
    let mut table = Assoc::default();
    ["apple", "apricot", "c d", "x]"].into_iter().for_each(|key| table.insert(key.into(), "value".into()));
    host.state.set("table", Value::Assoc(Rc::new(table))).unwrap();
    host.state.set("list", Value::array(vec!["one".into()])).unwrap();
    host.state.set("scalar", Value::scalar("text")).unwrap();
    host.state.builtin_names = vec!["print", "printf", "unfunction"];
    host
}

/// `¦` marks the cursor, unless it is at the end.
fn question(marked: &str) -> Question {
    Question {
        line: marked.replace('¦', ""),
        cursor: marked.find('¦').unwrap_or(marked.len()),
        expands: true,
        is_value: false,
    }
}

fn after_tab(host: &mut TestHost, marked: &str) -> String {
    let question = question(marked);
    let answer = answer(host, &question);
    let mut line = question.line.clone();
    match Completer::default().receive(&question, answer, Intent::Insert) {
        Some(Splice { range, text, after }) => line.replace_range(range, &format!("{text}¦{after}")),
        None => line.insert(question.cursor, '¦'),
    }
    line.trim_end_matches('¦').into()
}

#[test]
fn a_command_is_completed_wherever_one_can_start() {
    for start in [
        "",
        "a; ",
        "a | ",
        "a && ",
        "a |& ",
        "x=1 y[2]=3 ",
        ">file ",
        "2>&1 ",
        "echo $(",
        "echo \"$(",
        "echo `",
        "cat <(",
        "cat =(",
        "( ",
        "{ ",
        "if ",
        "if a; then ",
        "for x in 1; do ",
        "for x (1 2) ",
        "! ",
        "time ",
        "noglob ",
        "command -p ",
        "builtin ",
        "exec ",
        "nocorrect ",
        "sudo env a=1 ",
        "f() ",
        "function f { ",
        "[[ a < b && c ]] && ",
        "(( a < 2 )) && ",
        "case a in b) ",
        "repeat 3 ",
        "a\n",
        "x=(1 2) ",
        "${a:-$(",
        "cat <<E\nbody\nE\n",
        "echo ';' \\; ; ",
    ] {
        assert_eq!(after_tab(&mut host(), &format!("{start}unfunc")), format!("{start}unfunction "));
    }
    for start in
        ["echo ", "echo ';' ", "echo $(a) ", "a >", "x=", "x=(", "[[ a && ", "cat <<E\n", "echo a\\\n "]
    {
        assert_eq!(after_tab(&mut host(), &format!("{start}unfunc")), format!("{start}unfunc"));
    }
}

#[test]
fn parameters_and_keys() {
    for (typed, expected) in [
        (": $sca", ": $scalar "),
        (": \"$sca", ": \"$scalar"),
        (": '$sca", ": '$sca"),
        (": ${sca", ": ${scalar}"),
        (": ${(U)#sca¦} x", ": ${(U)#scalar¦} x"),
        (": ${(s:):)${sca", ": ${(s:):)${scalar}"),
        (": $((1+sca", ": $((1+scalar"),
        (": $list[sca", ": $list[scalar"),
        (": $table[a", ": $table[ap"),
        (": $table[app", ": $table[apple]"),
        (": ${table[(e)apr¦]}", ": ${table[(e)apricot¦]}"),
        (": $table[c", ": $table[${:-c d}]"),
        ("table[x", r"table[x\]]"),
        ("unset sca", "unset scalar "),
        ("setopt NO_EXTENDED_G", "setopt NO_EXTENDED_Glob "),
        ("[[ -o nullg", "[[ -o nullglob "),
        (": {a,b}c", ": ac bc "),
    ] {
        assert_eq!(after_tab(&mut host(), typed), expected);
    }
}

#[test]
fn letters_are_offered_with_their_meanings() {
    for (typed, title, label, text) in [
        (": ${(", "Parameter flags", "(U)", "U"),
        (": \"${(s:):¦)a}\"", "Parameter flags", "(j:text:)", "j:"),
        (": ${(l:3::x:", "Parameter flags", "(o)", "o"),
        (": ${(Z", "Parameter flags", "(Z:n:)", ":n"),
        (": $list[", "Subscript flags", "[(r)pattern]", "(r)"),
        (": ${list[(n:2:", "Subscript flags", "[(i)pattern]", "i"),
        (": $scalar:", "Modifiers", ":t", "t"),
        (": ${scalar:h", "Modifiers", ":t", ":t"),
        (": ${scalar:", "Modifiers", ":-word", "-"),
        (": ${scalar:s/:/b/:g", "Modifiers", ":s/old/new/", "s/"),
        (": !$:", "Modifiers", ":p", "p"),
        (": !-2:1:", "Modifiers", ":h", "h"),
        (": *(.:", "Modifiers", ":r", "r"),
        (": *(", "Glob qualifiers", "(.)", "."),
        (": *(Lk+1e:'a|b':u0om", "Glob qualifiers", "([N]) ([N,M])", "["),
        (": *(#q", "Glob qualifiers", "(N)", "N"),
        (": *(.O", "Sort keys", "(om)", "m"),
        (": *(L", "Units of size", "(Lk+N)", "k"),
        (": *(a", "Units of age", "(mh-N)", "h"),
        (": *(mh", "Comparisons", "-N", "-"),
        (": *(u", "Users", "root", ":root:"),
        (": (#", "Globbing flags", "(#i)", "i"),
        ("[[ a = b(#i", "Globbing flags", "(#b)", "b"),
    ] {
        let answer = answer(&mut host(), &question(typed));
        let found = answer.candidates.iter().find(|candidate| candidate.label == label);
        assert_eq!((answer.title.as_str(), found.map(|it| it.text.as_str())), (title, Some(text)), "{typed}");
        assert!(title == "Users" || answer.candidates.iter().all(|candidate| !candidate.meaning.is_empty()));
    }
}

#[test]
fn a_free_argument_gets_a_reminder() {
    for (typed, reminder) in [(": ${(s:", "(s:text:)"), (": *(Lk+", "(L+N)"), (": ${a:s/x", ":s/old/new/")] {
        let answer = answer(&mut host(), &question(typed));
        assert!(answer.candidates.is_empty() && answer.headings[0].starts_with(reminder), "{typed}");
    }
}

#[test]
fn files_follow_parameters_tildes_and_quotes() {
    let (directory, mut host) = (tempfile::tempdir().unwrap(), host());
    fs::create_dir(directory.path().join("my dir")).unwrap();
    for name in [&b"my dir/file"[..], b"star*", b"new\nline", b"\x1b[31m", b"it's"] {
        fs::write(directory.path().join(OsStr::from_bytes(name)), "").unwrap();
    }
    let path = directory.path().as_os_str().as_bytes();
    host.state.set("d", Value::scalar(path)).unwrap();
    host.state.directories.named.insert("named".into(), path.into());
    for (typed, expected) in [
        (": $d/my", r": $d/my\ dir/"),
        (": \"${d}/my¦\" x", ": \"${d}/my dir/¦\" x"),
        (": ~named/'my dir/f", ": ~named/'my dir/file' "),
        (": ~nam", ": ~named/"),
        (": $d/m¦/file x", r": $d/my\ dir¦/file x"),
        (": $d/s¦ x", r": $d/star\* ¦ x"),
        (": >$d/n", r": >$d/new$'\n'line "),
        ("x=$d/'i", r"x=$d/'it'\''s' "),
        ("x=a:~named/$'\\e", r"x=a:~named/$'\x1b[31m' "),
        (": --file=$d/i", r": --file=$d/it\'s "),
        ("cd $d/", r"cd $d/my\ dir/"),
        (": $(held)/i", ": $(held)/i"),
        (": {a,$(held)}", ": {a,$(held)}"),
        (": ~named/none", ": ~named/none"),
        (": $d/none*", ": $d/none*"),
    ] {
        assert_eq!(after_tab(&mut host, typed), expected);
    }
}

#[test]
fn what_is_too_much_for_the_menu_is_counted_and_shares_the_prefix() {
    let mut host = host();
    let names = (0..2_500).map(|number| format!("ab{number}").into()).chain(["ac".into()]);
    host.state.set("names", Value::array(names.collect())).unwrap();
    host.state.compctl.default = vec![crate::state::compctl::Flags::default().with(b'k', "names")];
    let answer = answer(&mut host, &question(": "));
    assert_eq!((answer.candidates.len(), answer.omitted), (2_000, 501));
    assert_eq!(answer.common.unwrap().text, "a");
}

#[test]
fn deep_nesting_ends_quietly() {
    for opener in ["$(", "${", "\"$(", "(", "a(", "$a[", "$(("] {
        let line = opener.repeat(20_000);
        let place = scan::place(line.as_bytes(), line.len(), Marks::default());
        assert!(place.site.is_some() || place.role == Role::None, "{opener}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(7),
        ..ProptestConfig::with_cases(1_000)
    })]

    #[test]
    fn any_line_gives_a_range_of_that_line(
        pieces in prop::collection::vec(r#"[ \n;|&<>(){}\[\]'"`\\$!#:=~é,aeLosu1]|\$[({]|table\[|x=|<<"#, 0..14),
        place in any::<prop::sample::Index>(),
    ) {
        let cursor = pieces[..place.index(pieces.len() + 1)].concat().len();
        let question = Question { line: pieces.concat(), cursor, expands: false, is_value: false };
        let answer = answer(&mut host(), &question);
        prop_assert!(question.line.get(answer.range.clone()).is_some());
        Completer::default().receive(&question, answer, Intent::PickLast);
    }

    #[test]
    fn a_quoted_name_reads_back_as_itself(name in prop::collection::vec(prop_oneof![1..128_u8, 1..=255_u8], 1..8)) {
        let mut host = host();
        let place = Place::default();
        for (quote, opener) in [(Quote::None, ""), (Quote::Single, "'"), (Quote::Double, "\""), (Quote::Dollar, "$'")] {
            let text = [opener, &quote.protect(&name, &host.state), quote.closer()].concat();
            prop_assert!(!text.contains(char::is_control));
            prop_assert_eq!(Word::value_of(text.as_bytes()), name.as_bstr());
            let expanded = Search::new(&mut host, b"", 0, &place).expand(text.as_bytes()).unwrap();
            prop_assert_eq!(expanded, [BString::from(name.clone())]);
        }
    }
}
