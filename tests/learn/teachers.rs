//! Lesson files of teachers, through `--check`.

use std::fs;

use crate::{Home, Ran};

fn check(home: &Home, lesson: &str) -> Ran {
    home.write("l.toml", format!("title = 't'\n{lesson}")).learn(&["--check", "l.toml"])
}

/// The example of the manual.
fn example() -> &'static str {
    include_str!("../../docs/lessons.md").split_once("```toml\n").unwrap().1.split_once("```").unwrap().0
}

#[test]
fn the_example_gives_the_report_in_the_manual_however_it_is_saved() {
    let windows = format!("\u{feff}{}", example().replace('\n', "\r\n"));
    let wide = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [example().as_bytes().to_vec(), windows.into_bytes(), wide] {
        let ran = Home::new().write("logs.toml", bytes).learn(&["--check", "logs.toml"]);
        assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
        let shown = format!("$ zstep learn --check logs.toml\n{}```", ran.stdout);
        assert!(include_str!("../../docs/lessons.md").contains(&shown), "{shown}");
    }
}

#[test]
fn a_mistake_is_named_with_its_line_and_cause() {
    const WRITE: &str = "[[task]]\nwrite = 'w'\nanswer = 'ls *.c'";
    for (lesson, message) in [
        (format!("setup = '''\na=1\nb=${{a\n'''\n{WRITE}"), "the setup fails"),
        (format!("setup = '''\n# one\nb=$(date)\n'''\n{WRITE}"), "l.toml:4: the setup runs `date`"),
        (WRITE.into(), "l.toml:4: zsh refuses the answer: no matches found: *.c"),
        (
            format!("files = ['a.c']\nsecond.files = []\n{WRITE}"),
            "l.toml:6: with the values of [second], zsh",
        ),
        (format!("files = ['a.c']\n{WRITE}\nreject = ['ls *']"), "l.toml:6: `ls *` is under `reject`"),
        (format!("files = ['a.c']\n{WRITE}\naccept = ['ls a.c']"), "but you typed them out"),
        (format!("files = ['a.c']\n{WRITE}\nlongest = 6\naccept = ['ls ./../*/*(:t)']"), "under `accept`"),
        ("[[task]]\npredict = 'ls $(date)'".into(), "l.toml:3: the line needs the output of a program"),
        ("[[task]]\npredict = 'ls \"a'".into(), "l.toml:3: the line still needs"),
        ("[[task]]\npredict = 'a=1'".into(), "l.toml:3: the line has no command"),
        ("version = 2\nnew = 1".into(), "l.toml:2: the file has version 2"),
    ] {
        let ran = check(&Home::new(), &lesson);
        assert!(ran.status == 1 && ran.stderr.contains(message), "{lesson}\n{}", ran.stderr);
    }
}

#[test]
fn neither_the_setup_nor_a_line_changes_a_file() {
    let home = Home::new();
    let file = home.write("kept", "as it was").0.path().join("kept");
    let code = format!("print changed >| {0}; rm {0}; : > {0}.new", file.display());
    let ran = check(&home, &format!("setup = '{code}'\n[[task]]\npredict = 'ls'"));
    assert!(ran.stderr.contains("l.toml:2: the setup writes"), "{}", ran.stderr);
    let ran = check(&home, &format!("setup = 'f() {{ {code} }}'\n[[task]]\npredict = 'f; {code}; ls a'"));
    assert!(ran.stdout.ends_with("gives    ls a\n"), "{}", ran.stdout);
    assert_eq!(fs::read_to_string(&file).unwrap(), "as it was");
    assert!(!file.with_extension("new").exists());
}

#[test]
fn files_are_made_as_declared_and_removed_whatever_their_mode() {
    let lesson =
        "files = ['shut/in', { path = 'shut/', mode = '000', age = '2w' }, { path = 'big', size = '3M' },
        { path = 'd/up', link = '../big', age = '5h' }, { path = 'x', mode = '700', text = 'é' }]
        [[task]]\npredict = 'ls *(f000mw2) *(Lm3) d/*(@mh5) d/*(-.) *(*) ${#$(<x)[1]} $day_1'";
    let ran = check(&Home::new(), lesson);
    assert!(ran.stdout.ends_with("gives    ls shut big d/up d/up x 1\n"), "{}{}", ran.stdout, ran.stderr);
}
