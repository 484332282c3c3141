//! What the line will do to files.

use std::collections::HashSet;

use ratatui::text::Span;

use super::{Id, Kind, View};
use crate::{
    explain::{effects, review, view::figure},
    tui::{
        app::{App, layout::inset},
        inspect::views,
        keys::{Action, letter, when},
        panes::detail::paragraphs,
        scroll::Scroll,
        text::{Lines, wrap},
    },
};

const ROWS: usize = 500;

pub static VIEW: View = View {
    name: "Effects",
    kind: Kind::Result,
    opener: Some(&OPEN),
    list: Some(|app| when(app.views.effects.scroll.overflows(), "scroll")),
    badge,
    settle: |app| app.views.effects.scroll.follow(app.preview.ticket()),
    rows_beside: |app| of(app).filter(|it| !it.list.is_empty()).map_or(0, |it| it.list.len() + 3),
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

/// For a loop or a function that works on several files, where the steps show one and hide the rest.
pub fn tell_most(app: &App) -> bool {
    let Some(trace) = app.preview.previewed() else { return false };
    let by_programs = trace.review.effects.list.iter().filter(|effect| effect.program.is_some());
    let calls: HashSet<_> = by_programs.map(|effect| effect.moment.key).collect();
    let places: HashSet<_> = trace.held.iter().map(|held| &held.range).collect();
    calls.len() > places.len()
}

fn of(app: &App) -> Option<&crate::trace::effects::Effects> {
    app.preview.previewed().map(|trace| &trace.review.effects)
}

fn badge(app: &App) -> Vec<Span<'static>> {
    let Some(effects) = of(app) else { return Vec::new() };
    let count = Some(effects.happening().count()).filter(|&count| count > 0);
    let more = if effects.is_cut { "+" } else { "" };
    let count = count.map(|count| Span::styled(format!("{count}{more}"), app.theme.value));
    let loss = effects.losses().next().map(|_| Span::styled("!", app.theme.error));
    let snag = effects.snags().next().map(|_| Span::styled("✗", app.theme.unknown));
    count.into_iter().chain(loss.or(snag)).collect()
}

fn lines(app: &App, width: usize) -> Lines {
    let (Some(trace), theme) = (app.preview.previewed(), &app.theme) else { return app.without_trace(width) };
    let all = &trace.review.effects;
    let table = match all.list.is_empty() {
        true if all.unread.is_empty() && trace.error.is_none() => {
            wrap("No effect on files was found.", theme.muted, width)
        }
        true => Lines::new(),
        false => {
            let summary = figure::clip(effects::summary(all), width);
            views::lines([vec![summary], effects::table(all, width, ROWS)].concat(), theme)
        }
    };
    let others = review::other_stakes(trace).iter().flat_map(|it| wrap(it, theme.unknown, width)).collect();
    let caveats = effects::caveats(all).iter().flat_map(|it| wrap(it, theme.muted, width)).collect();
    paragraphs([table, others, caveats])
}
