//! Drawing the files of a glob. Only the rows in sight cost anything.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Margin, Position, Rect},
    text::{Line, Span},
    widgets::Widget,
};
use unicode_width::UnicodeWidthStr;

use super::{
    Files, USE,
    rows::{Kind, Rows},
};
use crate::{
    explain::{display, sentence::glob::fate},
    trace::inquiry::{Fate, Node, Why},
    tui::{
        app::{
            App,
            actions::LIST_DOWN,
            layout::{inset, rows, take_left, take_top},
        },
        panes::bars,
        text::{Lines, clip_line, draw_lines, hang, pad, wrap},
        theme::Theme,
    },
};

const ANSWER_ROWS: u16 = 4;
/// Of the directories that were not searched.
const NAMED: usize = 5;
/// The search field keeps this many columns before the filters go beside it.
const LEAST_FIELD: u16 = 30;
/// Deeper entries are not indented further.
const DEEPEST: usize = 12;

pub fn draw(app: &App, mut area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let (theme, files, width) = (&app.theme, &app.views.files, inset(area).width);
    let Some(glob) = &files.glob else {
        let has_none = app.trace().is_some() && !app.preview.is_waiting();
        let none =
            wrap("This line expands no glob, so there are no files to ask about.", theme.muted, width.into());
        draw_lines(&if has_none { none } else { app.without_trace(width.into()) }, inset(area), buffer);
        return None;
    };
    let (mut top, kinds) = (inset(take_top(&mut area, 1)), files.kinds(theme));
    files.draw(theme, area, buffer);
    let room = Some(width.saturating_sub(rows(kinds.width() + 1))).filter(|&room| room >= LEAST_FIELD);
    let field = take_left(&mut top, room.unwrap_or(width));
    kinds.right_aligned().render(top, buffer);
    let label = format!("Find in {}", display::plain(&glob.code));
    files.field.draw_after((&label, "a path"), theme, field, buffer).filter(|_| files.selected.is_none())
}

impl Files {
    /// The three filters with their counts. Brackets mark the one in force.
    fn kinds(&self, theme: &Theme) -> Line<'static> {
        let counts = self.rows().into_iter().flat_map(|rows| rows.counts);
        let each = Kind::EACH.into_iter().zip(counts).map(|((kind, name), count)| match kind == self.kind {
            true => Span::styled(format!("[{count} {name}]"), theme.accent),
            false => Span::styled(format!(" {count} {name} "), theme.muted),
        });
        each.collect()
    }

    fn draw(&self, theme: &Theme, area: Rect, buffer: &mut Buffer) {
        let heights = [
            Constraint::Fill(1),
            Constraint::Length(1),
            Constraint::Length(ANSWER_ROWS.min(area.height / 2)),
        ];
        let [tree, rule, answer] = Layout::vertical(heights).areas(area);
        let answer = answer.inner(Margin::new(1, 0));
        draw_lines(
            &self.tree_lines(theme, usize::from(tree.width).saturating_sub(1), tree.height.into()),
            tree,
            buffer,
        );
        let is_match = matches!(self.shown_answer(), Some(Ok(Why { fate: Fate::Matched, .. })));
        bars::rule(
            bars::title(if is_match { "Matched" } else { "Why not?" }, "", false, theme),
            theme,
            rule,
            buffer,
        );
        draw_lines(&self.answer_lines(theme, answer.width.into()), answer, buffer);
    }

    fn tree_lines(&self, theme: &Theme, width: usize, height: usize) -> Lines {
        let note = |text: &str, style| hang(&" ".into(), wrap(text, style, width.saturating_sub(1)));
        let rows = match &self.rows {
            None => return note("Walking…", theme.muted),
            Some(Err(failure)) => return note(failure, theme.error),
            Some(Ok(rows)) => rows,
        };
        let gap = rows.tree.gap.iter().flat_map(|gap| note(&fate::gap(gap), theme.unknown));
        let unsearched = unsearched(rows).into_iter().flat_map(|text| note(&text, theme.muted)).take(2);
        let gap: Lines = unsearched.chain(gap).collect();
        if rows.listed.is_empty() {
            let none = if rows.tree.nodes.is_empty() {
                "The walk met no entry."
            } else {
                "No entry of the walk passes the filter."
            };
            return [note(none, theme.muted), gap].concat();
        }
        let overflows = rows.listed.len() + gap.len() > height;
        let visible =
            self.reveal(height.saturating_sub(gap.len() + usize::from(overflows)).max(1), rows.listed.len());
        let position = format!("rows {}–{} of {}", visible.start + 1, visible.end, rows.listed.len());
        let position = if overflows { note(&position, theme.muted) } else { Lines::new() };
        [self.entries(rows, visible, theme, width), position, gap].concat()
    }

    /// The rows in sight, after scrolling no further than the selection needs.
    fn reveal(&self, height: usize, count: usize) -> std::ops::Range<usize> {
        let row = self.selected.unwrap_or(0);
        let top = self
            .window
            .get()
            .0
            .clamp((row + 1).saturating_sub(height), row)
            .min(count.saturating_sub(height));
        self.window.set((top, height));
        top..count.min(top + height)
    }

    fn entries(&self, rows: &Rows, visible: std::ops::Range<usize>, theme: &Theme, width: usize) -> Lines {
        let named: Vec<_> = visible
            .filter_map(|row| rows.node(row).map(|node| (row, node, label(rows, row, node))))
            .collect();
        let label_width = named.iter().map(|(.., label)| label.width()).max().unwrap_or(0).min(width * 3 / 5);
        let line = |(row, node, label): &(usize, &Node, String)| {
            let is_selected = self.selected == Some(*row);
            let style = match node.fate {
                Fate::Matched => theme.value,
                Fate::Entered => theme.strong,
                Fate::Unknown => theme.unknown,
                _ if rows.is_near_miss(*row) => theme.unknown,
                _ => theme.base,
            };
            let spans = [
                Span::styled(if is_selected { "❯" } else { " " }, theme.accent),
                Span::styled(
                    pad(label, label_width),
                    if is_selected { style.patch(theme.selected) } else { style },
                ),
                Span::styled(format!("  {}", remarks(rows, *row, node)), theme.muted),
            ];
            clip_line(spans, width)
        };
        named.iter().map(line).collect()
    }

    /// While the next answer is on its way the last one stays, so that the pane does not flicker.
    fn shown_answer(&self) -> Option<&Result<Why, String>> {
        self.path().and(self.why.as_ref()).map(|(_, answer)| answer)
    }

    fn answer_lines(&self, theme: &Theme, width: usize) -> Lines {
        let has_rows = self.rows().is_some_and(|rows| !rows.listed.is_empty());
        let why = match self.shown_answer() {
            None => {
                let invitation = format!(
                    "Type the path of a file that you expected, or pick an entry with {}, to see what kept it out \
                     and a glob that matches it.",
                    LIST_DOWN.key()
                );
                return wrap(&invitation, theme.muted, width);
            }
            Some(Err(failure)) => return wrap(failure, theme.error, width),
            Some(Ok(why)) if why.fate == Fate::Missing && has_rows && self.selected.is_none() => {
                let text = format!(
                    "No file has the path {}. {} picks one of those that contain it.",
                    display::quoted(&why.path),
                    LIST_DOWN.key()
                );
                return wrap(&text, theme.muted, width);
            }
            Some(Ok(why)) => why,
        };
        let offer = why.fix.iter().map(|code| {
            let key = self.fix().map(|_| format!("   {} puts it on the line", USE.key()));
            let spans = [
                Span::styled("This matches it: ", theme.strong),
                Span::styled(display::plain(code), theme.code),
                Span::styled(key.unwrap_or_default(), theme.muted),
            ];
            clip_line(spans, width)
        });
        let sentence = wrap(&fate::sentence(why), theme.base, width);
        sentence.into_iter().take(usize::from(ANSWER_ROWS) - offer.len()).chain(offer).collect()
    }
}

