//! The flags of a `${…}` that had no effect, and on request all 25 rules with what each would need.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Inspection, Subject, values, views};
use crate::{
    explain::{
        display,
        sentence::describe,
        view::{
            figure::{self, Tone},
            idle,
            rules::{self, Rule},
        },
    },
    trace::{Detail, Shape, Step, Values, parameter::Parameter},
    tui::{
        panes::detail::paragraphs,
        preview::Shown,
        text::{Lines, clip_line, pad},
    },
};

const NESTED_RULE: u8 = 1;

/// A row, with the node of the outline that it stands for.
enum Rung<'a> {
    Level(usize, &'a Step),
    /// What a level starts from.
    Value(&'a Values),
    Rule(usize, &'a Step),
    Skipped(&'static Rule),
}

#[derive(Clone, Copy)]
struct Columns {
    title: usize,
    trigger: usize,
    shape: usize,
}

pub fn inspect(subject: &Subject) -> Option<Inspection> {
    let mut rungs = Vec::new();
    climb(subject, outermost_level(subject.shown, subject.index)?, &mut rungs);
    let idle = idle_flags(subject, &rungs);
    if !subject.all_rules {
        return Some(Inspection { above: idle, ..Inspection::default() });
    }
    let widest =
        |text: &dyn Fn(&Rung) -> String| rungs.iter().map(|rung| text(rung).width()).max().unwrap_or(0);
    let columns = Columns {
        title: widest(&title),
        trigger: widest(&trigger).min(subject.width / 5),
        shape: widest(&|rung| value(rung).map(short_shape).unwrap_or_default()),
    };
    let rows = rungs.iter().map(|rung| row(subject, rung, columns)).collect();
    Some(Inspection { above: paragraphs([rows, idle]), ..Inspection::default() })
}

fn is_level(step: &Step) -> bool {
    matches!(step.detail, Detail::Parameter(Parameter::Level { .. }))
}

/// Of the ladder that the node `selected` is on. A substitution in an operand, such as `$y` in `${x:-$y}`,
/// has a ladder of its own.
pub fn outermost_level(shown: &Shown, selected: usize) -> Option<usize> {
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
    let applied: Vec<_> =
        shown.children(level).filter_map(with_step).filter(|(_, rule)| rule.rule().is_some()).collect();
    let nested = applied.first().filter(|(_, rule)| rule.rule() == Some(NESTED_RULE));
    let inner = nested.into_iter().flat_map(|(index, _)| shown.children(*index)).filter_map(with_step);
    inner.filter(|(_, inner)| is_level(inner)).for_each(|(inner, _)| climb(subject, inner, rungs));
    rungs.push(Rung::Level(level, step));
    if nested.is_none() {
        rungs.push(Rung::Value(applied.first().map_or(&step.after, |(_, first)| &first.before)));
    }
    let is_selected = level == subject.index || applied.iter().any(|(index, _)| *index == subject.index);
    let skipped =
        |earlier, later| rules::skipped(earlier, later).iter().filter(|_| is_selected).map(Rung::Skipped);
    let mut earlier = None;
    for (index, rule) in applied {
        rungs.extend(skipped(std::mem::replace(&mut earlier, rule.rule()), rule.rule()));
        rungs.push(Rung::Rule(index, rule));
    }
    // After an error or an unknown value, the remaining rules were not reached at all.
    if !step.failed && step.after.is_known() {
        rungs.extend(skipped(earlier, None));
    }
}

/// Those of every level: the outer ones have no row of their own among the steps.
fn idle_flags(subject: &Subject, rungs: &[Rung]) -> Lines {
    let levels = rungs.iter().filter_map(|rung| match rung {
        Rung::Level(_, step) => Some(*step),
        _ => None,
    });
    let remark = |flag: idle::IdleFlag| {
        figure::prose(Tone::Unknown.on("! "), &flag.reason, Tone::Unknown, subject.width)
    };
    views::lines(levels.flat_map(idle::flags).flat_map(remark).collect(), subject.theme)
}

fn title(rung: &Rung) -> String {
    match rung {
        Rung::Level(..) => String::new(),
        Rung::Value(_) => "   value".into(),
        Rung::Rule(_, step) => format!("{:>2} {}", step.rule().unwrap_or_default(), describe(step).title),
        Rung::Skipped(Rule(number, name, _)) => format!("{number:>2} {name}"),
    }
}

fn trigger(rung: &Rung) -> String {
    if let Rung::Rule(_, step) = rung { rules::trigger(step).unwrap_or_default() } else { String::new() }
}

fn value<'a>(rung: &Rung<'a>) -> Option<&'a Values> {
    match *rung {
        Rung::Value(values) => Some(values),
        Rung::Rule(_, step) if !step.failed => Some(&step.after),
        _ => None,
    }
}

fn row(subject: &Subject, rung: &Rung, columns: Columns) -> Line<'static> {
    let (theme, title) = (subject.theme, pad(&title(rung), columns.title + 1));
    let (marker, style) = match *rung {
        Rung::Level(index, step) => {
            let code = Span::styled(display::plain(&step.code), theme.code);
            return clip_line([subject.marker(index), code], subject.width);
        }
        Rung::Skipped(Rule(.., needs)) => {
            return clip_line([Span::styled(format!("·{title}needs {needs}"), theme.muted)], subject.width);
        }
        Rung::Value(_) => (" ".into(), theme.muted),
        Rung::Rule(index, _) => {
            (subject.marker(index), if index == subject.index { theme.accent } else { theme.base })
        }
    };
    let trigger = Span::styled(pad(&trigger(rung), columns.trigger) + " ", theme.code);
    let mut line = Line::from(vec![marker, Span::styled(title, style), trigger]);
    let Some(values) = value(rung) else { return line + Span::styled("error", theme.error) };
    line.push_span(Span::styled(pad(&short_shape(values), columns.shape + 1), theme.muted));
    line.extend(values::row(values, "│", theme, subject.width.saturating_sub(line.width())));
    line
}

fn short_shape(values: &Values) -> String {
    if values.shape == Shape::Array { format!("array {}", values.count) } else { display::shape(values) }
}
