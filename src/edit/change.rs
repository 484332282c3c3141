//! Changing text in place: typing, case, transposition, quoting and comments.

use std::ops::Range;

use super::{
    Done, Editor, Expansion, Request,
    line::{NEWLINE, decode, encode, is_blank, letter},
    movement::{Stride, repeat},
};
use crate::text::Char;

/// The longest line that a count may make.
const MOST_CHARACTERS: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Upper,
    Lower,
    Swapped,
    /// The first letter in upper case, and the rest in lower.
    Capital,
}

impl Editor {
    /// `text` as often as the count says, unless that makes the line too long.
    pub(super) fn repeated(&mut self, text: &[Char]) -> Option<Vec<Char>> {
        let times = self.steps(true).0;
        if text.len().saturating_mul(times).saturating_add(self.line.len()) > MOST_CHARACTERS {
            self.say(format!("the line would have more than {MOST_CHARACTERS} characters"));
            return None;
        }
        Some(text.repeat(times))
    }

    /// With a negative count the cursor stays before the text.
    pub(super) fn type_text(&mut self, text: &[Char]) -> Done {
        let (text, start) = (self.repeated(text)?, self.line.cursor);
        let covered = if self.overwrites { self.line.row().end.min(start + text.len()) } else { start };
        let mark = self.line.mark;
        self.line.splice(start..covered, &text);
        if covered == start + text.len() {
            self.line.mark = mark;
        }
        self.go_to(if self.count() < 0 { start } else { self.line.cursor })
    }

    pub(super) fn type_character(&mut self, character: Char) -> Done {
        self.type_text(&[character])
    }

    pub(super) fn magic_space(&mut self) -> Done {
        self.type_character(Char::Valid(' '))?;
        let is_reference = |byte: &u8| Some(*byte) == self.settings.history_character;
        let before = encode(self.line.slice(0..self.line.cursor));
        if before.iter().any(is_reference) {
            self.ask(Request::Expand(Expansion::History));
        }
        Some(())
    }

    pub(super) fn change_case(&mut self, range: Range<usize>, case: Case) {
        let mut is_first = true;
        for character in self.line.chars.get_mut(range).unwrap_or_default() {
            let Char::Valid(old) = *character else { continue };
            let is_raised = match case {
                Case::Upper => true,
                Case::Lower => false,
                Case::Swapped => old.is_lowercase(),
                Case::Capital => old.is_alphabetic() && std::mem::take(&mut is_first),
            };
            // A letter whose other case is two letters, as that of ß, stays as it is.
            let new: Vec<_> =
                if is_raised { old.to_uppercase().collect() } else { old.to_lowercase().collect() };
            *character = Char::Valid(if let [new] = new[..] { new } else { old });
        }
    }

    pub(super) fn change_case_of_words(&mut self, case: Case) -> Done {
        let (start, mut place) = (self.line.cursor, self.line.cursor);
        for _ in 0..self.steps(true).0.min(self.line.len()) {
            let word = self.line.skip(place, |letter| !self.is_in_word(letter));
            place = self.stride(place, Stride::Word, true);
            self.change_case(word..place, case);
        }
        self.go_to(if self.count() < 0 { start } else { place })
    }

    /// Drags the character before the cursor along, once for each step.
    pub(super) fn transpose_characters(&mut self) -> Done {
        let ((steps, forwards), row) = (self.steps(true), self.line.row());
        for _ in 0..steps {
            let mut right = self.line.cursor;
            if right == row.start {
                if right == row.end {
                    return None;
                }
                right += 1;
                self.line.cursor += usize::from(forwards);
            }
            match forwards {
                true => self.line.cursor = row.end.min(self.line.cursor + 1),
                false if self.line.cursor > row.start => {
                    self.line.cursor -= 1;
                    right -= usize::from(right > row.start + 1);
                }
                false => {}
            }
            right = right.min(row.end - 1);
            self.line.chars.swap(right.checked_sub(1).filter(|&left| left >= row.start)?, right);
        }
        Some(())
    }

