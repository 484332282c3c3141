//! Which panes are on the screen, and where.

use ratatui::layout::{Margin, Rect};

use super::{
    App,
    views::{Id, Kind, setup},
};
use crate::{os::pty::Size, tui::panes::tabs};

/// The columns of `❯ ` and the margin before it.
const PROMPT_WIDTH: u16 = 3;
/// The header, the line, the remark, the bar and the footer.
const AROUND_OUTPUT: u16 = 5;
/// From this width on, other views stand beside the one in sight.
const WIDE: u16 = 140;
/// From this height on, the last output stays in sight while the next line is typed.
pub const TALL: u16 = 36;
const OUTPUT_TAIL: u16 = 8;
/// Below this height the header and the footer give way.
const LOW: u16 = 8;
/// A view beside another gets this many rows, or none.
const LEAST_BESIDE: u16 = 4;

/// An absent pane is empty.
#[derive(Clone, Copy, Default)]
pub struct Pane {
    pub rule: Rect,
    pub content: Rect,
}

#[derive(Default)]
pub struct Layout {
    /// The question is on the screen, about a preview made after Enter was pressed.
    pub asks: bool,
    pub screen: Rect,
    pub header: Rect,
    pub line: Rect,
    /// In place of the line, for a script.
    pub source: Pane,
    pub task: super::learn::TaskPanes,
    pub remark: Rect,
    pub footer: Rect,
    pub bar: Rect,
    pub tabs: Vec<(Id, Rect)>,
    /// The view in sight comes first. The row above each of the others is for its title.
    pub views: Vec<(Id, Rect)>,
    /// Between that view and those beside it.
    pub divider: Rect,
    pub arguments: Pane,
    pub hints: Pane,
    pub trial: Pane,
    /// The end of what earlier lines printed.
    pub tail: Pane,
}

impl Pane {
    pub fn of(mut area: Rect) -> Self {
        Self { rule: take_top(&mut area, 1), content: area }
    }

    /// The content without its margins.
    pub fn text(&self) -> Rect {
        inset(self.content)
    }
}

impl Layout {
    /// Empty for a view that is not on the screen.
    pub fn area_of(&self, id: Id) -> Rect {
        self.views.iter().find(|(own, _)| *own == id).map(|(_, area)| *area).unwrap_or_default()
    }
}

pub fn inset(area: Rect) -> Rect {
    area.inner(Margin::new(1, 0))
}

pub fn rows(count: usize) -> u16 {
    u16::try_from(count).unwrap_or(u16::MAX)
}

/// The size of the shell's terminal. It does not follow the line's height, so programs see few resizes.
pub fn terminal_size(screen: Rect, is_zoomed: bool) -> Size {
    let around = if is_zoomed { 1 } else { AROUND_OUTPUT };
    Size { rows: screen.height.saturating_sub(around), columns: screen.width }
}

impl App {
    pub(super) fn arrange(&self, screen: Rect) -> Layout {
        let (mut rest, id) = (screen, self.view_in_sight());
        let bars = u16::from(screen.height >= LOW);
        let mut layout = Layout { screen, footer: inset(take_bottom(&mut rest, bars)), ..Layout::default() };
        if self.is_zoomed() {
            return Layout { views: vec![(id, rest)], ..layout };
        }
        layout.header = inset(take_top(&mut rest, bars));
        self.arrange_mode(&mut layout, &mut rest);
        layout.asks = id == Id::Question && !self.preview.is_waiting();
        match id.view().kind {
            _ if rest.is_empty() => {}
            Kind::Dialog => layout.views.push((id, rest)),
            Kind::Result | Kind::Tool => self.arrange_under_bar(id, &mut layout, rest),
        }
        layout
    }

    pub(super) fn arrange_line(&self, layout: &mut Layout, rest: &mut Rect) {
        let width = rest.width.saturating_sub(PROMPT_WIDTH + 1);
        let most = if self.shows_terminal() { 1 } else { (layout.screen.height / 3).max(1) };
        layout.line = after_prompt(take_top(rest, self.editor.height(width).clamp(1, most)));
        layout.remark = after_prompt(take_top(rest, 1));
    }

