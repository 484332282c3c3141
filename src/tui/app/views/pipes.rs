//! The stages of the line's pipelines, and what the selected one wrote.

use std::ops::Range;

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Position, Rect},
    text::{Line, Span},
    widgets::Widget,
};

use super::{Id, Kind, View};
use crate::{
    explain::{
        display, pipes,
        view::figure::{self, Row, Tone},
    },
    trace::pipe::{Pipeline, Pipes, Stage},
    tui::{
        app::{
            App,
            layout::{Pane, inset},
        },
        inspect::views,
        keys::{Action, letter},
        panes::bars,
        scroll::{Motion, Scroll},
        text::{Lines, clip, wrap},
        theme::Theme,
    },
};

pub static VIEW: View = View {
    name: "Pipes",
    kind: Kind::Result,
    opener: Some(&OPEN),
    list: Some(|_| "next stage"),
    badge,
    settle,
    draw: |app, area, buffer| {
        app.views.pipes.draw(app.is_in(Id::Pipes), &app.theme, area, buffer);
        if app.is_trial_stale() {
            app.dim(area, buffer);
        }
        None
    },
    lit: |app| app.views.pipes.range(),
    scroll,
    click: |app, at, area| app.views.pipes.click(at, area),
    wheel: Some(|app, motion, at, area| {
        app.views.pipes.turn_wheel(at, area, motion);
        app.give_keys(Some(Id::Pipes));
    }),
    ..View::PLAIN
};

static OPEN: Action =
    Action::new("pipes", &[], "Show what went through the pipes of a trial", |app| app.pick(Id::Pipes))
        .later(&[letter('9')])
        .only_if(|app| !app.views.pipes.is_empty());

/// Below this width the data goes under the stages.
const SIDE_BY_SIDE: u16 = 60;
/// Before a stage, for the sign of the selected one.
const MARGIN: u16 = 3;

#[derive(Default)]
pub struct PipesView {
    pipes: Pipes,
    /// They are from a real run, whose pipes nobody watches.
    is_real: bool,
    selected: usize,
    data: Scroll,
}

struct Parts {
    stages: Rect,
    divider: Rect,
    data: Rect,
}

fn badge(app: &App) -> Vec<Span<'static>> {
    vec![Span::styled(app.views.pipes.pipes.stages().count().to_string(), app.theme.value)]
}

fn settle(app: &mut App) {
    if app.is_in(Id::Pipes) && app.views.pipes.is_empty() {
        app.give_keys(Some(Id::Steps));
    } else if app.is_on_line() && app.preview.is_covered() {
        app.views.pipes.follow(app.editor.cursor());
    }
}

/// The pipes lie between the line and the steps.
fn scroll(app: &mut App, motion: Motion) {
    match (app.views.pipes.go(motion), motion) {
        (false, Motion::Up) => app.give_keys(None),
        (false, Motion::Down) => app.open(Id::Steps),
        _ => {}
    }
}

impl PipesView {
    pub fn show(&mut self, pipes: Pipes, is_real: bool) {
        let selected = self.selected.min(pipes.stages().count().saturating_sub(1));
        *self = Self { pipes, is_real, selected, data: Scroll::default() };
    }

    pub fn is_empty(&self) -> bool {
        self.pipes.pipelines.is_empty()
    }

    fn stage(&self) -> Option<(&Pipeline, &Stage)> {
        self.pipes.stages().nth(self.selected)
    }

    /// The selected stage's characters on the line.
    pub fn range(&self) -> Option<Range<usize>> {
        self.stage().map(|(_, stage)| stage.range.clone())
    }

    /// Selects the stage that is being typed at `cursor`, in its first pass.
    fn follow(&mut self, cursor: usize) {
        let begun = self.pipes.stages().enumerate().filter(|(_, (_, stage))| stage.range.start <= cursor);
        let nearest = begun.max_by_key(|(index, (_, stage))| {
            (cursor <= stage.range.end, stage.range.start, std::cmp::Reverse(*index))
        });
        self.select(nearest.map_or(0, |(index, _)| index));
    }

    fn select(&mut self, index: usize) -> bool {
        let moves = index != self.selected && index < self.pipes.stages().count();
        if moves {
            (self.selected, self.data) = (index, Scroll::default());
        }
        moves
    }

