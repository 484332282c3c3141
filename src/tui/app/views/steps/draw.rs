//! Drawing the steps. Only the rows in sight cost anything.

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
    text::{Line, Span},
    widgets::Widget,
};
use unicode_width::UnicodeWidthStr;

use super::{Id, Steps, rows::Row};
use crate::{
    explain::{display, ladder, outline::Role},
    trace::{Detail, Shape, Stage, Step, Values, execute::Execute},
    tui::{
        app::{
            App,
            actions::MORE,
            layout::{Pane, inset, rows, take_top},
        },
        inspect::{Subject, glob, values},
        panes::{bars, detail},
        preview::Shown,
        text::{clip, clip_line, draw_lines, pad},
        theme::Theme,
    },
};

/// A long list keeps this many rows, however long the detail is.
const LEAST_LIST: u16 = 5;
/// With fewer rows there is no detail.
const LEAST_HEIGHT: u16 = 7;
const NAME_WIDTH: usize = 12;
/// Deeper rows are not indented further than the shallowest in sight.
const DEEPEST: usize = 6;
/// More words than any row has room for.
const GIST_WORDS: usize = 40;

/// The columns of a row.
struct Cells {
    code: Span<'static>,
    name: String,
    values: Vec<Span<'static>>,
    aside: String,
}

pub fn draw(app: &App, mut area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let (steps, theme, width) = (&app.views.steps, &app.theme, inset(area).width.into());
    let Some(shown) = &app.preview.shown else {
        draw_lines(&app.without_trace(width), inset(area), buffer);
        return None;
    };
    let index = steps.selected().filter(|_| area.height >= LEAST_HEIGHT && app.view_in_sight() == Id::Steps);
    let wanted = rows(steps.rows.len() + 1);
    let least =
        if wanted <= area.height / 2 { wanted } else { LEAST_LIST.max(area.height / 3).min(area.height / 2) };
    let height = area.height.saturating_sub(least + 1).into();
    let (in_full, all_rules) = (app.preview.depth > 0, steps.all_rules);
    let subject = index.map(|index| Subject { shown, index, theme, width, height, in_full, all_rules });
    let lines = subject.as_ref().map(detail::lines);
    // While stepping, the rule between the two moves only for a detail that is longer than most.
    let usual = if app.is_in(Id::Steps) { area.height / 2 } else { 0 };
    let below = lines.as_ref().map_or(0, |lines| rows(lines.len() + 1).max(usual));
    let height = wanted.min(area.height.saturating_sub(below)).max(least);
    steps.draw_list(shown, app.is_in(Id::Steps), theme, take_top(&mut area, height), buffer);
    let ((subject, lines), pane) = (subject.zip(lines)?, Pane::of(area));
    bars::rule(detail::title(&subject), theme, pane.rule, buffer);
    steps.detail.draw(&lines, pane.text(), buffer, theme.muted);
    None
}

impl Steps {
    fn draw_list(&self, shown: &Shown, has_focus: bool, theme: &Theme, area: Rect, buffer: &mut Buffer) {
        let (top, height) = self.reveal(usize::from(area.height).saturating_sub(1).max(1));
        let (rows, width) =
            (self.rows.iter().skip(top).take(height), usize::from(area.width).saturating_sub(1));
        let shallowest = rows.clone().map(|row| row.indent).min().unwrap_or(0);
        let led = |row| (lead(shown, row, shallowest, theme), cells(shown, row, theme, width));
        let cells: Vec<_> = rows.map(led).collect();
        let with_values = || cells.iter().filter(|(_, cells)| !cells.values.is_empty());
        let code_width = with_values()
            .map(|(lead, it)| lead.width() + it.code.width())
            .max()
            .unwrap_or(0)
            .min(width * 3 / 10);
        let name_width = with_values().map(|(_, it)| it.name.width()).max().unwrap_or(0).min(NAME_WIDTH);
        let mut places = area.rows();
        for (((lead, cells), index), place) in cells.into_iter().zip(top..).zip(&mut places) {
            line(lead, cells, (code_width, name_width), theme, width).render(place, buffer);
            if index == self.current {
                buffer.set_stringn(place.x, place.y, if has_focus { "❯" } else { "·" }, width, theme.accent);
                buffer.set_style(place, if has_focus { theme.selected } else { Style::new().bold() });
            }
        }
        let foot = Line::styled(clip(&self.foot(shown, top, height), width), theme.muted);
        places.next().into_iter().for_each(|place| (&foot).render(place, buffer));
    }

    /// Scrolls as little as shows the selected row with a neighbour on each side, and what fits of its parts.
    fn reveal(&self, height: usize) -> (usize, usize) {
        let margin = usize::from(height > 2);
        let indent =
            self.selected_row().filter(|row| row.is_open.is_some()).map_or(usize::MAX, |row| row.indent);
        let parts = self
            .rows
            .iter()
            .skip(self.current + 1)
            .take(height)
            .take_while(|row| row.indent > indent)
            .count();
        let top = self.window.get().0.max((self.current + margin.max(parts) + 1).saturating_sub(height));
        self.window.set((
            top.min(self.current.saturating_sub(margin)).min(self.rows.len().saturating_sub(height)),
            height,
        ));
        self.window.get()
    }

