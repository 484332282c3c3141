//! The output of lines that ran: a terminal inside the terminal.

use std::num::NonZeroU16;

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::{Color, Modifier, Style},
    text::{Line, Span},
};
use vt100::{Callbacks, Cell, Parser, Screen};

use crate::{
    explain::display,
    os::pty::Size,
    tui::{scroll::Motion, theme::Theme},
};

const SCROLLBACK: usize = 10_000;
/// Undoes what a program that was killed or stopped may have left on: colours, key modes and the mouse.
const PLAIN_MODES: &str =
    "\x1b[m\x1b[?25h\x1b[?1l\x1b>\x1b[?2004l\x1b[?1000l\x1b[?1002l\x1b[?1003l\x1b[?1006l";
const LEAVE_ALTERNATE_SCREEN: &str = "\x1b[?1049l";

pub struct Emulator {
    parser: Parser<Answers>,
    /// Of the last line, once it has ended.
    pub status: Option<i32>,
    pub is_used: bool,
    pub is_zoomed: bool,
}

/// Replies to programs that ask the terminal a question, and would otherwise wait.
#[derive(Default)]
struct Answers(Vec<u8>);

impl Callbacks for Answers {
    fn unhandled_csi(
        &mut self,
        screen: &mut Screen,
        lead: Option<u8>,
        _: Option<u8>,
        numbers: &[&[u16]],
        last: char,
    ) {
        let (row, column) = screen.cursor_position();
        match (lead, numbers, last) {
            (None, [[6]], 'n') => self.0.extend(format!("\x1b[{};{}R", row + 1, column + 1).bytes()),
            (None, [[5]], 'n') => self.0.extend(b"\x1b[0n"),
            (None, [] | [[0]], 'c') => self.0.extend(b"\x1b[?1;2c"),
            _ => {}
        }
    }
}

impl Emulator {
    pub fn new(size: Size) -> Self {
        let parser =
            Parser::new_with_callbacks(side(size.rows), side(size.columns), SCROLLBACK, Answers::default());
        Self { parser, status: None, is_used: false, is_zoomed: false }
    }

    pub fn screen(&self) -> &Screen {
        self.parser.screen()
    }

    pub fn size(&self) -> Size {
        let (rows, columns) = self.screen().size();
        Size { rows: rows.get(), columns: columns.get() }
    }

    /// Tells whether the size changed.
    pub fn resize(&mut self, size: Size) -> bool {
        let before = self.size();
        if (side(size.rows), side(size.columns)) != self.screen().size() {
            self.parser.set_size(side(size.rows), side(size.columns));
        }
        self.size() != before
    }

    /// Takes a program's output, and gives what the terminal answers.
    pub fn write(&mut self, bytes: &[u8]) -> Vec<u8> {
        let was_alternate = self.screen().alternate_screen();
        self.parser.process(bytes);
        self.is_used = true;
        // A full-screen program gets the full screen.
        if self.screen().alternate_screen() != was_alternate {
            self.is_zoomed = !was_alternate;
        }
        std::mem::take(&mut self.parser.callbacks_mut().0)
    }

    /// Starts the output of `line` with the line itself. The status of the one before goes in only now,
    /// because its last output can arrive after its status.
    pub fn begin(&mut self, line: &str) {
        let leave = if self.screen().alternate_screen() { LEAVE_ALTERNATE_SCREEN } else { "" };
        self.write(format!("{leave}{PLAIN_MODES}").as_bytes());
        let newline = if self.screen().cursor_position().1 > 0 { "\r\n" } else { "" };
        let status = self.status.take().filter(|&status| status != 0);
        let status = status.map(|status| format!("\x1b[2m✗ status {status}\x1b[m\r\n")).unwrap_or_default();
        let rows: Vec<_> = line.split('\n').map(|row| display::plain(row.as_bytes())).collect();
        self.write(format!("{newline}{status}\x1b[1m❯ {}\x1b[m\r\n", rows.join("\r\n  ")).as_bytes());
        self.scroll(Motion::Bottom);
    }

    pub fn scroll(&mut self, motion: Motion) {
        let (page, last) = (self.size().rows.into(), self.screen().scrollback_len());
        let top = motion.apply(last.saturating_sub(self.screen().scrollback()), page, last);
        self.parser.screen_mut().set_scrollback(last - top);
    }

    /// The status of the last line, once that has ended.
    pub fn verdict(&self, theme: &Theme) -> Option<Span<'static>> {
        self.status.map(|status| super::bars::status(status, theme))
    }

    pub fn title(&self, is_running: bool, has_focus: bool, theme: &Theme) -> Line<'static> {
        let mut title = super::bars::title("Output", "", has_focus, theme);
        let state =
            if is_running { Some(Span::styled("running", theme.unknown)) } else { self.verdict(theme) };
        title.extend(state.into_iter().flat_map(|state| ["  ".into(), state]));
        let below = self.screen().scrollback();
        for (arrow, rows) in [('↑', self.screen().scrollback_len().saturating_sub(below)), ('↓', below)] {
            title.extend((rows > 0).then(|| Span::styled(format!("  {arrow} {rows} more"), theme.muted)));
        }
        title
    }

    /// Gives the place of the program's cursor. A low area gets the last rows written.
    pub fn draw(&self, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        let screen = self.screen();
        let (cursor_row, cursor_column) = screen.cursor_position();
        let written = cursor_row + u16::from(cursor_column > 0);
        let first = if area.height < self.size().rows { written.saturating_sub(area.height) } else { 0 };
        for place in area.positions() {
            let cell = screen.cell(first + place.y - area.y, place.x - area.x);
            if let Some((cell, target)) =
                cell.filter(|cell| !cell.is_wide_continuation()).zip(buffer.cell_mut(place))
            {
                target.set_symbol(&symbol(cell)).set_style(style(cell));
            }
        }
        let cursor = Position::new(area.x + cursor_column, area.y + cursor_row.checked_sub(first)?);
        (!screen.hide_cursor() && screen.scrollback() == 0 && area.contains(cursor)).then_some(cursor)
    }
}

/// vt100 needs room for a wide character, and a row to wrap to.
fn side(length: u16) -> NonZeroU16 {
    NonZeroU16::MIN.saturating_add(length.max(2) - 1)
}

/// Without direction marks, which could reorder the rest of the screen.
fn symbol(cell: &Cell) -> String {
    let turns = |character: &char| matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let symbol: String =
        cell.contents().chars().filter(|character| !turns(character) && !character.is_control()).collect();
    if symbol.is_empty() { " ".into() } else { symbol }
}

fn style(cell: &Cell) -> Style {
    let colour = |colour| match colour {
        vt100::Color::Default => None,
        vt100::Color::Idx(index) => Some(Color::Indexed(index)),
        vt100::Color::Rgb(red, green, blue) => Some(Color::Rgb(red, green, blue)),
    };
    let modifiers = [
        (cell.bold(), Modifier::BOLD),
        (cell.dim(), Modifier::DIM),
        (cell.italic(), Modifier::ITALIC),
        (cell.underline(), Modifier::UNDERLINED),
        (cell.inverse(), Modifier::REVERSED),
    ];
    let add_modifier =
        modifiers.into_iter().filter_map(|(is_on, modifier)| is_on.then_some(modifier)).collect();
    Style { fg: colour(cell.fgcolor()), bg: colour(cell.bgcolor()), add_modifier, ..Style::new() }
}
