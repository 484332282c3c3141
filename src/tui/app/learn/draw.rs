//! Where a lesson's parts go on the screen, and drawing them.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::{Line, Span},
    widgets::Widget,
};

use super::{App, Learning, Open, Phase};
use crate::{
    explain::display,
    learn::{Kind, Outcome, Set, prediction},
    tui::{
        app::{
            layout::{Layout, Pane, inset, rows, take_bottom, take_top},
            views::Text,
        },
        panes::{
            bars,
            lessons::{self, marks},
            task::Writer,
        },
        text::{Lines, clip_line, draw_lines, wrap},
    },
};

/// The line, and the remark under it.
const FIELD_ROWS: u16 = 2;
/// Kept free under the field, so that the panes stay where they are when a short verdict comes.
const FEEDBACK_ROWS: u16 = 3;

/// Above the line. An absent pane is empty.
#[derive(Clone, Copy, Default)]
pub struct TaskPanes {
    text: Rect,
    state: Pane,
    task: Pane,
    /// Under the line, while the task is being answered.
    feedback: Rect,
}

impl TaskPanes {
    pub fn is_absent(&self) -> bool {
        self.task.rule.is_empty()
    }
}

impl App {
    pub(in crate::tui::app) fn arrange_lesson(&self, layout: &mut Layout, rest: &mut Rect) {
        let Some(open) = self.open_task() else {
            // The list has no line, so its remark goes at the bottom.
            let height = rows(self.list_remark(inset(*rest)).len()).min(rest.height / 2);
            return layout.remark = inset(take_bottom(rest, height));
        };
        if self.focused_view().is_none_or(|view| matches!(view.text, Text::ToLine)) {
            layout.task = self.arrange_task(open, rest);
        }
        self.arrange_line(layout, rest);
        if self.is_answering() {
            layout.task.feedback = inset(std::mem::take(rest));
        }
    }

    /// Takes the panes from the top of `rest`. Where rows are short, the lesson's text gives way first.
    fn arrange_task(&self, open: Open, rest: &mut Rect) -> TaskPanes {
        let writer = self.writer(inset(*rest));
        let rows = |lines: Lines| rows(lines.len());
        let with_rule = |rows: u16| if rows == 0 { 0 } else { rows.saturating_add(1) };
        let task = with_rule(rows(self.task_lines(open, writer))).min(rest.height / 2);
        if !self.is_answering() {
            return TaskPanes { task: Pane::of(take_top(rest, task)), ..TaskPanes::default() };
        }
        let feedback = rows(self.feedback_lines(open, writer)).max(FEEDBACK_ROWS).min(rest.height / 3);
        let room = rest.height.saturating_sub(task + FIELD_ROWS + feedback);
        let text = rows(writer.prose(&open.lesson.text));
        let state = with_rule(rows(writer.state(open.lesson, self.set_in_sight(open))));
        let state = state.min(room - text.min(room / 4));
        let text = inset(take_top(rest, text.min(room - state)));
        TaskPanes {
            text,
            state: Pane::of(take_top(rest, state)),
            task: Pane::of(take_top(rest, task)),
            feedback: Rect::ZERO,
        }
    }

