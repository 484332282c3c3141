//! The menu of candidates, apart from any screen: what each key does to it and to the line.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{Answer, Candidate, Question};

/// Why an answer was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    /// The only candidate, or else what all start with.
    Insert,
    List,
    PickFirst,
    PickLast,
    /// The word has changed under an open menu.
    Narrow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Next,
    Previous,
    /// By this many places, stopping at either end.
    Leap(isize),
}

/// A change to the line. The cursor ends between `text` and `after`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub range: Range<usize>,
    pub text: String,
    pub after: String,
}

#[derive(Default)]
pub struct Completer {
    pub menu: Option<Menu>,
    /// What the last insertion ended in, and the characters that take it away.
    removal: Option<(Range<usize>, String)>,
}

pub struct Menu {
    pub answer: Answer,
    pub picked: Option<usize>,
    /// What is in the place of the word now.
    range: Range<usize>,
    /// The word while nothing is picked.
    typed: Candidate,
}

/// How a menu's entries fill the rows, from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// Of the labels, with the gap after them.
    pub width: usize,
}

impl Completer {
    /// Takes the answer to `question`, whose line must still be the editor's.
    pub fn receive(&mut self, question: &Question, answer: Answer, intent: Intent) -> Option<Splice> {
        let earlier = self.menu.take().map(|menu| menu.answer);
        let mut menu = Menu::new(question, answer)?;
        let count = menu.answer.candidates.len();
        let step = match intent {
            Intent::Narrow if count == 0 || earlier.is_none_or(|earlier| !menu.goes_on_from(&earlier)) => {
                return None;
            }
            Intent::Narrow | Intent::List => None,
            _ if count == 1 => return self.finish(menu, 0),
            Intent::Insert => menu.answer.picks_first.then_some(Step::Next),
            Intent::PickFirst => Some(Step::Next),
            Intent::PickLast => Some(Step::Previous),
        };
        let splice = match step {
            Some(step) => menu.pick(step),
            None if intent == Intent::Insert => menu.insert_common(),
            None => None,
        };
        self.menu = Some(menu).filter(|menu| count > 0 || !menu.answer.headings.is_empty());
        splice
    }

    /// Moves the pick, and puts it on the line. The only candidate is accepted.
    pub fn step(&mut self, step: Step) -> Option<Splice> {
        match self.menu.take_if(|menu| menu.answer.candidates.len() <= 1) {
            Some(menu) => self.finish(menu, 0),
            None => self.menu.as_mut()?.pick(step),
        }
    }

    /// Closes the menu with the pick, or with the only candidate.
    pub fn accept(&mut self) -> Option<Splice> {
        let menu = self.menu.take()?;
        let index = menu.picked.or((menu.answer.candidates.len() == 1).then_some(0))?;
        self.finish(menu, index)
    }

    /// Accepts the pick, and picks the next candidate as a further word.
    pub fn accept_and_go_on(&mut self) -> Option<Splice> {
        let menu = self.menu.as_mut()?;
        if menu.picked.is_none() {
            return menu.pick(Step::Next);
        }
        menu.range = menu.range.end..menu.range.end;
        menu.typed = Candidate::default();
        let splice = menu.pick(Step::Next)?;
        menu.range = menu.range.start + 1..menu.range.end + 1;
        Some(Splice { text: format!(" {}", splice.text), ..splice })
    }

    /// Closes the menu, and puts back what was typed.
    pub fn cancel(&mut self) -> Option<Splice> {
        let mut menu = self.menu.take().filter(|menu| menu.picked.is_some())?;
        Some(menu.put(&menu.typed.clone()))
    }

    /// Gives the removal of a slash, brace or space that typing `character` makes needless.
    pub fn before_typing(&mut self, character: char) -> Option<Splice> {
        let picked = self.menu.as_mut().and_then(Menu::release);
        let (range, characters) = self.removal.take().or(picked)?;
        characters.contains(character).then(|| Splice { range, text: String::new(), after: String::new() })
    }

    /// Leaves `menu` in sight until the next answer replaces it.
    pub fn keep_while_narrowing(&mut self, menu: Menu) {
        self.menu = Some(Menu { picked: None, ..menu });
    }

    pub fn choose(&mut self, index: usize) -> Option<Splice> {
        let menu = self.menu.take_if(|menu| index < menu.answer.candidates.len())?;
        self.finish(menu, index)
    }

