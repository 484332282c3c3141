//! The final arguments of the line's commands, and what the preview held back.

use ratatui::text::{Line, Span};

use crate::{
    explain::{
        certainty,
        display::{self, counted},
        outline::{Role, is_simple_command},
        sentence::held_reason,
    },
    trace::{Command, Item, Trace, certainty::Certainty, execute::Hold},
    tui::{
        inspect::values,
        panes::detail::paragraphs,
        preview::Shown,
        text::{Flow, Lines, clip_line, hang, wrap},
        theme::Theme,
    },
};

/// Columns for "assumed…".
const SHORTEST_NOTE: usize = 12;

/// What the title says about the list.
pub fn summary(trace: &Trace) -> String {
    let own = match trace.commands.as_slice() {
        [] => None,
        [only] => Some(counted(only.arguments.count, "word", "words")),
        all => Some(counted(all.len() + trace.omitted_commands, "command", "commands")),
    };
    let assumed = trace.commands.iter().filter(|command| command.certainty == Certainty::Assumed).count();
    let doubts = [(assumed, "assumed"), (only_elsewhere(trace).count(), "more in other outcomes")];
    let doubts =
        doubts.into_iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{count} {what}"));
    own.into_iter().chain(doubts).collect::<Vec<_>>().join(" · ")
}

/// The commands that only another outcome reaches. Those that it gives other arguments are in the notes.
fn only_elsewhere(trace: &Trace) -> impl Iterator<Item = &Command> {
    certainty::other_commands(trace).filter(|command| !command.is_variant)
}

/// The commands in at most `rows` rows. If not all fit, the one at `current` is among those that do.
pub fn compact(trace: &Trace, current: usize, theme: &Theme, width: usize, rows: usize) -> Lines {
    let commands: Vec<_> = trace.commands.iter().chain(only_elsewhere(trace)).collect();
    let count = commands.len();
    let mut held = held_row("held until you run it: ", trace, theme, width).filter(|_| rows > 1);
    let rows = rows - usize::from(held.is_some());
    let first = current.saturating_sub(rows / 2).min(count.saturating_sub(rows));
    let mut lines = Lines::new();
    for (index, command) in commands.into_iter().enumerate().skip(first).take(rows) {
        // Each later command that is in sight keeps one row.
        let later = (count - index - 1).min(first + rows - index - 1);
        let lead = match count {
            _ if index >= trace.commands.len() => Span::styled("? ", theme.unknown),
            1 => Span::default(),
            _ => Span::styled(if index == current { "❯ " } else { "  " }, theme.accent),
        };
        let room = rows - lines.len() - later;
        lines.extend(hang(&lead, with_note(command, theme, width.saturating_sub(lead.width()), room)));
    }
    if count == 0 {
        lines.push(Line::styled(no_commands(trace), theme.muted));
    }
    lines.extend(held.take());
    lines
}

/// Every argument on a row of its own, and then the reason for each thing held.
pub fn full(trace: &Trace, theme: &Theme, width: usize) -> Lines {
    let noted = |command| {
        let note = certainty::note(command).map(|note| wrap(&note, theme.unknown, width));
        [listed(command, theme, width), note.unwrap_or_default()].concat()
    };
    let others = certainty::other_commands(trace).map(noted);
    let heading = others.clone().next().map(|_| vec![Line::styled("In other outcomes", theme.strong)]);
    let partial = trace.outcomes.is_partial.then(|| wrap(certainty::PARTIAL, theme.unknown, width));
    let lead = Span::styled("held  ", theme.unknown);
    let reason = |what| hang(&lead, wrap(&held_reason(what), theme.base, width.saturating_sub(lead.width())));
    let held = trace.held.iter().flat_map(|held| reason(&held.what)).collect();
    let own = trace.commands.iter().map(noted).chain([remainder(trace, theme)]);
    paragraphs(own.chain(heading).chain(others).chain(partial).chain([held]))
}

/// Says why there are no commands, or that there are more.
pub fn remainder(trace: &Trace, theme: &Theme) -> Lines {
    let note = match trace.omitted_commands {
        0 if trace.commands.is_empty() => no_commands(trace).into(),
        0 => return Lines::new(),
        count => format!("… {}", counted(count, "more command", "more commands")),
    };
    vec![Line::styled(note, theme.muted)]
}

