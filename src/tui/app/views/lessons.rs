//! The list of lessons.

use crossterm::event::KeyCode::Enter;
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
};

use super::{Id, View};
use crate::tui::{
    app::{App, layout::Pane},
    keys::{Action, key},
    panes::{bars, lessons},
    scroll::Motion,
};

pub static VIEW: View = View {
    place: "In the list of lessons",
    actions: &[&Action::new(
        "lesson-open",
        &[key(Enter)],
        "Open the lesson at its first unsolved task",
        App::open_lesson,
    )
    .hinted(|_| "start")],
    list: Some(|_| "pick"),
    draw,
    scroll,
    click,
    wheel: Some(|app, motion, _, _| scroll(app, motion)),
    ..View::PLAIN
};

fn scroll(app: &mut App, motion: Motion) {
    let page = app.layout.area_of(Id::Lessons).height.into();
    let Some(learning) = app.mode.learning_mut() else { return };
    learning.picked = motion.apply(learning.picked, page, learning.lessons.len().saturating_sub(1));
}

fn click(app: &mut App, at: Position, area: Rect) {
    let list = Pane::of(area).content;
    let Some(learning) = app.mode.learning_mut().filter(|_| list.contains(at)) else { return };
    let count = learning.lessons.len();
    let clicked = lessons::top(learning.picked, count, list.height.into()) + usize::from(at.y - list.y);
    if clicked < count {
        learning.picked = clicked;
        app.open_lesson();
    }
}

fn draw(app: &App, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let (learning, theme, pane) = (app.learning()?, &app.theme, Pane::of(area));
    let extent = lessons::extent(learning.picked, learning.lessons.len(), pane.content.height.into());
    bars::rule(bars::title("Lessons", &extent, true, theme), theme, pane.rule, buffer);
    lessons::draw(&learning.lessons, learning.picked, &learning.progress, theme, pane.text(), buffer);
    None
}
