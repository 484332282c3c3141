//! A trace as Markdown, to paste into an answer.

use std::io::{self, Write};

use super::{
    certainty, display,
    hints::{Hint, hints},
    report::{self, Length, Row, omissions, rows},
    review,
    sentence::held_reason,
    text::pointing_at,
    view::figure,
};
use crate::trace::{Command, Failure, Item, Trace};

pub fn write(trace: &Trace, length: Length, out: &mut impl Write) -> io::Result<()> {
    let lines: Vec<_> = trace.line.split(|&byte| byte == b'\n').map(display::plain).collect();
    writeln!(out, "{}", block("zsh", &lines.join("\n")))?;
    let texts = |rows: &[figure::Row]| Vec::from_iter(rows.iter().map(|row| figure::text(row)));
    match length {
        Length::Verbose => section(
            out,
            "Steps",
            rows(trace).map(|row| step(&row) + &table(&row)).chain(omissions(trace).map(bullet)),
        )?,
        Length::Short => {
            write_figure("Steps", &[texts(&report::ladder(trace)), omissions(trace).collect()].concat(), out)?
        }
    }
    section(out, "Arguments", trace.commands.iter().map(arguments).map(bullet))?;
    let stakes = review::other_stakes(trace).into_iter().map(|sentence| prose(&sentence));
    section(
        out,
        "Other outcomes",
        certainty::other_commands(trace).map(arguments).chain(stakes).map(bullet),
    )?;
    for (title, rows) in report::results(trace, length) {
        write_figure(&(title[..1].to_uppercase() + &title[1..]), &texts(&rows), out)?;
    }
    let names = super::what_if::parameters_read(trace)
        .filter(|_| length == Length::Verbose || trace.survey.is_some());
    section(out, "Reads", names.iter().map(|names| code(names)))?;
    section(out, "What if", super::what_if::rows(trace).iter().map(|row| bullet(code(row))))?;
    section(out, "Held", trace.held.iter().map(|held| bullet(prose(&held_reason(&held.what)))))?;
    section(
        out,
        "Error",
        trace
            .error
            .iter()
            .map(|failure| error(&trace.line, failure))
            .chain(certainty::about_error(trace).as_deref().map(prose)),
    )?;
    section(out, "Hints", hints(trace).iter().map(hint).map(bullet))
}

/// A section for a fixed-width font, unless it is empty.
pub(super) fn write_figure(title: &str, rows: &[String], out: &mut impl Write) -> io::Result<()> {
    section(out, title, (!rows.is_empty()).then(|| block("text", &rows.join("\n"))).into_iter())
}

fn section(out: &mut impl Write, title: &str, lines: impl Iterator<Item = String>) -> io::Result<()> {
    let mut lines = lines.peekable();
    if lines.peek().is_some() {
        writeln!(out, "\n**{title}**\n")?;
    }
    lines.try_for_each(|line| writeln!(out, "{line}"))
}

fn bullet(text: String) -> String {
    format!("- {text}")
}

fn step(row: &Row) -> String {
    let label = if row.label.is_empty() { String::new() } else { format!("**{}** ", prose(&row.label)) };
    let result = row.result.as_ref().map(|result| format!(" → {}{}", result.lead(), code(&result.values)));
    let sentence =
        if row.sentence.is_empty() { String::new() } else { format!(". {}", prose(&row.sentence)) };
    format!("{}- {label}{}{}{sentence}", "  ".repeat(row.depth), code(&row.code), result.unwrap_or_default())
}

fn table(row: &Row) -> String {
    let lines: Vec<_> =
        row.table.iter().cloned().chain(row.views.iter().map(|row| figure::text(row))).collect();
    if lines.is_empty() {
        return String::new();
    }
    let indent = "  ".repeat(row.depth + 1);
    block("text", &lines.join("\n")).lines().flat_map(|line| ["\n", &indent, line]).collect()
}

fn arguments(command: &Command) -> String {
    let show = |item: &Item| code(&display::item(item)) + if item.known { "" } else { " (unknown)" };
    let note = certainty::note(command).map(|note| format!("({})", prose(&note)));
    command.arguments.items.iter().map(show).chain(note).collect::<Vec<_>>().join(" ")
}

fn error(line: &[u8], failure: &Failure) -> String {
    let place = pointing_at(line, &failure.range).map(|(line, marks)| format!("{line}\n{marks}\n"));
    let mut parts = vec![block("text", &(place.unwrap_or_default() + &display::plain(&failure.message)))];
    parts.extend(failure.missing.iter().map(|missing| prose(&format!("The line needs {missing}."))));
    parts.extend(failure.reason.as_deref().map(prose));
    parts.join("\n\n")
}

fn hint(hint: &Hint) -> String {
    let fix = hint.fix.as_ref().map(|fix| format!(" Fix: {}", code(&display::plain(fix.as_bytes()))));
    prose(&hint.message) + &fix.unwrap_or_default()
}

fn prose(text: &str) -> String {
    let escape = |character| "\\`*_[]<>&~$|#@".contains(character).then_some('\\');
    text.chars().flat_map(|character| escape(character).into_iter().chain([character])).collect()
}

fn code(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let fence = fence(text, 1);
    let padding = if text.starts_with(['`', ' ']) || text.ends_with(['`', ' ']) { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}

fn block(language: &str, text: &str) -> String {
    let fence = fence(text, 3);
    format!("{fence}{language}\n{text}\n{fence}")
}

/// More backquotes than `text` has in a row, so that nothing in it can end the code.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}
