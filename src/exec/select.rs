//! `select`: its menu and the replies to it.

use std::ops::ControlFlow;

use bstr::{BString, ByteVec};

use super::{Flow, Shell};
use crate::{
    error::Result,
    expand::Host,
    os::gate,
    source::Span,
    syntax::tree::{List, Word},
    text::Text,
};

impl Shell {
    pub(super) fn run_select(
        &mut self,
        name: &str,
        words: Option<&[Word]>,
        body: &List,
        span: &Span,
    ) -> Result<Flow> {
        let choices = self.loop_words(words)?;
        if choices.is_empty() {
            return Ok(self.finish(0));
        }
        let mut next_row = self.print_menu(&choices, 0);
        let mut pass = self.first_pass(body, span);
        while let Some(reply) = self.read_choice(&choices, &mut next_row, span)? {
            let index = chosen_number(reply.bytes());
            let chosen = match choices.iter().chain([&reply]).find(|text| text.unknown) {
                Some(unknown) => unknown.clone(),
                None => {
                    index.and_then(|index| choices.get(index.checked_sub(1)?)).cloned().unwrap_or_default()
                }
            };
            let prepare = |shell: &mut Self| {
                shell.set_loop_variable("REPLY", &reply)?;
                shell.set_loop_variable(name, &chosen)
            };
            let next = match reply.unknown {
                true => self.run_unknown_passes(pass, reply.bytes(), prepare)?,
                false => prepare(self).and_then(|()| self.run_pass(pass))?,
            };
            match next {
                ControlFlow::Break(flow) => return Ok(flow),
                _ if reply.unknown => break,
                _ => pass.number += 1,
            }
        }
        Ok(Flow::Next)
    }

    /// The next line that is not empty; nothing at the end of the input.
    fn read_choice(&mut self, choices: &[Text], next_row: &mut usize, span: &Span) -> Result<Option<Text>> {
        loop {
            self.print_prompt("PS3");
            match self.read_line(0, span) {
                Ok(line) if line == b"\n" => *next_row = self.print_menu(choices, *next_row),
                Ok(line) if !line.is_empty() => {
                    return Ok(Some(Text::literal(line.strip_suffix(b"\n").unwrap_or(&line))));
                }
                Err(error) if gate::was_held(&error) => return Ok(Some(Text::placeholder(b"the reply"))),
                _ => {
                    self.check_interrupt()?;
                    self.print_error_text(b"\n");
                    return Ok(None);
                }
            }
        }
    }

    /// Numbers the choices down each column, in as many columns as fit. Prints the rows from `first_row` on
    /// that fit the screen, and gives the row to start from next time.
    fn print_menu(&mut self, choices: &[Text], first_row: usize) -> usize {
        let charset = self.state.charset();
        let width_of =
            |text: &[u8]| charset.chars(text).map(|(_, character)| character.width()).sum::<usize>();
        let screen =
            self.integer_parameter("COLUMNS").and_then(|columns| usize::try_from(columns).ok()).unwrap_or(80);
        let screen = screen.min(u16::MAX.into());
        let widest = choices.iter().map(|choice| width_of(choice.bytes())).max().unwrap_or(0).max(1);
        let narrowest_cell = widest + 1 + choices.len().to_string().len() + 3;
        let (columns, cell) = match screen.checked_sub(1).map(|room| (room, room / narrowest_cell)) {
            None => (usize::MAX, narrowest_cell),
            Some((_, 0)) => (1, 0),
            Some((room, columns)) => (columns, room / columns),
        };
        let rows = choices.len().div_ceil(columns);
        let mut menu = BString::default();
        let height =
            self.integer_parameter("LINES").and_then(|lines| usize::try_from(lines).ok()?.checked_sub(2));
        let end = height.map_or(rows, |height| rows.min(first_row.saturating_add(height)));
        for row in first_row..end {
            for (index, choice) in choices.iter().enumerate().skip(row).step_by(rows) {
                let entry = [format!("{}) ", index + 1).as_bytes(), choice.bytes()].concat();
                menu.push_str(&entry);
                menu.push_str(" ".repeat(cell.saturating_sub(width_of(&entry))));
            }
            menu.push(b'\n');
        }
        self.print_error_text(&menu);
        if end < rows { end } else { 0 }
    }
}

/// `2x` chooses the second word.
fn chosen_number(reply: &[u8]) -> Option<usize> {
    let reply = reply.trim_ascii_start();
    let digits = reply.strip_prefix(b"+").unwrap_or(reply);
    crate::pattern::leading_number(digits).0?.try_into().ok()
}
