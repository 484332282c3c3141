//! Which panes are on the screen, and where.

use ratatui::layout::{Margin, Rect};

use super::App;
use crate::{os::pty::Size, tui::keys::Focus};

/// The columns of `❯ ` and the margin before it.
pub const PROMPT_WIDTH: u16 = 3;
/// The header, the line, the remark, the output's title and the footer.
const AROUND_OUTPUT: u16 = 5;
/// Below this width the detail goes under the steps.
const SIDE_BY_SIDE: u16 = 60;
/// From this height on, the last output stays in sight while the next line is typed.
pub const TALL: u16 = 36;
const OUTPUT_TAIL: u16 = 8;
/// Below this height the header and the footer give way.
const LOW: u16 = 8;

/// What fills the room between the line and the footer.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Body {
    #[default]
    Examples,
    Steps,
    Arguments,
    Origin,
    Question,
    Output,
    /// The help, the state, or the files of a glob.
    Search,
    Lessons,
    /// The answer to a lesson's task, and what is wrong with it.
    Task,
}

/// An absent pane is empty.
#[derive(Clone, Copy, Default)]
pub struct Pane {
    pub rule: Rect,
    pub content: Rect,
}

#[derive(Default)]
pub struct Layout {
    pub body: Body,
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
    /// For a body that is a single list.
    pub list: Pane,
    pub steps: Pane,
    pub detail: Pane,
    /// Between the steps and the detail, if they are side by side.
    pub divider: Rect,
    /// In the place of the steps and the detail.
    pub pipes: Rect,
    pub arguments: Pane,
    pub trial: Pane,
    pub hints: Pane,
    pub output: Pane,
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

pub fn inset(area: Rect) -> Rect {
    area.inner(Margin::new(1, 0))
}

/// The size of the shell's terminal. It does not follow the line's height, so programs see few resizes.
pub fn terminal_size(screen: Rect, is_zoomed: bool) -> Size {
    let around = if is_zoomed { 1 } else { AROUND_OUTPUT };
    Size { rows: screen.height.saturating_sub(around), columns: screen.width }
}

impl App {
    pub(super) fn arrange(&self, screen: Rect) -> Layout {
        let mut rest = screen;
        let bars = u16::from(screen.height >= LOW);
        let body = self.lesson_body(self.body());
        let mut layout =
            Layout { body, screen, footer: inset(take_bottom(&mut rest, bars)), ..Layout::default() };
        if self.is_zoomed() {
            layout.output.content = rest;
            return layout;
        }
        layout.header = inset(take_top(&mut rest, bars));
        if !self.shows_line() {
            layout.remark = self.arrange_list_remark(&mut rest);
            return Layout { list: Pane::of(rest), ..layout };
        }
        layout.task = self.arrange_task(&mut rest, body);
        let width = screen.width.saturating_sub(PROMPT_WIDTH + 1);
        let most = if body == Body::Output { 1 } else { (screen.height / 3).max(1) };
        match self.source_rows(screen.height) {
            Some(rows) => layout.source = Pane::of(take_top(&mut rest, rows + 1)),
            None => layout.line = after_prompt(take_top(&mut rest, self.editor.height(width).clamp(1, most))),
        }
        layout.remark = after_prompt(take_top(&mut rest, 1));
        match body {
            Body::Output => layout.output = Pane::of(rest),
            Body::Task => layout.list.content = rest,
            Body::Steps => self.arrange_steps(&mut layout, rest, screen),
            _ if self.focus == Focus::State => {
                layout.detail = Pane::of(take_bottom(&mut rest, (screen.height / 6).min(8)));
                layout.list = Pane::of(rest);
            }
            _ => layout.list = Pane::of(rest),
        }
        layout.asks = body == Body::Question && !self.preview.is_waiting();
        layout
    }

    fn body(&self) -> Body {
        match self.focus {
            Focus::Line if self.editor.is_empty() && self.panes.output.is_used => Body::Output,
            Focus::Line if self.editor.is_empty() => Body::Examples,
            Focus::Examples => Body::Examples,
            Focus::Lessons | Focus::Task | Focus::Menu => Body::Lessons,
            Focus::Source if self.editor.is_empty() => Body::Output,
            Focus::Line | Focus::Source | Focus::Steps | Focus::Pipes => Body::Steps,
            Focus::Arguments => Body::Arguments,
            Focus::Origin => Body::Origin,
            Focus::Question => Body::Question,
            Focus::Running | Focus::Output => Body::Output,
            Focus::Help | Focus::Files | Focus::State => Body::Search,
        }
    }

    fn arrange_steps(&self, layout: &mut Layout, mut rest: Rect, screen: Rect) {
        if let Some(result) = &self.live.result {
            let rows =
                result.lines(&self.theme, inset(rest).width.into(), (rest.height / 3 + 1).into()).len();
            layout.trial = Pane::of(take_bottom(&mut rest, rows as u16 + 1));
        } else if screen.height >= TALL && self.panes.output.is_used {
            layout.output = Pane::of(take_bottom(&mut rest, OUTPUT_TAIL));
        } else if self.focus == Focus::Source && self.panes.output.is_used {
            layout.output = Pane::of(take_bottom(&mut rest, screen.height / 6));
        }
        let hints =
            self.preview.hints.compact(&self.theme, inset(rest).width.into(), (rest.height / 5).into());
        if let Ok(rows @ 1..) = u16::try_from(hints.len()) {
            layout.hints = Pane::of(take_bottom(&mut rest, rows + 1));
        }
        let most = (rest.height / 4).max(1);
        let wanted = self.argument_lines(inset(rest).width, most).len();
        // Two rows even for one, so that the panes do not jump about while an everyday line is typed.
        let rows = u16::try_from(wanted).unwrap_or(most).max(2).min(most);
        layout.arguments = Pane::of(take_bottom(&mut rest, rows + 1));
        if self.focus != Focus::Steps && !self.panes.pipes.is_empty() {
            layout.pipes = rest;
            return;
        }
        if screen.width >= SIDE_BY_SIDE {
            layout.steps = Pane::of(take_left(&mut rest, (screen.width / 5 * 2).min(56)));
            layout.divider = take_left(&mut rest, 1);
        } else {
            let half = if rest.height < LOW { rest.height } else { rest.height / 5 * 2 + 1 };
            layout.steps = Pane::of(take_top(&mut rest, half));
        }
        layout.detail = Pane::of(rest);
    }
}

fn after_prompt(mut area: Rect) -> Rect {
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

fn take_left(area: &mut Rect, columns: u16) -> Rect {
    let left = Rect { width: columns.min(area.width), ..*area };
    *area = Rect { x: left.right(), width: area.width - left.width, ..*area };
    left
}
