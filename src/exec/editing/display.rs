//! Drawing the prompt and the line where the terminal's cursor is, with ANSI sequences.

use std::{io, os::fd::RawFd};

use bstr::{BString, ByteSlice};
use unicode_width::UnicodeWidthChar;

use crate::{
    edit::{Editor, keymap::notation},
    explain::display::is_unseen,
    os::{descriptor, keyboard},
    text::{Char, Charset},
};

const PASTE_MARKS_ON: &[u8] = b"\x1b[?2004h";
const PASTE_MARKS_OFF: &[u8] = b"\x1b[?2004l";
const ERASE_BELOW: &[u8] = b"\x1b[J";
const CLEAR_SCREEN: &[u8] = b"\x1b[H\x1b[2J";
const TAB_STOP: usize = 8;
/// Lines and columns, for a terminal that does not say.
const USUAL_SIZE: (u16, u16) = (24, 80);

pub struct Display {
    terminal: RawFd,
    /// The prompt's rows above the line, which are written once.
    heading: Vec<u8>,
    prompt: Vec<u8>,
    right_prompt: Vec<u8>,
    /// How far below the first row that was drawn the cursor is.
    cursor_row: usize,
}

/// Text laid out in rows of the terminal.
struct Page {
    rows: Vec<Vec<u8>>,
    column: usize,
    width: usize,
}

impl Display {
    pub fn new(terminal: RawFd, [prompt, right_prompt]: &[BString; 2]) -> Self {
        let (heading, prompt) = prompt.split_at(prompt.rfind_byte(b'\n').map_or(0, |newline| newline + 1));
        let right_prompt = if right_prompt.contains(&b'\n') { Vec::new() } else { right_prompt.to_vec() };
        Self { terminal, heading: heading.into(), prompt: prompt.into(), right_prompt, cursor_row: 0 }
    }

    fn write(&self, parts: &[&[u8]]) -> io::Result<()> {
        descriptor::write_all(self.terminal, &parts.concat())
    }

    pub fn open(&mut self) -> io::Result<()> {
        self.cursor_row = 0;
        self.write(&[PASTE_MARKS_ON, &self.heading])
    }

    /// Leaves the whole line on the screen, and the cursor under it.
    pub fn close(&mut self, editor: &Editor) -> io::Result<()> {
        let (page, _) = self.lay_out(editor, self.size().1);
        self.write(&[&self.rewind(), &page.rows.join(&b"\r\n"[..]), PASTE_MARKS_OFF, b"\r\n"])
    }

    pub fn beep(&self) -> io::Result<()> {
        self.write(&[b"\x07"])
    }

    pub fn clear(&mut self) -> io::Result<()> {
        self.cursor_row = 0;
        self.write(&[CLEAR_SCREEN, &self.heading])
    }

    pub fn size(&self) -> (usize, usize) {
        let (lines, columns) = keyboard::size(self.terminal).unwrap_or(USUAL_SIZE);
        (lines.into(), columns.into())
    }

    /// Goes back to where drawing began, and erases from there.
    fn rewind(&self) -> Vec<u8> {
        [b"\r", motion(self.cursor_row, 'A').as_bytes(), ERASE_BELOW].concat()
    }

    /// Of more rows than the terminal has, those up to the cursor's are shown.
    pub fn draw(&mut self, editor: &Editor, below: &[String]) -> io::Result<()> {
        let (height, width) = self.size();
        let (mut page, mut cursor) = self.lay_out(editor, width);
        if let Some(question) = editor.question() {
            page.add_row(&question);
            cursor = page.next_place(1);
        }
        editor
            .message()
            .into_iter()
            .chain(below.iter().map(String::as_str))
            .for_each(|row| page.add_row(row));
        let top = (cursor.0 + 1).saturating_sub(height);
        let rows = &page.rows[top..page.rows.len().min(top + height)];
        let back = format!("\r{}{}", motion(rows.len() - 1 - (cursor.0 - top), 'A'), motion(cursor.1, 'C'));
        self.write(&[&self.rewind(), &rows.join(&b"\r\n"[..]), back.as_bytes()])?;
        self.cursor_row = cursor.0 - top;
        Ok(())
    }

