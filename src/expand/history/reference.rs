//! One history reference: finding its event, selecting words and applying modifiers.

use std::ops::Range;

use bstr::{BString, ByteSlice};

use super::{
    Line,
    designator::{self, Bound, Words},
};
use crate::{
    error::{Error, Result},
    expand::Expander,
    limits,
    options::Opt,
    state::history::Search,
    text::Text,
    trace::{
        Budget,
        input::{EventChoice, Modification, Reference},
    },
};

/// A reference with each stage of its result.
pub struct Resolved {
    choice: EventChoice,
    number: usize,
    event: BString,
    /// The numbers of the selected words, unless the whole event is taken.
    words: Option<Range<usize>>,
    selected: BString,
    /// Each modifier as written, with its result.
    modifiers: Vec<(BString, BString)>,
}

impl Resolved {
    pub fn text(&self) -> &[u8] {
        self.modifiers.last().map_or(&self.selected, |(_, result)| result)
    }

    pub fn traced(&self, budget: Budget) -> Reference {
        let modification = |(code, result): &(BString, BString)| Modification {
            code: budget.item(code),
            result: budget.item(result),
        };
        Reference {
            choice: self.choice.clone(),
            number: self.number,
            event: budget.item(&self.event),
            words: self.words.clone(),
            selected: budget.item(&self.selected),
            modifiers: self.modifiers.iter().take(budget.items).map(modification).collect(),
        }
    }
}

