//! Sorting follows the locale's collation, which can change while the shell runs.

use std::process::Command;

const SCRIPT: &str = "a=(b A é a B e10 e9 Z _c); touch $a
    show() { print ${(o)a} / ${(On)a} / ${(oi)a} / * / *(n) / ${(U)a[3]}; [[ a < B ]]; print $? }
    show; LC_COLLATE=en_US.UTF-8; show; LC_ALL=C; show; LC_ALL=en_US.UTF-8; show; unset LC_ALL LC_COLLATE; show";

#[test]
fn collation_is_the_same_as_in_zsh() {
    let locales = tempfile::tempdir().unwrap();
    let mut localedef = Command::new("localedef");
    localedef.args(["-i", "en_US", "-f", "UTF-8"]).arg(locales.path().join("en_US.UTF-8"));
    if crate::shell::Shell::zsh().is_none() || !localedef.output().is_ok_and(|output| output.status.success())
    {
        return eprintln!("skipped: zsh 5.9 or the sources of the locales are not installed");
    }
    let [expected, actual] = [&["zsh"][..], &[env!("CARGO_BIN_EXE_zstep"), "run"]].map(|shell| {
        let scratch = tempfile::tempdir().unwrap();
        let mut command = Command::new(shell[0]);
        command.args(&shell[1..]).args(["-fc", SCRIPT]).current_dir(scratch.path()).env_clear();
        command.envs([("PATH", "/usr/bin:/bin"), ("LANG", "C.UTF-8")]);
        command.env("LOCPATH", format!("{}:/usr/lib/locale", locales.path().display()));
        String::from_utf8_lossy(&command.output().unwrap().stdout).into_owned()
    });
    assert!(expected.contains("A B Z") && expected.contains("a A b B"), "zsh itself gave {expected}");
    assert_eq!(actual, expected);
}
