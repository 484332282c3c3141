//! An interactive `zstep run` reads and writes `$HISTFILE`, and nothing else of zstep's does. Few of these need zsh.

use std::{
    fs::{self, File, Permissions},
    os::unix::fs::{FileTypeExt, PermissionsExt, symlink},
    process::{Child, Command, Stdio},
};

use crate::home::{Home, ZSTEP, text};

fn home(settings: &str, history: &str) -> Home {
    let home = Home::new();
    home.write(
        ".zshrc",
        &format!("HISTFILE=~/history HISTSIZE=100 SAVEHIST=5 PS1=; unsetopt promptsp\n{settings}"),
    );
    home.write("history", history);
    home
}

fn start(home: &Home, mut shell: Command, input_name: &str, input: &str) -> Child {
    home.write(input_name, &format!("{input}\n"));
    shell.args(["-di", "+m"]).stdin(File::open(home.path.join(input_name)).unwrap());
    shell.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn zstep_run(home: &Home) -> Command {
    let mut command = home.command(ZSTEP);
    command.arg("run");
    command
}

/// Standard output, then standard error.
fn session(home: &Home, input: &str) -> String {
    let output = start(home, zstep_run(home), "input", input).wait_with_output().unwrap();
    text(&[output.stdout, output.stderr].concat())
}

fn history(home: &Home) -> String {
    text(&home.read("history"))
}

#[test]
fn it_is_loaded_at_the_start_and_added_to_at_the_end() {
    let home = home("", "one\n: 7:1;two\nno newline");
    assert_eq!(session(&home, "fc -ln"), "one\ntwo\nno newline\n");
    assert_eq!(history(&home), "one\n: 7:1;two\nno newline\nfc -ln\n");
}

#[test]
fn every_way_out_saves_once() {
    for line in ["exit", "exec true", "exec /bin/sh -c :", "kill -HUP $$", "(exit); (exec true)", "fc -p"] {
        let home = home("", "old\n");
        session(&home, line);
        assert_eq!(history(&home), format!("old\n{line}\n"));
    }
}

#[test]
fn nothing_is_saved_without_rcs_a_size_or_a_name() {
    for line in ["unsetopt rcs", "SAVEHIST=0", "unset HISTFILE"] {
        let home = home("", "old\n");
        session(&home, line);
        assert_eq!(history(&home), "old\n", "{line}");
    }
}

#[test]
fn trimming_keeps_the_newest_records_the_mode_and_a_link() {
    for option in ["histsavebycopy", "nohistsavebycopy"] {
        let home = home(&format!("setopt {option}"), "");
        home.write("real", "1\n2\n: 9:9;3\\\nmore\n4\n5\n");
        fs::set_permissions(home.path.join("real"), Permissions::from_mode(0o640)).unwrap();
        fs::remove_file(home.path.join("history")).unwrap();
        symlink("real", home.path.join("history")).unwrap();
        session(&home, "true\nfalse");
        assert_eq!(text(&home.read("real")), ": 9:9;3\\\nmore\n4\n5\ntrue\nfalse\n");
        assert_eq!(fs::metadata(home.path.join("real")).unwrap().permissions().mode() & 0o777, 0o640);
        assert!(home.path.join("history").is_symlink());
        assert_eq!(fs::read_dir(&home.path).unwrap().count(), 5, "a lock or a copy was left");
    }
}

#[test]
fn a_file_is_not_cut_to_settings_that_may_be_wrong() {
    let (full, long) = ("1\n2\n3\n4\n5\n", "line\n".repeat(50));
    let abandoned = ": ${unknown!}\nSAVEHIST=1000";
    for option in ["appendhistory", "noappendhistory", "incappendhistory", "sharehistory"] {
        for (settings, old) in [(abandoned, full), ("", &long)] {
            let home = home(&format!("setopt {option}; HISTSIZE=4\n{settings}"), old);
            session(&home, "true\ntrue\ntrue");
            let added = history(&home).strip_prefix(old).map(|added| added.matches("true\n").count());
            assert_eq!(added, Some(3), "{option} {settings}");
        }
    }
}

#[test]
fn only_a_file_that_was_read_is_replaced() {
    let home = home("unsetopt appendhistory", "old\n");
    session(&home, "print other >>history");
    assert_eq!(history(&home), "old\nprint other >>history\n");
    home.zstep(&["run", "-dic", "print -s new", "+m"]);
    assert_eq!(history(&home), "old\nprint other >>history\nnew\n");
}

#[test]
fn a_relative_name_is_another_file_after_cd() {
    let home = home("HISTFILE=history; unsetopt appendhistory", "old\n");
    session(&home, "mkdir sub; print theirs >sub/history\ncd sub");
    assert!(text(&home.read("sub/history")).starts_with("theirs\n"));
    assert_eq!(history(&home), "old\n");
}

#[test]
fn a_copy_that_cannot_be_made_leaves_the_file_whole() {
    let home = home("", "1\n2\n3\n4\n5\n");
    fs::create_dir(home.path.join("history.new")).unwrap();
    assert!(session(&home, "true").contains("failed to write history file"));
    assert_eq!(history(&home), "1\n2\n3\n4\n5\ntrue\n");
}

#[test]
fn a_file_that_is_not_regular_is_never_replaced() {
    let home = home("", "");
    session(&home, "mkfifo pipe; exec 3<>pipe\nHISTFILE=pipe SAVEHIST=1\nfc -W");
    assert!(fs::metadata(home.path.join("pipe")).unwrap().file_type().is_fifo());
}

#[test]
fn a_lock_that_a_dead_shell_left_is_broken() {
    let home = home("", "");
    File::create(home.path.join("history.LOCK")).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    session(&home, "true");
    assert_eq!(history(&home), "true\n");
}

#[test]
fn shared_history_finds_its_place_in_a_rewritten_file() {
    let home = home("setopt sharehistory; SAVEHIST=50", "a\nb\nc\n");
    home.write("rewrite", "tail -n 2 history | sed 's/^: .*;//' >copy; echo news >>copy; mv copy history");
    assert_eq!(session(&home, "sh rewrite\nfc -l 4"), "    4  sh rewrite\n    5* news\n");
}

#[test]
fn shells_that_write_at_once_lose_no_line() {
    let has_zsh = Home::with_zsh().is_some();
    for options in ["incappendhistory", "sharehistory", "incappendhistory histfcntllock"] {
        let home = home(&format!("setopt {options}; HISTSIZE=999 SAVEHIST=999"), "");
        let shells = ["a", "b", "c"].map(|name| {
            let is_zsh = name == "c" && has_zsh;
            let shell = if is_zsh { home.command("zsh") } else { zstep_run(&home) };
            let mut lines: Vec<_> = (0..20).map(|number| format!("true {name}{number}.")).collect();
            // zsh loses an `fcntl` lock before it rewrites the file at exit, and then drops the lines of any shell.
            if is_zsh && options.contains("histfcntllock") {
                lines.push("unsetopt rcs".into());
            }
            start(&home, shell, name, &lines.join("\n"))
        });
        shells.into_iter().for_each(|shell| drop(shell.wait_with_output().unwrap()));
        let saved = history(&home);
        for line in (0..20).flat_map(|number| ["a", "b"].map(|name| format!("true {name}{number}.\n"))) {
            assert!(saved.contains(&line), "{options}: {line} is not in {saved}");
        }
    }
}

#[test]
fn the_other_commands_write_nothing_by_themselves() {
    let home = home("setopt rcs sharehistory incappendhistory; SAVEHIST=1", "one\ntwo\n");
    let line = "print -s x; exit";
    for command in ["explain", "why", "try"] {
        home.zstep(&[command, "--source", ".zshrc", "--setup", "true\nexit", line]);
        home.zstep(&[command, "--setup", "true\nsource .zshrc\ntrue", line]);
    }
    home.zstep(&["run", "-c", "source .zshrc; print -s x"]);
    assert_eq!(history(&home), "one\ntwo\n");
}
