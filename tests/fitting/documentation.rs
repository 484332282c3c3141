//! The help, the manual page and the completions, each read by the program that it is for.

use std::process::Command;

use crate::home::Home;

fn commands(home: &Home) -> Vec<String> {
    let help = home.zstep(&["--help"]).output;
    let rows = help.lines().skip_while(|row| *row != "Commands:").skip(1).take_while(|row| !row.is_empty());
    let names: Vec<_> = rows
        .filter_map(|row| row.split_whitespace().next())
        .filter(|name| *name != "help")
        .map(String::from)
        .collect();
    assert!(names.len() >= 10, "{help}");
    names
}

fn is_installed(home: &Home, program: &str) -> bool {
    let found = home.command(program).arg("--version").output().is_ok_and(|output| output.status.success());
    if !found {
        eprintln!("skipped: {program} is not installed");
    }
    found
}

/// What `program` prints for `code`, with zstep's script for it in the file `_zstep`.
fn after_loading(home: &Home, shell: &str, prepare: impl FnOnce(&mut Command) -> &mut Command) -> String {
    let script = home.zstep(&["completions", shell]);
    assert_eq!(script.errors, "");
    home.write("completions/_zstep", script.output);
    let said = home.hear(prepare(&mut home.command(shell)), b"");
    assert_eq!(said.status, 0, "{said:?}");
    said.output
}

#[test]
fn every_command_has_examples_and_a_place_in_the_docs() {
    let home = Home::new();
    for name in commands(&home) {
        let help = home.zstep(&[&name, "--help"]).output;
        assert!(
            help.split_once("Examples:").is_some_and(|(_, rest)| rest.contains(&format!("zstep {name}"))),
            "{help}"
        );
        assert!(include_str!("../../docs/command-line.md").contains(&format!("    zstep {name}")), "{name}");
    }
}

#[test]
fn the_manual_has_every_command_and_flag() {
    let home = Home::new();
    let page = home.zstep(&["man"]).output.replace(r"\-", "-");
    assert!(page.is_ascii());
    for name in commands(&home) {
        assert!(page.contains(&format!(".SS \"zstep {name}\"")), "{name}");
        let help = home.zstep(&[&name, "--help"]).output;
        let mut flags = help
            .lines()
            .filter_map(|row| row.split_whitespace().next())
            .filter(|word| word.starts_with("--"));
        assert_eq!(flags.find(|flag| !page.contains(flag)), None);
    }
}

#[test]
fn groff_typesets_the_manual_without_a_warning() {
    let home = Home::new();
    home.write("zstep.1", home.zstep(&["man"]).output);
    if is_installed(&home, "groff") {
        let said =
            home.hear(home.command("groff").args(["-man", "-Tutf8", "-ww", "-P-cbou", "zstep.1"]), b"");
        assert_eq!(said.errors, "");
        assert!(said.output.contains("zstep explain 'print **/*.rs(.Lk+1)'"), "{}", said.output);
    }
}

/// Types each line and a Tab into an interactive zsh, and prints what the line became.
const PRESS_TAB: &str = r#"
    zmodload zsh/zpty || exit
    zpty shell 'TERM=xterm zsh -fi'
    zpty -w shell 'source ./prepare.zsh'
    zpty -r shell seen '*READY*'
    for line; do
        zpty -wn shell $line$'\t\C-t'
        zpty -r shell seen '*<<*>>*'
        print -r -- ${${seen##*<<}%%>>*}
    done
    zpty -d shell
"#;

const PREPARE: &str = r#"
    fpath=(~/completions $fpath); autoload -U compinit; compinit -uD
    show() { print -r -- "<<$BUFFER>>"; BUFFER= }; zle -N show; bindkey -e; bindkey '^T' show
    PS1='READY '
"#;

#[test]
fn zsh_completes_commands_flags_and_values() {
    let home = Home::new();
    home.write("prepare.zsh", PREPARE);
    let cases = [
        ("zstep exp", "lain "),
        ("zstep explain --format m", "arkdown "),
        ("zstep --option extendedg", "lob "),
        ("zstep --theme light wh", "y "),
        ("zstep debug prep", "are.zsh "),
        ("zstep run -o shwords", "plit "),
    ];
    if is_installed(&home, "zsh") {
        let lines = after_loading(&home, "zsh", |zsh| {
            zsh.args(["-fc", PRESS_TAB, "zsh"]).args(cases.map(|(typed, _)| typed))
        });
        assert_eq!(lines, cases.map(|(typed, added)| format!("{typed}{added}\n")).concat());
    }
}

#[test]
fn bash_completes_a_value() {
    let code = "source completions/_zstep; COMP_WORDS=(zstep why --format j); COMP_CWORD=3; _zstep zstep j --format; echo $COMPREPLY";
    let home = Home::new();
    if is_installed(&home, "bash") {
        assert_eq!(after_loading(&home, "bash", |bash| bash.args(["-c", code])), "json\n");
    }
}

#[test]
fn fish_completes_a_flag() {
    let code = "function zstep; end; source completions/_zstep; complete -C 'zstep explain --allow'";
    let home = Home::new();
    if is_installed(&home, "fish") {
        assert!(
            after_loading(&home, "fish", |fish| fish.args(["--no-config", "-c", code]))
                .starts_with("--allow-run\t")
        );
    }
}
