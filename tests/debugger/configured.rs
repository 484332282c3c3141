//! The debugger under a configuration file, and with scripts from other systems.

use crate::terminal::{ENTER, Terminal};

fn configured(text: &str, arguments: &[&str]) -> Terminal {
    Terminal::among(100, 30, &[("c.toml", text)], |command| {
        command.env("ZSTEP_CONFIG", "c.toml").args(arguments)
    })
}

#[test]
fn the_footer_the_help_and_the_question_follow_the_keys() {
    let mut terminal =
        configured("[keys]\nquit = 'Ctrl-G'\nhelp = 'Ctrl-T'\nrun = 'y'", &["print $((6 * 7))x"]);
    terminal.expect("^T help   ^G quit").expect("42x");
    terminal.press(ENTER).expect("y run it").press("y").expect("↓ examples");
    terminal.press("\x11\x14quit").expect("Ctrl-G");
    assert!(!terminal.text().contains("Ctrl-Q"));
    assert!(terminal.press("\x07").finish().success());
}

#[test]
fn the_keymap_and_widgets_reach_the_line() {
    let text =
        "keymap = 'vi'\n[widgets]\n'Ctrl-X e' = 'vi-cmd-mode'\n[widgets.vicmd]\nH = 'vi-beginning-of-line'";
    let mut terminal = configured(text, &["xprint a"]);
    terminal.expect("0 xprint").press("\x18eHx").expect("0 print");
    assert!(!terminal.text().contains("setup"));
}

#[test]
fn limits_reach_the_shell_process() {
    configured("[limits]\nwords = 1000", &[": {1..1001}"]).expect("more than 1000 words");
}

#[test]
fn a_script_with_crlf_gets_a_hint() {
    for arguments in [&["debug", "s.zsh"][..], &["--source", "s.zsh", "print a"]] {
        let mut terminal =
            Terminal::among(100, 30, &[("s.zsh", "print a\r\n")], |command| command.args(arguments));
        terminal.expect("0 print").expect("s.zsh has CRLF line ends");
    }
}
