//! Every argument of every command, what they rest on, and the hints in full.

use ratatui::text::{Line, Span};

use super::{Id, Kind, View};
use crate::{
    trace::certainty::Certainty,
    tui::{
        app::{App, layout::inset},
        keys::{Action, letter, when},
        panes::{arguments, detail::paragraphs},
        scroll::Scroll,
        text::Lines,
    },
};

pub static VIEW: View = View {
    name: "Args",
    kind: Kind::Result,
    opener: Some(&OPEN),
    list: Some(|app| when(app.views.arguments.scroll.overflows(), "scroll")),
    badge,
    enter: |app| app.views.arguments = Arguments::default(),
    draw: |app, area, buffer| {
        let area = inset(area);
        app.views.arguments.scroll.draw(&lines(app, area.width.into()), area, buffer, app.theme.muted);
        None
    },
    scroll: |app, motion| app.views.arguments.scroll.go(motion),
    ..View::PLAIN
};

static OPEN: Action =
    Action::new("all-arguments", &[], "Show all the arguments, and what they rest on", |app| {
        app.pick(Id::Arguments)
    })
    .later(&[letter('2')])
    .only_if(App::shows_preview);

#[derive(Default)]
pub struct Arguments {
    scroll: Scroll,
}

/// Doubt about an argument is in sight from every view.
fn badge(app: &App) -> Vec<Span<'static>> {
    let has_doubt =
        app.trace().is_some_and(|trace| trace.commands.iter().any(|it| it.certainty != Certainty::Known));
    Vec::from_iter(has_doubt.then(|| Span::styled("?", app.theme.unknown)))
}

fn lines(app: &App, width: usize) -> Lines {
    let (Some(trace), theme) = (app.trace(), &app.theme) else { return app.without_trace(width) };
    let summary =
        Some(arguments::summary(trace)).filter(|it| !it.is_empty()).map(|it| Line::styled(it, theme.muted));
    let list = summary.into_iter().chain(arguments::full(trace, theme, width)).collect();
    paragraphs([list, app.preview.hints.full(theme, width)])
}
