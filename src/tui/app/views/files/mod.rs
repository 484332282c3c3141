//! The files of one glob: the tree of its walk, and why the selected or typed path is or is not a match.

mod draw;
mod misses;
mod rows;

use std::cell::Cell;

use bstr::BString;
use crossterm::event::KeyCode::{Enter, F, Left, Right, Tab};
use ratatui::text::Span;

use self::rows::{Kind, Rows};
use super::{Id, Text, View};
use crate::{
    explain::why,
    trace::{
        Detail, LineRange, Step, Trace,
        glob::Glob,
        inquiry::{Answer, Fate, Inquiry, Question, Subject, Why},
    },
    tui::{
        app::App,
        events::Input,
        field::Field,
        keys::{Action, key, letter, when},
        preview::Shown,
        scroll::Motion,
    },
};

pub static VIEW: View = View {
    name: "Files",
    place: "In the files of a glob",
    kind: super::Kind::Tool,
    opener: Some(&OPEN),
    actions: &[&USE, &UNFOLD, &FOLD, &FILTER, &FILTER_IN_SEARCH],
    text: Text::Search(search),
    list: Some(|app| when(app.views.files.rows().is_some(), "pick")),
    badge,
    enter: App::leave_run,
    settle,
    draw: draw::draw,
    scroll: |app, motion| app.views.files.go(motion),
    click: |app, at, area| {
        usize::from(at.y - area.y).checked_sub(1).into_iter().for_each(|row| app.views.files.click(row))
    },
    ..View::PLAIN
};

static OPEN: Action =
    Action::new("files", &[key(F(3))], "Show the files of a glob, and why each is in or out", |app| {
        app.toggle(Id::Files)
    })
    .later(&[letter('5')])
    .only_if(App::shows_preview);

static USE: Action = Action::new("files-use", &[key(Enter)], "Put the changed glob on the line", |app| {
    let (Some((range, code)), line) = (app.views.files.fix(), app.editor.text()) else { return };
    if let Some((before, after)) = line.get(..range.start).zip(line.get(range.end..)) {
        let line = [before, code, after].concat();
        app.edit(|editor| editor.replace(&line));
    }
})
.hinted(|app| when(app.views.files.fix().is_some(), "use it"));

static UNFOLD: Action =
    Action::new("files-unfold", &[key(Right)], "Unfold a directory, or go into it", |app| {
        app.views.files.fold(false)
    });

static FOLD: Action = Action::new("files-fold", &[key(Left)], "Fold a directory, or go out of it", |app| {
    app.views.files.fold(true)
});

static FILTER: Action =
    Action::new("files-kind", &[], "List all entries, the matched or the rejected", |app| {
        app.views.files.next_kind()
    })
    .later(&[letter('f')])
    .hinted(|app| when(app.views.files.rows().is_some(), "filter"));

/// At other times Tab goes along the bar.
static FILTER_IN_SEARCH: Action =
    Action::new("files-filter", &[key(Tab)], "The same, while the search field has the keys", |app| {
        FILTER.run(app)
    })
    .only_if(App::is_typing)
    .hinted(|_| "filter");

#[derive(Default)]
pub struct Files {
    glob: Option<Chosen>,
    /// An error says why the preview gave no answer.
    rows: Option<Result<Rows, String>>,
    why: Option<(BString, Result<Why, String>)>,
    field: Field,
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

/// How many files the glob matches.
fn badge(app: &App) -> Vec<Span<'static>> {
    let step = app.preview.shown.as_ref().and_then(|shown| glob_near(shown, app.views.steps.selected()));
    Vec::from_iter(step.map(|(_, step)| match step.after.count {
        _ if step.failed => Span::styled("0 !", app.theme.error),
        _ if !step.after.is_known() => Span::styled("?", app.theme.unknown),
        count => Span::styled(count.to_string(), app.theme.value),
    }))
}

fn settle(app: &mut App) {
    if !app.is_open(Id::Files) {
        return app.views.files = Files::default();
    }
    app.uncover_preview();
    let (is_editable, files) = (app.has_line(), &mut app.views.files);
    if app.preview.is_waiting() {
        (files.glob, files.rows, files.why, files.selected) = Default::default();
    } else if files.glob.is_none() {
        let shown = app.preview.shown.as_ref().filter(|_| app.preview.missing.is_none());
        files.glob = shown.and_then(|shown| Chosen::near(shown, app.views.steps.selected(), is_editable));
    }
}

fn search(app: &mut App, input: &Input) {
    if app.views.files.field.take(input) {
        app.views.files.refilter();
    }
}

impl Files {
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

    fn go(&mut self, motion: Motion) {
        let Some(last) = self.rows().and_then(|rows| rows.listed.len().checked_sub(1)) else { return };
        self.selected = match (self.selected, motion) {
            (None | Some(0), Motion::Up | Motion::PageUp) => None,
            (None, Motion::Down) => Some(0),
            (row, _) => Some(motion.apply(row.unwrap_or(0), self.window.get().1, last)),
        };
    }

    fn next_kind(&mut self) {
        self.kind = self.kind.next();
        self.refilter();
    }

    /// Goes into an open directory, and out of whatever cannot be folded.
    fn fold(&mut self, folded: bool) {
        let (Some(Ok(rows)), Some(row)) = (&mut self.rows, self.selected) else { return };
        match rows.is_folded(row) {
            Some(is_folded) if is_folded != folded => rows.fold(row, folded),
            _ if folded => self.selected = rows.parent(row).or(self.selected),
            Some(_) => self.selected = Some(row + 1),
            None => {}
        }
    }

    /// `row` counts from the first in sight. A click on the selected row folds or unfolds it.
    fn click(&mut self, row: usize) {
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
    fn fix(&self) -> Option<(LineRange, &str)> {
        let code = self.answer()?.as_ref().ok()?.fix.as_ref()?;
        Some((self.glob.as_ref()?.on_line.clone()?, str::from_utf8(code).ok()?))
    }

    fn rows(&self) -> Option<&Rows> {
        self.rows.as_ref()?.as_ref().ok()
    }

    fn path(&self) -> Option<BString> {
        let Some(row) = self.selected else {
            return Some(self.field.text().into()).filter(|path: &BString| !path.is_empty());
        };
        let rows = self.rows()?;
        Some(rows.path_of(rows.node(row)?).into())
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
            rows.filter(&self.field.text(), self.kind);
        }
    }
}

impl Chosen {
    fn near(shown: &Shown, selected: Option<usize>, is_editable: bool) -> Option<Self> {
        let (index, step) = glob_near(shown, selected)?;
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

/// The glob at the selected step, or else the next one.
fn glob_near(shown: &Shown, selected: Option<usize>) -> Option<(usize, &Step)> {
    let (all, selected) = (0..shown.outline.nodes.len(), selected.unwrap_or(0));
    let mut candidates = shown.outline.lineage(selected).chain(selected..all.end).chain(all.rev());
    candidates.find_map(|index| Some((index, glob_at(shown, index)?)))
}

fn glob_at(shown: &Shown, index: usize) -> Option<&Step> {
    shown.step(index).filter(|step| matches!(step.detail, Detail::Glob(Glob::Word(_))))
}
