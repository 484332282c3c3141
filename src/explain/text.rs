//! A trace as compact text, for a terminal or a pipe.

use std::io::{self, Write};

use crossterm::style::{ContentStyle, Stylize};
use unicode_width::UnicodeWidthStr;

use super::{
    certainty, display,
    hints::{Hint, hints},
    report::{self, Length, Row, omissions, rows},
    review,
    sentence::held_reason,
    view::figure::{self, Ink, Tone},
};
use crate::trace::{Command, Failure, LineRange, Trace};

/// Longer argument lists get a line for each argument.
const LINE_WIDTH: usize = 80;

pub fn write(trace: &Trace, length: Length, coloured: bool, out: &mut impl Write) -> io::Result<()> {
    let mut text = Text { out, coloured };
    match length {
        Length::Verbose => rows(trace).try_for_each(|row| text.row(&row))?,
        Length::Short => text.figure("", &report::ladder(trace))?,
    }
    omissions(trace).try_for_each(|note| writeln!(text.out, "{note}"))?;
    if !trace.commands.is_empty() {
        text.heading("arguments")?;
        trace.commands.iter().try_for_each(|command| text.command(command))?;
    }
    let stakes = review::other_stakes(trace);
    if certainty::other_commands(trace).next().is_some() || !stakes.is_empty() {
        text.heading("other outcomes")?;
        certainty::other_commands(trace).try_for_each(|command| text.command(command))?;
        stakes.iter().try_for_each(|sentence| writeln!(text.out, "  {sentence}"))?;
    }
    for (title, rows) in report::results(trace, length) {
        write_figure(title, &rows, coloured, text.out)?;
    }
    if let Some(names) =
        super::what_if::parameters_read(trace).filter(|_| length == Length::Verbose || trace.survey.is_some())
    {
        writeln!(text.out, "\n{}  {names}", text.paint("reads", Stylize::bold))?;
    }
    if trace.survey.is_some() {
        text.heading("what if")?;
        super::what_if::rows(trace).iter().try_for_each(|row| writeln!(text.out, "  {row}"))?;
    }
    if !trace.held.is_empty() {
        text.heading("held")?;
        trace.held.iter().try_for_each(|held| writeln!(text.out, "  {}", held_reason(&held.what)))?;
    }
    trace.error.iter().try_for_each(|failure| text.failure(&trace.line, failure))?;
    certainty::about_error(trace).iter().try_for_each(|sentence| writeln!(text.out, "  {sentence}"))?;
    hints(trace).iter().try_for_each(|hint| text.hint(hint))
}

/// A further section, unless it is empty.
pub(super) fn write_figure(
    title: &str,
    rows: &[figure::Row],
    coloured: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut text = Text { out, coloured };
    if rows.is_empty() { Ok(()) } else { text.heading(title).and_then(|()| text.figure("  ", rows)) }
}

struct Text<'a, W> {
    out: &'a mut W,
    coloured: bool,
}

