//! The files of one glob: the tree of its walk, and why the selected or typed path is or is not a match.

mod draw;
mod rows;

use std::cell::Cell;

use bstr::BString;

use self::rows::{Kind, Rows};
use crate::{
    explain::why,
    trace::{
        Detail, LineRange, Step, Trace,
        glob::Glob,
        inquiry::{Answer, Fate, Inquiry, Question, Subject, Why},
    },
    tui::{preview::Shown, scroll::Motion},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Browse {
    Unfold,
    Fold,
    NextKind,
    TakeFix,
}

#[derive(Default)]
pub struct Files {
    glob: Option<Chosen>,
    /// An error says why the preview gave no answer.
    rows: Option<Result<Rows, String>>,
    why: Option<(BString, Result<Why, String>)>,
    text: String,
    kind: Kind,
    /// A row; without one, the typed text is the path.
    selected: Option<usize>,
    /// The first row in sight and the number of rows, as last drawn.
    window: Cell<(usize, usize)>,
}

struct Chosen {
    subject: Subject,
    code: BString,
    /// Absent for a glob that comes from a script, a function, an alias or the like.
    on_line: Option<LineRange>,
}

impl Files {
    /// Takes the glob at the selected step, or else the next one. False if the line has none.
    pub fn choose(&mut self, shown: &Shown, selected: Option<usize>, is_editable: bool) -> bool {
        if self.glob.is_none() {
            self.glob = Chosen::near(shown, selected.unwrap_or(0), is_editable);
        }
        self.glob.is_some()
    }

    /// For a line that is being previewed again.
    pub fn forget(&mut self) {
        (self.glob, self.rows, self.why, self.selected) = Default::default();
    }

    /// What a preview has yet to answer.
    pub fn inquiry(&self) -> Option<Inquiry> {
        let question = match &self.rows {
            None => Question::Tree,
            Some(_) if self.answer().is_some() => return None,
            Some(_) => Question::Why(self.path()?),
        };
        Some(Inquiry { subject: self.glob.as_ref()?.subject.clone(), question })
    }

    pub fn receive(&mut self, Inquiry { subject, question }: Inquiry, trace: Trace) {
        if self.glob.as_ref().is_none_or(|glob| glob.subject != subject) {
            return;
        }
        let failure = why::unanswered(trace.error.as_ref());
        match (question, trace.inquiry.answer) {
            (Question::Tree, Some(Answer::Tree(tree))) => {
                self.rows = Some(Ok(Rows::new(*tree)));
                self.refilter();
            }
            (Question::Tree, _) => self.rows = Some(Err(failure)),
            (Question::Why(path), Some(Answer::Why(why))) => {
                self.show_place(&why);
                self.why = Some((path, Ok(*why)));
            }
            (Question::Why(path), _) => self.why = Some((path, Err(failure))),
        }
    }

    pub fn search(&mut self, text: String) {
        if text != self.text {
            self.text = text;
            self.refilter();
        }
    }

    pub fn go(&mut self, motion: Motion) {
        let Some(last) = self.rows().and_then(|rows| rows.listed.len().checked_sub(1)) else { return };
        self.selected = match (self.selected, motion) {
            (None | Some(0), Motion::Up | Motion::PageUp) => None,
            (None, Motion::Down) => Some(0),
            (row, _) => Some(motion.apply(row.unwrap_or(0), self.window.get().1, last)),
        };
    }

    pub fn next_kind(&mut self) {
        self.kind = self.kind.next();
        self.refilter();
    }

    /// Goes into an open directory, and out of whatever cannot be folded.
    pub fn fold(&mut self, folded: bool) {
        let (Some(Ok(rows)), Some(row)) = (&mut self.rows, self.selected) else { return };
        match rows.is_folded(row) {
            Some(is_folded) if is_folded != folded => rows.fold(row, folded),
            _ if folded => self.selected = rows.parent(row).or(self.selected),
            Some(_) => self.selected = Some(row + 1),
            None => {}
        }
    }

    /// `row` counts from the first in sight. A click on the selected row folds or unfolds it.
    pub fn click(&mut self, row: usize) {
        let (top, height) = self.window.get();
        let Some(rows) = self.rows().filter(|rows| row < height && top + row < rows.listed.len()) else {
            return;
        };
        match rows.is_folded(top + row).filter(|_| self.selected == Some(top + row)) {
            Some(is_folded) => self.fold(!is_folded),
            None => self.selected = Some(top + row),
        }
    }

    /// The changed glob, and the characters of the line that it replaces.
    pub fn fix(&self) -> Option<(LineRange, &str)> {
        let code = self.answer()?.as_ref().ok()?.fix.as_ref()?;
        Some((self.glob.as_ref()?.on_line.clone()?, str::from_utf8(code).ok()?))
    }

    pub fn is_on_a_row(&self) -> bool {
        self.selected.is_some()
    }

    fn rows(&self) -> Option<&Rows> {
        self.rows.as_ref()?.as_ref().ok()
    }

    fn path(&self) -> Option<BString> {
        let Some(row) = self.selected else {
            return (!self.text.is_empty()).then(|| self.text.as_str().into());
        };
        let rows = self.rows()?;
        Some([&rows.tree.parts.base[..], &rows.node(row)?.path].concat().into())
    }

    fn answer(&self) -> Option<&Result<Why, String>> {
        self.why.as_ref().filter(|(path, _)| Some(path) == self.path().as_ref()).map(|(_, answer)| answer)
    }

    /// A path that is spelled another way, or lies beyond its obstacle, is the text of no entry.
    fn show_place(&mut self, why: &Why) {
        if let Some(Ok(rows)) = &mut self.rows
            && rows.counts[0] == 0
            && !matches!(why.fate, Fate::Missing | Fate::Outside)
        {
            rows.filter(&why.place.to_string(), self.kind);
        }
    }

    fn refilter(&mut self) {
        self.selected = None;
        self.window.take();
        if let Some(Ok(rows)) = &mut self.rows {
            rows.filter(&self.text, self.kind);
        }
    }
}

impl Chosen {
    fn near(shown: &Shown, selected: usize, is_editable: bool) -> Option<Self> {
        let all = 0..shown.outline.nodes.len();
        let mut candidates = shown.outline.lineage(selected).chain(selected..all.end).chain(all.rev());
        let (index, step) = candidates.find_map(|index| Some((index, glob_at(shown, index)?)))?;
        let others = (0..index).filter_map(|index| glob_at(shown, index));
        let earlier = others.filter(|other| other.range == step.range).count();
        let is_typed = shown.trace.line.get(step.range.clone()) == Some(&step.code);
        Some(Self {
            subject: Subject::Glob { range: step.range.clone(), earlier },
            code: step.before.items.first().map_or(&step.code, |item| &item.bytes).clone(),
            on_line: (is_typed && is_editable).then(|| step.range.clone()),
        })
    }
}

pub fn has_glob(shown: &Shown) -> bool {
    (0..shown.outline.nodes.len()).any(|index| glob_at(shown, index).is_some())
}

fn glob_at(shown: &Shown, index: usize) -> Option<&Step> {
    shown.step(index).filter(|step| matches!(step.detail, Detail::Glob(Glob::Word(_))))
}
