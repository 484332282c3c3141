//! A glob: the funnel of its parts, and what the selected part made of each file.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Inspection, Subject, values};
use crate::{
    explain::{
        display,
        sentence::glob::funnel::{self, FileNote, Part},
    },
    trace::{Detail, Stage, Step, glob::Glob},
    tui::{
        app::views::files,
        preview::Shown,
        text::{Flow, Lines, clip_line, clip_start, hang, pad, wrap},
        theme::Theme,
    },
};

/// Rows for the walk's matches, unless lists are wanted in full.
const MATCH_ROWS: usize = 2;
const BAR_WIDTH: usize = 8;

pub fn inspect(subject: &Subject) -> Option<Inspection> {
    let step = subject.shown.step(subject.index).filter(|step| step.stage == Stage::Glob)?;
    let below = match &step.detail {
        Detail::Glob(Glob::Walk(_)) => {
            [matches(subject, step), vec![invitation(subject)], files(subject, step)].concat()
        }
        _ => files(subject, step),
    };
    Some(Inspection { replaces_values: !below.is_empty(), below, ..Inspection::default() })
}

/// For the row of one part of a glob: what it asks, and how many files it keeps. It lines up with the other parts.
pub fn funnel_row(shown: &Shown, index: usize, theme: &Theme) -> Option<Vec<Span<'static>>> {
    let part = Part::of(shown.step(index)?)?;
    let siblings = shown.children(shown.node(index)?.parent?);
    let parts: Vec<_> = siblings.filter_map(|index| Part::of(shown.step(index)?)).collect();
    let widest = |width: &dyn Fn(&Part) -> usize| parts.iter().map(width).max().unwrap_or(0);
    let digits_in = widest(&|part| part.count_in.to_string().len());
    let digits_out = widest(&|part| part.count_out.to_string().len());
    let (kept, dropped) = part.bar(&parts, BAR_WIDTH);
    Some(vec![
        Span::styled(format!("{:digits_in$} → ", part.count_in), theme.muted),
        format!("{:digits_out$} ", part.count_out).into(),
        Span::styled(kept.clone(), theme.value),
        Span::styled(pad(&dropped, (BAR_WIDTH + 1).saturating_sub(kept.width())), theme.muted),
        part.words.into(),
    ])
}

fn matches(subject: &Subject, walk: &Step) -> Lines {
    if walk.after.count == 0 {
        return Lines::new();
    }
    let (theme, lead) = (subject.theme, Span::styled("✓ ", subject.theme.value));
    // The files are still in the order of the directories, which means nothing.
    let mut items: Vec<_> = walk.after.items.iter().collect();
    items.sort_by_key(|item| &item.bytes);
    let rows = if subject.in_full { usize::MAX } else { MATCH_ROWS.max(subject.height / 5) };
    let flow = Flow::new(subject.width.saturating_sub(lead.width()), "  ", theme.muted);
    let names = items.into_iter().map(|item| vec![values::span(item, theme)]);
    hang(&lead, flow.fill(names, walk.after.count, rows, theme.muted))
}

fn invitation(subject: &Subject) -> Line<'static> {
    let key = Span::styled(files::VIEW.name, subject.theme.accent);
    clip_line(
        [key, Span::styled(" in the bar shows every entry, and why it is in or out", subject.theme.muted)],
        subject.width,
    )
}

/// A column of paths and one of notes, or each note wrapped under its path if there is no room for that.
fn files(subject: &Subject, step: &Step) -> Lines {
    let (theme, mut notes) = (subject.theme, funnel::files(step));
    notes.truncate(if subject.in_full { usize::MAX } else { subject.height * 10 });
    let names: Vec<_> = notes.iter().map(|file| display::word(&file.path)).collect();
    let room = subject.width.saturating_sub(2);
    let name_width = names.iter().map(|name| name.width()).max().unwrap_or(0).min(room * 2 / 3);
    let fits = |note: &str| name_width + 2 + note.width() <= room;
    if !notes.iter().all(|file| fits(&file.note)) {
        notes.iter_mut().for_each(|file| file.note = file.terse());
    }
    let rows = |(file, name): (&FileNote, &String)| {
        let style = if file.kept { theme.value } else { theme.base };
        let lines = match fits(&file.note) {
            true => {
                let name = Span::styled(pad(&clip_start(name, name_width), name_width + 2), style);
                vec![Line::from(vec![name, Span::styled(file.note.clone(), theme.muted)])]
            }
            false => {
                let note = hang(&"  ".into(), wrap(&file.note, theme.muted, room.saturating_sub(2)));
                [vec![Line::from(Span::styled(clip_start(name, room), style))], note].concat()
            }
        };
        hang(&Span::styled(format!("{} ", file.sign()), style), lines)
    };
    let rest = funnel::left_out(step, notes.len()).filter(|_| !notes.is_empty());
    notes.iter().zip(&names).flat_map(rows).chain(rest.map(|note| Line::styled(note, theme.muted))).collect()
}