    fn finish(&mut self, mut menu: Menu, index: usize) -> Option<Splice> {
        let mut candidate = menu.answer.candidates.get(index)?.clone();
        if candidate.ends_word {
            candidate.text.push(' ');
        }
        let splice = menu.put(&candidate);
        self.removal = menu.removal(&candidate);
        Some(splice)
    }
}

impl Menu {
    fn new(question: &Question, answer: Answer) -> Option<Self> {
        let (line, range) = (&question.line, answer.range.clone());
        let cursor = question.cursor.clamp(range.start, range.end);
        let (text, after) = (line.get(range.start..cursor)?.into(), line.get(cursor..range.end)?.into());
        let typed = Candidate { text, after, ..Candidate::default() };
        Some(Self { answer, picked: None, range, typed })
    }

    /// Typing keeps a menu open for names of the same sort, and from a qualifier to its argument.
    fn goes_on_from(&self, earlier: &Answer) -> bool {
        match self.answer.title.as_str() {
            super::WORDS => earlier.title == super::WORDS && earlier.range.start == self.answer.range.start,
            title => {
                title == earlier.title || (earlier.range.is_empty() && title != super::parameters::TITLE)
            }
        }
    }

    fn put(&mut self, candidate: &Candidate) -> Splice {
        let placed = self.range.start..self.range.start + candidate.text.len() + candidate.after.len();
        let range = std::mem::replace(&mut self.range, placed);
        Splice { range, text: candidate.text.clone(), after: candidate.after.clone() }
    }

    fn insert_common(&mut self) -> Option<Splice> {
        self.typed = self.answer.common.take()?;
        Some(self.put(&self.typed.clone()))
    }

    fn pick(&mut self, step: Step) -> Option<Splice> {
        let last = self.answer.candidates.len().checked_sub(1)?;
        let index = match (step, self.picked) {
            (Step::Next, Some(index)) if index < last => index + 1,
            (Step::Previous, Some(index @ 1..)) => index - 1,
            (Step::Leap(by), Some(index)) => index.saturating_add_signed(by).min(last),
            (Step::Next | Step::Leap(0..), _) => 0,
            (Step::Previous | Step::Leap(_), _) => last,
        };
        self.picked = Some(index);
        Some(self.put(&self.answer.candidates[index].clone()))
    }

    /// Leaves the pick on the line as if it had been typed.
    fn release(&mut self) -> Option<(Range<usize>, String)> {
        let candidate = &self.answer.candidates[self.picked.take()?];
        self.removal(candidate).filter(|_| !candidate.ends_word)
    }

    fn removal(&self, candidate: &Candidate) -> Option<(Range<usize>, String)> {
        let end = self.range.start + candidate.text.len();
        (candidate.removable > 0).then(|| (end - candidate.removable..end, candidate.removed_by.clone()))
    }

    /// The entry to highlight. What `compctl -y` shows has nothing to do with the pick.
    pub fn marked(&self) -> Option<usize> {
        self.picked.filter(|_| self.answer.display.is_none())
    }

    /// The label and meaning of each entry.
    pub fn entries(&self) -> Vec<(&str, &str)> {
        match &self.answer.display {
            Some(lines) => lines.iter().map(|line| (line.as_str(), "")).collect(),
            None => {
                self.answer.candidates.iter().map(|it| (it.label.as_str(), it.meaning.as_str())).collect()
            }
        }
    }

    /// Entries with meanings get a row each.
    pub fn grid(&self, room: usize) -> Grid {
        let entries = self.entries();
        let widest = entries.iter().map(|(label, _)| label.width()).max().unwrap_or(0) + 2;
        let has_meanings = entries.iter().any(|(_, meaning)| !meaning.is_empty());
        let width = widest.min(if has_meanings { room / 2 } else { room }).max(1);
        let columns = if has_meanings || self.answer.display.is_some() { 1 } else { (room / width).max(1) };
        Grid { columns, rows: entries.len().div_ceil(columns), width }
    }

    /// Such as `3 of 12`.
    pub fn summary(&self) -> String {
        let (shown, omitted) = (self.answer.candidates.len(), self.answer.omitted);
        match self.picked {
            Some(index) => format!("{} of {}", index + 1, shown + omitted),
            None if omitted > 0 => format!("the first {shown} of {}; type to narrow", shown + omitted),
            None if shown == 0 => String::new(),
            None => shown.to_string(),
        }
    }
}

impl Grid {
    /// The first row of the page of `rows` that has the entry `marked`.
    pub fn first_row(self, marked: Option<usize>, rows: usize) -> usize {
        let row = marked.unwrap_or(0) / self.columns;
        (row - row % rows.max(1)).min(self.rows.saturating_sub(rows))
    }
}
