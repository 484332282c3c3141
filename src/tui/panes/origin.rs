//! One final argument, and what made each piece of it.

use std::ops::Range;

use ratatui::text::{Line, Span};

use super::{arguments, detail::paragraphs};
use crate::{
    explain::{
        sentence::describe,
        view::origin::{self, Argument},
    },
    text::provenance::MakerKind,
    trace::{Command, Trace, origin::Piece},
    tui::{
        inspect::{values, views},
        keys::{self, Action},
        preview::Shown,
        text::{Lines, clip, clip_line, wrap},
        theme::Theme,
    },
};

/// Rows for all but the table of pieces.
const AROUND_TABLE: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choose {
    NextArgument,
    EarlierArgument,
    FirstArgument,
    LastArgument,
    NextPiece,
    EarlierPiece,
    Step,
}

/// Which piece is selected.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    command: usize,
    argument: usize,
    piece: usize,
}

impl Origin {
    /// At the first piece that the node `selected` made, or else at the last argument of its command.
    pub fn near(shown: &Shown, selected: Option<usize>) -> Self {
        let command = selected.and_then(|index| arguments::command_of(shown, index)).unwrap_or(0);
        let origins = shown.trace.commands.get(command).map_or(&[][..], |command| &command.origins);
        let step = selected.and_then(|index| shown.step(index));
        let is_made = |Piece { maker, .. }: &Piece| {
            let own = step.filter(|step| origin::stage_of(maker.kind) == Some(step.stage));
            own.is_some_and(|step| maker.range.start < step.range.end && step.range.start < maker.range.end)
        };
        let at =
            |(argument, pieces): (usize, &Vec<Piece>)| Some((argument, pieces.iter().position(is_made)?));
        let (argument, piece) =
            origins.iter().enumerate().find_map(at).unwrap_or((origins.len().saturating_sub(1), 0));
        Self { command, argument, piece }
    }

    /// Arguments go on from one command to the next.
    pub fn go(&mut self, trace: &Trace, to: Choose) {
        let count =
            |command: usize| trace.commands.get(command).map_or(0, |command| command.arguments.items.len());
        let (command, argument) = match to {
            Choose::NextArgument if self.argument + 1 < count(self.command) => {
                (self.command, self.argument + 1)
            }
            Choose::NextArgument if self.command + 1 < trace.commands.len() => (self.command + 1, 0),
            Choose::EarlierArgument if self.argument > 0 => (self.command, self.argument - 1),
            Choose::EarlierArgument if self.command > 0 => {
                (self.command - 1, count(self.command - 1).saturating_sub(1))
            }
            Choose::FirstArgument => (self.command, 0),
            Choose::LastArgument => (self.command, count(self.command).saturating_sub(1)),
            Choose::NextPiece => return self.piece += usize::from(self.piece + 1 < self.pieces(trace).len()),
            Choose::EarlierPiece => return self.piece = self.piece.saturating_sub(1),
            _ => return,
        };
        (self.command, self.argument) = (command, argument);
        self.piece = self.piece.min(self.pieces(trace).len().saturating_sub(1));
    }

    /// The characters of the line that made the selected piece.
    pub fn range(&self, trace: &Trace) -> Option<Range<usize>> {
        self.pieces(trace).get(self.piece).map(|piece| piece.maker.range.clone())
    }

    /// The node of the outline at which the selected piece was made.
    pub fn node(&self, shown: &Shown) -> Option<usize> {
        origin::node_of(
            &shown.trace,
            &shown.outline,
            self.command,
            self.pieces(&shown.trace).get(self.piece)?,
        )
    }

    /// What the title says about the selection.
    pub fn summary(&self, trace: &Trace) -> String {
        match trace.commands.len() {
            0 => String::new(),
            1 => format!("of argument {}", self.argument),
            count => format!("of argument {} in command {} of {count}", self.argument, self.command + 1),
        }
    }

    pub fn lines(&self, shown: &Shown, theme: &Theme, width: usize, height: usize) -> Lines {
        let Some(command) = shown.trace.commands.get(self.command) else {
            return arguments::remainder(&shown.trace, theme);
        };
        let strip = vec![self.strip(command, theme, width)];
        let Some(argument) = Argument::of(&shown.trace, self.command, self.argument) else {
            let more = keys::name_of(Action::More);
            let note = format!(
                "The shell put this argument in itself, or its pieces are past what the preview keeps ({more} keeps more)."
            );
            return paragraphs([strip, wrap(&note, theme.muted, width)]);
        };
        let mut table = argument.table(self.piece, width);
        let most = height.saturating_sub(AROUND_TABLE).max(3);
        table.drain(1..=(self.piece + 1).saturating_sub(most));
        table.truncate(most + 1);
        let is_typed = self
            .pieces(&shown.trace)
            .get(self.piece)
            .is_none_or(|piece| piece.maker.kind == MakerKind::Typed);
        let sentence = match is_typed {
            true => "These characters reach the command as they were typed.".into(),
            false => self
                .node(shown)
                .and_then(|node| shown.step(node))
                .map(|step| describe(step).sentence)
                .unwrap_or_default(),
        };
        let [whole, table] = [argument.whole(self.piece, width), table].map(|rows| views::lines(rows, theme));
        paragraphs([strip, whole, table, wrap(&sentence, theme.base, width)])
    }

    /// The command's arguments on one row, from a little before the selected one.
    fn strip(&self, command: &Command, theme: &Theme, width: usize) -> Line<'static> {
        let spans = |number: usize| {
            let Some(item) = command.arguments.items.get(number) else { return Vec::new() };
            let (marker, word) = (if number == self.argument { "❯" } else { " " }, values::span(item, theme));
            let style = if number == self.argument { theme.selected } else { word.style };
            let word = Span::styled(clip(&word.content, width / 3), style);
            vec![
                Span::styled(marker, theme.accent),
                Span::styled(format!("{number} "), theme.muted),
                word,
                "  ".into(),
            ]
        };
        let mut used = 0;
        let fits = |&number: &usize| {
            used += spans(number).iter().map(Span::width).sum::<usize>();
            used <= width * 3 / 4
        };
        let first = (0..=self.argument).rev().take_while(fits).last().unwrap_or(self.argument);
        let lead = (first > 0).then(|| Span::styled("… ", theme.muted));
        clip_line(lead.into_iter().chain((first..command.arguments.items.len()).flat_map(spans)), width)
    }

    fn pieces<'a>(&self, trace: &'a Trace) -> &'a [Piece] {
        trace
            .commands
            .get(self.command)
            .and_then(|command| command.origins.get(self.argument))
            .map_or(&[], Vec::as_slice)
    }
}
