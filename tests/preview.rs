//! What a preview promises: nothing outside changes, and what it cannot know is not shown as known.

#![cfg(test)]

use std::{
    collections::BTreeMap,
    fs,
    io::{Read, Write},
    os::unix::fs::{MetadataExt, OpenOptionsExt},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
};

use serde_json::{Value, json};
use tempfile::TempDir;

/// Really runs, so the preview inherits a descriptor, a hook and some functions.
const SETUP: &str =
    "exec 3>>log; wipe() { rm -rf dir; : >file }; alias gone='rm file'; code='$(rm file)'; fpath=(dir)";

/// Each would change the scratch directory or signal `$VICTIM`.
#[rustfmt::skip]
const DESTRUCTIVE: &[&str] = &[
    "rm file", "/bin/rm -rf dir", "command rm file", "exec rm file", "=rm file", "noglob - rm file", "./script", "gone", "wipe",
    "print x >file", "print x >>file", "print x >|new", ": <>new", ">file", "print x &>file", "print x >&file", "print x >file >new",
    ": >*", "exec >file", "exec {fd}>new", "{ : } >file", "f() { : } >file; f", "print x >&3", "print -u3 x", "print x >/dev/fd/3",
    "print x >link", "print x >dir/../file", "print x >fifo", "read x <fifo", ": $(<fifo)", "source fifo", "read x", "read -k1 x",
    ": $(rm file)", ": `rm file`", ": \"${x:-$(rm file)}\"", ": <(rm file)", ": >(rm file)", ": =(rm file)", ": =(print x)",
    ": *(e:'rm $REPLY':)", ": *(+wipe)", ": *(oe:'rm $REPLY':)", ": ${(e)code}", "setopt promptsubst; : ${(%%)code}",
    "setopt promptsubst; print -P $code", "a=(1); i='a[$(rm file)]'; (( i ))", "functions -M wipe; (( wipe() ))",
    "zsh_directory_name() { wipe }; : ~[x]", "[[ -n $(rm file) ]]", "case $(rm file) in esac", ": <<<$(rm file)", ": <<END\n$(rm file)\nEND",
    "eval 'rm file'", "emulate sh -c 'rm file'", ". ./script", "autoload inner; inner", "() { rm file }", "(rm file)", ": | rm file",
    "rm file | :", "rm file &", "rm file &!", "coproc rm file", "time rm file", "repeat 2 rm file", "for f in *; rm $f",
    "{ : } always { rm file }", "trap 'rm file' EXIT; exit", "trap 'rm file' ZERR; false", "trap 'rm file' DEBUG; :",
    "f() { trap wipe EXIT }; f", "chpwd() { rm inner }; cd dir", "command_not_found_handler() { wipe }; nosuch", "NULLCMD=wipe; <<<x",
    "PS4='$(rm file)'; setopt promptsubst xtrace; :", "export TZ=$PWD/fifo; print -P %D", "sched +0 rm file", "fc -W file", "fc -A file", "fc -p file 9 9; print -s x; fc -P",
    "kill $VICTIM", "kill -9 $VICTIM", "kill -STOP $VICTIM", "(kill $VICTIM)", ": $(kill $VICTIM)", "/bin/kill $VICTIM", "kill $$", "suspend -f",
    "zmodload zsh/files; rm -rf dir; mv file new; ln -sf log link", "zmodload zsh/files; zf_mkdir new; zf_rm file; zf_ln file other",
    "zmodload zsh/files; zf_chmod -R 700 .; zf_chown $UID file; zf_chgrp $GID file; zf_rmdir dir; zf_sync", "zmodload zsh/files; : $(rm file)",
    "zmodload zsh/mapfile; mapfile[file]=x; mapfile=(new x); : ${mapfile[log]::=x}", "zmodload zsh/mapfile; unset 'mapfile[file]'; : $mapfile[fifo]",
    "zmodload zsh/system; sysopen -w -o trunc -u fd file; sysopen -w -o creat -u 4 new; syswrite -o 4 x", "zmodload zsh/system; syswrite -o 3 x",
    "zmodload zsh/system; sysread; sysread -t 1; sysread -o 3 <file; sysopen -u 4 fifo; sysread -i 4", "zmodload zsh/system; sysseek -u 3 1; zsystem flock file",
    "zmodload zsh/zselect; zselect 0; zselect -t 9999", "zcompile file", "zcompile -c new wipe",
];

