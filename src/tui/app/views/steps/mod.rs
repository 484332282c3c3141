//! The steps in the order of evaluation, each with its value, and under them the selected one in detail.

mod draw;

use std::{cell::Cell, ops::Range};

use crossterm::event::KeyCode::{Down, End, Home, Left, Right, Tab, Up};

use self::rows::Row;
use super::{Id, Kind, View, examples};
use crate::{
    explain::ladder::rows,
    explain::outline::Role,
    trace::Stage,
    tui::{
        app::App,
        inspect::ladder,
        keys::{Action, key, letter, when},
        preview::Shown,
        scroll::{Motion, Scroll},
    },
};

pub static VIEW: View = View {
    name: "Steps",
    place: "In the steps",
    kind: Kind::Result,
    opener: Some(&OPEN),
    actions: ACTIONS,
    rows_beside: |app| app.views.steps.rows.len() + 1,
    enter,
    settle,
    draw: draw::draw,
    lit: |app| app.views.steps.range(app.preview.shown.as_ref()?),
    scroll: |app, motion| app.views.steps.detail.go(motion),
    click: |app, at, area| {
        let (steps, row) = (&mut app.views.steps, usize::from(at.y - area.y));
        app.preview.shown.iter().for_each(|shown| steps.click(shown, row));
    },
    wheel: Some(|app, motion, at, area| {
        if usize::from(at.y - area.y) >= app.views.steps.window.get().1 {
            return app.views.steps.detail.go(motion);
        }
        app.give_keys(Some(Id::Steps));
        go(app, if motion == Motion::Up { Move::Back } else { Move::Forward });
    }),
    ..View::PLAIN
};

static OPEN: Action = Action::new("steps", &[], "Show the steps of the line", |app| app.pick(Id::Steps))
    .later(&[letter('1')])
    .only_if(|app| app.shows_preview() && !examples::OPEN.is_possible(app));

#[rustfmt::skip]
static ACTIONS: &[&Action] = &[
    &Action::new("step-next", &[key(Down)], "Step forward", |app| _ = go(app, Move::Forward))
        .later(&[letter('j')]).hinted(|_| "next"),
    &Action::new("step-back", &[key(Up)], "Step back; from the first step, go to the line", step_back).later(&[letter('k')]),
    &Action::new("step-into", &[key(Right)], "Step into a function or a pass of a loop", |app| _ = go(app, Move::Into))
        .hinted(|app| when(app.views.steps.selected_row().is_some_and(|row| row.is_open == Some(false)), "into")),
    &Action::new("step-out", &[key(Left)], "Step out, and fold", |app| _ = go(app, Move::Out)),
    &Action::new("step-through", &[letter(' ')], "Step forward, into whatever is folded", |app| _ = go(app, Move::Into)),
    &Action::new("step-first", &[key(Home)], "Go to the first step", |app| _ = go(app, Move::First)),
    &Action::new("step-last", &[key(End)], "Go to the last step", |app| _ = go(app, Move::Last)),
    &Action::new("all-rules", &[letter('.')], "Show or hide the rules of `${…}` that did not apply", |app| app.views.steps.all_rules ^= true)
        .hinted(|app| when(is_on_ladder(app), "rules")),
    &Action::new("arguments", &[key(Tab)], "Go on to the arguments", |app| app.pick(Id::Arguments)),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    Forward,
    Back,
    Into,
    Out,
    First,
    Last,
}

#[derive(Default)]
pub struct Steps {
    /// For each node of the outline, whether its parts are listed.
    open: Vec<bool>,
    rows: Vec<Row>,
    /// The stages that had nothing to do anywhere in the line.
    unchanged: String,
    /// One of `rows`.
    current: usize,
    /// The selection is that of the line's cursor, and not the user's own.
    follows_cursor: bool,
    /// The first row in sight and the number of rows, as last drawn.
    window: Cell<(usize, usize)>,
    detail: Scroll,
    /// The detail also has the rules that did not apply.
    all_rules: bool,
}

fn enter(app: &mut App) {
    if std::mem::take(&mut app.views.steps.follows_cursor) {
        app.views.steps.move_to(0);
    }
}

fn settle(app: &mut App) {
    match &app.preview.shown {
        None => app.renew_steps(false),
        Some(shown) if app.focused().is_none() => app.views.steps.follow(shown, app.editor.cursor()),
        Some(_) => {}
    }
}

/// Tells whether there was anywhere to go.
fn go(app: &mut App, to: Move) -> bool {
    app.preview.shown.as_ref().is_some_and(|shown| app.views.steps.go(shown, to))
}

/// The pipes lie between the line and the steps.
fn step_back(app: &mut App) {
    if !go(app, Move::Back) {
        app.give_keys((!app.views.pipes.is_empty()).then_some(Id::Pipes));
    }
}

fn is_on_ladder(app: &App) -> bool {
    let selected = app.preview.shown.as_ref().zip(app.views.steps.selected());
    selected.is_some_and(|(shown, index)| ladder::outermost_level(shown, index).is_some())
}