    /// Pages scroll the data, and the rest picks a stage. False if there is none in that direction.
    fn go(&mut self, motion: Motion) -> bool {
        if matches!(motion, Motion::PageUp | Motion::PageDown) {
            self.data.go(motion);
            return true;
        }
        self.select(motion.apply(self.selected, 0, self.pipes.stages().count().saturating_sub(1)))
    }

    fn click(&mut self, at: Position, area: Rect) {
        let list = self.parts(area).stages;
        if list.contains(at) {
            self.select(self.top(list) + usize::from(at.y - list.y));
        }
    }

    /// The wheel scrolls the data where it is over that.
    fn turn_wheel(&mut self, at: Position, area: Rect, motion: Motion) {
        match self.parts(area).data.contains(at) {
            true => self.data.go(motion),
            false => _ = self.go(motion),
        }
    }

    fn draw(&self, has_focus: bool, theme: &Theme, area: Rect, buffer: &mut Buffer) {
        let (Parts { stages, divider, data }, Some((pipeline, stage))) = (self.parts(area), self.stage())
        else {
            return;
        };
        self.draw_stages(has_focus, theme, stages, buffer);
        bars::divider(theme, divider, buffer);
        let summary = pipes::summary(stage);
        let name =
            clip(&display::plain(&stage.code), usize::from(data.width).saturating_sub(summary.len() + 6));
        let data = Pane::of(data);
        bars::title(&name, &summary, false, theme).render(inset(data.rule), buffer);
        let text = data.text();
        self.data.draw(&self.contents(pipeline, stage, theme, text.width.into()), text, buffer, theme.muted);
    }

    fn contents(&self, pipeline: &Pipeline, stage: &Stage, theme: &Theme, width: usize) -> Lines {
        let absence = match &stage.output {
            None if self.is_real => Some(
                "A real run shows only statuses: watching its data would change how the programs behave. \
                 Live mode shows the data.",
            ),
            None => Some("Its output went to a file or a device, and was not watched."),
            Some(output) => (output.bytes == 0).then_some("No output."),
        };
        let rows = views::lines(pipes::contents(pipeline, stage, usize::MAX, width), theme);
        [rows, absence.map(|sentence| wrap(sentence, theme.muted, width)).unwrap_or_default()].concat()
    }

    fn draw_stages(&self, has_focus: bool, theme: &Theme, area: Rect, buffer: &mut Buffer) {
        let mut rows = figure::table(self.cells(), area.width.saturating_sub(MARGIN + 1).into());
        rows.extend(pipes::omission(&self.pipes).map(|note| vec![Tone::Muted.on(note)]));
        let lines = views::lines(rows, theme).into_iter().enumerate().skip(self.top(area));
        for ((index, line), place) in lines.zip(area.rows()) {
            let sign = if index != self.selected {
                " "
            } else if has_focus {
                "❯"
            } else {
                "·"
            };
            let lead = Span::styled(format!(" {sign} "), theme.accent);
            Line::from_iter([lead].into_iter().chain(line.spans)).render(place, buffer);
            if index == self.selected {
                buffer.set_style(place, if has_focus { theme.selected } else { theme.strong });
            }
        }
    }

    fn cells(&self) -> Vec<Vec<Row>> {
        self.pipes.stages().map(|(pipeline, stage)| pipes::cells(pipeline, stage)).collect()
    }

    /// The first row in sight. The one after the selected is in sight too.
    fn top(&self, list: Rect) -> usize {
        let rows = self.pipes.stages().count() + usize::from(self.pipes.omitted > 0);
        (self.selected + 2).min(rows).saturating_sub(list.height.into()).min(self.selected)
    }

    fn parts(&self, area: Rect) -> Parts {
        let [stages, divider, data] = if area.width >= SIDE_BY_SIDE {
            let wanted: usize = figure::column_widths(&self.cells()).iter().map(|width| width + 2).sum();
            let width = u16::try_from(wanted + usize::from(MARGIN)).unwrap_or(u16::MAX);
            let width = width.clamp((area.width / 5 * 2).min(56), area.width / 2);
            Layout::horizontal([Constraint::Length(width), Constraint::Length(1), Constraint::Fill(1)])
                .areas(area)
        } else {
            let rows = (self.pipes.stages().count() as u16 + 1).min(area.height / 2);
            Layout::vertical([Constraint::Length(rows), Constraint::Length(0), Constraint::Fill(1)])
                .areas(area)
        };
        Parts { stages, divider, data }
    }
}