impl Expander<'_> {
    /// Reads the reference that starts at the history character.
    pub(super) fn reference(&mut self, line: &mut Line, bang: u8) -> Result<Resolved> {
        let is_braced = line.rest().get(1) == Some(&b'{');
        line.at += 1 + usize::from(is_braced);
        let (choice, length) = designator::event(line.rest(), bang);
        line.at += length;
        let words = designator::words(line.rest());
        line.at += words.map_or(0, |(_, length)| length);
        let mut resolved = self.select(line, choice, words.map(|(words, _)| words))?;
        self.apply_modifiers(line, &mut resolved)?;
        if is_braced && !line.rest().starts_with(b"}") {
            return Err(
                Error::new("'}' expected").because("A history reference that starts with { ends with }.")
            );
        }
        line.at += usize::from(is_braced);
        Ok(resolved)
    }

    /// `^old^new^` is `!!:s^old^new^`.
    pub(super) fn quick_substitution(&mut self, line: &mut Line) -> Result<Resolved> {
        let mut resolved = self.select(line, EventChoice::Back(1), None)?;
        let (start, modifier) = (line.at, [b"s", line.rest()].concat());
        line.at += line.rest().find_byte(b'\n').unwrap_or(line.rest().len());
        let (result, length) =
            self.modify_history(&modifier, resolved.text(), &line.source.span(start..line.at))?;
        line.at = start + length - 1;
        resolved.modifiers.push((modifier[..length].into(), result.into()));
        self.apply_modifiers(line, &mut resolved)?;
        Ok(resolved)
    }

    fn select(&mut self, line: &mut Line, choice: EventChoice, words: Option<Words>) -> Result<Resolved> {
        let number = self.event_number(line, &choice, words)?;
        let event = self.event_text(line, number)?;
        line.event = Some(number);
        let mut ranges = self.state().words_of_event(number, &event);
        if event.is_empty() {
            return Err(no_such_word(0));
        }
        if number == self.state().history.next_number()
            && ranges.last().is_some_and(|last| last.end == event.len())
        {
            // The word in which `!#` stands is not finished.
            ranges.pop();
        }
        let words = words.map(|words| self.word_numbers(words, ranges.len(), &choice)).transpose()?;
        let range = words
            .as_ref()
            .map_or(0..event.len(), |words| ranges[words.start].start..ranges[words.end - 1].end);
        Ok(Resolved { choice, number, selected: event[range].into(), event, words, modifiers: Vec::new() })
    }

    fn event_number(&mut self, line: &Line, choice: &EventChoice, words: Option<Words>) -> Result<usize> {
        let history = &self.state().history;
        let current = history.next_number();
        match choice {
            EventChoice::Implied if words.is_some_and(|words| words.first == Bound::Searched) => {
                history.last_search.map(|search| search.event).ok_or_else(|| {
                    Error::new("% with no previous word matched")
                        .because("% is the word that a !?text? search found, and there has been none.")
                })
            }
            EventChoice::Implied => Ok(line
                .event
                .filter(|_| !self.on(Opt::CshJunkieHistory))
                .unwrap_or_else(|| history.number_before(1))),
            EventChoice::CurrentLine => Ok(current),
            EventChoice::Number(number) => Ok(*number),
            EventChoice::Back(count) => Ok(history.number_before(*count)),
            EventChoice::StartingWith(prefix) => {
                let found = history.own_events().rfind(|(_, text)| text.starts_with(prefix));
                found.map(|(number, _)| number).ok_or_else(|| {
                    Error::about("event not found", prefix).because(
                        "! starts a history reference, even in double quotes, and no earlier line starts with this text.",
                    )
                })
            }
            EventChoice::Containing(wanted) => self.search_history(wanted),
        }
    }

    /// The search is remembered for `%`, and its text for an `:s` whose left side is empty.
    fn search_history(&mut self, wanted: &[u8]) -> Result<usize> {
        let state = self.state();
        let found = state
            .history
            .own_events()
            .rev()
            .find_map(|(event, text)| Some((event, text, text.find(wanted)?)));
        let (event, text, offset) = found.ok_or_else(|| {
            Error::about("no such event", wanted).because("No earlier line contains this text.")
        })?;
        let word = state.words_of_event(event, text).partition_point(|word| word.start <= offset);
        let state = self.state_mut();
        state.history.last_search = Some(Search { event, word: word.saturating_sub(1) });
        state.last_substitution.old = Some(Text::literal(wanted));
        Ok(event)
    }

    fn event_text(&self, line: &Line, number: usize) -> Result<BString> {
        let history = &self.state().history;
        if number == history.next_number() {
            return Ok(line.expanded.clone().into());
        }
        history.entry(number).map(|entry| entry.text.clone()).ok_or_else(|| {
            Error::about("no such event", number.to_string())
                .because("The history holds no line with this number.")
        })
    }

    fn word_numbers(
        &self,
        Words { first, last }: Words,
        count: usize,
        choice: &EventChoice,
    ) -> Result<Range<usize>> {
        let number = |bound| match bound {
            Bound::Number(number) => Ok(number),
            Bound::Last => Ok(count.saturating_sub(1)),
            Bound::BeforeLast => Ok(count.saturating_sub(2)),
            Bound::Searched => match self.state().history.last_search {
                Some(search) if matches!(choice, EventChoice::Implied | EventChoice::Containing(_)) => {
                    Ok(search.word)
                }
                search => Err(Error::new(if search.is_some() {
                    "ambiguous history reference"
                } else {
                    "Ambiguous history reference"
                })
                .because("% works only as !%, !:% or !?text?:%.")),
            },
        };
        let (first, last) = (number(first)?, number(last)?);
        if first <= last && last < count { Ok(first..last + 1) } else { Err(no_such_word(count)) }
    }

    fn apply_modifiers(&mut self, line: &mut Line, resolved: &mut Resolved) -> Result<()> {
        while let [b':', modifier @ ..] = line.rest() {
            let (start, words) = (line.at, resolved.text());
            line.at += 2;
            let (result, length) = match modifier {
                [b'p', ..] => {
                    line.print_only = true;
                    (words.to_vec(), 1)
                }
                [letter @ (b'q' | b'x'), ..] => (quote_words(words, *letter == b'x'), 1),
                [b'g', b's' | b'&', ..] => {
                    self.modify_history(modifier, words, &line.source.span(start..line.at))?
                }
                [b'g', ..] => {
                    return Err(Error::new("'s' or '&' modifier expected after 'g'")
                        .because("Only a substitution can be global."));
                }
                [letter, ..] if b"aAcehlPQrstu&".contains(letter) => {
                    self.modify_history(modifier, words, &line.source.span(start..line.at))?
                }
                _ => return Err(illegal_modifier(modifier.first().copied().unwrap_or(b'\n'))),
            };
            if modifier.starts_with(b"t")
                && !words.starts_with(b"/")
                && result == words.trim_end_with(|slash| slash == '/')
            {
                return Err(Error::about("modifier failed", "t")
                    .because("The path has no leading component to remove."));
            }
            limits::BYTES.check(result.len())?;
            line.at = start + 1 + length;
            resolved.modifiers.push((modifier[..length].into(), result.into()));
        }
        Ok(())
    }
}

fn no_such_word(count: usize) -> Error {
    Error::new("no such word in event").because(match count {
        0 => "That line has no words.".into(),
        1 => "That line has only word 0, its command.".into(),
        _ => format!("That line has the words 0 to {}, and the reference asks for others.", count - 1),
    })
}

fn illegal_modifier(letter: u8) -> Error {
    let shown: &[u8] = if letter == b'\n' { br"\n" } else { &[letter] };
    Error::about("illegal modifier", shown)
        .because("After a history reference, a colon starts a modifier such as :h or :t.")
}

/// Puts each word in single quotes. `:q` keeps together what single quotes or a backslash do; `:x` does not.
fn quote_words(text: &[u8], at_every_blank: bool) -> Vec<u8> {
    let (mut quoted, mut in_quotes) = (vec![b'\''], false);
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            b'\'' => {
                in_quotes = !in_quotes;
                quoted.extend_from_slice(br"'\''");
            }
            b' ' | b'\t' | b'\n' if at_every_blank || !(in_quotes || text[..at].ends_with(b"\\")) => {
                quoted.extend([b'\'', byte, b'\'']);
            }
            _ => quoted.push(byte),
        }
    }
    quoted.push(b'\'');
    quoted
}