    pub(super) fn transpose_characters_before(&mut self) -> Done {
        let row = self.line.row();
        self.line.cursor = Some(self.line.cursor.max(row.start + 2)).filter(|&cursor| cursor <= row.end)?;
        self.line.chars.swap(self.line.cursor - 2, self.line.cursor - 1);
        Some(())
    }

    /// The word at or after the cursor in its row, or else the last one before it.
    fn word_to_transpose(&self) -> Option<Range<usize>> {
        let (line, row) = (&self.line, self.line.row());
        let (word, gap) = (|letter| self.is_in_word(letter), |letter| !self.is_in_word(letter));
        let inside = match line.skip(line.cursor, gap) {
            next if next < row.end => next,
            _ => line.skip_back(line.cursor, gap).checked_sub(1).filter(|&last| last >= row.start)?,
        };
        Some(line.skip_back(inside, word)..line.skip(inside, word))
    }

    pub(super) fn transpose_words(&mut self) -> Done {
        let (second, cursor, mark) = (self.word_to_transpose()?, self.line.cursor, self.line.mark);
        let mut first = second.clone();
        for _ in 0..self.steps(true).0 {
            let end = self.line.skip_back(first.start, |letter| !self.is_in_word(letter));
            first = (end > 0).then(|| self.stride(end, Stride::Word, false)..end)?;
        }
        if first != second {
            let parts = [second.clone(), first.end..second.start, first.clone()];
            let swapped = parts.map(|part| self.line.slice(part)).concat();
            self.line.splice(first.start..second.end, &swapped);
            self.line.mark = mark;
        }
        self.go_to(if self.count() < 0 { cursor } else { second.end })
    }

    pub(super) fn quote(&mut self, range: Range<usize>) -> Done {
        let quoted = self.settings.in_single_quotes(&encode(self.line.slice(range.clone())));
        let (is_whole, mark) = (range.len() == self.line.len(), self.line.mark);
        self.line.splice(range.clone(), &decode(quoted));
        self.line.mark = if is_whole { mark } else { range.start };
        Some(())
    }

    pub(super) fn copy_previous_word(&mut self) -> Done {
        let steps = self.times().filter(|&steps| steps > 0)?;
        let after = repeat(self.line.cursor, steps - 1, |place| self.stride(place, Stride::Word, false));

        let word = self.line.slice(self.stride(after, Stride::Word, false)..after).to_vec();
        (!word.is_empty()).then(|| self.line.insert(&word))
    }

    pub(super) fn copy_previous_shell_word(&mut self) -> Done {
        let before = encode(self.line.slice(0..self.line.cursor));
        let word = self.settings.shell_words(&before).into_iter().nth_back(self.times()?.checked_sub(1)?)?;
        self.line.insert(&decode(before.get(word)?));
        Some(())
    }

    pub(super) fn toggle_comment(&mut self) -> Done {
        let is_comment = self.line.at(self.line.first_non_blank(0)) == Some('#');
        let toggle = |row: &[Char]| {
            let (indent, rest) =
                row.split_at(row.iter().take_while(|&&first| is_blank(letter(first))).count());
            let sign = [Char::Valid('#')];
            if is_comment {
                [indent, rest.strip_prefix(&sign).unwrap_or(rest)].concat()
            } else {
                [indent, &sign, rest].concat()
            }
        };
        let rows: Vec<_> = self.line.chars.split(|&character| character == NEWLINE).map(toggle).collect();
        self.line.set(rows.join(&NEWLINE));
        self.ask(Request::Accept)
    }

    pub(super) fn toggle_comment_of_row(&mut self) -> Done {
        let (cursor, start) = (self.line.cursor, self.line.first_non_blank(self.line.cursor));
        if self.line.at(start) == Some('#') {
            self.line.remove(start..start + 1);
            return self.go_to(cursor - usize::from(cursor > start));
        }
        self.line.splice(start..start, &decode("#"));
        self.go_to(cursor + usize::from(cursor >= start))
    }
}