/// Names the first few directories that the walk did not go into.
fn unsearched(rows: &Rows) -> Option<String> {
    let name = |&index: &usize| display::word(&rows.path_of(&rows.tree.nodes[index])) + "/";
    let names: Vec<_> = rows.unsearched.iter().take(NAMED).map(name).collect();
    let rest = rows.unsearched.len() - names.len();
    let rest = if rest == 0 { String::new() } else { format!(" and {rest} more") };
    (!names.is_empty()).then(|| format!("Not searched: {}{rest}", names.join(", ")))
}

fn label(rows: &Rows, row: usize, node: &Node) -> String {
    if rows.is_near_miss(row) {
        return format!("≈ {}", display::word(&rows.path_of(node)));
    }
    let fold = rows.is_folded(row).map_or(' ', |is_folded| if is_folded { '▸' } else { '▾' });
    let sign = match node.fate {
        Fate::Matched => "✓ ",
        Fate::Entered => "",
        Fate::Unknown => "? ",
        _ => "✗ ",
    };
    let (indent, slash) = ("  ".repeat(node.depth.min(DEEPEST)), if node.is_directory { "/" } else { "" });
    match (fold, sign) {
        (' ', "") => format!("{indent}  {}{slash}", display::word(node.name())),
        (' ', _) => format!("{indent}{sign}{}{slash}", display::word(node.name())),
        _ => format!("{indent}{fold} {sign}{}{slash}", display::word(node.name())),
    }
}

fn remarks(rows: &Rows, row: usize, node: &Node) -> String {
    let inside = rows.listed.get(row).map_or(0, |index| node.end - index - 1);
    let tally = (inside > 0).then(|| format!("{} of {inside} inside matched", node.matches_below));
    let fates = node.barrier.iter().chain([&node.fate]).map(|fate| fate::remark(fate, &rows.tree.parts));
    let remarks = fates.chain(tally).filter(|remark| !remark.is_empty()).collect::<Vec<_>>().join("; ");
    if rows.is_near_miss(row) { format!("near miss: {remarks}") } else { remarks }
}