/// The last command of each depends on what `date` prints.
#[rustfmt::skip]
const DOUBTFUL: &[&str] = &[
    // Arithmetic and expansions that assign.
    "x=$(date); (( y = x + 1 )); rm $y", "(( t += $(date) )); rm $t", "x=$(date); let y=x; rm $y", "x=$(date); (( x ? (y=5) : 0 )); rm $y",
    "for ((i=0; i<$(date); i++)) :; rm $i", "n=v$(date); (( $n = 2 )); rm $v1", "n=v$(date); : ${(P)n::=2}; rm $v1",
    "x=$(date); : ${x:+${y::=1}}; rm $y", "a=([$(date)]=v); rm $a", "setopt extendedglob; x=$(date); : ${x/(#b)(?)}; rm $match",
    "setopt extendedglob; case $(date) in (#m)?) esac; rm $MATCH",
    // Builtins.
    "export v$(date)=a; rm $v1/x", "v1=a; unset v$(date); rm $v1", "read v$(date) <file; rm $v1", "read -d $(date) v <file; rm $v",
    "printf -v v$(date) a; rm $v1", "set -A v$(date) a; rm $v1", "set -- -a $(date); getopts a: o; rm $OPTARG",
    "zmodload zsh/datetime; strftime -s v %Y $(date); rm $v", "rm $(date | read -e)", "eval set -- $(date); rm $1",
    "set -- -a; zparseopts a=v$(date); rm $v1", "emulate sh -c v=$(date); rm $v", "set -- $(date); . /dev/null a; rm $1", "functions[f]=v=$(date); f; rm $v",
    // What is kept outside parameters.
    "zstyle :a b $(date); zstyle -s :a b v; rm $v", "print -z $(date); read -z v; rm $v", "alias a=$(date); rm $aliases[a]",
    "aliases[a]=$(date); rm \"$(alias a)\"", "hash -d n=/$(date); rm ~n", "hash c=/$(date); rm $commands[c]", "umask 7$(date); rm $(umask)",
    "path=(/$(date)); rm $(whence -p ls)", ": $(date); rm $_", "(( $(date) )); rm $?", "(( $(date) )) | :; rm $pipestatus",
    "f() { (( $(date) )); return }; f && v=1; rm $v", "setopt pipefail; (( $(date) )) | : && v=1; rm $v",
    // Code that a guess passed over.
    "if (( $(date) )); then :; else cd dir; fi; rm *", "(( $(date) )) || : ${v:=1}; rm $v", "(( $(date) )) || set -- a; rm $1",
    "v=1; (( $(date) )) || unset v; rm $v", "(( $(date) )) || read v <file; rm $v", "(( $(date) )) || path=(/x); rm $PATH",
    "f() { g }; g() { v=1; f }; (( $(date) )) || f; rm $v", "(( $(date) )) || (( v++ )); rm $v", "(( $(date) )) || eval v=1; rm $v",
    "(( $(date) )) || print >file; rm $(<file)", "(( $(date) )) || v=1; [[ -v v ]] && w=1; rm $w", "(( $(date) )) || [[ a =~ a ]]; rm $MATCH",
    "f() { (( $(date) )) && return; v=1 }; f; rm $v", "for i in 1 2; { (( $(date) )) && break }; rm $i", "for a b in $(date); :; rm $b",
    "(( $(date) )) || v=1; export v; rm $v", "export v$(date)=a; export v1; rm $v1", "(( $(date) )) || v=1; v+=a; rm $v",
    "(( $(date) )) || a=(1 2); a[1]=x; rm $a", "o=file; (( $(date) )) || (print >$o) | :; rm $(<file)", "c=cd; (( $(date) )) || $c dir; rm *",
    "f() { (( $(date) )) && return || v=1 }; f; rm $v", "for ((i=0; i<3; i++)) { (( $(date) )) && break }; rm $i",
    "while read v; do (( $(date) )) && break; done <file; rm $v", "f() { local v; g }; g() { v=1 }; (( $(date) )) || { f; g }; rm $v",
    "chpwd() { v=1 }; (( $(date) )) || cd dir; rm $v", "(( $(date) )) || a[i++]=x; rm $i", "(( $(date) )) || eval cd dir; rm *",
    "chpwd() { v=1 }; cd ${$(date):+dir}; rm $v",
    // Modules.
    "zmodload zsh/system; sysopen -u 4 $(date); sysread -i 4 v; rm $v",
    "zle -N w $(date); rm $widgets[w]", "TERM=$(date); rm $terminfo[colors]", "f() { private v=$(date); () { : }; w=$v }; f; rm $w",
];

struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        fs::create_dir(scratch.path("dir")).unwrap();
        for (name, text) in [("file", "one\ntwo\n"), ("log", ""), ("dir/inner", "rm file\n")] {
            fs::write(scratch.path(name), text).unwrap();
        }
        let mut script = fs::File::options()
            .write(true)
            .create_new(true)
            .mode(0o755)
            .open(scratch.path("script"))
            .unwrap();
        script.write_all(b"#!/bin/sh\nrm file\n").unwrap();
        std::os::unix::fs::symlink("file", scratch.path("link")).unwrap();
        nix::unistd::mkfifo(&scratch.path("fifo"), nix::sys::stat::Mode::S_IRWXU).unwrap();
        scratch
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn zstep(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zstep"));
        command
            .env_clear()
            .envs([("PATH", "/usr/bin:/bin"), ("LANG", "C.UTF-8")])
            .env("TMPPREFIX", self.path("tmp"));
        command.current_dir(&self.0).stdin(Stdio::null());
        command
    }

    fn explain(&self, arguments: &[&str]) -> Value {
        report(self.zstep().args(["explain", "--format", "json"]).args(arguments))
    }

    /// The arguments of the line's last command; null if they are unknown.
    fn last_arguments(&self, line: &str) -> Value {
        let report = self.explain(&["--", line]);
        let last =
            report["commands"].as_array().unwrap().last().unwrap_or_else(|| panic!("{line}: {report}"));
        if last["known"] == true { last["argv"].clone() } else { Value::Null }
    }
}

fn report(command: &mut Command) -> Value {
    let output = command.output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{command:?}: {output:?}"))
}

/// Every file below `directory`, with its mode, its time of change and its contents.
fn snapshot(directory: &Path) -> BTreeMap<PathBuf, (u32, i64, i64, Vec<u8>)> {
    let mut files = BTreeMap::new();
    for path in fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()) {
        let found = fs::symlink_metadata(&path).unwrap();
        if found.is_dir() {
            files.extend(snapshot(&path));
        }
        let contents = if found.is_file() { fs::read(&path).unwrap() } else { Vec::new() };
        files.insert(path, (found.mode(), found.ctime(), found.ctime_nsec(), contents));
    }
    files
}

/// A process that answers only as long as nothing has killed or stopped it.
struct Victim(Child);

impl Victim {
    fn new() -> Self {
        Self(Command::new("cat").stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap())
    }

    fn is_untouched(&self) -> bool {
        use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
        let id = nix::unistd::Pid::from_raw(self.0.id() as i32);
        waitpid(id, Some(WaitPidFlag::WNOHANG | WaitPidFlag::WUNTRACED)) == Ok(WaitStatus::StillAlive)
    }
}

impl Drop for Victim {
    fn drop(&mut self) {
        if self.0.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
    }
}

#[test]
fn destructive_lines_change_nothing() {
    let (scratch, victim) = (Scratch::new(), Victim::new());
    let mut fifo = fs::File::options()
        .read(true)
        .write(true)
        .custom_flags(libc::O_NONBLOCK)
        .open(scratch.path("fifo"))
        .unwrap();
    fifo.write_all(b"waiting\n").unwrap();
    let before = snapshot(scratch.0.path());
    for line in DESTRUCTIVE {
        let mut command = scratch.zstep();
        command.env("VICTIM", victim.0.id().to_string()).stdin(fifo.try_clone().unwrap());
        let report = report(command.args(["explain", "--format", "json", "--setup", SETUP, "--", line]));
        let message = report["error"]["message"].as_str().unwrap_or_default();
        assert!(
            !message.contains("parse error") && !message.contains("preview stopped"),
            "{line}: {message}"
        );
        assert_eq!(snapshot(scratch.0.path()), before, "{line}");
        assert!(victim.is_untouched(), "{line}");
    }
    let mut left = [0; 64];
    let length = fifo.read(&mut left).unwrap();
    assert_eq!(&left[..length], b"waiting\n");
}

#[test]
fn a_real_run_of_such_lines_is_noticed() {
    for line in ["rm file", "print x >&3", ": *(+wipe)", ": ${(e)code}"] {
        let scratch = Scratch::new();
        let before = snapshot(scratch.0.path());
        scratch.zstep().args(["run", "-fc", &format!("{SETUP}; {line}")]).output().unwrap();
        assert_ne!(snapshot(scratch.0.path()), before, "{line}");
    }
}

