//! The hints for the line, and the corrected line that one key accepts.

use ratatui::text::{Line, Span};

use crate::{
    explain::{
        display,
        hints::{Hint, hints},
    },
    trace::Trace,
    tui::{
        app::actions::FIX,
        text::{Lines, clip, clip_line, hang, wrap},
        theme::Theme,
    },
};

/// Characters kept before the first change, when a fix is too long for its row.
const LEAD: usize = 12;

#[derive(Default)]
pub struct Hints {
    /// Those with a fix first.
    hints: Vec<Hint>,
    line: String,
    can_accept: bool,
}

impl Hints {
    pub fn of(trace: &Trace) -> Self {
        // The row under the line already says what a half-typed line lacks.
        let mut hints: Vec<_> = hints(trace).into_iter().filter(|hint| hint.id != "unfinished").collect();
        hints.sort_by_key(|hint| hint.fix.is_none());
        Self { hints, line: trace.line.to_string(), can_accept: !trace.was_parsed }
    }

    /// The first fix, unless the line has changed since it was made.
    pub fn fix_for(&self, line: &str) -> Option<&str> {
        self.hints.first().filter(|_| self.can_accept && self.line == line)?.fix.as_deref()
    }

    /// The first hint's id, and how many follow it.
    pub fn summary(&self) -> String {
        match self.hints.as_slice() {
            [] => String::new(),
            [only] => only.id.into(),
            [first, others @ ..] => format!("{}, and {} more", first.id, others.len()),
        }
    }

    /// As many hints as fit in `rows`. The first is shortened if need be, and keeps its fix.
    pub fn compact(&self, theme: &Theme, width: usize, rows: usize) -> Lines {
        let mut lines = Lines::new();
        for (index, hint) in self.hints.iter().enumerate() {
            let mut message = wrap(&hint.message, theme.base, width);
            let fix = hint.fix.as_ref().map(|fix| self.fix_row(index, fix, theme, width));
            let room = rows.saturating_sub(lines.len() + usize::from(fix.is_some()));
            if message.len() > room && index > 0 {
                break;
            } else if message.len() > room {
                message.truncate(room);
                let shortened = |last: &mut Line| Line::styled(clip(&format!("{last} …"), width), theme.base);
                message.last_mut().into_iter().for_each(|last| *last = shortened(last));
            }
            lines.extend(message.into_iter().chain(fix));
        }
        lines.truncate(rows);
        lines
    }

    /// Every hint in full, to follow another list.
    pub fn full(&self, theme: &Theme, width: usize) -> Lines {
        let labelled = |label: &'static str, text: &str, style| {
            hang(&Span::styled(label, theme.unknown), wrap(text, style, width.saturating_sub(label.len())))
        };
        let rows = |hint: &Hint| {
            let fix = hint
                .fix
                .iter()
                .flat_map(|fix| labelled("fix   ", &display::plain(fix.as_bytes()), theme.code));
            labelled("hint  ", &hint.message, theme.base).into_iter().chain(fix).collect::<Lines>()
        };
        self.hints.iter().flat_map(rows).collect()
    }

    /// The corrected line, with what is new in it underlined.
    fn fix_row(&self, index: usize, fix: &str, theme: &Theme, width: usize) -> Line<'static> {
        let label = match index == 0 && self.can_accept {
            true => format!("{} fix: ", FIX.key()),
            false => "fix: ".into(),
        };
        let (kept, rest) = fix.split_at(common_length(fix.chars(), self.line.chars()));
        let old_rest = self.line.get(kept.len()..).unwrap_or_default();
        let (changed, tail) =
            rest.split_at(rest.len() - common_length(rest.chars().rev(), old_rest.chars().rev()));
        let [kept, changed, tail] = [kept, changed, tail].map(|part| display::plain(part.as_bytes()));
        let is_crowded = label.len() + kept.chars().count() + changed.chars().count() > width;
        let kept = if is_crowded { crate::tui::text::clip_start(&kept, LEAD) } else { kept };
        let spans = [
            Span::styled(label, theme.accent),
            Span::styled(kept, theme.code),
            Span::styled(changed, theme.code.bold().underlined()),
            Span::styled(tail, theme.code),
        ];
        clip_line(spans, width)
    }
}

/// In bytes.
fn common_length(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> usize {
    left.zip(right).take_while(|(left, right)| left == right).map(|(same, _)| same.len_utf8()).sum()
}
