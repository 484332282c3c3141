//! The code of a step inside a function, alias, file or `eval`, which the line does not show.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::{
    explain::display,
    trace::{
        Detail, Step,
        excerpt::Home,
        execute::{Execute, Target},
    },
    tui::{
        inspect::Subject,
        text::{Lines, clip, clip_line, clip_start},
    },
};

pub fn lines(subject: &Subject, step: &Step) -> Lines {
    let (Some(excerpt), Subject { theme, width, .. }) = (&step.excerpt, *subject) else {
        return Lines::new();
    };
    let function = enclosing_function(subject).map(|name| format!("function {name}"));
    let home = match &excerpt.home {
        Home::Alias(name) => format!("alias {}", display::plain(name)),
        Home::File { name, line } => {
            let file = clip_start(&format!("{}:{line}", display::plain(name)), width / 2);
            function.map(|function| function + ", ").unwrap_or_default() + &file
        }
        Home::EarlierLine => function.unwrap_or_else(|| "an earlier line".into()),
        Home::Evaluated => "text that is evaluated".into(),
    };
    let part = |range| display::plain(excerpt.text.get(range).unwrap_or_default());
    let (own, after) = (part(excerpt.range.clone()), part(excerpt.range.end..excerpt.text.len()));
    let before = clip_start(
        &part(0..excerpt.range.start),
        width.saturating_sub(own.width() + after.width()).max(width / 3),
    );
    let pointer =
        " ".repeat(before.width()) + &"▔".repeat(own.width().min(width.saturating_sub(before.width())));
    vec![
        Line::styled(clip(&format!("in {home}:"), width), theme.muted),
        clip_line(
            [Span::styled(before, theme.code), Span::styled(own, theme.lit), Span::styled(after, theme.code)],
            width,
        ),
        Line::styled(pointer, theme.lit.not_reversed().not_underlined()),
    ]
}

fn enclosing_function(subject: &Subject) -> Option<String> {
    let shown = subject.shown;
    let own = shown.step(subject.index)?;
    // A call heads the expansion of its own words, which are not inside the function.
    let is_around = |call: &Step| !std::ptr::eq(call, own) && holds(call, own);
    shown.outline.lineage(subject.index).filter_map(|index| shown.step(index)).find_map(|step| {
        match step.detail {
            Detail::Execute(Execute::Command { target: Target::Function, .. }) if is_around(step) => {
                step.after.items.first().map(display::item)
            }
            _ => None,
        }
    })
}

fn holds(outer: &Step, inner: &Step) -> bool {
    outer.children.iter().any(|child| std::ptr::eq(child, inner) || holds(child, inner))
}
