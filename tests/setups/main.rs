//! Startup files that load real plugins leave the same state and messages in `zstep run -i` as in zsh.
//! The plugins are Debian's, read in place. A setup is skipped where zsh 5.9 or one of its files is missing.

#![cfg(test)]

#[path = "../shell/home.rs"]
#[expect(dead_code, reason = "the tests of the widget use the rest")]
mod home;

use std::{fs, path::Path};

use home::{Home, ZSTEP};

/// zsh-syntax-highlighting puts the time and a random number in the names of its widgets.
const REPORT: &str = "{ source ~/report } >~/../raw 2>&1
sed -E 's/orig-s[0-9.]+-r[0-9]+/orig/g' ~/../raw; exit\n";

/// What two starts in a row print. The second finds the caches of the first.
fn starts(home: &Home, shell: &[&str], zshrc: &str) -> [String; 2] {
    let inner = home.path.join("home");
    let _ = fs::remove_dir_all(&inner);
    fs::create_dir(&inner).unwrap();
    // Without a width, the theme adam2 never ends.
    home.write("home/.zshenv", "unsetopt global_rcs prompt_sp prompt_cr; PS1= PS2= COLUMNS=80; ulimit -t 60");
    home.write("home/.zshrc", zshrc);
    home.write("home/report", include_str!("report.zsh"));
    home.write("input", REPORT);
    [(); 2].map(|()| {
        let mut command = home.command(shell[0]);
        command.args(&shell[1..]).env("HOME", &inner).current_dir(&inner);
        let output =
            detached(&mut command).stdin(fs::File::open(home.path.join("input")).unwrap()).output().unwrap();
        [output.stderr, output.stdout].map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).concat()
    })
}

/// Without a terminal, from which an interactive shell would read instead.
#[expect(unsafe_code, reason = "the standard library cannot start a session")]
fn detached(command: &mut std::process::Command) -> &mut std::process::Command {
    use std::os::unix::process::CommandExt;
    // SAFETY: setsid is async-signal-safe and does not allocate.
    unsafe { command.pre_exec(|| Ok(nix::unistd::setsid().map(drop)?)) }
}

/// `sign` is something that the report must hold, so that two shells failing alike do not pass.
fn compare(zshrc: &str, sign: &str) {
    let Some(home) = Home::with_zsh() else { return };
    let mut paths = zshrc.split([' ', '\n', '(']).filter(|word| word.starts_with("/usr/"));
    if let Some(missing) = paths.find(|path| !Path::new(path).exists()) {
        return eprintln!("skipped: {missing} is not installed");
    }
    let expected = starts(&home, &["zsh", "-i"], zshrc);
    for (actual, expected) in starts(&home, &[ZSTEP, "run", "-i"], zshrc).iter().zip(&expected) {
        assert!(expected.contains(sign) && expected.contains("== end"), "zsh itself gave:\n{expected}");
        let difference = similar::TextDiff::from_lines(expected, actual);
        assert!(actual == expected, "- zsh, + zstep:\n{}", difference.unified_diff());
    }
}

#[test]
fn compinit_and_bashcompinit() {
    compare(include_str!("startup/completion.zsh"), "mytool _files");
}

#[test]
fn promptinit_vcs_info_and_hooks() {
    compare(include_str!("startup/prompts.zsh"), "zle -N zle-line-init azhw:zle-line-init");
}

#[test]
fn autosuggestions_and_syntax_highlighting() {
    compare(include_str!("startup/highlighting.zsh"), "_zsh_autosuggest_bound_1_self-insert ()");
}

#[test]
fn powerlevel9k() {
    compare(include_str!("startup/powerlevel9k.zsh"), "powerlevel9k_prepare_prompts");
}

#[test]
fn antigen() {
    compare(include_str!("startup/antigen.zsh"), "alias greet=");
}

#[test]
fn zplug() {
    compare(include_str!("startup/zplug.zsh"), "alias greet=");
}

#[test]
fn fzf_zoxide_and_direnv() {
    compare(include_str!("startup/tools.zsh"), "zle -N fzf-history-widget");
}

#[test]
fn zcompile_writes_what_zsh_reads() {
    let Some(home) = Home::with_zsh() else { return };
    let output = home.command(ZSTEP).args(["run", "-fc", include_str!("zcompile.zsh")]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "aliased\nplain\na'b\nfunction\nlib lib.zwc\n1\n");
    assert!(String::from_utf8_lossy(&output.stderr).ends_with("zcompile:12: can't open file: missing\n"));
}
