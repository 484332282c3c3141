//! A line through the real preport::Length, review, in its fork, and its trace through every report.

use std::{cell::RefCell, io, panic};

use bstr::ByteSlice;

use crate::{
    budgets,
    exec::{PreviewSettings, Shell},
    explain::{display, json, markdown, report::Length, review, text},
    os::{coverage, gate, mailbox::Mailbox, process, users},
    trace::{Budget, Trace},
};

const SETUP: &[u8] =
    br"s=Hello,world.tar.gz e= x='1 + 2' a=(b 10 '' a/x.c); typeset -A h=(k v K2 'b a'); integer i=3
alias ll='ls -l'; alias -g G='| grep'; f() { print -r -- $@ }; setopt extendedglob interactivecomments";

thread_local! {
    static SHELL: RefCell<Shell> = RefCell::new(start());
    /// The message of a panic in any fork, whose own standard error leads nowhere.
    static PANIC: io::Result<Mailbox> = Mailbox::new();
}

pub fn preview(line: &[u8]) {
    let settings = PreviewSettings { budget: Budget::SCREEN, run_substitutions: false };
    let trace = SHELL.with_borrow_mut(|shell| shell.preview(line, settings)).map(|preview| preview.finish());
    PANIC.with(|mailbox| {
        let message = mailbox.as_ref().map(|mailbox| mailbox.message().as_bstr());
        assert!(message.is_ok_and(|message| message.is_empty()), "in the preview: {message:?}");
    });
    assert!(trace.is_ok_and(|trace| report(&trace).is_ok()), "no report");
}

fn start() -> Shell {
    assert_ne!(users::effective_user(), 0, "a defect in the preview could do harm as root; use fuzz/run");
    assert!(coverage::share_with_forks().is_ok(), "cannot count the coverage of forks");
    gate::close();
    // A fuzzer writes many endless loops, and learns nothing from waiting for them.
    budgets::preview::TIME.set(200);
    forward_panics();
    let mut shell = Shell::interactive();
    assert!(shell.run_setup(SETUP).is_ok());
    shell
}

fn forward_panics() {
    PANIC.with(|_| {});
    let (fuzzer, own_hook) = (process::own_id(), panic::take_hook());
    panic::set_hook(Box::new(move |panic| {
        if process::own_id() == fuzzer {
            return own_hook(panic);
        }
        PANIC
            .with(|mailbox| mailbox.as_ref().is_ok_and(|mailbox| mailbox.post(panic.to_string().as_bytes())));
    }));
}

fn report(trace: &Trace) -> io::Result<()> {
    let died = trace.error.as_ref().is_some_and(|error| error.message.contains_str("its process died"));
    assert!(!died, "the preview's process died");
    let (mut shown, mut data) = (review::stakes(trace).concat().into_bytes(), Vec::new());
    for length in [Length::Short, Length::Verbose] {
        text::write(trace, length, false, &mut shown)?;
        markdown::write(trace, length, &mut shown)?;
    }
    let unseen = shown.chars().find(|&character| character != '\n' && display::is_unseen(character));
    assert_eq!(unseen, None, "a report holds a character that is not text");
    json::write(trace, &mut data)
}
