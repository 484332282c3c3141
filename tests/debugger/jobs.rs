//! Ctrl-Z, Ctrl-C and background jobs in the output pane.

use crate::terminal::*;

const CTRL_Z: &str = "\x1a";
const CTRL_D: &str = "\x04";

#[test]
fn the_rest_of_a_suspended_loop_waits_for_fg() {
    let mut terminal = Terminal::open(&[]);
    terminal.start("for n in 1 2; { sed 's/^/got /;/end/q'; : >pass$n }").expect("Output  running");
    terminal.press("one\r").expect("got one").press(CTRL_Z).expect("suspended").expect("↓ examples");
    assert!(!terminal.file("pass1").exists());
    terminal.start("fg").expect("continued").press("end 1\r").expect("got end 1");
    terminal.press("end 2\r").expect("✓ status 0");
    assert!(terminal.file("pass1").exists() && terminal.file("pass2").exists());
}

#[test]
fn a_job_can_be_stopped_and_resumed() {
    let mut terminal = Terminal::open(&[]);
    terminal.start("tr a-z A-Z").expect("Output  running").press("one\r").expect("ONE");
    terminal.press(CTRL_Z).expect("suspended").expect("↓ examples");
    terminal.start("fg").expect("continued").press("two\r").expect("TWO").press(CTRL_D).expect("✓ status 0");
}

#[test]
fn a_suspended_job_is_not_held_up_by_its_process_substitution() {
    let mut terminal = Terminal::open(&[]);
    terminal.start("sed -u 's/^/got /' | tee >(cat >copy)").expect("Output  running");
    terminal.press("one\r").expect("got one").press(CTRL_Z).expect("suspended").expect("↓ examples");
    terminal.start("fg").expect("continued").press(CTRL_D).expect("✓ status 0");
}

#[test]
fn a_program_in_the_last_stage_is_suspended_with_its_pipeline() {
    let mut terminal = Terminal::open(&[]);
    terminal.start("cat | { sed 's/^/got /'; : >ended }").expect("Output  running");
    terminal.press("one\r").expect("got one").press(CTRL_Z).expect("suspended").expect("↓ examples");
    assert!(!terminal.file("ended").exists());
    terminal.start("fg").expect("continued").press("two\r").expect("got two");
    terminal.press(CTRL_D).expect("✓ status 0");
    assert!(terminal.file("ended").exists());
}

#[test]
fn builtins_in_the_last_stage_are_suspended_between_commands() {
    let mut terminal = Terminal::open(&[]);
    terminal
        .start("print GO | { read x; print $x$x; until [[ -e stop ]] { : }; : >ended }")
        .expect("\nGOGO\n");
    terminal.press(CTRL_Z).expect("suspended").expect("↓ examples").run(": >stop");
    assert!(!terminal.file("ended").exists());
    terminal.run("fg; ls -d ended | tr a-z A-Z").expect("\nENDED\n");
}

#[test]
fn ctrl_c_ends_builtins_in_the_last_stage_after_the_other_stages_have_ended() {
    let mut terminal = Terminal::open(&[]);
    terminal.start("print GO | { x=$(cat); print $x$x; while :; do :; done }; : >after").expect("\nGOGO\n");
    terminal.press(CTRL_C).expect("✗ status 130");
    assert!(!terminal.file("after").exists());
}

#[test]
fn the_last_stage_does_not_go_on_with_input_that_ctrl_c_cut_short() {
    for reads in ["read x", "x=$(cat)", "cat"] {
        let mut terminal = Terminal::open(&[]);
        terminal.start(&format!("sleep 600 | {{ print GO; {reads}; : >went-on }}")).expect("\nGO\n");
        terminal.press(CTRL_C).expect("✗ status 130");
        assert!(!terminal.file("went-on").exists(), "{reads}");
    }
}

#[test]
fn the_last_stage_can_read_the_terminal() {
    let mut terminal = Terminal::open(&[]);
    terminal.start("yes | { read a </dev/tty; b=$(head -1 </dev/tty); print ${(U)a}+${(U)b} }");
    terminal.expect("Output  running").press("one\rtwo\r").expect("ONE+TWO");
}

#[test]
fn a_background_job_is_announced_while_the_shell_is_idle() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("until [[ -e stop ]] { sleep 0.1 } &");
    std::fs::write(terminal.file("stop"), "").unwrap();
    terminal.expect("+ done");
}

#[test]
fn ctrl_c_does_not_lose_the_report_of_time() {
    let mut terminal = Terminal::open(&[]);
    terminal.start("TIMEFMT=timed:%J; time tr a-z A-Z").expect("Output  running");
    terminal.press("one\r").expect("ONE").press(CTRL_C).expect("timed:tr a-z A-Z");
}

#[test]
fn a_subshell_can_list_but_not_signal_the_jobs_of_its_parent() {
    let mut terminal = Terminal::open(&[]);
    terminal.run("sleep 30 &");
    terminal.run("print count:$(( $(jobs | wc -l) )):").expect("\ncount:1:");
    terminal.run("(kill -9 %sleep); kill %sleep; wait $!; print ended:$?").expect("ended:143");
}
