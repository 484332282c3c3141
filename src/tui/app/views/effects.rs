//! What the line will do to files.

use ratatui::text::Span;

use super::{Id, Kind, View};
use crate::{
    explain::review,
    tui::{
        app::{App, layout::inset},
        keys::{Action, letter, when},
        scroll::Scroll,
        text::{Lines, wrap},
    },
};

pub static VIEW: View = View {
    name: "Effects",
    kind: Kind::Result,
    opener: Some(&OPEN),
    list: Some(|app| when(app.views.effects.scroll.overflows(), "scroll")),
    badge,
    draw: |app, area, buffer| {
        let area = inset(area);
        app.views.effects.scroll.draw(&lines(app, area.width.into()), area, buffer, app.theme.muted);
        None
    },
    scroll: |app, motion| app.views.effects.scroll.go(motion),
    ..View::PLAIN
};

static OPEN: Action = Action::new("effects", &[], "Show the effects on files", |app| app.pick(Id::Effects))
    .later(&[letter('3')])
    .only_if(App::shows_preview);

#[derive(Default)]
pub struct Effects {
    scroll: Scroll,
}

pub fn tell_most(_: &App) -> bool {
    false
}

fn badge(_: &App) -> Vec<Span<'static>> {
    Vec::new()
}

fn lines(app: &App, width: usize) -> Lines {
    let Some(trace) = app.trace() else { return app.without_trace(width) };
    review::stakes(trace).iter().flat_map(|it| wrap(it, app.theme.base, width)).collect()
}
