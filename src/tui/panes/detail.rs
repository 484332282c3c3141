//! The selected step: its sentence, its values before and after, and what the inspectors add.

use ratatui::text::{Line, Span};

use crate::{
    explain::{
        display,
        outline::{Role, stage_name},
        sentence::describe,
    },
    trace::{Failure, Step},
    tui::{
        inspect::{self, Subject, values},
        panes::bars,
        text::{Lines, wrap},
        theme::Theme,
    },
};

const RULE_COUNT: usize = 25;

pub fn title(subject: &Subject) -> Line<'static> {
    let Subject { shown, index, theme, .. } = *subject;
    let Some(step) = shown.step(index) else { return bars::title(&shown.label(index), "", false, theme) };
    let name = match step.rule() {
        Some(rule) => format!("rule {rule} of {RULE_COUNT}: {}", describe(step).title),
        None if shown.label(index).is_empty() => stage_name(step.stage).into(),
        None => shown.label(index),
    };
    let mut title = bars::title(&name, "", false, theme);
    title.push_span(Span::styled(format!("  {}", display::plain(&step.code)), theme.code));
    title
}

pub fn lines(subject: &Subject) -> Lines {
    let Subject { shown, index, theme, width, .. } = *subject;
    match (shown.node(index).map(|node| node.role), shown.step(index), &shown.trace.error) {
        (_, Some(step), _) => step_lines(subject, step),
        (Some(Role::Error), _, Some(failure)) => failure_lines(failure, theme, width),
        _ => Lines::new(),
    }
}

pub fn failure_lines(failure: &Failure, theme: &Theme, width: usize) -> Lines {
    let message = wrap(&display::plain(&failure.message), theme.error, width);
    paragraphs([message, failure.reason.iter().flat_map(|reason| wrap(reason, theme.base, width)).collect()])
}

/// Joins blocks of lines with a blank row.
pub fn paragraphs(blocks: impl IntoIterator<Item = Lines>) -> Lines {
    let blocks: Vec<_> = blocks.into_iter().filter(|block| !block.is_empty()).collect();
    blocks.join(&Line::default())
}

fn step_lines(subject: &Subject, step: &Step) -> Lines {
    let inspection = inspect::inspect(subject);
    let sentence = wrap(&describe(step).sentence, subject.theme.base, subject.width);
    let head =
        [super::excerpt::lines(subject, step), paragraphs([inspection.above, sentence, inspection.middle])]
            .concat();
    if inspection.replaces_values {
        return paragraphs([head, inspection.below]);
    }
    let rows = subject.height.saturating_sub(head.len() + 1);
    paragraphs([head, values::before_and_after(subject, step, rows), inspection.below])
}
