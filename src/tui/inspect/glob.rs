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
        keys::{self, Action, Focus},
        text::{Flow, Lines, clip_line, clip_start, hang, pad, wrap},
    },
};

/// Rows for the walk's matches, unless lists are wanted in full.
const MATCH_ROWS: usize = 2;

pub fn inspect(subject: &Subject) -> Option<Inspection> {
    let shown = subject.shown;
    let is_glob = |index: &usize| shown.step(*index).is_some_and(|step| step.stage == Stage::Glob);
    let word = shown.outline.lineage(subject.index).take_while(is_glob).last()?;
    let step = shown.step(subject.index)?;
    let below = match &step.detail {
        Detail::Glob(Glob::Walk(_)) => {
            [matches(subject, step), vec![invitation(subject)], files(subject, step)].concat()
        }
        _ => files(subject, step),
    };
    // A long funnel leaves some of its room to the files.
    let height = if below.is_empty() { subject.height } else { subject.height * 2 / 3 };
    Some(Inspection {
        above: parts(&Subject { height, ..*subject }, word),
        replaces_values: !below.is_empty(),
        below,
        ..Inspection::default()
    })
}

fn parts(subject: &Subject, word: usize) -> Lines {
    let (indices, parts): (Vec<_>, Vec<_>) = subject
        .children(word)
        .filter_map(|index| Some((index, Part::of(subject.shown.step(index)?)?)))
        .unzip();
    let theme = subject.theme;
    let widest = |width: &dyn Fn(&Part) -> usize| parts.iter().map(width).max().unwrap_or(0);
    let digits_in = widest(&|part| part.count_in.to_string().len());
    let digits_out = widest(&|part| part.count_out.to_string().len());
    let bar_width = (subject.width / 7).clamp(4, 20);
    // Besides the marker and the arrow, a space stands after each of three columns.
    let room = subject.width.saturating_sub(digits_in + digits_out + bar_width + 7);
    let words_width = widest(&|part| part.words.width());
    let code_width = widest(&|part| part.code.width()).min(room.saturating_sub(words_width).max(room / 3));
    let words_width = (words_width + 1).min(room - code_width);
    let row = |(&index, part): (&usize, &Part)| {
        let (kept, dropped) = part.bar(&parts, bar_width);
        let spans = [
            subject.marker(index),
            Span::styled(pad(&part.code, code_width) + " ", theme.code),
            Span::styled(
                pad(&part.words, words_width),
                if index == subject.index { theme.accent } else { theme.base },
            ),
            Span::styled(format!(" {:digits_in$} → ", part.count_in), theme.muted),
            format!("{:digits_out$} ", part.count_out).into(),
            Span::styled(kept, theme.value),
            Span::styled(dropped, theme.muted),
        ];
        Line::from(spans.to_vec())
    };
    let current = indices.iter().position(|&index| index == subject.index);
    subject.window(indices.iter().zip(&parts).map(row).collect(), current)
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
    let key = Span::styled(keys::name_of(Action::Go(Focus::Files)), subject.theme.accent);
    clip_line([key, Span::styled(" shows every entry, as a tree", subject.theme.muted)], subject.width)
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