    fn arrange_under_bar(&self, id: Id, layout: &mut Layout, mut rest: Rect) {
        layout.bar = take_top(&mut rest, 1);
        layout.tabs = tabs::arrange(&self.tabs(), id, layout.bar);
        if self.editor.is_empty() {
            return layout.views.push((id, rest));
        }
        if id.view().kind == Kind::Result || id == Id::Setup || layout.screen.height >= TALL {
            self.arrange_strips(id, layout, &mut rest);
        }
        // The setup is there to be watched at work.
        let below = (id == Id::Setup).then(|| self.resting_view());
        let others = self.bar().into_iter().filter(|&other| other != id && Some(other) != below);
        let others: Vec<_> =
            others.map(|id| (id, rows((id.view().rows_beside)(self)))).filter(|it| it.1 > 0).collect();
        let has_side = rest.width >= WIDE && rest.height > LEAST_BESIDE && !others.is_empty();
        let width = if has_side { rest.width / 5 * 3 } else { rest.width };
        let mut main = take_left(&mut rest, width);
        let height =
            if below.is_some() { setup::rows_wanted(self).min(main.height / 2) } else { main.height };
        layout.views.push((id, take_top(&mut main, height)));
        stack(&Vec::from_iter(below.map(|id| (id, main.height))), &mut layout.views, main);
        if has_side {
            layout.divider = take_left(&mut rest, 1);
            stack(&others, &mut layout.views, rest);
        }
    }

    /// What stands under the view: the arguments, the hints, and a trial's result or the last output.
    fn arrange_strips(&self, id: Id, layout: &mut Layout, rest: &mut Rect) {
        let (screen, width) = (layout.screen, inset(*rest).width);
        if let Some(result) = &self.live.result {
            let most = if id == Id::Output { 0 } else { rest.height / 3 + 1 };
            layout.trial = Pane::of(take_bottom(
                rest,
                rows(result.lines(&self.theme, width.into(), most.into()).len()) + 1,
            ));
        } else if screen.height >= TALL && self.emulator.is_used {
            layout.tail = Pane::of(take_bottom(rest, OUTPUT_TAIL));
        } else if self.script().is_some() && self.focused().is_none() && self.emulator.is_used {
            layout.tail = Pane::of(take_bottom(rest, screen.height / 6));
        }
        let hints = self.preview.hints.compact(&self.theme, width.into(), (rest.height / 5).into());
        if !hints.is_empty() && id != Id::Arguments {
            layout.hints = Pane::of(take_bottom(rest, rows(hints.len()) + 1));
        }
        if id != Id::Arguments {
            let most = (rest.height / 4).clamp(1, if id == Id::Steps { 6 } else { 3 });
            // Two rows even for one, so that the panes do not jump about while an everyday line is typed.
            let wanted = rows(self.argument_lines(width, most).len()).max(2).min(most);
            layout.arguments = Pane::of(take_bottom(rest, wanted + 1));
        }
    }
}

/// Puts views one above the other. Each gets the rows that it can fill, or else its share.
fn stack(wanted: &[(Id, u16)], views: &mut Vec<(Id, Rect)>, mut rest: Rect) {
    for (index, &(id, own)) in wanted.iter().enumerate() {
        let later = &wanted[index + 1..];
        let share = (rest.height / rows(later.len() + 1)).max(LEAST_BESIDE);
        let kept =
            later.iter().fold(0u16, |sum, (_, rows)| sum.saturating_add(rows.saturating_add(2).min(share)));
        let room = rest.height.saturating_sub(kept).max(LEAST_BESIDE);
        let height = if later.is_empty() { room } else { own.saturating_add(2).min(room) };
        let area = Pane::of(take_top(&mut rest, height)).content;
        views.extend((!area.is_empty()).then_some((id, area)));
    }
}

pub fn after_prompt(mut area: Rect) -> Rect {
    take_left(&mut area, PROMPT_WIDTH);
    Rect { width: area.width.saturating_sub(1), ..area }
}

pub fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let top = Rect { height: rows.min(area.height), ..*area };
    *area = Rect { y: top.bottom(), height: area.height - top.height, ..*area };
    top
}

pub fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let height = rows.min(area.height);
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}

pub fn take_left(area: &mut Rect, columns: u16) -> Rect {
    let left = Rect { width: columns.min(area.width), ..*area };
    *area = Rect { x: left.right(), width: area.width - left.width, ..*area };
    left
}
