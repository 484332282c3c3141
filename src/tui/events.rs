//! Everything that can wake the interface, gathered by threads into one queue.

use std::{
    io,
    sync::{
        Arc,
        mpsc::{self, Receiver, SyncSender},
    },
    thread::Builder,
};

use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM},
    iterator::Signals,
};

use super::colouring::Syntax;
use crate::{import::Snapshot, session::News};

/// Short, so that a program that floods the terminal is slowed down and Ctrl-C does not queue behind it.
const QUEUE_LENGTH: usize = 8;

/// Parsing recurses as deep as a function nests.
const PARSER_STACK: usize = 64 << 20;

pub type Input = crossterm::event::Event;
pub type Sender = SyncSender<Event>;

pub enum Event {
    Input(Input),
    InputFailed(io::Error),
    /// `generation` counts the shell processes, of which only the latest is listened to.
    Shell {
        generation: usize,
        news: News,
    },
    Syntax(Box<Syntax>),
    Notice(String),
    Signal(i32),
}

pub fn channel() -> (Sender, Receiver<Event>) {
    mpsc::sync_channel(QUEUE_LENGTH)
}

pub fn watch_signals(sender: Sender) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    let watch = move || signals.forever().all(|signal| sender.send(Event::Signal(signal)).is_ok());
    Builder::new().spawn(watch).map(drop)
}

pub fn watch_input(sender: Sender) -> io::Result<()> {
    let read = || crossterm::event::read().map_or_else(Event::InputFailed, Event::Input);
    Builder::new().spawn(move || while sender.send(read()).is_ok() {}).map(drop)
}

/// Compiling the syntax's regular expressions would delay the first frame, so the line starts out plain.
pub fn load_syntax(sender: Sender) -> io::Result<()> {
    let load = move || Syntax::load().is_some_and(|syntax| sender.send(Event::Syntax(syntax.into())).is_ok());
    Builder::new().spawn(load).map(drop)
}

/// Parsing thousands of functions would delay it too.
pub fn check_import(snapshot: Arc<Snapshot>, sender: Sender) -> io::Result<()> {
    let check =
        move || snapshot.remarks().into_iter().all(|remark| sender.send(Event::Notice(remark)).is_ok());
    Builder::new().stack_size(PARSER_STACK).spawn(check).map(drop)
}
