//! Real-world `${…}` expressions, read in place from the function library that zsh installs, give the
//! same words in zstep as in zsh. Runs where zsh 5.9 and its library are present.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

const LIBRARY: &str = "/usr/share/zsh/functions";
const SCALARS: &[&str] =
    &["/usr/lib/libz.so.1", "--long-opt=a,b:c", "2", "'key: some value'", "$'l1\\nl2 x\\tz'", "''"];
const ARRAYS: &[&str] = &["(-v --file=a.c 'b:c d' '' /x/y.z)", "(3 1 2)", "(one)"];
const TABLE: &str = "(a 1 name 'x y' 2 /p/q)";

fn files_below(directory: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] }).collect()
}

/// The outermost `${…}` on a line, going by braces alone.
fn expressions_in(line: &str) -> Vec<&str> {
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, character) in line.char_indices() {
        match character {
            '$' if depth == 0 => start = at,
            '{' if depth > 0 || (at == start + 1 && line[start..].starts_with('$')) => depth += 1,
            '}' if depth == 1 => {
                found.push(&line[start..=at]);
                depth = 0;
            }
            '}' if depth > 1 => depth -= 1,
            _ => {}
        }
    }
    found
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn names_in(expression: &str) -> BTreeSet<&str> {
    let words = expression.split(|character| !is_name_character(character));
    words.filter(|word| word.starts_with(|first: char| !first.is_ascii_digit()) && *word != "_").collect()
}

/// Leaves out what would run the library's commands, or read what differs between two processes.
fn is_self_contained(expression: &str, shell_names: &BTreeSet<String>) -> bool {
    let runs_code =
        expression.replace("$((", "").contains("$(") || expression.contains('`') || expression.contains("=(");
    let reads_process = ["$$", "${$", "$!", "$-", "${-", "$0", "${0", "$_", "(%"]
        .iter()
        .any(|text| expression.replace("${${", "").contains(text));
    !runs_code && !reads_process && names_in(expression).iter().all(|name| !shell_names.contains(*name))
}

/// One expression of each shape.
fn sample(shell_names: &BTreeSet<String>) -> Vec<String> {
    let mut by_shape = BTreeMap::new();
    for file in files_below(Path::new(LIBRARY)).into_iter().collect::<BTreeSet<_>>() {
        let text = String::from_utf8_lossy(&fs::read(file).unwrap()).into_owned();
        for expression in
            text.lines().flat_map(expressions_in).filter(|found| is_self_contained(found, shell_names))
        {
            let long_names = names_in(expression).into_iter().filter(|name| name.len() > 2);
            let shape = long_names.fold(expression.to_owned(), |shape, name| shape.replace(name, "N"));
            by_shape.entry(shape).or_insert_with(|| expression.to_owned());
        }
    }
    by_shape.into_values().collect()
}

/// Binds every name, those in subscripts to a number, varying the types with `round`, and prints the words with and without quotes.
fn trial(expression: &str, round: usize) -> String {
    let in_brackets = expression.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
    let index_names: BTreeSet<_> = in_brackets.flat_map(names_in).collect();
    let binding = |(index, name): (usize, &str)| match (round + index) % 10 {
        _ if index_names.contains(name) => format!("{name}=2; "),
        kind @ 0..6 => format!("{name}={}; ", SCALARS[kind]),
        kind @ 6..9 => format!("{name}={}; ", ARRAYS[kind - 6]),
        _ => format!("typeset -A {name}={TABLE}; "),
    };
    let bindings: String = names_in(expression).into_iter().enumerate().map(binding).collect();
    let quoted = expression.replace('\'', r"'\''");
    let show = |bindings: &str, word: &str| {
        format!("({bindings}eval 'noglob printf \"<%s>\" {word}'; print \" $?\") 2>/dev/null\n")
    };
    let in_quotes = format!("\"{quoted}\"");
    let own_text = show(&punctuation_bindings(expression, &index_names), &in_quotes);
    format!("{}{}{own_text}print '===='\n", show(&bindings, &quoted), show(&bindings, &in_quotes))
}

/// Values with the characters that the expression itself mentions, so that its patterns have something to find.
fn punctuation_bindings(expression: &str, index_names: &BTreeSet<&str>) -> String {
    let marks = expression.chars().filter(|mark| mark.is_ascii_punctuation() && !"${}`'".contains(*mark));
    let text: String = marks.zip("abc".chars().cycle()).flat_map(|(mark, letter)| [letter, mark]).collect();
    let binding =
        |name| if index_names.contains(name) { format!("{name}=2; ") } else { format!("{name}='{text}z'; ") };
    names_in(expression).into_iter().map(binding).collect()
}

fn output_of(shell: &[&str], script: &Path) -> String {
    let mut command = Command::new(shell[0]);
    command.args(&shell[1..]).arg("-f").arg(script).args(["first", "-s", "third word"]);
    command.current_dir(script.parent().unwrap()).env_clear().envs([
        ("LC_ALL", "C.UTF-8"),
        ("PATH", "/usr/bin:/bin"),
        ("HOME", "/home/demo"),
    ]);
    String::from_utf8_lossy(&command.stdin(Stdio::null()).output().unwrap().stdout).into_owned()
}

#[test]
fn expressions_from_the_function_library_agree_with_zsh() {
    let version = Command::new("zsh").args(["-fc", "print $ZSH_VERSION"]).output();
    if !version.is_ok_and(|output| output.stdout == b"5.9\n") || !Path::new(LIBRARY).is_dir() {
        return eprintln!("skipped: zsh 5.9 and its function library are not installed");
    }
    let scratch = tempfile::tempdir().unwrap();
    let script = scratch.path().join("script");
    fs::write(&script, "print -l ${(k)parameters}").unwrap();
    let expressions = sample(&output_of(&["zsh"], &script).lines().map(String::from).collect());
    assert!(expressions.len() >= 500, "only {} expressions were found", expressions.len());

    let trials: Vec<_> =
        expressions.iter().enumerate().map(|(round, expression)| trial(expression, round)).collect();
    fs::write(&script, format!("setopt extendedglob\n{}", trials.concat())).unwrap();
    let (expected, actual) =
        (output_of(&["zsh"], &script), output_of(&[env!("CARGO_BIN_EXE_zstep"), "run"], &script));
    let (expected, actual): (Vec<_>, Vec<_>) =
        (expected.split("====\n").collect(), actual.split("====\n").collect());
    assert_eq!((expected.len(), actual.len()), (trials.len() + 1, trials.len() + 1));

    let differing = (0..trials.len()).filter(|&index| expected[index] != actual[index]);
    let describe = |index: usize| {
        format!(
            "{}\nzsh:\n{}zstep:\n{}",
            trials[index].lines().next().unwrap(),
            expected[index],
            actual[index]
        )
    };
    let differences: Vec<_> = differing.map(describe).collect();
    assert!(
        differences.is_empty(),
        "{} of {} differ:\n{}",
        differences.len(),
        trials.len(),
        differences.join("\n")
    );
}
