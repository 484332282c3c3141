//! The bar of views.

use ratatui::{buffer::Buffer, layout::Rect, text::Line, widgets::Widget};

use super::bars;
use crate::tui::{app::views::Id, theme::Theme};

/// A view's name, with its count or warning.
pub type Tab = (Id, Line<'static>);

/// Where each tab goes, with a space on either side. In a narrow bar the lines between them give way,
/// and then the tabs that are furthest from the `current` one.
pub fn arrange(tabs: &[Tab], current: Id, area: Rect) -> Vec<(Id, Rect)> {
    let widths: Vec<_> = tabs.iter().map(|(_, title)| title.width() + 2).collect();
    let room = usize::from(area.width).saturating_sub(1);
    let gap = usize::from(widths.iter().sum::<usize>() + tabs.len() <= room + 1);
    let last = tabs.iter().position(|(id, _)| *id == current).map_or(0, |at| (at + 1).min(tabs.len() - 1));
    let fits = |first: &usize| widths.iter().take(last + 1).skip(*first).sum::<usize>() <= room;
    let first = (0..last).find(fits).unwrap_or(last.saturating_sub(1));
    let mut x = usize::from(area.x) + 1;
    let place = |((id, _), &width): (&Tab, &usize)| {
        let own = Rect { x: u16::try_from(x).ok()?, width: u16::try_from(width).ok()?, ..area };
        x += width + gap;
        (own.x < area.right()).then(|| (*id, own.intersection(area)))
    };
    tabs.iter().zip(&widths).skip(first).map_while(place).collect()
}

pub fn draw(tabs: Vec<Tab>, places: &[(Id, Rect)], theme: &Theme, area: Rect, buffer: &mut Buffer) {
    bars::rule(Line::default(), theme, area, buffer);
    for (id, title) in tabs {
        let Some(index) = places.iter().position(|(own, _)| *own == id) else { continue };
        let place = places[index].1;
        let mut line = Line::from_iter([" ".into()].into_iter().chain(title.spans).chain([" ".into()]));
        line.style = theme.base;
        line.render(place, buffer);
        if places.get(index + 1).is_some_and(|(_, next)| next.x > place.right()) {
            buffer.set_string(place.right(), place.y, "│", theme.border);
        }
    }
}
