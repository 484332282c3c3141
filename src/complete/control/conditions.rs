//! The conditions of `compctl -x`.

use bstr::{BString, ByteSlice};

use super::Command;
use crate::{
    complete::{search::Search, word::Quote},
    state::compctl::{Bracket, Test, without_backslashes},
};

impl Search<'_> {
    /// The command as the condition has narrowed it, if the condition holds.
    pub(super) fn satisfies(&self, condition: &[Vec<Test>], command: &Command) -> Option<Command> {
        condition.iter().find_map(|tests| {
            let mut narrowed = command.clone();
            let mut holds = |test: &Test| {
                test.brackets.iter().any(|it| self.holds(test.letter, it, command, &mut narrowed))
            };
            (!tests.is_empty() && tests.iter().all(&mut holds)).then_some(narrowed)
        })
    }

    fn holds(&self, letter: u8, bracket: &Bracket, command: &Command, narrowed: &mut Command) -> bool {
        let (typed, count) = (self.word.sides(command.from).0, command.words.len() as i64);
        let mut leave_out = |length: usize| narrowed.from = narrowed.from.max(command.from + length);
        let index = command.index.map(|index| index as i64);
        let counted = |number: i64| if number < 0 { number + count } else { number };
        match (letter, bracket) {
            (b'q', Bracket::Text(kind)) => self.is_quoted_as(kind),
            (_, Bracket::Text(start)) => {
                let start = without_backslashes(start);
                typed
                    .starts_with(&start)
                    .then(|| leave_out(if letter == b's' { start.len() } else { 0 }))
                    .is_some()
            }
            (b'm', Bracket::Numbers(least, most)) => (*least..=*most).contains(&count),
            (_, Bracket::Numbers(from, to)) => {
                let (from, to) = (counted(*from), counted(*to));
                let is_inside = index.is_some_and(|index| (from..=to).contains(&index));
                is_inside
                    .then(|| narrowed.arguments = from.max(0) as usize..(to + 1).min(count) as usize)
                    .is_some()
            }
            (b'n' | b'N', Bracket::NumberAndText(nth, text)) => {
                end_of_occurrence(typed, &without_backslashes(text), letter == b'N', *nth)
                    .map(leave_out)
                    .is_some()
            }
            (_, Bracket::NumberAndText(number, text)) => {
                let at = if b"cC".contains(&letter) {
                    index.map(|index| index + number)
                } else {
                    Some(counted(*number))
                };
                let word = at.and_then(|at| command.words.get(usize::try_from(at).ok()?));
                word.is_some_and(|word| match letter.is_ascii_uppercase() {
                    true => self.fits(text, word),
                    false => *word == without_backslashes(text),
                })
            }
            (_, Bracket::Texts(opener, closer)) => self
                .between(letter, opener, closer.as_ref(), command)
                .map(|range| narrowed.arguments = range)
                .is_some(),
        }
    }

    fn is_quoted_as(&self, kind: &[u8]) -> bool {
        match (kind.first(), self.word.spot(self.word.cursor).quote) {
            (Some(b's'), Quote::Single) | (Some(b'd'), Quote::Double) => true,
            (kind, _) => kind == Some(&b'b') && self.place.in_backticks,
        }
    }

    /// The words between `opener` and `closer`, if the cursor is among them.
    fn between(
        &self,
        letter: u8,
        opener: &[u8],
        closer: Option<&BString>,
        command: &Command,
    ) -> Option<std::ops::Range<usize>> {
        let is = |text: &[u8], word: &[u8]| match letter {
            b'R' => self.fits(text, word),
            _ => word.starts_with(&without_backslashes(text)),
        };
        let start = command.words[..command.index?].iter().rposition(|word| is(opener, word))? + 1;
        let closer = closer.filter(|closer| !closer.is_empty());
        let length =
            closer.and_then(|closer| command.words[start..].iter().position(|word| is(closer, word)));
        Some(start..length.map_or(command.words.len(), |length| start + length))
            .filter(|range| command.index.is_some_and(|index| range.contains(&index)))
    }
}

/// Where the `nth` occurrence of `text` ends, or with `is_class` that of any of its characters.
fn end_of_occurrence(word: &[u8], text: &[u8], is_class: bool, nth: i64) -> Option<usize> {
    let mut ends = word.char_indices().filter_map(|(start, end, _)| match is_class {
        true => text.contains_str(&word[start..end]).then_some(end),
        false => word[start..].starts_with(text).then_some(start + text.len()),
    });
    let skipped = usize::try_from(nth.unsigned_abs().saturating_sub(1)).ok()?;
    if nth < 0 { ends.nth_back(skipped) } else { ends.nth(skipped) }
}