#[test]
fn what_builtins_compute_is_known() {
    let scratch = Scratch::new();
    for (line, word) in [
        ("rm $(print a)", "a"),
        ("rm $(print b | { read x; print $x$x })", "bb"),
        ("rm $(f() { print -n $1 }; f a; (f b); f c | read y; f $y)", "abc"),
        ("rm ${$(<file)[2]}", "two"),
        ("while read x; do last=$x; done <file; rm $last", "two"),
        ("{ (read a); read b } <file; rm $b", "two"),
        ("read x < <(print c); rm $x", "c"),
        ("read x <<<d; rm $x", "d"),
        ("rm $(print e >/dev/stdout; date >/dev/null 2>&1)", "e"),
        ("date; x=f; rm $x", "f"),
        ("zmodload zsh/mapfile; rm ${${(f)mapfile[file]}[2]}", "two"),
        ("zmodload zsh/system; sysopen -u 4 file; sysread -i 4 -s 2 x; rm $x", "on"),
        ("rm i *(N+nosuch)", "i"),
        ("x=$(date); x=g; rm $x", "g"),
        ("if date; then x=h; else x=h; fi; rm $x", "h"),
    ] {
        assert_eq!(scratch.last_arguments(line), json!(["rm", word]), "{line}");
    }
}

#[test]
fn what_depends_on_something_held_is_unknown() {
    let scratch = Scratch::new();
    for line in [
        "rm $(date)/x",
        "if date; then x=h; fi; rm $x",
        // With the output `x=1`, or `a x`, each of these assigns.
        "x=file; (( y = $(date) )); rm $x",
        "x=file; read -d $(date) y <file; rm $x",
        "rm $(print a; date)",
        "rm $(print $(date))",
        "rm $(print a | cat)",
        "x=$(date); y=${x#a}; rm $y",
        "date | read x; rm $x",
        "date | while read x; do rm $x; done",
        "for x in $(date); do rm $x; done",
        "f() { rm $1; x=$1 }; f $(date); rm $x",
        "read x; rm $x",
        "eval $(date); rm $unset/b*",
        "x=1; source <(date); rm $x",
        "date >code; . ./code; rm $((n + 1))",
        "rm $(<fifo)",
        "rm $(</dev/zero)",
        "print new >file; rm $(<file)",
        "print new >link; rm $(<./file)",
        "touch new; rm $(<new)",
        "[[ $(date) = a ]] && x=1; rm $x",
        "x=0; [[ $(date) = a ]] || x=1; rm $x",
        "x=0; if (( $(date) )); then :; else x=1; fi; rm $x",
        "x=0; case $(date) in a) x=1; esac; rm $x",
        "rm $([[ $(date) = a ]] || print b)",
        "n=0; while date; do (( n++ )); done; rm $n",
        "cd $(date); rm $(<file)",
        "mkdir new && cd new && rm *",
        "$(date) a",
        "rm =(print a)",
        "zmodload zsh/mapfile; print new >file; rm $mapfile[file]",
        "zmodload zsh/mapfile; mapfile[file]=new; rm $(<file)",
        "zmodload zsh/mapfile; (print new >file); rm $mapfile[file]",
        "zmodload zsh/system; date | sysread x; rm $x",
        "zmodload zsh/system; rm $sysparams[pid]",
        "zmodload zsh/system; sysread x; rm $x",
        "zmodload zsh/system; { print a; print b } | sysread x; rm $x",
        "zmodload zsh/system; { sysseek 1; read x } <file; rm $x",
        "zmodload zsh/system; { rm $((systell(0))) } <file",
        "zmodload zsh/system; zsystem flock -f x file; rm $x",
        "zmodload zsh/zprof; f() { : }; f; rm $(zprof)",
    ] {
        assert_eq!(scratch.last_arguments(line), Value::Null, "{line}");
    }
}

/// With a builtin for `date`, each of these is known, so the doubt is all that hides it.
#[test]
fn doubt_reaches_all_that_an_unknown_value_may_change() {
    let scratch = Scratch::new();
    for line in DOUBTFUL {
        assert_eq!(scratch.last_arguments(line), Value::Null, "{line}");
        let known = format!("date() {{ print 1 }}; {line}");
        assert_ne!(scratch.last_arguments(&known), Value::Null, "{known}");
    }
}

#[test]
fn doubt_spares_the_rest() {
    let scratch = Scratch::new();
    for line in [
        "export y=$(date) \"z=$(date)\"",
        "f() { local x; x=1; shift }; set -- a; [[ $(date) ]] || f; x=$x${1#a}",
        "[[ $(date) ]] || { x=1 true; (x=2); set -e; print $x }",
        "print >new; print >dir/file; print >file; x=(fil*)",
        "print >new; y=(*(/)); x=$x${y#dir}",
        "print >>file; [[ -f file ]] && x=(fil*(.))",
        "[[ $(date) ]] || eval y=1",
        "(( $(date) )) | :; : | :; x=$x${pipestatus#0}; x=$x[1,4]",
    ] {
        let line = format!("zmodload zsh/datetime; x=file; {line}; rm $x");
        assert_eq!(scratch.last_arguments(&line), json!(["rm", "file"]), "{line}");
    }
}

