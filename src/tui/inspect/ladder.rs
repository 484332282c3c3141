//! The rule ladder of `${…}`: each level from the inside out, with the value after each rule that applied.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Inspection, Subject, values};
use crate::{
    explain::{display, sentence::describe},
    trace::{Detail, Shape, Step, Values, parameter::Parameter},
    tui::text::{clip_line, pad},
};

const NESTED_RULE: u8 = 1;
/// From this width on, a rung also shows the flag or operator behind it.
const WIDE: usize = 64;
const CODE_WIDTH: usize = 12;

/// A row, with the node of the outline that it stands for.
enum Rung<'a> {
    Level(usize, &'a Step),
    /// What a level starts from.
    Value(&'a Values),
    Rule(usize, &'a Step),
}

pub fn inspect(subject: &Subject) -> Option<Inspection> {
    let mut rungs = Vec::new();
    climb(subject, outermost_level(subject)?, &mut rungs);
    if !rungs.iter().any(|rung| matches!(rung, Rung::Rule(..))) {
        return None;
    }
    let is_current =
        |rung: &Rung| matches!(rung, Rung::Level(index, _) | Rung::Rule(index, _) if *index == subject.index);
    let title_width = rungs.iter().map(|rung| title(rung).width()).max().unwrap_or(0);
    let rows = rungs.iter().map(|rung| row(subject, rung, title_width)).collect();
    Some(Inspection {
        above: subject.window(rows, rungs.iter().position(is_current)),
        ..Inspection::default()
    })
}

fn is_level(step: &Step) -> bool {
    matches!(step.detail, Detail::Parameter(Parameter::Level { .. }))
}

/// A substitution in an operand, such as `$y` in `${x:-$y}`, has a ladder of its own.
fn outermost_level(subject: &Subject) -> Option<usize> {
    let Subject { shown, index: selected, .. } = *subject;
    let is_part = |&index: &usize| {
        let on_ladder = |rule| index == selected || rule == NESTED_RULE;
        shown.step(index).is_some_and(|step| is_level(step) || step.rule().is_some_and(on_ladder))
    };
    let parts = shown.outline.lineage(selected).take_while(is_part);
    parts.filter(|&index| shown.step(index).is_some_and(is_level)).last()
}

fn climb<'a>(subject: &Subject<'a>, level: usize, rungs: &mut Vec<Rung<'a>>) {
    let shown = subject.shown;
    let Some(step) = shown.step(level) else { return };
    let with_step = |index| Some((index, shown.step(index)?));
    let rules: Vec<_> =
        subject.children(level).filter_map(with_step).filter(|(_, rule)| rule.rule().is_some()).collect();
    let nested = rules.first().filter(|(_, rule)| rule.rule() == Some(NESTED_RULE));
    for (inner, _) in nested
        .into_iter()
        .flat_map(|(index, _)| subject.children(*index))
        .filter_map(with_step)
        .filter(|(_, inner)| is_level(inner))
    {
        climb(subject, inner, rungs);
    }
    rungs.push(Rung::Level(level, step));
    if nested.is_none() {
        rungs.push(Rung::Value(rules.first().map_or(&step.after, |(_, first)| &first.before)));
    }
    rungs.extend(rules.into_iter().map(|(index, rule)| Rung::Rule(index, rule)));
}

fn title(rung: &Rung) -> String {
    match rung {
        Rung::Level(..) => String::new(),
        Rung::Value(_) => "   value".into(),
        Rung::Rule(_, step) => format!("{:>2} {}", step.rule().unwrap_or_default(), describe(step).title),
    }
}

fn row(subject: &Subject, rung: &Rung, title_width: usize) -> Line<'static> {
    let theme = subject.theme;
    let (marker, style, code, values) = match *rung {
        Rung::Level(index, step) => {
            let code = Span::styled(display::plain(&step.code), theme.code);
            return clip_line([subject.marker(index), code], subject.width);
        }
        Rung::Value(values) => (" ".into(), theme.muted, String::new(), Some(values)),
        Rung::Rule(index, step) => {
            let style = if index == subject.index { theme.accent } else { theme.base };
            (subject.marker(index), style, display::plain(&step.code), (!step.failed).then_some(&step.after))
        }
    };
    let mut line = Line::from(vec![marker, Span::styled(pad(&title(rung), title_width + 1), style)]);
    if subject.width >= WIDE {
        line.push_span(Span::styled(format!(" {}  ", pad(&code, CODE_WIDTH)), theme.code));
    }
    let Some(values) = values else { return line + Span::styled("error", theme.error) };
    line.push_span(Span::styled(format!("{:<8} ", short_shape(values)), theme.muted));
    line.extend(values::row(values, theme, subject.width.saturating_sub(line.width())));
    line
}

fn short_shape(values: &Values) -> String {
    if values.shape == Shape::Array { format!("array {}", values.count) } else { display::shape(values) }
}
