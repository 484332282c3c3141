//! One final argument, and what made each piece of it.

use std::ops::Range;

use crossterm::event::KeyCode::{Down, End, Enter, F, Home, Left, Right, Up};
use ratatui::text::{Line, Span};

use super::{Id, Kind, View};
use crate::{
    explain::{
        sentence::describe,
        view::origin::{self, Argument},
    },
    text::provenance::MakerKind,
    trace::{Command, Trace, origin::Piece},
    tui::{
        app::{App, actions::MORE, layout::inset},
        inspect::{values, views},
        keys::{Action, key, letter},
        panes::{arguments, detail::paragraphs},
        preview::Shown,
        scroll::Motion,
        text::{Lines, clip, clip_line, draw_lines, wrap},
        theme::Theme,
    },
};

pub static VIEW: View = View {
    name: "Origin",
    place: "In the origin of an argument",
    kind: Kind::Tool,
    opener: Some(&OPEN),
    actions: ACTIONS,
    rows_beside: |app| {
        app.preview.shown.as_ref().map_or(0, |shown| app.views.origin.rows_wanted(&shown.trace))
    },
    enter: follow_steps,
    settle: |app| {
        if !app.is_open(Id::Origin) {
            follow_steps(app);
        }
    },
    draw: |app, area, buffer| {
        let area = inset(area);
        let (width, height) = (area.width.into(), area.height.into());
        let lines =
            app.preview.shown.as_ref().map(|shown| app.views.origin.lines(shown, &app.theme, width, height));
        draw_lines(&lines.unwrap_or_else(|| app.without_trace(width)), area, buffer);
        None
    },
    lit: |app| app.views.origin.range(app.trace()?),
    scroll: |app, motion| match motion {
        Motion::Up | Motion::PageUp | Motion::Top => choose(app, Choose::EarlierPiece),
        _ => choose(app, Choose::NextPiece),
    },
    ..View::PLAIN
};

static OPEN: Action =
    Action::new("origin", &[key(F(7))], "Show the origin of each piece of an argument", |app| {
        app.toggle(Id::Origin)
    })
    .later(&[letter('6')])
    .only_if(App::shows_preview);

#[rustfmt::skip]
static ACTIONS: &[&Action] = &[
    &Action::new("origin-next-argument", &[key(Right)], "Pick the next argument", |app| choose(app, Choose::NextArgument)).hinted(|_| "argument"),
    &Action::new("origin-earlier-argument", &[key(Left)], "Pick the argument before", |app| choose(app, Choose::EarlierArgument)),
    &Action::new("origin-first-argument", &[key(Home)], "Pick the command's name", |app| choose(app, Choose::FirstArgument)),
    &Action::new("origin-last-argument", &[key(End)], "Pick the command's last argument", |app| choose(app, Choose::LastArgument)),
    &Action::new("origin-step", &[key(Enter)], "Go to the step that made the piece", go_to_step).hinted(|_| "its step"),
    &Action::new("origin-next-piece", &[key(Down)], "Pick the next piece of the argument", |app| choose(app, Choose::NextPiece)).later(&[letter('j')]).hinted(|_| "piece"),
    &Action::new("origin-earlier-piece", &[key(Up)], "Pick the piece before", |app| choose(app, Choose::EarlierPiece)).later(&[letter('k')]),
    &MORE,
];

/// Rows for all but the table of pieces.
const AROUND_TABLE: usize = 11;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Choose {
    NextArgument,
    EarlierArgument,
    FirstArgument,
    LastArgument,
    NextPiece,
    EarlierPiece,
}

fn follow_steps(app: &mut App) {
    let near = |shown| Origin::near(shown, app.views.steps.selected());
    app.views.origin = app.preview.shown.as_ref().map(near).unwrap_or_default();
}

fn choose(app: &mut App, choice: Choose) {
    app.preview.shown.iter().for_each(|shown| app.views.origin.go(&shown.trace, choice));
}

fn go_to_step(app: &mut App) {
    let Some(shown) = &app.preview.shown else { return };
    if let Some(node) = app.views.origin.node(shown) {
        app.views.steps.select(shown, node);
        app.give_keys(Some(Id::Steps));
    }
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
    fn near(shown: &Shown, selected: Option<usize>) -> Self {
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
    fn go(&mut self, trace: &Trace, to: Choose) {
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
    fn range(&self, trace: &Trace) -> Option<Range<usize>> {
        self.pieces(trace).get(self.piece).map(|piece| piece.maker.range.clone())
    }

    /// The node of the outline at which the selected piece was made.
    fn node(&self, shown: &Shown) -> Option<usize> {
        origin::node_of(
            &shown.trace,
            &shown.outline,
            self.command,
            self.pieces(&shown.trace).get(self.piece)?,
        )
    }

    /// None for an argument that was simply typed.
    fn rows_wanted(&self, trace: &Trace) -> usize {
        let pieces = self.pieces(trace);
        if pieces.iter().all(|piece| piece.maker.kind == MakerKind::Typed) {
            0
        } else {
            pieces.len() + AROUND_TABLE
        }
    }

    fn summary(&self, trace: &Trace) -> String {
        match trace.commands.len() {
            0 => String::new(),
            1 => format!("Argument {}", self.argument),
            count => format!("Argument {} in command {} of {count}", self.argument, self.command + 1),
        }
    }

    fn lines(&self, shown: &Shown, theme: &Theme, width: usize, height: usize) -> Lines {
        let Some(command) = shown.trace.commands.get(self.command) else {
            return arguments::remainder(&shown.trace, theme);
        };
        let strip =
            vec![Line::styled(self.summary(&shown.trace), theme.muted), self.strip(command, theme, width)];
        let Some(argument) = Argument::of(&shown.trace, self.command, self.argument) else {
            let more = MORE.key();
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
