//! What a previewed line would print, and its status, as rows and as JSON.

use bstr::ByteSlice;
use serde::Serialize;

use super::{
    certainty, display,
    json::Word,
    trial::with_tabs,
    view::figure::{self, Row, Tone},
};
use crate::trace::{
    certainty::Certainty,
    effects::{Output, Print, Printed},
    execute::Ending,
};

/// At most `most` rows, and then one that says so.
pub fn rows(output: &Output, width: usize, most: usize) -> Vec<Row> {
    let is_alike = |one: &Printed, next: &Printed| {
        one.kind == next.kind && one.kind != Print::Unknown && one.moment.assumes == next.moment.assumes
    };
    let mut all = output.pieces.chunk_by(is_alike).flat_map(|pieces| stretch(pieces, width));
    let mut rows: Vec<_> = all.by_ref().take(most).collect();
    rows.extend((all.next().is_some() || output.is_cut).then(|| vec![Tone::Muted.on("… and more")]));
    rows
}

fn stretch(pieces: &[Printed], width: usize) -> Vec<Row> {
    let (first, bytes) = (&pieces[0], bstr::concat(pieces.iter().map(|piece| &piece.bytes)));
    let tone = match first.kind {
        Print::Unknown => {
            return vec![figure::clip(
                vec![Tone::Unknown.on(format!("‹output of {}›", display::plain(&bytes)))],
                width,
            )];
        }
        Print::Stdout => Tone::Plain,
        Print::Stderr => Tone::Error,
    };
    let assumes = &first.moment.assumes;
    let mut rows = match assumes.is_empty() {
        true => Vec::new(),
        false => figure::prose(
            figure::gap(0),
            &format!("if {}:", certainty::conditions(assumes)),
            Tone::Unknown,
            width,
        ),
    };
    let lead = Tone::Unknown.on(if assumes.is_empty() { "" } else { "│ " });
    for line in bytes.lines_with_terminator().map(|line| line.strip_suffix(b"\n").unwrap_or(line)) {
        rows.extend(figure::flow(lead.clone(), [vec![tone.on(with_tabs(line))]], &figure::gap(0), width));
    }
    rows
}

pub fn status(ending: Ending) -> figure::Ink {
    match (ending.status, ending.certainty) {
        (None, _) | (_, Certainty::Unknown) => Tone::Unknown.on("status not known until it runs"),
        (Some(status), Certainty::Assumed) => Tone::Unknown.on(format!("status {status}, assumed")),
        (Some(status), Certainty::Known) => {
            if status == 0 { Tone::Muted } else { Tone::Error }.on(format!("status {status}"))
        }
    }
}

#[derive(Serialize)]
pub(super) struct Json<'a> {
    pieces: Vec<Piece<'a>>,
    cut: bool,
    status: Option<i32>,
}

#[derive(Serialize)]
struct Piece<'a> {
    kind: Print,
    text: Word<'a>,
    known: bool,
}

impl<'a> Json<'a> {
    pub(super) fn of(Output { pieces, is_cut, ending }: &'a Output) -> Self {
        let piece = |Printed { kind, bytes, moment }: &'a Printed| Piece {
            kind: *kind,
            text: Word::of(bytes),
            known: *kind != Print::Unknown && moment.assumes.is_empty(),
        };
        let status = ending.status.filter(|_| ending.certainty == Certainty::Known);
        Self { pieces: pieces.iter().map(piece).collect(), cut: *is_cut, status }
    }
}