    /// What has no row in sight.
    fn foot(&self, shown: &Shown, top: usize, height: usize) -> String {
        let below = self.rows.len().saturating_sub(top + height);
        let counts = [(top, "↑"), (below, "↓")]
            .map(|(count, arrow)| (count > 0).then(|| format!("{arrow} {count} more")));
        let omitted = Some(shown.trace.omitted_steps).filter(|&count| count > 0);
        let omitted = omitted.map(|count| format!("… {count} more steps ({})", MORE.key()));
        let unchanged = (!self.unchanged.is_empty()).then(|| format!("no change: {}", self.unchanged));
        format!("   {}", Vec::from_iter(counts.into_iter().chain([omitted, unchanged]).flatten()).join("   "))
    }
}

fn lead(shown: &Shown, row: &Row, shallowest: usize, theme: &Theme) -> Span<'static> {
    let (sign, style) = match row.is_open {
        _ if shown.step(row.node).is_none_or(|step| step.failed && !row.is_start) => ('✗', theme.error),
        Some(is_open) => (if is_open { '▾' } else { '▸' }, theme.muted),
        None => (' ', theme.muted),
    };
    Span::styled(format!(" {}{sign} ", " ".repeat((row.indent - shallowest).min(DEEPEST))), style)
}

/// A row without values, such as the head of a loop, has the room for its code.
fn line(
    lead: Span<'static>,
    cells: Cells,
    widths: (usize, usize),
    theme: &Theme,
    width: usize,
) -> Line<'static> {
    let Cells { code, name, values, aside } = cells;
    if values.is_empty() && lead.width() + code.width() > widths.0 {
        let room = width.saturating_sub(lead.width() + name.width() + 3);
        let code = Span::styled(clip(&code.content, room), code.style);
        return clip_line([lead, code, Span::styled(format!("  {name}"), theme.muted)], width);
    }
    let code = Span::styled(pad(&code.content, widths.0.saturating_sub(lead.width())) + "  ", code.style);
    let name = Span::styled(
        pad(&name, widths.1) + "  ",
        if aside.contains("rule") { code.style } else { theme.base },
    );
    let room = width.saturating_sub(if aside.is_empty() { 0 } else { aside.width() + 2 });
    let mut line = clip_line([lead, code, name].into_iter().chain(values), room);
    line.push_span(" ".repeat(width.saturating_sub(line.width() + aside.width())));
    line + Span::styled(aside, theme.muted)
}

fn cells(shown: &Shown, row: &Row, theme: &Theme, width: usize) -> Cells {
    let role = shown.node(row.node).map(|node| node.role);
    let Some(step) = shown.step(row.node) else {
        let message =
            shown.trace.error.iter().map(|failure| display::plain(&failure.message)).collect::<String>();
        return Cells {
            code: Span::styled(message, theme.error),
            name: String::new(),
            values: Vec::new(),
            aside: String::new(),
        };
    };
    let is_rung = matches!(step.detail, Detail::Parameter(_));
    let style = row.level.filter(|_| is_rung).map_or(theme.code, |level| theme.nesting(level));
    let (code, name) = ladder::heading(shown, row, step);
    let values = match role {
        Some(Role::Command) => Vec::new(),
        _ => glob::funnel_row(shown, row.node, theme).unwrap_or_else(|| gist(step, row, theme, width)),
    };
    // Each level starts again at rule 1, which would otherwise look like a broken order.
    let inner = if row.level.is_some_and(|level| level > 0) { "inner " } else { "" };
    let assumed = (step.is_assumed && !values.is_empty()).then(|| "assumed".to_owned());
    let aside =
        Vec::from_iter(step.rule().map(|rule| format!("{inner}rule {rule:>2}")).into_iter().chain(assumed))
            .join(", ");
    let style = if role == Some(Role::Command) { theme.strong } else { style };
    Cells { code: Span::styled(code, style), name, values, aside }
}

fn gist(step: &Step, row: &Row, theme: &Theme, width: usize) -> Vec<Span<'static>> {
    let words = |values: &Values| {
        let words =
            values.items.iter().take(GIST_WORDS).flat_map(|item| [" ".into(), values::span(item, theme)]);
        words.skip(1).collect()
    };
    let values = match &step.detail {
        _ if row.is_start => step.children.first().map_or(&step.after, |rule| &rule.before),
        _ if step.failed && step.stage != Stage::Execute => return vec![Span::styled("error", theme.error)],
        Detail::Execute(Execute::Iteration { .. }) => return words(&step.before),
        Detail::Execute(Execute::Command { .. }) => return words(&step.after),
        _ => &step.after,
    };
    match values.items.is_empty() {
        true if values.shape == Shape::Words && step.stage == Stage::Execute => Vec::new(),
        true => vec![Span::styled(display::shape(values), theme.unknown)],
        false => values::row(values, " │ ", theme, width),
    }
}
