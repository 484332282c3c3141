//! What went through a line's pipes, as rows that the debugger and the reports both draw.

use bstr::ByteSlice;

use super::{
    display::counted,
    trial::{size, with_tabs},
    view::figure::{self, Ink, Row, Tone},
};
use crate::{
    os::signals::SIGPIPE,
    trace::pipe::{Data, Pipeline, Pipes, Stage},
};

const READER_LEFT: i32 = 128 + SIGPIPE;
/// Of each stream of a stage, in a report.
const REPORTED_LINES: usize = 5;
const REPORT_WIDTH: usize = 100;

const DOUBT: &str = "The trial's isolation had a part in this, so a real run may differ.";

/// The cells of a stage's row in a table: its code, how much it wrote, and how it ended if that is news.
pub fn cells(pipeline: &Pipeline, stage: &Stage) -> Vec<Row> {
    let tone = if pipeline.is_known { Tone::Value } else { Tone::Unknown };
    let digits =
        pipeline.stages.iter().filter_map(|it| Some(it.output.as_ref()?.lines.to_string().len())).max();
    let count = stage.output.as_ref().map(|output| {
        let indent = digits.unwrap_or(0).saturating_sub(output.lines.to_string().len());
        tone.on(" ".repeat(indent) + &lines(output.lines))
    });
    let ending = match stage.status {
        Some(0) if stage.errors.as_ref().is_some_and(|errors| errors.bytes > 0) => Tone::Unknown.on("!"),
        Some(0) if stage.output.is_some() => Tone::Plain.on(""),
        Some(0) => Tone::Muted.on("status 0"),
        Some(READER_LEFT) if stage.pipe.is_some() => Tone::Muted.on("cut off"),
        Some(status) => Tone::Error.on(format!("✗ {status}")),
        None => Tone::Unknown.on("stopped"),
    };
    vec![vec![figure::code(&stage.code)], count.into_iter().collect(), vec![ending]]
}

/// `1.2 KiB · status 0`
pub fn summary(stage: &Stage) -> String {
    let amount = stage.output.as_ref().map(|output| format!("{} · ", size(output.bytes)));
    let ending = stage.status.map_or("had not ended".into(), |status| format!("status {status}"));
    amount.unwrap_or_default() + &ending
}

/// What a stage complained of and then what it wrote, each in at most `most` lines.
pub fn contents(pipeline: &Pipeline, stage: &Stage, most: usize, width: usize) -> Vec<Row> {
    let note = |sentence, tone| figure::prose(Tone::Plain.on(""), sentence, tone, width);
    let mut rows = if pipeline.is_known { Vec::new() } else { note(DOUBT, Tone::Unknown) };
    if stage.status == Some(READER_LEFT) && stage.pipe.is_some() {
        rows.extend(note("SIGPIPE ended it, since the next stage had stopped reading.", Tone::Muted));
    }
    for line in stage.errors.iter().flat_map(|errors| text(errors, Tone::Error, most)) {
        rows.extend(figure::prose(Tone::Error.on("! "), &line.text, line.tone, width));
    }
    let output = stage.output.iter().flat_map(|output| text(output, Tone::Plain, most));
    rows.extend(output.map(|line| figure::clip(vec![line], width)));
    rows
}

/// Every stage with the start of its contents.
pub fn report(pipes: &Pipes) -> Vec<Row> {
    let mut rows = Vec::new();
    for (pipeline, stage) in pipes.stages() {
        let bar =
            if pipeline.stages.first().is_some_and(|first| std::ptr::eq(first, stage)) { "" } else { "| " };
        let count = stage.output.as_ref().map(|output| lines(output.lines) + ", ");
        rows.push(vec![
            Tone::Muted.on(bar),
            figure::code(&stage.code),
            figure::gap(2),
            Tone::Muted.on(count.unwrap_or_default() + &summary(stage)),
        ]);
        let inner = contents(pipeline, stage, REPORTED_LINES, REPORT_WIDTH);
        rows.extend(inner.into_iter().map(|row| [vec![figure::gap(4)], row].concat()));
    }
    rows.extend(omission(pipes).map(|note| vec![Tone::Muted.on(note)]));
    rows
}

pub fn omission(pipes: &Pipes) -> Option<String> {
    (pipes.omitted > 0).then(|| format!("… {}", counted(pipes.omitted, "more pipeline", "more pipelines")))
}

fn lines(count: u64) -> String {
    counted(count as usize, "line", "lines")
}

fn text(data: &Data, tone: Tone, most: usize) -> Vec<Ink> {
    let is_cut = (data.start.len() as u64) < data.bytes;
    // Half a line would pass for a whole one.
    let whole = data.start.rfind_byte(b'\n').filter(|_| is_cut).map_or(data.start.len(), |last| last + 1);
    let line = |line: &[u8]| tone.on(with_tabs(line.strip_suffix(b"\n").unwrap_or(line)));
    let mut rows: Vec<_> = data.start[..whole].lines_with_terminator().take(most).map(line).collect();
    let rest = match data.lines.saturating_sub(rows.len() as u64) {
        0 if is_cut => format!("… {} more", size(data.bytes - whole as u64)),
        0 => return rows,
        left => format!("… {}", counted(left as usize, "more line", "more lines")),
    };
    rows.push(Tone::Muted.on(rest));
    rows
}