    fn writer(&self, area: Rect) -> Writer<'_> {
        Writer { theme: &self.theme, width: area.width.into() }
    }

    /// The second set is shown for as long as the line that failed with it is in the field.
    fn set_in_sight(&self, open: Open) -> Set {
        match &open.sitting.attempt {
            Some((line, mistake)) if mistake.with_second_set.is_some() && *line == self.editor.text() => {
                Set::Second
            }
            _ => Set::First,
        }
    }

    fn second_outcomes<'a>(&self, open: Open<'a>) -> Option<&'a [Outcome; 2]> {
        let attempt = open.sitting.attempt.as_ref().filter(|_| self.set_in_sight(open) == Set::Second);
        attempt?.1.with_second_set.as_ref()
    }

    pub(in crate::tui::app) fn draw_lesson(&self, learning: &Learning, buffer: &mut Buffer) {
        match self.supposition() {
            Some(_) => self.draw_header(buffer),
            None => self.draw_lesson_header(learning, buffer),
        }
        match learning.open() {
            Some(open) => self.draw_task(open, buffer),
            None => draw_lines(&self.list_remark(self.layout.remark), self.layout.remark, buffer),
        }
    }

    fn draw_lesson_header(&self, learning: &Learning, buffer: &mut Buffer) {
        let (theme, area) = (&self.theme, self.layout.header);
        let (lead, title, aside) = match learning.open() {
            Some(Open { lesson, .. }) => {
                let lead = lesson.number.map_or("Lesson".into(), |number| format!("Lesson {number}"));
                (lead, display::plain(lesson.title.as_bytes()), marks(lesson, &learning.progress, theme))
            }
            None => {
                let total = Span::styled(lessons::total(&learning.lessons, &learning.progress), theme.muted);
                ("zstep learn".into(), String::new(), vec![total])
            }
        };
        let aside = Line::from(aside).right_aligned();
        let spans = [Span::styled(lead + "  ", theme.muted), Span::styled(title, theme.strong)];
        clip_line(spans, usize::from(area.width).saturating_sub(aside.width() + 2)).render(area, buffer);
        aside.render(area, buffer);
    }

    fn list_remark(&self, area: Rect) -> Lines {
        let trouble = self.learning().and_then(|learning| learning.progress.trouble.as_ref());
        let remarks = self.notice.iter().chain(trouble);
        remarks.flat_map(|remark| wrap(remark, self.theme.unknown, area.width.into())).collect()
    }

    fn draw_task(&self, open: Open, buffer: &mut Buffer) {
        let (theme, panes) = (&self.theme, self.layout.task);
        let (writer, [text, state, feedback]) = (self.writer(panes.task.text()), &open.sitting.scrolls);
        bars::rule(self.task_title(open), theme, panes.task.rule, buffer);
        open.sitting.task_scroll.draw(&self.task_lines(open, writer), panes.task.text(), buffer, theme.muted);
        if !self.is_answering() {
            return;
        }
        let set = self.set_in_sight(open);
        let (title, note) =
            if set == Set::First { ("Given", "") } else { ("Given", "a second set of values") };
        bars::rule(bars::title(title, note, set == Set::Second, theme), theme, panes.state.rule, buffer);
        text.draw(&writer.prose(&open.lesson.text), panes.text, buffer, theme.muted);
        state.draw(&writer.state(open.lesson, set), panes.state.text(), buffer, theme.muted);
        feedback.draw(&self.feedback_lines(open, writer), panes.feedback, buffer, theme.muted);
    }

    fn task_title(&self, Open { lesson, task, sitting, .. }: Open) -> Line<'static> {
        let theme = &self.theme;
        let (note, style) = match (&sitting.phase, &task.kind) {
            (Phase::Solved(_), _) => ("✓ Right", theme.value.bold()),
            (Phase::Revealed, _) => ("The answer", theme.unknown),
            (_, Kind::Predict) => ("predict the words", theme.muted),
            (_, Kind::Write { .. }) => ("write a line", theme.muted),
        };
        let title = format!("Task {} of {}", sitting.task + 1, lesson.tasks.len());
        bars::title(&title, "", self.is_answering(), theme) + Span::styled(format!("  {note}"), style)
    }

    fn task_lines(&self, open: Open, writer: Writer) -> Lines {
        match &open.task.kind {
            _ if open.is_answered() => explanation(open, writer),
            Kind::Predict => [writer.code("line", &open.task.line), writer.how_to_predict()].concat(),
            Kind::Write { request, longest } => {
                let limit = longest.map(|longest| format!(" Use at most {longest} characters."));
                let wanted =
                    self.second_outcomes(open).map(|[wanted, _]| wanted).or(open.sitting.wanted.as_ref());
                let request = writer.prose(&[request.trim_end(), &limit.unwrap_or_default()].concat());
                [request, writer.outcome("wanted", wanted)].concat()
            }
        }
    }

    fn feedback_lines(&self, open: Open, writer: Writer) -> Lines {
        let Open { task, sitting, .. } = open;
        let text = self.editor.text();
        let given = match (&task.kind, self.second_outcomes(open), &self.preview.missing) {
            (Kind::Predict, ..) => Some(predicted(&text)),
            (_, Some([_, given]), _) => Some(given.clone()),
            (_, _, Some(_)) => None,
            _ => self.preview.shown.as_ref().map(|shown| Outcome::of(&shown.trace)),
        };
        let verdict = sitting.attempt.as_ref().and_then(|(line, mistake)| {
            // A verdict on the second set would speak of values that are no longer shown.
            (*line == text || mistake.with_second_set.is_none())
                .then(|| writer.verdict(&mistake.sentence, *line == text))
        });
        let hint = sitting.shows_hint.then(|| writer.hint(&task.hint));
        [Some(writer.outcome("yours", given.as_ref())), verdict, hint]
            .into_iter()
            .flatten()
            .flatten()
            .collect()
    }
}

/// With what the steps below do not show at once: the model answer, a wrong prediction, or zsh's error.
fn explanation(Open { task, sitting, .. }: Open, writer: Writer) -> Lines {
    let mut lines = match (&sitting.phase, &task.kind, &sitting.attempt) {
        (Phase::Solved(answer), Kind::Write { .. }, _) if answer.trim() != task.line => {
            writer.code("also", &task.line)
        }
        (Phase::Revealed, Kind::Predict, Some((said, _))) => {
            writer.outcome("you said", Some(&predicted(said)))
        }
        _ => Lines::new(),
    };
    if let Some(error @ Outcome::Refused(_)) = &sitting.wanted {
        lines.extend(writer.outcome("zsh says", Some(error)));
    }
    lines.extend(writer.prose(&task.explanation));
    // The pane's title holds the verdict, so the pane must be there.
    lines.resize(lines.len().max(1), Line::default());
    lines
}

fn predicted(text: &str) -> Outcome {
    match prediction::words(text) {
        words if prediction::is_error(&words) => Outcome::Refused("zsh refuses the line".into()),
        words => Outcome::Words(words),
    }
}
