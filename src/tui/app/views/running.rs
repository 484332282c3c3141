//! A line or a script that really runs, and has the keys.

use crossterm::event::{KeyCode, MouseEventKind};
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::Line,
};

use super::{Id, Text, View};
use crate::{
    session::Request,
    tui::{
        app::{App, actions::QUIT, layout::Pane},
        events::Input,
        forward,
        keys::{Action, ctrl, key, shift},
        panes::bars,
        scroll::Motion,
    },
};

pub static VIEW: View = View {
    place: "While a line runs",
    actions: &[&FULL_SCREEN, &PAUSE, &PAGE_UP, &PAGE_DOWN],
    text: Text::Own(type_in),
    draw,
    scroll: |app, motion| app.emulator.scroll(motion),
    ..View::PLAIN
};

pub static FULL_SCREEN: Action =
    Action::new("full-screen", &[ctrl(']')], "Fill the screen with the output, or stop doing so", |app| {
        app.emulator.is_zoomed ^= true
    })
    .hinted(|app| if app.is_zoomed() { "shrink" } else { "full screen" });

static PAUSE: Action =
    Action::new("script-pause", &[key(KeyCode::F(9))], "Stop a script before its next command", |app| {
        app.shell.send(Request::Pause);
        app.notice = Some("The script will stop before its next command.".into());
    })
    .later(&[ctrl('^')])
    .only_if(|app| app.script().is_some())
    .hinted(|_| "pause");

static PAGE_UP: Action =
    Action::new("running-page-up", &[shift(KeyCode::PageUp)], "Scroll up a page", |app| {
        app.emulator.scroll(Motion::PageUp)
    });

static PAGE_DOWN: Action =
    Action::new("running-page-down", &[shift(KeyCode::PageDown)], "Scroll down a page", |app| {
        app.emulator.scroll(Motion::PageDown)
    });

fn type_in(app: &mut App, input: &Input) {
    match input {
        Input::Key(key) => send(app, forward::key(*key, app.emulator.screen())),
        Input::Paste(text) => send(app, forward::paste(text, app.emulator.screen())),
        _ => {}
    }
}

fn send(app: &mut App, bytes: Vec<u8>) {
    app.emulator.scroll(Motion::Bottom);
    app.shell.type_in(bytes);
}

/// The program gets the first press, since Ctrl-Q also restarts output that Ctrl-S stopped.
pub fn holds_back_quit(app: &mut App) -> bool {
    let is_first = app.is_in(Id::Running) && app.last_action != Some(&QUIT);
    if is_first {
        app.notice = Some(format!("The line is still running. {} again quits.", QUIT.key()));
        send(app, QUIT.easiest_key(true).map(|key| key.bytes()).unwrap_or_default());
    }
    is_first
}

/// As in other terminals, the wheel is the arrow keys to a full-screen program that ignores the mouse.
pub fn takes_mouse(app: &mut App, kind: MouseEventKind, at: Position) -> bool {
    let (area, screen) = (pane(app, app.layout.area_of(Id::Running)).content, app.emulator.screen());
    if !area.contains(at) {
        return false;
    }
    let arrow = match kind {
        MouseEventKind::ScrollUp => Some(KeyCode::Up),
        MouseEventKind::ScrollDown => Some(KeyCode::Down),
        _ => None,
    };
    let as_arrow = || arrow.filter(|_| screen.alternate_screen()).map(|key| forward::key(key.into(), screen));
    let bytes = forward::mouse(kind, Position::new(at.x - area.x, at.y - area.y), screen).or_else(as_arrow);
    bytes.map(|bytes| send(app, bytes)).is_some()
}

fn pane(app: &App, area: Rect) -> Pane {
    if app.is_zoomed() { Pane { rule: Rect::ZERO, content: area } } else { Pane::of(area) }
}

pub fn title(app: &App) -> Line<'static> {
    let is_running = app.is_in(Id::Running);
    app.emulator.title(is_running, is_running || app.is_in(Id::History), &app.theme)
}

pub(super) fn draw(app: &App, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let pane = pane(app, area);
    bars::rule(title(app), &app.theme, pane.rule, buffer);
    app.emulator.draw(pane.content, buffer)
}
