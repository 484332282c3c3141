//! What made each piece of a final argument, and the step at which it did.

use std::cmp::Reverse;

use bstr::ByteSlice;
use serde::Serialize;

use super::{
    Bytes, REPORT_WIDTH,
    figure::{self, Row, Tone},
};
use crate::{
    explain::{
        display,
        outline::{Outline, Role, is_simple_command},
    },
    text::provenance::{Maker, MakerKind},
    trace::{Command, Item, LineRange, Stage, Trace, Values, origin::Piece},
};

/// Arguments whose pieces a report lists.
const REPORTED: usize = 8;

/// An argument of one of the line's commands.
#[derive(Serialize)]
pub struct Argument<'a> {
    command: usize,
    argument: usize,
    pieces: Vec<Made>,
    #[serde(skip)]
    item: &'a Item,
}

#[derive(Serialize)]
struct Made {
    text: Bytes,
    kind: MakerKind,
    code: Bytes,
    span: [usize; 2],
    ordinal: Option<usize>,
}

/// The arguments whose pieces are in the trace.
pub fn all(trace: &Trace) -> impl Iterator<Item = Argument<'_>> {
    let numbers = |(number, command): (usize, &Command)| {
        (0..command.origins.len()).map(move |argument| (number, argument))
    };
    trace
        .commands
        .iter()
        .enumerate()
        .flat_map(numbers)
        .filter_map(|(command, argument)| Argument::of(trace, command, argument))
}

/// For a report: the first arguments that were put together from several makers, one of each kind.
/// A gap is a piece that came out empty.
pub fn in_brief(trace: &Trace, only_with_gaps: bool) -> Vec<Row> {
    let mut listed: Vec<Argument> = Vec::new();
    let is_wanted = |it: &Argument| !only_with_gaps || it.pieces.iter().any(|piece| piece.text.is_empty());
    for argument in all(trace).filter(Argument::is_composite).filter(is_wanted) {
        if listed.len() == REPORTED {
            break;
        } else if listed.iter().all(|earlier| !earlier.spans().eq(argument.spans())) {
            listed.push(argument);
        }
    }
    listed.iter().flat_map(|argument| argument.in_line(REPORT_WIDTH)).collect()
}

impl<'a> Argument<'a> {
    pub fn of(trace: &'a Trace, command: usize, argument: usize) -> Option<Self> {
        let Command { arguments, origins, .. } = trace.commands.get(command)?;
        let item = arguments.items.get(argument)?;
        let made = |Piece { range, maker, ordinal }: &Piece| Made {
            text: Bytes::within(&item.bytes, range.clone()),
            kind: maker.kind,
            code: maker.code.as_slice().into(),
            span: [maker.range.start, maker.range.end],
            ordinal: *ordinal,
        };
        let pieces: Vec<_> = origins.get(argument)?.iter().map(made).collect();
        (!pieces.is_empty()).then_some(Self { command, argument, pieces, item })
    }

    fn spans(&self) -> impl Iterator<Item = [usize; 2]> {
        self.pieces.iter().map(|piece| piece.span)
    }

    fn is_composite(&self) -> bool {
        self.pieces.len() > 1 && self.pieces.iter().any(|piece| !piece.is_written())
    }

    /// The argument, with a sign under its `chosen` piece.
    pub fn whole(&self, chosen: usize, width: usize) -> Vec<Row> {
        let start: usize = self.pieces.iter().take(chosen).map(|piece| piece.text.len()).sum();
        let end = start + self.pieces.get(chosen).map_or(0, |piece| piece.text.len());
        let tone = if self.item.known { Tone::Value } else { Tone::Unknown };
        let parts = match self.item.known {
            true => display::word_in_parts(&self.item.bytes, &[start, end]),
            false => [0..start, start..end, end..self.item.bytes.len()]
                .map(|range| display::plain(&Bytes::within(&self.item.bytes, range)))
                .to_vec(),
        };
        let row =
            parts.into_iter().zip([tone, Tone::Chosen, tone]).map(|(text, tone)| tone.on(text)).collect();
        let mut rows = figure::flow(figure::gap(2), [row], &figure::gap(0), width);
        // Of a very long argument, only the rows from where the piece starts.
        let first = rows.iter().position(|row| row.iter().any(|ink| ink.tone == Tone::Chosen)).unwrap_or(0);
        rows.truncate(first + 2);
        figure::with_signs(rows.split_off(first.saturating_sub(1)))
    }

    /// A row for each piece, under a row of titles.
    pub fn table(&self, chosen: usize, width: usize) -> Vec<Row> {
        let titles = ["  piece", "made by", "which is"].map(|title| vec![Tone::Muted.on(title)]).to_vec();
        let cells = |(index, piece): (usize, &Made)| {
            let marker = Tone::Strong.on(if index == chosen { "❯ " } else { "  " });
            vec![
                vec![marker, self.text_of(piece)],
                vec![figure::code(&piece.code)],
                vec![Tone::Plain.on(piece.account())],
            ]
        };
        figure::table([titles].into_iter().chain(self.pieces.iter().enumerate().map(cells)).collect(), width)
    }

