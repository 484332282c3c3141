//! Lists of values, with the boundaries between them made plain.

use ratatui::text::Span;

use super::Subject;
use crate::{
    explain::display,
    trace::{Item, Shape, Stage, Step, Values},
    tui::{
        text::{Flow, Lines, clip_line, hang},
        theme::Theme,
    },
};

const SEPARATOR: &str = " │ ";
const LEAD_WIDTH: usize = "before ".len();

pub fn span(item: &Item, theme: &Theme) -> Span<'static> {
    Span::styled(display::item(item), if item.known { theme.value } else { theme.unknown })
}

/// As many of the values as start within `width`, on one row.
pub fn row(values: &Values, between: &'static str, theme: &Theme, width: usize) -> Vec<Span<'static>> {
    let separated = |item| [Span::styled(between, theme.border), span(item, theme)];
    clip_line(values.items.iter().flat_map(separated).skip(1), width).spans
}

/// Both lists, in about `rows` rows between them.
pub fn before_and_after(subject: &Subject, step: &Step, rows: usize) -> Lines {
    let rows = if subject.in_full { usize::MAX } else { rows.max(2) };
    let says_nothing = |values: &Values| values.shape == Shape::Words && values.count == 0;
    let mut lines = Lines::new();
    if !says_nothing(&step.before) {
        lines = labelled("before", &step.before, subject, rows / 2);
    }
    let is_structure = step.stage == Stage::Execute && says_nothing(&step.after);
    if !step.failed && !is_structure {
        lines.extend(labelled("after", &step.after, subject, rows - lines.len()));
    }
    lines
}

fn labelled(label: &str, values: &Values, subject: &Subject, rows: usize) -> Lines {
    let theme = subject.theme;
    let is_plain_word = values.shape == Shape::Words && values.count == 1;
    let gap = if values.count == 0 { "" } else { ": " };
    let mut shape = (!is_plain_word).then(|| Span::styled(display::shape(values) + gap, theme.muted));
    let lines = match values.items.is_empty() {
        true => vec![shape.into_iter().collect()],
        false => {
            let items =
                values.items.iter().map(|item| shape.take().into_iter().chain([span(item, theme)]).collect());
            let flow = Flow::new(subject.width.saturating_sub(LEAD_WIDTH), SEPARATOR, theme.border);
            flow.fill(items, values.count, rows, theme.muted)
        }
    };
    hang(&Span::styled(format!("{label:LEAD_WIDTH$}"), theme.strong), lines)
}