/// The arguments and what they rest on, in at most `rows` rows. That they are assumed is never left out.
pub fn with_note(command: &Command, theme: &Theme, width: usize, rows: usize) -> Lines {
    let Some(note) = certainty::note(command) else { return numbered(command, theme, width, rows) };
    let (style, mut lines) = (theme.unknown.italic(), numbered(command, theme, width, rows.max(2) - 1));
    let beside = Span::styled(format!("   {note}"), style);
    let room = width.saturating_sub(lines.last().map_or(0, Line::width));
    if beside.width() > room && lines.len() < rows {
        let mut below = hang(&Span::raw("  "), wrap(&note, style, width.saturating_sub(2)));
        if below.len() > rows - lines.len() {
            below = vec![clip_line([Span::styled(format!("  {note}"), style)], width)];
        }
        return [lines, below].concat();
    }
    if room < SHORTEST_NOTE {
        lines = numbered(command, theme, width.saturating_sub(SHORTEST_NOTE), rows);
    }
    let last = lines.pop().map(|last| clip_line(last.spans.into_iter().chain([beside]), width));
    lines.into_iter().chain(last).collect()
}

fn numbered(command: &Command, theme: &Theme, width: usize, rows: usize) -> Lines {
    let items = command.arguments.items.iter().enumerate().map(|(number, item)| {
        [vec![Span::styled(format!("{number} "), theme.muted)], argument(item, theme)].concat()
    });
    Flow::new(width, "   ", theme.base).fill(items, command.arguments.count, rows, theme.muted)
}

/// The command that the node at `index` of the outline helps to make.
pub fn command_of(shown: &Shown, index: usize) -> Option<usize> {
    let nodes = &shown.outline.nodes;
    let runs =
        |index: &usize| nodes[*index].role == Role::Step && shown.step(*index).is_some_and(is_simple_command);
    let mut commands = shown.trace.commands.iter().enumerate().peekable();
    // Commands in functions and substitutions have steps too, but are not among the line's own.
    (0..nodes.len()).filter(runs).find_map(|node| {
        let step = shown.step(node)?;
        let is_own = |(_, command): &(usize, &Command)| {
            command.range == step.range && command.arguments.count == step.after.count
        };
        commands.next_if(is_own).map(|(number, _)| number).filter(|_| nodes[node].end > index)
    })
}

fn no_commands(trace: &Trace) -> &'static str {
    if trace.error.is_some() { "none: the error comes first" } else { "none: no command is reached" }
}

fn argument(item: &Item, theme: &Theme) -> Vec<Span<'static>> {
    let note = match item {
        Item { known: false, .. } => Some(" unknown"),
        Item { length: 0, .. } => Some(" empty"),
        _ => None,
    };
    [values::span(item, theme)]
        .into_iter()
        .chain(note.map(|note| Span::styled(note, theme.unknown.italic())))
        .collect()
}

fn listed(command: &Command, theme: &Theme, width: usize) -> Lines {
    let arguments = &command.arguments;
    let digits = arguments.count.saturating_sub(1).to_string().len();
    let row = |(number, item)| {
        let mut flow = Flow::new(width.saturating_sub(digits + 1), "", theme.base);
        flow.push(argument(item, theme));
        hang(&Span::styled(format!("{number:digits$} "), theme.muted), flow.finish())
    };
    let left_out = arguments.count.saturating_sub(arguments.items.len());
    let note = (left_out > 0).then(|| Line::styled(format!("… {left_out} more"), theme.muted));
    arguments.items.iter().enumerate().flat_map(row).chain(note).collect()
}

pub fn held_row(lead: &'static str, trace: &Trace, theme: &Theme, width: usize) -> Option<Line<'static>> {
    let mut actions = Vec::new();
    for action in trace.held.iter().map(|held| action(&held.what)) {
        actions.extend((!actions.contains(&action)).then_some(action));
    }
    let spans = [Span::styled(lead, theme.muted), Span::styled(actions.join(", "), theme.unknown)];
    (!actions.is_empty()).then(|| clip_line(spans, width))
}

fn action(hold: &Hold) -> String {
    match hold {
        Hold::Program(name) | Hold::Builtin(name) | Hold::Unready(name) => display::word(name),
        Hold::Lacking(name, _) => format!("{} (only in your shell)", display::word(name)),
        Hold::Missing { name, .. } => format!("{} (not found)", display::word(name)),
        Hold::Write(path) => format!("writing {}", display::plain(path)),
        Hold::Read(path) => format!("reading {}", display::plain(path)),
        Hold::Signal => "a signal".into(),
    }
}