    fn in_line(&self, width: usize) -> Vec<Row> {
        let term = |(index, piece): (usize, &Made)| {
            let mut term = vec![Tone::Muted.on(if index == 0 { "= " } else { "+ " }), self.text_of(piece)];
            if !piece.is_written() {
                term.extend([Tone::Muted.on(" from "), figure::code(&piece.code)]);
            }
            figure::clip(term, width / 2)
        };
        let terms = self.pieces.iter().enumerate().map(term);
        let whole = figure::clip(vec![figure::item(self.item)], width / 2);
        figure::flow(
            Tone::Muted.on(format!("{} ", self.argument)),
            [whole].into_iter().chain(terms),
            &figure::gap(2),
            width,
        )
    }

    fn text_of(&self, piece: &Made) -> figure::Ink {
        let is_placeholder = !self.item.known && piece.text.starts_with("‹".as_bytes());
        if is_placeholder {
            Tone::Unknown.on(display::plain(&piece.text))
        } else {
            figure::value(&piece.text)
        }
    }
}

impl Made {
    fn is_written(&self) -> bool {
        matches!(self.kind, MakerKind::Typed | MakerKind::Quoted)
    }

    fn account(&self) -> String {
        let nth = |noun: &str, of: &str, alone: &str| {
            self.ordinal.map_or(alone.into(), |number| format!("{noun} {number} of {of}"))
        };
        match self.kind {
            MakerKind::Parameter if self.text.is_empty() => "nothing: it is empty or not set".into(),
            MakerKind::Typed => "typed text".into(),
            MakerKind::Quoted => "quoted text".into(),
            MakerKind::History => "text from the history".into(),
            MakerKind::Alias => "text from an alias".into(),
            MakerKind::Parameter => nth("element", "a parameter", "a parameter's value"),
            MakerKind::Command => nth("word", "a command's output", "a command's output"),
            MakerKind::Arithmetic => "arithmetic".into(),
            MakerKind::Process => "the name of a pipe or file".into(),
            MakerKind::Brace => nth("choice", "the braces", "a choice in braces"),
            MakerKind::Filename => "a path that was looked up".into(),
            MakerKind::Glob => nth("match", "a glob", "what a glob matched"),
            MakerKind::Assignment => "an assignment".into(),
        }
    }
}

/// The node of `outline` whose step made `piece` of the line's command number `command`. For typed text,
/// which no step makes, it is the command's own.
pub fn node_of(trace: &Trace, outline: &Outline, command: usize, piece: &Piece) -> Option<usize> {
    let own = command_node(trace, outline, command);
    let Some(stage) = stage_of(piece.maker.kind) else { return own };
    let (Maker { range, code, .. }, nodes) = (&piece.maker, &outline.nodes);
    let is_near = |index: &usize| match own {
        _ if stage <= Stage::Alias => nodes[*index].parent.is_none(),
        Some(own) => nodes[*index].parent == nodes[own].parent,
        None => true,
    };
    let fit = |index: usize| {
        let step =
            nodes[index].step(trace).filter(|step| nodes[index].role == Role::Step && step.stage == stage)?;
        // Steps in one alias share a range, and a word with several patterns has a step for each.
        let values = if stage == Stage::Alias { &step.after } else { &step.before };
        let is_exact = step.code == *code || values.items.iter().any(|item| item.bytes.contains_str(code));
        let overlaps = step.range.start < range.end && range.start < step.range.end;
        overlaps.then_some((is_exact, Reverse(nodes[index].depth), index))
    };
    (0..own.unwrap_or(nodes.len())).filter(is_near).filter_map(fit).max().map(|(.., index)| index).or(own)
}

/// The stage of the steps that make such pieces.
pub fn stage_of(kind: MakerKind) -> Option<Stage> {
    Some(match kind {
        MakerKind::Typed => return None,
        MakerKind::Quoted => Stage::Quote,
        MakerKind::History => Stage::History,
        MakerKind::Alias => Stage::Alias,
        MakerKind::Parameter | MakerKind::Assignment => Stage::Parameter,
        MakerKind::Command => Stage::Command,
        MakerKind::Arithmetic => Stage::Arithmetic,
        MakerKind::Process => Stage::Process,
        MakerKind::Brace => Stage::Brace,
        MakerKind::Filename => Stage::Filename,
        MakerKind::Glob => Stage::Glob,
    })
}

/// Commands in functions have steps too, with their caller's range; one whose redirection failed has none.
fn command_node(trace: &Trace, outline: &Outline, command: usize) -> Option<usize> {
    let own = trace.commands.get(command)?;
    let is_alike = |range: &LineRange, arguments: &Values| {
        let mut pairs = own.arguments.items.iter().zip(&arguments.items);
        *range == own.range
            && arguments.count == own.arguments.count
            && pairs.all(|(whole, kept)| whole.length == kept.length && whole.bytes.starts_with(&kept.bytes))
    };
    let earlier =
        trace.commands[..command].iter().filter(|other| is_alike(&other.range, &other.arguments)).count();
    let runs_it = |&index: &usize| {
        let step = outline.nodes[index].step(trace).filter(|_| outline.nodes[index].role == Role::Step);
        step.is_some_and(|step| is_simple_command(step) && is_alike(&step.range, &step.after))
    };
    (0..outline.nodes.len()).filter(runs_it).nth(earlier)
}
