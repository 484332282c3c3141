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

#[test]
fn ctrl_c_does_not_lose_the_report_of_time() {
    let mut terminal = Terminal::open(&[]);
    terminal.start("TIMEFMT=timed:%J; time tr a-z A-Z").expect("Output  running");
    terminal.press("one\r").expect("ONE").press(CTRL_C).expect("timed:tr a-z A-Z");
}

#[test]
fn a_subshell_cannot_signal_the_jobs_of_its_parent() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("sleep 30 &");
    terminal.run("(kill -9 %sleep); kill %sleep; wait $!; print ended:$?").expect("ended:143");
}
