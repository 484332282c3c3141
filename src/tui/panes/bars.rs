//! The single rows: the header, the footer, the rules between panes and the remark under the line.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::{Modifier, Style},
    text::{Line, Span},
    widgets::Widget,
};
use unicode_width::UnicodeWidthStr;

use crate::{
    explain::display,
    session::Context,
    tui::{
        text::{clip, clip_line, clip_start},
        theme::Theme,
    },
};

pub fn header(context: &Context, owner: &str, state: Span, theme: &Theme, area: Rect, buffer: &mut Buffer) {
    let room = usize::from(area.width).saturating_sub(state.width() + 2);
    let (directory, owner) = (display::plain(&context.directory), format!("  {owner}"));
    let least = directory.width().min(room / 2).min(room.saturating_sub(owner.width()));
    let shell =
        owner.clone() + &changed_options(&context.options, room.saturating_sub(least + owner.width()));
    let directory = clip_start(&directory, room.saturating_sub(shell.width()));
    clip_line([Span::styled(directory, theme.strong), Span::styled(shell, theme.muted)], room)
        .render(area, buffer);
    Line::from(state).right_aligned().render(area, buffer);
}

/// As many names as fit, and the number of the others.
fn changed_options(names: &[String], room: usize) -> String {
    let listing = |shown: usize| {
        let rest = match names.len() - shown {
            0 => None,
            rest if shown == 0 => Some(display::counted(rest, "option", "options")),
            rest => Some(format!("{rest} more")),
        };
        names[..shown].iter().chain(&rest).map(|name| format!(" + {name}")).collect::<String>()
    };
    (1..=names.len()).rev().map(listing).find(|text| text.width() <= room).unwrap_or_else(|| listing(0))
}

/// Takes the place of the header while the preview is not that of the real shell.
pub struct Banner {
    pub label: &'static str,
    pub subject: String,
    pub note: String,
}

pub fn banner(banner: &Banner, state: Span, theme: &Theme, area: Rect, buffer: &mut Buffer) {
    let (label, note) = (format!(" {} ", banner.label), format!("  {}", banner.note));
    let room = usize::from(area.width).saturating_sub(state.width() + 2);
    let subject = clip(
        &format!(" {}", banner.subject),
        room.saturating_sub(label.width() + note.width()).max(room / 3),
    );
    let label = Span::styled(label, theme.unknown.reversed().bold());
    clip_line([label, Span::styled(subject, theme.unknown), Span::styled(note, theme.muted)], room)
        .render(area, buffer);
    Line::from(state).right_aligned().render(area, buffer);
}

/// A key in the footer.
pub struct Offer {
    pub key: String,
    pub hint: &'static str,
    /// It is one of those with which a newcomer finds the rest.
    pub is_kept: bool,
}

/// Leaves out, from the end, the `offers` that do not fit. The first is the one that matters here, and stays.
pub fn footer(mut offers: Vec<Offer>, lead: Line, theme: &Theme, area: Rect, buffer: &mut Buffer) {
    let width =
        |offers: &[Offer]| offers.iter().map(|it| it.key.width() + it.hint.width() + 4).sum::<usize>();
    while offers.len() > 1 && lead.width() + width(&offers) > usize::from(area.width) + 3 {
        offers.remove(offers.iter().rposition(|offer| !offer.is_kept).unwrap_or(0).max(1));
    }
    let mut line = lead;
    for Offer { key, hint, .. } in offers {
        line.extend([Span::styled(key, theme.accent), Span::styled(format!(" {hint}   "), theme.muted)]);
    }
    line.render(area, buffer);
}

/// A horizontal line with a title.
pub fn rule(title: Line<'static>, theme: &Theme, area: Rect, buffer: &mut Buffer) {
    let width = usize::from(area.width);
    let mut line = Line::from(Span::styled("─", theme.border));
    if title.width() > 0 {
        line.push_span(" ");
        line.extend(clip_line(title.spans, width.saturating_sub(4)).spans);
        line.push_span(" ");
    }
    line.push_span(Span::styled("─".repeat(width.saturating_sub(line.width())), theme.border));
    line.render(area, buffer);
}

/// The line between two panes that are side by side. A rule below it must have been drawn.
pub fn divider(theme: &Theme, area: Rect, buffer: &mut Buffer) {
    for place in area.positions() {
        let is_rule = |x| usize::from(buffer.cell((x, place.y)).is_some_and(|cell| cell.symbol() == "─"));
        let sign = ["│", "┤", "├", "┼"][is_rule(place.x.saturating_sub(1)) + 2 * is_rule(place.x + 1)];
        buffer.set_string(place.x, place.y, sign, theme.border);
    }
    let foot =
        buffer.cell_mut((area.x, area.bottom())).filter(|cell| !area.is_empty() && cell.symbol() == "─");
    foot.into_iter().for_each(|cell| _ = cell.set_symbol("┴"));
}

/// The title of a pane, marked if the keys go there.
pub fn title(name: &str, note: &str, has_focus: bool, theme: &Theme) -> Line<'static> {
    let mut title =
        Line::from(Span::styled(name.to_owned(), if has_focus { theme.accent } else { theme.strong }));
    title.extend((!note.is_empty()).then(|| Span::styled(format!("  {note}"), theme.muted)));
    title
}

pub fn status(status: i32, theme: &Theme) -> Span<'static> {
    match status {
        0 => Span::styled("✓ status 0", theme.value),
        _ => Span::styled(format!("✗ status {status}"), theme.error),
    }
}

/// What stands in the row under the line.
pub struct Remark {
    /// Repeated under the underlined characters, so that they can be found without colour.
    pub pointer: char,
    pub text: String,
    pub style: Style,
}

impl Remark {
    /// The row above `area` must have been drawn.
    pub fn draw(&self, area: Rect, buffer: &mut Buffer) {
        let is_marked = |x: &u16| {
            let cell = area.y.checked_sub(1).and_then(|above| buffer.cell((*x, above)));
            cell.is_some_and(|cell| cell.modifier.contains(Modifier::UNDERLINED))
        };
        let marked: Vec<_> = (area.left()..area.right()).filter(is_marked).collect();
        let (start, length) = match (marked.first(), marked.last()) {
            (Some(&first), Some(&last)) => {
                let last_width = buffer[(last, area.y - 1)].symbol().width().max(1);
                (usize::from(first - area.x), usize::from(last - first) + last_width)
            }
            _ => (0, 0),
        };
        Line::styled(self.arrange(start, length, area.width.into()), self.style).render(area, buffer);
    }

    /// The text goes after the pointers if it fits there, or else before them, or else takes their place.
    fn arrange(&self, start: usize, length: usize, width: usize) -> String {
        let (pointers, needed) = (self.pointer.to_string().repeat(length), self.text.width() + 1);
        if length == 0 {
            clip(&self.text, width)
        } else if self.text.is_empty() || start + length + needed <= width {
            format!("{}{pointers} {}", " ".repeat(start), self.text)
        } else if needed <= start {
            format!("{}{} {pointers}", " ".repeat(start - needed), self.text)
        } else {
            clip(&self.text, width)
        }
    }
}
