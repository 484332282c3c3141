//! The debugger's screen. It reads traces and never evaluates.
//!
//! One loop takes [`events`], updates the [`app`] and draws it. What can stand under the line is a file
//! in [`app::views`], with its own actions; [`panes`] has the parts that they share; and a way to look at one
//! kind of step is a file in [`inspect`].

mod app;
mod clipboard;
mod colouring;
mod editor;
mod events;
mod field;
mod forward;
mod inspect;
mod keys;
mod panes;
mod preview;
mod scroll;
mod shell;
mod terminal;
mod text;
mod theme;

use std::{
    io,
    sync::mpsc::Receiver,
    time::{Duration, Instant},
};

#[cfg(any(test, fuzzing))]
pub use self::colouring::Syntax;
use self::{
    app::{App, Exit, LastLine},
    events::Event,
    terminal::Screen,
};
pub use self::{
    keys::{Key, KeyTable},
    theme::Theme,
};
use crate::{
    learn::{Course, Progress},
    session::{Launch, setup::Setup},
};

/// Events that are already waiting are taken for this long before the next frame.
const BATCH: Duration = Duration::from_millis(8);

/// With a `script`, the debugger steps through that and has no line.
pub fn run(
    line: &str,
    script: Option<Launch>,
    setup: Vec<Setup>,
    theme: Theme,
    is_live: bool,
) -> io::Result<LastLine> {
    open(line, script, setup, theme, |app| {
        app.come_from_outside();
        app.start_live(is_live);
    })
}

pub fn learn(course: Course, progress: Progress, setup: Vec<Setup>, theme: Theme) -> io::Result<()> {
    open("", None, setup, theme, |app| app.begin_lessons(course, progress)).map(drop)
}

fn open(
    line: &str,
    script: Option<Launch>,
    setup: Vec<Setup>,
    theme: Theme,
    prepare: impl FnOnce(&mut App),
) -> io::Result<LastLine> {
    let (sender, events) = events::channel();
    events::watch_signals(sender.clone())?;
    let mut screen = Screen::enter()?;
    events::watch_input(sender.clone())?;
    events::load_syntax(sender.clone())?;
    let mut app = App::new(line, theme, screen.area()?, shell::Shell::new(setup, script, sender))?;
    prepare(&mut app);
    let exit = turn_until_exit(&mut app, &mut screen, &events);
    // Without a receiver the readers discard the shell's last output instead of stalling it.
    drop((screen, events));
    app.close();
    match exit? {
        Exit::Quit => Ok(app.last_line()),
        Exit::Signal(signal) => {
            signal_hook::low_level::emulate_default_handler(signal).map(|()| app.last_line())
        }
        Exit::Failed(error) => Err(error),
    }
}

fn turn_until_exit(app: &mut App, screen: &mut Screen, events: &Receiver<Event>) -> io::Result<Exit> {
    loop {
        // Only the frame's own size is safe to lay out for: the terminal may be resized at any moment.
        screen.draw(|frame| {
            app.settle(frame.area());
            app.draw(frame);
        })?;
        let first = events.recv_timeout(app.patience()).ok();
        let until = Instant::now() + BATCH;
        let waiting = std::iter::from_fn(|| (Instant::now() < until).then(|| events.try_recv().ok())?);
        for event in first.into_iter().chain(waiting) {
            app.update(event);
            if let Some(exit) = app.exit.take() {
                return Ok(exit);
            }
            app.clipboard.take().iter().try_for_each(|text| screen.copy(text))?;
            if std::mem::take(&mut app.wants_repaint) {
                screen.clear()?;
            }
        }
    }
}
