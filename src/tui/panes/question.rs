//! What the user is shown before a line really runs.

use ratatui::text::Span;

use super::{
    arguments,
    detail::{failure_lines, paragraphs},
};
use crate::{
    explain::{display, sentence::describe},
    trace::{
        Detail, Step, Trace,
        execute::{Execute, Hold},
    },
    tui::{
        keys::{self, Action},
        text::{Lines, hang, wrap},
        theme::Theme,
    },
};

pub fn prompt() -> String {
    format!("{} again really runs it; {} goes back.", keys::name_of(Action::Run), keys::name_of(Action::Back))
}

/// Warnings come first, where a long list of arguments cannot push them out of sight.
pub fn lines(trace: &Trace, theme: &Theme, width: usize) -> Lines {
    let noted = |sign: &'static str, text: &str| {
        hang(&Span::styled(sign, theme.unknown), wrap(text, theme.base, width.saturating_sub(2)))
    };
    let failure =
        trace.error.iter().flat_map(|failure| failure_lines(failure, theme, width.saturating_sub(2)));
    let failure = hang(&Span::styled("✗ ", theme.error), failure.collect());
    let warnings = warnings(trace).iter().flat_map(|warning| noted("! ", warning)).collect();
    let commands = trace.commands.iter().flat_map(|command| {
        hang(
            &Span::styled("❯ ", theme.accent),
            arguments::numbered(command, theme, width.saturating_sub(2), usize::MAX),
        )
    });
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
    paragraphs([failure, warnings, commands.collect(), remainder, changes])
}

fn warnings(trace: &Trace) -> Vec<String> {
    let mut warnings = Vec::new();
    if trace.commands.iter().any(|command| !command.known) {
        warnings
            .push("Some of this depends on programs that have not run yet, so it cannot be shown.".into());
    }
    for held in &trace.held {
        let warning = match &held.what {
            Hold::Write(path) => format!("It writes to {}.", display::word(path)),
            Hold::Signal => "It sends a signal.".into(),
            Hold::Program(name) if !is_listed(trace, name) => {
                format!("It also runs {}.", display::word(name))
            }
            _ => continue,
        };
        warnings.extend((!warnings.contains(&warning)).then_some(warning));
    }
    warnings
}

/// Programs in functions and substitutions are not among the line's own commands.
fn is_listed(trace: &Trace, name: &[u8]) -> bool {
    trace
        .commands
        .iter()
        .any(|command| command.arguments.items.first().is_some_and(|item| item.bytes == name))
}

/// Whether the step changes the shell without being a command.
fn lasts(step: &Step) -> bool {
    matches!(step.detail, Detail::Execute(Execute::Assignment { temporary: false, .. } | Execute::Definition))
}
