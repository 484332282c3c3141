//! The modes and the size of the output pane's terminal, as commands see them.

use crate::terminal::*;

const SHOW_MODES: &str = r"print modes:${(j:,:)${(M)$(stty -a):#(-|)(icanon|echo)}}";

#[test]
fn read_puts_the_modes_back() {
    for (flags, keys) in [("-q", "y"), ("-k2", "ab"), ("-sk", "a"), ("-s", "a\r"), ("-d:", "a:")] {
        let mut terminal = Terminal::open(&[]);
        terminal.start(&format!("p=ASK; read {flags} x\\?$p$p; {SHOW_MODES}")).expect("\nASKASK");
        terminal.press(keys).expect("modes:icanon,echo");
    }
}

#[test]
fn columns_follows_the_pane() {
    let mut terminal = Terminal::sized(80, 24, &[]);
    terminal.run("before=$COLUMNS").resize(100, 24);
    terminal.run("print grew:$(( COLUMNS - before )):").expect("\ngrew:20:");
    terminal.run("stty cols 51; print now:$COLUMNS:").expect("\nnow:51:");
}

#[test]
fn a_broken_pipe_does_not_end_the_shell_but_ends_its_forks() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("trap - PIPE; kill -PIPE $$");
    terminal.run("while :; do print y; done | true; print ended:$pipestatus[1]").expect("\nended:141");
}
