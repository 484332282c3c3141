//! The stages of the line's pipelines, and what the selected one wrote.

use std::ops::Range;

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Margin, Position, Rect},
    text::{Line, Span},
    widgets::Widget,
};

use super::bars;
use crate::{
    explain::{
        display, pipes,
        view::figure::{self, Row, Tone},
    },
    trace::pipe::{Pipeline, Pipes, Stage},
    tui::{
        inspect::views,
        scroll::{Motion, Scroll},
        text::{Lines, clip, wrap},
        theme::Theme,
    },
};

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

/// The parts of the view's area. The first row of each is its rule.
struct Parts {
    stages: Rect,
    divider: Rect,
    data: Rect,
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
    pub fn follow(&mut self, cursor: usize) {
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
    pub fn go(&mut self, motion: Motion) -> bool {
        if matches!(motion, Motion::PageUp | Motion::PageDown) {
            self.data.go(motion);
            return true;
        }
        self.select(motion.apply(self.selected, 0, self.pipes.stages().count().saturating_sub(1)))
    }

    pub fn click(&mut self, at: Position, area: Rect) {
        let list = below_rule(self.parts(area).stages);
        if list.contains(at) {
            self.select(self.top(list) + usize::from(at.y - list.y));
        }
    }

    /// The wheel scrolls the data where it is over that.
    pub fn turn_wheel(&mut self, at: Position, area: Rect, motion: Motion) {
        match self.parts(area).data.contains(at) {
            true => self.data.go(motion),
            false => _ = self.go(motion),
        }
    }

    /// `note` goes in the title.
    pub fn draw(&self, note: &str, has_focus: bool, theme: &Theme, area: Rect, buffer: &mut Buffer) {
        let (Parts { stages, divider, data }, Some((pipeline, stage))) = (self.parts(area), self.stage())
        else {
            return;
        };
        bars::rule(bars::title("Pipes", note, has_focus, theme), theme, rule(stages), buffer);
        self.draw_stages(has_focus, theme, below_rule(stages), buffer);
        bars::divider(theme, divider, buffer);
        let summary = pipes::summary(stage);
        let name =
            clip(&display::plain(&stage.code), usize::from(data.width).saturating_sub(summary.len() + 6));
        bars::rule(bars::title(&name, &summary, false, theme), theme, rule(data), buffer);
        let text = below_rule(data).inner(Margin::new(1, 0));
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

fn rule(area: Rect) -> Rect {
    Rect { height: area.height.min(1), ..area }
}

fn below_rule(area: Rect) -> Rect {
    Rect { y: rule(area).bottom(), height: area.height.saturating_sub(1), ..area }
}
