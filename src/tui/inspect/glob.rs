//! A glob: how many files are left after each of its parts, the directories walked, and what was kept.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Inspection, Subject, values};
use crate::{
    explain::{
        display::{self, counted},
        sentence::grounds,
    },
    trace::{
        Detail, Stage, Step,
        glob::{Directory, Funnel, Glob, Test, Tested, Verdict, Walk},
    },
    tui::text::{Flow, Lines, clip_line, clip_start, hang, pad},
};

const CODE_WIDTH: usize = 16;
const BAR_WIDTH: usize = 10;
/// Rows for one list of files, unless lists are wanted in full.
const LIST_ROWS: usize = 3;

pub fn inspect(subject: &Subject) -> Option<Inspection> {
    let shown = subject.shown;
    let is_glob = |index: &usize| shown.step(*index).is_some_and(|step| step.stage == Stage::Glob);
    let word = shown.outline.lineage(subject.index).take_while(is_glob).last()?;
    let parts: Vec<_> = subject
        .children(word)
        .filter(is_glob)
        .filter_map(|index| Some((index, shown.step(index)?)))
        .collect();
    let step = shown.step(subject.index)?;
    let (below, replaces_values) = match (&step.detail, parts.first().map(|(_, first)| &first.detail)) {
        (Detail::Glob(Glob::Walk(walk)), _) => (directories(subject, walk), true),
        (Detail::Glob(Glob::Word(_)), Some(Detail::Glob(Glob::Walk(walk))))
            if parts.len() * 6 <= subject.height =>
        {
            (directories(subject, walk), false)
        }
        (Detail::Glob(Glob::Qualifier(funnel)), _) => (verdicts(subject, step, funnel), true),
        _ => (Lines::new(), false),
    };
    Some(Inspection { above: funnel(subject, &parts), below, replaces_values })
}

fn funnel(subject: &Subject, parts: &[(usize, &Step)]) -> Lines {
    if parts.len() < 2 {
        return Lines::new();
    }
    let theme = subject.theme;
    let widest = |text: &dyn Fn(&(usize, &Step)) -> String| parts.iter().map(|part| text(part).width()).max();
    let label_width = widest(&|(index, _)| subject.shown.label(*index)).unwrap_or(0);
    let code_width = widest(&|(_, step)| display::plain(&step.code)).unwrap_or(0).min(CODE_WIDTH);
    let most = parts.iter().map(|(_, step)| step.after.count).max().unwrap_or(0).max(1);
    let digits = most.to_string().len();
    let row = |&(index, step): &(usize, &Step)| {
        let style = if index == subject.index { theme.accent } else { theme.base };
        let spans = [
            subject.marker(index),
            Span::styled(pad(&subject.shown.label(index), label_width + 2), style),
            Span::styled(pad(&display::plain(&step.code), code_width), theme.code),
            format!("  {:digits$} ", step.after.count).into(),
            Span::styled("▪".repeat((step.after.count * BAR_WIDTH).div_ceil(most)), theme.value),
        ];
        clip_line(spans, subject.width)
    };
    let current = parts.iter().position(|(index, _)| *index == subject.index);
    subject.window(parts.iter().map(row).collect(), current)
}

fn directories(subject: &Subject, walk: &Walk) -> Lines {
    let mut by_path: Vec<_> = walk.directories.iter().collect();
    by_path.sort_by_key(|directory| &directory.path);
    let mut lines: Lines = by_path.into_iter().flat_map(|directory| listing(subject, directory)).collect();
    let left_out = walk.directory_count.saturating_sub(walk.directories.len());
    if left_out > 0 {
        let note = format!("… {}", counted(left_out, "more directory", "more directories"));
        lines.push(Line::styled(note, subject.theme.muted));
    }
    lines
}

fn listing(subject: &Subject, directory: &Directory) -> Lines {
    let theme = subject.theme;
    let path = if directory.path.is_empty() { "./".into() } else { display::plain(&directory.path) };
    let counts = match directory.unreadable {
        true => "  cannot be read".into(),
        false => format!("  {} of {} matched", directory.match_count, directory.entry_count),
    };
    let path = clip_start(&path, subject.width.saturating_sub(counts.width()));
    let mut lines =
        vec![Line::from(vec![Span::styled(path, theme.strong), Span::styled(counts, theme.muted)])];
    if directory.match_count > 0 {
        let matches = directory.entries.iter().filter(|entry| entry.verdict == Verdict::Matched);
        let names = matches.map(|entry| Span::styled(display::word(&entry.name), theme.value));
        lines.extend(files(subject, Span::styled("  ✓ ", theme.value), names, directory.match_count));
    }
    lines
}

/// The files that a qualifier kept, and those that it dropped with what the test found.
fn verdicts(subject: &Subject, step: &Step, funnel: &Funnel) -> Lines {
    let theme = subject.theme;
    let with_grounds = |kept: bool, count: usize| {
        let mut files: Vec<_> = funnel.tested.iter().filter(|file| file.kept == kept).collect();
        files.sort_by_key(|file| &file.path);
        let rest = (files.len() < count)
            .then(|| Line::styled(format!("  … {} more", count - files.len()), theme.muted));
        files
            .into_iter()
            .flat_map(|file| verdict(subject, file, &funnel.qualifier.test))
            .chain(rest)
            .collect::<Lines>()
    };
    let mut lines = Lines::new();
    if subject.in_full {
        lines = with_grounds(true, step.after.count);
    } else if step.after.count > 0 {
        // The files are still in the order of the directories, which means nothing.
        let mut kept: Vec<_> = step.after.items.iter().collect();
        kept.sort_by_key(|item| &item.bytes);
        let names = kept.into_iter().map(|item| values::span(item, theme));
        lines = files(subject, Span::styled("✓ ", theme.value), names, step.after.count);
    }
    lines.extend(with_grounds(false, step.before.count.saturating_sub(step.after.count)));
    lines
}

fn verdict(subject: &Subject, file: &Tested, test: &Test) -> Lines {
    let theme = subject.theme;
    let (sign, style) = if file.kept { ("✓ ", theme.value) } else { ("✗ ", theme.base) };
    let mut flow = Flow::new(subject.width.saturating_sub(sign.width()), " ", theme.muted);
    flow.push(vec![Span::styled(display::word(&file.path), style), " ".into()]);
    grounds(test, file.value)
        .split(' ')
        .for_each(|word| flow.push(vec![Span::styled(word.to_owned(), theme.muted)]));
    hang(&Span::styled(sign, style), flow.finish())
}

fn files(
    subject: &Subject,
    lead: Span<'static>,
    names: impl Iterator<Item = Span<'static>>,
    count: usize,
) -> Lines {
    let muted = subject.theme.muted;
    let rows = if subject.in_full { usize::MAX } else { LIST_ROWS.max(subject.height / 4) };
    let flow = Flow::new(subject.width.saturating_sub(lead.width()), "  ", muted);
    hang(&lead, flow.fill(names.map(|name| vec![name]), count, rows, muted))
}
