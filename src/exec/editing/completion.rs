//! Completion at the prompt and in `vared`, with the menu as plain rows under the line.

use std::{io, time::Duration};

use unicode_width::UnicodeWidthChar;

use super::Sitting;
use crate::{
    complete::{Asked, Menu, MenuKey},
    edit::Completion,
    options::Opt,
    os::{descriptor, keyboard},
};

const ESCAPE: u8 = 0x1b;
/// How long the rest of an arrow key may take to arrive.
const KEY_PATIENCE: Duration = Duration::from_millis(100);
const MOST_ROWS: usize = 10;

/// Tab is left to its widget.
const KEYS: [(&[&str], MenuKey); 8] = [
    (&["\x1b[C", "\x1bOC"], MenuKey::Next),
    (&["\x1b[D", "\x1bOD", "\x1b[Z"], MenuKey::Previous),
    (&["\x1b[B", "\x1bOB"], MenuKey::Down),
    (&["\x1b[A", "\x1bOA"], MenuKey::Up),
    (&["\x1b[6~"], MenuKey::PageDown),
    (&["\x1b[5~"], MenuKey::PageUp),
    (&["\r", "\n"], MenuKey::Accept),
    (&["\x1b"], MenuKey::Close),
];

fn spellings() -> impl Iterator<Item = (&'static [u8], MenuKey)> {
    KEYS.iter().flat_map(|(spellings, key)| spellings.iter().map(|spelling| (spelling.as_bytes(), *key)))
}

impl Sitting<'_> {
    pub(super) fn complete(&mut self, how: Completion) -> io::Result<()> {
        let asked = self.completing.request(how, self.editor);
        self.answer(asked)
    }

    pub(super) fn keep_menu_current(&mut self) -> io::Result<()> {
        let asked = self.completing.follow(self.editor);
        self.answer(asked)?;
        if let Some(menu) = self.completing.menu() {
            self.below = menu_rows(menu, self.menu_size());
        }
        Ok(())
    }

    fn answer(&mut self, asked: Option<Asked>) -> io::Result<()> {
        let Some(asked) = asked else { return Ok(()) };
        let answer = self.shell.completions(&asked.question);
        let is_fruitless = answer.candidates.is_empty() && !asked.is_narrowing();
        self.below.extend(self.completing.receive(&asked, answer, self.editor));
        if is_fruitless && self.shell.on(Opt::Beep) { self.display.beep() } else { Ok(()) }
    }

    /// Gives a key to the menu, or else to the editor.
    pub(super) fn press(&mut self, first: u8) -> io::Result<()> {
        let Some(menu) = self.completing.menu().filter(|_| !self.editor.is_in_the_middle()) else {
            self.pass_on(&[first]);
            return Ok(());
        };
        let ((rows, width), keys) = (self.menu_size(), self.whole_key(first)?);
        let moves_cursor = menu.picked.is_none() && matches!(keys.as_slice(), [ESCAPE, _, b'C' | b'D']);
        match spellings().find(|(spelling, _)| *spelling == keys && !moves_cursor) {
            Some((_, key)) => self.completing.press(key, (rows, menu.grid(width).columns), self.editor),
            None => self.pass_on(&keys),
        }
        Ok(())
    }

    fn pass_on(&mut self, keys: &[u8]) {
        match keys {
            [b'\r' | b'\n'] => self.completing.before_typing('\n', self.editor),
            [key @ b' '..=b'~'] => self.completing.before_typing(char::from(*key), self.editor),
            _ => {}
        }
        self.editor.feed(keys);
    }

    /// Reads on for as long as the bytes could become a key of the menu.
    fn whole_key(&self, first: u8) -> io::Result<Vec<u8>> {
        let (terminal, mut keys, mut next) = (self.job.terminal, vec![first], [0]);
        while spellings().any(|(spelling, _)| spelling.len() > keys.len() && spelling.starts_with(&keys))
            && keyboard::wait_for_input(terminal, KEY_PATIENCE)?
            && descriptor::read(terminal, &mut next)? > 0
        {
            keys.extend(next);
        }
        Ok(keys)
    }

    /// Rows and columns.
    fn menu_size(&self) -> (usize, usize) {
        let (height, width) = self.display.size();
        ((height / 2).clamp(1, MOST_ROWS), width.saturating_sub(1))
    }
}

fn menu_rows(menu: &Menu, (rows, width): (usize, usize)) -> Vec<String> {
    let (grid, entries) = (menu.grid(width), menu.entries());
    let cell = |index: usize, (label, meaning): (&str, &str)| {
        let mark = if menu.marked() == Some(index) { '>' } else { ' ' };
        format!("{mark}{}{meaning}", fitted(label, grid.width - 1))
    };
    let row = |(row, entries): (usize, &[(&str, &str)])| {
        let cells =
            entries.iter().enumerate().map(|(column, entry)| cell(row * grid.columns + column, *entry));
        fitted(&cells.collect::<String>(), width).trim_end().to_owned()
    };
    let page = entries.chunks(grid.columns).enumerate().skip(grid.first_row(menu.marked(), rows)).take(rows);
    let summary = (grid.rows > rows).then(|| format!("({}: {})", menu.answer.title, menu.summary()));
    let above = menu.answer.warnings.iter().chain(&menu.answer.headings).cloned();
    above.chain(page.map(row)).chain(summary).collect()
}

/// `text` in exactly `width` columns.
fn fitted(text: &str, width: usize) -> String {
    let mut left = width;
    let fits =
        |character: &char| left.checked_sub(character.width().unwrap_or(0)).map(|rest| left = rest).is_some();
    let kept: String = text.chars().take_while(fits).collect();
    kept + &" ".repeat(left)
}
