//! What the line will print, and its status. Under an empty line: what earlier lines really printed.

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::Span,
};

use super::{Id, Kind, View};
use crate::{
    explain::{output, report},
    trace::{
        Command, Trace,
        effects::{self, Print},
        execute::Hold,
    },
    tui::{
        app::{App, layout::inset},
        inspect::views,
        keys::{Action, letter, when},
        panes::detail::paragraphs,
        scroll::{Motion, Scroll},
        text::{Lines, wrap},
    },
};

const ROWS: usize = 1_000;
/// With fewer, the steps have room for all of a loop.
const LEAST_PASSES: usize = 3;

pub static VIEW: View = View {
    name: "Output",
    kind: Kind::Result,
    opener: Some(&OPEN),
    list: Some(|app| when(app.editor.is_empty() || app.views.output.scroll.overflows(), "scroll")),
    badge,
    rows_beside: |app| match app.trace().is_some_and(report::prints_news) && app.live.result.is_none() {
        true => of(app).map_or(0, line_count) + 2,
        false => 0,
    },
    settle: |app| app.views.output.scroll.follow(app.preview.ticket()),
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

/// A complaint is easy to miss among the steps, and so is what a loop prints.
/// That a command is missing is told under every view.
pub fn tells_most(app: &App) -> bool {
    let lacks_command =
        |trace: &Trace| trace.held.iter().any(|held| matches!(held.what, Hold::Missing { .. }));
    let repeats = |trace: &Trace| {
        let passes = |last: &Command| trace.commands.iter().filter(|it| it.range == last.range).count();
        trace.commands.last().is_some_and(|last| passes(last) >= LEAST_PASSES)
    };
    let prints = of(app).is_some_and(|output| output.has(Print::Stdout));
    has_errors(app) && !app.trace().is_some_and(lacks_command) || prints && app.trace().is_some_and(repeats)
}

/// Of what is known.
fn line_count(output: &effects::Output) -> usize {
    let known = || output.pieces.iter().filter(|piece| piece.kind != Print::Unknown);
    let is_unended = known().next_back().is_some_and(|last| !last.bytes.ends_with(b"\n"));
    known().map(|piece| memchr::memchr_iter(b'\n', &piece.bytes).count()).sum::<usize>()
        + usize::from(is_unended)
}

fn has_errors(app: &App) -> bool {
    of(app).is_some_and(|output| output.has(Print::Stderr))
}

fn of(app: &App) -> Option<&effects::Output> {
    app.trace().filter(|_| app.live.result.is_none()).map(|trace| &trace.review.output)
}

fn badge(app: &App) -> Vec<Span<'static>> {
    let theme = &app.theme;
    if app.editor.is_empty() {
        return Vec::from_iter(app.emulator.verdict(theme));
    }
    let Some(output) = of(app) else { return Vec::new() };
    let more = if output.is_cut || output.has(Print::Unknown) { "+" } else { "" };
    let count = Some(line_count(output)).filter(|&count| count > 0);
    match has_errors(app) {
        true => vec![Span::styled("✗", theme.error)],
        false => Vec::from_iter(count.map(|count| Span::styled(format!("{count}{more}"), theme.value))),
    }
}

fn scroll(app: &mut App, motion: Motion) {
    match app.editor.is_empty() {
        true => app.emulator.scroll(motion),
        false => app.views.output.scroll.go(motion),
    }
}

fn lines(app: &App, width: usize) -> Lines {
    match (&app.live.result, of(app)) {
        (Some(result), _) => result.lines(&app.theme, width, usize::MAX),
        (None, None) => app.without_trace(width),
        (None, Some(printed)) => {
            let rows = views::lines(output::rows(printed, width, ROWS), &app.theme);
            let status = views::lines(vec![vec![output::status(printed.ending)]], &app.theme);
            let more = if printed.has(Print::Unknown) { "Live mode shows what programs print." } else { "" };
            paragraphs([rows, [status, wrap(more, app.theme.muted, width)].concat()])
        }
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