impl App {
    /// For a trace that has just been put on the screen. Another trace of the same line keeps the place.
    pub fn renew_steps(&mut self, is_same_line: bool) {
        let earlier = std::mem::take(&mut self.views.steps);
        let steps = &mut self.views.steps;
        steps.all_rules = earlier.all_rules;
        let Some(shown) = &self.preview.shown else { return };
        (steps.open, steps.unchanged) = (rows::first_folds(shown), rows::unchanged(shown));
        if is_same_line && earlier.open.len() == steps.open.len() {
            steps.open.clone_from(&earlier.open);
        }
        steps.rows = rows::list(shown, &steps.open);
        if let Some(node) = earlier.selected().filter(|&node| is_same_line && node < steps.open.len()) {
            steps.select(shown, node);
            (steps.window, steps.follows_cursor) = (earlier.window, earlier.follows_cursor);
        }
    }
}

impl Steps {
    fn selected_row(&self) -> Option<&Row> {
        self.rows.get(self.current)
    }

    /// An index into the outline.
    pub fn selected(&self) -> Option<usize> {
        self.selected_row().map(|row| row.node)
    }

    /// The characters of the line that the selected step is about.
    pub fn range(&self, shown: &Shown) -> Option<Range<usize>> {
        shown.step(self.selected()?).map(|step| step.range.clone())
    }

    /// Selects a node, and unfolds what hides it.
    pub fn select(&mut self, shown: &Shown, node: usize) {
        for outer in shown.outline.lineage(node).skip(1) {
            self.open.get_mut(outer).into_iter().for_each(|open| *open = true);
        }
        self.rows = rows::list(shown, &self.open);
        self.follows_cursor = false;
        self.move_to(self.result_of(shown, node));
    }

    /// The row that has the value of a node: for a `${…}`, that of its last rule.
    fn result_of(&self, shown: &Shown, node: usize) -> usize {
        let inside = node..shown.node(node).map_or(node, |node| node.end);
        let own = self.rows.iter().position(|row| row.node == node && !row.is_start);
        own.or_else(|| self.rows.iter().rposition(|row| inside.contains(&row.node))).unwrap_or(0)
    }

    /// Selects the step that says most about what is being typed at `cursor`.
    fn follow(&mut self, shown: &Shown, cursor: usize) {
        let interest = |&index: &usize| {
            let expansion = shown.step(index).filter(|step| step.stage != Stage::Execute);
            let nearness = expansion.map(|step| (step.range.start <= cursor).then_some(step.range.start));
            (
                shown.node(index).is_some_and(|it| it.role == Role::Error),
                nearness,
                shown.outline.has_children(index),
            )
        };
        let best = self.rows.iter().map(|row| row.whole).max_by_key(interest);
        self.move_to(best.map_or(0, |node| self.result_of(shown, node)));
        self.follows_cursor = true;
    }

    fn move_to(&mut self, row: usize) {
        if std::mem::replace(&mut self.current, row) != row {
            self.detail = Scroll::default();
        }
    }

    fn go(&mut self, shown: &Shown, to: Move) -> bool {
        let Some(&Row { node, is_open, .. }) = self.selected_row() else { return false };
        self.follows_cursor = false;
        if to == Move::Into && is_open == Some(false) {
            self.fold(shown, node, false);
        }
        let target = match to {
            Move::First => Some(0),
            Move::Last => self.rows.len().checked_sub(1),
            Move::Back => self.current.checked_sub(1),
            Move::Forward | Move::Into => Some(self.current + 1).filter(|&next| next < self.rows.len()),
            Move::Out => {
                let is_open =
                    |node: &usize| self.rows.iter().any(|row| row.node == *node && row.is_open == Some(true));
                shown.outline.lineage(node).find(is_open).map(|outer| self.fold(shown, outer, true))
            }
        };
        target.map(|row| self.move_to(row)).is_some()
    }

    /// Gives the node's row.
    fn fold(&mut self, shown: &Shown, node: usize, folded: bool) -> usize {
        self.open.get_mut(node).into_iter().for_each(|open| *open = !folded);
        self.rows = rows::list(shown, &self.open);
        self.result_of(shown, node)
    }

    /// `row` counts from the first in sight. A click on the selected step folds or unfolds it.
    fn click(&mut self, shown: &Shown, row: usize) {
        let (top, height) = self.window.get();
        match self.rows.get(top + row).filter(|_| row < height) {
            Some(&Row { node, is_open: Some(is_open), .. }) if self.current == top + row => {
                self.fold(shown, node, is_open);
            }
            Some(_) => self.move_to(top + row),
            None => {}
        }
    }

    /// The braces of each `${…}` on the line, with their level of nesting.
    pub fn braces(&self) -> impl Iterator<Item = (Range<usize>, usize)> {
        let levels = self.rows.iter().filter_map(|row| row.braces.clone().zip(row.level));
        levels.flat_map(|(all, level)| [(all.start..all.start + 2, level), (all.end - 1..all.end, level)])
    }
}
