//! The result of a trial in a few rows, under its steps.

use ratatui::text::Line;

use super::question;
use crate::{
    explain::trial::{self, Row, Tone},
    trace::pipe::{Data, Pipes, Stage},
    trial::{Captured, Outcome},
    tui::{
        app::views::output,
        text::{Lines, clip},
        theme::Theme,
    },
};

/// Of each part.
const ROWS: usize = 200;

pub struct TrialPane {
    pub summary: String,
    rows: Vec<Row>,
}

impl TrialPane {
    /// A stream that is all in the `pipes` is not repeated.
    pub fn of(mut outcome: Outcome, pipes: &Pipes) -> Self {
        let drop_if_shown = |stream: &mut Captured, of: fn(&Stage) -> Option<&Data>| {
            let shown: u64 = pipes.stages().filter_map(|(_, stage)| of(stage)).map(|data| data.bytes).sum();
            if pipes.pipelines.len() == 1 && shown == stream.bytes.len() as u64 + stream.omitted {
                *stream = Captured::default();
            }
        };
        drop_if_shown(&mut outcome.stdout, |stage| stage.output.as_ref().filter(|_| stage.pipe.is_none()));
        drop_if_shown(&mut outcome.stderr, |stage| stage.errors.as_ref());
        let mut rows = trial::rows(&outcome, ROWS);
        rows.retain(|row| !row.text.is_empty());
        Self { summary: trial::summary(&outcome), rows }
    }

    pub fn refused(sentence: String) -> Self {
        Self { summary: String::new(), rows: vec![Row { tone: Tone::Note, text: sentence }] }
    }

    pub fn lines(&self, theme: &Theme, width: usize, most: usize) -> Lines {
        let mut lines =
            if self.rows.is_empty() { Lines::new() } else { question::tried(&self.rows, theme, width) };
        if lines.len() > most {
            lines.truncate(most.saturating_sub(1));
            let note = format!("  … the view {} has the rest", output::VIEW.name);
            lines.extend((most > 0).then(|| Line::styled(clip(&note, width), theme.muted)));
        }
        lines
    }
}
