//! What the line will print, and its status. Under an empty line: what earlier lines really printed.

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::Span,
};

use super::{Id, Kind, View};
use crate::tui::{
    app::{App, layout::inset},
    keys::{Action, letter, when},
    scroll::{Motion, Scroll},
    text::{Lines, wrap},
};

pub static VIEW: View = View {
    name: "Output",
    kind: Kind::Result,
    opener: Some(&OPEN),
    list: Some(|app| when(app.editor.is_empty() || app.views.output.scroll.overflows(), "scroll")),
    badge,
    draw,
    scroll,
    ..View::PLAIN
};

static OPEN: Action =
    Action::new("line-output", &[], "Show what the line will print, and its status", |app| {
        app.pick(Id::Output)
    })
    .later(&[letter('4')])
    .only_if(App::shows_preview);

#[derive(Default)]
pub struct Output {
    scroll: Scroll,
}

pub fn tells_most(_: &App) -> bool {
    false
}

fn badge(app: &App) -> Vec<Span<'static>> {
    Vec::from_iter(app.emulator.verdict(&app.theme).filter(|_| app.editor.is_empty()))
}

fn scroll(app: &mut App, motion: Motion) {
    match app.editor.is_empty() {
        true => app.emulator.scroll(motion),
        false => app.views.output.scroll.go(motion),
    }
}

fn lines(app: &App, width: usize) -> Lines {
    match &app.live.result {
        Some(result) => result.lines(&app.theme, width, usize::MAX),
        None if app.trace().is_none() => app.without_trace(width),
        None => wrap("Live mode shows what the line prints.", app.theme.muted, width),
    }
}

fn draw(app: &App, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    if app.editor.is_empty() && app.emulator.is_used {
        return app.emulator.draw(area, buffer);
    }
    let area = inset(area);
    app.views.output.scroll.draw(&lines(app, area.width.into()), area, buffer, app.theme.muted);
    None
}