impl<W: Write> Text<'_, W> {
    fn paint(&self, text: &str, style: impl FnOnce(ContentStyle) -> ContentStyle) -> String {
        if self.coloured { style(ContentStyle::new()).apply(text).to_string() } else { text.into() }
    }

    fn heading(&mut self, title: &str) -> io::Result<()> {
        writeln!(self.out, "\n{}", self.paint(title, Stylize::bold))
    }

    fn row(&mut self, row: &Row) -> io::Result<()> {
        let indent = "  ".repeat(row.depth);
        let mut parts =
            vec![self.paint(&row.label, Stylize::bold), self.paint(&row.code, Stylize::dark_cyan)];
        parts.drain(..usize::from(row.label.is_empty()));
        if let Some(result) = &row.result {
            let values = self.paint(&result.values, Stylize::dark_green);
            parts.push(format!("→ {}{values}", result.lead()));
        }
        writeln!(self.out, "{indent}{}", parts.join("  ").trim_end())?;
        if row.sentence.is_empty() {
            return Ok(());
        }
        writeln!(self.out, "{indent}    {}", self.paint(&row.sentence, Stylize::dim))?;
        row.table.iter().try_for_each(|line| writeln!(self.out, "{indent}      {line}"))?;
        self.figure(&format!("{indent}      "), &row.views)
    }

    fn figure(&mut self, indent: &str, rows: &[figure::Row]) -> io::Result<()> {
        for row in rows {
            let painted: String = row.iter().map(|ink| self.ink(ink)).collect();
            writeln!(self.out, "{indent}{}", painted.trim_end())?;
        }
        Ok(())
    }

    fn ink(&self, Ink { text, tone }: &Ink) -> String {
        match tone {
            Tone::Plain => text.clone(),
            Tone::Muted => self.paint(text, Stylize::dim),
            Tone::Strong | Tone::Added | Tone::Moved | Tone::Chosen => self.paint(text, Stylize::bold),
            Tone::Code => self.paint(text, Stylize::dark_cyan),
            Tone::Value => self.paint(text, Stylize::dark_green),
            Tone::Unknown => self.paint(text, Stylize::dark_yellow),
            Tone::Error | Tone::Removed => self.paint(text, Stylize::dark_red),
        }
    }

    fn command(&mut self, command: &Command) -> io::Result<()> {
        let show =
            |item: &crate::trace::Item| display::item(item) + if item.known { "" } else { " (unknown)" };
        let items = &command.arguments.items;
        let widen = |width, item| Some(width + show(item).width() + 5).filter(|&width| width <= LINE_WIDTH);
        let fits = items.iter().try_fold(0, widen).is_some();
        let digits = if fits { 0 } else { items.len().saturating_sub(1).to_string().len() };
        // There may be millions, so an ordinary one allocates nothing.
        let (mut label, mut decimal) = (String::new(), itoa::Buffer::new());
        self.out.write_all(b"  ")?;
        for (number, item) in items.iter().enumerate() {
            if number > 0 {
                self.out.write_all(if fits { b"   " } else { b"\n  " })?;
            }
            let number = decimal.format(number);
            label.clear();
            label.extend(std::iter::repeat_n(' ', digits.saturating_sub(number.len())));
            label.push_str(number);
            if self.coloured {
                label = self.paint(&label, Stylize::dim);
            }
            label.push(' ');
            self.out.write_all(label.as_bytes())?;
            match item.known && item.bytes.len() == item.length && display::is_bare_ascii(&item.bytes) {
                true => self.out.write_all(&item.bytes)?,
                false => self.out.write_all(show(item).as_bytes())?,
            }
        }
        writeln!(self.out)?;
        let Some(note) = certainty::note(command) else { return Ok(()) };
        writeln!(self.out, "      {}", self.paint(&note, Stylize::dark_yellow))
    }

    fn hint(&mut self, hint: &Hint) -> io::Result<()> {
        let title = self.paint("hint", |style| style.dark_yellow().bold());
        writeln!(self.out, "\n{title}  {}\n  {}", self.paint(hint.id, Stylize::dim), hint.message)?;
        let Some(fix) = &hint.fix else { return Ok(()) };
        writeln!(self.out, "  fix: {}", self.paint(&display::plain(fix.as_bytes()), Stylize::dark_cyan))
    }

    fn failure(&mut self, line: &[u8], failure: &Failure) -> io::Result<()> {
        let title = self.paint("error", |style| style.dark_red().bold());
        writeln!(self.out, "\n{title}  {}", display::plain(&failure.message))?;
        if let Some((code, marks)) = pointing_at(line, &failure.range) {
            writeln!(self.out, "  {code}\n  {}", self.paint(&marks, Stylize::dark_red))?;
        }
        failure.missing.iter().try_for_each(|missing| writeln!(self.out, "  The line needs {missing}."))?;
        failure.reason.iter().try_for_each(|reason| writeln!(self.out, "  {reason}"))
    }
}

/// The line of `code` on which `range` starts, and carets to go under it. `0..0` points at nothing.
pub(super) fn pointing_at(code: &[u8], range: &LineRange) -> Option<(String, String)> {
    if range.end == 0 {
        return None;
    }
    let (before, rest) = code.split_at(range.start.min(code.len()));
    let before = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    let rest = rest.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let (marked, after) = rest.split_at(range.len().min(rest.len()));
    let [before, marked, after] = [before, marked, after].map(display::plain);
    let marks = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
    Some((before + &marked + &after, marks))
}