    /// Also gives the row and the column of the cursor.
    fn lay_out(&self, editor: &Editor, width: usize) -> (Page, (usize, usize)) {
        let (text, offset, highlight) =
            (editor.text(), editor.cursor(), editor.highlight().unwrap_or_default());
        let (mut page, mut cursor) = (Page { rows: vec![Vec::new()], column: 0, width }, None);
        pieces(&self.prompt).for_each(|(piece, columns)| page.put(piece, columns));
        for (range, character) in Charset::Utf8.chars(&text) {
            if range.start == offset {
                cursor = Some(page.next_place(if let Char::Valid(letter) = character {
                    letter.width().unwrap_or(1)
                } else {
                    1
                }));
            }
            page.add(character, highlight.contains(&range.start));
        }
        let cursor = cursor.unwrap_or_else(|| page.next_place(1));
        page.add_at_right(&self.right_prompt);
        (page, cursor)
    }
}

impl Page {
    /// The row and column at which something of this width will go.
    fn next_place(&mut self, columns: usize) -> (usize, usize) {
        if self.column > 0 && self.column + columns > self.width {
            self.new_row();
        }
        (self.rows.len() - 1, self.column)
    }

    fn new_row(&mut self) {
        self.rows.push(Vec::new());
        self.column = 0;
    }

    fn put(&mut self, bytes: &[u8], columns: usize) {
        let (row, _) = self.next_place(columns);
        self.rows[row].extend(bytes);
        self.column += columns;
    }

    fn add_row(&mut self, text: &str) {
        self.new_row();
        text.chars().for_each(|letter| self.add(Char::Valid(letter), false));
    }

    /// A character that cannot be seen is spelt out, and stands out as the region does.
    fn add(&mut self, character: Char, is_highlighted: bool) {
        let (shown, stands_out) = match character {
            Char::Valid('\n') => return self.new_row(),
            Char::Valid('\t') => (" ".repeat(TAB_STOP - self.column % TAB_STOP), is_highlighted),
            Char::Valid(letter) if letter.is_ascii_control() => {
                (notation::spell(&[letter as u8]).replace(r"\\", r"\"), true)
            }
            Char::Valid(letter) if is_unseen(letter) => (format!("<{:04x}>", u32::from(letter)), true),
            Char::Valid(letter) => (letter.into(), is_highlighted),
            Char::Byte(byte) => (format!("<{byte:02x}>"), true),
        };
        for letter in shown.chars() {
            let text = if stands_out { format!("\x1b[7m{letter}\x1b[27m") } else { letter.into() };
            self.put(text.as_bytes(), letter.width().unwrap_or(0));
        }
    }

    /// The right prompt gives way to a line that needs its room.
    fn add_at_right(&mut self, prompt: &[u8]) {
        let columns: usize = pieces(prompt).map(|(_, columns)| columns).sum();
        let gap = self.width.checked_sub(self.column + columns + 1).filter(|&gap| gap > 0 && columns > 0);
        if let (Some(gap), [only]) = (gap, self.rows.as_mut_slice()) {
            only.extend([motion(gap, 'C').as_bytes(), prompt].concat());
        }
    }
}

fn motion(distance: usize, direction: char) -> String {
    if distance == 0 { String::new() } else { format!("\x1b[{distance}{direction}") }
}

/// The characters and control sequences of a prompt, each with the columns that it takes.
fn pieces(mut prompt: &[u8]) -> impl Iterator<Item = (&[u8], usize)> {
    std::iter::from_fn(move || {
        let through = |is_last: fn(&u8) -> bool| {
            prompt.iter().skip(2).position(is_last).map_or(prompt.len(), |last| last + 3)
        };
        let (length, columns) = match prompt {
            [0x1b, b'[', ..] => (through(|byte| (b'@'..=b'~').contains(byte)), 0),
            [0x1b, b']' | b'k', ..] => (through(|byte| b"\x07\\".contains(byte)), 0),
            [0x1b, b'(' | b')', _, ..] => (3, 0),
            [0x1b, _, ..] => (2, 0),
            _ => match Charset::Utf8.first(prompt)? {
                (Char::Valid(letter), length) => (length, letter.width().unwrap_or(0)),
                (Char::Byte(_), length) => (length, 1),
            },
        };
        Some((prompt.split_off(..length)?, columns))
    })
}
