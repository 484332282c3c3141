//! A script's source, with the next command lit and the breakpoints marked.

use std::{collections::BTreeMap, ops::Range};

use bstr::{BString, ByteSlice};
use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    text::{Line, Span},
    widgets::Widget,
};

use crate::{
    explain::display,
    trace::script::{Breakpoint, Listing, Place},
    tui::{
        colouring::{Colours, Syntax},
        scroll::Motion,
        text::clip_line,
        theme::Theme,
    },
};

/// Lines are coloured this many at a time, as they come into sight.
const BLOCK: usize = 200;
const TAB_WIDTH: usize = 4;
/// Bytes of a line that are laid out.
const LONGEST: usize = 4_000;
/// Lines that hold only one of these have no command.
const KEYWORDS: [&str; 12] = ["do", "done", "then", "else", "fi", "esac", "end", "{", "}", "(", ")", ";;"];

#[derive(Default)]
pub struct SourcePane {
    pub breakpoints: Vec<Breakpoint>,
    /// The bytes of the next command, or of the error.
    pub range: Range<usize>,
    listing: Listing,
    /// The bytes of each line.
    lines: Vec<Range<usize>>,
    /// By block, with ranges from its start.
    colours: BTreeMap<usize, Colours>,
    /// Like `top`, an index of `lines`.
    cursor: usize,
    top: usize,
}

impl SourcePane {
    pub fn show(&mut self, place: Place) {
        if let Some(listing) = place.listing {
            let mut next = 0;
            let bytes_of = |line: &[u8]| {
                let start = next;
                next += line.len();
                start..next - usize::from(line.ends_with(b"\n"))
            };
            self.lines = listing.text.lines_with_terminator().map(bytes_of).collect();
            (self.listing, self.colours, self.top) = (listing, BTreeMap::new(), 0);
        }
        self.range = place.range;
        self.cursor = self.current();
    }

    pub fn name(&self) -> String {
        self.listing.file.as_ref().map_or("code in no file".into(), |file| display::plain(file))
    }

    pub fn command(&self) -> &[u8] {
        self.listing.text.get(self.range.clone()).unwrap_or_default()
    }

    pub fn length(&self) -> usize {
        self.lines.len()
    }

    /// The index of the line on which the next command starts.
    pub fn current(&self) -> usize {
        self.line_at(self.range.start)
    }

    fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset).saturating_sub(1)
    }

    pub fn go(&mut self, motion: Motion, page: usize) {
        self.cursor = motion.apply(self.cursor, page, self.lines.len().saturating_sub(1));
        self.scroll_to(self.cursor, page);
    }

    /// Scrolls as little as leaves some lines on each side of `row`.
    fn scroll_to(&mut self, row: usize, height: usize) {
        let margin = height / 3;
        self.top = self.top.max((row + margin + 1).saturating_sub(height)).min(row.saturating_sub(margin));
        self.top = self.top.min(self.lines.len().saturating_sub(height));
    }

    pub fn click(&mut self, row: usize) {
        self.cursor = (self.top + row).min(self.lines.len().saturating_sub(1));
    }

    /// Sets or removes a breakpoint at the cursor. The error says why there can be none.
    pub fn toggle_breakpoint(&mut self) -> Result<(), &'static str> {
        let file = self.listing.file.clone().ok_or("Only code in a file can have a breakpoint.")?;
        let text = self
            .lines
            .get(self.cursor)
            .map(|line| self.listing.text[line.clone()].trim())
            .unwrap_or_default();
        if text.is_empty() || text.starts_with(b"#") || KEYWORDS.iter().any(|word| word.as_bytes() == text) {
            return Err("This line has no command to stop at.");
        }
        let breakpoint = (file, self.cursor + 1);
        match self.breakpoints.iter().position(|other| *other == breakpoint) {
            Some(index) => drop(self.breakpoints.remove(index)),
            None => self.breakpoints.push(breakpoint),
        }
        Ok(())
    }

    /// Scrolls to the byte at `offset`, or else to the cursor, and colours what comes into sight.
    pub fn reveal(&mut self, offset: Option<usize>, height: usize, syntax: Option<&Syntax>, theme: &Theme) {
        if height == 0 {
            return;
        }
        self.scroll_to(offset.map_or(self.cursor, |offset| self.line_at(offset)), height);
        let Some(syntax) = syntax else { return };
        for block in self.top / BLOCK..=(self.top + height) / BLOCK {
            let mut lines = self.lines.iter().skip(block * BLOCK).take(BLOCK);
            let Some(first) = lines.next() else { break };
            let text = &self.listing.text[first.start..lines.next_back().unwrap_or(first).end];
            self.colours.entry(block).or_insert_with(|| syntax.colours_by_row(&as_utf8(text), theme));
        }
    }

    /// `mark` is the bytes to light and their style; `sign` stands before the line of the next command.
    pub fn draw(
        &self,
        sign: &Span<'static>,
        mark: &(Range<usize>, Style),
        theme: &Theme,
        area: Rect,
        buffer: &mut Buffer,
    ) {
        let digits = self.lines.len().to_string().len();
        for (index, place) in (self.top..self.lines.len()).zip(area.rows()) {
            let is_here = |(file, line): &(BString, usize)| {
                Some(file) == self.listing.file.as_ref() && *line == index + 1
            };
            let is_cursor = index == self.cursor;
            let mut line = Line::from(vec![
                Span::styled(if is_cursor && index != self.current() { "❯" } else { " " }, theme.accent),
                Span::styled(if self.breakpoints.iter().any(is_here) { "●" } else { " " }, theme.error),
                Span::styled(
                    format!("{:digits$}", index + 1),
                    if is_cursor { theme.accent } else { theme.muted },
                ),
                if index == self.current() { sign.clone() } else { "   ".into() },
            ]);
            let room = usize::from(area.width).saturating_sub(line.width() + 1);
            line.extend(self.text_of(index, mark, theme, room).spans);
            line.render(place, buffer);
        }
    }

    /// A long line slides left so that the start of the mark is in sight.
    fn text_of(
        &self,
        index: usize,
        mark: &(Range<usize>, Style),
        theme: &Theme,
        room: usize,
    ) -> Line<'static> {
        let line = self.lines[index].clone();
        let indent = line.end - self.listing.text[line.clone()].trim_start().len();
        let is_far =
            line.len() > room && line.contains(&mark.0.start) && mark.0.start - line.start > room * 2 / 3;
        let mut start = if is_far { mark.0.start - room / 3 } else { line.start };
        while is_far && start < mark.0.start && self.listing.text[start] & 0xc0 == 0x80 {
            start += 1;
        }
        let text = &self.listing.text[start..line.end.min(start + LONGEST)];
        let spans = text.char_indices().map(|(from, to, character)| {
            let shown =
                if character == '\t' { " ".repeat(TAB_WIDTH) } else { display::plain(&text[from..to]) };
            let is_marked = mark.0.contains(&(start + from)) && start + from >= indent;
            Span::styled(
                shown,
                if is_marked { mark.1 } else { self.colour(index, start + from).unwrap_or(theme.base) },
            )
        });
        clip_line(is_far.then(|| Span::styled("…", theme.muted)).into_iter().chain(spans), room)
    }

    fn colour(&self, index: usize, offset: usize) -> Option<Style> {
        let colours = self.colours.get(&(index / BLOCK))?;
        let offset = offset - self.lines[index / BLOCK * BLOCK].start;
        let (range, style) = colours.get(colours.partition_point(|(range, _)| range.end <= offset))?;
        range.contains(&offset).then_some(*style)
    }
}

/// With a `?` for each invalid byte, so that offsets stay the same.
fn as_utf8(text: &[u8]) -> String {
    ByteSlice::utf8_chunks(text)
        .map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len()))
        .collect()
}
