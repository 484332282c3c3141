//! The list of lessons, with the learner's progress.

use ratatui::{buffer::Buffer, layout::Rect, text::Span, widgets::Widget};

use crate::{
    explain::display,
    learn::{Lesson, Progress},
    tui::{
        text::{clip_line, clip_start, pad},
        theme::Theme,
    },
};

const NAME_WIDTH: usize = 16;
/// A lesson with more tasks gets a count in place of the marks.
const MOST_MARKS: usize = 7;

/// The first lesson in sight.
pub fn top(picked: usize, count: usize, rows: usize) -> usize {
    picked.saturating_sub(rows / 2).min(count.saturating_sub(rows))
}

/// Says which lessons are in sight, unless all are.
pub fn extent(picked: usize, count: usize, rows: usize) -> String {
    let top = top(picked, count, rows);
    if count <= rows { String::new() } else { format!("{}–{} of {count}", top + 1, top + rows) }
}

pub fn total(lessons: &[Lesson], progress: &Progress) -> String {
    let solved: usize = lessons.iter().map(|lesson| progress.count(lesson)).sum();
    let tasks: usize = lessons.iter().map(|lesson| lesson.tasks.len()).sum();
    format!("{solved} of {tasks} tasks solved")
}

/// A dot for each task, filled if it is solved.
pub fn marks(lesson: &Lesson, progress: &Progress, theme: &Theme) -> Vec<Span<'static>> {
    if lesson.tasks.len() > MOST_MARKS {
        return vec![Span::styled(format!("{}/{}", progress.count(lesson), lesson.tasks.len()), theme.muted)];
    }
    let mark = |task| match progress.has_solved(lesson, task) {
        true => Span::styled("●", theme.value),
        false => Span::styled("○", theme.muted),
    };
    lesson.tasks.iter().map(mark).collect()
}

pub fn draw(
    lessons: &[Lesson],
    picked: usize,
    progress: &Progress,
    theme: &Theme,
    area: Rect,
    buffer: &mut Buffer,
) {
    let in_sight = lessons.iter().enumerate().skip(top(picked, lessons.len(), area.height.into()));
    for ((index, lesson), place) in in_sight.zip(area.rows()) {
        clip_line(row(lesson, index == picked, progress, theme), area.width.into()).render(place, buffer);
    }
}

fn row(lesson: &Lesson, is_picked: bool, progress: &Progress, theme: &Theme) -> Vec<Span<'static>> {
    let number = lesson.number.map(|number| number.to_string()).unwrap_or_default();
    let name = format!(" {number:>2} {} ", pad(&clip_start(&lesson.name, NAME_WIDTH), NAME_WIDTH));
    let lead = [
        Span::styled(if is_picked { "❯" } else { " " }, theme.accent),
        Span::styled(name, if is_picked { theme.selected } else { theme.code }),
        Span::styled(if progress.first_open(lesson).is_none() { " ✓ " } else { "   " }, theme.value),
    ];
    let marks = marks(lesson, progress, theme);
    let gap = " ".repeat(MOST_MARKS.saturating_sub(marks.iter().map(Span::width).sum()) + 1);
    let title = Span::styled(gap + &display::plain(lesson.title.as_bytes()), theme.base);
    lead.into_iter().chain(marks).chain([title]).collect()
}