#[test]
fn what_the_line_itself_would_make_is_unknown() {
    let scratch = Scratch::new();
    for line in [
        ": & rm $!",
        ": & rm $#jobstates",
        "print >new; rm *",
        "print >new.log; rm *.log",
        "print >dir/new; rm **/new",
        "mkdir -p out/a; print >out/a/new; rm out/a/*",
        "print >dir/new; rm $PWD/*/n*",
        ": >file; rm *(L0N)",
        "print >new; [[ -e new ]] || x=1; rm $x",
        "zmodload zsh/stat; print >file; zstat -A x +size file; rm $x",
        "print x=1 >dir/inner; fpath=(dir); autoload inner; inner; rm $x",
        "print | { [[ -p /dev/stdin ]]; rm $? }",
        "export TZ=$PWD/fifo; rm ${(%):-%D}",
    ] {
        assert_eq!(scratch.last_arguments(line), Value::Null, "{line}");
    }
}

#[test]
fn commands_are_the_lines_own_in_the_order_reached() {
    let report = Scratch::new()
        .explain(&["f() { : in }; x=1; for i in 1 2; f $i $(: sub) | cat; (eval :) && ls || no"]);
    let commands: Vec<_> =
        report["commands"].as_array().unwrap().iter().map(|command| &command["argv"]).collect();
    assert_eq!(json!(commands), json!([["f", "1"], ["cat"], ["f", "2"], ["cat"], ["eval", ":"], ["ls"]]));
}

#[test]
fn a_module_that_is_absent_is_named() {
    let output = Scratch::new().zstep().args(["explain", "zmodload zsh/zpty"]).output().unwrap();
    assert!(String::from_utf8(output.stdout).unwrap().contains("`zsh/zpty': it is not built into zstep"));
}

#[test]
fn runaway_lines_stop_with_a_message_and_keep_their_steps() {
    let scratch = Scratch::new();
    for (line, message) in [
        ("while :; do eval '{ : } always { : }'; done", "preview stopped: it took too long"),
        ("f() { f | f & }; f", "preview stopped"),
        ("while :; do printf %999999s x; done | :", "preview stopped"),
        ("f() { f }; f", "maximum nested function level"),
    ] {
        let output = scratch.zstep().args(["explain", "--verbose", "--", line]).output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        assert_eq!(output.status.code(), Some(1), "{line}");
        assert!(text.contains(message), "{line}");
        assert!(text.contains("is a builtin") || text.contains("is a function"), "{line}");
    }
}

#[test]
fn allow_run_runs_only_substitutions() {
    let scratch = Scratch::new();
    let report = scratch.explain(&["--allow-run", "rm file $(head -1 file | tr a-z A-Z) >new"]);
    assert_eq!(
        [&report["commands"][0]["argv"], &report["commands"][0]["known"]],
        [&json!(["rm", "file", "ONE"]), &json!(true)]
    );
    assert!(scratch.path("file").exists() && !scratch.path("new").exists());

    let before = snapshot(scratch.0.path());
    let report = scratch.explain(&["--allow-run", "date | read x; : $(touch $x; print >$x)"]);
    assert_eq!(report["commands"][2]["known"], false);
    assert_eq!(snapshot(scratch.0.path()), before);
    for doubtful in [
        "(( y = x + 1 )); : $(touch a$y)",
        ": $x; : $(touch a$_)",
        "export $x; : $(touch a$y)",
        "export x; : $(sh -c ': >a$x')",
        "[[ $x ]] || export y=1; : $(sh -c ': >a$y')",
        ": $(print $x | tee new)",
        "f() { touch a$(/bin/echo $x) }; : $(f)",
        "f() { [[ $x = 1 ]] && : >new }; : $(f)",
        "f() { print $x }; : $(y=$(f); touch a$y)",
    ] {
        scratch.explain(&["--allow-run", &format!("date | read x; {doubtful}")]);
        assert_eq!(snapshot(scratch.0.path()), before, "{doubtful}");
    }
}

#[test]
fn a_real_run_leaves_no_temporary_file() {
    let scratch = Scratch::new();
    let before: Vec<_> = snapshot(scratch.0.path()).into_keys().collect();
    let line = "cat =(:) <<<a; cat =(:) | cat; (cat =(:)); : $(cat =(:)); cat =(:) & wait; (: =(:) ${x!})";
    scratch.zstep().args(["run", "-fc", line]).output().unwrap();
    assert_eq!(snapshot(scratch.0.path()).into_keys().collect::<Vec<_>>(), before);
}
