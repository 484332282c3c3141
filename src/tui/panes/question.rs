//! What the user is shown before a line really runs.

use ratatui::text::Span;

use super::{
    arguments,
    detail::{failure_lines, paragraphs},
};
use crate::{
    explain::{
        certainty, review,
        sentence::describe,
        trial::{Row, Tone},
    },
    trace::{Detail, Step, Trace, certainty::Certainty, execute::Execute},
    tui::{
        text::{Flow, Lines, clip, hang, wrap},
        theme::Theme,
    },
};

/// Columns of one row of a trial's result, before it is wrapped.
const LONGEST_ROW: usize = 400;

/// What has come up since the question was first asked.
pub fn alerts(sentences: &[String], theme: &Theme, width: usize) -> Lines {
    let alert = |text: &String| {
        hang(&Span::styled("! ", theme.error), wrap(text, theme.strong, width.saturating_sub(2)))
    };
    sentences.iter().flat_map(alert).collect()
}

/// The result of a trial.
pub fn tried(rows: &[Row], theme: &Theme, width: usize) -> Lines {
    if rows.is_empty() {
        return wrap("It printed nothing and changed no file.", theme.muted, width);
    }
    let lines = |Row { tone, text }: &Row| {
        let style = match tone {
            Tone::Note => {
                return hang(
                    &Span::styled("! ", theme.unknown),
                    wrap(text, theme.base, width.saturating_sub(2)),
                );
            }
            Tone::Plain => theme.base,
            Tone::Heading => theme.strong,
            Tone::Muted => theme.muted,
            Tone::Added => theme.value,
            Tone::Removed => theme.error.not_bold(),
            Tone::Changed => theme.unknown,
        };
        let mut flow = Flow::new(width, "", style);
        flow.push(vec![Span::styled(clip(text, LONGEST_ROW), style)]);
        flow.finish()
    };
    rows.iter().flat_map(lines).collect()
}

/// Warnings come first, where a long list of arguments cannot push them out of sight.
pub fn lines(trace: &Trace, news: &[String], theme: &Theme, width: usize) -> Lines {
    let noted = |sign: &'static str, text: &str| {
        hang(&Span::styled(sign, theme.unknown), wrap(text, theme.base, width.saturating_sub(2)))
    };
    let failure =
        trace.error.iter().flat_map(|failure| failure_lines(failure, theme, width.saturating_sub(2)));
    let doubt = certainty::about_error(trace)
        .into_iter()
        .flat_map(|text| wrap(&text, theme.unknown, width.saturating_sub(2)));
    let failure = hang(&Span::styled("✗ ", theme.error), failure.chain(doubt).collect());
    let warnings = warnings(trace).iter().flat_map(|warning| noted("! ", warning)).collect();
    let listed = |sign, style, command| {
        hang(
            &Span::styled(sign, style),
            arguments::with_note(command, theme, width.saturating_sub(2), usize::MAX),
        )
    };
    let commands = trace.commands.iter().flat_map(|command| listed("❯ ", theme.accent, command));
    let others = certainty::other_commands(trace).flat_map(|command| listed("? ", theme.unknown, command));
    let changes: Lines = trace
        .steps
        .iter()
        .filter(|step| lasts(step))
        .flat_map(|step| noted("· ", &describe(step).sentence))
        .collect();
    let remainder = if trace.commands.is_empty() && !changes.is_empty() {
        Lines::new()
    } else {
        arguments::remainder(trace, theme)
    };
    paragraphs([
        alerts(news, theme, width),
        failure,
        warnings,
        commands.collect(),
        remainder,
        others.collect(),
        changes,
    ])
}

fn warnings(trace: &Trace) -> Vec<String> {
    let mut warnings = review::stakes(trace);
    if trace.commands.iter().any(|command| command.certainty == Certainty::Unknown) {
        warnings
            .push("Some of this depends on programs that have not run yet, so it cannot be shown.".into());
    }
    warnings.extend(review::unlisted_deeds(&trace.held, &trace.review.effects, trace));
    warnings.extend(review::other_stakes(trace));
    warnings
}

/// Whether the step changes the shell without being a command.
fn lasts(step: &Step) -> bool {
    matches!(step.detail, Detail::Execute(Execute::Assignment { temporary: false, .. } | Execute::Definition))
}
